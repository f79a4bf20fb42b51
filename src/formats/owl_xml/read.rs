//! Reads OWL/XML, by turning each axiom's elements into the tokens of functional syntax.

use crate::formats::error::{LineCounter, excerpt};
use crate::formats::prefixes::Namespaces;
use crate::formats::reading::{language_tag, typed_literal};
use crate::formats::references::has_scheme;
use crate::formats::structure::{Keyword, Parser, Token, Tokens};
use crate::formats::table::{meaning, word_for};
use crate::formats::xml::{self, Element, Elements};
use crate::formats::{Error, Options, Reading};
use crate::model::{Document, EntityKind, Iri, Literal};

struct Flattened<'a> {
    tokens: Vec<(Token, &'a Element<'a>)>,
    at: usize,
    namespaces: &'a Namespaces,
    base: Option<&'a str>,
    /// Whether the base is the file's place, and not something that it states.
    is_placed: bool,
    scope: u32,
}

fn entity_kind(element: &Element) -> Option<EntityKind> {
    meaning(Keyword::ENTITIES, Keyword::parse(element.name())?)
}

impl<'a> Flattened<'a> {
    fn enclosed(&mut self, opening: Token, element: &'a Element, inside: impl FnOnce(&mut Self)) {
        self.tokens.push((opening, element));
        inside(self);
        self.tokens.push((Token::Close, element));
    }

    fn push_all(&mut self, elements: impl IntoIterator<Item = &'a Element<'a>>) {
        for element in elements {
            self.push(element);
        }
    }

    fn push(&mut self, element: &'a Element) {
        let children = &element.children;
        let keyword = match element.name() {
            "Literal" => return self.tokens.push((Token::Literal, element)),
            "IRI" | "AbbreviatedIRI" | "AnonymousIndividual" => return self.tokens.push((Token::Name, element)),
            "FacetRestriction" => {
                self.tokens.push((Token::Name, element));
                return self.push_all(children);
            }
            _ if entity_kind(element).is_some() => return self.tokens.push((Token::Name, element)),
            name => Keyword::parse(name),
        };
        let (annotations, operands) =
            children.split_at(children.iter().take_while(|child| child.name() == "Annotation").count());
        self.enclosed(keyword.map_or(Token::Unknown, Token::Open), element, |this| {
            this.push_all(annotations);
            match (keyword, operands) {
                (Some(Keyword::Declaration), [entity]) if let Some(kind) = entity_kind(entity) => {
                    this.enclosed(Token::Open(word_for(Keyword::ENTITIES, kind)), entity, |this| this.push(entity))
                }
                (Some(Keyword::HasKey), [class, properties @ ..]) => {
                    this.push(class);
                    for data in [false, true] {
                        this.enclosed(Token::Group, element, |this| {
                            this.push_all(
                                properties.iter().filter(|property| (property.name() == "DataProperty") == data),
                            )
                        });
                    }
                }
                _ => {
                    if matches!(keyword, Some(Keyword::Import | Keyword::Variable | Keyword::BuiltInAtom)) {
                        this.tokens.push((Token::Name, element));
                    } else if element.attribute("cardinality").is_some() {
                        this.tokens.push((Token::Number, element));
                    }
                    this.push_all(operands);
                }
            }
        });
    }

    fn element(&self) -> &'a Element<'a> {
        self.tokens[self.at.min(self.tokens.len() - 1)].1
    }

    fn absolute(&self, reference: &str) -> Iri {
        let is_path = self.is_placed || reference.starts_with("./") || reference.starts_with("../");
        match self.base {
            _ if has_scheme(reference) || reference.starts_with("_:") => Iri::new(reference),
            // The OWL API cuts the base off an IRI as text, and so joins them without resolving.
            Some(base) if !(is_path || reference.starts_with('#') && base.contains('#')) => {
                Iri::joined(base, reference)
            }
            base => Iri::new(&xml::resolve(base, reference)),
        }
    }
}

impl Tokens for Flattened<'_> {
    fn token(&self) -> Token {
        self.tokens.get(self.at).map_or(Token::End, |(token, _)| *token)
    }

    fn offset(&self) -> usize {
        self.element().offset
    }

    fn describe(&self) -> String {
        format!("`<{}{}>`", if self.token() == Token::Close { "/" } else { "" }, excerpt(self.element().name()))
    }

    fn advance(&mut self) {
        self.at += 1;
    }

    fn name(&mut self, expected: Option<EntityKind>) -> Result<Iri, String> {
        let element = self.element();
        let found =
            if element.name() == "AnonymousIndividual" { Some(EntityKind::Individual) } else { entity_kind(element) };
        if let Some(expected) = expected.filter(|&expected| found.is_some_and(|found| found != expected)) {
            return Err(format!(
                "expected `<{}>`, found {}",
                word_for(Keyword::ENTITIES, expected).name(),
                self.describe()
            ));
        }
        match element.name() {
            "IRI" => Ok(self.absolute(element.text.trim())),
            "Import" => Ok(Iri::new(&xml::resolve(self.base, element.text.trim()))),
            "AbbreviatedIRI" => self.abbreviated(element.text.trim()),
            _ if let Some(label) = element.attribute("nodeID") => {
                Ok(Iri::anonymous(label.trim_start_matches("_:"), self.scope))
            }
            _ if let Some(short) = element.attribute("abbreviatedIRI") => self.abbreviated(short),
            _ => element
                .attribute("IRI")
                .or(element.attribute("facet"))
                .map(|iri| self.absolute(iri))
                .ok_or_else(|| format!("{} has no IRI", self.describe())),
        }
    }

    fn literal(&mut self) -> Result<Literal, String> {
        let element = self.element();
        let datatype = element
            .attribute("datatypeIRI")
            .map(|iri| self.absolute(iri))
            .filter(|datatype| *datatype != Iri::PLAIN_LITERAL);
        let text = if element.children.is_empty() { &element.text } else { element.content };
        match element.attribute("xml:lang").filter(|tag| !tag.is_empty()) {
            Some(tag) => Ok(Literal::tagged(text, &language_tag(tag)?)),
            None => Ok(typed_literal(text, datatype.unwrap_or(Iri::STRING))),
        }
    }

    fn digits(&self) -> &str {
        self.element().attribute("cardinality").unwrap_or_default().trim()
    }
}

