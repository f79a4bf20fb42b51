//! The usual causes behind a syntax error: a merge that was not finished, and text from a word processor.

use super::Error;

/// The first marker of a git conflict.
pub fn conflict(text: &str) -> Option<Error> {
    let opens = |&at: &usize| text[at..].contains("\n=======");
    let at = memchr::memmem::find_iter(text.as_bytes(), "<<<<<<<")
        .filter(|&at| at == 0 || text[..at].ends_with('\n'))
        .take(1)
        .find(opens)?;
    Some(Error::at(text, at, "this is a git conflict marker: finish the merge first"))
}

/// The error with its cause, where that is a known one.
pub fn explain(text: &str, mut error: Error) -> Error {
    if let Some(conflict) = conflict(text) {
        return conflict;
    }
    let Some(position) = error.position else { return error };
    let line = text.lines().nth(position.line as usize - 1).unwrap_or_default();
    let cause = line.chars().skip(position.column as usize - 1).take(80).find_map(|c| match c {
        '“' | '”' | '„' => Some("curly quotes do not delimit text; write `\"`"),
        '\u{a0}' | '\u{202f}' => Some("this line has a non-breaking space; write a plain one"),
        '\0' => Some("the file has binary data here"),
        _ => None,
    });
    if let Some(cause) = cause {
        error.message = format!("{} ({cause})", error.message);
    }
    error
}
