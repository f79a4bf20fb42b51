//! What a change to the axioms did: the subsumptions that were gained and lost, at the cost of the change.

mod baseline;
#[cfg(test)]
mod tests;

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::redundancy::stated_parents;
use crate::model::{Axiom, Iri};
use crate::reasoner::{Budget, Changes, Reasoner};
use baseline::Baseline;

/// How many classes are compared, or axioms counted, between two looks at the budget.
const BATCH: usize = if cfg!(test) { 2 } else { 512 };

/// What was gained and what was lost. Each list is sorted.
#[derive(Debug, PartialEq, Eq)]
pub struct Both<T> {
    pub gained: Vec<T>,
    pub lost: Vec<T>,
}

impl<T> Default for Both<T> {
    fn default() -> Both<T> {
        Both { gained: Vec::new(), lost: Vec::new() }
    }
}

impl<T: Ord> Both<T> {
    pub fn is_empty(&self) -> bool {
        self.gained.is_empty() && self.lost.is_empty()
    }

    fn sort(&mut self) {
        self.gained.sort_unstable();
        self.lost.sort_unstable();
    }
}

/// Where either version is inconsistent, only `stated` and `consistent` are filled in.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Diff {
    /// Logical axioms.
    pub stated: Both<Arc<Axiom>>,
    /// Before and after.
    pub consistent: [bool; 2],
    pub classes: Both<Iri>,
    /// Between classes that are satisfiable, direct or not, but for those that `stated` says outright.
    pub inferred: Both<(Iri, Iri)>,
    pub unsatisfiable: Both<Iri>,
    pub equivalent: Both<(Iri, Iri)>,
}

/// The sizes of a [`Diff`], which cost less.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub gained: usize,
    pub lost: usize,
    pub unsatisfiable: usize,
    pub is_consistent: bool,
}

/// How one class differs.
#[derive(Default)]
struct Shift {
    /// Before and after: none where it is no class, or else whether it is satisfiable.
    satisfiable: [Option<bool>; 2],
    subsumers: Both<Iri>,
}

/// Follows a reasoner from a marked state on.
pub struct Impact {
    baseline: Baseline,
    /// Whether the mark is on the present axioms. The baseline then only has to catch up.
    is_at_mark: bool,
    /// The classes that may differ from the baseline; none for all.
    touched: Option<FxHashSet<Iri>>,
    /// Those of them whose shift is not known; none where all are still to be listed.
    unsettled: Option<FxHashSet<Iri>>,
    shifts: FxHashMap<Iri, Shift>,
    /// How many more times each axiom is stated.
    stated: FxHashMap<Arc<Axiom>, isize>,
    uncounted: Vec<(Arc<Axiom>, isize)>,
}

impl Default for Impact {
    /// With the mark on the reasoner's present axioms.
    fn default() -> Impact {
        let (baseline, shifts, stated, uncounted) = Default::default();
        Impact { baseline, is_at_mark: true, touched: None, unsettled: None, shifts, stated, uncounted }
    }
}

impl Impact {
    /// Moves the mark to the present axioms.
    pub fn mark(&mut self) {
        self.is_at_mark = true;
        self.shifts.clear();
        (self.stated, self.uncounted) = Default::default();
    }

    /// Does what the next edit would otherwise have to wait for.
    pub fn prepare(&mut self, reasoner: &Reasoner) {
        if self.is_at_mark {
            self.baseline.catch_up(reasoner, self.touched.replace(FxHashSet::default()));
            self.unsettled = Some(FxHashSet::default());
        }
    }

    /// Is to be called before the reasoner gets these.
    pub fn will_edit(&mut self, reasoner: &Reasoner, added: &[Arc<Axiom>], removed: &[Arc<Axiom>]) {
        self.prepare(reasoner);
        self.is_at_mark = false;
        // A large edit is counted when someone asks. Later ones each count some of it, so that none piles up.
        self.count(2 * (added.len() + removed.len()));
        let steps = added.iter().map(|it| (it.clone(), 1)).chain(removed.iter().map(|it| (it.clone(), -1)));
        self.uncounted.extend(steps);
        if self.uncounted.len() <= BATCH {
            self.count(BATCH);
        }
    }

    fn count(&mut self, most: usize) {
        let steps = self.uncounted.drain(self.uncounted.len().saturating_sub(most)..);
        for (axiom, step) in steps.filter(|(axiom, _)| axiom.is_logical()) {
            match self.stated.entry(axiom) {
                Entry::Occupied(entry) if *entry.get() == -step => _ = entry.remove(),
                entry => *entry.or_default() += step,
            }
        }
    }

    pub fn changed(&mut self, changes: &Changes) {
        for set in [&mut self.touched, &mut self.unsettled] {
            match changes {
                Changes::Classes(classes) => {
                    for set in set.iter_mut() {
                        set.extend(classes);
                    }
                }
                Changes::Everything => *set = None,
            }
        }
    }

