//! The dialects that can be edited, and all of `.el`: lexer, parser, lowering, printer and formatter.
//!
//! The unit of work is a *chunk*: a slice of a file that holds whole statements. Every range is relative to its chunk.
//! To read a file, a [`Dialect`] cuts it into chunks, sums their [`Header`]s up to a [`Scope`], and lowers each chunk
//! in that scope. Parsing never fails.

mod chunks;
mod dialect;
mod flat;
mod format;
mod kind;
mod lexer;
mod lookalikes;
mod lower;
mod parser;
mod prefixes;
mod print;
mod read;
mod spelling;
mod style;
#[cfg(test)]
mod tests;
mod tree;
mod words;

pub use dialect::{Dialect, Header, Names, Scope};
pub use format::{Formatted, format, format_edits};
pub use kind::SyntaxKind;
pub use lower::{Vocabulary, lower, parse_axiom, parse_concept, parse_name, prefix_declarations};
pub use prefixes::{PrefixDeclaration, Prefixes};
pub use print::{Printer, choose_prefixes_for, is_opaque, write_document, write_document_with};
pub use read::{has_comments, read_document, read_with};
pub use rowan::{TextRange, TextSize};
pub use spelling::{hint_for, hint_text, is_name_char, is_name_start, write_iri};
pub use style::Style;
pub use tree::{ConceptNode, StatementNode, SyntaxNode, SyntaxToken};
pub use words::{CHARACTERISTICS, STATEMENT_WORDS};

pub use crate::formats::lines::line_break;
pub use crate::formats::{
    Allow, Detail, ErrorCode, Lowered, Mention, OntologyHeader, Place, Statement, StatementKind, SyntaxError, Usage,
    span, subject,
};
