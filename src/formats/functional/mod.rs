//! OWL 2 functional syntax: chunks of a file, whole documents, and the single axioms of `owl` statements.

mod chunks;
pub mod layout;
mod lexer;
mod lower;
mod read;
mod write;

pub use chunks::{may_close_literal, may_open_literal, opens_axiom, split};
pub use lexer::tokens;
pub use lower::{Header, header, heading_kind, lower};
pub use read::{read, read_axiom, read_plain_axiom};
pub use write::{Spelling, describe, plain_axiom, write_axiom};
pub(super) use write::{push_literal, write};

pub use super::prefixes::Namespaces;
pub use super::structure::{Keyword, Token};
