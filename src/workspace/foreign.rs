//! Gives a file of another format the shape of an `.el` file whose every line is empty, so that offsets are lines.

use rayon::prelude::*;

use crate::formats::Reading;
use crate::model::{Annotated, Axiom};
use crate::syntax::{
    ErrorCode, Lowered, Mention, OntologyHeader, Statement, StatementKind, SyntaxError, TextRange, Usage, subject,
};

const CHUNK_AXIOMS: usize = 128;

/// The place of a line that is counted from 1, or is 0 for none.
fn line(number: u32) -> TextRange {
    TextRange::empty(number.saturating_sub(1).into())
}

/// The chunks of a file, each with its number of line breaks. The first holds the header and the errors.
pub fn chunks(reading: Reading) -> Vec<(usize, Lowered)> {
    let Reading { document, lines, import_lines, omissions, warnings } = reading;
    let remarked = omissions.iter().chain(&warnings).map(|remark| remark.line);
    let last_line = lines.iter().chain(&import_lines).copied().chain(remarked).max().unwrap_or(0);
    let import_lines = import_lines.into_iter().chain(std::iter::repeat(0));
    let errors = omissions.into_iter().map(|remark| SyntaxError {
        range: line(remark.line),
        code: ErrorCode::Syntax,
        message: remark.message,
        fix: None,
    });
    let (iri, version, annotations) = (document.iri, document.version, document.annotations);
    let header = Lowered {
        ontologies: vec![OntologyHeader { range: line(0), iri, version, annotations }],
        imports: import_lines.map(line).zip(document.imports).collect(),
        profiles: document.profiles.into_iter().map(|profile| (line(0), profile)).collect(),
        errors: errors.collect(),
        ..Lowered::default()
    };

    let lines = lines.into_iter().chain(std::iter::repeat(0));
    let tests = document.tests.into_iter().map(|(expectation, axiom)| (0, StatementKind::Test(expectation), axiom));
    let stated = lines.zip(document.axioms).map(|(line, annotated)| match *annotated.axiom {
        Axiom::Declaration(_) => (line.saturating_sub(1), StatementKind::Declaration, annotated),
        _ => (line.saturating_sub(1), StatementKind::Axiom, annotated),
    });
    let mut axioms: Vec<_> = tests.chain(stated).collect();
    axioms.sort_by_key(|(line, ..)| *line);
    let starts: Vec<u32> = axioms.chunks(CHUNK_AXIOMS).map(|chunk| chunk[0].0).chain([last_line]).collect();
    let lowered: Vec<Lowered> = axioms.into_par_iter().chunks(CHUNK_AXIOMS).map(lower).collect();
    let lengths = starts.windows(2).map(|ends| (ends[1] - ends[0]) as usize);
    std::iter::once((starts[0] as usize, header)).chain(lengths.zip(lowered)).collect()
}

fn lower(axioms: Vec<(u32, StatementKind, Annotated)>) -> Lowered {
    let (mut lowered, first_line) = (Lowered::default(), axioms[0].0);
    for (at, (line, kind, annotated)) in (0..).zip(axioms) {
        let range = TextRange::empty((line - first_line).into());
        let mut about = subject(&annotated.axiom).filter(|_| !matches!(kind, StatementKind::Test(_)));
        if let Axiom::AnnotationAssertion { subject: iri, .. } = *annotated.axiom {
            lowered.mentions.push(Mention { range, iri, kind: None, usage: Usage::Used, hint: None });
        }
        annotated.axiom.each_entity(&mut |entity| {
            let usage = about.take_if(|(about, _)| *about == entity).map_or(Usage::Used, |(_, usage)| usage);
            lowered.mentions.push(Mention { range, iri: entity.iri, kind: Some(entity.kind), usage, hint: None });
        });
        lowered.statements.push(Statement { range, head_end: range.end(), kind, axioms: at..at + 1 });
        lowered.axioms.push(annotated);
    }
    lowered.mentions.shrink_to_fit();
    lowered
}
