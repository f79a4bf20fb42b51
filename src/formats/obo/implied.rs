//! What the OWL API adds to an OBO file for the tags that it uses. A chunk that is lowered for the editor lacks it.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::text;
use super::tags::PROPERTIES;
use crate::formats::{Lowered, StatementKind};
use crate::model::{Axiom, EntityKind, Iri};

/// The properties that the tags of a chunk stand for, each once. Unlike others, they are not spelt in the text.
pub fn tags_in(lowered: &Lowered) -> FxHashSet<Iri> {
    let mut tags = FxHashSet::default();
    for statement in &lowered.statements {
        let mentions = lowered.mentions_in(statement.range);
        let mut note = |property: Iri| {
            if mentions.iter().all(|mention| mention.iri != property) {
                tags.insert(property);
            }
        };
        let own = lowered.subject_of(statement).map(|mention| mention.iri);
        for annotated in lowered.axioms_of(statement) {
            match *annotated.axiom {
                Axiom::AnnotationAssertion { property, subject, .. } if Some(subject) == own => note(property),
                Axiom::SubAnnotationProperty(_, parent) => note(parent),
                _ => {}
            }
            for annotation in &annotated.annotations {
                note(annotation.property);
            }
        }
        if statement.kind == StatementKind::Header {
            let headers = lowered.ontologies.iter().filter(|header| header.range.contains_range(statement.range));
            for annotation in headers.flat_map(|header| &header.annotations) {
                note(annotation.property);
            }
        }
    }
    tags
}

/// The declaration of a tag's property, and its label if it gets one.
pub fn axioms_of_tag(property: Iri) -> impl Iterator<Item = Axiom> {
    static LABELS: LazyLock<FxHashMap<Iri, &str>> = LazyLock::new(|| {
        let labelled = PROPERTIES.iter().filter(|(.., label)| !label.is_empty());
        labelled.map(|(_, namespace, name, label)| (Iri::joined(namespace, name), *label)).collect()
    });
    let label = LABELS.get(&property).map(|label| Axiom::AnnotationAssertion {
        property: Iri::LABEL,
        subject: property,
        value: text(label),
    });
    std::iter::once(Axiom::Declaration(EntityKind::AnnotationProperty.entity(property))).chain(label)
}
