//! The prefixes that people know, those of a file that is read, and those of one that is written.

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::excerpt;
use super::structure::each_iri;
use crate::model::{Document, Iri, namespace};

pub const OBO: &str = "http://purl.obolibrary.org/obo/";
pub const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
pub const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
pub const SWRL_BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";
pub const DUBLIN_CORE: &str = "http://purl.org/dc/elements/1.1/";
/// The annotation properties that carry through OWL what it cannot say.
pub const ELAND: &str = "urn:eland:vocabulary#";

pub const STANDARD: [(&str, &str); 4] =
    [("owl", namespace::OWL), ("rdf", namespace::RDF), ("rdfs", namespace::RDFS), ("xsd", namespace::XSD)];

const KNOWN: [(&str, &str); 13] = [
    ("oboInOwl", OBO_IN_OWL),
    ("dc", DUBLIN_CORE),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("schema", "http://schema.org/"),
    ("swrl", SWRL),
    ("swrlb", SWRL_BUILT_INS),
    ("sct", "http://snomed.info/id/"),
    ("EFO", "http://www.ebi.ac.uk/efo/EFO_"),
    ("orcid", "https://orcid.org/"),
    ("eland", ELAND),
];

/// The usual prefix of an IRI, without its colon, and that prefix's namespace: `GO` for `…/obo/GO_0005739`.
pub fn known_prefix(iri: &str) -> Option<(&str, &str)> {
    if let Some(local) = iri.strip_prefix(OBO) {
        let is_space = |space: &str| {
            space.starts_with(|c: char| c.is_ascii_alphabetic()) && space.bytes().all(|b| b.is_ascii_alphanumeric())
        };
        return match (local.split_once('#'), local.split_once('_')) {
            (Some((name, _)), _) | (None, Some((name, _))) if is_space(name) => {
                Some((name, &iri[..=OBO.len() + name.len()]))
            }
            _ => Some(("obo", OBO)),
        };
    }
    STANDARD.into_iter().chain(KNOWN).find(|(_, namespace)| iri.starts_with(namespace))
}

/// The namespace that a prefix usually has. One in capitals, such as `GO` or `NCBITaxon`, is taken for an OBO ontology.
pub fn known_namespace(prefix: &str) -> Option<String> {
    let is_obo = prefix.len() > 1 && prefix.bytes().take(2).all(|b| b.is_ascii_uppercase()) && is_local_name(prefix);
    let listed = KNOWN.into_iter().chain([("obo", OBO)]).find(|(name, _)| *name == prefix);
    listed.map(|(_, namespace)| namespace.to_owned()).or_else(|| is_obo.then(|| format!("{OBO}{prefix}_")))
}

/// Whether every syntax takes this as the part after a prefix.
fn is_local_name(text: &str) -> bool {
    !text.is_empty()
        && !text.starts_with('-')
        && text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b'-')
}

fn is_prefix_name(text: &str) -> bool {
    text.is_empty() || is_local_name(text) && text.starts_with(|c: char| c.is_ascii_alphabetic()) && text != "xml"
}

/// The prefixes of one output file.
pub(super) struct Abbreviations {
    /// Sorted by name.
    pub prefixes: Vec<(String, String)>,
    by_namespace: FxHashMap<String, String>,
    /// Of the namespaces, longest first.
    lengths: Vec<usize>,
}

