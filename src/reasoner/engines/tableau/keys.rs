//! Keys: two named individuals of a class that agree on each property of its key are one.

use std::collections::BTreeMap;

use super::deps::Deps;
use super::graph::{Edge, NodeId};
use super::search::Decision;
use super::{Step, Tableau};
use crate::reasoner::datatypes::{Value, ValueSet};
use crate::reasoner::engines::program::{Key, Term};
use crate::reasoner::engines::theory::RoleId;

/// What a member has for the first property of a key. Only members that share one, or have a vague one, can agree.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Tag {
    Vague,
    Successor(Term),
    Value(Value),
}

impl Tableau<'_> {
    /// Deals with one pair of members that may agree, and says whether there was one.
    pub(super) fn apply_keys(&mut self) -> Step<bool> {
        for key in &self.program.keys {
            let is_member = |&node: &NodeId| self.graph[node].is_alive() && self.graph.has(node, key.member);
            let members: Vec<_> = self.graph.nodes().filter(is_member).collect();
            self.spend(members.len())?;
            let mut buckets = BTreeMap::<Tag, Vec<NodeId>>::new();
            for &member in &members {
                for tag in self.tags(key, member) {
                    buckets.entry(tag).or_default().push(member);
                }
            }
            for (tag, bucket) in &buckets {
                for (place, &a) in bucket.iter().enumerate() {
                    for &b in if *tag == Tag::Vague { &members[..] } else { &bucket[..place] } {
                        if a != b && self.compare(key, a, b)? {
                            return Ok(true);
                        }
                    }
                }
            }
        }
        Ok(false)
    }

    fn tags(&mut self, key: &Key, member: NodeId) -> Vec<Tag> {
        if let Some(&property) = key.properties.first() {
            let edges = self.finite_values(member, property);
            let tag = |edge: Edge| {
                let values = self.values(edge.to);
                self.sets[values].only().cloned().map_or(Tag::Vague, Tag::Value)
            };
            return edges.into_iter().map(tag).collect();
        }
        let Some(successors) = key.successors.first() else { return vec![Tag::Vague] };
        self.graph[member].terms().filter(|term| successors.contains(term)).map(Tag::Successor).collect()
    }

    /// A node with endless values to choose from can always differ from all others.
    fn finite_values(&mut self, member: NodeId, property: RoleId) -> Vec<Edge> {
        let mut edges: Vec<_> =
            self.graph.edges(member).filter(|edge| self.program.roles().is_sub(edge.role, property)).collect();
        edges.retain(|edge| {
            let values = self.values(edge.to);
            self.sets.size(values) < ValueSet::MANY
        });
        edges
    }

    fn compare(&mut self, key: &Key, a: NodeId, b: NodeId) -> Step<bool> {
        self.spend(16)?;
        let both = |term: Term| Some([self.graph.fact(a, term)?, self.graph.fact(b, term)?]);
        let shared = |terms: &rustc_hash::FxHashSet<Term>| {
            self.graph[a].terms().filter(|term| terms.contains(term)).find_map(both)
        };
        let agreements: Option<Vec<_>> = key.successors.iter().map(shared).chain([both(key.member)]).collect();
        let Some(mut reasons): Option<Vec<Deps>> = agreements.map(|all| all.concat()) else { return Ok(false) };
        let mut options = Vec::new();
        for &property in &key.properties {
            let Some([ours, theirs]) = self.overlap(a, b, property) else { return Ok(false) };
            if let Some(heavy) = [ours.to, theirs.to].into_iter().find(|&node| self.graph[node].weight > 1) {
                return self.split(heavy).map(|()| true);
            }
            reasons.extend([ours.deps, theirs.deps]);
            options.push(Decision::Separate(ours.to, theirs.to));
        }
        options.push(Decision::Merge(a, b));
        let deps = self.deps.union_all(reasons);
        self.branch(options, deps).map(|()| true)
    }

    /// A value of each member that could be the same one.
    fn overlap(&mut self, a: NodeId, b: NodeId, property: RoleId) -> Option<[Edge; 2]> {
        let (ours, theirs) = (self.finite_values(a, property), self.finite_values(b, property));
        let mut pairs = ours.iter().flat_map(|&our| theirs.iter().map(move |&their| [our, their]));
        pairs.find(|[our, their]| {
            let both = self.sets.of(self.program, self.graph[our.to].terms().chain(self.graph[their.to].terms()));
            self.sets.size(both) > 0 && self.graph.distinction(our.to, their.to).is_none()
        })
    }
}
