//! The `.el` language: lexer, parser, lowering to the model, printer and formatter. Parsing never fails.
//!
//! The unit of work is a *run*: a slice of a file that holds whole statements. Every range is relative to its run.
//! To read a file, cut it with [`split_runs`], gather the [`prefix_declarations`] of all runs into [`Prefixes`],
//! and [`lower`] each run.

mod error;
mod lowered;
mod prefixes;
mod runs;
mod stubs;

pub use error::{ErrorCode, Fix, SyntaxError};
pub use lowered::{Allow, Detail, Lowered, Mention, OntologyHeader, Statement, StatementKind, Usage};
pub use prefixes::{PrefixDeclaration, Prefixes};
pub use rowan::{TextRange, TextSize};
pub use runs::{is_run_boundary, split_runs};
pub use stubs::*;
