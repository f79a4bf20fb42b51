import assert from 'node:assert/strict';
import { it } from 'node:test';
import type { OntologyStatus } from '../../src/protocol';
import { verdictOf } from '../../src/verdict';

it('says complete only of a finished, complete and consistent verdict', () => {
  const ready: OntologyStatus = {
    files: [],
    state: 'ready',
    classes: 23136,
    milliseconds: 1.24,
    complete: true,
    consistent: true,
    version: 1,
  };
  const summary = (change: Partial<OntologyStatus>): string => verdictOf({ ...ready, ...change }).summary;
  assert.equal(summary({}), '23,136 classes · 1.2 ms · complete');
  assert.equal(summary({ complete: false, milliseconds: 2500 }), '23,136 classes · 2.5 s · incomplete');
  assert.equal(summary({ coherent: false }), '23,136 classes · 1.2 ms · unsatisfiable classes');
  assert.equal(summary({ consistent: false }), '23,136 classes · 1.2 ms · inconsistent');
  assert.equal(summary({ state: 'refining' }), '23,136 classes · 1.2 ms · refining');
  assert.equal(summary({ state: 'saturating', classes: 0 }), 'Classifying');
  assert.equal(summary({ state: 'failed' }), 'Eland failed');
});
