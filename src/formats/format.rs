//! The formats, and how one is told from a file's content or from a name.

use std::path::Path;

use super::lines::lines;
use super::xml;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// Recognised here, and read and written by `syntax`.
    El,
    Functional,
    RdfXml,
    Turtle,
    NTriples,
    OwlXml,
    Manchester,
    Obo,
    Dig,
}

const EXTENSIONS: [(&str, Format); 10] = [
    ("el", Format::El),
    ("ofn", Format::Functional),
    ("owl", Format::RdfXml),
    ("rdf", Format::RdfXml),
    ("owx", Format::OwlXml),
    ("omn", Format::Manchester),
    ("ttl", Format::Turtle),
    ("nt", Format::NTriples),
    ("obo", Format::Obo),
    ("dig", Format::Dig),
];

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Format::El => ".el",
            Format::Functional => "functional syntax",
            Format::RdfXml => "RDF/XML",
            Format::Turtle => "Turtle",
            Format::NTriples => "N-Triples",
            Format::OwlXml => "OWL/XML",
            Format::Manchester => "Manchester syntax",
            Format::Obo => "OBO",
            Format::Dig => "DIG",
        }
    }

    pub fn is_rdf(self) -> bool {
        matches!(self, Format::RdfXml | Format::Turtle | Format::NTriples)
    }

    /// Without their dots.
    pub fn extensions() -> impl Iterator<Item = &'static str> {
        EXTENSIONS.iter().map(|(extension, _)| *extension)
    }

    /// What the extension says, in any case, and whether `.gz` follows it.
    pub fn of_path(path: &Path) -> Option<(Format, bool)> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let plain = name.strip_suffix(".gz");
        let (_, extension) = plain.unwrap_or(&name).rsplit_once('.')?;
        EXTENSIONS.iter().find(|(known, _)| *known == extension).map(|(_, format)| (*format, plain.is_some()))
    }

    /// The format of a file that may be in the midst of an edit. The content tells it, and the name only settles what a
    /// half-typed first line leaves open.
    pub fn of(path: &Path, text: &str) -> Format {
        let (told, named) = (Format::detect(text), Format::of_path(path).map(|(format, _)| format));
        if matches!(told, Format::Functional | Format::RdfXml | Format::OwlXml | Format::Dig) {
            return told;
        }
        let head = &text[..text.floor_char_boundary(Format::TELLING_BYTES)];
        let mut signs = lines(head).filter_map(|line| sign(&head[line]));
        match (told, named) {
            (Format::Turtle | Format::NTriples, Some(Format::Turtle | Format::NTriples)) => told,
            (Format::El, Some(Format::El)) => told,
            (Format::Obo, Some(Format::El)) => signs.next().unwrap_or(Format::El),
            (Format::El, Some(named @ (Format::Obo | Format::Functional))) => signs.next().unwrap_or(named),
            (Format::El | Format::Obo, _) => signs.next().unwrap_or(told),
            _ => signs.find(|&sign| sign != Format::El).unwrap_or(told),
        }
    }

    /// How much of the start of a text [`Format::of`] goes by.
    pub const TELLING_BYTES: usize = 16 << 10;

    /// Goes by the first statement that only one format can have. What is nothing else is `.el`.
    pub fn detect(text: &str) -> Format {
        let mut rest = text.trim_start();
        let mut has_prefixes = false;
        while !rest.is_empty() {
            let (line, after) = rest.split_once(['\n', '\r']).unwrap_or((rest, ""));
            if line.split_whitespace().next() == Some("prefix") {
                has_prefixes = true;
            } else if !["#", "!", "<<<<<<<"].iter().any(|mark| line.starts_with(mark)) {
                return match of_statement(&rest[..rest.floor_char_boundary(1 << 20)], line) {
                    Format::NTriples if has_prefixes => Format::Turtle,
                    format => format,
                };
            }
            rest = after.trim_start();
        }
        Format::El
    }
}

/// The one format that can be edited in which a line can stand.
fn sign(line: &str) -> Option<Format> {
    if ["[Term]", "[Typedef]", "format-version:"].iter().any(|start| line.starts_with(start)) {
        Some(Format::Obo)
    } else if ["Prefix(", "Ontology(", "Declaration(", "SubClassOf("].iter().any(|start| line.starts_with(start)) {
        Some(Format::Functional)
    } else {
        let has_operator = ["⊑", "≡", " SubClassOf ", " EquivalentTo ", " <= "].iter().any(|it| line.contains(it));
        (has_operator && !line.contains(['"', '!']) && !line.contains(": ")).then_some(Format::El)
    }
}

