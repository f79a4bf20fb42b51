//! Stated parents that follow from the rest of the ontology.
//!
//! That a parent is not a direct one proves nothing: it may be the very reason for the class between. So each finding
//! comes with axioms that give the parent without its statement. In a large ontology they come from a cheap structural
//! proof, tried for the classes that an edit touched. In a small one the reasoner is asked as well, about every class.

mod exact;
mod structural;
#[cfg(test)]
mod tests;
mod told;

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::{Budget, Changes, Reasoner};
use told::Told;

/// How many classes are tested between two looks at the budget.
const BATCH: usize = 1024;
/// How many classes below its subject an added axiom has tested again, although their subsumers stay the same.
const MOST_DESCENDANTS: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Redundant {
    /// `class ⊑ parent`, or `class ⊑ parent ⊓ …`.
    pub axiom: Arc<Axiom>,
    pub class: Iri,
    pub parent: Iri,
    /// With the statement's other conjuncts, these give the parent. A second statement of the axiom may be one.
    pub support: Vec<Arc<Axiom>>,
}

#[derive(Default)]
pub struct Redundancy {
    told: Told,
    found: FxHashMap<Iri, Vec<Redundant>>,
    /// For a name, the classes whose findings may rest on an axiom that is filed under it.
    users: FxHashMap<Iri, FxHashSet<Iri>>,
    /// The classes that were passed over for being unsatisfiable.
    skipped: FxHashSet<Iri>,
    untested: Vec<Iri>,
    is_small: bool,
}

/// The subsumptions between names that an axiom says outright.
pub fn stated_parents(axiom: &Axiom) -> Vec<(Iri, Iri)> {
    let pairs = |class| told::implied(axiom, class).into_iter().filter_map(move |it| Some((class, it.as_class()?)));
    told::subjects(axiom).into_iter().flat_map(pairs).collect()
}

impl Redundancy {
    /// Only notes what has to be tested.
    pub fn edited(&mut self, reasoner: &Reasoner, added: &[Arc<Axiom>], removed: &[Arc<Axiom>], changes: &Changes) {
        self.told.update(added, removed);
        let was_small = std::mem::replace(&mut self.is_small, exact::is_small(reasoner));
        let changed = match changes {
            Changes::Classes(changed) if changed.is_empty() && added.is_empty() && removed.is_empty() => return,
            Changes::Classes(changed) if !was_small && !self.is_small => changed,
            _ => {
                self.untested = self.found.keys().copied().chain(reasoner.classes()).collect();
                return self.users.clear();
            }
        };
        for name in removed.iter().flat_map(|axiom| told::keys(axiom)) {
            self.untested.push(name);
            self.untested.extend(self.users.remove(&name).into_iter().flatten());
        }
        // Taking axioms away makes nothing redundant.
        self.untested.extend(changed.iter().filter(|class| !added.is_empty() || self.skipped.contains(class)));
        for name in added.iter().flat_map(|axiom| told::keys(axiom)) {
            let (mut below, mut next) = (vec![name], 0);
            while let Some(&class) = below.get(next).filter(|_| below.len() < MOST_DESCENDANTS) {
                below.extend(reasoner.children(class));
                next += 1;
            }
            self.untested.append(&mut below);
        }
        self.untested.sort_unstable_by_key(|class| class.index());
        self.untested.dedup();
    }

    /// Tests what is due, until the budget is spent. Gives each axiom whose findings changed, with those it has now.
    pub fn test(&mut self, reasoner: &Reasoner, budget: &Budget) -> Vec<(Arc<Axiom>, Vec<Redundant>)> {
        let (mut news, mut exact) = (Vec::new(), exact::Exact::new(reasoner, budget));
        while !self.untested.is_empty() && !budget.is_spent() {
            let rest = self.untested.len().saturating_sub(BATCH);
            let test = |&class: &Iri| {
                (class, reasoner.is_satisfiable(class).then(|| structural::find(&self.told, reasoner, class)))
            };
            let mut tested: Vec<_> = self.untested[rest..].par_iter().with_min_len(64).map(test).collect();
            for (class, found) in tested.iter_mut().filter(|_| self.is_small) {
                for found in found.iter_mut() {
                    exact.complete(&self.told, *class, found);
                }
            }
            if self.is_small && budget.is_cancelled() {
                break;
            }
            self.untested.truncate(rest);
            for (class, found) in tested {
                self.record(class, found, &mut news);
            }
        }
        news
    }

    fn record(&mut self, class: Iri, found: Option<Vec<Redundant>>, news: &mut Vec<(Arc<Axiom>, Vec<Redundant>)>) {
        match found {
            Some(_) => self.skipped.remove(&class),
            None => self.skipped.insert(class),
        };
        let (found, old) = (found.unwrap_or_default(), self.found.remove(&class).unwrap_or_default());
        for name in found.iter().flat_map(|it| &it.support).flat_map(|axiom| told::keys(axiom)) {
            self.users.entry(name).or_default().insert(class);
        }
        if found != old {
            let mut axioms: Vec<_> = old.iter().chain(&found).map(|it| &it.axiom).collect();
            axioms.sort_unstable();
            axioms.dedup();
            let own = |axiom: &Arc<Axiom>| found.iter().filter(|it| it.axiom == *axiom).cloned().collect();
            news.extend(axioms.into_iter().map(|axiom| (axiom.clone(), own(axiom))));
        }
        if !found.is_empty() {
            self.found.insert(class, found);
        }
    }
}

impl Redundant {
    /// What is left of the statement without the parent, if anything.
    pub fn remainder(&self) -> Option<Axiom> {
        let Axiom::SubClass(sub, sup) = &*self.axiom else { return None };
        let mut conjuncts = sup.conjuncts();
        conjuncts.remove(conjuncts.iter().position(|it| **it == Concept::Class(self.parent))?);
        (!conjuncts.is_empty()).then(|| Axiom::SubClass(sub.clone(), Concept::and(conjuncts.into_iter().cloned())))
    }
}
