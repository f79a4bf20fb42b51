//! A file in a format that cannot be edited. It is read as a whole, and then cut into chunks like any other.
//!
//! Its reader gives each axiom a line, which becomes its statement. The names are found where the text spells them.

use std::ops::Range;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::lines::{cut, line_end, line_starts};
use crate::formats::{self, Error, Format, Known, Options, Reading, Remark};
use crate::model::{Annotated, Annotation, AnnotationValue, Axiom, Entity, EntityKind, Iri};
use crate::syntax::{
    Detail, ErrorCode, Lowered, Mention, OntologyHeader, Prefixes, Statement, StatementKind, SyntaxError, TextRange,
    Usage, span, subject,
};

/// No edit comes to such a chunk, so it is larger than others.
const CHUNK_BYTES: usize = 16 << 10;

/// A longer line holds many statements, each of which stands on the name that it is about.
const LONG_LINE: usize = 1000;

pub struct ReadOnly {
    pub format: Format,
    /// What it was told of the names that it does not declare, and those names as it read them alone.
    pub known: FxHashMap<Iri, Known>,
    pub undeclared: FxHashMap<Iri, Option<EntityKind>>,
    pub prefixes: Prefixes,
    /// The first holds the header.
    pub chunks: Vec<(Range<usize>, Lowered)>,
}

/// An axiom on its way to a chunk.
struct Placed {
    range: TextRange,
    kind: StatementKind,
    annotated: Annotated,
    about: Option<(Iri, Option<EntityKind>, Usage)>,
}

impl ReadOnly {
    pub fn read(
        text: &str,
        format: Format,
        path: &Path,
        scope: u32,
        detail: Detail,
        known: FxHashMap<Iri, Known>,
    ) -> Result<ReadOnly, Error> {
        let options = Options { keep: detail.keep(), scope, known, ..Options::for_file(path) };
        let mut reading = formats::read(text, format, &options)?;
        let prefixes = Prefixes::new(reading.document.prefixes.clone());
        let (undeclared, evident) = (std::mem::take(&mut reading.undeclared), std::mem::take(&mut reading.evident));
        let mut chunks = chunks(text, format, reading, detail);
        for (_, lowered) in &mut chunks {
            lowered.finish();
            // What it guessed, or was told, is no evidence for other files.
            lowered.properties.retain_mut(|(entity, is_declared)| {
                let is_own = !undeclared.contains_key(&entity.iri);
                *is_declared &= is_own;
                *is_declared || evident.contains(&entity.iri) || is_own && !format.is_rdf()
            });
        }
        Ok(ReadOnly { format, known: options.known, undeclared, prefixes, chunks })
    }

    /// One that says nothing but why it cannot be read.
    pub fn unreadable(text: &str, format: Format, error: Error) -> ReadOnly {
        let formats::Position { line, column } = error.position.unwrap_or(formats::Position { line: 1, column: 1 });
        let start = std::iter::once(0).chain(line_starts(text)).nth(line as usize - 1).unwrap_or(text.len());
        let line = &text[start..line_end(text, start)];
        let at = line.char_indices().nth(column as usize - 1).map_or(line.len(), |(at, _)| at);
        let error = SyntaxError::new(span(start + at, start + line.ceil_char_boundary(at + 1)), error.message);
        let chunks = vec![(0..text.len(), Lowered { errors: vec![error], ..Lowered::default() })];
        let (known, undeclared, prefixes) = Default::default();
        ReadOnly { format, known, undeclared, prefixes, chunks }
    }

    /// As much of what its import closure knows as would change its reading.
    pub fn news_in(&self, known: &FxHashMap<Iri, Known>) -> FxHashMap<Iri, Known> {
        let is_news =
            |(name, known): &(&Iri, &Known)| self.undeclared.get(name).is_some_and(|&own| own != Some(known.kind));
        known.iter().filter(is_news).map(|(&name, &known)| (name, known)).collect()
    }
}

