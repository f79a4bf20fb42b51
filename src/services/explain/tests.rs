//! Justifications and proofs on seeded random ontologies, checked against the reasoner and against brute force.

use std::collections::BTreeSet;
use std::time::Duration;

use super::justification::entails;
use super::*;
use crate::model::{Characteristic, Concept};
use crate::reasoner::testing::{Features, Generator, seeds, show};

pub const FRAGMENTS: [Features; 5] = {
    let plain = Features { loops: false, nominals: false, ..Features::EL };
    [
        Features::EL,
        Features { gfp: true, ..plain },
        Features { nary: true, roles: false, ..plain },
        Features { data: true, ..Features::EL },
        Features { beyond: true, roles: false, ..plain },
    ]
};

/// Subsumptions between names, unsatisfiability, instances, and a few axioms of any kind.
pub fn questions(generator: &mut Generator) -> Vec<Axiom> {
    let class = |generator: &mut Generator| Concept::Class(generator.class());
    let mut all: Vec<_> = (0..4).map(|_| Axiom::SubClass(class(generator), class(generator))).collect();
    all.push(Axiom::SubClass(class(generator), Concept::Bottom));
    all.push(Axiom::SubClass(class(generator), generator.concept(2, true)));
    all.push(Axiom::ClassAssertion(generator.individual(), class(generator)));
    all.push(question::inconsistency());
    all.extend([generator.axiom(), generator.axiom()].into_iter().filter(|it| !matches!(it, Axiom::Gfp(..))));
    all
}

pub fn budget() -> Budget {
    Budget::of(Duration::from_secs(20))
}

fn check_proof(Proof { justification, steps }: &Proof, question: &Axiom, case: &str) {
    let axioms = &justification.axioms;
    assert_eq!(entails(axioms, question, &budget()), Answer::Yes, "{case}");
    for at in 0..axioms.len() {
        let answer = entails(&[&axioms[..at], &axioms[at + 1..]].concat(), question, &budget());
        assert!(
            answer == Answer::No || answer == Answer::Unknown && !justification.is_minimal,
            "{at} can go in {case}"
        );
    }
    assert_eq!(steps.last().map(|step| &step.conclusion), Some(question), "{case}");
    for (at, step) in steps.iter().enumerate() {
        let premises = step.premises.iter().map(|premise| match premise {
            Premise::Stated(axiom) => {
                axioms.iter().find(|it| *it == axiom).expect("it is in the justification").clone()
            }
            Premise::Step(earlier) => Arc::new(steps[..at][*earlier].conclusion.clone()),
        });
        assert_ne!(
            entails(&premises.collect::<Vec<_>>(), &step.conclusion, &budget()),
            Answer::No,
            "{step:?} in {case}"
        );
    }
}

#[test]
fn a_justification_entails_needs_every_axiom_and_has_a_valid_proof() {
    let mut reasons = BTreeSet::new();
    for (seed, features) in seeds(30).flat_map(|seed| FRAGMENTS.map(|features| (seed, features))) {
        let mut generator = Generator::new(seed, features);
        let axioms = generator.ontology(12);
        let mut reasoner = Reasoner::of(axioms.clone());
        for question in questions(&mut generator) {
            if reasoner.entails(&question, &budget()) != Answer::Yes {
                continue;
            }
            let case = format!("seed {seed}: {question:?} from\n{}", show(&axioms));
            let Explanation::Follows { proofs, .. } = explain(&mut reasoner, &question, Limits::default(), &budget())
            else {
                panic!("no proof in {case}");
            };
            assert!(proofs[0].justification.axioms.iter().all(|axiom| axioms.contains(axiom)), "{case}");
            check_proof(&proofs[0], &question, &case);
            let name = |step: &Step| format!("{:?}", step.reason).split('(').next().map(str::to_owned);
            reasons.extend(proofs[0].steps.iter().filter_map(name));
        }
    }
    for reason in ["Through", "Condition", "Successor", "Simulation", "Inconsistent"] {
        assert!(reasons.contains(reason), "no step had {reason}");
    }
}

