//! Two terms that are not obsolete have one exact synonym, in any case of its letters.
//!
//! An exact synonym stands for its term, so it cannot stand for two. Abbreviations and acronyms, with the synonym types
//! `OMO:0003000` and `OMO:0003012`, are exempt.
//!
//! ```obo duplicate-exact-synonym
//! [Term]
//! id: ZZ:1
//! synonym: "pot" EXACT []
//!
//! [Term]
//! id: ZZ:2
//! synonym: "Pot" EXACT []
//! ```

use super::Judge;
use super::facts::Fact;
use super::vocabulary::EXACT_SYNONYMS;

pub fn judge(it: &mut Judge) {
    let Some((property, own)) = it.fact.text().filter(|(property, _)| EXACT_SYNONYMS.contains(property)) else {
        return;
    };
    let facts = it.facts;
    let is_same = |other: &&Fact| {
        let text = other.text_of(&[property]).filter(|_| !other.is_exempt && !facts.is_obsolete(other.subject));
        text.is_some_and(|text| text.language == own.language && text.text.to_uppercase() == own.text.to_uppercase())
    };
    if facts.alike(it.fact).nth(1).is_none() || it.is_obsolete() {
        return;
    }
    let same: Vec<&Fact> = facts.alike(it.fact).filter(is_same).take(super::MOST_COMPARED).collect();
    if same.iter().any(|other| other.subject != same[0].subject) {
        let subject = it.fact.subject;
        it.report_with("has the same exact synonym as", same.into_iter().filter(|other| other.subject != subject));
    }
}
