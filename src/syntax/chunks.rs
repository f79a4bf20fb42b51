//! Where a text can be cut into chunks that parse on their own. It takes no lexer: no token spans a line.

use std::ops::Range;

pub(super) use crate::formats::lines::{line_break, line_start, next_line};

pub(super) const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(PartialEq)]
enum Line {
    Statement,
    /// A comment in column 0.
    Comment,
    /// Blank or indented.
    Other,
}

fn first_line(text: &str) -> Line {
    match text.trim_start_matches(BYTE_ORDER_MARK).chars().next() {
        Some('#') => Line::Comment,
        Some(first) if !first.is_whitespace() => Line::Statement,
        _ => Line::Other,
    }
}

/// Whether `at` is in column 0.
pub(super) fn is_at_margin(text: &str, at: usize) -> bool {
    matches!(text[..at].trim_end_matches(BYTE_ORDER_MARK).as_bytes().last(), None | Some(b'\n' | b'\r'))
}

/// The start of the line above the one that starts at `start`.
fn previous_line(text: &str, start: usize) -> Option<usize> {
    let before = &text[..start];
    let line = before.strip_suffix("\r\n").or_else(|| before.strip_suffix(['\n', '\r']))?;
    Some(line_start(text, line.len()))
}

/// The start of the first statement on a line after the one that holds `at`.
pub(super) fn next_statement(text: &str, mut at: usize) -> Option<usize> {
    loop {
        at = next_line(text, at)?;
        if first_line(&text[at..]) == Line::Statement {
            return Some(at);
        }
    }
}

/// Moves up from the start of a statement over the comments in column 0 directly above it, which belong to it.
pub(super) fn with_comments_above(text: &str, mut start: usize) -> usize {
    while let Some(above) = previous_line(text, start).filter(|&above| first_line(&text[above..]) == Line::Comment) {
        start = above;
    }
    start
}

/// Cuts a text into chunks of at least about `bytes` each. They cover it, and there is at least one.
///
/// A chunk starts with a statement, or with the comments directly above one.
pub fn split_chunks(text: &str, bytes: usize) -> Vec<Range<usize>> {
    let mut chunks = Vec::new();
    let (mut start, mut statement) = (0, 0usize);
    while let Some(next) = next_statement(text, statement.saturating_add(bytes)) {
        statement = next;
        let cut = with_comments_above(text, next);
        if cut > start {
            chunks.push(start..cut);
            start = cut;
        }
    }
    chunks.push(start..text.len());
    chunks
}

/// Whether two neighbouring chunks still parse on their own after an edit to either. If not, join them.
pub fn is_chunk_boundary(before: &str, after: &str) -> bool {
    let mut line = 0;
    while first_line(&after[line..]) == Line::Comment {
        line = next_line(after, line).unwrap_or(after.len());
    }
    first_line(&after[line..]) == Line::Statement
        && previous_line(before, before.len()).is_some_and(|last| first_line(&before[last..]) != Line::Comment)
}
