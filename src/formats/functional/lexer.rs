//! The tokens of functional syntax.

use std::borrow::Cow;

use crate::formats::error::excerpt;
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

pub struct Lexer<'a, R> {
    text: &'a str,
    resolve: R,
    /// Inside `.el`, strings have Turtle's escapes, and a label hint may follow a name.
    embedded: bool,
    token: Token,
    start: usize,
    end: usize,
    /// Where a literal's closing quote is.
    quote: usize,
}

impl<'a, R: FnMut(Name<'a>) -> Result<Iri, String>> Lexer<'a, R> {
    pub fn new(text: &'a str, offset: usize, embedded: bool, resolve: R) -> Self {
        let mut lexer = Lexer { text, resolve, embedded, token: Token::End, start: offset, end: offset, quote: 0 };
        lexer.advance();
        lexer
    }

    pub fn spelling(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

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
        let end = opening + 1 + memchr::memchr3(b'>', b'\n', b'<', &self.text.as_bytes()[opening + 1..])?;
        (self.byte(end) == Some(b'>')).then_some(end + 1)
    }

    fn literal_end(&mut self) -> Option<usize> {
        self.quote = self.closing(self.start, b'"')?;
        let after = self.skip_blank(self.quote + 1);
        if self.text[after..].starts_with("^^") {
            let name = self.skip_blank(after + 2);
            return if self.byte(name) == Some(b'<') { self.iri_end(name) } else { Some(self.word_end(name)) };
        }
        Some(if self.byte(after) == Some(b'@') { self.word_end(after) } else { self.quote + 1 })
    }

    fn word(&self) -> Option<(Token, usize)> {
        let end = self.word_end(self.start);
        let word = &self.text[self.start..end];
        if word.as_bytes().first()?.is_ascii_digit() && word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Some((Token::Number, end));
        }
        let parenthesis = if word.starts_with(|c: char| c.is_ascii_alphabetic()) { self.skip_blank(end) } else { end };
        if self.byte(parenthesis) != Some(b'(') {
            return Some((Token::Name, end));
        }
        // In `HasKey(Head (r) ())`, the word before the parenthesis is a class.
        let may_be_class = self.embedded && parenthesis > end && self.token != Token::End;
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
                Some(other) if !self.embedded => text.extend([c, other]),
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

impl<'a, R: FnMut(Name<'a>) -> Result<Iri, String>> Tokens for Lexer<'a, R> {
    fn token(&self) -> Token {
        self.token
    }

    fn offset(&self) -> usize {
        self.start
    }

    fn describe(&self) -> String {
        match (self.token, self.spelling()) {
            (Token::End, _) if self.embedded => "the end of the statement".to_owned(),
            (Token::End, _) => "the end of the file: it is truncated, or a `)` is missing".to_owned(),
            (Token::Invalid, "\"") => "a literal that is never closed".to_owned(),
            (Token::Invalid, "<") => "an IRI without its `>`".to_owned(),
            (Token::Open(_) | Token::Unknown, spelling) => {
                format!("`{}`", excerpt(spelling.trim_end_matches('(').trim_end()))
            }
            (_, spelling) => format!("`{}`", excerpt(spelling)),
        }
    }

    fn advance(&mut self) {
        self.start = self.skip_blank(self.end);
        let scanned = match self.byte(self.start) {
            None => Some((Token::End, self.start)),
            Some(b')') => Some((Token::Close, self.start + 1)),
            Some(b'(') => Some((Token::Group, self.start + 1)),
            Some(b'<') => self.iri_end(self.start).map(|end| (Token::Name, end)),
            Some(b'"') => self.literal_end().map(|end| (Token::Literal, end)),
            Some(_) => self.word(),
        };
        (self.token, self.end) =
            scanned.unwrap_or_else(|| (Token::Invalid, self.text.ceil_char_boundary(self.start + 1)));
    }

    fn name(&mut self, kind: Option<EntityKind>) -> Result<Iri, String> {
        let spelling = self.spelling();
        if spelling.starts_with("_:") && kind.is_some_and(|kind| kind != EntityKind::Individual) {
            return Err(format!("only an individual can be anonymous, as `{}` is", excerpt(spelling)));
        }
        (self.resolve)(Name { spelling, offset: self.start, kind })
    }

    fn literal(&mut self) -> Result<Literal, String> {
        let text = self.unescape(&self.text[self.start + 1..self.quote])?;
        if self.end == self.quote + 1 {
            return Ok(Literal::string(text));
        }
        let mark = self.skip_blank(self.quote + 1);
        if let Some(language) = self.text[mark..self.end].strip_prefix('@') {
            return Ok(Literal::tagged(text, language_tag(language)?));
        }
        let offset = self.skip_blank(mark + 2);
        let datatype =
            (self.resolve)(Name { spelling: &self.text[offset..self.end], offset, kind: Some(EntityKind::Datatype) })?;
        Ok(typed_literal(&text, datatype))
    }

    fn digits(&self) -> &str {
        self.spelling()
    }
}
