//! The diagnostics that come from the text alone.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::findings::Finding;
use super::{Code, Diagnostic};
use crate::ide::{Context, labels};
use crate::model::{EntityKind, Iri, Literal};
use crate::syntax::{Lowered, TextRange, TextSize, Usage};
use crate::workspace::{Chunk, ChunkId, Edits, Ontology, Update, net};

/// What it finds in a chunk is kept until the chunk changes, or some lint marks it stale.
pub trait Lint: Send {
    /// Whether it also reads the files that are only imported. Only its errors are shown there.
    fn reads_imports(&self) -> bool {
        false
    }

    /// Every chunk is about to be read again: the ontology is new, or much of it has changed.
    fn reset(&mut self, _ontology: Ontology) {}

    /// Does a moment's worth of what `reset` left, and returns whether there was any. `find` waits for all of it.
    fn prepare(&mut self, _ontology: Ontology) -> bool {
        false
    }

    /// Marks the chunks, other than the edited ones, in which it may now find something else.
    fn edited(&mut self, _change: &TextChange, _stale: &mut Stale) {}

    fn find(&mut self, ontology: Ontology, chunk: Chunk, found: &mut Found);
}

/// What an edit did, net.
pub struct TextChange {
    /// Annotation axioms included.
    pub update: Update,
    /// The names that gained or lost a mention, or whose mention changed its kind, its usage or the form of its spelling.
    pub names: Vec<Iri>,
    /// Those that came, went or changed.
    pub chunks: Vec<ChunkId>,
}

impl TextChange {
    pub(super) fn of(edits: &Edits) -> TextChange {
        fn mentions<'a>(chunks: impl Iterator<Item = &'a Lowered>) -> Vec<(Iri, Option<EntityKind>, Usage, TextSize)> {
            chunks.flat_map(|lowered| &lowered.mentions).map(|it| (it.iri, it.kind, it.usage, it.range.len())).collect()
        }
        let (gained, lost) = net(mentions(edits.after()), mentions(edits.before()));
        let names: FxHashSet<Iri> = gained.into_iter().chain(lost).map(|(name, ..)| name).collect();
        TextChange {
            update: edits.update(|_| true),
            names: names.into_iter().collect(),
            chunks: edits.chunks().collect(),
        }
    }

    /// The labels that came or went, each with its name.
    pub fn labels(&self) -> impl Iterator<Item = (Iri, &Literal)> {
        self.update.added.iter().chain(&self.update.removed).filter_map(|axiom| labels::of_axiom(axiom))
    }
}

/// The chunks that are to be read again.
pub struct Stale<'a> {
    /// As it is after the edit.
    pub ontology: Ontology<'a>,
    pub(super) chunks: &'a mut FxHashSet<ChunkId>,
}

impl Stale<'_> {
    pub fn chunk(&mut self, chunk: ChunkId) {
        self.chunks.insert(chunk);
    }

    /// Every chunk that mentions a name.
    pub fn name(&mut self, name: Iri) {
        self.chunks.extend(self.ontology.chunks_mentioning(name));
    }
}

/// What the lints found in one chunk.
#[derive(Default)]
pub struct Found(pub(super) Vec<Finding>);

impl Found {
    /// `range` counts from the start of the chunk. `describe` runs each time that the finding is shown.
    pub fn add(
        &mut self,
        code: Code,
        range: TextRange,
        describe: impl Fn(&Context, &mut Diagnostic) + Send + Sync + 'static,
    ) {
        self.add_about(code, range, None, describe);
    }

    /// For a finding that is about another entity than the name or statement that it stands on.
    pub fn add_about(
        &mut self,
        code: Code,
        range: TextRange,
        subject: Option<Iri>,
        describe: impl Fn(&Context, &mut Diagnostic) + Send + Sync + 'static,
    ) {
        let describe = Arc::new(describe);
        self.0.push(Finding { code, severity: code.severity(), range, subject, describe, anchor: None });
    }

    /// Of the findings that doubt the spelling of one name, keeps the one that says most.
    pub(super) fn drop_repeats(&mut self, is_el: bool) {
        let best_first = match is_el {
            true => [Code::InvisibleCharacter, Code::Misspelled, Code::UnknownName],
            false => [Code::InvisibleCharacter, Code::UnknownName, Code::Misspelled],
        };
        let rank = |finding: &Finding| best_first.iter().position(|&code| code == finding.code);
        let all: FxHashSet<_> = self.0.iter().filter_map(|it| Some((it.range, rank(it)?))).collect();
        // The reader doubts a misspelt tag too, but has no fix for it.
        let misspelt: FxHashSet<_> =
            self.0.iter().filter(|it| it.code == Code::Misspelled && !is_el).map(|it| it.range.start()).collect();
        self.0.retain(|it| it.code != Code::Reading || !misspelt.contains(&it.range.start()));
        self.0.retain(|it| (0..rank(it).unwrap_or(0)).all(|better| !all.contains(&(it.range, better))));
    }

    /// A finding that is just a message.
    pub fn say(&mut self, code: Code, range: TextRange, message: String) {
        self.add(code, range, move |_, diagnostic| diagnostic.message.clone_from(&message));
    }
}
