//! Files, imports, lowering and deltas, and the way back from an axiom to its place. Knows nothing of LSP.
//!
//! A file is a list of chunks, each a salsa input with positions of its own. An edit replaces the chunks that it touches.
//! Salsa computes only what it is asked for, so [`Workspace::catch_up`] asks about the chunks that may have changed.
//! It adds those that did to each ontology's [`Edits`], and keeps up its index.

pub mod batch;
mod closure;
pub mod db;
mod disk;
mod edits;
mod file;
mod fuzzy;
mod importers;
mod index;
mod kinds;
mod lexicon;
mod loading;
mod ontology;
mod read_only;
mod relocation;
mod resolver;
mod splice;
#[cfg(test)]
mod tests;
mod text;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

pub use crate::model::preferred;
pub use disk::{Watch, canonical, files_under};
pub use edits::{Edits, Test, Update, net};
pub use file::{Chunk, File, Mentioned, Stated};
pub use fuzzy::{Closeness, folded};
pub use kinds::data_properties;
pub use lexicon::{Hit, Query};
pub use loading::dialect_of_buffer;
pub use ontology::Ontology;
pub use relocation::relocate_imports;
pub use text::{Encoding, FileRange, Position, position};

pub use crate::formats::lines::line_starts;

use self::closure::Resolutions;
use self::db::{ChunkInput, Database};
use self::file::FileState;
use self::importers::Importers;
use self::ontology::OntologyState;
use self::resolver::Resolver;
use self::text::Columns;
use crate::formats::{Keep, whole};
use crate::syntax::{Detail, Lowered, Place};

/// Some dozens of statements.
const CHUNK_BYTES: usize = 2048;

/// With how many of the chunks that have just left a new one shares its axioms.
const RECYCLED_CHUNKS: usize = 32;

/// How many chunks are found unchanged in the time that it takes to lower one.
const CHECKS_PER_LOWERING: usize = 8;

/// So many changes to an index are always taken in one by one.
const SPARE_CHANGES: usize = if cfg!(test) { 4 } else { 256 };

/// Stands for one path for as long as the workspace lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// Is given to another chunk once this one is replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ChunkId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OntologyId(u32);

/// Grows with every change to any text.
pub type Revision = u64;

