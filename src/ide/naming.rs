//! Reading what a user types for a term, a concept or an axiom. A label stands for its entity, as in Protégé: in single
//! quotes, or bare if it is one word.

use std::ops::Range;

use super::edit::spelling;
use super::search::{ALL_KINDS, labelled};
use super::unknown::unknown_name;
use super::{Context, listed};
use crate::formats::span;
use crate::model::{Annotated, Axiom, Concept, Entity, EntityKind, Iri};
use crate::syntax::{self, Detail, StatementKind, SyntaxError, is_name_char, write_iri};

/// How many of the entities that share a label an error lists.
const LISTED: usize = 10;

fn is_known(cx: &Context, name: Iri) -> bool {
    name.is_built_in() || cx.ontology.chunks_mentioning(name).next().is_some()
}

/// The one name that has a label, if any has.
fn with_label(cx: &Context, label: &str, kinds: &[EntityKind]) -> Result<Option<Iri>, String> {
    let mut names: Vec<Iri> = labelled(cx, label, kinds).into_iter().map(|entity| entity.iri).collect();
    names.sort();
    names.dedup();
    if names.len() < 2 {
        return Ok(names.pop());
    }
    let shown = names.iter().take(LISTED).map(|&name| format!("`{}`", cx.printer().name(name)));
    Err(format!("`{label}` is the label of {}", listed(shown, names.len())))
}

/// What a bare word stands for, if that is not the name that it is in `.el`: a relation of OBO, or a label.
fn for_word(cx: &Context, word: &str) -> Result<Option<Iri>, String> {
    match syntax::parse_name(word, cx.vocabulary()) {
        Ok(name) if !is_known(cx, name) => match spelling::read_name(cx, word).ok().filter(|&it| is_known(cx, it)) {
            Some(name) => Ok(Some(name)),
            None => with_label(cx, word, ALL_KINDS),
        },
        _ => Ok(None),
    }
}

/// The label in quotes at the start of a text, and its length. It may have apostrophes, as `'Peyer's patch'` has.
fn quoted_label(cx: &Context, text: &str) -> Result<(usize, Iri), (usize, String)> {
    let ends = text
        .match_indices('\'')
        .skip(1)
        .map(|(at, _)| at)
        .filter(|&at| !text[at + 1..].starts_with(char::is_alphanumeric));
    for end in ends.clone() {
        if let Some(name) = with_label(cx, &text[1..end], ALL_KINDS).map_err(|error| (end + 1, error))? {
            return Ok((end + 1, name));
        }
    }
    let Some(end) = ends.into_iter().next() else { return Err((text.len(), "this label has no closing quote".into())) };
    let near = super::search::search(cx, &text[1..end], ALL_KINDS, 3).into_iter().map(|hit| cx.quoted(hit.entity.iri));
    let near: Vec<String> = near.collect();
    let advice = if near.is_empty() { String::new() } else { format!("; it has {}", listed(near.clone(), near.len())) };
    Err((end + 1, format!("the ontology has no label {}{advice}", &text[..=end])))
}

/// Each label in a text, with the name that it stands for.
pub fn labels(cx: &Context, text: &str) -> Result<Vec<(Range<usize>, Iri)>, SyntaxError> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let (rest, error) = (&text[at..], |length: usize, message| SyntaxError::new(span(at, at + length), message));
        let through = |mark: char| {
            let is_escaped = |at: usize| (at - rest[..at].trim_end_matches('\\').len()) % 2 == 1;
            let end = rest[1..].match_indices(mark).map(|(at, _)| at).find(|&at| !is_escaped(at + 1));
            end.map_or(rest.len(), |end| end + 2)
        };
        let word = rest.len() - rest.trim_start_matches(|c| is_name_char(c) || c == ':').len();
        let (length, name) = match first {
            '\'' if rest.starts_with("'''") => (rest[3..].find("'''").map_or(rest.len(), |end| end + 6), None),
            '\'' => match quoted_label(cx, rest) {
                Ok((length, name)) => (length, Some(name)),
                Err((length, message)) => return Err(error(length, message)),
            },
            '"' | '|' => (through(first), None),
            '<' if rest[..through('>')].ends_with('>') && !rest[..through('>')].contains(' ') => (through('>'), None),
            '@' => (rest.find(' ').unwrap_or(rest.len()), None),
            _ if word == 0 => (first.len_utf8(), None),
            _ if rest[..word].contains(':') || is_keyword(&rest[..word]) => (word, None),
            _ => (word, for_word(cx, &rest[..word]).map_err(|message| error(word, message))?),
        };
        found.extend(name.map(|name| (at..at + length, name)));
        at += length;
    }
    Ok(found)
}

/// The words that are reserved only in some places. Anyone who means such a label can quote it.
fn is_keyword(word: &str) -> bool {
    syntax::STATEMENT_WORDS.contains(&word)
        || syntax::CHARACTERISTICS.iter().any(|(own, _)| *own == word)
        || ["domain", "range", "inverse-of", "o"].contains(&word)
}

