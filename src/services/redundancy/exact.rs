//! Asks a copy of a small ontology whether a parent still follows once its statement is taken out.

use std::sync::Arc;
use std::time::Duration;

use super::Redundant;
use super::structural::candidates;
use super::told::Told;
use crate::model::{Axiom, Concept, EntityKind, Iri};
use crate::reasoner::{Answer, Budget, Delta, Reasoner};
use crate::services::explain::justify;

/// Up to this many axioms, testing all parents after each edit takes a few milliseconds.
const SMALL: usize = 500;
/// For all the tests together, where they need the stronger engines.
const PATIENCE: Duration = Duration::from_millis(500);

pub fn is_small(reasoner: &Reasoner) -> bool {
    reasoner.axioms().nth(SMALL).is_none()
}

pub struct Exact<'a> {
    live: &'a Reasoner,
    copy: Option<Reasoner>,
    budget: Budget,
    has_cases: bool,
}

impl<'a> Exact<'a> {
    pub fn new(live: &'a Reasoner, budget: &Budget) -> Exact<'a> {
        let has_cases = is_small(live) && live.efforts().len() > 1;
        Exact { live, copy: None, budget: budget.within(PATIENCE), has_cases }
    }

    /// Adds the findings that the structural proof missed.
    pub fn complete(&mut self, told: &Told, class: Iri, found: &mut Vec<Redundant>) {
        for (axiom, _, parent) in candidates(told, class) {
            let is_found = found.iter().any(|it| it.axiom == *axiom && it.parent == parent);
            if !is_found && !self.budget.is_spent() && self.has_other_source(axiom, class, parent) {
                found.extend(self.test(Redundant { axiom: axiom.clone(), class, parent, support: Vec::new() }));
            }
        }
    }

    /// Whether anything else could put an instance of the class into the parent.
    fn has_other_source(&self, own: &Axiom, class: Iri, parent: Iri) -> bool {
        let is_named_inside = |concept: &Concept| {
            let mut found = false;
            for it in concept.operands().iter() {
                it.each_entity(&mut |entity| found |= entity.iri == parent);
            }
            found
        };
        self.live.axioms_about(EntityKind::Class.entity(parent)).iter().any(|axiom| match &**axiom {
            Axiom::SubClass(Concept::Class(sub), sup) if !sup.conjuncts().into_iter().any(is_named_inside) => {
                // By cases, a class may reach the parent through others that it does not lie below.
                **axiom != *own && *sub != parent && (self.has_cases || self.live.is_subclass(class, *sub))
            }
            _ => true,
        })
    }

    fn test(&mut self, candidate: Redundant) -> Option<Redundant> {
        let copy = self.copy.get_or_insert_with(|| Reasoner::of(self.live.axioms().cloned()));
        let (own, rest) = (vec![candidate.axiom.clone()], Vec::from_iter(candidate.remainder().map(Arc::new)));
        let question = Axiom::SubClass(Concept::Class(candidate.class), Concept::Class(candidate.parent));
        copy.apply(Delta { added: rest.clone(), removed: own.clone(), ..Delta::default() });
        let follows = copy.entails(&question, &self.budget) == Answer::Yes;
        let support = follows.then(|| justify(copy, &question, &self.budget).axioms);
        let support = support.map(|axioms| axioms.into_iter().filter(|it| !rest.contains(it)).collect());
        copy.apply(Delta { added: own, removed: rest, ..Delta::default() });
        Some(Redundant { support: support?, ..candidate })
    }
}
