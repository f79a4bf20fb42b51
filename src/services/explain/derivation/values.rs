//! Data values. The reasoner compares them, since it knows the datatypes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::terms::{Shape, Term};
use super::{Axioms, Claim, Derivation, Rule};
use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::Answer;
use crate::services::explain::justification::{entails, shrink};

/// For some data restrictions and a further one: which of them give it, and with which axioms.
pub type Values<'a> = FxHashMap<(Vec<Term>, Term), Option<(Vec<Term>, Axioms<'a>)>>;

fn is_about_values(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::SubDataProperty(..)
            | Axiom::EquivalentDataProperties(_)
            | Axiom::DisjointDataProperties(_)
            | Axiom::FunctionalDataProperty(_)
            | Axiom::DataRange(..)
            | Axiom::DatatypeDefinition(..)
    )
}

impl<'a> Derivation<'a> {
    fn is_data(&self, term: Term) -> bool {
        match *self.terms.shape(term) {
            Shape::Not(inner) => self.is_data(inner),
            ref shape => matches!(shape, Shape::Opaque(Concept::Data(..))),
        }
    }

    /// The data restrictions of a context give whatever they entail, with the axioms about data properties.
    pub(super) fn compare_values(&mut self) {
        let wanted: Vec<Term> =
            [Term::BOTTOM].into_iter().chain(self.wanted().filter(|&it| self.is_data(it))).collect();
        for context in self.live_contexts() {
            let facts = self.entries[context.index()].facts.iter();
            let have = facts.filter(|&&(term, fact)| self.is_data(term) && self.fact(fact).rule != Rule::Values);
            let mut have: Vec<Term> = have.map(|it| it.0).collect();
            have.sort_unstable();
            for &term in wanted.iter().filter(|_| !have.is_empty()) {
                if self.known.contains_key(&Claim::Holds(context, term)) || self.is_spent() {
                    continue;
                }
                let key = (have.clone(), term);
                let found = self.values.get(&key).cloned().unwrap_or_else(|| self.ask_values(&have, term));
                if let Some((needed, axioms)) = &found {
                    let premises: Vec<_> =
                        needed.iter().filter_map(|&it| self.settled(Claim::Holds(context, it))).collect();
                    self.infer(Claim::Holds(context, term), Rule::Values, &premises, axioms);
                }
                self.values.insert(key, found);
            }
        }
    }

    fn ask_values(&self, have: &[Term], wanted: Term) -> Option<(Vec<Term>, Axioms<'a>)> {
        // No file can spell this name.
        let has = |term| Axiom::SubClass(Concept::Class(Iri::new("any class")), self.terms.concept(term));
        let stated = || self.beyond.iter().flatten().copied().filter(|axiom| is_about_values(axiom));
        let axioms: Vec<_> = have.iter().map(|&it| Arc::new(has(it))).chain(stated().cloned()).collect();
        (entails(&axioms, &has(wanted), self.budget) == Answer::Yes).then(|| {
            let needed = shrink(&axioms, &has(wanted), self.budget).axioms;
            let terms = have.iter().zip(&axioms).filter(|(_, axiom)| needed.contains(axiom)).map(|(&term, _)| term);
            (terms.collect(), stated().filter(|axiom| needed.contains(axiom)).collect())
        })
    }
}
