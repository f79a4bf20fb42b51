//! The tree of one statement, flat in one vector, each node before its children. White space lies in the gaps.

use rowan::TextRange;

use super::SyntaxKind;

#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub kind: SyntaxKind,
    /// How many elements it takes, itself included.
    pub size: u32,
    pub range: TextRange,
}

/// A node or a token: its own element, and then those inside it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node<'f>(pub &'f [Element]);

impl<'f> Node<'f> {
    pub fn kind(self) -> SyntaxKind {
        self.0[0].kind
    }

    pub fn range(self) -> TextRange {
        self.0[0].range
    }

    /// Nodes and tokens.
    pub fn children(self) -> impl Iterator<Item = Node<'f>> + Clone {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || {
            let (child, after) = rest.split_at(rest.first()?.size as usize);
            rest = after;
            Some(Node(child))
        })
    }

    pub fn children_of(self, kind: SyntaxKind) -> impl Iterator<Item = Node<'f>> + Clone {
        self.children().filter(move |child| child.kind() == kind)
    }

    pub fn child(self, kind: SyntaxKind) -> Option<Node<'f>> {
        self.children_of(kind).next()
    }

    /// The children that are concepts or data ranges.
    pub fn concepts(self) -> impl Iterator<Item = Node<'f>> + Clone {
        self.children().filter(|child| child.kind().is_concept())
    }

    /// Itself, and every node and token inside it, outermost first.
    pub fn descendants(self) -> impl Iterator<Item = Node<'f>> {
        self.0.iter().enumerate().map(move |(at, element)| Node(&self.0[at..at + element.size as usize]))
    }

    /// Every token inside it, at any depth.
    pub fn tokens(self) -> impl Iterator<Item = &'f Element> + Clone {
        self.0.iter().filter(|element| !element.kind.is_node())
    }
}
