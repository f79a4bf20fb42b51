//! The reasoner as a whole, on seeded random ontologies.

mod completeness;
mod edits;
mod naive;
mod routing;
mod scale;
mod textbook;
