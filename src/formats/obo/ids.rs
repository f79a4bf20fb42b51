//! From OBO ids to IRIs, which depends on the header and on the `[Typedef]` stanzas.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::formats::prefixes::{OBO, OBO_IN_OWL, STANDARD};
use crate::formats::references::percent_encoded;
use crate::model::Iri;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Typedef {
    pub xrefs: Vec<String>,
    /// `relationship` with it means `value`, not `some`.
    pub is_class_level: bool,
    pub is_metadata: bool,
}

/// What a stanza says that bears on another with its id.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shared {
    /// Its `intersection_of` and `union_of` lines.
    pub definition: String,
    pub has_namespace: bool,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Ids {
    /// The value of the `ontology` tag, under which ids without a prefix live.
    pub ontology: Option<String>,
    pub spaces: FxHashMap<String, String>,
    pub typedefs: FxHashMap<String, Typedef>,
    /// The relations that are annotation properties.
    pub metadata: FxHashSet<Iri>,
    pub default_namespace: Option<String>,
    /// A role that is put around each definition's body.
    pub view_relation: Option<String>,
    /// For each id with several stanzas, what they say together.
    pub repeated: FxHashMap<u64, Shared>,
    /// A hash of all but `repeated`.
    pub digest: u64,
}

fn encoded(namespace: &str, local: &str) -> Iri {
    let is_plain = |c: char| {
        c.is_ascii_alphanumeric() || matches!(c, '.' | '-' | '*' | '_') || !c.is_ascii() && !c.is_whitespace()
    };
    if local.chars().all(is_plain) {
        Iri::joined(namespace, local)
    } else {
        Iri::joined(namespace, &percent_encoded(local, is_plain))
    }
}

impl Ids {
    /// The namespace of ids without a prefix.
    pub fn local_namespace(&self) -> String {
        format!("{OBO}{}#", self.ontology.as_deref().unwrap_or("TEMP"))
    }

    /// The id that a relation's short name stands for: its last xref into RO or BFO, or else its first.
    pub fn expansion(&self, id: &str) -> Option<&str> {
        let xrefs = &self.typedefs.get(id).filter(|_| !id.contains(':'))?.xrefs;
        let mut others = xrefs.iter().filter(|xref| *xref != id);
        others
            .clone()
            .rfind(|xref| xref.starts_with("RO") || xref.starts_with("BFO"))
            .or(others.next())
            .map(String::as_str)
    }

    pub fn iri(&self, id: &str) -> Iri {
        // Short names could stand for each other in a circle.
        let id = std::iter::successors(Some(id), |id| if id.contains(':') { None } else { self.expansion(id) })
            .take(8)
            .last()
            .unwrap_or(id);
        let Some((prefix, local)) = id.split_once(':') else { return encoded(&self.local_namespace(), id) };
        if matches!(prefix, "http" | "https" | "ftp" | "urn") {
            return if id.contains(' ') { Iri::new(&id.replace(' ', "%20")) } else { Iri::new(id) };
        }
        let standard = || STANDARD.iter().find(|(name, _)| *name == prefix).map(|(_, namespace)| *namespace);
        match standard().or(self.spaces.get(prefix).map(String::as_str)) {
            Some(namespace) => encoded(namespace, local),
            None => {
                let prefix: Cow<str> =
                    if prefix.contains(' ') { prefix.replace(' ', "%20").into() } else { prefix.into() };
                let mut namespace = SmallVec::<[u8; 64]>::new();
                for part in [OBO, &prefix, if local.contains('_') { "_#" } else { "_" }] {
                    namespace.extend_from_slice(part.as_bytes());
                }
                encoded(std::str::from_utf8(&namespace).expect("strs end to end"), local)
            }
        }
    }

    /// A relation with an xref into RO or BFO is that relation, whatever its own id.
    pub fn property(&self, id: &str) -> Iri {
        let xrefs = self.typedefs.get(id).map_or(&[][..], |typedef| &typedef.xrefs);
        self.iri(xrefs.iter().find(|xref| matches!(xref.split(':').next(), Some("RO" | "BFO"))).map_or(id, |xref| xref))
    }

    /// The property of a tag or qualifier that OBO does not define.
    pub fn custom_tag(&self, tag: &str) -> Iri {
        if tag.contains(':') || self.expansion(tag).is_some() { self.iri(tag) } else { encoded(OBO_IN_OWL, tag) }
    }
}
