//! Rewrites an axiom into the forms that DIG has, without changing its meaning.

use crate::formats::canonical::sort_axiom;
use crate::model::{Axiom, Bound, Characteristic, Concept, Iri};

fn rewrite(concept: &mut Concept) {
    for item in concept.operands_mut().iter_mut() {
        rewrite(item);
    }
    match concept {
        Concept::HasValue(role, individual) => *concept = Concept::exists(*role, Concept::nominal(*individual)),
        // Doubling a nested filler at each level would be exponential, so such a restriction is left, and refused.
        Concept::Count(Bound::Exactly, count, role, filler) if depth(filler) < 8 => {
            *concept = Concept::and(
                [Bound::Min, Bound::Max].map(|bound| Concept::Count(bound, *count, *role, filler.clone())),
            );
        }
        _ => {}
    }
}

fn depth(concept: &Concept) -> usize {
    concept.operands().iter().map(|operand| 1 + depth(operand)).max().unwrap_or(0)
}

fn pairs<T: Clone>(all: &[T], axiom: impl Fn(Box<[T]>) -> Axiom) -> Vec<Axiom> {
    all.iter().skip(1).map(|other| axiom(Box::new([all[0].clone(), other.clone()]))).collect()
}

pub fn in_dig(axiom: &Axiom) -> Vec<Axiom> {
    let nominals = |all: &[Iri]| all.iter().copied().map(Concept::nominal).collect::<Box<[_]>>();
    let mut parts = match axiom {
        Axiom::EquivalentClasses(all) => pairs(all, Axiom::EquivalentClasses),
        Axiom::EquivalentRoles(all) => pairs(all, Axiom::EquivalentRoles),
        Axiom::DisjointUnion(class, all) => vec![
            Axiom::EquivalentClasses(Box::new([Concept::class(*class), Concept::or(all.clone())])),
            Axiom::DisjointClasses(all.clone()),
        ],
        Axiom::InverseRoles(r, s) => vec![Axiom::EquivalentRoles(Box::new([*r, s.inverse()]))],
        Axiom::Characteristic(r, Characteristic::Symmetric) => {
            vec![Axiom::EquivalentRoles(Box::new([*r, r.inverse()]))]
        }
        Axiom::Characteristic(r, Characteristic::InverseFunctional) => {
            vec![Axiom::Characteristic(r.inverse(), Characteristic::Functional)]
        }
        Axiom::SameIndividuals(all) => pairs(&nominals(all), Axiom::EquivalentClasses),
        Axiom::DifferentIndividuals(all) => vec![Axiom::DisjointClasses(nominals(all))],
        Axiom::NegativeRoleAssertion(r, a, b) => vec![Axiom::ClassAssertion(*a, Concept::HasValue(*r, *b).negated())],
        _ => vec![axiom.clone()],
    };
    for part in &mut parts {
        for item in part.concepts_mut() {
            rewrite(item);
        }
        sort_axiom(part);
    }
    parts
}
