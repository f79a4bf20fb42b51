//! After a random walk of edits and marks, the impact equals a comparison of two fresh runs.

use std::collections::BTreeSet;

use super::*;
use crate::reasoner::Delta;
use crate::reasoner::testing::{Features, Generator, seeds, show};

/// Of the classes that are not unsatisfiable in the other version either.
fn subsumptions(own: &Reasoner, other: &Reasoner) -> BTreeSet<(Iri, Iri)> {
    let classes = own.classes().into_iter().filter(|&it| !other.has_class(it) || other.is_satisfiable(it));
    classes.flat_map(|class| own.subsumers(class).into_iter().map(move |sup| (class, sup))).collect()
}

#[test]
fn the_impact_is_the_difference_of_two_fresh_runs() {
    let mut changes = 0;
    for seed in seeds(60) {
        let mut generator = Generator::new(seed, Features { nominals: false, loops: false, ..Features::EL });
        let mut axioms = generator.ontology(10);
        let (mut reasoner, mut impact, mut marked) = (Reasoner::of(axioms.clone()), Impact::default(), axioms.clone());
        for _ in 0..20 {
            let mut delta = Delta::default();
            if generator.rng.bool() && !axioms.is_empty() {
                delta.removed.push(axioms.swap_remove(generator.rng.usize(..axioms.len())));
            } else {
                delta.added.push(generator.axiom_for(&axioms));
                axioms.extend(delta.added.clone());
            }
            impact.will_edit(&reasoner, &delta.added, &delta.removed);
            impact.changed(&reasoner.apply(delta));
            if generator.rng.u8(..4) == 0 {
                impact.mark();
                marked.clone_from(&axioms);
            }
            let (old, new) = (Reasoner::of(marked.clone()), Reasoner::of(axioms.clone()));
            if generator.rng.bool() || !old.is_consistent() || !new.is_consistent() {
                continue;
            }
            assert!(impact.settle(&reasoner, &Budget::unlimited()));
            let (diff, tally) = (impact.diff(&reasoner), impact.tally(&reasoner));
            let expected = |own, other, stated: &[Arc<Axiom>]| {
                let stated: Vec<_> = stated.iter().flat_map(|axiom| stated_parents(axiom)).collect();
                Vec::from_iter(
                    (&subsumptions(own, other) - &subsumptions(other, own))
                        .into_iter()
                        .filter(|it| !stated.contains(it)),
                )
            };
            let case = format!("seed {seed}:\n{}\nto\n{}", show(&marked), show(&axioms));
            assert_eq!(diff.inferred.gained, expected(&new, &old, &diff.stated.gained), "{case}");
            assert_eq!(diff.inferred.lost, expected(&old, &new, &diff.stated.lost), "{case}");
            let unsatisfiable = new.unsatisfiable().into_iter().filter(|it| !old.unsatisfiable().contains(it));
            assert_eq!(diff.unsatisfiable.gained, unsatisfiable.collect::<Vec<_>>(), "{case}");
            assert_eq!((tally.gained, tally.lost), (diff.inferred.gained.len(), diff.inferred.lost.len()));
            changes += tally.gained + tally.lost;
        }
    }
    assert!(changes > 50, "only {changes} subsumptions changed");
}
