//! What happened to an ontology's chunks, and the axioms that it gained and lost by that.

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ChunkId;
use crate::model::{Axiom, Expectation, Profile};
use crate::syntax::{Lowered, StatementKind};

pub type Test = (Expectation, Arc<Axiom>);

#[derive(Clone, Default)]
struct Change {
    old: Option<Arc<Lowered>>,
    new: Option<Arc<Lowered>>,
}

/// The first and the last state of each chunk that changed. However many edits it takes in, it holds no more.
#[derive(Clone, Default)]
pub struct Edits {
    chunks: FxHashMap<ChunkId, Change>,
    /// Which files belong to the ontology, which of them are open, or their profiles have changed.
    pub reshaped: bool,
    /// Those of all its files, now.
    pub profiles: Vec<Profile>,
}

/// The net change to the multisets of an ontology's axioms and tests: nothing is both added and removed.
#[derive(Debug, Default)]
pub struct Update {
    pub added: Vec<Arc<Axiom>>,
    pub removed: Vec<Arc<Axiom>>,
    pub added_tests: Vec<Test>,
    pub removed_tests: Vec<Test>,
    /// Those of all its files, now.
    pub profiles: Vec<Profile>,
}

impl Update {
    /// Takes in the update that followed this one.
    pub fn merge(&mut self, mut later: Update) {
        if !self.is_empty() {
            later.added.append(&mut self.added);
            later.removed.append(&mut self.removed);
            later.added_tests.append(&mut self.added_tests);
            later.removed_tests.append(&mut self.removed_tests);
            (later.added, later.removed) = net(later.added, later.removed);
            (later.added_tests, later.removed_tests) = net(later.added_tests, later.removed_tests);
        }
        *self = later;
    }

    /// Keeps up how often each test is stated.
    pub fn count_tests(&self, counts: &mut FxHashMap<Test, usize>) {
        for test in &self.added_tests {
            *counts.entry(test.clone()).or_default() += 1;
        }
        for test in &self.removed_tests {
            *counts.entry(test.clone()).or_insert(1) -= 1;
        }
        if !self.removed_tests.is_empty() {
            counts.retain(|_, count| *count > 0);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty() && self.added_tests.is_empty() && self.removed_tests.is_empty()
    }
}

impl Edits {
    pub(super) fn record(&mut self, chunk: ChunkId, old: Option<Arc<Lowered>>, new: Option<Arc<Lowered>>) {
        self.chunks.entry(chunk).or_insert(Change { old, new: None }).new = new;
    }

    /// Takes in the edits that followed these.
    pub fn merge(&mut self, later: &Edits) {
        for (&chunk, change) in &later.chunks {
            self.record(chunk, change.old.clone(), change.new.clone());
        }
        self.reshaped |= later.reshaped;
        self.profiles.clone_from(&later.profiles);
    }

    pub fn is_empty(&self) -> bool {
        self.chunks.is_empty() && !self.reshaped
    }

    /// The chunks that came, went or changed.
    pub fn chunks(&self) -> impl ExactSizeIterator<Item = ChunkId> {
        self.chunks.keys().copied()
    }

    pub fn before(&self) -> impl Iterator<Item = &Lowered> {
        self.sorted().filter_map(|change| change.old.as_deref())
    }

    pub fn after(&self) -> impl Iterator<Item = &Lowered> {
        self.sorted().filter_map(|change| change.new.as_deref())
    }

    /// Roughly in the order of the text, which keeps related axioms together in the reasoner's tables.
    fn sorted(&self) -> impl Iterator<Item = &Change> {
        let mut chunks: Vec<_> = self.chunks.iter().collect();
        chunks.sort_unstable_by_key(|(chunk, _)| **chunk);
        chunks.into_iter().map(|(_, change)| change)
    }

    /// The change to the tests, and to the axioms that `wanted` accepts.
    pub fn update(&self, wanted: impl Fn(&Axiom) -> bool) -> Update {
        let (removed, removed_tests) = contents(self.before(), &wanted);
        let (added, added_tests) = contents(self.after(), &wanted);
        let (added, removed) = net(added, removed);
        let (added_tests, removed_tests) = net(added_tests, removed_tests);
        Update { added, removed, added_tests, removed_tests, profiles: self.profiles.clone() }
    }
}

fn contents<'a>(
    chunks: impl Iterator<Item = &'a Lowered>,
    wanted: &impl Fn(&Axiom) -> bool,
) -> (Vec<Arc<Axiom>>, Vec<Test>) {
    let (mut axioms, mut tests) = (Vec::new(), Vec::new());
    for lowered in chunks {
        for statement in &lowered.statements {
            let own = lowered.axioms_of(statement).iter().map(|annotated| &annotated.axiom);
            match statement.kind {
                StatementKind::Test(expectation) => tests.extend(own.map(|axiom| (expectation, axiom.clone()))),
                _ => axioms.extend(own.filter(|axiom| wanted(axiom)).cloned()),
            }
        }
    }
    (axioms, tests)
}

/// Takes from two multisets what they have in common.
pub fn net<T: Eq + Hash + Clone>(mut added: Vec<T>, mut removed: Vec<T>) -> (Vec<T>, Vec<T>) {
    if added.is_empty() || removed.is_empty() {
        return (added, removed);
    }
    let mut left = FxHashMap::<T, usize>::default();
    left.reserve(removed.len());
    for item in removed.drain(..) {
        *left.entry(item).or_default() += 1;
    }
    added.retain(|item| left.get_mut(item).filter(|count| **count > 0).map(|count| *count -= 1).is_none());
    removed.extend(left.into_iter().flat_map(|(item, count)| std::iter::repeat_n(item, count)));
    (added, removed)
}
