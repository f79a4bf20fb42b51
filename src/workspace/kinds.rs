//! What the files of an ontology tell each other about the kinds of their properties.
//!
//! An RDF triple does not say what its property is, and neither does `age max 1` in `.el`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

use super::{FileId, Workspace};
use crate::formats::Known;
use crate::model::{Entity, EntityKind, Iri};
use crate::syntax::{Dialect, Lowered};

#[derive(Default)]
pub struct Kinds {
    /// How many chunks declare each property, and how many use it.
    counts: FxHashMap<(Entity, bool), u32>,
    pub is_changed: bool,
}

impl Kinds {
    pub fn add(&mut self, lowered: &Lowered) {
        for &property in &lowered.properties {
            let count = self.counts.entry(property).or_default();
            self.is_changed |= *count == 0;
            *count += 1;
        }
    }

    pub fn remove(&mut self, lowered: &Lowered) {
        for property in &lowered.properties {
            if self.counts.get_mut(property).is_some_and(|count| std::mem::replace(count, *count - 1) == 1) {
                self.counts.remove(property);
                self.is_changed = true;
            }
        }
    }

    /// A declaration goes before a use. Of two kinds, which OWL 2 DL forbids, the role goes first.
    pub fn known(&self) -> FxHashMap<Iri, Known> {
        let mut all = FxHashMap::<Iri, Known>::default();
        for &(Entity { kind, iri }, is_declared) in self.counts.keys() {
            let best = all.entry(iri).or_insert(Known { kind, is_declared });
            if (!is_declared, kind) < (!best.is_declared, best.kind) {
                *best = Known { kind, is_declared };
            }
        }
        all
    }
}

/// The properties that `.el` takes for data properties wherever they stand.
pub fn data_properties(known: &FxHashMap<Iri, Known>) -> FxHashSet<Iri> {
    let data = Known { kind: EntityKind::DataProperty, is_declared: true };
    known.iter().filter(|(_, known)| **known == data).map(|(&name, _)| name).collect()
}

impl Workspace {
    /// Tells each file of the kinds that have changed. Returns whether it now has more to lower.
    pub(super) fn share_kinds(&mut self) -> bool {
        for at in 0..self.ontologies.len() {
            if !std::mem::take(&mut self.ontologies[at].kinds.is_changed) {
                continue;
            }
            let (earlier, ontology) = (&self.ontologies[..at], &self.ontologies[at]);
            let own = ontology.files.iter().filter(|file| earlier.iter().all(|other| !other.files.contains(*file)));
            let (files, known): (Vec<FileId>, _) = (own.copied().collect(), ontology.kinds.known());
            let data = Arc::new(data_properties(&known));
            self.read_again_with(&files, &known);
            for file in files {
                let (input, is_el) = (self.file(file).state.input, self.file(file).dialect() == Some(Dialect::El));
                if is_el && *input.data(self.db.get_mut()) != data {
                    input.set_data(self.db.get_mut()).to(data.clone());
                    self.file_mut(file).data = data.clone();
                    self.recheck(file);
                }
            }
        }
        !self.is_lowered()
    }
}
