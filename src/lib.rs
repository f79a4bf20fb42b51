//! Eland: a language server, reasoner and checker for description logic ontologies.
//!
//! The library is one type, [`Ontology`]. It reasons when it is asked something, and then only about what has changed.
//!
//! ```
//! let mut ontology = eland::Ontology::from_text("Endocarditis ⊑ Disease ⊓ ∃located-in.Heart");
//! assert_eq!(ontology.classify().parents("Endocarditis")?, ["Disease"]);
//!
//! ontology.append("HeartDisease ≡ Disease ⊓ ∃located-in.Heart")?;
//! assert_eq!(ontology.classify().parents("Endocarditis")?, ["HeartDisease"]);
//! # Ok::<(), eland::Error>(())
//! ```

mod model;

mod formats;
mod syntax;

mod reasoner;
mod services;

mod workspace;

mod ide;

mod api;
mod cli;
mod lsp;

pub use api::*;
#[doc(hidden)]
pub use cli::main;
