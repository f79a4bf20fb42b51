//! Triples in the order of their file, with an index by subject.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::vocabulary::Word;
use crate::formats::Remark;
use crate::formats::error::excerpt;
use crate::formats::functional::plain_axiom;
use crate::formats::prefixes::{Abbreviations, STANDARD};
use crate::model::{Iri, Literal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Iri(Iri),
    Blank(u32),
    Literal(u32),
}

impl Node {
    pub fn iri(self) -> Option<Iri> {
        if let Node::Iri(iri) = self { Some(iri) } else { None }
    }

    pub fn word(self) -> Option<Word> {
        Word::of(self.iri()?)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Triple {
    pub subject: Node,
    pub predicate: Iri,
    /// The predicate, if it is one of the vocabulary.
    pub word: Option<Word>,
    pub object: Node,
    pub line: u32,
    pub index: u32,
    /// The next triple with this subject.
    next: u32,
}

impl Triple {
    pub fn is(&self, word: Word) -> bool {
        self.word == Some(word)
    }

    /// The type that an `rdf:type` triple gives, if it is one of the vocabulary.
    pub fn given_type(&self) -> Option<Word> {
        self.object.word().filter(|_| self.is(Word::Type))
    }
}

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub struct Graph {
    pub triples: Vec<Triple>,
    pub prefixes: Vec<(String, String)>,
    /// What the text has besides triples.
    pub strays: Vec<Remark>,
    literals: Vec<Literal>,
    literal_ids: HashTable<u32>,
    /// Of each blank node; empty where it has none.
    labels: Vec<Box<str>>,
    label_ids: HashTable<u32>,
    first_of_blank: Vec<u32>,
    first_of_iri: FxHashMap<Iri, u32>,
}

/// The position of `item` in `items`, where it is added if it is new.
fn intern<T: std::hash::Hash + Eq>(items: &mut Vec<T>, ids: &mut HashTable<u32>, item: T) -> u32 {
    let rehash = |&id: &u32| FxBuildHasher.hash_one(&items[id as usize]);
    let entry = ids.entry(FxBuildHasher.hash_one(&item), |&id| items[id as usize] == item, rehash);
    let id = *entry.or_insert(items.len() as u32).get();
    if id as usize == items.len() {
        items.push(item);
    }
    id
}

impl Graph {
    pub fn add(&mut self, subject: Node, predicate: Iri, object: Node, line: u32) {
        let index = self.triples.len() as u32;
        self.triples.push(Triple { subject, predicate, word: Word::of(predicate), object, line, index, next: NONE });
    }

    pub fn add_literal(&mut self, literal: Literal) -> Node {
        Node::Literal(intern(&mut self.literals, &mut self.literal_ids, literal))
    }

    pub fn labelled(&mut self, label: impl Into<Box<str>>) -> Node {
        Node::Blank(intern(&mut self.labels, &mut self.label_ids, label.into()))
    }

    pub fn fresh(&mut self) -> Node {
        self.labels.push(Box::default());
        Node::Blank(self.labels.len() as u32 - 1)
    }

    /// Builds the index, after the last triple.
    pub fn finish(&mut self) {
        self.literal_ids = HashTable::new();
        self.first_of_blank = vec![NONE; self.labels.len()];
        for triple in self.triples.iter_mut().rev() {
            let first = match triple.subject {
                Node::Iri(iri) => self.first_of_iri.entry(iri).or_insert(NONE),
                Node::Blank(id) => &mut self.first_of_blank[id as usize],
                Node::Literal(_) => continue,
            };
            triple.next = std::mem::replace(first, triple.index);
        }
    }

    pub fn about(&self, subject: Node) -> impl Iterator<Item = &Triple> {
        let first = match subject {
            Node::Iri(iri) => self.first_of_iri.get(&iri).copied().unwrap_or(NONE),
            Node::Blank(id) => self.first_of_blank[id as usize],
            Node::Literal(_) => NONE,
        };
        std::iter::successors(self.triples.get(first as usize), |triple| self.triples.get(triple.next as usize))
    }

    pub fn literal(&self, node: Node) -> Option<&Literal> {
        if let Node::Literal(id) = node { Some(&self.literals[id as usize]) } else { None }
    }

    /// A blank node's label, or one that no other node has.
    pub fn label(&self, id: u32) -> String {
        let mut label = self.labels[id as usize].to_string();
        if label.is_empty() || is_random_label(&label) {
            label = format!("node{id}");
            while self
                .label_ids
                .find(FxBuildHasher.hash_one(&*label), |&id| *self.labels[id as usize] == *label)
                .is_some()
            {
                label.push('_');
            }
        }
        label
    }

    /// A triple, for a message.
    pub fn describe(&self, triple: &Triple) -> String {
        let names = Abbreviations::new(STANDARD);
        let mut text = String::new();
        for node in [triple.subject, Node::Iri(triple.predicate), triple.object] {
            match (node, self.literal(node)) {
                (Node::Iri(iri), _) => names.push(&mut text, iri),
                (_, Some(literal)) => text.push_str(&plain_axiom(literal)),
                _ => text.push_str("[]"),
            }
            text.push(' ');
        }
        excerpt(text.trim_end())
    }
}

/// The Turtle parser names each `[]` by a random 128-bit number, which must not reach any output.
fn is_random_label(label: &str) -> bool {
    (24..=32).contains(&label.len()) && label.bytes().all(|byte| byte.is_ascii_hexdigit())
}
