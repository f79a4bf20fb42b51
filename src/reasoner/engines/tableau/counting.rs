//! `¬∃r.(C1, …, Cn)`, and with it `≤`: while the neighbours can be matched to the fillers, two of them must be one.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::deps::Deps;
use super::graph::{Group, NodeId, Root};
use super::search::Decision;
use super::{Step, Tableau};
use crate::reasoner::engines::program::{Kind, Term};
use crate::reasoner::engines::theory::RoleId;
use crate::reasoner::matching::maximum_matching;

/// How much each supply gives where all demands can be met.
pub fn assign(demands: &[u64], supplies: &[u64], fits: impl Fn(usize, usize) -> bool) -> Option<Vec<u64>> {
    let fitting = |demand| (0..supplies.len() as u32).filter(|&supply| fits(demand, supply as usize)).collect();
    let matching = maximum_matching(supplies, demands, &(0..demands.len()).map(fitting).collect::<Vec<_>>());
    let given = matching.served.iter().map(|served| served.iter().map(|&(_, units)| units).sum());
    matching.starved.is_empty().then(|| given.collect())
}

#[derive(Clone, Copy)]
struct Neighbour {
    node: NodeId,
    edge: Deps,
    /// How many neighbours it can stand for.
    copies: u64,
    /// A node of some tree that points at a root from afar. Blocking may repeat it any number of times.
    is_foreign: bool,
}

impl Tableau<'_> {
    /// One step of the ≤-rule, or of the NI-rule at a root. Says whether one was needed.
    ///
    /// ```text
    /// x: ≤n r.C    (x, yi): r    yi: C    for 0 ≤ i ≤ n
    /// ─────────────────────────────────────────────────
    ///              yi = yj for some i < j
    /// ```
    pub(super) fn apply_at_most_rule(&mut self, node: NodeId) -> Step<bool> {
        for place in 0..if self.graph[node].is_alive() { self.graph[node].at_most.len() } else { 0 } {
            let restriction = self.graph[node].at_most[place];
            let Kind::AtMost(role, ref fillers) = self.program[restriction].kind else { continue };
            self.spend(self.graph[node].edges.len() * fillers.len())?;
            if let Some(excess) = self.excess(node, role, fillers) {
                self.reduce(node, restriction, fillers, &excess)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Neighbours that fill all the fillers, each with the number of its copies that this takes.
    fn excess(&self, node: NodeId, role: RoleId, fillers: &[(Term, u64)]) -> Option<Vec<Neighbour>> {
        let total = fillers.iter().map(|filler| filler.1).sum();
        let mut neighbours = Vec::new();
        for edge in self.graph.edges(node).filter(|edge| self.program.roles().is_sub(edge.role, role)) {
            if fillers.iter().any(|&(filler, _)| self.graph.has(edge.to, filler)) {
                let parent = self.graph[edge.to].parent();
                let is_foreign = self.graph[node].origin.is_none() && parent.is_some_and(|parent| parent != node);
                let weight = if parent == Some(node) { self.graph[edge.to].weight } else { 1 };
                let copies = if is_foreign { total } else { weight };
                neighbours.push(Neighbour { node: edge.to, edge: edge.deps, copies, is_foreign });
            }
        }
        neighbours.sort_by_key(|neighbour| neighbour.node);
        neighbours.dedup_by_key(|neighbour| neighbour.node);
        if neighbours.iter().map(|neighbour| neighbour.copies).sum::<u64>() < total {
            return None;
        }
        // Large groups go first, so that a clash among them is met before any merge is tried.
        let mut sizes = FxHashMap::<Group, u64>::default();
        for neighbour in &neighbours {
            for entry in self.graph[neighbour.node].groups.iter() {
                *sizes.entry(entry.0).or_default() += neighbour.copies;
            }
        }
        neighbours.sort_by_cached_key(|neighbour| {
            let largest = self.graph[neighbour.node].groups.iter().map(|entry| (sizes[&entry.0], entry.0)).max();
            Reverse((neighbour.is_foreign, largest))
        });
        let demands: Vec<_> = fillers.iter().map(|filler| filler.1).collect();
        let supplies: Vec<_> = neighbours.iter().map(|neighbour| neighbour.copies).collect();
        let taken = assign(&demands, &supplies, |filler, at| self.graph.has(neighbours[at].node, fillers[filler].0))?;
        let matched = neighbours.into_iter().zip(taken).filter(|&(_, copies)| copies > 0);
        Some(matched.map(|(neighbour, copies)| Neighbour { copies, ..neighbour }).collect())
    }

    fn reduce(&mut self, node: NodeId, restriction: Term, fillers: &[(Term, u64)], excess: &[Neighbour]) -> Step {
        let (foreign, local): (Vec<Neighbour>, Vec<_>) = excess.iter().partition(|neighbour| neighbour.is_foreign);
        if let Some(pair) = self.mergeable(&local) {
            let has_copies = |&other: &NodeId| self.graph[other].weight > 1;
            let heavy = pair.into_iter().filter(|&other| self.graph[other].parent() == Some(node)).find(has_copies);
            return match heavy {
                Some(heavy) => self.split(heavy),
                None => self.decide(Decision::Merge(pair[0], pair[1])),
            };
        }
        if let Some(varied) = local.iter().find(|neighbour| neighbour.copies > 1 && !self.is_uniform(neighbour.node)) {
            return self.split(varied.node);
        }
        let mut reasons = self.why_distinct(&local);
        reasons.extend(self.graph.fact(node, restriction));
        for neighbour in excess {
            reasons.push(neighbour.edge);
            reasons.extend(fillers.iter().filter_map(|&(filler, _)| self.graph.fact(neighbour.node, filler)));
        }
        // The NI rule: a foreign neighbour is one of the few elements that the limit allows, and so becomes a root.
        // The unused roots are alike, so one of them is enough to try. With no foreign neighbour, this is a clash.
        let allowed = fillers.iter().map(|filler| filler.1).sum::<u64>() - 1;
        let roots = (0..allowed).map(|number| Root::Counted(node, restriction, number));
        let used = roots.clone().take_while(|&root| self.graph.root(root).is_some()).count();
        let options = |neighbour: Neighbour| {
            roots.clone().take(used + 1).map(move |root| Decision::Promote(neighbour.node, root))
        };
        let deps = self.deps.union_all(reasons);
        self.branch(foreign.into_iter().flat_map(options).collect(), deps)
    }

    /// Two that are not known to be distinct.
    fn mergeable(&self, neighbours: &[Neighbour]) -> Option<[NodeId; 2]> {
        let mut kinds: Vec<NodeId> = Vec::new();
        for &Neighbour { node, .. } in neighbours {
            if kinds.iter().any(|&kind| self.graph[kind].has_groups_of(&self.graph[node])) {
                continue;
            } else if let Some(&other) = kinds.iter().find(|&&kind| self.graph.distinction(kind, node).is_none()) {
                return Some([other, node]);
            }
            kinds.push(node);
        }
        None
    }

    fn why_distinct(&self, neighbours: &[Neighbour]) -> Vec<Deps> {
        let nodes = || neighbours.iter().map(|neighbour| &self.graph[neighbour.node]);
        let groups = || nodes().flat_map(|node| &node.groups);
        let mut of_first = nodes().take(1).flat_map(|node| &node.groups);
        let shared = of_first.find_map(|&(group, _)| nodes().map(|node| node.membership(group)).collect());
        shared.unwrap_or_else(|| groups().map(|entry| entry.1).collect())
    }
}
