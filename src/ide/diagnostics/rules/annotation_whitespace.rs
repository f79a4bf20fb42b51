//! An annotation starts or ends with white space.
//!
//! Nobody sees the space, and a search for the exact text fails. As in ROBOT, only a property that the file declares,
//! or that nothing declares, is judged. The quick fix trims the text.
//!
//! ```obo annotation-whitespace
//! [Term]
//! id: ZZ:1
//! def: "A vessel. " []
//! ```

use super::Judge;
use super::text::is_padded;

pub fn judge(it: &mut Judge) {
    if let Some((property, text)) = it.fact.text()
        && is_padded(&text.text)
        && it.is_annotation_property(property)
    {
        it.report_text("has an annotation that starts or ends with white space", |text| text.trim().into());
    }
}
