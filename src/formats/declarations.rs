//! Which entities need a declaration, and which lack one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Format;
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

/// Declares what a canonical document uses without declaring it, and keeps it canonical.
pub fn complete(document: &mut Document, format: Format) {
    let mut used = FxHashSet::default();
    each_leaf(&*document, |leaf| {
        if let Leaf::Name(iri, Some(kind)) = leaf {
            used.insert(kind.entity(iri));
        }
    });
    for entity in declared(document) {
        used.remove(&entity);
    }
    // The OWL API's Manchester reader knows all built-in names but those of properties.
    let is_known = |entity: &Entity| {
        builtin_kind(entity.iri) == Some(entity.kind)
            && (format != Format::Manchester || !matches!(entity.kind, EntityKind::Role | EntityKind::DataProperty))
    };
    let missing = used.into_iter().filter(|entity| !entity.iri.is_anonymous() && !is_known(entity));
    let (own, before) = (declared(document).count(), document.axioms.len());
    document.axioms.splice(..0, missing.map(|entity| Axiom::Declaration(entity).into()));
    let added = document.axioms.len() - before;
    document.axioms[..own + added].sort();
}

fn declared(document: &Document) -> impl Iterator<Item = Entity> {
    document
        .axioms
        .iter()
        .map_while(|annotated| if let Axiom::Declaration(entity) = *annotated.axiom { Some(entity) } else { None })
}

/// The IRIs that a canonical document declares as two kinds of property, or as a class and a datatype.
pub fn ambiguous(document: &Document) -> FxHashSet<Iri> {
    let is_property =
        |kind| matches!(kind, EntityKind::Role | EntityKind::DataProperty | EntityKind::AnnotationProperty);
    let mut first = FxHashMap::default();
    let entities = declared(document).filter(|entity| entity.kind != EntityKind::Individual);
    entities
        .filter(|entity| *first.entry((entity.iri, is_property(entity.kind))).or_insert(entity.kind) != entity.kind)
        .map(|entity| entity.iri)
        .collect()
}
