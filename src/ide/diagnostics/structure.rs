//! Follows [`Structure`], and turns its findings into notes.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::{Anchor, Inspection, Note, Notes, Severity, cycle, profile, restrictedness};
use crate::model::{Axiom, Profile};
use crate::reasoner::{Changes, Reasoner};
use crate::services::profile::violation;
use crate::services::structure::{Finding, Rules, Step, Structure};
use crate::workspace::{File, Update};

/// How many axioms of one finding are looked up to choose its place.
const ANCHORED: usize = 64;

#[derive(Default)]
pub struct Structures {
    structure: Structure,
    /// How many axioms lie beyond EL. What a cycle advises depends on it, and is worded later.
    beyond_el: Arc<AtomicUsize>,
}

impl Inspection for Structures {
    fn inspect(&mut self, reasoner: &Reasoner, update: &Update, classes: &Changes, notes: &mut Notes) {
        let count = |axioms: &[Arc<Axiom>]| axioms.iter().filter(|it| violation(it, Profile::Hybrid).is_some()).count();
        self.beyond_el.fetch_add(count(&update.added), Ordering::Relaxed);
        self.beyond_el.fetch_sub(count(&update.removed), Ordering::Relaxed);
        let is_restricted = update.profiles.contains(&Profile::Restricted);
        let step = Step { added: &update.added, removed: &update.removed, classes, is_restricted };
        for (old, new) in self.structure.update(step, reasoner) {
            let mut anchored: FxHashMap<Anchor, Vec<Note>> = old.iter().map(|it| (anchor(it), Vec::new())).collect();
            for finding in new {
                anchored.entry(anchor(&finding)).or_default().push(note(finding, &self.beyond_el));
            }
            for (anchor, all) in anchored {
                notes.set(anchor, all);
            }
        }
    }
}

/// Its first axiom is one of the finding's site, so no two sites share an anchor.
fn anchor(finding: &Finding) -> Anchor {
    let mut axioms: Vec<&Arc<Axiom>> = match finding {
        Finding::Cycle(_, cycle) => {
            cycle.path.iter().map(|(axiom, _)| axiom).filter(|axiom| !matches!(***axiom, Axiom::Gfp(..))).collect()
        }
        Finding::Clash(_, clash, _) => clash.iter().map(|occurrence| &occurrence.place.axiom).collect(),
        Finding::Redefinition(_, _, axioms) => axioms.iter().collect(),
        Finding::Implied([place, _]) => return Anchor::Axiom(place.axiom.clone()),
    };
    axioms.dedup();
    Anchor::OneOf(axioms.into_iter().take(ANCHORED).cloned().map(Anchor::Axiom).collect())
}

fn note(finding: Finding, beyond_el: &Arc<AtomicUsize>) -> Note {
    match finding {
        // OWL has no other reading to offer, and its authors often define a process and its product by each other.
        Finding::Cycle(Rules::Usual, cycle) if cycle.path.len() > 1 => {
            cycle::note(Rules::Usual, cycle, beyond_el.clone())
                .with_level(|file| if file.is_el() { level(Rules::Usual)(file) } else { Some(Severity::Hint) })
        }
        Finding::Cycle(rules, cycle) => cycle::note(rules, cycle, beyond_el.clone()).with_level(level(rules)),
        Finding::Clash(rules, clash, weaker) => restrictedness::note(rules, clash, weaker).with_level(level(rules)),
        Finding::Redefinition(Rules::Usual, name, axioms) => profile::second_gfp_definition(name, axioms),
        Finding::Redefinition(rules, name, axioms) => profile::second_statement(name, axioms).with_level(level(rules)),
        Finding::Implied(places) => restrictedness::implied(places),
    }
}

/// Each file is shown what breaks its own rules.
fn level(rules: Rules) -> fn(File) -> Option<Severity> {
    match rules {
        Rules::Usual => |file| (!file.profiles().contains(&Profile::Restricted)).then_some(Severity::Warning),
        Rules::Restricted => |file| file.profiles().contains(&Profile::Restricted).then_some(Severity::Error),
    }
}
