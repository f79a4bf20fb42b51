//! OBO 1.2 and 1.4, with the meaning that the OWL API gives them.

mod clause;
mod facts;
mod header;
mod ids;
mod propose;
mod read;
mod stanza;
mod tags;
mod write;

pub use read::{peek, read};
pub use write::write;
