//! The completion graph. Every change goes on a trail, so that it can be taken back.

use std::hash::BuildHasher;
use std::ops::Index;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::deps::Deps;
use super::search::Decision;
use crate::reasoner::engines::program::{Kind, Program, Term};
use crate::reasoner::engines::theory::RoleId;

/// A parent is older than its children, and so has the smaller id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A hash of the way to a node from its root. Unlike an id, it is the same when the node is made again.
pub type Path = u64;

/// Nodes that share a group are distinct elements.
pub type Group = usize;

/// Both ends of an edge have it, the target with the inverse role.
#[derive(Clone, Copy)]
pub struct Edge {
    pub role: RoleId,
    pub to: NodeId,
    pub deps: Deps,
}

/// The `∃` that a child was made for.
#[derive(Clone, Copy)]
pub struct Origin {
    pub parent: NodeId,
    pub role: RoleId,
    pub filler: Term,
    pub deps: Deps,
}

/// What a root stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Root {
    Goal,
    Individual(usize),
    /// Some element with the term.
    Witness(Term),
    /// One of the few neighbours that a `≤` leaves to another root.
    Counted(NodeId, Term, u64),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Alive,
    Merged(NodeId, Deps),
    Pruned,
}

#[derive(Default)]
pub struct Node {
    /// None for a root.
    pub origin: Option<Origin>,
    pub path: Path,
    pub is_data: bool,
    /// The number of open decisions when it was made.
    pub level: usize,
    /// How many distinct successors it stands for: itself, and copies that are made only when they must differ from it.
    pub weight: u64,
    pub status: Status,
    pub label: Vec<(Term, Deps)>,
    pub fingerprint: u128,
    /// The `∀`, `≤` and `∃` of the label.
    pub universals: Vec<(RoleId, Term, Deps)>,
    pub at_most: Vec<Term>,
    pub existentials: Vec<Term>,
    /// How many of the `∃` have their successors.
    pub expanded: usize,
    /// The terms that it is known not to have.
    pub refused: Vec<Term>,
    pub edges: Vec<Edge>,
    /// Sorted.
    pub groups: Vec<(Group, Deps)>,
}

impl Node {
    pub fn parent(&self) -> Option<NodeId> {
        self.origin.map(|origin| origin.parent)
    }

    pub fn is_alive(&self) -> bool {
        self.status == Status::Alive
    }

    pub fn lacks_successors(&self) -> bool {
        self.expanded < self.existentials.len()
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term> {
        self.label.iter().map(|&(term, _)| term)
    }

    pub fn has_groups_of(&self, other: &Node) -> bool {
        !self.groups.is_empty() && self.groups.iter().map(|entry| entry.0).eq(other.groups.iter().map(|entry| entry.0))
    }

    pub fn membership(&self, group: Group) -> Option<Deps> {
        self.groups.binary_search_by_key(&group, |entry| entry.0).ok().map(|place| self.groups[place].1)
    }
}

enum Change {
    Node,
    Root(Root),
    Fact(NodeId),
    Edge(NodeId),
    Group,
    Member(NodeId, Group),
    Status(NodeId),
    Weight(NodeId, u64),
    Expanded(NodeId),
    Refusal(Decision),
    Global,
}

pub struct Graph<'a> {
    program: &'a Program,
    nodes: Vec<Node>,
    /// Emptied nodes, kept for their allocations.
    spare: Vec<Node>,
    facts: FxHashMap<(NodeId, Term), Deps>,
    roots: FxHashMap<Root, NodeId>,
    groups: Vec<Vec<NodeId>>,
    refusals: FxHashMap<Decision, Deps>,
    /// What a `∀` over the top role has given to every object.
    pub globals: Vec<(Term, Deps)>,
    pub doubts: Vec<Term>,
    /// How many individuals have joined.
    pub individuals: usize,
    trail: Vec<Change>,
}

