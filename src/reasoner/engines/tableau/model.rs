//! A finished completion graph as plain data.

use super::blocking::Blocking;
use super::graph::NodeId;
use super::{Outcome, Tableau, Test};
use crate::model::{DataRange, Iri};
use crate::reasoner::engines::program::{Goal, Kind};
use crate::reasoner::engines::theory::RoleId;

/// A model of some axioms in which a question fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Countermodel {
    pub elements: Vec<Element>,
    /// Source, role and target, sorted. Role inclusions and chains imply more edges, which are left out.
    pub edges: Vec<(usize, Iri, usize)>,
    /// The element that breaks the question; for a question about roles, the one at which the offending edges start.
    pub witness: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Element {
    /// All its named classes, sorted.
    pub classes: Vec<Iri>,
    /// Its names, sorted.
    pub individuals: Vec<Iri>,
    /// A data property, a range with the value in it (a `OneOf` where the axioms give it), and how many such values.
    pub values: Vec<(Iri, DataRange, u64)>,
    /// How many distinct elements it stands for, all alike and with the same predecessor. Most often 1.
    pub copies: u64,
    /// Where blocking has folded the model: its successors and values are not shown, and are like those of that element.
    pub continues_as: Option<usize>,
}

impl Tableau<'_> {
    /// A model of the goal with all individuals in it, if one is found that is beyond doubt.
    pub fn model(mut self, goal: Goal) -> Option<Countermodel> {
        let start = self.load_all().and_then(|()| self.start(Test::of(goal)));
        if self.search(start, 0) != Outcome::Satisfiable || !self.doubts().is_empty() {
            return None;
        }
        let (witness, _) = self.node_of(goal.individual)?;
        let blockings = self.blockings();
        let is_shown = |node: &NodeId| blockings[node.index()] != Blocking::Absent && !self.graph[*node].is_data;
        let shown: Vec<_> = self.graph.nodes().filter(is_shown).collect();
        let place = |node: NodeId| shown.binary_search(&node).ok();
        let mut model = Countermodel { elements: Vec::new(), edges: Vec::new(), witness: place(witness)? };
        for (source, &node) in shown.iter().enumerate() {
            let mut element = self.element(node);
            if let Blocking::BlockedBy(blocker) = blockings[node.index()] {
                element.continues_as = place(blocker);
            }
            for edge in self.graph.edges(node).filter(|edge| blockings[edge.to.index()] != Blocking::Absent) {
                for name in self.names(edge.role) {
                    match place(edge.to) {
                        Some(target) => model.edges.push((source, name, target)),
                        None => element.values.push((name, self.range(edge.to), self.graph[edge.to].weight)),
                    }
                }
            }
            model.elements.push(element);
        }
        model.edges.sort_unstable();
        model.edges.dedup();
        Some(model)
    }

    fn element(&self, node: NodeId) -> Element {
        let mut element = Element { copies: self.graph[node].weight, ..Element::default() };
        for term in self.graph[node].terms() {
            match self.program[term].kind {
                Kind::Class(name) => element.classes.push(name),
                Kind::Nominal(individual) => element.individuals.push(self.program.theory.individuals[individual]),
                _ => {}
            }
        }
        element.classes.sort_unstable();
        element.individuals.sort_unstable();
        element
    }

    /// The names under which an edge is shown from this end. A role that a question made up shows as those above it.
    fn names(&self, role: RoleId) -> Vec<Iri> {
        let roles = self.program.roles();
        let shown = if roles.name(role).is_some() { &[role] } else { roles.supers(role) };
        shown.iter().filter(|role| !role.is_inverse()).filter_map(|&role| roles.name(role)).collect()
    }

    fn range(&self, node: NodeId) -> DataRange {
        let range = |term| {
            let Kind::Values(range, inside) = self.program[term].kind else { return None };
            let range = self.program.theory.ranges[range].0.clone();
            Some(if inside { range } else { DataRange::Not(Box::new(range)) })
        };
        let mut ranges: Vec<_> = self.graph[node].terms().filter_map(range).collect();
        match ranges.iter().position(|range| matches!(range, DataRange::OneOf(literals) if literals.len() == 1)) {
            Some(given) => ranges.swap_remove(given),
            None if ranges.len() > 1 => DataRange::And(ranges.into()),
            None => ranges.pop().unwrap_or(DataRange::Datatype(Iri::LITERAL)),
        }
    }
}
