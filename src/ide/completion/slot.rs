//! What fits after the tokens that a statement has so far. They need not parse.

use crate::ide::search::ALL_KINDS;
use crate::model::EntityKind::{self, AnnotationProperty, Class, DataProperty, Datatype, Individual, Role};
use crate::model::Profile;
use crate::syntax::{CHARACTERISTICS, STATEMENT_WORDS, Style, SyntaxKind as K, SyntaxToken};

const DATATYPES: [&str; 7] =
    ["xsd:string", "xsd:integer", "xsd:decimal", "xsd:double", "xsd:boolean", "xsd:dateTime", "rdfs:Literal"];
const RESTRICTION_WORDS: [&str; 7] = ["some", "only", "value", "min", "max", "exactly", "Self"];

#[derive(Default)]
pub struct Slot {
    pub kinds: Vec<EntityKind>,
    pub words: Vec<&'static str>,
    /// Those that have both a symbol and a word.
    pub operators: Vec<K>,
}

/// What else tells the slot.
pub struct Around<'a> {
    pub style: Style,
    /// The token after the word that is being typed.
    pub next: Option<K>,
    /// What a name token is used as in other places.
    pub kinds_of: &'a dyn Fn(&SyntaxToken) -> Vec<EntityKind>,
}

fn names(kinds: &[EntityKind]) -> Slot {
    Slot { kinds: kinds.into(), ..Slot::default() }
}

fn operators(operators: &[K]) -> Slot {
    Slot { operators: operators.into(), ..Slot::default() }
}

impl Slot {
    fn with_words(mut self, words: impl IntoIterator<Item = &'static str>) -> Slot {
        self.words.extend(words);
        self
    }

    fn with_kind(mut self, kind: EntityKind) -> Slot {
        self.kinds.push(kind);
        self
    }
}

fn is_restriction_word(kind: K) -> bool {
    (K::SomeWord..=K::SelfWord).contains(&kind)
}

/// `tokens` has no trivia and no hints.
pub fn slot(tokens: &[SyntaxToken], around: &Around) -> Slot {
    if tokens.last().is_some_and(|last| last.kind() == K::Carets) {
        return names(&[Datatype]).with_words(DATATYPES);
    }
    match (tokens.iter().rposition(|token| token.kind() == K::At).map(|at| &tokens[at + 1..]), tokens) {
        (Some([]), _) => names(&[AnnotationProperty]).with_words(["label", "comment", "owl:deprecated"]),
        (Some([property]), _) if property.text() == "owl:deprecated" => Slot::default().with_words(["true", "false"]),
        (Some([property]), _) if !matches!(property.text(), "label" | "comment") => names(ALL_KINDS),
        (Some(_), _) => Slot::default(),
        (None, []) => opening(around).with_words(STATEMENT_WORDS),
        (None, [first, rest @ ..]) => match (first.text(), rest) {
            ("class" | "gfp", []) => names(&[Class]),
            ("individual", []) => names(&[Individual]),
            ("data", []) => names(&[DataProperty]),
            ("annotation", []) => names(&[AnnotationProperty]),
            ("profile", []) => Slot::default().with_words(Profile::ALL.map(Profile::name)),
            ("class" | "individual" | "data" | "annotation" | "profile" | "prefix" | "import" | "ontology", _) => {
                Slot::default()
            }
            ("gfp", [_]) => operators(&[K::EquivalentTo]),
            ("expect" | "refute", []) => opening(around).with_words(["role", "disjoint", "same", "different", "owl"]),
            ("expect" | "refute", _) => axiom(rest, around),
            _ => axiom(tokens, around),
        },
    }
}

fn opening(around: &Around) -> Slot {
    match around.next {
        Some(K::In) => names(&[Individual]),
        Some(K::SubClassOf | K::EquivalentTo) => operand(around, true),
        _ => operand(around, true).with_kind(Individual),
    }
}

fn axiom(tokens: &[SyntaxToken], around: &Around) -> Slot {
    let kinds: Vec<K> = tokens.iter().map(SyntaxToken::kind).collect();
    match (tokens[0].text(), &kinds[..]) {
        ("owl", _) => names(ALL_KINDS),
        ("same" | "different", [_] | [.., K::Comma]) => names(&[Individual]),
        ("same" | "different", _) => Slot::default(),
        ("role", _) => role_axiom(&tokens[1..], around),
        ("disjoint", _) => concept(&tokens[1..], around, &[]),
        ("(", [_]) => operand(around, true).with_kind(Individual),
        ("(", [_, _, K::Comma]) => names(&[Individual]),
        ("(", [_, _, K::Comma, .., K::CloseParen]) => operators(&[K::In]),
        ("(", [_, _, K::Comma, K::String | K::Number | K::Boolean, .., K::In]) => names(&[DataProperty]),
        ("(", [_, _, K::Comma, .., K::In | K::InverseWord]) => names(&[Role]),
        ("(", [_, _, K::Comma, ..]) => Slot::default(),
        (_, [only]) if only.is_name_token() && (around.kinds_of)(&tokens[0]) == [Individual] => operators(&[K::In]),
        (_, [only]) if only.is_name_token() => concept(tokens, around, &[K::SubClassOf, K::EquivalentTo, K::In]),
        _ if kinds.iter().any(|kind| matches!(kind, K::SubClassOf | K::EquivalentTo | K::In)) => {
            concept(tokens, around, &[])
        }
        _ => concept(tokens, around, &[K::SubClassOf, K::EquivalentTo]),
    }
}

