//! The grammar of statements and annotations.

use super::Parser;
use crate::model::{MAX_NESTING, Profile};
use crate::syntax::chunks::{BYTE_ORDER_MARK, line_start};
use crate::syntax::words::{self, CHARACTERISTICS, DECLARATIONS};
use crate::syntax::{SyntaxError, SyntaxKind as K};

const TAB_STOP: usize = 4;

/// What ends the head of a statement, or an annotation.
const ENDS: &[K] = &[K::End, K::At];

impl Parser<'_> {
    pub(super) fn statement(&mut self) {
        self.check_opening();
        let mut takes_annotations = true;
        match self.word() {
            "ontology" => self.opened(K::Ontology, |parser| {
                if !ENDS.contains(&parser.kind()) {
                    parser.expect(K::FullName, "the ontology's `<iri>`");
                    parser.eat(K::FullName);
                }
            }),
            word @ ("prefix" | "import" | "profile") => {
                takes_annotations = false;
                match word {
                    "prefix" => self.opened(K::Prefix, Parser::prefix),
                    "import" => self.opened(K::Import, Parser::import),
                    _ => self.opened(K::Profile, Parser::profile),
                }
            }
            "expect" | "refute" => self.opened(K::Test, |parser| parser.axiom(true)),
            "gfp" => self.opened(K::Gfp, |parser| {
                parser.name("the name to define");
                parser.expect(K::EquivalentTo, "`≡` (or `EquivalentTo`)");
                parser.with_notation(false, |parser| _ = parser.concept());
            }),
            "class" | "individual" | "data" | "annotation" => {
                self.opened(K::Declaration, |parser| parser.name("a name"))
            }
            "role" if self.name_length(1) > 0 && ENDS.contains(&self.nth(1 + self.name_length(1))) => {
                self.opened(K::Declaration, |parser| parser.name("a role"))
            }
            _ => self.axiom(false),
        }
        self.leftovers(ENDS);
        if !takes_annotations && self.kind() == K::At {
            let message = "an annotation stands under a declaration, an axiom or `ontology`";
            self.report(SyntaxError::new(self.here(), message));
        }
        while self.kind() == K::At {
            self.annotation(0);
        }
    }

    /// A node that starts with a keyword.
    fn opened(&mut self, kind: K, rest: impl FnOnce(&mut Self)) {
        let mark = self.mark();
        self.bump_as(K::Keyword);
        rest(self);
        self.wrap(mark, kind);
    }

    fn prefix(&mut self) {
        match self.token().map(|token| (token.kind, &self.text[token.range])) {
            Some((K::PrefixedName, "_:")) => {
                self.report(SyntaxError::new(self.here(), "`_:` is kept for anonymous individuals"));
            }
            Some((K::PrefixedName, name)) if name.ends_with(':') => self.bump(),
            _ => self.expected("a prefix with its colon, such as `GO:`, or `:` alone"),
        }
        self.expect(K::FullName, "the prefix's `<iri>`");
    }

    fn import(&mut self) {
        if !self.eat(K::String) {
            self.expect(K::FullName, "a `\"path\"` or an `<iri>`");
        }
    }

    fn profile(&mut self) {
        if Profile::named(self.word()).is_some() {
            self.bump_as(K::Keyword);
        } else {
            self.expected_word(&Profile::ALL.map(Profile::name), "");
        }
    }

    /// Whether the next token could only follow a name, so that a keyword before it was meant as one.
    pub(super) fn name_continues(&self) -> bool {
        if self.word() == "owl"
            && self.lexed.tokens.get(self.at + 1).is_some_and(|next| &self.text[next.range] == "SubClassOf")
        {
            return false;
        }
        matches!(self.nth(1), K::SubClassOf | K::EquivalentTo | K::In | K::And | K::Or | K::Hint | K::InverseSign)
            || matches!(self.nth(1), K::SomeWord | K::OnlyWord | K::MinWord | K::MaxWord | K::ExactlyWord)
            || matches!(self.nth(1), K::ValueWord | K::SelfWord)
    }

    /// Inside a test no word opens a statement, so each may be a name.
    pub(super) fn axiom(&mut self, is_test: bool) {
        let word = if is_test && self.name_continues() { "" } else { self.word() };
        let may_assert = !words::STATEMENT_WORDS.contains(&word);
        self.with_notation(may_assert, |parser| parser.axiom_after(word, is_test));
    }

    fn axiom_after(&mut self, word: &str, is_test: bool) {
        let mark = self.mark();
        match word {
            "role" => self.role_axiom(),
            "disjoint" => {
                self.opened(K::Disjointness, |parser| parser.several("concept", |parser| _ = parser.concept()))
            }
            "same" | "different" => {
                self.opened(K::Identity, |parser| parser.several("individual", |parser| parser.name("an individual")))
            }
            "owl" => self.opened(K::OwlAxiom, Parser::functional),
            _ if is_test && (word == "gfp" || words::meaning(&DECLARATIONS, word).is_some()) => {
                let message =
                    format!("expected an axiom that can follow from others, which a `{word}` statement is not");
                self.report(SyntaxError::new(self.here(), message));
                self.bump_as(K::Keyword);
            }
            _ if self.name_length(0) > 0 && self.nth(self.name_length(0)) == K::In => {
                self.name("an individual");
                self.bump();
                self.concept();
                self.wrap(mark, K::ClassAssertion);
            }
            _ if self.kind() == K::OpenParen && self.nth(1 + self.name_length(1)) == K::Comma => {
                self.bump();
                self.name("an individual");
                self.bump();
                self.name_or_literal("an individual or a literal");
                self.expect(K::CloseParen, "`)`");
                self.expect(K::In, "`∈` (or `in`)");
                self.role();
                self.wrap(mark, K::RoleAssertion);
            }
            _ => self.class_axiom(),
        }
    }

    fn class_axiom(&mut self) {
        let mark = self.mark();
        self.concept();
        let operator = self.kind();
        if self.eat(K::SubClassOf) {
            self.concept();
        } else if operator != K::EquivalentTo {
            self.expected_operator();
        }
        while operator == K::EquivalentTo && self.eat(K::EquivalentTo) {
            self.concept();
        }
        self.wrap(mark, if operator == K::EquivalentTo { K::Equivalence } else { K::Inclusion });
    }

    /// Two or more, between commas.
    fn several(&mut self, what: &str, item: impl Fn(&mut Self)) {
        item(self);
        if self.kind() != K::Comma {
            self.expected(&format!("`,` and another {what}"));
        }
        while self.eat(K::Comma) {
            item(self);
        }
    }

    fn role_axiom(&mut self) {
        let mark = self.mark();
        self.bump_as(K::Keyword);
        self.role();
        let word = self.word();
        let kind = if self.kind() == K::EquivalentTo {
            while self.eat(K::EquivalentTo) {
                self.role();
            }
            K::RoleEquivalence
        } else if matches!(self.kind(), K::SubClassOf | K::Compose) || word == "o" {
            while self.kind() == K::Compose || self.word() == "o" {
                self.bump_as(K::Compose);
                self.role();
            }
            self.expect(K::SubClassOf, "`∘` or `⊑`");
            self.role();
            K::RoleInclusion
        } else {
            const WITH_OPERAND: [&str; 3] = ["domain", "range", "inverse-of"];
            if WITH_OPERAND.contains(&word) || words::meaning(&CHARACTERISTICS, word).is_some() {
                self.bump_as(K::Keyword);
            } else {
                self.expected_word(
                    &[&WITH_OPERAND[..], &CHARACTERISTICS.map(|(word, _)| word)].concat(),
                    "`⊑`, `≡`, `∘`, ",
                );
            }
            match word {
                "domain" | "range" => _ = self.concept(),
                "inverse-of" => self.role(),
                _ => {}
            }
            K::RoleProperty
        };
        self.wrap(mark, kind);
    }

    /// The tokens of an axiom in functional syntax, which another reader makes sense of.
    fn functional(&mut self) {
        if ENDS.contains(&self.kind()) {
            self.expected("an axiom in OWL's functional syntax");
        }
        while !ENDS.contains(&self.kind()) {
            match self.kind() {
                K::String => self.name_or_literal(""),
                K::PrefixedName | K::FullName | K::Top | K::Bottom => self.name(""),
                K::SubClassOf if self.nth(1) == K::OpenParen => self.bump_as(K::Keyword),
                K::BareName if self.at_constructor() => self.bump_as(K::Keyword),
                K::BareName => self.name(""),
                K::Number | K::OpenParen | K::CloseParen => self.bump(),
                _ => return self.expected_name("a name, a literal or a parenthesis of OWL's functional syntax"),
            }
        }
    }

    /// Only in `HasKey(A (r) ())` does a parenthesis follow a name.
    fn at_constructor(&self) -> bool {
        let word = self.word();
        let mut opening = self.lexed.tokens[..self.at].iter().take(3);
        let in_key = opening.any(|token| &self.text[token.range] == "HasKey");
        self.nth(1) == K::OpenParen
            && (!in_key || word == "Annotation" || word.starts_with("Object") || word.starts_with("Data"))
    }

    /// The width of the white space before the next token; none if that is not the first of its line.
    pub(super) fn indentation(&self) -> Option<usize> {
        let start = usize::from(self.token()?.range.start());
        let gap_start = self.previous().map_or(0, |previous| previous.range.end().into());
        let gap = &self.text[gap_start..start];
        let line = line_start(gap, gap.len());
        (line > 0 || self.at == 0).then(|| {
            gap[line..].chars().fold(0, |width, c| match c {
                '\t' => (width / TAB_STOP + 1) * TAB_STOP,
                BYTE_ORDER_MARK => width,
                _ => width + 1,
            })
        })
    }

    fn annotation(&mut self, depth: usize) {
        if depth > MAX_NESTING {
            return self.too_deep();
        }
        let (mark, indentation) = (self.mark(), self.indentation());
        if indentation.is_none() {
            self.annotation_on_the_same_line();
        } else if self.at > 0 {
            self.failed = false;
        }
        self.bump();
        self.name("an annotation property");
        self.name_or_literal("a `\"string\"`, a number or a name");
        self.leftovers(ENDS);
        while self.kind() == K::At && indentation.is_some() && self.indentation() > indentation {
            self.annotation(depth + 1);
        }
        self.wrap(mark, K::Annotation);
    }
}
