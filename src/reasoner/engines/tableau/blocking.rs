//! Anywhere blocking: a node needs no successors where another with its signature has them.
//!
//! The signature is the label. Only where a `≤` can count the parent does it take in the edge and the parent's label.

use rustc_hash::FxHashMap;

use super::graph::NodeId;
use super::{Step, Tableau};
use crate::reasoner::engines::program::{Kind, scatter};

/// Bounds the memory of what a tableau keeps between tests.
const MAX_COMPLETED: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blocking {
    Active,
    BlockedBy(NodeId),
    /// Saturation or an earlier test has a model for it.
    Known,
    /// Dead, or below a node that is not active.
    Absent,
}

impl Tableau<'_> {
    pub(super) fn signature(&self, id: NodeId) -> u128 {
        let node = &self.graph[id];
        let Some(parent) = node.parent().filter(|_| !node.at_most.is_empty()) else { return node.fingerprint };
        let counts_parent = node.at_most.iter().any(|&restriction| {
            let Kind::AtMost(role, _) = self.program[restriction].kind else { return false };
            self.graph.between(id, parent).any(|edge| self.program.roles().is_sub(edge.role, role))
        });
        if !counts_parent {
            return node.fingerprint;
        }
        // Terms take the seeds below 2³², and the rotation tells the parent's terms from the node's.
        let roles = self.graph.between(id, parent).map(|edge| scatter(1 << 32 | edge.role.index() as u64));
        roles.fold(node.fingerprint, u128::wrapping_add).wrapping_add(self.graph[parent].fingerprint.rotate_left(43))
    }

    /// Not a root, nor with nominals the child of one: its parent may also be the nominal that one of its `∃` asks for.
    pub(super) fn is_blockable(&self, id: NodeId) -> bool {
        self.graph[id].parent().is_some_and(|parent| !self.program.has_nominals || self.graph[parent].origin.is_some())
    }

    /// By node.
    pub(super) fn blockings(&self) -> Vec<Blocking> {
        let mut blockings = Vec::with_capacity(self.graph.nodes().len());
        let mut blockers = FxHashMap::default();
        for id in self.graph.nodes() {
            let node = &self.graph[id];
            blockings.push(match node.parent() {
                _ if !node.is_alive() => Blocking::Absent,
                Some(parent) if blockings[parent.index()] != Blocking::Active => Blocking::Absent,
                Some(_) if !node.is_data && !node.existentials.is_empty() => {
                    let signature = self.signature(id);
                    let is_saturated = self.saturation.is_some_and(|known| known.is_cached(signature));
                    if is_saturated || self.completed.contains(&signature) {
                        Blocking::Known
                    } else if !self.is_blockable(id) {
                        Blocking::Active
                    } else {
                        let first = *blockers.entry(signature).or_insert(id);
                        if first == id { Blocking::Active } else { Blocking::BlockedBy(first) }
                    }
                }
                _ => Blocking::Active,
            });
        }
        blockings
    }

    /// Gives every active node its successors, and says whether any lacked some.
    pub(super) fn expand(&mut self) -> Step<bool> {
        let blockings = self.blockings();
        self.spend(blockings.len())?;
        let active: Vec<_> = self.graph.nodes().filter(|node| blockings[node.index()] == Blocking::Active).collect();
        if !active.iter().any(|&node| self.graph[node].lacks_successors()) {
            return Ok(false);
        }
        let expanded_nodes = self.expanded_nodes(&active);
        for node in active {
            if !self.graph[node].lacks_successors() || self.reuse_label(node, &expanded_nodes)? {
                continue;
            }
            let old = self.graph.nodes().len();
            while self.graph[node].is_alive()
                && let Some(existential) = self.graph.next_existential(node)
            {
                self.apply_exists_rule(node, existential)?;
                self.propagate()?;
            }
            // Before they make choices of their own, more labels fit them. But a `≤` may yet merge them with others.
            if self.graph[node].at_most.is_empty() {
                self.graph.nodes_after(old).try_for_each(|child| self.reuse_label(child, &expanded_nodes).map(drop))?;
            }
        }
        // Where a blocker has grown, those that it blocked would otherwise follow one in each round.
        for (node, blocking) in self.graph.nodes().zip(blockings) {
            if matches!(blocking, Blocking::BlockedBy(by) if self.graph[by].fingerprint != self.graph[node].fingerprint)
            {
                self.reuse_label(node, &expanded_nodes)?;
            }
        }
        Ok(true)
    }

    /// The nodes of a finished model can block those of later tests, unless they may lean on something outside them.
    pub(super) fn remember(&mut self) {
        let may_lean =
            self.program.is_global || self.is_partial || self.graph.individuals > 0 && self.program.is_entangled();
        if may_lean || !self.graph.doubts.is_empty() || self.completed.len() > MAX_COMPLETED {
            return;
        }
        for (id, blocking) in self.graph.nodes().zip(self.blockings()) {
            let node = &self.graph[id];
            let is_in_tree = node.origin.is_some() || self.graph.individuals == 0;
            let is_worth_keeping = blocking == Blocking::Active && is_in_tree && !node.existentials.is_empty();
            if is_worth_keeping
                && self.completed.insert(self.signature(id))
                && let Some(origin) = node.origin
            {
                self.cached_labels.add(origin.filler, node.terms());
            }
        }
    }
}
