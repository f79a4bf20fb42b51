//! Wherever saturation says that nothing is missing, the tableau, given the whole ontology, finds nothing more.

use std::sync::Arc;
use std::time::Duration;

use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::engines::{Task, decide};
use crate::reasoner::testing::{Features, Generator, seeds, show};
use crate::reasoner::{Answer, Budget, Delta, Reasoner};

fn budget() -> Budget {
    Budget::of(Duration::from_millis(300))
}

fn compare(features: Features, quick: u64, size: usize) {
    let (mut by_saturation, mut by_routing) = (0, 0);
    for seed in seeds(quick) {
        let mut generator = Generator::new(seed, features);
        let axioms = generator.ontology(size);
        let names: Vec<Iri> = generator.classes.iter().copied().chain([Iri::THING, Iri::NOTHING]).collect();
        let pairs: Vec<(Iri, Iri)> = names.iter().flat_map(|&sub| names.iter().map(move |&sup| (sub, sup))).collect();
        let mut questions: Vec<_> = pairs
            .iter()
            .map(|&(sub, sup)| Arc::new(Axiom::SubClass(Concept::class(sub), Concept::class(sup))))
            .collect();
        let others: Vec<_> = (0..8).map(|_| Arc::new(generator.axiom())).collect();
        questions.extend_from_slice(&others);
        let task = Task { axioms: axioms.clone(), questions, ..Task::default() };
        let reference = decide(&task, &budget()).answers;

        let mut reasoner = Reasoner::new();
        reasoner.apply(Delta { added: axioms.clone(), asked: others, ..Delta::default() });
        for compared in [&mut by_saturation, &mut by_routing] {
            for (at, (question, &expected)) in task.questions.iter().zip(&reference).enumerate() {
                let answer = match pairs.get(at) {
                    Some(&(sub, sup)) if reasoner.is_subclass(sub, sup) => Answer::Yes,
                    Some(&(sub, _)) if reasoner.is_complete() && reasoner.has_class(sub) => Answer::No,
                    Some(_) => reasoner.entails_quickly(question),
                    None => reasoner.answer(question),
                };
                if answer != Answer::Unknown && expected != Answer::Unknown {
                    *compared += 1;
                    assert_eq!(answer, expected, "seed {seed}: {question:?}\n{}", show(&axioms));
                }
            }
            reasoner.finish(&budget());
            assert!(!reasoner.is_pending() && reasoner.gaps().is_empty() == reasoner.is_complete(), "seed {seed}");
            super::textbook::check_reduction(&reasoner);
        }
    }
    assert!(
        by_saturation > quick * 10 && by_routing > by_saturation,
        "{by_saturation} and {by_routing} answers compared"
    );
}

#[test]
fn owl_2_el_with_data() {
    compare(Features { data: true, ..Features::EL }, 60, 9);
}

#[test]
fn nary_restrictions() {
    compare(Features { nary: true, bottom: true, ..Features::default() }, 40, 6);
    compare(Features { nary: true, ..Features::EL }, 30, 6);
}

#[test]
fn beyond_el() {
    compare(Features { beyond: true, bottom: true, roles: true, ..Features::default() }, 50, 7);
    compare(Features { beyond: true, data: true, ..Features::EL }, 50, 6);
}
