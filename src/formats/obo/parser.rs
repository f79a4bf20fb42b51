//! From text to stanzas and their lines. It never fails: a line that cannot be read keeps its error.

use std::ops::Range;

use super::clause::{self, Clause, Malformed, Section};
use crate::formats::error::excerpt;
use crate::formats::lines::{cut, lines};
use crate::formats::table::meaning;

pub const TITLES: [(&str, Section); 3] =
    [("[Term]", Section::Term), ("[Typedef]", Section::Typedef), ("[Instance]", Section::Instance)];

/// A line that is neither blank nor a comment.
pub struct Line<'a> {
    /// In the chunk, without the line break.
    pub range: Range<usize>,
    pub text: &'a str,
    pub clause: Result<Clause<'a>, Malformed>,
}

/// The header, or the lines under one `[…]`.
pub struct Stanza<'a> {
    pub section: Section,
    /// The line of its `[…]`. None for the header, and for a stanza that a second `id` starts.
    pub title: Option<Range<usize>>,
    /// What is wrong with its `[…]`.
    pub fault: Option<String>,
    pub lines: Vec<Line<'a>>,
}

impl<'a> Line<'a> {
    /// Its tag as it is written, also if the rest cannot be read.
    pub fn has_tag(&self, tag: &str) -> bool {
        self.clause.as_ref().map_or_else(|_| tag_in(self.text).eq_ignore_ascii_case(tag), |clause| clause.tag == tag)
    }
}

impl<'a> Stanza<'a> {
    pub fn clauses(&self) -> impl Iterator<Item = &Clause<'a>> {
        self.lines.iter().filter_map(|line| line.clause.as_ref().ok())
    }

    /// The first value of each clause with a tag.
    pub fn values(&self, tag: &str) -> impl Iterator<Item = &str> {
        self.clauses().filter(move |clause| clause.tag == tag).map(|clause| clause.value(0))
    }

    pub fn id(&self) -> Option<&str> {
        self.values("id").next().filter(|_| self.section != Section::Header)
    }
}

/// What stands before the first colon of a line.
pub fn tag_in(line: &str) -> &str {
    line[..memchr::memchr(b':', line.as_bytes()).unwrap_or(line.len())].trim()
}

/// Whether the line that starts a text opens a stanza.
pub fn opens_stanza(line: &str) -> bool {
    line.trim_start_matches([' ', '\t', '\u{a0}']).starts_with('[')
}

/// Cuts a text into chunks of at least about `bytes` each. They cover it, and there is at least one.
pub fn split(text: &str, bytes: usize) -> Vec<Range<usize>> {
    cut(text, bytes, |at| opens_stanza(&text[at..]))
}

/// The stanzas of a chunk, the first of which is the header, however empty. Only the `wanted` tags are parsed, and `id`.
pub fn stanzas<'a>(text: &'a str, wanted: impl Fn(Section, &str) -> bool) -> impl Iterator<Item = Stanza<'a>> {
    let mut lines = lines(text);
    let mut next = Some(Stanza { section: Section::Header, title: None, fault: None, lines: Vec::new() });
    std::iter::from_fn(move || {
        let mut stanza = next.take()?;
        for range in lines.by_ref() {
            let (content, section) = (&text[range.clone()], stanza.section);
            if opens_stanza(content) {
                next = Some(titled(content, range));
                break;
            }
            if !wanted(section, content) && !tag_in(content).eq_ignore_ascii_case("id") {
                continue;
            }
            let Some(clause) = clause::parse(content, section).transpose() else { continue };
            let is_other_id = |it: &Clause| it.tag == "id" && stanza.id().is_some_and(|id| id != it.value(0));
            if clause.as_ref().is_ok_and(is_other_id) {
                let fault = Some("this stanza has a second `id`: a line such as `[Term]` is missing before it".into());
                next = Some(Stanza { section, title: None, fault, lines: vec![Line { range, text: content, clause }] });
                break;
            }
            stanza.lines.push(Line { range, text: content, clause });
        }
        Some(stanza)
    })
}

/// One whose title is misspelt is read as a term, so that its lines stay live.
fn titled<'a>(line: &str, range: Range<usize>) -> Stanza<'a> {
    const USUAL_LINES: usize = 16;
    let title = line.split('!').next().unwrap_or_default().trim();
    let section = meaning(&TITLES, title);
    let fault = || format!("expected `[Term]`, `[Typedef]` or `[Instance]`, found `{}`", excerpt(title));
    let (fault, lines) = (section.is_none().then(fault), Vec::with_capacity(USUAL_LINES));
    Stanza { section: section.unwrap_or(Section::Term), title: Some(range), fault, lines }
}
