//! Interned names, concepts, axioms and budgets: plain data that every other layer shares.
//!
//! Each variant stands for one OWL 2 form, so that a round trip through the model changes nothing.
//! Ordering is by spelling and never by interned id, so sorted output is the same on every run.

mod axiom;
mod budget;
mod concept;
mod data;
mod document;
mod iri;
mod memory;
mod reachability;
mod signature;

pub use axiom::{Atom, Axiom, Characteristic, Rule, Term};
pub use budget::Budget;
pub use concept::{Bound, Concept, DataRestriction, Role};
pub use data::{DataRange, Literal, preferred};
pub use document::{Annotated, Annotation, AnnotationValue, Document, Expectation, Import, Profile};
pub use iri::{Iri, namespace};
pub use memory::{discard, widen};
pub use reachability::reachable;
pub use signature::{Entity, EntityKind};

/// How deep a concept, data range or annotation may nest, in any format. Every pass over a concept recurses.
pub const MAX_NESTING: usize = 1000;

/// The stack of every thread that handles concepts: enough for [`MAX_NESTING`] levels in a debug build.
pub const STACK_BYTES: usize = 64 << 20;
