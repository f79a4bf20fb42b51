//! What an author asks of an ontology: one feature a file, plain data out. Knows nothing of LSP or JSON.
//!
//! A feature is a function of a [`Context`], and of the reasoner if it needs one. The server and [`Analysis`] both
//! call the same ones.

pub mod actions;
pub mod completion;
pub mod config;
mod context;
pub mod diagnostics;
#[cfg(test)]
mod dialect_tests;
pub mod difference;
pub mod edit;
pub mod explanation;
#[cfg(test)]
pub mod fixture;
pub mod folding;
pub mod formatting;
pub mod hierarchy;
pub mod hover;
pub mod inlay_hints;
pub mod labels;
pub mod lcs;
pub mod lenses;
pub mod markdown;
pub mod naming;
pub mod navigation;
pub mod outline;
pub mod picture;
mod prefixes;
mod reasoning;
pub mod relationships;
pub mod rename;
pub mod schedule;
pub mod search;
pub mod selection;
pub mod since;
mod sparql;
pub mod symbols;
pub mod terms;
#[cfg(test)]
mod tests;
mod text_edit;
pub mod tokens;
pub mod unknown;
pub mod why;

pub use context::{Context, counted, listed, shortened};
pub use edit::Edit;
pub use reasoning::{DEFAULT_BUDGET, Reasoning};
pub use schedule::Analysis;
pub use text_edit::TextEdit;
