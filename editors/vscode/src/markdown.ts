// Renders the server's Markdown. VS Code's own preview would refuse its links to files.

import MarkdownIt from 'markdown-it';
import { commandLink } from './messages';

const renderer = new MarkdownIt({ html: false }).disable('image');
renderer.validateLink = (url) => url.startsWith('command:eland.');
renderer.normalizeLink = (url) => {
  const [, uri, line] = /^((?:file|untitled):[^#]*)(?:#L(\d+).*)?$/.exec(url) ?? [];
  if (uri === undefined) return url;
  const start = { line: Number(line ?? 1) - 1, character: 0 };
  return commandLink('eland.open', { uri, range: { start, end: start } });
};

export function renderMarkdown(markdown: string): string {
  return renderer.render(markdown);
}
