//! Each form on seeded random input: it has the form's shape, and the reasoner finds the same of the old names.

use std::time::Duration;

use super::*;
use crate::model::Role;
use crate::reasoner::testing::{Features, Generator, seeds, show};
use crate::reasoner::{Answer, Budget, Reasoner};

/// Normalises what `draw` gives, without the axioms that are refused.
fn check(
    form: Form,
    features: Features,
    draw: impl Fn(&mut Generator) -> Vec<Axiom>,
    has_shape: impl Fn(&Axiom, &[Axiom]) -> bool,
) {
    let (mut compared, mut changed) = (0, 0);
    for seed in seeds(40) {
        let mut generator = Generator::new(seed, features);
        let mut axioms: Vec<_> = draw(&mut generator).into_iter().map(Arc::new).collect();
        let normal = loop {
            match normalize(&axioms, form, "urn:el:", |_| false) {
                Ok(normal) => break normal,
                Err(refusals) => axioms.retain(|axiom| refusals.iter().all(|it| it.0 != *axiom)),
            }
        };
        let shared: Vec<_> = normal.iter().cloned().map(Arc::new).collect();
        let case = format!("seed {seed}:\n{}\nbecame\n{}", show(&axioms), show(&shared));
        assert!(normal.iter().all(|axiom| has_shape(axiom, &normal)), "{case}");
        changed += usize::from(shared != axioms);
        let mut questions: Vec<Axiom> =
            axioms.iter().filter(|it| !matches!(***it, Axiom::Gfp(..))).map(|it| (**it).clone()).collect();
        for _ in 0..12 {
            let (name, concept) = (Concept::Class(generator.class()), generator.plain(2));
            questions.extend([Axiom::SubClass(name.clone(), concept.clone()), Axiom::SubClass(concept, name)]);
        }
        let mut reasoners = [axioms, shared].map(Reasoner::of);
        for question in questions {
            let [old, new] =
                reasoners.each_mut().map(|it| it.entails(&question, &Budget::of(Duration::from_millis(200))));
            if old != Answer::Unknown && new != Answer::Unknown {
                assert_eq!(old, new, "{question:?} in {case}");
                compared += 1;
            }
        }
    }
    assert!(compared > 800 && changed > 20, "{compared} answers were compared, and {changed} ontologies changed");
}

fn every_part(axiom: &Axiom, test: impl Fn(&Concept) -> bool) -> bool {
    let mut passes = true;
    axiom.each_concept(&mut |concept| concept.walk(&mut |part| passes &= test(part)));
    passes
}

const BEYOND: Features = Features { beyond: true, roles: false, loops: false, ..Features::EL };

#[test]
fn the_i_normal_form() {
    let draw = |it: &mut Generator| {
        it.roles.extend(it.roles.clone().into_iter().map(Role::inverse));
        let mut axioms: Vec<_> = (0..6).map(|_| it.axiom()).collect();
        axioms.push(Axiom::SubClass(it.plain(1), Concept::forall(it.role(), it.plain(2))));
        axioms
    };
    let is_name = |concept: &Concept| concept.as_class().is_some();
    check(Form::Eli, Features { roles: true, ..Features::default() }, draw, |axiom, _| match axiom {
        Axiom::SubClass(Concept::And(all), sup) => all.len() == 2 && all.iter().all(is_name) && is_name(sup),
        Axiom::SubClass(sub, Concept::Exists(_, filler) | Concept::Forall(_, filler)) => {
            is_name(sub) && is_name(filler)
        }
        Axiom::SubClass(sub, sup) => is_name(sub) && is_name(sup),
        _ => every_part(axiom, |_| false),
    });
}

#[test]
fn the_hybrid_normal_form() {
    let draw = |it: &mut Generator| {
        let defined = it.classes[..it.classes.len() / 2 + 1].to_vec();
        let mut axioms: Vec<_> =
            defined.iter().map(|&name| Axiom::Gfp(name, Concept::and([it.plain(0), it.plain(3)]))).collect();
        axioms.extend((0..6).map(|_| it.axiom()));
        axioms
    };
    check(Form::Hybrid, Features::default(), draw, |axiom, all| {
        let is_defined =
            |it: &Concept| all.iter().any(|other| matches!(other, Axiom::Gfp(name, _) if *it == Concept::Class(*name)));
        let Axiom::Gfp(_, body) = axiom else { return true };
        body.conjuncts().into_iter().all(|it| it.operands().first().map_or(!is_defined(it), is_defined))
    });
}

#[test]
fn the_negation_normal_form() {
    let draw = |it: &mut Generator| {
        let negated = |it: &mut Generator| {
            Axiom::EquivalentClasses([Concept::Class(it.class()), it.concept(2, true).negated()].into())
        };
        vec![negated(it), negated(it), it.axiom()]
    };
    check(Form::Nnf, Features { data: true, nary: true, ..BEYOND }, draw, |axiom, _| {
        every_part(axiom, |part| match part {
            Concept::Not(inner) => matches!(**inner, Concept::Class(_) | Concept::OneOf(_)),
            _ => true,
        })
    });
}

#[test]
fn the_unfolded_form() {
    let draw = |it: &mut Generator| {
        let (names, mut axioms) = (it.classes.clone(), Vec::new());
        for (at, &name) in names.iter().enumerate().skip(1) {
            it.classes = names[..at].to_vec();
            let body =
                Concept::and([it.concept(1, false), Concept::forall(it.role(), it.concept(1, false)), it.plain(0)]);
            let name = Concept::Class(name);
            axioms.push(if it.rng.bool() {
                Axiom::SubClass(name, body)
            } else {
                Axiom::EquivalentClasses([name, body].into())
            });
        }
        it.classes = names;
        axioms.push(it.axiom());
        axioms
    };
    check(Form::Unfolded, BEYOND, draw, |axiom, all| {
        let Axiom::EquivalentClasses(sides) = axiom else { return !matches!(axiom, Axiom::SubClass(..)) };
        let is_defined =
            |it: &Concept| all.iter().any(|other| matches!(other, Axiom::EquivalentClasses(all) if all[0] == *it));
        every_part(&Axiom::SubClass(Concept::Top, sides[1].clone()), |part| {
            let roles: Vec<_> = part
                .conjuncts()
                .into_iter()
                .filter(|it| matches!(it, Concept::Forall(..)))
                .map(Concept::role)
                .collect();
            !is_defined(part) && roles.iter().enumerate().all(|(at, role)| !roles[..at].contains(role))
        })
    });
}
