//! Writes OBO 1.4. An axiom becomes lines only if these read back as exactly that axiom; the rest goes in `owl-axioms`.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clause::Section;
use super::facts::{Facts, ids};
use super::layout::{LineKey, is_single};
use super::lower::Subject;
use super::parser::tag_in as tag;
use super::propose::{Proposer, quoted, tag_of, text_of, unquoted};
use crate::formats::canonical::canonicalize;
use crate::formats::prefixes::{Abbreviations, OBO};
use crate::formats::structure::{Emit, Leaf, each_leaf};
use crate::formats::{Lowered, Options, Written, functional};
use crate::model::{Annotated, Axiom, Document, EntityKind, Import, Iri, Literal};

fn push_sorted(out: &mut String, section: Section, mut lines: Vec<String>) {
    lines.sort_by_cached_key(|line| LineKey::of(section, line));
    for line in &lines {
        out.extend([line, "\n"]);
    }
}

struct Writer<'a> {
    propose: Proposer<'a>,
    facts: &'a Facts<'a>,
    document: &'a Document,
}

impl Writer<'_> {
    /// What lines mean; in the header where there is no subject.
    fn meaning(&self, subject: Option<Subject>, lines: &[String]) -> Option<Lowered> {
        super::lower::meaning(self.propose.ids, subject, lines)
    }

    /// Whether the lines say `axiom`, and nothing that the document does not.
    fn says(&self, subject: Option<Subject>, lines: &[String], axiom: &Annotated) -> bool {
        let is_stated = |each: &Annotated| {
            each == axiom
                || matches!(*each.axiom, Axiom::Declaration(_))
                || self.document.axioms.binary_search(each).is_ok()
        };
        self.meaning(subject, lines).is_some_and(|it| it.axioms.contains(axiom) && it.axioms.iter().all(is_stated))
    }

    fn subject(&self, iri: Iri) -> Option<Subject> {
        let kind = *self.facts.kinds.get(&iri)?;
        let id = self.propose.plain_id(iri);
        let (section, found) = if kind == EntityKind::Class {
            (Section::Term, self.propose.ids.iri(&id))
        } else {
            (Section::Typedef, self.propose.ids.property(&id))
        };
        (found == iri
            && crate::formats::declarations::builtin_kind(iri).is_none_or(|_| self.propose.own_ids.contains_key(&iri)))
        .then_some(Subject { section, kind, iri })
    }

    /// The ways to say an axiom in a stanza, best first.
    fn place(&self, annotated: &Annotated) -> Option<(Iri, Vec<Vec<String>>)> {
        let has_fixed_id =
            |iri| self.facts.kinds.get(&iri) == Some(&EntityKind::Class) || self.propose.own_ids.contains_key(&iri);
        let (iri, proposals) = self.propose.ways(annotated, has_fixed_id)?;
        let subject = self.subject(iri)?;
        Some((iri, proposals.into_iter().filter(|lines| self.says(Some(subject), lines, annotated)).collect()))
    }

    /// Appends the stanzas, and tells whether each has a namespace, so that a default one would add nothing.
    fn stanzas(&self, out: &mut String) -> bool {
        let merged: FxHashSet<Iri> = self
            .facts
            .texts
            .iter()
            .filter(|((_, tag), _)| *tag == "alt_id")
            .flat_map(|(_, ids)| ids)
            .map(|id| self.propose.ids.iri(id))
            .collect();
        let mut stanzas: FxHashMap<Iri, Vec<String>> =
            self.propose.own_ids.keys().map(|iri| (*iri, Vec::new())).collect();
        let placed: Vec<_> = self.document.axioms.par_iter().filter_map(|annotated| self.place(annotated)).collect();
        for (iri, proposals) in placed.into_iter().filter(|(iri, proposals)| {
            !proposals.is_empty() && (!merged.contains(iri) || self.propose.own_ids.contains_key(iri))
        }) {
            let lines = stanzas.entry(iri).or_default();
            let is_free = |new: &Vec<String>| !is_single(new) || lines.iter().all(|line| tag(line) != tag(&new[0]));
            if let Some(chosen) = proposals.into_iter().find(is_free) {
                lines.extend(chosen);
            }
        }
        let mut all_have_namespaces = true;
        let sorted: BTreeMap<_, _> = stanzas
            .into_iter()
            .map(|(iri, lines)| ((self.facts.kinds[&iri] != EntityKind::Class, self.propose.id(iri)), (iri, lines)))
            .collect();
        for ((is_typedef, id), (iri, mut lines)) in sorted {
            // OBO has no language tags, and a term without a name is of little use there.
            if let Some(label) = self.facts.labels.get(&iri).filter(|label| {
                !label.trim().is_empty() && !label.contains('\r') && lines.iter().all(|line| tag(line) != "name")
            }) {
                lines.push(format!("name: {}", unquoted(label)));
            }
            all_have_namespaces &= lines.iter().any(|line| tag(line) == "namespace");
            out.extend(["\n", if is_typedef { "[Typedef]" } else { "[Term]" }, "\nid: ", &id, "\n"]);
            push_sorted(out, if is_typedef { Section::Typedef } else { Section::Term }, lines);
        }
        all_have_namespaces
    }

    fn property_definition(&self, annotated: &Annotated) -> Option<String> {
        let Axiom::SubAnnotationProperty(property, parent) = *annotated.axiom else { return None };
        let tag = tag_of(parent).filter(|tag| ["subsetdef", "synonymtypedef"].contains(tag))?;
        let description = if tag == "subsetdef" {
            self.facts.texts(property, "comment").first()?
        } else {
            self.facts.labels.get(&property)?
        };
        let scoped = super::tags::SCOPES
            .iter()
            .map(|scope| format!(" {scope}"))
            .filter(|_| tag == "synonymtypedef")
            .chain([String::new()]);
        let mut lines =
            scoped.map(|scope| format!("{tag}: {} {}{scope}", self.propose.id(property), quoted(description)));
        lines.find(|line| self.says(None, std::slice::from_ref(line), annotated))
    }

    fn header(&self, allows_default_namespace: bool) -> Vec<String> {
        let (document, ids) = (self.document, self.propose.ids);
        let mut lines: Vec<String> =
            document.axioms.iter().filter_map(|annotated| self.property_definition(annotated)).collect();
        for annotation @ crate::model::Annotation { property, value, annotations } in &document.annotations {
            let tagged = self
                .propose
                .tagged(*property, value, annotations)
                .map(|line| line.strip_prefix("comment").map_or(line.clone(), |rest| format!("remark{rest}")));
            let is_safe = |line: &String| match tag(line) {
                "default-namespace" if !allows_default_namespace => false,
                "logical-definition-view-relation" => false,
                "date" if text_of(value).is_none_or(|date| date.len() != 16 || date.split([':', ' ']).count() != 5) => {
                    false
                }
                name => !is_single(std::slice::from_ref(line)) || lines.iter().all(|line| tag(line) != name),
            };
            let reads_back = |line: &String| {
                self.meaning(None, std::slice::from_ref(line))
                    .is_some_and(|it| it.ontologies.iter().flat_map(|header| &header.annotations).eq([annotation]))
            };
            let chosen = tagged
                .filter(is_safe)
                .into_iter()
                .chain(self.propose.property_value(*property, value, annotations))
                .find(reads_back);
            lines.extend(chosen);
        }
        if lines.iter().all(|line| tag(line) != "format-version") {
            lines.push("format-version: 1.4".to_owned());
        }
        if let Some(name) = &ids.ontology {
            let version = document.version.and_then(|iri| {
                iri.as_str().strip_prefix(&format!("{OBO}{name}/"))?.strip_suffix(&format!("/{name}.owl"))
            });
            lines.extend(version.map(|version| format!("data-version: {}", unquoted(version))));
            lines.push(format!("ontology: {}", unquoted(name)));
        }
        lines.extend(
            ids.spaces
                .iter()
                .collect::<BTreeMap<_, _>>()
                .into_iter()
                .map(|(name, namespace)| format!("idspace: {name} {}", unquoted(namespace))),
        );
        lines.extend(document.imports.iter().map(|import| match import {
            Import::Iri(iri) => format!("import: {}", unquoted(iri.as_str())),
            Import::Path(path) => format!("import: {}", unquoted(path)),
        }));
        lines
    }
}