fn chunks(text: &str, format: Format, reading: Reading, detail: Detail) -> Vec<(Range<usize>, Lowered)> {
    let starts: Vec<usize> = std::iter::once(0).chain(line_starts(text)).chain([text.len()]).collect();
    let line = |number: u32| {
        let number = (number as usize).clamp(1, starts.len() - 1);
        let (start, content) = (starts[number - 1], text[starts[number - 1]..starts[number]].trim_end());
        span(start + content.len() - content.trim_start().len(), start + content.len())
    };
    let mut mentions = if detail == Detail::Mentions { mentions(text, format, &reading, line) } else { Vec::new() };
    let Reading { document, lines, import_lines, omissions, warnings, strays, .. } = reading;
    let tests = document.tests.into_iter().map(|(expectation, axiom)| (0, Some(expectation), axiom));
    let axioms = lines.into_iter().zip(document.axioms).map(|(line, axiom)| (line, None, axiom));
    let placed = tests.chain(axioms).map(|(number, expectation, annotated)| {
        let (kind, about) = match (expectation, &*annotated.axiom) {
            (Some(expectation), _) => (StatementKind::Test(expectation), None),
            (_, Axiom::AnnotationAssertion { subject, .. }) => {
                (StatementKind::Axiom, Some((*subject, None, Usage::Used)))
            }
            (_, axiom) => (
                if matches!(axiom, Axiom::Declaration(_)) { StatementKind::Declaration } else { StatementKind::Axiom },
                subject(axiom).map(|(entity, usage)| (entity.iri, Some(entity.kind), usage)),
            ),
        };
        Placed { range: line(number), kind, annotated, about }
    });
    let mut placed: Vec<Placed> = placed.collect();
    let subjects = subjects(&mut placed, &mut mentions, format);
    let mut placed: Vec<(Placed, Option<usize>)> = placed.into_iter().zip(subjects).collect();
    placed.sort_by_key(|(it, _)| it.range.start());

    let imports: Vec<_> =
        import_lines.into_iter().chain(std::iter::repeat(0)).map(line).zip(document.imports).collect();
    let with_subject =
        |(it, subject): &(Placed, Option<usize>)| subject.map_or(it.range, |at| it.range.cover(mentions[at].range));
    let header = imports.iter().map(|(range, _)| TextRange::up_to(range.end()));
    let ranges = cut_around(text, placed.iter().map(with_subject).chain(header).collect());

    let mut chunks: Vec<(Range<usize>, Lowered)> =
        ranges.into_iter().map(|range| (range, Lowered::default())).collect();
    let (iri, version, annotations, top) = (document.iri, document.version, document.annotations, TextRange::default());
    chunks[0].1.ontologies.push(OntologyHeader { range: top, iri, version, annotations });
    chunks[0].1.profiles = document.profiles.into_iter().map(|profile| (top, profile)).collect();
    chunks[0].1.imports = imports;
    let mut first_mentions = vec![usize::MAX; chunks.len()];
    for (number, mention) in mentions.into_iter().enumerate() {
        let (at, lowered, range) = chunk_with(&mut chunks, mention.range);
        first_mentions[at] = first_mentions[at].min(number);
        lowered.mentions.push(Mention { range, ..mention });
    }
    for (Placed { range, kind, annotated, about }, subject) in placed {
        let (at, lowered, range) = chunk_with(&mut chunks, range);
        let (first, subject) =
            (lowered.axioms.len() as u32, subject.map(|number| (number - first_mentions[at]) as u32));
        let usage = about.map_or(Usage::Used, |(.., usage)| usage);
        lowered.statements.push(Statement {
            range,
            head_end: range.end(),
            kind,
            axioms: first..first + 1,
            subject,
            usage,
        });
        lowered.axioms.push(annotated);
    }
    let remarks = omissions.into_iter().map(|it| (it, ErrorCode::NotOwl));
    for (Remark { line: number, message }, code) in
        remarks.chain(warnings.into_iter().chain(strays).map(|it| (it, ErrorCode::Reading)))
    {
        let (_, lowered, range) = chunk_with(&mut chunks, line(number));
        let list = if code == ErrorCode::Reading { &mut lowered.warnings } else { &mut lowered.errors };
        list.push(SyntaxError::new(range, message).with_code(code));
    }
    chunks
}

/// The number of the chunk that holds a range, what it says, and the range from its start.
fn chunk_with(chunks: &mut [(Range<usize>, Lowered)], range: TextRange) -> (usize, &mut Lowered, TextRange) {
    let at = chunks.partition_point(|(chunk, _)| chunk.start <= range.start().into()) - 1;
    let (chunk, lowered) = &mut chunks[at];
    (at, lowered, range - span(chunk.start, chunk.start).start())
}

