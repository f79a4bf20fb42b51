//! Reads a whole file into a document, chunk by chunk on all cores.

use rustc_hash::FxHashSet;

use super::chunks::split_chunks;
use super::lexer::{Lexer, Tokens};
use super::{Detail, Prefixes, SyntaxError, Vocabulary, lower, prefix_declarations};
use crate::formats::{Keep, whole};
use crate::model::{Axiom, Document, EntityKind, Iri};

/// The statements that parse, and the errors of the others, with ranges that are relative to the file.
pub fn read_document(text: &str, scope: u32) -> (Document, Vec<SyntaxError>) {
    let alone = read_with(text, scope, &FxHashSet::default());
    let data = declared_data(&alone.0);
    if data.is_empty() { alone } else { read_with(text, scope, &data) }
}

/// The properties that a document declares as data properties, and not as roles.
pub(super) fn declared_data(document: &Document) -> FxHashSet<Iri> {
    let declared = |kind| {
        document.axioms.iter().filter_map(move |it| match *it.axiom {
            Axiom::Declaration(entity) if entity.kind == kind => Some(entity.iri),
            _ => None,
        })
    };
    let roles: FxHashSet<Iri> = declared(EntityKind::Role).collect();
    declared(EntityKind::DataProperty).filter(|name| !roles.contains(name)).collect()
}

/// The same, given the data properties of its import closure.
pub fn read_with(text: &str, scope: u32, data: &FxHashSet<Iri>) -> (Document, Vec<SyntaxError>) {
    let prefixes: Prefixes = prefix_declarations(text).iter().collect();
    let (reading, errors) = whole::gather(text, &split_chunks(text, whole::CHUNK_BYTES), |chunk, _| {
        let names = Vocabulary { prefixes: &prefixes, is_data: &|name| data.contains(&name) };
        lower(chunk, names, scope, Detail::Axioms(Keep::Everything))
    });
    (Document { prefixes: prefixes.declared().to_vec(), ..reading.document }, errors)
}

/// Whether a text has a `#` comment, for which a document has no place.
pub fn has_comments(text: &str) -> bool {
    let mut lexed = Tokens::default();
    text.split(['\n', '\r']).filter(|line| line.contains('#')).any(|line| {
        Lexer::new(line, 0).statement(&mut lexed, false);
        lexed.tokens.is_empty() || !lexed.comments.is_empty()
    })
}
