import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { after, it } from 'node:test';
import { EXECUTABLE, findBinary, type Search } from '../../src/binary';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'eland-'));
after(() => {
  fs.rmSync(root, { recursive: true });
});

function install(folder: string): string {
  const file = path.join(root, folder, EXECUTABLE);
  fs.mkdirSync(path.dirname(file));
  fs.writeFileSync(file, '', { mode: 0o755 });
  return file;
}

const [bundled, installed, local] = [install('bundled'), install('installed'), install('local')];
const search: Search = { setting: '', trustedFolder: root, bundled, searchPath: path.dirname(installed) };
const absent = path.join(root, 'absent');

it('takes the setting, then the bundled server, then the PATH', () => {
  assert.equal(findBinary({ ...search, setting: local }), local);
  assert.equal(findBinary({ ...search, setting: 'local/eland' }), local);
  assert.equal(findBinary({ ...search, setting: '${workspaceFolder}/local/eland' }), local);
  assert.equal(findBinary({ ...search, setting: 'eland' }), installed);
  assert.equal(findBinary(search), bundled);
  assert.equal(findBinary({ ...search, bundled: absent }), installed);
});

it('says what is missing, and takes no other server in place of a named one', () => {
  assert.throws(() => findBinary({ ...search, setting: absent }), /absent, which is not an executable file/);
  assert.throws(() => findBinary({ ...search, bundled: absent, searchPath: '' }), /not found.*eland\.server\.path/);
});

it('resolves nothing against an untrusted folder or the working directory', () => {
  assert.throws(() => findBinary({ ...search, setting: 'local/eland', trustedFolder: undefined }), /trusted/);
  const searchPath = path.relative('.', path.dirname(local));
  assert.throws(() => findBinary({ ...search, bundled: absent, searchPath }), /not found/);
});
