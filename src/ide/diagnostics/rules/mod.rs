//! The rules that judge a file by its own axioms: those of `robot report`, and the two on duplicates that always run.
//!
//! ROBOT asks each as a SPARQL query over the file's triples. Here the file's axioms are filed as [`Facts`] under the
//! names that they are about, and a rule is shown one fact at a time. The head of each rule's file is its section of
//! the manual.

mod facts;
mod judge;
#[cfg(test)]
mod tests;
mod text;
mod vocabulary;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::facts::Facts;
use self::judge::Judge;
use super::{Code, Found, Lint, Stale, TextChange};
use crate::ide::config::Config;
use crate::model::{Axiom, Iri};
use crate::workspace::{Chunk, ChunkId, FileId, Ontology};

mod annotation_whitespace;
mod deprecated_boolean_datatype;
mod deprecated_class_reference;
mod deprecated_property_reference;
mod duplicate_definition;
mod duplicate_exact_synonym;
mod duplicate_id;
mod duplicate_label;
mod duplicate_label_synonym;
mod duplicate_scoped_synonym;
mod equivalent_class_axiom_no_genus;
mod equivalent_pair;
mod illegal_use_of_built_in_vocabulary;
mod invalid_entity_uri;
mod invalid_xref;
mod label_formatting;
mod label_whitespace;
mod lowercase_definition;
mod missing_definition;
mod missing_label;
mod missing_obsolete_label;
mod missing_ontology_description;
mod missing_ontology_license;
mod missing_ontology_title;
mod missing_subset_declaration;
mod missing_superclass;
mod missing_synonymtype_declaration;
mod misused_obsolete_label;
mod misused_replaced_by;
mod multiple_asserted_superclasses;
mod multiple_definitions;
mod multiple_equivalent_class_definitions;
mod multiple_equivalent_classes;
mod multiple_labels;

type Rule = (Code, fn(&mut Judge));

const RULES: &[Rule] = &[
    (Code::AnnotationWhitespace, annotation_whitespace::judge),
    (Code::DeprecatedBooleanDatatype, deprecated_boolean_datatype::judge),
    (Code::DeprecatedClassReference, deprecated_class_reference::judge),
    (Code::DeprecatedPropertyReference, deprecated_property_reference::judge),
    (Code::DuplicateDefinition, duplicate_definition::judge),
    (Code::DuplicateExactSynonym, duplicate_exact_synonym::judge),
    (Code::DuplicateId, duplicate_id::judge),
    (Code::DuplicateLabel, duplicate_label::judge),
    (Code::DuplicateLabelSynonym, duplicate_label_synonym::judge),
    (Code::DuplicateScopedSynonym, duplicate_scoped_synonym::judge),
    (Code::EquivalentClassAxiomNoGenus, equivalent_class_axiom_no_genus::judge),
    (Code::EquivalentPair, equivalent_pair::judge),
    (Code::IllegalUseOfBuiltInVocabulary, illegal_use_of_built_in_vocabulary::judge),
    (Code::InvalidEntityUri, invalid_entity_uri::judge),
    (Code::InvalidXref, invalid_xref::judge),
    (Code::LabelFormatting, label_formatting::judge),
    (Code::LabelWhitespace, label_whitespace::judge),
    (Code::LowercaseDefinition, lowercase_definition::judge),
    (Code::MissingDefinition, missing_definition::judge),
    (Code::MissingLabel, missing_label::judge),
    (Code::MissingObsoleteLabel, missing_obsolete_label::judge),
    (Code::MissingOntologyDescription, missing_ontology_description::judge),
    (Code::MissingOntologyLicense, missing_ontology_license::judge),
    (Code::MissingOntologyTitle, missing_ontology_title::judge),
    (Code::MissingSubsetDeclaration, missing_subset_declaration::judge),
    (Code::MissingSuperclass, missing_superclass::judge),
    (Code::MissingSynonymtypeDeclaration, missing_synonymtype_declaration::judge),
    (Code::MisusedObsoleteLabel, misused_obsolete_label::judge),
    (Code::MisusedReplacedBy, misused_replaced_by::judge),
    (Code::MultipleAssertedSuperclasses, multiple_asserted_superclasses::judge),
    (Code::MultipleDefinitions, multiple_definitions::judge),
    (Code::MultipleEquivalentClassDefinitions, multiple_equivalent_class_definitions::judge),
    (Code::MultipleEquivalentClasses, multiple_equivalent_classes::judge),
    (Code::MultipleLabels, multiple_labels::judge),
];

