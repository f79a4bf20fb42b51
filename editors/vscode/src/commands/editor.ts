// What several commands do in the editor.

import * as vscode from 'vscode';
import type { Location } from 'vscode-languageclient';
import { plain } from '../messages';

/** Shows a place, in the column that has its file or else in the first, so that a panel beside it stays in sight. */
export async function open({ uri, range: { start } }: Location): Promise<void> {
  const file = vscode.Uri.parse(uri);
  const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === file.toString());
  const selection = new vscode.Range(start.line, start.character, start.line, start.character);
  await vscode.window.showTextDocument(file, { selection, viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One });
}

/** Work that is shorter than this shows no notification. */
const NOTICEABLE_MILLISECONDS = 400;

/** Offers to cancel work that takes long, and then throws a `CancellationError`. */
export async function cancellable<Result>(
  title: string,
  work: (token: vscode.CancellationToken) => Promise<Result>,
): Promise<Result> {
  const source = new vscode.CancellationTokenSource();
  const result = work(source.token);
  const timer = setTimeout(() => {
    const options = { title: plain(title), location: vscode.ProgressLocation.Notification, cancellable: true };
    void vscode.window.withProgress(options, (_, token) => {
      token.onCancellationRequested(() => {
        source.cancel();
      });
      return Promise.allSettled([result]);
    });
  }, NOTICEABLE_MILLISECONDS);
  try {
    return await result;
  } catch (error) {
    throw source.token.isCancellationRequested ? new vscode.CancellationError() : error;
  } finally {
    clearTimeout(timer);
  }
}
