//! One id is introduced twice in a file, with different labels in one language.
//!
//! Two people took the same new id, and their terms have become one. Two labels in one stanza or declaration are not
//! reported, nor those of a name that is a word and is declared once.
//!
//! ```obo duplicate-id
//! [Term]
//! id: ZZ:1
//! name: jug
//!
//! [Term]
//! id: ZZ:1
//! name: bowl
//! ```

use super::Judge;
use super::facts::Fact;
use crate::model::{Axiom, Iri};
use crate::syntax::is_opaque;

pub fn judge(it: &mut Judge) {
    let (own, Some(label)) = (it.fact, it.fact.text_of(&[Iri::LABEL])) else { return };
    let is_rival = |other: &&Fact| {
        let rival = other.text_of(&[Iri::LABEL]).filter(|_| !other.is_implied() && !own.is_implied());
        rival.is_some_and(|rival| rival.language == label.language && rival.text != label.text)
            && it.introduction(other) != it.introduction(own)
    };
    let Some(rival) = it.about().iter().filter(is_rival).min_by_key(|other| it.order(other)) else { return };
    let is_declared_twice = || {
        let stated = it.ontology.statements_in(it.chunk.file.id, own.subject);
        let declarations = stated.iter().filter_map(|stated| stated.axiom());
        let all: Vec<_> = declarations.filter(|axiom| matches!(***axiom, Axiom::Declaration(_))).collect();
        all.iter().skip(1).any(|other| *other == all[0])
    };
    if is_opaque(own.subject) || is_declared_twice() {
        it.report_rival(rival);
    }
}
