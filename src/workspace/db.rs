//! The salsa database. Its queries, in this order, are how a text gets its meaning.
//!
//! ```text
//! chunk ─▶ header ─▶ scope(file) ─▶ scope_used ─▶ lowered ─▶ the lints of one chunk, in `ide`
//!   └─▶ tree                       is_data(file) ─┘
//! ```
//!
//! Each cuts off early: where it comes out equal, nothing after it runs again.

use std::sync::Arc;

use rayon::prelude::*;
use rowan::GreenNode;
use rustc_hash::FxHashSet;
use salsa::Setter;

use crate::model::{Axiom, Iri, Profile};
use crate::syntax::{Detail, Dialect, Header, Lowered, Place, Scope, SyntaxError, TextRange};

/// Fewer chunks than this are lowered faster than another thread wakes.
const PARALLEL_CHUNKS: usize = 8;

#[salsa::input]
pub struct FileInput {
    #[returns(copy)]
    pub dialect: Dialect,
    #[returns(copy)]
    number: u32,
    #[returns(copy)]
    detail: Detail,
    /// The chunks whose headers count, in order. If the scope depended on all, each edit would have to check them all.
    #[returns(ref)]
    pub headers: Vec<ChunkInput>,
    /// The properties that its import closure declares as data properties, and not as roles.
    #[returns(ref)]
    pub data: Arc<FxHashSet<Iri>>,
}

#[derive(Clone)]
pub struct Source {
    pub file: FileInput,
    pub text: Arc<str>,
    pub place: Place,
    /// What it says, where its file is read-only and was read as a whole.
    pub given: Option<Arc<Lowered>>,
}

#[salsa::input]
pub struct ChunkInput {
    #[returns(ref)]
    pub source: Source,
}

#[salsa::db]
pub trait Db: salsa::Database {
    fn recycled(&self) -> &FxHashSet<Arc<Axiom>>;
}

#[salsa::db]
#[derive(Clone, Default)]
pub struct Database {
    storage: salsa::Storage<Self>,
    /// The axioms of the chunks that are being replaced. Which of two equal axioms a query returns is not observable.
    recycled: Arc<FxHashSet<Arc<Axiom>>>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn recycled(&self) -> &FxHashSet<Arc<Axiom>> {
        &self.recycled
    }
}

/// A tree takes many times the memory of its text, so only those that were asked for last are kept.
/// For that reason lowering reads the parser's output, from which the tree is built, and not the tree.
#[salsa::tracked(returns(clone), lru = 128)]
pub fn tree(db: &dyn Db, chunk: ChunkInput) -> GreenNode {
    let Source { file, text, place, .. } = chunk.source(db);
    file.dialect(db).tree(text, *place)
}

#[salsa::tracked(returns(ref))]
pub fn header(db: &dyn Db, chunk: ChunkInput) -> Header {
    let Source { file, text, place, .. } = chunk.source(db);
    file.dialect(db).header(text, place.is_first)
}

#[salsa::tracked(returns(clone))]
pub fn scope(db: &dyn Db, file: FileInput) -> Arc<Scope> {
    let headers: Vec<&Header> = file.headers(db).iter().map(|&chunk| header(db, chunk)).collect();
    Arc::new(file.dialect(db).scope(&headers, file.number(db)))
}

/// A scope that is equal to any other that gives one chunk the same meaning.
#[derive(Clone)]
struct UsedScope {
    scope: Arc<Scope>,
    digest: u64,
}

impl PartialEq for UsedScope {
    fn eq(&self, other: &UsedScope) -> bool {
        self.digest == other.digest && self.scope.number == other.scope.number
    }
}

/// A changed prefix stops here for each chunk that does not use it.
#[salsa::tracked(returns(ref))]
fn scope_used(db: &dyn Db, chunk: ChunkInput) -> UsedScope {
    let Source { file, text, .. } = chunk.source(db);
    let scope = scope(db, *file);
    UsedScope { digest: scope.digest_for(text, || header(db, chunk)), scope }
}

#[salsa::tracked(returns(copy))]
fn is_data(db: &dyn Db, file: FileInput, property: Iri) -> bool {
    file.data(db).contains(&property)
}

