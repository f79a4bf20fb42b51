//! The label of an obsolete term does not start with "obsolete".
//!
//! Many tools show only the label, so people go on using the term. The quick fix adds the word.
//!
//! ```obo missing-obsolete-label
//! [Term]
//! id: ZZ:1
//! name: jug
//! is_obsolete: true
//! ```

use super::Judge;
use super::text::says_obsolete;
use crate::model::Iri;

pub fn judge(it: &mut Judge) {
    if it.fact.text_of(&[Iri::LABEL]).is_some_and(|label| !says_obsolete(&label.text)) && it.is_obsolete() {
        it.report_text("is obsolete, but its label does not start with \"obsolete\"", |text| {
            format!("obsolete {text}")
        });
    }
}
