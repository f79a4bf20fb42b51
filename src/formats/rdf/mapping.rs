//! From a graph to a document: the header, and each axiom with its annotations.
//!
//! A triple counts as used only once it is part of an axiom or is reported. [`Mapper::leftovers`] reports all others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node, Triple};
use super::header::{self, Header};
use super::kinds::Kinds;
use super::leftovers::Losses;
use super::vocabulary::Word;
use crate::formats::canonical::sorted;
use crate::formats::error::too_deep;
use crate::formats::prefixes::SWRL;
use crate::formats::{Error, Options, Reading};
use crate::model::{Annotation, AnnotationValue, Axiom, Iri, MAX_NESTING};

/// Blank nodes may be shared, so a small graph can stand for huge concepts. Reading a triple takes a few visits.
const VISITS_PER_TRIPLE: usize = 200;

pub enum Failure {
    /// This axiom is left out, for this reason.
    NotOwl(&'static str),
    /// The same, but it cannot bear on the logic.
    Stray(&'static str),
    /// Reading stops.
    Limit(String),
}

impl Failure {
    pub fn into_stray(self) -> Failure {
        if let Failure::NotOwl(reason) = self { Failure::Stray(reason) } else { self }
    }
}

pub type Mapped<T> = Result<T, Failure>;

/// A subject, a predicate and an object, whether or not the graph has them as a triple.
pub type Statement = (Node, Iri, Node);

pub struct Mapper<'a> {
    pub graph: &'a Graph,
    pub kinds: Kinds,
    pub variables: FxHashSet<Node>,
    options: &'a Options,
    pub used: Vec<bool>,
    pub losses: Losses,
    /// The nodes that are being read, outermost first.
    path: Vec<Node>,
    visits_left: usize,
    /// The nodes whose triples are annotations of an axiom, an annotation or the ontology.
    pub holders: FxHashSet<Node>,
    /// The nodes that annotate an annotation.
    nested: FxHashMap<Statement, Vec<Node>>,
    pub reading: Reading,
}

pub fn read(graph: &Graph, options: &Options) -> Result<Reading, Error> {
    let subjects = |is_type: fn(Word) -> bool| {
        graph.triples.iter().filter(move |triple| triple.given_type().is_some_and(is_type)).map(|triple| triple.subject)
    };
    let header = header::find(graph);
    let ontology = header.as_ref().map(|header| header.triple.subject);
    let mut mapper = Mapper {
        graph,
        kinds: Kinds::of(graph, options),
        variables: subjects(|word| word == Word::Variable).collect(),
        options,
        used: vec![false; graph.triples.len()],
        losses: Losses::default(),
        path: Vec::new(),
        visits_left: graph.triples.len() * VISITS_PER_TRIPLE + 1_000_000,
        holders: subjects(Word::is_statement_type).chain(ontology).collect(),
        nested: FxHashMap::default(),
        reading: Reading { strays: graph.strays.clone(), ..Reading::default() },
    };
    // SWRL's vocabulary is only how RDF spells rules.
    mapper.reading.document.prefixes =
        graph.prefixes.iter().filter(|(_, namespace)| namespace != SWRL).cloned().collect();
    let reified = mapper.reifications()?;
    header.map(|header| mapper.header(header)).transpose()?;
    mapper.axioms(reified)?;
    mapper.leftovers()?;
    let Mapper { mut reading, kinds, .. } = mapper;
    reading.warnings.extend(kinds.warnings);
    reading.warnings.sort();
    (reading.undeclared, reading.evident) = (kinds.undeclared, kinds.evident);
    Ok(reading)
}

impl<'a> Mapper<'a> {
    fn visit(&mut self) -> Mapped<()> {
        self.visits_left = self.visits_left.checked_sub(1).ok_or_else(|| {
            Failure::Limit(format!(
                "shared blank nodes expand to more than {VISITS_PER_TRIPLE} times the graph, which is the limit"
            ))
        })?;
        Ok(())
    }

