//! A term has more than one definition.
//!
//! Tools show one of them at random, and OBO can hold only one.
//!
//! ```ofn multiple-definitions
//! AnnotationAssertion(obo:IAO_0000115 :Jug "A vessel.")
//! AnnotationAssertion(obo:IAO_0000115 :Jug "A pourer.")
//! ```

use super::Judge;
use super::vocabulary::DEFINITIONS;

pub fn judge(it: &mut Judge) {
    if it.has_rival(&*DEFINITIONS) && !it.is_obsolete() {
        it.report("has more than one definition");
    }
}
