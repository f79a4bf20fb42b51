//! OWL 2's structural specification, which functional syntax and OWL/XML both spell out: one parser over the tokens of
//! either, and one walk that drives the writer of either.

mod axioms;
mod emit;
mod keyword;
mod parser;

pub use emit::{Emit, Leaf, Sink, each_iri, each_leaf, nesting};
pub use keyword::Keyword;
pub use parser::{Fault, Parser, Token, Tokens};
