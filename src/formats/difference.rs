//! The axioms that two versions do not share, whatever the order of their statements and operands.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::canonical::sorted;
use crate::model::{Axiom, Concept};

fn order(concept: &mut Concept) {
    if let Concept::And(_) = concept {
        *concept = Concept::and(concept.conjuncts().into_iter().cloned().collect::<Vec<_>>());
    }
    for item in concept.operands_mut().iter_mut() {
        order(item);
    }
    concept.operands_mut().sort_unstable();
}

pub(super) fn ordered(axiom: &Axiom) -> Axiom {
    let mut axiom = sorted(axiom);
    for item in axiom.concepts_mut() {
        order(item);
    }
    if let Axiom::EquivalentClasses(all) | Axiom::DisjointClasses(all) = &mut axiom {
        all.sort_unstable();
    }
    axiom
}

/// Those of `own` that `other` lacks: as they are written, each as often as it is, and declarations too.
pub fn lacking(own: &[Arc<Axiom>], other: &[Arc<Axiom>]) -> Vec<Arc<Axiom>> {
    // Most are shared just as they are written, which is quick to see.
    let written: FxHashSet<&Arc<Axiom>> = other.iter().collect();
    let rest: Vec<_> = own.par_iter().filter(|it| !written.contains(it)).map(|it| (ordered(it), it)).collect();
    if rest.is_empty() {
        return Vec::new();
    }
    let wanted: FxHashSet<&Axiom> = rest.iter().map(|(ordered, _)| ordered).collect();
    let shared: FxHashSet<Axiom> = other.par_iter().map(|it| ordered(it)).filter(|it| wanted.contains(it)).collect();
    rest.iter().filter(|(ordered, _)| !shared.contains(ordered)).map(|&(_, axiom)| axiom.clone()).collect()
}
