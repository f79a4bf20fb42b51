// Installs `eland.vsix` into a fresh profile of code-server, and shows it in a headless Chromium.

import { execFileSync, spawn } from 'node:child_process';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { chromium, type Page } from 'playwright-core';

export const EXTENSION = path.resolve(__dirname, '../..');
/** How long a step may take, in milliseconds. */
export const PATIENCE = Number(process.env.PATIENCE ?? 60) * 1000;

export interface Setup {
  /** The workspace. The first file is opened. */
  files: Record<string, string>;
  /** A folder whose content is the workspace, in git. The file to open is then the one in `files`, with any text. */
  copied?: string;
  settings?: Record<string, unknown>;
}

export interface Launched {
  page: Page;
  folder: string;
  logs: string;
  close: () => Promise<void>;
}

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.enableExperiments': false,
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'chat.commandCenter.enabled': false,
  'security.workspace.trust.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'window.autoDetectColorScheme': true,
  'workbench.tree.indent': 14,
  'git.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'workbench.tree.enableStickyScroll': false,
  'editor.quickSuggestions': { other: 'off' },
  'editor.suggestOnTriggerCharacters': false,
  'editor.fontFamily': 'DejaVu Sans Mono',
};

/** Nothing but the loopback address can be reached. */
const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export async function launch({ files, copied, settings }: Setup): Promise<Launched> {
  const codeServer = process.env.CODE_SERVER;
  if (codeServer === undefined) throw new Error('Set CODE_SERVER to what editors/setup/vscode prints.');
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-'));
  const folder = path.join(home, 'workspace');
  const write = (file: string, text: string): void => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  };
  for (const [name, text] of Object.entries(files)) write(path.join(folder, name), text);
  if (copied !== undefined) {
    fs.cpSync(copied, folder, { recursive: true });
    for (const args of [['init'], ['add', '.']]) execFileSync('git', args, { cwd: folder, stdio: 'ignore' });
  }
  write(`${home}/data/User/settings.json`, JSON.stringify({ ...SETTINGS, ...settings }));
  write(`${home}/config.yaml`, 'auth: none\nbind-addr: 127.0.0.1:0\n');

  const env = {
    ...process.env,
    EXTENSIONS_GALLERY: '{}',
    XDG_DATA_HOME: home,
    XDG_CONFIG_HOME: home,
    XDG_CACHE_HOME: home,
  };
  const flags = [
    `--config=${home}/config.yaml`,
    `--user-data-dir=${home}/data`,
    `--extensions-dir=${home}/extensions`,
    '--disable-telemetry',
    '--disable-update-check',
  ];
  execFileSync(codeServer, [...flags, '--install-extension', `${EXTENSION}/eland.vsix`], { env, timeout: 120_000 });

  // In a process group of its own, so that the extension host and the language server end with it.
  const server = spawn(codeServer, [...flags, '--disable-getting-started-override', '--disable-proxy'], {
    env,
    detached: true,
  });
  const stop = (): void => {
    if (server.pid !== undefined && !server.killed && server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
    process.off('exit', stop);
  };
  process.on('exit', stop);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

  try {
    const host = await new Promise<string>((resolve, reject) => {
      let log = '';
      const read = (chunk: Buffer): void => {
        const address = /listening on http:\/\/(127\.0\.0\.1:\d+)\//.exec((log += chunk.toString()))?.[1];
        if (address !== undefined) resolve(address);
      };
      server.stdout.on('data', read);
      server.stderr.on('data', read);
      server.on('exit', () => {
        reject(new Error(`code-server ended:\n${log}`));
      });
    });
    const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
    const browser = await chromium.launch({ executablePath, env, args: OFFLINE });
    const page = await browser.newPage({ viewport: { width: 1440, height: 720 }, reducedMotion: 'reduce' });
    page.setDefaultTimeout(PATIENCE);
    const payload = JSON.stringify([['openFile', `vscode-remote://${host}${folder}/${Object.keys(files)[0] ?? ''}`]]);
    await page.goto(`http://${host}/?${new URLSearchParams({ folder, payload }).toString()}`);
    const close = async (): Promise<void> => {
      await browser.close();
      stop();
      fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    };
    return { page, folder, logs: `${home}/data/logs`, close };
  } catch (error) {
    stop();
    throw error;
  }
}
