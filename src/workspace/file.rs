//! Reading a file: its text, its chunks and its statements.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::disk::Stamp;
use super::text::{self, Splice};
use super::{ChunkId, ChunkState, Encoding, FileId, FileRange, Position, Revision, Workspace};
use crate::formats::Remark;
use crate::model::{Annotated, Axiom, Profile};
use crate::syntax::{self, Lowered, Mention, Prefixes, Statement, StatementNode, Style, TextRange, TextSize};

/// Where a chunk starts in its file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Start {
    pub offset: TextSize,
    pub line: u32,
}

/// An `import` statement, and the file that it led to or why it led to none.
#[derive(Clone, Debug)]
pub struct Link {
    pub(super) chunk: ChunkId,
    /// Of its path or IRI, from the start of its chunk.
    pub range: TextRange,
    pub target: Result<FileId, String>,
}

#[derive(Default)]
pub struct FileState {
    pub path: PathBuf,
    /// Empty exactly while the file is not loaded.
    pub chunks: Vec<ChunkId>,
    /// Of each chunk, and then the end of the file.
    pub starts: Vec<Start>,
    /// The chunks that may hold a `prefix`, `import`, `ontology` or `profile` statement, in order.
    pub headers: Vec<ChunkId>,
    pub prefixes: Arc<Prefixes>,
    pub profiles: Vec<Profile>,
    pub links: Vec<Link>,
    pub is_foreign: bool,
    /// What the reader of a foreign file had to say.
    pub remarks: Vec<Remark>,
    pub is_open: bool,
    /// Of the file on disk that the text came from; none for an editor's buffer.
    pub stamp: Option<Stamp>,
    /// The latest edits, each with the revision that it made.
    pub journal: VecDeque<(Revision, Splice)>,
    /// The journal holds every edit after this revision.
    pub journal_start: Revision,
}

/// A file of the workspace. Offsets count bytes from its start.
///
/// A file in another format than `.el` is *foreign*. Its text is not kept: it reads as empty lines, and each of its
/// statements and mentions is an empty range on the line where it was found.
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub id: FileId,
    pub(super) workspace: &'a Workspace,
    pub(super) state: &'a FileState,
}

/// Some dozens of statements of a file. Ranges in [`Chunk::lowered`] count from the start of the chunk.
#[derive(Clone, Copy)]
pub struct Chunk<'a> {
    pub id: ChunkId,
    pub file: File<'a>,
    pub(super) state: &'a ChunkState,
}

/// A statement in its place.
#[derive(Clone, Copy)]
pub struct Stated<'a> {
    pub chunk: Chunk<'a>,
    pub statement: &'a Statement,
}

/// A name in its place.
#[derive(Clone, Copy)]
pub struct Mentioned<'a> {
    pub chunk: Chunk<'a>,
    pub mention: &'a Mention,
}

impl FileState {
    /// The number of the chunk that holds an offset; at a boundary, the later one.
    pub fn ordinal_at(&self, offset: TextSize) -> usize {
        self.starts[..self.chunks.len()].partition_point(|start| start.offset <= offset) - 1
    }

    pub fn len(&self) -> TextSize {
        self.starts[self.chunks.len()].offset
    }
}

