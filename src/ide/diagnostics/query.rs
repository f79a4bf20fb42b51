//! `query`: a row of one of a team's SPARQL checks. `config`: a check or an `eland.toml` that cannot be used.
//!
//! The checks run over a copy of what the file says, and so need no lock.

use std::sync::Arc;
use std::time::Duration;

use oxrdf::Term;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Anchor, Code, Note, Notes, Severity};
use crate::formats::{self, obo::implied};
use crate::ide::Context;
use crate::ide::config::{Config, QueryFile, read_text};
use crate::ide::sparql::{Graph, Row, Select};
use crate::model::{Axiom, Budget, Concept, Document, Entity, EntityKind, Iri};
use crate::syntax::{Dialect, Lowered};
use crate::workspace::{Chunk, Edits, File, FileId, Ontology};

/// The source of these notes, beside the numbers of the inspections.
const SOURCE: usize = usize::MAX;

/// Of a longer text in a row, only the start is shown.
const SHOWN_CHARACTERS: usize = 120;

pub fn read_query(query: &QueryFile) -> Result<Select, String> {
    let text = read_text(&query.path).map_err(|error| error.message);
    text.and_then(|text| Select::parse(&text, &formats::file_iri(&query.path)))
        .map_err(|cause| format!("{}: {cause}", query.name))
}

/// What a file and its imports said at one moment.
struct Snapshot {
    file: FileId,
    is_obo: bool,
    own: Vec<Arc<Lowered>>,
    imported: Vec<Arc<Lowered>>,
}

impl Snapshot {
    fn of(ontology: Ontology, file: File) -> Snapshot {
        let imported = file.closure().into_iter().skip(1).flat_map(|id| ontology.workspace.file(id).chunks());
        Snapshot {
            file: file.id,
            is_obo: file.dialect() == Some(Dialect::Obo),
            own: file.chunks().map(Chunk::shared).collect(),
            imported: imported.map(Chunk::shared).collect(),
        }
    }

    fn graph(&self) -> Graph {
        let mut document = Document::default();
        for lowered in &self.own {
            for header in &lowered.ontologies {
                (document.iri, document.version) = (document.iri.or(header.iri), document.version.or(header.version));
                document.annotations.extend(header.annotations.iter().cloned());
            }
            document.imports.extend(lowered.imports.iter().map(|(_, import)| import.clone()));
            document.axioms.extend(lowered.stated().map(|(_, annotated)| annotated.clone()));
        }
        if self.is_obo {
            let tags: FxHashSet<Iri> = self.own.iter().flat_map(|lowered| implied::tags_in(lowered)).collect();
            let mut targets = FxHashSet::default();
            for annotated in &document.axioms {
                annotated.axiom.each_concept(&mut |concept| {
                    concept.walk(&mut |part| {
                        targets.extend(part.role().and(part.operands().first()).and_then(Concept::as_class))
                    })
                });
            }
            let targets = targets.into_iter().map(|name| Axiom::Declaration(EntityKind::Class.entity(name)));
            document.axioms.extend(tags.into_iter().flat_map(implied::axioms_of_tag).chain(targets).map(Into::into));
        }
        let imported = self.imported.iter().flat_map(|lowered| lowered.stated());
        let declared: FxHashSet<Entity> = imported
            .filter_map(|(_, it)| if let Axiom::Declaration(entity) = *it.axiom { Some(entity) } else { None })
            .collect();
        Graph::of(document, &declared)
    }
}

/// The checks of an ontology, ready to run.
pub struct Queries {
    pub config: Arc<Config>,
    root: FileId,
    files: Vec<Snapshot>,
}

/// What the checks found.
#[derive(Default)]
pub struct Rows {
    notes: FxHashMap<Anchor, Vec<Note>>,
    files: Vec<FileId>,
    /// Whether some check could not be run to its end.
    pub is_partial: bool,
}

impl Queries {
    pub fn of(ontology: Ontology, config: Arc<Config>) -> Queries {
        let judged = ontology.files().filter(|&file| !config.queries.is_empty() && config.judges(ontology, file));
        Queries { files: judged.map(|file| Snapshot::of(ontology, file)).collect(), root: ontology.root().id, config }
    }

