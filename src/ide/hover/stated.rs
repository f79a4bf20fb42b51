//! The sections of a hover that repeat what the author wrote.

use crate::ide::{Context, counted, markdown, shortened};
use crate::model::{AnnotationValue, Entity, EntityKind, Iri};
use crate::reasoner::Reasoner;
use crate::syntax::StatementKind;

const SHOWN_AXIOMS: usize = 8;
const SHOWN_SYNONYMS: usize = 8;
const SHOWN_PARAGRAPHS: usize = 3;

/// The properties of a definition in words.
const DEFINITIONS: [&str; 2] =
    ["http://purl.obolibrary.org/obo/IAO_0000115", "http://www.w3.org/2004/02/skos/core#definition"];

pub fn heading(cx: &Context, _: &mut Reasoner, entity: Entity) -> Option<String> {
    let kind = match entity.kind {
        EntityKind::Class if cx.ontology.is_gfp(entity.iri) => "gfp class",
        EntityKind::Class => "class",
        EntityKind::Role => "role",
        EntityKind::DataProperty => "data property",
        EntityKind::AnnotationProperty => "annotation property",
        EntityKind::Individual => "individual",
        EntityKind::Datatype => "datatype",
    };
    let label = cx.ontology.label(entity.iri).map(|label| format!("**{}** · ", markdown::text(label)));
    let deprecated = if cx.ontology.is_deprecated(entity.iri) { "deprecated " } else { "" };
    Some(format!("{}{deprecated}{kind} {}", label.unwrap_or_default(), markdown::code(&cx.printer().name(entity.iri))))
}

pub fn synonyms(cx: &Context, _: &mut Reasoner, entity: Entity) -> Option<String> {
    let all: std::collections::BTreeSet<&str> = cx.ontology.synonyms(entity.iri).collect();
    let shown = shortened(all.into_iter().map(markdown::text), SHOWN_SYNONYMS);
    (!shown.is_empty()).then(|| format!("**Synonyms:** {}", shown.join("; ")))
}

pub fn description(cx: &Context, _: &mut Reasoner, entity: Entity) -> Option<String> {
    described(cx, entity)
}

/// Its definition in words, and its comments.
pub fn described(cx: &Context, entity: Entity) -> Option<String> {
    let mut annotations = cx.ontology.annotations(entity);
    annotations.retain(|(property, _)| *property == Iri::COMMENT || DEFINITIONS.contains(&property.as_str()));
    annotations.sort_by_key(|(property, _)| *property == Iri::COMMENT);
    let paragraphs = annotations.into_iter().filter_map(|(_, value)| match value {
        AnnotationValue::Literal(literal) => Some(markdown::text(&literal.text)),
        AnnotationValue::Iri(_) => None,
    });
    let paragraphs: Vec<String> = paragraphs.take(SHOWN_PARAGRAPHS).collect();
    (!paragraphs.is_empty()).then(|| paragraphs.join("\n\n"))
}

/// The axioms about it, definitions first.
pub fn axioms(cx: &Context, _: &mut Reasoner, entity: Entity) -> Option<String> {
    use crate::model::Axiom::{EquivalentClasses, Gfp};
    let statements = cx.ontology.statements_about(entity).into_iter();
    let stated = statements.filter(|it| it.statement.kind == StatementKind::Axiom).filter_map(|it| it.axiom());
    let mut axioms: Vec<_> = stated.filter(|axiom| axiom.is_logical()).collect();
    axioms.sort_by_key(|axiom| !matches!(***axiom, EquivalentClasses(_) | Gfp(..)));
    let writer = cx.writer();
    let mut lines: Vec<String> =
        axioms.iter().take(SHOWN_AXIOMS).map(|&axiom| writer.statement(&(**axiom).clone().into())).collect();
    if axioms.len() > SHOWN_AXIOMS {
        lines.push(format!("# and {}", counted(axioms.len() - SHOWN_AXIOMS, "more axiom")));
    }
    (!lines.is_empty()).then(|| markdown::block(&lines.join("\n")))
}
