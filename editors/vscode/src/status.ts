// The status item: how many classes, how long they took, and whether the verdict is complete.

import * as vscode from 'vscode';
import type { Current } from './current';
import type { Server } from './server';
import { isBad, type Verdict, verdictOf } from './verdict';

const ICONS = { busy: 'sync~spin', fine: 'check', warning: 'warning', error: 'error' };

export function showStatus(server: Server, current: Current): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left);
  item.name = 'Eland';

  const show = (verdict: Verdict, command: string): void => {
    const { level, summary, detail } = verdict;
    item.text = `$(${ICONS[level]}) ${summary}`;
    item.tooltip = detail;
    item.backgroundColor = isBad(verdict) ? new vscode.ThemeColor(`statusBarItem.${level}Background`) : undefined;
    item.command = command;
    item.show();
  };

  const update = (): void => {
    if (!current.editor) {
      item.hide();
    } else if (server.problem !== undefined) {
      show({ level: 'error', summary: 'Eland: no server', detail: server.problem }, 'eland.restart');
    } else if (!current.status) {
      show({ level: 'busy', summary: 'Eland', detail: 'Starting…' }, 'eland.showLog');
    } else {
      const verdict = verdictOf(current.status);
      const command = isBad(verdict) ? 'workbench.actions.view.problems' : 'eland.hierarchy.focus';
      show(verdict, current.status.state === 'failed' ? 'eland.showLog' : command);
    }
  };

  update();
  return vscode.Disposable.from(item, current.onDidChange(update), vscode.window.onDidChangeVisibleTextEditors(update));
}
