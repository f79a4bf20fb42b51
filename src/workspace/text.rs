//! Places in a text, and the lines and columns that they stand for. A line ends with LF, CRLF or CR.

use super::FileId;
use crate::formats::lines::{line_starts, lines};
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

/// The columns before every [`Columns::STEP`]th byte of a text, so that a place on a very long line is found as fast as any.
/// A short text has none.
#[derive(Default)]
pub struct Columns(Box<[[u32; 2]]>);

impl Columns {
    const STEP: usize = 256;
    const SHORT: usize = 4 << 10;

    pub fn of(text: &str) -> Columns {
        if text.len() <= Columns::SHORT || lines(text).all(|line| line.len() <= Columns::SHORT) {
            return Columns::default();
        }
        let (mut before, mut start) = ([0; 2], 0);
        let steps = (0..=text.len()).step_by(Columns::STEP).map(|at| {
            let part = &text[std::mem::replace(&mut start, text.floor_char_boundary(at))..start];
            before = [before[0] + Encoding::Utf16.len(part), before[1] + Encoding::Characters.len(part)];
            before
        });
        Columns(steps.collect())
    }

    /// How many columns a range of the text takes.
    pub fn between(&self, text: &str, range: std::ops::Range<usize>, encoding: Encoding) -> u32 {
        let before = |at: usize| {
            let step = self.0[at / Columns::STEP][usize::from(encoding == Encoding::Characters)];
            step + encoding.len(&text[text.floor_char_boundary(at - at % Columns::STEP)..at])
        };
        match encoding {
            Encoding::Utf8 => range.len() as u32,
            _ if self.0.is_empty() => encoding.len(&text[range]),
            _ => before(range.end) - before(range.start),
        }
    }
}

pub fn position(text: &str, offset: usize, encoding: Encoding) -> Position {
    let offset = text.floor_char_boundary(offset);
    let (line, start) = line_starts(text).take_while(|&start| start <= offset).fold((0, 0), |(n, _), at| (n + 1, at));
    Position { line, column: encoding.len(&text[start..offset]) }
}

/// The offset of a column of the first line. One past the end of the line is that end, and one inside a character its start.
pub fn offset_in_line(text: &str, column: u32, encoding: Encoding) -> usize {
    let mut columns = 0;
    let end = text.char_indices().find(|&(_, character)| {
        columns += encoding.width(character);
        matches!(character, '\n' | '\r') || columns > column as usize
    });
    end.map_or(text.len(), |(at, _)| at)
}

/// A position past the end of the text is that end.
#[cfg(test)]
pub fn offset(text: &str, position: Position, encoding: Encoding) -> usize {
    let start = std::iter::once(0).chain(line_starts(text)).nth(position.line as usize);
    start.map_or(text.len(), |start| start + offset_in_line(&text[start..], position.column, encoding))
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
    fn columns_on_a_long_line_are_those_counted_one_by_one() {
        let text = "a𝒜⊑é".repeat(1000);
        let columns = Columns::of(&text);
        for (start, end) in [(0, 0), (1, 255), (250, 261), (5, text.len())] {
            let range = text.floor_char_boundary(start)..text.floor_char_boundary(end);
            for encoding in [Encoding::Utf16, Encoding::Characters] {
                assert_eq!(columns.between(&text, range.clone(), encoding), encoding.len(&text[range.clone()]));
            }
        }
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
