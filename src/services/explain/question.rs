//! A question as the subsumptions that it comes to, and back.

use crate::model::{Axiom, Concept};
use crate::reasoner::{role_inclusions, simplify, subsumptions};

/// Whether the subsumptions of the axiom can be said with its own names. Those of a role inclusion need a made-up one.
pub fn is_about_classes(axiom: &Axiom) -> bool {
    !matches!(axiom, Axiom::Range(..)) && role_inclusions(axiom).is_empty()
}

/// The subsumptions that together say what the axiom says.
pub fn parts(question: &Axiom) -> Option<Vec<(Concept, Concept)>> {
    subsumptions(question).filter(|_| is_about_classes(question))
}

/// The same, in the forms that a derivation can reach.
pub fn goals(question: &Axiom) -> Option<Vec<(Concept, Concept)>> {
    if let Axiom::Range(role, range) = question {
        return goals(&Axiom::Domain(role.inverse(), range.clone()));
    }
    let mut goals = Vec::new();
    for (sub, sup) in parts(question)? {
        simplify(sub, sup, &mut goals);
    }
    Some(goals)
}

/// `sub ⊑ sup` as an author would write it: as an assertion where it is about an individual.
pub fn statement(sub: Concept, sup: Concept) -> Axiom {
    match (sub, sup) {
        (Concept::OneOf(one), Concept::HasValue(role, other)) if one.len() == 1 => match role.is_inverse() {
            true => Axiom::RoleAssertion(role.inverse(), other, one[0]),
            false => Axiom::RoleAssertion(role, one[0], other),
        },
        (Concept::OneOf(one), Concept::OneOf(other)) if one.len() == 1 && other.len() == 1 => {
            Axiom::SameIndividuals([one[0], other[0]].into())
        }
        (Concept::OneOf(one), sup) if one.len() == 1 => Axiom::ClassAssertion(one[0], sup),
        (sub, sup) => Axiom::SubClass(sub, sup),
    }
}

/// What follows exactly from an ontology without a model.
pub fn inconsistency() -> Axiom {
    Axiom::SubClass(Concept::Top, Concept::Bottom)
}
