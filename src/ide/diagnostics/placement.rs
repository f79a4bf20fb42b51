//! From an anchor to the text, and from a text to the anchors that it bears on.

use super::{Anchor, Code};
use crate::model::{EntityKind, Iri};
use crate::syntax::{Lowered, StatementKind, TextRange, Usage};
use crate::workspace::{Chunk, File, FileId, Ontology, Stated};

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

fn top(file: File) -> Place {
    let start = Place { chunk: file.chunk(0), range: TextRange::default(), is_own: true };
    file.chunks().flat_map(Chunk::statements).next().map_or(start, head)
}

/// In functional syntax a declaration lies far from what is said of its name, so it comes second.
fn term(ontology: Ontology, file: FileId, name: Iri) -> Option<Place> {
    let mut stated = ontology.statements_in(file, name);
    stated.retain(|it| it.statement.kind != StatementKind::Heading);
    let is_bare = |it: &&Stated| it.statement.kind == StatementKind::Declaration && it.axioms().len() == 1;
    let described = stated.iter().min_by_key(is_bare).and_then(|it| it.subject());
    let mention = described.or_else(|| {
        let chunks = ontology.chunks_mentioning(name).filter_map(|chunk| ontology.chunk(chunk));
        let first = chunks.filter(|chunk| chunk.file.id == file).min_by_key(|chunk| chunk.ordinal())?;
        first.mentions().find(|it| it.mention.iri == name)
    })?;
    Some(Place { chunk: mention.chunk, range: mention.mention.range, is_own: true })
}

/// All places that an anchor could have.
pub fn candidates<'a>(ontology: Ontology<'a>, anchor: &Anchor) -> Vec<Place<'a>> {
    match anchor {
        Anchor::Axiom(axiom) => ontology.statements_of(axiom).into_iter().map(head).collect(),
        Anchor::Test(expectation, axiom) => ontology.tests_of(*expectation, axiom).into_iter().map(head).collect(),
        Anchor::Class(name) | Anchor::Role(name) => {
            let kind = if matches!(anchor, Anchor::Class(_)) { EntityKind::Class } else { EntityKind::Role };
            let site = ontology.site(kind.entity(*name));
            let place = site.map(|it| Place {
                chunk: it.chunk,
                range: it.mention.range,
                is_own: it.mention.usage != Usage::Used,
            });
            place.into_iter().collect()
        }
        Anchor::Term(file, _) if !ontology.contains(*file) => Vec::new(),
        Anchor::Term(file, name) => {
            let own = name.and_then(|name| term(ontology, *file, name));
            vec![own.unwrap_or_else(|| top(ontology.workspace.file(*file)))]
        }
        Anchor::OneOf(anchors) if anchors.is_empty() => vec![top(ontology.root())],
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
    axioms.chain(lowered.mentions.iter().filter_map(|mention| match mention.kind? {
        EntityKind::Class => Some(Anchor::Class(mention.iri)),
        EntityKind::Role => Some(Anchor::Role(mention.iri)),
        _ => None,
    }))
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
