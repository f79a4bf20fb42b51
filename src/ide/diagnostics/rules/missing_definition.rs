//! A term has neither a definition nor an elucidation.
//!
//! Without one, each user guesses the meaning from the label. Obsolete terms, individuals and subsets are exempt, and
//! so is a name that the file only declares or uses.
//!
//! ```obo missing-definition
//! [Term]
//! id: ZZ:1
//! name: jug
//! ```

use super::Judge;
use super::vocabulary::DEFINITIONS;
use crate::model::EntityKind;

pub fn judge(it: &mut Judge) {
    if it.is_home_of_term()
        && !it.has_annotation(&*DEFINITIONS)
        && !it.is_subset(it.fact.subject)
        && !it.is_typed(EntityKind::Individual.entity(it.fact.subject))
    {
        it.report_term("has no definition");
    }
}
