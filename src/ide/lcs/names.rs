//! The names that a user gives for a common subsumer and its operands, and the fresh ones that are made for it.

use crate::ide::search::labelled;
use crate::ide::unknown::{unknown_entities, unknown_name};
use crate::ide::{Context, naming};
use crate::model::{Concept, EntityKind, Iri};
use crate::syntax::{StatementKind, SyntaxError, is_name_char, is_opaque, parse_name};

/// No word is added to an operand's part of a fresh name once it has this many characters.
const PART_LENGTH: usize = 28;

fn unreadable(text: &str, error: &SyntaxError) -> String {
    format!("cannot read `{text}`: {error}")
}

/// Reads a concept over the ontology's names and labels, or else the IRI or the label of a class.
pub fn operand(cx: &Context, text: &str) -> Result<Concept, String> {
    let failure = match naming::concept(cx, text) {
        Ok(concept) if unknown_entities(cx, &concept).is_empty() => return Ok(concept),
        other => other,
    };
    let class = naming::term(cx, text, &[EntityKind::Class]);
    class.map(|class| Concept::class(class.iri)).map_err(|cause| match failure {
        _ if labelled(cx, text, &[EntityKind::Class]).len() > 1 => cause,
        Ok(concept) => {
            unknown_entities(cx, &concept).into_iter().map(|it| unknown_name(cx, it)).collect::<Vec<_>>().join("; ")
        }
        Err(error) => unreadable(text, &error),
    })
}

/// Reads the name, the IRI or the label of an individual, as the operand `{a}`.
pub fn individual(cx: &Context, text: &str) -> Result<Concept, String> {
    let individual = naming::term(cx, text, &[EntityKind::Individual]);
    individual.map(|it| Concept::nominal(it.iri)).map_err(|cause| match naming::term(cx, text, &[EntityKind::Class]) {
        Ok(class) => format!("{} is a class, and no individual", cx.quoted(class.iri)),
        Err(_) => cause,
    })
}

/// Reads the name for a result. Tests and declarations may have it already; an axiom may not, or a definition of it
/// would change what follows.
pub fn given_name(cx: &Context, text: &str) -> Result<Iri, String> {
    let name = parse_name(text, cx.vocabulary()).map_err(|error| unreadable(text, &error))?;
    if name.is_anonymous() || Concept::class(name) != Concept::Class(name) {
        return Err(format!("`{text}` cannot be defined"));
    }
    let mut mentions = cx.ontology.mentions(EntityKind::Class.entity(name)).filter(|it| it.mention.kind.is_some());
    if mentions.any(|it| it.statement().is_some_and(|stated| stated.statement.kind == StatementKind::Axiom)) {
        return Err(format!("the ontology has a class {} already: choose a fresh name", cx.quoted(name)));
    }
    Ok(name)
}

/// The bare words `Thing` and `Nothing` are taken even where nothing mentions them.
pub(super) fn is_free(cx: &Context, name: Iri) -> bool {
    !matches!(name, Iri::THING | Iri::NOTHING) && cx.ontology.chunks_mentioning(name).next().is_none()
}

pub fn capitalized(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

/// The words of an operand's name, or of its label where the name is opaque.
fn words(cx: &Context, operand: &Concept) -> Option<Vec<String>> {
    let name = match operand {
        Concept::Class(name) => *name,
        Concept::OneOf(one) if one.len() == 1 => one[0],
        _ => return None,
    };
    let text = match cx.ontology.label(name) {
        _ if !is_opaque(name) => name.anonymous_label().unwrap_or(name.local_name()),
        Some(label) => label,
        None => return Some(vec![name.local_name().replace(|c: char| !c.is_alphanumeric(), "")]),
    };
    let words = text.split(|c: char| !is_name_char(c) || matches!(c, '-' | '_' | '\'')).filter(|it| !it.is_empty());
    Some(words.map(capitalized).collect()).filter(|words: &Vec<_>| !words.is_empty())
}

/// Such as `LikeCatAndDog`. The words that all operands open with are said once.
pub(super) fn like(cx: &Context, operands: &[Concept]) -> String {
    let shown = if operands.len() > 3 { 1 } else { operands.len() };
    let Some(parts) = operands[..shown].iter().map(|it| words(cx, it)).collect::<Option<Vec<_>>>() else {
        return "CommonSubsumer".into();
    };
    let is_shared = |&at: &usize| parts.iter().all(|part| part.len() > at + 1 && part[at] == parts[0][at]);
    let shared = if shown > 1 { (0..).take_while(is_shared).count() } else { 0 };
    let short = |words: &[String]| {
        words.iter().fold(String::new(), |all, word| if all.chars().count() < PART_LENGTH { all + word } else { all })
    };
    let mut own: Vec<String> = parts.iter().map(|part| short(&part[shared..])).collect();
    own.extend((shown < operands.len()).then(|| "Others".into()));
    format!("Like{}{}", short(&parts[0][..shared]), own.join("And"))
}

/// A name in the file's default namespace that nothing mentions. `fallback` stands in for what is no name.
pub fn fresh(cx: &Context, wanted: &str, fallback: &str) -> Iri {
    let resolve = |text: &str| parse_name(text, cx.vocabulary()).ok();
    let base = if resolve(wanted).is_some() { wanted } else { fallback };
    let numbered = (2..).map(|n| format!("{base}{n}"));
    let mut names = [base.to_owned()].into_iter().chain(numbered).filter_map(|text| resolve(&text));
    names.find(|&name| is_free(cx, name)).expect("the numbers go on")
}
