// Imports and exports through `eland convert`.

import { execFile } from 'node:child_process';
import * as path from 'node:path';
import * as vscode from 'vscode';
import type { Current } from '../current';
import { plain } from '../messages';
import type { Server } from '../server';
import { cancellable } from './editor';

const FORMATS = [
  { label: 'RDF/XML', description: '.owl' },
  { label: 'OWL functional syntax', description: '.ofn' },
  { label: 'OBO', description: '.obo' },
  { label: 'Turtle', description: '.ttl' },
  { label: 'OWL/XML', description: '.owx' },
  { label: 'Manchester syntax', description: '.omn' },
  { label: 'N-Triples', description: '.nt' },
  { label: 'DIG', description: '.dig' },
];

export async function importFile(server: Server, given?: vscode.Uri): Promise<void> {
  const extensions = [...FORMATS.map(({ description }) => description.slice(1)), 'rdf', 'xml', 'gz'];
  const filters = { Ontologies: extensions, 'All files': ['*'] };
  const source = given ?? (await vscode.window.showOpenDialog({ title: 'Import an ontology', filters }))?.[0];
  const target = source && (await askForTarget('Save the imported ontology as', source, '.el'));
  if (target && (await convert(server, source, target))) await vscode.window.showTextDocument(target);
}

export async function exportFile(server: Server, current: Current): Promise<void> {
  const document = current.required();
  if (document.isUntitled) throw new Error('Save the file before you export it.');
  if (document.isDirty) {
    const choice = await vscode.window.showWarningMessage(
      'Save the changes before exporting?',
      { modal: true },
      'Save',
    );
    if (!choice || !(await document.save())) return;
  }
  const format = await vscode.window.showQuickPick(FORMATS, { title: 'Export as', matchOnDescription: true });
  const target = format && (await askForTarget('Export to', document.uri, format.description));
  if (target && (await convert(server, document.uri, target))) {
    void vscode.window.showInformationMessage(plain(`Exported to ${vscode.workspace.asRelativePath(target)}.`));
  }
}

function askForTarget(title: string, source: vscode.Uri, extension: string): Thenable<vscode.Uri | undefined> {
  const defaultUri = source.with({ path: source.path.replace(/(\.[^./]+)?(\.gz)?$/, extension) });
  return vscode.window.showSaveDialog({ title, defaultUri });
}

/** Whether the target was written. Where something would be lost, the user decides. */
async function convert(server: Server, source: vscode.Uri, target: vscode.Uri): Promise<boolean> {
  const attempt = (...flags: string[]): Promise<Outcome> =>
    cancellable(`Converting ${path.basename(source.fsPath)}`, (token) =>
      run(server.binary(), ['convert', ...flags, source.fsPath, target.fsPath], token),
    );

  let { status, notes } = await attempt();
  if (status === WOULD_LOSE) {
    const options = { modal: true, detail: notes };
    if (!(await vscode.window.showWarningMessage('Some of the ontology would be lost.', options, 'Write the Rest')))
      return false;
    ({ status, notes } = await attempt('--lossy'));
  }
  if (status !== 0) throw new Error(notes);
  if (notes !== '') void vscode.window.showWarningMessage(plain(notes));
  return true;
}

/** The exit status of `eland convert` when it writes nothing rather than lose something. */
const WOULD_LOSE = 1;

interface Outcome {
  status: number;
  notes: string;
}

function run(binary: string, args: string[], token: vscode.CancellationToken): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const child = execFile(binary, args, (error, _, stderr) => {
      if (error && typeof error.code !== 'number') reject(new Error(error.message));
      else resolve({ status: Number(error?.code ?? 0), notes: stderr.trim() });
    });
    token.onCancellationRequested(() => child.kill());
  });
}
