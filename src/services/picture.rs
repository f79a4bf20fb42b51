//! A concept's part of the canonical model: its description tree, or its description graph where it has cycles.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::lcs::{self, Naming, Refusal};
use crate::model::{Axiom, Budget, Concept, Iri};
use crate::reasoner::{Answer, Element, Model, Reasoner, signature_of};

/// A picture with more elements is not readable.
pub const MOST_ELEMENTS: usize = 200;
/// Unless a depth is asked for, it is the greatest that has no more elements than this, and at least 1.
const READABLE: usize = 25;
/// How far two successors are compared, to see that one says no more than the other.
const COMPARED_DEPTH: u32 = 2;

pub struct Picture {
    /// The concept's own element comes first, and the others by their distance from it.
    pub nodes: Vec<Node>,
    /// False where axioms beyond EL bear on it. All that it shows follows, but more may.
    pub is_exact: bool,
}

pub struct Node {
    pub individuals: Vec<Iri>,
    /// All its classes, sorted, and the most specific of them.
    pub classes: Vec<Iri>,
    pub lowest: Vec<Iri>,
    pub edges: Vec<Edge>,
    /// How many edges are left out.
    pub hidden: usize,
    pub has_data: bool,
}

/// One restriction. An n-ary one has several successors, or one several times, which are all distinct.
pub struct Edge {
    pub role: Iri,
    pub successors: Vec<(usize, u64)>,
}

type Restriction = (Iri, Vec<(Element, u64)>);

struct Reader<'a> {
    model: &'a Model<'a>,
    classes: FxHashMap<Element, Rc<BTreeSet<Iri>>>,
}

impl Reader<'_> {
    fn classes(&mut self, element: Element) -> Rc<BTreeSet<Iri>> {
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
    fn restrictions(&mut self, element: Element, budget: &Budget) -> Vec<Restriction> {
        let model = self.model;
        let mut all: Vec<Restriction> = model.bundles(element).into_iter().map(|it| (it.role, it.successors)).collect();
        let grouped: Vec<_> = all.iter().flat_map(|(role, all)| all.iter().map(|it| (*role, it.0))).collect();
        let mut links = model.links(element);
        links.sort_by_cached_key(|&(role, target)| (role, self.key(target)));
        for at in (0..links.len()).rev().take_while(|_| !budget.is_cancelled()) {
            let link = links.remove(at);
            if !grouped.iter().chain(&links).any(|&other| self.covers(other, link, COMPARED_DEPTH)) {
                links.insert(at, link);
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

/// None for a concept that can have no instance.
pub fn picture(reasoner: &mut Reasoner, concept: &Concept, depth: Option<u32>, budget: &Budget) -> Option<Picture> {
    draw(reasoner, concept, depth, &[], budget)
}

/// The picture of the least common subsumer, and whether that is known to be the least.
pub fn lcs_picture(
    reasoner: &mut Reasoner,
    operands: &[Concept],
    depth: Option<u32>,
    budget: &Budget,
) -> Result<(Picture, bool), Refusal> {
    let subsumer = lcs::lcs(reasoner, operands, lcs::Options::default(), budget)?;
    // No file can spell these names.
    let name = Iri::new("common subsumer");
    let mut names = vec![name];
    let mut helper = || {
        names.push(Iri::new(&format!("common subsumer {}", names.len())));
        names[names.len() - 1]
    };
    let definitions = subsumer.definitions(Naming { name, helper: &mut helper, hybrid: None });
    if let [Axiom::EquivalentClasses(sides)] = &definitions[..]
        && let [_, class @ Concept::Class(_)] = &**sides
    {
        return Ok((
            picture(reasoner, class, depth, budget).ok_or(Refusal::Unsatisfiable)?,
            subsumer.caveats.is_empty(),
        ));
    }
    let module = reasoner.module(definitions.iter().flat_map(signature_of));
    let mut extended = Reasoner::of(module.into_iter().chain(definitions.into_iter().map(Arc::new)));
    let picture = draw(&mut extended, &Concept::Class(name), depth, &names, budget).ok_or(Refusal::Unsatisfiable)?;
    Ok((picture, subsumer.caveats.is_empty()))
}

fn draw(
    reasoner: &mut Reasoner,
    concept: &Concept,
    depth: Option<u32>,
    unnamed: &[Iri],
    budget: &Budget,
) -> Option<Picture> {
    if reasoner.entails(&Axiom::SubClass(concept.clone(), Concept::Bottom), budget) == Answer::Yes {
        return None;
    }
    let models = reasoner.models(std::slice::from_ref(concept));
    let model = &models[0];
    let mut reader = Reader { model, classes: FxHashMap::default() };
    let (mut elements, mut nodes) = (IndexSet::<Element, FxBuildHasher>::from_iter([model.root()]), Vec::new());
    for distance in 0.. {
        let level: Vec<_> = elements[nodes.len()..].iter().map(|&it| (it, reader.restrictions(it, budget))).collect();
        let targets = level.iter().flat_map(|it| &it.1).flat_map(|it| &it.1).map(|it| it.0);
        let new: IndexSet<Element, FxBuildHasher> = targets.filter(|it| !elements.contains(it)).collect();
        let goes_on = depth.map_or(distance == 0 || elements.len() + new.len() <= READABLE, |depth| distance < depth);
        for (element, restrictions) in level {
            let (mut edges, total) = (Vec::new(), restrictions.len());
            for (role, successors) in restrictions {
                let new = successors.iter().filter(|it| !elements.contains(&it.0)).count();
                if new == 0 || goes_on && elements.len() + new <= MOST_ELEMENTS {
                    let successors = successors.into_iter().map(|(it, count)| (elements.insert_full(it).0, count));
                    edges.push(Edge { role, successors: successors.collect() });
                }
            }
            nodes.push(Node {
                individuals: model.individuals(element),
                classes: reader.classes(element).iter().copied().filter(|it| !unnamed.contains(it)).collect(),
                lowest: Vec::new(),
                hidden: total - edges.len(),
                edges,
                has_data: model.has_data(element),
            });
        }
        if nodes.len() == elements.len() {
            break;
        }
    }
    let is_exact = model.is_exact();
    for node in &mut nodes {
        node.lowest = most_specific(reasoner, &node.classes);
    }
    Some(Picture { nodes, is_exact })
}

/// Those with none of the others strictly below them.
pub fn most_specific(reasoner: &Reasoner, classes: &[Iri]) -> Vec<Iri> {
    let is_below = |sub, sup| reasoner.is_subclass(sub, sup) && !reasoner.is_subclass(sup, sub);
    let above: BTreeSet<Iri> = classes.iter().flat_map(|&class| reasoner.parents(class)).collect();
    let rest: Vec<Iri> = classes.iter().copied().filter(|class| !above.contains(class)).collect();
    rest.iter().copied().filter(|&class| !rest.iter().any(|&other| is_below(other, class))).collect()
}
