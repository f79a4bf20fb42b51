//! The usual causes behind a syntax error: a merge that was not finished, and text from a word processor.

use super::lines::line_start;
use super::{Error, SyntaxError};

const CONFLICT: &str = "this is a git conflict marker: finish the merge first";

/// How far after an error its cause is sought, in characters.
const REACH: usize = 80;

/// The first marker of a git conflict.
pub fn conflict(text: &str) -> Option<Error> {
    let opens = |&at: &usize| text[at..].contains("\n=======");
    let at = memchr::memmem::find_iter(text.as_bytes(), "<<<<<<<")
        .filter(|&at| at == 0 || text[..at].ends_with('\n'))
        .take(1)
        .find(opens)?;
    Some(Error::at(text, at, CONFLICT))
}

/// Adds to a message what is odd among the characters from the error on.
fn add_cause(message: &mut String, rest: impl Iterator<Item = char>) {
    let cause = rest.take_while(|c| !matches!(c, '\n' | '\r')).take(REACH).find_map(|c| match c {
        '“' | '”' | '„' => Some("curly quotes do not delimit text; write `\"`"),
        '\u{a0}' | '\u{202f}' => Some("this line has a non-breaking space; write a plain one"),
        '\0' => Some("the file has binary data here"),
        _ => None,
    });
    if let Some(cause) = cause {
        *message += &format!(" ({cause})");
    }
}

/// The error of a whole file with its cause, where that is a known one.
pub fn explain(text: &str, mut error: Error) -> Error {
    if let Some(conflict) = conflict(text) {
        return conflict;
    }
    let Some(position) = error.position else { return error };
    let line = text.lines().nth(position.line as usize - 1).unwrap_or_default();
    add_cause(&mut error.message, line.chars().skip(position.column as usize - 1));
    error
}

/// The same for an error in a chunk.
pub fn explained(text: &str, mut error: SyntaxError) -> SyntaxError {
    let start = usize::from(error.range.start());
    let line = &text[line_start(text, start)..];
    if ["<<<<<<<", "=======", ">>>>>>>", "|||||||"].iter().any(|marker| line.starts_with(marker)) {
        error.message = CONFLICT.into();
    } else {
        add_cause(&mut error.message, text[start..].chars());
    }
    error
}
