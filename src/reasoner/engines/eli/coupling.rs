//! Which labels are complete, being those of elements in a model. See Steigmiller, Glimm and Liebig, "Coupling Tableau
//! Algorithms for Expressive Description Logics with Completion-Based Saturation Procedures" (2014).
//!
//! A context is *critical* if it needs a choice or a merge. One that reaches no critical context unravels into a model,
//! and its label is *cached*. That leaves out most of a cyclic ontology with a single union in it, so each critical
//! context gets a *local test*: the tableau builds a model of it alone, and stops at nodes with cached labels. What that
//! adds without a choice goes back into the saturation. A predecessor that one of its choices reaches is tested too.
//! When no test is left, the local models fit together into one.

use rustc_hash::FxHashSet;

use super::{ContextId, Saturation};
use crate::reasoner::Budget;
use crate::reasoner::engines::program::{Kind, Sets, Term};

/// A model of a label, down to the nodes with cached labels.
#[derive(Default)]
pub struct LocalModel {
    /// What its root has beyond the label, with no choice and by choice.
    pub certain: Vec<Term>,
    pub chosen: Vec<Term>,
    /// The fingerprints of the cached labels that it stops at.
    pub cached: Vec<u128>,
}

#[derive(Default)]
pub struct LocalTest {
    /// With the size of the label that it is for.
    model: Option<(LocalModel, usize)>,
    has_chosen: bool,
    has_failed: bool,
}

/// Local tests that come to nothing are costly, so after this many no more are held.
const MAX_FAILURES: usize = 32;
/// How many tests run between two looks at the failures.
const BATCH: usize = 128;

