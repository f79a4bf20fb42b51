// Completes the label that is being typed at the end of a concept or an axiom.

const KEYWORDS = /^(and|or|not|some|only|value|min|max|exactly|inverse|SubClassOf|EquivalentTo)$/;

/** Splits a text before the label or the word at its end. There is none after a space, a closing quote or a keyword. */
export function partialLabel(text: string): { before: string; query: string } | undefined {
  // An apostrophe inside a word neither opens nor closes a label.
  const quotes = [...text.matchAll(/(?<![\p{L}\p{N}])'|'(?![\p{L}\p{N}])/gu)];
  const open = quotes.length % 2 === 1 ? quotes.at(-1)?.index : undefined;
  if (open !== undefined) return { before: text.slice(0, open), query: text.slice(open + 1) };
  const query = /[\p{L}\p{N}_:-]+$/u.exec(text)?.[0];
  return query === undefined || KEYWORDS.test(query) ? undefined : { before: text.slice(0, -query.length), query };
}
