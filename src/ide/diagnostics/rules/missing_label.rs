//! A term has no label.
//!
//! People and tools then have only its id to show. Obsolete terms and subsets are exempt, and so is a name that the
//! file only declares or uses.
//!
//! ```obo missing-label
//! [Term]
//! id: ZZ:1
//! is_a: ZZ:2
//! ```

use super::Judge;
use crate::model::{AnnotationValue, Iri};

pub fn judge(it: &mut Judge) {
    let is_label = |(property, value): (Iri, &AnnotationValue)| {
        property == Iri::LABEL && !matches!(value, AnnotationValue::Literal(label) if label.text.is_empty())
    };
    if it.is_home_of_term()
        && !it.about().iter().filter_map(|fact| fact.annotation()).any(is_label)
        && !it.is_subset(it.fact.subject)
    {
        it.report_term("has no label");
    }
}
