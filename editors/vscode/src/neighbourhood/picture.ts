// Draws a class with two levels of ancestors above it and its children below.

import { escapeHtml } from '../messages';
import { type Class, titleOf } from '../protocol';

export interface Neighbourhood {
  focus: Class;
  parents: { entry: Class; parents: Class[] }[];
  children: Class[];
}

export const MOST_PARENTS = 8;
const MOST_CHILDREN = 40;
const BOX = { width: 132, height: 46, letters: 20, lines: 3, lineHeight: 13 };
const GAP = { column: 10, level: 36, row: 8, spine: 24 };

interface Box {
  entry: Class;
  /** The middle, counted from the middle of the picture. */
  x: number;
  top: number;
}

/** HTML. `linkTo` gives the address that a click on a class follows. */
export function draw({ focus, parents, children }: Neighbourhood, linkTo: (entry: Class) => string): string {
  const shownParents = parents.slice(0, MOST_PARENTS);
  const above = new Map(shownParents.flatMap((it) => it.parents).map((entry) => [entry.iri, entry]));
  const levels = [[...above.values()].slice(0, MOST_PARENTS), shownParents.map((it) => it.entry)];
  const level = BOX.height + GAP.level;
  const ancestors = levels.filter((it) => it.length > 0).flatMap((entries, index) => row(entries, index * level));
  const centre = { entry: focus, x: 0, top: (ancestors.at(-1)?.top ?? -level) + level };
  const below = children.slice(0, MOST_CHILDREN).map((entry, index) => ({
    entry,
    x: children.length === 1 ? 0 : (index % 2 === 0 ? -1 : 1) * (BOX.width / 2 + GAP.spine),
    top: centre.top + level + Math.floor(index / 2) * (BOX.height + GAP.row),
  }));

  const boxOf = (entry: Class): Box | undefined => ancestors.find((box) => box.entry.iri === entry.iri);
  const edges = [
    ...shownParents.flatMap(({ entry, parents: next }) => [
      curve(centre, boxOf(entry), entry),
      ...next.map((parent) => curve(boxOf(entry), boxOf(parent), parent)),
    ]),
    ...comb(centre, below),
  ];
  const boxes = [...ancestors, centre, ...below];
  const half = Math.max(...boxes.map((box) => Math.abs(box.x))) + BOX.width / 2 + 2;
  const height = Math.max(...boxes.map((box) => box.top)) + BOX.height + 4;
  const hidden = [
    [parents.length + above.size - ancestors.length, 'ancestors'],
    [children.length - below.length, 'children'],
  ] as const;
  return [
    `<svg width="${2 * half}" height="${height}" viewBox="${-half} -2 ${2 * half} ${height}">`,
    ...edges,
    ...boxes.map((box) => node(box, box === centre, linkTo(box.entry))),
    '</svg>',
    caption(focus.satisfiable ? '' : 'This class is unsatisfiable.'),
    caption(focus.equivalents.length > 0 ? `Equivalent to ${focus.equivalents.join(', ')}` : ''),
    ...hidden.map(([count, what]) => caption(count > 0 ? `More ${what}, not shown: ${count}` : '')),
    '<p class="caption"><span class="key"></span>stated<span class="key inferred"></span>inferred</p>',
  ].join('\n');
}

export function caption(text: string): string {
  return text && `<p class="caption">${escapeHtml(text)}</p>`;
}

function row(entries: Class[], top: number): Box[] {
  return entries.map((entry, index) => ({
    entry,
    x: (index - (entries.length - 1) / 2) * (BOX.width + GAP.column),
    top,
  }));
}

function edge(path: string, reached: Class): string {
  return `<path class="${reached.inferred ? 'inferred' : 'stated'}" d="${path}"/>`;
}

function curve(child: Box | undefined, parent: Box | undefined, reached: Class): string {
  if (!child || !parent) return '';
  const middle = child.top - GAP.level / 2;
  return edge(
    `M${child.x} ${child.top}C${child.x} ${middle} ${parent.x} ${middle} ${parent.x} ${parent.top + BOX.height}`,
    reached,
  );
}

/** Children hang on both sides of a spine, which keeps the picture narrow. */
function comb(centre: Box, children: Box[]): string[] {
  const last = children.at(-1);
  if (!last) return [];
  if (children.length === 1) return [curve(last, centre, last.entry)];
  const teeth = children.map(({ entry, x, top }) =>
    edge(`M0 ${top + BOX.height / 2}h${Math.sign(x) * GAP.spine}`, entry),
  );
  const stated = children.find(({ entry }) => !entry.inferred);
  return [edge(`M0 ${centre.top + BOX.height}V${last.top + BOX.height / 2}`, (stated ?? last).entry), ...teeth];
}

function node({ entry, x, top }: Box, isFocus: boolean, link: string): string {
  const lines = wrap(titleOf(entry));
  const first = top + (BOX.height - (lines.length - 1) * BOX.lineHeight) / 2;
  const kind = entry.satisfiable ? (isFocus ? 'focus' : 'neighbour') : 'unsatisfiable';
  return [
    `<a class="${kind}" href="${escapeHtml(link)}">`,
    `<title>${escapeHtml([entry.label, entry.name].filter(Boolean).join('\n'))}</title>`,
    `<rect x="${x - BOX.width / 2}" y="${top}" width="${BOX.width}" height="${BOX.height}" rx="6"/>`,
    ...lines.map((line, index) => `<text x="${x}" y="${first + index * BOX.lineHeight}">${escapeHtml(line)}</text>`),
    '</a>',
  ].join('');
}

/** Breaks at spaces, hyphens and humps, and within a word only where it is longer than a line. */
export function wrap(title: string): string[] {
  const width = (text: string): number => text.trimEnd().replace(/[\u2e80-\ud7a3]/g, '__').length;
  const words = title.split(/(?<=[\s_-])|(?<=\p{Ll})(?=\p{Lu})/u);
  const lines: string[] = [];
  let line = '';
  for (const piece of words.flatMap((word) => (width(word) > BOX.letters ? Array.from(word) : word))) {
    if (width(line + piece) > BOX.letters) {
      lines.push(line.trimEnd());
      line = '';
    }
    line += piece;
  }
  lines.push(line);
  return lines
    .slice(0, BOX.lines)
    .map((it, index) => (index === BOX.lines - 1 && lines.length > BOX.lines ? `${it}…` : it));
}
