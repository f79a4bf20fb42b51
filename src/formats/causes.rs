//! The usual causes behind a syntax error: a failed download, an unfinished merge, and text from a word processor.

use super::lines::line_start;
use super::{Error, Format, SyntaxError, xml};

const CONFLICT: &str = "this is a git conflict marker: finish the merge first";

/// How far after an error its cause is sought, in characters.
const REACH: usize = 80;

/// Why a text is something that stands in the place of an ontology.
pub fn impostor(text: &str) -> Option<&'static str> {
    const STATUSES: [&str; 9] = [
        "bad gateway",
        "bad request",
        "forbidden",
        "internal server error",
        "moved permanently",
        "not found",
        "service unavailable",
        "too many requests",
        "unauthorized",
    ];
    let start = text.trim_start();
    let head = start[..start.floor_char_boundary(200)].trim_end().to_ascii_lowercase();
    let status = head.trim_start_matches(|c: char| c.is_ascii_digit() || matches!(c, ':' | ' '));
    let is_markup = head.starts_with('<') && Format::detect(start) == Format::RdfXml;
    let root = is_markup.then(|| xml::root_name(start)).flatten().unwrap_or_default();
    let json = start.trim_start_matches(['[', ' ', '\t', '\r', '\n']).strip_prefix('{').map(str::trim_start);
    Some(if head.starts_with("version https://git-lfs.github.com/spec/") {
        "the file is a Git LFS pointer, not the ontology: run `git lfs pull`"
    } else if head.starts_with("/annex/objects/") {
        "the file is a git-annex pointer, not the ontology: run `git annex get`"
    } else if head.starts_with("<!doctype html") || root.eq_ignore_ascii_case("html") {
        "the file is a web page, not an ontology: its download may have failed"
    } else if STATUSES.contains(&status)
        || root == "Error"
        || json?.starts_with("\"message\"")
        || json?.starts_with("\"error")
    {
        "the file is a server's error message, not an ontology: its download has failed"
    } else if json?.starts_with('"') {
        "the file is JSON, which Eland does not read: use the OWL or OBO form of the ontology"
    } else {
        return None;
    })
}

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
