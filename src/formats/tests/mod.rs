//! Tests that span the formats.

mod account;
mod bad_input;
mod extensions;
mod meaning;
mod round_trips;

use super::canonical::canonicalize;
use super::functional::plain_axiom;
use super::{Error, Format, Options, Reading, read, write};
use crate::model::{Axiom, Document};

const EVERY_CONSTRUCT: &str = include_str!("../../../tests/data/every-construct.ofn");
const BEYOND_SOME: &str = include_str!("../../../tests/data/beyond-some-syntaxes.ofn");
const SHAPES: &str = include_str!("../../../tests/data/shapes.obo");

const OWL: [Format; 6] =
    [Format::Functional, Format::OwlXml, Format::RdfXml, Format::Turtle, Format::NTriples, Format::Manchester];

fn all_formats() -> impl Iterator<Item = Format> {
    OWL.into_iter().chain([Format::Obo, Format::Dig])
}

fn detected(text: &str) -> Result<Reading, Error> {
    read(text, Format::detect(text), &Options::default())
}

/// A text that must be understood in full, in canonical order.
#[track_caller]
fn document(text: &str) -> Document {
    let Reading { mut document, omissions, lines, .. } =
        detected(text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(omissions, [], "{text}");
    assert_eq!(lines.len(), document.axioms.len());
    canonicalize(&mut document);
    document
}

/// Axioms in functional syntax, whose names are in the default namespace.
fn axioms(body: &str) -> Document {
    Document { prefixes: Vec::new(), ..document(&format!("Prefix(:=<urn:el:>) Ontology({body})")) }
}

/// One line for each axiom but the declarations, with short names.
fn listing(document: &Document) -> String {
    let shown = document.axioms.iter().filter(|annotated| !matches!(*annotated.axiom, Axiom::Declaration(_)));
    let text: String = shown.map(|annotated| plain_axiom(annotated) + "\n").collect();
    ["urn:el:", super::prefixes::OBO, super::prefixes::OBO_IN_OWL]
        .iter()
        .fold(text, |text, namespace| text.replace(namespace, ""))
}
