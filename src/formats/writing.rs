//! What all writers share: the way from a document to one that a format can hold, and the account of what it cannot.

use super::canonical::canonicalize;
use super::functional::describe;
use super::prefixes::Abbreviations;
use super::references::has_scheme;
use super::structure::Emit;
use super::structure::{Leaf, each_iri, each_leaf};
use super::{Format, Options, declarations, dig, extensions, functional, manchester, obo, owl_xml, rdf, xml};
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

    /// Whether there is no obstacle to writing an item; if there is, the item is named as left out.
    pub(super) fn admits(&mut self, item: &impl Emit, obstacle: Option<&str>) -> bool {
        obstacle.inspect(|reason| self.omit(item, reason)).is_none()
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
    } else if iri && !is_xml && (text.is_empty() || format != Format::El && text.contains(breaks_brackets)) {
        Some("an IRI in it is empty, or has white space or an angle bracket")
    } else if iri && format == Format::Dig && text.contains(['<', '>', '\n']) {
        // What DIG lacks is carried in functional syntax.
        Some("an IRI in it has a line break or an angle bracket")
    } else if iri && format == Format::Manchester && text.contains('"') {
        Some("an IRI in it has a quotation mark")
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
        written.admits(item, found)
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
    if extensions::export(&mut document, format, &mut written) {
        canonicalize(&mut document);
    }
    let goes_by_declarations = format.is_rdf() || format == Format::Manchester;
    if goes_by_declarations {
        declarations::complete(&mut document, format);
    }
    match format {
        Format::El | Format::Functional => written.text = functional::write(&document, &Abbreviations::of(&document)),
        Format::OwlXml => written.text = owl_xml::write(&document, &Abbreviations::of(&document)),
        Format::RdfXml | Format::Turtle | Format::NTriples => rdf::write(&mut document, format, &mut written),
        Format::Manchester => manchester::write(&mut document, &mut written),
        Format::Obo => obo::write(&document, &mut written),
        Format::Dig => dig::write(std::mem::take(&mut document), &mut written),
    }
    if goes_by_declarations {
        omit_misread(&document, format, &mut written);
    }
    written
}

/// Names the axioms that would come back as others, since one IRI is two kinds of property, or a class and a datatype.
fn omit_misread(document: &Document, format: Format, written: &mut Written) {
    let ambiguous = declarations::ambiguous(document);
    if ambiguous.is_empty() {
        return;
    }
    let mut back =
        super::parse(&written.text, format, &Options::default()).map(|reading| reading.document).unwrap_or_default();
    canonicalize(&mut back);
    for annotated in &document.axioms {
        let (mut is_ambiguous, mut has_anonymous) = (false, false);
        each_iri(annotated, &mut |iri| {
            is_ambiguous |= ambiguous.contains(&iri);
            has_anonymous |= iri.is_anonymous();
        });
        if is_ambiguous
            && !has_anonymous
            && !rdf::is_reshaped(&annotated.axiom)
            && back.axioms.binary_search(annotated).is_err()
        {
            written.omit(
                annotated,
                &format!("an IRI in it is several kinds of entity, which {} cannot tell apart", format.name()),
            );
        }
    }
}

/// Deep levels are not indented further, which keeps the size of a text linear.
pub(super) fn push_indent(out: &mut String, depth: usize) {
    out.extend(std::iter::repeat_n("    ", depth.min(24)));
}
