//! One line of OBO: a tag, its values, a list of xrefs, qualifiers in braces, and a comment.

use std::borrow::Cow;
use std::ops::{Deref, Range};

use smallvec::SmallVec;

use super::tags::{self, Shape};
use crate::formats::error::excerpt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Section {
    Header,
    Term,
    Typedef,
    Instance,
}

/// A part of a line, without its escapes and quotes.
#[derive(Clone, Default)]
pub struct Value<'a> {
    pub text: Cow<'a, str>,
    /// In the line, with the quotes.
    pub range: Range<usize>,
    pub is_quoted: bool,
}

impl Deref for Value<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

#[derive(Default)]
pub struct Clause<'a> {
    pub tag: &'a str,
    pub values: SmallVec<[Value<'a>; 2]>,
    pub xrefs: Vec<Cow<'a, str>>,
    /// Whether one of them has a description, which has no place in OWL.
    pub describes_xref: bool,
    pub qualifiers: Vec<(Cow<'a, str>, Value<'a>)>,
    /// Where its `!` is in the line.
    pub comment: Option<usize>,
}

impl<'a> Clause<'a> {
    pub fn value(&self, index: usize) -> &str {
        self.values.get(index).map_or("", |value| value)
    }

    pub fn qualifier(&self, name: &str) -> Option<&Value<'a>> {
        self.qualifiers.iter().find(|(key, _)| key == name).map(|(_, value)| value)
    }
}

/// The offset in the line, and the cause.
pub type Malformed = (usize, String);

pub fn unescape(raw: &str) -> Cow<'_, str> {
    if !raw.contains('\\') {
        return raw.into();
    }
    let mut chars = raw.chars();
    let next = || match chars.next()? {
        '\\' => chars.next().map(|c| match c {
            'n' => '\n',
            't' => '\t',
            'W' => ' ',
            other => other,
        }),
        c => Some(c),
    };
    std::iter::from_fn(next).collect()
}

