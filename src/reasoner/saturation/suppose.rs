//! Reasoning under the assumption that a class has an instance, for the few that reach a pin (see `nominals`).
//!
//! The assumption is an edit that is made, read and taken back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Saturation;
use super::fact::{Context, Fact, Marks, Term};
use super::nominals::merge;

/// A context as it is once it has an instance.
pub struct Supposed {
    pub facts: Vec<Fact>,
    pub marks: Marks,
}

impl Saturation {
    /// Merges the pins, which each of `members` reaches, and visits each member once it reaches no more.
    fn suppose(&mut self, pins: &[Context], members: Vec<Context>, visit: &mut dyn FnMut(&Saturation, Context)) {
        let rules: Vec<_> = pins.iter().flat_map(|&pin| merge(&self.index, &self.graph, pin)).collect();
        rules.iter().for_each(|&rule| self.index.add_derived_rule(rule));
        self.settle(usize::MAX).expect("there is no limit");
        let mut further: FxHashMap<Vec<Context>, Vec<Context>> = FxHashMap::default();
        for member in members {
            let pins = self.nominals.pins_from(&self.graph, [member]);
            if pins.is_empty() || !self.is_consistent() {
                visit(self, member);
            } else {
                further.entry(pins).or_default().push(member);
            }
        }
        further.into_iter().for_each(|(pins, members)| self.suppose(&pins, members, visit));
        rules.into_iter().for_each(|rule| self.index.remove_rule(rule));
        self.settle(usize::MAX).expect("there is no limit");
    }

    fn snapshot(&self, context: Context) -> Supposed {
        let mut marks = self.graph.marks(context);
        for (marker, holds) in [(Term::BOTTOM, !self.is_consistent()), (Term::OPEN, self.individuals_are_open())] {
            marks = if holds { marks.with(marker) } else { marks };
        }
        Supposed { facts: self.graph.facts(context).to_vec(), marks }
    }

    /// Works out the classes and questions that reach a pin, and adds those that do or did to `changed`.
    pub(super) fn suppose_all(&mut self, changed: &mut Vec<Context>) {
        changed.extend(std::mem::take(&mut self.supposed).into_keys());
        if !self.is_consistent() {
            return;
        }
        let is_wanted = |context| {
            self.is_satisfiable(context) && (self.class_at(context).is_some() || self.asked.contains(&context))
        };
        let mut supposed = FxHashMap::default();
        for (pins, members) in self.nominals.groups(&self.graph, is_wanted) {
            self.suppose(&pins, members, &mut |state, member| _ = supposed.insert(member, state.snapshot(member)));
        }
        changed.extend(supposed.keys());
        self.supposed = supposed;
    }

    /// The facts of all that a context reaches once it has an instance; empty where that changes nothing.
    pub(super) fn world_of(&mut self, context: Context) -> FxHashMap<Context, Vec<Fact>> {
        let mut world = FxHashMap::default();
        let pins = self.nominals.pins_from(&self.graph, [context]);
        if !pins.is_empty() && self.is_consistent() {
            self.suppose(&pins, vec![context], &mut |state, root| {
                let reached: FxHashSet<Context> = state.graph.descendants(root);
                world.extend(reached.into_iter().map(|other| (other, state.graph.facts(other).to_vec())));
            });
        }
        world
    }
}