/// Inverses, value restrictions and unions, densely enough that most questions need them.
fn expressive_axiom(generator: &mut Generator, is_horn: bool) -> Axiom {
    let role = |it: &mut Generator| if it.rng.u8(..3) == 0 { it.role().inverse() } else { it.role() };
    let class = |it: &mut Generator| Concept::Class(it.class());
    let g = generator;
    match g.rng.u8(..if is_horn { 14 } else { 20 }) {
        0..=3 => Axiom::SubClass(class(g), Concept::exists(role(g), class(g))),
        4..=6 => Axiom::SubClass(class(g), Concept::forall(role(g), class(g))),
        7..=9 => Axiom::SubClass(Concept::exists(role(g), class(g)), class(g)),
        10 => Axiom::SubClass(Concept::and([class(g), class(g)]), class(g)),
        11 => Axiom::Chain([role(g), role(g)].into(), g.role()),
        12 if g.rng.bool() => Axiom::SubRole(role(g), role(g)),
        12 => Axiom::Characteristic(role(g), Characteristic::Functional),
        13 => Axiom::RoleAssertion(g.role(), g.individual(), g.individual()),
        14 | 15 => Axiom::SubClass(class(g), Concept::or([class(g), class(g)])),
        16 => Axiom::SubClass(Concept::forall(role(g), class(g)), class(g)),
        17 => Axiom::SubClass(class(g), class(g).negated()),
        _ => g.axiom(),
    }
}

#[test]
fn beyond_el_each_step_follows_from_its_premises_and_few_lack_a_rule() {
    let (mut reasons, mut proofs, mut lumped) = (BTreeSet::new(), 0, Vec::new());
    for seed in seeds(400) {
        let mut generator = Generator::new(seed, Features { beyond: true, nary: seed % 4 == 0, ..Features::EL });
        let axioms: Vec<_> = (0..10).map(|_| Arc::new(expressive_axiom(&mut generator, seed % 3 == 0))).collect();
        let (mut reasoner, quick) = (Reasoner::of(axioms.clone()), || Budget::of(Duration::from_millis(500)));
        // With no time for what is beyond EL, saturation shows which questions are within it.
        let mut within_el = Reasoner::new();
        within_el.set_budget(Duration::ZERO);
        within_el.apply(crate::reasoner::Delta { added: axioms.clone(), ..Default::default() });
        for question in questions(&mut generator) {
            if within_el.entails_quickly(&question) == Answer::Yes
                || reasoner.entails(&question, &quick()) != Answer::Yes
            {
                continue;
            }
            let justification = justify(&reasoner, &question, &quick().extended(Duration::from_secs(2)));
            if !justification.is_minimal {
                continue;
            }
            let case = format!("seed {seed}: {question:?} from\n{}", show(&justification.axioms));
            let steps = super::proof::prove(&justification.axioms, &question, &budget());
            reasons
                .extend(steps.iter().filter_map(|it| format!("{:?}", it.reason).split('(').next().map(str::to_owned)));
            proofs += 1;
            if steps
                .iter()
                .any(|it| matches!(it.reason, Reason::Together | Reason::Counting(_)) && it.premises.len() > 2)
            {
                lumped.push(case.clone());
            }
            let folded = super::step::fold(steps.clone(), 3);
            assert!(folded.len() <= 3, "{case}");
            for steps in [steps, folded] {
                check_proof(&Proof { justification: justification.clone(), steps }, &question, &case);
            }
        }
    }
    for reason in ["Universal", "Inverse", "Back", "Cases", "AtMostOne"] {
        assert!(reasons.contains(reason), "no step had {reason}");
    }
    assert!(proofs >= 40 && lumped.len() * 20 <= proofs, "of {proofs} proofs:\n{}", lumped.join("\n"));
}

