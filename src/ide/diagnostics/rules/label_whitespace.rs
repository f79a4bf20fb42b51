//! A label starts or ends with white space.
//!
//! Nobody sees the space, and the term is not found by its label. The quick fix trims it.
//!
//! ```ofn label-whitespace
//! AnnotationAssertion(rdfs:label :Jug "jug ")
//! ```

use super::Judge;
use super::text::is_padded;
use crate::model::Iri;

pub fn judge(it: &mut Judge) {
    if it.fact.text_of(&[Iri::LABEL]).is_some_and(|label| is_padded(&label.text)) {
        it.report_text("has a label that starts or ends with white space", |text| text.trim().into());
    }
}
