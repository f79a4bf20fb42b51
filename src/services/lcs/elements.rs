//! The canonical model, copied out of the reasoner as far as it is read, in an order that no history of edits changes.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::labels::{Label, Labels, fingerprint};
use super::meter::{Meter, Spent};
use super::restriction::Restriction;
use super::roles::{RoleId, Roles};
use crate::model::{Concept, Iri};
use crate::reasoner::{Budget, Element, Model, Reasoner};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ElementId(u32);

/// What the model stores of an element's successors.
#[derive(Default)]
pub struct Links {
    /// The successors of the bundles are among them.
    pub edges: Vec<(RoleId, ElementId)>,
    pub bundles: Vec<Restriction<ElementId>>,
    /// The roles over which it is its own successor.
    pub loops: Vec<RoleId>,
}

struct Entry {
    source: Element,
    label: Label,
    /// The class that it stands for, and nothing more.
    class: Option<Iri>,
    /// Of its class, or else of its names and individuals.
    fingerprint: u64,
    links: Option<Rc<Links>>,
    /// Whether the links are in their lasting order yet.
    is_sorted: bool,
}

/// For each element that one model reaches, its copy.
type Copies = FxHashMap<Element, ElementId>;

#[derive(Default)]
pub struct Store {
    entries: Vec<Entry>,
    pub labels: Labels,
    pub roles: Roles,
}

pub struct Elements<'a> {
    pub reasoner: &'a mut Reasoner,
    pub meter: Meter<'a>,
    pub store: Store,
    shared: Copies,
    /// Whether labels get the subsumers that only the stronger engines found.
    is_open: bool,
    successors: FxHashMap<(ElementId, RoleId), Rc<[ElementId]>>,
    lowest: FxHashMap<Label, Rc<[Iri]>>,
}

/// How far down two elements with the same names are told apart for sorting.
const SORTING_DEPTH: u32 = 3;

impl Store {
    fn copy(&mut self, model: &Model, copies: &mut Copies, source: Element, more: Option<&Reasoner>) -> ElementId {
        *copies.entry(source).or_insert_with(|| {
            let mut names: Vec<Iri> = model.classes(source).collect();
            let class = model.class_of(source).filter(|&class| model.is_shared() && class != Iri::THING);
            let individuals = if class.is_none() { model.individuals(source) } else { Vec::new() };
            let fingerprint = class.map(fingerprint).unwrap_or_else(|| {
                names.iter().chain(&individuals).fold(1, |sum: u64, &name| sum.wrapping_add(fingerprint(name)))
            });
            if let Some(reasoner) = more {
                let types = individuals.iter().flat_map(|&individual| reasoner.types(individual));
                names.extend(names.iter().flat_map(|&name| reasoner.subsumers(name)).chain(types).collect::<Vec<_>>());
            }
            let label = self.labels.intern(names);
            self.entries.push(Entry { source, label, class, fingerprint, links: None, is_sorted: false });
            ElementId(self.entries.len() as u32 - 1)
        })
    }

    fn copy_links(&mut self, model: &Model, copies: &mut Copies, of: ElementId, more: Option<&Reasoner>) -> Rc<Links> {
        let (source, mut links) = (self.entries[of.0 as usize].source, Links::default());
        for (role, target) in model.links(source) {
            links.edges.push((self.roles.intern(model, role), self.copy(model, copies, target, more)));
        }
        for bundle in model.bundles(source) {
            let role = self.roles.intern(model, bundle.role);
            let fillers = bundle.successors.iter().map(|&(target, n)| (self.copy(model, copies, target, more), n));
            links.bundles.push(Restriction { role, fillers: fillers.collect() });
        }
        links.loops = model.loops(source).into_iter().map(|role| self.roles.intern(model, role)).collect();
        self.entries[of.0 as usize].links.insert(Rc::new(links)).clone()
    }
}