fn trimmed(value: Value<'_>) -> Value<'_> {
    let blanks = value.len() - value.trim_ascii_end().len();
    let text = match value.text {
        Cow::Borrowed(text) => text.trim_ascii_end().into(),
        Cow::Owned(text) => text.trim_ascii_end().to_owned().into(),
    };
    Value { text, range: value.range.start..value.range.end - blanks, ..value }
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    line: &'a str,
    rest: &'a str,
}

impl<'a> Cursor<'a> {
    fn expected<T>(&self, what: &str) -> Result<T, Malformed> {
        let found =
            if self.rest.is_empty() { "the end of the line".to_owned() } else { format!("`{}`", excerpt(self.rest)) };
        Err((self.offset(), format!("expected {what}, found {found}")))
    }

    fn offset(&self) -> usize {
        self.line.len() - self.rest.len()
    }

    fn skip_blank(&mut self) {
        self.rest = self.rest.trim_start();
    }

    fn eat(&mut self, c: char) -> bool {
        self.skip_blank();
        self.rest.strip_prefix(c).map(|rest| self.rest = rest).is_some()
    }

    /// The text before the first unescaped byte at which `stops` holds of the rest of the line.
    fn until(&mut self, stops: impl Fn(&[u8]) -> bool) -> Value<'a> {
        let (bytes, mut at) = (self.rest.as_bytes(), 0);
        while at < bytes.len() && (bytes[at] == b'\\' || !stops(&bytes[at..])) {
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        let (text, rest) = self.rest.split_at(at.min(bytes.len()));
        let range = self.offset()..self.offset() + text.len();
        self.rest = rest;
        Value { text: unescape(text), range, is_quoted: false }
    }

    fn optional_id(&mut self) -> Option<Value<'a>> {
        self.skip_blank();
        Some(self.until(|rest| matches!(rest, [b' ' | b'\t' | b'!' | b'{', ..] | [0xc2, 0xa0, ..])))
            .filter(|id| !id.is_empty())
    }

    fn id(&mut self) -> Result<Value<'a>, Malformed> {
        self.optional_id().map_or_else(|| self.expected("an id"), Ok)
    }

    fn optional_quoted(&mut self) -> Result<Option<Value<'a>>, Malformed> {
        if !self.eat('"') {
            return Ok(None);
        }
        let Value { text, range, .. } = self.until(|rest| rest[0] == b'"');
        if !self.eat('"') {
            return self.expected("a closing quote");
        }
        Ok(Some(Value { text, range: range.start - 1..range.end + 1, is_quoted: true }))
    }

    fn quoted(&mut self) -> Result<Value<'a>, Malformed> {
        self.optional_quoted()?.map_or_else(|| self.expected("text in quotes"), Ok)
    }

    fn qualifiers(&mut self, clause: &mut Clause<'a>) -> Result<(), Malformed> {
        if !self.eat('{') {
            return Ok(());
        }
        loop {
            self.skip_blank();
            let name = self.until(|rest| matches!(rest[0], b'=' | b' ' | b'{' | b'}'));
            if name.is_empty() || !self.eat('=') {
                return self.expected("a qualifier such as `source=\"…\"`");
            }
            let value =
                self.optional_quoted()?.unwrap_or_else(|| self.until(|rest| matches!(rest[0], b' ' | b',' | b'}')));
            clause.qualifiers.push((name.text, value));
            if !self.eat(',') {
                return if self.eat('}') { Ok(()) } else { self.expected("`}`") };
            }
        }
    }

    fn end(&mut self, clause: &mut Clause<'a>) -> Result<(), Malformed> {
        self.qualifiers(clause)?;
        clause.comment = self.eat('!').then(|| self.offset() - 1);
        if clause.comment.is_some() || self.rest.is_empty() { Ok(()) } else { self.expected("the end of the line") }
    }

    /// Text up to a comment, to `stop`, or to the qualifiers. Other braces are part of it, as in chemical names.
    fn unquoted(&mut self, stop: u8) -> Value<'a> {
        let line = self.line;
        let opens_qualifiers =
            |length: usize| Cursor { line, rest: &line[line.len() - length..] }.end(&mut Clause::default()).is_ok();
        trimmed(
            self.until(|rest| rest[0] == b'!' || rest[0] == stop || rest[0] == b'{' && opens_qualifiers(rest.len())),
        )
    }

    fn xrefs(&mut self, clause: &mut Clause<'a>) -> Result<(), Malformed> {
        if !self.eat('[') {
            return Ok(());
        }
        loop {
            self.skip_blank();
            let id = trimmed(self.until(|rest| {
                matches!(rest, [b'"' | b']' | b'!' | b'{', ..] | [b',', b' ' | b'\t', ..] | [b',', 0xc2, 0xa0, ..])
            }));
            clause.xrefs.extend(Some(id.text).filter(|id| !id.is_empty()));
            clause.describes_xref |= self.optional_quoted()?.is_some_and(|it| !it.is_empty());
            self.qualifiers(clause)?;
            if !self.eat(',') {
                return if self.eat(']') { Ok(()) } else { self.expected("`]`") };
            }
        }
    }

    fn values(&mut self, shape: Shape, clause: &mut Clause<'a>) -> Result<(), Malformed> {
        let values = &mut clause.values;
        match shape {
            Shape::Text => values.push(self.unquoted(b'!')),
            Shape::Id => values.push(self.id()?),
            Shape::Pair => values.extend([self.id()?, self.id()?]),
            Shape::Ids => values.extend([self.id()?].into_iter().chain(std::iter::from_fn(|| self.optional_id()))),
            Shape::Boolean => match (*self, self.optional_id()) {
                (_, Some(value)) if matches!(&*value, "true" | "false") => values.push(value),
                (before, _) => return before.expected("`true` or `false`"),
            },
            Shape::Xref => {
                values.push(self.unquoted(b'"'));
                values.extend(self.optional_quoted()?);
                self.qualifiers(clause)?;
            }
            Shape::Definition | Shape::Synonym(_) => {
                values.push(self.quoted()?);
                if let Shape::Synonym(scope) = shape {
                    // The text would be cut short, and its rest taken for the scope.
                    if self.rest.starts_with(|c: char| !c.is_whitespace() && !matches!(c, '[' | '!' | '{'))
                        && self.rest.split('[').next().is_some_and(|rest| rest.contains('"'))
                    {
                        return self.expected("a space after the closing quote (write `\\\"` for a quote in the text)");
                    }
                    values.extend(scope.map(|scope| Value { text: scope.into(), ..Value::default() }));
                    while values.len() < 3 && !self.rest.trim_start().starts_with('[') {
                        let Some(word) = self.optional_id() else { break };
                        values.push(word);
                    }
                }
                self.xrefs(clause)?;
            }
            Shape::PropertyValue => {
                values.push(self.optional_quoted()?.map_or_else(|| self.id(), Ok)?);
                values.push(self.optional_quoted()?.map_or_else(|| self.id(), Ok)?);
                values.extend(self.optional_quoted()?.or_else(|| self.optional_id()));
            }
            Shape::Declaration => {
                values.push(self.id()?);
                values.push(self.optional_quoted()?.map_or_else(|| self.id(), Ok)?);
                values.extend(self.optional_quoted()?.or_else(|| self.optional_id()));
            }
        }
        Ok(())
    }
}

