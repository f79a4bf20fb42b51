//! A class has more than one stated named parent.
//!
//! Some teams state one parent and let the reasoner find the others. A parent that is annotated with `is_inferred` is
//! not reported. ROBOT's default profile leaves this rule out, and so does `obo`.
//!
//! ```obo multiple-asserted-superclasses
//! [Term]
//! id: ZZ:1
//! is_a: ZZ:2
//! is_a: ZZ:3
//! ```

use super::Judge;
use super::facts::Fact;
use crate::model::{Axiom, EntityKind, Iri};

fn parent(fact: &Fact) -> Option<Iri> {
    if let Axiom::SubClass(_, parent) = &*fact.axiom { parent.as_class() } else { None }
}

pub fn judge(it: &mut Judge) {
    let Some(own) = parent(it.fact) else { return };
    if it.about().iter().filter_map(parent).any(|other| other != own)
        && !it.about().iter().any(|other| other.is_exempt && other.axiom == it.fact.axiom)
        && it.is_typed(EntityKind::Class.entity(it.fact.subject))
    {
        it.report_naming("has other stated parents beside", own);
    }
}
