//! Minimal sets of axioms from which a question follows.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::derivation::{Derivation, FactId};
use super::question::goals;
use crate::model::{Axiom, Concept, Entity};
use crate::reasoner::{Answer, Budget, Reasoner, signature_of};

/// Axioms from which a question follows, sorted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Justification {
    pub axioms: Vec<Arc<Axiom>>,
    /// False where the budget ran out, or no engine could tell whether one of them can go.
    pub is_minimal: bool,
}

pub fn entails(axioms: &[Arc<Axiom>], question: &Axiom, budget: &Budget) -> Answer {
    Reasoner::of(axioms.iter().cloned()).entails(question, budget)
}

/// How a derivation reached a question.
pub enum Reached {
    /// A fact for each of its goals.
    Goals(Vec<FactId>),
    Contradiction(FactId),
}

pub fn reach(derivation: &mut Derivation, question: &Axiom, is_consistent: bool) -> Option<Reached> {
    let derived = |goals: Vec<(Concept, Concept)>| goals.iter().map(|(sub, sup)| derivation.derive(sub, sup)).collect();
    match goals(question).and_then(derived) {
        Some(facts) => Some(Reached::Goals(facts)),
        None if is_consistent => None,
        None => derivation.contradict().map(Reached::Contradiction),
    }
}

/// The few axioms that one derivation of the question uses.
pub fn narrow(reasoner: &Reasoner, question: &Axiom, budget: &Budget) -> Option<Vec<Arc<Axiom>>> {
    let mut derivation = Derivation::new(reasoner, budget);
    Some(match reach(&mut derivation, question, reasoner.is_consistent())? {
        Reached::Goals(facts) => derivation.support(&facts),
        Reached::Contradiction(fact) => derivation.support(&[fact]),
    })
}

/// Minimises what [`narrow`] gave, most of which is needed.
pub fn trim(axioms: Vec<Arc<Axiom>>, question: &Axiom, budget: &Budget) -> Justification {
    let is_link = |axiom: &Axiom| matches!(axiom, Axiom::SubClass(Concept::Class(_), Concept::Class(_)));
    // A path that visits no class twice needs all its links, however long it is.
    if is_link(question) && axioms.iter().all(|axiom| is_link(axiom)) {
        return Justification { axioms, is_minimal: true };
    }
    drop_windows(axioms, 1, question, budget)
}

/// Minimises any axioms from which the question follows, however few of them are needed.
pub fn shrink(axioms: &[Arc<Axiom>], question: &Axiom, budget: &Budget) -> Justification {
    let mut axioms = nearest_first(axioms, question);
    let sizes = std::iter::successors(Some(16), |size| Some(size * 2)).take_while(|&size| size < axioms.len());
    let mut sizes = sizes.take_while(|_| !budget.is_spent());
    if let Some(enough) = sizes.find(|&size| entails(&axioms[..size], question, budget) == Answer::Yes) {
        axioms.truncate(enough);
    }
    let window = axioms.len().div_ceil(4);
    drop_windows(axioms, window, question, budget)
}

/// Tries to do without each window of axioms, the last first, and halves the window until it is one axiom.
fn drop_windows(mut axioms: Vec<Arc<Axiom>>, window: usize, question: &Axiom, budget: &Budget) -> Justification {
    let mut is_minimal = true;
    for window in std::iter::successors(Some(window.max(1)), |&window| (window > 1).then(|| window.div_ceil(2))) {
        let mut end = axioms.len();
        while end > 0 && !budget.is_spent() {
            let start = end.saturating_sub(window);
            let rest = [&axioms[..start], &axioms[end..]].concat();
            match entails(&rest, question, budget) {
                Answer::Yes => axioms = rest,
                Answer::Unknown if window == 1 => is_minimal = false,
                _ => {}
            }
            end = start;
        }
        is_minimal &= end == 0;
    }
    axioms.sort_unstable();
    Justification { axioms, is_minimal }
}

/// By how many shared names lie between an axiom and the question.
fn nearest_first(axioms: &[Arc<Axiom>], question: &Axiom) -> Vec<Arc<Axiom>> {
    let mut about = FxHashMap::<Entity, Vec<usize>>::default();
    for (at, axiom) in axioms.iter().enumerate() {
        for entity in signature_of(axiom) {
            about.entry(entity).or_default().push(at);
        }
    }
    let mut order = IndexSet::<usize, FxBuildHasher>::default();
    let (mut current, mut next) = (Some(question), 0);
    while let Some(axiom) = current {
        axiom.each_entity(&mut |entity| order.extend(about.remove(&entity).into_iter().flatten()));
        current = order.get_index(next).map(|&at| &*axioms[at]);
        next += 1;
    }
    order.extend(0..axioms.len());
    order.into_iter().map(|at| axioms[at].clone()).collect()
}

/// One justification, of a question that is known to follow.
pub fn justify(reasoner: &Reasoner, question: &Axiom, budget: &Budget) -> Justification {
    match narrow(reasoner, question, budget) {
        Some(axioms) => trim(axioms, question, budget),
        None => shrink(&reasoner.module(signature_of(question)), question, budget),
    }
}
