//! The inferred taxonomy, as features show it.

use rustc_hash::FxHashSet;

use super::Context;
use crate::model::{Axiom, Concept, Entity, EntityKind, Iri};
use crate::reasoner::Reasoner;
use crate::syntax::StatementKind;
use crate::workspace::{FileRange, Ontology, Stated};

/// The parents that a statement gives a class outright, as `A ⊑ P` and `A ≡ P ⊓ ∃r.B` do.
fn parents_in(stated: Stated, class: Iri) -> Vec<Iri> {
    let sub = Concept::class(class);
    let above = match stated.axiom().map(|axiom| &**axiom) {
        _ if matches!(stated.statement.kind, StatementKind::Test(_)) => &[],
        Some(Axiom::SubClass(left, right)) if *left == sub => std::slice::from_ref(right),
        Some(Axiom::EquivalentClasses(all)) if all.contains(&sub) => &all[..],
        Some(Axiom::Gfp(name, body)) if *name == class => std::slice::from_ref(body),
        Some(Axiom::DisjointUnion(name, parts)) if parts.contains(&sub) => return vec![*name],
        _ => &[],
    };
    above.iter().flat_map(Concept::conjuncts).filter_map(Concept::as_class).collect()
}

/// Those of some parents that no statement gives a class. Its own statements are read once, however many parents it has.
fn unstated(ontology: Ontology, class: Iri, mut parents: Vec<Iri>) -> Vec<Iri> {
    let entity = EntityKind::Class.entity(class);
    let own: FxHashSet<Iri> =
        ontology.statements_about(entity).into_iter().flat_map(|it| parents_in(it, class)).collect();
    parents.retain(|parent| !own.contains(parent));
    parents.retain(|&parent| {
        let rarer = std::cmp::min_by_key(entity, EntityKind::Class.entity(parent), |&it| ontology.mention_count(it));
        !ontology.mentions(rarer).filter_map(|it| it.statement()).any(|it| parents_in(it, class).contains(&parent))
    });
    parents
}

pub fn is_stated(ontology: Ontology, class: Iri, parent: Iri) -> bool {
    unstated(ontology, class, vec![parent]).is_empty()
}

/// The direct parents of a class that no statement gives it.
pub fn unstated_parents(ontology: Ontology, reasoner: &Reasoner, class: Iri) -> Vec<Iri> {
    unstated(ontology, class, reasoner.parents(class))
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
