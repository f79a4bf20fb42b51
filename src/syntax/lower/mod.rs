//! From the flat tree of each statement to the model.
//!
//! A statement with an error is lowered all the same, for its mentions: placeholders fill its holes, and its
//! axioms are then dropped.

mod allow;
mod axiom;
mod concept;
mod names;
mod owl;

use std::sync::Arc;

use super::chunks::is_at_margin;
use super::flat::Node;
use super::lexer::span;
use super::parser::{Fragment, Parsed, Parser};
use super::spelling::{iri_text, nfc};
use super::words::{self, DECLARATIONS, SHORT_PROPERTIES};
use super::{
    Detail, ErrorCode, Lowered, OntologyHeader, PrefixDeclaration, Prefixes, StatementKind, SyntaxError,
    SyntaxKind as K,
};
use crate::formats::Keep;
use crate::model::{
    Annotated, Annotation, AnnotationValue, Axiom, Concept, EntityKind, Expectation, Import, Iri, Profile,
};

/// What gives the names of a text their meaning.
#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    pub prefixes: &'a Prefixes,
    /// Whether a property is declared as `data`, and not as a role.
    pub is_data: &'a dyn Fn(Iri) -> bool,
}

impl<'a> From<&'a Prefixes> for Vocabulary<'a> {
    fn from(prefixes: &'a Prefixes) -> Vocabulary<'a> {
        Vocabulary { prefixes, is_data: &|_| false }
    }
}

struct Lowering<'t> {
    text: &'t str,
    prefixes: &'t Prefixes,
    is_data: &'t dyn Fn(Iri) -> bool,
    /// What a bare name resolves against.
    base: &'t str,
    scope: u32,
    detail: Detail,
    recent: names::Recent<'t>,
    /// Whether the statement has an error from the parser, which makes most others mere consequences.
    is_broken: bool,
    out: Lowered,
}

/// Parses and lowers a chunk. `scope` tells the anonymous individuals of its file from those of others.
pub fn lower<'t>(chunk: &'t str, names: impl Into<Vocabulary<'t>>, scope: u32, detail: Detail) -> Lowered {
    let mut lowering = Lowering::new(chunk, names.into(), scope, detail);
    let mut parser = Parser::new(chunk, 0);
    let may_allow = memchr::memmem::find(chunk.as_bytes(), b"allow").is_some();
    while let Some(parsed) = parser.next_statement() {
        if may_allow {
            lowering.allows(parsed);
        }
        lowering.statement(parsed);
    }
    lowering.out
}

/// The `prefix` statements of a chunk. It is a quick scan that parses nothing else.
///
/// One with an error after its IRI counts, so that the error does not spread to every name.
pub fn prefix_declarations(chunk: &str) -> Vec<PrefixDeclaration> {
    let declaration = |start: usize| {
        if !is_at_margin(chunk, start) {
            return None;
        }
        prefix_declaration(chunk, Parser::new(chunk, start).next_statement()?.node.child(K::Prefix)?)
    };
    memchr::memmem::find_iter(chunk.as_bytes(), b"prefix").filter_map(declaration).collect()
}

fn prefix_declaration(text: &str, node: Node) -> Option<PrefixDeclaration> {
    let name = nfc(text[node.child(K::PrefixedName)?.range()].strip_suffix(':')?).into_owned();
    let namespace = iri_text(&text[node.child(K::FullName)?.range()]).into_owned();
    Some(PrefixDeclaration { range: node.range(), name, namespace })
}

/// A concept on its own, as on a command line.
pub fn parse_concept<'t>(text: &'t str, names: impl Into<Vocabulary<'t>>) -> Result<Concept, SyntaxError> {
    fragment(text, names.into(), Fragment::Concept, "a concept", |lowering, node| Some(lowering.concept(node)))
}

/// An axiom on its own, as it would stand after `expect`.
pub fn parse_axiom<'t>(text: &'t str, names: impl Into<Vocabulary<'t>>) -> Result<Axiom, SyntaxError> {
    let axiom = fragment(text, names.into(), Fragment::Axiom, "an axiom", Lowering::axiom)?;
    Ok(Arc::unwrap_or_clone(axiom.axiom))
}

