//! `# allow:` comments.

use rowan::{TextRange, TextSize};

use super::Lowering;
use crate::syntax::Allow;
use crate::syntax::chunks::{BYTE_ORDER_MARK, is_at_margin, line_start, next_line, with_comments_above};
use crate::syntax::lexer::span;
use crate::syntax::parser::Parsed;

impl Lowering<'_> {
    /// Reads the `# allow:` comments of the statement that is lowered next.
    pub(super) fn allows(&mut self, Parsed { node, comments, .. }: Parsed) {
        let text = self.text;
        let own_line = line_start(text, node.range().start().into());
        let mut above = with_comments_above(text, own_line);
        while let Some(next) = next_line(text, above).filter(|_| above < own_line) {
            self.allow(span(above, next));
            above = next;
        }
        for &comment in comments {
            // Below the last token, a comment in column 0 belongs to the next statement.
            if comment.start() < node.range().end() || !is_at_margin(text, comment.start().into()) {
                self.allow(comment);
            }
        }
    }

    fn allow(&mut self, comment: TextRange) {
        let opening = |c: char| c == '#' || c == BYTE_ORDER_MARK || c.is_whitespace();
        let Some(mut rest) = self.text[comment].trim_start_matches(opening).strip_prefix("allow:") else { return };
        loop {
            rest = rest.trim_start();
            let code = &rest[..rest.find(|c: char| !c.is_alphanumeric() && c != '-').unwrap_or(rest.len())];
            if code.is_empty() {
                return;
            }
            let range = TextRange::at(comment.end() - TextSize::of(rest), TextSize::of(code));
            self.out.allows.push(Allow { statement: self.out.statements.len() as u32, code: code.into(), range });
            // What follows the last code is the author's reason.
            let Some(more) = rest[code.len()..].trim_start().strip_prefix(',') else { return };
            rest = more;
        }
    }
}