impl FileId {
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl ChunkId {
    fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
struct ChunkState {
    input: Option<ChunkInput>,
    /// None while the chunk is unused.
    file: Option<FileId>,
    ordinal: u32,
    /// None until its input has its text.
    place: Option<Place>,
    text: Arc<str>,
    /// Where each line but the first starts.
    lines: Box<[u32]>,
    columns: Columns,
    is_header: bool,
    /// Whether it waits to be lowered. Until then a new chunk says nothing, and an old one what it said before.
    is_outdated: bool,
    /// What the query last gave.
    lowered: Arc<Lowered>,
}

impl ChunkState {
    fn input(&self) -> ChunkInput {
        self.input.expect("a chunk in a file has an input")
    }
}

pub struct Workspace {
    db: Mutex<Database>,
    revision: Revision,
    chunk_bytes: usize,
    detail: Detail,

    files: Vec<FileState>,
    by_path: FxHashMap<PathBuf, FileId>,
    chunks: Vec<ChunkState>,
    unused_chunks: Vec<ChunkId>,
    /// Outdated chunks with new text. They go before `reinterpreted`, which only a changed scope may have outdated.
    written: VecDeque<ChunkId>,
    reinterpreted: VecDeque<ChunkId>,
    /// Whether the indexes may still hold names by what a prefix used to mean.
    has_outdated_names: bool,
    /// Chunks that have left their file, and are not yet free to be used again.
    leaving: VecDeque<ChunkId>,

    ontologies: Vec<OntologyState>,
    next_ontology: u32,
    /// Whether imports, or which files are open, may have changed.
    is_reshaped: bool,
    resolver: Resolver,
    resolutions: Resolutions,
    /// Whether it serves an editor.
    is_live: bool,
    importers: Importers,
    mirror: Option<PathBuf>,
}

impl Default for Workspace {
    fn default() -> Workspace {
        Workspace {
            db: Mutex::default(),
            revision: 0,
            chunk_bytes: CHUNK_BYTES,
            detail: Detail::Mentions,
            files: Vec::new(),
            by_path: FxHashMap::default(),
            chunks: Vec::new(),
            unused_chunks: Vec::new(),
            written: VecDeque::new(),
            reinterpreted: VecDeque::new(),
            has_outdated_names: false,
            leaving: VecDeque::new(),
            ontologies: Vec::new(),
            next_ontology: 0,
            is_reshaped: false,
            resolver: Resolver::default(),
            resolutions: Resolutions::default(),
            is_live: false,
            importers: Importers::default(),
            mirror: None,
        }
    }
}

impl Workspace {
    /// A workspace in which a file that is opened joins the ontology of a file on disk that imports it.
    pub fn for_editor() -> Workspace {
        Workspace { is_live: true, ..Workspace::default() }
    }

    /// One that is only read once, as fast and as lean as can be: no mentions, and no index.
    pub fn for_batch(keep: Keep) -> Workspace {
        Workspace { detail: Detail::Axioms(keep), chunk_bytes: whole::CHUNK_BYTES, ..Workspace::default() }
    }

    /// Tiny chunks, so that short texts have boundaries.
    #[cfg(test)]
    pub fn with_chunk_bytes(chunk_bytes: usize) -> Workspace {
        Workspace { chunk_bytes, ..Workspace::default() }
    }

    /// One that notes the name of each query that it executes.
    #[cfg(test)]
    pub fn logging(log: Arc<Mutex<Vec<String>>>) -> Workspace {
        Workspace { db: Mutex::new(Database::logging(log)), ..Workspace::default() }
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
        self.by_path.get(path).map(|&id| self.file(id)).filter(|file| !file.chunk_ids().is_empty())
    }

    /// The loaded files.
    pub fn files(&self) -> impl Iterator<Item = File<'_>> {
        (0..self.files.len() as u32).map(|id| self.file(FileId(id))).filter(|file| !file.chunk_ids().is_empty())
    }

    pub fn chunk(&self, id: ChunkId) -> Chunk<'_> {
        self.live_chunk(id).expect("the chunk is in use")
    }

