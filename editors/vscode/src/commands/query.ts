// Shows where a concept lies in the hierarchy, as it is typed.

import * as vscode from 'vscode';
import type { Location } from 'vscode-languageclient';
import type { Current } from '../current';
import { type Class, type QueryAnswer, titleOf } from '../protocol';
import type { Server } from '../server';
import { completions } from './completion';
import { open } from './editor';
import { type Choice, search } from './search';

const MOST_OF_A_KIND = 500;

export async function query(server: Server, current: Current): Promise<void> {
  const params = current.params();
  const editor = current.editor;
  const location = await search({
    title: 'Query a concept',
    placeholder: "cell and 'part of' some liver",
    text: editor?.document.getText(editor.selection).replace(/\s+/g, ' '),
    find: async (concept, token) => {
      const labels = await completions(server, current, concept, token);
      if (labels.length > 0 || concept === '') return labels;
      return choices(await server.execute('eland.query', { ...params, concept }, token));
    },
  });
  if (location) await open(location);
}

function choices(answer: QueryAnswer): Choice<Location>[] {
  const note = (label: string): Choice<Location> => ({ label, iconPath: new vscode.ThemeIcon('warning') });
  const group = (entries: Class[], relation: string, icon: string): Choice<Location>[] => [
    ...entries.slice(0, MOST_OF_A_KIND).map((entry) => ({
      label: titleOf(entry),
      description: entry.label === null ? relation : `${relation} · ${entry.name}`,
      iconPath: new vscode.ThemeIcon(icon),
      value: entry.location ?? undefined,
    })),
    ...(entries.length > MOST_OF_A_KIND ? [note(`and ${entries.length - MOST_OF_A_KIND} more`)] : []),
  ];
  const all = [
    ...(answer.satisfiable ? [] : [note('The concept is unsatisfiable')]),
    ...(answer.complete ? [] : [note('More may follow: the verdict is incomplete')]),
    ...group(answer.equivalents, 'equivalent', 'arrow-both'),
    ...group(answer.parents, 'parent', 'arrow-up'),
    ...group(answer.children, 'child', 'arrow-down'),
    ...group(answer.instances, 'instance', 'symbol-constant'),
  ];
  return all.length > 0 ? all : [{ label: 'No named class lies above or below the concept' }];
}
