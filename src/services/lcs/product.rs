//! The product of the canonical model with itself, built only as far as it is asked for.
//!
//! A node is the least common subsumer of some elements. It has their common names, and for each way to take one
//! successor of each over a common role, an edge to the node of those.

use std::cmp::Reverse;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::elements::{ElementId, Elements};
use super::inheritance::{Inheritance, offers};
use super::labels::Label;
use super::likeness::Likeness;
use super::meter::Spent;
use super::restriction::{Restriction, keep_strongest};
use super::roles::RoleId;
use crate::model::Iri;

/// More restrictions than this are pruned in full before another member multiplies them.
const CROWD: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

/// How deep `∃` may nest below a node; none for no bound.
pub type Depth = Option<u32>;

type Members = SmallVec<[ElementId; 4]>;
pub type Restrictions = Rc<[Restriction<NodeId>]>;

/// Tells whether an element is an instance of a node. It may answer no where it does not know.
type Test<'a> = fn(&mut Product<'a>, NodeId, ElementId) -> Result<bool, Spent>;

#[derive(Clone)]
struct Node {
    /// None plainly implies another.
    members: Members,
    depth: Depth,
    label: Label,
    /// Without some, or once it is reduced all, of those that its names or another of them implies.
    restrictions: Option<Restrictions>,
    is_reduced: bool,
}

/// A restriction that the members taken in so far have in common.
struct Side {
    role: RoleId,
    fillers: Vec<(Members, u64)>,
    /// See [`Elements::detours`].
    detours: Vec<RoleId>,
}

impl Side {
    fn of_member((own, detours): (&Restriction<ElementId>, Vec<RoleId>)) -> Side {
        let fillers = own.fillers.iter().map(|&(filler, count)| (Members::from_slice(&[filler]), count)).collect();
        Side { role: own.role, fillers, detours }
    }
}

pub struct Product<'a> {
    pub elements: Elements<'a>,
    pub inheritance: Inheritance,
    pub likeness: Likeness,
    nodes: Vec<Node>,
    ids: FxHashMap<(Members, Depth), NodeId>,
    /// At depth 0 a node is its names, whatever its members.
    leaves: FxHashMap<Label, NodeId>,
    /// Whether an element is an instance of a node, where that took work.
    pub instances: FxHashMap<(NodeId, ElementId), bool>,
    /// Whether n-ary restrictions were paired, which can be done in more than one way.
    pub has_matched: bool,
}

impl<'a> Product<'a> {
    pub fn new(elements: Elements<'a>) -> Product<'a> {
        let (inheritance, likeness, nodes, ids, leaves, instances) = Default::default();
        Product { elements, inheritance, likeness, nodes, ids, leaves, instances, has_matched: false }
    }

    fn at(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize]
    }

    pub fn members(&self, node: NodeId) -> Members {
        self.at(node).members.clone()
    }

    pub fn label(&self, node: NodeId) -> Label {
        self.at(node).label
    }

    pub fn depth(&self, node: NodeId) -> Depth {
        self.at(node).depth
    }

    /// Its most specific names. A class keeps its own among equivalent ones.
    pub fn names(&mut self, node: NodeId) -> Vec<Iri> {
        let lowest = self.elements.lowest(self.label(node));
        let is_whole = |member: &&ElementId| self.elements.label(**member) == self.label(node);
        let own = self.at(node).members.iter().filter(is_whole).find_map(|&member| self.elements.class(member));
        own.map_or_else(|| lowest.to_vec(), |class| vec![class])
    }

