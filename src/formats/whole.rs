//! Puts the chunks of a file together into one document.

use std::ops::Range;

use rayon::prelude::*;
use rowan::TextSize;

use super::error::LineCounter;
use super::{Error, ErrorCode, Lowered, Place, Reading, Remark, StatementKind, SyntaxError};

/// Large enough to make a task, and small enough to stay in the cache.
pub const CHUNK_BYTES: usize = 32 << 10;

/// Lowers the chunks on all cores. Gives what they say, and their errors with ranges that are relative to the file.
///
/// A document has one name, so a statement that gives it another is among the errors.
pub fn gather(
    text: &str,
    chunks: &[Range<usize>],
    lower: impl Fn(&str, Place) -> Lowered + Sync,
) -> (Reading, Vec<SyntaxError>) {
    let lower = |(number, chunk): (usize, &Range<usize>)| lower(&text[chunk.clone()], Place::of(number, chunks.len()));
    let all: Vec<Lowered> = chunks.par_iter().enumerate().map(lower).collect();
    let (mut reading, mut errors, mut lines) = (Reading::default(), Vec::new(), LineCounter::new(text));
    reading.document.axioms.reserve(all.iter().map(|lowered| lowered.axioms.len()).sum());
    for (chunk, mut lowered) in chunks.iter().zip(all) {
        let mut line = |offset: TextSize| lines.line(chunk.start + usize::from(offset));
        let document = &mut reading.document;
        for header in lowered.ontologies {
            if document.iri.is_none() {
                (document.iri, document.version) = (header.iri, header.version);
            } else if header.renames((document.iri, document.version)) {
                lowered.errors.push(SyntaxError::new(header.range, "this file has an `ontology` statement already"));
            }
            document.annotations.extend(header.annotations);
        }
        for (range, import) in lowered.imports {
            document.imports.push(import);
            reading.import_lines.push(line(range.start()));
        }
        document.profiles.extend(lowered.profiles.into_iter().map(|(_, profile)| profile));
        let mut axioms = lowered.axioms.into_iter();
        for statement in lowered.statements {
            let own = axioms.by_ref().take(statement.axioms.len());
            if let StatementKind::Test(expectation) = statement.kind {
                document.tests.extend(own.map(|axiom| (expectation, axiom)));
            } else {
                document.axioms.extend(own);
                reading.lines.resize(document.axioms.len(), line(statement.range.start()));
            }
        }
        let warnings = lowered.warnings.into_iter();
        reading.warnings.extend(warnings.map(|it| Remark { line: line(it.range.start()), message: it.message }));
        errors.extend(lowered.errors.into_iter().map(|error| error.shifted(TextSize::new(chunk.start as u32))));
    }
    (reading, errors)
}

/// The same, but the first error that is more than an omission ends it.
pub(super) fn read(
    text: &str,
    chunks: &[Range<usize>],
    lower: impl Fn(&str, Place) -> Lowered + Sync,
) -> Result<Reading, Error> {
    let ((mut reading, errors), mut lines) = (gather(text, chunks, lower), LineCounter::new(text));
    for SyntaxError { range, code, message, .. } in errors {
        if code != ErrorCode::NotOwl {
            return Err(Error::at(text, range.start().into(), message));
        }
        reading.omit(lines.line(range.start().into()), message);
    }
    Ok(reading)
}
