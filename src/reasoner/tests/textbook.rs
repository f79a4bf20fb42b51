//! Saturation against the naive rules.

use super::naive::Naive;
use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::testing::{Features, Generator, seeds, show};
use crate::reasoner::{Answer, Reasoner};

/// Checks every answer that saturation calls final, and that most are.
fn agrees(features: Features, quick: u64, size: usize, least_share: f64) {
    let (mut asked, mut answered) = (0, 0);
    for seed in seeds(quick) {
        let mut generator = Generator::new(seed, features);
        let axioms = generator.ontology(size);
        let mut reasoner = Reasoner::of(axioms.clone());
        let mut subs: Vec<Concept> = generator.classes.iter().map(|&name| Concept::Class(name)).collect();
        subs.extend([Concept::Top, generator.concept(2, false)]);
        subs.extend(features.nominals.then(|| Concept::nominal(generator.individual())));
        for sub in subs {
            let naive = Naive::new(&axioms, &generator.individuals, &sub);
            let mut sups: Vec<Concept> = generator.classes.iter().map(|&name| Concept::Class(name)).collect();
            sups.extend([Concept::Bottom, generator.concept(2, true), generator.concept(2, true)]);
            let is_closed = reasoner.models(std::slice::from_ref(&sub))[0].is_exact()
                && !reasoner.saturation.individuals_are_open();
            for sup in sups {
                let question = Axiom::SubClass(sub.clone(), sup.clone());
                let answer = reasoner.entails_quickly(&question);
                asked += 1;
                // Beyond its fragment the naive model is no reference.
                if answer != Answer::Unknown && is_closed {
                    answered += 1;
                    assert_eq!(
                        answer == Answer::Yes,
                        naive.entails(&sup),
                        "seed {seed}: {question:?}\n{}",
                        show(&axioms)
                    );
                }
            }
        }
        check_reduction(&reasoner);
    }
    assert!(f64::from(answered) >= least_share * f64::from(asked), "only {answered} of {asked} were answered");
}

/// The parents, children and equivalents are what the subsumptions say.
pub fn check_reduction(reasoner: &Reasoner) {
    let mut classes = reasoner.classes();
    classes.retain(|&class| reasoner.is_satisfiable(class));
    classes.sort();
    let strictly = |sub, sup| reasoner.is_subclass(sub, sup) && !reasoner.is_subclass(sup, sub);
    let directly =
        |sub, sup| strictly(sub, sup) && !classes.iter().any(|&mid| strictly(sub, mid) && strictly(mid, sup));
    let those = |test: &dyn Fn(Iri) -> bool| classes.iter().copied().filter(|&other| test(other)).collect::<Vec<_>>();
    for &class in classes.iter().filter(|_| reasoner.is_complete()) {
        assert_eq!(reasoner.parents(class), those(&|other| directly(class, other)), "parents of {class:?}");
        assert_eq!(reasoner.children(class), those(&|other| directly(other, class)), "children of {class:?}");
        let mut equivalents = reasoner.equivalents(class);
        equivalents.retain(|&other| other != Iri::THING);
        assert_eq!(
            equivalents,
            those(&|other| other != class && reasoner.is_subclass(class, other) && !strictly(class, other))
        );
    }
}

#[test]
fn plain_el() {
    agrees(Features::default(), 60, 12, 1.0);
}

#[test]
fn roles() {
    agrees(Features { roles: true, bottom: true, ..Features::default() }, 80, 12, 0.9);
}

#[test]
fn owl_2_el() {
    agrees(Features::EL, 120, 10, 0.85);
}

#[test]
fn greatest_fixpoints() {
    agrees(Features { gfp: true, roles: true, ..Features::default() }, 80, 10, 0.9);
    agrees(Features { gfp: true, ..Features::EL }, 40, 10, 0.85);
}

#[test]
fn nary_restrictions() {
    agrees(Features { nary: true, roles: true, ..Features::default() }, 100, 8, 0.5);
}
