//! Changing a file's text: only the chunks that an edit touches are cut anew.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::Start;
use super::text::{Splice, line_starts};
use super::{ChunkId, FileId, Workspace};
use crate::syntax::{self, Prefixes, TextRange, TextSize};

/// How many edits a waiting request may fall behind.
const JOURNAL_LENGTH: usize = 256;

/// A part of the new text.
enum Piece {
    Kept(ChunkId),
    New(Range<usize>),
}

impl Workspace {
    /// Replaces a range of an `.el` file. Its ends must lie between characters.
    pub fn edit(&mut self, id: FileId, range: TextRange, replacement: &str) {
        let file = self.file(id);
        let (mut first, mut last) = (file.chunk_at(range.start()).ordinal(), file.chunk_at(range.end()).ordinal());
        let head = &file.chunk(first).text()[..(range.start() - file.chunk(first).start()).into()];
        let tail = &file.chunk(last).text()[(range.end() - file.chunk(last).start()).into()..];
        // An undo can bring back a whole file, which is not worth a copy.
        let mut text = match head.is_empty() && tail.is_empty() {
            true => Cow::Borrowed(replacement),
            false => Cow::Owned([head, replacement, tail].concat()),
        };
        loop {
            let is_small = text.len() < self.chunk_bytes / 4;
            if first > 0 && (is_small || !syntax::is_chunk_boundary(file.chunk(first - 1).text(), &text)) {
                first -= 1;
                text.to_mut().insert_str(0, file.chunk(first).text());
            } else if last + 1 < file.chunks().len() && !syntax::is_chunk_boundary(&text, file.chunk(last + 1).text()) {
                last += 1;
                text.to_mut().push_str(file.chunk(last).text());
            } else {
                break;
            }
        }
        let pieces = self.cut(&text, &file.chunk_ids()[first..=last]);
        let backlog = self.written.len();
        let chunks = pieces.into_iter().map(|piece| match piece {
            Piece::Kept(chunk) => chunk,
            Piece::New(range) => self.new_chunk(id, &text[range]),
        });
        let chunks = chunks.collect();
        // What was typed last is lowered first.
        self.written.rotate_left(backlog);
        self.replace_chunks(id, first..last + 1, chunks);

        let (revision, state) = (self.revision, self.file_mut(id));
        state.journal.push_back((revision, Splice { old: range, new_len: TextSize::of(replacement) }));
        if state.journal.len() > JOURNAL_LENGTH {
            state.journal_start = state.journal.pop_front().map_or(revision, |(oldest, _)| oldest);
        }
    }

    /// Replaces the whole text of an `.el` file, at the cost of what differs.
    pub fn set_text(&mut self, id: FileId, text: &str) {
        let file = self.file(id);
        let old_len = usize::from(file.len());
        let forwards = file.chunks().flat_map(|chunk| chunk.text().bytes()).zip(text.bytes());
        let start = text.floor_char_boundary(forwards.take_while(|(old, new)| old == new).count());
        let backwards =
            file.chunks().rev().flat_map(|chunk| chunk.text().bytes().rev()).zip(text[start..].bytes().rev());
        let same = backwards.take(old_len - start).take_while(|(old, new)| old == new).count();
        let end = text.ceil_char_boundary(text.len() - same);
        let old_end = old_len - (text.len() - end);
        if start < end || start < old_end {
            self.edit(id, TextRange::new((start as u32).into(), (old_end as u32).into()), &text[start..end]);
        }
    }

    /// Cuts a text into chunks, and keeps those of `old` that it still holds.
    fn cut(&self, text: &str, old: &[ChunkId]) -> Vec<Piece> {
        if text.len() <= 2 * self.chunk_bytes {
            return vec![Piece::New(0..text.len())];
        }
        let first_line = |text: &'_ str| line_starts(text).next().unwrap_or(text.len());
        let mut unused: FxHashMap<&str, Vec<ChunkId>> = FxHashMap::default();
        for chunk in old.iter().rev().map(|&chunk| self.chunk(chunk)).filter(|chunk| !chunk.text().is_empty()) {
            unused.entry(&chunk.text()[..first_line(chunk.text())]).or_default().push(chunk.id);
        }
        let fresh = |part: Range<usize>| {
            let chunks =
                if part.is_empty() { Vec::new() } else { syntax::split_chunks(&text[part.clone()], self.chunk_bytes) };
            chunks.into_iter().map(move |chunk| Piece::New(part.start + chunk.start..part.start + chunk.end))
        };
        let (mut pieces, mut done) = (Vec::new(), 0);
        let statements = if old.len() > 2 { syntax::split_chunks(text, 0) } else { Vec::new() };
        for start in statements.into_iter().map(|statement| statement.start) {
            let rest = &text[start..];
            let is_here = |chunk: &mut ChunkId| {
                let own = self.chunk(*chunk).text();
                rest.strip_prefix(own).is_some_and(|after| after.is_empty() || syntax::is_chunk_boundary(own, after))
            };
            if start >= done
                && let Some(chunk) = unused.get_mut(&rest[..first_line(rest)]).and_then(|chunks| chunks.pop_if(is_here))
            {
                pieces.extend(fresh(done..start));
                pieces.push(Piece::Kept(chunk));
                done = start + self.chunk(chunk).text().len();
            }
        }
        pieces.extend(fresh(done..text.len()));
        pieces
    }

