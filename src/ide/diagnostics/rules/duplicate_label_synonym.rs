//! A label is also an exact synonym, of its own term or of another.
//!
//! Of its own term it says nothing. Of another, it says that the two mean the same.
//!
//! ```obo duplicate-label-synonym
//! [Term]
//! id: ZZ:1
//! name: jug
//! synonym: "jug" EXACT []
//! ```

use super::Judge;
use super::vocabulary::EXACT_SYNONYMS;
use crate::model::Iri;

pub fn judge(it: &mut Judge) {
    if let Some(label) = it.fact.text_of(&[Iri::LABEL]).filter(|_| !it.is_obsolete()) {
        let facts = it.facts;
        let same = facts.alike(it.fact).filter(|other| other.text_of(&*EXACT_SYNONYMS) == Some(label));
        it.report_with("has a label that is an exact synonym of", same.filter(|it| !facts.is_obsolete(it.subject)));
    }
}
