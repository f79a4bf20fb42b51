//! OWL, OBO and DIG to and from `model`, and the decoding of files. Knows nothing of reasoning.
//!
//! [`load`] turns a path into text and tells its [`Format`], and [`read`] turns that into a [`Document`].

mod canonical;
mod catalog;
mod causes;
mod declarations;
mod difference;
pub mod dig;
mod encoding;
mod error;
mod extensions;
mod file;
mod format;
mod functional;
mod imports;
mod manchester;
mod obo;
mod owl_xml;
mod prefixes;
mod rdf;
mod reading;
mod references;
mod structure;
mod table;
#[cfg(test)]
mod tests;
mod writing;
mod xml;

pub use catalog::Catalog;
pub use difference::lacking;
pub use encoding::{Encoding, decode};
pub use error::{Error, Position};
pub use file::{MAX_BYTES, Source, gzip, load, load_head, peek_iris, write_atomically};
pub use format::Format;
pub use functional::{Spelling, read_axiom, write_axiom};
pub use imports::relocate_imports;
pub use prefixes::{known_namespace, known_prefix, node_label};
pub use reading::{Keep, Options, Reading, Remark, is_language, typed_literal};
pub use references::{file_iri, local_path};
pub use writing::{Written, prepare, write};

use crate::model::{Document, Iri};

/// Reads a text in any format but [`Format::El`].
pub fn read(text: &str, format: Format, options: &Options) -> Result<Reading, Error> {
    let keeps_returns = format != Format::Obo && encoding::has_unix_line_end(text);
    let text = if keeps_returns { text.into() } else { encoding::unix_line_ends(text) };
    let mut reading = parse(&text, format, options).map_err(|error| causes::explain(&text, error))?;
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

/// The ontology IRI and version IRI in the start of a text.
fn peek(head: &str, format: Format, options: &Options) -> Vec<Iri> {
    let document = match format {
        Format::Functional => functional::peek(head),
        Format::RdfXml | Format::Turtle | Format::NTriples => rdf::peek(head, format, options),
        Format::Obo => obo::peek(&encoding::unix_line_ends(head)),
        Format::OwlXml => owl_xml::peek(head),
        Format::Manchester => manchester::peek(head),
        Format::El | Format::Dig => Document::default(),
    };
    document.iri.into_iter().chain(document.version).collect()
}
