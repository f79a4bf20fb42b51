//! A change that a feature proposes.

use crate::syntax::{TextRange, TextSize, is_name_char};
use crate::workspace::{Chunk, File, FileRange, Stated};

/// The edits of one change do not overlap, and all refer to the text as it was before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: FileRange,
    /// Its lines end with LF. Whoever applies it uses the file's own line break.
    pub text: String,
}

/// What follows a statement on its last line, without the line break.
pub fn rest_of_line(stated: Stated<'_>) -> &str {
    stated.chunk.text()[stated.statement.range.end().into()..].split(['\n', '\r']).next().unwrap_or_default()
}

impl TextEdit {
    pub fn replace(range: FileRange, text: impl Into<String>) -> TextEdit {
        TextEdit { range, text: text.into() }
    }

    pub fn insert(file: File, offset: TextSize, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(file.at(TextRange::empty(offset)), text)
    }

    /// Replaces a range of a chunk, with a space on each side where a word would run into its neighbour.
    pub fn padded(chunk: Chunk, range: TextRange, text: &str) -> TextEdit {
        let is_word = |c: char| is_name_char(c) || c == ':';
        let space = |joins: bool| if joins { " " } else { "" };
        let before = space(chunk.text()[..range.start().into()].ends_with(is_word) && text.starts_with(is_word));
        let after = space(chunk.text()[range.end().into()..].starts_with(is_word) && text.ends_with(is_word));
        TextEdit::replace(chunk.at(range), [before, text, after].concat())
    }

    /// Puts lines, given without a last line break, below a statement and any comment on its last line.
    pub fn below(stated: Stated, lines: &str) -> TextEdit {
        let end = stated.range().range.end() + TextSize::of(rest_of_line(stated));
        TextEdit::insert(stated.chunk.file, end, format!("\n{lines}"))
    }

    /// Removes a statement with its annotations, and the rest of its last line.
    pub fn remove(stated: Stated) -> TextEdit {
        let rest = &stated.chunk.text()[stated.statement.range.end().into()..];
        let line = &rest[..crate::workspace::line_starts(rest).next().unwrap_or(rest.len())];
        let range = stated.statement.range;
        TextEdit::replace(stated.chunk.at(TextRange::new(range.start(), range.end() + TextSize::of(line))), "")
    }

    /// Its text with the line breaks of the file that it is for.
    pub fn text_for(&self, file: File) -> String {
        match file.line_break() {
            "\n" => self.text.clone(),
            line_break => self.text.replace("\r\n", "\n").replace('\n', line_break),
        }
    }
}
