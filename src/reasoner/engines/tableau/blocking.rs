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
pub enum Standing {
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
        let Some(parent) = node.parent().filter(|_| !node.limits.is_empty()) else { return node.fingerprint };
        let counts_parent = node.limits.iter().any(|&limit| {
            let Kind::AtMost(role, _) = self.program[limit].kind else { return false };
            self.graph.between(id, parent).any(|edge| self.program.roles().is_sub(edge.role, role))
        });
        if !counts_parent {
            return node.fingerprint;
        }
        // Terms take the seeds below 2³², and the rotation tells the parent's terms from the node's.
        let roles = self.graph.between(id, parent).map(|edge| scatter(1 << 32 | edge.role.index() as u64));
        roles.fold(node.fingerprint, u128::wrapping_add).wrapping_add(self.graph[parent].fingerprint.rotate_left(43))
    }

    /// By node.
    pub(super) fn standings(&self) -> Vec<Standing> {
        let mut standings = Vec::with_capacity(self.graph.nodes().len());
        let mut blockers = FxHashMap::default();
        for id in self.graph.nodes() {
            let node = &self.graph[id];
            standings.push(match node.parent() {
                _ if !node.is_alive() => Standing::Absent,
                Some(parent) if standings[parent.index()] != Standing::Active => Standing::Absent,
                Some(parent) if !node.is_data && !node.wants.is_empty() => {
                    let signature = self.signature(id);
                    let is_saturated = self.saturation.is_some_and(|known| known.is_trusted(signature));
                    if is_saturated || self.completed.contains(&signature) {
                        Standing::Known
                    } else if self.program.has_nominals && self.graph[parent].origin.is_none() {
                        // Its parent may also be the nominal that one of its `∃` asks for.
                        Standing::Active
                    } else {
                        let first = *blockers.entry(signature).or_insert(id);
                        if first == id { Standing::Active } else { Standing::BlockedBy(first) }
                    }
                }
                _ => Standing::Active,
            });
        }
        standings
    }

    /// Gives every active node its successors, and says whether any lacked some.
    pub(super) fn expand(&mut self) -> Step<bool> {
        let standings = self.standings();
        self.spend(standings.len())?;
        let mut has_grown = false;
        for (node, _) in self.graph.nodes().zip(standings).filter(|&(_, standing)| standing == Standing::Active) {
            while self.graph[node].is_alive()
                && let Some(want) = self.graph.take_want(node)
            {
                has_grown = true;
                self.satisfy(node, want)?;
                self.propagate()?;
            }
        }
        Ok(has_grown)
    }

    /// The nodes of a finished model can block those of later tests, unless they may lean on something outside them.
    pub(super) fn remember(&mut self) {
        let may_lean =
            self.program.is_global || self.is_partial || self.graph.individuals > 0 && self.program.is_entangled();
        if may_lean || !self.graph.doubts.is_empty() || self.completed.len() > MAX_COMPLETED {
            return;
        }
        for (id, standing) in self.graph.nodes().zip(self.standings()) {
            let node = &self.graph[id];
            let is_in_tree = node.origin.is_some() || self.graph.individuals == 0;
            if standing == Standing::Active && is_in_tree && !node.wants.is_empty() {
                self.completed.insert(self.signature(id));
            }
        }
    }
}
