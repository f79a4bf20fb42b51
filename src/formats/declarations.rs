//! Which entities need a declaration, and which lack one.

use rustc_hash::FxHashSet;

use super::structure::{Leaf, each_leaf};
use crate::model::{Axiom, Document, Entity, EntityKind, Iri, namespace};

/// The kind of a name that OWL 2 itself defines.
pub fn builtin_kind(iri: Iri) -> Option<EntityKind> {
    let text = iri.as_str();
    if text.starts_with(namespace::XSD) {
        return Some(EntityKind::Datatype);
    }
    Some(
        match [namespace::OWL, namespace::RDFS, namespace::RDF]
            .iter()
            .find_map(|namespace| text.strip_prefix(namespace))?
        {
            "Thing" | "Nothing" => EntityKind::Class,
            "topObjectProperty" | "bottomObjectProperty" => EntityKind::Role,
            "topDataProperty" | "bottomDataProperty" => EntityKind::DataProperty,
            "Literal" | "PlainLiteral" | "XMLLiteral" | "HTML" | "langString" | "real" | "rational" => {
                EntityKind::Datatype
            }
            "label"
            | "comment"
            | "seeAlso"
            | "isDefinedBy"
            | "deprecated"
            | "versionInfo"
            | "priorVersion"
            | "backwardCompatibleWith"
            | "incompatibleWith" => EntityKind::AnnotationProperty,
            _ => return None,
        },
    )
}

/// The entities that a document uses without declaring them, sorted. Built-in ones are among them.
pub fn undeclared(document: &Document) -> Vec<Entity> {
    let mut used = FxHashSet::default();
    each_leaf(document, |leaf| {
        if let Leaf::Name(iri, Some(kind)) = leaf {
            used.insert(kind.entity(iri));
        }
    });
    for annotated in &document.axioms {
        if let Axiom::Declaration(entity) = &*annotated.axiom {
            used.remove(entity);
        }
    }
    let mut missing: Vec<_> = used.into_iter().filter(|entity| !entity.iri.is_anonymous()).collect();
    missing.sort_unstable();
    missing
}
