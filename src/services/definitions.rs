//! What a class is stated to be equivalent to.

use crate::model::{Axiom, Concept, EntityKind, Iri};
use crate::reasoner::Reasoner;

/// The other sides of its equivalences and the body of its `gfp` definition, sorted.
pub(super) fn definitions(reasoner: &Reasoner, name: Iri) -> Vec<&Concept> {
    let class = Concept::Class(name);
    let sides = reasoner.axioms_about(EntityKind::Class.entity(name)).iter().flat_map(|axiom| match &**axiom {
        Axiom::EquivalentClasses(all) if all.contains(&class) => all,
        Axiom::Gfp(defined, body) if *defined == name => std::slice::from_ref(body),
        _ => &[],
    });
    let mut sides: Vec<&Concept> = sides.filter(|side| **side != class).collect();
    sides.sort_unstable();
    sides
}