fn of_statement(text: &str, line: &str) -> Format {
    let word_end =
        text.find(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '-' | '_' | '@')).unwrap_or(text.len());
    let (word, after) = text.split_at(word_end);
    let is_tag = after
        .strip_prefix(':')
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(|c: char| c.is_whitespace() || c == '<'));
    let is_directive = line.contains('>') && !line.contains(['⊑', '≡']);
    let operand = after.split_whitespace().next().unwrap_or_default();
    let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
    match word {
        "Prefix" | "Ontology" if after.trim_start().starts_with('(') => Format::Functional,
        _ if is("@prefix") || is("@base") => Format::Turtle,
        _ if is("prefix") && is_tag && is_directive => Format::Manchester,
        _ if is("prefix") && is_directive && operand.contains(':') && !after.starts_with(':') => Format::Turtle,
        _ if is("base") && is_directive && operand.starts_with('<') && operand != "<=" => Format::Turtle,
        "format-version" | "data-version" if after.starts_with(':') => Format::Obo,
        "Prefix" | "Ontology" | "Class" | "ObjectProperty" | "DataProperty" | "AnnotationProperty" | "Individual"
        | "Datatype"
            if is_tag =>
        {
            Format::Manchester
        }
        _ if ["[Term]", "[Typedef]", "[Instance]"].iter().any(|stanza| line.starts_with(stanza)) => Format::Obo,
        _ if is_xml(text) => match xml::root_name(text).as_deref() {
            Some("Ontology") => Format::OwlXml,
            Some("tells" | "asks" | "dig") => Format::Dig,
            Some(root)
                if root != "RDF" && ["<tells", "<asks", "<Tells", "<Asks"].iter().any(|part| text.contains(part)) =>
            {
                Format::Dig
            }
            _ => Format::RdfXml,
        },
        _ if is_tag && word.len() > 3 && !line.contains(['⊑', '≡']) && !starts_triple(text) => Format::Obo,
        _ if is_tag && matches!(word, "remark" | "ontology" | "import" | "idspace" | "date") => Format::Obo,
        _ if starts_triple(text) && line.trim_end().ends_with('.') => Format::NTriples,
        _ if starts_triple(text) || text.starts_with('[') => Format::Turtle,
        _ => Format::El,
    }
}

/// An `<iri>` has no white space, and an XML root has attributes or a name that is no IRI.
fn is_xml(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('<') else { return false };
    let name = rest.split(['>', ' ', '\t', '\r', '\n']).next().unwrap_or_default();
    let has_attributes = !rest[name.len()..].starts_with('>') && !name.contains('/');
    rest.starts_with(['?', '!'])
        || has_attributes
        || ["tells", "asks", "dig", "html", "Ontology", "rdf:RDF"].contains(&name)
        || !name.contains([':', '/', '#']) && text.contains(&format!("</{name}>"))
}

/// A subject and a predicate. In `.el`, a name is never followed by another.
fn starts_triple(text: &str) -> bool {
    let is_term = |word: &str| match word.strip_prefix('<') {
        Some(iri) => iri.ends_with('>'),
        None => word.contains(':') && word.chars().all(|c| c.is_alphanumeric() || "_-.:".contains(c)),
    };
    let mut words = text.split_whitespace();
    let (subject, predicate) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    is_term(subject) && (predicate == "a" || is_term(predicate) || subject.contains("><"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_content_tells_the_format() {
        for (text, format) in [
            ("", Format::El),
            ("# a note\nprefix : <urn:a#>\nA ⊑ B", Format::El),
            ("<urn:a> <= <urn:b>", Format::El),
            ("<urn:a> SubClassOf <urn:b>", Format::El),
            ("ontology <urn:o>\nclass A", Format::El),
            ("Ontology ⊑ Document", Format::El),
            ("GO:1 |cell| ⊑ GO:2", Format::El),
            ("base ⊑ <urn:b>", Format::El),
            ("base SubClassOf <urn:b>", Format::El),
            ("BASE <= d some xsd:int[> 5]", Format::El),
            ("PREFIX EquivalentTo <urn:b>", Format::El),
            ("BASE <urn:a/>", Format::Turtle),
            ("PREFIX a: <urn:a#>", Format::Turtle),
            ("# made by a tool\rPrefix (:=<urn:a#>)", Format::Functional),
            ("@prefix : <urn:a#> .", Format::Turtle),
            ("prefix : <urn:a#>\n:A a :B .", Format::Turtle),
            ("[] a <urn:b> .", Format::Turtle),
            ("_:b <urn:p> \"x ⊑ y\" .", Format::NTriples),
            ("<?xml version=\"1.0\"?>\n<!-- <Ontology> -->\n<rdf:RDF/>", Format::RdfXml),
            ("<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\"/>", Format::OwlXml),
            ("<tells><defconcept name=\"A\"/></tells>", Format::Dig),
            ("<task>\n<tells/></task>", Format::Dig),
            ("Prefix a: <urn:a#>", Format::Turtle),
            ("@PREFIX a: <urn:a#> .", Format::Turtle),
            ("PREFIX: : <urn:a#>", Format::Manchester),
            ("Prefix: : <urn:a#>", Format::Manchester),
            ("format-version: 1.2", Format::Obo),
            ("! note\n[Term]\nid: A:1", Format::Obo),
            ("ontology: go", Format::Obo),
        ] {
            assert_eq!(Format::detect(text), format, "{text}");
        }
    }

    #[test]
    fn a_half_typed_first_line_does_not_change_the_format() {
        for (name, text, format) in [
            ("a.obo", "", Format::Obo),
            ("a.obo", "[Te\nid: A:1\n\n[Term]\nid: A:2", Format::Obo),
            ("a.owl", "Pre\nOntology(\n)", Format::Functional),
            ("a.el", "NCBITaxon:\nA ⊑ B", Format::El),
            ("a.obo", "A ⊑ B", Format::El),
            ("a.el", "format-version: 1.2", Format::Obo),
            ("a.owl", "@prefix : <urn:a#> .", Format::Turtle),
        ] {
            assert_eq!(Format::of(Path::new(name), text), format, "{name}: {text}");
        }
    }

    #[test]
    fn an_extension_may_be_upper_case_or_gzipped() {
        assert_eq!(Format::of_path(Path::new("a b/é.v1.OWL.gz")), Some((Format::RdfXml, true)));
        assert_eq!(Format::of_path(Path::new("a.txt")), None);
    }
}
