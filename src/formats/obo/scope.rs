//! What a chunk of OBO says that bears on the meaning of others, and the sum of that over a file.

use std::collections::hash_map::Entry;
use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use super::clause::Section;
use super::ids::{Ids, Shared, Typedef};
use super::parser::{Stanza, stanzas, tag_in};
use crate::formats::functional;

/// The tags whose lines make up one axiom together.
pub const DEFINING_TAGS: [&str; 2] = ["intersection_of", "union_of"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// Those of `idspace`, and the default one of `owl-axioms`.
    pub prefixes: Vec<(String, String)>,
    ontology: Option<String>,
    default_namespace: Option<String>,
    view_relation: Option<String>,
    typedefs: Vec<(String, Typedef)>,
    /// Each stanza's [`key`]. The OWL API reads all stanzas with one id as one.
    stanzas: Vec<(u64, Shared)>,
}

/// Stands for an id in one kind of stanza.
pub fn key(section: Section, id: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    (section, id).hash(&mut hasher);
    hasher.finish()
}

pub fn header(chunk: &str) -> Header {
    let is_wanted = |section, line: &str| {
        let is_shared = |tag: &str| DEFINING_TAGS.iter().chain(&["namespace"]).any(|it| it.eq_ignore_ascii_case(tag));
        matches!(section, Section::Header | Section::Typedef) || is_shared(tag_in(line))
    };
    let mut header = Header::default();
    for stanza in stanzas(chunk, is_wanted) {
        match stanza.id() {
            Some(id) => header.note(id, &stanza),
            None if stanza.section == Section::Header => header = Header::of_file(&stanza),
            None => {}
        }
    }
    header.stanzas.shrink_to_fit();
    header
}

impl Header {
    fn of_file(stanza: &Stanza) -> Header {
        let first = |tag| stanza.values(tag).next().map(str::to_owned);
        let spaces = stanza.clauses().filter(|clause| clause.tag == "idspace");
        let spaces = spaces.map(|clause| (clause.value(0).to_owned(), clause.value(1).to_owned()));
        let embedded = stanza.values("owl-axioms").flat_map(|text| functional::header(text).prefixes);
        Header {
            prefixes: spaces.chain(embedded.filter(|(name, _)| name.is_empty())).collect(),
            ontology: first("ontology").map(|name| name.replace(' ', "%20")),
            default_namespace: first("default-namespace"),
            view_relation: first("logical-definition-view-relation"),
            ..Header::default()
        }
    }

    fn note(&mut self, id: &str, stanza: &Stanza) {
        let defining = stanza.lines.iter().filter(|line| DEFINING_TAGS.iter().any(|tag| line.has_tag(tag)));
        let definition = defining.flat_map(|line| [line.text, "\n"]).collect();
        let has_namespace = stanza.values("namespace").next().is_some();
        self.stanzas.push((key(stanza.section, id), Shared { definition, has_namespace }));
        if stanza.section == Section::Typedef {
            let is = |tag| stanza.values(tag).any(|value| value == "true");
            let xrefs = stanza.values("xref").map(str::to_owned).collect();
            let typedef = Typedef { xrefs, is_class_level: is("is_class_level"), is_metadata: is("is_metadata_tag") };
            self.typedefs.extend((typedef != Typedef::default()).then(|| (id.to_owned(), typedef)));
        }
    }

    /// The [`key`] of each stanza.
    pub fn keys(&self) -> impl Iterator<Item = u64> {
        self.stanzas.iter().map(|(key, _)| *key)
    }
}

impl Ids {
    /// From the headers of a file's chunks, in order. Those of chunks that have only terms, none of which has a second
    /// stanza, may be left out.
    pub fn of(headers: &[&Header]) -> Ids {
        let Some(first) = headers.first() else { return Ids::default() };
        let mut ids = Ids {
            ontology: first.ontology.clone(),
            spaces: first.prefixes.iter().filter(|(name, _)| !name.is_empty()).cloned().collect(),
            default_namespace: first.default_namespace.clone(),
            view_relation: first.view_relation.clone(),
            ..Ids::default()
        };
        for (id, typedef) in headers.iter().flat_map(|header| &header.typedefs) {
            let merged = ids.typedefs.entry(id.clone()).or_default();
            merged.xrefs.extend_from_slice(&typedef.xrefs);
            merged.is_class_level |= typedef.is_class_level;
            merged.is_metadata |= typedef.is_metadata;
        }
        ids.metadata = ids.typedefs.iter().filter(|(_, it)| it.is_metadata).map(|(id, _)| ids.property(id)).collect();
        let mut earliest = FxHashMap::<u64, &Shared>::default();
        for (key, shared) in headers.iter().flat_map(|header| &header.stanzas) {
            match earliest.entry(*key) {
                Entry::Vacant(entry) => _ = entry.insert(shared),
                Entry::Occupied(entry) => {
                    let merged = ids.repeated.entry(*key).or_insert_with(|| (*entry.get()).clone());
                    merged.definition += &shared.definition;
                    merged.has_namespace |= shared.has_namespace;
                }
            }
        }
        let mut hasher = DefaultHasher::new();
        let mut typedefs: Vec<_> = ids.typedefs.iter().collect();
        typedefs.sort_unstable_by_key(|(id, _)| *id);
        (&first.prefixes, &ids.ontology, &ids.default_namespace, &ids.view_relation, typedefs).hash(&mut hasher);
        Ids { digest: hasher.finish(), ..ids }
    }

    /// Hashes all of it that the chunk with this header can depend on.
    pub fn hash_for(&self, header: &Header, hasher: &mut impl Hasher) {
        self.digest.hash(hasher);
        for key in header.keys() {
            self.repeated.get(&key).inspect(|shared| (key, shared).hash(hasher));
        }
    }
}
