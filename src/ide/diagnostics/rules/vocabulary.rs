//! The names that the rules know.

use std::sync::LazyLock;

use crate::formats::{OBO, OBO_IN_OWL};
use crate::model::{Iri, namespace};

const DC: &str = "http://purl.org/dc/elements/1.1/";
const DC_TERMS: &str = "http://purl.org/dc/terms/";

macro_rules! names {
    ($($name:ident = $namespace:expr, $local:literal;)*) => {
        $(pub static $name: LazyLock<Iri> = LazyLock::new(|| Iri::joined($namespace, $local));)*
    };
}

names! {
    TYPE = namespace::RDF, "type";
    REPLACED_BY = OBO, "IAO_0100001";
    XREF = OBO_IN_OWL, "hasDbXref";
    IN_SUBSET = OBO_IN_OWL, "inSubset";
    IS_INFERRED = OBO_IN_OWL, "is_inferred";
    OBSOLETE_CLASS = OBO_IN_OWL, "ObsoleteClass";
    SUBSET_PROPERTY = OBO_IN_OWL, "SubsetProperty";
    SYNONYM_TYPE = OBO_IN_OWL, "hasSynonymType";
    SYNONYM_TYPE_PROPERTY = OBO_IN_OWL, "SynonymTypeProperty";
}

type Names<const N: usize> = LazyLock<[Iri; N]>;

/// A definition, and an elucidation.
pub static DEFINITIONS: Names<2> = LazyLock::new(|| ["IAO_0000115", "IAO_0000600"].map(|it| Iri::joined(OBO, it)));

/// The synonym types of an abbreviation and of an acronym.
pub static SHORT_FORMS: Names<2> = LazyLock::new(|| ["OMO_0003000", "OMO_0003012"].map(|it| Iri::joined(OBO, it)));

/// IAO's "alternative label" counts as exact.
pub static EXACT_SYNONYMS: Names<2> =
    LazyLock::new(|| [Iri::joined(OBO, "IAO_0000118"), Iri::joined(OBO_IN_OWL, "hasExactSynonym")]);

pub static SYNONYMS: Names<5> = LazyLock::new(|| {
    let [a, b, c] = ["hasBroadSynonym", "hasNarrowSynonym", "hasRelatedSynonym"].map(|it| Iri::joined(OBO_IN_OWL, it));
    [EXACT_SYNONYMS[0], EXACT_SYNONYMS[1], a, b, c]
});

pub static DESCRIPTIONS: Names<2> = LazyLock::new(|| [DC, DC_TERMS].map(|it| Iri::joined(it, "description")));
pub static TITLES: Names<2> = LazyLock::new(|| [DC, DC_TERMS].map(|it| Iri::joined(it, "title")));
pub static LICENSES: Names<1> = LazyLock::new(|| [Iri::joined(DC_TERMS, "license")]);
