//! The way from a name or an axiom to the chunks that hold it. Edits keep it up, a chunk at a time.
//!
//! Changes are queued, so that the reasoner can start on a large edit while the index is still taking it in.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::ChunkId;
use super::lexicon::Lexicon;
use crate::model::{Axiom, EntityKind, Iri, discard, widen};
use crate::syntax::{Lowered, Mention, Usage};

/// The mentions of one entity in one chunk.
#[derive(Clone, Copy)]
pub struct Posting {
    pub chunk: ChunkId,
    pub kind: Option<EntityKind>,
    /// One bit for each [`Usage`].
    usages: u8,
    /// Stops growing at its maximum.
    pub count: u16,
}

impl Posting {
    pub fn has(self, usage: Usage) -> bool {
        self.usages & 1 << usage as u8 != 0
    }

    /// Whether a statement of the chunk is about the entity, and does not merely use it.
    pub fn is_about(self) -> bool {
        self.usages != 1 << Usage::Used as u8
    }
}

/// The annotation properties that give another name to their subject.
pub static SYNONYMS: LazyLock<Vec<Iri>> = LazyLock::new(|| {
    let obo = ["hasExactSynonym", "hasRelatedSynonym", "hasBroadSynonym", "hasNarrowSynonym"];
    let obo = obo.map(|name| Iri::joined("http://www.geneontology.org/formats/oboInOwl#", name));
    let skos = ["prefLabel", "altLabel"].map(|name| Iri::joined("http://www.w3.org/2004/02/skos/core#", name));
    obo.into_iter().chain(skos).collect()
});

#[derive(Default)]
pub struct Index {
    /// Each list is sorted by kind, and then by chunk.
    pub postings: FxHashMap<Iri, SmallVec<[Posting; 2]>>,
    /// By name: its labels, synonyms, deprecation and `gfp` definitions.
    pub facts: FxHashMap<Iri, SmallVec<[Arc<Axiom>; 2]>>,
    /// Half the hash of each axiom and test that is no annotation, and its chunk.
    axioms: HashTable<(u32, ChunkId)>,
    pub lexicon: Mutex<Lexicon>,
    /// Each chunk that came or went since, and whether it came.
    queue: VecDeque<(ChunkId, Arc<Lowered>, bool)>,
}

/// Where in a name's list the postings of one kind are.
fn of_kind(list: &[Posting], kind: Option<EntityKind>) -> Range<usize> {
    list.partition_point(|posting| posting.kind < kind)..list.partition_point(|posting| posting.kind <= kind)
}

fn key(axiom: &Axiom) -> u32 {
    FxBuildHasher.hash_one(axiom) as u32
}

/// The facts of a chunk, each with the name that it is about.
fn facts(lowered: &Lowered) -> impl Iterator<Item = (Iri, &Arc<Axiom>)> {
    lowered.stated().filter_map(|(_, annotated)| match *annotated.axiom {
        Axiom::AnnotationAssertion { property, subject, .. } => {
            let names = matches!(property, Iri::LABEL | Iri::DEPRECATED) || SYNONYMS.contains(&property);
            names.then_some((subject, &annotated.axiom))
        }
        Axiom::Gfp(name, _) => Some((name, &annotated.axiom)),
        _ => None,
    })
}

fn says_anything(lowered: &Lowered) -> bool {
    !lowered.mentions.is_empty() || !lowered.axioms.is_empty()
}

fn keys(lowered: &Lowered) -> impl Iterator<Item = u32> {
    lowered.axioms.iter().filter(|annotated| !annotated.axiom.is_annotation()).map(|annotated| key(&annotated.axiom))
}

impl Index {
    pub fn add(&mut self, chunk: ChunkId, lowered: &Arc<Lowered>) {
        self.queue.extend(says_anything(lowered).then(|| (chunk, lowered.clone(), true)));
    }

    pub fn remove(&mut self, chunk: ChunkId, lowered: &Arc<Lowered>) {
        self.queue.extend(says_anything(lowered).then(|| (chunk, lowered.clone(), false)));
    }

    /// How many changes are queued.
    pub fn backlog(&self) -> usize {
        self.queue.len()
    }

    /// Takes in up to `limit` of them.
    pub fn catch_up(&mut self, limit: usize) {
        for _ in 0..limit {
            match self.queue.pop_front() {
                Some((chunk, lowered, true)) => self.enter(chunk, &lowered),
                Some((chunk, lowered, false)) => self.strike(chunk, &lowered),
                None => return self.queue.shrink_to(64),
            }
        }
    }