/// A name on its own, in any of its forms.
pub fn parse_name<'t>(text: &'t str, names: impl Into<Vocabulary<'t>>) -> Result<Iri, SyntaxError> {
    fragment(text, names.into(), Fragment::Name, "a name", |lowering, node| Some(lowering.name(node, None)))
}

fn fragment<'t, T>(
    text: &'t str,
    names: Vocabulary<'t>,
    fragment: Fragment,
    what: &str,
    lower: impl FnOnce(&mut Lowering<'t>, Node) -> Option<T>,
) -> Result<T, SyntaxError> {
    let missing = || SyntaxError::new(span(0, text.len()), format!("expected {what}"));
    let mut parser = Parser::new(text, 0);
    let parsed = parser.fragment(fragment).ok_or_else(missing)?;
    if let Some(error) = parsed.errors.first() {
        return Err(error.clone());
    }
    let mut lowering = Lowering::new(text, names, 0, Detail::Axioms(Keep::Everything));
    let value = parsed.node.children().next().and_then(|node| lower(&mut lowering, node));
    lowering.out.errors.into_iter().next().map_or_else(|| value.ok_or_else(missing), Err)
}

impl<'t> Lowering<'t> {
    fn new(
        text: &'t str,
        Vocabulary { prefixes, is_data }: Vocabulary<'t>,
        scope: u32,
        detail: Detail,
    ) -> Lowering<'t> {
        let (base, recent) = (prefixes.namespace("").unwrap_or_default(), names::Recent::default());
        Lowering { text, prefixes, is_data, base, scope, detail, recent, is_broken: false, out: Lowered::default() }
    }

    fn error(&mut self, error: SyntaxError) {
        if !self.is_broken || error.code == ErrorCode::UnknownPrefix {
            self.out.errors.push(error);
        }
    }

    /// The text of the `n`th keyword directly in a node, or else nothing.
    fn keyword(&self, node: Node, n: usize) -> &'t str {
        node.children_of(K::Keyword).nth(n).map_or("", |keyword| &self.text[keyword.range()])
    }

    fn statement(&mut self, Parsed { node, errors, .. }: Parsed) {
        let out = &mut self.out;
        let (first_axiom, first_mention, first_error) = (out.axioms.len(), out.mentions.len(), out.errors.len());
        out.errors.extend_from_slice(errors);
        self.is_broken = !errors.is_empty();

        let head = node.children().next().unwrap_or(node);
        let mut kind = match head.kind() {
            K::Declaration => self.declaration(head, node),
            K::Ontology | K::Prefix | K::Import | K::Profile => self.header(head, node),
            K::Test => {
                let axiom = head.children().nth(1).and_then(|axiom| self.axiom(axiom));
                self.push_axiom(axiom, node);
                let expects = self.keyword(head, 0) == "expect";
                StatementKind::Test(if expects { Expectation::Expect } else { Expectation::Refute })
            }
            _ => {
                let axiom = self.axiom(head);
                self.push_axiom(axiom, node);
                StatementKind::Axiom
            }
        };
        let is_broken = self.out.errors.len() > first_error;
        if is_broken {
            self.leftovers(node);
            self.out.errors[first_error..].sort_by_key(|error| error.range.start());
            self.out.mentions[first_mention..].sort_by_key(|mention| mention.range.start());
        }
        // Also a statement with an error is about something.
        self.out.push_statement(node.range(), kind, first_axiom, first_mention);
        if is_broken {
            self.out.axioms.truncate(first_axiom);
            kind = StatementKind::Broken;
        } else if self.detail.keep() != Keep::Everything && !matches!(kind, StatementKind::Test(_)) {
            let keep = self.detail.keep();
            for item in self.out.axioms.extract_if(first_axiom.., |it| !keep.wants(&it.axiom)) {
                drop(item);
            }
        }
        let last_of_head = node.children().take_while(|child| child.kind() != K::Annotation).last();
        if let Some(statement) = self.out.statements.last_mut() {
            (statement.kind, statement.head_end) = (kind, last_of_head.unwrap_or(node).range().end());
            statement.axioms.end = self.out.axioms.len() as u32;
        }
    }

    /// Records the mentions in what was left over after errors.
    fn leftovers(&mut self, parent: Node) {
        for child in parent.children() {
            match child.kind() {
                K::Error => {
                    for concept in child.concepts() {
                        self.concept(concept);
                    }
                }
                K::Annotation => self.leftovers(child),
                _ => {}
            }
        }
    }

    fn push_axiom(&mut self, axiom: Option<Annotated>, statement: Node) {
        let below = self.annotations(statement);
        let Some(mut axiom) = axiom else { return };
        if !below.is_empty() {
            axiom.annotations = axiom.annotations.into_iter().chain(below).collect();
        }
        self.out.axioms.push(axiom);
    }

    fn declaration(&mut self, head: Node, statement: Node) -> StatementKind {
        let kind = words::meaning(&DECLARATIONS, self.keyword(head, 0)).unwrap_or(EntityKind::Class);
        let subject = head.child(K::Name).map_or(Iri::THING, |name| self.named(name, kind));
        self.out.axioms.push(Axiom::Declaration(kind.entity(subject)).into());
        for node in statement.children_of(K::Annotation) {
            let Annotation { property, value, annotations } = self.annotation(node);
            let axiom = Arc::new(Axiom::AnnotationAssertion { property, subject, value });
            self.out.axioms.push(Annotated { axiom, annotations });
        }
        StatementKind::Declaration
    }

    fn header(&mut self, head: Node, statement: Node) -> StatementKind {
        let (text, range) = (self.text, head.range());
        let mut iris = head.children_of(K::FullName).map(|iri| Iri::new(&iri_text(&text[iri.range()])));
        let annotations = self.annotations(statement);
        match head.kind() {
            K::Ontology => {
                self.out.ontologies.push(OntologyHeader { range, iri: iris.next(), version: iris.next(), annotations });
            }
            K::Prefix => self.check_prefix(head),
            K::Import => {
                let path = head.child(K::String).map(|path| Import::Path(self.string(path.range()).into()));
                let import = path.or(iris.next().map(Import::Iri)).filter(|_| !self.is_broken);
                self.out.imports.extend(head.children().last().map(Node::range).zip(import));
            }
            _ => {
                let profile = Profile::named(self.keyword(head, 1));
                self.out.profiles.extend(profile.map(|profile| (range, profile)));
            }
        }
        StatementKind::Header
    }

    fn check_prefix(&mut self, head: Node) {
        let Some(PrefixDeclaration { range, name, namespace }) = prefix_declaration(self.text, head) else { return };
        if let Some((_, first)) = self.prefixes.declared().iter().find(|it| it.0 == name && it.1 != namespace) {
            let message = format!("`{name}:` already stands for <{first}>, and a prefix holds for its whole file");
            self.error(SyntaxError::new(range, message));
        }
    }

    fn annotations(&mut self, parent: Node) -> Vec<Annotation> {
        parent.children_of(K::Annotation).map(|node| self.annotation(node)).collect()
    }

    fn annotation(&mut self, node: Node) -> Annotation {
        let mut parts = node.children().filter(|part| matches!(part.kind(), K::Name | K::Literal));
        let property = parts.next().map_or(Iri::COMMENT, |name| {
            let spelling = name.child(K::BareName).map_or("", |token| &self.text[token.range()]);
            match words::meaning(&SHORT_PROPERTIES, spelling) {
                Some(property) => self.mention(name, property, Some(EntityKind::AnnotationProperty)),
                None => self.named(name, EntityKind::AnnotationProperty),
            }
        });
        let value = match parts.next() {
            Some(literal) if literal.kind() == K::Literal => AnnotationValue::Literal(self.literal(literal)),
            name => AnnotationValue::Iri(name.map_or(Iri::THING, |name| self.name(name, None))),
        };
        Annotation { property, value, annotations: self.annotations(node).into() }
    }
}
