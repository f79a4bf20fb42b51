//! A term has a replacement, but is not obsolete.
//!
//! Tools that follow replacements would move annotations away from a term that is in use.
//!
//! ```obo misused-replaced-by
//! [Term]
//! id: ZZ:1
//! replaced_by: ZZ:2
//! ```

use super::Judge;
use super::vocabulary::REPLACED_BY;

pub fn judge(it: &mut Judge) {
    if it.fact.annotation().is_some_and(|(property, _)| property == *REPLACED_BY) && !it.is_obsolete() {
        it.report("has a replacement, but is not marked obsolete");
    }
}
