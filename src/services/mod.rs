//! What is asked of a reasoner: common subsumers, explanations and differences.

mod components;
pub mod countermodel;
mod definitions;
pub mod diff;
pub mod explain;
pub mod lcs;
pub mod nary;
pub mod normal_forms;
pub mod picture;
pub mod profile;
pub mod redundancy;
pub mod repair;
pub mod structure;