/// Of the terms that share a text, only so many are compared with each.
const MOST_COMPARED: usize = 100;

/// How many chunks are filed between two looks at the budget.
const BATCH: usize = if cfg!(test) { 1 } else { 32 };

pub struct Rules {
    config: Arc<Config>,
    /// Those that are on.
    rules: Vec<Rule>,
    /// Of each open file.
    files: FxHashMap<FileId, Facts>,
    /// What is left of the start.
    unfiled: Vec<ChunkId>,
}

impl Rules {
    pub fn new(config: Arc<Config>) -> Rules {
        let is_asked_for = |code: &Code| config.rules.contains_key(code) || config.levels.contains_key(code);
        let is_on = |(code, _): &Rule| {
            config.level(*code, code.severity()).is_some() && (!code.is_obo_rule() || is_asked_for(code))
        };
        let rules = RULES.iter().copied().filter(is_on).collect();
        Rules { config, rules, files: FxHashMap::default(), unfiled: Vec::new() }
    }
}

impl Lint for Rules {
    fn reset(&mut self, ontology: Ontology) {
        let needs_all = !self.config.rules.is_empty() || self.rules.iter().any(|(code, _)| code.is_obo_rule());
        let open = || ontology.files().filter(|file| file.is_open());
        self.files =
            open().map(|file| (file.id, Facts::new(needs_all && self.config.judges(ontology, file)))).collect();
        self.unfiled = open().flat_map(|file| file.chunk_ids().iter().rev()).copied().collect();
    }

    fn prepare(&mut self, ontology: Ontology) -> bool {
        let batch = self.unfiled.split_off(self.unfiled.len().saturating_sub(BATCH));
        for chunk in batch.iter().rev().filter_map(|&chunk| ontology.chunk(chunk)) {
            if let Some(facts) = self.files.get_mut(&chunk.file.id) {
                facts.file(chunk);
            }
        }
        if !batch.is_empty() && self.unfiled.is_empty() {
            for (&file, facts) in &mut self.files {
                facts.file_header(ontology.workspace.file(file));
            }
        }
        !batch.is_empty()
    }

    fn edited(&mut self, change: &TextChange, stale: &mut Stale) {
        // What any file of the closure declares or deprecates bears on each.
        let mut touched = Vec::new();
        for axiom in change.update.added.iter().chain(&change.update.removed) {
            match **axiom {
                Axiom::Declaration(entity) => touched.push(entity.iri),
                Axiom::AnnotationAssertion { property: Iri::DEPRECATED, subject, .. } => touched.push(subject),
                _ => {}
            }
        }
        for (&file, facts) in &mut self.files {
            facts.edited(stale.ontology.workspace.file(file), &change.chunks, stale);
            // What a name is used as gives it a type.
            for &name in &change.names {
                facts.touch(name, stale);
            }
            for &name in &touched {
                facts.touch(name, stale);
                if facts.is_whole {
                    stale.name(name);
                }
            }
        }
    }

    fn find(&mut self, ontology: Ontology, chunk: Chunk, found: &mut Found) {
        let Some(facts) = self.files.get(&chunk.file.id) else { return };
        let rules: Vec<&Rule> = self.rules.iter().filter(|(code, _)| facts.is_whole || !code.is_obo_rule()).collect();
        let first = found.0.len();
        for fact in facts.of_chunk(chunk.id) {
            let mut it = Judge::new(ontology, chunk, &self.config, facts, fact, found);
            for (code, judge) in &rules {
                it.code = *code;
                judge(&mut it);
            }
        }
        // An axiom that is about several names is shown to each rule several times.
        let mut own = found.0.split_off(first);
        own.sort_by_key(|it| (it.range.start(), it.code, it.subject));
        own.dedup_by_key(|it| (it.range, it.code, it.subject));
        found.0.append(&mut own);
    }
}
