//! The live saturation, with its inverses, cases and bounds, against the bare tableau after each step of a walk of edits.

use std::sync::Arc;

use super::random::{Logic, Source};
use super::{by_tableau, task};
use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::testing::{seeds, show};
use crate::reasoner::{Answer, Delta, Reasoner, role_inclusions};

const STEPS: usize = 8;

/// Returns how many classes saturation finished, and how many there were.
fn compare(live: &mut Reasoner, axioms: &[Arc<Axiom>], case: &str) -> (usize, usize) {
    let task = task(axioms, Vec::new());
    let (findings, mut finished) = (by_tableau(&task), 0);
    for (known, found) in task.classes.iter().zip(&findings.classes).filter(|(_, found)| found.complete) {
        let mut is_finished = true;
        for sup in task.classes.iter().map(|class| class.name).chain([Iri::NOTHING]) {
            let holds = [known.name, Iri::THING].contains(&sup)
                || found.subsumers.iter().any(|&it| it == sup || it == Iri::NOTHING);
            let answer = live.entails_quickly(&Axiom::SubClass(Concept::class(known.name), Concept::class(sup)));
            let wrong = if holds { Answer::No } else { Answer::Yes };
            assert_ne!(answer, wrong, "{:?} ⊑ {sup:?}, {case}\n{}", known.name, show(axioms));
            is_finished &= answer != Answer::Unknown;
        }
        finished += usize::from(is_finished);
    }
    (finished, task.classes.len())
}

fn walk(logic: Logic, quick: u64, least_finished: f64) {
    let (mut finished, mut all) = (0, 0);
    for seed in seeds(quick) {
        let mut source = Source::new(seed, logic);
        let role_box = if seed % 3 > 0 { source.role_box() } else { Vec::new() };
        // Individuals that are open hide all else, so most ontologies have none.
        let is_wanted = |axiom: &Axiom| {
            let is_assertion = matches!(axiom, Axiom::ClassAssertion(..) | Axiom::RoleAssertion(..));
            (role_box.is_empty() || role_inclusions(axiom).is_empty()) && (seed % 4 == 0 || !is_assertion)
        };
        let mut axioms = source.axioms(10);
        axioms.retain(|axiom| is_wanted(axiom));
        let mut live = Reasoner::of([&role_box[..], &axioms].concat());
        for step in 0..STEPS {
            let counts = compare(&mut live, &[&role_box[..], &axioms].concat(), &format!("seed {seed}, step {step}"));
            (finished, all) = (finished + counts.0, all + counts.1);
            let mut delta = Delta { added: source.axioms(step % 3), ..Delta::default() };
            delta.added.retain(|axiom| is_wanted(axiom));
            delta.removed.extend(source.names.rng.choice(0..axioms.len()).map(|at| axioms.swap_remove(at)));
            axioms.extend_from_slice(&delta.added);
            live.apply(delta);
        }
    }
    assert!(finished as f64 > least_finished * all as f64, "saturation finished {finished} of {all} classes");
}

#[test]
fn horn_axioms() {
    walk(Logic::Eli, 60, 0.75);
}

#[test]
fn unions() {
    walk(Logic::Shi, 60, 0.4);
}

#[test]
fn counting_and_nominals() {
    walk(Logic::Sriq, 40, 0.2);
    walk(Logic::Sroiq, 30, 0.1);
}
