//! The salsa database: each chunk is an input, and its lowering a query.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use salsa::Setter;

use crate::model::Axiom;
use crate::syntax::{self, Detail, ErrorCode, Lowered, Prefixes, SyntaxError, TextRange};

/// Fewer chunks than this are lowered faster than another thread wakes.
const PARALLEL_CHUNKS: usize = 8;

/// All that the meaning of a chunk depends on.
#[derive(Clone, Default)]
pub struct ChunkSource {
    pub text: Arc<str>,
    pub prefixes: Arc<Prefixes>,
    pub scope: u32,
}

#[salsa::input]
pub struct Input {
    #[returns(ref)]
    source: ChunkSource,
}

#[salsa::db]
trait Db: salsa::Database {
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

#[salsa::tracked(returns(clone), no_eq)]
fn lowered(db: &dyn Db, input: Input) -> Arc<Lowered> {
    let ChunkSource { text, prefixes, scope } = input.source(db);
    // A panic would leave an edit half applied, and the server out of step with the editor.
    let mut lowered = std::panic::catch_unwind(|| syntax::lower(text, prefixes, *scope, Detail::Mentions))
        .unwrap_or_else(|_| {
            let message = "an internal error kept the statements from here on from being read".into();
            let error = SyntaxError { range: TextRange::default(), code: ErrorCode::Syntax, message, fix: None };
            Lowered { errors: vec![error], ..Lowered::default() }
        });
    // The reasoner still holds the old axioms, so equal ones are shared rather than kept twice.
    for annotated in &mut lowered.axioms {
        if let Some(old) = db.recycled().get(&annotated.axiom) {
            annotated.axiom = old.clone();
        }
    }
    lowered.statements.shrink_to_fit();
    lowered.axioms.shrink_to_fit();
    lowered.mentions.shrink_to_fit();
    Arc::new(lowered)
}

impl Database {
    pub fn input(&self) -> Input {
        Input::new(self, ChunkSource::default())
    }

    /// Gives each input its new source, and lowers them. `replaced` are the lowerings that they supersede.
    pub fn lower(&mut self, chunks: Vec<(Input, ChunkSource)>, replaced: &[Arc<Lowered>]) -> Vec<Arc<Lowered>> {
        let inputs: Vec<Input> = chunks.iter().map(|chunk| chunk.0).collect();
        for (input, source) in chunks {
            input.set_source(self).to(source);
        }
        let axioms = replaced.iter().flat_map(|lowered| &lowered.axioms);
        self.recycled = Arc::new(axioms.map(|annotated| annotated.axiom.clone()).collect());
        let results = if inputs.len() < PARALLEL_CHUNKS {
            inputs.iter().map(|&input| lowered(self, input)).collect()
        } else {
            on_all_cores(self.clone(), &inputs)
        };
        self.recycled = Arc::default();
        results
    }

    /// Frees what is kept for an input. Salsa never frees an input itself, so they are reused.
    pub fn clear(&mut self, input: Input) {
        self.lower(vec![(input, ChunkSource::default())], &[]);
    }
}

/// Runs in a pool of its own: in the global one, the work would queue behind a running saturation.
fn on_all_cores(db: Database, inputs: &[Input]) -> Vec<Arc<Lowered>> {
    static POOL: std::sync::LazyLock<Option<rayon::ThreadPool>> =
        std::sync::LazyLock::new(|| rayon::ThreadPoolBuilder::new().stack_size(crate::model::STACK_BYTES).build().ok());
    let work = move || inputs.par_iter().map_with(db, |db, &input| lowered(db, input)).collect();
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}
