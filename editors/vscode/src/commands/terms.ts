// Adds terms and axioms, and makes terms obsolete.

import * as vscode from 'vscode';
import type { Current } from '../current';
import { plain } from '../messages';
import type { Change } from '../protocol';
import type { Server } from '../server';
import type { Classes, Target } from './classes';
import { askForAxiom } from './completion';

/** Asks the server for a change, applies it, and shows the term that it is about. */
export async function apply(
  server: Server,
  document: vscode.TextDocument,
  ask: (uri: string) => Promise<Change>,
): Promise<void> {
  const version = document.version;
  const { edit, notes, command } = await ask(document.uri.toString());
  const converted = await (await server.client()).protocol2CodeConverter.asWorkspaceEdit(edit);
  if (document.version !== version || !(await vscode.workspace.applyEdit(converted))) {
    throw new Error('The file changed meanwhile, and was left as it is.');
  }
  if (command) await vscode.commands.executeCommand(command.command, ...((command.arguments ?? []) as unknown[]));
  else if (notes.length > 0) void vscode.window.showInformationMessage(plain(notes.join('; ')));
}

export class Terms {
  constructor(
    private readonly server: Server,
    private readonly current: Current,
    private readonly classes: Classes,
  ) {}

  /** Has the user say which id range is theirs, unless that is known or there are none. Returns whether to go on. */
  async knowRange(isAskedAgain = false): Promise<boolean> {
    const { owners, own } = await this.server.execute('eland.idRanges', this.current.params().textDocument);
    if (owners.length === 0 && isAskedAgain) throw new Error('This ontology has no id ranges.');
    if (owners.length === 0 || (own !== null && !isAskedAgain)) return true;
    const items = owners.map((owner) => ({ label: plain(owner), owner }));
    const picked = await vscode.window.showQuickPick(items, { title: 'Which id range is yours?' });
    if (!picked) return false;
    await vscode.workspace.getConfiguration('eland').update('idRange', picked.owner, vscode.ConfigurationTarget.Global);
    await this.server.configure();
    return true;
  }

  async add(target: Target): Promise<void> {
    const parent = await this.classes.resolve(target, 'The parent of the new term');
    if (!parent?.iri || !(await this.knowRange())) return;
    const parents = [parent.iri];
    const label = await vscode.window.showInputBox({ title: 'The label of the new term' });
    if (!label) return;
    await apply(this.server, this.current.required(), (uri) =>
      this.server.execute('eland.newTerm', { uri, label, parents }),
    );
  }

  async obsolete(target: Target): Promise<void> {
    const term = (await this.classes.resolve(target, 'Make obsolete'))?.iri;
    if (term === undefined) return;
    const none = {
      label: 'Nothing replaces it',
      iconPath: new vscode.ThemeIcon('circle-slash'),
      value: 'none' as const,
    };
    const next = await this.classes.pick('What replaces it?', [none]);
    if (next === undefined) return;
    const replacedBy = next === 'none' ? undefined : next.iri;
    await apply(this.server, this.current.required(), (uri) =>
      this.server.execute('eland.obsoleteTerm', { uri, term, replacedBy }),
    );
  }

  async editAxiom(verb: 'Add' | 'Remove'): Promise<void> {
    const axiom = await askForAxiom(this.server, this.current, `${verb} an axiom`, verb);
    if (axiom === undefined) return;
    const change = verb === 'Add' ? { add: axiom } : { remove: axiom };
    await apply(this.server, this.current.required(), (uri) =>
      this.server.execute('eland.editAxiom', { uri, ...change }),
    );
  }
}
