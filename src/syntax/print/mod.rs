//! Prints the model as `.el` that reads back as exactly the same, in symbols or in words.

mod axiom;
mod choose_prefixes;
mod concept;
mod document;
mod names;

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::format::{INDENT, WIDTH, lay_out};
use super::{Prefixes, Style};
use crate::model::{
    Annotated, Annotation, AnnotationValue, Axiom, Concept, EntityKind, Expectation, Iri, Literal, Role,
};

pub use choose_prefixes::{choose_prefixes, choose_prefixes_for};
pub use document::{write_document, write_document_with};
pub use names::is_opaque;

/// The label of a name.
pub type Labels<'a> = &'a dyn Fn(Iri) -> Option<String>;

/// What is done with the label of an opaque id.
#[derive(Clone, Copy)]
enum Naming<'a> {
    Ids,
    Hints(Labels<'a>),
    Labels(Labels<'a>),
}

#[derive(Clone)]
pub struct Printer<'a> {
    /// Names and namespaces, the longest namespace first.
    prefixes: Vec<(&'a str, &'a str)>,
    declared: &'a Prefixes,
    style: Style,
    naming: Naming<'a>,
    is_document: bool,
    /// The properties that read as data properties wherever they stand.
    data: Option<&'a FxHashSet<Iri>>,
}

fn printed(print: impl FnOnce(&mut String)) -> String {
    let mut out = String::new();
    print(&mut out);
    out
}

impl<'a> Printer<'a> {
    pub fn new(declared: &'a Prefixes, style: Style) -> Printer<'a> {
        let mut prefixes: Vec<_> = declared.iter().filter(|(name, _)| names::is_prefix(name)).collect();
        prefixes.sort_by_key(|(_, namespace)| std::cmp::Reverse(namespace.len()));
        Printer { prefixes, declared, style, naming: Naming::Ids, is_document: false, data: None }
    }

    /// Puts a label hint after each opaque id.
    pub fn with_hints(self, labels: Labels<'a>) -> Printer<'a> {
        Printer { naming: Naming::Hints(labels), ..self }
    }

    /// Puts the label in place of each opaque id. That is for reading: it does not parse.
    pub fn with_labels(self, labels: Labels<'a>) -> Printer<'a> {
        Printer { naming: Naming::Labels(labels), ..self }
    }

    /// The shortest spelling that reads back as this name wherever it stands, with its hint.
    pub fn name(&self, name: Iri) -> String {
        printed(|out| {
            self.push_name(out, name);
            names::escape_opening_word(out, 0);
        })
    }

    pub fn role(&self, role: Role) -> String {
        printed(|out| self.push_role(out, role))
    }

    pub fn literal(&self, literal: &Literal) -> String {
        printed(|out| self.push_literal(out, literal))
    }

    /// On one line.
    pub fn concept(&self, concept: &Concept) -> String {
        printed(|out| self.push_concept(out, concept))
    }

    /// On one line.
    pub fn axiom(&self, axiom: &Axiom) -> String {
        printed(|out| self.push_axiom(out, axiom))
    }

    /// Wrapped where it is long, with its annotations, and without a last line break.
    pub fn statement(&self, axiom: &Annotated) -> String {
        printed(|out| self.push_statement(out, None, axiom))
    }

    /// An annotation assertion as it stands under the declaration of its subject, after a line break.
    pub fn under_declaration(&self, assertion: &Annotated) -> Option<String> {
        let Axiom::AnnotationAssertion { property, value, .. } = &*assertion.axiom else { return None };
        Some(printed(|out| {
            self.push_annotation(out, *property, value, 1);
            self.push_annotations(out, &assertion.annotations, 2);
        }))
    }

    /// An `expect` or `refute` statement, like [`Printer::statement`].
    pub fn test(&self, expectation: Expectation, axiom: &Annotated) -> String {
        printed(|out| self.push_statement(out, Some(expectation), axiom))
    }

    fn push_statement(
        &self,
        out: &mut String,
        test: Option<Expectation>,
        Annotated { axiom, annotations }: &Annotated,
    ) {
        let start = out.len();
        out.extend(test.map(|test| if test == Expectation::Expect { "expect " } else { "refute " }));
        match **axiom {
            // Under `class A` an annotation would be one of the class.
            Axiom::Declaration(_) if !annotations.is_empty() => self.push_owl(out, axiom),
            Axiom::Declaration(_) | Axiom::Gfp(..) if test.is_some() => self.push_owl(out, axiom),
            _ if self.has_data_as_role(axiom) => self.push_owl(out, axiom),
            _ => self.push_axiom(out, axiom),
        }
        if out.len() - start > WIDTH
            && out[start..].width() > WIDTH
            && let Some(wrapped) = lay_out(&out[start..])
        {
            out.replace_range(start.., &wrapped);
        }
        self.push_annotations(out, annotations, 1);
    }

    fn has_data_as_role(&self, axiom: &Axiom) -> bool {
        let Some(data) = self.data.filter(|data| !data.is_empty()) else { return false };
        let mut found = false;
        axiom.each_entity(&mut |entity| found |= entity.kind == EntityKind::Role && data.contains(&entity.iri));
        found
    }

    /// Starts a new line for each.
    fn push_annotations(&self, out: &mut String, annotations: &[Annotation], level: usize) {
        for Annotation { property, value, annotations } in annotations {
            self.push_annotation(out, *property, value, level);
            self.push_annotations(out, annotations, level + 1);
        }
    }

    fn push_annotation(&self, out: &mut String, property: Iri, value: &AnnotationValue, level: usize) {
        out.push('\n');
        out.extend(std::iter::repeat_n(INDENT, level));
        out.push('@');
        self.push_annotation_property(out, property);
        out.push(' ');
        match value {
            AnnotationValue::Iri(name) => self.push_name(out, *name),
            AnnotationValue::Literal(literal) => self.push_literal(out, literal),
        }
    }
}

/// Appends each item, with `separator` between two.
fn push_all<T>(out: &mut String, items: &[T], separator: &[&str], push: impl Fn(&mut String, &T)) {
    for (n, item) in items.iter().enumerate() {
        if n > 0 {
            out.extend(separator.iter().copied());
        }
        push(out, item);
    }
}
