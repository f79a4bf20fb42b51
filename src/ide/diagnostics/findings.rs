//! What the lints and inspections have found in one ontology, by file, code and chunk.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::recent::{self, Recent};
use super::wordings::Wordings;
use super::{Anchor, Code, Describe, Found, Lint, Note, Notes, Rows, Severity, Stale, TextChange, placement};
use crate::ide::config::Config;
use crate::model::Iri;
use crate::syntax::TextRange;
use crate::workspace::{Chunk, ChunkId, Edits, FileId, Ontology};

/// Past this many changed chunks, it is cheaper to start afresh than to work out what they bear on.
const MANY_CHUNKS: usize = 128;

/// How many chunks or anchors are taken on between two looks at the budget.
const BATCH: usize = 32;

/// Past this many chunks and anchors that wait, to catch up takes long enough to be felt.
const FELT: usize = 512;

pub(super) struct Finding {
    pub code: Code,
    pub severity: Severity,
    /// From the start of its chunk.
    pub range: TextRange,
    pub subject: Option<Iri>,
    pub describe: Describe,
    /// None for what a lint found.
    pub anchor: Option<Anchor>,
}

/// The findings of one code in one file.
#[derive(Default)]
pub(super) struct Bucket {
    pub count: usize,
    pub chunks: FxHashMap<ChunkId, Vec<Finding>>,
}

impl Bucket {
    /// Returns whether any finding is left.
    fn retain_lints(&mut self) -> bool {
        for findings in self.chunks.values_mut() {
            findings.retain(|finding| finding.anchor.is_none());
        }
        self.chunks.retain(|_, findings| !findings.is_empty());
        self.count = self.chunks.values().map(Vec::len).sum();
        self.count > 0
    }
}

#[derive(Default)]
struct Anchored {
    /// Each with the number of its inspection.
    notes: Vec<(usize, Note)>,
    chunks: SmallVec<[ChunkId; 2]>,
}

#[derive(Default)]
pub struct Findings {
    /// Unless one is given, that of the root's `eland.toml`, from when the ontology is first read.
    config: Option<Arc<Config>>,
    lints: Vec<Box<dyn Lint>>,
    pub(super) buckets: FxHashMap<(FileId, Code), Bucket>,
    pub(super) wordings: Wordings,
    anchored: FxHashMap<Anchor, Anchored>,
    /// For a simple anchor, the noted `OneOf`s that have it.
    groups: FxHashMap<Anchor, Vec<Anchor>>,

    recent: Recent,
    /// The anchors with a note that a recent axiom is to blame for.
    echoed: FxHashSet<Anchor>,
    /// What the SPARQL checks last found.
    rows: Rows,

    /// The work that is left.
    edits: Option<Edits>,
    stale: FxHashSet<ChunkId>,
    unplaced: FxHashSet<Anchor>,
}

impl Findings {
    pub fn config(&mut self, ontology: Ontology) -> &Arc<Config> {
        self.config.get_or_insert_with(|| Arc::new(Config::of_file(ontology.root().path())))
    }

    /// Has all found again under another configuration. With none, the `eland.toml` is read again.
    pub fn configure(&mut self, config: Option<Arc<Config>>) {
        self.config = config;
        self.edits.get_or_insert_default().reshaped = true;
    }

    /// Only queues the work.
    pub fn edited(&mut self, edits: &Edits) {
        let queued = self.edits.get_or_insert_default();
        queued.merge(edits);
        if queued.reshaped || queued.chunks().len() > MANY_CHUNKS {
            *queued = Edits::default();
            queued.reshaped = true;
        }
    }

    /// Only queues the work.
    pub fn noted(&mut self, notes: Notes) {
        if notes.replaces_all {
            (self.anchored, self.groups, self.unplaced) = Default::default();
            self.buckets.retain(|_, bucket| bucket.retain_lints());
            self.noted(self.rows.replacing(&Rows::default()));
        }
        for ((source, anchor), notes) in notes.changes {
            if !self.anchored.contains_key(&anchor) {
                for it in members(&anchor).iter() {
                    self.groups.entry(it.clone()).or_default().push(anchor.clone());
                }
            }
            let all = &mut self.anchored.entry(anchor.clone()).or_default().notes;
            all.retain(|(other, _)| *other != source);
            all.extend(notes.into_iter().map(|note| (source, note)));
            if all.is_empty() {
                self.forget(&anchor);
            } else {
                self.unplaced.insert(anchor);
            }
        }
    }