/// None for a line that is blank or a comment.
pub fn parse(line: &str, section: Section) -> Result<Option<Clause<'_>>, Malformed> {
    let mut cursor = Cursor { line, rest: line.trim_start() };
    if cursor.rest.is_empty() || cursor.rest.starts_with('!') {
        return Ok(None);
    }
    let Some((tag, rest)) = cursor
        .rest
        .split_once(':')
        .filter(|(tag, _)| !tag.is_empty() && !tag.trim_end().contains(|c: char| c == ' ' || c.is_control()))
    else {
        return cursor.expected("`tag: value`");
    };
    cursor.rest = rest.strip_prefix('\u{a0}').unwrap_or(rest).trim_ascii_start();
    let (tag, shape) = tags::lookup(tag.trim_end(), section);
    let mut clause = Clause { tag, ..Clause::default() };
    cursor.values(shape, &mut clause)?;
    cursor.end(&mut clause)?;
    Ok(Some(clause))
}

/// The comment of a line, from its `!` on.
pub fn comment(line: &str) -> Option<&str> {
    let at = match parse(line, Section::Term).or_else(|_| parse(line, Section::Header)) {
        Ok(Some(clause)) => clause.comment,
        _ => line.find('!'),
    };
    Some(line[at?..].trim_end())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(line: &str) -> String {
        let clause = parse(line, Section::Term).unwrap().unwrap();
        let values: Vec<&str> = clause.values.iter().map(|value| &**value).collect();
        let qualifiers: Vec<_> = clause.qualifiers.iter().map(|(name, value)| (name, &**value)).collect();
        format!("{} {values:?} {:?} {qualifiers:?}", clause.tag, clause.xrefs)
    }

    #[test]
    fn lines_have_the_shapes_of_real_files() {
        for (line, expected) in [
            (r"xref: Wikipedia:Cell\:wall\Wtype", r#"xref ["Wikipedia:Cell:wall type"] [] []"#),
            (
                r#"xref: KEGG COMPOUND:C1 "KEGG \"x\"" {a="b"} ! c"#,
                r#"xref ["KEGG COMPOUND:C1", "KEGG \"x\""] [] [("a", "b")]"#,
            ),
            ("name: N-{2-[(3)]}amide {x} ! note", r#"name ["N-{2-[(3)]}amide {x}"] [] []"#),
            (r#"name: a \{b\} {source="x, y", n=2}"#, r#"name ["a {b}"] [] [("source", "x, y"), ("n", "2")]"#),
            (r#"def: "d!" [A:1,2, B:3 "text", C\:4]"#, r#"def ["d!"] ["A:1,2", "B:3", "C:4"] []"#),
            (r#"exact_synonym: "s" []"#, r#"synonym ["s", "EXACT"] [] []"#),
            ("is_a:\tA:1\u{a0}! tab", r#"is_a ["A:1"] [] []"#),
        ] {
            assert_eq!(parts(line), expected);
        }
    }

    #[test]
    fn a_malformed_line_says_what_was_expected() {
        assert_eq!(
            parse("def: \"cut", Section::Term).err().unwrap(),
            (9, "expected a closing quote, found the end of the line".into())
        );
        assert_eq!(
            parse("is_a: A:1 A:2", Section::Term).err().unwrap(),
            (10, "expected the end of the line, found `A:2`".into())
        );
    }
}
