//! The tokens of functional syntax.

use std::borrow::Cow;
use std::ops::Range;

use crate::formats::encoding::unix_line_ends;
use crate::formats::error::excerpt;
use crate::formats::lines::{line_end, line_starts};
use crate::formats::reading::{language_tag, typed_literal};
use crate::formats::structure::{Keyword, Token, Tokens};
use crate::model::{EntityKind, Iri, Literal};

/// A name as it is written: `<iri>`, `prefix:name`, `_:label` or bare.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub spelling: &'a str,
    pub offset: usize,
    /// None for a bare IRI, such as the subject of an annotation.
    pub kind: Option<EntityKind>,
}

/// The ASCII bytes that end a word.
static ENDS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = matches!(byte as u8, 0..=b' ' | b'(' | b')' | b'"' | b'<' | b'>' | b'=' | b'|' | 0x80..);
        byte += 1;
    }
    table
};

/// The keyword that opens a line, with its parenthesis.
pub fn keyword_at(line: &str) -> Option<Keyword> {
    let line = line.trim_start_matches([' ', '\t']);
    let (word, rest) = line.split_at(line.bytes().take_while(u8::is_ascii_alphabetic).count());
    rest.trim_start_matches([' ', '\t']).starts_with('(').then(|| Keyword::parse(word))?
}

/// Whether a `)` follows a quote and its language or datatype, as it does at the end of nearly every literal.
pub fn ends_literal(text: &str, quote: usize) -> bool {
    let scanner = Scanner { text, embedded: false };
    scanner.suffix_end(quote).is_some_and(|end| scanner.byte(scanner.skip_blank(end)) == Some(b')'))
}

/// Finds the ends of tokens.
#[derive(Clone, Copy)]
struct Scanner<'a> {
    text: &'a str,
    /// Inside `.el`, strings have Turtle's escapes, and a label hint may follow a name.
    embedded: bool,
}

pub struct Lexer<'a, R> {
    scanner: Scanner<'a>,
    pub resolve: R,
    /// Whether a carriage return in a literal is only the file's way to end a line.
    pub drops_returns: bool,
    /// What the end of the text is called.
    pub ending: &'static str,
    token: Token,
    start: usize,
    end: usize,
    /// The token before this one.
    pub previous: Range<usize>,
    /// Where a literal's closing quote is.
    quote: usize,
}

/// Gives a name's IRI, or the reason why it has none.
pub trait Resolve<'a> {
    fn resolve(&mut self, name: Name<'a>) -> Result<Iri, String>;
}

impl<'a, F: FnMut(Name<'a>) -> Result<Iri, String>> Resolve<'a> for F {
    fn resolve(&mut self, name: Name<'a>) -> Result<Iri, String> {
        self(name)
    }
}

/// The tokens of a text, with their ranges.
pub fn tokens(text: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut lexer = Lexer::new(text, 0, false, |_: Name| Err(String::new()));
    std::iter::from_fn(move || {
        let token = (lexer.token != Token::End).then(|| (lexer.token, lexer.range()));
        lexer.advance();
        token
    })
}

