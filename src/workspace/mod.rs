//! Files, imports, lowering and deltas, and the way back from an axiom to its place. Knows nothing of LSP.
//!
//! A file is a list of chunks, each a salsa input with positions of its own. An edit replaces the chunks that it touches.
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
pub use file::{Chunk, File, Mentioned, Stated};
pub use fuzzy::{Closeness, folded};
pub use lexicon::{Hit, Query};
pub use ontology::Ontology;
pub use text::{Encoding, FileRange, Position, line_starts, position};

use self::db::{ChunkSource, Database, Input};
use self::file::FileState;
use self::ontology::OntologyState;
use self::resolver::Resolver;
use self::shape::Resolutions;
use self::visitors::Visitors;
use crate::syntax::Lowered;

/// Some dozens of statements.
const CHUNK_BYTES: usize = 2048;

/// With how many of the chunks that have just left a new one shares its axioms.
const RECYCLED_CHUNKS: usize = 32;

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

struct ChunkState {
    input: Input,
    /// None while the chunk is unused.
    file: Option<FileId>,
    ordinal: u32,
    text: Arc<str>,
    /// Where each line but the first starts.
    lines: Box<[u32]>,
    is_header: bool,
    /// Whether it waits to be lowered. Until then a new chunk says nothing, and an old one what it said before.
    is_outdated: bool,
    lowered: Arc<Lowered>,
}

pub struct Workspace {
    db: Mutex<Database>,
    revision: Revision,
    chunk_bytes: usize,

    files: Vec<FileState>,
    by_path: FxHashMap<PathBuf, FileId>,
    chunks: Vec<ChunkState>,
    unused_chunks: Vec<ChunkId>,
    /// Outdated chunks with new text. They go before `reinterpreted`, which only a changed prefix outdated.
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
    seeks_importers: bool,
    visitors: Visitors,
}

impl Default for Workspace {
    fn default() -> Workspace {
        Workspace {
            db: Mutex::default(),
            revision: 0,
            chunk_bytes: CHUNK_BYTES,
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

    /// Tiny chunks, so that short texts have boundaries.
    #[cfg(test)]
    pub fn with_chunk_bytes(chunk_bytes: usize) -> Workspace {
        Workspace { chunk_bytes, ..Workspace::default() }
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
        let mut chunks = Vec::new();
        while chunks.len() < limit
            && let Some(chunk) = self.written.pop_front().or_else(|| self.reinterpreted.pop_front())
        {
            if std::mem::take(&mut self.chunks[chunk.index()].is_outdated) {
                chunks.push(chunk);
            }
        }
        self.lower(chunks);
        if self.is_lowered() {
            let limit = limit.saturating_mul(2);
            (0..self.ontologies.len()).for_each(|at| self.index(at, limit));
            let leaving: Vec<_> = self.leaving.drain(..limit.min(self.leaving.len())).collect();
            leaving.into_iter().for_each(|chunk| self.forget(chunk));
        }
        self.has_outdated_names &= self.backlog() > 0;
    }

    fn index(&mut self, at: usize, limit: usize) {
        let OntologyState { index, files, .. } = &mut self.ontologies[at];
        let chunks = || files.iter().map(|file| &self.files[file.index()].chunks);
        // To enter every chunk again is then less work.
        if index.backlog() > chunks().map(Vec::len).sum::<usize>() + SPARE_CHANGES {
            index.clear();
            chunks().flatten().for_each(|&chunk| index.add(chunk, &self.chunks[chunk.index()].lowered));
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

    fn lower(&mut self, chunks: Vec<ChunkId>) {
        if chunks.is_empty() {
            return;
        }
        let sources = chunks.iter().map(|&id| self.chunk(id)).map(|Chunk { file, state, .. }| {
            (
                state.input,
                ChunkSource { text: state.text.clone(), prefixes: file.state.prefixes.clone(), scope: file.id.0 },
            )
        });
        let sources = sources.collect();
        let old = self.leaving.iter().rev().take(RECYCLED_CHUNKS).chain(&chunks);
        let replaced: Vec<_> = old.map(|chunk| self.chunks[chunk.index()].lowered.clone()).collect();
        let results = self.db.get_mut().lower(sources, &replaced);
        chunks.into_iter().zip(results).for_each(|(chunk, lowered)| self.install(chunk, lowered));
    }

    /// Changes what a chunk says, in every ontology that it belongs to.
    fn install(&mut self, id: ChunkId, new: Arc<Lowered>) {
        let chunk = &mut self.chunks[id.index()];
        let old = std::mem::replace(&mut chunk.lowered, new.clone());
        chunk.is_outdated = false;
        for ontology in self.ontologies.iter_mut().filter(|it| chunk.file.is_some_and(|file| it.files.contains(&file)))
        {
            ontology.index.remove(id, &old);
            ontology.index.add(id, &chunk.lowered);
            ontology.edits.record(id, Some(old.clone()), Some(new.clone()));
        }
    }

    /// An outdated chunk, which is yet to be put among its file's.
    fn new_chunk(&mut self, file: FileId, text: &str) -> ChunkId {
        let lines: Box<[u32]> = line_starts(text).map(|start| start as u32).collect();
        let is_header = [0].iter().chain(&lines).any(|&start| opens_header(&text[start as usize..]));
        let unused = self.unused_chunks.pop();
        let input = unused.map_or_else(|| self.db.get_mut().input(), |chunk| self.chunks[chunk.index()].input);
        let (file, text, lowered) = (Some(file), text.into(), Arc::default());
        let state = ChunkState { input, file, ordinal: 0, text, lines, is_header, is_outdated: true, lowered };
        let id = unused.unwrap_or(ChunkId(self.chunks.len() as u32));
        match unused {
            Some(_) => self.chunks[id.index()] = state,
            None => self.chunks.push(state),
        }
        self.written.push_back(id);
        id
    }

    /// Takes a chunk out of its file. The slow part is left to [`Workspace::forget`].
    fn retire(&mut self, id: ChunkId) {
        let chunk = &mut self.chunks[id.index()];
        let file = chunk.file.take();
        chunk.is_outdated = false;
        for ontology in self.ontologies.iter_mut().filter(|it| file.is_some_and(|file| it.files.contains(&file))) {
            ontology.index.remove(id, &chunk.lowered);
            ontology.edits.record(id, Some(chunk.lowered.clone()), None);
        }
        self.leaving.push_back(id);
    }

    fn forget(&mut self, id: ChunkId) {
        let chunk = &mut self.chunks[id.index()];
        (chunk.text, chunk.lines, chunk.lowered) = Default::default();
        self.db.get_mut().clear(chunk.input);
        self.unused_chunks.push(id);
    }
}

fn opens_header(line: &str) -> bool {
    let line = line.trim_start_matches('\u{feff}');
    ["prefix", "import", "ontology", "profile"].iter().any(|keyword| line.starts_with(keyword))
}
