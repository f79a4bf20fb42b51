//! A copy of a taxonomy: just the direct links, from which a class's subsumers are worked out when they are needed.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{Both, Shift};
use crate::model::{Iri, reachable};
use crate::reasoner::Reasoner;

type Above = SmallVec<[Iri; 3]>;

#[derive(Default)]
pub struct Baseline {
    /// The parents and equivalents of each class, or `owl:Nothing` alone.
    above: FxHashMap<Iri, Above>,
    pub is_consistent: bool,
}

fn above(reasoner: &Reasoner, class: Iri) -> Above {
    if !reasoner.is_satisfiable(class) {
        return smallvec![Iri::NOTHING];
    }
    reasoner.parents(class).into_iter().chain(reasoner.equivalents(class)).filter(|&it| it != Iri::THING).collect()
}

impl Baseline {
    /// Copies the links of the classes whose subsumers changed, or of all.
    pub fn catch_up(&mut self, reasoner: &Reasoner, changed: Option<FxHashSet<Iri>>) {
        self.is_consistent = reasoner.is_consistent();
        let Some(mut seen) = changed else {
            let all: Vec<_> = reasoner.classes().into_par_iter().map(|it| (it, above(reasoner, it))).collect();
            self.above = all.into_iter().collect();
            return;
        };
        // A class below keeps its subsumers, but may now have them by other links.
        let mut pending: Vec<Iri> = seen.iter().copied().collect();
        while let Some(class) = pending.pop() {
            if reasoner.has_class(class) {
                self.above.insert(class, above(reasoner, class));
                pending.extend(reasoner.children(class).into_iter().filter(|&child| seen.insert(child)));
            } else {
                self.above.remove(&class);
            }
        }
    }

    pub fn classes(&self) -> impl Iterator<Item = Iri> {
        self.above.keys().copied()
    }

    fn links(&self, class: Iri) -> &[Iri] {
        self.above.get(&class).map_or(&[], |above| above)
    }

    pub fn are_equivalent(&self, class: Iri, other: Iri) -> bool {
        self.links(class).contains(&other) && self.links(other).contains(&class)
    }

    fn subsumers(&self, class: Iri) -> FxHashSet<Iri> {
        let mut seen = reachable([class], |class| self.links(class).iter().copied());
        seen.remove(&class);
        seen
    }

    /// None where the class is as it was.
    pub(super) fn shift(&self, reasoner: &Reasoner, class: Iri) -> Option<Shift> {
        let before = self.above.get(&class).map(|above| above[..] != [Iri::NOTHING]);
        let after = reasoner.has_class(class).then(|| reasoner.is_satisfiable(class));
        let mut subsumers = Both::default();
        if before != Some(false) && after != Some(false) {
            let mut old = self.subsumers(class);
            let new = if after.is_some() { reasoner.subsumers(class) } else { Vec::new() };
            subsumers.gained = new.into_iter().filter(|it| !old.remove(it)).collect();
            subsumers.lost = old.into_iter().collect();
        }
        (before != after || !subsumers.is_empty()).then_some(Shift { satisfiable: [before, after], subsumers })
    }
}
