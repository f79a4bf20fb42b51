//! A finite copy of the saturation's canonical model, from a concept outwards.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{Concept, Iri};
use crate::reasoner::engines::{self, Countermodel};
use crate::reasoner::{Element, Model, Reasoner};

/// An element of the canonical model, which of its distinct copies, and in which layer.
type Node = (Element, u64, usize);

pub struct Copy {
    pub model: Countermodel,
    /// Whether elements, or data values, were left out.
    pub is_cut: bool,
    pub lacks_values: bool,
}

struct Copier<'a> {
    model: &'a Model<'a>,
    limit: usize,
    nodes: IndexSet<Node, FxBuildHasher>,
    /// An individual is one element, however many contexts are below its nominal.
    individuals: FxHashMap<Iri, Element>,
    is_cut: bool,
}

impl Copier<'_> {
    fn place(&mut self, node: Node) -> Option<usize> {
        let node = match self.model.individuals(node.0).first() {
            Some(&name) => (*self.individuals.entry(name).or_insert(node.0), 0, 0),
            None => node,
        };
        let has_room = self.nodes.len() < self.limit || self.nodes.contains(&node);
        self.is_cut |= !has_room;
        has_room.then(|| self.nodes.insert_full(node).0)
    }

    fn classes(&self, element: Element) -> Vec<Iri> {
        let mut classes: Vec<Iri> = self.model.classes(element).collect();
        classes.sort_unstable();
        classes
    }

    /// Each with the number of its copy, in an order that does not depend on the history of edits.
    fn successors(&self, element: Element) -> Vec<(Iri, Element, u64)> {
        let mut all: Vec<_> = self.model.links(element).into_iter().map(|(role, target)| (role, target, 0)).collect();
        for bundle in self.model.bundles(element) {
            let mut copies = FxHashMap::<Element, u64>::default();
            for &(target, count) in &bundle.successors {
                *copies.entry(target).or_default() += count;
            }
            let enough = |count: u64| 1..count.min(self.limit as u64 + 1);
            all.extend(
                copies
                    .into_iter()
                    .flat_map(|(target, count)| enough(count).map(move |copy| (bundle.role, target, copy))),
            );
        }
        let roles = |target| self.model.links(target).into_iter().map(|(role, to)| (role, self.model.class_of(to)));
        let key = |target| {
            (
                self.model.class_of(target),
                self.classes(target),
                roles(target).collect::<std::collections::BTreeSet<_>>(),
            )
        };
        all.sort_by_cached_key(|&(role, target, copy)| (role, key(target), copy));
        all
    }
}

/// At most `limit` elements. With more than one layer, an element is not its own successor merely for being like it.
pub fn copy(reasoner: &mut Reasoner, root: &Concept, limit: usize, layers: usize) -> Copy {
    let mut roots = vec![root.clone()];
    roots.extend(reasoner.individuals().into_iter().take(limit + 1).map(Concept::nominal));
    let is_cut = roots.len() > limit + 1;
    let models = reasoner.models(&roots);
    let model = &models[0];
    let mut copier = Copier { model, limit, nodes: IndexSet::default(), individuals: FxHashMap::default(), is_cut };
    let (mut elements, mut edges, mut lacks_values) = (Vec::new(), Vec::new(), false);
    for start in &models {
        copier.place((start.root(), 0, 0));
        while let Some(&(element, _, layer)) = copier.nodes.get_index(elements.len()) {
            let (source, loops) = (elements.len(), model.loops(element));
            edges.extend(loops.iter().map(|&role| (source, role, source)));
            for (role, target, copy) in copier.successors(element) {
                if (target, copy) != (element, 0) || !loops.contains(&role) {
                    edges.extend(copier.place((target, copy, (layer + 1) % layers)).map(|to| (source, role, to)));
                }
            }
            lacks_values |= model.has_data(element);
            let (classes, individuals) = (copier.classes(element), model.individuals(element));
            elements.push(engines::Element { classes, individuals, copies: 1, ..Default::default() });
        }
    }
    edges.sort_unstable();
    edges.dedup();
    Copy { model: Countermodel { elements, edges, witness: 0 }, is_cut: copier.is_cut, lacks_values }
}
