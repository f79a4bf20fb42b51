//! Reads Turtle, and N-Triples as a part of it.

use std::borrow::Cow;

use oxrdf::Term;
use oxttl::{TurtleParser, TurtleSyntaxError};
use rustc_hash::FxHashMap;

use super::graph::{Graph, Node};
use crate::formats::comments::{Part, TURTLE, pieces};
use crate::formats::error::excerpt;
use crate::formats::reading::{language_tag, typed_literal};
use crate::formats::{Error, Position};
use crate::model::{Iri, Literal};

pub fn read(text: &str, base: Option<&str>, graph: &mut Graph) -> Result<(), Error> {
    let text = &*mended(text);
    // Lenient, since real ontologies have IRIs with `|` or `^` in them.
    let lenient = || TurtleParser::new().lenient();
    let mut parser = base.and_then(|base| lenient().with_base_iri(base).ok()).unwrap_or_else(lenient).low_level();
    let mut reader = Reader { graph, languages: spelled_languages(text), line: 0 };
    let (mut lines, mut waiting, mut next_try) = (text.split_inclusive('\n'), 0, 0);
    while !parser.is_end() {
        // The parser tells no positions, so it gets one line at a time.
        if let Some(line) = lines.next() {
            parser.extend_from_slice(line.as_bytes());
            reader.line += 1;
            waiting += line.len();
            // Each try scans an unfinished literal again from its start.
            if waiting < next_try {
                continue;
            }
            next_try = if waiting > 1 << 16 { waiting * 2 } else { 0 };
        } else {
            parser.end();
        }
        while let Some(triple) = parser.parse_next() {
            let triple = triple.map_err(|error| syntax_error(&error))?;
            let (subject, predicate) = (reader.node(triple.subject.into())?, reader.iri(triple.predicate.as_str())?);
            let object = reader.node(triple.object)?;
            reader.graph.add(subject, predicate, object, reader.line);
            (waiting, next_try) = (0, 0);
        }
    }
    graph.prefixes = parser.prefixes().map(|(name, namespace)| (name.to_owned(), namespace.to_owned())).collect();
    graph.prefixes.sort();
    Ok(())
}

fn syntax_error(error: &TurtleSyntaxError) -> Error {
    let start = error.location().start;
    let message = match error.message() {
        message if message.starts_with("Unexpected end") => {
            "the file ends inside a statement: it is truncated".to_owned()
        }
        message => format!("this is not valid Turtle: {}", excerpt(message)),
    };
    Error { message, position: Some(Position { line: start.line as u32 + 1, column: start.column as u32 + 1 }) }
}

/// The parser turns language tags to lower case; this maps them back to how the file spells them.
fn spelled_languages(text: &str) -> FxHashMap<String, &str> {
    let tags = memchr::memchr_iter(b'@', text.as_bytes()).filter(|&at| text[..at].ends_with(['"', '\'']));
    let tags = tags.filter_map(|at| text[at + 1..].split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next());
    tags.filter(|tag| tag.bytes().any(|byte| byte.is_ascii_uppercase()))
        .map(|tag| (tag.to_ascii_lowercase(), tag))
        .collect()
}

/// Mends what the parser refuses although its meaning is plain: non-breaking spaces between tokens, a locale for a
/// language, and `@PREFIX` or `@BASE`.
fn mended(text: &str) -> Cow<'_, str> {
    fn word(text: &str) -> &str {
        text.split(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '-' | '_')).next().unwrap_or_default()
    }
    let is_directive = |word: &str| ["prefix", "base"].iter().any(|it| word.eq_ignore_ascii_case(it));
    let is_odd = |word: &str| word.contains('_') || is_directive(word) && word.contains(char::is_uppercase);
    if memchr::memmem::find(text.as_bytes(), "\u{a0}".as_bytes()).is_none()
        && !memchr::memchr_iter(b'@', text.as_bytes()).any(|at| is_odd(word(&text[at + 1..])))
    {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    for (part, piece) in pieces(text, TURTLE) {
        if part != Part::Plain {
            plain.push_str(piece);
            continue;
        }
        for (number, piece) in piece.replace('\u{a0}', " ").split('@').enumerate() {
            let (word, rest) = piece.split_at(if number == 0 { 0 } else { word(piece).len() });
            let word = if is_directive(word) { word.to_ascii_lowercase() } else { word.replace('_', "-") };
            plain.extend([if number == 0 { "" } else { "@" }, &word, rest]);
        }
    }
    plain.into()
}

struct Reader<'a> {
    graph: &'a mut Graph,
    languages: FxHashMap<String, &'a str>,
    line: u32,
}

impl Reader<'_> {
    fn iri(&self, text: &str) -> Result<Iri, Error> {
        match memchr::memchr2(b'\n', b'<', text.as_bytes()) {
            Some(end) => {
                Err(Error::on_line(self.line, format!("the IRI `{}` lacks its `>`", excerpt(text[..end].trim_end()))))
            }
            None => Ok(Iri::new(text)),
        }
    }

    fn node(&mut self, term: Term) -> Result<Node, Error> {
        Ok(match term {
            Term::NamedNode(node) => Node::Iri(self.iri(node.as_str())?),
            Term::BlankNode(node) => self.graph.labelled(node.into_string()),
            Term::Literal(literal) => self.graph.add_literal(match literal.language() {
                Some(tag) => {
                    let tag = language_tag(tag).map_err(|cause| Error::on_line(self.line, cause))?;
                    Literal::tagged(literal.value(), self.languages.get(&*tag).copied().unwrap_or(&tag))
                }
                None => typed_literal(literal.value(), self.iri(literal.datatype().as_str())?),
            }),
        })
    }
}
