//! Findings on seeded random ontologies, against taking each parent out and asking.

use std::collections::BTreeSet;

use super::*;
use crate::reasoner::testing::{Features, Generator, seeds, show};
use crate::reasoner::{Answer, Delta};

fn ontology(seed: u64) -> Vec<Arc<Axiom>> {
    let mut generator =
        Generator::new(seed, Features { roles: true, gfp: seed.is_multiple_of(4), ..Features::default() });
    let mut axioms = generator.ontology(8);
    for _ in 0..4 {
        let parents = [Concept::Class(generator.class()), generator.plain(1)];
        let sup = Concept::and(parents.into_iter().take(generator.rng.usize(1..=2)));
        axioms.push(Arc::new(Axiom::SubClass(Concept::Class(generator.class()), sup)));
    }
    axioms
}

fn without(axioms: &[Arc<Axiom>], finding: &Redundant) -> Vec<Arc<Axiom>> {
    let mut rest = axioms.to_vec();
    rest.remove(rest.iter().position(|it| *it == finding.axiom).unwrap());
    rest.into_iter().chain(finding.remainder().map(Arc::new)).collect()
}

fn gives_parent(axioms: Vec<Arc<Axiom>>, finding: &Redundant) -> bool {
    let question = Axiom::SubClass(Concept::Class(finding.class), Concept::Class(finding.parent));
    Reasoner::of(axioms).entails(&question, &Budget::unlimited()) == Answer::Yes
}

#[test]
fn a_small_ontology_has_exactly_the_redundant_parents_found() {
    let (mut exact, mut structural) = (0, 0);
    for seed in seeds(150) {
        let (axioms, mut redundancy) = (ontology(seed), Redundancy::default());
        let mut reasoner = Reasoner::of(axioms.clone());
        reasoner.finish(&Budget::unlimited());
        redundancy.edited(&reasoner, &axioms, &[], &Changes::Everything);
        let found: Vec<_> = redundancy.test(&reasoner, &Budget::unlimited()).into_iter().flat_map(|it| it.1).collect();
        for finding in &found {
            let support = finding.support.iter().cloned().chain(finding.remainder().map(Arc::new)).collect();
            let rest = without(&axioms, finding);
            assert!(gives_parent(support, finding), "seed {seed}: {finding:?} in\n{}", show(&axioms));
            assert!(finding.support.iter().all(|it| rest.contains(it)), "seed {seed}: {finding:?}");
        }
        let mut expected = BTreeSet::new();
        for class in reasoner.classes() {
            structural += structural::find(&redundancy.told, &reasoner, class).len();
            for (axiom, _, parent) in structural::candidates(&redundancy.told, class) {
                let candidate = Redundant { axiom: axiom.clone(), class, parent, support: Vec::new() };
                expected
                    .extend(gives_parent(without(&axioms, &candidate), &candidate).then(|| (axiom.clone(), parent)));
            }
        }
        exact += expected.len();
        assert_eq!(
            BTreeSet::from_iter(found.into_iter().map(|it| (it.axiom, it.parent))),
            expected,
            "seed {seed}:\n{}",
            show(&axioms)
        );
    }
    assert!(exact > 100 && structural * 10 > exact * 7, "the structural proof found {structural} of {exact}");
}

#[test]
fn fixes_one_after_another_keep_the_taxonomy_of_a_large_ontology() {
    let filler = |n| Axiom::Declaration(crate::model::EntityKind::Role.entity(Iri::new(&format!("urn:filler:{n}"))));
    let padding: Vec<_> = (0..600).map(|n| Arc::new(filler(n))).collect();
    let mut fixes = 0;
    for seed in seeds(60) {
        let axioms = [ontology(seed), padding.clone()].concat();
        let (mut reasoner, mut redundancy) = (Reasoner::of(axioms.clone()), Redundancy::default());
        let classes = reasoner.classes();
        let taxonomy = |reasoner: &Reasoner| Vec::from_iter(classes.iter().map(|&it| reasoner.subsumers(it)));
        let (before, mut shown) = (taxonomy(&reasoner), std::collections::BTreeMap::new());
        redundancy.edited(&reasoner, &axioms, &[], &Changes::Everything);
        loop {
            shown.extend(redundancy.test(&reasoner, &Budget::unlimited()));
            let Some(finding) = shown.values().flatten().next().cloned() else { break };
            let (added, removed) = (Vec::from_iter(finding.remainder().map(Arc::new)), vec![finding.axiom]);
            let changes = reasoner.apply(Delta { added: added.clone(), removed: removed.clone(), ..Delta::default() });
            redundancy.edited(&reasoner, &added, &removed, &changes);
            assert_eq!(taxonomy(&reasoner), before, "seed {seed}:\n{}", show(&ontology(seed)));
            fixes += 1;
        }
    }
    assert!(fixes > 30, "only {fixes} fixes");
}
