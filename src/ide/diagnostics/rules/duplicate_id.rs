//! One id is introduced twice in a file, with different labels in one language.
//!
//! Two people took the same new id, and their terms have become one. An id is introduced by a declaration or a stanza,
//! and a numbered one also by each block of statements about it. Two labels in one such block are not reported.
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
use crate::syntax::{StatementKind, is_opaque};
use crate::workspace::{Chunk, Stated};

pub fn judge(it: &mut Judge) {
    let (own, Some(label)) = (it.fact, it.fact.text_of(&[Iri::LABEL])) else { return };
    let is_rival = |other: &&Fact| {
        other.text_of(&[Iri::LABEL]).is_some_and(|rival| rival.language == label.language && rival.text != label.text)
    };
    let is_declared_twice = || {
        let stated = it.ontology.statements_in(it.chunk.file.id, own.subject);
        let declarations = stated.iter().filter_map(|stated| stated.axiom());
        let all: Vec<_> = declarations.filter(|axiom| matches!(***axiom, Axiom::Declaration(_))).collect();
        all.iter().skip(1).any(|other| *other == all[0])
    };
    let is_another_term = |other: &&Fact| {
        let both = it.stated(own).zip(it.stated(other));
        both.is_some_and(|(a, b)| is_opaque(own.subject) && are_apart(a, b, own.subject) || is_declared_twice())
    };
    let rivals = it.about().iter().filter(is_rival).take(super::MOST_COMPARED).filter(is_another_term);
    if let Some(rival) = rivals.min_by_key(|other| it.order(other)) {
        it.report_rival(rival);
    }
}

/// Whether a heading, or a statement about another name, lies between two statements about a name.
fn are_apart(a: Stated, b: Stated, name: Iri) -> bool {
    let both = a.range().range.cover(b.range().range);
    let mut between =
        a.chunk.file.chunks_in(both).flat_map(Chunk::statements).filter(|it| both.contains_range(it.range().range));
    between
        .any(|it| it.statement.kind == StatementKind::Heading || it.subject().is_some_and(|it| it.mention.iri != name))
}
