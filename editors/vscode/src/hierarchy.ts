// The view of the inferred class hierarchy.

import * as vscode from 'vscode';
import type { Current } from './current';
import { countOfClasses } from './messages';
import { type Class, type ClassParams, NOTHING, THING, titleOf } from './protocol';
import type { Server } from './server';
import { caveatOf } from './verdict';

/** Children are shown a page at a time, since a flat ontology has a hundred thousand. */
const PAGE = 500;
/** An ontology this small starts with its upper levels open. */
const SMALL = { classes: 60, depth: 4 };

/** A class, as reached by one path from the top. */
export class Row {
  readonly id: string;
  readonly depth: number;

  constructor(
    readonly entry: Class,
    readonly parent: Row | undefined,
  ) {
    this.id = `${parent?.id ?? ''} ${entry.iri}`;
    this.depth = (parent?.depth ?? 0) + 1;
  }
}

/** Stands for the children past the last page. */
interface Rest {
  parent: Row | undefined;
  count: number;
}

export class HierarchyView implements vscode.TreeDataProvider<Row | Rest>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView('eland.hierarchy', {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  /** How many children are shown of a class, where that is more than a page. */
  private readonly limits = new Map<string, number>();
  /** The path that was revealed last, which is shown whatever page it is on. */
  private revealed = new Set<string>();
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly current: Current,
  ) {
    this.listeners = vscode.Disposable.from(
      this.view,
      current.onDidReclassify(() => {
        this.view.message = caveatOf(current.status);
        this.view.description =
          current.status &&
          vscode.Uri.parse(current.status.files[0] ?? '')
            .path.split('/')
            .pop();
        this.changed.fire(undefined);
      }),
      // When VS Code 1.100 first fills a view from its cache, it loses the children of some open rows.
      this.view.onDidChangeVisibility(({ visible }) => {
        if (visible) this.changed.fire(undefined);
      }),
      vscode.commands.registerCommand('eland.showMoreClasses', (iri: string) => {
        this.limits.set(iri, 2 * (this.limits.get(iri) ?? PAGE));
        this.changed.fire(undefined);
      }),
    );
  }

  async getChildren(parent?: Row): Promise<(Row | Rest)[]> {
    if (!this.current.status) return [];
    const iri = parent?.entry.iri ?? THING;
    const children = (await this.server.hierarchy({ ...this.current.params(), iri }, 'children'))?.neighbours ?? [];
    const limit = this.limits.get(iri) ?? PAGE;
    const shown = children.filter((child, index) => index < limit || this.revealed.has(child.iri));
    const rest = shown.length < children.length ? [{ parent, count: children.length - shown.length }] : [];
    return [...shown.map((child) => new Row(child, parent)), ...rest];
  }

  getParent(row: Row | Rest): Row | undefined {
    return row.parent;
  }

  getTreeItem(row: Row | Rest): vscode.TreeItem {
    if (!(row instanceof Row)) {
      const command = {
        command: 'eland.showMoreClasses',
        title: 'Show More',
        arguments: [row.parent?.entry.iri ?? THING],
      };
      return Object.assign(new vscode.TreeItem(`${countOfClasses(row.count)} more…`), { command });
    }
    const { entry } = row;
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const startsOpen = (this.current.status?.classes ?? 0) <= SMALL.classes && row.depth <= SMALL.depth;
    const equivalents = entry.equivalents.map((title) => `≡ ${title}`);
    const hasReason = entry.inferred || (!entry.satisfiable && entry.iri !== NOTHING);
    const item = new vscode.TreeItem(entry.iri === NOTHING ? 'Unsatisfiable' : titleOf(entry));
    item.id = row.id;
    item.description = [entry.inferred && 'inferred', ...equivalents, idOf(entry)].filter(Boolean).join(' · ');
    item.tooltip = `${entry.name}\n${entry.iri}`;
    item.iconPath = iconOf(entry);
    item.collapsibleState = entry.hasChildren ? (startsOpen ? Expanded : Collapsed) : None;
    item.contextValue = hasReason ? 'inferred' : 'stated';
    if (entry.location) item.command = { command: 'eland.open', title: 'Go to Source', arguments: [entry.location] };
    return item;
  }

  /** Opens the tree along one path down to a class. */
  async reveal({ textDocument, iri }: ClassParams): Promise<void> {
    const path: Class[] = [];
    for (let next = iri; next !== undefined && next !== THING && !path.some((it) => it.iri === next);) {
      const answer = await this.server.hierarchy({ textDocument, iri: next }, 'parents');
      if (!answer) break;
      path.unshift(answer.class);
      next = answer.class.satisfiable ? answer.neighbours[0]?.iri : NOTHING;
    }
    const row = path.reduce<Row | undefined>((parent, entry) => new Row(entry, parent), undefined);
    if (!row) {
      await vscode.commands.executeCommand('eland.hierarchy.focus');
      return;
    }
    this.revealed = new Set(path.map((entry) => entry.iri));
    this.changed.fire(undefined);
    await this.view.reveal(row, { expand: true });
  }

  dispose(): void {
    this.listeners.dispose();
  }
}

/** The name, unless the label says the same. */
function idOf({ name, label }: Class): string | undefined {
  const letters = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  return label !== null && letters(label) !== letters(name) ? name : undefined;
}

function iconOf({ satisfiable, inferred }: Class): vscode.ThemeIcon {
  if (!satisfiable) return new vscode.ThemeIcon('error', new vscode.ThemeColor('list.errorForeground'));
  if (inferred) return new vscode.ThemeIcon('circle-outline', new vscode.ThemeColor('textLink.foreground'));
  return new vscode.ThemeIcon('circle-filled', new vscode.ThemeColor('symbolIcon.classForeground'));
}
