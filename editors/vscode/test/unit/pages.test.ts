import assert from 'node:assert/strict';
import { it } from 'node:test';
import { renderMarkdown } from '../../src/markdown';
import { commandLink, plain } from '../../src/messages';
import { draw, wrap } from '../../src/neighbourhood/picture';
import type { Class } from '../../src/protocol';

function entry(label: string, inferred = false): Class {
  const rest = { location: null, equivalents: [], satisfiable: true, hasChildren: false };
  return { iri: `urn:el:${label}`, name: 'A', label, inferred, ...rest };
}

const count = (text: string, part: string): number => text.split(part).length - 1;

it('draws a shared ancestor once, and dashes what is inferred', () => {
  const parents = [entry('left', true), entry('right')].map((it) => ({ entry: it, parents: [entry('top')] }));
  const picture = draw({ focus: entry('focus'), parents, children: [entry('child')] }, () => '#');
  assert.deepEqual(
    ['<rect', '<path', '<path class="inferred"'].map((part) => count(picture, part)),
    [5, 5, 1],
  );
});

it('says how many children it leaves out', () => {
  const children = Array.from({ length: 100 }, (_, index) => entry(`child ${index}`));
  assert.match(
    draw({ focus: entry('focus'), parents: [], children }, () => '#'),
    /More children, not shown: 60/,
  );
});

it('keeps labels as text', () => {
  const focus = { ...entry('<b>"&'), equivalents: ['<b>'] };
  assert.doesNotMatch(
    draw({ focus, parents: [], children: [] }, ({ iri }) => iri),
    /<b>/,
  );
  assert.doesNotMatch(plain('[a](command:b) $(zap)'), /\]\(|\$\(/);
});

it('wraps titles', () => {
  assert.deepEqual(wrap('positive regulation of cell growth'), ['positive regulation', 'of cell growth']);
  assert.deepEqual(wrap('InflammationOfHeartValve'), ['InflammationOfHeart', 'Valve']);
  assert.deepEqual(wrap('x'.repeat(70)), ['x'.repeat(20), 'x'.repeat(20), `${'x'.repeat(20)}…`]);
});

it('links places in a report, and nothing else', () => {
  const start = { line: 11, character: 0 };
  const link = commandLink('eland.open', { uri: 'file:///a%20b.el', range: { start, end: start } });
  assert.equal(renderMarkdown('[a](file:///a%20b.el#L12)'), `<p><a href="${link}">a</a></p>\n`);
  assert.doesNotMatch(renderMarkdown('<b>[a](command:other) ![b](https://example.org/b.png)'), /<(a|b|img)\b/);
});
