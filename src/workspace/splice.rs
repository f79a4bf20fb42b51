//! Changing a file's text: only the chunks that an edit touches are cut anew.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

use super::db::{self, Source};
use super::file::Start;
use super::text::Splice;
use super::{ChunkId, File, FileId, Workspace, line_starts};
use crate::formats::functional::{may_close_literal, may_open_literal};
use crate::syntax::{Dialect, Place, TextRange, TextSize};

/// How many edits a waiting request may fall behind.
const JOURNAL_LENGTH: usize = 256;

/// A part of the new text.
enum Piece {
    Kept(ChunkId),
    New(Range<usize>),
}

impl Workspace {
    /// Replaces a range of a file that has a dialect. Its ends must lie between characters.
    pub fn edit(&mut self, id: FileId, range: TextRange, replacement: &str) {
        let told = self.told_dialect(id, range.start());
        self.splice(id, range, replacement);
        if let Some(dialect) = self.told_dialect(id, range.start()).filter(|&now| Some(now) != told) {
            let file = self.file(id);
            self.set_text_as(id, &file.text(file.whole().range), dialect);
        }
    }

    pub(super) fn splice(&mut self, id: FileId, range: TextRange, replacement: &str) {
        let (file, dialect) = (self.file(id), self.file(id).state.dialect);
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
            if first > 0 && (is_small || !dialect.is_boundary(file.chunk(first - 1).text(), &text)) {
                first -= 1;
                text.to_mut().insert_str(0, file.chunk(first).text());
            } else if last + 1 < file.chunks().len() && !dialect.is_boundary(&text, file.chunk(last + 1).text()) {
                last += 1;
                text.to_mut().push_str(file.chunk(last).text());
            } else if let Some((from, to)) = around_literal(file, first, last, &text) {
                let part = |ordinals: Range<usize>| ordinals.map(|at| file.chunk(at).text()).collect::<String>();
                text = Cow::Owned([&part(from..first), &*text, &part(last + 1..to + 1)].concat());
                (first, last) = (from, to);
            } else {
                break;
            }
        }
        let (old, backlog) = (file.chunk_ids()[first..=last].to_vec(), self.written.len());
        let chunks = self.chunks_for(id, &text, &old);
        // What was typed last is lowered first.
        self.written.rotate_left(backlog);
        self.replace_chunks(id, first..last + 1, chunks);

