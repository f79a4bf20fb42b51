//! Why an axiom follows, or why not.
//!
//! An [`Inquiry`] takes from the live reasoner only what it needs, and stops when its budget is cancelled. All further
//! work is done on copies, so that whoever holds the reasoner can let go of it first.

mod derivation;
mod hitting_sets;
mod justification;
mod lemmas;
mod proof;
pub mod question;
mod step;
#[cfg(test)]
pub mod tests;
mod writer;

use std::sync::Arc;

pub use justification::{Justification, justify};
pub use step::{Premise, Reason, Step};

use super::countermodel::{self, Refutation};
use crate::model::Axiom;
use crate::reasoner::{Answer, Budget, Reasoner, signature_of};

/// How much is wanted.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub justifications: usize,
    /// Of a countermodel. Of a larger one, the part nearest the question is given.
    pub elements: usize,
    /// Of a proof. A longer one is folded.
    pub steps: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { justifications: 1, elements: 40, steps: 60 }
    }
}

#[derive(Debug)]
pub struct Proof {
    pub justification: Justification,
    pub steps: Vec<Step>,
}

#[derive(Debug)]
pub enum Explanation {
    Follows {
        proofs: Vec<Proof>,
        /// Whether it is known that there is no other justification.
        is_all: bool,
    },
    DoesNotFollow(Refutation),
    Undecided,
}

enum Material {
    /// The axioms of one derivation.
    Derived(Vec<Arc<Axiom>>),
    Refuted(Refutation),
    /// All that can matter.
    Module(Vec<Arc<Axiom>>),
}

pub struct Inquiry {
    question: Axiom,
    limits: Limits,
    material: Material,
}

impl Inquiry {
    pub fn open(reasoner: &mut Reasoner, question: &Axiom, limits: Limits, budget: &Budget) -> Inquiry {
        let material = match reasoner.entails_quickly(question) {
            Answer::Yes if limits.justifications == 1 => {
                justification::narrow(reasoner, question, budget).map(Material::Derived)
            }
            Answer::No => countermodel::refute_quickly(reasoner, question, limits.elements).map(Material::Refuted),
            _ => None,
        };
        let material = material.unwrap_or_else(|| {
            Material::Module(if budget.is_cancelled() { Vec::new() } else { reasoner.module(signature_of(question)) })
        });
        Inquiry { question: question.clone(), limits, material }
    }

    pub fn conclude(self, budget: &Budget) -> Explanation {
        let Inquiry { question, limits, material } = self;
        let (justifications, is_all) = match material {
            _ if budget.is_cancelled() => return Explanation::Undecided,
            Material::Refuted(refutation) => return Explanation::DoesNotFollow(refutation),
            Material::Derived(axioms) => (vec![justification::trim(axioms, &question, budget)], false),
            Material::Module(axioms) => {
                let mut reasoner = Reasoner::of(axioms);
                match reasoner.entails(&question, budget) {
                    Answer::Unknown => return Explanation::Undecided,
                    Answer::No => {
                        let refutation = countermodel::refute(&mut reasoner, &question, limits.elements, budget);
                        return Explanation::DoesNotFollow(refutation);
                    }
                    Answer::Yes if limits.justifications == 1 => (vec![justify(&reasoner, &question, budget)], false),
                    Answer::Yes => hitting_sets::all(&mut reasoner, &question, limits.justifications, budget),
                }
            }
        };
        // A search for more sets may use up the time, and those that it found still deserve their proofs.
        let budget = budget.extended(PROVING_TIME);
        let prove = |justification: Justification| Proof {
            steps: step::fold(proof::prove(&justification.axioms, &question, &budget), limits.steps),
            justification,
        };
        Explanation::Follows { proofs: justifications.into_iter().map(prove).collect(), is_all }
    }
}

const PROVING_TIME: std::time::Duration = std::time::Duration::from_secs(5);

/// Both halves of an [`Inquiry`] at once.
pub fn explain(reasoner: &mut Reasoner, question: &Axiom, limits: Limits, budget: &Budget) -> Explanation {
    Inquiry::open(reasoner, question, limits, budget).conclude(budget)
}
