//! A change that a feature proposes.

use crate::syntax::{TextRange, TextSize, is_name_char, span};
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

    /// Gives a range another text, and leaves alone the lines at either end that are the same.
    pub fn smallest(file: File, range: TextRange, text: &str) -> TextEdit {
        let (old, new) = (file.text(range), TextEdit::replace(file.at(range), text).text_for(file));
        let common = |old: &mut dyn Iterator<Item = &str>, new: &mut dyn Iterator<Item = &str>| -> usize {
            old.zip(new).take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
        };
        let head = common(&mut old.split_inclusive('\n'), &mut new.split_inclusive('\n'));
        let tail = common(&mut old[head..].split_inclusive('\n').rev(), &mut new[head..].split_inclusive('\n').rev());
        TextEdit::replace(file.at(span(head, old.len() - tail) + range.start()), &new[head..new.len() - tail])
    }

    /// The edits of one file in order, with those that touch as one. Of `hints`, those in text that goes are left out.
    pub fn joined(mut edits: Vec<TextEdit>, mut hints: Vec<TextEdit>) -> Vec<TextEdit> {
        let order = |edit: &TextEdit| (edit.range.range.start(), edit.range.range.end());
        edits.sort_by_key(order);
        hints.retain(|hint| {
            let above =
                edits[..edits.partition_point(|it| it.range.range.start() < hint.range.range.end())].iter().rev();
            above.map(|it| it.range.range).find(|it| !it.is_empty()).is_none_or(|it| it.end() < hint.range.range.end())
        });
        hints.append(&mut edits);
        hints.sort_by_key(order);
        for edit in hints {
            match edits.last_mut() {
                Some(last) if last.range.range.end() >= edit.range.range.start() => {
                    last.range.range = last.range.range.cover(edit.range.range);
                    last.text += &edit.text;
                }
                _ => edits.push(edit),
            }
        }
        edits.retain(|edit| !edit.range.range.is_empty() || !edit.text.is_empty());
        edits
    }

    /// The text of a file after those of some edits that are for it.
    pub fn applied(file: File, edits: &[TextEdit]) -> String {
        let mut own: Vec<&TextEdit> = edits.iter().filter(|edit| edit.range.file == file.id).collect();
        own.sort_by_key(|edit| (edit.range.range.start(), edit.range.range.end()));
        let (mut text, mut done) = (String::new(), TextSize::new(0));
        for edit in own {
            text.extend([file.text(TextRange::new(done, edit.range.range.start())), edit.text_for(file)]);
            done = edit.range.range.end();
        }
        text + &file.text(TextRange::new(done, file.len()))
    }

    /// Its text with the line breaks of the file that it is for.
    pub fn text_for(&self, file: File) -> String {
        match file.line_break() {
            "\n" => self.text.clone(),
            line_break => self.text.replace("\r\n", "\n").replace('\n', line_break),
        }
    }
}