        let (revision, state) = (self.revision, self.file_mut(id));
        state.journal.push_back((revision, Splice { old: range, new_len: TextSize::of(replacement) }));
        if state.journal.len() > JOURNAL_LENGTH {
            state.journal_start = state.journal.pop_front().map_or(revision, |(oldest, _)| oldest);
        }
    }

    /// Replaces the whole text of a file that has a dialect, at the cost of what differs.
    pub fn set_text(&mut self, id: FileId, text: &str) {
        if let Some((range, part)) = self.difference(id, text) {
            self.edit(id, range, part);
        }
    }

    /// The one replacement that gives a file this text.
    pub(super) fn difference<'t>(&self, id: FileId, text: &'t str) -> Option<(TextRange, &'t str)> {
        let file = self.file(id);
        let old_len = usize::from(file.len());
        let forwards = file.chunks().flat_map(|chunk| chunk.text().bytes()).zip(text.bytes());
        let start = text.floor_char_boundary(forwards.take_while(|(old, new)| old == new).count());
        let backwards =
            file.chunks().rev().flat_map(|chunk| chunk.text().bytes().rev()).zip(text[start..].bytes().rev());
        let same = backwards.take(old_len - start).take_while(|(old, new)| old == new).count();
        let end = text.ceil_char_boundary(text.len() - same);
        let old_end = old_len - (text.len() - end);
        (start < end || start < old_end).then(|| (crate::syntax::span(start, old_end), &text[start..end]))
    }

    /// The chunks of a text: those of `old` that it still holds, and new ones.
    pub(super) fn chunks_for(&mut self, id: FileId, text: &str, old: &[ChunkId]) -> Vec<ChunkId> {
        let chunks = self.cut(self.file(id).state.dialect, text, old).into_iter().map(|piece| match piece {
            Piece::Kept(chunk) => chunk,
            Piece::New(range) => self.new_chunk(id, &text[range]),
        });
        chunks.collect()
    }

    fn cut(&self, dialect: Dialect, text: &str, old: &[ChunkId]) -> Vec<Piece> {
        if text.len() <= 2 * self.chunk_bytes {
            return vec![Piece::New(0..text.len())];
        }
        // Every chunk of OBO has the same first line.
        let first_line =
            |text: &'_ str| line_starts(text).nth(usize::from(dialect == Dialect::Obo)).unwrap_or(text.len());
        let mut unused: FxHashMap<&str, Vec<ChunkId>> = FxHashMap::default();
        for chunk in old.iter().rev().map(|&chunk| self.chunk(chunk)).filter(|chunk| !chunk.text().is_empty()) {
            unused.entry(&chunk.text()[..first_line(chunk.text())]).or_default().push(chunk.id);
        }
        let fresh = |part: Range<usize>| {
            let chunks =
                if part.is_empty() { Vec::new() } else { dialect.split(&text[part.clone()], self.chunk_bytes) };
            chunks.into_iter().map(move |chunk| Piece::New(part.start + chunk.start..part.start + chunk.end))
        };
        let (mut pieces, mut done) = (Vec::new(), 0);
        let statements = if old.len() > 2 { dialect.split(text, 0) } else { Vec::new() };
        for start in statements.iter().map(|statement| statement.start) {
            let rest = &text[start..];
            let is_here = |chunk: &mut ChunkId| {
                let own = self.chunk(*chunk).text();
                rest.starts_with(own) && statements.binary_search_by_key(&(start + own.len()), |it| it.end).is_ok()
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

    /// Puts `chunks` in place of the chunks with these numbers, and brings the file's positions and scope up to date.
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

        file.chosen_prefixes.take();
        let kept: FxHashSet<ChunkId> = chunks.iter().copied().collect();
        let gone: Vec<ChunkId> = old.iter().copied().filter(|chunk| !kept.contains(chunk)).collect();
        let was_repeated = self.count_stanzas(id, &gone, false);
        // The usual edit gives one input a new text, so that what comes out equal stops there.
        if let (&[before], &[after]) = (&gone[..], &chunks[..]) {
            let input = self.chunks[after.index()].input;
            self.chunks[after.index()].input = std::mem::replace(&mut self.chunks[before.index()].input, input);
        }
        let new: Vec<ChunkId> = chunks.iter().copied().filter(|it| self.chunks[it.index()].place.is_none()).collect();
        let is_header = |workspace: &Workspace, chunk: &ChunkId| workspace.chunks[chunk.index()].is_header;
        let mut touches_header = old.iter().any(|chunk| is_header(self, chunk));
        let count = self.file(id).chunk_ids().len();
        for ordinal in ordinals.start.saturating_sub(1)..count.min(ordinals.start + chunks.len() + 1) {
            touches_header |= self.put_in_place(id, ordinal);
        }
        let is_repeated = self.count_stanzas(id, &new, true);
        // Backwards, so that the ids are used again in the order of the text, which the index likes best.
        for &chunk in gone.iter().rev() {
            self.retire(chunk);
        }
        if touches_header {
            let headers = self.file(id).chunk_ids().iter().copied().filter(|chunk| is_header(self, chunk)).collect();
            self.file_mut(id).headers = headers;
            // They are found again with the imports, and until then must not point at a chunk that is gone.
            self.file_mut(id).links.clear();
            self.is_reshaped = true;
        }
        if touches_header || was_repeated || is_repeated {
            self.update_scope(id);
        }
    }

    /// Gives a chunk's input its text and its place, unless it has them. Returns whether that bears on a header.
    fn put_in_place(&mut self, id: FileId, ordinal: usize) -> bool {
        let file = &self.files[id.index()];
        let (chunk, is_read_only) = (file.chunks[ordinal], file.read_only.is_some());
        let place = if file.dialect == Dialect::El { Place::default() } else { Place::of(ordinal, file.chunks.len()) };
        let state = &mut self.chunks[chunk.index()];
        if state.place.replace(place) == Some(place) {
            return false;
        }
        let given = is_read_only.then(|| std::mem::take(&mut state.lowered));
        let source = Source { file: file.input, text: state.text.clone(), place, given };
        state.input = Some(self.db.get_mut().set(state.input, source));
        if !std::mem::replace(&mut state.is_outdated, true) {
            self.written.push_back(chunk);
        }
        let is_header =
            if is_read_only { ordinal == 0 } else { file.dialect.may_have_header(&state.text, place.is_first) };
        std::mem::replace(&mut state.is_header, is_header) || is_header
    }

    /// Counts the OBO stanzas of some chunks in or out. Returns whether one of them has, or had, a namesake.
    fn count_stanzas(&mut self, id: FileId, chunks: &[ChunkId], have_come: bool) -> bool {
        let (file, mut has_namesake) = (&mut self.files[id.index()], false);
        if file.dialect != Dialect::Obo {
            return false;
        }
        let inputs: Vec<_> = chunks.iter().map(|chunk| self.chunks[chunk.index()].input()).collect();
        let keys = self.db.get_mut().each(&inputs, |db, chunk| db::header(db, chunk).stanzas().collect::<Vec<_>>());
        for (chunk, key) in
            chunks.iter().zip(keys).flat_map(|(&chunk, keys)| keys.into_iter().map(move |key| (chunk, key)))
        {
            let holders = file.stanzas.entry(key).or_default();
            if have_come {
                holders.push(chunk);
            } else {
                holders.retain(|other| *other != chunk);
            }
            has_namesake |= holders.len() > 1 || file.repeated.remove(&key);
            match holders.len() {
                0 => _ = file.stanzas.remove(&key),
                1 => {}
                _ => _ = file.repeated.insert(key),
            }
        }
        has_namesake
    }

    fn update_scope(&mut self, id: FileId) {
        let (file, db) = (&mut self.files[id.index()], self.db.get_mut());
        let namesakes = file.repeated.iter().flat_map(|key| &file.stanzas[key]);
        let mut headers: Vec<_> = file.headers.iter().chain(namesakes).map(|it| &self.chunks[it.index()]).collect();
        headers.sort_by_key(|chunk| chunk.ordinal);
        headers.dedup_by_key(|chunk| chunk.ordinal);
        let headers: Vec<_> = headers.into_iter().map(|chunk| chunk.input()).collect();
        if *file.input.headers(db) != headers {
            file.input.set_headers(db).to(headers);
        }
        if file.read_only.is_none() && std::mem::replace(&mut file.scope, db::scope(db, file.input)) != file.scope {
            self.recheck(id);
        }
    }
}

/// The chunks to join, if a literal of functional syntax may run into or out of the new text of those from `first` to `last`.
fn around_literal(file: File, first: usize, last: usize, text: &str) -> Option<(usize, usize)> {
    let has_quote = |text: &str| text.contains('"');
    if file.state.dialect != Dialect::Functional
        || !has_quote(text) && !(first..=last).any(|at| has_quote(file.chunk(at).text()))
    {
        return None;
    }
    let nearest = |mut ordinals: Box<dyn Iterator<Item = usize>>, test: fn(&str) -> Option<bool>| {
        let (at, holds) = ordinals.find_map(|at| Some((at, test(file.chunk(at).text())?)))?;
        holds.then_some(at)
    };
    let opening = || nearest(Box::new((0..first).rev()), may_open_literal);
    let closing = || nearest(Box::new(last + 1..file.chunk_ids().len()), may_close_literal);
    let Some((closes, opens)) = may_close_literal(text).zip(may_open_literal(text)) else {
        return opening().zip(closing());
    };
    let (from, to) = (closes.then(opening).flatten(), opens.then(closing).flatten());
    from.or(to).map(|_| (from.unwrap_or(first), to.unwrap_or(last)))
}
