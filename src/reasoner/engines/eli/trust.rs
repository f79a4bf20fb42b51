//! Which labels are complete, being those of elements in a model.
//!
//! A context that needs nothing and leads to none that does unravels into a model as it stands. That leaves out
//! most of a cyclic ontology with a single union in it, so each context in need is put on trial: the tableau builds a
//! model of it alone, and stops at nodes with trusted labels. What that adds without a choice goes back into the
//! saturation. What it chooses bothers a predecessor only if it reaches it, and then that is put on trial too.
//! When no trial is left, the small models fit together into one.

use rustc_hash::FxHashSet;

use super::{ContextId, Saturation};
use crate::reasoner::Budget;
use crate::reasoner::engines::program::{Kind, Sets, Term};

/// A model of a label, apart from the nodes that it takes on trust.
#[derive(Default)]
pub struct Evidence {
    /// What its root has beyond the label, with no choice and by choice.
    pub certain: Vec<Term>,
    pub chosen: Vec<Term>,
    /// The fingerprints of the labels that it takes on trust.
    pub trusted: Vec<u128>,
}

#[derive(Default)]
pub struct Trial {
    /// With the size of the label that it is for.
    evidence: Option<(Evidence, usize)>,
    has_chosen: bool,
    has_failed: bool,
}

/// Trials that come to nothing are costly, so after this many no more are held.
const MAX_FAILURES: usize = 32;
const BATCH: usize = 128;

impl Saturation<'_> {
    /// Whether the label is that of an element in a model, provided that the individuals have one.
    pub fn is_finished(&self, context: ContextId) -> bool {
        self.finished.get(context.0 as usize) == Some(&true)
    }

    /// Whether the label with this fingerprint is that of the root of a model with no individual in it.
    pub fn is_trusted(&self, fingerprint: u128) -> bool {
        self.trusted.contains(&fingerprint)
    }

    /// Saturates, and trusts what needs no trial.
    pub fn run(&mut self, budget: &Budget) {
        if self.saturate(budget) {
            self.assess(false);
        }
    }

    /// `try_all` looks for evidence for each of some contexts. An unsatisfiable one has `⊥` as certain.
    pub fn hold_trials(&mut self, budget: &Budget, try_all: impl Fn(&Self, &[ContextId]) -> Vec<Option<Evidence>>) {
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
            due.into_iter().zip(results).for_each(|(context, evidence)| self.file(context, evidence));
        }
    }

    fn file(&mut self, id: ContextId, evidence: Option<Evidence>) {
        evidence.iter().flat_map(|evidence| &evidence.certain).for_each(|&term| self.add(id, term));
        let context = self.at(id);
        let trial = context.trial.get_or_insert_default();
        trial.has_failed = evidence.is_none();
        trial.has_chosen |= evidence.as_ref().is_some_and(|evidence| !evidence.chosen.is_empty());
        trial.evidence = evidence.map(|evidence| (evidence, context.label.len()));
    }

    /// Settles what is trusted, either hoping that all trials will succeed or as if all had failed, and returns the
    /// trials that are due.
    fn assess(&mut self, is_hopeful: bool) -> Vec<ContextId> {
        let all = 0..self.contexts.len();
        let mut sources = vec![Vec::new(); all.len()];
        for (index, context) in self.contexts.iter().enumerate().filter(|(_, context)| !context.has(Term::BOTTOM)) {
            let targets = context.links.iter().map(|link| link.target).chain(context.joins.iter().map(|join| join.1));
            targets.for_each(|target| sources[target.0 as usize].push(index));
        }
        self.summon(&sources);
        let contexts = &self.contexts;
        let is_named = |&term: &Term| matches!(self.program[term].kind, Kind::Nominal(_));
        let anchored = spread(contexts.iter().map(|context| context.passed_over.iter().any(is_named)), &sources);
        let is_lost = |at: usize| {
            let has_failed = |trial: &Trial| trial.has_failed || anchored[at] || !is_hopeful;
            self.program.is_global || contexts[at].trial.as_deref().is_some_and(has_failed)
        };
        let mut lost = spread(all.clone().map(is_lost), &sources);
        let individuals = ..self.program.nominals.len();
        if self.program.is_entangled() && lost[individuals].contains(&true) {
            lost[individuals].fill(true);
            lost = spread(lost, &sources);
        }
        let is_exact = |at: usize| {
            contexts[at].trial.as_ref().is_none_or(|trial| !trial.has_chosen && !self.needs_choice(&contexts[at]))
        };
        let finished: Vec<_> =
            all.clone().map(|at| !lost[at] && !contexts[at].has(Term::BOTTOM) && is_exact(at)).collect();
        let trees = all.clone().filter(|&at| finished[at] && !anchored[at] && !contexts[at].is_data);
        let trusted: FxHashSet<_> = trees.map(|at| contexts[at].fingerprint).collect();
        let is_due = |&at: &usize| {
            let Some(trial) = contexts[at].trial.as_ref().filter(|_| !lost[at]) else { return false };
            let holds = |(evidence, size): &(Evidence, usize)| {
                *size == contexts[at].label.len() && evidence.trusted.iter().all(|label| trusted.contains(label))
            };
            let is_relied_on =
                finished[at] || sources[at].iter().any(|&from| !lost[from] && contexts[from].trial.is_none());
            is_relied_on && !trial.evidence.as_ref().is_some_and(holds)
        };
        let due = all.filter(is_due).map(|at| ContextId(at as u32)).collect();
        (self.finished, self.trusted) = (finished, trusted);
        due
    }

    /// Opens a trial for each context in need, and for each that the outcome of another may bother.
    fn summon(&mut self, sources: &[Vec<usize>]) {
        let mut sets = Sets::default();
        let mut pending = Vec::new();
        for at in 0..self.contexts.len() {
            let context = &self.contexts[at];
            if context.is_data || context.has(Term::BOTTOM) {
                self.contexts[at].trial = None;
            } else if context.trial.is_some() || self.needs_choice(context) || self.needs_merge(context, &mut sets) {
                self.contexts[at].trial.get_or_insert_default();
                pending.push(at);
            }
        }
        while let Some(target) = pending.pop() {
            for &at in &sources[target] {
                let evidence = self.contexts[target].trial.iter().flat_map(|trial| &trial.evidence).next();
                let (source, chosen) = (&self.contexts[at], evidence.map_or(&[][..], |(evidence, _)| &evidence.chosen));
                let mut links = source.links.iter().filter(|link| link.target.0 as usize == target);
                if source.trial.is_none() && links.any(|link| !self.tolerates(source, link, chosen)) {
                    self.contexts[at].trial = Some(Box::default());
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
