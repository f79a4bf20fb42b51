//! Labels where they are stated, and the hints that repeat them.

use super::edit::spelling;
use super::{Context, TextEdit, navigation};
use crate::model::{AnnotationValue, Axiom, Entity, Iri, Literal};
use crate::syntax::{StatementKind, SyntaxKind as K, SyntaxNode, TextRange, TextSize, is_opaque};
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

/// The label that a mention's hint spells, and the range of the hint with its marks.
pub fn hint_of(name: Mentioned) -> Option<(std::borrow::Cow<str>, FileRange)> {
    Some((spelling::hinted_label(name)?, name.chunk.at(name.mention.hint?)))
}

/// Whether a hint spells a label. A hint has one line, so white space does not count.
pub fn spells(hint: &str, label: &str) -> bool {
    hint == label || on_one_line(hint) == on_one_line(label)
}

/// Whether the name has labels, and its hint is none of them. In OBO the label of a relation may come first.
pub fn is_stale(ontology: Ontology, name: Mentioned) -> bool {
    let Some((hint, _)) = hint_of(name) else { return false };
    let labels = |name: Mentioned| ontology.labels(name.mention.iri).map(|label| on_one_line(&label.text));
    if ontology.labels(name.mention.iri).any(|label| *label.text == *hint) || labels(name).next().is_none() {
        return false;
    }
    let (hint, relation) = (on_one_line(&hint), spelling::relation_before(name));
    let is_of_relation = |text: &str| {
        relation.is_some_and(|it| labels(it).next().is_none() || text == it.text() || labels(it).any(|own| own == text))
    };
    let fits = |label: String| {
        hint.strip_suffix(&label)
            .is_some_and(|rest| rest.is_empty() || rest.strip_suffix(' ').is_some_and(is_of_relation))
    };
    !labels(name).any(fits) && !navigation::is_half_typed(name)
}

/// Gives a mention the hint for its label.
pub fn update_hint(ontology: Ontology, name: Mentioned) -> Option<TextEdit> {
    spelling::hint(name, &|name| ontology.label(name))
}

/// Sets each stale hint of an entity to its label, in all files.
pub fn update_hints(cx: &Context, entity: Entity) -> Vec<TextEdit> {
    let stale = navigation::occurrences(cx, entity).into_iter().filter(|&name| is_stale(cx.ontology, name));
    stale.filter_map(|name| update_hint(cx.ontology, name)).collect()
}

/// The range of a stated label without its quotes.
pub fn unquoted(ontology: Ontology, label: FileRange) -> FileRange {
    let file = ontology.workspace.file(label.file);
    let quote = TextSize::new(file.text(label.range).starts_with(['"', '\'']).into());
    file.at(TextRange::at(label.range.start() + quote, label.range.len().max(quote + quote) - quote - quote))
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

/// The labels that a statement gives, each with its name and the range of its text, with any quotes.
pub fn stated_in(stated: Stated<'_>) -> Vec<(Iri, &Literal, FileRange)> {
    let Some(node) = stated.node() else { return Vec::new() };
    let (axioms, parts): (_, Vec<SyntaxNode>) = match stated.statement.kind {
        StatementKind::Declaration if stated.chunk.file.is_el() => {
            (&stated.axioms()[1..], node.syntax().children().skip(1).collect())
        }
        StatementKind::Axiom => (stated.axioms(), node.head().into_iter().collect()),
        _ => return Vec::new(),
    };
    let labels = axioms.iter().zip(parts).filter_map(|(annotated, part)| {
        let (name, label) = of_axiom(&annotated.axiom)?;
        let string = part.children().filter(|child| child.kind() == K::Literal).last()?.first_token()?;
        matches!(string.kind(), K::String | K::Text).then(|| (name, label, stated.chunk.at(string.text_range())))
    });
    labels.collect()
}
