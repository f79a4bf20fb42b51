//! A term has more than one label, in any languages.
//!
//! Tools show one of them at random, and OBO can hold only one. The others should be synonyms.
//!
//! ```ofn multiple-labels
//! AnnotationAssertion(rdfs:label :Jug "jug")
//! AnnotationAssertion(rdfs:label :Jug "pitcher")
//! ```

use super::Judge;
use crate::model::Iri;

pub fn judge(it: &mut Judge) {
    if it.has_rival(&[Iri::LABEL]) && !it.is_obsolete() {
        it.report("has more than one label");
    }
}
