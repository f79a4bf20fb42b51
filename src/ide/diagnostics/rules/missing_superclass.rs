//! A class has no stated parent or relationship.
//!
//! Unless it is a root or is placed by its definition, it was left outside the hierarchy.
//!
//! ```obo missing-superclass
//! [Term]
//! id: ZZ:1
//! name: jug
//! ```

use super::Judge;
use crate::model::{Axiom, EntityKind};

pub fn judge(it: &mut Judge) {
    if it.is_home_of_term()
        && !it.about().iter().any(|fact| matches!(*fact.axiom, Axiom::SubClass(..)))
        && it.is_typed(EntityKind::Class.entity(it.fact.subject))
    {
        it.report_term("has no stated superclass");
    }
}
