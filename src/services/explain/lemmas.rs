//! Steps for what the rules of a derivation do not reach, found by asking the reasoner.
//!
//! A lemma is a simple statement that follows from a few of the axioms and can take their place. See Horridge, Parsia
//! and Sattler, "Justification Oriented Proofs in OWL" (2010).

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::derivation::exists;
use super::justification::{entails, shrink};
use super::question::{inconsistency, parts, statement};
use super::step::{Premise, Reason, Step};
use crate::model::{Axiom, Characteristic, Concept, EntityKind};
use crate::reasoner::{Answer, Budget, Reasoner};

/// After this long, the axioms that are left go into the last step.
const PATIENCE: Duration = Duration::from_secs(2);
const MOST_CANDIDATES: usize = 600;

pub fn prove(axioms: &[Arc<Axiom>], question: &Axiom, budget: &Budget) -> Vec<Step> {
    let budget = budget.within(PATIENCE);
    let (mut left, mut steps) = (axioms.to_vec(), Vec::<Step>::new());
    for lemma in lemmas(axioms, question, &budget) {
        if left.len() <= 2 || budget.is_spent() || entails(&left, &lemma, &budget) != Answer::Yes {
            continue;
        }
        let support = shrink(&left, &lemma, &budget).axioms;
        if support.len() < 2 || support.len() == left.len() {
            continue;
        }
        let mut rest = [&left[..], std::slice::from_ref(&lemma)].concat();
        for axiom in &support {
            let fewer: Vec<_> = rest.iter().filter(|other| *other != axiom).cloned().collect();
            if entails(&fewer, question, &budget) == Answer::Yes {
                rest = fewer;
            }
        }
        if rest.len() < left.len() {
            steps.push(step(&lemma, &support, &steps));
            left = rest;
        }
    }
    steps.push(step(question, &left, &steps));
    steps
}

/// The candidates that take more than one of the axioms and fewer than all, those that take the fewest first.
fn lemmas(axioms: &[Arc<Axiom>], question: &Axiom, budget: &Budget) -> Vec<Arc<Axiom>> {
    if axioms.len() <= 2 {
        return Vec::new();
    }
    // Half the time is kept for putting them to use.
    let (budget, mut reasoner) = (budget.within(PATIENCE / 2), Reasoner::of(axioms.iter().cloned()));
    let candidates = candidates(axioms, question).into_iter().take_while(|_| !budget.is_spent());
    let following = candidates.filter(|it| reasoner.entails(it, &budget) == Answer::Yes);
    let mut sized: Vec<_> = following.map(|it| (shrink(axioms, &it, &budget).axioms.len(), Arc::new(it))).collect();
    sized.retain(|(size, _)| (2..axioms.len()).contains(size));
    sized.sort_by_key(|(size, _)| *size);
    sized.into_iter().map(|(_, lemma)| lemma).collect()
}

/// Subsumptions between the parts of the axioms, those about the question's subject first.
fn candidates(axioms: &[Arc<Axiom>], question: &Axiom) -> Vec<Axiom> {
    let (mut names, mut objects) = (BTreeSet::new(), BTreeSet::from([Concept::Bottom]));
    for axiom in axioms.iter().map(|axiom| &**axiom).chain([question]) {
        axiom.each_concept(&mut |concept| concept.walk(&mut |part| _ = objects.insert(part.clone())));
        axiom.each_entity(&mut |entity| match entity.kind {
            EntityKind::Class => _ = names.insert(Concept::class(entity.iri)),
            EntityKind::Individual => _ = names.insert(Concept::nominal(entity.iri)),
            _ => {}
        });
    }
    let mut subjects: Vec<Concept> = parts(question).into_iter().flatten().take(2).map(|(sub, _)| sub).collect();
    let cases = objects.iter().filter(|it| matches!(it, Concept::Or(_))).flat_map(Concept::operands);
    let cases: Vec<_> =
        subjects.iter().flat_map(|it| cases.clone().map(|case| Concept::and([it.clone(), case.clone()]))).collect();
    subjects.extend(names.iter().filter(|name| !subjects.contains(name)).cloned().chain(cases).collect::<Vec<_>>());
    let roles: BTreeSet<_> = objects.iter().filter_map(Concept::role).collect();
    let successors = roles.iter().flat_map(|&role| names.iter().map(move |name| exists(role, name.clone())));
    let successors: Vec<_> = successors.filter(|it| !objects.contains(it)).take(MOST_CANDIDATES).collect();
    let objects: Vec<_> = objects.into_iter().filter(|it| *it != Concept::Top).collect();
    let pairs = [&objects, &successors].into_iter().flat_map(|objects| {
        subjects.iter().flat_map(move |sub| objects.iter().filter(move |sup| *sup != sub).map(move |sup| (sub, sup)))
    });
    let all = pairs.map(|(sub, sup)| statement(sub.clone(), sup.clone()));
    all.filter(|it| it != question).take(MOST_CANDIDATES).collect()
}

fn step(conclusion: &Axiom, premises: &[Arc<Axiom>], earlier: &[Step]) -> Step {
    let cite = |axiom: &Arc<Axiom>| match earlier.iter().position(|step| step.conclusion == **axiom) {
        Some(step) => Premise::Step(step),
        None => Premise::Stated(axiom.clone()),
    };
    let reason = match premises {
        [only] if **only == *conclusion => Reason::Stated,
        _ if *conclusion != inconsistency() && !Reasoner::of(premises.to_vec()).is_consistent() => Reason::Inconsistent,
        _ => reason(premises),
    };
    Step { conclusion: conclusion.clone(), reason, premises: premises.iter().map(cite).collect() }
}

/// Names the construct that the step turns on, where the premises have just one that the rules may miss.
fn reason(premises: &[Arc<Axiom>]) -> Reason {
    let mut found = Vec::new();
    let mut has_concepts = false;
    for axiom in premises {
        axiom.each_concept(&mut |concept| {
            has_concepts = true;
            concept.walk(&mut |part| match part {
                Concept::Count(_, _, role, _) | Concept::Nary(role, _) => found.push(Reason::Counting(*role)),
                Concept::Data(..) => found.push(Reason::Values),
                _ => {}
            });
        });
        match &**axiom {
            Axiom::Rule(_) => return Reason::Rule(Vec::new()),
            Axiom::Characteristic(role, Characteristic::Functional) => found.push(Reason::Counting(*role)),
            Axiom::Characteristic(role, Characteristic::InverseFunctional) => {
                found.push(Reason::Counting(role.inverse()))
            }
            _ => {}
        }
    }
    found.dedup();
    let otherwise = if has_concepts || premises.is_empty() { Reason::Together } else { Reason::Roles };
    found.pop().filter(|_| found.is_empty()).unwrap_or(otherwise)
}
