//! A definition does not start with a capital letter or a digit.
//!
//! Definitions from many ontologies are shown side by side, and are written as sentences. The quick fix capitalises it.
//!
//! ```obo lowercase-definition
//! [Term]
//! id: ZZ:1
//! def: "a vessel." []
//! ```

use super::Judge;
use super::vocabulary::DEFINITIONS;

pub fn judge(it: &mut Judge) {
    let is_capital = |c: char| c.is_ascii_uppercase() || c.is_ascii_digit();
    if it.fact.text_of(&*DEFINITIONS).is_some_and(|own| !own.text.starts_with(is_capital)) && !it.is_obsolete() {
        it.report_text("has a definition that does not start with a capital letter", capitalised);
    }
}

fn capitalised(text: &str) -> String {
    let mut letters = text.trim_start().chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
