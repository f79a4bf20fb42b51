//! The engines beyond saturation. They take a module as plain axioms, and share no state with the live reasoner.

use std::sync::Arc;

use super::{Answer, Budget, Effort, Obstacle};
use crate::model::{Axiom, Iri};

/// What saturation could not finish.
#[derive(Debug, Default)]
pub struct Task {
    /// A ⊥-locality module for the classes, individuals and questions below.
    pub axioms: Vec<Arc<Axiom>>,
    /// The classes whose subsumers are wanted; `owl:Thing` may be one. Any class of the module may be a subsumer.
    pub classes: Vec<Known>,
    /// The individuals whose types are wanted.
    pub individuals: Vec<Known>,
    /// Axioms of any kind, of which to say whether they follow.
    pub questions: Vec<Arc<Axiom>>,
}

/// A class or an individual, with all the classes that are known to lie above it.
#[derive(Clone, Debug)]
pub struct Known {
    pub name: Iri,
    pub subsumers: Vec<Iri>,
}

#[derive(Clone, Debug, Default)]
pub struct Found {
    /// The subsumers that were not known before. `owl:Nothing` alone for an unsatisfiable class.
    pub subsumers: Vec<Iri>,
    /// Whether there are no others.
    pub complete: bool,
}

/// Always sound, also where a budget ran out or an axiom had to be left out. The lists run parallel to the task's.
#[derive(Debug)]
pub struct Findings {
    pub consistent: Answer,
    pub classes: Vec<Found>,
    pub individuals: Vec<Found>,
    pub answers: Vec<Answer>,
    /// The axioms that had to be left out or weakened. A spent budget names none.
    pub obstacles: Vec<(Arc<Axiom>, Obstacle)>,
    pub efforts: Vec<Effort>,
}

/// Gives the task to the cheapest engine that decides its fragment.
pub fn decide(task: &Task, _budget: &Budget) -> Findings {
    Findings {
        consistent: Answer::Unknown,
        classes: vec![Found::default(); task.classes.len()],
        individuals: vec![Found::default(); task.individuals.len()],
        answers: vec![Answer::Unknown; task.questions.len()],
        obstacles: Vec::new(),
        efforts: Vec::new(),
    }
}
