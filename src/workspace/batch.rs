//! Reads an ontology once, as fast and as lean as can be: no trees, no mentions, no index.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::disk::Watch;
use super::resolver::Resolver;
use super::{Encoding, Position, canonical, line_starts, position, preferred};
use crate::formats::{self, Error, Format, Keep, Options, Remark};
use crate::model::{AnnotationValue, Axiom, Import, Iri, Literal};
use crate::syntax::{self, Detail, ErrorCode, Prefixes, StatementKind, SyntaxError, TextRange, TextSize};

/// Large enough to make a task, and small enough to stay in the cache.
const CHUNK_BYTES: usize = 32 << 10;

const KEPT_ERRORS: usize = 10;

/// A file with all that it imports.
#[derive(Default)]
pub struct Batch {
    /// Without annotation axioms.
    pub axioms: Vec<Arc<Axiom>>,
    /// Of the root.
    pub prefixes: Prefixes,
    labels: FxHashMap<Iri, Literal>,
    /// The first of the errors because of which axioms are missing, and how many there are.
    pub unread: Vec<Unread>,
    pub unread_count: usize,
    /// Why each import that is missing is so.
    pub missing: Vec<String>,
    /// What in the root was read, but perhaps not as its author meant.
    pub remarks: Vec<Remark>,
}

/// An error with the line that it is on.
pub struct Unread {
    pub path: PathBuf,
    /// Counted from 0.
    pub line: u32,
    pub text: String,
    /// Its range counts from the start of the line.
    pub error: SyntaxError,
}

impl Unread {
    fn of(path: &Path, text: &str, error: SyntaxError) -> Unread {
        let Position { line, column } = position(text, error.range.start().into(), Encoding::Utf8);
        let start = error.range.start() - TextSize::new(column);
        let text = text[start.into()..].split(['\n', '\r']).next().unwrap_or_default().to_owned();
        Unread { path: path.to_owned(), line, text, error: SyntaxError { range: error.range - start, ..error } }
    }
}

/// What one chunk or one foreign file adds.
#[derive(Default)]
struct Part {
    axioms: Vec<Arc<Axiom>>,
    labels: Vec<(Iri, Literal)>,
    imports: Vec<Import>,
    errors: Vec<SyntaxError>,
}

impl Part {
    fn add(&mut self, axiom: Arc<Axiom>, keep: Keep) {
        match &*axiom {
            Axiom::AnnotationAssertion { property: Iri::LABEL, subject, value: AnnotationValue::Literal(label) }
                if keep != Keep::Logic =>
            {
                self.labels.push((*subject, label.clone()));
            }
            _ if axiom.is_annotation() => {}
            _ => self.axioms.push(axiom),
        }
    }
}

impl Batch {
    /// Fails only where the root cannot be read. `folders` are the workspace's, in which imports are sought.
    /// They are those that the root would have if it lay at `place`.
    pub fn load(root: &Path, place: &Path, folders: Vec<PathBuf>, keep: Keep) -> Result<Batch, Error> {
        let mut batch = Batch::default();
        let mut resolver = Resolver::default();
        resolver.folders = folders;
        let mut files = vec![canonical(place)];
        let mut pending = vec![(0, batch.read(root, 0, keep)?)];
        while let Some((from, imports)) = pending.pop() {
            for import in imports {
                match resolver.resolve(&files[0], &files[from], &import, &mut Watch::default()) {
                    Ok(path) if files.contains(&path) => {}
                    Ok(path) => {
                        match batch.read(&path, files.len() as u32, keep) {
                            Ok(imports) => pending.push((files.len(), imports)),
                            Err(error) => batch.missing.push(super::resolver::unreadable(&path, &error)),
                        }
                        files.push(path);
                    }
                    Err(reason) => batch.missing.push(reason),
                }
            }
        }
        Ok(batch)
    }

    pub fn label(&self, name: Iri) -> Option<&str> {
        self.labels.get(&name).map(|label| &*label.text)
    }

    /// The one of each name, in no order.
    pub fn labels(&self) -> impl Iterator<Item = (Iri, &str)> {
        self.labels.iter().map(|(&name, label)| (name, &*label.text))
    }

    fn note_unread(&mut self, unread: impl FnOnce() -> Unread) {
        self.unread_count += 1;
        if self.unread.len() < KEPT_ERRORS {
            self.unread.push(unread());
        }
    }

    /// Returns the file's imports.
    fn read(&mut self, path: &Path, scope: u32, keep: Keep) -> Result<Vec<Import>, Error> {
        let source = formats::load(path)?;
        let (prefixes, parts) = match source.format {
            Format::El => read_el(&source.text, scope, keep),
            format => {
                let reading = formats::read(&source.text, format, &Options { keep, scope, ..Options::for_file(path) })?;
                for Remark { line, message } in reading.omissions {
                    let start = std::iter::once(0).chain(line_starts(&source.text));
                    let range = || TextRange::empty((start.take(line as usize).last().unwrap_or(0) as u32).into());
                    let error = || SyntaxError { range: range(), code: ErrorCode::Syntax, message, fix: None };
                    self.note_unread(|| Unread::of(path, &source.text, error()));
                }
                if scope == 0 {
                    self.remarks = reading.warnings;
                }
                // To choose takes a pass over the axioms, which is only worth it where names are shown.
                let prefixes = match keep {
                    Keep::Labels | Keep::Everything if scope == 0 => syntax::choose_prefixes(&reading.document),
                    _ => Prefixes::new(reading.document.prefixes),
                };
                let mut part = Part { imports: reading.document.imports, ..Part::default() };
                reading.document.axioms.into_iter().for_each(|annotated| part.add(annotated.axiom, keep));
                (prefixes, vec![part])
            }
        };
        if scope == 0 {
            self.prefixes = prefixes;
        }
        self.axioms.reserve(parts.iter().map(|part| part.axioms.len()).sum());
        let mut imports = Vec::new();
        for part in parts {
            self.axioms.extend(part.axioms);
            imports.extend(part.imports);
            for (name, label) in part.labels {
                if preferred(self.labels.get(&name).into_iter().chain([&label])) == Some(&label) {
                    self.labels.insert(name, label);
                }
            }
            for error in part.errors {
                self.note_unread(|| Unread::of(path, &source.text, error));
            }
        }
        Ok(imports)
    }
}

fn read_el(text: &str, scope: u32, keep: Keep) -> (Prefixes, Vec<Part>) {
    let chunks = syntax::split_chunks(text, CHUNK_BYTES);
    let declared: Vec<_> =
        chunks.par_iter().flat_map_iter(|chunk| syntax::prefix_declarations(&text[chunk.clone()])).collect();
    let prefixes: Prefixes = declared.iter().collect();
    let parts = chunks.into_par_iter().map(|chunk| {
        let lowered = syntax::lower(&text[chunk.clone()], &prefixes, scope, Detail::Axioms);
        let start = TextSize::new(chunk.start as u32);
        let errors =
            lowered.errors.into_iter().map(|error| SyntaxError { range: error.range + start, fix: None, ..error });
        let imports = lowered.imports.into_iter().map(|(_, import)| import);
        let mut part = Part { imports: imports.collect(), errors: errors.collect(), ..Part::default() };
        let mut axioms = lowered.axioms.into_iter();
        for statement in &lowered.statements {
            let is_test = matches!(statement.kind, StatementKind::Test(_));
            axioms.by_ref().take(statement.axioms.len()).filter(|_| !is_test).for_each(|it| part.add(it.axiom, keep));
        }
        part
    });
    let parts = parts.collect();
    (prefixes, parts)
}
