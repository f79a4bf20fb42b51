//! OBO 1.2 and 1.4, with the meaning that the OWL API gives them.

pub mod clause;
mod facts;
mod header;
mod ids;
pub mod implied;
pub mod layout;
mod lower;
mod parser;
mod propose;
mod read;
mod scope;
mod stanza;
pub mod tags;
mod write;

pub use clause::Section;
pub(super) use clause::comment;
pub use ids::Ids;
pub use lower::{Subject, lower, meaning};
pub use parser::{Line, TITLES, opens_stanza, split, stanzas, tag_in};
pub use propose::{Proposer, unquoted};
pub use read::read;
pub use scope::{DEFINING_TAGS, Header, header};
pub use write::write;
