//! Writes Turtle and N-Triples.

use super::describe::Description;
use super::triples::{Object, Properties};
use super::vocabulary::Word;
use crate::formats::functional::push_literal;
use crate::formats::prefixes::Abbreviations;
use crate::formats::writing::push_indent;
use crate::model::Iri;

struct Writer<'a> {
    out: String,
    names: &'a Abbreviations,
    blanks: usize,
}

impl Writer<'_> {
    fn name(&mut self, iri: Iri) {
        let is_forbidden = |c: char| matches!(c, '"' | '{' | '}' | '|' | '^' | '`' | '\\' | '\0'..=' ');
        if iri.is_anonymous() || !iri.as_str().contains(is_forbidden) {
            return self.names.push(&mut self.out, iri);
        }
        self.out.push('<');
        self.out.extend(
            iri.as_str().chars().map(|c| if is_forbidden(c) { format!("\\u{:04X}", c as u32) } else { c.to_string() }),
        );
        self.out.push('>');
    }

    fn new_line(&mut self, depth: usize) {
        self.out.push('\n');
        push_indent(&mut self.out, depth);
    }

    fn properties(&mut self, properties: &Properties, depth: usize) {
        for (index, (predicate, object)) in properties.iter().enumerate() {
            if index > 0 {
                self.out.push_str(" ;");
            }
            self.new_line(depth);
            if *predicate == Word::Type.iri() {
                self.out.push('a')
            } else {
                self.name(*predicate)
            }
            self.out.push(' ');
            self.object(object, depth);
        }
    }

    fn object(&mut self, object: &Object, depth: usize) {
        match object {
            Object::Name(iri) => self.name(*iri),
            Object::Literal(literal) => push_literal(&mut self.out, literal, true, self.names),
            Object::Blank(properties) => {
                self.out.push('[');
                self.properties(properties, depth + 1);
                self.new_line(depth);
                self.out.push(']');
            }
            Object::List(items) => {
                self.out.push('(');
                for item in items {
                    self.new_line(depth + 1);
                    self.object(item, depth + 1);
                }
                self.new_line(depth);
                self.out.push(')');
            }
        }
    }

    fn fresh(&mut self) -> Iri {
        self.blanks += 1;
        Iri::anonymous(&format!("blank-node-{}", self.blanks), 0)
    }

    /// One line, after those of the blank nodes in the object.
    fn triple(&mut self, subject: Iri, predicate: Iri, object: &Object) {
        let flat = match object {
            Object::Blank(properties) => {
                let node = self.fresh();
                for (predicate, object) in properties.iter() {
                    self.triple(node, *predicate, object);
                }
                &Object::Name(node)
            }
            Object::List(items) => &Object::Name(items.iter().rfold(Word::Nil.iri(), |rest, item| {
                let cell = self.fresh();
                self.triple(cell, Word::First.iri(), item);
                self.triple(cell, Word::Rest.iri(), &Object::Name(rest));
                cell
            })),
            _ => object,
        };
        for part in [&Object::Name(subject), &Object::Name(predicate), flat] {
            self.object(part, 0);
            self.out.push(' ');
        }
        self.out.push_str(".\n");
    }
}

pub fn turtle(descriptions: &[Description], names: &Abbreviations) -> String {
    let mut writer = Writer { out: String::new(), names, blanks: 0 };
    for (name, namespace) in &names.prefixes {
        writer.out.extend(["@prefix ", name, ": <", namespace, "> .\n"]);
    }
    for Description { subject, properties } in descriptions {
        writer.out.push('\n');
        match subject {
            Some(subject) => writer.name(*subject),
            None => writer.out.push_str("[]"),
        }
        writer.properties(properties, 1);
        writer.out.push_str(" .\n");
    }
    writer.out
}

pub fn n_triples(descriptions: &[Description]) -> String {
    let mut writer = Writer { out: String::new(), names: &Abbreviations::new([]), blanks: 0 };
    for Description { subject, properties } in descriptions {
        let subject = subject.unwrap_or_else(|| writer.fresh());
        for (predicate, object) in properties.iter() {
            writer.triple(subject, *predicate, object);
        }
    }
    writer.out
}