    fn live_chunk(&self, id: ChunkId) -> Option<Chunk<'_>> {
        let state = &self.chunks[id.index()];
        Some(Chunk { id, file: self.file(state.file?), state })
    }

    pub fn ontologies(&self) -> impl Iterator<Item = Ontology<'_>> {
        self.ontologies.iter().map(|state| Ontology { workspace: self, state })
    }

    /// The ontologies that a file belongs to. Features show it in the first.
    pub fn ontologies_of(&self, file: FileId) -> impl Iterator<Item = Ontology<'_>> {
        self.ontologies().filter(move |ontology| ontology.contains(file))
    }

    /// How many chunks wait to be lowered, indexed or forgotten, or a few more.
    pub fn backlog(&self) -> usize {
        let unindexed: usize = self.ontologies.iter().map(|ontology| ontology.index.backlog()).sum();
        self.written.len() + self.reinterpreted.len() + self.leaving.len() + unindexed
    }

    /// Whether every chunk says what its text does, although the indexes may be behind.
    pub fn is_lowered(&self) -> bool {
        self.written.is_empty() && self.reinterpreted.is_empty()
    }

    /// Follows imports, and lowers up to `limit` outdated chunks. Once all are lowered, it indexes and forgets twice as many.
    /// Must follow every change, before anything is read.
    pub fn catch_up(&mut self, limit: usize) {
        if std::mem::take(&mut self.is_reshaped) {
            self.reshape();
        }
        self.lower_up_to(limit);
        while self.is_lowered() && self.share_kinds() {
            self.lower_up_to(limit);
        }
        if self.is_lowered() {
            let limit = limit.saturating_mul(2);
            for at in 0..self.ontologies.len() {
                self.index(at, limit);
            }
            for chunk in self.leaving.drain(..limit.min(self.leaving.len())).collect::<Vec<_>>() {
                self.forget(chunk);
            }
        }
        self.has_outdated_names &= self.backlog() > 0;
    }

    fn lower_up_to(&mut self, limit: usize) {
        let mut left = limit.saturating_mul(CHECKS_PER_LOWERING);
        while left > 0 && !self.is_lowered() {
            let mut chunks = Vec::new();
            while chunks.len() < left.div_ceil(CHECKS_PER_LOWERING)
                && let Some(chunk) = self.written.pop_front().or_else(|| self.reinterpreted.pop_front())
            {
                chunks.extend(std::mem::take(&mut self.chunks[chunk.index()].is_outdated).then_some(chunk));
            }
            let checked = chunks.len();
            left = left.saturating_sub(checked + self.lower(chunks) * (CHECKS_PER_LOWERING - 1));
        }
    }

    /// Asks again about all chunks of a file whose scope has changed.
    fn recheck(&mut self, file: FileId) {
        for &chunk in &self.files[file.index()].chunks {
            if !std::mem::replace(&mut self.chunks[chunk.index()].is_outdated, true) {
                self.reinterpreted.push_back(chunk);
                self.has_outdated_names = true;
            }
        }
    }

    fn index(&mut self, at: usize, limit: usize) {
        let OntologyState { index, files, .. } = &mut self.ontologies[at];
        let chunks = || files.iter().map(|file| &self.files[file.index()].chunks);
        // To enter every chunk again is then less work.
        if index.backlog() > chunks().map(Vec::len).sum::<usize>() + SPARE_CHANGES {
            index.clear();
            for &chunk in chunks().flatten() {
                index.add(chunk, &self.chunks[chunk.index()].lowered);
            }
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

    /// Returns how many of them have changed.
    fn lower(&mut self, chunks: Vec<ChunkId>) -> usize {
        if chunks.is_empty() {
            return 0;
        }
        let inputs: Vec<ChunkInput> = chunks.iter().map(|chunk| self.chunks[chunk.index()].input()).collect();
        let old = self.leaving.iter().rev().take(RECYCLED_CHUNKS);
        let replaced: Vec<_> = old.map(|chunk| self.chunks[chunk.index()].lowered.clone()).collect();
        let results = self.db.get_mut().lower(&inputs, &replaced);
        chunks.into_iter().zip(results).filter(|(chunk, lowered)| self.install(*chunk, lowered)).count()
    }

    /// Changes what a chunk says, in every ontology that it belongs to. Returns whether that is news.
    fn install(&mut self, id: ChunkId, new: &Arc<Lowered>) -> bool {
        let chunk = &mut self.chunks[id.index()];
        chunk.is_outdated = false;
        if Arc::ptr_eq(&chunk.lowered, new) {
            return false;
        }
        let old = std::mem::replace(&mut chunk.lowered, new.clone());
        for ontology in self.ontologies.iter_mut().filter(|it| chunk.file.is_some_and(|file| it.files.contains(&file)))
        {
            ontology.record(id, Some(&old), Some(new));
        }
        true
    }

    /// An outdated chunk, which is yet to be put among its file's.
    fn new_chunk(&mut self, file: FileId, text: &str) -> ChunkId {
        let id = self.unused_chunks.pop().unwrap_or_else(|| {
            self.chunks.push(ChunkState::default());
            ChunkId(self.chunks.len() as u32 - 1)
        });
        let (input, lines) = (self.chunks[id.index()].input, line_starts(text).map(|start| start as u32).collect());
        let (file, columns, text) = (Some(file), Columns::of(text), text.into());
        self.chunks[id.index()] =
            ChunkState { input, file, text, lines, columns, is_outdated: true, ..ChunkState::default() };
        self.written.push_back(id);
        id
    }

    /// Takes a chunk out of its file. The slow part is left to [`Workspace::forget`].
    fn retire(&mut self, id: ChunkId) {
        let chunk = &mut self.chunks[id.index()];
        let file = chunk.file.take();
        chunk.is_outdated = false;
        for ontology in self.ontologies.iter_mut().filter(|it| file.is_some_and(|file| it.files.contains(&file))) {
            ontology.record(id, Some(&chunk.lowered), None);
        }
        self.leaving.push_back(id);
    }

    fn forget(&mut self, id: ChunkId) {
        let input = self.chunks[id.index()].input;
        self.chunks[id.index()] = ChunkState { input, ..ChunkState::default() };
        input.inspect(|&input| self.db.get_mut().clear(input));
        self.unused_chunks.push(id);
    }
}
