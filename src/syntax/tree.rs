//! The lossless rowan tree, for editor features, and typed views of its statements and concepts.

use rowan::{GreenNodeBuilder, TextRange, TextSize};

use super::SyntaxKind as K;
use super::chunks::{next_statement, statement_start};
use super::flat::Node;
use super::parser::Parser;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum El {}

impl rowan::Language for El {
    type Kind = K;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> K {
        K::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: K) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<El>;
pub type SyntaxToken = rowan::SyntaxToken<El>;

struct Builder<'t> {
    text: &'t str,
    /// How much of the text is in the tree.
    done: usize,
    green: GreenNodeBuilder<'static>,
}

impl Builder<'_> {
    fn token(&mut self, kind: K, end: usize) {
        self.green.token(rowan::SyntaxKind(kind as u16), &self.text[self.done..end]);
        self.done = end;
    }

    fn trivia(&mut self, end: usize) {
        while self.done < end {
            let gap = &self.text[self.done..end];
            let (kind, length) = if gap.starts_with('#') {
                (K::Comment, gap.find(['\n', '\r']))
            } else {
                (K::Whitespace, gap.find('#'))
            };
            self.token(kind, self.done + length.unwrap_or(gap.len()));
        }
    }

    fn element(&mut self, node: Node) {
        self.trivia(node.range().start().into());
        if node.kind().is_node() {
            self.green.start_node(rowan::SyntaxKind(node.kind() as u16));
            node.children().for_each(|child| self.element(child));
            self.green.finish_node();
        } else {
            self.token(node.kind(), node.range().end().into());
        }
    }
}

/// The tree of the statements from `start` on. All before them is one token of white space.
///
/// Its text is `text` byte for byte. A node below the root starts and ends with a token that is no trivia.
pub(super) fn build(text: &str, start: usize) -> SyntaxNode {
    let mut builder = Builder { text, done: 0, green: GreenNodeBuilder::new() };
    builder.green.start_node(rowan::SyntaxKind(K::Root as u16));
    if start > 0 {
        builder.token(K::Whitespace, start);
    }
    let mut parser = Parser::new(text, start);
    while let Some(parsed) = parser.next_statement() {
        builder.element(parsed.node);
    }
    builder.trivia(text.len());
    builder.green.finish_node();
    SyntaxNode::new_root(builder.green.finish())
}

/// The last statement that starts on or above the line of `offset`, with ranges relative to the chunk.
///
/// It parses no other statement.
pub fn parse_statement_at(chunk: &str, offset: TextSize) -> Option<StatementNode> {
    let start = statement_start(chunk, offset.into());
    let end = next_statement(chunk, start).unwrap_or(chunk.len());
    build(&chunk[..end], start).children().find_map(StatementNode::cast)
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
