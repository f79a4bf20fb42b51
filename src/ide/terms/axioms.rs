//! Adding and removing the axioms that a user has typed.

use std::collections::BTreeSet;

use crate::ide::edit::statements_with;
use crate::ide::unknown::unknown_name;
use crate::ide::{Context, TextEdit};
use crate::model::{Annotated, Axiom};

/// Returns the edits, and what the author should know. `is_forced` lets a bare word be a new name in any file.
pub fn add_axioms(
    cx: &Context,
    mut axioms: Vec<Annotated>,
    is_forced: bool,
) -> Result<(Vec<TextEdit>, Vec<String>), String> {
    let (mut unknown, mut notes) = (BTreeSet::new(), Vec::new());
    for axiom in &axioms {
        axiom.axiom.each_entity(&mut |entity| _ = unknown.insert(entity));
    }
    let is_declared = |entity| axioms.iter().any(|it| *it.axiom == Axiom::Declaration(entity));
    for entity in unknown.into_iter().filter(|&it| !cx.ontology.has(it) && !it.iri.is_built_in() && !is_declared(it)) {
        // In a team's file a bare word is far likelier a mistyped label than a new name.
        if !cx.file.is_el() && !cx.printer().name(entity.iri).contains(':') && !is_forced {
            return Err(unknown_name(cx, entity));
        }
        notes.push(unknown_name(cx, entity));
    }
    axioms.retain(|it| statements_with(cx.ontology, cx.file.id, it, !it.annotations.is_empty()).is_empty());
    let edits = cx.edit().allow_owl_axioms().add_all(axioms).text_edits()?;
    if edits.is_empty() {
        notes.push(format!("{} has this axiom already", cx.file.name()));
    } else if edits.iter().any(|edit| edit.text.trim_start().starts_with("owl-axioms:")) {
        notes.push("no stanza can say this, so it stands in the header's `owl-axioms`".into());
    }
    Ok((edits, notes))
}

/// An axiom goes with whatever annotations it has, unless some are given.
pub fn remove_axioms(cx: &Context, axioms: &[Annotated]) -> Result<Vec<TextEdit>, String> {
    let mut edit = cx.edit();
    for axiom in axioms {
        let stated = |file| statements_with(cx.ontology, file, axiom, !axiom.annotations.is_empty());
        if stated(cx.file.id).is_empty() {
            let elsewhere = cx.ontology.files().find(|file| !stated(file.id).is_empty());
            let rest = elsewhere.map(|file| format!("; it is imported from {}", file.name())).unwrap_or_default();
            return Err(format!("{} does not state `{}`{rest}", cx.file.name(), cx.reader().axiom(&axiom.axiom)));
        }
        for (stated, own) in stated(cx.file.id) {
            edit.remove_axiom(stated, own);
        }
    }
    Some(edit.text_edits()?)
        .filter(|it| !it.is_empty())
        .ok_or("the stanza says that for as long as it has other lines".into())
}
