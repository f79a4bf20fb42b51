//! Two terms that are not obsolete have one definition.
//!
//! Either they mean the same and should be merged, or a definition was copied and not adapted.
//!
//! ```obo duplicate-definition
//! [Term]
//! id: ZZ:1
//! def: "A vessel." []
//!
//! [Term]
//! id: ZZ:2
//! def: "A vessel." []
//! ```

use super::Judge;
use super::vocabulary::DEFINITIONS;

pub fn judge(it: &mut Judge) {
    if it.fact.text_of(&*DEFINITIONS).is_some() && !it.is_obsolete() {
        let facts = it.facts;
        let same = facts.alike(it.fact).filter(|other| other.is_twin_of(it.fact) && !facts.is_obsolete(other.subject));
        it.report_with("has the same definition as", same);
    }
}
