// Defines the least common subsumer of classes that are picked by label.

import * as vscode from 'vscode';
import type { Current } from '../current';
import { plain } from '../messages';
import { type SearchResult, titleOf } from '../protocol';
import type { Server } from '../server';
import type { Classes } from './classes';
import { cancellable, open } from './editor';

export async function lcs(server: Server, current: Current, classes: Classes): Promise<void> {
  const document = current.required();
  const uri = document.uri.toString();
  const picked = await pickSeveral(classes);
  if (!picked) return;

  const version = document.version;
  const { edit, notes } = await cancellable('Finding the least common subsumer', (token) =>
    server.execute('eland.lcs', { uri, classes: picked.map(({ iri }) => iri) }, token),
  );
  const converted = await (await server.client()).protocol2CodeConverter.asWorkspaceEdit(edit);
  if (document.version !== version || !(await vscode.workspace.applyEdit(converted))) {
    throw new Error('The file changed meanwhile, so the least common subsumer was not added.');
  }
  if (notes.length > 0) void vscode.window.showInformationMessage(plain(notes.join('; ')));
  const added = converted.get(document.uri).at(-1);
  if (added) {
    const start = { line: added.range.start.line + added.newText.search(/[^\n]/), character: 0 };
    await open({ uri, range: { start, end: start } });
  }
}

export async function pickSeveral(classes: Classes, verb = 'Define'): Promise<SearchResult[] | undefined> {
  const picked = new Map<string, SearchResult>();
  for (;;) {
    const titles = [...picked.values()].map(titleOf);
    const done = {
      label: `${verb} it for these ${picked.size} classes`,
      iconPath: new vscode.ThemeIcon('check'),
      value: 'done' as const,
    };
    const next = await classes.pick(
      `Least common subsumer of ${[...titles, '…'].join(', ')}`,
      picked.size > 1 ? [done] : [],
    );
    if (next === undefined) return undefined;
    if (next === 'done') return [...picked.values()];
    picked.set(next.iri, next);
  }
}
