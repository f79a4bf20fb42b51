//! What runs when, and what waits for it.
//!
//! A command or a program has an [`Analysis`], which reasons on its caller's thread when it is asked. An editor has a
//! [`Host`], which applies each edit at once, reasons on a thread for each ontology, and lets requests wait for what they
//! [`Need`]. Both take an ontology through the same steps, those of [`Reasoning`](super::Reasoning).

mod analysis;
pub mod background;
pub mod checks;
mod host;
mod request;
mod session;

use std::io;

pub use self::analysis::Analysis;
pub use self::host::{Host, State};
pub use self::request::{CancelOnDrop, Need};
pub use self::session::Stage;
use crate::model::STACK_BYTES;

/// Starts a thread that can handle concepts.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(work).map(drop)
}
