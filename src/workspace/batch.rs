//! The axioms of a file with all that it imports, for a command that needs no places.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{File, Ontology, preferred};
use crate::formats::{Keep, Known};
use crate::model::{AnnotationValue, Axiom, Iri, Literal};
use crate::syntax::{Prefixes, Style};

#[derive(Default)]
pub struct Batch {
    /// Without annotation axioms.
    pub axioms: Vec<Arc<Axiom>>,
    /// Of the root.
    pub prefixes: Prefixes,
    /// Of the root, if that is `.el`.
    pub style: Option<Style>,
    labels: FxHashMap<Iri, Literal>,
    /// Whether every statement and every import was read.
    pub is_whole: bool,
    /// The root comes first.
    pub files: Vec<std::path::PathBuf>,
}

impl Batch {
    pub fn of(ontology: Ontology, keep: Keep) -> Batch {
        let root = ontology.root();
        // To choose takes a pass over the axioms, which is only worth it where names are shown.
        let prefixes = if keep == Keep::Logic { &root.scope().prefixes } else { root.chosen_prefixes() };
        let style = root.is_el().then(|| Style::detect(root.chunk(0).text())).flatten();
        let mut batch = Batch { prefixes: prefixes.clone(), style, is_whole: ontology.is_whole(), ..Batch::default() };
        batch.files = ontology.files().map(|file| file.path().to_owned()).collect();
        let chunks = || ontology.files().flat_map(File::chunks).map(|chunk| chunk.lowered());
        batch.axioms.reserve(chunks().map(|lowered| lowered.axioms.len()).sum());
        for (_, annotated) in chunks().flat_map(|lowered| lowered.stated()) {
            match &*annotated.axiom {
                Axiom::AnnotationAssertion {
                    property: Iri::LABEL,
                    subject,
                    value: AnnotationValue::Literal(label),
                } => {
                    if preferred(batch.labels.get(subject).into_iter().chain([label])) == Some(label) {
                        batch.labels.insert(*subject, label.clone());
                    }
                }
                axiom if axiom.is_annotation() => {}
                _ => batch.axioms.push(annotated.axiom.clone()),
            }
        }
        batch
    }

    pub fn label(&self, name: Iri) -> Option<&str> {
        self.labels.get(&name).map(|label| &*label.text)
    }

    /// The one of each name, in no order.
    pub fn labels(&self) -> impl Iterator<Item = (Iri, &str)> {
        self.labels.iter().map(|(&name, label)| (name, &*label.text))
    }
}

impl Ontology<'_> {
    /// What its files declare their properties and datatypes to be, or use them as.
    pub fn known_kinds(self) -> FxHashMap<Iri, Known> {
        self.state.kinds.known()
    }
}
