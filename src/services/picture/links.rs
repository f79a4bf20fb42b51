//! The links of an element of the canonical model, without those that the others imply.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{Axiom, Budget, Iri};
use crate::reasoner::{Element, Model, Reasoner, role_inclusions};

/// How far two successors are compared, to see that one says no more than the other.
const COMPARED_DEPTH: u32 = 2;
/// How many links that follow from one link are looked at.
const MOST_IMPLIED: usize = 400;

type Link = (Iri, Element);

/// Each `r ∘ s ⊑ t` over named roles, transitivity included.
pub fn chains(reasoner: &Reasoner) -> Vec<[Iri; 3]> {
    let axioms = reasoner.axioms().filter(|it| matches!(***it, Axiom::Chain(..) | Axiom::Characteristic(..)));
    let chains = axioms.flat_map(|axiom| role_inclusions(axiom)).filter_map(|(chain, implied)| match chain[..] {
        [r, s] if ![r, s, implied].iter().any(|it| it.is_inverse()) => Some([r, s, implied].map(|it| it.name())),
        _ => None,
    });
    Vec::from_iter(chains.collect::<BTreeSet<_>>())
}

/// A role, and distinct successors, each with its count.
type Restriction = (Iri, Vec<(Element, u64)>);

pub struct Reader<'a> {
    model: &'a Model<'a>,
    chains: Vec<[Iri; 3]>,
    /// What a link over one role and then one over another give.
    composed: FxHashMap<[Iri; 2], Vec<Iri>>,
    classes: FxHashMap<Element, Rc<BTreeSet<Iri>>>,
}

impl<'a> Reader<'a> {
    pub fn new(model: &'a Model<'a>, chains: Vec<[Iri; 3]>) -> Reader<'a> {
        Reader { model, chains, composed: FxHashMap::default(), classes: FxHashMap::default() }
    }

    /// The links that chains make of a link and the paths from its target. None where such a path comes back to the
    /// source, since the elements of a cycle would each leave a link to the next.
    fn implied(&mut self, source: Element, link: Link) -> Vec<Link> {
        let (model, mut all, mut next) = (self.model, IndexSet::<Link, FxBuildHasher>::from_iter([link]), 0);
        while let Some(&(first, middle)) = all.get_index(next).filter(|_| next < MOST_IMPLIED) {
            if middle == source {
                return Vec::new();
            }
            for (second, target) in model.links(middle) {
                let fits = |[r, s, _]: &&[Iri; 3]| model.is_subrole(first, *r) && model.is_subrole(second, *s);
                let roles = self
                    .composed
                    .entry([first, second])
                    .or_insert_with(|| self.chains.iter().filter(fits).map(|it| it[2]).collect());
                all.extend(roles.iter().map(|&role| (role, target)));
            }
            next += 1;
        }
        all.into_iter().skip(1).collect()
    }

    pub fn classes(&mut self, element: Element) -> Rc<BTreeSet<Iri>> {
        self.classes.entry(element).or_insert_with(|| Rc::new(self.model.classes(element).collect())).clone()
    }

    /// Whether one link says all that another does: a simulation, cut off at a depth.
    fn covers(&mut self, (role, element): (Iri, Element), (wider, other): (Iri, Element), depth: u32) -> bool {
        let model = self.model;
        if !model.is_subrole(role, wider) || element == other {
            return model.is_subrole(role, wider);
        }
        let classes = self.classes(element);
        if let Some(class) = model.class_of(other) {
            return class == Iri::THING || classes.contains(&class);
        }
        let is_plain = model.individuals(other).is_empty() && model.bundles(other).is_empty() && !model.has_data(other);
        is_plain && model.loops(other).is_empty() && self.classes(other).is_subset(&classes) && {
            let own = model.links(element);
            let mut is_met =
                |link| own.contains(&link) || depth > 0 && own.iter().any(|&it| self.covers(it, link, depth - 1));
            model.links(other).into_iter().all(&mut is_met)
        }
    }

    /// Without the links that others imply, in an order that does not depend on the history of edits.
    pub fn restrictions(&mut self, element: Element, budget: &Budget) -> Vec<Restriction> {
        let model = self.model;
        let mut all: Vec<Restriction> = model.bundles(element).into_iter().map(|it| (it.role, it.successors)).collect();
        let grouped: Vec<_> = all.iter().flat_map(|(role, all)| all.iter().map(|it| (*role, it.0))).collect();
        let mut links = model.links(element);
        links.sort_by_cached_key(|&(role, target)| (role, self.key(target)));
        // For each link that is there or is implied, how many of those that are kept give it.
        let (mut givers, mut given) = (FxHashMap::<Link, usize>::default(), Vec::new());
        for &link in links.iter().chain(&grouped).take_while(|_| !budget.is_cancelled()) {
            given.push([self.implied(element, link), vec![link]].concat());
            for &it in &given[given.len() - 1] {
                *givers.entry(it).or_default() += 1;
            }
        }
        for at in (0..links.len()).rev().take_while(|_| !budget.is_cancelled()) {
            for it in &given[at] {
                givers.entry(*it).and_modify(|count| *count -= 1);
            }
            if givers.iter().any(|(&other, &count)| count > 0 && self.covers(other, links[at], COMPARED_DEPTH)) {
                links.remove(at);
                continue;
            }
            for it in &given[at] {
                givers.entry(*it).and_modify(|count| *count += 1);
            }
        }
        for (_, successors) in &mut all {
            successors.sort_by_cached_key(|it| self.key(it.0));
        }
        all.extend(links.into_iter().map(|(role, target)| (role, vec![(target, 1)])));
        all.sort_by_cached_key(|(role, all)| (*role, all.iter().map(|it| (self.key(it.0), it.1)).collect::<Vec<_>>()));
        all
    }

    fn key(&mut self, element: Element) -> impl Ord + use<> {
        let links = self.model.links(element).into_iter().map(|(role, to)| (role, self.model.class_of(to)));
        let links: BTreeSet<_> = links.collect();
        (self.model.class_of(element), self.model.individuals(element), self.classes(element), links)
    }
}
