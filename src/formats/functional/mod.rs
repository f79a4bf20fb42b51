//! OWL 2 functional syntax: whole documents, and the single axioms of `owl` statements.

mod lexer;
mod read;
mod write;

pub use read::{peek, read, read_axiom, read_plain_axiom};
pub use write::{Spelling, describe, plain_axiom, write_axiom};
pub(super) use write::{push_literal, write};
