//! Two terms of a file that are not obsolete have one label.
//!
//! People choose terms by their labels, so one of the two gets the uses of the other. A class and a property may share
//! one. Where the [OBO rules](obo-rules.md) have `duplicate_label`, they set its level, any two entities count, and it
//! is enough that one of them is not obsolete.
//!
//! ```obo duplicate-label
//! [Term]
//! id: ZZ:1
//! name: jug
//!
//! [Term]
//! id: ZZ:2
//! name: jug
//! ```

use super::Judge;
use crate::model::Iri;

pub fn judge(it: &mut Judge) {
    if it.fact.text_of(&[Iri::LABEL]).is_none() || it.facts.alike(it.fact).nth(1).is_none() {
        return;
    }
    let (ontology, facts, own) = (it.ontology, it.facts, it.fact.subject);
    let is_rule = it.is_in_profile();
    let is_same_kind = |other: Iri| {
        let [own, other] = [own, other].map(|name| ontology.kinds(name).collect::<Vec<_>>());
        own.is_empty() || other.is_empty() || own.iter().any(|kind| other.contains(kind))
    };
    let counts = |other: Iri| match is_rule {
        true => !(facts.is_obsolete(own) && facts.is_obsolete(other)),
        false => !ontology.is_deprecated(own) && !ontology.is_deprecated(other) && is_same_kind(other),
    };
    let same = facts.alike(it.fact).filter(|other| other.is_twin_of(it.fact) && counts(other.subject));
    it.report_with("has the same label as", same);
}
