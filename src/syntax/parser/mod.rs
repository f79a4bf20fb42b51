//! A recursive-descent parser that builds the flat tree of one statement at a time.
//!
//! It reports the first error of a statement and of each annotation, and still parses what follows for its names.

mod concept;
mod messages;
mod notation;
mod statement;

use rowan::TextRange;

use super::flat::{Element, Node};
use super::lexer::{Lexer, Token, Tokens};
use super::{ErrorCode, SyntaxError, SyntaxKind as K};
use crate::model::MAX_NESTING;

/// What a text on its own should be.
#[derive(Clone, Copy)]
pub(super) enum Fragment {
    Concept,
    Axiom,
    Name,
}

pub(super) struct Parser<'t> {
    text: &'t str,
    lexer: Lexer<'t>,
    lexed: Tokens,
    /// The next token.
    at: usize,
    elements: Vec<Element>,
    /// The tokens past the limit. They join the tree last, so that each open concept does not move them all.
    refused: Vec<Token>,
    /// Whether an error was reported since the statement or annotation began.
    failed: bool,
    /// How many concepts are open.
    depth: usize,
}

/// One statement. It borrows the parser's buffers, which the next one reuses.
#[derive(Clone, Copy)]
pub(super) struct Parsed<'p> {
    pub node: Node<'p>,
    /// From its first token up to the next statement.
    pub comments: &'p [TextRange],
    pub errors: &'p [SyntaxError],
}

impl<'t> Parser<'t> {
    /// Starts at `offset`, which must be the start of a line.
    pub fn new(text: &'t str, offset: usize) -> Parser<'t> {
        let lexer = Lexer::new(text, offset);
        Parser {
            text,
            lexer,
            lexed: Tokens::default(),
            at: 0,
            elements: Vec::new(),
            refused: Vec::new(),
            failed: false,
            depth: 0,
        }
    }

    pub fn next_statement(&mut self) -> Option<Parsed<'_>> {
        self.parse(false, Parser::statement)
    }

    /// All of the text as one `Statement` node, whatever its lines. None if it has no token.
    pub fn fragment(&mut self, fragment: Fragment) -> Option<Parsed<'_>> {
        self.parse(true, |parser| {
            match fragment {
                Fragment::Concept => parser.with_notation(false, |parser| _ = parser.concept()),
                Fragment::Axiom => parser.axiom(true),
                Fragment::Name => parser.name("a name"),
            }
            parser.leftovers(&[K::End]);
        })
    }

    fn parse(&mut self, whole: bool, rule: impl FnOnce(&mut Self)) -> Option<Parsed<'_>> {
        self.lexer.statement(&mut self.lexed, whole);
        self.lexed.tokens.first()?;
        self.elements.clear();
        (self.at, self.failed) = (0, false);
        rule(self);
        let mark = self.mark();
        self.elements.extend(self.refused.drain(..).map(|Token { kind, range }| Element { kind, size: 1, range }));
        self.wrap(mark, K::Error);
        self.wrap(0, K::Statement);
        Some(Parsed { node: Node(&self.elements), comments: &self.lexed.comments, errors: &self.lexed.errors })
    }

    fn nth(&self, n: usize) -> K {
        self.lexed.tokens.get(self.at + n).map_or(K::End, |token| token.kind)
    }

    fn kind(&self) -> K {
        self.nth(0)
    }

    fn token(&self) -> Option<Token> {
        self.lexed.tokens.get(self.at).copied()
    }

    fn previous(&self) -> Option<Token> {
        self.lexed.tokens[..self.at].last().copied()
    }

    /// The text of the next token if that is a bare name, or else nothing.
    fn word(&self) -> &'t str {
        self.token().filter(|token| token.kind == K::BareName).map_or("", |token| &self.text[token.range])
    }

    fn bump(&mut self) {
        self.bump_as(self.kind());
    }

    fn bump_as(&mut self, kind: K) {
        if let Some(token) = self.token() {
            self.elements.push(Element { kind, size: 1, range: token.range });
            self.at += 1;
        }
    }

    fn eat(&mut self, kind: K) -> bool {
        let found = self.kind() == kind;
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, kind: K, what: &str) {
        if !self.eat(kind) {
            self.expected(what);
        }
    }

    /// Where a node that starts here will be wrapped from.
    fn mark(&self) -> usize {
        self.elements.len()
    }

    /// Makes a node of everything since `mark`, unless that is nothing.
    fn wrap(&mut self, mark: usize, kind: K) {
        if let (Some(first), Some(last)) = (self.elements.get(mark), self.elements.last()) {
            let range = TextRange::new(first.range.start(), last.range.end());
            self.elements.insert(mark, Element { kind, size: (self.elements.len() - mark + 1) as u32, range });
        }
    }

    fn report(&mut self, error: SyntaxError) {
        // Where the lexer has an error, that is the cause.
        let explained = || self.lexed.errors.iter().any(|other| other.range.contains_range(error.range));
        if !self.failed && !explained() {
            self.lexed.errors.push(error);
        }
        self.failed = true;
    }

    /// Refuses the rest of the statement.
    #[cold]
    fn too_deep(&mut self) {
        let message = format!("this is nested more than {MAX_NESTING} levels deep: give some part a name of its own");
        self.report(SyntaxError { code: ErrorCode::Limit, ..SyntaxError::new(self.here(), message) });
        self.refused.extend(self.lexed.tokens.drain(self.at..));
    }

    /// Reports whatever stands before one of `ends`, and keeps it.
    fn leftovers(&mut self, ends: &[K]) {
        if ends.contains(&self.kind()) {
            return;
        }
        self.unexpected();
        let mark = self.mark();
        while !ends.contains(&self.kind()) {
            if self.at_concept() { _ = self.concept() } else { self.bump() }
        }
        self.wrap(mark, K::Error);
    }
}
