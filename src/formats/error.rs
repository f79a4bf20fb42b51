//! Why a file cannot be read, and where.

use std::fmt;
use std::io;
use std::path::Path;

/// Both are counted from 1; the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub fn of(text: &str, offset: usize) -> Position {
        let before = &text[..text.floor_char_boundary(offset)];
        let line = &before[super::lines::line_start(text, before.len())..];
        Position { line: line_breaks(text.as_bytes(), 0..before.len()) + 1, column: line.chars().count() as u32 + 1 }
    }
}

/// How many lines end in a range of a text.
fn line_breaks(text: &[u8], range: std::ops::Range<usize>) -> u32 {
    let ends = memchr::memchr2_iter(b'\n', b'\r', &text[range.clone()]);
    ends.filter(|at| !text[range.start + at..].starts_with(b"\r\n")).count() as u32
}

/// Turns offsets into line numbers, cheaply where each is near the last.
pub(super) struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: u32,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str) -> LineCounter<'a> {
        LineCounter { text: text.as_bytes(), offset: 0, line: 1 }
    }

    pub fn line(&mut self, offset: usize) -> u32 {
        let offset = offset.min(self.text.len());
        if offset < self.offset {
            self.line -= line_breaks(self.text, offset..self.offset);
        } else {
            self.line += line_breaks(self.text, self.offset..offset);
        }
        self.offset = offset;
        self.line
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// One line, without the file's name.
    pub message: String,
    pub position: Option<Position>,
}

impl Error {
    pub fn new(message: impl Into<String>) -> Error {
        Error { message: message.into(), position: None }
    }

    pub(super) fn at(text: &str, offset: usize, message: impl Into<String>) -> Error {
        Error { message: message.into(), position: Some(Position::of(text, offset)) }
    }

    pub(super) fn on_line(line: u32, message: impl Into<String>) -> Error {
        Error { message: message.into(), position: Some(Position { line, column: 1 }) }
    }

    /// `path:line:column: message`
    pub fn in_file(&self, path: &Path) -> String {
        format!("{}:{}{self}", path.display(), if self.position.is_some() { "" } else { " " })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Position { line, column }) = self.position {
            write!(f, "{line}:{column}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        let message = error.to_string();
        Error::new(message.split(" (os error").next().unwrap_or_default().to_lowercase())
    }
}

/// Users' text as part of a one-line message: short, and without control characters.
pub(super) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 200;
    let mut short: String = text.chars().take(LENGTH).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(LENGTH).is_some() {
        short.push('…');
    }
    short
}

pub(super) fn too_deep() -> String {
    format!("this is nested more than {} levels deep, which is the limit", crate::model::MAX_NESTING)
}
