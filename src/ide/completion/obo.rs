//! Completion in OBO: tags, and ids with their `! label`.

use super::{Completion, Item, names_for, words_for};
use crate::formats::lines::{line_end, line_start};
use crate::formats::obo::tags::{SCOPES, Shape, lookup};
use crate::formats::obo::{Section, TITLES, layout, stanzas};
use crate::formats::span;
use crate::ide::Context;
use crate::model::EntityKind::{self, AnnotationProperty, Class, Individual, Role};
use crate::syntax::Names;
use crate::workspace::Chunk;

/// What the first id of a line can be, and what an id after a relation.
fn kinds(tag: &str, section: Section) -> (&'static [EntityKind], &'static [EntityKind]) {
    match (tag, section) {
        ("relationship", Section::Term) => (&[Role], &[Class]),
        ("relationship", Section::Instance) => (&[Role], &[Individual]),
        ("intersection_of", Section::Term) => (&[Class, Role], &[Class]),
        ("holds_over_chain" | "equivalent_to_chain", _) => (&[Role], &[Role]),
        ("domain" | "range" | "instance_of", _) => (&[Class], &[]),
        ("property_value" | "subset", _) => (&[AnnotationProperty], &[]),
        ("id" | "alt_id" | "namespace", _) => (&[], &[]),
        _ if !matches!(lookup(tag, section).1, Shape::Id | Shape::Ids) => (&[], &[]),
        (_, Section::Typedef) => (&[Role], &[]),
        _ => (&[Class], &[]),
    }
}

pub fn complete(cx: &Context, chunk: Chunk, offset: usize) -> Option<Completion> {
    let (text, Names::Obo(ids)) = (chunk.text(), &cx.file.scope().names) else { return None };
    let (start, end) = (line_start(text, offset), line_end(text, offset));
    let section = stanzas(&text[..start], |_, _| false).last()?.section;
    let completion = |from: usize, to: usize, items: Vec<Item>| {
        Some(Completion { range: chunk.at(span(from, to)), typed: text[from..offset].into(), items })
    };
    let Some((tag, value)) = text[start..offset].split_once(':') else {
        let typed = Some(text[start..offset].trim_start()).filter(|typed| !typed.starts_with('!'))?;
        let rest = text[offset..end].trim_start_matches(|c: char| c.is_alphanumeric() || "_-]".contains(c));
        let tags =
            words_for(typed, layout::tags(section).iter().copied(), if rest.starts_with(':') { "" } else { ": " });
        let titles = words_for(typed, TITLES.map(|(title, _)| title), "");
        return completion(offset - typed.len(), end - rest.len(), tags.into_iter().chain(titles).collect());
    };
    let (tag, shape) = lookup(tag.trim(), section);
    let mut from = offset - value.trim_start().len();
    let word = offset - value.rsplit([' ', '"']).next()?.len();
    match shape {
        Shape::Boolean => return completion(from, offset, words_for(&text[from..offset], ["true", "false"], "")),
        Shape::Synonym(None) if text[from..word].len() > 2 && text[from..word].ends_with("\" ") => {
            let xrefs = if text[offset..end].contains('[') { "" } else { " []" };
            return completion(word, offset, words_for(&text[word..offset], SCOPES, xrefs));
        }
        _ if value.contains(['!', '{', '"']) => return None,
        _ => {}
    }
    let ((mut kinds, after_relation), mut relation) = (kinds(tag, section), None);
    if let Some((first, rest)) = text[from..offset].split_once(' ').filter(|_| !after_relation.is_empty()) {
        // The first word of a label such as `part of` is read as a relation too, but only here.
        let role = Role.entity(ids.property(first));
        if cx.ontology.has(role) && cx.ontology.is_mentioned_twice(role) {
            (kinds, relation, from) = (after_relation, Some((first, role.iri)), offset - rest.trim_start().len());
        }
    }
    let word_end = end - text[offset..end].trim_start_matches(|c: char| !c.is_whitespace() && c != '{').len();
    let rest = text[word_end..end].trim_start();
    let is_last = rest.is_empty() || rest.starts_with('!');
    let items = names_for(cx, chunk, span(from, offset), kinds).into_iter().map(|(entity, mut item)| {
        let labelled = relation.into_iter().chain([(&*item.text, entity.iri)]);
        let comment = layout::comment(&labelled.map(|(id, name)| (id, cx.ontology.label(name))).collect::<Vec<_>>());
        let end = match comment.filter(|_| layout::has_comment(tag)) {
            _ if !is_last => String::new(),
            _ if entity.kind == Role && relation.is_none() && !after_relation.is_empty() || tag == "property_value" => {
                " ".into()
            }
            comment => comment.map(|comment| format!(" {comment}")).unwrap_or_default(),
        };
        item.text = [if value.is_empty() { " " } else { "" }, &item.text, &end].concat();
        item
    });
    completion(from, if is_last { end } else { word_end }, items.collect())
}
