//! The axioms of one file, each under the name that would be the subject of its triple.

use std::hash::Hasher;
use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use smallvec::SmallVec;

use super::vocabulary::{DEFINITIONS, EXACT_SYNONYMS, IN_SUBSET, IS_INFERRED, SHORT_FORMS, SYNONYM_TYPE};
use crate::formats::obo::implied;
use crate::ide::diagnostics::Stale;
use crate::model::{Annotated, Annotation, AnnotationValue, Axiom, Concept, EntityKind, Iri, Literal};
use crate::syntax::{Dialect, StatementKind, subject};
use crate::workspace::{Chunk, ChunkId, File, net};

/// Where in its chunk a fact comes from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// The numbers of a statement, and of one of its axioms.
    Stated(u32, u16),
    /// The number of one of the chunk's `ontologies`, which has it as an annotation.
    Header(u32),
    /// That the file is an ontology.
    Ontology,
    /// What the OWL API says of the property of an OBO tag.
    Implied,
}

#[derive(Clone)]
pub struct Fact {
    /// Anonymous for an axiom that is about no name.
    pub subject: Iri,
    pub axiom: Arc<Axiom>,
    pub chunk: ChunkId,
    pub origin: Origin,
    /// Whether it is annotated as an abbreviation, or as inferred.
    pub is_exempt: bool,
}

impl Fact {
    pub fn annotation(&self) -> Option<(Iri, &AnnotationValue)> {
        if let Axiom::AnnotationAssertion { property, value, .. } = &*self.axiom {
            Some((*property, value))
        } else {
            None
        }
    }

    pub fn text(&self) -> Option<(Iri, &Literal)> {
        if let (property, AnnotationValue::Literal(text)) = self.annotation()? { Some((property, text)) } else { None }
    }

    pub fn text_of(&self, properties: &[Iri]) -> Option<&Literal> {
        self.text().filter(|(property, _)| properties.contains(property)).map(|(_, text)| text)
    }

    /// Whether it gives the same annotation to another name.
    pub fn is_twin_of(&self, other: &Fact) -> bool {
        self.subject != other.subject && self.annotation() == other.annotation()
    }

    /// What it says that its subject is equivalent to. The OWL API sorts the operands, and links each to the next.
    pub fn equivalent(&self) -> Option<&Concept> {
        let all = match &*self.axiom {
            Axiom::EquivalentClasses(all) => &all[..],
            Axiom::Gfp(_, body) => std::slice::from_ref(body),
            _ => &[],
        };
        all.iter().filter(|other| other.as_class().is_none_or(|other| other > self.subject)).min()
    }

    pub fn is_implied(&self) -> bool {
        self.origin == Origin::Implied
    }

    pub fn is_declaration(&self) -> bool {
        matches!(*self.axiom, Axiom::Declaration(_))
    }

    fn is_deprecation(&self) -> bool {
        self.text_of(&[Iri::DEPRECATED])
            .is_some_and(|it| it.datatype == Iri::BOOLEAN && matches!(&*it.text, "true" | "1"))
    }

    /// For a text that is compared with those of other names: the same for all that differ only in case.
    fn key(&self) -> Option<u64> {
        let (property, text) = self.text().filter(|_| !self.subject.is_anonymous())?;
        (property == Iri::LABEL || DEFINITIONS.contains(&property) || EXACT_SYNONYMS.contains(&property)).then(|| {
            let mut hasher = FxHasher::default();
            hasher.write(text.text.to_uppercase().as_bytes());
            hasher.finish()
        })
    }
}

fn is_exempt(annotations: &[Annotation]) -> bool {
    annotations.iter().any(|it| match &it.value {
        AnnotationValue::Iri(kind) => it.property == *SYNONYM_TYPE && SHORT_FORMS.contains(kind),
        AnnotationValue::Literal(value) => it.property == *IS_INFERRED && value.text.contains("true"),
    })
}

/// The subject of the axioms that are about no name.
static NO_NAME: LazyLock<Iri> = LazyLock::new(|| Iri::anonymous("axiom", 0));

