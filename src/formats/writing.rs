//! What all writers share: the way from a document to one that a format can hold, and the account of what it cannot.

use super::functional::describe;
use super::prefixes::Abbreviations;
use super::structure::Emit;
use super::{Format, canonicalize, extensions, functional};
use crate::model::Document;

#[derive(Debug, Default)]
pub struct Written {
    pub text: String,
    /// What the format cannot hold, and so is missing from the text.
    pub omissions: Vec<String>,
    pub warnings: Vec<String>,
}

impl Written {
    pub(super) fn omit(&mut self, item: &impl Emit, reason: &str) {
        self.omissions.push(format!("`{}`: {reason}", describe(item)));
    }
}

/// The document in any format but [`Format::El`]. The text does not depend on the order of anything in it.
pub fn write(mut document: Document, format: Format) -> Written {
    let mut written = Written::default();
    canonicalize(&mut document);
    extensions::export(
        &mut document,
        matches!(format, Format::RdfXml | Format::Turtle | Format::NTriples),
        &mut written,
    );
    canonicalize(&mut document);
    written.text = functional::write(&document, &Abbreviations::of(&document));
    written
}
