//! From a graph to a document: the header, each axiom with its annotations, and an account of the triples left over.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node, Triple};
use super::kinds::Kinds;
use super::vocabulary::Word;
use crate::formats::canonical::sorted;
use crate::formats::error::{excerpt, too_deep};
use crate::formats::functional::plain_axiom;
use crate::formats::prefixes::{Abbreviations, STANDARD, SWRL};
use crate::formats::{Error, Options, Reading, Remark};
use crate::model::{Annotation, AnnotationValue, Iri, MAX_NESTING};

/// Blank nodes may be shared, so a small graph can stand for huge concepts. Reading a triple takes a few visits.
const VISITS_PER_TRIPLE: usize = 200;

pub enum Failure {
    /// This axiom is left out, for this reason.
    NotOwl(&'static str),
    /// Reading stops.
    Limit(String),
}

pub type Mapped<T> = Result<T, Failure>;

/// A subject, a predicate and an object, whether or not the graph has them as a triple.
pub type Statement = (Node, Iri, Node);

pub struct Mapper<'a> {
    pub graph: &'a Graph,
    pub kinds: Kinds,
    pub variables: FxHashSet<Node>,
    options: &'a Options,
    used: Vec<bool>,
    /// The nodes that are being read, outermost first.
    path: Vec<Node>,
    visits_left: usize,
    /// The nodes whose triples are annotations of an axiom, an annotation or the ontology.
    holders: FxHashSet<Node>,
    /// The nodes that annotate an annotation.
    nested: FxHashMap<Statement, Vec<Node>>,
    reading: Reading,
}

