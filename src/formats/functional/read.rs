//! Reads a whole document of functional syntax, or a single axiom.

use super::lexer::{Lexer, Name};
use super::{header, lower, split};
use crate::formats::prefixes::Namespaces;
use crate::formats::reading::{VACUOUS, is_vacuous};
use crate::formats::structure::{Fault, Parser, Token, Tokens};
use crate::formats::{Detail, Error, Options, Reading, whole};
use crate::model::{Annotated, Iri};

/// The axiom of an `owl` statement. `resolve` gives each name's IRI, or the reason why it has none.
pub fn read_axiom<'a>(
    text: &'a str,
    resolve: &mut dyn FnMut(Name<'a>) -> Result<Iri, String>,
) -> Result<Annotated, Box<Fault>> {
    let mut parser = Parser::new(Lexer::new(text, 0, true, resolve));
    let (axiom, annotations) = parser.axiom()?;
    if parser.tokens.token() != Token::End {
        return Err(parser.expected("the end of the statement"));
    }
    if is_vacuous(&axiom) {
        return Err(Box::new(Fault { offset: 0, message: VACUOUS.into(), skippable: false }));
    }
    let mut annotated = Annotated { axiom: axiom.into(), annotations: annotations.into() };
    crate::formats::extensions::mark_short_chain(&mut annotated);
    Ok(annotated)
}

/// The inverse of [`super::plain_axiom`].
pub fn read_plain_axiom(text: &str, scope: u32) -> Option<Annotated> {
    let namespaces = Namespaces::new(&[], scope);
    read_axiom(text, &mut |name| namespaces.resolve(name.spelling)).ok()
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Error> {
    read_in_chunks(text, options, whole::CHUNK_BYTES)
}

fn read_in_chunks(text: &str, options: &Options, bytes: usize) -> Result<Reading, Error> {
    let chunks = split(text, bytes);
    let header = header(&text[chunks[0].clone()]);
    let (namespaces, detail) = (Namespaces::new(&header.prefixes, options.scope), Detail::Axioms(options.keep));
    let mut reading =
        whole::read(text, &chunks, |chunk, place| lower(chunk, place, &namespaces, header.has_returns, detail))?;
    reading.document.prefixes = header.prefixes;
    Ok(reading)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(text: &str) -> String {
        read(text, &Options::default()).unwrap_err().to_string()
    }

    #[test]
    fn a_literal_that_holds_axioms_is_never_cut() {
        let axioms = "SubClassOf(:A :B)\nAnnotationAssertion(:p :A \"\nSubClassOf(:X :Y)\nOops)\n\")\n".repeat(20);
        let text = format!("Prefix(:=<urn:a#>)\nOntology(\n{axioms})\n# Made by a tool\n");
        let whole = read(&text, &Options::default()).unwrap();
        assert_eq!((whole.lines.len(), &whole.lines[..3]), (40, &[3, 4, 8][..]));
        for size in 1..90 {
            let pieces = read_in_chunks(&text, &Options::default(), size).unwrap();
            assert_eq!((&pieces.document, &pieces.lines), (&whole.document, &whole.lines));
        }
    }

    #[test]
    fn errors_name_the_place_and_the_cause() {
        assert_eq!(error("Ontology(\nSubClassOf(<urn:a>))"), "2:19: expected a class, found `)`");
        assert_eq!(error("Ontology(SubClassOf(x:a x:b))"), "1:21: the prefix `x:` is not declared");
        assert!(error("Ontology(SubClassOf(<urn:a> <urn:b>)").contains("truncated"));
        assert!(
            error("Ontology(SubClassOf(<urn:a> <urn:b>))\nSubClassOf(<urn:a> <urn:c>))")
                .starts_with("1:37: this `)` ends the ontology")
        );
    }

    #[test]
    fn what_owl_lacks_is_named_and_skipped() {
        let text =
            "Ontology(\nGraphRule(Body() \")\")\nSubClassOf(<urn:a> Most(<urn:b>))\nSubClassOf(<urn:a> <urn:b>))";
        let reading = read(text, &Options::default()).unwrap();
        let omissions: Vec<_> = reading.omissions.iter().map(|o| (o.line, o.message.as_str())).collect();
        assert_eq!(omissions, [(2, "`GraphRule` is not part of OWL 2"), (3, "`Most` is not part of OWL 2")]);
        assert_eq!(reading.lines, [4]);
    }

    #[test]
    fn a_statement_has_bare_names_hints_and_escapes() {
        let mut seen = Vec::new();
        let text = "HasKey(Annotation(note \"a\\n\") Organ |an organ| (r) ())";
        let key = read_axiom(text, &mut |name| {
            seen.push((name.spelling, name.offset));
            Ok(Iri::new(name.spelling))
        });
        assert_eq!(super::super::plain_axiom(&key.unwrap()), "HasKey(Annotation(<note> \"a\\n\") <Organ> (<r>) ())");
        assert_eq!(seen, [("note", 18), ("Organ", 30), ("r", 48)]);
    }
}