    /// The triples about a node.
    pub fn parts(&mut self, node: Node) -> Mapped<smallvec::SmallVec<[&'a Triple; 4]>> {
        self.graph.about(node).map(|triple| self.visit().map(|()| triple)).collect()
    }

    pub fn mark(&mut self, triple: &Triple) {
        self.used[triple.index as usize] = true;
    }

    /// The one object of a node's triples with this predicate, which are thereby used.
    pub fn take(&mut self, node: Node, word: Word) -> Mapped<Option<Node>> {
        let mut found = None;
        for triple in self.graph.about(node) {
            self.visit()?;
            if triple.is(word) {
                self.mark(triple);
                if *found.get_or_insert(triple.object) != triple.object {
                    return Err(Failure::NotOwl("a part of it is given twice"));
                }
            }
        }
        Ok(found)
    }

    pub fn require(&mut self, node: Node, word: Word) -> Mapped<Node> {
        self.take(node, word)?.ok_or(Failure::NotOwl("a part of it is missing"))
    }

    /// Reads what a node stands for, one level deeper.
    pub fn descend<T>(&mut self, node: Node, read: impl FnOnce(&mut Self) -> Mapped<T>) -> Mapped<T> {
        if self.path.contains(&node) {
            return Err(Failure::NotOwl("a blank node contains itself"));
        }
        if self.path.len() > MAX_NESTING {
            return Err(Failure::Limit(too_deep()));
        }
        self.path.push(node);
        let value = read(self);
        self.path.pop();
        value
    }

    pub fn individual(&self, node: Node) -> Mapped<Iri> {
        match node {
            Node::Iri(iri) => Ok(iri),
            Node::Blank(id) => Ok(Iri::anonymous(&self.graph.label(id), self.options.scope)),
            Node::Literal(_) => Err(Failure::NotOwl("a literal stands where an individual must")),
        }
    }

    pub fn value(&self, node: Node) -> Mapped<AnnotationValue> {
        match self.graph.literal(node) {
            Some(literal) => Ok(AnnotationValue::Literal(literal.clone())),
            None => self.individual(node).map(AnnotationValue::Iri),
        }
    }

    fn annotations(&mut self, holder: Node) -> Mapped<Vec<Annotation>> {
        let mut all = Vec::new();
        for triple in self.parts(holder)?.into_iter().filter(|triple| triple.word.is_none()) {
            self.mark(triple);
            let plain = Annotation {
                property: triple.predicate,
                value: self.value(triple.object)?,
                annotations: Box::default(),
            };
            let Some(nodes) = self.nested.get(&(holder, triple.predicate, triple.object)).cloned() else {
                all.push(plain);
                continue;
            };
            for node in nodes {
                let annotations = self.descend(node, |mapper| mapper.annotations(node))?.into();
                all.push(Annotation { annotations, ..plain.clone() });
            }
        }
        Ok(all)
    }

    /// Runs `read`, and blames `triple` for its failure.
    fn attempt<T>(&mut self, triple: &Triple, read: impl FnOnce(&mut Self) -> Mapped<T>) -> Result<Option<T>, Error> {
        let (reason, is_logical) = match read(self) {
            Ok(value) => return Ok(Some(value)),
            Err(Failure::Limit(message)) => return Err(Error::on_line(triple.line, message)),
            Err(Failure::NotOwl(reason)) => (reason, !self.is_about_nothing(triple)),
            Err(Failure::Stray(reason)) => (reason, false),
        };
        self.lose(triple, is_logical, &format!("is not OWL 2: {reason}"));
        Ok(None)
    }

    fn add(&mut self, line: u32, axiom: Axiom, annotations: Vec<Annotation>) {
        self.kinds.compare(line, &axiom);
        self.reading.add(self.options.keep, line, axiom, annotations);
    }