/// An equivalence is about each of its names.
fn subjects(axiom: &Axiom) -> SmallVec<[Iri; 2]> {
    let mut all: SmallVec<[Iri; 2]> = match axiom {
        // A subset that is a text is reported once, so it needs a name to be filed under.
        Axiom::AnnotationAssertion { property, subject, value: AnnotationValue::Literal(subset) }
            if *property == *IN_SUBSET =>
        {
            [*subject, Iri::anonymous(&subset.text, u32::MAX)].into()
        }
        Axiom::AnnotationAssertion { subject, .. } => [*subject].into_iter().collect(),
        Axiom::EquivalentClasses(all) => all.iter().filter_map(Concept::as_class).collect(),
        // These are nodes of their own in RDF.
        Axiom::DisjointClasses(all) if all.len() > 2 => SmallVec::new(),
        _ => subject(axiom).map(|(entity, _)| entity.iri).into_iter().collect(),
    };
    if all.is_empty() {
        all.push(*NO_NAME);
    }
    all
}

type Table<K> = FxHashMap<K, SmallVec<[Fact; 1]>>;

#[derive(Default)]
pub struct Facts {
    /// If not, it holds only the labels.
    pub is_whole: bool,
    /// The IRI of the ontology, which is anonymous if it has none.
    pub ontology: Option<Iri>,
    chunks: FxHashMap<ChunkId, Vec<Fact>>,
    /// What the header says and the tags imply, and the chunk in which it is judged.
    header: Vec<Fact>,
    about: Table<Iri>,
    /// Each list is sorted by subject.
    alike: Table<u64>,
    /// How often each name is marked so.
    obsolete: FxHashMap<Iri, usize>,
    /// The OBO tags of each chunk, and how many chunks have each.
    tags: FxHashMap<ChunkId, FxHashSet<Iri>>,
    tag_counts: FxHashMap<Iri, usize>,
}

fn count(counts: &mut FxHashMap<Iri, usize>, name: Iri, change: isize) {
    let count = counts.entry(name).or_default();
    *count = count.saturating_add_signed(change);
    if *count == 0 {
        counts.remove(&name);
    }
}

fn strike<K: std::hash::Hash + Eq>(table: &mut Table<K>, key: K, fact: &Fact) {
    let Some(list) = table.get_mut(&key) else { return };
    let is_it = |other: &Fact| {
        Arc::ptr_eq(&other.axiom, &fact.axiom) && (other.chunk, other.subject) == (fact.chunk, fact.subject)
    };
    if let Some(at) = list.iter().position(is_it) {
        list.remove(at);
    }
    if list.is_empty() {
        table.remove(&key);
    }
}

impl Facts {
    pub fn new(is_whole: bool) -> Facts {
        Facts { is_whole, ..Facts::default() }
    }

    pub fn of_chunk(&self, chunk: ChunkId) -> impl Iterator<Item = &Fact> {
        self.chunks.get(&chunk).into_iter().flatten().chain(self.header.iter().filter(move |it| it.chunk == chunk))
    }

    pub fn about(&self, name: Iri) -> &[Fact] {
        self.about.get(&name).map_or(&[], |list| list)
    }

