//! OBO 1.2 and 1.4, with the meaning that the OWL API gives them.

mod clause;
mod header;
mod ids;
mod read;
mod stanza;
mod tags;

pub use read::{peek, read};
