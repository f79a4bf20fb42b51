// Finds the `eland` binary to run.

import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';

export const EXECUTABLE = process.platform === 'win32' ? 'eland.exe' : 'eland';

export interface Search {
  /** The value of `eland.server.path`. */
  setting: string;
  /** Where a relative path starts. An untrusted workspace gives none. */
  trustedFolder: string | undefined;
  bundled: string;
  /** The value of `PATH`. */
  searchPath: string;
}

/** An absolute path, so that the server's working directory has no say. Throws an error for the user. */
export function findBinary({ setting, trustedFolder, bundled, searchPath }: Search): string {
  const folders = searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const onPath = (name: string): string[] => folders.map((folder) => path.join(folder, name));
  if (setting === '') {
    const found = [bundled, ...onPath(EXECUTABLE)].find(isExecutable);
    if (found !== undefined) return found;
    throw new Error('The Eland server was not found, in the extension or on the PATH. Set eland.server.path to it.');
  }

  const named = setting.replace(/^~(?=[/\\])/, () => os.homedir()).replace(/^\$\{workspaceFolder\}/, '.');
  const isBareName = path.basename(named) === named;
  let candidates: string[];
  if (isBareName) candidates = onPath(named);
  else if (path.isAbsolute(named)) candidates = [named];
  else if (trustedFolder !== undefined) candidates = [path.resolve(trustedFolder, named)];
  else throw new Error(`eland.server.path is the relative path ${setting}, which needs a trusted workspace folder.`);

  const suffixes = process.platform === 'win32' ? ['', '.exe'] : [''];
  const found = candidates.flatMap((file) => suffixes.map((suffix) => file + suffix)).find(isExecutable);
  if (found !== undefined) return found;
  const problem = isBareName ? 'is not on the PATH' : 'is not an executable file';
  throw new Error(`The Eland server was not found: eland.server.path names ${setting}, which ${problem}.`);
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
