//! Writes OWL/XML.

use crate::formats::prefixes::{Abbreviations, node_label};
use crate::formats::structure::{Emit, Keyword, Sink};
use crate::formats::table::word_for;
use crate::formats::writing::push_indent;
use crate::formats::xml::{self, push_attribute, push_text};
use crate::model::{Document, Entity, EntityKind, Iri, Literal, namespace};

struct Writer<'a> {
    out: String,
    names: &'a Abbreviations,
    depth: usize,
}

impl Writer<'_> {
    fn start(&mut self, element: &str, attribute: Option<(&str, &str)>) {
        push_indent(&mut self.out, self.depth);
        self.out.extend(["<", element]);
        if let Some((name, value)) = attribute {
            push_attribute(&mut self.out, name, value);
        }
    }

    fn enter(&mut self, element: &str, attribute: Option<(&str, &str)>) {
        self.start(element, attribute);
        self.out.push_str(">\n");
        self.depth += 1;
    }

    fn leave(&mut self, element: &str) {
        self.depth -= 1;
        push_indent(&mut self.out, self.depth);
        self.out.extend(["</", element, ">\n"]);
    }

    fn leaf(&mut self, element: &str, attribute: Option<(&str, &str)>, text: &str) {
        self.start(element, attribute);
        if text.is_empty() {
            return self.out.push_str("/>\n");
        }
        self.out.push('>');
        push_text(&mut self.out, text);
        self.out.extend(["</", element, ">\n"]);
    }
}

impl Sink for Writer<'_> {
    fn open(&mut self, keyword: Keyword) {
        self.enter(keyword.name(), None);
    }

    fn close(&mut self, keyword: Keyword) {
        if keyword != Keyword::Variable {
            self.leave(keyword.name());
        }
    }

    fn name(&mut self, iri: Iri, kind: Option<EntityKind>) {
        if iri.is_anonymous() {
            return self.leaf("AnonymousIndividual", Some(("nodeID", &node_label(iri))), "");
        }
        let short = self
            .names
            .split(iri)
            .filter(|(prefix, _)| !prefix.is_empty())
            .map(|(prefix, local)| [prefix, ":", local].concat());
        match (kind.map(|kind| word_for(Keyword::ENTITIES, kind).name()), short) {
            (Some(element), Some(short)) => self.leaf(element, Some(("abbreviatedIRI", &short)), ""),
            (Some(element), None) => self.leaf(element, Some(("IRI", iri.as_str())), ""),
            (None, Some(short)) => self.leaf("AbbreviatedIRI", None, &short),
            (None, None) => self.leaf("IRI", None, iri.as_str()),
        }
    }

    fn literal(&mut self, literal: &Literal) {
        let datatype = (literal.datatype != Iri::STRING).then(|| ("datatypeIRI", literal.datatype.as_str()));
        self.leaf(
            "Literal",
            literal.language.map(|language| ("xml:lang", language.as_str())).or(datatype),
            &literal.text,
        );
    }

    fn open_count(&mut self, keyword: Keyword, count: u32) {
        self.enter(keyword.name(), Some(("cardinality", &count.to_string())));
    }

    fn declared(&mut self, entity: Entity) {
        self.name(entity.iri, Some(entity.kind));
    }

    fn facet(&mut self, facet: Iri, value: &Literal) {
        self.enter("FacetRestriction", Some(("facet", facet.as_str())));
        self.literal(value);
        self.leave("FacetRestriction");
    }

    fn open_named(&mut self, keyword: Keyword, iri: Iri) {
        let attribute = Some(("IRI", iri.as_str()));
        if keyword == Keyword::Variable {
            self.leaf(keyword.name(), attribute, "")
        } else {
            self.enter(keyword.name(), attribute)
        }
    }
}

pub fn write(document: &Document, names: &Abbreviations) -> String {
    let mut writer = Writer { out: format!("{}<Ontology", xml::DECLARATION), names, depth: 1 };
    push_attribute(&mut writer.out, "xmlns", namespace::OWL);
    for (attribute, iri) in [("ontologyIRI", document.iri), ("versionIRI", document.iri.and(document.version))] {
        if let Some(iri) = iri {
            push_attribute(&mut writer.out, attribute, iri.as_str());
        }
    }
    writer.out.push_str(">\n");
    for (name, namespace) in &names.prefixes {
        writer.start("Prefix", Some(("name", name)));
        push_attribute(&mut writer.out, "IRI", namespace);
        writer.out.push_str("/>\n");
    }
    for iri in document.imported_iris() {
        writer.leaf("Import", None, iri.as_str());
    }
    document.emit(&mut writer);
    writer.out + "</Ontology>\n"
}
