//! Reading an ontology: a root file with all that it imports, its names, and the way from an axiom to its place.

use std::sync::Arc;

use super::file::Files;
use super::index::{Index, Posting, SYNONYMS};
use super::kinds::Kinds;
use super::{Chunk, ChunkId, Edits, File, FileId, Mentioned, OntologyId, Stated, Workspace};
use crate::model::{AnnotationValue, Axiom, Entity, EntityKind, Expectation, Iri, Literal, Profile, preferred};
use crate::syntax::{Lowered, StatementKind, TextSize, Usage};

pub struct OntologyState {
    pub id: OntologyId,
    /// The root comes first.
    pub files: Files,
    pub index: Index,
    /// Whether it keeps the index up.
    pub is_indexed: bool,
    pub kinds: Kinds,
    pub edits: Edits,
    /// How many chunks have errors.
    pub broken_chunks: usize,
}

impl OntologyState {
    /// Takes in that a chunk came, went or changed.
    pub fn record(&mut self, chunk: ChunkId, old: Option<&Arc<Lowered>>, new: Option<&Arc<Lowered>>) {
        if let Some(old) = old {
            self.broken_chunks -= usize::from(!old.errors.is_empty());
            self.kinds.remove(old);
            if self.is_indexed {
                self.index.remove(chunk, old);
            }
        }
        if let Some(new) = new {
            self.broken_chunks += usize::from(!new.errors.is_empty());
            self.kinds.add(new);
            if self.is_indexed {
                self.index.add(chunk, new);
            }
        }
        self.edits.record(chunk, old.cloned(), new.cloned());
    }
}

/// Look-ups cost the size of their answer. Lists of places come in the order of the text, the root's first.
#[derive(Clone, Copy)]
pub struct Ontology<'a> {
    pub workspace: &'a Workspace,
    pub(super) state: &'a OntologyState,
}

impl<'a> Ontology<'a> {
    pub fn id(self) -> OntologyId {
        self.state.id
    }

