//! Reading a file: its text, its chunks and its statements.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::db::{self, ChunkInput, Db, FileInput};
use super::disk::Stamp;
use super::read_only::ReadOnly;
use super::text::{self, Splice};
use super::{ChunkId, ChunkState, Encoding, FileId, FileRange, Position, Revision, Workspace};
use crate::formats::{self, Format};
use crate::model::{Annotated, Axiom, Document, Iri, Profile};
use crate::syntax::{
    self, Dialect, ErrorCode, Lowered, Mention, Prefixes, Scope, Statement, StatementKind, StatementNode, Style,
    SyntaxNode, TextRange, TextSize,
};

/// Files in the order in which imports lead to them, each once.
pub type Files = IndexSet<FileId, FxBuildHasher>;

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
    /// Whether a file before this one misses the same import.
    pub is_repeated: bool,
}

pub struct FileState {
    pub path: PathBuf,
    pub input: FileInput,
    pub dialect: Dialect,
    /// For a format that has no dialect.
    pub read_only: Option<ReadOnly>,
    /// Empty exactly while the file is not loaded.
    pub chunks: Vec<ChunkId>,
    /// Of each chunk, and then the end of the file.
    pub starts: Vec<Start>,
    /// The chunks that may hold a prefix, an import, the ontology's name or a profile, in order.
    pub headers: Vec<ChunkId>,
    /// The chunks of each OBO stanza, and the stanzas that have several.
    pub stanzas: FxHashMap<u64, SmallVec<[ChunkId; 2]>>,
    pub repeated: FxHashSet<u64>,
    /// What its queries last gave.
    pub scope: Arc<Scope>,
    pub profiles: Vec<Profile>,
    pub data: Arc<FxHashSet<Iri>>,
    pub chosen_prefixes: OnceLock<Prefixes>,
    pub links: Vec<Link>,
    pub is_gzipped: bool,
    /// Whether it is a buffer that stands for no file on disk.
    pub is_detached: bool,
    pub is_open: bool,
    /// Of the file on disk that the text came from; none for an editor's buffer.
    pub stamp: Option<Stamp>,
    /// The latest edits, each with the revision that it made.
    pub journal: VecDeque<(Revision, Splice)>,
    /// The journal holds every edit after this revision.
    pub journal_start: Revision,
}

/// A file of the workspace. Offsets count bytes from its start.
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
    pub fn new(path: PathBuf, input: FileInput, revision: Revision) -> FileState {
        FileState {
            path,
            input,
            dialect: Dialect::El,
            read_only: None,
            chunks: Vec::new(),
            starts: vec![Start::default()],
            headers: Vec::new(),
            stanzas: FxHashMap::default(),
            repeated: FxHashSet::default(),
            scope: Arc::default(),
            profiles: Vec::new(),
            data: Arc::default(),
            chosen_prefixes: OnceLock::new(),
            links: Vec::new(),
            is_gzipped: false,
            is_detached: false,
            is_open: false,
            stamp: None,
            journal: VecDeque::new(),
            journal_start: revision,
        }
    }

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

    /// None for a format that is read-only.
    pub fn dialect(self) -> Option<Dialect> {
        self.state.read_only.is_none().then_some(self.state.dialect)
    }

    pub fn is_el(self) -> bool {
        self.dialect() == Some(Dialect::El)
    }

    pub fn format(self) -> Format {
        self.state.read_only.as_ref().map_or(self.state.dialect.format(), |it| it.format)
    }

    /// The dialect in which an editor can change it, or why none can.
    pub fn editable(self) -> Result<Dialect, String> {
        match self.dialect() {
            None => Err(format!("{} is {}, which is read-only", self.name(), self.format().name())),
            Some(_) if self.state.is_gzipped => Err(format!("{} is compressed, and so read-only", self.name())),
            Some(dialect) => Ok(dialect),
        }
    }

    /// Whether its text comes from an editor.
    pub fn is_buffer(self) -> bool {
        self.state.stamp.is_none()
    }

    /// Whether it is a buffer that stands for no file on disk, such as an old revision. Nothing imports one.
    pub fn is_detached(self) -> bool {
        self.state.is_detached
    }

    /// Whether the author has it open, or named it on the command line. Any other file is only imported.
    pub fn is_open(self) -> bool {
        self.state.is_open
    }

    /// The first error that would keep other tools from reading a file that is not `.el`.
    pub fn fault(self) -> Option<formats::Error> {
        let errors = self.chunks().flat_map(|chunk| chunk.lowered().errors.iter().map(move |error| (chunk, error)));
        let (chunk, error) = errors.filter(|_| !self.is_el()).find(|(_, error)| error.code != ErrorCode::NotOwl)?;
        let Position { line, column } = self.position(chunk.start() + error.range.start(), Encoding::Characters);
        let position = Some(formats::Position { line: line + 1, column: column + 1 });
        Some(formats::Error { message: error.message.clone(), position })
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

    pub fn scope(self) -> &'a Scope {
        &self.state.scope
    }

    /// Those with which `.el` spells its names. They do not depend on which names it has.
    pub fn prefixes(self) -> &'a Prefixes {
        if self.dialect().is_some() { &self.state.scope.prefixes } else { self.chosen_prefixes() }
    }

    /// Those that it would get if it were converted to `.el`. To choose them takes a pass over its axioms.
    pub fn chosen_prefixes(self) -> &'a Prefixes {
        if self.is_el() {
            return self.prefixes();
        }
        self.state.chosen_prefixes.get_or_init(|| {
            let own = self.state.read_only.as_ref().map_or(&self.state.scope.prefixes, |it| &it.prefixes);
            let headers = || self.header_chunks().flat_map(|chunk| &chunk.lowered().ontologies);
            let annotations = headers().flat_map(|header| &header.annotations);
            let document = Document {
                iri: headers().find_map(|header| header.iri),
                prefixes: own.declared().to_vec(),
                annotations: annotations.cloned().collect(),
                ..Document::default()
            };
            let axioms = self.chunks().flat_map(|chunk| &chunk.lowered().axioms);
            syntax::choose_prefixes_for(&document, axioms).with_usual()
        })
    }

    /// Whether its import closure declares a property as a data property, and not as a role.
    pub fn is_data(self, property: Iri) -> bool {
        self.state.data.contains(&property)
    }

    pub fn profiles(self) -> &'a [Profile] {
        &self.state.profiles
    }

    /// Symbols or words, as its first statements have it.
    pub fn style(self) -> Style {
        self.chunks()
            .take(if self.is_el() { 64 } else { 0 })
            .find_map(|chunk| Style::detect(chunk.text()))
            .unwrap_or_default()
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
    pub fn closure(self) -> Files {
        super::closure::closure(self.id, |file| self.workspace.file(file).imported().collect())
    }

    /// The files that its imports led to.
    pub fn imported(self) -> impl Iterator<Item = FileId> {
        self.state.links.iter().filter_map(|link| link.target.as_ref().ok().copied())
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

    pub fn statements(self) -> impl DoubleEndedIterator<Item = Stated<'a>> {
        self.chunks().flat_map(Chunk::statements)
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
        let column = chunk.state.columns.between(chunk.text(), start..end, encoding);
        Position { line: chunk.first_line() + above.len() as u32, column }
    }

    /// A position past the end of its line or of the file is that end.
    pub fn offset(self, position: Position, encoding: Encoding) -> TextSize {
        let starts = &self.state.starts[..self.state.chunks.len()];
        let chunk = self.chunk(starts.partition_point(|start| start.line <= position.line) - 1);
        let start = match (position.line - chunk.first_line()).checked_sub(1) {
            Some(above) => chunk.state.lines.get(above as usize).map_or(chunk.text().len(), |&start| start as usize),
            None => 0,
        };
        let offset = start + text::offset_in_line(&chunk.text()[start..], position.column, encoding);
        chunk.start() + TextSize::new(offset as u32)
    }

    /// A line without its line break.
    pub fn line_range(self, line: u32) -> TextRange {
        let start = |line| self.offset(Position { line, column: 0 }, Encoding::Utf8);
        let (start, next) = (start(line), start(line + 1));
        let chunk = self.chunk_at(start);
        let text = &chunk.text()[TextRange::new(start, next) - chunk.start()];
        TextRange::at(start, TextSize::of(text.trim_end_matches(['\n', '\r'])))
    }
}

