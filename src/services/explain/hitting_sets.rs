//! All justifications, by Reiter's hitting-set tree: each node does without one axiom of each set on the way to it.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::justification::{Justification, justify};
use crate::model::Axiom;
use crate::reasoner::{Answer, Budget, Delta, Reasoner};

type Removed = BTreeSet<Arc<Axiom>>;

/// The justifications in a module that entails the question, at most `limit`, and whether there are no others.
pub fn all(reasoner: &mut Reasoner, question: &Axiom, limit: usize, budget: &Budget) -> (Vec<Justification>, bool) {
    let mut found: Vec<Justification> = Vec::new();
    let (mut queue, mut seen) = (VecDeque::from([Removed::new()]), FxHashSet::default());
    let (mut absent, mut repairs, mut is_all) = (Removed::new(), Vec::<Removed>::new(), true);
    while let Some(removed) = queue.pop_front() {
        if budget.is_spent() && !found.is_empty() {
            return (found, false);
        }
        if repairs.iter().any(|repair| repair.is_subset(&removed)) {
            continue;
        }
        let spared = found.iter().position(|it| !it.axioms.iter().any(|axiom| removed.contains(axiom)));
        if spared.is_none() {
            reasoner.apply(Delta {
                added: absent.difference(&removed).cloned().collect(),
                removed: removed.difference(&absent).cloned().collect(),
                ..Delta::default()
            });
            absent.clone_from(&removed);
            let answer = if removed.is_empty() { Answer::Yes } else { reasoner.entails(question, budget) };
            if answer != Answer::Yes {
                is_all &= answer == Answer::No;
                repairs.push(removed);
                continue;
            }
            if found.len() == limit {
                return (found, false);
            }
            let new = justify(reasoner, question, budget);
            // What a spent budget leaves is the whole module, and no further reason.
            if budget.is_spent() && !new.is_minimal && !found.is_empty() {
                return (found, false);
            }
            found.push(new);
        }
        for axiom in &found[spared.unwrap_or(found.len() - 1)].axioms {
            let child: Removed = removed.iter().chain([axiom]).cloned().collect();
            if seen.insert(child.clone()) {
                queue.push_back(child);
            }
        }
    }
    (found, is_all)
}
