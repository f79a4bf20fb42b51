//! Puts a statement's operators in symbols or in words. It edits tokens only, so comments stay where they are,
//! and leaves the spaces to the layout.

use rowan::TextRange;

use crate::syntax::flat::Node;
use crate::syntax::{STATEMENT_WORDS, Style, SyntaxKind as K};

struct Restyling<'t> {
    text: &'t str,
    style: Style,
    edits: Vec<(TextRange, String)>,
}

/// The statement in the style; none if it is so already.
pub fn restyle(text: &str, statement: Node, style: Style) -> Option<String> {
    let mut restyling = Restyling { text, style, edits: Vec::new() };
    let head = statement.children().next()?;
    restyling.node(head);
    let mut edits = restyling.edits;
    edits.first()?;
    let axiom = if head.kind() == K::Test { head.children().nth(1)? } else { head };
    if let Some(name) =
        opening_name(axiom).filter(|&name| style == Style::Words && STATEMENT_WORDS.contains(&&text[name]))
    {
        edits.push((TextRange::empty(name.start()), ":".to_owned()));
    }
    edits.sort_by_key(|(range, _)| (range.start(), range.end()));
    let start = statement.range().start();
    let restyled = super::apply(&text[statement.range()], edits.into_iter().map(|(range, new)| (range - start, new)));
    Some(restyled.trim_start().to_owned())
}

/// The name that an axiom starts with once it is in words: `∃role.A ⊑ B` must not become a `role` statement.
fn opening_name(axiom: Node) -> Option<TextRange> {
    let is_moved = |kind| matches!(kind, K::Exists | K::Forall | K::AtLeast | K::AtMost | K::Equals | K::Number);
    let mut tokens = axiom.tokens().filter(|token| !is_moved(token.kind) && token.kind != K::Hint);
    let name = tokens.next().filter(|token| token.kind == K::BareName)?;
    (tokens.next()?.kind != K::InverseSign).then_some(name.range)
}

fn is_restriction(kind: K) -> bool {
    matches!(kind, K::Existential | K::Universal | K::Cardinality | K::HasSelf)
}

impl Restyling<'_> {
    fn replace(&mut self, range: TextRange, new: &str) {
        self.edits.push((range, format!(" {new} ")));
    }

    fn before(&mut self, node: Node, new: &str) {
        self.replace(TextRange::empty(node.range().start()), new);
    }

    fn after(&mut self, node: Node, new: &str) {
        self.replace(TextRange::empty(node.range().end()), new);
    }

    fn remove(&mut self, parent: Node, is_removed: impl Fn(K) -> bool) {
        for token in parent.children().filter(|token| is_removed(token.kind())) {
            self.replace(token.range(), "");
        }
    }

    /// Insertions at one place are made in the order of the calls: a node's opening first, and its closing last.
    fn node(&mut self, node: Node) {
        match node.kind() {
            K::Declaration | K::OwlAxiom | K::Facet | K::OneOf => {}
            K::Role => self.role(node),
            K::Negation => {
                let changes = node.child(K::Not).is_some_and(|not| self.operator(not));
                self.filler(node, changes);
            }
            kind if is_restriction(kind) => self.restriction(node),
            kind if kind.is_node() => {
                for child in node.children() {
                    self.node(child);
                }
            }
            _ => _ = self.operator(node),
        }
    }

    /// Tells whether it changed.
    fn operator(&mut self, token: Node) -> bool {
        let spelling = self.style.spell(token.kind());
        let changes = (K::Top..=K::Compose).contains(&token.kind()) && self.text[token.range()] != *spelling;
        if changes {
            self.replace(token.range(), spelling);
        }
        changes
    }

    fn role(&mut self, role: Node) {
        let foreign = if self.style == Style::Words { K::InverseSign } else { K::InverseWord };
        if role.child(foreign).is_none() {
            return;
        }
        let is_inversion = |kind| matches!(kind, K::InverseSign | K::InverseWord);
        self.remove(role, |kind| is_inversion(kind) || matches!(kind, K::OpenParen | K::CloseParen));
        match (role.children().filter(|token| is_inversion(token.kind())).count() % 2, self.style) {
            (0, _) => {}
            (_, Style::Words) => self.before(role, "inverse"),
            (_, Style::Symbols) => self.after(role, "⁻"),
        }
    }

    fn restriction(&mut self, node: Node) {
        let (Some(role), Some(first)) = (node.child(K::Role), node.children().next()) else { return };
        let changes = (first.kind() == K::Role) != (self.style == Style::Words);
        if !changes {
            self.role(role);
            return self.filler(node, false);
        }
        let quantifier = node.children().map(Node::kind).find(|&kind| !self.style.spell(kind).is_empty());
        let quantifier = self.style.spell(quantifier.unwrap_or(K::Exists));
        let count = node.child(K::Number).map_or("", |number| &self.text[number.range()]);
        self.remove(node, |kind| !kind.is_node() && kind != K::SelfWord);
        if self.style == Style::Symbols {
            self.before(role, &format!("{quantifier}{count}"));
        }
        self.role(role);
        match (self.style, node.kind()) {
            (Style::Words, K::HasSelf) => {}
            (Style::Words, _) => self.after(role, &format!("{quantifier} {count}")),
            (Style::Symbols, K::Cardinality) if node.concepts().next().is_none() => {}
            (Style::Symbols, _) => self.after(role, "."),
        }
        self.filler(node, true);
    }

    /// In words a restriction under another operator reads best in parentheses, and in symbols without.
    fn filler(&mut self, parent: Node, parent_changes: bool) {
        let Some(filler) = parent.concepts().next() else { return };
        let in_words = filler.kind() == K::HasValue || is_restriction(filler.kind()) && self.style == Style::Words;
        if parent_changes && in_words {
            self.before(filler, "(");
            self.node(filler);
            return self.after(filler, ")");
        }
        let holds_restriction =
            filler.kind() == K::Parenthesized && filler.concepts().any(|it| is_restriction(it.kind()));
        if parent_changes && holds_restriction && self.style == Style::Symbols {
            self.remove(filler, |kind| !kind.is_node());
        }
        self.node(filler);
    }
}