#[salsa::tracked(returns(clone))]
pub fn lowered(db: &dyn Db, chunk: ChunkInput) -> Arc<Lowered> {
    let Source { file, text, place, given } = chunk.source(db);
    if let Some(given) = given {
        return given.clone();
    }
    let (scope, detail) = (&scope_used(db, chunk).scope, file.detail(db));
    let lower = || scope.lower(text, *place, detail, &|property| is_data(db, *file, property));
    // A panic would leave an edit half applied, and the server out of step with the editor.
    let mut lowered = std::panic::catch_unwind(std::panic::AssertUnwindSafe(lower)).unwrap_or_else(|_| {
        let message = "an internal error kept the statements from here on from being read";
        Lowered { errors: vec![SyntaxError::new(TextRange::default(), message)], ..Lowered::default() }
    });
    // The reasoner still holds the old axioms, so equal ones are shared rather than kept twice.
    for annotated in &mut lowered.axioms {
        if let Some(old) = db.recycled().get(&annotated.axiom) {
            annotated.axiom = old.clone();
        }
    }
    lowered.finish();
    Arc::new(lowered)
}

/// The fragments that a file holds itself to.
#[salsa::tracked(returns(ref))]
pub fn profiles(db: &dyn Db, file: FileInput) -> Vec<Profile> {
    let of = |&chunk: &ChunkInput| lowered(db, chunk).profiles.iter().map(|(_, profile)| *profile).collect::<Vec<_>>();
    file.headers(db).iter().flat_map(of).collect()
}

impl Database {
    /// One that notes the name of each query that it executes.
    #[cfg(test)]
    pub fn logging(log: Arc<parking_lot::Mutex<Vec<String>>>) -> Database {
        let note = move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                log.lock().extend(format!("{database_key:?}").split('(').next().map(str::to_owned));
            }
        };
        Database { storage: salsa::Storage::new(Some(Box::new(note))), recycled: Arc::default() }
    }

    pub fn file(&self, number: u32, detail: Detail) -> FileInput {
        FileInput::new(self, Dialect::El, number, detail, Vec::new(), Arc::default())
    }

    /// Gives an input a new source, or makes one. Salsa never frees an input, so they are reused.
    pub fn set(&mut self, input: Option<ChunkInput>, source: Source) -> ChunkInput {
        let Some(input) = input else { return ChunkInput::new(self, source) };
        input.set_source(self).to(source);
        input
    }

    /// Frees what is kept for an input.
    pub fn clear(&mut self, input: ChunkInput) {
        let source = Source { text: Arc::default(), given: Some(Arc::default()), ..input.source(self).clone() };
        self.set(Some(input), source);
        lowered(self, input);
    }

    /// `replaced` are the lowerings that these supersede.
    pub fn lower(&mut self, chunks: &[ChunkInput], replaced: &[Arc<Lowered>]) -> Vec<Arc<Lowered>> {
        let axioms = replaced.iter().flat_map(|lowered| &lowered.axioms);
        self.recycled = Arc::new(axioms.map(|annotated| annotated.axiom.clone()).collect());
        let results = self.each(chunks, lowered);
        self.recycled = Arc::default();
        results
    }

    /// Asks about many chunks, on all cores.
    pub fn each<T: Send>(
        &self,
        chunks: &[ChunkInput],
        query: impl Fn(&dyn Db, ChunkInput) -> T + Send + Sync,
    ) -> Vec<T> {
        if chunks.len() < PARALLEL_CHUNKS {
            return chunks.iter().map(|&chunk| query(self, chunk)).collect();
        }
        let db = self.clone();
        on_all_cores(move || chunks.par_iter().map_with(db, |db, &chunk| query(db, chunk)).collect())
    }
}

/// Runs in a pool of its own: in the global one, the work would queue behind a running saturation.
pub fn on_all_cores<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: std::sync::LazyLock<Option<rayon::ThreadPool>> =
        std::sync::LazyLock::new(|| rayon::ThreadPoolBuilder::new().stack_size(crate::model::STACK_BYTES).build().ok());
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}
