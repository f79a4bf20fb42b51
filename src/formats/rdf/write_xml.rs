//! Writes RDF/XML.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::describe::Description;
use super::triples::{Object, Properties};
use super::vocabulary::Word;
use crate::formats::prefixes::{Abbreviations, known_prefix, node_label};
use crate::formats::writing::push_indent;
use crate::formats::xml;
use crate::model::Iri;

/// A list with literals is written as nested elements; a longer one than this, as a row of labelled cells.
const MAX_NESTED_LIST: usize = 16;

/// A property is an element, so its IRI must end in an XML name.
pub fn split_name(iri: &str) -> Option<(&str, &str)> {
    let tail = &iri[iri.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.')).len()..];
    let local = tail.trim_start_matches(|c: char| !c.is_alphabetic() && c != '_');
    Some(iri.split_at(iri.len() - local.len())).filter(|(namespace, local)| !namespace.is_empty() && !local.is_empty())
}

struct Writer<'a> {
    out: String,
    /// By name.
    prefixes: BTreeMap<String, String>,
    elements: FxHashMap<Iri, String>,
    /// The cells of long lists, which follow the description that they belong to.
    cells: Vec<Description<'a>>,
    cell_count: usize,
}

impl<'a> Writer<'a> {
    fn element(&mut self, iri: Iri) -> String {
        let prefixes = &mut self.prefixes;
        let name = self.elements.entry(iri).or_insert_with(|| {
            let (namespace, local) = split_name(iri.as_str()).expect("other properties were taken out");
            let known = ["rdf", "owl", "rdfs"]
                .into_iter()
                .map(str::to_owned)
                .chain(prefixes.keys().cloned())
                .find(|name| prefixes[name] == namespace);
            let usual = known_prefix(namespace).filter(|usual| usual.1 == namespace).map(|usual| usual.0.to_owned());
            let mut fresh = usual.into_iter().chain((1..).map(|number| format!("ns{number}")));
            let prefix = known.or_else(|| fresh.find(|name| !prefixes.contains_key(name))).unwrap_or_default();
            prefixes.insert(prefix.clone(), namespace.to_owned());
            if prefix.is_empty() { local.to_owned() } else { format!("{prefix}:{local}") }
        });
        name.clone()
    }

    fn open(&mut self, element: &str, depth: usize) {
        push_indent(&mut self.out, depth);
        self.out.extend(["<", element]);
    }

    fn close(&mut self, element: &str, depth: usize) {
        push_indent(&mut self.out, depth);
        self.out.extend(["</", element, ">\n"]);
    }

    fn reference(&mut self, attribute: &str, iri: Iri) {
        match iri.is_anonymous() {
            true => xml::push_attribute(&mut self.out, "rdf:nodeID", &node_label(iri)),
            false => xml::push_attribute(&mut self.out, attribute, iri.as_str()),
        }
    }

    fn node(&mut self, subject: Option<Iri>, properties: &[(Iri, Object<'a>)], depth: usize) {
        let (element, properties) = match properties {
            [(predicate, Object::Name(kind)), rest @ ..]
                if *predicate == Word::Type.iri() && Word::of(*kind).is_some() =>
            {
                (self.element(*kind), rest)
            }
            _ => ("rdf:Description".to_owned(), properties),
        };
        self.open(&element, depth);
        if let Some(subject) = subject {
            self.reference("rdf:about", subject);
        }
        if properties.is_empty() {
            return self.out.push_str("/>\n");
        }
        self.out.push_str(">\n");
        for (predicate, object) in properties.iter() {
            self.property(*predicate, object, depth + 1);
        }
        self.close(&element, depth);
    }

    /// `rdf:parseType="Collection"` cannot hold literals.
    fn spelled_out(&mut self, items: &[Object<'a>]) -> Object<'a> {
        items.iter().rfold(Object::Name(Word::Nil.iri()), |rest, item| {
            let properties: Properties = vec![(Word::First.iri(), item.clone()), (Word::Rest.iri(), rest)];
            if items.len() <= MAX_NESTED_LIST {
                return Object::Blank(properties);
            }
            self.cell_count += 1;
            let cell = Iri::anonymous(&format!("list-cell-{}", self.cell_count), 0);
            self.cells.push(Description { subject: Some(cell), properties });
            Object::Name(cell)
        })
    }

    fn property(&mut self, predicate: Iri, object: &Object<'a>, depth: usize) {
        if let Object::List(items) = object
            && (items.is_empty() || items.iter().any(|item| matches!(item, Object::Literal(_) | Object::List(_))))
        {
            let cells = self.spelled_out(items);
            return self.property(predicate, &cells, depth);
        }
        let element = self.element(predicate);
        self.open(&element, depth);
        match object {
            Object::Name(iri) => {
                self.reference("rdf:resource", *iri);
                return self.out.push_str("/>\n");
            }
            Object::Literal(literal) => {
                if let Some(language) = literal.language {
                    xml::push_attribute(&mut self.out, "xml:lang", language.as_str());
                } else if literal.datatype != Iri::STRING {
                    xml::push_attribute(&mut self.out, "rdf:datatype", literal.datatype.as_str());
                }
                self.out.push('>');
                xml::push_text(&mut self.out, &literal.text);
                return self.close(&element, 0);
            }
            Object::Blank(properties) => {
                self.out.push_str(">\n");
                self.node(None, properties, depth + 1);
            }
            Object::List(items) => {
                self.out.push_str(" rdf:parseType=\"Collection\">\n");
                for item in items {
                    match item {
                        Object::Blank(properties) => self.node(None, properties, depth + 1),
                        Object::Name(iri) => self.node(Some(*iri), &[], depth + 1),
                        Object::Literal(_) | Object::List(_) => unreachable!("such lists are spelled out"),
                    }
                }
            }
        }
        self.close(&element, depth);
    }
}

pub fn write(descriptions: &[Description], names: &Abbreviations) -> String {
    let prefixes = names.prefixes.iter().cloned().collect();
    let mut writer =
        Writer { out: String::new(), prefixes, elements: FxHashMap::default(), cells: Vec::new(), cell_count: 0 };
    for description in descriptions {
        writer.out.push('\n');
        writer.node(description.subject, &description.properties, 1);
        while let Some(cell) = writer.cells.pop() {
            writer.node(cell.subject, &cell.properties, 1);
        }
    }
    let mut header = format!("{}<rdf:RDF", xml::DECLARATION);
    for (name, namespace) in &writer.prefixes {
        header.push_str("\n   ");
        xml::push_attribute(
            &mut header,
            if name.is_empty() { "xmlns".to_owned() } else { format!("xmlns:{name}") }.as_str(),
            namespace,
        );
    }
    writer.out.insert_str(0, &(header + ">\n"));
    writer.out + "</rdf:RDF>\n"
}
