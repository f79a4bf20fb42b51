//! Tests of the real binary. They are one crate, since each test crate costs a link.

mod action;
mod cases;
mod check;
mod classify;
mod clients;
mod convert;
mod curating;
mod docs;
mod editing;
mod explain;
mod gate;
mod language;
mod layers;
mod lcs;
mod lsp_client;
mod merge;
mod papers;
mod server;
mod shell;
mod support;
mod transcripts;
