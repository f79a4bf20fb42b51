//! The edits that give a file other axioms.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Edit, each_entity};
use crate::formats::order::ordered;
use crate::formats::{OBO, OBO_IN_OWL};
use crate::ide::TextEdit;
use crate::model::{Annotated, AnnotationValue, Axiom, Entity, Iri};
use crate::syntax::{Dialect, StatementKind};
use crate::workspace::{FileId, Ontology};

/// A set of axioms, in which two that the OWL API takes for one are one.
pub fn set_of(axioms: &[Annotated]) -> FxHashSet<Annotated> {
    axioms.par_iter().map(ordered).collect()
}

/// Those of `own` that are not in `other`, as they are written.
pub fn lacking(own: &[Annotated], other: &FxHashSet<Annotated>) -> Vec<Annotated> {
    own.par_iter().filter(|it| !other.contains(&ordered(it))).cloned().collect()
}

/// `old` are the file's axioms, as its format's reader gives them: in OBO, with all that the OWL API adds.
pub fn update(ontology: Ontology, file: FileId, old: &[Annotated], new: &[Annotated]) -> Result<Vec<TextEdit>, String> {
    let (file, mut edit) = (ontology.workspace.file(file), Edit::new(ontology, file));
    let (dialect, wanted) = (file.editable()?, set_of(new));
    let (mut added, gone) = (lacking(new, &set_of(old)), set_of(&lacking(old, &wanted)));
    let mut used = FxHashSet::default();
    for axiom in new.iter().filter(|it| !matches!(*it.axiom, Axiom::Declaration(_))) {
        each_entity(axiom, |entity| _ = used.insert(entity));
    }
    let is_used = |axiom: &Annotated| matches!(*axiom.axiom, Axiom::Declaration(entity) if used.contains(&entity));
    for stated in
        file.statements().filter(|it| !gone.is_empty() && !matches!(it.statement.kind, StatementKind::Test(_)))
    {
        // In OBO the other axioms of a line follow from its first, but the `id` line also annotates its entity.
        let is_line = dialect == Dialect::Obo && stated.statement.kind != StatementKind::Declaration;
        for axiom in stated.axioms().iter().take(if is_line { 1 } else { usize::MAX }) {
            // The OWL API would declare again what is still used.
            let is_kept = dialect != Dialect::El && is_used(axiom) && is_declared_only_here(ontology, axiom);
            if !is_kept && gone.contains(&ordered(axiom)) {
                edit.remove_axiom(stated, axiom);
            }
        }
    }
    if dialect == Dialect::Obo {
        let merged = merged_ids(new, file.scope());
        added.retain(|axiom| !is_used(axiom) && !is_added_by_obo(axiom, &merged));
    }
    edit.allow_owl_axioms().add_all(added).text_edits()
}

fn is_declared_only_here(ontology: Ontology, declaration: &Annotated) -> bool {
    ontology.statements_of(&declaration.axiom).len() == 1
}

/// The entities that an `alt_id` line stands for.
fn merged_ids(axioms: &[Annotated], scope: &crate::syntax::Scope) -> FxHashSet<Iri> {
    let crate::syntax::Names::Obo(ids) = &scope.names else { return FxHashSet::default() };
    let alt_id = Iri::joined(OBO_IN_OWL, "hasAlternativeId");
    let all = axioms.iter().filter_map(|it| match &*it.axiom {
        Axiom::AnnotationAssertion { property, value: AnnotationValue::Literal(id), .. } if *property == alt_id => {
            Some(ids.iri(&id.text))
        }
        _ => None,
    });
    all.collect()
}

/// Whether reading OBO gives an axiom with no line for it: the label of a tag's property, or the remains of a merged id.
fn is_added_by_obo(annotated: &Annotated, merged: &FxHashSet<Iri>) -> bool {
    let is_of_tag = |name: Iri| {
        let mut known = crate::formats::obo::tags::PROPERTIES.iter();
        known.any(|(_, namespace, local, _)| name.as_str().strip_prefix(namespace) == Some(local))
    };
    match *annotated.axiom {
        Axiom::Declaration(Entity { iri, .. }) => merged.contains(&iri) || is_of_tag(iri),
        Axiom::AnnotationAssertion { property: Iri::LABEL, subject, .. } => is_of_tag(subject),
        Axiom::AnnotationAssertion { property, subject, .. } => {
            let is_of_merge = matches!(property.as_str().strip_prefix(OBO), Some("IAO_0100001" | "IAO_0000231"));
            merged.contains(&subject) && (is_of_merge || property == Iri::DEPRECATED)
        }
        _ => false,
    }
}
