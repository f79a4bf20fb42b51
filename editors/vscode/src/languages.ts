// Gives each `.el` and `.owl` document the language that its content has.

import * as fs from 'node:fs';
import * as path from 'node:path';
import * as vscode from 'vscode';
import { type Dialect, dialectOf, dialectOfBlank, dialectOfOwl, HEAD_LENGTH } from './dialect';
import { LANGUAGE, LANGUAGES } from './protocol';

const SIBLINGS = 20;

export class Languages implements vscode.Disposable {
  /** Each open document is judged once, so that a language picked by hand stays. `blank` was a guess. */
  private readonly judged = new WeakMap<vscode.TextDocument, 'blank' | 'content'>();
  /** Lisp that still has our language for a moment. */
  private readonly leaving = new WeakSet<vscode.TextDocument>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => {
      if (!this.judged.has(document)) this.judge(document);
    }),
    vscode.workspace.onDidSaveTextDocument((document) => {
      if (this.judged.get(document) === 'blank') this.judge(document);
    }),
    // A change of language closes the document and opens it again.
    vscode.workspace.onDidCloseTextDocument((document) => this.leaving.delete(document)),
  );

  constructor() {
    for (const document of vscode.workspace.textDocuments) this.judge(document);
  }

  /** Whether the server should see the document. */
  isOntology(document: vscode.TextDocument): boolean {
    const { languageId, uri } = document;
    return LANGUAGES.includes(languageId) && ['file', 'untitled'].includes(uri.scheme) && !this.leaving.has(document);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private judge(document: vscode.TextDocument): void {
    const { uri, languageId } = document;
    const associations = vscode.workspace.getConfiguration('files', uri).get<object>('associations', {});
    const isAssociated = Object.keys(associations).some((glob) => {
      return vscode.languages.match({ pattern: glob.includes('/') ? glob : `**/${glob}` }, document) > 0;
    });
    if (!/\.(el|owl)$/.test(uri.path) || isAssociated) return;

    const head = document.getText(new vscode.Range(document.positionAt(0), document.positionAt(HEAD_LENGTH)));
    if (uri.path.endsWith('.owl')) {
      const language = dialectOfOwl(head);
      this.judged.set(document, head.trim() === '' ? 'blank' : 'content');
      if (language && language !== languageId) void vscode.languages.setTextDocumentLanguage(document, language);
      return;
    }
    const written = dialectOf(head);
    this.judged.set(document, written ? 'content' : 'blank');
    const dialect = written ?? dialectOfBlank(path.basename(uri.fsPath), siblingDialects(uri));
    if (dialect === 'lisp' && languageId === LANGUAGE) {
      this.leaving.add(document);
      void vscode.languages.setTextDocumentLanguage(document, lispLanguage());
    } else if (dialect === 'eland' && languageId !== LANGUAGE) {
      void vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    }
  }
}

function siblingDialects(uri: vscode.Uri): (Dialect | undefined)[] {
  const folder = path.dirname(uri.fsPath);
  try {
    const files = fs
      .readdirSync(folder, { withFileTypes: true })
      .filter((it) => it.isFile() && it.name.endsWith('.el'));
    return files.slice(0, SIBLINGS).map(({ name }) => dialectOf(readHead(path.join(folder, name))));
  } catch {
    return [];
  }
}

function readHead(file: string): string {
  const descriptor = fs.openSync(file, 'r');
  try {
    const buffer = Buffer.alloc(HEAD_LENGTH);
    return buffer.toString('utf8', 0, fs.readSync(descriptor, buffer));
  } finally {
    fs.closeSync(descriptor);
  }
}

interface Manifest {
  contributes?: { languages?: { id: string; extensions?: string[] }[] };
}

/** The language that an `.el` file would have without this extension. */
function lispLanguage(): string {
  const languages = vscode.extensions.all.flatMap((it) => (it.packageJSON as Manifest).contributes?.languages ?? []);
  return languages.find(({ id, extensions }) => id !== LANGUAGE && extensions?.includes('.el'))?.id ?? 'plaintext';
}
