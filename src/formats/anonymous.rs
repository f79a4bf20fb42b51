//! Gives the anonymous individuals of two versions the same names where they say the same.
//!
//! They are told apart by colour refinement (Weisfeiler and Leman, 1968), which is exact on trees, the only shape that
//! OWL 2 DL allows them. On other graphs a match may be missed. A renaming never changes what a version means.

use std::hash::BuildHasher;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::difference::ordered;
use super::structure::each_iri;
use crate::model::{Axiom, Concept, Iri};

/// A longer path of alike individuals is paired in the order of the text.
const MAX_ROUNDS: usize = 64;

fn rename(axiom: &Axiom, name: &impl Fn(Iri) -> Iri) -> Axiom {
    fn in_concept(concept: &mut Concept, change: &impl Fn(&mut Iri)) {
        match concept {
            Concept::OneOf(all) => {
                for item in all.iter_mut() {
                    change(item);
                }
            }
            Concept::HasValue(_, one) => change(one),
            _ => {
                for operand in concept.operands_mut().iter_mut() {
                    in_concept(operand, change);
                }
            }
        }
    }
    let (mut axiom, change) = (axiom.clone(), |it: &mut Iri| *it = if it.is_anonymous() { name(*it) } else { *it });
    for concept in axiom.concepts_mut() {
        in_concept(concept, &change);
    }
    match &mut axiom {
        Axiom::ClassAssertion(a, _) | Axiom::DataAssertion(_, a, _) | Axiom::NegativeDataAssertion(_, a, _) => {
            change(a)
        }
        Axiom::RoleAssertion(_, a, b) | Axiom::NegativeRoleAssertion(_, a, b) => {
            for item in [a, b] {
                change(item);
            }
        }
        Axiom::SameIndividuals(all) | Axiom::DifferentIndividuals(all) => {
            for item in all.iter_mut() {
                change(item);
            }
        }
        Axiom::Rule(rule) => {
            let terms = rule.body.iter_mut().chain(&mut rule.head).flat_map(|atom| atom.terms_mut());
            for term in terms {
                if let crate::model::Term::Individual(a) = term {
                    change(a)
                }
            }
        }
        _ => {}
    }
    axiom
}

/// An axiom as one of its individuals sees it: a hash of it without their names, and the numbers of them all.
type Edge = (u64, Arc<[usize]>);

struct Graph {
    edges: IndexMap<Iri, Vec<Edge>, FxBuildHasher>,
    colours: Vec<u64>,
}

impl Graph {
    fn of(axioms: &[Arc<Axiom>]) -> Graph {
        let mut edges = IndexMap::<Iri, Vec<Edge>, FxBuildHasher>::default();
        let [this, other] = ["this", "other"].map(|label| Iri::anonymous(label, 0));
        let mut seen = FxHashSet::default();
        for axiom in axioms {
            let mut names = IndexSet::<Iri, FxBuildHasher>::default();
            each_iri(&**axiom, &mut |name| names.extend(name.is_anonymous().then_some(name)));
            if names.is_empty() || !seen.insert(ordered(axiom)) {
                continue;
            }
            let mut number = |name| edges.get_index_of(&name).unwrap_or_else(|| edges.insert_full(name, Vec::new()).0);
            let all: Arc<[usize]> = names.iter().map(|&name| number(name)).collect();
            for name in names {
                let shape = ordered(&rename(axiom, &|it| if it == name { this } else { other }));
                edges[&name].push((mixed(&shape), all.clone()));
            }
        }
        Graph { colours: vec![0; edges.len()], edges }
    }

    fn colour_of(&self, (shape, all): &Edge) -> u64 {
        mixed(&(shape, all.iter().fold(0, |sum: u64, &node| sum.wrapping_add(self.colours[node]))))
    }

    /// The nodes that are linked with one, in an order that depends on their colours only.
    fn reach(&self, start: usize) -> IndexSet<usize, FxBuildHasher> {
        let mut found = IndexSet::from_iter([start]);
        let mut next = 0;
        while let Some(&node) = found.get_index(next) {
            let edges = self.edges[node].iter().flat_map(|edge| edge.1.iter().map(move |&other| (edge.0, other)));
            let mut new: Vec<_> = edges.filter(|(_, other)| !found.contains(other)).collect();
            new.sort_by_key(|&(shape, other)| (shape, self.colours[other]));
            found.extend(new.into_iter().map(|(_, other)| other));
            next += 1;
        }
        found
    }

