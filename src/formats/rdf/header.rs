//! Which node is the file's own ontology. Files also give that type to the ontologies that they import or replace.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::graph::{Graph, Node, Triple};
use super::vocabulary::Word;

pub struct Header<'a> {
    /// The first triple that makes the node an ontology.
    pub triple: &'a Triple,
    /// Those of the other ontologies that have no link with the rest, and so might be the header too.
    pub rivals: Vec<&'a Triple>,
}

/// What speaks against a node, the weightiest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Doubts {
    /// It is the value of `owl:imports`, `owl:priorVersion` or their like.
    is_cited_in_owl: bool,
    lacks_imports: bool,
    is_cited: bool,
    lacks_version: bool,
}

/// The ontology that no other one points to, as in section 3.1.2 of the Mapping to RDF Graphs.
pub fn find(graph: &Graph) -> Option<Header<'_>> {
    let mut all = IndexMap::<Node, (&Triple, Doubts), FxBuildHasher>::default();
    for triple in graph.triples.iter().filter(|it| it.given_type() == Some(Word::Ontology) || it.is(Word::Imports)) {
        all.entry(triple.subject).or_insert_with(|| {
            let lacks = |word| !graph.about(triple.subject).any(|it| it.is(word));
            let (lacks_imports, lacks_version) = (lacks(Word::Imports), lacks(Word::VersionIri));
            (triple, Doubts { lacks_imports, lacks_version, ..Doubts::default() })
        });
    }
    let links: Vec<&Triple> = all.keys().flat_map(|&node| graph.about(node)).collect();
    for link in links.into_iter().filter(|link| link.object != link.subject) {
        if let Some((_, doubts)) = all.get_mut(&link.object) {
            doubts.is_cited = true;
            doubts.is_cited_in_owl |= link.predicate.as_str().starts_with(crate::model::namespace::OWL);
        }
    }
    let &(triple, _) = all.values().min_by_key(|(_, doubts)| *doubts)?;
    let rivals = all.values().filter(|(other, doubts)| other.index != triple.index && !doubts.is_cited);
    Some(Header { triple, rivals: rivals.map(|(other, _)| *other).collect() })
}
