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
  const picked = await pickSeveral(classes, (count) => ({
    exact: `Define it for these ${count} classes`,
    simple: 'Define a simple form: a genus and a few restrictions',
  }));
  if (!picked || !(await terms.knowRange())) return;
  const argument = { classes: picked.iris, simple: picked.end === 'simple' };
  await apply(server, document, (uri) =>
    cancellable('Finding the least common subsumer', (token) =>
      server.execute('eland.lcs', { uri, ...argument }, token),
    ),
  );
}

/** Asks for classes until one of the `ends` is chosen. These have a label each, and are offered from two classes on. */
export async function pickSeveral(
  classes: Classes,
  ends: (count: number) => Record<string, string>,
): Promise<{ iris: string[]; end: string } | undefined> {
  const picked = new Map<string, SearchResult>();
  for (;;) {
    const title = `Least common subsumer of ${[...[...picked.values()].map(titleOf), '…'].join(', ')}`;
    const iconPath = new vscode.ThemeIcon('check');
    const choices = Object.entries(ends(picked.size)).map(([value, label]) => ({ label, iconPath, value }));
    const next = await classes.pick(title, picked.size > 1 ? choices : []);
    if (next === undefined) return undefined;
    if (typeof next === 'string') return { iris: [...picked.keys()], end: next };
    picked.set(next.iri, next);
  }
}