    fn refine(&mut self, nodes: &IndexSet<usize, FxBuildHasher>) {
        let mut classes = 0;
        for _ in 0..MAX_ROUNDS {
            let colour =
                |&node: &usize| self.edges[node].iter().fold(0, |sum: u64, it| sum.wrapping_add(self.colour_of(it)));
            let next: Vec<u64> = nodes.iter().map(colour).collect();
            for (&node, &colour) in nodes.iter().zip(&next) {
                self.colours[node] = colour;
            }
            let count = FxHashSet::from_iter(next).len();
            if std::mem::replace(&mut classes, count) == count {
                break;
            }
        }
    }

    /// Each connected group: its colours, and its individuals in the same order.
    fn groups(mut self) -> Vec<(Vec<u64>, Vec<Iri>)> {
        let (mut groups, mut seen) = (Vec::new(), FxHashSet::default());
        for start in 0..self.edges.len() {
            if seen.contains(&start) {
                continue;
            }
            let nodes = self.reach(start);
            self.refine(&nodes);
            let order = self.reach(nodes.iter().copied().min_by_key(|&node| self.colours[node]).unwrap_or(start));
            groups.push(order.iter().map(|&node| (self.colours[node], self.edges.keys()[node])).unzip());
            seen.extend(nodes);
        }
        groups
    }
}

/// A hash whose sums do not collide, as those of the faster one would.
fn mixed(value: &impl std::hash::Hash) -> u64 {
    std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default().hash_one(value)
}

/// Renames each group of anonymous individuals in `new` that `old` has too. The others keep their names, if those are free.
pub fn align_anonymous(old: &[Arc<Axiom>], new: &mut [Arc<Axiom>]) {
    let groups = Graph::of(new).groups();
    if groups.is_empty() {
        return;
    }
    let (mut waiting, mut taken) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
    for (colours, group) in Graph::of(old).groups().into_iter().rev() {
        waiting.entry(colours).or_default().push(group);
    }
    let (mut names, mut rest) = (FxHashMap::default(), Vec::new());
    for (colours, group) in groups {
        match waiting.get_mut(&colours).and_then(Vec::pop) {
            Some(partners) => names.extend(group.into_iter().zip(partners)),
            None => rest.extend(group),
        }
    }
    taken.extend(names.values().copied());
    rest.retain(|&name| !taken.insert(name));
    for name in rest {
        let label = name.anonymous_label().unwrap_or_default();
        let free = (1..).map(|number| Iri::anonymous(&format!("{label}-{number}"), 0)).find(|&it| taken.insert(it));
        names.extend(free.map(|free| (name, free)));
    }
    for axiom in new {
        let mut is_concerned = false;
        each_iri(&**axiom, &mut |name| is_concerned |= names.contains_key(&name));
        if is_concerned {
            *axiom = Arc::new(rename(axiom, &|name| names.get(&name).copied().unwrap_or(name)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::lacking;
    use crate::model::Role;
    use crate::reasoner::testing::seeds;

    #[test]
    fn a_shuffled_forest_is_no_difference_and_a_new_tree_is_one() {
        for seed in seeds(200) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let size = rng.usize(1..25);
            let links: Vec<_> = (0..size).map(|node| (node, rng.usize(..=node), rng.u8(..3))).collect();
            let mut version = || {
                let mut labels: Vec<_> = (0..size).map(|number| Iri::anonymous(&format!("b{number}"), 0)).collect();
                rng.shuffle(&mut labels);
                let axiom = |&(node, parent, kind): &(usize, usize, u8)| {
                    let role = Role::named(Iri::new(if kind == 0 { "urn:r" } else { "urn:s" }));
                    let parent = if parent == node { Iri::new("urn:a") } else { labels[parent] };
                    Arc::new(Axiom::RoleAssertion(role, parent, labels[node]))
                };
                let mut axioms: Vec<_> = links.iter().map(axiom).collect();
                rng.shuffle(&mut axioms);
                axioms
            };
            let (old, mut new) = (version(), version());
            new.push(Arc::new(Axiom::ClassAssertion(Iri::anonymous("extra", 0), Concept::Top)));
            align_anonymous(&old, &mut new);
            assert_eq!((lacking(&old, &new).len(), lacking(&new, &old).len()), (0, 1), "seed {seed}");
        }
    }
}