impl Flattened<'_> {
    fn abbreviated(&self, short: &str) -> Result<Iri, String> {
        let (prefix, local) = short.split_once(':').unwrap_or(("", short));
        self.namespaces.join(prefix, local)
    }
}

/// Adds each part that the parser would not look at: its element, what it is, and whether it may have a logical meaning.
fn find_unread<'a>(element: &'a Element<'a>, found: &mut Vec<(&'a Element<'a>, String, bool)>) {
    let name = element.name();
    let (attributes, has_text, has_children): (&[&str], _, _) = match name {
        "Literal" => (&["datatypeIRI"], true, true),
        "IRI" | "AbbreviatedIRI" | "Import" => (&[], true, false),
        "AnonymousIndividual" => (&["nodeID"], false, false),
        "Prefix" => (&["name", "IRI"], false, false),
        "FacetRestriction" => (&["facet"], false, true),
        "BuiltInAtom" => (&["IRI", "abbreviatedIRI"], false, true),
        _ if name == "Variable" || entity_kind(element).is_some() => (&["IRI", "abbreviatedIRI"], false, false),
        _ if name.ends_with("Cardinality") => (&["cardinality"], false, true),
        // The parser reports it.
        _ if Keyword::parse(name).is_none() => return,
        _ => (&[], false, true),
    };
    let is_foreign = |key: &str| key.starts_with("xmlns") || key.contains(':') && key != "xml:base";
    for (key, _) in element.attributes().filter(|(key, _)| !attributes.contains(key) && !is_foreign(key)) {
        found.push((element, format!("the attribute `{}`", excerpt(key)), key == "xml:base"));
    }
    if !has_text && !element.text.trim().is_empty() {
        found.push((element, format!("the text `{}`", excerpt(element.text.trim())), false));
    }
    match element.children.first() {
        Some(child) if !has_children => {
            found.push((element, format!("the element `<{}>`", excerpt(child.name())), true))
        }
        _ if name == "Literal" => {}
        _ => {
            for child in &element.children {
                find_unread(child, found);
            }
        }
    }
}

fn names(root: &Element) -> Document {
    Document {
        iri: root.attribute("ontologyIRI").map(Iri::new),
        version: root.attribute("versionIRI").map(Iri::new),
        ..Document::default()
    }
}

pub fn peek(head: &str) -> Document {
    let text = xml::expand(head).unwrap_or_default();
    Elements::new(&text).enter().ok().flatten().map(|root| names(&root)).unwrap_or_default()
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Error> {
    let text = &*xml::expand(text)?;
    let mut elements = Elements::new(text);
    let root = elements.enter()?.ok_or_else(|| Error::at(text, text.len(), xml::TRUNCATED))?;
    let stated = root.attribute("xml:base").or(root.attribute("ontologyIRI"));
    let (base, is_placed, scope) = (stated.or(options.base.as_deref()), stated.is_none(), options.scope);
    let mut reading = Reading { document: names(&root), ..Reading::default() };
    let (mut namespaces, mut lines) = (Namespaces::new(&[], options.scope), LineCounter::new(text));
    while let Some(element) = elements.subtree()? {
        let (mut unread, mut is_omitted) = (Vec::new(), false);
        find_unread(&element, &mut unread);
        for (inner, what, may_be_logical) in unread {
            let message = format!("`<{}>` has {what}, which OWL/XML does not allow there", excerpt(inner.name()));
            let is_logical = may_be_logical && !matches!(element.name(), "Annotation" | "AnnotationAssertion");
            let report = if is_logical { Reading::omit } else { Reading::stray };
            report(&mut reading, lines.line(inner.offset), message);
            is_omitted |= is_logical;
        }
        if is_omitted {
            continue;
        }
        if let ("Prefix", Some(name), Some(namespace)) =
            (element.name(), element.attribute("name"), element.attribute("IRI"))
        {
            reading.document.prefixes.push((name.trim_end_matches(':').to_owned(), namespace.to_owned()));
            namespaces.declare(name.trim_end_matches(':'), namespace);
            continue;
        }
        let mut tokens = Flattened { tokens: Vec::new(), at: 0, namespaces: &namespaces, base, is_placed, scope };
        tokens.push(&element);
        Parser::new(tokens)
            .statement(options.keep, &mut lines, &mut reading)
            .map_err(|fault| Error::at(text, fault.offset, fault.message))?;
    }
    reading.strays.extend(elements.finish()?);
    Ok(reading)
}
