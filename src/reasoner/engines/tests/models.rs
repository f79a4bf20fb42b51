//! The engines against finite models: what fails in one never follows, and what is refuted fails in one.

use std::sync::Arc;

use super::interpretation::Interpretation;
use super::random::{Logic, Source};
use super::{budget, task};
use crate::model::{Axiom, Concept};
use crate::reasoner::Answer;
use crate::reasoner::engines::{countermodel, decide};
use crate::reasoner::testing::{seeds, show};

#[test]
fn nothing_follows_that_fails_in_a_planted_model() {
    for seed in seeds(300) {
        let mut source = Source::new(seed, [Logic::Shi, Logic::Sriq, Logic::Sroiq, Logic::Data][seed as usize % 4]);
        let world = Interpretation::random(&mut source);
        let (mut axioms, questions): (Vec<_>, Vec<_>) =
            source.axioms(40).into_iter().partition(|axiom| world.satisfies(axiom));
        axioms.truncate(14);
        let task = task(&axioms, questions);
        let findings = decide(&task, &budget());
        let check = |axiom: Axiom| {
            assert!(world.satisfies(&axiom), "seed {seed}: {}\nfrom\n{}", show(&[Arc::new(axiom)]), show(&axioms));
        };
        for (question, _) in task.questions.iter().zip(&findings.answers).filter(|(_, answer)| **answer == Answer::Yes)
        {
            check(Axiom::clone(question));
        }
        for (class, found) in task.classes.iter().zip(&findings.classes) {
            for &sup in &found.subsumers {
                check(Axiom::SubClass(Concept::class(class.name), Concept::class(sup)));
            }
        }
        for (individual, found) in task.individuals.iter().zip(&findings.individuals) {
            for &class in &found.subsumers {
                check(Axiom::ClassAssertion(individual.name, Concept::class(class)));
            }
        }
    }
}

#[test]
fn countermodels_apply_exists_rule_the_axioms_and_break_the_question() {
    let mut checked = 0;
    for seed in seeds(600) {
        let mut source = Source::new(seed, [Logic::Shi, Logic::Sriq, Logic::Sroiq][seed as usize % 3]);
        let (axioms, question) = (source.ontology(), source.axiom());
        let Some(model) = countermodel(&axioms, &question, &budget()) else { continue };
        let Some(world) = Interpretation::of(&model, &axioms) else { continue };
        let context = || format!("seed {seed}: {question:?}\n{}\n{model:?}", show(&axioms));
        assert!(axioms.iter().all(|axiom| world.satisfies(axiom)) && !world.satisfies(&question), "{}", context());
        if let Axiom::SubClass(sub, sup) = &question
            && model.elements[..model.witness].iter().all(|element| element.copies == 1)
        {
            assert_eq!((world.extension(sub) & !world.extension(sup)) >> model.witness & 1, 1, "{}", context());
        }
        checked += 1;
    }
    assert!(checked > seeds(600).end / 3, "only {checked} models were checked");
}