impl<'a> File<'a> {
    /// Absolute and canonical, except for a buffer that has no file.
    pub fn path(self) -> &'a Path {
        &self.state.path
    }

    pub fn name(self) -> String {
        self.path().file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn is_foreign(self) -> bool {
        self.state.is_foreign
    }

    /// Whether the author has it open, or named it on the command line. Any other file is only imported.
    pub fn is_open(self) -> bool {
        self.state.is_open
    }

    /// What in a foreign file was read, but perhaps not as its author meant.
    pub fn remarks(self) -> &'a [Remark] {
        &self.state.remarks
    }

    pub fn len(self) -> TextSize {
        self.state.len()
    }

    pub fn whole(self) -> FileRange {
        self.at(TextRange::up_to(self.len()))
    }

    pub fn at(self, range: TextRange) -> FileRange {
        FileRange { file: self.id, range }
    }

    pub fn prefixes(self) -> &'a Prefixes {
        &self.state.prefixes
    }

    pub fn profiles(self) -> &'a [Profile] {
        &self.state.profiles
    }

    /// Symbols or words, as its first statements have it.
    pub fn style(self) -> Style {
        self.chunks().take(64).find_map(|chunk| Style::detect(chunk.text())).unwrap_or_default()
    }

    /// The line break that it uses first.
    pub fn line_break(self) -> &'static str {
        syntax::line_break(self.chunk(0).text())
    }

    /// Each `import`, with the range of its path or IRI.
    pub fn imports(self) -> impl Iterator<Item = (FileRange, &'a Result<FileId, String>)> {
        self.state.links.iter().map(move |link| (self.workspace.chunk(link.chunk).at(link.range), &link.target))
    }

    /// Itself, and then all that it imports, directly or not.
    pub fn closure(self) -> Vec<FileId> {
        let (mut files, mut next) = (vec![self.id], 0);
        while let Some(&file) = files.get(next) {
            for (_, target) in self.workspace.file(file).imports() {
                files.extend(target.as_ref().ok().filter(|target| !files.contains(target)));
            }
            next += 1;
        }
        files
    }

    /// Where the latest edit began.
    pub fn last_edit(self) -> TextSize {
        self.state.journal.back().map_or(0.into(), |(_, splice)| splice.old.start())
    }

    /// Where a range of an earlier revision is now. None if that is too long ago.
    pub fn rebase(self, range: TextRange, since: Revision) -> Option<TextRange> {
        let later = self.state.journal.iter().filter(|(revision, _)| *revision > since);
        let shift = |offset| later.clone().fold(offset, |offset, (_, splice)| splice.shift(offset));
        (since >= self.state.journal_start).then(|| TextRange::new(shift(range.start()), shift(range.end())))
    }

    /// The chunk with this [`Chunk::ordinal`].
    pub fn chunk(self, ordinal: usize) -> Chunk<'a> {
        self.workspace.chunk(self.state.chunks[ordinal])
    }

    pub fn chunk_ids(self) -> &'a [ChunkId] {
        &self.state.chunks
    }

    pub fn chunks(self) -> impl DoubleEndedIterator<Item = Chunk<'a>> + ExactSizeIterator {
        self.state.chunks.iter().map(|&chunk| self.workspace.chunk(chunk))
    }

    /// The chunks that hold its `prefix`, `import`, `ontology` and `profile` statements.
    pub fn header_chunks(self) -> impl Iterator<Item = Chunk<'a>> {
        self.state.headers.iter().map(|&chunk| self.workspace.chunk(chunk))
    }

    pub fn chunk_at(self, offset: TextSize) -> Chunk<'a> {
        self.chunk(self.state.ordinal_at(offset))
    }

    /// The chunks that a range touches.
    pub fn chunks_in(self, range: TextRange) -> impl Iterator<Item = Chunk<'a>> {
        (self.state.ordinal_at(range.start())..=self.state.ordinal_at(range.end()))
            .map(move |ordinal| self.chunk(ordinal))
    }

    /// The statements that a range touches, be it only at an end.
    pub fn statements_in(self, range: TextRange) -> impl Iterator<Item = Stated<'a>> {
        let statements = self.chunks_in(range).flat_map(Chunk::statements);
        statements.filter(move |stated| stated.range().range.intersect(range).is_some())
    }

    pub fn statement_at(self, offset: TextSize) -> Option<Stated<'a>> {
        self.statements_in(TextRange::empty(offset)).next()
    }

    /// The name at an offset, which may also be at its end or on its hint.
    pub fn mention_at(self, offset: TextSize) -> Option<Mentioned<'a>> {
        let chunk = self.chunk_at(offset);
        let offset = offset - chunk.start();
        let mentions = &chunk.lowered().mentions;
        let mention = mentions[..mentions.partition_point(|mention| mention.range.start() <= offset)].last()?;
        (offset <= mention.hint.unwrap_or(mention.range).end()).then_some(Mentioned { chunk, mention })
    }

    /// Copies the text of a range.
    pub fn text(self, range: TextRange) -> String {
        let parts = self.chunks_in(range).filter_map(|chunk| {
            let common = chunk.range().intersect(range)?;
            chunk.text().get(std::ops::Range::from(common - chunk.start()))
        });
        parts.collect()
    }

    pub fn position(self, offset: TextSize, encoding: Encoding) -> Position {
        let chunk = self.chunk_at(offset);
        let end = chunk.text().floor_char_boundary((offset - chunk.start()).into());
        let above = &chunk.state.lines[..chunk.state.lines.partition_point(|&start| start as usize <= end)];
        let start = above.last().map_or(0, |&start| start as usize);
        Position { line: chunk.first_line() + above.len() as u32, column: encoding.len(&chunk.text()[start..end]) }
    }

    /// A position past the end of its line or of the file is that end.
    pub fn offset(self, position: Position, encoding: Encoding) -> TextSize {
        let starts = &self.state.starts[..self.state.chunks.len()];
        let chunk = self.chunk(starts.partition_point(|start| start.line <= position.line) - 1);
        let within = Position { line: position.line - chunk.first_line(), ..position };
        chunk.start() + TextSize::new(text::offset(chunk.text(), within, encoding) as u32)
    }

    /// A line without its line break.
    pub fn line_range(self, line: u32) -> TextRange {
        let at = |column| self.offset(Position { line, column }, Encoding::Utf8);
        TextRange::new(at(0), at(u32::MAX))
    }
}

