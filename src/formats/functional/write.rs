//! Writes functional syntax, one axiom to a line.

use crate::formats::error::excerpt;
use crate::formats::prefixes::{Abbreviations, STANDARD};
use crate::formats::structure::{Emit, Keyword, Sink};
use crate::model::{Annotated, Document, EntityKind, Iri, Literal};

/// How names and literals are appended.
pub trait Spelling {
    fn name(&self, out: &mut String, iri: Iri);
    /// A literal must start with a quote: `"5"^^xsd:integer`, never `5`.
    fn literal(&self, out: &mut String, literal: &Literal);
}

impl Spelling for Abbreviations {
    fn name(&self, out: &mut String, iri: Iri) {
        self.push(out, iri);
    }

    fn literal(&self, out: &mut String, literal: &Literal) {
        push_literal(out, literal, false, self);
    }
}

/// Only the standard prefixes, and everything on one line.
struct Plain(Abbreviations);

impl Spelling for Plain {
    fn name(&self, out: &mut String, iri: Iri) {
        self.0.push(out, iri);
    }

    fn literal(&self, out: &mut String, literal: &Literal) {
        push_literal(out, literal, true, &self.0);
    }
}

/// Appends a literal. Turtle can escape line breaks, and the OWL syntaxes cannot.
pub(in crate::formats) fn push_literal(out: &mut String, literal: &Literal, turtle: bool, names: &Abbreviations) {
    out.push('"');
    let mut copied = 0;
    for (at, byte) in literal.text.bytes().enumerate() {
        let escape = match byte {
            b'"' => "\\\"",
            b'\\' => "\\\\",
            b'\n' if turtle => "\\n",
            b'\r' if turtle => "\\r",
            b'\t' if turtle => "\\t",
            0 if turtle => "\\u0000",
            _ => continue,
        };
        out.extend([&literal.text[copied..at], escape]);
        copied = at + 1;
    }
    out.extend([&literal.text[copied..], "\""]);
    if let Some(language) = literal.language {
        out.extend(["@", language.as_str()]);
    } else if literal.datatype != Iri::STRING {
        out.push_str("^^");
        names.push(out, literal.datatype);
    }
}

struct Writer<'a, S: ?Sized> {
    out: &'a mut String,
    spelling: &'a S,
    /// Whether the next token is the first in its parentheses.
    first: bool,
}

impl<S: ?Sized> Writer<'_, S> {
    fn separate(&mut self) {
        if !std::mem::take(&mut self.first) {
            self.out.push(' ');
        }
    }

    fn open_with(&mut self, word: &str) {
        self.separate();
        self.out.extend([word, "("]);
        self.first = true;
    }

    fn end(&mut self) {
        self.out.push(')');
        self.first = false;
    }
}

impl<S: Spelling + ?Sized> Sink for Writer<'_, S> {
    fn open(&mut self, keyword: Keyword) {
        self.open_with(keyword.name());
    }

    fn close(&mut self, _: Keyword) {
        self.end();
    }

    fn name(&mut self, iri: Iri, _: Option<EntityKind>) {
        self.separate();
        self.spelling.name(self.out, iri);
    }

    fn literal(&mut self, literal: &Literal) {
        self.separate();
        self.spelling.literal(self.out, literal);
    }

    fn open_count(&mut self, keyword: Keyword, count: u32) {
        self.open(keyword);
        self.separate();
        self.out.push_str(&count.to_string());
    }

    fn group(&mut self, opening: bool) {
        if opening { self.open_with("") } else { self.end() }
    }
}

fn push(out: &mut String, item: &impl Emit, spelling: &(impl Spelling + ?Sized)) {
    item.emit(&mut Writer { out, spelling, first: true });
}

/// Appends one axiom with its annotations.
pub fn write_axiom(out: &mut String, axiom: &Annotated, spelling: &dyn Spelling) {
    push(out, axiom, spelling);
}

/// An axiom on one line that needs no prefix declarations.
pub fn plain_axiom(axiom: &impl Emit) -> String {
    let mut out = String::new();
    push(&mut out, axiom, &Plain(Abbreviations::new(STANDARD)));
    out
}

/// The start of an axiom or annotation, for a message.
pub fn describe(item: &impl Emit) -> String {
    excerpt(&plain_axiom(item))
}

pub(in crate::formats) fn write(document: &Document, names: &Abbreviations) -> String {
    let mut out = String::new();
    for (name, namespace) in &names.prefixes {
        out.extend(["Prefix(", name, ":=<", namespace, ">)\n"]);
    }
    out.push_str("\nOntology(");
    let iris: Vec<_> = document
        .iri
        .iter()
        .flat_map(|iri| [Some(*iri), document.version])
        .flatten()
        .map(|iri| format!("<{iri}>"))
        .collect();
    out.extend([&iris.join(" "), "\n"]);
    for iri in document.imported_iris() {
        out.extend(["Import(<", iri.as_str(), ">)\n"]);
    }
    for annotation in &document.annotations {
        push(&mut out, annotation, names);
        out.push('\n');
    }
    for kind in document.axioms.chunk_by(|a, b| std::mem::discriminant(&*a.axiom) == std::mem::discriminant(&*b.axiom))
    {
        out.push('\n');
        for axiom in kind {
            push(&mut out, axiom, names);
            out.push('\n');
        }
    }
    out + ")\n"
}
