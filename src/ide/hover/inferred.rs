//! The sections of a hover that come from the reasoner.

use crate::ide::{Context, hierarchy, markdown, shortened, why};
use crate::model::{Entity, EntityKind, Iri};
use crate::reasoner::Reasoner;

const SHOWN_NAMES: usize = 12;
const SHOWN_PARENTS: usize = 50;

/// The class, if the taxonomy has a place for it.
fn placed(reasoner: &Reasoner, entity: Entity) -> Option<Iri> {
    let is_placed =
        entity.kind == EntityKind::Class && reasoner.has_class(entity.iri) && reasoner.is_satisfiable(entity.iri);
    is_placed.then_some(entity.iri)
}

/// The name, and then its label where that says more.
fn name(cx: &Context, name: Iri) -> String {
    let spelling = cx.printer().name(name);
    match cx.ontology.label(name).filter(|label| !label.eq_ignore_ascii_case(&spelling)) {
        Some(label) => format!("{} {}", markdown::code(&spelling), markdown::text(label)),
        None => markdown::code(&spelling),
    }
}

fn line(cx: &Context, title: &str, names: &[Iri], shown: usize) -> Option<String> {
    let items = shortened(names.iter().map(|&it| name(cx, it)), shown);
    (!items.is_empty()).then(|| format!("**{title}:** {}", items.join(", ")))
}

pub fn satisfiability(cx: &Context, reasoner: &mut Reasoner, entity: Entity) -> Option<String> {
    match entity.kind {
        EntityKind::Class | EntityKind::Individual if !reasoner.is_consistent() => {
            let why = why::offer(cx, Iri::THING, Iri::NOTHING);
            Some(format!("**The ontology is inconsistent**, so everything follows from it.{why}"))
        }
        EntityKind::Class if reasoner.has_class(entity.iri) && !reasoner.is_satisfiable(entity.iri) => {
            let why = why::offer(cx, entity.iri, Iri::NOTHING);
            Some(format!("**Unsatisfiable:** it is equivalent to `owl:Nothing`, and can have no instance.{why}"))
        }
        _ => None,
    }
}

pub fn parents(cx: &Context, reasoner: &mut Reasoner, entity: Entity) -> Option<String> {
    let class = placed(reasoner, entity)?;
    let parents = reasoner.parents(class);
    let items = shortened(parents.iter().map(|&parent| parent_item(cx, class, parent)), SHOWN_PARENTS);
    (!items.is_empty()).then(|| format!("**Parents**\n{}", markdown::bullets(&items)))
}

fn parent_item(cx: &Context, class: Iri, parent: Iri) -> String {
    match hierarchy::is_stated(cx.ontology, class, parent) {
        true => name(cx, parent),
        false => format!("{} *(inferred)*{}", name(cx, parent), why::offer(cx, class, parent)),
    }
}

pub fn equivalents(cx: &Context, reasoner: &mut Reasoner, entity: Entity) -> Option<String> {
    line(cx, "Equivalent to", &reasoner.equivalents(placed(reasoner, entity)?), SHOWN_PARENTS)
}

/// Those beyond the parents, nearest first.
pub fn subsumers(cx: &Context, reasoner: &mut Reasoner, entity: Entity) -> Option<String> {
    let class = placed(reasoner, entity)?;
    let parents = reasoner.parents(class);
    let direct = parents.len();
    let found = hierarchy::reachable(parents, usize::MAX, |above| reasoner.parents(above));
    line(cx, "Further subsumers", &found[direct..], SHOWN_NAMES)
}

pub fn children(cx: &Context, reasoner: &mut Reasoner, entity: Entity) -> Option<String> {
    line(cx, "Children", &reasoner.children(placed(reasoner, entity)?), SHOWN_NAMES)
}

pub fn types(cx: &Context, reasoner: &mut Reasoner, entity: Entity) -> Option<String> {
    if entity.kind != EntityKind::Individual || !reasoner.is_consistent() {
        return None;
    }
    let direct = reasoner.direct_types(entity.iri);
    let further: Vec<Iri> = reasoner.types(entity.iri).into_iter().filter(|name| !direct.contains(name)).collect();
    let lines = [line(cx, "Types", &direct, SHOWN_PARENTS), line(cx, "Further types", &further, SHOWN_NAMES)];
    lines.into_iter().flatten().reduce(|first, second| format!("{first}\n\n{second}"))
}

pub fn caveat(cx: &Context, reasoner: &mut Reasoner, entity: Entity) -> Option<String> {
    let caveat = match entity.kind {
        EntityKind::Class | EntityKind::Individual if reasoner.is_pending() => "the stronger engines are still at work",
        EntityKind::Class | EntityKind::Individual if !reasoner.is_complete() => "the verdict is incomplete",
        EntityKind::Class | EntityKind::Individual if !cx.ontology.is_whole() => {
            "a statement or an import could not be read"
        }
        _ => return None,
    };
    Some(format!("*More may follow: {caveat}.*"))
}
