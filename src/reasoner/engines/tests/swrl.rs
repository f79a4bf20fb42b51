//! Rules against their ground instances, which nominals and the top role can say.

use std::sync::Arc;

use super::random::{Logic, Source};
use super::{budget, by_tableau, task};
use crate::model::{Atom, Axiom, Concept, EntityKind, Iri, Role, Rule, Term};
use crate::reasoner::Reasoner;
use crate::reasoner::testing::{name, seeds, show};

fn random_atom(source: &mut Source) -> Atom {
    let [a, b] = [(); 2].map(|()| match source.names.rng.usize(..7) {
        0 => Term::Individual(source.names.individual()),
        number => Term::Variable(name(["x", "y"][number % 2])),
    });
    match source.names.rng.usize(..12) {
        0 => Atom::Same(a, b),
        1 => Atom::Different(a, b),
        2 | 3 => Atom::Class(source.concept(1, true), a),
        4..=7 => Atom::Class(Concept::Class(source.names.class()), a),
        _ => Atom::Role(source.names.role(), a, b),
    }
}

/// The instance with these individuals for `x` and `y`.
fn ground(rule: &Rule, [x, y]: [Iri; 2]) -> Arc<Axiom> {
    let one = |term: &Term| match *term {
        Term::Individual(individual) => Concept::nominal(individual),
        Term::Variable(variable) if variable == name("x") => Concept::nominal(x),
        _ => Concept::nominal(y),
    };
    let holds = |atom: &Atom| {
        let (subject, concept) = match atom {
            Atom::Class(concept, a) => (a, concept.clone()),
            Atom::Role(role, a, b) => (a, Concept::exists(*role, one(b))),
            Atom::Same(a, b) => (a, one(b)),
            Atom::Different(a, b) => (a, one(b).negated()),
            _ => unreachable!("no such atom is drawn"),
        };
        Concept::exists(Role::TOP, Concept::and([one(subject), concept]))
    };
    let broken = Concept::and(rule.body.iter().map(holds)).negated();
    Arc::new(Axiom::ClassAssertion(x, Concept::or([broken, Concept::and(rule.head.iter().map(holds))])))
}

#[test]
fn rules_agree_with_their_ground_instances() {
    let (mut compared, mut mattered) = (0, 0);
    for seed in seeds(150) {
        let mut source = Source::new(seed, [Logic::Eli, Logic::Shi, Logic::Sroiq][seed as usize % 3]);
        let mut axioms = source.axioms(4);
        let individuals = source.names.individuals.clone();
        for &a in &individuals {
            let names = &mut source.names;
            axioms.push(Arc::new(Axiom::Declaration(EntityKind::Individual.entity(a))));
            axioms.push(Arc::new(Axiom::ClassAssertion(a, Concept::Class(names.class()))));
            axioms.push(Arc::new(Axiom::RoleAssertion(names.role(), a, names.individual())));
        }
        let (mut with_rules, mut grounded) = (axioms.clone(), axioms.clone());
        for atoms in [1, 2] {
            let rule = Rule {
                body: (0..atoms).map(|_| random_atom(&mut source)).collect(),
                head: vec![random_atom(&mut source)],
            };
            let pairs = individuals.iter().flat_map(|&x| individuals.iter().map(move |&y| [x, y]));
            grounded.extend(pairs.map(|pair| ground(&rule, pair)));
            with_rules.push(Arc::new(Axiom::Rule(Box::new(rule))));
        }
        let [ours, without] = [&with_rules, &axioms].map(|axioms| {
            let mut reasoner = Reasoner::of(axioms.iter().cloned());
            reasoner.finish(&budget());
            reasoner
        });
        let task = task(&grounded, Vec::new());
        for (known, found) in task.individuals.iter().zip(by_tableau(&task).individuals) {
            if found.complete && ours.is_complete() {
                let types = if ours.is_consistent() { ours.types(known.name) } else { vec![Iri::NOTHING] };
                assert_eq!(types, found.subsumers, "seed {seed}: {known:?}\n{}", show(&with_rules));
                compared += 1;
                mattered += u64::from(ours.types(known.name) != without.types(known.name));
            }
        }
    }
    assert!(compared > seeds(150).end * 2 && mattered > seeds(150).end / 5, "{compared} compared, {mattered} mattered");
}