/// What follows `role`.
fn role_axiom(tokens: &[SyntaxToken], around: &Around) -> Slot {
    let is_word = |token: &SyntaxToken, words: &[&str]| token.kind() == K::Keyword && words.contains(&token.text());
    if let Some(at) = tokens.iter().position(|token| is_word(token, &["domain", "range"])) {
        return concept(&tokens[at + 1..], around, &[]);
    }
    let has = |kinds: &[K]| tokens.iter().any(|token| kinds.contains(&token.kind()));
    match tokens.last() {
        Some(last) if last.kind().is_name_token() || matches!(last.kind(), K::InverseSign | K::CloseParen) => {
            if has(&[K::SubClassOf, K::EquivalentTo, K::Keyword]) {
                Slot::default()
            } else if has(&[K::Compose]) {
                operators(&[K::SubClassOf, K::Compose])
            } else {
                let slot = operators(&[K::SubClassOf, K::EquivalentTo, K::Compose]);
                slot.with_words(CHARACTERISTICS.map(|(word, _)| word)).with_words(["domain", "range", "inverse-of"])
            }
        }
        Some(last) if last.kind() == K::Keyword && !is_word(last, &["inverse-of"]) => Slot::default(),
        _ => names(&[Role]).with_words(["inverse"]),
    }
}

/// Where a concept starts. In words, that may be with the role of a restriction.
fn operand(around: &Around, may_be_role: bool) -> Slot {
    if around.next.is_some_and(|next| is_restriction_word(next) || next == K::InverseSign) {
        return names(&[Role, DataProperty]);
    }
    let slot = Slot { kinds: vec![Class], words: Vec::new(), operators: vec![K::Not, K::Top, K::Bottom] };
    match around.style {
        Style::Words if may_be_role => slot.with_kind(Role).with_kind(DataProperty).with_words(["inverse"]),
        Style::Words => slot,
        Style::Symbols => Slot { operators: [&[K::Exists, K::Forall], &slot.operators[..]].concat(), ..slot },
    }
}

/// `relations` may follow where the concept is complete.
fn concept(tokens: &[SyntaxToken], around: &Around, relations: &[K]) -> Slot {
    let kinds: Vec<K> = tokens.iter().map(SyntaxToken::kind).collect();
    let mut open = Vec::new();
    for &kind in &kinds {
        match kind {
            K::OpenParen | K::OpenBrace | K::OpenBracket => open.push(kind),
            K::CloseParen | K::CloseBrace | K::CloseBracket => _ = open.pop(),
            _ => {}
        }
    }
    let after_concept = operators(&[if open.is_empty() { relations } else { &[] }, &[K::And, K::Or]].concat());
    let kinds_back = |n: usize| (around.kinds_of)(&tokens[tokens.len() - n]);
    let filler = |role_back: usize| match kinds_back(role_back)[..] {
        [DataProperty] => names(&[Datatype]).with_words(DATATYPES),
        _ => operand(around, false),
    };
    match (open.last(), &kinds[..]) {
        (Some(K::OpenBrace), [.., K::OpenBrace | K::Comma]) => names(&[Individual]),
        (Some(K::OpenBrace | K::OpenBracket), _) => Slot::default(),
        (_, [.., K::Exists | K::Forall] | [.., K::AtLeast | K::AtMost | K::Equals, K::Number]) => {
            names(&[Role, DataProperty])
        }
        (_, [.., K::InverseWord]) => names(&[Role]),
        (_, [.., _, K::ValueWord]) if kinds_back(2) == [DataProperty] => Slot::default().with_words(["true", "false"]),
        (_, [.., K::ValueWord]) => names(&[Individual]),
        (_, [.., K::Exists, _, K::Dot]) => filler(2).with_words(["Self"]),
        (_, [.., _, K::Dot | K::SomeWord | K::OnlyWord]) => filler(2),
        (_, [.., _, K::MinWord | K::MaxWord | K::ExactlyWord, K::Number]) => filler(3),
        (_, [.., K::MinWord | K::MaxWord | K::ExactlyWord | K::AtLeast | K::AtMost | K::Equals])
        | (_, [.., K::Exists | K::Forall, _] | [.., K::Exists | K::Forall, _, K::InverseSign])
        | (_, [.., K::AtLeast | K::AtMost | K::Equals, K::Number, _]) => Slot::default(),
        (_, [.., K::InverseWord, _] | [.., K::InverseSign]) => Slot::default().with_words(RESTRICTION_WORDS),
        (_, [.., last]) if last.is_name_token() => match kinds_back(1)[..] {
            [Role | DataProperty] => Slot::default().with_words(RESTRICTION_WORDS),
            [Class | Individual | Datatype] => after_concept,
            _ => after_concept.with_words(RESTRICTION_WORDS),
        },
        (_, [.., K::Top | K::Bottom | K::SelfWord | K::String | K::Language | K::Number | K::Boolean])
        | (_, [.., K::CloseParen | K::CloseBrace | K::CloseBracket]) => after_concept,
        _ => operand(around, true),
    }
}
