// Keeps the picture of one class's neighbourhood up to date.

import * as vscode from 'vscode';
import type { Current } from '../current';
import { commandLink, messageOf } from '../messages';
import { Panel } from '../panel';
import { type Class, type ClassParams, type Direction, titleOf } from '../protocol';
import type { Server } from '../server';
import { caveatOf } from '../verdict';
import { caption, draw, MOST_PARENTS } from './picture';

export class NeighbourhoodView implements vscode.Disposable {
  private readonly panel: Panel;
  private readonly listener: vscode.Disposable;
  private focus: ClassParams | undefined;
  /** Counts the drawings begun, so that a slow one cannot replace a later one. */
  private drawings = 0;

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
    private readonly current: Current,
  ) {
    this.panel = new Panel(extension, 'eland.neighbourhood');
    this.listener = current.onDidReclassify(() => {
      this.redraw().catch((error: unknown) => {
        this.panel.update('Neighbourhood', caption(messageOf(error)));
      });
    });
  }

  async show(focus: ClassParams): Promise<void> {
    this.focus = focus;
    this.drawings++;
    this.panel.show(...(await this.page(focus)));
  }

  dispose(): void {
    this.listener.dispose();
    this.panel.dispose();
  }

  private async redraw(): Promise<void> {
    if (!this.focus || !this.panel.isOpen) return;
    const drawing = ++this.drawings;
    const page = await this.page(this.focus);
    if (drawing === this.drawings) this.panel.update(...page);
  }

  private async page({ textDocument, iri }: ClassParams): Promise<[title: string, body: string]> {
    const neighbours = async (of: Class, direction: Direction): Promise<Class[]> =>
      (await this.server.hierarchy({ textDocument, iri: of.iri }, direction))?.neighbours ?? [];

    const answer = await this.server.hierarchy({ textDocument, iri }, 'parents');
    if (!answer) return ['Neighbourhood', caption('The class is no longer in an open ontology.')];
    const focus = answer.class;
    const parents = await Promise.all(
      answer.neighbours.map(async (entry, index) => ({
        entry,
        parents: index < MOST_PARENTS ? await neighbours(entry, 'parents') : [],
      })),
    );
    const picture = draw({ focus, parents, children: await neighbours(focus, 'children') }, (entry) =>
      entry === focus && entry.location
        ? commandLink('eland.open', entry.location)
        : commandLink('eland.showNeighbourhood', { textDocument, iri: entry.iri }),
    );
    return [`Around ${titleOf(focus)}`, picture + caption(caveatOf(this.current.status) ?? '')];
  }
}
