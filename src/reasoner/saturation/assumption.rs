//! Reasoning under the assumption that a class has an instance, for the few that reach a specialisation (see `nominals`).
//!
//! The assumption is an edit that is made, read and taken back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Saturation;
use super::fact::{Context, Fact, Marks, Term};
use super::nominals::merge;

/// A context as it is once it has an instance.
pub struct Assumed {
    pub facts: Vec<Fact>,
    pub marks: Marks,
}

impl Saturation {
    /// Merges the specialisations, which each of `members` reaches, and visits each member once it reaches no more.
    fn assume_merged(
        &mut self,
        specialisations: &[Context],
        members: Vec<Context>,
        visit: &mut dyn FnMut(&Saturation, Context),
    ) {
        let rules: Vec<_> = specialisations
            .iter()
            .flat_map(|&specialisation| merge(&self.index, &self.graph, specialisation))
            .collect();
        for &rule in rules.iter() {
            self.index.add_derived_rule(rule);
        }
        self.reach_fixpoint(usize::MAX).expect("there is no limit");
        let mut further: FxHashMap<Vec<Context>, Vec<Context>> = FxHashMap::default();
        for member in members {
            let specialisations = self.nominals.specialisations_from(&self.graph, [member]);
            if specialisations.is_empty() || !self.is_consistent() || self.progress.is_cancelled() {
                visit(self, member);
            } else {
                further.entry(specialisations).or_default().push(member);
            }
        }
        for (specialisations, members) in further {
            self.assume_merged(&specialisations, members, visit);
        }
        for rule in rules {
            self.index.remove_rule(rule);
        }
        self.reach_fixpoint(usize::MAX).expect("there is no limit");
    }

    fn snapshot(&self, context: Context) -> Assumed {
        let mut marks = self.graph.marks(context);
        for (marker, holds) in [(Term::BOTTOM, !self.is_consistent()), (Term::OPEN, self.individuals_are_open())] {
            marks = if holds { marks.with(marker) } else { marks };
        }
        Assumed { facts: self.graph.facts(context).to_vec(), marks }
    }

    /// Works out the classes and questions that reach a specialisation, and adds those that do or did to `changed`.
    pub(super) fn assume_instances(&mut self, changed: &mut Vec<Context>) {
        changed.extend(std::mem::take(&mut self.assumed).into_keys());
        if !self.is_consistent() {
            return;
        }
        let is_wanted = |context| {
            self.is_satisfiable(context) && (self.class_at(context).is_some() || self.asked.contains(&context))
        };
        let mut assumed = FxHashMap::default();
        for (specialisations, members) in self.nominals.groups(&self.graph, is_wanted) {
            self.assume_merged(&specialisations, members, &mut |state, member| {
                _ = assumed.insert(member, state.snapshot(member))
            });
        }
        changed.extend(assumed.keys());
        self.assumed = assumed;
    }

    /// The facts of all that a context reaches once it has an instance; empty where that changes nothing.
    pub(super) fn facts_under_assumption(&mut self, context: Context) -> FxHashMap<Context, Vec<Fact>> {
        let mut assumed = FxHashMap::default();
        let specialisations = self.nominals.specialisations_from(&self.graph, [context]);
        if !specialisations.is_empty() && self.is_consistent() {
            self.assume_merged(&specialisations, vec![context], &mut |state, root| {
                let reached: FxHashSet<Context> = state.graph.descendants(root);
                assumed.extend(reached.into_iter().map(|other| (other, state.graph.facts(other).to_vec())));
            });
        }
        assumed
    }
}
