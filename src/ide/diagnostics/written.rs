//! From the place of a concept in an axiom to its text, and edits to a conjunction there.

use parking_lot::Mutex;

use super::Diagnostic;
use crate::ide::{Context, TextEdit};
use crate::model::{Axiom, Concept};
use crate::services::structure::Place;
use crate::syntax::{ConceptNode, SyntaxKind, TextRange};
use crate::workspace::{FileRange, Stated};

/// A statement of an axiom: the one that a diagnostic stands on, if that is one.
pub fn statement<'a>(cx: &Context<'a>, diagnostic: &Diagnostic, axiom: &Axiom) -> Option<Stated<'a>> {
    let own =
        cx.file.statement_at(diagnostic.range.range.start()).filter(|own| own.axiom().is_some_and(|it| **it == *axiom));
    own.or_else(|| cx.ontology.statements_of(axiom).first().copied())
}

/// A concept in a statement.
pub struct Written<'a> {
    pub stated: Stated<'a>,
    /// None in an `owl` statement, and in a format that is read-only.
    node: Option<ConceptNode>,
}

/// Counts `left` concepts down, in the order of [`Concept::walk`].
fn descend(concept: &Concept, node: &ConceptNode, left: &mut u32) -> Option<ConceptNode> {
    let Some(fewer) = left.checked_sub(1) else { return Some(node.clone()) };
    *left = fewer;
    let nodes = if concept.operands().is_empty() { Vec::new() } else { node.operands() };
    // `r min 2` has no node for its filler.
    concept.operands().iter().enumerate().find_map(|(n, operand)| descend(operand, nodes.get(n).unwrap_or(node), left))
}

impl<'a> Written<'a> {
    pub fn of(cx: &Context<'a>, diagnostic: &Diagnostic, place: &Place) -> Option<Written<'a>> {
        let stated = statement(cx, diagnostic, &place.axiom)?;
        let mut outermost = Vec::new();
        place.axiom.each_concept(&mut |concept| outermost.push(concept));
        let tree = stated.node().filter(|tree| tree.head().is_some_and(|head| head.kind() != SyntaxKind::OwlAxiom));
        let mut nodes = tree.map(|tree| tree.concepts()).unwrap_or_default();
        // The `X` of `gfp X ≡ C` and the `a` of `a ∈ C` have a node too, and the class of an OBO stanza has none.
        let nodes = nodes.split_off(nodes.len().saturating_sub(outermost.len()));
        let (unwritten, written) = outermost.split_at(outermost.len() - nodes.len());
        let mut skipped = 0;
        for concept in unwritten.iter() {
            concept.walk(&mut |_| skipped += 1);
        }
        let node = place.number.checked_sub(skipped).and_then(|mut left| {
            written.iter().zip(&nodes).find_map(|(concept, node)| descend(concept, node, &mut left))
        });
        Some(Written { stated, node })
    }

    /// A range of the statement as a range of its file.
    fn at(&self, range: TextRange) -> FileRange {
        self.stated.chunk.at(range)
    }

    /// Of the concept, or failing that of its statement.
    pub fn range(&self) -> FileRange {
        self.node.as_ref().map_or(self.stated.head(), |node| self.at(node.unwrapped().range()))
    }

    /// Puts other conjuncts in place of this one. With none, it removes it.
    pub fn replace(&self, cx: &Context, conjuncts: Vec<Concept>) -> Option<Vec<TextEdit>> {
        let node = self.node.as_ref().filter(|_| self.stated.chunk.file.is_el())?;
        if conjuncts.is_empty() {
            return self.remove(node);
        }
        let text = cx.in_file(self.stated.chunk.file.id).writer().concept(&Concept::and(conjuncts));
        Some(vec![TextEdit::replace(self.at(node.range()), text)])
    }

    fn remove(&self, node: &ConceptNode) -> Option<Vec<TextEdit>> {
        let (node, parent) = (node.syntax(), node.syntax().parent()?);
        if parent.kind() != SyntaxKind::Conjunction {
            return (parent.children().count() == 2).then(|| vec![TextEdit::remove(self.stated)]);
        }
        let own = node.text_range();
        let gap = match (node.prev_sibling(), node.next_sibling()) {
            (Some(previous), _) => TextRange::new(previous.text_range().end(), own.start()),
            (None, next) => TextRange::new(own.end(), next?.text_range().start()),
        };
        let tokens = || parent.children_with_tokens().filter(|token| gap.contains_range(token.text_range()));
        let removed = if tokens().any(|token| token.kind() == SyntaxKind::Comment)
            && own.start() > self.stated.statement.range.start()
        {
            vec![tokens().find(|token| token.kind() == SyntaxKind::And)?.text_range(), own]
        } else {
            vec![gap.cover(own)]
        };
        Some(removed.into_iter().map(|range| TextEdit::replace(self.at(range), "")).collect())
    }
}

/// A concept in the statement that a diagnostic stands on. A diagnostic is worded after every keystroke, so this
/// remembers its range for as long as that statement's text stays.
pub struct Spot {
    pub place: Place,
    known: Mutex<Option<(Box<str>, Option<TextRange>)>>,
}

impl Spot {
    pub fn new(place: Place) -> Spot {
        Spot { place, known: Mutex::default() }
    }

    /// Its range and its text; none where it has no node.
    pub fn find<'a>(&self, cx: &Context<'a>, diagnostic: &Diagnostic) -> Option<(FileRange, &'a str)> {
        let stated = cx.file.statement_at(diagnostic.range.range.start())?;
        let mut known = self.known.lock();
        if known.as_ref().is_none_or(|(text, _)| **text != *stated.text()) {
            let node = Written::of(cx, diagnostic, &self.place)?.node;
            *known = Some((
                stated.text().into(),
                node.and_then(|node| node.unwrapped().range().checked_sub(stated.statement.range.start())),
            ));
        }
        let range = known.as_ref()?.1?;
        Some((stated.chunk.at(range + stated.statement.range.start()), &stated.text()[range]))
    }
}
