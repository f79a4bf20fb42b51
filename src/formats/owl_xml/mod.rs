//! OWL/XML: the structure of functional syntax, as elements.

mod read;
mod write;

pub use read::{peek, read};
pub(super) use write::write;
