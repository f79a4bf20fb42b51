//! Data nodes: each needs a value in all its ranges, and distinct nodes need different ones.

use rustc_hash::FxHashSet;

use super::counting::assign;
use super::deps::Deps;
use super::graph::NodeId;
use super::{Outcome, Step, Stop, Tableau};
use crate::reasoner::datatypes::ValueSet;
use crate::reasoner::engines::program::{SetId, Term};
use crate::reasoner::engines::theory::RoleId;

/// The most values that are sought one by one.
const MAX_SOUGHT: u64 = 100_000;

/// Values that are alike for all nodes at hand: how many there are, and which nodes can take them.
struct Region {
    size: u64,
    takers: Vec<bool>,
}

impl Tableau<'_> {
    pub(super) fn values(&mut self, node: NodeId) -> SetId {
        self.sets.of(self.program, self.graph[node].terms())
    }

    pub(super) fn restrict_values(&mut self, node: NodeId, term: Term, deps: Deps) -> Step {
        let values = self.values(node);
        if self.sets.size(values) > 0 {
            self.unvalued.push(node);
            return Ok(());
        }
        // Most often one other range is to blame, and naming the rest would hold up backjumping.
        let label = self.graph[node].label.clone();
        let culprit = label.iter().find(|&&(other, _)| {
            let both = self.sets.of(self.program, [other, term]);
            self.sets.size(both) == 0
        });
        match culprit {
            Some(&(_, reason)) => self.clash([deps, reason]),
            None => self.clash(label.iter().map(|fact| fact.1)),
        }
    }

    /// The values of disjoint properties differ. Takes the new edge from either end.
    pub(super) fn separate_disjoint_values(&mut self, from: NodeId, role: RoleId, to: NodeId, deps: Deps) {
        let (owner, role, value) = if role.is_inverse() { (to, role.inverse(), from) } else { (from, role, to) };
        let rivals: Vec<_> =
            self.graph.edges(owner).filter(|edge| self.program.roles().are_disjoint(role, edge.role)).collect();
        for rival in rivals {
            if self.graph.distinction(value, rival.to).is_none() {
                let deps = self.deps.union(deps, rival.deps);
                self.separate(&[value, rival.to], deps);
            }
        }
    }

    /// Checks that the node and all that it must differ from have values, and says whether a node had to be split.
    pub(super) fn find_values(&mut self, node: NodeId) -> Step<bool> {
        if !self.graph[node].is_alive() || self.graph[node].groups.is_empty() {
            return Ok(false);
        }
        let scarce = self.scarce(node)?;
        if scarce.is_empty() || self.can_colour(&scarce)? {
            return Ok(false);
        }
        match scarce.iter().find(|&&node| !self.is_uniform(node)) {
            Some(&varied) => self.split(varied).map(|()| true),
            None => self.clash(scarce.iter().flat_map(|&node| self.reasons(node)).collect::<Vec<_>>()),
        }
    }

    /// The nodes connected to one by distinctness, less those that find a value whatever the others take.
    fn scarce(&mut self, start: NodeId) -> Step<Vec<NodeId>> {
        let (mut nodes, mut seen, mut groups) = (vec![start], FxHashSet::from_iter([start]), FxHashSet::default());
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            next += 1;
            for &(group, _) in self.graph[node].groups.iter().filter(|entry| groups.insert(entry.0)) {
                nodes.extend(self.graph.members(group).filter(|&member| seen.insert(member)));
            }
        }
        loop {
            self.spend(nodes.len())?;
            let wanted: u64 = nodes.iter().map(|&node| self.graph[node].weight).sum();
            if wanted >= ValueSet::MANY {
                return Err(Stop::Halt(Outcome::Abandoned));
            }
            let before = nodes.len();
            nodes.retain(|&node| {
                let values = self.values(node);
                self.sets.size(values) < wanted
            });
            if nodes.len() == before {
                return Ok(nodes);
            }
        }
    }

    fn regions(&mut self, nodes: &[NodeId]) -> Step<Vec<Region>> {
        let sets: Vec<_> = nodes.iter().map(|&node| self.values(node)).collect();
        let mut parts = vec![ValueSet::all()];
        let mut seen = FxHashSet::default();
        for &set in sets.iter().filter(|&&set| seen.insert(set)) {
            self.spend(64 * parts.len())?;
            let halves =
                parts.iter().flat_map(|part| [part.intersection(&self.sets[set]), part.difference(&self.sets[set])]);
            parts = halves.filter(|part| !part.is_empty()).collect();
        }
        let takers = |part: &ValueSet| sets.iter().map(|&set| part.is_subset(&self.sets[set])).collect();
        Ok(parts.iter().map(|part| Region { size: part.count(), takers: takers(part) }).collect())
    }

    /// A matching settles it where all nodes are distinct; otherwise values are tried one by one.
    fn can_colour(&mut self, nodes: &[NodeId]) -> Step<bool> {
        let regions = self.regions(nodes)?;
        let demands: Vec<_> = nodes.iter().map(|&node| self.graph[node].weight).collect();
        let supplies: Vec<_> = regions.iter().map(|region| region.size).collect();
        if assign(&demands, &supplies, |node, region| regions[region].takers[node]).is_some() {
            return Ok(true);
        }
        for &(group, _) in nodes.iter().flat_map(|&node| &self.graph[node].groups) {
            let is_member = |place: usize| self.graph[nodes[place]].membership(group).is_some();
            let demands: Vec<_> =
                (0..nodes.len()).map(|place| if is_member(place) { demands[place] } else { 0 }).collect();
            if assign(&demands, &supplies, |node, region| regions[region].takers[node]).is_none() {
                return Ok(false);
            }
        }
        if demands.iter().sum::<u64>() > MAX_SOUGHT {
            return Err(Stop::Halt(Outcome::Abandoned));
        }
        let seekers = demands.iter().enumerate().flat_map(|(place, &count)| std::iter::repeat_n(place, count as usize));
        self.try_values(nodes, &seekers.collect::<Vec<_>>(), &regions)
    }

    /// Backtracks over values, each a region and a number in it. Of the unused ones in a region, only one is tried.
    fn try_values(&mut self, nodes: &[NodeId], seekers: &[usize], regions: &[Region]) -> Step<bool> {
        let mut taken: Vec<(usize, u64)> = Vec::new();
        let mut from = (0, 0);
        while let Some(&seeker) = seekers.get(taken.len()) {
            self.spend(taken.len() + regions.len())?;
            let mut used = vec![0; regions.len()];
            for &(region, number) in taken.iter() {
                used[region] = used[region].max(number + 1);
            }
            let is_rival =
                |other: usize| other == seeker || self.graph.distinction(nodes[seeker], nodes[other]).is_some();
            let barred: FxHashSet<_> =
                taken.iter().zip(seekers).filter(|(_, other)| is_rival(**other)).map(|pair| *pair.0).collect();
            let offered = (0..regions.len()).filter(|&region| regions[region].takers[seeker]);
            let mut values =
                offered.flat_map(|at| (0..regions[at].size.min(used[at] + 1)).map(move |number| (at, number)));
            if let Some(value) = values.find(|value| *value >= from && !barred.contains(value)) {
                taken.push(value);
                from = (0, 0);
            } else if let Some((region, number)) = taken.pop() {
                from = (region, number + 1);
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
