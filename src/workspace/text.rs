//! Places in a text, and the lines and columns that they stand for. A line ends with LF, CRLF or CR.

use super::FileId;
use crate::syntax::{TextRange, TextSize};

/// Byte offsets from the start of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileRange {
    pub file: FileId,
    pub range: TextRange,
}

/// Counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Characters,
}

impl Encoding {
    fn width(self, character: char) -> usize {
        match self {
            Encoding::Utf8 => character.len_utf8(),
            Encoding::Utf16 => character.len_utf16(),
            Encoding::Characters => 1,
        }
    }

    /// How many columns a text takes.
    pub fn len(self, text: &str) -> u32 {
        text.chars().map(|character| self.width(character)).sum::<usize>() as u32
    }
}

/// The start of each line but the first.
pub fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n")).map(|at| at + 1)
}

pub fn position(text: &str, offset: usize, encoding: Encoding) -> Position {
    let offset = text.floor_char_boundary(offset);
    let (line, start) = line_starts(text).take_while(|&start| start <= offset).fold((0, 0), |(n, _), at| (n + 1, at));
    Position { line, column: encoding.len(&text[start..offset]) }
}

/// A position past the end of its line or of the text is that end, and one inside a character is its start.
pub fn offset(text: &str, position: Position, encoding: Encoding) -> usize {
    let Some(start) = std::iter::once(0).chain(line_starts(text)).nth(position.line as usize) else {
        return text.len();
    };
    let mut column = 0;
    let end = text[start..].char_indices().find(|&(_, character)| {
        column += encoding.width(character);
        matches!(character, '\n' | '\r') || column > position.column as usize
    });
    end.map_or(text.len(), |(at, _)| start + at)
}

/// One replacement in a file.
#[derive(Clone, Copy, Debug)]
pub struct Splice {
    pub old: TextRange,
    pub new_len: TextSize,
}

impl Splice {
    /// Where an offset from before the replacement is after it. It stays with the text that follows it.
    pub fn shift(self, offset: TextSize) -> TextSize {
        if offset < self.old.start() {
            offset
        } else if offset >= self.old.end() {
            offset - self.old.len() + self.new_len
        } else {
            self.old.start()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_break_ends_one_line() {
        assert_eq!(line_starts("a\r\nb\rc\n\n").collect::<Vec<_>>(), [3, 5, 7, 8]);
    }

    #[test]
    fn columns_follow_the_encoding() {
        let text = "x\r\n𝒜 ⊑ B";
        for (encoding, column) in [(Encoding::Utf8, 9), (Encoding::Utf16, 5), (Encoding::Characters, 4)] {
            assert_eq!(position(text, 12, encoding), Position { line: 1, column });
            assert_eq!(offset(text, Position { line: 1, column }, encoding), 12);
        }
    }

    #[test]
    fn positions_out_of_range_are_clamped() {
        let at = |line, column| offset("𝒜b\r\nc", Position { line, column }, Encoding::Utf16);
        assert_eq!([at(0, 1), at(0, 99), at(1, 99), at(7, 0)], [0, 5, 8, 8]);
    }
}
