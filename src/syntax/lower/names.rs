//! Names, roles and literals.

use std::borrow::Cow;
use std::hash::BuildHasher;

use rowan::{TextRange, TextSize};
use rustc_hash::FxBuildHasher;

use super::Lowering;
use crate::formats::{is_language, typed_literal};
use crate::model::{EntityKind, Iri, Literal, Role};
use crate::syntax::flat::Node;
use crate::syntax::lexer::span;
use crate::syntax::spelling::{iri_text, nfc, number, string_text};
use crate::syntax::words::is_built_in_datatype;
use crate::syntax::{Detail, ErrorCode, Mention, SyntaxError, SyntaxKind as K, Usage};

const RECENT: usize = 512;
const RECENT_ROLES: usize = 64;

/// A name, and what would take another look at its text to find out.
#[derive(Clone, Copy)]
pub(super) struct Resolved {
    pub iri: Iri,
    pub is_datatype: bool,
    is_anonymous: bool,
}

/// The last spelling with each hash. It keeps the commonest names away from the interner's locks.
/// Likewise, whether the last properties were data properties.
pub(super) struct Recent<'t>(Vec<Option<(&'t str, Resolved)>>, [Option<(Iri, bool)>; RECENT_ROLES]);

impl Default for Recent<'_> {
    fn default() -> Self {
        Recent(vec![None; RECENT], [None; RECENT_ROLES])
    }
}

/// The token of a `Name` or `Role` node.
fn name_token(node: Node) -> Option<Node> {
    node.children().find(|token| token.kind().is_name_token() || matches!(token.kind(), K::Top | K::Bottom))
}

impl<'t> Lowering<'t> {
    /// The name in a `Name` or `Role` node. None if it is missing, or has an unknown prefix.
    pub(super) fn resolve(&mut self, node: Node) -> Option<Resolved> {
        let token = name_token(node)?;
        let spelling = &self.text[token.range()];
        let slot = FxBuildHasher.hash_one(spelling.as_bytes()) as usize % RECENT;
        if let Some((_, resolved)) = self.recent.0[slot].filter(|(other, _)| *other == spelling) {
            return Some(resolved);
        }
        let iri = match token.kind() {
            K::BareName => Iri::joined(self.base, &nfc(spelling)),
            K::Top => Iri::THING,
            K::Bottom => Iri::NOTHING,
            K::FullName => Iri::new(&iri_text(spelling)),
            _ => match nfc(spelling).split_once(':')? {
                ("_", label) => Iri::anonymous(label, self.scope),
                (prefix, local) => Iri::joined(self.prefixes.namespace(prefix)?, local),
            },
        };
        let resolved = Resolved { iri, is_datatype: is_built_in_datatype(iri), is_anonymous: iri.is_anonymous() };
        self.recent.0[slot] = Some((spelling, resolved));
        Some(resolved)
    }

    /// Records that a `Name` or `Role` node mentions `iri`.
    pub(super) fn mention(&mut self, node: Node, iri: Iri, kind: Option<EntityKind>) -> Iri {
        if self.detail == Detail::Mentions
            && let Some(token) = name_token(node).filter(|token| token.kind().is_name_token())
        {
            let hint = node.child(K::Hint).map(Node::range);
            self.out.mentions.push(Mention { range: token.range(), iri, kind, usage: Usage::Used, hint });
        }
        iri
    }

    /// Resolves a name and records the mention, or reports its unknown prefix.
    pub(super) fn resolve_mention(&mut self, node: Node, kind: Option<EntityKind>) -> Option<Resolved> {
        let Some(resolved) = self.resolve(node) else {
            let range = name_token(node)?.range();
            // With nothing after the colon, the parser has reported it.
            let (prefix, _) = self.text[range].split_once(':').filter(|(_, local)| !local.is_empty())?;
            let message =
                format!("the prefix `{prefix}:` is not declared: expected `prefix {prefix}: <iri>` in this file");
            self.error(SyntaxError { code: ErrorCode::UnknownPrefix, ..SyntaxError::new(range, message) });
            return None;
        };
        self.mention(node, resolved.iri, kind);
        Some(resolved)
    }

