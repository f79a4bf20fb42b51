//! What all writers share: the way from a document to one that a format can hold, and the account of what it cannot.

use super::canonical::canonicalize;
use super::catalog::has_scheme;
use super::functional::describe;
use super::prefixes::Abbreviations;
use super::structure::Emit;
use super::structure::{Leaf, each_leaf};
use super::{Format, extensions, functional, xml};
use crate::model::{Document, Import, Iri};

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

/// Why a format cannot spell a name or a literal.
fn obstacle(leaf: &Leaf, format: Format) -> Option<&'static str> {
    let is_xml = matches!(format, Format::RdfXml | Format::OwlXml | Format::Dig);
    let (iri, text) = match leaf {
        Leaf::Literal(literal) => (false, &*literal.text),
        Leaf::Name(iri, _) if iri.is_anonymous() => return None,
        Leaf::Name(iri, _) => (true, iri.as_str()),
    };
    let breaks_brackets = |c: char| matches!(c, '<' | '>' | '\n') || c.is_whitespace() && format != Format::Functional;
    if is_xml && !xml::can_hold(text) {
        Some("XML cannot hold one of its control characters")
    } else if iri && !is_xml && (text.is_empty() || text.contains(breaks_brackets)) {
        Some("an IRI in it is empty, or has white space or an angle bracket")
    } else if iri && format.is_rdf() && !has_scheme(text) {
        Some("RDF has no relative IRIs")
    } else {
        None
    }
}

/// Puts the document in its canonical order, and takes out what has a name or a literal that the format cannot spell.
pub fn prepare(document: &mut Document, format: Format) -> Written {
    fn fits(item: &impl Emit, format: Format, written: &mut Written) -> bool {
        let mut found = None;
        each_leaf(item, |leaf| found = found.or_else(|| obstacle(&leaf, format)));
        found.inspect(|reason| written.omit(item, reason)).is_none()
    }
    let mut written = Written::default();
    canonicalize(document);
    document.axioms.retain(|axiom| fits(axiom, format, &mut written));
    document.annotations.retain(|annotation| fits(annotation, format, &mut written));
    document.tests.retain(|(_, test)| fits(test, format, &mut written));
    let mut name_fits = |iri: &Iri| fits(&crate::model::AnnotationValue::Iri(*iri), format, &mut written);
    document.imports.retain(|import| if let Import::Iri(iri) = import { name_fits(iri) } else { true });
    (document.iri, document.version) = (document.iri.filter(&mut name_fits), document.version.filter(&mut name_fits));
    written
}

/// The document in any format but [`Format::El`]. The text does not depend on the order of anything in it.
pub fn write(mut document: Document, format: Format) -> Written {
    let mut written = prepare(&mut document, format);
    extensions::export(&mut document, format.is_rdf(), &mut written);
    canonicalize(&mut document);
    written.text = functional::write(&document, &Abbreviations::of(&document));
    written
}
