//! A class has more than one logical definition by genus and differentia.
//!
//! OBO merges the `intersection_of` lines of a term, so its OBO form would say something else.
//!
//! ```ofn multiple-equivalent-class-definitions
//! EquivalentClasses(:Jug ObjectIntersectionOf(:Vessel :Pourer))
//! EquivalentClasses(:Jug ObjectIntersectionOf(:Vessel :Spouted))
//! ```

use super::Judge;
use crate::model::Concept;

pub fn judge(it: &mut Judge) {
    if it.is_equated_twice(|other| matches!(other, Concept::And(_))) {
        it.report("has more than one logical definition");
    }
}