    /// Forgets every chunk.
    pub fn clear(&mut self) {
        let lexicon = Mutex::new(self.lexicon.get_mut().emptied());
        discard(std::mem::replace(self, Index { lexicon, ..Index::default() }));
    }

    fn enter(&mut self, chunk: ChunkId, lowered: &Lowered) {
        let lexicon = self.lexicon.get_mut();
        for &Mention { iri, kind, usage, .. } in &lowered.mentions {
            let list = self.postings.entry(iri).or_default();
            // A file that is being opened nearly always appends.
            let end = match list.last() {
                Some(last) if (last.kind, last.chunk) > (kind, chunk) => {
                    list.partition_point(|posting| (posting.kind, posting.chunk) <= (kind, chunk))
                }
                _ => list.len(),
            };
            let usage = 1 << usage as u8;
            match list[..end].last_mut().filter(|posting| posting.kind == kind) {
                Some(posting) if posting.chunk == chunk => {
                    posting.usages |= usage;
                    posting.count = posting.count.saturating_add(1);
                }
                earlier => {
                    if earlier.is_none() {
                        lexicon.touch(iri);
                    }
                    list.insert(end, Posting { chunk, kind, usages: usage, count: 1 });
                }
            }
        }
        for (&Mention { iri, kind, .. }, usage) in lowered.usages().skip(lowered.mentions.len()) {
            let list = self.postings.entry(iri).or_default();
            if let Ok(at) = list.binary_search_by_key(&(kind, chunk), |posting| (posting.kind, posting.chunk)) {
                list[at].usages |= 1 << usage as u8;
            }
        }
        for (name, axiom) in facts(lowered) {
            lexicon.touch(name);
            self.facts.entry(name).or_default().push(axiom.clone());
        }
        for key in keys(lowered) {
            self.axioms
                .entry(widen(key), |&entry| entry == (key, chunk), |entry| widen(entry.0))
                .or_insert((key, chunk));
        }
    }

    fn strike(&mut self, chunk: ChunkId, lowered: &Lowered) {
        let lexicon = self.lexicon.get_mut();
        for &Mention { iri, kind, .. } in &lowered.mentions {
            let Some(list) = self.postings.get_mut(&iri) else { continue };
            let Ok(at) = list.binary_search_by_key(&(kind, chunk), |posting| (posting.kind, posting.chunk)) else {
                continue;
            };
            list.remove(at);
            if !list[at.saturating_sub(1)..].iter().take(2).any(|posting| posting.kind == kind) {
                lexicon.touch(iri);
            }
            if list.is_empty() {
                self.postings.remove(&iri);
            }
        }
        for (name, axiom) in facts(lowered) {
            lexicon.touch(name);
            let Some(list) = self.facts.get_mut(&name) else { continue };
            if let Some(at) = list.iter().position(|other| other == axiom) {
                list.swap_remove(at);
            }
            if list.is_empty() {
                self.facts.remove(&name);
            }
        }
        for key in keys(lowered) {
            if let Ok(entry) = self.axioms.find_entry(widen(key), |&entry| entry == (key, chunk)) {
                entry.remove();
            }
        }
    }

    pub fn postings(&self, name: Iri) -> &[Posting] {
        self.postings.get(&name).map_or(&[], |list| list)
    }

    pub fn postings_as(&self, name: Iri, kind: Option<EntityKind>) -> &[Posting] {
        let list = self.postings(name);
        &list[of_kind(list, kind)]
    }

    /// What a name is used as.
    pub fn kinds(&self, name: Iri) -> impl Iterator<Item = EntityKind> {
        let list = self.postings(name);
        let next = |kind| list.get(list.partition_point(|posting| posting.kind <= kind))?.kind;
        std::iter::successors(next(None), move |&kind| next(Some(kind)))
    }

    pub fn facts(&self, name: Iri) -> &[Arc<Axiom>] {
        self.facts.get(&name).map_or(&[], |list| list)
    }

    /// The chunks that may state or test an axiom, each once.
    pub fn candidates(&self, axiom: &Axiom) -> Vec<ChunkId> {
        let mut chunks: Vec<ChunkId> = match *axiom {
            Axiom::AnnotationAssertion { subject: name, .. }
            | Axiom::SubAnnotationProperty(name, _)
            | Axiom::AnnotationDomain(name, _)
            | Axiom::AnnotationRange(name, _) => self.postings(name).iter().map(|posting| posting.chunk).collect(),
            _ => {
                let key = key(axiom);
                self.axioms.iter_hash(widen(key)).filter(|entry| entry.0 == key).map(|entry| entry.1).collect()
            }
        };
        chunks.sort_unstable();
        chunks.dedup();
        chunks
    }
}
