//! The notation of papers that `.el` spells otherwise. The statement has failed to parse, and gets a better error.

use rowan::TextRange;

use super::Parser;
use crate::syntax::lexer::Token;
use crate::syntax::{SyntaxError, SyntaxKind as K, lookalikes};

impl Parser<'_> {
    /// Runs a rule for an axiom or a concept, and replaces its error where a paper's notation is the cause.
    pub(super) fn with_notation(&mut self, is_axiom: bool, rule: impl FnOnce(&mut Self)) {
        let (start, errors) = (self.at, self.lexed.errors.len());
        rule(self);
        if self.lexed.errors.len() > errors {
            self.explain_notation(start, is_axiom);
        }
    }

    #[cold]
    fn explain_notation(&mut self, start: usize, is_axiom: bool) {
        let Some(error) = self.lexed.errors.last() else { return };
        let tokens = self.lexed.tokens.get(start..).unwrap_or_default().split(|token| token.kind == K::At).next();
        let axiom = Axiom { text: self.text, tokens: tokens.unwrap_or_default() };
        let at = axiom.tokens.iter().position(|token| token.range == error.range);
        let assertion = axiom.assertion().filter(|_| is_axiom);
        let better = assertion.or_else(|| axiom.chain(at?)).or_else(|| axiom.missing_filler(at?, error));
        if let (Some(better), Some(error)) = (better, self.lexed.errors.last_mut()) {
            *error = better;
        }
    }
}

struct Axiom<'a> {
    text: &'a str,
    tokens: &'a [Token],
}

fn cover(tokens: &[Token]) -> TextRange {
    tokens.iter().map(|token| token.range).reduce(TextRange::cover).unwrap_or_default()
}

fn is_name(tokens: &[Token]) -> bool {
    matches!(tokens, [name] | [name, Token { kind: K::Hint, .. }] if name.kind.is_name_token())
}

/// A name with its hint and any `⁻`.
fn is_role(tokens: &[Token]) -> bool {
    let is_suffix = |token: &Token| matches!(token.kind, K::Hint | K::InverseSign);
    tokens.split_first().is_some_and(|(name, rest)| name.kind.is_name_token() && rest.iter().all(is_suffix))
}

/// `a, b` or `a, 5`.
fn is_pair(tokens: &[Token]) -> bool {
    let mut parts = tokens.split(|token| token.kind == K::Comma);
    matches!((parts.next(), parts.next(), parts.next()), (Some(a), Some([_, ..]), None) if is_name(a))
}

