//! The lossless rowan trees of all dialects, and typed views of their statements and concepts.
//!
//! They share their kinds of node, so a feature finds a conjunction or a literal in the same way in each.

mod functional;
mod obo;

use std::ops::Range;

use rowan::{GreenNode, GreenNodeBuilder, TextRange};

pub(super) use self::functional::functional;
pub(super) use self::obo::obo;
use super::SyntaxKind as K;
use super::flat::Node;
use super::parser::Parser;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Language {}

impl rowan::Language for Language {
    type Kind = K;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> K {
        K::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: K) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Language>;
pub type SyntaxToken = rowan::SyntaxToken<Language>;

/// A node below the root starts and ends with a token that is no trivia.
struct Builder<'t> {
    text: &'t str,
    /// What starts a comment.
    mark: char,
    /// How much of the text is in the tree.
    done: usize,
    green: GreenNodeBuilder<'static>,
}

impl<'t> Builder<'t> {
    fn new(text: &'t str, mark: char) -> Builder<'t> {
        let mut green = GreenNodeBuilder::new();
        green.start_node(rowan::SyntaxKind(K::Root as u16));
        Builder { text, mark, done: 0, green }
    }

    fn push(&mut self, kind: K, end: usize) {
        self.green.token(rowan::SyntaxKind(kind as u16), &self.text[self.done..end]);
        self.done = end;
    }

    fn trivia(&mut self, end: usize) {
        while self.done < end {
            let gap = &self.text[self.done..end];
            let (kind, length) = match gap.starts_with(self.mark) {
                true => (K::Comment, gap.find(['\n', '\r'])),
                false => (K::Whitespace, gap.find(self.mark)),
            };
            self.push(kind, self.done + length.unwrap_or(gap.len()));
        }
    }

    fn token(&mut self, kind: K, range: Range<usize>) {
        self.trivia(range.start);
        self.push(kind, range.end);
    }

    /// Opens a node whose first token starts at `start`.
    fn open(&mut self, kind: K, start: usize) {
        self.trivia(start);
        self.green.start_node(rowan::SyntaxKind(kind as u16));
    }

    fn close(&mut self) {
        self.green.finish_node();
    }

    /// A node with one token.
    fn leaf(&mut self, node: K, token: K, range: Range<usize>) {
        self.open(node, range.start);
        self.token(token, range);
        self.close();
    }

    fn finish(mut self) -> GreenNode {
        self.trivia(self.text.len());
        self.close();
        self.green.finish()
    }

    fn element(&mut self, node: Node) {
        if !node.kind().is_node() {
            return self.token(node.kind(), node.range().into());
        }
        self.open(node.kind(), node.range().start().into());
        for child in node.children() {
            self.element(child);
        }
        self.close();
    }
}

pub(super) fn el(chunk: &str) -> GreenNode {
    let (mut builder, mut parser) = (Builder::new(chunk, '#'), Parser::new(chunk, 0));
    while let Some(parsed) = parser.next_statement() {
        builder.element(parsed.node);
    }
    builder.finish()
}

/// A statement with its annotations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatementNode(SyntaxNode);

/// A concept or a data range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConceptNode(SyntaxNode);

fn concepts(parent: &SyntaxNode) -> impl Iterator<Item = ConceptNode> + use<> {
    parent.children().filter_map(ConceptNode::cast)
}

impl StatementNode {
    pub fn cast(node: SyntaxNode) -> Option<StatementNode> {
        (node.kind() == K::Statement).then_some(StatementNode(node))
    }

    pub fn syntax(&self) -> &SyntaxNode {
        &self.0
    }

    /// The node that says what kind of statement it is; for a test, the axiom after `expect` or `refute`.
    pub fn head(&self) -> Option<SyntaxNode> {
        let head = self.0.first_child()?;
        if head.kind() == K::Test { head.first_child() } else { Some(head) }
    }

    /// The outermost concepts, such as the two sides of `⊑`. They include the `X` of `gfp X ≡ C` and the `a` of `a ∈ C`.
    pub fn concepts(&self) -> Vec<ConceptNode> {
        self.head().iter().flat_map(concepts).collect()
    }
}

impl ConceptNode {
    pub fn cast(node: SyntaxNode) -> Option<ConceptNode> {
        node.kind().is_concept().then_some(ConceptNode(node))
    }

    pub fn syntax(&self) -> &SyntaxNode {
        &self.0
    }

    pub fn range(&self) -> TextRange {
        self.0.text_range()
    }

    /// The concept inside any parentheses.
    pub fn unwrapped(&self) -> ConceptNode {
        let inner = concepts(&self.0).next().filter(|_| self.0.kind() == K::Parenthesized);
        inner.map_or_else(|| self.clone(), |inner| inner.unwrapped())
    }

    /// The nodes of [`Concept::operands`](crate::model::Concept::operands), each with any parentheses of its own.
    pub fn operands(&self) -> Vec<ConceptNode> {
        let node = self.unwrapped().0;
        match node.kind() {
            K::OneOf | K::HasValue | K::Faceted => Vec::new(),
            _ => concepts(&node.children().find(|child| child.kind() == K::Tuple).unwrap_or(node)).collect(),
        }
    }
}
