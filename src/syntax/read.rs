//! Reads a whole file into a document, chunk by chunk on all cores.

use rayon::prelude::*;
use rowan::TextSize;

use super::lexer::{Lexer, Tokens};
use super::{Detail, Lowered, Prefixes, StatementKind, SyntaxError, lower, prefix_declarations, split_chunks};
use crate::model::Document;

const CHUNK_BYTES: usize = 64 << 10;

/// The statements that parse, and the errors of the others, with ranges that are relative to the file.
///
/// A document has one name, so an `ontology` statement that gives it another is among the errors.
pub fn read_document(text: &str, scope: u32) -> (Document, Vec<SyntaxError>) {
    let prefixes: Prefixes = prefix_declarations(text).iter().collect();
    let chunks = split_chunks(text, CHUNK_BYTES);
    let lower_chunk = |chunk: &std::ops::Range<usize>| lower(&text[chunk.clone()], &prefixes, scope, Detail::Axioms);
    let lowered: Vec<Lowered> = chunks.par_iter().map(lower_chunk).collect();

    let mut document = Document { prefixes: prefixes.declared().to_vec(), ..Document::default() };
    document.axioms.reserve(lowered.iter().map(|chunk| chunk.axioms.len()).sum());
    let mut errors = Vec::new();
    for (chunk, mut lowered) in chunks.iter().zip(lowered) {
        for header in lowered.ontologies {
            if document.iri.is_none() {
                (document.iri, document.version) = (header.iri, header.version);
            } else if header.renames((document.iri, document.version)) {
                lowered.errors.push(SyntaxError::new(header.range, "this file has an `ontology` statement already"));
            }
            document.annotations.extend(header.annotations);
        }
        document.imports.extend(lowered.imports.into_iter().map(|(_, import)| import));
        document.profiles.extend(lowered.profiles.into_iter().map(|(_, profile)| profile));
        let mut axioms = lowered.axioms.into_iter();
        for statement in lowered.statements {
            let own = axioms.by_ref().take(statement.axioms.len());
            match statement.kind {
                StatementKind::Test(expectation) => document.tests.extend(own.map(|axiom| (expectation, axiom))),
                _ => document.axioms.extend(own),
            }
        }
        errors.extend(lowered.errors.into_iter().map(|error| error.shifted(TextSize::new(chunk.start as u32))));
    }
    (document, errors)
}

/// Whether a text has a `#` comment, for which a document has no place.
pub fn has_comments(text: &str) -> bool {
    let mut lexed = Tokens::default();
    text.split(['\n', '\r']).filter(|line| line.contains('#')).any(|line| {
        Lexer::new(line, 0).statement(&mut lexed, false);
        lexed.tokens.is_empty() || !lexed.comments.is_empty()
    })
}
