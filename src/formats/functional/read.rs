//! Reads functional syntax; a large document on all cores.

use rayon::prelude::*;

use super::lexer::{Lexer, Name};
use crate::formats::error::{LineCounter, excerpt};
use crate::formats::prefixes::Namespaces;
use crate::formats::structure::{Fault, Keyword, Parser, Token, Tokens};
use crate::formats::{Error, Options, Reading};
use crate::model::{Annotated, Document, Iri};

/// A document is read in pieces of at least this size.
const PIECE_BYTES: usize = 1 << 20;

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
    let mut annotated = Annotated { axiom: axiom.into(), annotations: annotations.into() };
    crate::formats::extensions::mark_short_chain(&mut annotated);
    Ok(annotated)
}

/// The inverse of [`super::plain_axiom`].
pub fn read_plain_axiom(text: &str, scope: u32) -> Option<Annotated> {
    let namespaces = Namespaces::new(&[], scope);
    read_axiom(text, &mut |name| namespaces.resolve(name.spelling)).ok()
}

fn parser<'a>(
    text: &'a str,
    offset: usize,
    namespaces: &'a Namespaces,
) -> Parser<Lexer<'a, impl FnMut(Name<'a>) -> Result<Iri, String>>> {
    Parser::new(Lexer::new(text, offset, false, |name: Name| namespaces.resolve(name.spelling)))
}

/// Reads the prefixes and the ontology's names, and gives the offset of what follows them.
fn header(text: &str, document: &mut Document) -> Result<usize, Box<Fault>> {
    let standard = Namespaces::new(&[], 0);
    let mut prefixes = parser(text, 0, &standard);
    while prefixes.at(Keyword::Prefix) {
        document.prefixes.push(prefixes.within(|p| {
            let name = p.tokens.spelling().strip_suffix(':').ok_or_else(|| p.expected("a prefix, such as `ex:`"))?;
            p.tokens.advance();
            if p.tokens.spelling() != "=" {
                return Err(p.expected("`=`"));
            }
            p.tokens.advance();
            Ok((name.to_owned(), p.iri(None)?.as_str().to_owned()))
        })?);
    }
    if !prefixes.at(Keyword::Ontology) {
        return Err(prefixes.expected("`Prefix(` or `Ontology(`"));
    }
    prefixes.open()?;
    let namespaces = Namespaces::new(&document.prefixes, 0);
    let mut names = parser(text, prefixes.tokens.offset(), &namespaces);
    for slot in [&mut document.iri, &mut document.version] {
        if names.tokens.token() == Token::Name {
            *slot = Some(names.iri(None)?);
        }
    }
    Ok(names.tokens.offset())
}

pub fn peek(text: &str) -> Document {
    let mut document = Document::default();
    _ = header(text, &mut document);
    document
}

/// The statements that start between two offsets.
struct Piece {
    reading: Reading,
    start: usize,
    /// Where the next statement starts, or the ontology's closing parenthesis is.
    end: Result<usize, Box<Fault>>,
}

fn piece(text: &str, start: usize, limit: usize, namespaces: &Namespaces, options: &Options) -> Piece {
    let mut parser = parser(text, start, namespaces);
    let (mut reading, mut lines) = (Reading::default(), LineCounter::new(text));
    let mut outcome = Ok(());
    while outcome.is_ok() && parser.tokens.offset() < limit && parser.tokens.token() != Token::Close {
        outcome = parser.statement(options.keep, &mut lines, &mut reading);
    }
    Piece { reading, start, end: outcome.map(|()| parser.tokens.offset()) }
}

/// Offsets at which an axiom seems to start, and the end of the text. One inside a literal does no harm: a piece
/// counts only if the one before it ends where it starts.
fn boundaries(text: &str, body: usize, piece_bytes: usize) -> Vec<usize> {
    let next = |&previous: &usize| {
        let from = previous + piece_bytes;
        let bytes = text.as_bytes().get(from..)?;
        memchr::memchr_iter(b'\n', bytes)
            .find(|&at| bytes.get(at + 1).is_some_and(u8::is_ascii_uppercase))
            .map(|at| from + at + 1)
    };
    std::iter::successors(Some(body), next).chain([text.len()]).collect()
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Error> {
    let piece_bytes = PIECE_BYTES.max(text.len() / (4 * rayon::current_num_threads()));
    read_in_pieces(text, options, piece_bytes).map_err(|fault| Error::at(text, fault.offset, fault.message))
}

fn read_in_pieces(text: &str, options: &Options, piece_bytes: usize) -> Result<Reading, Box<Fault>> {
    let mut reading = Reading::default();
    let mut at = header(text, &mut reading.document)?;
    let namespaces = Namespaces::new(&reading.document.prefixes, options.scope);
    let boundaries = boundaries(text, at, piece_bytes);
    let between = |bounds: &[usize]| piece(text, bounds[0], bounds[1], &namespaces, options);
    let pieces: Vec<Piece> = if boundaries.len() > 2 {
        boundaries.par_windows(2).map(between).collect()
    } else {
        vec![between(&boundaries)]
    };
    reading.document.axioms.reserve_exact(pieces.iter().map(|piece| piece.reading.lines.len()).sum());
    for (guess, &limit) in pieces.into_iter().zip(&boundaries[1..]) {
        let piece = if guess.start == at { guess } else { between(&[at, limit]) };
        at = piece.end?;
        reading.append(piece.reading);
    }
    let mut rest = parser(text, at, &namespaces);
    rest.depth = 1;
    rest.close()?;
    if rest.tokens.token() != Token::End {
        let found = excerpt(rest.tokens.spelling());
        return Err(
            rest.fault(format!("`{found}` stands after the end of the ontology: there is a `)` too many before it"))
        );
    }
    Ok(reading)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(text: &str) -> String {
        read(text, &Options::default()).unwrap_err().to_string()
    }

    #[test]
    fn pieces_that_start_inside_a_literal_change_nothing() {
        let axioms = "SubClassOf(:A :B)\nAnnotationAssertion(:p :A \"\nSubClassOf(:X :Y)\nOops)\n\")\n".repeat(20);
        let text = format!("Prefix(:=<urn:a#>)\nOntology(\n{axioms})\n# Made by a tool\n");
        let whole = read(&text, &Options::default()).unwrap();
        assert_eq!((whole.lines.len(), &whole.lines[..3]), (40, &[3, 4, 8][..]));
        for size in 1..90 {
            let pieces = read_in_pieces(&text, &Options::default(), size).unwrap();
            assert_eq!((&pieces.document, &pieces.lines), (&whole.document, &whole.lines));
        }
    }

    #[test]
    fn errors_name_the_place_and_the_cause() {
        assert_eq!(error("Ontology(\nSubClassOf(<urn:a>))"), "2:19: expected a class, found `)`");
        assert_eq!(error("Ontology(SubClassOf(x:a x:b))"), "1:21: the prefix `x:` is not declared");
        assert!(error("Ontology(SubClassOf(<urn:a> <urn:b>)").contains("truncated"));
        assert!(error("Ontology(SubClassOf(<urn:a> <urn:b>))\nSubClassOf(<urn:a> <urn:c>))").starts_with("2:1:"));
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