    /// A name that may be anonymous.
    pub(super) fn name(&mut self, node: Node, kind: Option<EntityKind>) -> Iri {
        self.resolve_mention(node, kind).map_or(Iri::THING, |resolved| resolved.iri)
    }

    pub(super) fn individual(&mut self, node: Option<Node>) -> Iri {
        node.map_or(Iri::THING, |node| self.name(node, Some(EntityKind::Individual)))
    }

    /// A name that must have an IRI.
    pub(super) fn named(&mut self, node: Node, kind: EntityKind) -> Iri {
        let Some(resolved) = self.resolve_mention(node, Some(kind)) else { return Iri::THING };
        let problem = if resolved.is_anonymous {
            "is an anonymous individual, and a name with an IRI was expected"
        } else if resolved.is_datatype && kind == EntityKind::Class {
            "is a datatype, and a class was expected: a datatype is the filler of a restriction, as in \
             `dose some xsd:decimal`, or a range, as in `owl DataPropertyRange(dose xsd:decimal)`"
        } else {
            return resolved.iri;
        };
        self.error(SyntaxError::new(node.range(), format!("`{}` {problem}", &self.text[node.range()])));
        resolved.iri
    }

    fn is_inverted(node: Node) -> bool {
        node.children().filter(|token| matches!(token.kind(), K::InverseWord | K::InverseSign)).count() % 2 == 1
    }

    pub(super) fn role(&mut self, node: Option<Node>) -> Role {
        let Some(node) = node else { return Role::TOP };
        let role = Role::named(self.named(node, EntityKind::Role));
        if Self::is_inverted(node) { role.inverse() } else { role }
    }

    /// Whether a `Role` node names a property that is declared as `data`.
    pub(super) fn is_declared_data(&mut self, node: Option<Node>) -> bool {
        let Some(Resolved { iri, .. }) = node.and_then(|node| self.resolve(node)) else { return false };
        let slot = &mut self.recent.1[iri.index() % RECENT_ROLES];
        if slot.is_none_or(|(other, _)| other != iri) {
            *slot = Some((iri, (self.is_data)(iri)));
        }
        slot.is_some_and(|(_, is_data)| is_data)
    }

    /// A `Role` node whose filler is data.
    pub(super) fn data_property(&mut self, node: Option<Node>) -> Iri {
        let Some(node) = node else { return Iri::TOP_DATA_PROPERTY };
        if Self::is_inverted(node) {
            self.error(SyntaxError::new(node.range(), "expected a data property, which has no inverse"));
        }
        self.named(node, EntityKind::DataProperty)
    }

    pub(super) fn string(&mut self, token: TextRange) -> Cow<'t, str> {
        if self.is_broken {
            return Cow::default();
        }
        string_text(&self.text[token]).unwrap_or_else(|escape| {
            let range = span(escape.start, escape.end) + token.start();
            let message = "expected one of the escapes `\\t \\b \\n \\r \\f \\\" \\' \\\\`, `\\uXXXX` or `\\UXXXXXXXX`";
            let backslash = TextRange::at(range.start(), TextSize::of('\\'));
            self.error(SyntaxError::new(range, message).with_fix("Double the backslash", backslash, "\\\\"));
            Cow::default()
        })
    }

    pub(super) fn literal(&mut self, node: Node) -> Literal {
        let Some(string) = node.child(K::String) else {
            let text = &self.text[node.range()];
            return Literal::typed(text, number(text.as_bytes()).map_or(Iri::BOOLEAN, |(_, datatype)| datatype));
        };
        let text = self.string(string.range());
        match node.children().last() {
            Some(tag) if tag.kind() == K::Language => {
                let language = &self.text[tag.range()][1..];
                if !is_language(language) {
                    self.error(SyntaxError::new(tag.range(), "expected a language tag such as `@en` or `@pt-BR`"));
                }
                Literal::tagged(text, language)
            }
            Some(name) if name.kind() == K::Name => typed_literal(&text, self.named(name, EntityKind::Datatype)),
            _ => Literal::string(text),
        }
    }
}
