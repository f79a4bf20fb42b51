//! A synonym has a type that the file does not declare.
//!
//! The OBO form of the file is then invalid, and the name may be misspelt. A type is declared by `synonymtypedef`, or
//! below `oboInOwl:SynonymTypeProperty`.
//!
//! ```obo missing-synonymtype-declaration
//! [Term]
//! id: ZZ:1
//! synonym: "jugs" EXACT plural []
//! ```

use super::Judge;
use super::vocabulary::{SYNONYM_TYPE, SYNONYM_TYPE_PROPERTY};
use crate::model::AnnotationValue;

pub fn judge(it: &mut Judge) {
    for value in it.values(*SYNONYM_TYPE) {
        match value {
            AnnotationValue::Iri(kind) if it.facts.is_below(*kind, *SYNONYM_TYPE_PROPERTY) => {}
            AnnotationValue::Iri(kind) => it.report_on(*kind, "is used as a synonym type, but not declared as one"),
            AnnotationValue::Literal(kind) => {
                it.report(format!("has the synonym type {:?}, which is a text and not an IRI", kind.text))
            }
        }
    }
}
