import assert from 'node:assert/strict';
import { it } from 'node:test';
import { depthOf, draw, type Drawing } from '../../src/model/page';

const cycle: Drawing = {
  title: '<X>',
  notes: [],
  elements: [
    {
      name: '#1',
      classes: ['X'],
      remarks: [],
      edges: [{ role: 'r', count: 2, successors: [{ element: 1, copies: 2, first: true }] }],
    },
    {
      name: '#2',
      classes: ['<b>'],
      remarks: [],
      edges: [{ role: 's', count: 1, successors: [{ element: 0, copies: 1, first: false }] }],
    },
  ],
};

it('draws each element once, with a link back for a cycle and a group for distinct successors', () => {
  const page = draw([cycle]);
  assert.deepEqual(page.match(/id="\w+"|href="#\w+"/g), ['id="d0e0"', 'id="d0e1"', 'href="#d0e0"']);
  assert.match(page, /2 distinct.*2 × #2/);
  assert.equal(depthOf(cycle), 1);
});

it('keeps labels as text', () => {
  assert.doesNotMatch(draw([cycle]), /<X>|<b>/);
});
