//! What an action is about, and names for what it adds.

use crate::ide::navigation::entity_at;
use crate::ide::{Context, lcs, outline};
use crate::model::{Entity, EntityKind, Iri};
use crate::syntax::{StatementKind, TextRange};
use crate::workspace::Stated;

/// The statement that a range is in, unless the range goes on into another or the statement has an error.
pub fn statement<'a>(cx: &Context<'a>, range: TextRange) -> Option<Stated<'a>> {
    let mut touched =
        cx.file.statements_in(range).filter(|it| range.is_empty() || it.range().range.start() < range.end());
    touched.next().filter(|it| it.statement.kind != StatementKind::Broken && touched.next().is_none())
}

/// The name at the cursor, or else the one that its statement is about.
pub fn entity<'a>(cx: &Context<'a>, range: TextRange) -> Option<(Stated<'a>, Entity)> {
    let stated = statement(cx, range)?;
    let named =
        entity_at(cx, range.start()).map(|(_, entity)| entity).filter(|it| it.kind != EntityKind::AnnotationProperty);
    Some((stated, named.or_else(|| outline::subject(stated)?.mention.entity())?))
}

pub fn class<'a>(cx: &Context<'a>, range: TextRange) -> Option<(Stated<'a>, Iri)> {
    entity(cx, range).filter(|(_, it)| it.kind == EntityKind::Class).map(|(stated, class)| (stated, class.iri))
}

/// A statement of this file that is about an entity: this one if it is, or else the first; failing that, this one.
pub fn place_for<'a>(cx: &Context<'a>, stated: Stated<'a>, entity: Entity) -> Stated<'a> {
    if outline::subject(stated).is_some_and(|it| it.mention.entity() == Some(entity)) {
        return stated;
    }
    cx.ontology.statements_about(entity).into_iter().find(|it| it.chunk.file.id == cx.file.id).unwrap_or(stated)
}

/// The words of some texts as one bare name that the ontology does not have, such as `PartOfHeart` or `PartOfHeart2`.
pub fn fresh_name(cx: &Context, texts: &[&str]) -> Iri {
    let words = texts.iter().flat_map(|text| text.split(|c: char| !c.is_alphanumeric()));
    lcs::fresh(cx, &words.map(lcs::capitalized).collect::<String>(), "NewClass")
}