    /// Each check gets `time`, unless the budget is cancelled first.
    pub fn run(&self, budget: &Budget, time: Duration) -> Rows {
        let mut rows =
            Rows { files: self.files.iter().map(|it| it.file).chain([self.root]).collect(), ..Rows::default() };
        if let Some(fault) = &self.config.fault {
            rows.fail(self.root, None, fault.clone());
        }
        let mut selects = Vec::new();
        for query in &self.config.queries {
            match read_query(query) {
                Ok(select) => selects.push((query, select)),
                Err(cause) => rows.fail(self.root, Some(query), format!("cannot run the check {cause}")),
            }
        }
        for snapshot in self.files.iter().filter(|_| !selects.is_empty()) {
            let graph = snapshot.graph();
            let results: Vec<_> =
                selects.par_iter().map(|(_, select)| select.rows(&graph, &budget.within(time))).collect();
            for ((query, _), result) in selects.iter().zip(results) {
                match result {
                    Ok(found) => {
                        for row in found {
                            rows.add(snapshot.file, query, row, &self.config);
                        }
                    }
                    Err(cause) => rows.fail(
                        snapshot.file,
                        Some(query),
                        format!("the check {} has no result: {cause}", query.name),
                    ),
                }
            }
        }
        rows
    }
}

fn leveled(note: Note, query: Option<&QueryFile>) -> Note {
    match query.and_then(|query| query.rule) {
        Some(Severity::Warning) => note.with_level(|_| Some(Severity::Warning)),
        Some(Severity::Hint) => note.with_level(|_| Some(Severity::Hint)),
        _ => note,
    }
}

fn shown(cx: &Context, value: &Term) -> String {
    match value {
        Term::NamedNode(name) => cx.quoted(Iri::new(name.as_str())),
        Term::BlankNode(_) => "a blank node".into(),
        Term::Literal(literal) => {
            let mut letters = literal.value().chars();
            let start: String = letters.by_ref().take(SHOWN_CHARACTERS).collect();
            format!("{start:?}{}", if letters.next().is_some() { "…" } else { "" })
        }
    }
}

impl Rows {
    fn add(&mut self, file: FileId, query: &QueryFile, row: Row, config: &Config) {
        let term =
            row.iter().find_map(
                |(_, value)| if let Term::NamedNode(name) = value { Some(Iri::new(name.as_str())) } else { None },
            );
        let is_old = config.baseline.as_ref().is_some_and(|old| old.has_row(&query.name, term));
        if is_old || query.rule.is_some() && term.is_some_and(|term| !config.is_own(term)) {
            return;
        }
        let (name, stem) =
            (query.name.clone(), query.path.file_stem().unwrap_or_default().to_string_lossy().into_owned());
        let note = Note::new(Code::Query, move |cx, diagnostic| {
            let values = row.iter().map(|(variable, value)| format!("{variable} is {}", shown(cx, value)));
            diagnostic.message = format!(
                "{stem}: {}",
                if row.is_empty() { "a row without values".into() } else { Vec::from_iter(values).join(", ") }
            );
            diagnostic.query = Some(name.clone());
        });
        self.notes.entry(Anchor::Term(file, term)).or_default().push(leveled(note, Some(query)));
    }

    fn fail(&mut self, file: FileId, query: Option<&QueryFile>, message: String) {
        let name = query.map(|query| query.name.clone());
        let note = Note::new(Code::Config, move |_, diagnostic| {
            (diagnostic.message, diagnostic.query) = (message.clone(), name.clone())
        });
        self.notes.entry(Anchor::Term(file, None)).or_default().push(leveled(note, query));
        self.is_partial = true;
    }

    pub fn is_empty(&self) -> bool {
        self.notes.is_empty()
    }

    /// The changes that put these in the place of others.
    pub(super) fn replacing(&self, old: &Rows) -> Notes {
        let mut notes = Notes::default();
        for anchor in old.notes.keys() {
            notes.of(SOURCE).remove(anchor.clone());
        }
        for (anchor, all) in &self.notes {
            notes.of(SOURCE).set(anchor.clone(), all.iter().cloned());
        }
        notes
    }

    /// The anchors whose places some edits may have changed.
    pub(super) fn moved_by(&self, edits: &Edits) -> Vec<Anchor> {
        let chunks = edits.before().chain(edits.after()).filter(|_| !self.is_empty());
        let names = chunks.flat_map(|lowered| &lowered.mentions).map(|mention| Some(mention.iri)).chain([None]);
        let anchors = names.flat_map(|name| self.files.iter().map(move |&file| Anchor::Term(file, name)));
        anchors.filter(|anchor| self.notes.contains_key(anchor)).collect()
    }
}