    /// The labels, definitions and exact synonyms that may have a fact's text in some case, itself included.
    pub fn alike(&self, fact: &Fact) -> impl Iterator<Item = &Fact> + use<'_> {
        fact.key().and_then(|key| self.alike.get(&key)).into_iter().flatten()
    }

    pub fn is_obsolete(&self, name: Iri) -> bool {
        self.obsolete.contains_key(&name)
    }

    pub fn is_below(&self, property: Iri, parent: Iri) -> bool {
        self.about(property).iter().any(|fact| *fact.axiom == Axiom::SubAnnotationProperty(property, parent))
    }

    fn enter(&mut self, fact: &Fact) {
        if fact.subject == *NO_NAME {
            return;
        }
        self.about.entry(fact.subject).or_default().push(fact.clone());
        if let Some(key) = fact.key() {
            let list = self.alike.entry(key).or_default();
            list.insert(list.partition_point(|other| other.subject <= fact.subject), fact.clone());
        }
        if fact.is_deprecation() {
            count(&mut self.obsolete, fact.subject, 1);
        }
    }

    fn strike(&mut self, fact: &Fact) {
        strike(&mut self.about, fact.subject, fact);
        if let Some(key) = fact.key() {
            strike(&mut self.alike, key, fact);
        }
        if fact.is_deprecation() {
            count(&mut self.obsolete, fact.subject, -1);
        }
    }

    /// Returns the facts that the chunk had.
    fn forget(&mut self, chunk: ChunkId) -> Vec<Fact> {
        for tag in self.tags.remove(&chunk).into_iter().flatten() {
            count(&mut self.tag_counts, tag, -1);
        }
        let old = self.chunks.remove(&chunk).unwrap_or_default();
        for fact in old.iter() {
            self.strike(fact);
        }
        old
    }

    /// Takes in what a chunk now says.
    pub fn file(&mut self, chunk: Chunk) {
        self.forget(chunk.id);
        let (lowered, mut facts) = (chunk.lowered(), Vec::new());
        for (statement, number) in lowered.statements.iter().zip(0..) {
            let axioms =
                lowered.axioms_of(statement).iter().filter(|_| !matches!(statement.kind, StatementKind::Test(_)));
            for (Annotated { axiom, annotations }, at) in axioms.zip(0..=u16::MAX) {
                if self.is_whole || matches!(**axiom, Axiom::AnnotationAssertion { property: Iri::LABEL, .. }) {
                    let (origin, is_exempt) = (Origin::Stated(number, at), is_exempt(annotations));
                    let fact = |subject| Fact { subject, axiom: axiom.clone(), chunk: chunk.id, origin, is_exempt };
                    facts.extend(subjects(axiom).into_iter().map(fact));
                }
            }
        }
        for fact in facts.iter() {
            self.enter(fact);
        }
        self.chunks.extend((!facts.is_empty()).then_some((chunk.id, facts)));
        if self.is_whole && chunk.file.dialect() == Some(Dialect::Obo) {
            let tags = implied::tags_in(lowered);
            for &tag in tags.iter() {
                count(&mut self.tag_counts, tag, 1);
            }
            self.tags.insert(chunk.id, tags);
        }
    }

    /// Takes in what is said of the ontology, and of the tags that the filed chunks use.
    pub fn file_header(&mut self, file: File) {
        if !self.is_whole {
            return;
        }
        for fact in std::mem::take(&mut self.header).iter() {
            self.strike(fact);
        }
        let headers = || {
            file.header_chunks()
                .flat_map(|chunk| chunk.lowered().ontologies.iter().zip(0..).map(move |it| (chunk.id, it)))
        };
        let named = headers().find_map(|(chunk, (header, _))| Some((chunk, header.iri?)));
        let (top, subject) = named.unwrap_or_else(|| (file.chunk(0).id, Iri::anonymous("ontology", 0)));
        let fact =
            |subject, axiom, chunk, origin| Fact { subject, axiom: Arc::new(axiom), chunk, origin, is_exempt: false };
        let mut facts =
            vec![fact(subject, Axiom::Declaration(EntityKind::Individual.entity(subject)), top, Origin::Ontology)];
        for (chunk, (header, number)) in headers() {
            for Annotation { property, value, .. } in header.annotations.iter().cloned() {
                facts.push(fact(
                    subject,
                    Axiom::AnnotationAssertion { property, subject, value },
                    chunk,
                    Origin::Header(number),
                ));
            }
        }
        for &tag in self.tag_counts.keys() {
            facts.extend(implied::axioms_of_tag(tag).map(|axiom| fact(tag, axiom, top, Origin::Implied)));
        }
        self.ontology = Some(subject);
        for fact in facts.iter() {
            self.enter(fact);
        }
        self.header = facts;
    }

    /// Takes in the chunks that came, went or changed, and marks those whose verdicts may differ now.
    pub fn edited(&mut self, file: File, chunks: &[ChunkId], stale: &mut Stale) {
        let tags: FxHashSet<Iri> = self.tag_counts.keys().copied().collect();
        let mut old: Vec<Fact> = chunks.iter().flat_map(|&chunk| self.forget(chunk)).collect();
        let ontology = stale.ontology;
        let own: Vec<Chunk> =
            chunks.iter().filter_map(|&chunk| ontology.chunk(chunk)).filter(|it| it.file.id == file.id).collect();
        for &chunk in own.iter() {
            self.file(chunk);
        }
        let mut new: Vec<Fact> = own.iter().filter_map(|chunk| self.chunks.get(&chunk.id)).flatten().cloned().collect();

        // A finding about a term stands on its first statement, which may have moved without any change.
        let described = old.iter().chain(&new).filter(|fact| !fact.is_declaration());
        for name in described.map(|fact| fact.subject).collect::<FxHashSet<_>>() {
            for fact in self.about(name).iter().filter(|it| !it.is_declaration()) {
                stale.chunk(fact.chunk);
            }
        }
        // Whether two labels lie in one block depends on the statements beside them.
        let around = |chunk: &Chunk| chunk.ordinal().saturating_sub(1)..file.chunk_ids().len().min(chunk.ordinal() + 2);
        let near = own.iter().flat_map(around).flat_map(|ordinal| file.chunk(ordinal).statements());
        for name in near.filter_map(|it| Some(it.subject()?.mention.iri)).collect::<FxHashSet<_>>() {
            let labels = || self.about(name).iter().filter(|fact| fact.text_of(&[Iri::LABEL]).is_some());
            if labels().nth(1).is_some() {
                for fact in labels() {
                    stale.chunk(fact.chunk);
                }
            }
        }
        let is_header_edited = self.header.iter().any(|fact| chunks.contains(&fact.chunk))
            || file.header_chunks().any(|chunk| chunks.contains(&chunk.id) && !chunk.lowered().ontologies.is_empty())
            || chunks.contains(&file.chunk(0).id);
        if is_header_edited
            || !tags.iter().all(|it| self.tag_counts.contains_key(it))
            || tags.len() != self.tag_counts.len()
        {
            old.extend(self.header.iter().cloned());
            for fact in &self.header {
                stale.chunk(fact.chunk);
            }
            self.file_header(file);
            for fact in &self.header {
                stale.chunk(fact.chunk);
            }
            new.extend(self.header.iter().cloned());
        }

        let said = |facts: &[Fact]| facts.iter().map(|it| (it.subject, it.axiom.clone(), it.is_exempt)).collect();
        let (gained, lost) = net(said(&new), said(&old));
        let changed: FxHashSet<Iri> = gained.iter().chain(&lost).map(|(subject, ..)| *subject).collect();
        for fact in old.iter().filter(|fact| changed.contains(&fact.subject)) {
            for other in self.alike(fact) {
                stale.chunk(other.chunk);
            }
        }
        for &name in changed.iter() {
            self.touch(name, stale);
        }
        // These change the verdicts on statements that only use the name.
        for (name, axiom, _) in gained.iter().chain(&lost).filter(|_| self.is_whole) {
            if self.about(*name).len() <= 1
                || matches!(
                    **axiom,
                    Axiom::Declaration(_)
                        | Axiom::SubAnnotationProperty(..)
                        | Axiom::AnnotationAssertion { property: Iri::DEPRECATED, .. }
                )
            {
                stale.name(*name);
            }
        }
    }

    /// Marks the chunks that describe a name, or another that has one of its texts.
    pub fn touch(&self, name: Iri, stale: &mut Stale) {
        for fact in self.about(name) {
            stale.chunk(fact.chunk);
            for other in self.alike(fact) {
                stale.chunk(other.chunk);
            }
        }
    }
}
