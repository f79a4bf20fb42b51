//! What is asked of a reasoner: common subsumers, explanations and differences.

pub mod profile;
pub mod structure;
