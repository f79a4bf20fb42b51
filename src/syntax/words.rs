//! The words that are special in one place only, and what they stand for.

use crate::model::{Characteristic, EntityKind, Iri, namespace};

/// The words that open a statement.
pub const STATEMENT_WORDS: [&str; 16] = [
    "class",
    "role",
    "individual",
    "data",
    "annotation",
    "expect",
    "refute",
    "gfp",
    "disjoint",
    "same",
    "different",
    "owl",
    "ontology",
    "prefix",
    "import",
    "profile",
];

pub const DECLARATIONS: [(&str, EntityKind); 5] = [
    ("class", EntityKind::Class),
    ("role", EntityKind::Role),
    ("individual", EntityKind::Individual),
    ("data", EntityKind::DataProperty),
    ("annotation", EntityKind::AnnotationProperty),
];

pub const CHARACTERISTICS: [(&str, Characteristic); 7] = [
    ("transitive", Characteristic::Transitive),
    ("reflexive", Characteristic::Reflexive),
    ("symmetric", Characteristic::Symmetric),
    ("functional", Characteristic::Functional),
    ("inverse-functional", Characteristic::InverseFunctional),
    ("irreflexive", Characteristic::Irreflexive),
    ("asymmetric", Characteristic::Asymmetric),
];

/// The properties that `@label` and `@comment` are short for.
pub const SHORT_PROPERTIES: [(&str, Iri); 2] = [("label", Iri::LABEL), ("comment", Iri::COMMENT)];

/// Each spelling of a facet, the preferred one first, and its name in the XSD namespace.
const FACETS: [(&str, &str); 12] = [
    (">=", "minInclusive"),
    ("<=", "maxInclusive"),
    (">", "minExclusive"),
    ("<", "maxExclusive"),
    ("≥", "minInclusive"),
    ("≤", "maxInclusive"),
    ("length", "length"),
    ("minLength", "minLength"),
    ("maxLength", "maxLength"),
    ("pattern", "pattern"),
    ("totalDigits", "totalDigits"),
    ("fractionDigits", "fractionDigits"),
];

const LANGUAGE_RANGE: &str = "langRange";

/// What a word stands for in one of the tables above.
pub fn meaning<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|(other, _)| *other == word).map(|&(_, meaning)| meaning)
}

/// The inverse of [`meaning`].
pub fn word_for<T: PartialEq>(table: &[(&'static str, T)], meaning: T) -> Option<&'static str> {
    table.iter().find(|(_, other)| *other == meaning).map(|&(word, _)| word)
}

pub fn facet(spelling: &str) -> Option<Iri> {
    match spelling {
        LANGUAGE_RANGE => Some(Iri::joined(namespace::RDF, spelling)),
        _ => meaning(&FACETS, spelling).map(|local| Iri::joined(namespace::XSD, local)),
    }
}

pub fn facet_spelling(facet: Iri) -> Option<&'static str> {
    match facet.as_str().strip_prefix(namespace::RDF) {
        Some(LANGUAGE_RANGE) => Some(LANGUAGE_RANGE),
        _ => word_for(&FACETS, facet.as_str().strip_prefix(namespace::XSD)?),
    }
}

/// Whether a name is one of the datatypes that tell a data restriction from one on a role.
pub fn is_built_in_datatype(name: Iri) -> bool {
    let text = name.as_str();
    text.starts_with("http://www.w3.org/")
        && (name == Iri::LITERAL
            || text.starts_with(namespace::XSD)
            || matches!(text.strip_prefix(namespace::OWL), Some("real" | "rational"))
            || matches!(
                text.strip_prefix(namespace::RDF),
                Some("PlainLiteral" | "langString" | "XMLLiteral" | "HTML" | "JSON")
            ))
}
