// Puts the extension together, and lists its commands.

import * as vscode from 'vscode';
import { Classes, type Target } from './commands/classes';
import { exportFile, importFile } from './commands/convert';
import { open } from './commands/editor';
import { Explanations } from './commands/explain';
import { lcs, pickSeveral } from './commands/lcs';
import { query } from './commands/query';
import { Terms } from './commands/terms';
import { Current } from './current';
import { HierarchyView } from './hierarchy';
import { Languages } from './languages';
import { messageOf, plain } from './messages';
import { ModelView } from './model/view';
import { NeighbourhoodView } from './neighbourhood/view';
import { Panel } from './panel';
import { Server } from './server';
import { showStatus } from './status';

let running: Server | undefined;

export function activate({ extensionUri, subscriptions }: vscode.ExtensionContext): void {
  const languages = new Languages();
  const isOntology = languages.isOntology.bind(languages);
  const server = (running = new Server(extensionUri, isOntology));
  const current = new Current(server, isOntology);
  const classes = new Classes(server, current);
  const terms = new Terms(server, current, classes);
  const hierarchy = new HierarchyView(server, current);
  const neighbourhood = new NeighbourhoodView(extensionUri, server, current);
  const model = new ModelView(extensionUri, server, current);
  const report = new Panel(extensionUri, 'eland.report');
  const explanations = new Explanations(server, current, report);

  subscriptions.push(
    languages,
    current,
    hierarchy,
    neighbourhood,
    model,
    report,
    showStatus(server, current),
    vscode.workspace.onDidGrantWorkspaceTrust(() => {
      server.restart();
    }),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (['eland.server', 'eland.budget'].some((section) => event.affectsConfiguration(section))) server.restart();
      else if (event.affectsConfiguration('eland.idRange')) void server.configure();
    }),
    command('showHierarchy', async (target: Target) => {
      const params = await classes.resolve(target, 'Show in the hierarchy');
      if (params) await hierarchy.reveal(params);
    }),
    command('findClass', async () => {
      const entry = await classes.pick('Find a class');
      if (entry) await hierarchy.reveal({ ...current.params(), iri: entry.iri });
    }),
    command('showNeighbourhood', async (target: Target) => {
      const params = await classes.resolve(target, 'Show the neighbourhood of…');
      if (params) await neighbourhood.show(params);
    }),
    command('showPicture', async (target: Target) => {
      const { textDocument, iri } = (await classes.resolve(target, 'Show the picture of…')) ?? {};
      if (textDocument && iri !== undefined) await model.show({ textDocument, concepts: [iri] });
    }),
    command('showLcsPicture', async () => {
      const picked = await pickSeveral(classes, (count) => ({ draw: `Draw it for these ${count} classes` }));
      if (picked) await model.show({ ...current.params(), concepts: picked.iris, lcs: true });
    }),
    command('drawPicture', model.show.bind(model)),
    command('open', open),
    command('addLcs', () => lcs(server, current, classes, terms)),
    command('addTerm', terms.add.bind(terms)),
    command('makeObsolete', terms.obsolete.bind(terms)),
    command('addAxiom', () => terms.editAxiom('Add')),
    command('removeAxiom', () => terms.editAxiom('Remove')),
    command('chooseIdRange', async () => {
      await terms.knowRange(true);
    }),
    command('queryConcept', () => query(server, current)),
    command('why', explanations.why.bind(explanations)),
    command('explainAxiom', () => explanations.askForAxiom()),
    command('showReport', explanations.show.bind(explanations)),
    command('showImpact', () => explanations.show('eland.impact', current.params().textDocument)),
    command('import', (source?: vscode.Uri) => importFile(server, source)),
    command('export', () => exportFile(server, current)),
    command('restart', () => {
      server.restart();
    }),
    command('showLog', () => {
      server.log.show();
    }),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** Registers a command whose failure the user gets to read. The server's own commands are registered too, so no name may be theirs. */
function command(name: string, run: (...args: never[]) => Promise<void> | void): vscode.Disposable {
  return vscode.commands.registerCommand(`eland.${name}`, async (...args: never[]) => {
    try {
      await run(...args);
    } catch (error) {
      if (!(error instanceof vscode.CancellationError)) void vscode.window.showErrorMessage(plain(messageOf(error)));
    }
  });
}
