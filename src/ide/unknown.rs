//! Names that a user asks about, and that the ontology does not have.

use std::collections::BTreeSet;

use super::{Context, listed};
use crate::model::{Concept, Entity, Iri};

/// The entities of a concept that are neither mentioned in the ontology nor built in.
pub fn unknown_entities(cx: &Context, concept: &Concept) -> BTreeSet<Entity> {
    let mut unknown = BTreeSet::new();
    concept.each_entity(&mut |entity| {
        unknown.extend((!cx.ontology.has(entity) && !entity.iri.is_built_in()).then_some(entity))
    });
    unknown
}

/// Says that the ontology has no such entity, and which ones are spelt or labelled like it.
pub fn unknown_name(cx: &Context, entity: Entity) -> String {
    let printer = cx.printer();
    let wanted = printer.name(entity.iri).to_lowercase();
    let likeness = |text: &str| strsim::normalized_damerau_levenshtein(&wanted, &text.to_lowercase());
    let alike = cx.ontology.entities().filter(|other| other.kind == entity.kind).map(|other| {
        let spellings = [Some(&*printer.name(other.iri)), Some(other.iri.local_name()), cx.ontology.label(other.iri)]
            .map(|it| it.map_or(0.0, likeness));
        (spellings.into_iter().fold(0.0, f64::max), other.iri)
    });
    let mut alike: Vec<(f64, Iri)> = alike.filter(|(likeness, _)| *likeness >= 0.7).collect();
    alike.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
    alike.truncate(3);
    let unknown = format!("the ontology does not mention {}", cx.quoted(entity.iri));
    match alike.len() {
        0 => unknown,
        count => format!("{unknown}; it has {}", listed(alike.iter().map(|(_, name)| cx.quoted(*name)), count)),
    }
}
