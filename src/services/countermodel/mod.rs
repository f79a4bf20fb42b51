//! Why an axiom does not follow: a small model of the ontology in which it is false.
//!
//! Saturation's canonical model is tried first, and then the tableau's. One that is given as whole has been put through
//! a model checker, unless it is the tableau's own, unchanged, and has what the checker does not read.

mod canonical;
mod conjuncts;
mod interpretation;
#[cfg(test)]
mod tests;
mod unfolding;

use std::sync::Arc;

pub use conjuncts::Shortfall;
pub use interpretation::Edge;

use super::explain::question::{parts, statement};
use crate::model::{Axiom, Concept, EntityKind, Iri};
use crate::reasoner::engines::{self, Countermodel};
use crate::reasoner::{Answer, Budget, Reasoner, signature_of};
use interpretation::{Interpretation, all_of};

/// A cycle through this many layers has no element that is its own successor, or its successor's.
const LAYERS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// It satisfies every axiom as it stands.
    Whole,
    /// It has to be unfolded: an element may stand for several that are alike.
    Folded,
    /// Further elements or values were left out.
    Part,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    /// Its witness comes first. A name that it does not mention has no instance.
    pub model: Countermodel,
    pub extent: Extent,
    /// The further edges that role axioms imply in a whole model.
    pub implied: Vec<Edge>,
    /// For each element, those of its classes that have no other of them below.
    pub lowest: Vec<Vec<Iri>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    /// The part of the question that fails: the witness is in the first and not in the second.
    pub broken: Option<(Concept, Concept)>,
    pub shortfalls: Vec<Shortfall>,
    /// None where none was found in time.
    pub counterexample: Option<Counterexample>,
}

type Ask<'a> = &'a dyn Fn(&mut Reasoner, &Axiom) -> Answer;

fn without_model(reasoner: &mut Reasoner, question: &Axiom, ask: Ask) -> Refutation {
    let mut parts = parts(question).into_iter().flatten();
    let broken = parts.find(|(sub, sup)| ask(reasoner, &statement(sub.clone(), sup.clone())) == Answer::No);
    let shortfalls = broken.as_ref().map_or(Vec::new(), |broken| conjuncts::shortfalls(reasoner, broken, ask));
    Refutation { broken, shortfalls, counterexample: None }
}

/// Of a question that does not follow, by saturation alone. None where the tableau may do better.
pub fn refute_quickly(reasoner: &mut Reasoner, question: &Axiom, limit: usize) -> Option<Refutation> {
    let refutation = without_model(reasoner, question, &Reasoner::entails_quickly);
    let is_known = refutation.shortfalls.iter().flat_map(|it| &it.conjuncts).all(|it| it.1 != Answer::Unknown);
    let (counterexample, is_best) = from_saturation(reasoner, refutation.broken.as_ref()?, limit)?;
    (is_known && is_best).then_some(Refutation { counterexample: Some(counterexample), ..refutation })
}

/// Of a question that does not follow, with every engine.
pub fn refute(reasoner: &mut Reasoner, question: &Axiom, limit: usize, budget: &Budget) -> Refutation {
    let refutation = without_model(reasoner, question, &|reasoner, axiom| reasoner.entails(axiom, budget));
    let counterexample = match refutation.broken.as_ref().and_then(|it| from_saturation(reasoner, it, limit)) {
        Some((counterexample, true)) => Some(counterexample),
        second_best => {
            let broken = refutation.broken.clone().map_or_else(|| question.clone(), |(sub, sup)| statement(sub, sup));
            from_tableau(reasoner, &broken, limit, budget).or(second_best.map(|(counterexample, _)| counterexample))
        }
    };
    Refutation { counterexample, ..refutation }
}

/// With whether there is no hope of a better one.
fn from_saturation(
    reasoner: &mut Reasoner,
    (sub, sup): &(Concept, Concept),
    limit: usize,
) -> Option<(Counterexample, bool)> {
    let question = statement(sub.clone(), sup.clone());
    // Saturation refutes `C ⊑ ¬D` by a model of `C ⊓ D`, and the like.
    let mut goals = super::explain::question::goals(&question)?.into_iter();
    let (root, _) =
        goals.find(|(sub, sup)| reasoner.entails_quickly(&statement(sub.clone(), sup.clone())) == Answer::No)?;
    if !reasoner.models(std::slice::from_ref(&root))[0].is_exact() {
        return None;
    }
    let plain = canonical::copy(reasoner, &root, limit, 1);
    if plain.is_cut || plain.lacks_values {
        return Some((described(reasoner, plain.model, Extent::Part, Vec::new()), plain.is_cut));
    }
    let module = reasoner.module(signature_of(&question));
    if let (Some(true), implied) = check(&plain.model, &module, &question) {
        return Some((described(reasoner, plain.model, Extent::Whole, implied), true));
    }
    let layered = canonical::copy(reasoner, &root, limit, LAYERS);
    Some(match check(&layered.model, &module, &question) {
        (Some(true), implied) => (described(reasoner, layered.model, Extent::Whole, implied), true),
        _ => (described(reasoner, plain.model, Extent::Folded, Vec::new()), false),
    })
}

fn from_tableau(reasoner: &Reasoner, question: &Axiom, limit: usize, budget: &Budget) -> Option<Counterexample> {
    let module = reasoner.module(signature_of(question));
    let found = engines::countermodel(&module, question, budget)?;
    let model = unfolding::around_witness(&found, limit);
    if found.elements.len() > limit {
        return Some(described(reasoner, model, Extent::Part, Vec::new()));
    }
    if let Some(plain) = unfolding::unfold(&model, limit) {
        let (is_counterexample, implied) = check(&plain, &module, question);
        if is_counterexample.unwrap_or(plain == model) {
            return Some(described(reasoner, plain, Extent::Whole, implied));
        }
    }
    Some(described(reasoner, model, Extent::Folded, Vec::new()))
}

/// Whether it satisfies the module and breaks the question, and its implied edges. An axiom outside the module holds
/// since the names outside it have no instances.
fn check(model: &Countermodel, module: &[Arc<Axiom>], question: &Axiom) -> (Option<bool>, Vec<Edge>) {
    let mut interpretation = Interpretation::new(model, module);
    let is_placed = |name| model.elements.iter().any(|element| element.individuals.contains(&name));
    let mut has_all = true;
    for axiom in module.iter().map(|axiom| &**axiom).chain([question]) {
        axiom.each_entity(&mut |entity| has_all &= entity.kind != EntityKind::Individual || is_placed(entity.iri));
    }
    let breaks = interpretation.satisfies(question).map(|holds| !holds);
    (all_of([Some(has_all), breaks, interpretation.is_model_of(module)]), interpretation.implied_edges())
}

fn described(reasoner: &Reasoner, model: Countermodel, extent: Extent, implied: Vec<Edge>) -> Counterexample {
    let lowest = |classes: &[Iri]| {
        let above: rustc_hash::FxHashSet<Iri> = classes.iter().flat_map(|&class| reasoner.parents(class)).collect();
        classes.iter().copied().filter(|class| !above.contains(class)).collect()
    };
    let lowest = model.elements.iter().map(|element| lowest(&element.classes)).collect();
    Counterexample { model, extent, implied, lowest }
}
