//! Reading a file: its text, its runs and its statements.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::disk::Stamp;
use super::text::{self, Splice};
use super::{Encoding, FileId, FileRange, Position, Revision, RunId, RunState, Workspace};
use crate::formats::Remark;
use crate::model::{Annotated, Axiom, Profile};
use crate::syntax::{self, Lowered, Mention, Prefixes, Statement, StatementNode, Style, TextRange, TextSize};

/// Where a run starts in its file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Start {
    pub offset: TextSize,
    pub line: u32,
}

/// An `import` statement, and the file that it led to or why it led to none.
#[derive(Clone, Debug)]
pub struct Link {
    pub(super) run: RunId,
    /// Of its path or IRI, from the start of its run.
    pub range: TextRange,
    pub target: Result<FileId, String>,
}

#[derive(Default)]
pub struct FileState {
    pub path: PathBuf,
    /// Empty exactly while the file is not loaded.
    pub runs: Vec<RunId>,
    /// Of each run, and then the end of the file.
    pub starts: Vec<Start>,
    /// The runs that may hold a `prefix`, `import`, `ontology` or `profile` statement, in order.
    pub headers: Vec<RunId>,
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

/// Some dozens of statements of a file. Ranges in [`Run::lowered`] count from the start of the run.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub id: RunId,
    pub file: File<'a>,
    pub(super) state: &'a RunState,
}

/// A statement in its place.
#[derive(Clone, Copy)]
pub struct Stated<'a> {
    pub run: Run<'a>,
    pub statement: &'a Statement,
}

/// A name in its place.
#[derive(Clone, Copy)]
pub struct Mentioned<'a> {
    pub run: Run<'a>,
    pub mention: &'a Mention,
}

impl FileState {
    /// The number of the run that holds an offset; at a boundary, the later one.
    pub fn ordinal_at(&self, offset: TextSize) -> usize {
        self.starts[..self.runs.len()].partition_point(|start| start.offset <= offset) - 1
    }

    pub fn len(&self) -> TextSize {
        self.starts[self.runs.len()].offset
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
        self.runs().take(64).find_map(|run| Style::detect(run.text())).unwrap_or_default()
    }

    /// The line break that it uses first.
    pub fn line_break(self) -> &'static str {
        syntax::line_break(self.run(0).text())
    }

    /// Each `import`, with the range of its path or IRI.
    pub fn imports(self) -> impl Iterator<Item = (FileRange, &'a Result<FileId, String>)> {
        self.state.links.iter().map(move |link| (self.workspace.run(link.run).at(link.range), &link.target))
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

    /// The run with this [`Run::ordinal`].
    pub fn run(self, ordinal: usize) -> Run<'a> {
        self.workspace.run(self.state.runs[ordinal])
    }

    pub fn run_ids(self) -> &'a [RunId] {
        &self.state.runs
    }

    pub fn runs(self) -> impl DoubleEndedIterator<Item = Run<'a>> + ExactSizeIterator {
        self.state.runs.iter().map(|&run| self.workspace.run(run))
    }

    /// The runs that hold its `prefix`, `import`, `ontology` and `profile` statements.
    pub fn header_runs(self) -> impl Iterator<Item = Run<'a>> {
        self.state.headers.iter().map(|&run| self.workspace.run(run))
    }

    pub fn run_at(self, offset: TextSize) -> Run<'a> {
        self.run(self.state.ordinal_at(offset))
    }

    /// The runs that a range touches.
    pub fn runs_in(self, range: TextRange) -> impl Iterator<Item = Run<'a>> {
        (self.state.ordinal_at(range.start())..=self.state.ordinal_at(range.end()))
            .map(move |ordinal| self.run(ordinal))
    }

    /// The statements that a range touches, be it only at an end.
    pub fn statements_in(self, range: TextRange) -> impl Iterator<Item = Stated<'a>> {
        let statements = self.runs_in(range).flat_map(Run::statements);
        statements.filter(move |stated| stated.range().range.intersect(range).is_some())
    }

    pub fn statement_at(self, offset: TextSize) -> Option<Stated<'a>> {
        self.statements_in(TextRange::empty(offset)).next()
    }

    /// The name at an offset, which may also be at its end or on its hint.
    pub fn mention_at(self, offset: TextSize) -> Option<Mentioned<'a>> {
        let run = self.run_at(offset);
        let offset = offset - run.start();
        let mentions = &run.lowered().mentions;
        let mention = mentions[..mentions.partition_point(|mention| mention.range.start() <= offset)].last()?;
        (offset <= mention.hint.unwrap_or(mention.range).end()).then_some(Mentioned { run, mention })
    }

    /// Copies the text of a range.
    pub fn text(self, range: TextRange) -> String {
        let parts = self.runs_in(range).filter_map(|run| {
            let common = run.range().intersect(range)?;
            run.text().get(std::ops::Range::from(common - run.start()))
        });
        parts.collect()
    }

    pub fn position(self, offset: TextSize, encoding: Encoding) -> Position {
        let run = self.run_at(offset);
        let end = run.text().floor_char_boundary((offset - run.start()).into());
        let above = &run.state.lines[..run.state.lines.partition_point(|&start| start as usize <= end)];
        let start = above.last().map_or(0, |&start| start as usize);
        Position { line: run.first_line() + above.len() as u32, column: encoding.len(&run.text()[start..end]) }
    }

    /// A position past the end of its line or of the file is that end.
    pub fn offset(self, position: Position, encoding: Encoding) -> TextSize {
        let starts = &self.state.starts[..self.state.runs.len()];
        let run = self.run(starts.partition_point(|start| start.line <= position.line) - 1);
        let within = Position { line: position.line - run.first_line(), ..position };
        run.start() + TextSize::new(text::offset(run.text(), within, encoding) as u32)
    }

    /// A line without its line break.
    pub fn line_range(self, line: u32) -> TextRange {
        let at = |column| self.offset(Position { line, column }, Encoding::Utf8);
        TextRange::new(at(0), at(u32::MAX))
    }
}

