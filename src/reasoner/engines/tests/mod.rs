mod agreement;
mod examples;
mod interpretation;
mod models;
mod random;
mod saturation;
mod swrl;

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::program::{Unfolding, compile};
use super::theory::Theory;
use super::{Countermodel, Findings, Known, Task, classification};
use crate::model::{Axiom, EntityKind, Iri};
use crate::reasoner::Budget;

/// Random input can be hard. What does not finish in this time is left out, and tests count how often that is.
fn budget() -> Budget {
    Budget::of(Duration::from_millis(300))
}

/// Asks for every class, `owl:Thing` and every individual.
fn task(axioms: &[Arc<Axiom>], questions: Vec<Arc<Axiom>>) -> Task {
    let named = |kind, mut names: Vec<Iri>| {
        for axiom in axioms.iter() {
            axiom.each_entity(&mut |entity| names.extend((entity.kind == kind).then_some(entity.iri)))
        }
        names.sort();
        names.dedup();
        names.into_iter().map(|name| Known { name, subsumers: Vec::new() }).collect()
    };
    let (classes, individuals) =
        (named(EntityKind::Class, vec![Iri::THING]), named(EntityKind::Individual, Vec::new()));
    Task { axioms: axioms.to_vec(), classes, individuals, questions }
}

/// With no help from saturation, and without lazy unfolding.
fn by_tableau(task: &Task) -> Findings {
    let program = compile(Theory::of(task), Unfolding::Eager, &Budget::unlimited()).unwrap();
    classification::decide(task, &program, false, Instant::now(), &budget())
}

fn is_folded(model: &Countermodel) -> bool {
    model.elements.iter().any(|element| element.continues_as.is_some())
}
