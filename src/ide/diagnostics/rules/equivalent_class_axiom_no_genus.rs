//! A class is defined by one existential restriction alone.
//!
//! Without a genus, everything that has the relationship falls under the class, whatever kind of thing it is.
//!
//! ```ofn equivalent-class-axiom-no-genus
//! EquivalentClasses(:Jug ObjectSomeValuesFrom(:has :Spout))
//! ```

use super::Judge;
use crate::model::Concept;

pub fn judge(it: &mut Judge) {
    if it
        .fact
        .equivalent()
        .is_some_and(|other| matches!(other, Concept::Exists(_, filler) if filler.as_class().is_some()))
    {
        it.report("is defined by a restriction alone, with no genus");
    }
}
