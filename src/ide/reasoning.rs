//! An ontology's reasoner with the inspections that read it. It knows no text, so it can have a thread of its own.

use std::time::Duration;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::diagnostics::{self, Inspection, Notes};
use crate::model::{Profile, discard};
use crate::reasoner::{Budget, Changes, Delta, Outcome, Reasoner};
use crate::services::diff::Impact;
use crate::workspace::{Edits, Test, Update};

/// How long the stronger engines may work on one state of an ontology, unless the user says otherwise.
pub const DEFAULT_BUDGET: Duration = Duration::from_secs(15);

/// An edit of so many axioms is worth neither a second thread nor new inspections.
const FEW_AXIOMS: usize = if cfg!(test) { 2 } else { 1000 };

pub struct Reasoning {
    pub reasoner: Reasoner,
    /// What changed since the last save. Only the editor keeps it.
    pub impact: Option<Impact>,
    inspections: Vec<Box<dyn Inspection>>,
    /// What the inspections have not seen yet.
    update: Update,
    changes: Changes,
    inspected_profiles: Vec<Profile>,
    is_inspected: bool,
    /// Whether the inspections are new, and their predecessors' notes are still up.
    is_restarted: bool,
    is_economical: bool,
    /// How often each is stated.
    tests: FxHashMap<Test, usize>,
}

impl Default for Reasoning {
    fn default() -> Reasoning {
        Reasoning {
            reasoner: Reasoner::for_inspection(),
            impact: None,
            inspections: diagnostics::inspections(),
            update: Update::default(),
            changes: Changes::Everything,
            inspected_profiles: Vec::new(),
            is_inspected: false,
            is_restarted: false,
            is_economical: false,
            tests: FxHashMap::default(),
        }
    }
}

impl Reasoning {
    pub fn for_editor() -> Reasoning {
        let mut reasoning = Reasoning { is_economical: true, ..Reasoning::default() };
        reasoning.renew_inspections();
        reasoning
    }

    fn renew_inspections(&mut self) {
        discard(std::mem::replace(&mut self.inspections, diagnostics::inspections()));
        for inspection in self.inspections.iter_mut().filter(|_| self.is_economical) {
            inspection.economise();
        }
    }

    /// Returns whether the edits changed any axiom or test. If not, they never reach the reasoner.
    pub fn saturate(&mut self, edits: Edits) -> bool {
        let update = edits.update(|axiom| !axiom.is_annotation());
        let is_change = !update.is_empty();
        self.is_inspected &= update.profiles == self.inspected_profiles;
        if is_change {
            self.apply(&update);
        }
        // It is then less work to show new inspections what is left.
        if update.removed.len() > self.reasoner.axioms().len() / 2 + FEW_AXIOMS {
            self.renew_inspections();
            let tests = self.tests.iter().flat_map(|(test, &count)| std::iter::repeat_n(test.clone(), count));
            let (added, profiles) = (self.reasoner.statements().cloned().collect(), update.profiles.clone());
            let all = Update { added, added_tests: tests.collect(), profiles, ..Update::default() };
            discard((edits, update, std::mem::replace(&mut self.update, all)));
            (self.changes, self.is_restarted) = (Changes::Everything, true);
        } else {
            self.update.merge(update);
        }
        is_change
    }

    fn apply(&mut self, update: &Update) {
        update.count_tests(&mut self.tests);
        let questions = |tests: &[Test]| tests.iter().map(|(_, axiom)| axiom.clone()).collect();
        if let Some(it) = &mut self.impact {
            it.will_edit(&self.reasoner, &update.added, &update.removed);
        }
        let changes = self.reasoner.apply(Delta {
            added: update.added.clone(),
            removed: update.removed.clone(),
            asked: questions(&update.added_tests),
            withdrawn: questions(&update.removed_tests),
        });
        self.note(changes);
    }

    /// The impact of edits is counted from here.
    pub fn save(&mut self) {
        self.impact.get_or_insert_default().mark();
    }

    /// Does what the next edit would otherwise have to wait for.
    pub fn prepare_for_edits(&mut self) {
        self.reasoner.prepare_for_edits();
        if let Some(impact) = &mut self.impact {
            impact.prepare(&self.reasoner);
        }
    }

    pub fn absorb(&mut self, outcome: Outcome) {
        let changes = self.reasoner.absorb(outcome);
        self.note(changes);
    }

    /// Runs the stronger engines here and now.
    pub fn finish(&mut self, budget: &Budget) {
        if self.reasoner.is_pending() {
            let changes = self.reasoner.finish(budget);
            self.note(changes);
        }
    }

    fn note(&mut self, changes: Changes) {
        self.is_inspected = false;
        if let Some(impact) = &mut self.impact {
            impact.changed(&changes);
        }
        match (&mut self.changes, changes) {
            (Changes::Classes(known), Changes::Classes(more)) => known.extend(more),
            (known, _) => *known = Changes::Everything,
        }
    }

    /// Shows the inspections what has changed.
    pub fn inspect(&mut self) -> Notes {
        let mut notes = Notes::default();
        notes.replaces_all = std::mem::take(&mut self.is_restarted);
        if !std::mem::replace(&mut self.is_inspected, true) {
            let changes = std::mem::replace(&mut self.changes, Changes::Classes(Vec::new()));
            self.inspected_profiles.clone_from(&self.update.profiles);
            let unchanged = Update { profiles: self.update.profiles.clone(), ..Update::default() };
            let update = std::mem::replace(&mut self.update, unchanged);
            let inspect = |(source, inspection): (usize, &mut Box<dyn Inspection>)| {
                let mut own = Notes::default();
                inspection.inspect(&self.reasoner, &update, &changes, own.of(source));
                own
            };
            let together = if update.added.len() > FEW_AXIOMS { 1 } else { usize::MAX };
            let all: Vec<_> = self.inspections.par_iter_mut().enumerate().with_min_len(together).map(inspect).collect();
            for own in all {
                notes.absorb(own);
            }
        }
        notes
    }

    /// Lets the inspections do their slow work. It is to be called again if the budget was cancelled.
    pub fn refine(&mut self, budget: &Budget, is_for_errors: bool) -> Notes {
        let mut notes = Notes::default();
        for (source, inspection) in self.inspections.iter_mut().enumerate() {
            if !budget.is_cancelled() && (!is_for_errors || inspection.may_find_errors()) {
                inspection.refine(&mut self.reasoner, budget, notes.of(source));
            }
        }
        notes
    }
}
