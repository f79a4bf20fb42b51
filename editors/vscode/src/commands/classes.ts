// Finds the class that a command is about: the one it was given, the one at the cursor, or one picked by label.

import type * as vscode from 'vscode';
import type { Current } from '../current';
import { Row } from '../hierarchy';
import { type Class, type ClassParams, type SearchResult, titleOf } from '../protocol';
import type { Server } from '../server';
import { type Choice, search } from './search';

/** What a link, a lens, a row of the hierarchy or an editor's menu passes to a command. */
export type Target = ClassParams | Row | vscode.Uri | undefined;

export class Classes {
  constructor(
    private readonly server: Server,
    private readonly current: Current,
  ) {}

  async resolve(target: Target, title: string): Promise<ClassParams | undefined> {
    if (target && 'textDocument' in target) return target;
    const params = this.current.params();
    const entry = target instanceof Row ? target.entry : ((await this.atCursor()) ?? (await this.pick(title)));
    return entry && { ...params, iri: entry.iri };
  }

  /** `whenEmpty` is offered first until something is typed. */
  pick<Other = never>(
    title: string,
    whenEmpty: Choice<Other>[] = [],
  ): Promise<SearchResult | NoInfer<Other> | undefined> {
    const params = this.current.params();
    return search<SearchResult | Other>({
      title,
      placeholder: 'A label, synonym or id',
      find: async (query, token) => {
        const choices = (await this.server.search({ ...params, query, kind: 'class' }, token)).map((value) => {
          const remarks = [value.label !== null && value.name, value.synonym, value.deprecated && 'deprecated'];
          return { label: titleOf(value), description: remarks.filter(Boolean).join(' · '), value };
        });
        return query.trim() === '' ? [...whenEmpty, ...choices] : choices;
      },
    });
  }

  private async atCursor(): Promise<Class | undefined> {
    const cursor = this.current.editor?.selection.active;
    if (!cursor) return undefined;
    const position = { line: cursor.line, character: cursor.character };
    return (await this.server.hierarchy({ ...this.current.params(), position }, 'parents'))?.class;
  }
}
