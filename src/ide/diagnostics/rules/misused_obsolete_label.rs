//! A label starts with "obsolete", but its term is not marked so.
//!
//! People take the term for obsolete, and tools do not.
//!
//! ```obo misused-obsolete-label
//! [Term]
//! id: ZZ:1
//! name: obsolete jug
//! ```

use super::Judge;
use super::text::says_obsolete;
use super::vocabulary::OBSOLETE_CLASS;
use crate::model::Iri;

pub fn judge(it: &mut Judge) {
    if it.fact.text_of(&[Iri::LABEL]).is_some_and(|label| says_obsolete(&label.text))
        && !it.is_obsolete()
        && it.fact.subject != *OBSOLETE_CLASS
    {
        it.report("has a label that starts with \"obsolete\", but is not marked obsolete");
    }
}
