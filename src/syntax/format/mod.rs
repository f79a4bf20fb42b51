//! The formatter. It settles spaces, indentation and blank lines, and wraps long lines. It keeps the author's own
//! line breaks, comments and spellings, and every byte of a statement that has an error.

mod layout;
mod restyle;

use rowan::TextRange;

use super::chunks::{BYTE_ORDER_MARK, line_break, line_start};
use super::lexer::span;
use super::parser::{Parsed, Parser};
use super::{Detail, Lowered, Prefixes, StatementKind, Style, SyntaxError, lower, prefix_declarations};

pub(super) use layout::{INDENT, WIDTH};

pub struct Formatted {
    pub text: String,
    /// Of the statements that were left alone, with ranges in the old text.
    pub errors: Vec<SyntaxError>,
}

/// Formats a file. With a style, every operator is also put in that style.
pub fn format(text: &str, style: Option<Style>) -> Formatted {
    let (edits, errors) = edits_and_errors(text, style);
    Formatted { text: apply(text, edits), errors }
}

/// Makes replacements that are in order and do not overlap.
fn apply(text: &str, edits: impl IntoIterator<Item = (TextRange, impl AsRef<str>)>) -> String {
    let (mut out, mut done) = (String::with_capacity(text.len()), 0);
    for (range, replacement) in edits {
        out.extend([&text[done..range.start().into()], replacement.as_ref()]);
        done = range.end().into();
    }
    out + &text[done..]
}

/// The replacements that format a file, in order: one for each statement, and for each gap between two, that changes.
pub fn format_edits(text: &str, style: Option<Style>) -> Vec<(TextRange, String)> {
    edits_and_errors(text, style).0
}

fn edits_and_errors(text: &str, style: Option<Style>) -> (Vec<(TextRange, String)>, Vec<SyntaxError>) {
    let prefixes: Prefixes = prefix_declarations(text).iter().collect();
    let Lowered { statements, errors, .. } = lower(text, &prefixes, 0, Detail::Axioms(crate::formats::Keep::Logic));
    // The one after the first statement is the first that is surely rewritten, so a second pass finds the same.
    let rest = &text[statements.first().map_or(0, |first| first.range.end().into())..];
    let line_break = line_break(if rest.contains(['\n', '\r']) { rest } else { text });
    let mut edits = Vec::new();
    let mut replace = |range: TextRange, new: String| {
        let new = if line_break == "\n" { new } else { new.replace('\n', line_break) };
        if new != text[range] {
            edits.push((range, new));
        }
    };
    let body = text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len();
    let (mut parser, mut done) = (Parser::new(text, 0), body);
    for statement in statements {
        let Some(parsed) = parser.next_statement() else { break };
        let (start, end) = (usize::from(statement.range.start()), usize::from(statement.range.end()));
        let is_broken = statement.kind == StatementKind::Broken;
        let start = if is_broken { line_start(text, start).max(body) } else { start };
        replace(span(done, start), layout::gap(&text[done..start], done > body, true));
        if is_broken {
            done = text[end..].find(['\n', '\r']).map_or(text.len(), |length| end + length);
        } else {
            replace(statement.range, format_statement(text, parsed, style));
            done = end;
        }
    }
    replace(span(done, text.len()), layout::gap(&text[done..], done > body, false));
    (edits, errors)
}

fn format_statement(text: &str, parsed: Parsed, style: Option<Style>) -> String {
    let restyled = style.and_then(|style| restyle::restyle(text, parsed.node, style));
    restyled.and_then(|restyled| lay_out(&restyled)).unwrap_or_else(|| layout::statement(text, parsed))
}

/// Formats a text that is one statement; none if it has an error.
pub(super) fn lay_out(statement: &str) -> Option<String> {
    let mut parser = Parser::new(statement, 0);
    let parsed = parser.next_statement().filter(|parsed| parsed.errors.is_empty())?;
    Some(layout::statement(statement, parsed))
}
