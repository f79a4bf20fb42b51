// An author's day with the example, in the packaged extension.

import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { describe } from 'node:test';
import { HEART, inWorkbench, lineOf } from './workbench';

describe('authoring', () => {
  const it = inWorkbench({
    files: {
      'heart.el': HEART,
      'setup.el': "(require 'package)\n",
      'cells.obo':
        'format-version: 1.2\nontology: cl\n\n[Term]\nid: CL:1\nname: cell\n\n[Term]\nid: CL:2\nname: neuron\nis_a: CL:1\n',
    },
  });

  it('starts the server inside, and shows the verdict', async (code) => {
    await code.status(/15 classes · [\d.]+ m?s · complete/).click();
    await code.row('heart disease', 2).waitFor();
  });

  it('shows a mistake, and no more once it is fixed', async (code) => {
    await code.append('Pneumonia ⊑ Lung');
    await code.find('.squiggly-error').waitFor();
    await code.row('Unsatisfiable', 1).waitFor();
    await code.screenshot('mistake');
    await code.press('Control+ArrowLeft');
    await code.page.keyboard.type('has-site some ');
    await code.row('Unsatisfiable', 1).waitFor({ state: 'hidden' });
    await code.status(/ complete/).waitFor();
    await code.find('.squiggly-error').waitFor({ state: 'hidden' });
  });

  it('jumps from the hierarchy to the source', async (code) => {
    await code.reset();
    await code.clickUntil(code.row('lung', 2), code.status(`Ln ${lineOf('Lung ⊑')},`));
  });

  it('completes a symbol and a label', async (code) => {
    await code.append('Rib \\sub');
    await code.complete('⊑');
    await code.page.keyboard.type(' bodyp');
    await code.complete(/body ?part/i);
    await code.line(/^Rib\s⊑\s+BodyPart/).waitFor();
    await code.reset();
  });

  it('hovers an inferred parent, and says why', async (code) => {
    await code.goTo('Endocarditis ≡');
    const hover = await code.hover(/HeartDisease.*inferred/);
    await hover.getByText('why?').first().click();
    const statement = code.panel.locator('li', { hasText: 'Endocardium ⊑ Lining' }).first();
    await statement.locator('a').first().click();
    await code.status(`Ln ${lineOf('Endocardium ⊑')},`).waitFor();
    await code.screenshot('why');
  });

  it('applies the lcs action, and the hierarchy follows', async (code) => {
    await code.reset();
    await code.row(/^endocarditis/, 3).waitFor();
    await code.goTo('Endocarditis ≡');
    await code.press('Shift+ArrowDown', 'Shift+End', 'Control+.');
    await code.find('.action-widget .monaco-list-row.action', 'least common subsumer').waitFor();
    await code.screenshot('action');
    await code.find('.action-widget .focused', 'least common subsumer').waitFor();
    await code.press('Enter');
    await code.line(/≡\sInflammation\s⊓\s∃has-site\.\(Lining/).waitFor();
    await code.row(/^endocarditis/, 4).waitFor();
    await code.row(/^endocarditis/, 3).waitFor({ state: 'hidden' });
  });

  it('adds the lcs of classes picked by label', async (code) => {
    await code.reset();
    await code.command('Eland: Least Common Subsumer');
    await code.fill('Least common subsumer of …', 'heart att');
    await code.choice('heart attack').click();
    await code.fill('of heart attack, …', 'pneu');
    await code.choice('pneumonia').click();
    await code.choice('these 2 classes').click();
    await code.line(/≡\sDisease\s⊓\s∃has-site\.BodyPart/).waitFor();
  });

  it('lists the impact of an edit from its lens', async (code) => {
    await code.reset();
    await code.append('Lung ⊑ ∃part-of.Heart');
    const lens = code.find('.codelens-decoration a', /\+\d+ .*inferred/);
    await code.clickUntil(lens, code.panel.getByText(/pneumonia/i).first());
    await code.screenshot('impact');
  });

  it('draws a neighbourhood that follows clicks and edits', async (code) => {
    await code.reset();
    await code.goTo('Endocarditis ≡');
    await code.command('Eland: Show Neighbourhood');
    const hasText = 'heart disease';
    await code.clickUntil(code.panel.locator('a', { hasText }), code.panel.locator('a.focus', { hasText }));
    await code.goTo('Pneumonia ≡');
    await code.page.keyboard.type('Lung ⊑ ∃part-of.Heart\n');
    await code.panel.locator('a', { hasText: 'pneumonia' }).waitFor();
    await code.screenshot('neighbourhood');
  });

  it('draws a class, and two beside their common subsumer', async (code) => {
    await code.reset();
    await code.append('Twin ⊑ ∃has-site.(Lung, Lung, Heart) ⊓ ∃follows.Twin');
    await code.row(/Twin/, 1).waitFor();
    await code.command('Eland: Show the Picture');
    await code.panel.locator('.group', { hasText: '3 distinct' }).waitFor();
    await code.panel.locator('a.again', { hasText: '#1' }).waitFor();
    await code.screenshot('picture');
    await code.command('Eland: Draw Classes');
    await code.fill('Least common subsumer of …', 'endocarditis');
    await code.clickUntil(code.choice('endocarditis'), code.find('.quick-input-title', 'of endocarditis'));
    await code.fill('of endocarditis, …', 'pericarditis');
    await code.clickUntil(code.choice('pericarditis'), code.choice('these 2 classes'));
    await code.choice('these 2 classes').click();
    await code.panel.locator('section', { hasText: /Their least common subsumer.*lining/i }).waitFor();
    await code.screenshot('lcs-picture');
    await code.clickUntil(code.panel.getByText('Less deep'), code.panel.getByText('Deeper'));
  });

  it('queries a concept', async (code) => {
    await code.reset();
    await code.command('Eland: Query a Concept');
    await code.fill('Query a concept', 'Inflammation and');
    await code.choice('expected').waitFor();
    await code.fill('Query a concept', 'Inflammation and has-site some Lining');
    await code.choice(/inflammation.*parent/).waitFor();
    await code.screenshot('query');
    await code.choice(/pericarditis.*child/).click();
    await code.status(`Ln ${lineOf('Pericarditis ≡')},`).waitFor();
  });

  it('exports', async (code) => {
    await code.command('Eland: Export');
    await code.choice('functional syntax').click();
    await code.acceptPath('Export to', 'heart.ofn');
    await code.notification('Exported to heart.ofn').waitFor();
    assert.match(fs.readFileSync(`${code.folder}/heart.ofn`, 'utf8'), /SubClassOf\(:Heart :BodyPart\)/);
  });

  it('imports', async (code) => {
    await code.command('Eland: Import');
    await code.choice('cells.obo').click();
    await code.acceptPath('Save the imported ontology', 'cells.el');
    await code.row(/neuron.*CL:2/, 2).waitFor();
  });

  it('leaves Lisp alone', async (code) => {
    await code.open('setup.el');
    await code.status('Plain Text').waitFor();
    await code.status('classes').waitFor({ state: 'hidden' });
    assert.equal(await code.find('.squiggly-error').count(), 0);
  });

  it('follows a light and a dark theme', async (code) => {
    await code.reset();
    await code.command('View: Close Other Editors in Group');
    await code.goTo('Endocarditis ≡');
    await code.command('Eland: Show Neighbourhood');
    await code.panel.locator('svg').waitFor();
    await code.widenEditor(190);
    await code.goTo('Endocarditis ≡');
    for (const colorScheme of ['light', 'dark'] as const) {
      await code.page.emulateMedia({ colorScheme });
      await code.panel.locator(`.vscode-${colorScheme} svg`).waitFor();
      await code.hover('inferred');
      // Only a semantic token sets this name apart from the dot before it.
      await code.find('.view-line span span', /^Lung$/).waitFor();
      await code.screenshot(colorScheme);
      await code.press('Escape');
    }
  });

  it('finds a class in the collapsed hierarchy', async (code) => {
    await code.find('.sidebar .codicon-collapse-all').click();
    await code.row('lung', 2).waitFor({ state: 'hidden' });
    await code.command('Eland: Find a Class');
    await code.fill('Find a class', 'heart att');
    await code.choice('heart attack').click();
    await code.row('heart attack', 3).and(code.page.locator('.selected')).waitFor();
  });
});
