// Builds `eland.vsix` for this platform, with the server inside: `npm run package [-- --server BINARY]`.

import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { parseArgs } from 'node:util';
import { EXECUTABLE } from '../src/binary';

const extension = path.dirname(__dirname);
const project = path.resolve(extension, '../..');

/** Cargo says where the binary is, since its target folder can be moved. */
function buildServer(): string {
  const args = ['build', '--release', '--locked', '--message-format=json-render-diagnostics'];
  const output = execFileSync('cargo', args, {
    cwd: project,
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const messages = output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as { executable?: string | null });
  const binary = messages.findLast(({ executable }) => executable)?.executable;
  if (!binary) throw new Error('cargo built no binary');
  return binary;
}

async function main(): Promise<void> {
  const { server } = parseArgs({ options: { server: { type: 'string' } } }).values;
  // npm runs scripts in the package's folder, and keeps the caller's in INIT_CWD.
  const binary = server === undefined ? buildServer() : path.resolve(process.env.INIT_CWD ?? '.', server);
  const copy = (from: string, to: string): void => {
    fs.cpSync(path.resolve(project, from), path.join(extension, to), { dereference: true });
  };
  copy(binary, `server/${EXECUTABLE}`);
  for (const name of ['eland', 'obo', 'ofn']) copy(`syntax/${name}.tmLanguage.json`, `dist/${name}.tmLanguage.json`);
  copy('LICENSE', 'LICENSE');

  await build({
    absWorkingDir: extension,
    entryPoints: ['src/extension.ts'],
    outfile: 'dist/extension.js',
    bundle: true,
    minify: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
  });
  await createVSIX({
    cwd: extension,
    packagePath: path.join(extension, 'eland.vsix'),
    target: `${process.platform}-${process.arch}`,
    dependencies: false,
    allowMissingRepository: true,
  });
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
