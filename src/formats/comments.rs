//! The comments of a file, which are no part of its ontology, and the quoted text in which their marks mean nothing.

use super::Format;
use super::lines::lines;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Plain,
    /// A backslash escapes what follows it.
    Quoted,
    Verbatim,
    Comment,
}

/// What opens a part, and what closes it.
type Marks = &'static [(&'static str, &'static str, Part)];

pub(super) const TURTLE: Marks = &[
    ("\"\"\"", "\"\"\"", Part::Quoted),
    ("'''", "'''", Part::Quoted),
    ("\"", "\"", Part::Quoted),
    ("'", "'", Part::Quoted),
    ("<", ">", Part::Verbatim),
    ("#", "\n", Part::Comment),
];
const FUNCTIONAL: Marks = &[("\"", "\"", Part::Quoted), ("<", ">", Part::Verbatim), ("#", "\n", Part::Comment)];
const XML: Marks = &[("<![CDATA[", "]]>", Part::Verbatim), ("<!--", "-->", Part::Comment)];

/// Cuts a text into its parts, with their marks.
pub(super) fn pieces(mut rest: &str, marks: Marks) -> impl Iterator<Item = (Part, &str)> {
    // In Manchester syntax, a `<` before a space or `=` is a facet.
    let opened = move |bytes: &[u8]| {
        marks.iter().find(|(open, ..)| bytes.starts_with(open.as_bytes()) && !matches!(bytes, [b'<', b' ' | b'=', ..]))
    };
    std::iter::from_fn(move || {
        let bytes = Some(rest.as_bytes()).filter(|bytes| !bytes.is_empty())?;
        let (open, close, part) = opened(bytes).copied().unwrap_or(("", "", Part::Plain));
        let ends = |bytes| {
            if part == Part::Plain { opened(bytes).is_some() } else { <[u8]>::starts_with(bytes, close.as_bytes()) }
        };
        let has_escapes = part == Part::Quoted || part == Part::Plain && marks != XML;
        let mut at = open.len();
        while at < bytes.len() && !ends(&bytes[at..]) {
            at += if has_escapes && bytes[at] == b'\\' { 2 } else { 1 };
        }
        let piece;
        (piece, rest) = rest.split_at((at + close.len()).min(rest.len()));
        Some((part, piece))
    })
}

/// The comments of a text in any format but [`Format::El`].
pub fn comments(text: &str, format: Format) -> Vec<&str> {
    let marks = match format {
        Format::Turtle | Format::NTriples => TURTLE,
        Format::El | Format::Functional | Format::Manchester => FUNCTIONAL,
        Format::RdfXml | Format::OwlXml | Format::Dig => XML,
        Format::Obo => return lines(text).filter_map(|line| super::obo::comment(&text[line])).collect(),
    };
    pieces(text, marks).filter(|(part, _)| *part == Part::Comment).map(|(_, comment)| comment.trim_end()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_in_a_name_or_a_literal_opens_no_comment() {
        for (format, text, expected) in [
            (Format::Turtle, "<urn:a#b> :c\\#d '''#'x''', \"\\\"#\" . # é\n", "# é"),
            (Format::Functional, "Ontology(<urn:a#b> Annotation(:p \"'#\")) # it's", "# it's"),
            (Format::Manchester, "Class: A SubClassOf: d some integer[< 5] # one\nClass: <urn:a#b>", "# one"),
            (Format::RdfXml, "<a><![CDATA[<!-- no -->]]>\\<!-- yes --></a>", "<!-- yes -->"),
            (Format::Obo, "[Term]\ndef: \"No!\" []\nname: a\\! ! why\n", "! why"),
        ] {
            assert_eq!(comments(text, format), [expected], "{format:?}");
        }
    }
}
