//! A label has a tab or a line break.
//!
//! It breaks the tables and the line-based files that labels are put into. The quick fix puts a space there.
//!
//! ```obo label-formatting
//! [Term]
//! id: ZZ:1
//! name: water\tjug
//! ```

use super::Judge;
use crate::ide::labels::on_one_line;
use crate::model::Iri;

pub fn judge(it: &mut Judge) {
    if it.fact.text_of(&[Iri::LABEL]).is_some_and(|label| label.text.contains(['\n', '\t'])) {
        it.report_text("has a label with a tab or a line break", on_one_line);
    }
}
