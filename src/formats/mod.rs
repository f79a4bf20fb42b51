//! OWL, OBO and DIG to and from `model`, and the decoding of files. Knows nothing of reasoning.
//!
//! [`load`] turns a path into text and tells its [`Format`], and [`read`] turns that into a [`Document`].

mod anonymous;
mod atomic;
mod canonical;
mod catalog;
mod causes;
mod comments;
mod declarations;
mod difference;
pub mod dig;
mod encoding;
mod error;
mod extensions;
mod file;
mod format;
pub mod functional;
pub mod lines;
mod lowered;
mod manchester;
pub mod obo;
pub mod order;
mod owl_xml;
mod prefixes;
mod rdf;
mod reading;
mod references;
mod spellings;
mod structure;
mod subject;
mod syntax_error;
mod table;
#[cfg(test)]
mod tests;
pub mod whole;
mod writing;
mod xml;

pub use anonymous::align_anonymous;
pub use atomic::write_atomically;
pub use canonical::with_concept_replaced;
pub use catalog::Catalog;
pub use comments::comments;
pub use declarations::builtin_kind;
pub use difference::lacking;
pub use encoding::{Encoding, decode};
pub use error::{Error, Position};
pub use extensions::import_by_iri;
pub use extensions::{import_path, is_extended, restore_chunk};
pub use file::{MAX_BYTES, Source, gzip, load, load_head};
pub use format::Format;
pub use functional::{Spelling, read_axiom, write_axiom};
pub use lowered::{Allow, Detail, Lowered, Mention, OntologyHeader, Place, Statement, StatementKind, Usage};
pub use prefixes::{OBO, OBO_IN_OWL, known_namespace, known_prefix, node_label};
pub use rdf::{Node, each_triple};
pub use reading::{Keep, Known, Options, Reading, Remark, is_language, typed_literal};
pub use references::{file_iri, has_scheme, local_path};
pub use spellings::spellings;
pub use structure::{Leaf, each_leaf, nesting};
pub use subject::subject;
pub use syntax_error::{ErrorCode, SyntaxError, span};
pub use writing::{Written, prepare, write};

use crate::model::Document;

/// Reads a text in any format but [`Format::El`].
pub fn read(text: &str, format: Format, options: &Options) -> Result<Reading, Error> {
    let mut reading = match format {
        Format::Functional | Format::Obo => parse(text, format, options)?,
        _ => {
            let text = if encoding::has_unix_line_end(text) { text.into() } else { encoding::unix_line_ends(text) };
            parse(&text, format, options).map_err(|error| causes::explain(&text, error))?
        }
    };
    extensions::restore(&mut reading, options);
    Ok(reading)
}

/// The text as other tools see it.
fn parse(text: &str, format: Format, options: &Options) -> Result<Reading, Error> {
    match format {
        Format::Functional => functional::read(text, options),
        Format::RdfXml | Format::Turtle | Format::NTriples => rdf::read(text, format, options),
        Format::OwlXml => owl_xml::read(text, options),
        Format::Manchester => manchester::read(text, options),
        Format::Obo => obo::read(text, options),
        Format::Dig => dig::read(text, options),
        Format::El => Err(Error::new("this is .el, which has its own reader")),
    }
}

/// The names and imports in the start of a text that has no chunks: RDF, OWL/XML or Manchester syntax.
pub fn peek(head: &str, format: Format, options: &Options) -> Document {
    match format {
        Format::RdfXml | Format::Turtle | Format::NTriples => rdf::peek(head, format, options),
        Format::OwlXml => owl_xml::peek(head),
        Format::Manchester => manchester::peek(head),
        Format::El | Format::Functional | Format::Obo | Format::Dig => Document::default(),
    }
}