/// What of the document a text does not say; and how many annotations it adds.
fn remainder(document: &Document, text: &str) -> (Document, usize) {
    let mut back = super::read(text, &Options::default()).map(|reading| reading.document).unwrap_or_default();
    canonicalize(&mut back);
    let axioms: Vec<Annotated> =
        document.axioms.iter().filter(|axiom| back.axioms.binary_search(axiom).is_err()).cloned().collect();
    let annotations =
        document.annotations.iter().filter(|annotation| !back.annotations.contains(annotation)).cloned().collect();
    let version = document.version.filter(|_| back.version != document.version);
    let added = back
        .axioms
        .iter()
        .filter(|axiom| axiom.axiom.is_annotation() && document.axioms.binary_search(axiom).is_err())
        .count();
    let prefixes = document.prefixes.iter().filter(|(name, _)| name.is_empty()).cloned().collect();
    (Document { iri: version.and(document.iri), version, axioms, annotations, prefixes, ..Document::default() }, added)
}

fn obstacle(item: &impl Emit) -> Option<&'static str> {
    let mut has_return = false;
    each_leaf(item, |leaf| has_return |= matches!(leaf, Leaf::Literal(Literal { text, .. }) if text.contains('\r')));
    has_return.then_some("OBO cannot hold a carriage return")
}

pub fn write(document: &Document, written: &mut Written) {
    let (facts, mut ids) = (Facts::of(document), ids(document));
    let own_ids = facts.own_ids(&mut ids);
    let writer =
        Writer { propose: Proposer { ids: &ids, own_ids: &own_ids, labels: &facts.labels }, facts: &facts, document };
    let (mut text, mut stanzas) = (String::new(), String::new());
    let all_have_namespaces = writer.stanzas(&mut stanzas);
    push_sorted(&mut text, Section::Header, writer.header(all_have_namespaces));

    let (mut rest, added) = remainder(document, &[text.as_str(), &stanzas].concat());
    rest.axioms.retain(|axiom| written.admits(axiom, obstacle(axiom)));
    rest.annotations.retain(|annotation| written.admits(annotation, obstacle(annotation)));
    if !rest.axioms.is_empty() || !rest.annotations.is_empty() || rest.version.is_some() {
        text.extend(["owl-axioms: ", &unquoted(functional::write(&rest, &Abbreviations::of(&rest)).trim_end()), "\n"]);
    }
    if !rest.annotations.is_empty() || rest.version.is_some() {
        written.warnings.push("the OBO header cannot hold the version IRI or an annotation of the ontology; it stands in `owl-axioms`, where only Eland reads it".to_owned());
    }
    if added > 0 {
        written.warnings.push(format!(
            "OBO adds annotations of its own ({added}), such as each stanza's id and a name without a language"
        ));
    }
    written.text = text + &stanzas;
}
