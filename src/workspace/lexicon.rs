//! Finds the entities of an ontology by id, label or synonym.
//!
//! The first search builds the table. An edit only notes the names that it touched, and the next search looks at them.

use std::collections::BinaryHeap;
use std::ops::Range;

use parking_lot::MutexGuard;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Ontology;
use super::fuzzy::{Closeness, Pattern, Starts, alphabet, fold_into, folded};
use crate::model::Budget;
use crate::model::{Entity, EntityKind, Iri};

/// How many names are taken in between two looks at the budget.
const BATCH: usize = 512;

pub struct Query<'a> {
    pub text: &'a str,
    pub kinds: &'a [EntityKind],
    pub limit: usize,
    /// Is asked only about the names that would otherwise be found.
    pub accepts: &'a dyn Fn(Iri) -> bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hit<'a> {
    pub entity: Entity,
    pub closeness: Closeness,
    /// The label or synonym that matched; none if the id did.
    pub text: Option<&'a str>,
}

/// One text of a name.
struct Term {
    starts: Starts,
    name: Iri,
    letters: Range<u32>,
    source: Source,
    is_deprecated: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Id,
    Label,
    Synonym,
}

/// Orders matches, best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank<'a> {
    closeness: Closeness,
    is_deprecated: bool,
    is_synonym: bool,
    length: usize,
    letters: &'a [u8],
    name: Iri,
    source: Source,
}

#[derive(Default)]
pub struct Lexicon {
    /// Of each term: its alphabet, and in the top byte the kinds of its name. Zero once it is replaced.
    signatures: Vec<u64>,
    terms: Vec<Term>,
    letters: Vec<u8>,
    /// The terms of a name are next to each other.
    by_name: FxHashMap<Iri, Range<u32>>,
    replaced: usize,
    is_started: bool,
    touched: FxHashSet<Iri>,
    pending: Vec<Iri>,
}

fn kind_bits(kinds: impl IntoIterator<Item = EntityKind>) -> u64 {
    kinds.into_iter().fold(0, |set, kind| set | 1 << (56 + kind as u32))
}

fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Lexicon {
    /// Notes that the kinds or the labels of a name may have changed.
    pub fn touch(&mut self, name: Iri) {
        if self.is_started {
            self.touched.insert(name);
        }
    }

    /// One for an index that starts again from nothing.
    pub fn emptied(&self) -> Lexicon {
        Lexicon { is_started: self.is_started, ..Lexicon::default() }
    }

    /// Whether the next search would have to wait for the table.
    fn is_far_behind(&self) -> bool {
        !self.is_started || self.touched.len() + self.pending.len() > BATCH
    }

    fn catch_up(&mut self, ontology: Ontology, budget: &Budget) {
        if !self.is_started || self.replaced > self.terms.len() / 4 + BATCH {
            let pending = ontology.names().collect();
            *self = Lexicon { is_started: true, pending, ..Lexicon::default() };
        }
        self.pending.extend(std::mem::take(&mut self.touched));
        while !self.pending.is_empty() && !budget.is_spent() {
            let batch = self.pending.split_off(self.pending.len().saturating_sub(BATCH));
            for name in batch {
                self.renew(ontology, name);
            }
        }
    }

    fn renew(&mut self, ontology: Ontology, name: Iri) {
        let (first, first_letter) = (self.terms.len(), self.letters.len());
        let (kinds, is_deprecated) = (kind_bits(ontology.kinds(name)), ontology.is_deprecated(name));
        let labels = ontology.labels(name).map(|label| (Source::Label, &*label.text));
        let synonyms = ontology.synonyms(name).map(|synonym| (Source::Synonym, synonym));
        let texts = std::iter::once((Source::Id, name.local_name())).chain(labels).chain(synonyms);
        for (source, text) in texts.filter(|_| kinds != 0) {
            let begin = self.letters.len();
            let starts = fold_into(text, &mut self.letters);
            self.signatures.push(kinds | alphabet(&self.letters[begin..]));
            let letters = begin as u32..self.letters.len() as u32;
            self.terms.push(Term { starts, name, letters, source, is_deprecated });
        }
        let (old, new) = (self.by_name.get(&name).map_or(0..0, indices), first..self.terms.len());
        let content = |at: usize| {
            let Term { starts, letters, source, is_deprecated, .. } = &self.terms[at];
            (self.signatures[at], starts, &self.letters[indices(letters)], source, is_deprecated)
        };
        if old.len() == new.len() && new.clone().all(|at| old.clone().any(|other| content(other) == content(at))) {
            self.signatures.truncate(first);
            self.terms.truncate(first);
            self.letters.truncate(first_letter);
        } else {
            self.replaced += old.len();
            self.signatures[old].fill(0);
            self.by_name.insert(name, first as u32..new.end as u32);
        }
    }

    fn best(&self, query: &Query) -> Vec<Rank<'_>> {
        let pattern = Pattern::new(query.text);
        let (needed, kinds) = (alphabet(&pattern.letters), kind_bits(query.kinds.iter().copied()));
        let mut best = BinaryHeap::<Rank>::new();
        let mut candidates = (self.signatures.iter().zip(&self.terms))
            .filter(|&(signature, _)| signature & needed == needed && signature & kinds != 0)
            .map(|(_, term)| term)
            .peekable();
        while let Some(first) = candidates.next() {
            let last = best.peek().filter(|_| best.len() >= query.limit);
            let worst = last.map_or(Closeness::Scattered, |last| last.closeness);
            let others = std::iter::from_fn(|| candidates.next_if(|term| term.name == first.name));
            let ranks = std::iter::once(first).chain(others).filter_map(|term| self.rank(term, &pattern, worst));
            let is_wanted = |rank: &Rank| last.is_none_or(|last| rank < last) && (query.accepts)(rank.name);
            best.extend(ranks.min().filter(is_wanted));
            if best.len() > query.limit {
                best.pop();
            }
        }
        best.into_sorted_vec()
    }

    fn rank(&self, term: &Term, pattern: &Pattern, worst: Closeness) -> Option<Rank<'_>> {
        let Term { starts, name, source, is_deprecated, .. } = *term;
        let (letters, is_synonym) = (&self.letters[indices(&term.letters)], source == Source::Synonym);
        let closeness = pattern.closeness(letters, starts, worst)?;
        Some(Rank { closeness, is_deprecated, is_synonym, length: letters.len(), letters, name, source })
    }
}

impl<'a> Ontology<'a> {
    /// The best matches, best first, and each name once. Some may be missing if the budget is spent, and all are
    /// while a changed prefix is being taken in.
    pub fn search(self, query: &Query, budget: &Budget) -> Vec<Hit<'a>> {
        if self.workspace.has_outdated_names {
            return Vec::new();
        }
        let mut lexicon = self.state.index.lexicon.lock();
        lexicon.catch_up(self, budget);
        let hits = lexicon.best(query).into_iter().filter_map(|rank| {
            let kind = self.kinds(rank.name).filter(|kind| query.kinds.contains(kind)).min()?;
            let is_match = |text: &&str| folded(text) == rank.letters;
            let text = match rank.source {
                Source::Id => None,
                Source::Label => self.labels(rank.name).map(|label| &*label.text).filter(is_match).min(),
                Source::Synonym => self.synonyms(rank.name).filter(is_match).min(),
            };
            Some(Hit { entity: kind.entity(rank.name), closeness: rank.closeness, text })
        });
        hits.collect()
    }

    /// Does what the next search would otherwise have to wait for, until the budget is spent.
    pub fn prepare_search(self, budget: &Budget) {
        let mut lexicon = self.state.index.lexicon.lock();
        lexicon.catch_up(self, budget);
        MutexGuard::unlock_fair(lexicon);
    }

    pub fn is_search_unprepared(self) -> bool {
        self.state.index.lexicon.try_lock().is_some_and(|lexicon| lexicon.is_far_behind())
    }

    /// Whether it has been searched before, so that a search can answer in the midst of a large edit.
    pub fn has_lexicon(self) -> bool {
        self.state.index.lexicon.lock().is_started
    }
}