    /// Only queues the work. Returns whether there is any.
    pub fn set_rows(&mut self, rows: Rows) -> bool {
        let notes = rows.replacing(&self.rows);
        let is_change = !notes.is_empty();
        self.noted(notes);
        self.rows = rows;
        is_change
    }

    fn forget(&mut self, anchor: &Anchor) {
        self.lift(anchor);
        self.anchored.remove(anchor);
        self.unplaced.remove(anchor);
        for member in members(anchor) {
            let Some(groups) = self.groups.get_mut(member) else { continue };
            groups.retain(|group| group != anchor);
            if groups.is_empty() {
                self.groups.remove(member);
            }
        }
    }

    /// Whether an unsatisfiable class is reported, or is about to be.
    pub fn has_unsatisfiable(&self) -> bool {
        let mut waiting = self.unplaced.iter().filter_map(|anchor| self.anchored.get(anchor)).flat_map(|it| &it.notes);
        self.buckets.keys().any(|(_, code)| *code == Code::Unsatisfiable)
            || waiting.any(|(_, note)| note.code == Code::Unsatisfiable)
    }

    /// Whether so much work is queued that syntax errors should not wait for it.
    pub fn is_far_behind(&self, ontology: Ontology) -> bool {
        let is_reset = self.edits.as_ref().is_some_and(|edits| edits.reshaped);
        let stale = if is_reset { ontology.files().map(|file| file.chunk_ids().len()).sum() } else { self.stale.len() };
        stale + self.unplaced.len() > FELT
    }

    /// Does the queued work, until it is told to stop. Returns whether it is done.
    pub fn catch_up(&mut self, ontology: Ontology, should_stop: impl Fn() -> bool) -> bool {
        match self.edits.take() {
            Some(edits) if edits.reshaped => self.reset(ontology),
            Some(edits) => self.invalidate(ontology, &edits),
            None => {}
        }
        while !should_stop() {
            if self.lints.iter_mut().any(|lint| lint.prepare(ontology)) {
                continue;
            } else if !self.stale.is_empty() {
                let chunks = batch_of(&mut self.stale).into_iter().filter_map(|chunk| ontology.chunk(chunk));
                for chunk in chunks {
                    self.lint(ontology, chunk);
                }
            } else if !self.unplaced.is_empty() {
                for anchor in batch_of(&mut self.unplaced).iter() {
                    self.place(ontology, anchor);
                }
            } else {
                return true;
            }
        }
        false
    }

    fn reset(&mut self, ontology: Ontology) {
        self.buckets.clear();
        self.wordings = Wordings::default();
        self.lints = super::lints(self.config(ontology));
        for lint in &mut self.lints {
            lint.reset(ontology);
        }
        self.stale = ontology.files().flat_map(|file| file.chunk_ids()).copied().collect();
        self.unplaced = self.anchored.keys().cloned().collect();
    }

    fn invalidate(&mut self, ontology: Ontology, edits: &Edits) {
        for chunk in edits.chunks() {
            let findings = self.buckets.values().filter_map(|bucket| bucket.chunks.get(&chunk)).flatten();
            self.unplaced.extend(findings.filter_map(|finding| finding.anchor.clone()));
            self.retain(chunk, |_| false);
        }
        self.stale.extend(edits.chunks());
        let (change, mut stale) = (TextChange::of(edits), Stale { ontology, chunks: &mut self.stale });
        for lint in &mut self.lints {
            lint.edited(&change, &mut stale);
        }
        self.wordings.edited(edits, &change.update);
        self.recent.edited(&change.update);
        if self.anchored.is_empty() {
            return;
        }
        self.unplaced.extend(self.echoed.drain());
        self.unplaced.extend(self.rows.moved_by(edits));
        let touched = edits.before().chain(edits.after()).flat_map(placement::anchors_in);
        for anchor in touched.chain([Anchor::OneOf([].into())]) {
            self.unplaced.extend(self.groups.get(&anchor).into_iter().flatten().cloned());
            if self.anchored.contains_key(&anchor) {
                self.unplaced.insert(anchor);
            }
        }
    }

    fn lint(&mut self, ontology: Ontology, chunk: Chunk) {
        self.retain(chunk.id, |finding| finding.anchor.is_some());
        let mut found = Found::default();
        for lint in self.lints.iter_mut().filter(|lint| chunk.file.is_open() || lint.reads_imports()) {
            lint.find(ontology, chunk, &mut found);
        }
        found.drop_repeats(chunk.file.is_el());
        let shown = found.0.into_iter().filter(|finding| !chunk.allows(finding.code.name(), finding.range));
        for finding in shown {
            self.insert(chunk, finding);
        }
    }