impl Abbreviations {
    /// The standard prefixes, the document's own, and the known ones of the IRIs that it uses.
    pub fn of(document: &Document) -> Abbreviations {
        let mut iris = FxHashSet::default();
        each_iri(document, &mut |iri| _ = iris.insert(iri));
        let mut known: Vec<_> =
            iris.iter().filter_map(|iri| known_prefix(iri.as_str())).collect::<FxHashSet<_>>().into_iter().collect();
        known.sort_unstable();
        known.retain(|(_, namespace)| document.prefixes.iter().all(|(_, own)| own != namespace));
        let own = document.prefixes.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()));
        let default =
            iris.iter().any(|iri| iri.as_str().starts_with(namespace::DEFAULT)).then_some(("", namespace::DEFAULT));
        Abbreviations::new(STANDARD.into_iter().chain(own).chain(known).chain(default))
    }

    /// Of two with one name, the first counts.
    pub fn new<'a>(all: impl IntoIterator<Item = (&'a str, &'a str)>) -> Abbreviations {
        let usable = all.into_iter().filter(|(name, namespace)| is_prefix_name(name) && is_writable_iri(namespace));
        let mut prefixes: Vec<_> = usable.map(|(name, namespace)| (name.to_owned(), namespace.to_owned())).collect();
        prefixes.sort_by(|a, b| a.0.cmp(&b.0));
        prefixes.dedup_by(|a, b| a.0 == b.0);
        let by_namespace = prefixes.iter().rev().map(|(name, namespace)| (namespace.clone(), name.clone())).collect();
        let mut lengths: Vec<_> = prefixes.iter().map(|(_, namespace)| namespace.len()).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        Abbreviations { prefixes, by_namespace, lengths }
    }

    /// The prefix with the longest namespace, and the rest.
    pub fn split(&self, iri: Iri) -> Option<(&str, &'static str)> {
        self.lengths.iter().find_map(|&length| {
            let (namespace, local) = iri.as_str().split_at_checked(length)?;
            Some((self.by_namespace.get(namespace)?.as_str(), local)).filter(|_| is_local_name(local))
        })
    }

    /// Appends `prefix:name`, `<iri>` or `_:label`.
    pub fn push(&self, out: &mut String, iri: Iri) {
        if iri.is_anonymous() {
            out.extend(["_:", &node_label(iri)]);
        } else if let Some((prefix, local)) = self.split(iri) {
            out.extend([prefix, ":", local]);
        } else {
            out.extend(["<", iri.as_str(), ">"]);
        }
    }
}

/// Whether it can stand between `<` and `>`.
pub(super) fn is_writable_iri(iri: &str) -> bool {
    !iri.is_empty() && !iri.bytes().any(|b| b <= b' ' || b == b'<' || b == b'>')
}

/// A label for an anonymous individual that every syntax takes.
pub fn node_label(individual: Iri) -> String {
    let label = &individual.as_str()["_:".len()..];
    if is_local_name(label) && !label.starts_with(|c: char| c.is_ascii_digit()) {
        return label.to_owned();
    }
    let escaped =
        label.chars().map(|c| if c.is_ascii_alphanumeric() { c.to_string() } else { format!("_{:x}_", c as u32) });
    std::iter::once("_".to_owned()).chain(escaped).collect()
}

/// The prefixes of one input file.
#[derive(Debug, PartialEq, Eq)]
pub struct Namespaces {
    by_name: FxHashMap<String, String>,
    scope: u32,
}

impl Namespaces {
    pub fn new(declared: &[(String, String)], scope: u32) -> Namespaces {
        let standard = STANDARD.iter().map(|(name, namespace)| (name.to_string(), namespace.to_string()));
        Namespaces { by_name: standard.chain(declared.iter().cloned()).collect(), scope }
    }

    pub fn declare(&mut self, name: &str, namespace: &str) {
        self.by_name.insert(name.to_owned(), namespace.to_owned());
    }

    /// The IRI of `<iri>`, `prefix:name` or `_:label`.
    pub fn resolve(&self, spelling: &str) -> Result<Iri, String> {
        if let Some(iri) = spelling.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
            return Ok(iri.strip_prefix("_:").map_or_else(|| Iri::new(iri), |label| Iri::anonymous(label, self.scope)));
        }
        let Some(colon) = spelling.bytes().position(|byte| byte == b':') else {
            return Err(format!("expected `<iri>` or `prefix:name`, found `{}`", excerpt(spelling)));
        };
        match (&spelling[..colon], &spelling[colon + 1..]) {
            ("_", label) => Ok(Iri::anonymous(label, self.scope)),
            (prefix, local) => self.join(prefix, local),
        }
    }

    pub fn join(&self, prefix: &str, local: &str) -> Result<Iri, String> {
        match self.by_name.get(prefix) {
            Some(namespace) => Ok(Iri::joined(namespace, local)),
            None => Err(format!("the prefix `{}:` is not declared", excerpt(prefix))),
        }
    }
}
