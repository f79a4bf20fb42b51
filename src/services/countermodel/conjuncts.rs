//! Which conjuncts of a defined class a concept meets, and which it misses.

use crate::model::{Axiom, Concept};
use crate::reasoner::{Answer, Reasoner};
use crate::services::definitions::definitions;
use crate::services::explain::question::statement;

/// How many definitions are followed, from the class that was asked for through those that it is defined by.
const MOST_DEFINITIONS: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortfall {
    /// A defined class, or a conjunction that was asked for.
    pub wanted: Concept,
    /// With whether the subject lies below each.
    pub conjuncts: Vec<(Concept, Answer)>,
}

/// The ways to be an instance of a concept, each a conjunction.
fn ways(reasoner: &Reasoner, wanted: &Concept) -> Vec<Concept> {
    match wanted {
        Concept::Class(name) => definitions(reasoner, *name).into_iter().cloned().collect(),
        Concept::And(_) => vec![wanted.clone()],
        _ => Vec::new(),
    }
}

pub fn shortfalls(
    reasoner: &mut Reasoner,
    (sub, sup): &(Concept, Concept),
    ask: impl Fn(&mut Reasoner, &Axiom) -> Answer,
) -> Vec<Shortfall> {
    let (mut all, mut missing) = (Vec::new(), vec![sup.clone()]);
    let mut next = 0;
    while let Some(wanted) = missing.get(next).cloned() {
        next += 1;
        for body in ways(reasoner, &wanted).into_iter().take(MOST_DEFINITIONS - all.len()) {
            let asked = |it: &Concept| (it.clone(), ask(reasoner, &statement(sub.clone(), it.clone())));
            let conjuncts: Vec<_> = body.conjuncts().into_iter().map(asked).collect();
            for (conjunct, answer) in &conjuncts {
                if *answer == Answer::No && !missing.contains(conjunct) {
                    missing.push(conjunct.clone());
                }
            }
            all.push(Shortfall { wanted: wanted.clone(), conjuncts });
        }
    }
    all
}
