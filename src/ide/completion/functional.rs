//! Completion in functional syntax: the constructors and the names that fit among the arguments so far.

use super::{Completion, names_for, words_for};
use crate::formats::functional::{Keyword as K, Token, opens_axiom, tokens};
use crate::formats::lines::{line_end, line_start};
use crate::formats::span;
use crate::ide::Context;
use crate::ide::search::ALL_KINDS;
use crate::model::EntityKind::{self, AnnotationProperty, Class, DataProperty, Datatype, Individual, Role};
use crate::workspace::Chunk;

/// What each argument can be, apart from annotations and numbers. The last stands for all that follow.
fn arguments(keyword: K) -> &'static [&'static [EntityKind]] {
    match keyword {
        K::Class | K::SubClassOf | K::EquivalentClasses | K::DisjointClasses | K::DisjointUnion => &[&[Class]],
        K::ObjectIntersectionOf | K::ObjectUnionOf | K::ObjectComplementOf | K::HasKey => &[&[Class]],
        K::ObjectSomeValuesFrom | K::ObjectAllValuesFrom | K::ObjectPropertyDomain | K::ObjectPropertyRange => {
            &[&[Role], &[Class]]
        }
        K::ObjectMinCardinality | K::ObjectMaxCardinality | K::ObjectExactCardinality => &[&[Role], &[Class]],
        K::ObjectHasValue | K::ObjectPropertyAssertion | K::NegativeObjectPropertyAssertion | K::ObjectPropertyAtom => {
            &[&[Role], &[Individual]]
        }
        K::NamedIndividual | K::ObjectOneOf | K::SameIndividual | K::DifferentIndividuals => &[&[Individual]],
        K::ClassAssertion | K::ClassAtom => &[&[Class], &[Individual]],
        K::DataPropertyAssertion | K::NegativeDataPropertyAssertion => &[&[DataProperty], &[Individual], &[]],
        K::DataPropertyDomain => &[&[DataProperty], &[Class]],
        K::DataSomeValuesFrom | K::DataAllValuesFrom | K::DataPropertyRange => &[&[DataProperty], &[Datatype]],
        K::DataMinCardinality | K::DataMaxCardinality | K::DataExactCardinality => &[&[DataProperty], &[Datatype]],
        K::SubAnnotationPropertyOf | K::AnnotationProperty => &[&[AnnotationProperty]],
        _ if keyword.name().starts_with("Annotation") => &[&[AnnotationProperty], ALL_KINDS],
        _ if keyword.name().contains("DataPropert") || keyword == K::DataHasValue => &[&[DataProperty]],
        _ if keyword.name().starts_with("Data") => &[&[Datatype]],
        _ if keyword.name().contains("Object") => &[&[Role]],
        _ => &[&[]],
    }
}

pub fn complete(cx: &Context, chunk: Chunk, offset: usize) -> Option<Completion> {
    let (text, line) = (chunk.text(), line_start(chunk.text(), offset));
    let stated = chunk.lowered().statements.iter().rfind(|it| usize::from(it.range.start()) <= offset);
    let stated = stated.filter(|it| !opens_axiom(&text[line..]) && usize::from(it.range.end()) >= line);
    let start = stated.map_or(line, |it| usize::from(it.range.start()).min(line));
    // The open constructors, each with how many arguments it has, and the start of the words that are being typed.
    let (mut open, mut phrase, mut done) = (Vec::<(Option<K>, usize)>::new(), None, start);
    for (token, range) in tokens(&text[start..offset]) {
        let (spelling, is_last) = (&text[start..][range.clone()], start + range.end == offset);
        done = start + range.end;
        let is_word = matches!(token, Token::Name | Token::Invalid) && !spelling.contains([':', '<']);
        match token {
            _ if spelling.starts_with('"') && (is_last || token != Token::Literal) => return None,
            Token::Name | Token::Invalid | Token::Number if is_last || is_word || phrase.is_some() => {
                phrase = phrase.or(Some(start + range.start));
                continue;
            }
            Token::Open(keyword) => open.push((Some(keyword), 0)),
            Token::Unknown | Token::Group => open.push((None, 0)),
            Token::Close if open.pop().is_some_and(|(keyword, _)| keyword == Some(K::Annotation)) => {}
            Token::Number => {}
            _ => {
                if let Some((_, count)) = open.last_mut() {
                    *count += 1;
                }
            }
        }
        phrase = None;
    }
    if text[done.max(line)..offset].contains('#') {
        return None;
    }
    let from = phrase.unwrap_or(offset).max(line);
    let (typed, innermost) = (&text[from..offset], open.last().and_then(|&(keyword, count)| Some((keyword?, count))));
    let (kinds, fits): (&[EntityKind], Box<dyn Fn(K) -> bool>) = match innermost {
        None | Some((K::Ontology, _)) => (&[], Box::new(|it| it.is_axiom() && it != K::GreatestFixpoint)),
        Some((K::Declaration, _)) => (&[], Box::new(|it| K::ENTITIES.iter().any(|(own, _)| *own == it))),
        Some((keyword, count)) => {
            let kinds = arguments(keyword)[count.min(arguments(keyword).len() - 1)];
            let fits = move |it: K| match it {
                _ if K::ENTITIES.iter().any(|(own, _)| *own == keyword) => false,
                K::Annotation => count == 0 && keyword.is_axiom(),
                K::ObjectPropertyChain => count == 0 && keyword == K::SubObjectPropertyOf,
                K::ObjectInverseOf => kinds == [Role],
                _ => it.is_concept() && kinds == [Class],
            };
            (kinds, Box::new(fits))
        }
    };
    let rest =
        text[offset..line_end(text, offset)].trim_start_matches(|c: char| c.is_alphanumeric() || "_:-".contains(c));
    let keywords = K::ALL.iter().filter(|&&it| fits(it)).map(|it| it.name());
    let keywords = words_for(typed, keywords, if rest.starts_with('(') { "" } else { "(" });
    let names = names_for(cx, chunk, span(from, offset), kinds).into_iter().map(|(_, item)| item);
    // A constructor starts with a capital, and few labels do.
    let items = match typed.starts_with(char::is_uppercase) {
        true => keywords.into_iter().chain(names).collect(),
        false => names.chain(keywords).collect(),
    };
    Some(Completion { range: chunk.at(span(from, line_end(text, offset) - rest.len())), typed: typed.into(), items })
}
