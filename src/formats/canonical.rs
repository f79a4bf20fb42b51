//! One order for whatever OWL treats as a set, so that output does not depend on the order of the input.

use std::sync::Arc;

use rayon::prelude::*;

use crate::model::{Annotated, Annotation, Axiom, Concept, DataRange, DataRestriction, Document};

/// Sorts axioms, annotations and operands, and drops repeated axioms and annotations.
pub fn canonicalize(document: &mut Document) {
    document.axioms.par_iter_mut().for_each(sort_annotated);
    document.axioms.par_sort_unstable();
    document.axioms.dedup();
    for (_, test) in &mut document.tests {
        sort_annotated(test);
    }
    sort_set(&mut document.tests);
    for annotation in &mut document.annotations {
        sort_annotations(&mut annotation.annotations);
    }
    sort_set(&mut document.annotations);
    sort_set(&mut document.imports);
    sort_set(&mut document.profiles);
}

fn sort_set<T: Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    items.dedup();
}

pub(super) fn sort_annotated(annotated: &mut Annotated) {
    sort_axiom(Arc::make_mut(&mut annotated.axiom));
    sort_annotations(&mut annotated.annotations);
}

fn sort_annotations(annotations: &mut Box<[Annotation]>) {
    let mut all = std::mem::take(annotations).into_vec();
    for annotation in all.iter_mut() {
        sort_annotations(&mut annotation.annotations);
    }
    sort_set(&mut all);
    *annotations = all.into();
}

/// The axiom with one concept wherever it has another.
pub fn with_concept_replaced(annotated: &Annotated, old: &Concept, new: &Concept) -> Annotated {
    fn replace(concept: &mut Concept, old: &Concept, new: &Concept) {
        if concept == old {
            return concept.clone_from(new);
        }
        for operand in concept.operands_mut() {
            replace(operand, old, new);
        }
        if matches!(concept, Concept::And(_)) && matches!(new, Concept::And(_)) {
            *concept = Concept::and(concept.conjuncts().into_iter().cloned().collect::<Vec<_>>());
        }
    }
    let mut annotated = annotated.clone();
    for concept in Arc::make_mut(&mut annotated.axiom).concepts_mut() {
        replace(concept, old, new);
    }
    annotated
}

pub(super) fn sorted(axiom: &Axiom) -> Axiom {
    let mut axiom = axiom.clone();
    sort_axiom(&mut axiom);
    axiom
}

pub(super) fn sort_axiom(axiom: &mut Axiom) {
    for item in axiom.concepts_mut() {
        sort_concept(item);
    }
    match axiom {
        Axiom::EquivalentClasses(all) => {
            // A name in front is the one that is defined, and stays there.
            let defined = usize::from(matches!(all.first(), Some(Concept::Class(_))));
            all[defined..].sort_unstable();
        }
        Axiom::DisjointClasses(all) | Axiom::DisjointUnion(_, all) => all.sort_unstable(),
        Axiom::EquivalentRoles(all) | Axiom::DisjointRoles(all) => all.sort_unstable(),
        Axiom::InverseRoles(first, second) if *second < *first => std::mem::swap(first, second),
        Axiom::EquivalentDataProperties(all)
        | Axiom::DisjointDataProperties(all)
        | Axiom::SameIndividuals(all)
        | Axiom::DifferentIndividuals(all) => all.sort_unstable(),
        Axiom::DataRange(_, range) | Axiom::DatatypeDefinition(_, range) => sort_range(range),
        Axiom::HasKey(_, roles, properties) => {
            roles.sort_unstable();
            properties.sort_unstable();
        }
        _ => {}
    }
}

fn sort_concept(concept: &mut Concept) {
    for item in concept.operands_mut().iter_mut() {
        sort_concept(item);
    }
    match concept {
        Concept::And(all) | Concept::Or(all) => all.sort_unstable(),
        Concept::OneOf(all) => all.sort_unstable(),
        Concept::Data(_, restriction) => match &mut **restriction {
            DataRestriction::Exists(range) | DataRestriction::Forall(range) | DataRestriction::Count(_, _, range) => {
                sort_range(range)
            }
            DataRestriction::HasValue(_) => {}
        },
        _ => {}
    }
}

fn sort_range(range: &mut DataRange) {
    match range {
        DataRange::Datatype(_) => {}
        // Lower bounds before upper ones, as people write them.
        DataRange::Restricted(_, facets) => facets.sort_unstable_by(|a, b| b.cmp(a)),
        DataRange::OneOf(all) => all.sort_unstable(),
        DataRange::And(all) | DataRange::Or(all) => {
            for item in all.iter_mut() {
                sort_range(item);
            }
            all.sort_unstable();
        }
        DataRange::Not(inner) => sort_range(inner),
    }
}