    /// Whether the logical axioms differ from those at the mark. Before [`Impact::settle`], whether they may.
    pub fn is_edited(&self) -> bool {
        !self.stated.is_empty() || !self.uncounted.is_empty()
    }

    /// Compares the classes that changed, until the budget is spent. Returns whether all are done.
    pub fn settle(&mut self, reasoner: &Reasoner, budget: &Budget) -> bool {
        self.prepare(reasoner);
        while !self.uncounted.is_empty() {
            if budget.is_spent() {
                return false;
            }
            self.count(BATCH);
        }
        if !self.is_comparable(reasoner) {
            return true;
        }
        let all = || self.baseline.classes().chain(reasoner.classes()).chain(self.shifts.keys().copied()).collect();
        let mut left = Vec::from_iter(self.unsettled.take().unwrap_or_else(all));
        while !left.is_empty() && !budget.is_spent() {
            let batch = left.split_off(left.len().saturating_sub(BATCH));
            let shift = |class| (class, self.baseline.shift(reasoner, class));
            for (class, shift) in batch.into_par_iter().with_min_len(64).map(shift).collect::<Vec<_>>() {
                match shift {
                    Some(shift) => self.shifts.insert(class, shift),
                    None => self.shifts.remove(&class),
                };
            }
        }
        self.unsettled.insert(left.into_iter().collect()).is_empty()
    }

    fn is_comparable(&self, reasoner: &Reasoner) -> bool {
        self.baseline.is_consistent && reasoner.is_consistent()
    }

    fn stated(&self) -> Both<Arc<Axiom>> {
        let with = |sign| self.stated.iter().filter(|it| it.1.signum() == sign).map(|it| it.0.clone()).collect();
        Both { gained: with(1), lost: with(-1) }
    }

    /// The shifted subsumptions that no edited axiom says outright.
    fn inferred(&self, axioms: &[Arc<Axiom>], side: fn(&Shift) -> &[Iri]) -> impl Iterator<Item = (Iri, Iri)> {
        let stated: FxHashSet<(Iri, Iri)> = axioms.iter().flat_map(|axiom| stated_parents(axiom)).collect();
        let all = self.shifts.iter().flat_map(move |(&class, shift)| side(shift).iter().map(move |&sup| (class, sup)));
        all.filter(move |pair| !stated.contains(pair))
    }

    /// After [`Impact::settle`].
    pub fn tally(&self, reasoner: &Reasoner) -> Tally {
        if !self.is_comparable(reasoner) {
            return Tally { is_consistent: reasoner.is_consistent(), ..Tally::default() };
        }
        let stated = self.stated();
        let is_new = |shift: &&Shift| shift.satisfiable[1] == Some(false) && shift.satisfiable[0] != Some(false);
        Tally {
            gained: self.inferred(&stated.gained, |shift| &shift.subsumers.gained).count(),
            lost: self.inferred(&stated.lost, |shift| &shift.subsumers.lost).count(),
            unsatisfiable: self.shifts.values().filter(is_new).count(),
            is_consistent: true,
        }
    }

    /// After [`Impact::settle`].
    pub fn diff(&self, reasoner: &Reasoner) -> Diff {
        let consistent = [self.baseline.is_consistent, reasoner.is_consistent()];
        let mut diff = Diff { stated: self.stated(), consistent, ..Diff::default() };
        diff.stated.sort();
        if !self.is_comparable(reasoner) {
            return diff;
        }
        diff.inferred.gained = self.inferred(&diff.stated.gained, |shift| &shift.subsumers.gained).collect();
        diff.inferred.lost = self.inferred(&diff.stated.lost, |shift| &shift.subsumers.lost).collect();
        for (&class, Shift { satisfiable: [before, after], subsumers }) in &self.shifts {
            diff.classes.gained.extend(before.is_none().then_some(class));
            diff.classes.lost.extend(after.is_none().then_some(class));
            diff.unsatisfiable.gained.extend((*after == Some(false)).then_some(class));
            diff.unsatisfiable.lost.extend((*before == Some(false) && after.is_some()).then_some(class));
            let pair = |&other: &Iri| (class.min(other), class.max(other));
            let gained = subsumers.gained.iter().filter(|&&other| reasoner.is_subclass(other, class));
            diff.equivalent.gained.extend(gained.map(pair));
            let lost = subsumers.lost.iter().filter(|&&other| self.baseline.are_equivalent(class, other));
            diff.equivalent.lost.extend(lost.map(pair));
        }
        [&mut diff.classes, &mut diff.unsatisfiable].into_iter().for_each(Both::sort);
        [&mut diff.inferred, &mut diff.equivalent].into_iter().for_each(Both::sort);
        diff.equivalent.gained.dedup();
        diff.equivalent.lost.dedup();
        diff
    }
}

impl Diff {
    pub fn is_empty(&self) -> bool {
        self.stated.is_empty() && self.classes.is_empty() && self.inferred.is_empty()
    }
}
