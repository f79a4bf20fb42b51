//! Countermodels on seeded random ontologies.

use super::*;
use crate::reasoner::testing::{Generator, seeds, show};
use crate::services::explain::tests::{FRAGMENTS, budget, questions};
use crate::services::explain::{Explanation, Limits, explain};

#[test]
fn a_countermodel_satisfies_the_axioms_and_breaks_the_question() {
    for features in FRAGMENTS {
        let (mut refuted, mut whole) = (0, 0);
        for seed in seeds(20) {
            let mut generator = Generator::new(seed, features);
            let axioms = generator.ontology(10);
            let (mut reasoner, questions) = (Reasoner::of(axioms.clone()), questions(&mut generator));
            let answers: Vec<_> = questions.iter().map(|it| reasoner.entails(it, &budget())).collect();
            let with = |answer| questions.iter().zip(&answers).filter(move |it| *it.1 == answer).map(|it| it.0);
            for question in with(Answer::No) {
                let case = format!("seed {seed}: {question:?} from\n{}", show(&axioms));
                let Explanation::DoesNotFollow(refutation) =
                    explain(&mut reasoner, question, Limits::default(), &budget())
                else {
                    panic!("not refuted in {case}");
                };
                refuted += 1;
                let Some(Counterexample { model, extent: Extent::Whole, .. }) = refutation.counterexample else {
                    continue;
                };
                whole += 1;
                // All axioms this time, and not only the module.
                let mut interpretation = Interpretation::new(&model, &axioms);
                let has_values = model.elements.iter().any(|element| !element.values.is_empty());
                assert!(interpretation.is_model_of(&axioms).unwrap_or(has_values), "{model:?} in {case}");
                assert!(!interpretation.satisfies(question).unwrap_or(!has_values), "{model:?} in {case}");
                // This checks the checker: what the reasoner derives holds in every model.
                for derived in
                    with(Answer::Yes).filter(|it| !matches!(it, Axiom::ClassAssertion(..)) && !features.nominals)
                {
                    assert_ne!(interpretation.satisfies(derived), Some(false), "{derived:?} in {model:?} in {case}");
                }
            }
        }
        assert!(refuted > 50 && whole * 10 >= refuted * 9, "{whole} of {refuted} are whole with {features:?}");
    }
}
