// Tells Eland from Emacs Lisp, which has the same extension, and finds what an `.owl` file is.
// `editors/dialects.json` holds the cases.

export type Dialect = 'eland' | 'lisp';

/** How much of a file is looked at. */
export const HEAD_LENGTH = 4096;

const LISP_START = /^([;'`"[]|#!|#s\()/;
const OPAQUE = /"(\\.|[^"\\])*"|\|[^|\n]*\||<[^\s>]+>/g;
const OPERATOR = /^\s*([⊑≡⊓⊔∈]|<=|==|(in|and|or|some|only|min|max|exactly|value|Self|SubClassOf|EquivalentTo)\b)/;

/** A blank text could be either. */
export function dialectOf(head: string): Dialect | undefined {
  const text = head.trimStart();
  if (text === '') return undefined;
  if (!text.startsWith('(')) return LISP_START.test(text) ? 'lisp' : 'eland';

  // A Lisp form is whole at its closing parenthesis. A statement goes on, as in `(a, b) ∈ r`.
  const code = text.replace(OPAQUE, '_');
  let depth = 0;
  for (const { 0: parenthesis, index } of code.matchAll(/[()]/g)) {
    depth += parenthesis === '(' ? 1 : -1;
    if (depth === 0) return OPERATOR.test(code.slice(index + 1)) ? 'eland' : 'lisp';
  }
  return 'lisp';
}

/** For a blank file: Lisp if Emacs knows its name, or if the `.el` files beside it are all Lisp. */
export function dialectOfBlank(name: string, siblings: (Dialect | undefined)[]): Dialect {
  const isEmacsName = /^(\..*|init|early-init)\.el$/.test(name);
  return isEmacsName || (siblings.includes('lisp') && !siblings.includes('eland')) ? 'lisp' : 'eland';
}

/** Nothing for the syntaxes that are left to other tools, such as RDF/XML and Turtle. */
export function dialectOfOwl(head: string): 'obo' | 'ofn' | undefined {
  const text = head.replace(/^(\s|[#!].*)*/, '');
  if (/^(Prefix|Ontology)\s*\(/.test(text)) return 'ofn';
  return /^(format-version:|ontology:|\[(Term|Typedef)\])/.test(text) ? 'obo' : undefined;
}
