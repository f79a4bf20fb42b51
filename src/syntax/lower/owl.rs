//! `owl AXIOM` statements, through the reader of functional syntax.

use rowan::{TextRange, TextSize};

use super::Lowering;
use crate::formats;
use crate::model::Annotated;
use crate::syntax::flat::Node;
use crate::syntax::lexer::span;
use crate::syntax::{SyntaxError, SyntaxKind as K};

impl Lowering<'_> {
    pub(super) fn owl(&mut self, node: Node) -> Option<Annotated> {
        let start = node.children().nth(1)?.range().start();
        let text = &self.text[span(start.into(), node.range().end().into())];
        // The reader meets the names in their order, and tells their kinds.
        let mut names = node.descendants().filter(|name| name.kind() == K::Name).peekable();
        let read = formats::read_axiom(text, &mut |name| {
            let offset = start + TextSize::new(name.offset as u32);
            let range = TextRange::at(offset, TextSize::of(name.spelling));
            match names.next_if(|node| node.tokens().any(|token| token.range == range)) {
                Some(node) => Ok(self.name(node, name.kind)),
                None => Err(format!("expected a name, found `{}`", name.spelling)),
            }
        });
        for name in names {
            self.name(name, None);
        }
        read.map_err(|fault| {
            let offset = start + TextSize::new(fault.offset as u32);
            let token = node.tokens().find(|token| token.range.end() > offset).or(node.tokens().last());
            let code = fault.code();
            self.error(SyntaxError::new(token.map_or(node.range(), |it| it.range), fault.message).with_code(code));
        })
        .ok()
    }
}
