// Text for the user, in which names and labels stay text.

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For notifications and quick picks, which make links of `[…](command:…)` and icons of `$(…)`. */
export function plain(text: string): string {
  return text.replace(/([\]$])\(/g, '$1\u200b(');
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function commandLink(command: string, argument: unknown): string {
  // VS Code decodes the query twice.
  return `command:${command}?${encodeURIComponent(JSON.stringify([argument]).replaceAll('%', '\\u0025'))}`;
}

export function countOfClasses(count: number): string {
  return `${count.toLocaleString('en')} ${count === 1 ? 'class' : 'classes'}`;
}