impl<'a> Chunk<'a> {
    pub fn text(self) -> &'a str {
        &self.state.text
    }

    pub fn lowered(self) -> &'a Lowered {
        &self.state.lowered
    }

    /// Its number in its file.
    pub fn ordinal(self) -> usize {
        self.state.ordinal as usize
    }

    pub fn start(self) -> TextSize {
        self.file.state.starts[self.ordinal()].offset
    }

    pub fn first_line(self) -> u32 {
        self.file.state.starts[self.ordinal()].line
    }

    /// In its file.
    pub fn range(self) -> TextRange {
        TextRange::at(self.start(), TextSize::of(self.text()))
    }

    /// A range of the chunk as a range of its file.
    pub fn at(self, range: TextRange) -> FileRange {
        self.file.at(range + self.start())
    }

    pub fn statements(self) -> impl DoubleEndedIterator<Item = Stated<'a>> {
        self.lowered().statements.iter().map(move |statement| Stated { chunk: self, statement })
    }

    pub fn mentions(self) -> impl Iterator<Item = Mentioned<'a>> {
        self.lowered().mentions.iter().map(move |mention| Mentioned { chunk: self, mention })
    }

    pub fn imports(self) -> impl Iterator<Item = &'a Link> {
        self.file.state.links.iter().filter(move |link| link.chunk == self.id)
    }

    /// Whether a `# allow:` comment covers a code at a range of the chunk.
    pub fn allows(self, code: &str, range: TextRange) -> bool {
        let Lowered { allows, statements, .. } = self.lowered();
        allows
            .iter()
            .any(|allow| &*allow.code == code && statements[allow.statement as usize].range.contains_range(range))
    }
}

impl<'a> Stated<'a> {
    /// With its annotations.
    pub fn range(self) -> FileRange {
        self.chunk.at(self.statement.range)
    }

    /// Without its annotations.
    pub fn head(self) -> FileRange {
        self.chunk.at(self.statement.head())
    }

    /// Without its annotations.
    pub fn text(self) -> &'a str {
        &self.chunk.text()[self.statement.head()]
    }

    /// Parses it into a tree, which is not kept. Its ranges count from the start of the chunk.
    pub fn node(self) -> Option<StatementNode> {
        syntax::parse_statement_at(self.chunk.text(), self.statement.range.start())
    }

    pub fn axioms(self) -> &'a [Annotated] {
        self.chunk.lowered().axioms_of(self.statement)
    }

    /// The axiom that it states, declares or tests.
    pub fn axiom(self) -> Option<&'a Arc<Axiom>> {
        Some(&self.axioms().first()?.axiom)
    }

    pub fn mentions(self) -> impl Iterator<Item = Mentioned<'a>> {
        let mentions = self.chunk.lowered().mentions_in(self.statement.range);
        mentions.iter().map(move |mention| Mentioned { chunk: self.chunk, mention })
    }
}

impl<'a> Mentioned<'a> {
    /// Without its hint.
    pub fn range(self) -> FileRange {
        self.chunk.at(self.mention.range)
    }

    pub fn text(self) -> &'a str {
        &self.chunk.text()[self.mention.range]
    }

    pub fn statement(self) -> Option<Stated<'a>> {
        let statements = &self.chunk.lowered().statements;
        let before = statements.partition_point(|statement| statement.range.start() <= self.mention.range.start());
        Some(Stated { chunk: self.chunk, statement: statements[..before].last()? })
    }
}
