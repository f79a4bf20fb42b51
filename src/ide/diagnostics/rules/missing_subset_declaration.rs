//! A term is put in a subset that the file does not declare.
//!
//! The OBO form of the file is then invalid, and the name may be misspelt. A subset is declared by `subsetdef`, or
//! below `oboInOwl:SubsetProperty`.
//!
//! ```obo missing-subset-declaration
//! [Term]
//! id: ZZ:1
//! subset: kitchen
//! ```

use super::Judge;
use super::vocabulary::IN_SUBSET;
use crate::model::AnnotationValue;

pub fn judge(it: &mut Judge) {
    for value in it.values(*IN_SUBSET) {
        match value {
            AnnotationValue::Iri(subset) if it.is_subset(*subset) => {}
            AnnotationValue::Iri(subset) => it.report_on(*subset, "is used as a subset, but not declared as one"),
            AnnotationValue::Literal(subset) if it.fact.subject.is_anonymous() && it.is_home() => it.report_unnamed(
                format!("the subset {:?} is a text, and not the IRI of a declared subset", subset.text),
            ),
            AnnotationValue::Literal(_) => {}
        }
    }
}