impl<'a> Run<'a> {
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

    /// A range of the run as a range of its file.
    pub fn at(self, range: TextRange) -> FileRange {
        self.file.at(range + self.start())
    }

    pub fn statements(self) -> impl DoubleEndedIterator<Item = Stated<'a>> {
        self.lowered().statements.iter().map(move |statement| Stated { run: self, statement })
    }

    pub fn mentions(self) -> impl Iterator<Item = Mentioned<'a>> {
        self.lowered().mentions.iter().map(move |mention| Mentioned { run: self, mention })
    }

    pub fn imports(self) -> impl Iterator<Item = &'a Link> {
        self.file.state.links.iter().filter(move |link| link.run == self.id)
    }

    /// Whether a `# allow:` comment covers a code at a range of the run.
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
        self.run.at(self.statement.range)
    }

    /// Without its annotations.
    pub fn head(self) -> FileRange {
        self.run.at(self.statement.head())
    }

    /// Without its annotations.
    pub fn text(self) -> &'a str {
        &self.run.text()[self.statement.head()]
    }

    /// Parses it into a tree, which is not kept. Its ranges count from the start of the run.
    pub fn node(self) -> Option<StatementNode> {
        syntax::parse_statement_at(self.run.text(), self.statement.range.start())
    }

    pub fn axioms(self) -> &'a [Annotated] {
        self.run.lowered().axioms_of(self.statement)
    }

    /// The axiom that it states, declares or tests.
    pub fn axiom(self) -> Option<&'a Arc<Axiom>> {
        Some(&self.axioms().first()?.axiom)
    }

    pub fn mentions(self) -> impl Iterator<Item = Mentioned<'a>> {
        let mentions = self.run.lowered().mentions_in(self.statement.range);
        mentions.iter().map(move |mention| Mentioned { run: self.run, mention })
    }
}

impl<'a> Mentioned<'a> {
    /// Without its hint.
    pub fn range(self) -> FileRange {
        self.run.at(self.mention.range)
    }

    pub fn text(self) -> &'a str {
        &self.run.text()[self.mention.range]
    }

    pub fn statement(self) -> Option<Stated<'a>> {
        let statements = &self.run.lowered().statements;
        let before = statements.partition_point(|statement| statement.range.start() <= self.mention.range.start());
        Some(Stated { run: self.run, statement: statements[..before].last()? })
    }
}
