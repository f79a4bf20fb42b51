//! One file for each kind of request: it picks what to wait for, calls a feature of `ide`, and converts the result.

pub mod actions;
pub mod commands;
pub mod completion;
pub mod diagnostics;
pub mod explain;
pub mod hierarchy;
pub mod hover;
pub mod impact;
pub mod inlay_hints;
pub mod lcs;
pub mod lenses;
pub mod lifecycle;
pub mod navigation;
pub mod picture;
pub mod query;
pub mod ranges;
pub mod rename;
mod reports;
pub mod symbols;
mod terms;
pub mod tokens;
pub mod type_hierarchy;