impl Index<NodeId> for Graph<'_> {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}

impl<'a> Graph<'a> {
    pub fn new(program: &'a Program) -> Graph<'a> {
        Graph {
            program,
            nodes: Vec::new(),
            spare: Vec::new(),
            facts: FxHashMap::default(),
            roots: FxHashMap::default(),
            groups: Vec::new(),
            refusals: FxHashMap::default(),
            globals: Vec::new(),
            doubts: Vec::new(),
            individuals: 0,
            trail: Vec::new(),
        }
    }

    /// The nodes so far, dead ones included, oldest first.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        self.nodes_after(0)
    }

    /// Those that were made since there were so many.
    pub fn nodes_after(&self, count: usize) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (count as u32..self.nodes.len() as u32).map(NodeId)
    }

    pub fn fact(&self, node: NodeId, term: Term) -> Option<Deps> {
        if term == Term::TOP { Some(Deps::NONE) } else { self.facts.get(&(node, term)).copied() }
    }

    pub fn has(&self, node: NodeId, term: Term) -> bool {
        self.fact(node, term).is_some()
    }

    pub fn root(&self, root: Root) -> Option<NodeId> {
        self.roots.get(&root).copied()
    }

    pub fn refusal(&self, decision: Decision) -> Option<Deps> {
        self.refusals.get(&decision).copied()
    }

    /// The edges to living nodes.
    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        self[node].edges.iter().copied().filter(|edge| self[edge.to].is_alive())
    }

    /// The edges from one node to another, found from the end that has fewer.
    pub fn between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = Edge> {
        let is_forward = self[from].edges.len() <= self[to].edges.len();
        let (near, far) = if is_forward { (from, to) } else { (to, from) };
        let edges = self[near].edges.iter().filter(move |edge| edge.to == far);
        edges.map(move |&edge| if is_forward { edge } else { Edge { role: edge.role.inverse(), to, ..edge } })
    }

    pub fn members(&self, group: Group) -> impl Iterator<Item = NodeId> {
        self.groups[group].iter().copied().filter(|&node| self[node].is_alive())
    }

    /// Why two nodes are distinct, if they are.
    pub fn distinction(&self, a: NodeId, b: NodeId) -> Option<[Deps; 2]> {
        self[a].groups.iter().find_map(|&(group, deps)| Some([deps, self[b].membership(group)?]))
    }

    pub fn push_node(&mut self, origin: Option<Origin>, weight: u64, level: usize) -> NodeId {
        let is_data = origin.is_some_and(|origin| self.program.roles().is_data(origin.role));
        let step = |origin: Origin| FxBuildHasher.hash_one((self[origin.parent].path, origin.role, origin.filler));
        let path = origin.map_or(0, step);
        self.nodes.push(Node { origin, path, is_data, level, weight, ..self.spare.pop().unwrap_or_default() });
        self.trail.push(Change::Node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn set_root(&mut self, root: Root, node: NodeId) {
        self.roots.insert(root, node);
        self.nodes[node.index()].path = FxBuildHasher.hash_one(root);
        self.individuals += usize::from(matches!(root, Root::Individual(_)));
        self.trail.push(Change::Root(root));
    }

    /// Whether the fact is new.
    pub fn push_fact(&mut self, id: NodeId, term: Term, deps: Deps) -> bool {
        let std::collections::hash_map::Entry::Vacant(vacant) = self.facts.entry((id, term)) else { return false };
        vacant.insert(deps);
        let node = &mut self.nodes[id.index()];
        node.label.push((term, deps));
        node.fingerprint = node.fingerprint.wrapping_add(term.fingerprint());
        match self.program[term].kind {
            Kind::All(role, filler) => node.universals.push((role, filler, deps)),
            Kind::AtMost(..) => node.at_most.push(term),
            Kind::Exists(..) => node.existentials.push(term),
            Kind::Doubt(_) => self.doubts.push(term),
            _ => {}
        }
        self.trail.push(Change::Fact(id));
        true
    }

    fn pop_fact(&mut self, id: NodeId) {
        let node = &mut self.nodes[id.index()];
        let Some((term, _)) = node.label.pop() else { return };
        self.facts.remove(&(id, term));
        node.fingerprint = node.fingerprint.wrapping_sub(term.fingerprint());
        match self.program[term].kind {
            Kind::All(..) => _ = node.universals.pop(),
            Kind::AtMost(..) => _ = node.at_most.pop(),
            Kind::Exists(..) => _ = node.existentials.pop(),
            Kind::Doubt(_) => _ = self.doubts.pop(),
            _ => {}
        }
    }

    pub fn push_edge(&mut self, from: NodeId, edge: Edge) {
        self.nodes[from.index()].edges.push(edge);
        self.trail.push(Change::Edge(from));
    }

    pub fn push_group(&mut self) -> Group {
        self.groups.push(Vec::new());
        self.trail.push(Change::Group);
        self.groups.len() - 1
    }

    pub fn push_member(&mut self, node: NodeId, group: Group, deps: Deps) {
        let groups = &mut self.nodes[node.index()].groups;
        groups.insert(groups.partition_point(|entry| entry.0 < group), (group, deps));
        self.groups[group].push(node);
        self.trail.push(Change::Member(node, group));
    }

    pub fn push_global(&mut self, term: Term, deps: Deps) {
        self.globals.push((term, deps));
        self.trail.push(Change::Global);
    }

    pub fn kill(&mut self, node: NodeId, status: Status) {
        self.nodes[node.index()].status = status;
        self.trail.push(Change::Status(node));
    }

    pub fn make_single(&mut self, node: NodeId) {
        self.trail.push(Change::Weight(node, std::mem::replace(&mut self.nodes[node.index()].weight, 1)));
    }

    /// The next `∃` that lacks its successors, which from now on counts as having them.
    pub fn next_existential(&mut self, id: NodeId) -> Option<Term> {
        let node = &mut self.nodes[id.index()];
        let existential = *node.existentials.get(node.expanded)?;
        node.expanded += 1;
        self.trail.push(Change::Expanded(id));
        Some(existential)
    }

    pub fn refuse(&mut self, decision: Decision, deps: Deps) {
        if self.refusal(decision).is_none() {
            self.refusals.insert(decision, deps);
            if let Decision::Add(node, term) = decision {
                self.nodes[node.index()].refused.push(term);
            }
            self.trail.push(Change::Refusal(decision));
        }
    }

    /// The number of changes so far.
    pub fn age(&self) -> usize {
        self.trail.len()
    }

    pub fn rewind(&mut self, age: usize) {
        while self.trail.len() > age
            && let Some(change) = self.trail.pop()
        {
            match change {
                Change::Node => self.spare.extend(self.nodes.pop()),
                Change::Root(root) => {
                    self.roots.remove(&root);
                    self.individuals -= usize::from(matches!(root, Root::Individual(_)));
                }
                Change::Fact(node) => self.pop_fact(node),
                Change::Edge(node) => _ = self.nodes[node.index()].edges.pop(),
                Change::Group => _ = self.groups.pop(),
                Change::Member(node, group) => {
                    self.nodes[node.index()].groups.retain(|entry| entry.0 != group);
                    self.groups[group].pop();
                }
                Change::Status(node) => self.nodes[node.index()].status = Status::Alive,
                Change::Weight(node, weight) => self.nodes[node.index()].weight = weight,
                Change::Expanded(node) => self.nodes[node.index()].expanded -= 1,
                Change::Refusal(decision) => {
                    self.refusals.remove(&decision);
                    if let Decision::Add(node, _) = decision {
                        self.nodes[node.index()].refused.pop();
                    }
                }
                Change::Global => _ = self.globals.pop(),
            }
        }
    }
}
