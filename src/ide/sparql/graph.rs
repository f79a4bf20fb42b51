//! The triples of a document, numbered and sorted three ways.

use std::convert::Infallible;
use std::rc::Rc;

use indexmap::IndexSet;
use oxrdf::{BlankNode, NamedNode, Term};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::jena;
use super::meter::Token;
use crate::formats::{self, Node};
use crate::model::{Document, Entity, Iri};

pub struct Graph {
    terms: IndexSet<Term, FxBuildHasher>,
    /// Subject, predicate and object, rotated left by the number of the list.
    rotations: [Vec<[u32; 3]>; 3],
}

fn term(node: Node) -> Term {
    let named = |name: Iri| NamedNode::new_unchecked(name.as_str());
    match node {
        Node::Name(name) if name.is_anonymous() => BlankNode::new_unchecked(formats::node_label(name)).into(),
        Node::Name(name) => named(name).into(),
        Node::Blank(number) => BlankNode::new_from_unique_id(number.into()).into(),
        Node::Literal(literal) => Term::Literal(match literal.language {
            Some(tag) => {
                oxrdf::Literal::new_language_tagged_literal_unchecked(&*literal.text, tag.as_str().to_lowercase())
            }
            None => oxrdf::Literal::new_typed_literal(&*literal.text, named(literal.datatype)),
        }),
    }
}

impl Graph {
    /// `imported` has what the document's imports declare.
    pub fn of(document: Document, imported: &FxHashSet<Entity>) -> Graph {
        let (mut terms, mut names, mut triples) = (IndexSet::default(), FxHashMap::default(), Vec::new());
        let mut number = |node: Node| {
            let mut insert = || terms.insert_full(term(node)).0 as u32;
            if let Node::Name(name) = node { *names.entry(name).or_insert_with(insert) } else { insert() }
        };
        formats::each_triple(document, imported, |subject, predicate, object| {
            triples.push([subject, Node::Name(predicate), object].map(&mut number));
        });
        let rotations = [0, 1, 2].map(|turns| {
            let mut list = triples.clone();
            for triple in list.iter_mut() {
                triple.rotate_left(turns);
            }
            list.sort_unstable();
            list.dedup();
            list
        });
        Graph { terms, rotations }
    }

    /// The triples that fit a pattern, and by how many turns they are rotated.
    fn matching(&self, mut pattern: [Option<u32>; 3]) -> (&[[u32; 3]], usize) {
        let turns = match pattern.map(|part| part.is_some()) {
            [false, true, _] => 1,
            [_, false, true] => 2,
            _ => 0,
        };
        pattern.rotate_left(turns);
        let (list, [low, high]) =
            (&self.rotations[turns], [0, u32::MAX].map(|any| pattern.map(|it| it.unwrap_or(any))));
        (&list[list.partition_point(|it| *it < low)..list.partition_point(|it| *it <= high)], turns)
    }

    /// How many triples have a pattern's predicate and object, if both are names; or else none.
    pub fn count_with_object(&self, pattern: &TriplePattern) -> usize {
        let (NamedNodePattern::NamedNode(predicate), TermPattern::NamedNode(object)) =
            (&pattern.predicate, &pattern.object)
        else {
            return 0;
        };
        let number =
            |name: &NamedNode| Some(self.terms.get_index_of(&Term::from(name.clone())).map_or(ABSENT, |at| at as u32));
        self.matching([None, number(predicate), number(object)]).0.len()
    }
}

/// The number of a term that the graph lacks.
const ABSENT: u32 = u32::MAX;

/// A term in a row of the evaluator.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Held {
    number: u32,
    absent: Option<Rc<Term>>,
    token: Token,
}

impl Held {
    fn numbered(number: u32) -> Held {
        Held { number, absent: None, token: Token::default() }
    }
}

impl<'a> QueryableDataset<'a> for &'a Graph {
    type InternalTerm = Held;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Held>,
        predicate: Option<&Held>,
        object: Option<&Held>,
        graph: Option<Option<&Held>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Held>, Infallible>> + use<'a> {
        let (triples, turns) = self.matching([subject, predicate, object].map(|part| part.map(|it| it.number)));
        // There is only the default graph.
        let triples = if matches!(graph, Some(None)) { triples } else { &[] };
        triples.iter().copied().map(move |mut triple| {
            triple.rotate_right(turns);
            let [subject, predicate, object] = triple.map(Held::numbered);
            Ok(InternalQuad { subject, predicate, object, graph_name: None })
        })
    }

    fn internalize_term(&self, term: Term) -> Result<Held, Infallible> {
        Ok(match self.terms.get_index_of(&term) {
            Some(number) => Held::numbered(number as u32),
            None => Held { absent: Some(term.into()), ..Held::numbered(ABSENT) },
        })
    }

    fn externalize_expression_term(&self, held: Held) -> Result<ExpressionTerm, Infallible> {
        self.externalize_term(held).inspect(jena::note_read).map(Into::into)
    }

    fn externalize_term(&self, held: Held) -> Result<Term, Infallible> {
        Ok(held.absent.as_deref().unwrap_or_else(|| &self.terms[held.number as usize]).clone())
    }
}