/// Cuts a text at lines that lie in none of the ranges.
fn cut_around(text: &str, mut whole: Vec<TextRange>) -> Vec<Range<usize>> {
    whole.sort_unstable_by_key(|range| range.start());
    let (mut rest, mut reach) = (whole.into_iter().peekable(), 0);
    cut(text, CHUNK_BYTES, |at| {
        while let Some(range) = rest.next_if(|range| usize::from(range.start()) < at) {
            reach = reach.max(range.end().into());
        }
        reach < at && at < text.len()
    })
}

/// In order. An entity that the text does not spell, such as a blank node, gets an empty one on its first line.
fn mentions(text: &str, format: Format, reading: &Reading, line: impl Fn(u32) -> TextRange) -> Vec<Mention> {
    fn properties(annotations: &[Annotation], note: &mut impl FnMut(Iri, Option<EntityKind>)) {
        for it in annotations {
            note(it.property, Some(EntityKind::AnnotationProperty));
            properties(&it.annotations, note);
        }
    }
    let mut kinds = FxHashMap::<Iri, (u32, smallvec::SmallVec<[EntityKind; 2]>)>::default();
    let tests = reading.document.tests.iter().map(|(_, test)| (test, &0));
    for (annotated, &number) in reading.document.axioms.iter().zip(&reading.lines).chain(tests) {
        let mut note = |name, kind: Option<EntityKind>| {
            let (_, known) = kinds.entry(name).or_insert((number, Default::default()));
            known.extend(kind.filter(|kind| !known.contains(kind)));
        };
        annotated.axiom.each_entity(&mut |Entity { kind, iri }| note(iri, Some(kind)));
        properties(&annotated.annotations, &mut note);
        if let Axiom::AnnotationAssertion { subject, value, .. } = &*annotated.axiom {
            note(*subject, None);
            if let AnnotationValue::Iri(name) = value {
                note(*name, None);
            }
        }
    }
    let mut unspelt: FxHashSet<Iri> = kinds.keys().copied().collect();
    let spelt = formats::spellings(text, format, &reading.document, &unspelt);
    let mut places: Vec<(TextRange, Iri)> =
        spelt.into_iter().map(|(at, name)| (span(at.start, at.end), name)).collect();
    for (_, name) in &places {
        unspelt.remove(name);
    }
    places.extend(unspelt.into_iter().map(|name| (TextRange::empty(line(kinds[&name].0).start()), name)));
    places.sort_by_key(|&(range, name)| (range.start(), range.end(), name));
    let each_kind = places.into_iter().flat_map(|(range, iri)| {
        let kinds = &kinds[&iri].1;
        let kinds = kinds.iter().copied().map(Some).chain(kinds.is_empty().then_some(None));
        kinds.map(move |kind| Mention { range, iri, kind, usage: Usage::Used, hint: None })
    });
    each_kind.collect()
}

/// For each axiom, the number of the mention that it is about: the nearest to its line.
fn subjects(placed: &mut [Placed], mentions: &mut [Mention], format: Format) -> Vec<Option<usize>> {
    let mut by_name = FxHashMap::<Iri, Vec<usize>>::default();
    for (at, mention) in mentions.iter().enumerate() {
        by_name.entry(mention.iri).or_default().push(at);
    }
    // These put an axiom's names below its first line. The others put the subject above all that is said of it.
    let looks_down = matches!(format, Format::OwlXml | Format::Dig);
    let subject = |it: &mut Placed| {
        let (name, kind, usage) = it.about?;
        let all = by_name.get(&name)?;
        let (above, below) = all.split_at(all.partition_point(|&at| mentions[at].range.start() < it.range.start()));
        let fits = |at: &usize| kind.is_none() || mentions[*at].kind == kind;
        let (above, below) = (above.iter().copied().rfind(fits), below.iter().copied().find(fits));
        let at = below.filter(|&at| looks_down || mentions[at].range.end() <= it.range.end()).or(above).or(below)?;
        if usize::from(it.range.len()) > LONG_LINE {
            it.range = mentions[at].range;
        }
        if mentions[at].usage == Usage::Used || usage == Usage::Declared {
            mentions[at].usage = usage;
        }
        Some(at)
    };
    placed.iter_mut().map(subject).collect()
}
