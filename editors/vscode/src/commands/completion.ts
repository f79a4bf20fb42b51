// The boxes in which a concept or an axiom is typed offer the labels that fit at its end.

import * as vscode from 'vscode';
import type { Current } from '../current';
import { partialLabel } from '../labels';
import { titleOf } from '../protocol';
import type { Server } from '../server';
import { type Choice, search } from './search';

const MOST_COMPLETIONS = 8;

/** There are none once the label is whole. */
export async function completions(
  server: Server,
  current: Current,
  text: string,
  token: vscode.CancellationToken,
): Promise<Choice<never>[]> {
  const partial = partialLabel(text);
  if (!partial) return [];
  const found = await server.search({ ...current.params(), query: partial.query }, token);
  const isQuoted = text.endsWith(`'${partial.query}`);
  if (!isQuoted && found.some(({ label, name }) => [label, name].includes(partial.query))) return [];
  return found.slice(0, MOST_COMPLETIONS).map((entry) => {
    const isShared = found.some((other) => other.iri !== entry.iri && other.label === entry.label);
    return {
      label: titleOf(entry),
      description: [entry.name, entry.synonym].filter(Boolean).join(' · '),
      iconPath: new vscode.ThemeIcon('symbol-text'),
      completed: `${partial.before}${entry.label === null || isShared ? entry.name : `'${entry.label}'`} `,
    };
  });
}

/** `verb` stands before the axiom in the item that accepts it. */
export function askForAxiom(
  server: Server,
  current: Current,
  title: string,
  verb: string,
): Promise<string | undefined> {
  const editor = current.editor;
  return search<string>({
    title,
    placeholder: "hepatocyte SubClassOf 'part of' some liver",
    text: editor?.document.getText(editor.selection).replace(/\s+/g, ' '),
    find: async (text, token) => {
      const accept = { label: `${verb} ${text}`, iconPath: new vscode.ThemeIcon('check'), value: text };
      return text === '' ? [] : [...(await completions(server, current, text, token)), accept];
    },
  });
}
