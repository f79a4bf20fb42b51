//! Tests of the real binary. They are one crate, since each test crate costs a link.

mod language;
mod shell;
mod support;
