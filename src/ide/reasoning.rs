//! An ontology's reasoner with the inspections that read it. It knows no text, so it can have a thread of its own.

use std::time::Duration;

use super::diagnostics::{self, Inspection, Notes};
use crate::model::Profile;
use crate::reasoner::{Budget, Changes, Delta, Outcome, Reasoner};
use crate::services::diff::Impact;
use crate::workspace::{Edits, Test, Update};

/// How long the stronger engines may work on one state of an ontology, unless the user says otherwise.
pub const DEFAULT_BUDGET: Duration = Duration::from_secs(15);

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
        }
    }
}

impl Reasoning {
    pub fn for_editor() -> Reasoning {
        let mut reasoning = Reasoning::default();
        reasoning.inspections.iter_mut().for_each(|inspection| inspection.economise());
        reasoning
    }

    /// Returns whether the edits changed any axiom or test. If not, they never reach the reasoner.
    pub fn saturate(&mut self, edits: Edits) -> bool {
        let update = edits.update(|axiom| !axiom.is_annotation());
        drop(edits);
        let is_change = !update.is_empty();
        if is_change {
            let questions = |tests: &[Test]| tests.iter().map(|(_, axiom)| axiom.clone()).collect();
            self.impact.iter_mut().for_each(|it| it.will_edit(&self.reasoner, &update.added, &update.removed));
            let changes = self.reasoner.apply(Delta {
                added: update.added.clone(),
                removed: update.removed.clone(),
                asked: questions(&update.added_tests),
                withdrawn: questions(&update.removed_tests),
            });
            self.note(changes);
        }
        self.is_inspected &= update.profiles == self.inspected_profiles;
        self.update.merge(update);
        is_change
    }

    /// The impact of edits is counted from here.
    pub fn save(&mut self) {
        self.impact.get_or_insert_default().mark();
    }

    /// Does what the next edit would otherwise have to wait for.
    pub fn prepare_for_edits(&mut self) {
        self.reasoner.prepare_for_edits();
        self.impact.iter_mut().for_each(|impact| impact.prepare(&self.reasoner));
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
        self.impact.iter_mut().for_each(|impact| impact.changed(&changes));
        match (&mut self.changes, changes) {
            (Changes::Classes(known), Changes::Classes(more)) => known.extend(more),
            (known, _) => *known = Changes::Everything,
        }
    }

    /// Shows the inspections what has changed.
    pub fn inspect(&mut self) -> Notes {
        let mut notes = Notes::default();
        if !std::mem::replace(&mut self.is_inspected, true) {
            let changes = std::mem::replace(&mut self.changes, Changes::Classes(Vec::new()));
            self.inspected_profiles.clone_from(&self.update.profiles);
            let unchanged = Update { profiles: self.update.profiles.clone(), ..Update::default() };
            let update = std::mem::replace(&mut self.update, unchanged);
            for (source, inspection) in self.inspections.iter_mut().enumerate() {
                inspection.inspect(&mut self.reasoner, &update, &changes, notes.of(source));
            }
        }
        notes
    }

    /// Lets the inspections do their slow work. It is to be called again if the budget was cancelled.
    pub fn refine(&mut self, budget: &Budget) -> Notes {
        let mut notes = Notes::default();
        for (source, inspection) in self.inspections.iter_mut().enumerate() {
            if !budget.is_cancelled() {
                inspection.refine(&mut self.reasoner, budget, notes.of(source));
            }
        }
        notes
    }
}
