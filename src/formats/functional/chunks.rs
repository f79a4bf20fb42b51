//! Where functional syntax can be cut into chunks that parse on their own.
//!
//! A chunk starts with a line that opens an axiom. No such line is part of another statement, unless it lies in a
//! literal. A quote that was just typed must not turn the rest of the file inside out, so a literal takes in such a
//! line only if its second quote looks like the end of one, and its first does not.

use std::ops::Range;

use super::lexer::{ends_literal, keyword_at};
use crate::formats::lines::cut;

/// Whether the line that starts a text opens an axiom.
pub fn opens_axiom(line: &str) -> bool {
    keyword_at(line).is_some_and(|keyword| keyword.is_axiom())
}

fn is_escaped(text: &str, at: usize) -> bool {
    text.as_bytes()[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

fn first_quote(text: &str, from: usize) -> Option<usize> {
    memchr::memchr_iter(b'"', &text.as_bytes()[from..]).map(|at| from + at).find(|&at| !is_escaped(text, at))
}

fn last_quote(text: &str, before: usize) -> Option<usize> {
    memchr::memrchr_iter(b'"', &text.as_bytes()[..before]).find(|&at| !is_escaped(text, at))
}

/// Whether the last quote of a text may open a literal that goes on after it. None if it has no quote.
pub fn may_open_literal(text: &str) -> Option<bool> {
    last_quote(text, text.len()).map(|at| !ends_literal(text, at))
}

/// Whether the first quote of a text may close a literal that began before it. None if it has no quote.
pub fn may_close_literal(text: &str) -> Option<bool> {
    first_quote(text, 0).map(|at| ends_literal(text, at))
}

/// Cuts a text into chunks of at least about `bytes` each. They cover it, and there is at least one.
pub fn split(text: &str, bytes: usize) -> Vec<Range<usize>> {
    // Up to the next quote the answer is the same, which keeps a text without quotes linear.
    let (mut next_quote, mut is_in_literal) = (0, false);
    cut(text, bytes, |at| {
        if !opens_axiom(&text[at..]) {
            return false;
        }
        if at > next_quote {
            next_quote = first_quote(text, at).unwrap_or(text.len());
            is_in_literal = next_quote < text.len()
                && ends_literal(text, next_quote)
                && last_quote(text, at).is_some_and(|opening| !ends_literal(text, opening));
        }
        !is_in_literal
    })
}