impl<'a> Chunk<'a> {
    pub fn text(self) -> &'a str {
        &self.state.text
    }

    pub fn lowered(self) -> &'a Lowered {
        &self.state.lowered
    }

    /// What it says, for another thread.
    pub fn shared(self) -> Arc<Lowered> {
        self.state.lowered.clone()
    }

    /// Runs a query about it.
    pub fn ask<T>(self, query: impl FnOnce(&dyn Db, ChunkInput) -> T) -> T {
        query(&*self.file.workspace.db.lock(), self.state.input())
    }

    /// None in a format that is read-only.
    pub fn tree(self) -> Option<SyntaxNode> {
        self.file.dialect().map(|_| SyntaxNode::new_root(self.ask(db::tree)))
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

    /// Its ranges count from the start of the chunk.
    pub fn node(self) -> Option<StatementNode> {
        let end = Some(self.statement.head_end).filter(|_| self.statement.kind != StatementKind::Heading)?;
        let last = TextRange::new(end.checked_sub(1.into())?, end);
        StatementNode::cast(self.chunk.tree()?.child_or_token_at_range(last)?.into_node()?)
    }

    /// The name that it declares, defines, describes or is about. In OBO that is on the stanza's `id` line.
    pub fn subject(self) -> Option<Mentioned<'a>> {
        Some(Mentioned { chunk: self.chunk, mention: self.chunk.lowered().subject_of(self.statement)? })
    }

    fn index(self) -> usize {
        self.chunk.lowered().statements.element_offset(self.statement).expect("a statement is in its chunk")
    }

    /// The statements above it in its file, nearest first.
    pub fn above(self) -> impl Iterator<Item = Stated<'a>> {
        let chunks = (0..self.chunk.ordinal()).rev().map(move |ordinal| self.chunk.file.chunk(ordinal));
        let own = self.chunk.lowered().statements[..self.index()].iter().rev();
        own.map(move |statement| Stated { statement, ..self }).chain(chunks.flat_map(|chunk| chunk.statements().rev()))
    }

    /// The statements below it in its file.
    pub fn below(self) -> impl Iterator<Item = Stated<'a>> {
        let file = self.chunk.file;
        let chunks = (self.chunk.ordinal() + 1..file.chunk_ids().len()).map(move |ordinal| file.chunk(ordinal));
        let own = self.chunk.lowered().statements[self.index() + 1..].iter();
        own.map(move |statement| Stated { statement, ..self }).chain(chunks.flat_map(Chunk::statements))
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
