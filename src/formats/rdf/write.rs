//! Writes a document in an RDF syntax, and accounts for what triples cannot say.

use super::describe::describe;
use super::vocabulary::Word;
use super::{write_turtle, write_xml};
use crate::formats::prefixes::Abbreviations;
use crate::formats::{Format, Written};
use crate::model::{Annotation, Axiom, Document, Iri};

fn obstacle(property: Iri, format: Format) -> Option<&'static str> {
    if Word::of(property).is_some() {
        Some("its property is a part of OWL's own vocabulary, and would be read as that")
    } else if format == Format::RdfXml && write_xml::split_name(property.as_str()).is_none() {
        Some("RDF/XML needs a property's IRI to end in an XML name; Turtle does not")
    } else {
        None
    }
}

fn obstacle_in(annotations: &[Annotation], format: Format) -> Option<&'static str> {
    annotations.iter().find_map(|annotation| {
        obstacle(annotation.property, format).or_else(|| obstacle_in(&annotation.annotations, format))
    })
}

/// Whether RDF says the same in other axioms.
pub fn is_reshaped(axiom: &Axiom) -> bool {
    match axiom {
        Axiom::EquivalentClasses(all) => all.len() > 2,
        Axiom::EquivalentRoles(all) => all.len() > 2,
        Axiom::EquivalentDataProperties(all) | Axiom::SameIndividuals(all) => all.len() > 2,
        Axiom::RoleAssertion(role, ..) => role.is_inverse(),
        _ => false,
    }
}

pub fn write(document: &mut Document, format: Format, written: &mut Written) {
    document
        .annotations
        .retain(|annotation| written.admits(annotation, obstacle_in(std::slice::from_ref(annotation), format)));
    document.axioms.retain(|annotated| {
        let predicate = match &*annotated.axiom {
            Axiom::AnnotationAssertion { property, .. } | Axiom::DataAssertion(property, ..) => Some(*property),
            Axiom::RoleAssertion(role, ..) => Some(role.name()),
            _ => None,
        };
        written.admits(
            annotated,
            predicate
                .and_then(|property| obstacle(property, format))
                .or_else(|| obstacle_in(&annotated.annotations, format)),
        )
    });
    let reshaped = document.axioms.iter().filter(|annotated| is_reshaped(&annotated.axiom)).count();
    if reshaped > 0 {
        let what = "RDF has no equivalence of more than two and no assertion of an inverse";
        written.warnings.push(format!("{what}; such axioms ({reshaped}) are written as others with the same meaning"));
    }
    let descriptions = describe(document);
    written.text = match format {
        Format::RdfXml => write_xml::write(&descriptions, &Abbreviations::of(document)),
        Format::Turtle => write_turtle::turtle(&descriptions, &Abbreviations::of(document)),
        _ => write_turtle::n_triples(&descriptions),
    };
}
