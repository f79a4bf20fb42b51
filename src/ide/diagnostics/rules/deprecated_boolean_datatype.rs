//! The value of `owl:deprecated` is not a boolean.
//!
//! Other tools take a term for obsolete only if the value is `"true"^^xsd:boolean`.
//!
//! ```ofn deprecated-boolean-datatype
//! Declaration(Class(:Jug))
//! AnnotationAssertion(owl:deprecated :Jug "true")
//! ```

use super::Judge;
use crate::model::Iri;

pub fn judge(it: &mut Judge) {
    if it.fact.text_of(&[Iri::DEPRECATED]).is_some_and(|value| value.datatype != Iri::BOOLEAN) {
        it.report("is marked `owl:deprecated` with a value that is not an `xsd:boolean`");
    }
}
