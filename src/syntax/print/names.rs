//! Names, label hints and literals.

use unicode_normalization::char::is_combining_mark;

use super::{Naming, Printer};
use crate::formats::node_label;
use crate::model::{Iri, Literal, Role};
use crate::syntax::spelling::{nfc, number, write_iri, write_string};
use crate::syntax::words::{self, SHORT_PROPERTIES};
use crate::syntax::{STATEMENT_WORDS, Style, SyntaxKind, hint_for, is_name_char, is_name_start};

/// Whether it can stand after a prefix.
pub(super) fn is_local(text: &str) -> bool {
    text.starts_with(|c: char| (c == '_' || c.is_alphanumeric()) && (c.is_ascii() || !is_combining_mark(c)))
        && text.chars().all(is_name_char)
        && nfc(text) == text
}

pub(super) fn is_prefix(name: &str) -> bool {
    name.is_empty() || name != "_" && name.starts_with(is_name_start) && is_local(name)
}

/// Whether a local name can do without its colon.
fn is_bare(local: &str) -> bool {
    local.starts_with(is_name_start) && SyntaxKind::of_reserved(local).is_none() && !matches!(local, "true" | "false")
}

/// Whether a name is an id that means nothing to a reader, such as `GO:0005739` or `Q42`.
pub fn is_opaque(name: Iri) -> bool {
    let local = name.local_name();
    let digits = local.bytes().filter(u8::is_ascii_digit).count();
    (digits >= 3 || digits > 0 && digits * 2 >= local.len()) && !name.is_anonymous()
}

/// Puts a colon before a bare name at `start` that would open a statement.
pub(super) fn escape_opening_word(out: &mut String, start: usize) {
    let rest = out[start..].trim_start_matches(is_name_char);
    if STATEMENT_WORDS.contains(&&out[start..out.len() - rest.len()]) && !rest.starts_with(':') {
        out.insert(start, ':');
    }
}

impl Printer<'_> {
    /// The shortest spelling, with no hint.
    pub(super) fn push_id(&self, out: &mut String, name: Iri, may_be_bare: bool) {
        if name.is_anonymous() {
            // A document may hold the anonymous individuals of several files.
            let label = if self.is_document { name.as_str().strip_prefix("_:") } else { name.anonymous_label() };
            return match label.filter(|label| is_local(label)) {
                Some(label) => out.extend(["_:", label]),
                None => out.extend(["_:", &node_label(name)]),
            };
        }
        let text = name.as_str();
        let spellings =
            self.prefixes.iter().copied().chain(self.declared.usual_for(name)).filter_map(|(prefix, namespace)| {
                let local = text.strip_prefix(namespace).filter(|local| is_local(local))?;
                Some([prefix, if prefix.is_empty() && may_be_bare && is_bare(local) { "" } else { ":" }, local])
            });
        match spellings.min_by_key(|parts| parts.iter().map(|part| part.len()).sum::<usize>()) {
            Some(parts) => out.extend(parts),
            None => write_iri(out, text),
        }
    }

    /// The label of an opaque id, unless it says no more than the id.
    fn label(&self, name: Iri) -> Option<String> {
        let (Naming::Hints(labels) | Naming::Labels(labels)) = self.naming else { return None };
        let label = Some(name).filter(|&name| is_opaque(name)).and_then(labels)?;
        let letters = |text| str::chars(text).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase);
        let is_news = !label.trim().is_empty() && letters(&label).ne(letters(name.local_name()));
        is_news.then_some(label)
    }

    pub(super) fn push_name_as(&self, out: &mut String, name: Iri, may_be_bare: bool) {
        match (self.label(name), self.naming) {
            (Some(label), Naming::Labels(_)) if label.chars().all(is_name_char) => out.push_str(&label),
            (Some(label), Naming::Labels(_)) => out.extend(["'", &label.replace(char::is_control, " "), "'"]),
            (label, _) => {
                self.push_id(out, name, may_be_bare);
                // A label of several lines has no hint that equals it.
                if let Some(label) = label.filter(|label| !label.contains(char::is_control)) {
                    out.extend([" ", &hint_for(&label)]);
                }
            }
        }
    }

    pub(super) fn push_name(&self, out: &mut String, name: Iri) {
        self.push_name_as(out, name, true);
    }

    pub(super) fn push_annotation_property(&self, out: &mut String, property: Iri) {
        match words::word_for(&SHORT_PROPERTIES, property) {
            Some(word) => out.push_str(word),
            None => {
                let is_short_word = SHORT_PROPERTIES.iter().any(|(word, _)| property.as_str().ends_with(word));
                self.push_name_as(out, property, !is_short_word);
            }
        }
    }

    pub(super) fn push_role(&self, out: &mut String, role: Role) {
        if role.is_inverse() && self.style == Style::Words {
            out.push_str("inverse ");
        }
        self.push_name(out, role.name());
        if role.is_inverse() && self.style == Style::Symbols {
            out.push('⁻');
        }
    }

    pub(super) fn push_literal(&self, out: &mut String, literal: &Literal) {
        let text = &*literal.text;
        let is_boolean = literal.datatype == Iri::BOOLEAN && matches!(text, "true" | "false");
        if is_boolean || number(text.as_bytes()) == Some((text.len(), literal.datatype)) {
            out.push_str(text);
        } else {
            self.push_quoted(out, literal);
        }
    }

    pub(super) fn push_quoted(&self, out: &mut String, literal: &Literal) {
        write_string(out, &literal.text);
        if let Some(language) = literal.language {
            out.extend(["@", language.as_str()]);
        } else if literal.datatype != Iri::STRING {
            out.push_str("^^");
            self.push_id(out, literal.datatype, false);
        }
    }
}
