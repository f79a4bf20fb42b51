//! Axiom edits in `.el`. It has no order of its own, so an axiom goes below the others about its subject.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use super::{Labels, Plan, each_entity, start};
use crate::formats::lines::{line_end, line_start};
use crate::formats::span;
use crate::ide::{TextEdit, outline, prefixes};
use crate::model::{Annotated, Axiom, EntityKind, Iri};
use crate::syntax::{Prefixes, Printer, StatementKind, TextRange, subject};
use crate::workspace::{Encoding, File, Stated};

fn about(annotated: &Annotated) -> Option<Iri> {
    match *annotated.axiom {
        Axiom::AnnotationAssertion { subject, .. } => Some(subject),
        _ => subject(&annotated.axiom).map(|(entity, _)| entity.iri),
    }
}

fn is_assertion(annotated: &Annotated) -> bool {
    matches!(*annotated.axiom, Axiom::AnnotationAssertion { .. })
}

/// Axioms about one name: its declaration with the annotations under it, and then the rest.
fn block(printer: &Printer, axioms: &[&Annotated]) -> String {
    let is_declaration = |it: &&Annotated| matches!(*it.axiom, Axiom::Declaration(_)) && it.annotations.is_empty();
    let Some(declaration) = axioms.iter().copied().find(is_declaration) else {
        return axioms.iter().map(|axiom| printer.statement(axiom)).collect::<Vec<_>>().join("\n");
    };
    let mut text = printer.statement(declaration);
    text.extend(axioms.iter().filter_map(|axiom| printer.under_declaration(axiom)));
    for axiom in axioms.iter().filter(|&&it| it != declaration && !is_assertion(it)) {
        text.extend(["\n", &printer.statement(axiom)]);
    }
    text
}

/// Puts lines between blank ones, below the block of a statement or else at the end of the file.
pub fn paragraph(file: File, anchor: Option<Stated>, lines: &str) -> TextEdit {
    let Some(last) = anchor.map(outline::end_of_block) else {
        let last = file.chunks().rev().find(|chunk| !chunk.text().is_empty());
        let gap = last.map_or("", |chunk| if chunk.text().ends_with(['\n', '\r']) { "\n" } else { "\n\n" });
        return TextEdit::insert(file, file.len(), format!("{gap}{lines}\n"));
    };
    let next_line = file.position(last.range().range.end(), Encoding::Utf8).line + 1;
    let gap = if file.text(file.line_range(next_line)).trim().is_empty() { "" } else { "\n" };
    TextEdit::below(last, &format!("\n{lines}{gap}"))
}

/// Takes some axioms out of a statement.
fn removal(printer: &Printer, stated: Stated, gone: &[&Annotated]) -> Vec<TextEdit> {
    let is_gone = |axiom: &Annotated| gone.contains(&axiom);
    let rest: Vec<&Annotated> = stated.axioms().iter().filter(|axiom| !is_gone(axiom)).collect();
    if rest.is_empty() {
        return vec![TextEdit::remove(stated)];
    }
    let Some(node) = stated.node().filter(|_| !is_gone(&stated.axioms()[0])) else {
        return vec![TextEdit::replace(stated.range(), block(printer, &rest))];
    };
    let text = stated.chunk.text();
    let lines = node.syntax().children().zip(stated.axioms()).filter(|(_, axiom)| is_gone(axiom)).map(|(node, _)| {
        let (start, end) = (node.text_range().start().into(), node.text_range().end().into());
        match text[line_start(text, start)..start].trim().is_empty() {
            true => span(text[..line_start(text, start)].trim_end_matches(['\n', '\r']).len(), line_end(text, end)),
            false => span(text[..start].trim_end().len(), end),
        }
    });
    lines.map(|range| TextEdit::replace(stated.chunk.at(range), "")).collect()
}

