//! Files, imports, lowering and deltas, and the way back from an axiom to its place. Knows nothing of LSP.
//!
//! A file is a list of runs, each a salsa input with positions of its own. An edit replaces the runs that it touches.
//! [`Workspace::catch_up`] lowers the new ones, adds them to each ontology's [`Edits`], and keeps up its index.
//! Commands that edit nothing can use [`batch`] instead, which keeps none of this.

pub mod batch;
mod db;
mod disk;
mod edits;
mod file;
mod foreign;
mod fuzzy;
mod index;
mod lexicon;
mod loading;
mod ontology;
mod resolver;
mod shape;
mod splice;
#[cfg(test)]
mod tests;
mod text;
mod visitors;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

pub use crate::model::preferred;
pub use disk::{canonical, files_under};
pub use edits::{Edits, Test, Update, net};
pub use file::{File, Mentioned, Run, Stated};
pub use fuzzy::{Closeness, folded};
pub use lexicon::{Hit, Query};
pub use ontology::Ontology;
pub use text::{Encoding, FileRange, Position, line_starts, position};

use self::db::{Database, Input, RunSource};
use self::file::FileState;
use self::ontology::OntologyState;
use self::resolver::Resolver;
use self::shape::Resolutions;
use self::visitors::Visitors;
use crate::syntax::Lowered;

/// Some dozens of statements.
const RUN_BYTES: usize = 2048;

/// With how many of the runs that have just left a new one shares its axioms.
const RECYCLED_RUNS: usize = 32;

/// So many changes to an index are always taken in one by one.
const SPARE_CHANGES: usize = if cfg!(test) { 4 } else { 256 };

/// Stands for one path for as long as the workspace lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// Is given to another run once this one is replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RunId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OntologyId(u32);

/// Grows with every change to any text.
pub type Revision = u64;

impl FileId {
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl RunId {
    fn index(self) -> usize {
        self.0 as usize
    }
}

struct RunState {
    input: Input,
    /// None while the run is unused.
    file: Option<FileId>,
    ordinal: u32,
    text: Arc<str>,
    /// Where each line but the first starts.
    lines: Box<[u32]>,
    is_header: bool,
    /// Whether it waits to be lowered. Until then a new run says nothing, and an old one what it said before.
    is_outdated: bool,
    lowered: Arc<Lowered>,
}

pub struct Workspace {
    db: Mutex<Database>,
    revision: Revision,
    run_bytes: usize,

    files: Vec<FileState>,
    by_path: FxHashMap<PathBuf, FileId>,
    runs: Vec<RunState>,
    unused_runs: Vec<RunId>,
    /// Outdated runs with new text. They go before `reinterpreted`, which only a changed prefix outdated.
    written: VecDeque<RunId>,
    reinterpreted: VecDeque<RunId>,
    /// Whether the indexes may still hold names by what a prefix used to mean.
    has_outdated_names: bool,
    /// Runs that have left their file, and are not yet free to be used again.
    leaving: VecDeque<RunId>,

    ontologies: Vec<OntologyState>,
    next_ontology: u32,
    /// Whether imports, or which files are open, may have changed.
    is_reshaped: bool,
    resolver: Resolver,
    resolutions: Resolutions,
    seeks_importers: bool,
    visitors: Visitors,
}

impl Default for Workspace {
    fn default() -> Workspace {
        Workspace {
            db: Mutex::default(),
            revision: 0,
            run_bytes: RUN_BYTES,
            files: Vec::new(),
            by_path: FxHashMap::default(),
            runs: Vec::new(),
            unused_runs: Vec::new(),
            written: VecDeque::new(),
            reinterpreted: VecDeque::new(),
            has_outdated_names: false,
            leaving: VecDeque::new(),
            ontologies: Vec::new(),
            next_ontology: 0,
            is_reshaped: false,
            resolver: Resolver::default(),
            resolutions: Resolutions::default(),
            seeks_importers: false,
            visitors: Visitors::default(),
        }
    }
}

impl Workspace {
    /// A workspace in which a file that is opened joins the ontology of a file on disk that imports it.
    pub fn for_editor() -> Workspace {
        Workspace { seeks_importers: true, ..Workspace::default() }
    }

