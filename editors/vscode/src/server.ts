// Starts, stops and asks the language server.

import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { EXECUTABLE, findBinary } from './binary';
import { messageOf, plain } from './messages';
import type { ClassParams, Commands, Direction, Hierarchy, InDocument, OntologyStatus, SearchResult } from './protocol';
import { LANGUAGES } from './protocol';

/** What the server's lenses and actions may run, and all that a link in a hover can. */
const CLIENT_COMMANDS = ['eland.showReport', 'eland.showHierarchy'];

export class Server {
  readonly log = vscode.window.createOutputChannel('Eland', { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when `ontologies` or `problem` has changed. */
  readonly onDidChange = this.changed.event;
  ontologies: OntologyStatus[] = [];
  /** Why the server is not running. */
  problem: string | undefined;
  /** Unset until something needs the server. Holds nothing if it could not start. */
  private started: Promise<lsp.LanguageClient | undefined> | undefined;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly isOntology: (document: vscode.TextDocument) => boolean,
  ) {}

  binary(): string {
    const { isTrusted, workspaceFolders } = vscode.workspace;
    const settings = vscode.workspace.getConfiguration('eland');
    const setting = isTrusted
      ? settings.get<string>('server.path')
      : settings.inspect<string>('server.path')?.globalValue;
    return findBinary({
      setting: setting?.trim() ?? '',
      trustedFolder: isTrusted ? workspaceFolders?.[0]?.uri.fsPath : undefined,
      bundled: vscode.Uri.joinPath(this.extension, 'server', EXECUTABLE).fsPath,
      searchPath: process.env.PATH ?? '',
    });
  }

  start(): void {
    // Launching tells the listeners, which may call this again, so it waits until `started` is set.
    this.started ??= Promise.resolve().then(() => this.launch());
  }

  /** Does nothing unless the server has been needed. */
  restart(): void {
    this.started &&= this.stop().then(() => this.launch());
  }

  async stop(): Promise<void> {
    const client = await this.started;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(messageOf(error));
    });
  }

  async client(): Promise<lsp.LanguageClient> {
    this.start();
    const client = await this.started;
    if (!client) throw new Error(this.problem);
    return client;
  }

  async hierarchy(params: ClassParams, direction: Direction): Promise<Hierarchy | null> {
    return (await this.client()).sendRequest('eland/hierarchy', { ...params, direction });
  }

  /** Without a kind, it finds entities of any. */
  async search(
    params: InDocument & { query: string; kind?: 'class' },
    token: vscode.CancellationToken,
  ): Promise<SearchResult[]> {
    return (await (await this.client()).sendRequest<SearchResult[] | null>('eland/search', params, token)) ?? [];
  }

  /** Tells a running server of the user's id range. */
  async configure(): Promise<void> {
    const idRange = vscode.workspace.getConfiguration('eland').get<string>('idRange');
    await (
      await this.started
    )?.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings: { idRange } });
  }

  async execute<Name extends keyof Commands>(
    command: Name,
    argument: Commands[Name][0],
    token?: vscode.CancellationToken,
  ): Promise<Commands[Name][1]> {
    const client = await this.client();
    const params = { command, arguments: [argument] };
    const result: unknown = await client.sendRequest(lsp.ExecuteCommandRequest.type, params, token);
    if (!result) throw new Error('The server has no answer for this file.');
    return result as Commands[Name][1];
  }

  private async launch(): Promise<lsp.LanguageClient | undefined> {
    this.update([]);
    try {
      const command = this.binary();
      this.log.info(`Starting ${command}`);
      const client = new lsp.LanguageClient('eland', 'Eland', { command, args: ['lsp'] }, this.clientOptions());
      client.onNotification('eland/status', ({ ontologies }: { ontologies: OntologyStatus[] }) => {
        this.update(ontologies);
      });
      client.onDidChangeState(({ newState }) => {
        this.update([], newState === lsp.State.Stopped ? 'The Eland server has stopped.' : undefined);
      });
      await client.start().catch((error: unknown) => {
        throw new Error(`The Eland server ${command} did not start: ${messageOf(error)}`);
      });
      return client;
    } catch (error) {
      void this.complain(messageOf(error));
      return undefined;
    }
  }

  private clientOptions(): lsp.LanguageClientOptions {
    const opened = new WeakSet<vscode.TextDocument>();
    return {
      documentSelector: ['file', 'untitled'].flatMap((scheme) => LANGUAGES.map((language) => ({ scheme, language }))),
      outputChannel: this.log,
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      initializationOptions: () => ({
        status: true,
        commandLinks: true,
        clientCommands: CLIENT_COMMANDS,
        budget: vscode.workspace.getConfiguration('eland').get<number | null>('budget'),
        idRange: vscode.workspace.getConfiguration('eland').get<string>('idRange'),
      }),
      markdown: { isTrusted: { enabledCommands: CLIENT_COMMANDS } },
      middleware: {
        didOpen: async (document, next) => {
          if (!this.isOntology(document)) return;
          opened.add(document);
          await next(document);
        },
        didClose: async (document, next) => {
          if (opened.delete(document)) await next(document);
        },
      },
    };
  }

  private update(ontologies: OntologyStatus[], problem?: string): void {
    this.ontologies = ontologies;
    this.problem = problem;
    void vscode.commands.executeCommand('setContext', 'eland.serverIsDown', problem !== undefined);
    this.changed.fire();
  }

  private async complain(problem: string): Promise<void> {
    this.update([], problem);
    this.log.error(problem);
    if (await vscode.window.showErrorMessage(plain(problem), 'Open Settings')) {
      await vscode.commands.executeCommand('workbench.action.openSettings', 'eland.server.path');
    }
  }
}
