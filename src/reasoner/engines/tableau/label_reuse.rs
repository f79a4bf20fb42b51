//! Label reuse, a guess that brings blocking forward: a node without successors takes over the label of one that has them.
//!
//! Labels also grow from below, so the node would otherwise need its own choices and successors before it equals
//! another. The guess is a decision whose other case is to do nothing, so no answer rests on it.

use rustc_hash::FxHashMap;

use super::graph::{NodeId, Origin};
use super::search::Decision;
use super::{Step, Tableau};
use crate::reasoner::engines::program::{Kind, Term};

/// What is guessed cannot be read off as certain, so a smaller graph is left alone. Tests have only small inputs.
const FROM_NODES: usize = if cfg!(test) { 3 } else { 256 };
/// How many labels are kept for one filler.
const MAX_CANDIDATES: usize = 32;
/// Bounds the memory of the cached labels, in terms.
const MAX_SIZE: usize = 4_000_000;

/// The sorted labels of nodes that earlier tests have completed, by the filler that they were made for.
#[derive(Default)]
pub struct CachedLabels {
    labels: FxHashMap<Term, Vec<Box<[Term]>>>,
    size: usize,
}

/// The active nodes of this graph that have all their successors, by the filler that they were made for.
pub type ExpandedNodes = FxHashMap<Term, Vec<NodeId>>;

impl CachedLabels {
    pub fn add(&mut self, filler: Term, terms: impl Iterator<Item = Term>) {
        let labels = self.labels.entry(filler).or_default();
        if labels.len() < MAX_CANDIDATES && self.size < MAX_SIZE {
            let mut label: Box<[_]> = terms.collect();
            label.sort_unstable();
            self.size += label.len();
            labels.push(label);
        }
    }
}

impl Tableau<'_> {
    /// A wrong guess costs another pass over all nodes, and those may take a quarter of the steps.
    fn may_reuse_labels(&self) -> bool {
        let nodes = self.graph.nodes().len();
        !self.choices.is_empty() && nodes >= FROM_NODES && self.wrong_guesses * nodes as u64 <= self.steps / 4
    }

    pub(super) fn expanded_nodes(&self, active: &[NodeId]) -> ExpandedNodes {
        let mut expanded_nodes = ExpandedNodes::default();
        for &id in if self.may_reuse_labels() { active } else { &[] } {
            if let Some(origin) = self.graph[id].origin.filter(|_| !self.graph[id].lacks_successors()) {
                let candidates = expanded_nodes.entry(origin.filler).or_default();
                candidates.extend((candidates.len() < MAX_CANDIDATES).then_some(id));
            }
        }
        expanded_nodes
    }

    /// Says whether the node's label has grown.
    pub(super) fn reuse_label(&mut self, id: NodeId, expanded_nodes: &ExpandedNodes) -> Step<bool> {
        let (node, decision) = (&self.graph[id], Decision::ReuseLabel(id));
        let is_open = self.may_reuse_labels() && node.is_alive() && !node.is_data && node.expanded == 0;
        if !is_open || !self.is_blockable(id) || self.graph.refusal(decision).is_some() {
            return Ok(false);
        }
        let Some(label) = self.best_label(id, expanded_nodes).filter(|label| label.len() > node.label.len()) else {
            return Ok(false);
        };
        let deps = self.open(decision);
        label.into_iter().try_for_each(|term| self.add(id, term, deps))?;
        self.propagate().map(|()| true)
    }

    /// Of the labels that include the node's, the one that adds least to the parent. A cached label goes first, since it will not change.
    fn best_label(&self, id: NodeId, expanded_nodes: &ExpandedNodes) -> Option<Vec<Term>> {
        let (node, origin) = (&self.graph[id], self.graph[id].origin?);
        // The latest terms are the likeliest to be missing.
        let fits = |has: &dyn Fn(Term) -> bool| {
            node.label.iter().rev().all(|&(term, _)| has(term)) && !node.refused.iter().any(|&term| has(term))
        };
        let best = |labels: &mut dyn Iterator<Item = Vec<Term>>| {
            let rated = labels.filter_map(|label| Some((self.effect_on_parent(origin, &label)?, label)));
            rated.min_by_key(|(effect_on_parent, label)| (*effect_on_parent, label.len())).map(|(_, label)| label)
        };
        let earlier = self.cached_labels.labels.get(&origin.filler).into_iter().flatten();
        let earlier = earlier.filter(|label| fits(&|term| label.binary_search(&term).is_ok()));
        let present = expanded_nodes.get(&origin.filler).into_iter().flatten();
        let present = present.filter(|&&other| fits(&|term| self.graph.has(other, term)));
        best(&mut earlier.map(|label| label.to_vec()))
            .or_else(|| best(&mut present.map(|&other| self.graph[other].terms().collect())))
    }

    /// How many terms a label would add to the parent. None where it counts the parent, and so would not block alone.
    fn effect_on_parent(&self, origin: Origin, label: &[Term]) -> Option<usize> {
        let reaches_parent = |role| self.program.roles().is_sub(origin.role.inverse(), role);
        let added = |&term: &Term| match self.program[term].kind {
            Kind::AtMost(role, _) if reaches_parent(role) => None,
            Kind::All(role, filler) if reaches_parent(role) => {
                Some(usize::from(!self.graph.has(origin.parent, filler)))
            }
            _ => Some(0),
        };
        // A guess that reached a root would leave it with possible classes that each take a test to refute.
        let allowed = if self.graph[origin.parent].origin.is_some() { usize::MAX } else { 0 };
        label.iter().map(added).sum::<Option<usize>>().filter(|&added| added <= allowed)
    }
}
