//! The diagnostics that come from axioms and the reasoner.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::evidence::Evidence;
use super::{Code, Describe, Diagnostic, Severity};
use crate::ide::Context;
use crate::model::{Axiom, Expectation, Iri};
use crate::reasoner::{Budget, Changes, Reasoner};
use crate::workspace::{File, FileId, Update};

/// It runs on the reasoner's thread, so it never holds up typing. Its notes stand until it changes them.
pub trait Inspection: Send {
    /// Follows every change to the axioms, the tests, the profiles or the taxonomy, and should cost what changed.
    /// While [`Reasoner::is_pending`], another call will follow the stronger engines.
    fn inspect(&mut self, reasoner: &Reasoner, update: &Update, changes: &Changes, notes: &mut Notes);

    /// Does the slow work that `inspect` left, after the other diagnostics are out. When the budget is cancelled it
    /// is to stop soon and keep what is left for the next call. It is also called when there is nothing to do.
    fn refine(&mut self, _reasoner: &mut Reasoner, _budget: &Budget, _notes: &mut Notes) {}

    /// False if it has only warnings and hints, so that a search for errors can do without its slow work.
    fn may_find_errors(&self) -> bool {
        true
    }

    /// From now on its notes are sent with every keystroke, so it may leave out detail that is there on request.
    fn economise(&mut self) {}
}

/// A place that is named without text, and so survives edits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    /// Every statement of the axiom.
    Axiom(Arc<Axiom>),
    /// Every such test.
    Test(Expectation, Arc<Axiom>),
    /// The name, at its [`site`](crate::workspace::Ontology::site).
    Class(Iri),
    Role(Iri),
    /// Where one file first describes a name of any kind, or else mentions it, or else the file's start.
    Term(FileId, Option<Iri>),
    /// One place of any of these: the last in the text, and in an open file if there is one.
    /// With no anchor, the first statement of the root.
    OneOf(Arc<[Anchor]>),
}

/// A finding of an inspection.
#[derive(Clone)]
pub struct Note {
    pub(super) code: Code,
    pub(super) level: Option<fn(File) -> Option<Severity>>,
    pub(super) describe: Describe,
    /// The axioms that it follows from, if they are known.
    pub(super) blame: Arc<[Arc<Axiom>]>,
}

impl Note {
    /// `describe` runs each time that the note is shown, perhaps after later edits, and has no reasoner.
    pub fn new(code: Code, describe: impl Fn(&Context, &mut Diagnostic) + Send + Sync + 'static) -> Note {
        Note { code, level: None, describe: Arc::new(describe), blame: Arc::default() }
    }

    /// Has it also shown on the one of the axioms to blame that the author has just written.
    pub(super) fn blaming(self, evidence: &Option<Evidence>) -> Note {
        if let Some(Evidence::Blame(blame)) = evidence { Note { blame: blame.clone(), ..self } } else { self }
    }

    /// Makes the severity depend on the file, as on its profiles. With none, the note is not shown there.
    pub fn with_level(self, level: fn(File) -> Option<Severity>) -> Note {
        Note { level: Some(level), ..self }
    }
}

/// Changes to the notes of the inspections. Each inspection has its own notes at an anchor.
#[derive(Default)]
pub struct Notes {
    source: usize,
    pub(super) changes: FxHashMap<(usize, Anchor), Vec<Note>>,
    /// Whether all earlier notes are void.
    pub(in crate::ide) replaces_all: bool,
}

impl Notes {
    pub(in crate::ide) fn of(&mut self, source: usize) -> &mut Notes {
        self.source = source;
        self
    }

    pub(in crate::ide) fn absorb(&mut self, other: Notes) {
        self.changes.extend(other.changes);
    }

    /// Replaces the notes at an anchor.
    pub fn set(&mut self, anchor: Anchor, notes: impl IntoIterator<Item = Note>) {
        self.changes.insert((self.source, anchor), notes.into_iter().collect());
    }

    pub fn remove(&mut self, anchor: Anchor) {
        self.set(anchor, []);
    }

    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && !self.replaces_all
    }
}

/// For an inspection that lists all its findings each time: passes on only those that differ from the last list.
pub struct Ledger<T>(FxHashMap<Anchor, T>);

impl<T> Default for Ledger<T> {
    fn default() -> Ledger<T> {
        Ledger(FxHashMap::default())
    }
}

impl<T: PartialEq> Ledger<T> {
    pub fn replace<N: IntoIterator<Item = Note>>(
        &mut self,
        findings: impl IntoIterator<Item = (Anchor, T)>,
        notes: &mut Notes,
        note: impl Fn(&T) -> N,
    ) {
        let mut old = std::mem::replace(&mut self.0, findings.into_iter().collect());
        for (anchor, finding) in &self.0 {
            if old.remove(anchor).as_ref() != Some(finding) {
                notes.set(anchor.clone(), note(finding));
            }
        }
        for anchor in old.into_keys() {
            notes.remove(anchor);
        }
    }

    pub fn get(&self, anchor: &Anchor) -> Option<&T> {
        self.0.get(anchor)
    }
}
