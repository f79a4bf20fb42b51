// Defines the least common subsumer of classes that are picked by label.

import * as vscode from 'vscode';
import type { Current } from '../current';
import { type SearchResult, titleOf } from '../protocol';
import type { Server } from '../server';
import type { Classes } from './classes';
import { cancellable } from './editor';
import { apply, type Terms } from './terms';

export async function lcs(server: Server, current: Current, classes: Classes, terms: Terms): Promise<void> {
  const document = current.required();
  const picked = await pickSeveral(classes);
  if (!picked || !(await terms.knowRange())) return;
  await apply(server, document, (uri) =>
    cancellable('Finding the least common subsumer', (token) => server.execute('eland.lcs', { uri, ...picked }, token)),
  );
}

async function pickSeveral(classes: Classes): Promise<{ classes: string[]; simple: boolean } | undefined> {
  const picked = new Map<string, SearchResult>();
  for (;;) {
    const titles = [...picked.values()].map(titleOf);
    const iconPath = new vscode.ThemeIcon('check');
    const forms = [
      { label: `Define it for these ${picked.size} classes`, iconPath, value: 'exact' as const },
      { label: 'Define a simple form: a genus and a few restrictions', iconPath, value: 'simple' as const },
    ];
    const title = `Least common subsumer of ${[...titles, '…'].join(', ')}`;
    const next = await classes.pick<'exact' | 'simple'>(title, picked.size > 1 ? forms : []);
    if (next === undefined) return undefined;
    if (typeof next === 'string') return { classes: [...picked.keys()], simple: next === 'simple' };
    picked.set(next.iri, next);
  }
}