impl<'a> Elements<'a> {
    pub fn new(reasoner: &'a mut Reasoner, budget: &'a Budget, is_open: bool) -> Elements<'a> {
        let (meter, store, shared) = (Meter::new(budget), Store::default(), Copies::default());
        let (successors, lowest) = Default::default();
        Elements { reasoner, meter, store, shared, is_open, successors, lowest }
    }

    /// The element of a concept, which the reasoner saturates for this.
    pub fn enter(&mut self, concept: &Concept) -> ElementId {
        let model = self.reasoner.models(std::slice::from_ref(concept)).remove(0);
        if model.is_shared() {
            let root = model.root();
            return self.share(root);
        }
        // Its individuals differ from those of other concepts, and can be read only now.
        let (mut copies, first) = (Copies::default(), self.store.entries.len());
        let root = self.store.copy(&model, &mut copies, model.root(), None);
        for next in first.. {
            if next == self.store.entries.len() {
                break;
            }
            self.store.copy_links(&model, &mut copies, ElementId(next as u32), None);
        }
        // The reasoner works out all earlier such concepts again. The next tick tells whether that was too much.
        let _ = self.meter.tick(40 * self.store.entries.len());
        root
    }

    fn share(&mut self, source: Element) -> ElementId {
        let more = self.is_open.then_some(&*self.reasoner);
        self.store.copy(&self.reasoner.shared_model(), &mut self.shared, source, more)
    }

    /// That of `⊤` for a name that the reasoner does not know.
    pub fn of_class(&mut self, name: Iri) -> ElementId {
        let model = self.reasoner.shared_model();
        let source = model.element_of(name).unwrap_or(model.root());
        self.share(source)
    }

    fn entry(&self, element: ElementId) -> &Entry {
        &self.store.entries[element.0 as usize]
    }

    pub fn label(&self, element: ElementId) -> Label {
        self.entry(element).label
    }

    pub fn class(&self, element: ElementId) -> Option<Iri> {
        self.entry(element).class
    }

    pub fn has(&self, element: ElementId, label: Label) -> bool {
        self.store.labels.is_subset(label, self.label(element))
    }

    pub fn is_below(&self, sub: RoleId, sup: RoleId) -> bool {
        self.store.roles.is_below(sub, sup)
    }

    fn unsorted_links(&mut self, element: ElementId) -> Rc<Links> {
        self.entry(element).links.clone().unwrap_or_else(|| {
            let more = self.is_open.then_some(&*self.reasoner);
            self.store.copy_links(&self.reasoner.shared_model(), &mut self.shared, element, more)
        })
    }

    /// Sorts elements cheaply, and the same on every run but for those with the same names.
    pub fn rank(&self, element: ElementId) -> (u64, ElementId) {
        (self.entry(element).fingerprint, element)
    }

    fn deep_fingerprint(&mut self, element: ElementId, depth: u32) -> u64 {
        let own = self.entry(element).fingerprint;
        if depth == 0 || self.class(element).is_some() {
            return own;
        }
        let links = self.unsorted_links(element);
        // Below the first level, a crowd of links costs more than it tells.
        let depth = if links.edges.len() > 8 { 1 } else { depth };
        links.edges.iter().fold(own, |sum, &(role, target)| {
            sum.wrapping_add(FxBuildHasher.hash_one((role.name.as_str(), self.deep_fingerprint(target, depth - 1))))
        })
    }

    fn sort<T>(&mut self, items: &mut [T], target: impl Fn(&T) -> ElementId) {
        items.sort_by_key(|item| self.entry(target(item)).fingerprint);
        let mut start = 0;
        while let Some(first) = items.get(start).map(&target) {
            let is_tied = |item: &&T| self.entry(target(item)).fingerprint == self.entry(first).fingerprint;
            let end = start + items[start..].iter().take_while(is_tied).count();
            items[start..end].sort_by_cached_key(|item| self.deep_fingerprint(target(item), SORTING_DEPTH));
            start = end;
        }
    }

    pub fn links(&mut self, element: ElementId) -> Result<Rc<Links>, Spent> {
        let links = self.unsorted_links(element);
        if self.entry(element).is_sorted {
            return Ok(links);
        }
        self.meter.tick(40 * (1 + links.edges.len()))?;
        let (mut edges, mut bundles) = (links.edges.clone(), links.bundles.clone());
        self.sort(&mut edges, |edge| edge.1);
        for bundle in bundles.iter_mut() {
            self.sort(&mut bundle.fillers, |filler| filler.0);
        }
        bundles.sort_by_cached_key(|bundle| {
            (bundle.role, bundle.fillers.iter().map(|&(filler, n)| (self.rank(filler).0, n)).collect::<Vec<_>>())
        });
        let entry = &mut self.store.entries[element.0 as usize];
        entry.is_sorted = true;
        Ok(entry.links.insert(Rc::new(Links { edges, bundles, loops: links.loops.clone() })).clone())
    }

    /// The transitive roles at or above those of an element's links.
    fn transitive_roles(&self, links: &Links) -> Vec<RoleId> {
        let mut roles = Vec::new();
        for role in links.edges.iter().flat_map(|edge| self.store.roles.transitive_supers(edge.0)) {
            if !roles.contains(&role) {
                roles.push(role);
            }
        }
        roles
    }

    /// All successors over a role, the nearest first.
    pub fn successors(&mut self, element: ElementId, role: RoleId) -> Result<Rc<[ElementId]>, Spent> {
        if let Some(known) = self.successors.get(&(element, role)) {
            return Ok(known.clone());
        }
        let (links, mut seen) = (self.links(element)?, FxHashSet::default());
        self.meter.tick(10 + 2 * links.edges.len())?;
        let over = links.edges.iter().filter(|edge| self.is_below(edge.0, role)).map(|edge| edge.1);
        let mut found: Vec<ElementId> = over.filter(|&target| seen.insert(target)).collect();
        let mut transitive = if found.is_empty() { Vec::new() } else { self.transitive_roles(&links) };
        transitive.retain(|&other| self.is_below(other, role));
        if transitive.contains(&role) {
            let mut next = 0;
            while let Some(&reached) = found.get(next) {
                let links = self.links(reached)?;
                self.meter.tick(links.edges.len())?;
                let over = links.edges.iter().filter(|edge| self.is_below(edge.0, role)).map(|edge| edge.1);
                found.extend(over.filter(|&target| seen.insert(target)));
                next += 1;
            }
        } else {
            for lower in transitive {
                found.extend(self.successors(element, lower)?.iter().filter(|&&target| seen.insert(target)));
            }
        }
        Ok(self.successors.entry((element, role)).insert_entry(found.into()).get().clone())
    }

    /// Its bundles, its other links, and an edge for each path over a transitive role.
    pub fn restrictions(&mut self, element: ElementId) -> Result<Vec<Restriction<ElementId>>, Spent> {
        let links = self.links(element)?;
        let mut all = links.bundles.clone();
        let mut seen: FxHashSet<_> = all.iter().flat_map(|it| it.targets().map(|target| (it.role, target))).collect();
        let mut edges = links.edges.clone();
        for role in self.transitive_roles(&links) {
            let direct = links.edges.iter().filter(|edge| self.is_below(edge.0, role));
            let direct = direct.map(|edge| edge.1).collect::<FxHashSet<_>>().len();
            edges.extend(self.successors(element, role)?[direct..].iter().map(|&target| (role, target)));
        }
        self.meter.tick(2 * edges.len())?;
        let edges = edges.into_iter().filter(|&edge| seen.insert(edge));
        all.extend(edges.map(|(role, target)| Restriction::exists(role, target)));
        Ok(all)
    }

    /// For each of some restrictions of an element, the transitive roles over which another of them leads to its filler.
    ///
    /// Where every member of a node has such a detour, the product has one too, and can do without the edge. That holds
    /// only off the role's cycles: on one, the detour's first step may itself be dropped in favour of going round.
    pub fn detours(&mut self, element: ElementId, own: &[Restriction<ElementId>]) -> Result<Vec<Vec<RoleId>>, Spent> {
        let (links, mut detours) = (self.links(element)?, vec![Vec::new(); own.len()]);
        for role in self.transitive_roles(&links) {
            if self.successors(element, role)?.contains(&element) {
                continue;
            }
            let mut beyond = FxHashSet::default();
            for (first, next) in own.iter().filter_map(|it| Some((it.role, it.only()?))) {
                if self.is_below(first, role) && links.edges.contains(&(first, next)) {
                    let further = self.successors(next, role)?;
                    self.meter.tick(further.len())?;
                    if !further.contains(&next) {
                        beyond.extend(further.iter().copied());
                    }
                }
            }
            let is_beyond = |it: &Restriction<ElementId>| it.only().is_some_and(|filler| beyond.contains(&filler));
            for (roles, _) in detours.iter_mut().zip(own).filter(|(_, it)| is_beyond(it)) {
                roles.push(role);
            }
        }
        Ok(detours)
    }

    /// The names of a label that imply the rest, sorted. Of equivalent ones it has the first, and none that `⊤` has.
    pub fn lowest(&mut self, label: Label) -> Rc<[Iri]> {
        if let Some(known) = self.lowest.get(&label) {
            return known.clone();
        }
        let names = self.store.labels.names(label).clone();
        let mut labelled = Vec::with_capacity(names.len());
        for &name in names.iter() {
            let element = self.of_class(name);
            labelled.push((name, self.label(element)));
        }
        labelled.sort_unstable_by_key(|&(name, label)| (std::cmp::Reverse(self.store.labels.len(label)), name));
        let top = self.of_class(Iri::THING);
        let (mut lowest, mut covered) = (Vec::new(), vec![self.label(top)]);
        for (name, label) in labelled {
            if !covered.iter().any(|&lower| self.store.labels.has(lower, name)) {
                lowest.push(name);
                covered.push(label);
            }
        }
        lowest.sort_unstable();
        self.lowest.entry(label).insert_entry(lowest.into()).get().clone()
    }
}
