//! After each step of a random walk of edits, the live reasoner says what a fresh one does.

use std::sync::Arc;
use std::time::Duration;

use super::textbook::check_reduction;
use super::{axiom, axioms};
use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::testing::{Features, Generator, name, seeds, show};
use crate::reasoner::{Answer, Budget, Changes, Delta, Reasoner};

fn subsumers(reasoner: &Reasoner, class: Iri) -> (bool, bool, Vec<Iri>) {
    (
        reasoner.has_class(class),
        reasoner.is_satisfiable(class),
        if reasoner.has_class(class) { reasoner.subsumers(class) } else { Vec::new() },
    )
}

fn summary(reasoner: &Reasoner, classes: &[Iri]) -> String {
    let classes: Vec<_> = classes.iter().map(|&class| (class, subsumers(reasoner, class))).collect();
    let types: Vec<_> =
        reasoner.individuals().into_iter().map(|a| (a, reasoner.types(a), reasoner.direct_types(a))).collect();
    let groups = (reasoner.unsatisfiable(), reasoner.equivalence_groups(), reasoner.children(Iri::THING));
    format!("{} {} {classes:?} {types:?} {groups:?}", reasoner.is_consistent(), reasoner.class_count())
}

fn walk(features: Features, quick: u64, size: usize) {
    let (mut steps, mut compared) = (0, 0);
    for seed in seeds(quick) {
        let mut generator = Generator::new(seed, features);
        let mut axioms = generator.ontology(size);
        let mut questions: Vec<Arc<Axiom>> = Vec::new();
        let mut live = Reasoner::of(axioms.clone());
        for step in 0..30 {
            let (old, mut delta) = (axioms.clone(), Delta::default());
            for _ in 0..generator.rng.usize(1..=3) {
                if let Some(at) = generator.rng.choice(0..axioms.len())
                    && let Axiom::Gfp(name, body) = &*axioms[at]
                {
                    let plain = Arc::new(Axiom::EquivalentClasses([Concept::Class(*name), body.clone()].into()));
                    delta.removed.push(std::mem::replace(&mut axioms[at], plain.clone()));
                    delta.added.push(plain);
                } else if generator.rng.usize(..2 * size) < axioms.len() {
                    delta.removed.push(axioms.swap_remove(generator.rng.usize(..axioms.len())));
                } else {
                    axioms.push(generator.axiom_for(&axioms));
                    delta.added.extend(axioms.last().cloned());
                }
            }
            if generator.rng.u8(..4) == 0 {
                questions.push(Arc::new(Axiom::SubClass(generator.concept(2, false), generator.concept(2, true))));
                delta.asked.extend(questions.last().cloned());
                delta.withdrawn.extend((questions.len() > 3).then(|| questions.remove(0)));
            }
            let before: Vec<_> = generator.classes.iter().map(|&class| subsumers(&live, class)).collect();
            let case = format!("seed {seed}, step {step}: {delta:?}");
            let case = || format!("{case}\n{}", show(&old));
            if let Changes::Classes(changed) = live.apply(delta) {
                for (class, before) in generator.classes.iter().zip(before) {
                    assert!(
                        changed.contains(class) || before == subsumers(&live, *class),
                        "{class:?} unreported; {}",
                        case()
                    );
                }
            }

            let mut fresh = Reasoner::new();
            fresh.apply(Delta { added: axioms.clone(), asked: questions.clone(), ..Delta::default() });
            if features.beyond {
                for reasoner in [&mut live, &mut fresh] {
                    reasoner.finish(&Budget::of(Duration::from_millis(200)));
                }
            }
            steps += 1;
            // Which doubts saturation has depends on what it was asked before; what it derives does not.
            if !features.beyond || live.is_complete() && fresh.is_complete() {
                compared += 1;
                assert_eq!(summary(&live, &generator.classes), summary(&fresh, &generator.classes), "{}", case());
            }
            if !(features.nary || features.data || features.beyond) {
                assert_eq!(live.is_complete(), fresh.is_complete(), "{}", case());
            }
            assert_eq!(live.gaps().is_empty(), live.is_complete(), "{}", case());
            for question in &questions {
                let answers = [live.answer(question), fresh.answer(question)];
                let may_differ =
                    answers.contains(&Answer::Unknown) && (features.beyond || !answers.contains(&Answer::Yes));
                assert!(answers[0] == answers[1] || may_differ, "{question:?}: {answers:?}; {}", case());
            }
            check_reduction(&live);
        }
    }
    assert!(compared * 3 > steps, "only {compared} of {steps} steps were compared");
}

#[test]
fn plain_el() {
    walk(Features::default(), 15, 12);
}

#[test]
fn owl_2_el() {
    walk(Features::EL, 30, 9);
}

#[test]
fn greatest_fixpoints() {
    walk(Features { gfp: true, roles: true, ..Features::default() }, 20, 9);
    walk(Features { gfp: true, ..Features::EL }, 10, 9);
}

#[test]
fn nary_restrictions_and_data() {
    walk(Features { nary: true, ..Features::default() }, 15, 9);
    walk(Features { nary: true, data: true, ..Features::EL }, 15, 9);
}

#[test]
fn beyond_el() {
    walk(Features { beyond: true, bottom: true, nominals: true, ..Features::default() }, 10, 6);
}

#[test]
fn a_definition_that_loses_its_gfp_loses_what_only_that_gave() {
    let mut all = axioms("A ⊑ P ⊓ ∃r.A; gfp X ≡ P ⊓ ∃r.X");
    let mut reasoner = Reasoner::of(all.clone());
    assert!(reasoner.is_subclass(name("A"), name("X")));
    reasoner.apply(Delta { removed: all.split_off(1), added: axioms("X ≡ P ⊓ ∃r.X"), ..Delta::default() });
    assert!(!reasoner.is_subclass(name("A"), name("X")));
}

#[test]
fn a_tautology_outlives_an_axiom_that_says_the_same() {
    for (first, rest, question) in [
        ("disjoint A, ¬A", "B ⊑ ¬A; C ⊑ A ⊓ B", "C ⊑ ⊥"),
        ("A ⊑ ∃owl:bottomObjectProperty.B", "A ⊑ B", "∃owl:bottomObjectProperty.⊤ ⊑ ⊥"),
    ] {
        let mut reasoner = Reasoner::new();
        reasoner.apply(Delta {
            added: [axioms(first), axioms(rest)].concat(),
            asked: axioms(question),
            ..Delta::default()
        });
        reasoner.apply(Delta { removed: axioms(first), ..Delta::default() });
        assert_eq!(reasoner.answer(&axiom(question)), Answer::Yes, "{question}");
    }
}

#[test]
fn a_result_of_the_tableau_does_not_lean_on_an_axiom_outside_its_module() {
    let mut reasoner = Reasoner::of(axioms("A ⊑ ∀r.⊤; ∀r.⊤ ⊑ X; A ⊑ B ⊔ C; B ⊑ X; Z ⊑ A; X ⊑ A"));
    reasoner.finish(&Budget::unlimited());
    reasoner.apply(Delta { removed: axioms("A ⊑ ∀r.⊤"), ..Delta::default() });
    reasoner.finish(&Budget::unlimited());
    assert_eq!(reasoner.equivalents(name("A")), [Iri::THING, name("X")]);
}
