//! The account of the triples that are in no axiom, and of whether their loss can bear on the logic.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Node, Triple};
use super::mapping::{Failure, Mapper};
use super::vocabulary::Word;
use crate::formats::Error;

#[derive(Default)]
pub struct Losses {
    /// The nodes that lie in something reported, and whether that was as a loss to the logic.
    covered: FxHashMap<Node, bool>,
    /// For each blank node, how many triples of the vocabulary say something of it or with it. Made on first need.
    uses: Option<FxHashMap<Node, u32>>,
}

fn gives_sort(triple: &Triple) -> bool {
    triple.given_type().is_some_and(Word::is_sort)
}

impl Mapper<'_> {
    fn is_used(&self, triple: &Triple) -> bool {
        self.used[triple.index as usize]
    }

    /// Reports a triple as left out. The blank nodes inside it are the same loss.
    pub fn lose(&mut self, triple: &Triple, is_logical: bool, why: &str) {
        self.mark(triple);
        let message = format!("`{}` {why}", self.graph.describe(triple));
        if is_logical {
            self.reading.omit(triple.line, message);
        } else {
            self.reading.stray(triple.line, message + "; it has no bearing on the logic");
        }
        let named_list = matches!(triple.word, Some(Word::First | Word::Rest)).then_some(triple.subject);
        let mut open = vec![triple.subject, triple.object];
        while let Some(node) = open.pop() {
            let is_news = self.losses.covered.get(&node).is_none_or(|&was_logical| is_logical && !was_logical);
            if (matches!(node, Node::Blank(_)) || Some(node) == named_list) && is_news {
                self.losses.covered.insert(node, is_logical);
                open.extend(self.graph.about(node).map(|part| part.object));
            }
        }
    }

    /// Whether a triple relates something to a blank class of which nothing else is said. Some class always fits that.
    pub fn is_about_nothing(&mut self, triple: &Triple) -> bool {
        use Word::{DisjointWith, Domain, EquivalentClass, Range, SubClassOf, Type};
        let uses = self.losses.uses.get_or_insert_with(|| {
            let mut uses = FxHashMap::default();
            let logical = self.graph.triples.iter().filter(|it| it.word.is_some() && !gives_sort(it));
            for node in logical.flat_map(|it| [it.subject, it.object]).filter(|it| matches!(it, Node::Blank(_))) {
                *uses.entry(node).or_default() += 1;
            }
            uses
        });
        let is_empty = |node| uses.get(&node) == Some(&1);
        match triple.word {
            Some(SubClassOf | EquivalentClass | DisjointWith) => is_empty(triple.subject) || is_empty(triple.object),
            Some(Type | Domain | Range) => is_empty(triple.object),
            _ => false,
        }
    }

    /// Reports one triple for each node that has some in no axiom, the outermost first.
    pub fn leftovers(&mut self) -> Result<(), Error> {
        let graph = self.graph;
        let mut unused: Vec<&Triple> = graph.triples.iter().filter(|it| !self.is_used(it)).collect();
        // The nodes that were read as a list or an expression.
        let read = graph.triples.iter().filter(|it| self.is_used(it) && it.word.is_some_and(Word::is_descriptive));
        let expressions: FxHashSet<Node> = read.map(|it| it.subject).collect();
        unused.retain(|it| !gives_sort(it) || !expressions.contains(&it.subject));
        if unused.iter().any(|it| it.given_type() == Some(Word::NamedIndividual)) {
            let used = graph.triples.iter().filter(|it| self.is_used(it));
            let individuals: FxHashSet<Node> = used.flat_map(|it| [it.subject, it.object]).collect();
            unused.retain(|it| it.given_type() != Some(Word::NamedIndividual) || !individuals.contains(&it.subject));
        }
        let inner: FxHashSet<Node> = unused.iter().map(|it| it.object).filter(|node| node.iri().is_none()).collect();
        unused.sort_by_key(|it| (inner.contains(&it.subject), gives_sort(it)));

        let (mut tried, mut alone) = (FxHashSet::default(), FxHashSet::default());
        for triple in unused {
            let is_logical = match triple.word {
                None if self.holders.contains(&triple.subject) => false,
                Some(Word::VersionIri) => false,
                _ if expressions.contains(&triple.subject) => true,
                Some(Word::Type) => !gives_sort(triple) && triple.subject.iri().is_some(),
                Some(Word::First | Word::Rest) | None => false,
                Some(word) => !word.is_descriptive() || triple.subject.iri().is_some(),
            };
            let covered = self.losses.covered.get(&triple.subject);
            let is_alone = alone.contains(&triple.subject) && (self.is_used(triple) || gives_sort(triple));
            if is_alone || covered.is_some_and(|&as_logical| as_logical || !is_logical) {
                continue;
            }
            let describes = gives_sort(triple) || triple.word.is_some_and(Word::is_descriptive);
            let may_be_concept =
                describes && !is_logical && triple.subject.iri().is_none() && tried.insert(triple.subject);
            match may_be_concept.then(|| self.concept(triple.subject)) {
                Some(Err(Failure::Limit(message))) => return Err(Error::on_line(triple.line, message)),
                // The OWL API leaves these behind, and nothing is lost with them.
                Some(Ok(_)) => {
                    let message =
                        format!("`{}` is part of a class expression that no axiom uses", graph.describe(triple));
                    self.reading.warn(triple.line, message);
                    let mut open = vec![triple.subject];
                    while let Some(node) = open.pop() {
                        if matches!(node, Node::Blank(_)) && alone.insert(node) {
                            open.extend(graph.about(node).filter(|it| self.is_used(it)).map(|it| it.object));
                        }
                    }
                }
                _ => self.lose(triple, is_logical, "is not part of any OWL 2 axiom"),
            }
        }
        Ok(())
    }
}
