//! Reads an ontology once, as fast and as lean as can be: no trees, no mentions, no index.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::disk::Watch;
use super::resolver::Resolver;
use super::{Encoding, canonical, position, preferred};
use crate::formats::{self, Error, Format, Keep, Options, Position};
use crate::model::{AnnotationValue, Axiom, Import, Iri, Literal};
use crate::syntax::{self, Detail, Prefixes, StatementKind};

/// Large enough to make a task, and small enough to stay in the cache.
const RUN_BYTES: usize = 32 << 10;

/// A file with all that it imports.
#[derive(Default)]
pub struct Batch {
    /// Without annotation axioms.
    pub axioms: Vec<Arc<Axiom>>,
    /// Of the root.
    pub prefixes: Prefixes,
    labels: FxHashMap<Iri, Literal>,
    /// The statements and constructs that could not be read, and so are missing from the axioms.
    pub unread: Vec<(PathBuf, Error)>,
    /// Why each import that is missing is so.
    pub missing: Vec<String>,
    pub warnings: Vec<(PathBuf, Error)>,
}

/// What one run or one foreign file adds.
#[derive(Default)]
struct Part {
    axioms: Vec<Arc<Axiom>>,
    labels: Vec<(Iri, Literal)>,
    imports: Vec<Import>,
    errors: Vec<(usize, String)>,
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
    pub fn load(root: &Path, folders: Vec<PathBuf>, keep: Keep) -> Result<Batch, Error> {
        let mut batch = Batch::default();
        let mut resolver = Resolver::default();
        resolver.folders = folders;
        let mut files = vec![canonical(root)];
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

    /// Returns the file's imports.
    fn read(&mut self, path: &Path, scope: u32, keep: Keep) -> Result<Vec<Import>, Error> {
        let source = formats::load(path)?;
        let (prefixes, parts) = match source.format {
            Format::El => read_el(&source.text, scope, keep),
            format => {
                let reading = formats::read(&source.text, format, &Options { keep, scope, ..Options::for_file(path) })?;
                let placed = |remark: formats::Remark| {
                    let position = (remark.line > 0).then_some(Position { line: remark.line, column: 1 });
                    (path.to_owned(), Error { message: remark.message, position })
                };
                self.unread.extend(reading.omissions.into_iter().map(placed));
                self.warnings.extend(reading.warnings.into_iter().filter(|_| scope == 0).map(placed));
                let mut part = Part { imports: reading.document.imports, ..Part::default() };
                reading.document.axioms.into_iter().for_each(|annotated| part.add(annotated.axiom, keep));
                (Prefixes::new(reading.document.prefixes), vec![part])
            }
        };
        if scope == 0 {
            self.prefixes = prefixes;
        }
        self.axioms.reserve(parts.iter().map(|part| part.axioms.len()).sum());
        let mut imports = Vec::new();
        // Lines are counted on from the last error's, since a file in the wrong language has an error on each.
        let (mut line_start, mut line) = (0, 1);
        for part in parts {
            self.axioms.extend(part.axioms);
            imports.extend(part.imports);
            for (name, label) in part.labels {
                if preferred(self.labels.get(&name).into_iter().chain([&label])) == Some(&label) {
                    self.labels.insert(name, label);
                }
            }
            for (offset, message) in part.errors {
                let (rest, offset) = (&source.text[line_start..], offset.saturating_sub(line_start));
                let within = position(rest, offset, Encoding::Characters);
                line_start += offset - position(rest, offset, Encoding::Utf8).column as usize;
                line += within.line;
                let position = Some(Position { line, column: within.column + 1 });
                self.unread.push((path.to_owned(), Error { message, position }));
            }
        }
        Ok(imports)
    }
}

fn read_el(text: &str, scope: u32, keep: Keep) -> (Prefixes, Vec<Part>) {
    let runs = syntax::split_runs(text, RUN_BYTES);
    let declared: Vec<_> = runs.par_iter().flat_map_iter(|run| syntax::prefix_declarations(&text[run.clone()])).collect();
    let prefixes: Prefixes = declared.iter().collect();
    let parts = runs.into_par_iter().map(|run| {
        let lowered = syntax::lower(&text[run.clone()], &prefixes, scope, Detail::Axioms);
        let errors = lowered.errors.into_iter().map(|error| (run.start + usize::from(error.range.start()), error.message));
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
