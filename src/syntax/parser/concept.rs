//! The grammar of names, roles, literals and concepts. A data range is parsed as a concept, and told apart later.
//!
//! Each rule for a concept returns how many constructors deep it is.

use super::Parser;
use crate::model::MAX_NESTING;
use crate::syntax::{SyntaxError, SyntaxKind as K, words};

fn is_restriction_word(kind: K) -> bool {
    matches!(kind, K::SomeWord | K::OnlyWord | K::MinWord | K::MaxWord | K::ExactlyWord | K::ValueWord | K::SelfWord)
}

impl Parser<'_> {
    /// A name token, without its hint.
    fn name_token(&mut self, what: &str) -> bool {
        let Some(token) = self.token().filter(|token| token.kind.is_name_token()) else {
            self.expected_name(what);
            return false;
        };
        let text = &self.text[token.range];
        if token.kind == K::PrefixedName && text.ends_with(':') {
            self.unfinished_name(token.range);
        }
        self.bump();
        true
    }

    pub(super) fn name(&mut self, what: &str) {
        let mark = self.mark();
        if self.eat(K::Top) || self.eat(K::Bottom) || self.name_token(what) {
            self.eat(K::Hint);
        }
        self.wrap(mark, K::Name);
    }

    /// How many tokens the name at `n` tokens from here takes, with its hint.
    pub(super) fn name_length(&self, n: usize) -> usize {
        if self.nth(n).is_name_token() { 1 + usize::from(self.nth(n + 1) == K::Hint) } else { 0 }
    }

    pub(super) fn role(&mut self) {
        let mark = self.mark();
        let mut open = 0;
        while matches!(self.kind(), K::InverseWord | K::OpenParen) {
            open += usize::from(self.kind() == K::OpenParen);
            self.bump();
        }
        if self.name_token("a role") {
            let hinted = self.eat(K::Hint);
            while self.eat(K::InverseSign) {}
            if !hinted {
                self.eat(K::Hint);
            }
            for _ in 0..open {
                self.expect(K::CloseParen, "`)`");
                while self.eat(K::InverseSign) {}
            }
        }
        self.wrap(mark, K::Role);
    }

    /// Whether a restriction in words starts here.
    fn at_role(&self) -> bool {
        let open = (0..3).take_while(|&n| self.nth(n) == K::OpenParen).count();
        let mut n = open + usize::from(self.nth(open) == K::InverseWord);
        if n == 1 && open == 0 {
            return true;
        }
        if !self.nth(n).is_name_token() {
            return false;
        }
        n += 1;
        let mut closed = 0;
        while matches!(self.nth(n), K::Hint | K::InverseSign) || closed < open && self.nth(n) == K::CloseParen {
            closed += usize::from(self.nth(n) == K::CloseParen);
            n += 1;
        }
        closed == open && (is_restriction_word(self.nth(n)) || self.nth(n - 1) == K::InverseSign)
    }

    pub(super) fn at_literal(&self) -> bool {
        matches!(self.kind(), K::String | K::Number) || matches!(self.word(), "true" | "false")
    }

    fn literal(&mut self) {
        let mark = self.mark();
        if self.eat(K::String) {
            if !self.eat(K::Language) && self.eat(K::Carets) {
                self.name("a datatype");
            }
        } else if self.at_literal() {
            self.bump_as(if self.kind() == K::Number { K::Number } else { K::Boolean });
        } else {
            self.expected("a number or a string");
        }
        self.wrap(mark, K::Literal);
    }

    pub(super) fn name_or_literal(&mut self, what: &str) {
        if self.at_literal() { self.literal() } else { self.name(what) }
    }

    pub(super) fn at_concept(&self) -> bool {
        self.kind().is_name_token()
            || matches!(self.kind(), K::Top | K::Bottom | K::Not | K::InverseWord | K::OpenParen | K::OpenBrace)
            || matches!(self.kind(), K::Exists | K::Forall | K::AtLeast | K::AtMost | K::Equals)
    }

    pub(super) fn concept(&mut self) -> usize {
        self.junction(K::Or, K::Disjunction, |parser| parser.junction(K::And, K::Conjunction, Parser::unary))
    }

    fn junction(&mut self, operator: K, kind: K, operand: impl Fn(&mut Self) -> usize) -> usize {
        let mark = self.mark();
        let mut height = operand(self);
        if self.kind() != operator {
            return height;
        }
        while self.eat(operator) {
            height = height.max(operand(self));
        }
        self.constructor(mark, kind, height)
    }

    fn constructor(&mut self, mark: usize, kind: K, inner_height: usize) -> usize {
        self.wrap(mark, kind);
        if inner_height == MAX_NESTING {
            self.too_deep();
        }
        inner_height + 1
    }

    fn unary(&mut self) -> usize {
        // Each level of a concept may come with a pair of parentheses.
        if self.depth > 2 * MAX_NESTING {
            self.too_deep();
            return 0;
        }
        self.depth += 1;
        let mark = self.mark();
        let height = match self.kind() {
            K::Not => {
                self.bump();
                let height = self.unary();
                self.constructor(mark, K::Negation, height)
            }
            K::Exists | K::Forall | K::AtLeast | K::AtMost | K::Equals => self.restriction_in_symbols(),
            _ if self.at_role() => self.restriction_in_words(),
            K::OpenParen => self.group(false),
            K::OpenBrace => {
                self.list(K::CloseBrace, "`,` or `}`", |parser| parser.name_or_literal("an individual or a literal"));
                self.wrap(mark, K::OneOf);
                0
            }
            _ => {
                self.name("a concept");
                if self.kind() == K::OpenBracket && self.mark() > mark {
                    self.list(K::CloseBracket, "`,` or `]`", Parser::facet);
                    self.wrap(mark, K::Faceted);
                }
                0
            }
        };
        self.depth -= 1;
        height
    }

    /// An opening bracket, one or more items between commas, and `close`.
    fn list(&mut self, close: K, what: &str, item: impl Fn(&mut Self)) {
        self.bump();
        item(self);
        while self.eat(K::Comma) {
            item(self);
        }
        self.expect(close, what);
    }

    fn facet(&mut self) {
        let mark = self.mark();
        match self.kind() {
            K::AtLeast | K::AtMost | K::Less | K::Greater => self.bump(),
            K::BareName if words::facet(self.word()).is_some() => self.bump_as(K::Keyword),
            K::PrefixedName | K::FullName => self.name("a facet"),
            _ => self.expected("a facet such as `>= 5` or `maxLength 10`"),
        }
        self.literal();
        self.wrap(mark, K::Facet);
    }

    /// `(C)`, or where `may_be_tuple` also `(C, D, …)`.
    fn group(&mut self, may_be_tuple: bool) -> usize {
        let mark = self.mark();
        self.bump();
        let mut height = self.concept();
        let is_tuple = self.kind() == K::Comma;
        if is_tuple && !may_be_tuple {
            let message = "expected `)`: only `∃r.(C, D)`, or `r some (C, D)`, takes several concepts";
            self.report(SyntaxError::new(self.here(), message));
        }
        while self.eat(K::Comma) {
            height = height.max(self.concept());
        }
        self.expect(K::CloseParen, if may_be_tuple { "`,` or `)`" } else { "`)`" });
        self.wrap(mark, if is_tuple { K::Tuple } else { K::Parenthesized });
        height
    }

    fn restriction_in_symbols(&mut self) -> usize {
        let (mark, quantifier) = (self.mark(), self.kind());
        self.bump();
        let counts = !matches!(quantifier, K::Exists | K::Forall);
        if counts {
            self.cardinality();
        }
        self.role();
        let dotted = self.eat(K::Dot);
        if !dotted && !counts {
            self.expected("`.` and a concept");
        }
        match quantifier {
            K::Exists => self.existential(mark),
            K::Forall => self.filled(mark, K::Universal, true),
            _ => self.filled(mark, K::Cardinality, dotted),
        }
    }

    fn restriction_in_words(&mut self) -> usize {
        let mark = self.mark();
        self.role();
        let word = self.kind();
        if is_restriction_word(word) {
            self.bump();
        } else {
            self.expected("`some`, `only`, `value`, `min`, `max`, `exactly` or `Self`");
        }
        match word {
            K::SomeWord => self.existential(mark),
            K::OnlyWord => self.filled(mark, K::Universal, true),
            K::MinWord | K::MaxWord | K::ExactlyWord => {
                self.cardinality();
                self.filled(mark, K::Cardinality, self.at_concept())
            }
            K::ValueWord => {
                self.name_or_literal("an individual or a literal");
                self.filled(mark, K::HasValue, false)
            }
            _ => self.filled(mark, K::HasSelf, false),
        }
    }

    fn cardinality(&mut self) {
        let is_whole = self.token().is_some_and(|token| self.text[token.range].bytes().all(|b| b.is_ascii_digit()));
        if !is_whole {
            self.expected("a whole number");
        }
        self.eat(K::Number);
    }

    fn existential(&mut self, mark: usize) -> usize {
        if self.eat(K::SelfWord) {
            self.filled(mark, K::HasSelf, false)
        } else if self.kind() == K::OpenParen && !self.at_role() {
            let height = self.group(true);
            self.constructor(mark, K::Existential, height)
        } else {
            self.filled(mark, K::Existential, true)
        }
    }

    /// Ends a restriction, with or without a filler.
    fn filled(&mut self, mark: usize, kind: K, has_filler: bool) -> usize {
        let height = if has_filler { self.unary() } else { 0 };
        self.constructor(mark, kind, height)
    }
}
