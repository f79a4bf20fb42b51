//! The order in which the OWL API writes the lines of a stanza, and the comments that it puts on them.

use super::clause::{self, Section};
use super::parser::tag_in;

/// Other tags come after these.
pub fn tags(section: Section) -> &'static [&'static str] {
    #[rustfmt::skip]
    const HEADER: &[&str] = &[
        "format-version", "data-version", "date", "saved-by", "auto-generated-by", "subsetdef", "synonymtypedef",
        "default-namespace", "namespace-id-rule", "idspace", "treat-xrefs-as-equivalent",
        "treat-xrefs-as-genus-differentia", "treat-xrefs-as-relationship", "treat-xrefs-as-is_a", "remark", "import",
        "ontology", "property_value", "owl-axioms",
    ];
    #[rustfmt::skip]
    const TERM: &[&str] = &[
        "id", "is_anonymous", "name", "namespace", "alt_id", "def", "comment", "subset", "synonym", "xref", "builtin",
        "is_a", "intersection_of", "union_of", "equivalent_to", "disjoint_from", "relationship", "property_value",
        "is_obsolete", "replaced_by", "consider", "created_by", "creation_date",
    ];
    #[rustfmt::skip]
    const TYPEDEF: &[&str] = &[
        "id", "is_anonymous", "name", "namespace", "alt_id", "def", "comment", "subset", "synonym", "xref",
        "property_value", "domain", "range", "builtin", "holds_over_chain", "is_anti_symmetric", "is_cyclic",
        "is_reflexive", "is_symmetric", "is_transitive", "is_functional", "is_inverse_functional", "is_a",
        "intersection_of", "union_of", "equivalent_to", "disjoint_from", "inverse_of", "transitive_over",
        "equivalent_to_chain", "disjoint_over", "relationship", "is_obsolete", "replaced_by", "consider", "created_by",
        "creation_date", "expand_assertion_to", "expand_expression_to", "is_metadata_tag", "is_class_level",
    ];
    #[rustfmt::skip]
    const INSTANCE: &[&str] = &[
        "id", "is_anonymous", "name", "namespace", "alt_id", "def", "comment", "subset", "synonym", "xref",
        "instance_of", "property_value", "relationship", "is_obsolete", "replaced_by", "consider", "created_by",
        "creation_date",
    ];
    match section {
        Section::Header => HEADER,
        Section::Term => TERM,
        Section::Typedef => TYPEDEF,
        Section::Instance => INSTANCE,
    }
}

/// Whether a stanza or the header may have these lines only once. All the lines of a definition make up one axiom.
pub fn is_single(lines: &[String]) -> bool {
    #[rustfmt::skip]
    const SINGLE: &[&str] = &[
        "id", "name", "namespace", "def", "comment", "is_obsolete", "created_by", "creation_date", "domain", "range",
        "format-version", "date", "saved-by", "default-namespace",
    ];
    lines.len() > 1 || lines.iter().any(|line| SINGLE.contains(&tag_in(line)))
}

/// Lines stand in the order of their keys.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineKey {
    /// The place of its tag, and the tag.
    pub tag: (usize, String),
    /// The genus of a definition comes first.
    is_differentia: bool,
    /// The first two, each without and with regard to case.
    values: Vec<(String, String)>,
}

impl LineKey {
    pub fn of(section: Section, line: &str) -> LineKey {
        let clause = clause::parse(line, section).ok().flatten().unwrap_or_default();
        let tag = if clause.tag.is_empty() { tag_in(line) } else { clause.tag };
        let place = tags(section).iter().position(|&other| other == tag).unwrap_or(usize::MAX);
        LineKey {
            tag: (place, tag.to_owned()),
            is_differentia: tag == "intersection_of" && clause.values.len() > 1,
            values: clause.values.iter().take(2).map(|value| (value.to_lowercase(), value.to_string())).collect(),
        }
    }
}

/// Whether the lines with this tag get the labels of their ids.
pub fn has_comment(tag: &str) -> bool {
    #[rustfmt::skip]
    const COMMENTED: &[&str] = &[
        "is_a", "relationship", "intersection_of", "union_of", "equivalent_to", "disjoint_from", "domain", "range",
        "inverse_of", "transitive_over", "disjoint_over", "instance_of",
    ];
    COMMENTED.contains(&tag)
}

/// The comment for some ids, with its `!`: the label of the last, after that of a relation whose id is a number.
pub fn comment(ids: &[(&str, Option<&str>)]) -> Option<String> {
    let is_number = |id: &str| {
        id.split_once(':').is_some_and(|(_, local)| !local.is_empty() && local.bytes().all(|b| b.is_ascii_digit()))
    };
    let shown = ids.iter().enumerate().filter(|(at, (id, _))| at + 1 == ids.len() || is_number(id));
    let text = shown.filter_map(|(_, (_, label))| *label).collect::<Vec<_>>().join(" ").replace(char::is_control, " ");
    (!text.trim().is_empty()).then(|| format!("! {}", text.trim()))
}

/// The OWL API keeps the qualifiers that change an axiom in a Java `HashSet`, and writes them in the order of its buckets.
pub fn bucket(name: &str, value: &str) -> u32 {
    let step = |hash: u32, next: u32| hash.wrapping_mul(31).wrapping_add(next);
    let hash = [name, value].map(|text| text.encode_utf16().map(u32::from).fold(0, step)).into_iter().fold(1, step);
    (hash ^ (hash >> 16)) % 16
}
