//! The conjunctions that are written in an axiom, and places in it.

use std::sync::Arc;

use smallvec::SmallVec;

use super::expansion;
use crate::model::{Axiom, Concept};

/// A concept where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub axiom: Arc<Axiom>,
    /// How many concepts [`Concept::walk`] visits before it, over all of [`Axiom::each_concept`].
    pub number: u32,
}

impl Place {
    pub(super) fn new(axiom: &Arc<Axiom>, number: u32) -> Place {
        Place { axiom: axiom.clone(), number }
    }

    /// The first place in an axiom of a concept that passes a test.
    pub fn find(axiom: &Arc<Axiom>, test: impl FnMut(&Concept) -> bool) -> Option<Place> {
        Some(Place::new(axiom, concepts(axiom).into_iter().position(test)? as u32))
    }

    pub fn concept(&self) -> &Concept {
        concepts(&self.axiom)[self.number as usize]
    }
}

fn concepts(axiom: &Axiom) -> Vec<&Concept> {
    let mut all = Vec::new();
    axiom.each_concept(&mut |outermost| outermost.walk(&mut |concept| all.push(concept)));
    all
}

/// The conjuncts, through nested `⊓`, each with the number of its [`Place`].
pub(super) type Conjuncts<'a> = SmallVec<[(u32, &'a Concept); 6]>;

/// Visits each conjunction that is in no other, and tells whether a name expands to it. One conjunct alone is a
/// conjunction too.
pub(super) fn each_conjunction<'a>(axiom: &'a Axiom, visit: &mut impl FnMut(&Conjuncts<'a>, bool)) {
    let right = expansion(axiom).map_or(&[][..], |(_, right)| right).as_ptr_range();
    let mut number = 0;
    axiom.each_concept(&mut |outermost| {
        conjunction(outermost, right.contains(&std::ptr::from_ref(outermost)), &mut number, visit);
    });
}

fn conjunction<'a>(whole: &'a Concept, expands: bool, number: &mut u32, visit: &mut impl FnMut(&Conjuncts<'a>, bool)) {
    let mut conjuncts = Conjuncts::new();
    gather(whole, &mut conjuncts, number, visit);
    visit(&conjuncts, expands);
}

fn gather<'a>(
    concept: &'a Concept,
    conjuncts: &mut Conjuncts<'a>,
    number: &mut u32,
    visit: &mut impl FnMut(&Conjuncts<'a>, bool),
) {
    *number += 1;
    if let Concept::And(operands) = concept {
        for operand in operands.iter() {
            gather(operand, conjuncts, number, visit);
        }
    } else {
        conjuncts.push((*number - 1, concept));
        for operand in concept.operands().iter() {
            conjunction(operand, false, number, visit);
        }
    }
}
