//! The inferred taxonomy, as features show it.

use rustc_hash::FxHashSet;

use super::Context;
use crate::model::{Axiom, Concept, Entity, EntityKind, Iri};
use crate::reasoner::Reasoner;
use crate::syntax::StatementKind;
use crate::workspace::{FileRange, Ontology, Stated};

/// Whether one statement says that a class lies below a parent, as `A ⊑ P` and `A ≡ P ⊓ ∃r.B` do.
pub fn is_stated(ontology: Ontology, class: Iri, parent: Iri) -> bool {
    let (sub, sup) = (Concept::class(class), Concept::class(parent));
    let has_parent = |concept: &Concept| concept.conjuncts().contains(&&sup);
    let states = |stated: Stated| match stated.axiom().map(|axiom| &**axiom) {
        _ if matches!(stated.statement.kind, StatementKind::Test(_)) => false,
        Some(Axiom::SubClass(left, right)) => *left == sub && has_parent(right),
        Some(Axiom::EquivalentClasses(all)) => all.contains(&sub) && all.iter().any(has_parent),
        Some(Axiom::Gfp(name, body)) => *name == class && has_parent(body),
        Some(Axiom::DisjointUnion(name, parts)) => *name == parent && parts.contains(&sub),
        _ => false,
    };
    let [class, parent] = [class, parent].map(|name| EntityKind::Class.entity(name));
    ontology.statements_about(class).into_iter().any(states) || {
        let rarer = std::cmp::min_by_key(class, parent, |&entity| ontology.mention_count(entity));
        ontology.mentions(rarer).filter_map(|mention| mention.statement()).any(states)
    }
}

/// The direct parents of a class that no statement gives it.
pub fn unstated_parents(ontology: Ontology, reasoner: &Reasoner, class: Iri) -> Vec<Iri> {
    reasoner.parents(class).into_iter().filter(|&parent| !is_stated(ontology, class, parent)).collect()
}

/// Some classes, and then all that `step` leads to from them, nearest first. It stops once it has more than `most`.
pub fn reachable(mut found: Vec<Iri>, most: usize, step: impl Fn(Iri) -> Vec<Iri>) -> Vec<Iri> {
    let mut seen: FxHashSet<Iri> = found.iter().copied().collect();
    let mut next = 0;
    while let Some(&class) = found.get(next).filter(|_| found.len() <= most) {
        found.extend(step(class).into_iter().filter(|&name| seen.insert(name)));
        next += 1;
    }
    found
}

/// A class or an individual, as a row of a tree.
#[derive(Debug, PartialEq, Eq)]
pub struct Node {
    pub iri: Iri,
    /// As the file of the context spells it.
    pub name: String,
    pub label: Option<String>,
    pub site: Option<FileRange>,
    pub equivalents: Vec<Iri>,
    pub is_satisfiable: bool,
    pub has_children: bool,
    /// Whether nobody stated the link by which it was reached.
    pub is_inferred: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Parents,
    Children,
}

fn leaf(cx: &Context, entity: Entity) -> Node {
    Node {
        iri: entity.iri,
        name: cx.printer().name(entity.iri),
        label: cx.ontology.label(entity.iri).map(str::to_owned),
        site: cx.ontology.site(entity).map(|site| site.range()),
        equivalents: Vec::new(),
        is_satisfiable: true,
        has_children: false,
        is_inferred: false,
    }
}

pub fn individual(cx: &Context, name: Iri) -> Node {
    leaf(cx, EntityKind::Individual.entity(name))
}

pub fn node(cx: &Context, reasoner: &Reasoner, class: Iri) -> Node {
    let is_satisfiable = reasoner.is_satisfiable(class);
    Node {
        equivalents: if is_satisfiable { reasoner.equivalents(class) } else { Vec::new() },
        is_satisfiable,
        has_children: class == Iri::NOTHING || reasoner.has_children(class),
        ..leaf(cx, EntityKind::Class.entity(class))
    }
}

/// The direct parents or children of a class, by label. The unsatisfiable classes are the children of `owl:Nothing`,
/// which is then the first child of `owl:Thing`.
pub fn neighbours(cx: &Context, reasoner: &Reasoner, class: Iri, direction: Direction) -> Vec<Node> {
    let names = match direction {
        Direction::Children if class == Iri::NOTHING => reasoner.unsatisfiable(),
        Direction::Children if class == Iri::THING => {
            let nothing = (!reasoner.unsatisfiable().is_empty()).then_some(Iri::NOTHING);
            let mut names = reasoner.equivalents(class);
            names.retain(|&name| name != Iri::NOTHING);
            // An obsolete term has lost its parents, and would crowd the root.
            let is_listed = |&name: &Iri| !cx.ontology.is_deprecated(name) || reasoner.has_children(name);
            nothing.into_iter().chain(names).chain(reasoner.children(class).into_iter().filter(is_listed)).collect()
        }
        Direction::Children => reasoner.children(class),
        Direction::Parents => reasoner.parents(class),
    };
    let nodes = names.into_iter().take_while(|_| !cx.budget.is_cancelled()).map(|name| {
        let (sub, sup) = if direction == Direction::Parents { (class, name) } else { (name, class) };
        let is_inferred = !matches!(sup, Iri::THING | Iri::NOTHING) && !is_stated(cx.ontology, sub, sup);
        Node { is_inferred, ..node(cx, reasoner, name) }
    });
    let mut nodes: Vec<Node> = nodes.collect();
    nodes.sort_by_cached_key(|node| {
        (node.iri != Iri::NOTHING, node.label.as_ref().unwrap_or(&node.name).to_lowercase())
    });
    nodes
}