impl Scanner<'_> {
    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    fn wide_char(&self, at: usize) -> Option<char> {
        self.text[at..].chars().next().filter(|c| !c.is_ascii())
    }

    #[inline]
    fn skip_blank(&self, mut at: usize) -> usize {
        loop {
            match self.byte(at) {
                Some(b' ' | b'\t'..=b'\r') => at += 1,
                Some(b'#') => {
                    at = memchr::memchr2(b'\n', b'\r', &self.text.as_bytes()[at..])
                        .map_or(self.text.len(), |end| at + end)
                }
                Some(b'|')
                    if self.embedded
                        && let Some(end) = self.closing(at, b'|') =>
                {
                    at = end + 1
                }
                Some(0x80..) if let Some(c) = self.wide_char(at).filter(|c| c.is_whitespace() || *c == '\u{feff}') => {
                    at += c.len_utf8()
                }
                _ => return at,
            }
        }
    }

    #[inline]
    fn word_end(&self, mut at: usize) -> usize {
        loop {
            let rest = &self.text.as_bytes()[at..];
            at += rest.iter().position(|&byte| ENDS_WORD[usize::from(byte)]).unwrap_or(rest.len());
            match self.byte(at) {
                Some(0x80..)
                    if let Some(c) =
                        self.wide_char(at).filter(|c| !c.is_whitespace() && !matches!(c, '“' | '”' | '„')) =>
                {
                    at += c.len_utf8()
                }
                _ => return at,
            }
        }
    }

    /// Where the next unescaped `delimiter` after `opening` is.
    fn closing(&self, opening: usize, delimiter: u8) -> Option<usize> {
        let mut at = opening + 1;
        loop {
            at += memchr::memchr2(delimiter, b'\\', self.text.as_bytes().get(at..)?)?;
            if self.byte(at) == Some(delimiter) {
                return Some(at);
            }
            at += 2;
        }
    }

    fn iri_end(&self, opening: usize) -> Option<usize> {
        let rest = &self.text.as_bytes()[opening + 1..];
        let end = memchr::memchr3(b'>', b'\n', b'\r', rest)?;
        (rest[end] == b'>' && memchr::memchr(b'<', &rest[..end]).is_none()).then_some(opening + end + 2)
    }

    /// The end of the language or datatype after a literal's closing quote.
    fn suffix_end(&self, quote: usize) -> Option<usize> {
        let after = self.skip_blank(quote + 1);
        if !self.text[after..].starts_with("^^") {
            return Some(if self.byte(after) == Some(b'@') { self.word_end(after) } else { quote + 1 });
        }
        match self.skip_blank(after + 2) {
            name if self.byte(name) == Some(b'<') => self.iri_end(name),
            name if name == self.text.len() || keyword_at(&self.text[name..]).is_some() => Some(after + 2),
            name => Some(self.word_end(name)),
        }
    }

    /// The quote that closes a literal. For one that runs over other statements, see [`chunks`](super::chunks).
    fn closing_quote(&self, opening: usize) -> Option<usize> {
        let closing = self.closing(opening, b'"')?;
        let inside = &self.text[opening..closing];
        let is_other = |at: usize| inside[at..].starts_with('#') || keyword_at(&inside[at..]).is_some();
        let is_plausible = || ends_literal(self.text, closing) && !ends_literal(self.text, opening);
        (self.embedded || !line_starts(inside).any(is_other) || is_plausible()).then_some(closing)
    }
}

impl<'a, R: Resolve<'a>> Lexer<'a, R> {
    pub fn new(text: &'a str, offset: usize, embedded: bool, resolve: R) -> Self {
        let mut lexer = Lexer {
            scanner: Scanner { text, embedded },
            resolve,
            drops_returns: false,
            ending: "the end of the statement",
            token: Token::End,
            start: offset,
            end: offset,
            previous: offset..offset,
            quote: 0,
        };
        lexer.advance();
        lexer
    }

    /// Goes on at an offset of a text.
    pub fn restart(&mut self, text: &'a str, offset: usize) {
        (self.scanner.text, self.start, self.end) = (text, offset, offset);
        self.advance();
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn spelling(&self) -> &'a str {
        &self.scanner.text[self.start..self.end]
    }

    fn literal_token(&mut self) -> (Token, usize) {
        let Some(quote) = self.scanner.closing_quote(self.start) else {
            return (Token::Invalid, line_end(self.scanner.text, self.start));
        };
        self.quote = quote;
        self.scanner.suffix_end(quote).map_or((Token::Invalid, quote + 1), |end| (Token::Literal, end))
    }

    fn word(&self) -> Option<(Token, usize)> {
        let end = self.scanner.word_end(self.start);
        let word = &self.scanner.text[self.start..end];
        if word.as_bytes().first()?.is_ascii_digit() && word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Some((Token::Number, end));
        }
        let parenthesis =
            if word.starts_with(|c: char| c.is_ascii_alphabetic()) { self.scanner.skip_blank(end) } else { end };
        if self.scanner.byte(parenthesis) != Some(b'(') {
            return Some((Token::Name, end));
        }
        // In `HasKey(Head (r) ())`, the word before the parenthesis is a class.
        let may_be_class = self.scanner.embedded && parenthesis > end && self.token != Token::End;
        let is_class = may_be_class && self.token == Token::Open(Keyword::HasKey) && !word.starts_with("Object");
        Some(match Keyword::parse(word).filter(|_| !is_class) {
            Some(keyword) => (Token::Open(keyword), parenthesis + 1),
            None if may_be_class || word.contains(':') => (Token::Name, end),
            None => (Token::Unknown, parenthesis + 1),
        })
    }

    fn unescape(&self, raw: &'a str) -> Result<Cow<'a, str>, String> {
        if !raw.contains('\\') {
            return Ok(raw.into());
        }
        let mut text = String::with_capacity(raw.len());
        let mut chars = raw.chars();
        while let Some(c) = chars.next() {
            match if c == '\\' { chars.next() } else { None } {
                None => text.push(c),
                Some(escaped @ ('"' | '\\')) => text.push(escaped),
                Some(other) if !self.scanner.embedded => text.extend([c, other]),
                Some(letter @ ('u' | 'U')) => {
                    let digits: String = chars.by_ref().take(if letter == 'u' { 4 } else { 8 }).collect();
                    let code = u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32);
                    text.push(code.ok_or_else(|| format!("`\\{letter}{digits}` is not a character"))?);
                }
                Some(other) => {
                    let known = "tbnrf'".find(other).ok_or_else(|| format!("`\\{other}` is not an escape"))?;
                    text.push(b"\t\x08\n\r\x0c'"[known].into());
                }
            }
        }
        Ok(text.into())
    }
}

