//! What the XML formats share: a small element tree to read, and escaping to write.

mod entities;

use std::borrow::Cow;

use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;
use quick_xml::{Reader, XmlVersion};

pub use self::entities::expand;
use super::error::{excerpt, too_deep};
use super::references::has_scheme;
use super::{Error, Position, Remark};
use crate::model::MAX_NESTING;

/// RDF/XML takes two elements for each level of a concept, and a few go around the outermost.
const MAX_DEPTH: usize = 2 * MAX_NESTING + 8;

/// The local name of the outermost element.
pub fn root_name(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(start) | Event::Empty(start) => return Some(start.local_name().into_inner().to_owned()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

#[derive(Debug, Default)]
pub struct Element<'a> {
    pub qualified_name: &'a str,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
    pub children: Vec<Element<'a>>,
    /// The character data; next to children, without the white space that lays them out.
    pub text: String,
    /// All between the tags, as it is written.
    pub content: &'a str,
    pub offset: usize,
}

impl Element<'_> {
    /// Without its prefix.
    pub fn name(&self) -> &str {
        self.qualified_name.split_once(':').map_or(self.qualified_name, |(_, local)| local)
    }

    pub fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes.iter().map(|(name, value)| (*name, &**value))
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    fn repeated_attribute(&self) -> Option<&str> {
        let mut all: smallvec::SmallVec<[_; 4]> = self.attributes().collect();
        all.sort_unstable();
        all.windows(2).find(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1).map(|pair| pair[0].0)
    }

    /// The prefixes that this element declares; the default one is empty.
    pub fn namespaces(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes().filter_map(|(name, value)| Some((name.strip_prefix("xmlns")?.trim_start_matches(':'), value)))
    }
}

/// Reads a document one subtree at a time, so that a large one is never in memory as a whole.
pub struct Elements<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    depth: usize,
    /// Where the latest event starts.
    offset: usize,
    /// The first text between the elements that were entered, and the offset after it.
    loose: Option<(String, usize)>,
}

impl<'a> Elements<'a> {
    /// `text` has been through [`expand`].
    pub fn new(text: &'a str) -> Elements<'a> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Elements { text, reader, depth: 0, offset: 0, loose: None }
    }

    /// The next element of the one that is open, without its content; none at that one's end.
    pub fn enter(&mut self) -> Result<Option<Element<'a>>, Error> {
        let mut text = String::new();
        let element = self.next_start(&mut text)?;
        if self.loose.is_none() && !text.trim().is_empty() {
            self.loose = Some((excerpt(text.trim()), self.text[..self.offset].trim_end().len()));
        }
        Ok(element)
    }

    /// The next element of the one that is open, whole.
    pub fn subtree(&mut self) -> Result<Option<Element<'a>>, Error> {
        self.enter()?.map(|element| self.fill(element)).transpose()
    }

    /// Reads the content of the element that was just entered.
    pub fn fill(&mut self, mut element: Element<'a>) -> Result<Element<'a>, Error> {
        let start = self.reader.buffer_position() as usize;
        while let Some(child) = self.next_start(&mut element.text)? {
            element.text.truncate(element.text.trim_end().len());
            element.children.push(self.fill(child)?);
        }
        element.content = self.text.get(start..self.offset).unwrap_or_default();
        Ok(element)
    }

    /// Refuses a second document after the first, which would go unread. Names any text that no element was given.
    pub fn finish(mut self) -> Result<Option<Remark>, Error> {
        if self.enter()?.is_some() {
            return Err(self.malformed("an element follows the end of the document"));
        }
        Ok(self.loose.map(|(text, offset)| Remark {
            line: Position::of(self.text, offset).line,
            message: format!("the text `{text}` stands between elements, where it has no meaning"),
        }))
    }

    fn malformed(&self, cause: impl ToString) -> Error {
        Error::at(self.text, self.offset, format!("the XML is malformed: {}", excerpt(&cause.to_string())))
    }

    fn next_start(&mut self, content: &mut String) -> Result<Option<Element<'a>>, Error> {
        loop {
            self.offset = self.reader.buffer_position() as usize;
            match self.reader.read_event() {
                Ok(Event::Start(_)) if self.depth > MAX_DEPTH => {
                    return Err(Error::at(self.text, self.offset, too_deep()));
                }
                Ok(Event::Start(start)) => {
                    self.depth += 1;
                    let element = self.element(start.len()).map_err(|cause| self.malformed(cause))?;
                    return match element.repeated_attribute() {
                        Some(name) => Err(self.malformed(format!("the attribute `{name}` has two values"))),
                        None => Ok(Some(element)),
                    };
                }
                Ok(Event::End(_)) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(None);
                }
                Ok(Event::Eof) if self.depth == 0 => return Ok(None),
                Ok(Event::Text(part)) => content.push_str(&part.xml10_content()),
                Ok(Event::CData(part)) => content.push_str(&part.xml10_content()),
                Ok(Event::GeneralRef(name)) => {
                    let reference = format!("&{};", &*name);
                    content.push_str(&quick_xml::escape::unescape(&reference).map_err(|cause| self.malformed(cause))?);
                }
                Ok(Event::Eof) => return Err(Error::at(self.text, self.offset, TRUNCATED)),
                Ok(_) => {}
                Err(_) if !self.text[self.text.floor_char_boundary(self.offset)..].contains('>') => {
                    return Err(Error::at(self.text, self.offset, TRUNCATED));
                }
                Err(cause) => return Err(self.malformed(cause)),
            }
        }
    }

    /// The element whose start tag was just read, and has `length` bytes after its `<`.
    fn element(&self, length: usize) -> Result<Element<'a>, quick_xml::Error> {
        let tag = self.text.get(self.offset + 1..self.offset + 1 + length).unwrap_or_default();
        let qualified_name = tag.split(char::is_whitespace).next().unwrap_or_default();
        let mut element = Element { qualified_name, offset: self.offset, ..Element::default() };
        for attribute in Attributes::new(tag[qualified_name.len()..].trim_end(), 0).with_checks(false) {
            let attribute = attribute?;
            element
                .attributes
                .push((attribute.key.into_inner().trim(), attribute.normalized_value(XmlVersion::Implicit1_0)?));
        }
        Ok(element)
    }
}

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
pub const TRUNCATED: &str = "the file ends inside an XML element: it is truncated";

/// A reference made absolute.
pub fn resolve<'a>(base: Option<&str>, reference: &'a str) -> Cow<'a, str> {
    match base {
        Some(base) if !has_scheme(reference) && !reference.starts_with("_:") => {
            oxiri::Iri::parse_unchecked(base).resolve_unchecked(reference).into_inner().into()
        }
        _ => reference.into(),
    }
}

/// Whether XML 1.0 has a way to write every character.
pub fn can_hold(text: &str) -> bool {
    !text.contains(|c| matches!(c, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}'))
}

/// Appends the content of an element.
pub fn push_text(out: &mut String, text: &str) {
    push_escaped(out, text, b"&<>\r");
}

/// Appends ` name="value"`.
pub fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(out, value, b"&<>\r\n\t\"");
    out.push('"');
}

fn push_escaped(out: &mut String, text: &str, special: &[u8]) {
    let mut copied = 0;
    for (at, byte) in text.bytes().enumerate().filter(|(_, byte)| *byte <= b'>' && special.contains(byte)) {
        out.push_str(&text[copied..at]);
        out.push_str(match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            b'\r' => "&#13;",
            b'\n' => "&#10;",
            _ => "&#9;",
        });
        copied = at + 1;
    }
    out.push_str(&text[copied..]);
}
