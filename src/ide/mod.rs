//! What an author asks of an ontology: one feature a file, plain data out. Knows nothing of LSP or JSON.
//!
//! A feature is a function of a [`Context`], and of the reasoner if it needs one. The server and [`Analysis`] both
//! call the same ones.

pub mod actions;
mod analysis;
mod context;
pub mod diagnostics;
#[cfg(test)]
pub mod fixture;
pub mod hierarchy;
pub mod hover;
pub mod lcs;
pub mod markdown;
mod reasoning;
#[cfg(test)]
mod tests;
mod text_edit;
pub mod unknown;

pub use analysis::Analysis;
pub use context::{Context, counted, listed};
pub use reasoning::{DEFAULT_BUDGET, Reasoning};
pub use text_edit::TextEdit;