    fn push(&mut self, members: Members, depth: Depth, label: Label) -> NodeId {
        self.nodes.push(Node { members, depth, label, restrictions: None, is_reduced: false });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// The node of some elements, of which there is at least one.
    pub fn node(&mut self, elements: &[ElementId], depth: Depth) -> Result<NodeId, Spent> {
        let mut label = self.elements.label(elements[0]);
        for &element in &elements[1..] {
            let other = self.elements.label(element);
            label = self.elements.store.labels.meet(label, other);
        }
        if depth == Some(0) {
            let known = self.leaves.get(&label).copied();
            let leaf = known.unwrap_or_else(|| self.push(elements.into(), depth, label));
            return Ok(*self.leaves.entry(label).or_insert(leaf));
        }
        let mut members = Vec::with_capacity(elements.len());
        for &element in elements {
            keep_strongest(&mut members, element, |&a, &b| self.inheritance.implies(&mut self.elements, b, a))?;
        }
        members.sort_unstable_by_key(|&member| self.elements.rank(member));
        let key = (Members::from_slice(&members), depth);
        let known = self.ids.get(&key).copied();
        let node = known.unwrap_or_else(|| self.push(key.0.clone(), depth, label));
        Ok(*self.ids.entry(key).or_insert(node))
    }

    /// A node like this one that spells out what one of its names gave it.
    pub fn without(&mut self, node: NodeId, name: Iri) -> NodeId {
        let Node { members, depth, label, .. } = self.at(node).clone();
        let label = self.elements.store.labels.without(label, name);
        self.push(members, depth, label)
    }

    /// Whether it plainly is no more than its names.
    fn is_leaf(&mut self, node: NodeId) -> Result<bool, Spent> {
        let Node { depth, label, ref restrictions, .. } = *self.at(node);
        if let Some(is_leaf) = restrictions.as_ref().map(|all| all.is_empty()).or((depth == Some(0)).then_some(true)) {
            return Ok(is_leaf);
        }
        for member in self.members(node) {
            if self.inheritance.own(&mut self.elements, member, label)?.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether an element is an instance of a node, if that can be told without a look at the node's successors.
    pub fn glance(&mut self, node: NodeId, element: ElementId) -> Result<Option<bool>, Spent> {
        self.elements.meter.tick(1)?;
        if !self.elements.has(element, self.label(node)) {
            return Ok(Some(false));
        }
        if self.depth(node) == Some(0) {
            return Ok(Some(true));
        }
        self.elements.meter.tick(4)?;
        if let Some(&known) = self.instances.get(&(node, element)) {
            return Ok(Some(known));
        }
        for member in self.members(node) {
            if self.inheritance.implies(&mut self.elements, element, member)? {
                return Ok(Some(true));
            }
        }
        Ok(self.is_leaf(node)?.then_some(true))
    }

    fn is_plain_instance(&mut self, node: NodeId, element: ElementId) -> Result<bool, Spent> {
        Ok(self.glance(node, element)? == Some(true))
    }

    /// Enough restrictions to say, with its names, all that the node says.
    pub fn restrictions(&mut self, node: NodeId) -> Result<Restrictions, Spent> {
        if let Some(known) = &self.at(node).restrictions {
            return Ok(known.clone());
        }
        let all = if self.is_leaf(node)? { Vec::new() } else { self.expand(node)? };
        Ok(self.nodes[node.0 as usize].restrictions.insert(all.into()).clone())
    }

    /// The restrictions that neither the node's names nor another of them implies.
    pub fn reduced(&mut self, node: NodeId) -> Result<Restrictions, Spent> {
        let all = self.restrictions(node)?;
        if self.at(node).is_reduced {
            return Ok(all);
        }
        let kept = self.prune(node, all.to_vec(), Product::is_instance)?;
        let node = &mut self.nodes[node.0 as usize];
        node.is_reduced = true;
        Ok(node.restrictions.insert(kept.into()).clone())
    }

    /// Takes in one member after another, and prunes in between.
    fn expand(&mut self, node: NodeId) -> Result<Vec<Restriction<NodeId>>, Spent> {
        let (members, label, depth) = (self.members(node), self.label(node), self.depth(node).map(|depth| depth - 1));
        // A path over a transitive role is deeper than its edge, and so no substitute under a bound.
        let may_skip = depth.is_none() && members.len() <= 2;
        let mut common = Vec::new();
        for (taken, &member) in members.iter().enumerate() {
            let own = self.inheritance.own(&mut self.elements, member, label)?;
            let detours = if may_skip { self.elements.detours(member, &own)? } else { vec![Vec::new(); own.len()] };
            let sides: Vec<Side> = own.iter().zip(detours).map(Side::of_member).collect();
            let mut all = match taken {
                0 if members.len() > 1 => {
                    common = sides;
                    continue;
                }
                0 => {
                    let direct = sides.iter().filter(|side| !side.detours.contains(&side.role));
                    direct.map(|it| Ok(Restriction::of(it.role, self.nodes_of(&it.fillers, depth)?))).collect()
                }
                _ => self.pair_all(&common, &sides, depth),
            }?;
            all = self.prune(node, all, Product::is_plain_instance)?;
            if taken + 1 == members.len() {
                return Ok(all);
            }
            // These fillers have fewer members than this node, so the simulation cannot come back to it.
            if all.len() > CROWD {
                all = self.prune(node, all, Product::is_instance)?;
            }
            let fillers = |it: &Restriction<NodeId>| it.fillers.iter().map(|&(it, n)| (self.members(it), n)).collect();
            common = all.iter().map(|it| Side { role: it.role, fillers: fillers(it), detours: Vec::new() }).collect();
        }
        Ok(Vec::new())
    }

    fn pair_all(&mut self, left: &[Side], right: &[Side], depth: Depth) -> Result<Vec<Restriction<NodeId>>, Spent> {
        let mut all = IndexSet::<_, FxBuildHasher>::default();
        for (left, right) in left.iter().flat_map(|left| right.iter().map(move |right| (left, right))) {
            self.elements.meter.tick(2)?;
            let roles = self.elements.store.roles.common(left.role, right.role);
            let mut roles =
                roles.iter().filter(|it| !left.detours.contains(it) || !right.detours.contains(it)).peekable();
            if roles.peek().is_some() {
                let paired = self.pair(left, right, depth)?;
                all.extend(roles.map(|&role| Restriction::of(role, paired.iter().copied())));
            }
        }
        Ok(all.into_iter().collect())
    }

    fn nodes_of(&mut self, fillers: &[(Members, u64)], depth: Depth) -> Result<SmallVec<[(NodeId, u64); 1]>, Spent> {
        self.elements.meter.tick(20 * fillers.len())?;
        fillers.iter().map(|(members, count)| Ok((self.node(members, depth)?, *count))).collect()
    }

    /// The fillers of what two restrictions have in common. The right one is that of a single member.
    fn pair(&mut self, left: &Side, right: &Side, depth: Depth) -> Result<SmallVec<[(NodeId, u64); 1]>, Spent> {
        let joined = |l: usize, r: usize| left.fillers[l].0.iter().chain(&right.fillers[r].0).copied().collect();
        if let ([(_, m)], [(_, n)]) = (&left.fillers[..], &right.fillers[..]) {
            self.has_matched |= *m.min(n) > 1;
            return self.nodes_of(&[(joined(0, 0), *m.min(n))], depth);
        }
        self.has_matched = true;
        let lefts: Vec<_> = left.fillers.iter().map(|(members, count)| (&members[..], *count)).collect();
        let rights: Vec<_> = right.fillers.iter().map(|(members, count)| (members[0], *count)).collect();
        let pairs = self.likeness.best_matching(&mut self.elements, &lefts, &rights)?;
        self.nodes_of(&pairs.into_iter().map(|(l, r, n)| (joined(l, r), n)).collect::<Vec<_>>(), depth)
    }

    /// A node is the least concept above its members, so it lies below whatever they all do.
    fn is_below(&mut self, sub: NodeId, sup: NodeId, test: Test<'a>) -> Result<bool, Spent> {
        if sub == sup || !self.elements.store.labels.is_subset(self.label(sup), self.label(sub)) {
            return Ok(sub == sup);
        }
        for member in self.members(sub) {
            if !test(self, sup, member)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the node's names alone imply one of its restrictions.
    fn is_given(&mut self, node: NodeId, wanted: &Restriction<NodeId>, test: Test<'a>) -> Result<bool, Spent> {
        let label = self.label(node);
        for &giver in self.inheritance.givers(&mut self.elements, label).iter() {
            let is_looped = self.elements.links(giver)?.loops.contains(&wanted.role);
            if let Some(filler) = wanted.only().filter(|_| is_looped)
                && self.is_below(node, filler, test)?
            {
                return Ok(true);
            }
            if offers(self, |it| &mut it.elements, giver, wanted, test)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn prune(
        &mut self,
        node: NodeId,
        mut all: Vec<Restriction<NodeId>>,
        test: Test<'a>,
    ) -> Result<Vec<Restriction<NodeId>>, Spent> {
        // The strongest first, so that few are kept at any time.
        let store = &self.elements.store;
        all.sort_by_cached_key(|it| {
            let names: usize = it.targets().map(|filler| store.labels.len(self.label(filler))).sum();
            Reverse((it.count(), names, store.roles.supers(it.role).len()))
        });
        let mut kept = Vec::new();
        for new in all {
            keep_strongest(&mut kept, new, |strong, weak| {
                self.elements.meter.tick(1)?;
                Ok(self.elements.is_below(strong.role, weak.role)
                    && weak.is_matched(strong, |weak, strong| self.is_below(strong, weak, test))?)
            })?;
        }
        let mut own = Vec::new();
        for restriction in kept {
            if !self.is_given(node, &restriction, test)? {
                own.push(restriction);
            }
        }
        Ok(own)
    }
}
