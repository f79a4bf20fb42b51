//! What one chunk says, in terms of the model.

use std::ops::Range;

use rowan::{TextRange, TextSize};

use super::SyntaxError;
use crate::model::{Annotated, Annotation, Entity, EntityKind, Expectation, Import, Iri, Profile};

/// How much lowering records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// Everything but [`Lowered::mentions`].
    Axioms,
    Mentions,
}

/// Every list is in the order of the text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lowered {
    pub statements: Vec<Statement>,
    /// Those of all statements, *tests included*: see [`Lowered::axioms_of`] and [`Lowered::stated`].
    pub axioms: Vec<Annotated>,
    pub ontologies: Vec<OntologyHeader>,
    /// Each with the range of its path or IRI.
    pub imports: Vec<(TextRange, Import)>,
    /// Each with the range of its statement.
    pub profiles: Vec<(TextRange, Profile)>,
    pub allows: Vec<Allow>,
    pub mentions: Vec<Mention>,
    pub errors: Vec<SyntaxError>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// From its first token to its last, annotations included and comments around it not.
    pub range: TextRange,
    /// Where it ends without its `@property value` lines.
    pub head_end: TextSize,
    pub kind: StatementKind,
    /// Into [`Lowered::axioms`].
    pub axioms: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StatementKind {
    /// Has one axiom.
    Axiom,
    /// Has its declaration, and then one annotation assertion for each `@property value` directly under it.
    Declaration,
    /// Has one axiom, which is no part of the ontology.
    Test(Expectation),
    /// `ontology`, `prefix`, `import` or `profile`. Has no axiom.
    Header,
    /// Has an error, and no axiom.
    Broken,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OntologyHeader {
    /// Without its annotations.
    pub range: TextRange,
    pub iri: Option<Iri>,
    pub version: Option<Iri>,
    pub annotations: Vec<Annotation>,
}

/// One code of a `# allow: CODE, CODE` comment, directly above a statement or on one of its lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Allow {
    /// Into [`Lowered::statements`].
    pub statement: u32,
    pub code: Box<str>,
    /// Of the code in the comment.
    pub range: TextRange,
}

/// A name in the text. `⊤`, `⊥`, `Thing` and `Nothing` are none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    /// Without the hint.
    pub range: TextRange,
    pub iri: Iri,
    /// None for the subject or value of an annotation, which is a bare IRI.
    pub kind: Option<EntityKind>,
    pub usage: Usage,
    /// With its bars: see [`hint_text`](super::hint_text).
    pub hint: Option<TextRange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Usage {
    /// `class A`
    Declared,
    /// The `A` of `A ≡ C` and `gfp A ≡ C`, outside a test.
    Defined,
    /// The first name of `A ⊑ C`, `role r …`, `a ∈ C` and `(a, b) ∈ r`, outside a test.
    Subject,
    Used,
}

impl Statement {
    /// The statement without its annotations.
    pub fn head(&self) -> TextRange {
        TextRange::new(self.range.start(), self.head_end)
    }
}

impl OntologyHeader {
    /// Whether it gives another name to an ontology that has this IRI and version already.
    pub fn renames(&self, name: (Option<Iri>, Option<Iri>)) -> bool {
        name.0.is_some() && self.iri.is_some() && (self.iri, self.version) != name
    }
}

impl Mention {
    pub fn entity(&self) -> Option<Entity> {
        Some(self.kind?.entity(self.iri))
    }
}

impl Lowered {
    pub fn axioms_of(&self, statement: &Statement) -> &[Annotated] {
        &self.axioms[statement.axioms.start as usize..statement.axioms.end as usize]
    }

    /// The axioms that belong to the ontology, each with its statement.
    pub fn stated(&self) -> impl Iterator<Item = (&Statement, &Annotated)> {
        let stated = self.statements.iter().filter(|statement| !matches!(statement.kind, StatementKind::Test(_)));
        stated.flat_map(|statement| self.axioms_of(statement).iter().map(move |axiom| (statement, axiom)))
    }

    /// The mentions inside a range, such as that of a statement.
    pub fn mentions_in(&self, range: TextRange) -> &[Mention] {
        let start = self.mentions.partition_point(|mention| mention.range.start() < range.start());
        let length = self.mentions[start..].partition_point(|mention| mention.range.end() <= range.end());
        &self.mentions[start..start + length]
    }
}
