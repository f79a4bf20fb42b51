//! Signatures whose bodies are being written.
#![allow(unused_variables)]

use super::*;
use crate::model::*;

/// The `prefix` statements of a run. It is a quick scan that parses nothing else.
pub fn prefix_declarations(run: &str) -> Vec<PrefixDeclaration> {
    todo!()
}

/// Parses and lowers a run. `scope` tells the anonymous individuals of its file from those of others.
pub fn lower(run: &str, prefixes: &Prefixes, scope: u32, detail: Detail) -> Lowered {
    todo!()
}

/// Reads a whole file, run by run on all cores. The errors' ranges are relative to the file.
pub fn read_document(text: &str, scope: u32) -> (Document, Vec<SyntaxError>) {
    todo!()
}

/// A concept on its own, as on a command line.
pub fn parse_concept(text: &str, prefixes: &Prefixes) -> Result<Concept, SyntaxError> {
    todo!()
}

/// An axiom on its own, as it would stand after `expect`.
pub fn parse_axiom(text: &str, prefixes: &Prefixes) -> Result<Axiom, SyntaxError> {
    todo!()
}

/// A name on its own, in any of its forms.
pub fn parse_name(text: &str, prefixes: &Prefixes) -> Result<Iri, SyntaxError> {
    todo!()
}

/// The label that a hint spells, given the hint with its bars.
pub fn hint_text(hint: &str) -> std::borrow::Cow<'_, str> {
    todo!()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    #[default]
    Symbols,
    Words,
}

impl Style {
    /// The style of most operators near the start of a text; none where it has no operator.
    pub fn detect(text: &str) -> Option<Style> {
        todo!()
    }
}

/// The label of a name.
pub type Labels<'a> = &'a dyn Fn(Iri) -> Option<String>;

pub struct Printer<'a>(&'a Prefixes);

impl<'a> Printer<'a> {
    pub fn new(prefixes: &'a Prefixes, style: Style) -> Printer<'a> {
        todo!()
    }
    /// Puts a label hint after each opaque id.
    pub fn with_hints(self, labels: Labels<'a>) -> Printer<'a> {
        todo!()
    }
    /// Puts the label in place of each opaque id. That is for reading: it does not parse.
    pub fn with_labels(self, labels: Labels<'a>) -> Printer<'a> {
        todo!()
    }
    /// The shortest spelling that reads back as this name.
    pub fn name(&self, name: Iri) -> String {
        todo!()
    }
    pub fn role(&self, role: Role) -> String {
        todo!()
    }
    pub fn literal(&self, literal: &Literal) -> String {
        todo!()
    }
    /// On one line.
    pub fn concept(&self, concept: &Concept) -> String {
        todo!()
    }
    /// On one line.
    pub fn axiom(&self, axiom: &Axiom) -> String {
        todo!()
    }
    /// Wrapped where it is long, with its annotations, and without a last line break.
    pub fn statement(&self, axiom: &Annotated) -> String {
        todo!()
    }
}

/// A whole file, the same for the same axioms in any order.
pub fn write_document(document: &Document) -> String {
    todo!()
}
