//! Greatest fixpoints: a `gfp` name holds at a context where its definition graph is simulated.
//!
//! The definitions are told equivalences as well, which finds all that needs no cycle. What the simulation adds then
//! supports itself through those rules, so over-deletion follows its reasons with no record kept here.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::concepts::Translator;
use super::fact::{Context, Fact, RoleId, Term};
use super::graph::Graph;
use super::index::Index;
use crate::model::{Axiom, Concept, Iri};

/// A name or a filler in a recursive definition, with the recursive names among its conjuncts expanded.
#[derive(Default)]
struct Node {
    term: Term,
    names: Vec<Term>,
    /// What saturation decides: `⊤`, the conjuncts without a recursive name, and the first step of the others.
    atoms: Vec<Term>,
    /// The other conjuncts: the term `∃r.C`, `r`, and the node of `C`.
    edges: Vec<(Term, RoleId, usize)>,
}

#[derive(Default)]
pub struct Fixpoints {
    definitions: FxHashMap<Iri, Vec<Arc<Axiom>>>,
    /// The names whose definitions lead to a cycle. The others are plain definitions in all but name.
    recursive: FxHashSet<Iri>,
    nodes: Vec<Node>,
    by_atom: FxHashMap<Term, Vec<usize>>,
    stale: bool,
    /// Recursive definitions that have no meaning: a second one of a name, or one outside EL.
    pub faulty: Vec<Arc<Axiom>>,
}

fn body(definition: &Axiom) -> &Concept {
    if let Axiom::Gfp(_, body) = definition { body } else { &Concept::Top }
}

fn class_names(concept: &Concept) -> Vec<Iri> {
    let mut names = Vec::new();
    concept.walk(&mut |part| names.extend(part.as_class()));
    names
}

impl Fixpoints {
    pub fn note(&mut self, axiom: &Arc<Axiom>, added: bool) {
        let Axiom::Gfp(name, _) = **axiom else { return };
        self.stale = true;
        let definitions = self.definitions.entry(name).or_default();
        definitions.retain(|other| other != axiom);
        definitions.extend(added.then(|| axiom.clone()));
        if definitions.is_empty() {
            self.definitions.remove(&name);
        }
    }

    pub fn defines(&self, name: Iri) -> bool {
        self.definitions.contains_key(&name)
    }

    pub fn is_recursive(&self, name: Iri) -> bool {
        self.recursive.contains(&name)
    }

    /// Strips the names that use no other that is left.
    fn find_recursive(&mut self) {
        let mut uses: FxHashMap<Iri, usize> = self.definitions.keys().map(|&name| (name, 0)).collect();
        let mut users: FxHashMap<Iri, Vec<Iri>> = FxHashMap::default();
        for (&name, definitions) in &self.definitions {
            for used in definitions.iter().flat_map(|d| class_names(body(d))).filter(|&used| self.defines(used)) {
                users.entry(used).or_default().push(name);
                uses.entry(name).and_modify(|count| *count += 1);
            }
        }
        let mut plain: Vec<Iri> = uses.iter().filter(|(_, count)| **count == 0).map(|(&name, _)| name).collect();
        while let Some(name) = plain.pop() {
            for &user in users.get(&name).into_iter().flatten() {
                let count = uses.entry(user).or_default();
                *count -= 1;
                plain.extend((*count == 0).then_some(user));
            }
        }
        self.recursive = uses.into_iter().filter(|&(_, count)| count > 0).map(|(name, _)| name).collect();
    }

    /// Rebuilds the definition graph after an edit. Returns the atoms of each node that changed.
    pub fn rebuild(&mut self, translator: &mut Translator) -> Vec<Vec<Term>> {
        if !std::mem::take(&mut self.stale) {
            return Vec::new();
        }
        let was_recursive = !self.recursive.is_empty();
        self.find_recursive();
        let was_faulty = !std::mem::take(&mut self.faulty).is_empty();
        let mut bodies = FxHashMap::default();
        for &name in &self.recursive {
            match &self.definitions[&name][..] {
                [only] if body(only).is_plain_el() => _ = bodies.insert(name, body(only)),
                all => self.faulty.extend_from_slice(all),
            }
        }
        // The simulation follows links downwards only, and knows no cases.
        let changes = [
            (Term::TOP, was_faulty, !self.faulty.is_empty()),
            (Term::BEYOND_EL, was_recursive, !self.recursive.is_empty()),
        ];
        for (trigger, was_set, is_set) in changes {
            match (was_set, is_set) {
                (false, true) => translator.index.add_rule((trigger, Fact::holds(Term::OPEN))),
                (true, false) => translator.index.remove_rule((trigger, Fact::holds(Term::OPEN))),
                _ => {}
            }
        }
        let outline = |node: &Node| (node.term, node.atoms.clone(), node.edges.iter().map(|e| e.0).collect::<Vec<_>>());
        let known: FxHashSet<_> = self.nodes.iter().map(outline).collect();
        self.nodes = definition_graph(&bodies, translator);
        self.by_atom.clear();
        for (at, node) in self.nodes.iter().enumerate() {
            self.by_atom.entry(node.atoms[node.atoms.len() - 1]).or_default().push(at);
        }
        self.nodes.iter().filter(|node| !known.contains(&outline(node))).map(|node| node.atoms.clone()).collect()
    }

