//! The paths that only large inputs take: threads, giving up on over-deletion, long disjointness and large counts.

use std::sync::Arc;

use crate::model::{Axiom, Bound, Concept, Iri, Role};
use crate::reasoner::testing::{Features, Generator, name, seeds};
use crate::reasoner::{Changes, Delta, Reasoner};

fn class(number: usize) -> Concept {
    Concept::Class(name(&format!("C{number}")))
}

fn inclusion(sub: Concept, sup: Concept) -> Arc<Axiom> {
    Arc::new(Axiom::SubClass(sub, sup))
}

fn taxonomy(reasoner: &Reasoner) -> Vec<(Iri, Vec<Iri>, Vec<Iri>)> {
    let mut classes = reasoner.classes();
    classes.sort();
    classes.into_iter().map(|class| (class, reasoner.parents(class), reasoner.equivalents(class))).collect()
}

#[test]
fn threads_find_what_one_edit_at_a_time_does() {
    for seed in seeds(1) {
        let mut generator = Generator::new(seed, Features::default());
        generator.classes = (0..1500).filter_map(|number| class(number).as_class()).collect();
        let (r, s) = (generator.roles[0], generator.role());
        let mut axioms = vec![Arc::new(Axiom::Chain([r, s].into(), r))];
        while axioms.len() < 900 {
            let (axiom, mut has_top) = (generator.axiom(), false);
            axiom.each_concept(&mut |concept| concept.walk(&mut |part| has_top |= *part == Concept::Top));
            axioms.extend((!has_top).then(|| Arc::new(axiom)));
        }
        let mut stepwise = Reasoner::new();
        for few in axioms.chunks(5) {
            stepwise.apply(Delta { added: few.to_vec(), ..Delta::default() });
        }
        assert_eq!(taxonomy(&stepwise), taxonomy(&Reasoner::of(axioms)), "seed {seed}");
    }
}

#[test]
fn a_deletion_that_touches_everything_starts_afresh() {
    let chain: Vec<_> = (1..600).map(|number| inclusion(class(number), class(number - 1))).collect();
    let mut reasoner = Reasoner::of(chain.clone());
    assert_eq!(reasoner.apply(Delta { removed: chain[..1].to_vec(), ..Delta::default() }), Changes::Everything);
    assert_eq!(taxonomy(&reasoner), taxonomy(&Reasoner::of(chain[1..].to_vec())));
    let at_the_leaf = reasoner.apply(Delta { removed: chain[598..].to_vec(), ..Delta::default() });
    assert_eq!(at_the_leaf, Changes::Classes(vec![name("C599")]));
}

#[test]
fn every_two_members_of_a_long_disjointness_clash() {
    let mut axioms = vec![Arc::new(Axiom::DisjointClasses((0..11).map(class).collect()))];
    let pairs: Vec<(usize, usize)> = (0..11).flat_map(|i| (0..=i).map(move |j| (i, j))).collect();
    axioms.extend(
        pairs.iter().zip(100..).map(|(&(i, j), both)| inclusion(class(both), Concept::and([class(i), class(j)]))),
    );
    let reasoner = Reasoner::of(axioms);
    for (&(i, j), both) in pairs.iter().zip(100..) {
        assert_eq!(reasoner.is_satisfiable(name(&format!("C{both}"))), i == j, "{i} and {j}");
    }
}

#[test]
fn a_count_is_never_spelled_out() {
    let at_least = |n, filler| Concept::Count(Bound::Min, n, Role::named(name("r")), Box::new(class(filler)));
    let reasoner = Reasoner::of([
        inclusion(class(0), at_least(4_000_000_000, 1)),
        inclusion(class(1), class(2)),
        inclusion(at_least(4_000_000_000, 2), class(3)),
        inclusion(at_least(4_000_000_001, 2), class(4)),
    ]);
    assert!(reasoner.is_complete());
    assert_eq!(reasoner.parents(name("C0")), [name("C3")]);
}
