//! Literals and data ranges, as written. Their values are the reasoner's concern.

use super::Iri;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub text: Box<str>,
    /// `xsd:string` for a plain string, and `rdf:langString` exactly where there is a language.
    pub datatype: Iri,
    /// The tag, interned like a name since a file has few of them.
    pub language: Option<Iri>,
}

impl Literal {
    pub fn typed(text: impl Into<Box<str>>, datatype: Iri) -> Literal {
        Literal { text: text.into(), datatype, language: None }
    }

    pub fn string(text: impl Into<Box<str>>) -> Literal {
        Literal::typed(text, Iri::STRING)
    }

    pub fn tagged(text: impl Into<Box<str>>, language: &str) -> Literal {
        Literal { text: text.into(), datatype: Iri::LANG_STRING, language: Some(Iri::new(language)) }
    }
}

/// Of several labels, the one to show: English or untagged if there is one, and whatever their order.
pub fn preferred<'a>(labels: impl Iterator<Item = &'a Literal>) -> Option<&'a Literal> {
    let is_foreign = |label: &Literal| label.language.is_some_and(|tag| tag.as_str().split('-').next() != Some("en"));
    labels.min_by_key(|label| (is_foreign(label), &label.text))
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum DataRange {
    Datatype(Iri),
    /// A datatype and its facets, such as `xsd:minInclusive` with `5`.
    Restricted(Iri, Box<[(Iri, Literal)]>),
    OneOf(Box<[Literal]>),
    And(Box<[DataRange]>),
    Or(Box<[DataRange]>),
    Not(Box<DataRange>),
}
