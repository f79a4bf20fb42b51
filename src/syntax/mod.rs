//! The `.el` language: lexer, parser, lowering to the model, printer and formatter. Parsing never fails.
//!
//! The unit of work is a *chunk*: a slice of a file that holds whole statements. Every range is relative to its chunk.
//! To read a file, cut it with [`split_chunks`], gather the [`prefix_declarations`] of all chunks into [`Prefixes`],
//! and [`lower`] each chunk. That keeps no tree: the parser fills one flat buffer for each statement in turn, and
//! [`parse_statement_at`] builds a rowan tree from it only for those who ask.

mod chunks;
mod error;
mod flat;
mod format;
mod kind;
mod lexer;
mod lookalikes;
mod lower;
mod lowered;
mod parser;
mod prefixes;
mod print;
mod read;
mod spelling;
mod style;
mod subject;
#[cfg(test)]
mod tests;
mod tree;
mod words;

pub use chunks::{is_chunk_boundary, line_break, split_chunks};
pub use error::{ErrorCode, SyntaxError};
pub use format::{Formatted, format, format_edits};
pub use kind::SyntaxKind;
pub use lower::{lower, parse_axiom, parse_concept, parse_name, prefix_declarations};
pub use lowered::{Allow, Detail, Lowered, Mention, OntologyHeader, Statement, StatementKind, Usage};
pub use prefixes::{PrefixDeclaration, Prefixes};
pub use print::{Printer, choose_prefixes, is_opaque, write_document};
pub use read::{has_comments, read_document};
pub use rowan::{TextRange, TextSize};
pub use spelling::{hint_for, hint_text, is_name_char, is_name_start, write_iri};
pub use style::Style;
pub use subject::subject;
pub use tree::{ConceptNode, StatementNode, SyntaxNode, SyntaxToken, parse_statement_at};
pub use words::{CHARACTERISTICS, STATEMENT_WORDS};
