//! The engines beyond saturation. They take a module as plain axioms, and share no state with the live reasoner.
//!
//! Axioms become a `theory`. Structural comparison takes it where it is in FL⁻. Otherwise it is compiled to a
//! `program` of rules, which `eli` saturates, and the `tableau` searches models only for what that leaves open.

mod classification;
mod eli;
mod fragment;
mod program;
mod structural;
mod tableau;
#[cfg(test)]
mod tests;
mod theory;

use std::sync::Arc;
use std::time::Instant;

pub use fragment::fragment;
use program::Unfolding;
pub(super) use program::scatter;
use rustc_hash::FxHashSet;
use tableau::Tableau;
pub use tableau::{Countermodel, Element};
use theory::Theory;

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
    /// The axioms that had to be weakened, and so left some result incomplete. A spent budget names none.
    pub obstacles: Vec<(Arc<Axiom>, Obstacle)>,
    pub efforts: Vec<Effort>,
}

impl Findings {
    fn undecided(task: &Task) -> Findings {
        Findings {
            consistent: Answer::Unknown,
            classes: vec![Found::default(); task.classes.len()],
            individuals: vec![Found::default(); task.individuals.len()],
            answers: vec![Answer::Unknown; task.questions.len()],
            obstacles: Vec::new(),
            efforts: Vec::new(),
        }
    }
}

impl Found {
    fn unsatisfiable() -> Found {
        Found { subsumers: vec![Iri::NOTHING], complete: true }
    }

    /// Keeps those of `all` that are news.
    fn beyond(known: &Known, all: impl IntoIterator<Item = Iri>, complete: bool) -> Found {
        let old: FxHashSet<_> = known.subsumers.iter().copied().collect();
        let mut subsumers: Vec<_> = all.into_iter().filter(|class| !old.contains(class)).collect();
        subsumers.sort_unstable();
        subsumers.dedup();
        Found { subsumers, complete }
    }
}

/// Gives each part of the task to the cheapest engine that decides it.
pub fn decide(task: &Task, budget: &Budget) -> Findings {
    let mut active = FxHashSet::<Arc<Axiom>>::default();
    let mut findings = decide_with_rules(task, &active, budget);
    // A rule is joined only once a model has been found in which its body may hold.
    loop {
        let rules = findings.obstacles.iter().filter(|(axiom, _)| matches!(**axiom, Axiom::Rule(_)));
        if rules.filter(|(rule, _)| active.insert(rule.clone())).count() == 0 {
            return findings;
        }
        let with_more = decide_with_rules(task, &active, budget);
        if budget.is_spent() {
            findings.obstacles.retain(|(rule, _)| !active.contains(rule));
            return findings;
        }
        findings = with_more;
    }
}

fn decide_with_rules(task: &Task, active: &FxHashSet<Arc<Axiom>>, budget: &Budget) -> Findings {
    let started = Instant::now();
    let theory = Theory::with_rules(task, &|index| active.contains(&task.axioms[index]));
    structural::decide(task, &theory, started, budget)
        .or_else(|| {
            let program = program::compile(theory, Unfolding::Lazy, budget)?;
            Some(classification::decide(task, &program, true, started, budget))
        })
        .unwrap_or_else(|| Findings::undecided(task))
}

/// A model of the axioms in which the question fails. None where it follows, or cannot be refuted within the budget.
pub fn countermodel(axioms: &[Arc<Axiom>], question: &Axiom, budget: &Budget) -> Option<Countermodel> {
    let task = Task { axioms: axioms.to_vec(), questions: vec![Arc::new(question.clone())], ..Task::default() };
    let program = program::compile(Theory::of(&task), Unfolding::Eager, budget)?;
    program.counterexamples[0].iter().find_map(|&goal| Tableau::new(&program, None, budget).model(goal))
}
