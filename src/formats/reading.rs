//! What a reader is asked for, and what it gives.

use std::borrow::Cow;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::excerpt;
use super::prefixes::ELAND;
use crate::model::{Annotated, Annotation, Axiom, Document, EntityKind, Import, Iri, Literal};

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
    pub fn wants(self, axiom: &Axiom) -> bool {
        match axiom {
            Axiom::AnnotationAssertion { property, .. } => self.assertions_of(*property),
            _ => self == Keep::Everything || !axiom.is_annotation(),
        }
    }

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
    /// What other files tell of the names that this one does not declare. A triple does not say what its property is.
    pub known: FxHashMap<Iri, Known>,
}

/// What a property or datatype is in the import closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Known {
    pub kind: EntityKind,
    /// Whether a declaration says so, and not just a use.
    pub is_declared: bool,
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
    /// What is missing from the document too, but cannot bear on its logic.
    pub strays: Vec<Remark>,
    /// The names for which [`Options::known`] counts, each with the kind that it was taken for without a warning.
    pub undeclared: FxHashMap<Iri, Option<EntityKind>>,
    /// Those among them whose kind the file itself leaves no doubt about. Only these are evidence for other files.
    pub evident: FxHashSet<Iri>,
}

impl Reading {
    pub(super) fn add(&mut self, keep: Keep, line: u32, mut axiom: Axiom, annotations: Vec<Annotation>) {
        pair_with_itself(&mut axiom);
        if is_vacuous(&axiom) {
            self.warn(line, VACUOUS);
        } else if let Some(annotated) = kept(keep, axiom, annotations) {
            self.document.axioms.push(annotated);
            self.lines.push(line);
        }
    }

    pub(super) fn import(&mut self, line: u32, iri: Iri) {
        self.document.imports.push(Import::Iri(iri));
        self.import_lines.push(line);
    }

    pub(super) fn omit(&mut self, line: u32, message: impl Into<String>) {
        self.omissions.push(Remark { line, message: message.into() });
    }

    pub(super) fn stray(&mut self, line: u32, message: impl Into<String>) {
        self.strays.push(Remark { line, message: message.into() });
    }

    pub(super) fn warn(&mut self, line: u32, message: impl Into<String>) {
        self.warnings.push(Remark { line, message: message.into() });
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
}

pub(super) const VACUOUS: &str = "this says nothing, since it takes two members to be disjoint or different";

/// Editors leave such an axiom behind when its other members are deleted.
pub(super) fn is_vacuous(axiom: &Axiom) -> bool {
    match axiom {
        Axiom::DisjointClasses(all) => all.len() < 2,
        Axiom::DisjointRoles(all) => all.len() < 2,
        Axiom::DisjointDataProperties(all) | Axiom::DifferentIndividuals(all) => all.len() < 2,
        _ => false,
    }
}

/// Tools that treat the operands as a set write `A ≡ A` with one.
pub(super) fn pair_with_itself(axiom: &mut Axiom) {
    fn pair<T: Clone>(all: &mut Box<[T]>) {
        if let [only] = &**all {
            *all = Box::new([only.clone(), only.clone()]);
        }
    }
    match axiom {
        Axiom::EquivalentClasses(all) => pair(all),
        Axiom::EquivalentRoles(all) => pair(all),
        Axiom::EquivalentDataProperties(all) | Axiom::SameIndividuals(all) => pair(all),
        _ => {}
    }
}

/// As much of an axiom as is wanted.
pub(super) fn kept(keep: Keep, axiom: Axiom, mut annotations: Vec<Annotation>) -> Option<Annotated> {
    if keep != Keep::Everything {
        keep.wants(&axiom).then_some(())?;
        annotations.retain(|annotation| annotation.property.as_str().starts_with(ELAND));
    }
    Some(Annotated { axiom: axiom.into(), annotations: annotations.into() })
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

/// The tag, or why it is none. A locale such as `en_US` is taken for the tag `en-US`.
pub(super) fn language_tag(written: &str) -> Result<Cow<'_, str>, String> {
    let tag = written.trim_ascii();
    let tag: Cow<str> = if tag.contains('_') { tag.replace('_', "-").into() } else { tag.into() };
    if is_language(&tag) { Ok(tag) } else { Err(format!("`{}` is not a language tag", excerpt(written))) }
}
