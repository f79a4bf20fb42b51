// Draws concepts side by side, each as the tree of its elements. A link that closes a cycle points back to its element.

import { escapeHtml } from '../messages';

export interface Drawing {
  title: string;
  notes: string[];
  /** The first is the concept's own. */
  elements: Element[];
}

interface Element {
  name: string;
  classes: string[];
  edges: Edge[];
  remarks: string[];
}

interface Edge {
  role: string;
  /** How many distinct successors it demands. */
  count: number;
  successors: Successor[];
}

interface Successor {
  element: number;
  copies: number;
  /** Whether the tree shows the element here. */
  first: boolean;
}

/** HTML. */
export function draw(drawings: Drawing[]): string {
  const columns = drawings.map((drawing, index) => {
    const root = { element: 0, copies: 1, first: true };
    const tree = drawing.elements.length > 0 ? branch(drawing, `d${index}e`, root) : '';
    const notes = drawing.notes.map((note) => `<p class="remark">${escapeHtml(note)}</p>`);
    return `<section><h2>${escapeHtml(drawing.title)}</h2>${tree}${notes.join('')}</section>`;
  });
  return `<div class="models">${columns.join('\n')}</div>`;
}

/** How many links lie between a concept's own element and the furthest one that is drawn. */
export function depthOf(drawing: Drawing, at = 0): number {
  const next = (drawing.elements[at]?.edges ?? []).flatMap((edge) => edge.successors).filter((it) => it.first);
  return Math.max(0, ...next.map((it) => 1 + depthOf(drawing, it.element)));
}

function branch(drawing: Drawing, stem: string, { element: at, copies, first }: Successor): string {
  const element = drawing.elements[at];
  if (!element) return '';
  const name = `${copies > 1 ? `${copies} × ` : ''}${escapeHtml(element.name)}`;
  const classes = escapeHtml(element.classes.join(', '));
  if (!first)
    return `<a class="element again" href="#${stem}${at}" title="${classes}">↩ ${name}${element.classes.length === 1 ? ` ${classes}` : ''}</a>`;

  const edges = element.edges.map(({ role, count, successors }) => {
    const branches = successors.map((successor) => branch(drawing, stem, successor));
    const group = `<div class="group"><span class="remark">${count} distinct</span><div>${branches.join('</div><div>')}</div></div>`;
    return `<li><span class="role">${escapeHtml(role)} →</span> ${count > 1 ? group : branches.join('')}</li>`;
  });
  const remarks = element.remarks.map((remark) => `<li class="remark">${escapeHtml(remark)}</li>`);
  const box = `<span class="element" id="${stem}${at}"><span class="remark">${name}</span> ${classes}</span>`;
  return edges.length + remarks.length > 0 ? `${box}<ul>${[...edges, ...remarks].join('')}</ul>` : box;
}
