//! Finds where a file in a read-only format spells its names. Its reader keeps only the line of each axiom.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Format;
use super::lines::line_end;
use super::prefixes::Namespaces;
use crate::model::{Document, Iri};

/// The attributes whose values are names: of RDF/XML, OWL/XML and DIG.
const NAMING: [&str; 7] = ["about", "resource", "ID", "datatype", "IRI", "abbreviatedIRI", "name"];

struct Finder<'a> {
    text: &'a str,
    names: &'a FxHashSet<Iri>,
    by_local_name: FxHashMap<&'static str, SmallVec<[Iri; 1]>>,
    namespaces: Namespaces,
    /// XML's entities.
    entities: FxHashMap<&'a str, &'a str>,
    base: &'a str,
    found: Vec<(Range<usize>, Iri)>,
}

/// Each place where the text spells one of `names`, in order. A spelling that could be two of them is left out.
pub fn spellings(text: &str, format: Format, document: &Document, names: &FxHashSet<Iri>) -> Vec<(Range<usize>, Iri)> {
    let mut by_local_name = FxHashMap::<_, SmallVec<_>>::default();
    for &name in names {
        by_local_name.entry(name.local_name()).or_default().push(name);
    }
    let (namespaces, base) = (Namespaces::new(&document.prefixes, 0), document.iri.map_or("", Iri::as_str));
    let mut finder =
        Finder { text, names, by_local_name, namespaces, entities: FxHashMap::default(), base, found: Vec::new() };
    match format {
        Format::RdfXml | Format::OwlXml | Format::Dig => finder.xml(format),
        _ => finder.words(format == Format::Manchester),
    }
    finder.found
}

impl<'a> Finder<'a> {
    fn keep(&mut self, range: Range<usize>, name: Option<Iri>) {
        self.found.extend(name.filter(|name| self.names.contains(name)).map(|name| (range, name)));
    }

    fn prefixed(&self, spelling: &str) -> Option<Iri> {
        let (prefix, local) = spelling.split_once(':').unwrap_or(("", spelling));
        self.namespaces.join(prefix, local).ok()
    }

    /// An IRI that may be relative, or start with an entity.
    fn reference(&self, spelling: &str) -> Option<Iri> {
        if let Some((entity, rest)) = spelling.strip_prefix('&').and_then(|rest| rest.split_once(';')) {
            return Iri::existing(&[self.entities.get(entity)?, rest].concat());
        } else if super::references::has_scheme(spelling) {
            return Iri::existing(spelling);
        }
        let alike = self.by_local_name.get(spelling.rsplit(['#', '/']).next()?)?;
        let mut fitting: SmallVec<[Iri; 2]> =
            alike.iter().copied().filter(|it| it.as_str().ends_with(spelling)).collect();
        if fitting.len() > 1 {
            fitting
                .retain(|it| it.as_str().strip_prefix(self.base).is_some_and(|rest| rest.len() <= spelling.len() + 1));
        }
        fitting.pop().filter(|_| fitting.is_empty())
    }

    fn after(&self, from: usize, end: &str) -> usize {
        memchr::memmem::find(&self.text.as_bytes()[from..], end.as_bytes())
            .map_or(self.text.len(), |at| from + at + end.len())
    }

    fn xml(&mut self, format: Format) {
        let (text, mut at) = (self.text, 0);
        while let Some(start) = memchr::memchr(b'<', &text.as_bytes()[at..]).map(|found| at + found + 1) {
            let rest = &text[start..];
            at = if rest.starts_with("!--") {
                self.after(start, "-->")
            } else if rest.starts_with("![CDATA[") {
                self.after(start, "]]>")
            } else if let Some(declaration) = rest.strip_prefix("!ENTITY") {
                let mut parts = declaration.splitn(3, ['"', '\'']);
                self.entities.extend(parts.next().map(str::trim).zip(parts.next()));
                start
            } else if rest.starts_with(['!', '?', '/']) {
                start
            } else {
                self.tag(start, format)
            };
        }
    }

    /// Gives the end of the tag.
    fn tag(&mut self, start: usize, format: Format) -> usize {
        let text = self.text;
        let end_of = |from: usize, ends: &[char]| text[from..].find(ends).map_or(text.len(), |length| from + length);
        let mut at = end_of(start, &[' ', '\t', '\r', '\n', '>', '/']);
        let element = &text[start..at];
        if format == Format::RdfXml {
            self.keep(start..at, self.prefixed(element));
        }
        loop {
            let quote = end_of(at, &['"', '\'', '>']);
            let Some(mark) = text[quote..].chars().next().filter(|&mark| mark != '>') else {
                at = quote;
                break;
            };
            let (attribute, value) =
                (text[at..quote].trim().trim_end_matches('=').trim_end(), quote + 1..end_of(quote + 1, &[mark]));
            match attribute.rsplit(':').next().unwrap_or_default() {
                "base" => self.base = &text[value.clone()],
                "abbreviatedIRI" => self.keep(value.clone(), self.prefixed(&text[value.clone()])),
                "name" if format != Format::Dig => {}
                local if NAMING.contains(&local) => self.keep(value.clone(), self.reference(&text[value.clone()])),
                _ => {}
            }
            at = text.len().min(value.end + 1);
        }
        if at < text.len() && format == Format::OwlXml && element.ends_with("IRI") {
            let content = at + 1..end_of(at, &['<']);
            let spelling = &text[content.clone()];
            self.keep(
                content,
                if element.ends_with("AbbreviatedIRI") { self.prefixed(spelling) } else { self.reference(spelling) },
            );
        }
        at
    }

    /// The end of the string that starts at `start`.
    fn string_end(&self, start: usize) -> usize {
        let bytes = self.text.as_bytes();
        let mark = &bytes[start..start + if bytes[start..].starts_with(&[bytes[start]; 3]) { 3 } else { 1 }];
        let mut at = start + mark.len();
        while at < bytes.len() && !bytes[at..].starts_with(mark) {
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        bytes.len().min(at + mark.len())
    }

    /// Turtle, N-Triples and Manchester syntax. Only the last has names without a colon.
    fn words(&mut self, has_bare_names: bool) {
        let (text, mut at) = (self.text, 0);
        let is_word = |c: char| c.is_alphanumeric() || "_-.:%".contains(c);
        while let Some(first) = text[at..].chars().next() {
            let start = at;
            at = match first {
                '#' => line_end(text, start),
                '"' | '\'' => self.string_end(start),
                '<' => text[start..].find(['>', ' ', '\n']).map_or(text.len(), |length| start + length + 1),
                _ if is_word(first) => text[start..].find(|c| !is_word(c)).map_or(text.len(), |length| start + length),
                _ => start + first.len_utf8(),
            };
            let word = text[start..at].trim_end_matches('.');
            let name = match word.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
                Some(reference) => self.reference(reference),
                None if !is_word(first) || word.ends_with(':') => None,
                None => (has_bare_names || word.contains(':')).then(|| self.prefixed(word)).flatten(),
            };
            self.keep(start..start + word.len(), name);
        }
    }
}
