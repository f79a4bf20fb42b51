//! Eland: a language server, reasoner and checker for description logic ontologies.
#![allow(dead_code, unused_imports)]

mod model;

mod formats;
mod syntax;

mod reasoner;
mod services;

mod workspace;

mod ide;

mod cli;
mod lsp;

#[doc(hidden)]
pub use cli::main;