    /// DefR, read coinductively (Novaković, "Proof-theoretic Approach to Deciding Subsumption and Computing Least Common
    /// Subsumer in EL w.r.t. Hybrid TBoxes", section 3.1). It holds for every `n` just where the greatest simulation
    /// has the pair. Ax, Top, AndL, AndR, Ex, DefL and Concept are fused with the rules of EL.
    ///
    /// ```text
    /// C ⊑ₙ φ
    /// ────────  gfp X ≡ φ
    /// C ⊑ₙ₊₁ X
    /// ```
    ///
    /// Any new cycle of the simulation passes a changed context.
    pub fn apply_def_r(&self, index: &Index, graph: &mut Graph, changed: &[Context]) {
        if self.nodes.is_empty() {
            return;
        }
        // An edge over a transitive role skips the contexts on its way.
        let edges = self.nodes.iter().flat_map(|node| &node.edges);
        let skipping: FxHashSet<RoleId> = edges.flat_map(|edge| index.roles.shortcuts(edge.1)).copied().collect();
        let is_skipping = |role| skipping.iter().any(|&transitive| index.roles.is_sub(role, transitive));

        let mut simulation =
            Simulation { nodes: &self.nodes, index, graph, ids: FxHashMap::default(), pairs: Vec::new() };
        for context in graph.ancestors(changed.iter().copied(), is_skipping) {
            for &node in graph.facts(context).iter().filter_map(|fact| self.by_atom.get(&fact.term()?)).flatten() {
                if !graph.holds(context, self.nodes[node].term) {
                    simulation.pair(context, node);
                }
            }
        }
        for (context, node) in simulation.greatest() {
            for &name in self.nodes[node].names.iter() {
                graph.send(context, Fact::holds(name));
            }
        }
    }
}

fn definition_graph(bodies: &FxHashMap<Iri, &Concept>, translator: &mut Translator) -> Vec<Node> {
    let names: Vec<Concept> = bodies.keys().map(|&name| Concept::class(name)).collect();
    let mut concepts: Vec<&Concept> = names.iter().collect();
    let mut places: FxHashMap<Term, usize> =
        (0..).zip(&names).map(|(at, name)| (translator.lower_bound(name), at)).collect();
    let mut nodes = Vec::new();
    while let Some(&concept) = concepts.get(nodes.len()) {
        let mut node = Node { term: translator.lower_bound(concept), atoms: vec![Term::TOP], ..Node::default() };
        let mut conjuncts = concept.conjuncts();
        while let Some(conjunct) = conjuncts.pop() {
            let term = translator.lower_bound(conjunct);
            match conjunct {
                Concept::Class(name) if bodies.contains_key(name) => {
                    if !node.names.contains(&term) {
                        node.names.push(term);
                        conjuncts.extend(bodies[name].conjuncts());
                    }
                }
                Concept::Exists(role, filler) if class_names(filler).iter().any(|name| bodies.contains_key(name)) => {
                    let place = *places.entry(translator.lower_bound(filler)).or_insert_with(|| {
                        concepts.push(filler);
                        concepts.len() - 1
                    });
                    node.edges.push((term, translator.role(*role), place));
                }
                _ => node.atoms.push(term),
            }
        }
        nodes.push(node);
    }
    // One step of each edge is a condition too. It keeps definitions with no atom of their own from being tried everywhere.
    let labels: Vec<Term> = nodes.iter().map(|node| translator.index.and(node.atoms.clone())).collect();
    let paths = paths_to_rare_labels(&nodes, &labels, translator.index);
    for (node, path) in nodes.iter_mut().zip(paths) {
        node.atoms.extend(node.edges.iter().map(|&(_, role, child)| translator.index.exists(role, labels[child])));
        node.atoms.sort_unstable();
        // The last is the one that a node is looked up by.
        node.atoms.extend((path != Term::TOP && !node.atoms.contains(&path)).then_some(path));
    }
    nodes
}