impl Saturation<'_> {
    /// Whether the label is that of an element in a model, provided that the individuals have one.
    pub fn is_finished(&self, context: ContextId) -> bool {
        self.finished.get(context.0 as usize) == Some(&true)
    }

    /// Whether the label with this fingerprint is that of the root of a model with no individual in it.
    pub fn is_cached(&self, fingerprint: u128) -> bool {
        self.cached.contains(&fingerprint)
    }

    /// Saturates, and caches what needs no local test.
    pub fn run(&mut self, budget: &Budget) {
        if self.saturate(budget) {
            self.assess(false);
        }
        tracing::debug!(contexts = self.contexts.len(), size = self.size, "saturated a module");
    }

    /// `try_all` looks for a local model for each of some contexts. An unsatisfiable one has `⊥` as certain.
    pub fn test_critical(&mut self, budget: &Budget, try_all: impl Fn(&Self, &[ContextId]) -> Vec<Option<LocalModel>>) {
        let mut failures = 0;
        while self.saturate(budget) {
            let mut results = Vec::new();
            let due = self.assess(true);
            for batch in due.chunks(BATCH) {
                results.extend(try_all(self, batch));
                failures += results[results.len() - batch.len()..].iter().filter(|result| result.is_none()).count();
                if failures > MAX_FAILURES || budget.is_spent() {
                    return drop(self.assess(false));
                }
            }
            if due.is_empty() {
                return;
            }
            for (context, model) in due.into_iter().zip(results) {
                self.file(context, model);
            }
        }
    }

    fn file(&mut self, id: ContextId, model: Option<LocalModel>) {
        for &term in model.iter().flat_map(|model| &model.certain) {
            self.add(id, term);
        }
        let context = self.at(id);
        let test = context.test.get_or_insert_default();
        test.has_failed = model.is_none();
        test.has_chosen |= model.as_ref().is_some_and(|model| !model.chosen.is_empty());
        test.model = model.map(|model| (model, context.label.len()));
    }

    /// Settles what is cached, either hoping that all local tests will succeed or as if all had failed, and returns the
    /// local tests that are due.
    fn assess(&mut self, is_optimistic: bool) -> Vec<ContextId> {
        let all = 0..self.contexts.len();
        let mut sources = vec![Vec::new(); all.len()];
        for (index, context) in self.contexts.iter().enumerate().filter(|(_, context)| !context.has(Term::BOTTOM)) {
            let targets = context.links.iter().map(|link| link.target).chain(context.joins.iter().map(|join| join.1));
            for target in targets {
                sources[target.0 as usize].push(index);
            }
        }
        self.find_critical(&sources);
        let contexts = &self.contexts;
        let is_named = |&term: &Term| matches!(self.program[term].kind, Kind::Nominal(_));
        let reaches_nominal = spread(contexts.iter().map(|context| context.passed_over.iter().any(is_named)), &sources);
        let is_unusable = |at: usize| {
            let has_failed = |test: &LocalTest| test.has_failed || reaches_nominal[at] || !is_optimistic;
            self.program.is_global || contexts[at].test.as_deref().is_some_and(has_failed)
        };
        let mut unusable = spread(all.clone().map(is_unusable), &sources);
        let individuals = ..self.program.nominals.len();
        if self.program.is_entangled() && unusable[individuals].contains(&true) {
            unusable[individuals].fill(true);
            unusable = spread(unusable, &sources);
        }
        let is_exact = |at: usize| {
            contexts[at].test.as_ref().is_none_or(|test| !test.has_chosen && !self.needs_choice(&contexts[at]))
        };
        let finished: Vec<_> =
            all.clone().map(|at| !unusable[at] && !contexts[at].has(Term::BOTTOM) && is_exact(at)).collect();
        let trees = all.clone().filter(|&at| finished[at] && !reaches_nominal[at] && !contexts[at].is_data);
        let cached: FxHashSet<_> = trees.map(|at| contexts[at].fingerprint).collect();
        let is_due = |&at: &usize| {
            let Some(test) = contexts[at].test.as_ref().filter(|_| !unusable[at]) else { return false };
            let holds = |(model, size): &(LocalModel, usize)| {
                *size == contexts[at].label.len() && model.cached.iter().all(|label| cached.contains(label))
            };
            let is_relied_on =
                finished[at] || sources[at].iter().any(|&from| !unusable[from] && contexts[from].test.is_none());
            is_relied_on && !test.model.as_ref().is_some_and(holds)
        };
        let due = all.filter(is_due).map(|at| ContextId(at as u32)).collect();
        (self.finished, self.cached) = (finished, cached);
        due
    }

    /// Opens a local test for each critical context, and for each that a choice in another reaches.
    fn find_critical(&mut self, sources: &[Vec<usize>]) {
        let mut sets = Sets::default();
        let mut pending = Vec::new();
        for at in 0..self.contexts.len() {
            let context = &self.contexts[at];
            if context.is_data || context.has(Term::BOTTOM) {
                self.contexts[at].test = None;
            } else if context.test.is_some() || self.needs_choice(context) || self.needs_merge(context, &mut sets) {
                self.contexts[at].test.get_or_insert_default();
                pending.push(at);
            }
        }
        while let Some(target) = pending.pop() {
            for &at in &sources[target] {
                let model = self.contexts[target].test.iter().flat_map(|test| &test.model).next();
                let (source, chosen) = (&self.contexts[at], model.map_or(&[][..], |(model, _)| &model.chosen));
                let mut links = source.links.iter().filter(|link| link.target.0 as usize == target);
                if source.test.is_none() && links.any(|link| !self.tolerates(source, link, chosen)) {
                    self.contexts[at].test = Some(Box::default());
                    pending.push(at);
                }
            }
        }
    }
}

/// The marked contexts, and all that lead to one.
fn spread(marks: impl IntoIterator<Item = bool>, sources: &[Vec<usize>]) -> Vec<bool> {
    let mut marks = Vec::from_iter(marks);
    let mut pending: Vec<_> = (0..marks.len()).filter(|&at| marks[at]).collect();
    while let Some(target) = pending.pop() {
        pending.extend(sources[target].iter().filter(|&&source| !std::mem::replace(&mut marks[source], true)));
    }
    marks
}