    /// Tiny runs, so that short texts have boundaries.
    #[cfg(test)]
    pub fn with_run_bytes(run_bytes: usize) -> Workspace {
        Workspace { run_bytes, ..Workspace::default() }
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn file(&self, id: FileId) -> File<'_> {
        File { id, workspace: self, state: &self.files[id.index()] }
    }

    fn file_mut(&mut self, id: FileId) -> &mut FileState {
        &mut self.files[id.index()]
    }

    /// The loaded file with a [`canonical`] path.
    pub fn file_at(&self, path: &Path) -> Option<File<'_>> {
        self.by_path.get(path).map(|&id| self.file(id)).filter(|file| !file.run_ids().is_empty())
    }

    /// The loaded files.
    pub fn files(&self) -> impl Iterator<Item = File<'_>> {
        (0..self.files.len() as u32).map(|id| self.file(FileId(id))).filter(|file| !file.run_ids().is_empty())
    }

    pub fn run(&self, id: RunId) -> Run<'_> {
        self.live_run(id).expect("the run is in use")
    }

    fn live_run(&self, id: RunId) -> Option<Run<'_>> {
        let state = &self.runs[id.index()];
        Some(Run { id, file: self.file(state.file?), state })
    }

    pub fn ontologies(&self) -> impl Iterator<Item = Ontology<'_>> {
        self.ontologies.iter().map(|state| Ontology { workspace: self, state })
    }

    /// The ontologies that a file belongs to. Features show it in the first.
    pub fn ontologies_of(&self, file: FileId) -> impl Iterator<Item = Ontology<'_>> {
        self.ontologies().filter(move |ontology| ontology.contains(file))
    }

    /// How many runs wait to be lowered, indexed or forgotten, or a few more.
    pub fn backlog(&self) -> usize {
        let unindexed: usize = self.ontologies.iter().map(|ontology| ontology.index.backlog()).sum();
        self.written.len() + self.reinterpreted.len() + self.leaving.len() + unindexed
    }

    /// Whether every run says what its text does, although the indexes may be behind.
    pub fn is_lowered(&self) -> bool {
        self.written.is_empty() && self.reinterpreted.is_empty()
    }

    /// Follows imports, and lowers up to `limit` outdated runs. Once all are lowered, it indexes and forgets twice as many.
    /// Must follow every change, before anything is read.
    pub fn catch_up(&mut self, limit: usize) {
        if std::mem::take(&mut self.is_reshaped) {
            self.reshape();
        }
        let mut runs = Vec::new();
        while runs.len() < limit
            && let Some(run) = self.written.pop_front().or_else(|| self.reinterpreted.pop_front())
        {
            if std::mem::take(&mut self.runs[run.index()].is_outdated) {
                runs.push(run);
            }
        }
        self.lower(runs);
        if self.is_lowered() {
            let limit = limit.saturating_mul(2);
            (0..self.ontologies.len()).for_each(|at| self.index(at, limit));
            let leaving: Vec<_> = self.leaving.drain(..limit.min(self.leaving.len())).collect();
            leaving.into_iter().for_each(|run| self.forget(run));
        }
        self.has_outdated_names &= self.backlog() > 0;
    }

    fn index(&mut self, at: usize, limit: usize) {
        let OntologyState { index, files, .. } = &mut self.ontologies[at];
        let runs = || files.iter().map(|file| &self.files[file.index()].runs);
        // To enter every run again is then less work.
        if index.backlog() > runs().map(Vec::len).sum::<usize>() + SPARE_CHANGES {
            index.clear();
            runs().flatten().for_each(|&run| index.add(run, &self.runs[run.index()].lowered));
        }
        index.catch_up(limit);
    }

    /// What happened to each ontology since the last call. Only meaningful when all [is lowered](Self::is_lowered).
    pub fn take_edits(&mut self) -> Vec<(OntologyId, Edits)> {
        let profiles: Vec<_> = self.ontologies().map(Ontology::profiles).collect();
        let all = self.ontologies.iter_mut().zip(profiles).map(|(ontology, profiles)| {
            let mut edits = std::mem::take(&mut ontology.edits);
            edits.profiles = profiles;
            (ontology.id, edits)
        });
        all.collect()
    }

    fn lower(&mut self, runs: Vec<RunId>) {
        if runs.is_empty() {
            return;
        }
        let sources = runs.iter().map(|&id| self.run(id)).map(|Run { file, state, .. }| {
            (
                state.input,
                RunSource { text: state.text.clone(), prefixes: file.state.prefixes.clone(), scope: file.id.0 },
            )
        });
        let sources = sources.collect();
        let old = self.leaving.iter().rev().take(RECYCLED_RUNS).chain(&runs);
        let replaced: Vec<_> = old.map(|run| self.runs[run.index()].lowered.clone()).collect();
        let results = self.db.get_mut().lower(sources, &replaced);
        runs.into_iter().zip(results).for_each(|(run, lowered)| self.install(run, lowered));
    }

    /// Changes what a run says, in every ontology that it belongs to.
    fn install(&mut self, id: RunId, new: Arc<Lowered>) {
        let run = &mut self.runs[id.index()];
        let old = std::mem::replace(&mut run.lowered, new.clone());
        run.is_outdated = false;
        for ontology in self.ontologies.iter_mut().filter(|it| run.file.is_some_and(|file| it.files.contains(&file))) {
            ontology.index.remove(id, &old);
            ontology.index.add(id, &run.lowered);
            ontology.edits.record(id, Some(old.clone()), Some(new.clone()));
        }
    }

    /// An outdated run, which is yet to be put among its file's.
    fn new_run(&mut self, file: FileId, text: &str) -> RunId {
        let lines: Box<[u32]> = line_starts(text).map(|start| start as u32).collect();
        let is_header = [0].iter().chain(&lines).any(|&start| opens_header(&text[start as usize..]));
        let unused = self.unused_runs.pop();
        let input = unused.map_or_else(|| self.db.get_mut().input(), |run| self.runs[run.index()].input);
        let (file, text, lowered) = (Some(file), text.into(), Arc::default());
        let state = RunState { input, file, ordinal: 0, text, lines, is_header, is_outdated: true, lowered };
        let id = unused.unwrap_or(RunId(self.runs.len() as u32));
        match unused {
            Some(_) => self.runs[id.index()] = state,
            None => self.runs.push(state),
        }
        self.written.push_back(id);
        id
    }

    /// Takes a run out of its file. The slow part is left to [`Workspace::forget`].
    fn retire(&mut self, id: RunId) {
        let run = &mut self.runs[id.index()];
        let file = run.file.take();
        run.is_outdated = false;
        for ontology in self.ontologies.iter_mut().filter(|it| file.is_some_and(|file| it.files.contains(&file))) {
            ontology.index.remove(id, &run.lowered);
            ontology.edits.record(id, Some(run.lowered.clone()), None);
        }
        self.leaving.push_back(id);
    }

    fn forget(&mut self, id: RunId) {
        let run = &mut self.runs[id.index()];
        (run.text, run.lines, run.lowered) = Default::default();
        self.db.get_mut().clear(run.input);
        self.unused_runs.push(id);
    }
}

fn opens_header(line: &str) -> bool {
    let line = line.trim_start_matches('\u{feff}');
    ["prefix", "import", "ontology", "profile"].iter().any(|keyword| line.starts_with(keyword))
}