    /// Sorts the `owl:Axiom` and `owl:Annotation` nodes by what they annotate, and gives those of axioms.
    fn reifications(&mut self) -> Result<Vec<(&'a Triple, Statement)>, Error> {
        let mut reified = Vec::new();
        for triple in
            self.graph.triples.iter().filter(|t| matches!(t.given_type(), Some(Word::Axiom | Word::Annotation)))
        {
            let node = triple.subject;
            self.mark(triple);
            let statement = self.attempt(triple, |mapper| mapper.annotated(node).map_err(Failure::into_stray))?;
            match statement {
                Some(statement) if self.holders.contains(&statement.0) => {
                    self.nested.entry(statement).or_default().push(node)
                }
                Some(statement) => reified.push((triple, statement)),
                None => {}
            }
        }
        Ok(reified)
    }

    fn annotated(&mut self, node: Node) -> Mapped<Statement> {
        let predicate = self.require(node, Word::AnnotatedProperty)?.iri();
        let predicate = predicate.ok_or(Failure::NotOwl("its property has no name"))?;
        Ok((self.require(node, Word::AnnotatedSource)?, predicate, self.require(node, Word::AnnotatedTarget)?))
    }

    fn header(&mut self, Header { triple, rivals }: Header) -> Result<(), Error> {
        let ontology = triple.subject;
        self.reading.document.iri = ontology.iri();
        let annotations = self.attempt(triple, |mapper| mapper.annotations(ontology))?;
        self.reading.document.annotations = annotations.unwrap_or_default();
        let versions = || self.graph.about(ontology).filter(|it| it.is(Word::VersionIri));
        let version = ontology.iri().and(versions().find_map(|it| it.object.iri()));
        self.reading.document.version = version;
        for triple in versions().collect::<Vec<_>>() {
            match triple.object.iri() {
                None => self.lose(triple, false, "is not OWL 2: a version IRI must be an IRI"),
                _ if version.is_none() => {
                    self.lose(triple, false, "is not OWL 2: an ontology without an IRI has no version")
                }
                own if own != version => self.lose(triple, false, "is not OWL 2: an ontology has one version IRI"),
                _ => self.mark(triple),
            }
        }
        for rival in rivals {
            let (own, other) = (self.graph.describe(triple), self.graph.describe(rival));
            self.reading.warn(rival.line, format!("`{other}` is a second header; the file is named by `{own}`"));
        }
        Ok(())
    }

    fn axioms(&mut self, reified: Vec<(&Triple, Statement)>) -> Result<(), Error> {
        // Tools write a copy of an annotated axiom's blank nodes, so its own triple is told by what it means.
        let mut annotated = FxHashSet::default();
        for (triple, statement) in reified {
            match self.attempt(triple, |mapper| Ok((mapper.annotations(triple.subject)?, mapper.axiom(statement)?)))? {
                Some((annotations, Some(axiom))) => {
                    annotated.insert(sorted(&axiom));
                    self.add(triple.line, axiom, annotations);
                }
                Some((_, None)) => self.lose(triple, false, "annotates a triple that is no axiom"),
                None => {}
            }
        }
        for triple in &self.graph.triples {
            let Triple { subject, predicate, object, line, .. } = *triple;
            match triple.given_type() {
                _ if self.used[triple.index as usize] => {}
                Some(Word::Ontology | Word::Variable | Word::BuiltinType) => self.mark(triple),
                Some(word) if word.is_statement_type() => {
                    self.mark(triple);
                    if let Some((annotations, axiom)) = self.attempt(triple, |mapper| {
                        Ok((mapper.annotations(subject)?, mapper.node_axiom(subject, word)?))
                    })? {
                        self.add(line, axiom, annotations);
                    }
                }
                _ if let (Some(Word::Imports), Node::Iri(iri)) = (triple.word, object) => {
                    self.mark(triple);
                    self.reading.import(line, iri);
                }
                _ if triple.word.is_none() && self.holders.contains(&subject) => {}
                _ => {
                    let Some(Some(axiom)) =
                        self.attempt(triple, |mapper| mapper.axiom((subject, predicate, object)))?
                    else {
                        continue;
                    };
                    self.mark(triple);
                    if annotated.is_empty() || !annotated.contains(&sorted(&axiom)) {
                        self.add(line, axiom, Vec::new());
                    }
                }
            }
        }
        Ok(())
    }
}
