//! The tags of OBO: the shape of each one's value, and the annotation property that it stands for.

use super::clause::Section;
use crate::formats::prefixes::{OBO, OBO_IN_OWL};
use crate::model::{Characteristic, namespace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Text,
    Id,
    Pair,
    /// One or more.
    Ids,
    Boolean,
    /// An id, which may have spaces, and perhaps a description in quotes.
    Xref,
    /// Text in quotes, and xrefs.
    Definition,
    /// Like a definition, with a scope and a type between. Older tags have the scope in their name.
    Synonym(Option<&'static str>),
    PropertyValue,
    /// An id and one or two more values.
    Declaration,
}

fn known(tag: &str, section: Section) -> Option<(&'static str, Shape)> {
    macro_rules! shapes {
        ($($($name:literal)|+ => $shape:ident,)*) => {
            match tag { $($($name => Some(($name, Shape::$shape)),)+)* _ => None }
        };
    }
    if section == Section::Header {
        return shapes! {
            "subsetdef" | "synonymtypedef" | "idspace" => Declaration,
            "property_value" => PropertyValue,
            "format-version" | "data-version" | "ontology" | "date" | "remark" | "import" | "default-namespace" => Text,
        };
    }
    let common = shapes! {
        "id" | "namespace" | "alt_id" | "is_a" | "equivalent_to" | "disjoint_from" | "replaced_by" | "consider" | "instance_of" => Id,
        "name" | "comment" | "subset" | "created_by" | "creation_date" => Text,
        "def" => Definition,
        "xref" => Xref,
        "relationship" => Pair,
        "intersection_of" | "union_of" => Ids,
        "property_value" => PropertyValue,
        "is_obsolete" | "is_anonymous" | "builtin" => Boolean,
    };
    common.or_else(|| match tag {
        "synonym" => Some(("synonym", Shape::Synonym(None))),
        "exact_synonym" => Some(("synonym", Shape::Synonym(Some("EXACT")))),
        "narrow_synonym" => Some(("synonym", Shape::Synonym(Some("NARROW")))),
        "broad_synonym" => Some(("synonym", Shape::Synonym(Some("BROAD")))),
        "related_synonym" => Some(("synonym", Shape::Synonym(Some("RELATED")))),
        "xref_analog" | "xref_unknown" | "xref_unk" => known("xref", section),
        _ if section != Section::Typedef => None,
        "inverse_of_on_instance_level" => known("inverse_of", section),
        "instance_level_is_transitive" => known("is_transitive", section),
        "is_metadata" => known("is_metadata_tag", section),
        _ => shapes! {
            "inverse_of" | "transitive_over" | "disjoint_over" | "domain" | "range" => Id,
            "holds_over_chain" | "equivalent_to_chain" => Ids,
            "expand_assertion_to" | "expand_expression_to" => Definition,
            "is_anti_symmetric" | "is_cyclic" | "is_reflexive" | "is_symmetric" | "is_asymmetric" | "is_transitive"
                | "is_functional" | "is_inverse_functional" | "is_metadata_tag" | "is_class_level" => Boolean,
        },
    })
}

pub fn is_known(tag: &str, section: Section) -> bool {
    known(tag, section).or_else(|| known(&tag.to_ascii_lowercase(), section)).is_some()
}

/// A tag's current name, and its shape. A tag of the author's own has text.
pub fn lookup(tag: &str, section: Section) -> (&str, Shape) {
    known(tag, section).or_else(|| known(&tag.to_ascii_lowercase(), section)).unwrap_or((tag, Shape::Text))
}

/// Why a tag that is read as an annotation was probably meant to have a logical meaning.
pub fn doubt(tag: &str, section: Section) -> Option<String> {
    const LOGICAL: [&str; 15] = [
        "is_a",
        "relationship",
        "intersection_of",
        "union_of",
        "equivalent_to",
        "disjoint_from",
        "instance_of",
        "inverse_of",
        "domain",
        "range",
        "transitive_over",
        "holds_over_chain",
        "equivalent_to_chain",
        "is_transitive",
        "is_symmetric",
    ];
    if LOGICAL.contains(&tag) {
        // Between relations, these come here only where they are false, or are about a metadata tag.
        return (section != Section::Typedef || tag == "instance_of")
            .then(|| "does not belong in this kind of stanza".into());
    }
    let is_near = |other: &&str| strsim::osa_distance(tag, other) <= 1 + other.len() / 10;
    let near =
        (known(tag, Section::Typedef).is_none() && tag.len() < 30).then(|| LOGICAL.into_iter().find(is_near))??;
    Some(format!("is no tag of OBO, but is near `{near}`"))
}

pub const SCOPES: [&str; 4] = ["EXACT", "NARROW", "BROAD", "RELATED"];

/// The qualifiers that change an axiom, where others annotate it.
pub const LOGICAL_QUALIFIERS: [&str; 7] =
    ["gci_relation", "gci_filler", "cardinality", "minCardinality", "maxCardinality", "all_some", "all_only"];

pub const CHARACTERISTICS: [(&str, Characteristic); 6] = [
    ("is_transitive", Characteristic::Transitive),
    ("is_reflexive", Characteristic::Reflexive),
    ("is_symmetric", Characteristic::Symmetric),
    ("is_asymmetric", Characteristic::Asymmetric),
    ("is_functional", Characteristic::Functional),
    ("is_inverse_functional", Characteristic::InverseFunctional),
];

/// A tag, its property's namespace and name, and the label that the property gets once it is used.
/// Any other tag is a property of that name in `oboInOwl:`.
pub const PROPERTIES: [(&str, &str, &str, &str); 34] = [
    ("name", namespace::RDFS, "label", ""),
    ("comment", namespace::RDFS, "comment", ""),
    ("is_obsolete", namespace::OWL, "deprecated", ""),
    ("def", OBO, "IAO_0000115", "definition"),
    ("expand_expression_to", OBO, "IAO_0000424", "expand expression to"),
    ("expand_assertion_to", OBO, "IAO_0000425", "expand assertion to"),
    ("is_anti_symmetric", OBO, "IAO_0000427", "antisymmetric property"),
    ("replaced_by", OBO, "IAO_0100001", "term replaced by"),
    ("shorthand", OBO_IN_OWL, "shorthand", "shorthand"),
    ("consider", OBO_IN_OWL, "consider", "consider"),
    ("id", OBO_IN_OWL, "id", "id"),
    ("created_by", OBO_IN_OWL, "created_by", "created by"),
    ("creation_date", OBO_IN_OWL, "creation_date", "creation date"),
    ("format-version", OBO_IN_OWL, "hasOBOFormatVersion", "has_obo_format_version"),
    ("namespace", OBO_IN_OWL, "hasOBONamespace", "has_obo_namespace"),
    ("xref", OBO_IN_OWL, "hasDbXref", "database_cross_reference"),
    ("alt_id", OBO_IN_OWL, "hasAlternativeId", "has_alternative_id"),
    ("subset", OBO_IN_OWL, "inSubset", "in_subset"),
    ("scope", OBO_IN_OWL, "hasScope", "has_scope"),
    ("BROAD", OBO_IN_OWL, "hasBroadSynonym", "has_broad_synonym"),
    ("NARROW", OBO_IN_OWL, "hasNarrowSynonym", "has_narrow_synonym"),
    ("EXACT", OBO_IN_OWL, "hasExactSynonym", "has_exact_synonym"),
    ("RELATED", OBO_IN_OWL, "hasRelatedSynonym", "has_related_synonym"),
    ("has_synonym_type", OBO_IN_OWL, "hasSynonymType", "has_synonym_type"),
    ("subsetdef", OBO_IN_OWL, "SubsetProperty", "subset_property"),
    ("synonymtypedef", OBO_IN_OWL, "SynonymTypeProperty", "synonym_type_property"),
    ("namespace-id-rule", OBO_IN_OWL, "NamespaceIdRule", "namespace-id-rule"),
    named("logical-definition-view-relation"),
    named("treat-xrefs-as-is_a"),
    named("treat-xrefs-as-has-subclass"),
    named("treat-xrefs-as-relationship"),
    named("treat-xrefs-as-genus-differentia"),
    named("treat-xrefs-as-reverse-genus-differentia"),
    named("treat-xrefs-as-equivalent"),
];

const fn named(tag: &'static str) -> (&'static str, &'static str, &'static str, &'static str) {
    (tag, OBO_IN_OWL, tag, tag)
}
