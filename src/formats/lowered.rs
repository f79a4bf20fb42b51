//! What one chunk says, in terms of the model.

use std::ops::Range;

use indexmap::IndexSet;
use rowan::{TextRange, TextSize};
use rustc_hash::FxBuildHasher;

use super::{Keep, SyntaxError, subject};
use crate::model::{Annotated, Annotation, Axiom, Entity, EntityKind, Expectation, Import, Iri, Profile};

/// How much lowering records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// No [`Lowered::mentions`].
    Axioms(Keep),
    /// All that the editor needs.
    Mentions,
}

impl Detail {
    pub fn keep(self) -> Keep {
        match self {
            Detail::Axioms(keep) => keep,
            Detail::Mentions => Keep::Everything,
        }
    }
}

/// Whether a chunk starts or ends its file. Functional syntax has a frame around its axioms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub is_first: bool,
    pub is_last: bool,
}

impl Place {
    pub const WHOLE: Place = Place { is_first: true, is_last: true };

    /// Of the chunk with this number, among so many.
    pub fn of(number: usize, count: usize) -> Place {
        Place { is_first: number == 0, is_last: number + 1 == count }
    }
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
    /// Each property and datatype that it declares or uses, once, and whether it declares it. Other files depend on that.
    pub properties: Vec<(Entity, bool)>,
    /// Why axioms are missing.
    pub errors: Vec<SyntaxError>,
    /// What was read, but perhaps not as its author meant.
    pub warnings: Vec<SyntaxError>,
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
    /// Into [`Lowered::mentions`]: the name that it is about. In OBO that is the stanza's id, on another line.
    pub subject: Option<u32>,
    /// What it does with that name. An annotation only uses it.
    pub usage: Usage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StatementKind {
    /// Has one axiom. In OBO, annotations that the OWL API adds to it may follow.
    Axiom,
    /// Has its declaration, and then one annotation assertion for each `@property value` directly under it.
    Declaration,
    /// Has one axiom, which is no part of the ontology.
    Test(Expectation),
    /// `ontology`, `prefix`, `import` or `profile`, or their like. Has no axiom.
    Header,
    /// The comment that the OWL API puts above the axioms about an entity. Has no axiom.
    Heading,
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
    /// The text that repeats its label, with its marks: `|label|`, `! label` or `(label)`.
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
    /// Adds a statement that has the axioms and mentions from these on, and finds the name that it is about.
    pub fn push_statement(&mut self, range: TextRange, kind: StatementKind, first_axiom: usize, first_mention: usize) {
        let axioms = first_axiom as u32..self.axioms.len() as u32;
        let mut statement = Statement { range, head_end: range.end(), kind, axioms, subject: None, usage: Usage::Used };
        let is_stated = first_mention < self.mentions.len() && !matches!(kind, StatementKind::Test(_));
        let about = self.axioms.get(first_axiom).filter(|_| is_stated).and_then(|first| match *first.axiom {
            Axiom::AnnotationAssertion { subject, .. } => Some((subject, None, Usage::Used)),
            _ => subject(&first.axiom).map(|(entity, usage)| (entity.iri, Some(entity.kind), usage)),
        });
        if let Some((iri, kind, usage)) = about
            && let Some(at) = self.mentions[first_mention..].iter().position(|it| it.iri == iri && it.kind == kind)
        {
            self.mentions[first_mention + at].usage = usage;
            (statement.subject, statement.usage) = (Some((first_mention + at) as u32), usage);
        }
        self.statements.push(statement);
    }

    /// Lists its properties, and frees the room that its lists grew by.
    pub fn finish(&mut self) {
        let mut properties = IndexSet::<_, FxBuildHasher>::default();
        for Annotated { axiom, .. } in self.axioms.iter().filter(|it| !it.axiom.is_annotation()) {
            let is_declaration = matches!(**axiom, Axiom::Declaration(_));
            axiom.each_entity(&mut |entity| {
                if !matches!(entity.kind, EntityKind::Class | EntityKind::Individual) {
                    properties.insert((entity, is_declaration));
                }
            });
        }
        self.properties = properties.into_iter().collect();
        self.statements.shrink_to_fit();
        self.axioms.shrink_to_fit();
        self.mentions.shrink_to_fit();
    }

    pub fn subject_of(&self, statement: &Statement) -> Option<&Mention> {
        Some(&self.mentions[statement.subject? as usize])
    }

    /// What is done with each name: by its mention, and by the statements about it that do not spell it.
    pub fn usages(&self) -> impl Iterator<Item = (&Mention, Usage)> {
        let own = self.mentions.iter().map(|mention| (mention, mention.usage));
        let remote = self.statements.iter().filter_map(|it| Some((self.subject_of(it)?, it.usage)));
        own.chain(remote.filter(|(mention, usage)| *usage != mention.usage && *usage != Usage::Used))
    }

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
