//! From an anchor to the text, and from a text to the anchors that it bears on.

use super::{Anchor, Code};
use crate::model::{EntityKind, Iri};
use crate::syntax::{Lowered, StatementKind, TextRange, Usage};
use crate::workspace::{Chunk, Ontology, Stated};

#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub chunk: Chunk<'a>,
    pub range: TextRange,
    /// Whether the statement is about what is anchored, and does not merely mention it.
    is_own: bool,
}

fn head(stated: Stated) -> Place {
    Place { chunk: stated.chunk, range: stated.statement.head(), is_own: true }
}

/// All places that an anchor could have.
pub fn candidates<'a>(ontology: Ontology<'a>, anchor: &Anchor) -> Vec<Place<'a>> {
    match anchor {
        Anchor::Axiom(axiom) => ontology.statements_of(axiom).into_iter().map(head).collect(),
        Anchor::Test(expectation, axiom) => ontology.tests_of(*expectation, axiom).into_iter().map(head).collect(),
        Anchor::Class(name) => {
            let site = ontology.site(EntityKind::Class.entity(*name));
            let place = site.map(|it| Place {
                chunk: it.chunk,
                range: it.mention.range,
                is_own: it.mention.usage != Usage::Used,
            });
            place.into_iter().collect()
        }
        Anchor::OneOf(anchors) if anchors.is_empty() => {
            let root = ontology.root();
            let top = Place { chunk: root.chunk(0), range: TextRange::default(), is_own: true };
            vec![root.chunks().flat_map(Chunk::statements).next().map_or(top, head)]
        }
        Anchor::OneOf(anchors) => anchors.iter().flat_map(|anchor| candidates(ontology, anchor)).collect(),
    }
}

/// Those of its candidates at which an anchor's notes are shown.
pub fn chosen<'a>(ontology: Ontology<'a>, anchor: &Anchor, candidates: &[Place<'a>]) -> Vec<Place<'a>> {
    let Anchor::OneOf(_) = anchor else { return candidates.to_vec() };
    let rank = |place: &Place| {
        let (file, chunk, offset) = ontology.order(place.chunk, place.range.start());
        (place.chunk.file.is_open(), place.is_own, std::cmp::Reverse(file), chunk, offset)
    };
    candidates.iter().copied().max_by_key(rank).into_iter().collect()
}

/// The simple anchors whose places may change when a chunk comes or goes.
pub fn anchors_in(lowered: &Lowered) -> impl Iterator<Item = Anchor> {
    let axioms = lowered.statements.iter().flat_map(|statement| {
        lowered.axioms_of(statement).iter().map(|annotated| match statement.kind {
            StatementKind::Test(expectation) => Anchor::Test(expectation, annotated.axiom.clone()),
            _ => Anchor::Axiom(annotated.axiom.clone()),
        })
    });
    let classes = lowered.mentions.iter().filter(|mention| mention.kind == Some(EntityKind::Class));
    axioms.chain(classes.map(|mention| Anchor::Class(mention.iri)))
}

/// What a finding is about, unless it says: the name that it stands on, or else the subject of its statement.
pub fn subject(chunk: Chunk, code: Code, range: TextRange) -> Option<Iri> {
    use Code::{Config, Import, Inconsistent, Limit, Query, Syntax, UnknownAllowance, UnknownPrefix};
    if matches!(code, Syntax | UnknownPrefix | Import | Limit | Inconsistent | UnknownAllowance | Config | Query) {
        return None;
    }
    let Lowered { mentions, statements, .. } = chunk.lowered();
    let name = mentions[..mentions.partition_point(|it| it.range.start() <= range.start())].last();
    // A stated parent is what is redundant, but the finding is about the class that has it.
    let name = name.filter(|it| code != Code::Redundant && (it.range == range || it.hint == Some(range)));
    let statement = statements[..statements.partition_point(|it| it.range.start() <= range.start())].last();
    let about = || chunk.lowered().subject_of(statement.filter(|it| it.range.contains_range(range))?);
    name.or_else(about).map(|it| it.iri).filter(|name| !name.is_anonymous())
}