pub fn read(graph: &Graph, options: &Options) -> Result<Reading, Error> {
    let subjects = |is_type: fn(Word) -> bool| {
        graph.triples.iter().filter(move |triple| triple.given_type().is_some_and(is_type)).map(|triple| triple.subject)
    };
    let ontology = graph.ontology();
    let mut mapper = Mapper {
        graph,
        kinds: Kinds::of(graph, options),
        variables: subjects(|word| word == Word::Variable).collect(),
        options,
        used: vec![false; graph.triples.len()],
        path: Vec::new(),
        visits_left: graph.triples.len() * VISITS_PER_TRIPLE + 1_000_000,
        holders: subjects(Word::is_statement_type).chain(ontology).collect(),
        nested: FxHashMap::default(),
        reading: Reading::default(),
    };
    // SWRL's vocabulary is only how RDF spells rules.
    mapper.reading.document.prefixes =
        graph.prefixes.iter().filter(|(_, namespace)| namespace != SWRL).cloned().collect();
    let reified = mapper.reifications()?;
    if let Some(triple) = ontology.and_then(|node| graph.about(node).next()) {
        mapper.attempt(triple, |mapper| mapper.header(triple.subject))?;
    }
    mapper.axioms(reified)?;
    mapper.leftovers()?;
    let Mapper { mut reading, kinds, .. } = mapper;
    reading.warnings.extend(kinds.warnings);
    reading.undeclared = kinds.undeclared;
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

    fn describe(&self, triple: &Triple) -> String {
        let names = Abbreviations::new(STANDARD);
        let mut text = String::new();
        for node in [triple.subject, Node::Iri(triple.predicate), triple.object] {
            match (node, self.graph.literal(node)) {
                (Node::Iri(iri), _) => names.push(&mut text, iri),
                (_, Some(literal)) => text.push_str(&plain_axiom(literal)),
                _ => text.push_str("[]"),
            }
            text.push(' ');
        }
        excerpt(text.trim_end())
    }

    /// Runs `read`, and blames `triple` for its failure.
    fn attempt<T>(&mut self, triple: &Triple, read: impl FnOnce(&mut Self) -> Mapped<T>) -> Result<Option<T>, Error> {
        match read(self) {
            Ok(value) => Ok(Some(value)),
            Err(Failure::Limit(message)) => Err(Error::on_line(triple.line, message)),
            Err(Failure::NotOwl(reason)) => {
                self.mark(triple);
                self.reading.omit(triple.line, format!("`{}` is not OWL 2: {reason}", self.describe(triple)));
                Ok(None)
            }
        }
    }

    /// Sorts the `owl:Axiom` and `owl:Annotation` nodes by what they annotate, and gives those of axioms.
    fn reifications(&mut self) -> Result<Vec<(&'a Triple, Statement)>, Error> {
        let mut reified = Vec::new();
        for triple in
            self.graph.triples.iter().filter(|t| matches!(t.given_type(), Some(Word::Axiom | Word::Annotation)))
        {
            let node = triple.subject;
            self.mark(triple);
            let statement = self.attempt(triple, |mapper| {
                let predicate = mapper
                    .require(node, Word::AnnotatedProperty)?
                    .iri()
                    .ok_or(Failure::NotOwl("its property has no name"))?;
                Ok((
                    mapper.require(node, Word::AnnotatedSource)?,
                    predicate,
                    mapper.require(node, Word::AnnotatedTarget)?,
                ))
            })?;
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

    fn header(&mut self, ontology: Node) -> Mapped<()> {
        self.reading.document.iri = ontology.iri();
        self.reading.document.annotations = self.annotations(ontology)?;
        self.reading.document.version = self.take(ontology, Word::VersionIri)?.and_then(Node::iri);
        Ok(())
    }

    fn axioms(&mut self, reified: Vec<(&Triple, Statement)>) -> Result<(), Error> {
        let keep = self.options.keep;
        // Tools write a copy of an annotated axiom's blank nodes, so its own triple is told by what it means.
        let mut annotated = FxHashSet::default();
        for (triple, statement) in reified {
            match self.attempt(triple, |mapper| Ok((mapper.annotations(triple.subject)?, mapper.axiom(statement)?)))? {
                Some((annotations, Some(axiom))) => {
                    annotated.insert(sorted(&axiom));
                    self.reading.add(keep, triple.line, axiom, annotations);
                }
                Some((_, None)) => self.reading.omit(triple.line, "an `owl:Axiom` annotates a triple that is no axiom"),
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
                        self.reading.add(keep, line, axiom, annotations);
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
                        self.reading.add(keep, line, axiom, Vec::new());
                    }
                }
            }
        }
        Ok(())
    }

    /// Names one triple for each node that no axiom has used. A concept that stands alone says nothing.
    fn leftovers(&mut self) -> Result<(), Error> {
        use Word::{
            AtomList, Class, DataRange, Datatype, List, NamedIndividual, ObjectProperty, RdfsClass, Restriction,
        };
        let is_label = |t: &Triple| {
            matches!(
                t.given_type(),
                Some(
                    Class
                        | RdfsClass
                        | Restriction
                        | List
                        | AtomList
                        | Datatype
                        | DataRange
                        | ObjectProperty
                        | NamedIndividual
                )
            )
        };
        let unused: Vec<&Triple> =
            self.graph.triples.iter().filter(|t| !self.used[t.index as usize] && !is_label(t)).collect();
        let inner: FxHashSet<Node> =
            unused.iter().map(|triple| triple.object).filter(|node| node.iri().is_none()).collect();
        let mut seen = FxHashSet::default();
        for outermost in [true, false] {
            for triple in &unused {
                if self.used[triple.index as usize]
                    || inner.contains(&triple.subject) == outermost
                    || !seen.insert(triple.subject)
                {
                    continue;
                }
                let text = self.describe(triple);
                match self.concept(triple.subject) {
                    Err(Failure::Limit(message)) => return Err(Error::on_line(triple.line, message)),
                    Ok(_) if self.used[triple.index as usize] => {
                        self.reading.warnings.push(Remark {
                            line: triple.line,
                            message: format!("`{text}` is part of a class expression that no axiom uses"),
                        });
                        seen.remove(&triple.subject);
                    }
                    _ => {
                        self.reading.omit(triple.line, format!("`{text}` is not part of any OWL 2 axiom"));
                        // The blank nodes inside it are the same loss.
                        let mut open = vec![triple.subject];
                        while let Some(node) = open.pop() {
                            let parts = self.graph.about(node).map(|part| part.object);
                            open.extend(parts.filter(|part| matches!(part, Node::Blank(_)) && seen.insert(*part)));
                        }
                    }
                }
            }
        }
        Ok(())
    }
}
