//! Two named classes are stated to be equivalent.
//!
//! One meaning should have one term. Merge them, or map one to the other with an annotation.
//!
//! ```obo equivalent-pair
//! [Term]
//! id: ZZ:1
//! equivalent_to: ZZ:2
//! ```

use super::Judge;
use crate::model::Concept;

pub fn judge(it: &mut Judge) {
    if let Some(other) = it.fact.equivalent().and_then(Concept::as_class) {
        it.report_naming("is stated to be equivalent to", other);
    }
}
