//! Making two nodes one, or keeping them apart.

use super::deps::Deps;
use super::graph::{Group, NodeId, Status};
use super::search::Decision;
use super::{Step, Tableau};

impl Tableau<'_> {
    /// The node that a root has been merged into, and why.
    pub(super) fn resolve(&mut self, mut node: NodeId) -> (NodeId, Deps) {
        let mut deps = Deps::NONE;
        while let Status::Merged(into, reason) = self.graph[node].status {
            (node, deps) = (into, self.deps.union(deps, reason));
        }
        (node, deps)
    }

    /// A root survives, or else the older node. The children of the other are pruned, and made again if need be.
    pub(super) fn merge(&mut self, a: NodeId, b: NodeId, deps: Deps) -> Step {
        if a == b {
            return Ok(());
        } else if let Some([ours, theirs]) = self.graph.distinction(a, b) {
            return self.clash([deps, ours, theirs]);
        }
        let rank = |node: NodeId| (self.graph[node].origin.is_some(), node);
        let (kept, gone) = if rank(a) < rank(b) { (a, b) } else { (b, a) };
        debug_assert!(self.graph[kept].is_alive() && self.graph[gone].is_alive(), "only living nodes are merged");
        self.split(gone)?;
        if !self.graph[gone].groups.is_empty() {
            self.split(kept)?;
        }
        self.graph.kill(gone, Status::Merged(kept, deps));
        self.prune_below(gone);
        self.spend(self.graph[gone].label.len())?;
        for (group, reason) in self.graph[gone].groups.clone() {
            let deps = self.deps.union(deps, reason);
            self.join_group(kept, group, deps);
        }
        for (term, reason) in self.graph[gone].label.clone() {
            self.derive(kept, term, deps, reason)?;
        }
        for term in self.graph[gone].refused.clone() {
            let deps = self.deps.union(deps, self.graph.refusal(Decision::Add(gone, term)).unwrap_or(Deps::NONE));
            self.forbid(kept, term, deps)?;
        }
        for edge in self.graph[gone].edges.clone() {
            let to = if edge.to == gone { kept } else { edge.to };
            if self.graph[to].is_alive() {
                let deps = self.deps.union(deps, edge.deps);
                self.connect(kept, edge.role, to, deps)?;
            }
        }
        Ok(())
    }

    fn prune_below(&mut self, node: NodeId) {
        let mut pending = vec![node];
        while let Some(parent) = pending.pop() {
            for place in 0..self.graph[parent].edges.len() {
                let child = self.graph[parent].edges[place].to;
                if self.graph[child].is_alive() && self.graph[child].parent() == Some(parent) {
                    self.graph.kill(child, Status::Pruned);
                    pending.push(child);
                }
            }
        }
    }

    /// Leaves a node to stand for itself alone, and makes a new one for its copies.
    pub(super) fn split(&mut self, node: NodeId) -> Step {
        let (Some(origin), copies @ 1..) = (self.graph[node].origin, self.graph[node].weight - 1) else {
            return Ok(());
        };
        self.graph.make_single(node);
        self.new_child(origin, copies, &self.graph[node].groups.clone())
    }

    /// Whether all that is known of a node holds of its copies too, since it rests on no decision made after them.
    pub(super) fn is_uniform(&self, node: NodeId) -> bool {
        let node = &self.graph[node];
        let mut reasons = node.label.iter().map(|fact| fact.1).chain(node.edges.iter().map(|edge| edge.deps));
        node.weight == 1 || reasons.all(|deps| self.deps.latest(deps) <= node.level)
    }

    /// What groups say of a node, they say of its copies too.
    pub(super) fn join_group(&mut self, node: NodeId, group: Group, deps: Deps) {
        self.graph.push_member(node, group, deps);
        if self.graph[node].is_data {
            self.unvalued.push(node);
        }
    }

    pub(super) fn separate(&mut self, nodes: &[NodeId], deps: Deps) {
        let group = self.graph.push_group();
        for &node in nodes.iter() {
            self.join_group(node, group, deps);
        }
    }

    /// Two nodes cannot be merged. By symmetry neither can their twins, which spares trying every pair of them.
    pub(super) fn keep_apart(&mut self, a: NodeId, b: NodeId, deps: Deps) -> Step {
        self.split(a)?;
        self.split(b)?;
        let sides = [self.twins(a), self.twins(b)];
        let mut reasons = vec![deps];
        for &twin in sides.iter().filter(|twins| twins.len() > 1).flatten() {
            reasons.extend(self.reasons(twin));
        }
        let deps = self.deps.union_all(reasons);
        self.separate(&sides.concat(), deps);
        Ok(())
    }

    /// What all that is known of a node rests on.
    pub(super) fn reasons(&self, id: NodeId) -> impl Iterator<Item = Deps> {
        let node = &self.graph[id];
        let refusals = node.refused.iter().filter_map(move |&term| self.graph.refusal(Decision::Add(id, term)));
        let facts = node.label.iter().map(|fact| fact.1).chain(node.edges.iter().map(|edge| edge.deps));
        facts.chain(node.groups.iter().map(|entry| entry.1)).chain(refusals)
    }

    /// The node, and those of its siblings that are distinct from it and could swap places with it.
    fn twins(&self, id: NodeId) -> Vec<NodeId> {
        let node = &self.graph[id];
        let is_leaf = |other: NodeId| {
            let other = &self.graph[other];
            other.expanded == 0
                && other.parent() == node.parent()
                && other.edges.iter().all(|edge| Some(edge.to) == node.parent())
        };
        let Some(&(group, _)) = node.groups.first().filter(|_| node.origin.is_some() && is_leaf(id)) else {
            return vec![id];
        };
        let is_twin = |&sibling: &NodeId| {
            let other = &self.graph[sibling];
            other.fingerprint == node.fingerprint
                && other.has_groups_of(node)
                && other.refused == node.refused
                && other.edges.iter().map(|edge| edge.role).eq(node.edges.iter().map(|edge| edge.role))
                && is_leaf(sibling)
                && self.is_uniform(sibling)
        };
        self.graph.members(group).filter(|sibling| *sibling == id || is_twin(sibling)).collect()
    }
}
