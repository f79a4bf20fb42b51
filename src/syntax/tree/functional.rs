//! The tree of a chunk of functional syntax: a node for each pair of parentheses.

use std::ops::Range;

use rowan::GreenNode;

use super::{Builder, K};
use crate::formats::functional::{Keyword, Namespaces, Token, lower, tokens};
use crate::formats::{Detail, Keep, Place};
use crate::model::MAX_NESTING;

fn node_of(keyword: Keyword) -> K {
    use Keyword::*;
    match keyword {
        Annotation => K::Annotation,
        Declaration => K::Declaration,
        SubClassOf => K::Inclusion,
        EquivalentClasses => K::Equivalence,
        ClassAssertion => K::ClassAssertion,
        ObjectInverseOf => K::Role,
        ObjectIntersectionOf => K::Conjunction,
        ObjectUnionOf => K::Disjunction,
        ObjectComplementOf => K::Negation,
        ObjectOneOf => K::OneOf,
        ObjectSomeValuesFrom | DataSomeValuesFrom => K::Existential,
        ObjectAllValuesFrom | DataAllValuesFrom => K::Universal,
        ObjectHasValue | DataHasValue => K::HasValue,
        ObjectHasSelf => K::HasSelf,
        _ if keyword.is_concept() => K::Cardinality,
        _ => K::Group,
    }
}

/// A node that is open, and how many names and nodes it has so far, annotations aside.
type Open = (K, usize);

/// What the next name in a node is.
fn name_in(parent: Option<&Open>) -> K {
    match parent {
        Some((K::Existential | K::Universal | K::HasValue | K::HasSelf | K::Cardinality, 0)) => K::Role,
        Some((K::ClassAssertion, 1)) => K::Group,
        _ => K::Name,
    }
}

fn statement(builder: &mut Builder, range: Range<usize>) {
    let (text, mut open, mut too_deep) = (builder.text, Vec::<Open>::new(), 0);
    builder.open(K::Statement, range.start);
    for (token, at) in tokens(&text[range.clone()]) {
        let (at, name) = (range.start + at.start..range.start + at.end, name_in(open.last()));
        if let Some((_, count)) =
            open.last_mut().filter(|_| !matches!(token, Token::Number | Token::Open(Keyword::Annotation)))
        {
            *count += 1;
        }
        match token {
            Token::Open(_) | Token::Unknown | Token::Group => {
                if open.len() > MAX_NESTING + 1 {
                    too_deep += 1;
                } else {
                    open.push((if let Token::Open(keyword) = token { node_of(keyword) } else { K::Group }, 0));
                    builder.open(open[open.len() - 1].0, at.start);
                }
                builder.token(if token == Token::Group { K::OpenParen } else { K::Keyword }, at);
            }
            Token::Close => {
                builder.token(K::CloseParen, at);
                if too_deep > 0 {
                    too_deep -= 1;
                } else if open.pop().is_some() {
                    builder.close();
                }
            }
            Token::Name if text[at.clone()].starts_with('<') => builder.leaf(name, K::FullName, at),
            Token::Name => builder.leaf(name, K::PrefixedName, at),
            Token::Literal => {
                let quote = at.start + text[at.clone()].rfind('"').unwrap_or_default() + 1;
                builder.open(K::Literal, at.start);
                builder.token(K::String, at.start..quote);
                if quote < at.end {
                    builder.token(K::Language, quote..at.end);
                }
                builder.close();
            }
            Token::Number => builder.token(K::Number, at),
            Token::Invalid | Token::End => builder.token(K::Unknown, at),
        }
    }
    for _ in 0..=open.len() {
        builder.close();
    }
}

pub fn functional(chunk: &str, place: Place) -> GreenNode {
    let mut builder = Builder::new(chunk, '#');
    // Where a statement ends does not depend on the prefixes.
    for it in lower(chunk, place, &Namespaces::new(&[], 0), false, Detail::Axioms(Keep::Everything)).statements {
        statement(&mut builder, it.range.into());
    }
    builder.finish()
}
