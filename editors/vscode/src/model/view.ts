// Keeps the picture of some concepts up to date: their parts of the canonical model.

import * as vscode from 'vscode';
import type { Current } from '../current';
import { commandLink, escapeHtml, messageOf } from '../messages';
import { caption } from '../neighbourhood/picture';
import { Panel } from '../panel';
import type { PictureParams } from '../protocol';
import type { Server } from '../server';
import { depthOf, draw } from './page';

const TITLE = 'Picture';

export class ModelView implements vscode.Disposable {
  private readonly panel: Panel;
  private readonly listener: vscode.Disposable;
  private params: PictureParams | undefined;
  /** Counts the drawings begun, so that a slow one cannot replace a later one. */
  private drawings = 0;

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
    current: Current,
  ) {
    this.panel = new Panel(extension, 'eland.picture');
    this.listener = current.onDidReclassify(() => void this.redraw());
  }

  async show(params: PictureParams): Promise<void> {
    this.params = params;
    this.drawings++;
    this.panel.show(TITLE, await this.page(params));
  }

  dispose(): void {
    this.listener.dispose();
    this.panel.dispose();
  }

  private async redraw(): Promise<void> {
    if (!this.params || !this.panel.isOpen) return;
    const drawing = ++this.drawings;
    const page = await this.page(this.params).catch((error: unknown) => caption(messageOf(error)));
    if (drawing === this.drawings) this.panel.update(TITLE, page);
  }

  private async page(params: PictureParams): Promise<string> {
    const { drawings } = await this.server.execute('eland.picture', params);
    const depth = Math.max(...drawings.map((drawing) => depthOf(drawing)));
    const link = (text: string, to: number): string =>
      `<a href="${escapeHtml(commandLink('eland.drawPicture', { ...params, depth: to }))}">${text}</a>`;
    const isCut = drawings.some(({ elements }) => elements.some(({ remarks }) => remarks.length > 0));
    const links = [depth > 1 && link('Less deep', depth - 1), isCut && link('Deeper', depth + 1)].filter(Boolean);
    return `${draw(drawings)}<p class="caption">${links.join(' · ')}</p>`;
  }
}
