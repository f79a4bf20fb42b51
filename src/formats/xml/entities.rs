//! Expands the entities that a document declares, within limits.

use std::borrow::Cow;

use indexmap::IndexMap;
use quick_xml::Reader;
use quick_xml::events::Event;
use rustc_hash::FxHashMap;

use crate::formats::error::excerpt;
use crate::formats::{Error, MAX_BYTES};

/// Entities abbreviate namespaces, which makes a file two or three times longer at most.
const MAX_EXPANSION: usize = 20;
const MAX_ENTITY_BYTES: usize = 64 << 10;
const MAX_DEPTH: usize = 100;

/// The document without its prolog, and with the entities that the prolog declares written out. Lines keep their
/// numbers. External entities are never fetched.
pub fn expand(text: &str) -> Result<Cow<'_, str>, Error> {
    let mut reader = Reader::from_str(text);
    let (mut entities, mut body) = (Entities::default(), 0);
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::DocType(declarations)) => {
                entities.declare(&declarations).map_err(|cause| Error::at(text, start, cause))?
            }
            Ok(Event::Decl(declaration)) => match declaration.encoding() {
                Some(Ok(name)) if !name.eq_ignore_ascii_case("utf-8") => {}
                _ => continue,
            },
            Ok(Event::Comment(_) | Event::Text(_) | Event::PI(_)) => continue,
            _ => break,
        }
        body = reader.buffer_position() as usize;
    }
    if body == 0 {
        return Ok(text.into());
    }
    let mut expanded = "\n".repeat(text[..body].matches('\n').count());
    let limit = (text.len() * MAX_EXPANSION).clamp(1 << 20, MAX_BYTES as usize);
    entities.substitute(&text[body..], &mut expanded, limit).map_err(|at| {
        Error::at(
            text,
            body + at,
            format!("XML entities expand the file to more than {MAX_EXPANSION} times its size, which is the limit"),
        )
    })?;
    Ok(expanded.into())
}

#[derive(Default)]
struct Entities(FxHashMap<String, String>);

impl Entities {
    fn declare(&mut self, doctype: &str) -> Result<(), String> {
        let (mut rest, mut declared) = (doctype, IndexMap::new());
        while let Some((_, after)) = rest.split_once("<!") {
            rest = if after.starts_with("--") { after.split_once("-->").map_or("", |(_, rest)| rest) } else { after };
            let Some(declaration) = after.strip_prefix("ENTITY") else { continue };
            let Some((name, value)) = declaration.trim_start().split_once(char::is_whitespace) else { continue };
            let value = value.trim_start();
            let Some(quote) = value.chars().next().filter(|c| matches!(c, '"' | '\'')) else {
                return Err(format!("the XML entity `{}` is external or a parameter, and is not read", excerpt(name)));
            };
            let (value, after) = value[1..].split_once(quote).ok_or("an XML entity's value has no closing quote")?;
            rest = after;
            declared.entry(name).or_insert(value);
        }
        let mut room = MAX_ENTITY_BYTES + doctype.len() * MAX_EXPANSION;
        declared.keys().try_for_each(|name| self.define(name, &declared, 0, &mut room))
    }

    /// Expands an entity after those that it refers to, which may be declared later.
    fn define(&mut self, name: &str, all: &IndexMap<&str, &str>, depth: usize, room: &mut usize) -> Result<(), String> {
        let Some(value) = all.get(name).filter(|_| !self.0.contains_key(name)) else { return Ok(()) };
        if depth > MAX_DEPTH {
            return Err(format!(
                "the XML entity `{}` refers to itself, or through over {MAX_DEPTH} others",
                excerpt(name)
            ));
        }
        for (inner, _) in value.split('&').skip(1).filter_map(|reference| reference.split_once(';')) {
            self.define(inner, all, depth + 1, room)?;
        }
        let mut expanded = String::new();
        if self.substitute(value, &mut expanded, MAX_ENTITY_BYTES).is_err() || expanded.len() > *room {
            return Err(format!("the XML entity `{}` expands to more than the limit of 64 KB", excerpt(name)));
        }
        *room -= expanded.len();
        // The value may land in an attribute with either kind of quotes.
        self.0.insert(name.to_owned(), expanded.replace('"', "&quot;").replace('\'', "&apos;").replace('\n', "&#10;"));
        Ok(())
    }

    /// Fails with the offset at which `out` outgrew `limit`.
    fn substitute(&self, text: &str, out: &mut String, limit: usize) -> Result<(), usize> {
        let (mut copied, mut skip_to) = (0, 0);
        for at in memchr::memchr2_iter(b'&', b'!', text.as_bytes()) {
            let rest = &text[at + 1..];
            if at < skip_to {
                continue;
            } else if text.as_bytes()[at] == b'!' {
                let verbatim = [("--", "-->"), ("[CDATA[", "]]>")].into_iter().find(|(open, _)| rest.starts_with(open));
                if let Some((_, close)) = verbatim.filter(|_| text[..at].ends_with('<')) {
                    skip_to = rest.find(close).map_or(text.len(), |end| at + end);
                }
            } else if let Some(end) = rest.bytes().take(256).position(|byte| byte == b';')
                && let Some(value) =
                    self.0.get(&rest[..end]).filter(|_| quick_xml::escape::resolve_xml_entity(&rest[..end]).is_none())
            {
                out.push_str(&text[copied..at]);
                out.push_str(value);
                copied = at + end + 2;
                skip_to = copied;
                if out.len() > limit {
                    return Err(at);
                }
            }
        }
        out.push_str(&text[copied..]);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entities_expand_outside_verbatim_text() {
        let text = "<!DOCTYPE a [\n<!-- <!ENTITY x 'no'> -->\n<!ENTITY x 'urn:'><!ENTITY y \"&x;y'\">]>\n<a b='&y;'><![CDATA[&x;]]>&x;&lt;</a>";
        assert_eq!(expand(text).unwrap(), "\n\n\n<a b='urn:y&apos;'><![CDATA[&x;]]>urn:&lt;</a>");
    }

    #[test]
    fn an_entity_may_refer_to_a_later_one_but_not_to_itself() {
        assert_eq!(expand("<!DOCTYPE a [<!ENTITY x '&y;#'><!ENTITY y 'urn:'>]><a>&x;</a>").unwrap(), "<a>urn:#</a>");
        let circle = expand("<!DOCTYPE a [<!ENTITY x '&y;'><!ENTITY y '&x;'>]><a>&x;</a>");
        assert!(circle.unwrap_err().message.contains("refers to itself"));
    }

    #[test]
    fn expansion_is_bounded() {
        let laughs: String =
            (1..10).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))).collect();
        let nested = format!("<!DOCTYPE a [<!ENTITY e0 'lol'>{laughs}]><a>&e9;</a>");
        assert!(expand(&nested).unwrap_err().message.contains("`e5` expands"));
        let repeated = format!("<!DOCTYPE a [<!ENTITY e '{}'>]><a>{}</a>", "x".repeat(50_000), "&e;".repeat(50_000));
        assert!(expand(&repeated).unwrap_err().message.contains("20 times its size"));
        assert!(
            expand("<!DOCTYPE a [<!ENTITY e SYSTEM 'notes.txt'>]><a>&e;</a>").unwrap_err().message.contains("external")
        );
    }
}
