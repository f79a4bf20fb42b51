//! Keeps the words of the notes that the editor shows by the hundred, so that a keystroke does not word them all again.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::findings::Finding;
use super::{Code, Describe, Diagnostic};
use crate::ide::Context;
use crate::model::{EntityKind, Iri};
use crate::syntax::{Prefixes, Style, TextRange};
use crate::workspace::{Chunk, ChunkId, Edits, FileId, FileRange, Update};

/// With fewer notes of one code, they are worded each time.
const WORTHWHILE: usize = if cfg!(test) { 0 } else { 16 };

/// Past this many of one code, or this many edited names and chunks, all are dropped.
const MOST_KEPT: usize = 1500;
const MOST_EDITED: usize = 8192;

/// A note's chunk, its range there, and the address of its closure.
type Key = (ChunkId, TextRange, usize);

struct Wording {
    /// Held so that its address is not used again.
    _describe: Describe,
    diagnostic: Option<Diagnostic>,
    /// The number of the last edit that it is known to have outlived.
    checked: u32,
    /// The related places and then its own, each from the start of its chunk.
    related: Vec<(ChunkId, TextRange)>,
    /// Those of every statement that it has pointed at. A statement with one of them may become such a place.
    names: Vec<Iri>,
}

/// Those of one code in one file that were shown lately, and how they were spelt.
#[derive(Default)]
struct Shelf {
    prefixes: Prefixes,
    style: Style,
    wordings: FxHashMap<Key, Wording>,
}

/// The number of the last edit, and of the last that touched each name and chunk.
#[derive(Default)]
struct History {
    edits: u32,
    names: FxHashMap<Iri, u32>,
    chunks: FxHashMap<ChunkId, u32>,
}

#[derive(Default)]
pub struct Wordings {
    shelves: FxHashMap<(FileId, Code), Shelf>,
    history: History,
}

impl Wordings {
    pub fn edited(&mut self, edits: &Edits, update: &Update) {
        let (axioms, history) = (update.added.iter().chain(&update.removed), &mut self.history);
        let is_relabelled = axioms.clone().any(|axiom| axiom.is_annotation());
        if is_relabelled || self.shelves.is_empty() || history.names.len() + history.chunks.len() > MOST_EDITED {
            return *self = Wordings::default();
        }
        history.edits += 1;
        for axiom in axioms.chain(update.added_tests.iter().chain(&update.removed_tests).map(|(_, axiom)| axiom)) {
            axiom.each_entity(&mut |entity| _ = history.names.insert(entity.iri, history.edits));
        }
        history.chunks.extend(edits.chunks().map(|chunk| (chunk, history.edits)));
    }

    /// The diagnostics of some findings of one code. `word` is called for those whose words are not known.
    pub fn of<'a>(
        &mut self,
        cx: &Context,
        shown: &[(Chunk<'a>, &'a Finding)],
        word: impl Fn((Chunk<'a>, &'a Finding)) -> Diagnostic,
    ) -> Vec<Diagnostic> {
        // What a lint, a failing test or a cycle says can depend on any part of the text.
        let is_kept =
            |finding: &Finding| finding.anchor.is_some() && !matches!(finding.code, Code::Expectation | Code::Cycle);
        let Some((_, first)) =
            shown.first().filter(|_| shown.len() > WORTHWHILE && shown.iter().all(|it| is_kept(it.1)))
        else {
            return shown.iter().copied().map(word).collect();
        };
        let (shelf, style) = (self.shelves.entry((cx.file.id, first.code)).or_default(), cx.file.style());
        if shelf.prefixes != *cx.file.prefixes() || shelf.style != style || shelf.wordings.len() > MOST_KEPT {
            *shelf = Shelf { prefixes: cx.file.prefixes().clone(), style, wordings: FxHashMap::default() };
        }
        let diagnostics = shown.iter().map(|&(chunk, finding)| {
            let key = (chunk.id, finding.range, Arc::as_ptr(&finding.describe).addr());
            let wording = shelf.wordings.entry(key).or_insert_with(|| Wording {
                _describe: finding.describe.clone(),
                diagnostic: None,
                checked: 0,
                related: Vec::new(),
                names: Vec::new(),
            });
            wording.check(&self.history);
            wording.moved_to(cx, chunk.at(finding.range)).unwrap_or_else(|| wording.keep(cx, word((chunk, finding))))
        });
        diagnostics.collect()
    }
}

impl Wording {
    /// Drops the words if an edit may have made them wrong.
    fn check(&mut self, history: &History) {
        let checked = std::mem::replace(&mut self.checked, history.edits);
        let is_later = |edit: Option<&u32>| edit.is_some_and(|&edit| edit > checked);
        if self.related.iter().any(|(chunk, _)| is_later(history.chunks.get(chunk)))
            || self.names.iter().any(|name| is_later(history.names.get(name)))
        {
            self.diagnostic = None;
        }
    }

    fn moved_to(&self, cx: &Context, range: FileRange) -> Option<Diagnostic> {
        let mut diagnostic = Diagnostic { range, ..self.diagnostic.clone()? };
        for (related, &(chunk, range)) in diagnostic.related.iter_mut().zip(&self.related) {
            related.range = cx.ontology.workspace.chunk(chunk).at(range);
        }
        Some(diagnostic)
    }

    fn keep(&mut self, cx: &Context, diagnostic: Diagnostic) -> Diagnostic {
        self.related.clear();
        for place in diagnostic.related.iter().map(|related| related.range).chain([diagnostic.range]) {
            let file = cx.ontology.workspace.file(place.file);
            let chunk = file.chunk_at(place.range.start());
            self.related.push((chunk.id, place.range - chunk.start()));
            let mentions = file.statement_at(place.range.start()).into_iter().flat_map(|stated| stated.mentions());
            let (roles, others): (Vec<_>, Vec<_>) = mentions.partition(|it| it.mention.kind == Some(EntityKind::Role));
            // Nearly every edit has one of a few roles, so they count only where there is nothing else.
            self.names.extend(if others.is_empty() { roles } else { others }.iter().map(|it| it.mention.iri));
        }
        self.names.sort_unstable_by_key(|name| name.index());
        self.names.dedup();
        self.diagnostic.insert(diagnostic).clone()
    }
}
