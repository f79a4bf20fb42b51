//! The steps of a proof, and how a long one is folded.

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::model::{Axiom, Concept, Iri, Role, Term};

/// Its conclusion follows from its premises alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub conclusion: Axiom,
    pub reason: Reason,
    pub premises: Vec<Premise>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Premise {
    Stated(Arc<Axiom>),
    /// An earlier step, counted from 0.
    Step(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The premises say it, each a part.
    Stated,
    /// From one inclusion to the next, by way of these.
    Through(Vec<Concept>),
    /// It meets this condition, which is enough.
    Condition(Concept),
    /// It would be both of these.
    Disjoint(Concept, Concept),
    Domain(Role),
    Range(Role),
    /// A successor over the first role in the first concept is one over the second role in the second.
    Successor((Vec<Role>, Concept), (Role, Concept)),
    /// It needs a successor in a concept that has no instance.
    EmptySuccessor(Concept),
    /// Following these roles in turn amounts to that one.
    Chain(Vec<Role>, Role),
    /// Each distinct successor that there is, with the filler that it serves.
    Matching(Vec<(Concept, Concept)>),
    /// Each concept fits the definition of its `gfp` name, given that all the others do.
    Simulation(Vec<(Concept, Iri)>),
    /// It has no instance, and so lies below anything.
    Empty(Concept),
    /// Something that must exist cannot, so everything follows.
    Inconsistent,
    /// All successors over the role are in the concept, and so is the one that there is.
    Universal(Role, Concept),
    /// A successor over the role has its predecessor over the inverse, which these restrictions say.
    Inverse(Role, Concept),
    /// A successor over the role has only predecessors in the concept.
    Back(Role, Concept),
    /// The value restrictions on the role, as one.
    Collected(Role),
    /// All successors are in the first concept, which lies below the second.
    Compared(Concept, Concept),
    /// A value restriction on the role holds along the chain.
    Unfolded(Vec<Role>, Role),
    /// Whichever of these holds.
    Cases(Vec<Concept>),
    /// It cannot be in this concept.
    Contradiction(Concept),
    Negation,
    /// There is one successor over the role, and room for no other.
    AtMostOne(Role),
    /// There is a limit to the successors over the role.
    Counting(Role),
    Same,
    Values,
    /// A SWRL rule, with the values of its variables.
    Rule(Vec<(Iri, Term)>),
    /// Role axioms alone.
    Roles,
    /// It stands for so many steps.
    Folded(usize),
    /// Nothing more can be said than that the premises entail it.
    Together,
}

/// Steps with distinct conclusions, each after those that it cites.
#[derive(Default)]
pub struct Steps {
    steps: Vec<Step>,
    places: FxHashMap<Axiom, usize>,
}

impl Steps {
    pub fn find(&self, conclusion: &Axiom) -> Option<usize> {
        self.places.get(conclusion).copied()
    }

    /// A conclusion that is there already keeps its step.
    pub fn push(&mut self, conclusion: Axiom, reason: Reason, premises: impl IntoIterator<Item = Premise>) -> usize {
        *self.places.entry(conclusion.clone()).or_insert_with(|| {
            let premises: IndexSet<Premise, FxBuildHasher> = premises.into_iter().collect();
            self.steps.push(Step { conclusion, reason, premises: premises.into_iter().collect() });
            self.steps.len() - 1
        })
    }

    /// The steps that one rests on, in the order in which it cites them, and then that one.
    pub fn leading_to(self, last: usize) -> Vec<Step> {
        leading_to(&self.steps, last)
    }
}

fn cited_steps(step: &Step) -> impl DoubleEndedIterator<Item = usize> {
    step.premises.iter().filter_map(|it| if let Premise::Step(at) = it { Some(*at) } else { None })
}

fn leading_to(steps: &[Step], last: usize) -> Vec<Step> {
    let (mut order, mut pending) = (IndexSet::<usize, FxBuildHasher>::default(), vec![(last, false)]);
    while let Some((at, is_ready)) = pending.pop() {
        if is_ready {
            order.insert(at);
        } else if !order.contains(&at) {
            pending.push((at, true));
            pending.extend(cited_steps(&steps[at]).rev().map(|earlier| (earlier, false)));
        }
    }
    let renumbered = |premise: &Premise| match premise {
        Premise::Step(at) => Premise::Step(order.get_index_of(at).expect("a cited step comes first")),
        stated => stated.clone(),
    };
    let step =
        |&at: &usize| Step { premises: steps[at].premises.iter().map(renumbered).collect(), ..steps[at].clone() };
    order.iter().map(step).collect()
}

/// Keeps at most so many steps, those nearest the last. One that rests on a step that is left out takes its place.
pub fn fold(mut steps: Vec<Step>, most: usize) -> Vec<Step> {
    if steps.len() <= most {
        return steps;
    }
    let last = steps.len() - 1;
    let (mut kept, mut queue) = (FxHashSet::from_iter([last]), VecDeque::from([last]));
    while let Some(at) = queue.pop_front() {
        let new: Vec<usize> = cited_steps(&steps[at]).filter(|it| !kept.contains(it)).collect();
        if kept.len() + new.len() <= most {
            kept.extend(&new);
            queue.extend(new);
        }
    }
    for &at in &kept {
        let (mut premises, mut left_out) = (IndexSet::<Premise, FxBuildHasher>::default(), FxHashSet::default());
        let mut pending = vec![at];
        while let Some(next) = pending.pop() {
            for premise in &steps[next].premises {
                match *premise {
                    Premise::Step(earlier) if !kept.contains(&earlier) => {
                        pending.extend(left_out.insert(earlier).then_some(earlier));
                    }
                    _ => _ = premises.insert(premise.clone()),
                }
            }
        }
        if !left_out.is_empty() {
            (steps[at].reason, steps[at].premises) =
                (Reason::Folded(left_out.len() + 1), premises.into_iter().collect());
        }
    }
    leading_to(&steps, last)
}
