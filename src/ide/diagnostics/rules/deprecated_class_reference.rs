//! An obsolete class stands in a logical axiom.
//!
//! An obsolete class has no meaning to rely on, so nothing should be inferred from it or about it. It may stay below
//! `oboInOwl:ObsoleteClass`.
//!
//! ```obo deprecated-class-reference
//! [Term]
//! id: ZZ:1
//! is_obsolete: true
//!
//! [Term]
//! id: ZZ:2
//! is_a: ZZ:1
//! ```

use super::Judge;
use super::vocabulary::OBSOLETE_CLASS;
use crate::model::{Axiom, Concept, EntityKind, Iri};

pub fn judge(it: &mut Judge) {
    let axiom = it.fact.axiom.clone();
    let mut named: Vec<&Concept> = match &*axiom {
        Axiom::SubClass(_, Concept::Top) => Vec::new(),
        Axiom::SubClass(_, Concept::Class(parent)) if *parent == *OBSOLETE_CLASS => Vec::new(),
        Axiom::SubClass(sub, sup) => vec![sub, sup],
        Axiom::EquivalentClasses(all) => all.iter().collect(),
        Axiom::DisjointClasses(all) if all.len() == 2 => all.iter().collect(),
        _ => Vec::new(),
    };
    axiom.each_concept(&mut |concept| {
        concept.walk(&mut |part| {
            if let Concept::Exists(_, filler) | Concept::Forall(_, filler) = part {
                named.push(filler);
            }
        })
    });
    let mut classes: Vec<Iri> = named.into_iter().filter_map(Concept::as_class).collect();
    classes.retain(|&class| it.facts.is_obsolete(class) && it.is_typed(EntityKind::Class.entity(class)));
    classes.sort();
    classes.dedup();
    for class in classes {
        it.report_on(class, "is obsolete, but stands in a logical axiom");
    }
}
