//! One file for each kind of request: it picks what to wait for, calls a feature of `ide`, and converts the result.

pub mod actions;
pub mod commands;
pub mod diagnostics;
pub mod hierarchy;
pub mod hover;
pub mod lcs;
pub mod lifecycle;
pub mod query;