    /// Takes an anchor's notes out of the text.
    fn lift(&mut self, anchor: &Anchor) {
        let chunks = self.anchored.get_mut(anchor).map(|anchored| std::mem::take(&mut anchored.chunks));
        for chunk in chunks.into_iter().flatten() {
            self.retain(chunk, |finding| finding.anchor.as_ref() != Some(anchor));
        }
    }

    fn place(&mut self, ontology: Ontology, anchor: &Anchor) {
        self.lift(anchor);
        let candidates = placement::candidates(ontology, anchor);
        let places = placement::chosen(ontology, anchor, &candidates);
        let Some(anchored) = self.anchored.get_mut(anchor) else { return };
        anchored.chunks = places.iter().map(|place| place.chunk.id).collect();
        anchored.chunks.dedup();
        let subject = if let Anchor::Term(_, name) = *anchor { name } else { None };
        for (_, Note { code, level, describe, blame }) in anchored.notes.clone() {
            let allows = |place: &placement::Place| place.chunk.allows(code.name(), place.range);
            // Whichever of its places a note is shown at, a comment at any of them allows it.
            if matches!(anchor, Anchor::OneOf(_)) && candidates.iter().any(allows) {
                continue;
            }
            for place in places.iter().filter(|place| !allows(place)) {
                let Some(severity) = level.map_or(Some(code.severity()), |level| level(place.chunk.file)) else {
                    continue;
                };
                let finding = |range, subject, describe| Finding {
                    code,
                    severity,
                    range,
                    subject,
                    describe,
                    anchor: Some(anchor.clone()),
                };
                self.insert(place.chunk, finding(place.range, subject, describe.clone()));
                let Some(culprit) = self.recent.culprit(ontology, &blame) else { continue };
                self.echoed.insert(anchor.clone());
                let range = culprit.statement.head();
                if !recent::is_near(culprit, place) && !culprit.chunk.allows(code.name(), range) {
                    self.anchored.entry(anchor.clone()).or_default().chunks.push(culprit.chunk.id);
                    let subject = placement::subject(place.chunk, code, place.range);
                    self.insert(culprit.chunk, finding(range, subject, recent::echo(describe.clone())));
                }
            }
        }
    }

    /// Of a file that is only imported it keeps the errors, what its reader guessed, and the gaps, which are summed up
    /// at the `import`.
    fn insert(&mut self, chunk: Chunk, mut finding: Finding) {
        if chunk.file.is_open()
            || finding.severity == Severity::Error
            || finding.code.is_gap()
            || finding.code == Code::Reading
        {
            let level = self.config.as_ref().map(|config| config.level(finding.code, finding.severity));
            let Some(severity) = level.unwrap_or(Some(finding.severity)) else { return };
            finding.severity = severity;
            finding.subject = finding.subject.or_else(|| placement::subject(chunk, finding.code, finding.range));
            let baseline = self.config.as_ref().and_then(|config| config.baseline.as_ref());
            if baseline.is_some_and(|old| {
                old.has(finding.code, finding.subject, chunk.text().get(Range::from(finding.range)).unwrap_or_default())
            }) {
                return;
            }
            let bucket = self.buckets.entry((chunk.file.id, finding.code)).or_default();
            bucket.count += 1;
            bucket.chunks.entry(chunk.id).or_default().push(finding);
        }
    }

    fn retain(&mut self, chunk: ChunkId, keep: impl Fn(&Finding) -> bool) {
        self.buckets.retain(|_, bucket| {
            if let Some(findings) = bucket.chunks.get_mut(&chunk) {
                bucket.count -= findings.len();
                findings.retain(&keep);
                bucket.count += findings.len();
                if findings.is_empty() {
                    bucket.chunks.remove(&chunk);
                }
            }
            bucket.count > 0
        });
    }
}

fn batch_of<T>(set: &mut FxHashSet<T>) -> Vec<T> {
    match set.len() {
        ..=BATCH => std::mem::take(set).into_iter().collect(),
        _ => set.extract_if(|_| true).take(BATCH).collect(),
    }
}

fn members(anchor: &Anchor) -> &[Anchor] {
    match anchor {
        Anchor::OneOf(members) => members,
        _ => &[],
    }
}
