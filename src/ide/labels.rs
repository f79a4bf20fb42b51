//! Labels where they are stated, and the hints that repeat them.

use super::{Context, TextEdit, navigation};
use crate::model::{AnnotationValue, Axiom, Entity, Iri, Literal};
use crate::syntax::{StatementKind, SyntaxKind as K, SyntaxNode, hint_for, hint_text, is_opaque};
use crate::workspace::{FileRange, Mentioned, Ontology, Stated, folded};

/// With each stretch of white space as one space.
pub fn on_one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// The label of a name, unless it says no more than the name does.
pub fn telling<'a>(ontology: Ontology<'a>, name: Iri) -> Option<&'a str> {
    ontology.label(name).filter(|label| !label.trim().is_empty() && folded(label) != folded(name.local_name()))
}

/// What a list calls a name, and what it adds beside that. An opaque id goes by its label.
pub fn title_and_detail(ontology: Ontology, name: Iri, spelling: String) -> (String, Option<String>) {
    match telling(ontology, name).map(on_one_line) {
        Some(label) if is_opaque(name) => (label, Some(spelling)),
        label => (spelling, label),
    }
}

/// The text of a mention's hint, and its range with the bars.
pub fn hint_of(name: Mentioned) -> Option<(std::borrow::Cow<str>, FileRange)> {
    let range = name.mention.hint?;
    Some((hint_text(&name.chunk.text()[range]), name.chunk.at(range)))
}

/// Whether a hint spells a label. A hint has one line, so white space does not count.
pub fn spells(hint: &str, label: &str) -> bool {
    hint == label || on_one_line(hint) == on_one_line(label)
}

/// Whether the name has labels, and its hint is none of them.
pub fn is_stale(ontology: Ontology, name: Mentioned) -> bool {
    hint_of(name).is_some_and(|(hint, _)| {
        let mut labels = ontology.labels(name.mention.iri).peekable();
        labels.peek().is_some() && !labels.any(|label| spells(&hint, &label.text)) && !navigation::is_half_typed(name)
    })
}

/// Sets each stale hint of an entity to its label, in all files.
pub fn update_hints(cx: &Context, entity: Entity) -> Vec<TextEdit> {
    let Some(hint) = cx.ontology.label(entity.iri).map(hint_for) else { return Vec::new() };
    let stale = navigation::occurrences(cx, entity).into_iter().filter(|&name| is_stale(cx.ontology, name));
    stale.filter_map(hint_of).map(|(_, range)| TextEdit::replace(range, &hint)).collect()
}

/// The name and the label, if the axiom gives one to the other.
pub fn of_axiom(axiom: &Axiom) -> Option<(Iri, &Literal)> {
    match axiom {
        Axiom::AnnotationAssertion { property: Iri::LABEL, subject, value: AnnotationValue::Literal(label) } => {
            Some((*subject, label))
        }
        _ => None,
    }
}

/// The labels that a statement gives, each with its name and the range of its quoted string.
pub fn stated_in(stated: Stated<'_>) -> Vec<(Iri, &Literal, FileRange)> {
    let Some(node) = stated.node() else { return Vec::new() };
    let (axioms, parts): (_, Vec<SyntaxNode>) = match stated.statement.kind {
        StatementKind::Declaration => (&stated.axioms()[1..], node.syntax().children().skip(1).collect()),
        StatementKind::Axiom => (stated.axioms(), node.head().into_iter().collect()),
        _ => return Vec::new(),
    };
    let labels = axioms.iter().zip(parts).filter_map(|(annotated, part)| {
        let (name, label) = of_axiom(&annotated.axiom)?;
        let string = part.children().filter(|child| child.kind() == K::Literal).last()?.first_token()?;
        (string.kind() == K::String).then(|| (name, label, stated.chunk.at(string.text_range())))
    });
    labels.collect()
}