impl<'a, R: Resolve<'a>> Tokens for Lexer<'a, R> {
    fn token(&self) -> Token {
        self.token
    }

    fn offset(&self) -> usize {
        self.start
    }

    fn describe(&self) -> String {
        match (self.token, self.spelling()) {
            (Token::End, _) => self.ending.to_owned(),
            (Token::Invalid, text) if text.starts_with('"') => "a literal that is never closed".to_owned(),
            (Token::Invalid, "<") => "an IRI without its `>`".to_owned(),
            (Token::Open(_) | Token::Unknown, spelling) => {
                format!("`{}`", excerpt(spelling.trim_end_matches('(').trim_end()))
            }
            (_, spelling) => format!("`{}`", excerpt(spelling)),
        }
    }

    fn advance(&mut self) {
        self.previous = self.range();
        self.start = self.scanner.skip_blank(self.end);
        let scanned = match self.scanner.byte(self.start) {
            None => Some((Token::End, self.start)),
            Some(b')') => Some((Token::Close, self.start + 1)),
            Some(b'(') => Some((Token::Group, self.start + 1)),
            Some(b'<') => self.scanner.iri_end(self.start).map(|end| (Token::Name, end)),
            Some(b'"') => Some(self.literal_token()),
            Some(_) => self.word(),
        };
        (self.token, self.end) =
            scanned.unwrap_or_else(|| (Token::Invalid, self.scanner.text.ceil_char_boundary(self.start + 1)));
    }

    fn name(&mut self, kind: Option<EntityKind>) -> Result<Iri, String> {
        let spelling = self.spelling();
        if spelling.starts_with("_:") && kind.is_some_and(|kind| kind != EntityKind::Individual) {
            return Err(format!("only an individual can be anonymous, as `{}` is", excerpt(spelling)));
        }
        self.resolve.resolve(Name { spelling, offset: self.start, kind })
    }

    fn literal(&mut self) -> Result<Literal, String> {
        let text = self.unescape(&self.scanner.text[self.start + 1..self.quote])?;
        let text =
            if self.drops_returns && text.contains('\r') { unix_line_ends(&text).into_owned().into() } else { text };
        if self.end == self.quote + 1 {
            return Ok(Literal::string(text));
        }
        let mark = self.scanner.skip_blank(self.quote + 1);
        if let Some(language) = self.scanner.text[mark..self.end].strip_prefix('@') {
            return Ok(Literal::tagged(text, &language_tag(language)?));
        }
        let offset = self.scanner.skip_blank(mark + 2);
        if offset >= self.end {
            return Err("expected a datatype after `^^`".into());
        }
        let datatype = self.resolve.resolve(Name {
            spelling: &self.scanner.text[offset..self.end],
            offset,
            kind: Some(EntityKind::Datatype),
        })?;
        Ok(typed_literal(&text, datatype))
    }

    fn digits(&self) -> &str {
        self.spelling()
    }
}
