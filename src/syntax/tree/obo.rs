//! The tree of a chunk of OBO: a statement for each line, or for the lines of one definition.

use rowan::GreenNode;

use super::{Builder, K};
use crate::formats::obo::clause::{Clause, Value};
use crate::formats::obo::tags::{Shape, lookup};
use crate::formats::obo::{DEFINING_TAGS, Line, Section, stanzas};

fn defining_tag(line: &Line) -> Option<&'static str> {
    DEFINING_TAGS.into_iter().find(|tag| line.clause.is_ok() && line.has_tag(tag))
}

impl Builder<'_> {
    fn value(&mut self, line: &Line, node: K, value: &Value) {
        let token = match node {
            K::Literal if value.is_quoted => K::String,
            K::Literal => K::Text,
            _ => K::PrefixedName,
        };
        if !value.range.is_empty() {
            self.leaf(node, token, line.range.start + value.range.start..line.range.start + value.range.end);
        }
    }

    fn values(&mut self, line: &Line, clause: &Clause, section: Section) {
        match (lookup(clause.tag, section).1, &clause.values[..]) {
            (Shape::Pair | Shape::Ids, [relation, target]) if section == Section::Term => {
                self.open(K::Existential, line.range.start + relation.range.start);
                self.value(line, K::Role, relation);
                self.value(line, K::Name, target);
                self.close();
            }
            (shape, values) => {
                for (at, value) in values.iter().enumerate() {
                    let is_text =
                        value.is_quoted || at == 0 && matches!(shape, Shape::Text | Shape::Boolean | Shape::Xref);
                    self.value(line, if is_text { K::Literal } else { K::Name }, value);
                }
            }
        }
    }

    /// All of a line but its comment.
    fn clause(&mut self, line: &Line, section: Section) {
        let (start, first) = (line.range.start, line.range.end - line.text.trim_start().len());
        let Ok(clause) = &line.clause else { return self.token(K::Unknown, first..start + line.text.trim_end().len()) };
        self.token(K::Keyword, first..start + line.text.find(':').unwrap_or_default() + 1);
        self.values(line, clause, section);
        // Its xrefs and qualifiers.
        let end = start + line.text[..clause.comment.unwrap_or(line.text.len())].trim_end().len();
        if end > self.done {
            self.token(K::Text, end - self.text[self.done..end].trim_start().len()..end);
        }
    }
}

pub fn obo(chunk: &str) -> GreenNode {
    let mut builder = Builder::new(chunk, '!');
    for stanza in stanzas(chunk, |_, _| true) {
        if let Some(title) = stanza.title.clone() {
            builder.token(K::Keyword, title);
        }
        for lines in stanza.lines.chunk_by(|a, b| defining_tag(a).is_some() && defining_tag(a) == defining_tag(b)) {
            let nodes: &[K] = match defining_tag(&lines[0]) {
                Some(_) if lines.len() == 1 => &[K::Statement, K::Equivalence],
                Some("union_of") => &[K::Statement, K::Equivalence, K::Disjunction],
                Some(_) => &[K::Statement, K::Equivalence, K::Conjunction],
                None => &[K::Statement, K::Group],
            };
            for &node in nodes {
                builder.open(node, lines[0].range.end - lines[0].text.trim_start().len());
            }
            for line in lines {
                builder.clause(line, stanza.section);
            }
            for _ in nodes {
                builder.close();
            }
        }
    }
    builder.finish()
}
