//! Negation normal form: `¬` stands only before a name, a set of individuals or `∃r.Self`.

use std::sync::Arc;

use super::{Obstacle, Refusals, map_operands, refuse};
use crate::model::{Axiom, Bound, Concept, DataRange, DataRestriction};

pub(super) fn normalize(axioms: &[Arc<Axiom>]) -> Result<Vec<Axiom>, Refusals> {
    let mut normal = Vec::new();
    refuse(axioms, |axiom| {
        let (mut axiom, mut is_stuck) = ((**axiom).clone(), false);
        for concept in axiom.concepts_mut() {
            *concept = positive(concept);
            concept.walk(&mut |part| {
                is_stuck |= matches!(part, Concept::Not(inner) if matches!(**inner, Concept::Nary(..)))
            });
        }
        normal.push(axiom);
        is_stuck.then(|| Obstacle::Construct("a negated n-ary restriction".into()))
    })?;
    Ok(normal)
}

fn positive(concept: &Concept) -> Concept {
    if let Concept::Not(inner) = concept { negative(inner) } else { map_operands(concept, positive) }
}

/// The normal form of `¬concept`.
fn negative(concept: &Concept) -> Concept {
    match concept {
        Concept::Top => Concept::Bottom,
        Concept::Bottom => Concept::Top,
        Concept::Not(inner) => positive(inner),
        Concept::And(all) => Concept::or(all.iter().map(negative)),
        Concept::Or(all) => Concept::and(all.iter().map(negative)),
        Concept::Exists(role, filler) => Concept::forall(*role, negative(filler)),
        Concept::Forall(role, filler) => Concept::exists(*role, negative(filler)),
        Concept::HasValue(role, name) => Concept::forall(*role, Concept::nominal(*name).negated()),
        Concept::Nary(role, all) if all.iter().all(|it| *it == all[0]) => {
            Concept::Count(Bound::Max, all.len() as u32 - 1, *role, Box::new(positive(&all[0])))
        }
        Concept::Count(bound, count @ ..=MOST_COUNT, role, filler) => {
            other_counts(*bound, *count, |bound, count| Concept::Count(bound, count, *role, Box::new(positive(filler))))
        }
        Concept::Data(property, restriction) => {
            let data = |restriction| Concept::Data(*property, Box::new(restriction));
            match &**restriction {
                DataRestriction::Exists(range) => data(DataRestriction::Forall(complement(range.clone()))),
                DataRestriction::Forall(range) => data(DataRestriction::Exists(complement(range.clone()))),
                DataRestriction::HasValue(value) => {
                    data(DataRestriction::Forall(complement(DataRange::OneOf([value.clone()].into()))))
                }
                DataRestriction::Count(bound, count @ ..=MOST_COUNT, range) => {
                    other_counts(*bound, *count, |bound, count| {
                        data(DataRestriction::Count(bound, count, range.clone()))
                    })
                }
                DataRestriction::Count(..) => concept.clone().negated(),
            }
        }
        _ => positive(concept).negated(),
    }
}

/// The next number must still be one that a file can hold.
const MOST_COUNT: u32 = u32::MAX - 1;

fn other_counts(bound: Bound, count: u32, restriction: impl Fn(Bound, u32) -> Concept) -> Concept {
    let fewer = (bound != Bound::Max && count > 0).then(|| restriction(Bound::Max, count - 1));
    Concept::or(fewer.into_iter().chain((bound != Bound::Min).then(|| restriction(Bound::Min, count + 1))))
}

fn complement(range: DataRange) -> DataRange {
    if let DataRange::Not(inner) = range { *inner } else { DataRange::Not(Box::new(range)) }
}
