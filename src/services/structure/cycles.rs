//! Definitions that depend on each other in a circle, where one of them is not `gfp`.
//!
//! An edit costs the definitions that the edited one reaches.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::terminology::Terminology;
use super::{Site, Sites, expansion, is_definition};
use crate::model::{Axiom, Concept, Iri};
use crate::services::components::components;

/// All names that depend on each other, which may be by several circles.
#[derive(Debug, PartialEq, Eq)]
pub struct Cycle {
    /// One shortest circle: axioms, each with the name on its right that the next is about. The first is no `gfp`.
    pub path: Vec<(Arc<Axiom>, Iri)>,
    /// Sorted.
    pub names: Vec<Iri>,
    /// The axioms that must all be `gfp` for the circles to be read as a greatest fixpoint.
    pub plain: Vec<Arc<Axiom>>,
    /// Whether each of those could be: it is its name's only definition, and its body is in EL.
    pub could_be_gfp: bool,
}

/// `to` is mentioned on the right of an axiom about `from`.
#[derive(Clone, Copy)]
struct Edge<'a> {
    from: Iri,
    to: Iri,
    axiom: &'a Arc<Axiom>,
    /// `A ≡ B` only gives another name.
    is_synonym: bool,
}

fn is_gfp(axiom: &Axiom) -> bool {
    matches!(axiom, Axiom::Gfp(..))
}

fn each_edge<'a>(axiom: &'a Arc<Axiom>, visit: &mut impl FnMut(Edge<'a>)) {
    let Some((from, right)) = expansion(axiom) else { return };
    for operand in right {
        let is_synonym = is_definition(axiom) && matches!(operand, Concept::Class(_));
        operand.walk(&mut |concept| {
            if let Concept::Class(to) = *concept {
                visit(Edge { from, to, axiom, is_synonym });
            }
        });
    }
}

pub(super) struct Cycles {
    /// Whether `A ⊑ C` counts as a definition.
    with_inclusions: bool,
    /// By each of their names.
    found: FxHashMap<Iri, Arc<Cycle>>,
}

impl Cycle {
    fn site(&self) -> Option<Site> {
        Site::of(&self.path[0].0)
    }
}

impl Cycles {
    pub fn new(with_inclusions: bool) -> Cycles {
        Cycles { with_inclusions, found: FxHashMap::default() }
    }

    /// The one whose path starts at a site.
    pub fn at(&self, site: Site) -> Option<&Arc<Cycle>> {
        self.found.get(&site.name()?).filter(|cycle| cycle.site() == Some(site))
    }

    fn counts(&self, axiom: &Axiom) -> bool {
        self.with_inclusions || is_definition(axiom)
    }

    /// Takes in the axioms that came or went, and adds the sites whose cycle did to `touched`.
    pub fn update<'a>(
        &mut self,
        terminology: &Terminology,
        changed: impl Iterator<Item = (Site, &'a Arc<Axiom>)>,
        touched: &mut Sites,
    ) {
        let changed = changed.filter_map(|(site, axiom)| site.name().filter(|_| self.counts(axiom)));
        let mut roots: IndexSet<Iri, FxBuildHasher> = changed.collect();
        for n in 0..roots.len() {
            roots.extend(self.forget(roots[n], touched).iter().flat_map(|cycle| &cycle.names));
        }
        let loops = RefCell::new(FxHashSet::default());
        let successors = |name, out: &mut Vec<Iri>| {
            let start = out.len();
            let definitions = terminology.at(Site::Name(name)).iter().filter(|axiom| self.counts(axiom));
            for axiom in definitions {
                each_edge(axiom, &mut |edge| out.push(edge.to));
            }
            loops.borrow_mut().extend(out[start..].contains(&name).then_some(name));
        };
        let mut cycles = Vec::new();
        components(roots.iter().rev().copied(), successors, |names| {
            let is_circle = names.len() > 1 || loops.borrow().contains(&names[0]);
            if is_circle && names.iter().any(|name| roots.contains(name)) {
                cycles.extend(self.cycle(terminology, names));
            }
        });
        for cycle in cycles.into_iter().map(Arc::new) {
            for &name in &cycle.names {
                self.forget(name, touched);
            }
            touched.extend(cycle.site());
            self.found.extend(cycle.names.iter().map(|&name| (name, cycle.clone())));
        }
    }

    fn forget(&mut self, name: Iri, touched: &mut Sites) -> Option<Arc<Cycle>> {
        let cycle = self.found.remove(&name)?;
        for name in &cycle.names {
            self.found.remove(name);
        }
        touched.extend(cycle.site());
        Some(cycle)
    }

    /// None where all its definitions are `gfp`, or all are synonyms.
    fn cycle(&self, terminology: &Terminology, component: &[Iri]) -> Option<Cycle> {
        let mut names = component.to_vec();
        names.sort_unstable();
        let members: FxHashSet<Iri> = names.iter().copied().collect();
        let mut edges = Vec::new();
        for axiom in names.iter().flat_map(|&name| terminology.distinct_at(Site::Name(name))) {
            each_edge(axiom, &mut |edge| {
                edges.extend((self.counts(axiom) && members.contains(&edge.to)).then_some(edge))
            });
        }
        edges.iter().find(|edge| !edge.is_synonym)?;
        let definitions = |name| terminology.at(Site::Name(name)).iter().filter(|axiom| is_definition(axiom));
        let plain_edges = edges.iter().filter(|edge| !is_gfp(edge.axiom));
        // A circle of synonyms alone would show nothing.
        let first = *(plain_edges.clone()).min_by_key(|edge| {
            (edge.is_synonym, edge.is_synonym && !definitions(edge.to).any(|axiom| is_gfp(axiom)))
        })?;
        let mut plain: Vec<Arc<Axiom>> = plain_edges.map(|edge| edge.axiom.clone()).collect();
        plain.dedup();
        let could_be_gfp = plain.iter().all(|axiom| match expansion(axiom) {
            Some((name, [body])) => is_definition(axiom) && body.is_plain_el() && definitions(name).count() == 1,
            _ => false,
        });
        let path = shortest_circle(first, &edges).into_iter().map(|edge| (edge.axiom.clone(), edge.to)).collect();
        Some(Cycle { path, names, plain, could_be_gfp })
    }
}

/// `edges` are those of one component, grouped by the name that they leave.
fn shortest_circle<'a>(first: Edge<'a>, edges: &[Edge<'a>]) -> Vec<Edge<'a>> {
    let leaving: FxHashMap<Iri, &[Edge]> = edges.chunk_by(|a, b| a.from == b.from).map(|it| (it[0].from, it)).collect();
    let mut reached_by = FxHashMap::from_iter([(first.to, first)]);
    let mut queue = VecDeque::from([first.to]);
    while let Some(name) = queue.pop_front().filter(|&name| name != first.from) {
        for &edge in leaving[&name] {
            reached_by.entry(edge.to).or_insert_with(|| {
                queue.push_back(edge.to);
                edge
            });
        }
    }
    let back = |edge: &Edge| (edge.to != first.to).then(|| reached_by[&edge.from]);
    let mut path: Vec<Edge> = std::iter::successors(Some(reached_by[&first.from]), back).collect();
    path.reverse();
    path
}
