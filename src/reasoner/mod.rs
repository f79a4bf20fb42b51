//! Normal forms, the engines, and the taxonomy. Takes axiom deltas, and knows nothing of text.
#![allow(unused_variables)]

mod budget;
pub mod datatypes;
pub mod engines;
mod verdict;

use std::sync::Arc;

pub use budget::Budget;
pub use verdict::{Answer, Effort, Engine, Gap, Obstacle};

use crate::model::{Axiom, Concept, Entity, Iri};

/// A change to the multisets of axioms and of questions. An axiom in both `added` and `removed` cancels out.
#[derive(Debug, Default)]
pub struct Delta {
    /// Annotation axioms are ignored. A declaration puts its class or individual in the taxonomy.
    pub added: Vec<Arc<Axiom>>,
    pub removed: Vec<Arc<Axiom>>,
    /// Axioms whose [`Reasoner::answer`] is kept up, such as those of tests. They add nothing to the ontology.
    pub asked: Vec<Arc<Axiom>>,
    pub withdrawn: Vec<Arc<Axiom>>,
}

/// The classes whose subsumers may have changed, or that came or went.
#[derive(Debug, PartialEq, Eq)]
pub enum Changes {
    Classes(Vec<Iri>),
    Everything,
}

/// Where a concept lies in the taxonomy.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Placement {
    pub satisfiable: bool,
    pub equivalents: Vec<Iri>,
    pub parents: Vec<Iri>,
    pub children: Vec<Iri>,
    pub instances: Vec<Iri>,
    pub complete: bool,
}

/// How far a running [`Reasoner::apply`] has come; readable from another thread.
#[derive(Debug, Default)]
pub struct Progress;
impl Progress {
    /// Between 0 and 1.
    pub fn fraction(&self) -> f64 {
        0.0
    }
}

/// Work for the stronger engines. It borrows nothing, so it can run in the background.
pub struct Job;
pub struct Outcome;
impl Job {
    pub fn run(self, budget: &Budget) -> Outcome {
        todo!()
    }
}

/// Lists of names come sorted. `owl:Thing` and `owl:Nothing` are accepted wherever a class is.
#[derive(Default)]
pub struct Reasoner;

impl Reasoner {
    pub fn new() -> Reasoner {
        Reasoner
    }
    /// Saturated; cheap for a few axioms.
    pub fn of(axioms: impl IntoIterator<Item = Arc<Axiom>>) -> Reasoner {
        todo!()
    }
    /// Saturates and updates the taxonomy, on all cores where the work is large.
    pub fn apply(&mut self, delta: Delta) -> Changes {
        todo!()
    }
    /// Builds the tables that only edits need; otherwise the first edit pays for them.
    pub fn prepare_for_edits(&mut self) {
        todo!()
    }
    pub fn progress(&self) -> Arc<Progress> {
        todo!()
    }

    /// Whether the stronger engines have something to do. Cheap.
    pub fn is_pending(&self) -> bool {
        todo!()
    }
    /// Their work, if there is any and no job that is still current has it. Cancel an older job when this gives a new one.
    pub fn job(&mut self) -> Option<Job> {
        todo!()
    }
    /// Takes in a job's results; those that an edit made stale, or that were cancelled, are dropped.
    pub fn absorb(&mut self, outcome: Outcome) -> Changes {
        todo!()
    }
    /// `job`, `run` and `absorb` in one.
    pub fn finish(&mut self, budget: &Budget) -> Changes {
        todo!()
    }
    pub fn is_complete(&self) -> bool {
        todo!()
    }
    /// Empty exactly when the verdict is complete. Cached between changes.
    pub fn gaps(&self) -> Vec<Gap> {
        todo!()
    }
    pub fn efforts(&self) -> Vec<Effort> {
        todo!()
    }

    /// False where the ontology is known to have no model. Every class is then unsatisfiable.
    pub fn is_consistent(&self) -> bool {
        todo!()
    }
    /// The classes that some axiom mentions, without the built-in ones, in no order.
    pub fn classes(&self) -> Vec<Iri> {
        todo!()
    }
    pub fn class_count(&self) -> usize {
        todo!()
    }
    pub fn has_class(&self, class: Iri) -> bool {
        todo!()
    }
    pub fn is_satisfiable(&self, class: Iri) -> bool {
        todo!()
    }
    pub fn is_subclass(&self, sub: Iri, sup: Iri) -> bool {
        todo!()
    }
    /// Every member of each direct parent group, without `owl:Thing`. None for an unsatisfiable class.
    pub fn parents(&self, class: Iri) -> Vec<Iri> {
        todo!()
    }
    /// The satisfiable direct children; of `owl:Thing`, the top classes.
    pub fn children(&self, class: Iri) -> Vec<Iri> {
        todo!()
    }
    /// The other names of the class, `owl:Thing` included. For an unsatisfiable class, just `owl:Nothing`.
    pub fn equivalents(&self, class: Iri) -> Vec<Iri> {
        todo!()
    }
    /// All named subsumers but itself and `owl:Thing`; equivalents are among them. None for an unsatisfiable class.
    pub fn subsumers(&self, class: Iri) -> Vec<Iri> {
        todo!()
    }
    /// Costs the size of the answer.
    pub fn unsatisfiable(&self) -> Vec<Iri> {
        todo!()
    }
    /// The groups of two or more satisfiable equivalent classes, `owl:Thing` included. Costs the size of the answer.
    pub fn equivalence_groups(&self) -> Vec<Vec<Iri>> {
        todo!()
    }
    pub fn individuals(&self) -> Vec<Iri> {
        todo!()
    }
    /// The most specific classes of an individual, without `owl:Thing`.
    pub fn direct_types(&self, individual: Iri) -> Vec<Iri> {
        todo!()
    }
    pub fn types(&self, individual: Iri) -> Vec<Iri> {
        todo!()
    }

    /// Of a question that was asked in a delta. Cheap. `Unknown` may still change while `is_pending`.
    pub fn answer(&self, question: &Axiom) -> Answer {
        todo!()
    }
    /// Of any axiom, with every engine.
    pub fn entails(&mut self, axiom: &Axiom, budget: &Budget) -> Answer {
        todo!()
    }
    pub fn place(&mut self, concept: &Concept, budget: &Budget) -> Placement {
        todo!()
    }

    /// The distinct axioms, in no order.
    pub fn axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        std::iter::empty()
    }
    /// The logical axioms that mention an entity. The first call builds an index, which edits then keep up.
    pub fn axioms_about(&self, entity: Entity) -> Vec<Arc<Axiom>> {
        todo!()
    }
    /// The ⊥-locality module of a signature, sorted.
    pub fn module(&self, signature: impl IntoIterator<Item = Entity>) -> Vec<Arc<Axiom>> {
        todo!()
    }
}
