// Which server runs, and what the user is told when none can.

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { describe } from 'node:test';
import { HEART, inWorkbench } from './workbench';

describe('a workspace that names a server', () => {
  const it = inWorkbench({
    files: {
      'heart.el': HEART,
      '.vscode/settings.json': JSON.stringify({ 'eland.server.path': './named-server' }),
      'named-server': `#!/bin/sh\ntouch "$0.ran"\nexec '${process.env.ELAND ?? 'eland'}' "$@"\n`,
    },
    settings: { 'security.workspace.trust.enabled': true },
  });

  it('gets the server inside while it is untrusted', async (code) => {
    await code.status('Restricted Mode').waitFor();
    await code.status('15 classes').waitFor();
    assert.equal(fs.existsSync(`${code.folder}/named-server.ran`), false);
  });

  it('gets its own once it is trusted', async (code) => {
    await code.status('Restricted Mode').click();
    await code.find('.workspace-trust-editor .monaco-button', /^Trust$/).click();
    await code.open('heart.el');
    await code.retry(() => fs.promises.access(`${code.folder}/named-server.ran`));
    await code.status('15 classes').waitFor();
  });

  it('is told when that one is missing', async (code) => {
    fs.rmSync(`${code.folder}/named-server`);
    await code.command('Eland: Restart the Server');
    await code.notification(/server was not found.*named-server/).waitFor();
    await code.status('Eland: no server').waitFor();
    await code.screenshot('missing');
  });
});
