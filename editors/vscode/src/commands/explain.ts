// Shows why something follows, and what the edits since the last save did.

import * as vscode from 'vscode';
import type { Current } from '../current';
import { Row } from '../hierarchy';
import { renderMarkdown } from '../markdown';
import { plain } from '../messages';
import type { Panel } from '../panel';
import { type Commands, type Hierarchy, NOTHING, type ReportCommand, REPORTS, THING, titleOf } from '../protocol';
import type { Server } from '../server';
import { askForAxiom } from './completion';
import { cancellable } from './editor';

export class Explanations {
  constructor(
    private readonly server: Server,
    private readonly current: Current,
    private readonly panel: Panel,
  ) {}

  /** Runs a command of the server, and shows its report. Links and lenses call this. */
  async show<Name extends ReportCommand>(command: Name, argument: Commands[Name][0]): Promise<void> {
    if (!REPORTS.includes(command)) throw new Error(`${command} gives no report.`);
    const { title, markdown } = await cancellable('Reasoning', (token) =>
      this.server.execute<ReportCommand>(command, argument, token),
    );
    this.panel.show(title, renderMarkdown(markdown));
  }

  /** Explains why a row stands where it does, or else a parent of the class at the cursor, or else the statement there. */
  async why(target?: Row | vscode.Uri): Promise<void> {
    if (target instanceof Row) {
      await this.explainSubsumption(target.entry.iri, target.parent?.entry.iri ?? THING);
      return;
    }
    const { textDocument } = this.current.params();
    const { line, character } = this.current.editor?.selection.active ?? { line: 0, character: 0 };
    const position = { line, character };
    const answer = await this.server.hierarchy({ textDocument, position }, 'parents');
    if (!answer) {
      await this.show('eland.explain', { ...textDocument, position });
      return;
    }
    const parent = await pickParent(answer);
    if (parent !== undefined) await this.explainSubsumption(answer.class.iri, parent);
  }

  async askForAxiom(): Promise<void> {
    const { textDocument } = this.current.params();
    const axiom = await askForAxiom(this.server, this.current, 'Explain an axiom', 'Why');
    if (axiom) await this.show('eland.explain', { ...textDocument, axiom });
  }

  private explainSubsumption(sub: string, sup: string): Promise<void> {
    return this.show('eland.explain', { ...this.current.params().textDocument, axiom: `<${sub}> ⊑ <${sup}>` });
  }
}

async function pickParent({ class: child, neighbours }: Hierarchy): Promise<string | undefined> {
  if (!child.satisfiable) return NOTHING;
  if (neighbours.length === 0) throw new Error(`${titleOf(child)} has no parent.`);
  const items = neighbours
    .toSorted((first, second) => Number(second.inferred) - Number(first.inferred))
    .map((it) => ({ label: plain(titleOf(it)), description: it.inferred ? 'inferred' : 'stated', iri: it.iri }));
  const title = plain(`Why is ${titleOf(child)} a subclass of…`);
  return (items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { title }))?.iri;
}
