//! A class is stated to be equivalent to more than one thing, unions aside.
//!
//! Those things are then equivalent to each other too, which is seldom meant.
//!
//! ```obo multiple-equivalent-classes
//! [Term]
//! id: ZZ:1
//! equivalent_to: ZZ:2
//! equivalent_to: ZZ:3
//! ```

use super::Judge;
use crate::model::Concept;

pub fn judge(it: &mut Judge) {
    if it.is_equated_twice(|other| !matches!(other, Concept::Or(_))) {
        it.report("is stated to be equivalent to more than one class or expression");
    }
}