    pub fn root(self) -> File<'a> {
        self.workspace.file(self.state.files[0])
    }

    pub fn files(self) -> impl Iterator<Item = File<'a>> {
        self.state.files.iter().map(|&file| self.workspace.file(file))
    }

    pub fn contains(self, file: FileId) -> bool {
        self.state.files.contains(&file)
    }

    /// The chunk, if it exists and belongs to this ontology.
    pub fn chunk(self, id: ChunkId) -> Option<Chunk<'a>> {
        self.workspace.live_chunk(id).filter(|chunk| self.contains(chunk.file.id))
    }

    /// Those that any of its files declares.
    pub fn profiles(self) -> Vec<Profile> {
        Profile::ALL.into_iter().filter(|profile| self.files().any(|file| file.profiles().contains(profile))).collect()
    }

    /// The edits that would build it from nothing.
    pub fn as_edits(self) -> Edits {
        let mut edits = Edits::default();
        (edits.reshaped, edits.profiles) = (true, self.profiles());
        for chunk in self.files().flat_map(File::chunks) {
            edits.record(chunk.id, None, Some(chunk.state.lowered.clone()));
        }
        edits
    }

    /// Whether every import was found and every statement could be read.
    pub fn is_whole(self) -> bool {
        self.state.broken_chunks == 0 && self.files().flat_map(File::imports).all(|(_, target)| target.is_ok())
    }

    /// A key that sorts places in the order of the text.
    pub fn order(self, chunk: Chunk, offset: TextSize) -> (usize, usize, TextSize) {
        (self.state.files.get_index_of(&chunk.file.id).unwrap_or(usize::MAX), chunk.ordinal(), offset)
    }

    fn in_order(self, chunks: impl IntoIterator<Item = ChunkId>) -> Vec<Chunk<'a>> {
        let mut chunks: Vec<Chunk> = chunks.into_iter().filter_map(|chunk| self.workspace.live_chunk(chunk)).collect();
        chunks.sort_by_cached_key(|&chunk| self.order(chunk, 0.into()));
        chunks.dedup_by_key(|chunk| chunk.id);
        chunks
    }

    /// Annotations name their subject and value without a kind, and so mention every entity with that IRI.
    fn postings(self, entity: Entity) -> impl Iterator<Item = Posting> {
        [None, Some(entity.kind)]
            .into_iter()
            .flat_map(move |kind| self.state.index.postings_as(entity.iri, kind))
            .copied()
    }

    /// Every entity that is mentioned, in no order. This is the one look-up that walks them all.
    pub fn entities(self) -> impl Iterator<Item = Entity> {
        self.names().flat_map(move |name| self.kinds(name).map(move |kind| kind.entity(name)))
    }

    /// Every name that is mentioned, in no order.
    pub fn names(self) -> impl Iterator<Item = Iri> {
        self.state.index.postings.keys().copied()
    }

    /// What a name is used as.
    pub fn kinds(self, name: Iri) -> impl Iterator<Item = EntityKind> {
        self.state.index.kinds(name)
    }

    pub fn has(self, entity: Entity) -> bool {
        !self.state.index.postings_as(entity.iri, Some(entity.kind)).is_empty()
    }

    pub fn mention_count(self, entity: Entity) -> usize {
        self.postings(entity).map(|posting| usize::from(posting.count)).sum()
    }

    /// Costs less than to count.
    pub fn is_mentioned_twice(self, entity: Entity) -> bool {
        self.postings(entity).take(2).map(|posting| usize::from(posting.count)).sum::<usize>() > 1
    }

    /// Whether some mention of it is of this sort, such as a declaration or a definition.
    pub fn has_usage(self, entity: Entity, usage: Usage) -> bool {
        self.postings(entity).any(|posting| posting.kind.is_some() && posting.has(usage))
    }

    /// The chunks that mention a name as any kind of entity, in no order. With a backlog, some may be gone.
    pub fn chunks_mentioning(self, name: Iri) -> impl Iterator<Item = ChunkId> {
        self.state.index.postings(name).iter().map(|posting| posting.chunk)
    }

    fn mentions_among(
        self,
        entity: Entity,
        chunks: impl Iterator<Item = Posting>,
    ) -> impl Iterator<Item = Mentioned<'a>> {
        let mentions = self.in_order(chunks.map(|posting| posting.chunk)).into_iter().flat_map(Chunk::mentions);
        mentions
            .filter(move |it| it.mention.iri == entity.iri && it.mention.kind.is_none_or(|kind| kind == entity.kind))
    }

    pub fn mentions(self, entity: Entity) -> impl Iterator<Item = Mentioned<'a>> {
        self.mentions_among(entity, self.postings(entity))
    }

    /// The mentions by which it is declared, defined or made the subject of a statement, whichever is asked for.
    pub fn mentions_as(self, entity: Entity, usage: Usage) -> Vec<Mentioned<'a>> {
        let chunks = self.postings(entity).filter(|it| it.kind.is_some() && it.has(usage)).map(|it| it.chunk);
        let mut all: Vec<_> =
            self.in_order(chunks).into_iter().flat_map(|chunk| used_as(chunk, entity, usage)).collect();
        all.dedup_by_key(|it| it.range());
        all
    }

    /// The statements that declare it, define it or have it as their subject.
    pub fn statements_about(self, entity: Entity) -> Vec<Stated<'a>> {
        let chunks = self.postings(entity).filter(|posting| posting.is_about()).map(|posting| posting.chunk);
        let is_about = |it: &Stated| {
            it.statement.usage != Usage::Used && it.subject().is_some_and(|it| it.mention.entity() == Some(entity))
        };
        self.in_order(chunks).into_iter().flat_map(Chunk::statements).filter(is_about).collect()
    }

    /// Those of one file that have a name as their subject: annotations and headings too, of any kind of entity.
    pub fn statements_in(self, file: FileId, name: Iri) -> Vec<Stated<'a>> {
        let postings = self.state.index.postings(name).iter().filter(|it| it.is_about() || it.kind.is_none());
        let chunks = self.in_order(postings.map(|posting| posting.chunk)).into_iter().filter(|it| it.file.id == file);
        chunks.flat_map(Chunk::statements).filter(|it| it.subject().is_some_and(|it| it.mention.iri == name)).collect()
    }

    /// Where an entity is at home: its definition, or else the first statement about it, or else its first mention.
    /// An open file goes before one that is only imported.
    pub fn site(self, entity: Entity) -> Option<Mentioned<'a>> {
        const BEST_FIRST: [Usage; 4] = [Usage::Defined, Usage::Subject, Usage::Declared, Usage::Used];
        let ranked = self.postings(entity).filter(|posting| posting.kind.is_some()).filter_map(|posting| {
            let chunk = self.workspace.live_chunk(posting.chunk)?;
            let rank = BEST_FIRST.iter().position(|&usage| posting.has(usage)).unwrap_or_default();
            Some((!chunk.file.is_open(), rank, chunk))
        });
        let (_, rank, chunk) =
            ranked.min_by_key(|&(closed, rank, chunk)| (closed, rank, self.order(chunk, 0.into())))?;
        used_as(chunk, entity, BEST_FIRST[rank]).next()
    }

    fn statements_with(self, axiom: &Axiom, wanted: impl Fn(StatementKind) -> bool) -> Vec<Stated<'a>> {
        let statements = self.in_order(self.state.index.candidates(axiom)).into_iter().flat_map(Chunk::statements);
        statements
            .filter(|it| wanted(it.statement.kind) && it.axioms().iter().any(|own| *own.axiom == *axiom))
            .collect()
    }

    /// The statements that put an axiom into the ontology.
    pub fn statements_of(self, axiom: &Axiom) -> Vec<Stated<'a>> {
        self.statements_with(axiom, |kind| !matches!(kind, StatementKind::Test(_)))
    }

    pub fn tests_of(self, expectation: Expectation, axiom: &Axiom) -> Vec<Stated<'a>> {
        self.statements_with(axiom, |kind| kind == StatementKind::Test(expectation))
    }

    /// The properties and values of all annotations of an entity.
    pub fn annotations(self, entity: Entity) -> Vec<(Iri, &'a AnnotationValue)> {
        let chunks = self.postings(entity).filter(|posting| posting.is_about() || posting.kind.is_none());
        let stated =
            self.in_order(chunks.map(|posting| posting.chunk)).into_iter().flat_map(|chunk| chunk.lowered().stated());
        let found = stated.filter_map(|(_, annotated)| match &*annotated.axiom {
            Axiom::AnnotationAssertion { property, subject, value } if *subject == entity.iri => {
                Some((*property, value))
            }
            _ => None,
        });
        found.collect()
    }

    fn literals(self, name: Iri, wanted: impl Fn(Iri) -> bool) -> impl Iterator<Item = &'a Literal> {
        self.state.index.facts(name).iter().filter_map(move |axiom| match &**axiom {
            Axiom::AnnotationAssertion { property, value: AnnotationValue::Literal(literal), .. } => {
                wanted(*property).then_some(literal)
            }
            _ => None,
        })
    }

    /// In every language, in no order.
    pub fn labels(self, name: Iri) -> impl Iterator<Item = &'a Literal> {
        self.literals(name, |property| property == Iri::LABEL)
    }

    /// The label to show.
    pub fn label(self, name: Iri) -> Option<&'a str> {
        preferred(self.labels(name)).map(|literal| &*literal.text)
    }

    /// In no order.
    pub fn synonyms(self, name: Iri) -> impl Iterator<Item = &'a str> {
        self.literals(name, |property| SYNONYMS.contains(&property)).map(|literal| &*literal.text)
    }

    pub fn is_deprecated(self, name: Iri) -> bool {
        self.literals(name, |property| property == Iri::DEPRECATED).any(|value| matches!(&*value.text, "true" | "1"))
    }

    /// In no order. It walks all names that have a label.
    pub fn deprecated(self) -> impl Iterator<Item = Iri> {
        self.state.index.facts.keys().copied().filter(move |&name| self.is_deprecated(name))
    }

    pub fn gfp_definitions(self, name: Iri) -> impl Iterator<Item = &'a Arc<Axiom>> {
        self.state.index.facts(name).iter().filter(|axiom| matches!(***axiom, Axiom::Gfp(..)))
    }

    pub fn is_gfp(self, name: Iri) -> bool {
        self.gfp_definitions(name).next().is_some()
    }
}

fn used_as(chunk: Chunk, entity: Entity, usage: Usage) -> impl Iterator<Item = Mentioned> {
    let own = chunk.lowered().usages().filter(move |&(mention, own)| own == usage && mention.entity() == Some(entity));
    own.map(move |(mention, _)| Mentioned { chunk, mention })
}
