// A page beside the editor. It runs no script and loads nothing but its style sheet.

import * as vscode from 'vscode';

/** The only commands that a link on a page may run. */
const LINKED_COMMANDS = ['eland.open', 'eland.drawPicture', 'eland.showNeighbourhood', 'eland.showReport'];

export class Panel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private readonly media: vscode.Uri;

  constructor(
    extension: vscode.Uri,
    private readonly viewType: string,
  ) {
    this.media = vscode.Uri.joinPath(extension, 'media');
  }

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  show(title: string, body: string): void {
    if (this.panel) {
      this.panel.reveal(undefined, true);
    } else {
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      const options = { enableCommandUris: LINKED_COMMANDS, enableFindWidget: true, localResourceRoots: [this.media] };
      this.panel = vscode.window.createWebviewPanel(this.viewType, title, place, options);
      this.panel.onDidDispose(() => (this.panel = undefined));
    }
    this.update(title, body);
  }

  /** Does nothing once the user has closed the page. */
  update(title: string, body: string): void {
    if (!this.panel) return;
    const { webview } = this.panel;
    this.panel.title = title;
    webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource};">
<link rel="stylesheet" href="${webview.asWebviewUri(vscode.Uri.joinPath(this.media, 'panel.css')).toString()}">
</head>
<body>${body}</body>
</html>`;
  }

  dispose(): void {
    this.panel?.dispose();
  }
}
