//! Cuts a chunk into statements, and those into tokens. No token spans a line, and every byte is accepted.

use rowan::TextRange;

use super::chunks::BYTE_ORDER_MARK;
pub(super) use super::span;
use super::spelling::{is_name_char, is_name_start, number};
use super::{SyntaxError, SyntaxKind as K, lookalikes};

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: K,
    pub range: TextRange,
}

/// One statement's share of the text. White space is what lies between its tokens and comments.
#[derive(Default)]
pub(super) struct Tokens {
    pub tokens: Vec<Token>,
    /// From the first token up to the next statement.
    pub comments: Vec<TextRange>,
    pub errors: Vec<SyntaxError>,
}

pub(super) struct Lexer<'t> {
    text: &'t str,
    at: usize,
    /// Inside `[…]`, `<` compares.
    in_facets: bool,
    /// On a command line, where the shell takes `<` and `>`, a web address needs neither.
    is_argument: bool,
}

static ASCII_IN_NAME: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'\'');
        byte += 1;
    }
    table
};

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, at: usize) -> Lexer<'t> {
        Lexer { text, at, in_facets: false, is_argument: false }
    }

    /// Reads the next statement. With `whole`, that is all the rest, whatever its indentation.
    pub fn statement(&mut self, out: &mut Tokens, whole: bool) {
        out.tokens.clear();
        out.comments.clear();
        out.errors.clear();
        (self.in_facets, self.is_argument) = (false, whole);
        let bytes = self.text.as_bytes();
        // Where a token would be in column 0.
        let mut margin = usize::MAX;
        while let Some(&byte) = bytes.get(self.at) {
            let start = self.at;
            match byte {
                b' ' | b'\t' | 0x0b | 0x0c => self.at += 1,
                b'\n' | b'\r' => {
                    self.at += 1;
                    margin = self.at;
                }
                b'#' => {
                    self.at = self.line_end();
                    if !out.tokens.is_empty() {
                        out.comments.push(span(start, self.at));
                    }
                }
                0x80.. if self.peek() == BYTE_ORDER_MARK || self.peek().is_whitespace() => {
                    if self.take() == BYTE_ORDER_MARK && margin == start {
                        margin = self.at;
                    }
                }
                _ if start == margin && !whole && !out.tokens.is_empty() => return,
                _ => {
                    let kind = self.token(byte, out);
                    // An invisible character is white space, unless it opens a statement.
                    if kind != K::Whitespace || out.tokens.is_empty() {
                        let kind = if kind == K::Whitespace { K::Unknown } else { kind };
                        out.tokens.push(Token { kind, range: span(start, self.at) });
                    }
                }
            }
        }
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn peek(&self) -> char {
        self.rest().chars().next().unwrap_or('\n')
    }

    fn take(&mut self) -> char {
        let c = self.peek();
        self.at += c.len_utf8();
        c
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn skip_while(&mut self, test: impl Fn(char) -> bool) {
        self.at += self.rest().find(|c| !test(c)).unwrap_or(self.rest().len());
    }

    fn line_end(&self) -> usize {
        memchr::memchr2(b'\n', b'\r', self.rest().as_bytes()).map_or(self.text.len(), |length| self.at + length)
    }

    fn token(&mut self, first: u8, out: &mut Tokens) -> K {
        let start = self.at;
        let touches = |kind: fn(K) -> bool| {
            out.tokens.last().is_some_and(|last| usize::from(last.range.end()) == start && kind(last.kind))
        };
        match first {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b':' => return self.name(&mut out.errors),
            b'.' if touches(|kind| kind.is_name_token() || matches!(kind, K::Hint | K::InverseSign)) => {}
            b'0'..=b'9' | b'+' | b'-' | b'.' => {
                if let Some((length, _)) = number(self.rest().as_bytes()) {
                    self.at += length;
                    return K::Number;
                }
            }
            b'"' | b'\'' => return self.string(first, &mut out.errors),
            b'|' | b'<' | b'=' | b'>' if out.tokens.is_empty() && self.at_conflict_marker(first) => {
                self.at = self.line_end();
                return K::ConflictMarker;
            }
            b'|' => return self.hint(&mut out.errors),
            b'<' => return self.angle(&mut out.errors),
            b'@' if touches(|kind| kind == K::String) => {
                self.at += 1;
                self.skip_while(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
                return if self.at > start + 1 { K::Language } else { K::Unknown };
            }
            _ => {}
        }
        self.symbol(&mut out.errors)
    }

    fn symbol(&mut self, errors: &mut Vec<SyntaxError>) -> K {
        let start = self.at;
        match self.take() {
            '⊓' => K::And,
            '∃' => K::Exists,
            '.' => K::Dot,
            '⊑' => K::SubClassOf,
            '≡' => K::EquivalentTo,
            '(' => K::OpenParen,
            ')' => K::CloseParen,
            ',' => K::Comma,
            '@' => K::At,
            '⊔' => K::Or,
            '¬' => K::Not,
            '∀' => K::Forall,
            '⊤' => K::Top,
            '⊥' => K::Bottom,
            '∈' => K::In,
            '∘' => K::Compose,
            '≥' => K::AtLeast,
            '≤' => K::AtMost,
            '{' => K::OpenBrace,
            '}' => K::CloseBrace,
            c @ ('[' | ']') => {
                self.in_facets = c == '[';
                if self.in_facets { K::OpenBracket } else { K::CloseBracket }
            }
            '=' if self.eat("=") => K::EquivalentTo,
            '=' => K::Equals,
            '>' if self.eat("=") => {
                if !self.in_facets {
                    let message = "`>=` compares only in a facet: the symbol for `min` is `≥`";
                    errors.push(lookalikes::replace(span(start, self.at), message, "≥"));
                }
                K::AtLeast
            }
            '>' => K::Greater,
            '^' if self.eat("^") => K::Carets,
            c @ ('⁻' | '^') if c == '⁻' || self.eat("-") => {
                if self.eat("¹") || self.eat("1") || c == '^' {
                    errors.push(lookalikes::replace(span(start, self.at), "the inverse of `r` is written `r⁻`", "⁻"));
                }
                K::InverseSign
            }
            c if is_name_start(c) => {
                self.at = start;
                self.name(errors)
            }
            c => self.lookalike(c, start, errors),
        }
    }

    #[cold]
    fn lookalike(&mut self, c: char, start: usize, errors: &mut Vec<SyntaxError>) -> K {
        let range = span(start, self.at);
        if let ('−' | '–', Some((length, _))) = (c, number(self.rest().as_bytes())) {
            errors.push(lookalikes::replace(range, format!("`{c}` is a look-alike: a number's sign is `-`"), "-"));
            self.at += length;
            return K::Number;
        }
        if let Some((kind, error)) = lookalikes::symbol(c, range) {
            errors.push(error);
            return kind;
        }
        if lookalikes::OPENING_QUOTES.contains(&c) {
            let closes = |end| match c {
                '‘' | '’' => end == '’' || end == '\'',
                _ => lookalikes::CLOSING_QUOTES.contains(&end) || end == '"',
            };
            let inside = self.at;
            self.skip_while(|end| !closes(end) && end != '\n' && end != '\r');
            let inside = &self.text[inside..self.at];
            if closes(self.peek()) {
                self.take();
            }
            errors.push(lookalikes::curly_quotes(span(start, self.at), inside));
            return K::String;
        }
        if lookalikes::is_invisible(c) {
            errors.push(lookalikes::stray(c, range));
            return K::Whitespace;
        }
        K::Unknown
    }

    fn at_conflict_marker(&self, first: u8) -> bool {
        let rest = self.rest().as_bytes();
        rest.starts_with(&[first; 7]) && rest.get(7).is_none_or(|next| next.is_ascii_whitespace() || *next == first)
    }

    fn name_part(&mut self, errors: &mut Vec<SyntaxError>) {
        let bytes = self.text.as_bytes();
        loop {
            self.at += bytes[self.at..].iter().take_while(|&&byte| ASCII_IN_NAME[usize::from(byte)]).count();
            if bytes.get(self.at).is_none_or(u8::is_ascii) {
                return;
            }
            let (start, c) = (self.at, self.peek());
            if lookalikes::in_name(c).is_some() {
                errors.push(lookalikes::stray(c, span(start, start + c.len_utf8())));
            } else if !is_name_char(c) {
                return;
            }
            self.take();
        }
    }

    fn name(&mut self, errors: &mut Vec<SyntaxError>) -> K {
        let start = self.at;
        self.name_part(errors);
        if !self.eat(":") {
            return K::of_reserved(&self.text[start..self.at]).unwrap_or(K::BareName);
        }
        if self.rest().starts_with("//") {
            self.skip_while(|c| !c.is_whitespace() && !matches!(c, ')' | '}' | ',' | '>'));
            if self.is_argument {
                return K::FullName;
            }
            let bracketed = format!("<{}>", &self.text[start..self.at]);
            self.eat(">");
            errors.push(lookalikes::replace(span(start, self.at), "an IRI stands between `<` and `>`", &bracketed));
            return K::FullName;
        }
        self.name_part(errors);
        K::PrefixedName
    }

    /// Moves past the next `close` that no backslash escapes; if the line has none, to its end.
    fn delimited(&mut self, close: &[u8]) -> bool {
        let bytes = self.text.as_bytes();
        loop {
            let stop = memchr::memchr3(close[0], b'\n', b'\r', &bytes[self.at..]).map_or(bytes.len(), |n| self.at + n);
            let backslashes = bytes[self.at..stop].iter().rev().take_while(|&&byte| byte == b'\\').count();
            self.at = stop;
            if bytes.get(stop) != Some(&close[0]) {
                return false;
            }
            if backslashes % 2 == 0 && bytes[stop..].starts_with(close) {
                self.at += close.len();
                return true;
            }
            self.at += 1;
        }
    }

    fn string(&mut self, quote: u8, errors: &mut Vec<SyntaxError>) -> K {
        let start = self.at;
        let long = [quote; 3];
        let close = if self.rest().as_bytes().starts_with(&long) { &long[..] } else { &long[..1] };
        self.at += close.len();
        if self.delimited(close) {
            return K::String;
        }
        let inside = &self.text[start + close.len()..self.at];
        if let Some((length, curly)) = inside.char_indices().rfind(|(_, c)| lookalikes::CLOSING_QUOTES.contains(c)) {
            self.at = start + close.len() + length + curly.len_utf8();
            errors.push(lookalikes::curly_quotes(span(start, self.at), &inside[..length]));
        } else {
            let quote = &self.text[start..start + close.len()];
            let message = format!("expected a closing `{quote}`: a string stands on one line, with `\\n` for a break");
            errors.push(SyntaxError::new(span(start, self.at), message));
        }
        K::String
    }

    fn hint(&mut self, errors: &mut Vec<SyntaxError>) -> K {
        let start = self.at;
        self.at += 1;
        if !self.delimited(b"|") {
            errors.push(SyntaxError::new(span(start, self.at), "expected a `|` that closes this label hint"));
        }
        K::Hint
    }

    /// `<iri>`, `<=` or `<`.
    fn angle(&mut self, errors: &mut Vec<SyntaxError>) -> K {
        let start = self.at;
        self.at += 1;
        let has_scheme = self.peek().is_alphabetic();
        // `[<5,>2]` holds two facets.
        let may_compare = self.in_facets && !has_scheme;
        self.skip_while(|c| !(c == '>' || c == '<' || c.is_whitespace() || may_compare && (c == ',' || c == ']')));
        if self.eat(">") {
            return K::FullName;
        }
        if has_scheme && !self.in_facets {
            let message = "expected a `>` that closes this IRI, which holds no white space";
            errors.push(SyntaxError::new(span(start, self.at), message));
            return K::FullName;
        }
        self.at = start + 1;
        match (self.eat("="), self.in_facets) {
            (true, true) => K::AtMost,
            (true, false) => K::SubClassOf,
            (false, _) => K::Less,
        }
    }
}
