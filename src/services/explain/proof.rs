//! The steps by which a question follows from a justification.

use std::sync::Arc;

use super::derivation::Derivation;
use super::justification::{Reached, entails, reach};
use super::lemmas;
use super::question::inconsistency;
use super::step::{Premise, Step, Steps};
use super::writer::Writer;
use crate::model::Axiom;
use crate::reasoner::{Answer, Budget, Reasoner};

/// The last step concludes the question.
pub fn prove(axioms: &[Arc<Axiom>], question: &Axiom, budget: &Budget) -> Vec<Step> {
    derive(axioms, question, budget).unwrap_or_else(|| {
        let lemmas = lemmas::prove(axioms, question, budget);
        if lemmas.len() == 1 { lemmas } else { refine(lemmas, budget) }
    })
}

/// None where the rules do not reach the question.
fn derive(axioms: &[Arc<Axiom>], question: &Axiom, budget: &Budget) -> Option<Vec<Step>> {
    let reasoner = Reasoner::of(axioms.iter().cloned());
    let mut derivation = Derivation::new(&reasoner, budget);
    let reached = reach(&mut derivation, question, reasoner.is_consistent()).or_else(|| {
        derivation.go_beyond_el();
        match entails(axioms, &inconsistency(), budget) {
            Answer::Yes => derivation.contradict().map(Reached::Contradiction),
            _ => reach(&mut derivation, question, true),
        }
    })?;
    Some(Writer::write(&derivation, question, reached))
}

/// Replaces each lemma that the rules reach by its steps.
fn refine(lemmas: Vec<Step>, budget: &Budget) -> Vec<Step> {
    let (mut steps, mut last) = (Steps::default(), 0);
    for lemma in &lemmas {
        let as_axiom = |premise: &Premise| match premise {
            Premise::Stated(axiom) => axiom.clone(),
            Premise::Step(at) => Arc::new(lemmas[*at].conclusion.clone()),
        };
        let axioms: Vec<_> = lemma.premises.iter().map(as_axiom).collect();
        let whole = || vec![Step { premises: axioms.iter().cloned().map(Premise::Stated).collect(), ..lemma.clone() }];
        let mut places = Vec::new();
        for Step { conclusion, reason, premises } in derive(&axioms, &lemma.conclusion, budget).unwrap_or_else(whole) {
            let premises = premises.into_iter().map(|premise| match premise {
                Premise::Step(at) => Premise::Step(places[at]),
                Premise::Stated(axiom) => steps.find(&axiom).map_or(Premise::Stated(axiom), Premise::Step),
            });
            let premises: Vec<_> = premises.collect();
            last = steps.push(conclusion, reason, premises);
            places.push(last);
        }
    }
    steps.leading_to(last)
}
