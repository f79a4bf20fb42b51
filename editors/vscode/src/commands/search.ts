// A quick pick whose items the server gives, as the user types.

import * as vscode from 'vscode';
import { messageOf, plain } from '../messages';

export interface Choice<Value> extends vscode.QuickPickItem {
  /** An item without one only informs. */
  value?: Value;
  /** What the box holds once it is accepted, so that typing goes on. */
  completed?: string;
}

export interface Search<Value> {
  title: string;
  placeholder: string;
  text?: string;
  find(text: string, token: vscode.CancellationToken): Promise<Choice<Value>[]>;
}

export async function search<Value>(options: Search<Value>): Promise<Value | undefined> {
  const pick = vscode.window.createQuickPick<Choice<Value>>();
  // Keeps the server's order. The property is missing from the typings.
  Object.assign(pick, { title: plain(options.title), placeholder: options.placeholder, sortByLabel: false });
  pick.value = options.text ?? '';
  let request = new vscode.CancellationTokenSource();

  const update = async (): Promise<void> => {
    request.cancel();
    const { token } = (request = new vscode.CancellationTokenSource());
    pick.busy = true;
    const choices = await options.find(pick.value.trimStart(), token).catch((error: unknown): Choice<Value>[] => {
      return [{ label: messageOf(error), iconPath: new vscode.ThemeIcon('error') }];
    });
    if (token.isCancellationRequested) return;
    pick.items = choices.map((it) => ({
      ...it,
      label: plain(it.label),
      description: plain(it.description ?? ''),
      alwaysShow: true,
    }));
    pick.busy = false;
  };

  try {
    return await new Promise((resolve) => {
      pick.onDidChangeValue(update);
      pick.onDidAccept(() => {
        const { value, completed } = pick.selectedItems[0] ?? {};
        if (completed !== undefined) pick.value = completed;
        if (value !== undefined) resolve(value);
      });
      pick.onDidHide(() => {
        resolve(undefined);
      });
      pick.show();
      void update();
    });
  } finally {
    request.cancel();
    pick.dispose();
  }
}