#[test]
fn a_swrl_rule_is_one_step_with_the_values_of_its_variables() {
    let read = |text| crate::syntax::read_document(text, 0).0.axioms.into_iter().map(|it| it.axiom).collect::<Vec<_>>();
    let axioms = read(
        "(a, b) ∈ r\nb ∈ B\nB ⊑ C\nD ⊑ E\nowl DLSafeRule(Body(ObjectPropertyAtom(r Variable(x) Variable(y)) \
         ClassAtom(C Variable(y))) Head(ClassAtom(D Variable(x))))",
    );
    let steps = super::proof::prove(&axioms, &read("a ∈ E")[0], &budget());
    let conclusions: Vec<_> = steps.iter().map(|step| Arc::new(step.conclusion.clone())).collect();
    assert_eq!(conclusions, read("b ∈ C\na ∈ D\na ∈ E"));
    assert!(matches!(&steps[1].reason, Reason::Rule(binding) if binding.len() == 2), "{steps:?}");
}

#[test]
fn a_proof_ends_where_it_first_reaches_the_question() {
    let read = |text| crate::syntax::read_document(text, 0).0.axioms.into_iter().map(|it| it.axiom).collect::<Vec<_>>();
    let question = read("E ⊑ ¬⊤").remove(0);
    let steps = super::proof::prove(&read("C ⊑ ¬⊤\nE ⊑ C"), &question, &budget());
    assert_eq!(steps.iter().map(|step| &step.conclusion).collect::<Vec<_>>(), [&*question]);
}

#[test]
fn the_hitting_set_tree_finds_what_brute_force_finds() {
    let mut several = 0;
    for seed in seeds(80) {
        let mut generator = Generator::new(seed, Features { nominals: false, loops: false, ..Features::EL });
        generator.classes.truncate(3);
        let axioms = Vec::from_iter(BTreeSet::from_iter(generator.ontology(7)));
        let question = Axiom::SubClass(Concept::Class(generator.classes[0]), Concept::Class(generator.classes[1]));
        let limits = Limits { justifications: 100, ..Limits::default() };
        let explanation = explain(&mut Reasoner::of(axioms.clone()), &question, limits, &budget());
        let Explanation::Follows { proofs, is_all: true } = explanation else { continue };

        let subset = |bits: u32| {
            (0..axioms.len()).filter(|at| bits >> at & 1 == 1).map(|at| axioms[at].clone()).collect::<Vec<_>>()
        };
        let mut minimal: Vec<u32> = Vec::new();
        for bits in 0..1 << axioms.len() {
            if minimal.iter().all(|known| known & !bits != 0)
                && entails(&subset(bits), &question, &budget()) == Answer::Yes
            {
                minimal.push(bits);
            }
        }
        let (mut found, mut expected): (Vec<_>, Vec<_>) =
            (proofs.into_iter().map(|it| it.justification.axioms).collect(), minimal.into_iter().map(subset).collect());
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "seed {seed}:\n{}", show(&axioms));
        several += usize::from(found.len() > 1);
    }
    assert!(several >= 3, "only {several} had several");
}

#[test]
fn a_long_path_is_explained_without_trying_each_link() {
    let class = |n: usize| Concept::Class(crate::reasoner::testing::name(&format!("C{n}")));
    let mut reasoner = Reasoner::of((0..400).map(|n| Arc::new(Axiom::SubClass(class(n), class(n + 1)))));
    let explanation = explain(&mut reasoner, &Axiom::SubClass(class(0), class(400)), Limits::default(), &budget());
    let Explanation::Follows { proofs, .. } = explanation else { panic!("{explanation:?}") };
    assert_eq!(
        (proofs[0].justification.axioms.len(), proofs[0].justification.is_minimal, proofs[0].steps.len()),
        (400, true, 1)
    );
}
