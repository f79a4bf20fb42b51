//! A term has one synonym in two scopes.
//!
//! A synonym cannot be both exact and broad, say.
//!
//! ```obo duplicate-scoped-synonym
//! [Term]
//! id: ZZ:1
//! synonym: "pot" EXACT []
//! synonym: "pot" BROAD []
//! ```

use super::Judge;
use super::vocabulary::SYNONYMS;

pub fn judge(it: &mut Judge) {
    if let Some((scope, own)) = it.fact.text().filter(|(property, _)| SYNONYMS.contains(property)) {
        let mut all = it.about().iter().filter_map(|other| other.text());
        if all.any(|(other, text)| other != scope && text == own && SYNONYMS.contains(&other)) {
            it.report(format!("has the synonym {:?} in more than one scope", own.text));
        }
    }
}
