import assert from 'node:assert/strict';
import { it } from 'node:test';
import dialects from '../../../dialects.json';
import { dialectOf, dialectOfBlank, dialectOfOwl } from '../../src/dialect';

it('tells Eland from Emacs Lisp by content', () => {
  for (const [dialect, texts] of Object.entries(dialects.el)) {
    for (const text of texts) assert.equal(dialectOf(text), dialect, text);
  }
  assert.equal(dialectOf(' \n'), undefined);
});

it('guesses a blank file from its name and its neighbours', () => {
  assert.equal(dialectOfBlank('new.el', [undefined]), 'eland');
  assert.equal(dialectOfBlank('new.el', ['lisp', 'eland']), 'eland');
  assert.equal(dialectOfBlank('new.el', ['lisp', undefined]), 'lisp');
  assert.equal(dialectOfBlank('init.el', ['eland']), 'lisp');
});

it('takes an .owl file only if it is OBO or functional syntax', () => {
  for (const [dialect, texts] of Object.entries(dialects.owl)) {
    for (const text of texts) assert.equal(dialectOfOwl(text) ?? 'other', dialect, text);
  }
});
