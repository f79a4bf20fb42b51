//! A concept's part of the canonical model: its description tree, or its description graph where it has cycles.

mod links;

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use self::links::{Reader, chains};
use super::lcs::{self, Naming, Refusal};
use crate::model::{Axiom, Budget, Concept, Iri};
use crate::reasoner::{Answer, Element, Reasoner, signature_of};

/// A picture with more elements is not readable.
pub const MOST_ELEMENTS: usize = 200;
/// Unless a depth is asked for, it is the greatest that has no more elements than this, and at least 1.
const READABLE: usize = 25;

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
    let chains = chains(reasoner);
    let models = reasoner.models(std::slice::from_ref(concept));
    let model = &models[0];
    let mut reader = Reader::new(model, chains);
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

/// The most specific `∃r.A` above a class that saturation finds, with `A` a name: sorted, and none implied by another.
pub fn relationships(reasoner: &Reasoner, class: Iri, budget: &Budget) -> Vec<(Iri, Iri)> {
    let model = reasoner.shared_model();
    let Some(element) = model.element_of(class).filter(|_| reasoner.is_consistent() && reasoner.is_satisfiable(class))
    else {
        return Vec::new();
    };
    let (mut reader, mut all) = (Reader::new(&model, chains(reasoner)), BTreeSet::new());
    for (role, successors) in reader.restrictions(element, budget) {
        // What every successor over the role is says nothing of this one.
        let ranges: Vec<Iri> =
            model.ranges(role).iter().flat_map(Concept::conjuncts).filter_map(Concept::as_class).collect();
        for (successor, _) in successors {
            let mut lowest = most_specific(reasoner, &Vec::from_iter(reader.classes(successor).iter().copied()));
            if lowest.iter().any(|it| !ranges.contains(it)) {
                lowest.retain(|it| !ranges.contains(it));
            }
            all.extend(lowest.into_iter().map(|filler| (role, filler)));
        }
    }
    let implies = |(r, a): (Iri, Iri), (s, b): (Iri, Iri)| model.is_subrole(r, s) && reasoner.is_subclass(a, b);
    all.iter().copied().filter(|&it| !all.iter().any(|&other| implies(other, it) && !implies(it, other))).collect()
}

/// Those with none of the others strictly below them.
fn most_specific(reasoner: &Reasoner, classes: &[Iri]) -> Vec<Iri> {
    let is_below = |sub, sup| reasoner.is_subclass(sub, sup) && !reasoner.is_subclass(sup, sub);
    let above: BTreeSet<Iri> = classes.iter().flat_map(|&class| reasoner.parents(class)).collect();
    let rest: Vec<Iri> = classes.iter().copied().filter(|class| !above.contains(class)).collect();
    rest.iter().copied().filter(|&class| !rest.iter().any(|&other| is_below(other, class))).collect()
}
