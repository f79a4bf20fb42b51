//! Manchester syntax, in the dialect of the OWL API and Protégé: with general class axioms and rules.

mod case;
mod expressions;
mod lexer;
mod print;
mod read;
mod write;

pub use read::{peek, read};
pub(super) use write::write;

use crate::model::{Bound, Characteristic, EntityKind, Iri, namespace};

const FRAMES: [(&str, EntityKind); 6] = [
    ("AnnotationProperty:", EntityKind::AnnotationProperty),
    ("Datatype:", EntityKind::Datatype),
    ("ObjectProperty:", EntityKind::Role),
    ("DataProperty:", EntityKind::DataProperty),
    ("Class:", EntityKind::Class),
    ("Individual:", EntityKind::Individual),
];

const CHARACTERISTICS: [(&str, Characteristic); 7] = [
    ("Functional", Characteristic::Functional),
    ("InverseFunctional", Characteristic::InverseFunctional),
    ("Reflexive", Characteristic::Reflexive),
    ("Irreflexive", Characteristic::Irreflexive),
    ("Symmetric", Characteristic::Symmetric),
    ("Asymmetric", Characteristic::Asymmetric),
    ("Transitive", Characteristic::Transitive),
];

const BOUNDS: [(&str, Bound); 3] = [("min", Bound::Min), ("max", Bound::Max), ("exactly", Bound::Exactly)];

fn facets() -> impl Iterator<Item = (&'static str, Iri)> {
    let bounds = [(">=", "minInclusive"), (">", "minExclusive"), ("<=", "maxInclusive"), ("<", "maxExclusive")];
    let named =
        ["length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits"].map(|name| (name, name));
    let in_xsd = bounds.into_iter().chain(named).map(|(word, name)| (word, Iri::joined(namespace::XSD, name)));
    in_xsd.chain([("langRange", Iri::joined(namespace::RDF, "langRange"))])
}