/// For each node, a condition that few contexts meet: the path from it to the rarest label that it reaches. Without
/// that, every node of a long cycle would be paired with every context of another.
fn paths_to_rare_labels(nodes: &[Node], labels: &[Term], index: &mut Index) -> Vec<Term> {
    let (mut frequency, mut parents) = (FxHashMap::<Term, usize>::default(), vec![Vec::new(); nodes.len()]);
    for (at, node) in nodes.iter().enumerate() {
        *frequency.entry(labels[at]).or_default() += 1;
        for &(_, role, child) in &node.edges {
            parents[child].push((role, at));
        }
    }
    let mut ends: Vec<usize> = (0..nodes.len()).filter(|&at| labels[at] != Term::TOP).collect();
    ends.sort_by_key(|&at| (frequency[&labels[at]], nodes[at].term));
    let mut paths = vec![None; nodes.len()];
    for end in ends {
        let mut queue = VecDeque::from_iter(paths[end].is_none().then_some(end));
        paths[end].get_or_insert(labels[end]);
        while let Some(child) = queue.pop_front() {
            for &(role, parent) in &parents[child] {
                if let (None, Some(rest)) = (paths[parent], paths[child]) {
                    paths[parent] = Some(index.exists(role, rest));
                    queue.push_back(parent);
                }
            }
        }
    }
    paths.into_iter().map(|path| path.unwrap_or(Term::TOP)).collect()
}

struct Pair {
    context: Context,
    node: usize,
    alive: bool,
    /// The edges of other pairs that count on this one.
    supports: Vec<usize>,
}

/// The part of the product of the model and the definition graph that is reachable from the first pairs.
struct Simulation<'a> {
    nodes: &'a [Node],
    index: &'a Index,
    graph: &'a Graph,
    /// None where an atom is missing.
    ids: FxHashMap<(Context, usize), Option<usize>>,
    pairs: Vec<Pair>,
}

impl Simulation<'_> {
    fn pair(&mut self, context: Context, node: usize) -> Option<usize> {
        if !self.graph.holds(context, *self.nodes[node].atoms.last()?) {
            return None;
        }
        *self.ids.entry((context, node)).or_insert_with(|| {
            self.nodes[node].atoms.iter().all(|&atom| self.graph.holds(context, atom)).then(|| {
                self.pairs.push(Pair { context, node, alive: true, supports: Vec::new() });
                self.pairs.len() - 1
            })
        })
    }

    /// Strikes out the pairs with an edge that no successor simulates, until none is left to strike.
    fn greatest(mut self) -> Vec<(Context, usize)> {
        // For each edge of a pair that is not derived yet: the pair, and how many candidates it has left.
        let mut edges: Vec<(usize, usize)> = Vec::new();
        let mut successors = FxHashMap::default();
        let (mut dead, mut next) = (Vec::new(), 0);
        while let Some(&Pair { context, node, .. }) = self.pairs.get(next) {
            for &(_, role, child) in self.nodes[node].edges.iter().filter(|edge| !self.graph.holds(context, edge.0)) {
                let targets = successors
                    .entry((context, role))
                    .or_insert_with(|| self.graph.successors(self.index, context, role));
                let candidates: Vec<usize> = targets.iter().filter_map(|&target| self.pair(target, child)).collect();
                if candidates.is_empty() {
                    dead.push(next);
                    break;
                }
                for &candidate in candidates.iter() {
                    self.pairs[candidate].supports.push(edges.len());
                }
                edges.push((next, candidates.len()));
            }
            next += 1;
        }
        while let Some(pair) = dead.pop() {
            if std::mem::replace(&mut self.pairs[pair].alive, false) {
                for &edge in &self.pairs[pair].supports {
                    edges[edge].1 -= 1;
                    dead.extend((edges[edge].1 == 0).then_some(edges[edge].0));
                }
            }
        }
        self.pairs.iter().filter(|pair| pair.alive).map(|pair| (pair.context, pair.node)).collect()
    }
}
