//! The characters of names, and the escapes of strings, hints and IRIs, in both directions.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::lookalikes::is_invisible;
use crate::model::Iri;

pub fn is_name_start(c: char) -> bool {
    c == '_' || c.is_alphabetic() && (c.is_ascii() || !is_combining_mark(c))
}

pub fn is_name_char(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '\'');
    }
    // The two joiners are part of the spelling of Persian and Indic words.
    (c.is_alphanumeric() || is_combining_mark(c) || matches!(c, '\u{200c}' | '\u{200d}')) && !is_invisible(c)
}

pub(super) fn nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || unicode_normalization::is_nfc(text) { text.into() } else { text.nfc().collect() }
}

/// The length of the Turtle number at the start of a text, and its datatype.
pub(super) fn number(text: &[u8]) -> Option<(usize, Iri)> {
    let digits = |from: usize| from + text.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
    let signed = |from: usize| from + usize::from(matches!(text.get(from), Some(b'+' | b'-')));
    let whole = digits(signed(0));
    let fraction = if text.get(whole) == Some(&b'.') { digits(whole + 1) } else { whole };
    let has_fraction = fraction > whole + 1;
    if whole == signed(0) && !has_fraction {
        return None;
    }
    let exponent = signed(fraction + 1);
    Some(if matches!(text.get(fraction), Some(b'e' | b'E')) && digits(exponent) > exponent {
        (digits(exponent), Iri::DOUBLE)
    } else if has_fraction {
        (fraction, Iri::DECIMAL)
    } else {
        (whole, Iri::INTEGER)
    })
}

/// The character of the `\uXXXX` or `\UXXXXXXXX` at the start of a text, and the length of that escape.
fn unicode_escape(text: &str) -> Option<(char, usize)> {
    let length = match text.get(..2)? {
        "\\u" => 6,
        "\\U" => 10,
        _ => return None,
    };
    let digits = text.get(2..length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, length))
}

/// Replaces each escape that `read` knows. It fails with the place of the first other one, or keeps those.
fn unescape(
    text: &str,
    keep_unknown: bool,
    read: impl Fn(&str) -> Option<(char, usize)>,
) -> Result<Cow<'_, str>, Range<usize>> {
    let mut plain = String::new();
    let mut done = 0;
    while let Some(offset) = memchr::memchr(b'\\', &text.as_bytes()[done..]) {
        let at = done + offset;
        let (c, length) = match read(&text[at..]) {
            Some(escape) => escape,
            None if keep_unknown => ('\\', 1),
            None => return Err(at..at + text[at..].chars().take(2).map(char::len_utf8).sum::<usize>()),
        };
        plain.push_str(&text[done..at]);
        plain.push(c);
        done = at + length;
    }
    Ok(if done == 0 { text.into() } else { (plain + &text[done..]).into() })
}

/// The text of a string token, or the place in the token of an escape that Turtle does not have.
pub(super) fn string_text(token: &str) -> Result<Cow<'_, str>, Range<usize>> {
    let is_long = token.len() >= 6 && (token.starts_with("\"\"\"") || token.starts_with("'''"));
    let quotes = if is_long { 3 } else { 1 };
    let inside = token.get(quotes..token.len() - quotes).unwrap_or_default();
    let read = |escape: &str| match escape.as_bytes().get(1)? {
        b't' => Some(('\t', 2)),
        b'b' => Some(('\u{8}', 2)),
        b'n' => Some(('\n', 2)),
        b'r' => Some(('\r', 2)),
        b'f' => Some(('\u{c}', 2)),
        &plain @ (b'"' | b'\'' | b'\\') => Some((char::from(plain), 2)),
        _ => unicode_escape(escape),
    };
    unescape(inside, false, read).map_err(|bad| bad.start + quotes..bad.end + quotes)
}

/// Characters that some editors and scripts take for the end of a line, or that cannot be seen.
fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}')
}

fn write_unicode_escape(out: &mut String, c: char) {
    write!(out, "\\u{:04X}", u32::from(c)).expect("a String takes any text");
}

pub(super) fn write_string(out: &mut String, text: &str) {
    out.push('"');
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
        out.push_str(text);
    } else {
        for c in text.chars() {
            match c {
                '"' | '\\' => out.extend(['\\', c]),
                '\n' => out.push_str("\\n"),
                '\r' => out.push_str("\\r"),
                '\t' => out.push_str("\\t"),
                _ if is_unprintable(c) => write_unicode_escape(out, c),
                _ => out.push(c),
            }
        }
    }
    out.push('"');
}

/// The label that a hint spells, given the hint with its bars.
pub fn hint_text(hint: &str) -> Cow<'_, str> {
    let inside = hint.strip_prefix('|').unwrap_or(hint);
    let inside = inside.strip_suffix('|').unwrap_or(inside);
    let read = |escape: &str| escape[1..].chars().next().filter(|c| matches!(c, '|' | '\\')).map(|c| (c, 2));
    unescape(inside, true, read).unwrap_or_default()
}

/// The hint for a label, with its bars. A hint has one line, so a line break in the label becomes a space.
pub fn hint_for(label: &str) -> String {
    let mut hint = String::with_capacity(label.len() + 2);
    hint.push('|');
    for c in label.chars() {
        match c {
            '|' | '\\' => hint.extend(['\\', c]),
            _ if is_unprintable(c) => hint.push(' '),
            _ => hint.push(c),
        }
    }
    hint.push('|');
    hint
}

/// No valid IRI has one of these, but files do. They alone are escaped, so that any other `<iri>` is as written.
fn is_escaped_in_iri(c: char) -> bool {
    c.is_whitespace() || is_unprintable(c) || matches!(c, '<' | '>' | '\\')
}

/// The IRI of an `<iri>` token.
pub(super) fn iri_text(token: &str) -> Cow<'_, str> {
    let inside = token.strip_prefix('<').unwrap_or(token);
    let inside = inside.strip_suffix('>').unwrap_or(inside);
    unescape(inside, true, |escape| unicode_escape(escape).filter(|&(c, _)| is_escaped_in_iri(c))).unwrap_or_default()
}

pub fn write_iri(out: &mut String, iri: &str) {
    out.push('<');
    for c in iri.chars() {
        if is_escaped_in_iri(c) { write_unicode_escape(out, c) } else { out.push(c) }
    }
    out.push('>');
}
