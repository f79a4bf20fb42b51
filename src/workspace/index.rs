//! The way from a name or an axiom to the runs that hold it. Edits keep it up, a run at a time.

use std::hash::BuildHasher;
use std::sync::{Arc, LazyLock};

use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::RunId;
use super::lexicon::Lexicon;
use crate::model::{Axiom, EntityKind, Iri};
use crate::syntax::{Lowered, Usage};

/// The mentions of one entity in one run.
#[derive(Clone, Copy)]
pub struct Posting {
    pub run: RunId,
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

    /// Whether a statement of the run is about the entity, and does not merely use it.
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
    /// Each list is sorted by run.
    pub postings: FxHashMap<Iri, SmallVec<[Posting; 2]>>,
    /// By name: its labels, synonyms, deprecation and `gfp` definitions.
    pub facts: FxHashMap<Iri, SmallVec<[Arc<Axiom>; 2]>>,
    /// Half the hash of each axiom and test that is no annotation, and its run.
    axioms: HashTable<(u32, RunId)>,
    pub broken_runs: usize,
    pub lexicon: Mutex<Lexicon>,
}

fn key(axiom: &Axiom) -> u32 {
    FxBuildHasher.hash_one(axiom) as u32
}

fn widen(key: u32) -> u64 {
    u64::from(key) << 32 | u64::from(key)
}

/// The facts of a run, each with the name that it is about.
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

fn keys(lowered: &Lowered) -> impl Iterator<Item = u32> {
    lowered.axioms.iter().filter(|annotated| !annotated.axiom.is_annotation()).map(|annotated| key(&annotated.axiom))
}

impl Index {
    pub fn add(&mut self, run: RunId, lowered: &Lowered) {
        self.lexicon.get_mut().touch(lowered);
        for mention in &lowered.mentions {
            let list = self.postings.entry(mention.iri).or_default();
            // A file that is being opened only ever appends.
            let end = match list.last() {
                Some(last) if last.run > run => list.partition_point(|posting| posting.run <= run),
                _ => list.len(),
            };
            let usage = 1 << mention.usage as u8;
            let mut of_run = list[..end].iter_mut().rev().take_while(|posting| posting.run == run);
            match of_run.find(|posting| posting.kind == mention.kind) {
                Some(posting) => {
                    posting.usages |= usage;
                    posting.count = posting.count.saturating_add(1);
                }
                None => list.insert(end, Posting { run, kind: mention.kind, usages: usage, count: 1 }),
            }
        }
        for (name, axiom) in facts(lowered) {
            self.facts.entry(name).or_default().push(axiom.clone());
        }
        for key in keys(lowered) {
            self.axioms.entry(widen(key), |&entry| entry == (key, run), |entry| widen(entry.0)).or_insert((key, run));
        }
        self.broken_runs += usize::from(!lowered.errors.is_empty());
    }

    pub fn remove(&mut self, run: RunId, lowered: &Lowered) {
        self.lexicon.get_mut().touch(lowered);
        for mention in &lowered.mentions {
            let Some(list) = self.postings.get_mut(&mention.iri) else { continue };
            let start = list.partition_point(|posting| posting.run < run);
            let length = list[start..].iter().take_while(|posting| posting.run == run).count();
            if length == list.len() {
                self.postings.remove(&mention.iri);
            } else if length > 0 {
                list.drain(start..start + length);
            }
        }
        for (name, axiom) in facts(lowered) {
            let Some(list) = self.facts.get_mut(&name) else { continue };
            if let Some(at) = list.iter().position(|other| other == axiom) {
                list.swap_remove(at);
            }
            if list.is_empty() {
                self.facts.remove(&name);
            }
        }
        for key in keys(lowered) {
            if let Ok(entry) = self.axioms.find_entry(widen(key), |&entry| entry == (key, run)) {
                entry.remove();
            }
        }
        self.broken_runs -= usize::from(!lowered.errors.is_empty());
    }

    pub fn postings(&self, name: Iri) -> &[Posting] {
        self.postings.get(&name).map_or(&[], |list| list)
    }

    pub fn facts(&self, name: Iri) -> &[Arc<Axiom>] {
        self.facts.get(&name).map_or(&[], |list| list)
    }

    /// The runs that may state or test an axiom, each once.
    pub fn candidates(&self, axiom: &Axiom) -> Vec<RunId> {
        let by_name = |name| {
            let mut runs: Vec<RunId> = self.postings(name).iter().map(|posting| posting.run).collect();
            runs.dedup();
            runs
        };
        match *axiom {
            Axiom::AnnotationAssertion { subject: name, .. }
            | Axiom::SubAnnotationProperty(name, _)
            | Axiom::AnnotationDomain(name, _)
            | Axiom::AnnotationRange(name, _) => by_name(name),
            _ => {
                let key = key(axiom);
                let found = self.axioms.iter_hash(widen(key)).filter(|entry| entry.0 == key);
                let mut runs: Vec<RunId> = found.map(|entry| entry.1).collect();
                runs.sort_unstable();
                runs.dedup();
                runs
            }
        }
    }
}