impl Axiom<'_> {
    fn spelling(&self, tokens: &[Token]) -> &str {
        &self.text[cover(tokens)]
    }

    fn respelled(range: TextRange, what: &str, meant: &str) -> SyntaxError {
        match meant.len() > 120 || meant.contains(char::is_control) {
            true => {
                SyntaxError::new(range, format!("{what} is written otherwise")).with_fix("Respell it", range, meant)
            }
            false => lookalikes::replace(range, format!("{what} is written `{meant}`"), meant),
        }
    }

    fn assertion(&self) -> Option<SyntaxError> {
        if self.tokens.iter().any(|token| matches!(token.kind, K::SubClassOf | K::EquivalentTo | K::In)) {
            return None;
        }
        let meant = self.with_colon().or_else(|| self.as_predicate())?;
        Some(Axiom::respelled(cover(self.tokens), "an assertion", &meant))
    }

    /// `a : C` and `(a, b) : r`, with or without the spaces.
    fn with_colon(&self) -> Option<String> {
        let whole = cover(self.tokens);
        let after = |colon: usize| Some(self.text[colon + 1..whole.end().into()].trim()).filter(|it| !it.is_empty());
        let colon = self.tokens.iter().position(|token| self.text[token.range].starts_with(':'));
        if let Some(at) = colon.filter(|&at| match &self.tokens[..at] {
            [Token { kind: K::OpenParen, .. }, pair @ .., Token { kind: K::CloseParen, .. }] => is_pair(pair),
            name => is_name(name),
        }) {
            return Some(format!(
                "{} ∈ {}",
                self.spelling(&self.tokens[..at]),
                after(self.tokens[at].range.start().into())?
            ));
        }
        // `a:C` is a prefixed name. Manchester syntax has `Types: C`, and a half-typed line may start with `GO:1`.
        let first = self.tokens.first().filter(|token| token.kind == K::PrefixedName)?;
        let (name, rest) = self.text[first.range].split_once(':')?;
        let is_keyword = super::messages::nearest(name, &crate::syntax::STATEMENT_WORDS).is_some();
        let is_individual =
            if rest.is_empty() { !name.ends_with("Of") && !name.ends_with("To") } else { name.chars().count() == 1 };
        let concept = after(usize::from(first.range.start()) + name.len())?;
        (!name.is_empty() && name != "_" && is_individual && !is_keyword).then(|| format!("{name} ∈ {concept}"))
    }

    /// `C(a)` and `r(a, b)`.
    fn as_predicate(&self) -> Option<String> {
        let [rest @ .., Token { kind: K::CloseParen, .. }] = self.tokens else { return None };
        let open = rest.iter().rposition(|token| token.kind == K::OpenParen)?;
        let (predicate, arguments) = (&rest[..open], &rest[open + 1..]);
        if is_pair(arguments) && is_role(predicate) {
            return Some(format!("({}) ∈ {}", self.spelling(arguments), self.spelling(predicate)));
        }
        let last = predicate.last()?.kind;
        let ends_concept =
            last.is_name_token() || matches!(last, K::Hint | K::Top | K::Bottom | K::CloseParen | K::CloseBrace);
        let is_functional_syntax = matches!(self.spelling(predicate), "Import" | "Ontology" | "Class" | "Declaration");
        (is_name(arguments) && ends_concept && !is_functional_syntax)
            .then(|| format!("{} ∈ {}", self.spelling(arguments), self.spelling(without_parentheses(predicate))))
    }

    fn is_compose(&self, token: &Token) -> bool {
        token.kind == K::Compose || &self.text[token.range] == "o"
    }

    /// `∀r∘s.B` and `∃(r ∘ s).B`, where the token at `at` is the first `∘`.
    fn chain(&self, at: usize) -> Option<SyntaxError> {
        let start = self.quantifier(at).filter(|_| self.is_compose(&self.tokens[at]))?;
        let end = at + self.tokens[at..].iter().position(|token| token.kind == K::Dot)?;
        let roles: Vec<_> = without_parentheses(&self.tokens[start + 1..end]).split(|it| self.is_compose(it)).collect();
        let quantifier = self.spelling(&self.tokens[start..=start]);
        let nested: String = roles.iter().map(|role| format!("{quantifier}{}.", self.spelling(role))).collect();
        let error = Axiom::respelled(cover(&self.tokens[start..=end]), "a restriction over a chain of roles", &nested);
        roles.iter().all(|role| is_role(role)).then_some(error)
    }

    fn quantifier(&self, before: usize) -> Option<usize> {
        self.tokens[..before].iter().rposition(|token| matches!(token.kind, K::Exists | K::Forall))
    }

    /// `∃r` for `∃r.⊤`, and `∃r C` for `∃r.C`. The error is on the token after the role, or at the end on the role.
    fn missing_filler(&self, at: usize, error: &SyntaxError) -> Option<SyntaxError> {
        let start = self.quantifier(at)?;
        let end = if at + 1 == self.tokens.len() && is_role(&self.tokens[start + 1..]) { at + 1 } else { at };
        let restriction = Some(&self.tokens[start..end]).filter(|it| is_role(&it[1..]) && error.fix.is_none())?;
        let (range, written) = (cover(restriction), self.spelling(restriction));
        match self.tokens.get(end) {
            Some(next) if next.kind.is_name_token() || matches!(next.kind, K::OpenParen | K::Not | K::Top) => {
                Some(error.clone().with_fix("Insert the dot", TextRange::new(range.end(), next.range.start()), "."))
            }
            Some(next)
                if !matches!(
                    next.kind,
                    K::And | K::Or | K::CloseParen | K::Comma | K::SubClassOf | K::EquivalentTo
                ) =>
            {
                None
            }
            _ if self.tokens[start].kind == K::Exists => {
                let message = format!("{error}: for any successor at all, write `{written}.⊤`");
                Some(lookalikes::replace(range, message, &format!("{written}.⊤")))
            }
            _ => None,
        }
    }
}

/// Without a pair that encloses them all.
fn without_parentheses(tokens: &[Token]) -> &[Token] {
    let [Token { kind: K::OpenParen, .. }, inner @ .., Token { kind: K::CloseParen, .. }] = tokens else {
        return tokens;
    };
    let stays_open = inner.iter().try_fold(0usize, |open, token| match token.kind {
        K::OpenParen => Some(open + 1),
        K::CloseParen => open.checked_sub(1),
        _ => Some(open),
    });
    if stays_open.is_some() { inner } else { tokens }
}