    /// Puts `chunks` in place of the chunks with these numbers, and brings the file's positions and prefixes up to date.
    pub(super) fn replace_chunks(&mut self, id: FileId, ordinals: Range<usize>, chunks: Vec<ChunkId>) {
        self.revision += 1;
        let file = &mut self.files[id.index()];
        let old: Vec<ChunkId> = file.chunks.splice(ordinals.clone(), chunks.iter().copied()).collect();

        let old_end = file.starts[ordinals.end];
        let mut end = file.starts[ordinals.start];
        let starts: Vec<Start> = (chunks.iter().map(|chunk| &self.chunks[chunk.index()]))
            .map(|chunk| {
                let next = Start {
                    offset: end.offset + TextSize::of(&*chunk.text),
                    line: end.line + chunk.lines.len() as u32,
                };
                std::mem::replace(&mut end, next)
            })
            .collect();
        for start in &mut file.starts[ordinals.end..] {
            start.offset = start.offset - old_end.offset + end.offset;
            start.line = start.line - old_end.line + end.line;
        }
        file.starts.splice(ordinals.clone(), starts);
        let renumbered = if chunks.len() == old.len() { ordinals.end } else { file.chunks.len() };
        for ordinal in ordinals.start..renumbered {
            self.chunks[file.chunks[ordinal].index()].ordinal = ordinal as u32;
        }

        let touches_header = old.iter().chain(&chunks).any(|chunk| self.chunks[chunk.index()].is_header);
        if touches_header {
            file.headers = file.chunks.iter().copied().filter(|chunk| self.chunks[chunk.index()].is_header).collect();
            // They are found again with the imports, and until then must not point at a chunk that is gone.
            file.links.clear();
            self.is_reshaped = true;
        }
        // Backwards, so that the ids are used again in the order of the text, which the index likes best.
        let kept: FxHashSet<ChunkId> = chunks.into_iter().collect();
        old.into_iter().rev().filter(|chunk| !kept.contains(chunk)).for_each(|chunk| self.retire(chunk));
        if touches_header && !self.file(id).is_foreign() {
            self.update_prefixes(id);
        }
    }

    /// Outdates the chunks that may use a prefix whose meaning has changed.
    fn update_prefixes(&mut self, id: FileId) {
        let file = self.file(id);
        let declared: Vec<_> =
            file.header_chunks().flat_map(|chunk| syntax::prefix_declarations(chunk.text())).collect();
        let (old, new) = (file.prefixes(), declared.iter().collect::<Prefixes>());
        if *old == new {
            return;
        }
        let changed = old.iter().chain(new.iter()).filter(|(name, _)| old.namespace(name) != new.namespace(name));
        let changed: FxHashSet<&str> = changed.map(|(name, _)| name).collect();
        // A name that is not ASCII may be spelt in another normal form.
        let affects_all = changed.iter().any(|name| name.is_empty() || !name.is_ascii());
        let spellings: Vec<String> = changed.iter().map(|name| format!("{name}:")).collect();
        let finders: Vec<_> = spellings.iter().map(memchr::memmem::Finder::new).collect();
        let outdated = file.chunks().filter(|chunk| {
            let is_used = || finders.iter().any(|finder| finder.find(chunk.text().as_bytes()).is_some());
            // The message of an error may suggest a prefix.
            !chunk.state.is_outdated && (affects_all || !chunk.lowered().errors.is_empty() || is_used())
        });
        let outdated: Vec<ChunkId> = outdated.map(|chunk| chunk.id).collect();
        self.file_mut(id).prefixes = Arc::new(new);
        self.has_outdated_names |= !outdated.is_empty();
        for chunk in outdated {
            self.chunks[chunk.index()].is_outdated = true;
            self.reinterpreted.push_back(chunk);
        }
    }
}
