// What a user does in VS Code, and where they look. Every step waits for what it needs to see.

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { after, before, it } from 'node:test';
import type { FrameLocator, Locator, Page } from 'playwright-core';
import { EXTENSION, launch, type Launched, PATIENCE, type Setup } from './launch';

export const HEART = fs.readFileSync(path.join(EXTENSION, '../../examples/heart.el'), 'utf8');

/** The number of the first line of the example that starts so. */
export function lineOf(start: string): number {
  return HEART.split('\n').findIndex((line) => line.startsWith(start)) + 1;
}

/** Gives an `it` for tests that share one window. The first that fails leaves a screenshot and the logs, and ends them. */
export function inWorkbench(setup: Setup): (name: string, test: (code: Workbench) => Promise<void>) => void {
  let launched: Launched | undefined;
  let hasFailed = false;
  before(async () => (launched = await launch(setup)));
  after(() => launched?.close());
  return (name, test) => {
    it(name, async (context) => {
      if (hasFailed) {
        context.skip('an earlier test failed');
        return;
      }
      if (!launched) throw new Error('VS Code did not start');
      const code = new Workbench(launched.page, launched.folder);
      try {
        await test(code);
      } catch (error) {
        hasFailed = true;
        await code.screenshot('failure');
        fs.cpSync(launched.logs, path.join(EXTENSION, 'screenshots/logs'), { recursive: true });
        throw error;
      }
    });
  };
}

type Text = string | RegExp;

export class Workbench {
  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {}

  find(selector: string, hasText?: Text): Locator {
    return this.page.locator(`${selector}:visible`, { hasText }).first();
  }

  status(text: Text): Locator {
    return this.find('.statusbar-item', text);
  }

  line(text: Text): Locator {
    return this.find('.editor-instance .view-line', text);
  }

  notification(text: Text): Locator {
    return this.find('.notification-list-item', text);
  }

  choice(text: Text): Locator {
    return this.find('.quick-input-list .monaco-list-row', text);
  }

  /** A row of the class hierarchy. The top level is 1. */
  row(text: Text, level: number): Locator {
    return this.find(`.customview-tree .monaco-list-row[aria-level="${level}"]`, text);
  }

  /** The content of the page beside the editor. */
  get panel(): FrameLocator {
    return this.page.frameLocator('iframe.webview:visible').frameLocator('#active-frame');
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Fills the quick input that has a title. */
  async fill(title: string, text: string): Promise<void> {
    await this.find('.quick-input-title', title).waitFor();
    await this.find('.quick-input-box input').fill(text);
  }

  /** Takes the path that a file dialog proposes, once it has made up its mind. */
  async acceptPath(title: string, name: string): Promise<void> {
    await this.find('.quick-input-title', title).waitFor();
    await this.retry(async () => {
      assert.equal(await this.find('.quick-input-box input').inputValue(), path.join(this.folder, name));
    });
    await this.find('.quick-input-action .monaco-button', 'OK').click();
  }

  async command(title: string): Promise<void> {
    await this.quickOpen(`>${title}`, title);
  }

  async open(file: string): Promise<void> {
    await this.quickOpen(file, file);
    await this.find('.tab.active', file).waitFor();
  }

  async goTo(start: string): Promise<void> {
    await this.goToLine(lineOf(start));
  }

  async goToLine(line: number): Promise<void> {
    await this.press('Control+1');
    await this.quickOpen(`:${line}:1`, `line ${line}`);
    await this.status(`Ln ${line}, Col 1`).waitFor();
  }

  async append(text: string): Promise<void> {
    await this.press('Control+1', 'Control+End');
    await this.page.keyboard.type(text);
  }

  async complete(text: Text): Promise<void> {
    await this.press('Control+Space');
    await this.find('.suggest-widget .monaco-list-row.focused', text).waitFor();
    await this.press('Tab');
  }

  /** Shows the hover at the cursor. A redraw can close it, so it is asked for again. */
  async hover(text: Text): Promise<Locator> {
    const hover = this.find('.monaco-hover', text);
    await this.retry(async () => {
      await this.press('Control+k', 'Control+i');
      await hover.waitFor({ timeout: 3000 });
    });
    return hover;
  }

  /** VS Code drops a click on something that it is just redrawing, so it is clicked until the effect shows. */
  async clickUntil(target: Locator, effect: Locator): Promise<void> {
    await this.retry(async () => {
      if (await effect.isVisible()) return;
      await target.click({ timeout: 5000 });
      await effect.waitFor({ timeout: 5000 });
    });
  }

  /** Drags the border between the editor and the page beside it. */
  async widenEditor(pixels: number): Promise<void> {
    const box = await this.find('.editor-group-container').boundingBox();
    assert.ok(box);
    const [x, y] = [box.x + box.width, box.y + box.height / 2];
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + pixels, y, { steps: 4 });
    await this.page.mouse.up();
  }

  /** Leaves one editor, with the example as it is on disk. */
  async reset(): Promise<void> {
    await this.press('Escape');
    await this.open('heart.el');
    await this.command('File: Revert File');
    await this.press('Control+1');
    await this.command('View: Close Editors in Other Groups');
    await this.status(/15 classes.* complete/).waitFor();
  }

  async retry(attempt: () => Promise<void>): Promise<void> {
    const deadline = Date.now() + PATIENCE;
    for (;;) {
      try {
        await attempt();
        return;
      } catch (error) {
        if (Date.now() > deadline) throw error;
        await this.page.waitForTimeout(100);
      }
    }
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({
      animations: 'disabled',
      path: path.join(EXTENSION, 'screenshots', `${name.replace(/\W+/g, '-')}.png`),
    });
  }

  private async quickOpen(text: string, choice: string): Promise<void> {
    await this.retry(async () => {
      await this.press('F1');
      await this.find('.quick-input-box input').fill(text, { timeout: 3000 });
      await this.choice(choice).click({ timeout: 3000 });
    });
  }
}
