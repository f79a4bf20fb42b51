//! The names that are used once, and are near a better known one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::near::{NearIndex, Spelling};
use crate::ide::diagnostics::Stale;
use crate::ide::search::ALL_KINDS;
use crate::model::{Entity, Iri, Literal};
use crate::syntax::{Usage, is_opaque};
use crate::workspace::Ontology;

/// A name that is near more others than this is one of a family.
const MOST_NEIGHBOURS: usize = 3;

/// How many names are taken in between two looks at the budget.
const BATCH: usize = if cfg!(test) { 1 } else { 256 };

/// How sure it is that an author meant a name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    UsedOnce,
    /// Its one statement is about it.
    DescribedOnce,
    Known,
}

fn standing(ontology: Ontology, entity: Entity) -> Standing {
    if ontology.is_mentioned_twice(entity) || super::is_vouched_for(ontology, entity) {
        Standing::Known
    } else if ontology.has_usage(entity, Usage::Used) {
        Standing::UsedOnce
    } else {
        Standing::DescribedOnce
    }
}

/// None for an id that is no word, and so has no spelling to get wrong.
fn spelling(name: Iri) -> Option<Spelling> {
    (!is_opaque(name) && !name.is_anonymous()).then(|| Spelling::of(name.local_name())).filter(Spelling::is_word)
}

fn namespace(name: Iri) -> &'static str {
    &name.as_str()[..name.as_str().len() - name.local_name().len()]
}

fn numbers(name: Iri) -> impl Iterator<Item = &'static str> {
    name.local_name().split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty())
}

#[derive(Default)]
pub struct Slips {
    index: NearIndex,
    /// Each with what it may have been meant as, the most used first.
    pub suspects: FxHashMap<Entity, Vec<Iri>>,
    /// What is left of the start: first every name is filed, and then the words among them are judged.
    unfiled: Vec<Iri>,
    unjudged: Vec<Iri>,
}

impl Slips {
    pub fn of(ontology: Ontology) -> Slips {
        Slips { unfiled: ontology.names().collect(), ..Slips::default() }
    }

    /// Does a little of the start. Returns whether any was left.
    pub fn prepare(&mut self, ontology: Ontology) -> bool {
        let was_left = !self.unfiled.is_empty() || !self.unjudged.is_empty();
        for _ in 0..BATCH {
            if let Some(name) = self.unfiled.pop() {
                let is_word = self.file(ontology, name).is_some();
                self.unjudged.extend(is_word.then_some(name));
            } else if let Some(name) = self.unjudged.pop() {
                self.judge(ontology, name);
            } else {
                (self.unfiled, self.unjudged) = Default::default();
                break;
            }
        }
        was_left
    }

    /// Returns whether the verdict on a name has changed.
    fn judge(&mut self, ontology: Ontology, name: Iri) -> bool {
        let mut is_changed = false;
        for entity in ALL_KINDS.iter().map(|kind| kind.entity(name)) {
            let (old, new) = (self.suspects.remove(&entity), self.meant(ontology, entity));
            is_changed |= old != new;
            self.suspects.extend(new.map(|meant| (entity, meant)));
        }
        is_changed
    }

    /// Brings the index up to date with a name, and returns its spelling.
    fn file(&mut self, ontology: Ontology, name: Iri) -> Option<Spelling> {
        for label in ontology.labels(name) {
            self.index.set_label(&Spelling::of(&label.text), name, true);
        }
        let spelling = spelling(name)?;
        self.index.set_name(&spelling, name, ontology.kinds(name).next().is_some());
        Some(spelling)
    }

    /// `labels` came or went, and their subjects are among the `names`.
    pub fn edited(&mut self, names: &[Iri], labels: &[(Iri, &Literal)], stale: &mut Stale) {
        let (ontology, mut spellings) = (stale.ontology, Vec::new());
        for (name, label) in labels.iter() {
            self.index.set_label(&Spelling::of(&label.text), *name, false);
        }
        spellings.extend(labels.iter().map(|(_, label)| Spelling::of(&label.text)));
        for &name in names {
            spellings.extend(self.file(ontology, name));
            spellings.extend(ontology.labels(name).map(|label| Spelling::of(&label.text)));
        }
        let around = spellings.iter().flat_map(|spelling| self.index.candidates(spelling));
        let affected: FxHashSet<Iri> = around.chain(names.iter().copied()).collect();
        if !self.unfiled.is_empty() {
            return self.unjudged.extend(affected);
        }
        for name in affected.into_iter().filter(|&name| self.judge(ontology, name)) {
            stale.name(name);
        }
    }

    fn meant(&self, ontology: Ontology, entity: Entity) -> Option<Vec<Iri>> {
        let own = ontology.has(entity).then(|| standing(ontology, entity)).filter(|&own| own < Standing::Known)?;
        let spelling = spelling(entity.iri)?;
        // With a prefix, the author has said where the name is from.
        let is_bare = || ontology.site(entity).is_some_and(super::is_bare);
        let is_near = |other: Iri| {
            let by_name = self::spelling(other).is_some_and(|other| spelling.is_near(&other))
                && numbers(other).eq(numbers(entity.iri));
            let by_label = || ontology.labels(other).any(|label| spelling.equals(&Spelling::of(&label.text)));
            (by_name || own == Standing::UsedOnce && by_label())
                && (namespace(other) == namespace(entity.iri) || is_bare())
        };
        let mut near = self.index.candidates(&spelling);
        near.retain(|&other| other != entity.iri && is_near(other) && ontology.has(entity.kind.entity(other)));
        if near.len() > MOST_NEIGHBOURS {
            return None;
        }
        near.retain(|&other| standing(ontology, entity.kind.entity(other)) > own);
        near.sort_by_cached_key(|&other| (std::cmp::Reverse(ontology.mention_count(entity.kind.entity(other))), other));
        Some(near).filter(|near| !near.is_empty())
    }
}