/// The file's prefixes with those that would shorten the new names, and the statements that declare these.
fn with_missing_prefixes(file: File, plan: &Plan, labels: &Labels) -> (Prefixes, Vec<TextEdit>) {
    let mut names = BTreeSet::new();
    for axiom in plan.new_axioms() {
        each_entity(axiom, |entity| _ = names.insert(entity.iri));
    }
    let substitutions = plan.substituted.values().flat_map(|(_, all)| all);
    names.extend(substitutions.filter(|(old, _)| !labels.renamed.contains_key(&old.mention.iri)).map(|(_, new)| *new));
    let missing: BTreeMap<_, _> =
        names.into_iter().filter_map(|it| prefixes::missing_for(labels.ontology, file, it)).collect();
    let edits = missing.iter().map(|(name, namespace)| prefixes::declare(file, name, namespace)).collect();
    (Prefixes::new(file.prefixes().declared().iter().cloned().chain(missing)), edits)
}

pub(super) fn edits(file: File, plan: &Plan, labels: &Labels) -> Vec<TextEdit> {
    let label = |name| labels.of(name).map(str::to_owned);
    let (prefixes, mut edits) = with_missing_prefixes(file, plan, labels);
    let plain = Printer::new(&prefixes, file.style());
    let printer = plain.clone().with_hints(&label);
    for (stated, gone) in plan.removed.values() {
        edits.extend(removal(&printer, *stated, gone));
    }
    for (stated, new) in plan.replaced.values() {
        let text = block(&printer, &new.iter().collect::<Vec<_>>());
        edits.push(if new.is_empty() { TextEdit::remove(*stated) } else { TextEdit::replace(stated.range(), text) });
    }
    for (name, new) in plan.substituted.values().flat_map(|(_, all)| all) {
        // An entity that is renamed keeps its label, and so its hints.
        let is_renamed = labels.renamed.contains_key(&name.mention.iri);
        let mut text = if is_renamed { &plain } else { &printer }.name(*new);
        if name.mention.kind == Some(EntityKind::AnnotationProperty) && matches!(&*text, "label" | "comment") {
            text.insert(0, ':');
        }
        let range = name.mention.hint.filter(|_| !is_renamed).unwrap_or(name.mention.range);
        edits.push(TextEdit::padded(name.chunk, name.mention.range.cover(range), &text));
    }

    let mut by_name = IndexMap::<Option<Iri>, Vec<&Annotated>>::new();
    for axiom in &plan.added {
        by_name.entry(about(axiom)).or_default().push(axiom);
    }
    let (mut paragraphs, mut statements) = (Vec::new(), Vec::new());
    for (name, mut axioms) in by_name {
        let mut own = name.map(|name| labels.ontology.statements_in(file.id, name)).unwrap_or_default();
        let is_kept =
            |it: &Stated| plan.removed.get(&start(*it)).is_none_or(|(_, gone)| !gone.contains(&&it.axioms()[0]));
        let is_declaration = |it: &&Stated| it.statement.kind == StatementKind::Declaration && is_kept(it);
        if let Some(&declaration) = own.iter().find(is_declaration) {
            let annotations = axioms.extract_if(.., |it| is_assertion(it));
            let lines: String = annotations.filter_map(|it| printer.under_declaration(it)).collect();
            edits.extend(lines.strip_prefix('\n').map(|lines| TextEdit::below(declaration, lines)));
        }
        own.sort_by_key(|it| plan.anchor.is_none_or(|anchor| start(anchor) != start(*it)));
        match own.first() {
            _ if axioms.is_empty() => {}
            Some(&first) => statements.push(TextEdit::below(outline::end_of_block(first), &block(&printer, &axioms))),
            None => paragraphs.push(block(&printer, &axioms)),
        }
    }
    statements.extend((!paragraphs.is_empty()).then(|| paragraph(file, plan.anchor, &paragraphs.join("\n\n"))));
    // What would go below a statement that is removed takes its place.
    for insertion in statements {
        let at = insertion.range.range.start();
        let holds = |edit: &&mut TextEdit| edit.range.range != TextRange::empty(at) && edit.range.range.contains(at);
        match edits.iter_mut().find(holds) {
            Some(removal) => removal.text.extend([insertion.text.trim_start_matches('\n'), "\n"]),
            None => edits.push(insertion),
        }
    }
    edits
}
