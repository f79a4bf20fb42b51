import assert from 'node:assert/strict';
import { it } from 'node:test';
import { partialLabel } from '../../src/labels';

it('finds the label that is being typed', () => {
  assert.deepEqual(partialLabel("cell and 'part o"), { before: 'cell and ', query: 'part o' });
  assert.deepEqual(partialLabel("'Peyer's patch' and (kid"), { before: "'Peyer's patch' and (", query: 'kid' });
  for (const text of ["'part of'", "'part of' some", 'cell ']) assert.equal(partialLabel(text), undefined);
});
