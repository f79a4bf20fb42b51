//! Contexts below a nominal. See Kazakov, Krötzsch and Simančík, "Practical Reasoning with Nominals in the EL Family of
//! Description Logics" (2012).
//!
//! A context `C ⊑ {a}` gets all that `a` has from the told rules. The other way round holds only where `C` has an instance:
//! ```text
//! C ⊑ {a}   C is reached from an individual, from ⊤, or from the class in question
//! ────────────────────────────────────────────────────────────────────────────────
//!                                     {a} ⊑ C
//! ```
//! A context that would teach its individual something so is a *pin*. Few ontologies have any.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fact::{ClassId, Context, Fact, Rule, Term};
use super::graph::{Graph, reachable};
use super::index::{Index, Shape};

#[derive(Default)]
pub struct Nominals {
    /// For each individual's context, the others that have been below its nominal.
    below: FxHashMap<Context, FxHashSet<Context>>,
    pins: FxHashSet<Context>,
    /// At least the contexts that reach a pin, so that no walk strays over all the assertions.
    region: FxHashSet<Context>,
    /// The rules from pins that are sure to have an instance, and the contexts through which they are reached.
    merges: Vec<Rule>,
    support: FxHashSet<Context>,
}

/// The nominals that a context holds, with their own contexts, its own aside.
fn nominals_of(index: &Index, graph: &Graph, context: Context) -> Vec<(Term, Context)> {
    let terms = graph.facts(context).iter().filter_map(|fact| fact.term());
    terms.filter_map(|term| Some((term, *index.individuals.get(&term)?))).filter(|&(_, own)| own != context).collect()
}

fn is_pin(index: &Index, graph: &Graph, context: Context) -> bool {
    nominals_of(index, graph, context).into_iter().any(|(_, own)| {
        // That it is some role's successor is no news in itself; what follows from it may be.
        let is_news = |fact: &Fact| {
            !fact.is_in(graph.facts(own))
                && !fact.term().is_some_and(|term| matches!(index.shape(term), Shape::RangeOf(_)))
        };
        !graph.implies(own, context) && graph.facts(context).iter().any(is_news)
    })
}

/// The rules that hold once the pin has an instance.
pub fn merge(index: &Index, graph: &Graph, pin: Context) -> Vec<Rule> {
    let root = graph.network.root(pin);
    nominals_of(index, graph, pin)
        .into_iter()
        .flat_map(|(nominal, _)| root.iter().map(move |&fact| (nominal, fact)))
        .collect()
}

impl Nominals {
    pub fn retract(&mut self, index: &mut Index, shrunk: &[Context]) {
        if !self.support.is_empty() && shrunk.iter().any(|context| self.support.contains(context)) {
            self.support.clear();
            self.merges.drain(..).for_each(|rule| index.remove_rule(rule));
        }
    }

    /// Finds the pins anew, and merges those that have an instance in every model.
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
            candidates.extend(self.pins.get(&context));
        }
        let mut news = Vec::new();
        for context in candidates {
            if !is_pin(index, graph, context) {
                self.pins.remove(&context);
            } else if self.pins.insert(context) {
                news.push(context);
            }
        }
        if self.pins.is_empty() {
            self.region.clear();
            return;
        }
        let leads_in = |&&context: &&Context| graph.edges(context).any(|edge| self.region.contains(&edge.target));
        news.extend(changed.iter().filter(leads_in));
        let mut unwalked = news.clone();
        while let Some(context) = unwalked.pop() {
            if self.region.insert(context) {
                unwalked.extend(graph.predecessors(context, |_| true));
            }
        }
        self.merge_inhabited(index, graph, self.pins_from(graph, news));
    }

    fn merge_inhabited(&mut self, index: &mut Index, graph: &Graph, pins: Vec<Context>) {
        let thing = index.classes[ClassId::THING.index()].context;
        let inhabited = |context: &Context| *context == thing || index.individual_at.contains_key(context);
        let region = graph.ancestors(pins, |_| true);
        let inside = |context| graph.edges(context).map(|edge| edge.target).filter(|target| region.contains(target));
        let reached = reachable(region.iter().copied().filter(inhabited), inside);
        let pins = reached.iter().filter(|context| self.pins.contains(context));
        let rules: Vec<Rule> = pins.flat_map(|&pin| merge(index, graph, pin)).collect();
        rules.iter().for_each(|&rule| index.add_derived_rule(rule));
        self.merges.extend(rules);
        self.support.extend(reached);
    }

    /// The contexts that pass and reach a pin, grouped by the pins that they reach.
    pub fn groups(&self, graph: &Graph, passes: impl Fn(Context) -> bool) -> FxHashMap<Vec<Context>, Vec<Context>> {
        let mut reached: FxHashMap<Context, Vec<Context>> = FxHashMap::default();
        for &pin in &self.pins {
            for context in graph.ancestors([pin], |_| true).into_iter().filter(|&context| passes(context)) {
                reached.entry(context).or_default().push(pin);
            }
        }
        let mut groups: FxHashMap<_, Vec<_>> = FxHashMap::default();
        reached.into_iter().for_each(|(context, pins)| groups.entry(pins).or_default().push(context));
        groups
    }

    /// The pins that these contexts reach.
    pub fn pins_from(&self, graph: &Graph, contexts: impl IntoIterator<Item = Context>) -> Vec<Context> {
        let towards = |context| graph.edges(context).map(|edge| edge.target).filter(|to| self.region.contains(to));
        let mut pins: Vec<_> = reachable(contexts, towards).into_iter().filter(|c| self.pins.contains(c)).collect();
        pins.sort_unstable();
        pins
    }
}
