//! A term's life, as teams lead it: it is added with an id and a label, gains and loses axioms, and is in the end made obsolete.

mod axioms;
mod ids;
mod obsolete;
mod ranges;

pub use self::axioms::{add_axioms, remove_axioms};
pub use self::ids::{FreshNames, owner, ranges};
pub use self::obsolete::obsolete;
use super::{Context, TextEdit};
use crate::formats::{OBO, OBO_IN_OWL};
use crate::model::{AnnotationValue, Axiom, Concept, EntityKind, Iri, Literal, preferred};
use crate::syntax::Dialect;
use crate::workspace::Stated;

/// Edits that are about one term, which an editor then shows.
#[derive(Debug)]
pub struct TermEdit {
    pub name: Iri,
    pub edits: Vec<TextEdit>,
    /// What the author should know, each as a clause.
    pub notes: Vec<String>,
}

#[derive(Default)]
pub struct NewTerm {
    pub label: String,
    pub parents: Vec<Concept>,
    pub definition: Option<String>,
    pub synonyms: Vec<String>,
}

fn assertion(property: Iri, subject: Iri, literal: Literal) -> Axiom {
    Axiom::AnnotationAssertion { property, subject, value: AnnotationValue::Literal(literal) }
}

/// A text in the language of a class's label, if this file gives that. OBO has no languages.
fn literal(cx: &Context, like: Option<Iri>, text: &str) -> Literal {
    let own = like
        .filter(|&it| cx.file.dialect() != Some(Dialect::Obo) && !cx.ontology.statements_in(cx.file.id, it).is_empty());
    let language = own.and_then(|name| preferred(cx.ontology.labels(name))?.language);
    language.map_or_else(|| Literal::string(text), |language| Literal::tagged(text, language.as_str()))
}

/// The declaration of a class and its label. In OBO it has the `namespace` of the class that it is like.
pub fn introduction(cx: &Context, name: Iri, label: Option<&str>, like: Option<Iri>) -> Vec<Axiom> {
    let mut axioms = vec![Axiom::Declaration(EntityKind::Class.entity(name))];
    axioms.extend(label.map(|label| assertion(Iri::LABEL, name, literal(cx, like, label))));
    let own =
        like.filter(|_| cx.file.dialect() == Some(Dialect::Obo)).map(|it| cx.ontology.statements_in(cx.file.id, it));
    axioms.extend(own.into_iter().flatten().flat_map(Stated::axioms).find_map(|it| match &*it.axiom {
        Axiom::AnnotationAssertion { property, value, .. }
            if *property == Iri::joined(OBO_IN_OWL, "hasOBONamespace") =>
        {
            Some(Axiom::AnnotationAssertion { property: *property, subject: name, value: value.clone() })
        }
        _ => None,
    }));
    axioms
}

/// In `.el` it goes below the block of `near`.
pub fn new_term<'a>(cx: &Context<'a>, term: &NewTerm, near: Option<Stated<'a>>) -> Result<TermEdit, String> {
    if term.label.trim().is_empty() {
        return Err("a label cannot be empty".into());
    }
    let parents: Vec<&Concept> = term.parents.iter().flat_map(Concept::conjuncts).collect();
    let like = parents.iter().find_map(|parent| parent.as_class());
    let name = FreshNames::new(cx, like)?.next(&term.label)?;
    let mut edit = cx.edit();
    if let Some(near) = near {
        edit.near(near);
    }
    let text = |property, text: &String| assertion(property, name, literal(cx, like, text));
    edit.add_all(introduction(cx, name, Some(&term.label), like))
        .add_all(term.definition.iter().map(|it| text(Iri::joined(OBO, "IAO_0000115"), it)))
        .add_all(term.synonyms.iter().map(|it| text(Iri::joined(OBO_IN_OWL, "hasExactSynonym"), it)))
        .add_all(parents.into_iter().map(|parent| Axiom::SubClass(Concept::Class(name), parent.clone())));
    let namesakes = super::search::labelled(cx, &term.label, &[EntityKind::Class]).into_iter();
    let notes = namesakes.map(|other| format!("`{}` has this label too", cx.printer().name(other.iri))).collect();
    Ok(TermEdit { name, edits: edit.allow_owl_axioms().text_edits()?, notes })
}
