//! What a reader is asked for, and what it gives.

use std::path::Path;

use super::error::excerpt;
use super::prefixes::ELAND;
use crate::model::{Annotated, Annotation, Axiom, Document, Import, Iri, Literal};

/// How much of a file's annotations to keep. Leaving them out saves most of the time and memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Keep {
    Logic,
    /// Also the assertions of `rdfs:label` and `owl:deprecated`.
    Labels,
    #[default]
    Everything,
}

impl Keep {
    pub(super) fn assertions_of(self, property: Iri) -> bool {
        self == Keep::Everything || self == Keep::Labels && matches!(property, Iri::LABEL | Iri::DEPRECATED)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub keep: Keep,
    /// Of the anonymous individuals: see [`Iri::anonymous`].
    pub scope: u32,
    /// What relative IRIs resolve against, where the file does not say.
    pub base: Option<String>,
    /// Never look into the file's imports, which RDF otherwise does to learn the kind of an undeclared property.
    pub alone: bool,
}

impl Options {
    pub fn for_file(path: &Path) -> Options {
        Options { base: Some(super::file_iri(path)), ..Options::default() }
    }
}

/// Something that the user should hear about a file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Remark {
    /// Counted from 1; 0 where there is none.
    pub line: u32,
    pub message: String,
}

#[derive(Debug, Default)]
pub struct Reading {
    pub document: Document,
    /// The line of each of the document's axioms, counted from 1.
    pub lines: Vec<u32>,
    pub import_lines: Vec<u32>,
    /// What was not understood, and so is missing from the document.
    pub omissions: Vec<Remark>,
    /// What was read, but perhaps not as its author meant.
    pub warnings: Vec<Remark>,
}

impl Reading {
    pub(super) fn add(&mut self, keep: Keep, line: u32, axiom: Axiom, mut annotations: Vec<Annotation>) {
        if keep != Keep::Everything {
            match &axiom {
                Axiom::AnnotationAssertion { property, .. } if keep.assertions_of(*property) => {}
                _ if axiom.is_annotation() => return,
                _ => {}
            }
            annotations.retain(|annotation| annotation.property.as_str().starts_with(ELAND));
        }
        self.document.axioms.push(Annotated { axiom: axiom.into(), annotations: annotations.into() });
        self.lines.push(line);
    }

    pub(super) fn import(&mut self, line: u32, iri: Iri) {
        self.document.imports.push(Import::Iri(iri));
        self.import_lines.push(line);
    }

    pub(super) fn omit(&mut self, line: u32, message: impl Into<String>) {
        self.omissions.push(Remark { line, message: message.into() });
    }

    /// Keeps the axioms of which, with their lines, `keep` holds.
    pub(super) fn retain(&mut self, mut keep: impl FnMut(&Annotated, u32) -> bool) {
        let mut lines = std::mem::take(&mut self.lines).into_iter();
        self.document.axioms.retain(|axiom| {
            let line = lines.next().filter(|&line| keep(axiom, line));
            self.lines.extend(line);
            line.is_some()
        });
    }

    /// Takes in the reading of a later part of the same file.
    pub(super) fn append(&mut self, later: Reading) {
        self.document.axioms.extend(later.document.axioms);
        self.document.annotations.extend(later.document.annotations);
        self.document.imports.extend(later.document.imports);
        self.lines.extend(later.lines);
        self.import_lines.extend(later.import_lines);
        self.omissions.extend(later.omissions);
        self.warnings.extend(later.warnings);
    }
}

/// A literal as the model keeps it: `"a@en"^^rdf:PlainLiteral` is `"a"@en`.
pub fn typed_literal(text: &str, datatype: Iri) -> Literal {
    match datatype {
        Iri::PLAIN_LITERAL => match text.rsplit_once('@') {
            Some((text, "")) => Literal::string(text),
            Some((text, language)) if is_language(language) => Literal::tagged(text, language),
            _ => Literal::string(text),
        },
        Iri::LANG_STRING => Literal::string(text),
        _ => Literal::typed(text, datatype),
    }
}

pub fn is_language(tag: &str) -> bool {
    tag.starts_with(|c: char| c.is_ascii_alphabetic())
        && tag.split('-').all(|part| !part.is_empty() && part.bytes().all(|b| b.is_ascii_alphanumeric()))
}

/// The tag, or why it is none.
pub(super) fn language_tag(tag: &str) -> Result<&str, String> {
    if is_language(tag) { Ok(tag) } else { Err(format!("`{}` is not a language tag", excerpt(tag))) }
}
