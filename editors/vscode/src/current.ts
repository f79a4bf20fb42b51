// The ontology that the user is working on: that of the editor that was active last.

import * as vscode from 'vscode';
import type { InDocument, OntologyStatus } from './protocol';
import type { Server } from './server';

export class Current implements vscode.Disposable {
  document: vscode.TextDocument | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly reclassified = new vscode.EventEmitter<void>();
  /** Fires when the document or its status may have changed. */
  readonly onDidChange = this.changed.event;
  /** Fires when there is another hierarchy to show. */
  readonly onDidReclassify = this.reclassified.event;
  private shown = '';
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly isOntology: (document: vscode.TextDocument) => boolean,
  ) {
    const update = (): void => {
      this.update();
    };
    this.listeners = vscode.Disposable.from(
      server.onDidChange(update),
      vscode.window.onDidChangeActiveTextEditor(update),
      vscode.workspace.onDidOpenTextDocument(update),
      vscode.workspace.onDidCloseTextDocument(update),
    );
    this.update();
  }

  get status(): OntologyStatus | undefined {
    const uri = this.document?.uri.toString();
    return this.server.ontologies.find(({ files }) => files.some((file) => vscode.Uri.parse(file).toString() === uri));
  }

  /** The editor that shows the document, even if a panel has the focus. */
  get editor(): vscode.TextEditor | undefined {
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    return editors.find((editor) => editor?.document === this.document);
  }

  /** Throws an error for the user if no ontology is open. */
  required(): vscode.TextDocument {
    if (!this.document) throw new Error('Open an ontology first: .el, OBO or functional syntax.');
    return this.document;
  }

  params(): InDocument {
    return { textDocument: { uri: this.required().uri.toString() } };
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private update(): void {
    const candidates = [vscode.window.activeTextEditor?.document, this.document, ...vscode.workspace.textDocuments];
    this.document = candidates.find((document) => document && !document.isClosed && this.isOntology(document));
    if (this.document) {
      this.server.start();
      void vscode.commands.executeCommand('setContext', 'eland.inUse', true);
    }
    this.changed.fire();

    const status = this.status;
    if (status?.state === 'reading' || status?.state === 'saturating') return;
    const shown = JSON.stringify([this.document?.uri.toString(), status?.files[0], status?.version]);
    if (shown !== this.shown) {
      this.shown = shown;
      this.reclassified.fire();
    }
  }
}
