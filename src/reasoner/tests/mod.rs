//! The reasoner as a whole, on seeded random ontologies.

mod edits;
mod naive;
mod textbook;
