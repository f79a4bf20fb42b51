// A curator's day in OBO and functional syntax. `editors/days.json` holds the terms, and $TEAMS the teams' workspaces.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { describe } from 'node:test';
import days from '../../../days.json';
import { EXTENSION } from './launch';
import { inWorkbench, type Workbench } from './workbench';

const { TEAMS } = process.env;

for (const day of days.filter(({ workspace }) => workspace === null || TEAMS !== undefined)) {
  describe(day.file, () => {
    const copied = day.workspace ? path.join(TEAMS ?? '', day.workspace) : path.join(EXTENSION, '../../examples/cells');
    const it = inWorkbench({ files: { [day.file]: '' }, copied, settings: { 'eland.idRange': day.range } });
    const isObo = day.file.endsWith('.obo');
    const lineOf = (code: Workbench, label: string): number => {
      const lines = fs.readFileSync(path.join(code.folder, day.file), 'utf8').split('\n');
      return (
        lines.findIndex((line) => line === `name: ${label}` || /^# Class: \S+ \((.*)\)$/.exec(line)?.[1] === label) + 1
      );
    };
    const complete = async (code: Workbench, label: string): Promise<void> => {
      await code.page.keyboard.type(label);
      // The list that opened while typing may be for a part of the label.
      await code.press('Escape');
      await code.complete(new RegExp(`^${label}`));
    };
    const addParent = async (code: Workbench, parent: string): Promise<void> => {
      await code.goToLine(lineOf(code, day.term) + (isObo ? 0 : 1));
      await code.press('End', 'Enter');
      await code.page.keyboard.type(isObo ? 'is_a: ' : 'SubClassOf(');
      if (!isObo) {
        await complete(code, day.term);
        await code.page.keyboard.type(' ');
      }
      await complete(code, parent);
    };
    const save = async (code: Workbench): Promise<void> => {
      await code.press('Control+s');
      await code.find('.tab.dirty').waitFor({ state: 'hidden' });
    };

    it('shows a clash as a parent is added by its label, and no more once that is gone', async (code) => {
      await code.status(/classes.* complete/).waitFor();
      await code.status(isObo ? 'OBO' : 'OWL functional syntax').waitFor();
      await addParent(code, day.clash);
      await code.status('unsatisfiable classes').waitFor();
      await code.find('.squiggly-error').waitFor();
      await code.screenshot(`${path.basename(day.file)} clash`);
      await code.press('Control+Shift+k');
      await code.find('.squiggly-error').waitFor({ state: 'hidden' });
      await addParent(code, day.parent);
      await save(code);
    });

    it('applies the lcs action, and git shows only the new lines', async (code) => {
      await code.goToLine(lineOf(code, day.generalized));
      if (!isObo) await code.press(...Array<string>('# Class: '.length).fill('ArrowRight'));
      await code.status(/classes.* complete/).waitFor();
      const action = code.find('.action-widget .monaco-list-row', 'Define the least common subsumer');
      await code.retry(async () => {
        await code.press('Escape', 'Control+.');
        await action.waitFor({ timeout: 5000 });
      });
      await code.retry(async () => {
        if (await code.find('.action-widget .focused', 'Define the least common subsumer').isVisible()) return;
        await code.press('ArrowDown');
        throw new Error('another action has the focus');
      });
      await code.screenshot(`${path.basename(day.file)} actions`);
      await code.press('Enter');
      await code.status(/\(\d+ selected\)/).waitFor();
      await code.screenshot(`${path.basename(day.file)} lcs`);
      await code.page.keyboard.type('my own label');
      await save(code);
      const diff = execFileSync('git', ['diff', '-U0'], { cwd: code.folder, encoding: 'utf8' });
      const [added, removed] = [/^\+(?!\+)/gm, /^-(?!-)/gm].map((mark) => diff.match(mark)?.length ?? 0);
      assert.ok(removed === 0 && added !== undefined && added >= 6 && added <= 10, diff);
      assert.match(diff, /^\+(name: my own label|AnnotationAssertion\(rdfs:label \S+ "my own label"\S*\))$/m);
    });

    if (day.workspace !== null) return;

    it('finds a term by a synonym of two words', async (code) => {
      await code.press('F1');
      await code.find('.quick-input-box input').fill('#parenchymal cell');
      await code.choice('hepatocyte').waitFor();
      await code.press('Escape');
    });

    it('completes labels in the box for an axiom, and marks an unsatisfiable defined class', async (code) => {
      await code.command('Eland: Add an Axiom…');
      await code.fill('Add an axiom', "'my own label' SubClassOf 'liver lo");
      await code.choice('T:0000002').click();
      await code.choice("Add 'my own label' SubClassOf 'liver lobule'").click();
      await code.find('.squiggly-error').waitFor();
      const colour = async (id: string): Promise<string | undefined> => {
        const token = code.line(new RegExp(`^id:\\s${id}`)).locator('span > span', { hasText: id });
        return /mtk\d+/.exec((await token.getAttribute('class')) ?? '')?.[0];
      };
      await code.retry(async () => {
        assert.equal(await colour('T:0000006'), await colour('T:0000004'));
        assert.notEqual(await colour('T:0000006'), await colour('T:0000005'));
      });
    });
  });
}
