//! Contexts below a nominal. See Kazakov, Krötzsch and Simančík, "Practical Reasoning with Nominals in the EL Family of
//! Description Logics" (2012).
//!
//! A context `C ⊑ {a}` gets all that `a` has from the told rules. The other way round holds only where `C` has an instance:
//! ```text
//! C ⊑ {a}   C is reached from an individual, from ⊤, or from the class in question
//! ────────────────────────────────────────────────────────────────────────────────
//!                                     {a} ⊑ C
//! ```
//! A context below `{a}` that has a fact which `a` lacks is a *specialisation* of `a`. Few ontologies have any.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fact::{ClassId, Context, Fact, Rule, Term};
use super::graph::Graph;
use super::index::{Index, Shape};
use crate::model::reachable;

#[derive(Default)]
pub struct Nominals {
    /// For each individual's context, the others that have been below its nominal.
    below: FxHashMap<Context, FxHashSet<Context>>,
    specialisations: FxHashSet<Context>,
    /// At least the contexts that reach a specialisation, so that no walk strays over all the assertions.
    region: FxHashSet<Context>,
    /// The rules from specialisations that are sure to have an instance, and the contexts through which they are reached.
    merges: Vec<Rule>,
    support: FxHashSet<Context>,
}

/// The nominals that a context holds, with their own contexts, its own aside.
fn nominals_of(index: &Index, graph: &Graph, context: Context) -> Vec<(Term, Context)> {
    let terms = graph.facts(context).iter().filter_map(|fact| fact.term());
    terms.filter_map(|term| Some((term, *index.individuals.get(&term)?))).filter(|&(_, own)| own != context).collect()
}

fn is_specialisation(index: &Index, graph: &Graph, context: Context) -> bool {
    nominals_of(index, graph, context).into_iter().any(|(_, own)| {
        // That it is some role's successor is no news in itself; what follows from it may be.
        let is_new = |fact: &Fact| {
            !fact.is_in(graph.facts(own))
                && !fact.term().is_some_and(|term| matches!(index.shape(term), Shape::RangeOf(_)))
        };
        !graph.implies(own, context) && graph.facts(context).iter().any(is_new)
    })
}

/// R{}: the rules `{a} ⊑ C` that hold once the specialisation `C` has an instance.
pub fn merge(index: &Index, graph: &Graph, specialisation: Context) -> Vec<Rule> {
    let root = graph.network.root(specialisation);
    nominals_of(index, graph, specialisation)
        .into_iter()
        .flat_map(|(nominal, _)| root.iter().map(move |&fact| (nominal, fact)))
        .collect()
}

impl Nominals {
    pub fn retract(&mut self, index: &mut Index, shrunk: &[Context]) {
        if !self.support.is_empty() && shrunk.iter().any(|context| self.support.contains(context)) {
            self.support.clear();
            for rule in self.merges.drain(..) {
                index.remove_rule(rule);
            }
        }
    }

    /// Finds the specialisations anew, and merges those that have an instance in every model.
    pub fn advance(&mut self, index: &mut Index, graph: &Graph, changed: &[Context]) {
        let mut candidates = FxHashSet::default();
        for &context in changed {
            if graph.marks(context).has(Term::NAMED) {
                for (_, own) in nominals_of(index, graph, context) {
                    self.below.entry(own).or_default().insert(context);
                    candidates.insert(context);
                }
                candidates.extend(self.below.get(&context).into_iter().flatten());
            }
            candidates.extend(self.specialisations.get(&context));
        }
        let mut unannounced = Vec::new();
        for context in candidates {
            if !is_specialisation(index, graph, context) {
                self.specialisations.remove(&context);
            } else if self.specialisations.insert(context) {
                unannounced.push(context);
            }
        }
        if self.specialisations.is_empty() {
            self.region.clear();
            return;
        }
        let leads_in = |&&context: &&Context| graph.edges(context).any(|edge| self.region.contains(&edge.target));
        unannounced.extend(changed.iter().filter(leads_in));
        let mut unwalked = unannounced.clone();
        while let Some(context) = unwalked.pop() {
            if self.region.insert(context) {
                unwalked.extend(graph.predecessors(context, |_| true));
            }
        }
        self.merge_inhabited(index, graph, self.specialisations_from(graph, unannounced));
    }

    fn merge_inhabited(&mut self, index: &mut Index, graph: &Graph, specialisations: Vec<Context>) {
        let thing = index.classes[ClassId::THING.index()].context;
        let inhabited = |context: &Context| *context == thing || index.individual_at.contains_key(context);
        let region = graph.ancestors(specialisations, |_| true);
        let inside = |context| graph.edges(context).map(|edge| edge.target).filter(|target| region.contains(target));
        let reached = reachable(region.iter().copied().filter(inhabited), inside);
        let specialisations = reached.iter().filter(|context| self.specialisations.contains(context));
        let rules: Vec<Rule> =
            specialisations.flat_map(|&specialisation| merge(index, graph, specialisation)).collect();
        for &rule in rules.iter() {
            index.add_derived_rule(rule);
        }
        self.merges.extend(rules);
        self.support.extend(reached);
    }

    /// The contexts that pass and reach a specialisation, grouped by the specialisations that they reach.
    pub fn groups(&self, graph: &Graph, passes: impl Fn(Context) -> bool) -> FxHashMap<Vec<Context>, Vec<Context>> {
        let mut reached: FxHashMap<Context, Vec<Context>> = FxHashMap::default();
        for &specialisation in &self.specialisations {
            for context in graph.ancestors([specialisation], |_| true).into_iter().filter(|&context| passes(context)) {
                reached.entry(context).or_default().push(specialisation);
            }
        }
        let mut groups: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (context, specialisations) in reached {
            groups.entry(specialisations).or_default().push(context);
        }
        groups
    }

    /// The specialisations that these contexts reach.
    pub fn specialisations_from(&self, graph: &Graph, contexts: impl IntoIterator<Item = Context>) -> Vec<Context> {
        let towards = |context| graph.edges(context).map(|edge| edge.target).filter(|to| self.region.contains(to));
        let mut specialisations: Vec<_> =
            reachable(contexts, towards).into_iter().filter(|c| self.specialisations.contains(c)).collect();
        specialisations.sort_unstable();
        specialisations
    }
}