/// Parses a text with IRIs in the place of its labels. The range of an error is that in the text as it was given.
fn parsed<T>(cx: &Context, text: &str, parse: impl Fn(&str) -> Result<T, SyntaxError>) -> Result<T, SyntaxError> {
    // Where each IRI ends, and where its label did.
    let (mut plain, mut ends) = (String::new(), vec![(0, 0)]);
    for (range, name) in labels(cx, text)? {
        plain.push_str(&text[ends[ends.len() - 1].1..range.start]);
        write_iri(&mut plain, name.as_str());
        ends.push((plain.len(), range.end));
    }
    plain.push_str(&text[ends[ends.len() - 1].1..]);
    parse(&plain).map_err(|error| {
        let [start, end] = [error.range.start(), error.range.end()].map(usize::from).map(|at| {
            let (new, old) = ends[ends.partition_point(|&(new, _)| new <= at) - 1];
            text.floor_char_boundary(old + at - new)
        });
        SyntaxError { range: span(start.min(end), end), ..error }
    })
}

pub fn concept(cx: &Context, text: &str) -> Result<Concept, SyntaxError> {
    parsed(cx, text, |text| syntax::parse_concept(text, cx.vocabulary()))
}

/// An axiom that can follow from others.
pub fn axiom(cx: &Context, text: &str) -> Result<Axiom, SyntaxError> {
    parsed(cx, text, |text| syntax::parse_axiom(text, cx.vocabulary()))
}

/// The axioms of any statements of `.el`, with their annotations.
pub fn statements(cx: &Context, text: &str) -> Result<Vec<Annotated>, SyntaxError> {
    parsed(cx, text.trim_start(), |text| {
        let mut lowered = syntax::lower(text, cx.vocabulary(), cx.file.scope().number, Detail::Mentions);
        let is_axiom = |kind| matches!(kind, StatementKind::Axiom | StatementKind::Declaration);
        let other = lowered.statements.iter().find(|it| !is_axiom(it.kind)).map(|it| it.range);
        match (lowered.errors.drain(..).next(), other) {
            (Some(error), _) => Err(error),
            (None, None) if !lowered.axioms.is_empty() => Ok(lowered.axioms),
            (None, range) => Err(SyntaxError::new(range.unwrap_or_default(), "expected an axiom")),
        }
    })
}

/// The entity of one of some kinds that has a text as its id, its IRI or its label, with or without quotes.
pub fn term(cx: &Context, text: &str, kinds: &[EntityKind]) -> Result<Entity, String> {
    let (text, entity) =
        (text.trim(), |name| kinds.iter().map(|kind| kind.entity(name)).find(|&it| cx.ontology.has(it)));
    let names =
        [syntax::parse_name(text, cx.vocabulary()).ok(), spelling::read_name(cx, text).ok(), Iri::existing(text)];
    if let Some(entity) = names.into_iter().flatten().find_map(entity) {
        return Ok(entity);
    }
    let unquoted = ['\'', '"'].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote));
    for label in [text].into_iter().chain(unquoted) {
        if let Some(entity) = with_label(cx, label, kinds)?.and_then(entity) {
            return Ok(entity);
        }
    }
    Err(match (names[0], quoted_label(cx, &format!("'{}'", unquoted.unwrap_or(text)))) {
        (Some(name), _) => unknown_name(cx, kinds[0].entity(name)),
        (None, Ok((_, name))) => format!("{} is of another kind", cx.quoted(name)),
        (None, Err((_, message))) => message,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    const TEXT: &str = "role R1\n  @label \"part of\"\nclass C1\n  @label \"kidney\"\nclass C2\n  @label \"Peyer's patch\"\n\
                        class C3\n  @label \"twin\"\nclass C4\n  @label \"twin\"\nclass C5\n  @label \"Cell\"\nCell ⊑ C1'\n";

    fn read(text: &str) -> String {
        let fixture = Fixture::new(TEXT);
        let cx = fixture.context();
        concept(&cx, text).map_or_else(|it| format!("{}: {it}", &text[it.range]), |it| cx.printer().concept(&it))
    }

    #[test]
    fn labels_stand_for_their_entities() {
        assert_eq!(read("'part of' some kidney"), "∃R1.C1");
        assert_eq!(read("'Peyer's patch' and ('part of' some 'kidney')"), "C2 ⊓ ∃R1.C1");
        assert_eq!(read("Cell and 'Cell' and C1' and C2 |kidney|"), "Cell ⊓ C5 ⊓ C1' ⊓ C2");
    }

    #[test]
    fn an_error_stands_on_the_text_that_was_given() {
        assert_eq!(read("kidney and twin"), "twin: `twin` is the label of `C3` and `C4`");
        assert!(read("'part off' some kidney").starts_with("'part off': the ontology has no label 'part off'"));
        assert!(read("'part of' some kidney )").starts_with("): "));
    }

    #[test]
    fn in_a_file_a_quoted_label_has_a_fix() {
        let mut fixture = Fixture::new(&format!("{TEXT}X ⊑ $0'part of' some 'Peyer's patch'\n").replace("R1", "R001"));
        assert!(fixture.act("Write").ends_with("X ⊑ R001 |part of| some C2 |Peyer's patch|\n"));
    }

    #[test]
    fn a_term_needs_no_quotes() {
        let fixture = Fixture::new(TEXT);
        for text in ["R1", "urn:el:R1", "<urn:el:R1>", "part of", "'part of'"] {
            assert_eq!(term(&fixture.context(), text, ALL_KINDS).map(|it| it.iri.as_str()), Ok("urn:el:R1"));
        }
    }
}
