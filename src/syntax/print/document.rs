//! Writes a whole document: a header, one block for each entity, the general axioms, and the tests.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Printer, choose_prefixes};
use crate::model::{
    Annotated, AnnotationValue, Axiom, Concept, Document, Entity, EntityKind, Import, Iri, Literal, preferred,
};
use crate::syntax::read::declared_data;
use crate::syntax::spelling::{write_iri, write_string};
use crate::syntax::words::{DECLARATIONS, word_for};
use crate::syntax::{Prefixes, Style, Usage, subject};

/// The order of the blocks: what classes are described with comes before them.
const SECTIONS: [EntityKind; 6] = [
    EntityKind::AnnotationProperty,
    EntityKind::Datatype,
    EntityKind::Role,
    EntityKind::DataProperty,
    EntityKind::Class,
    EntityKind::Individual,
];

const BLOCKS_PER_TASK: usize = 512;

/// The axioms about one entity.
type Block<'d> = (Entity, Vec<&'d Annotated>);

/// A whole file, the same for the same axioms in any order. Operands keep their order.
pub fn write_document(document: &Document) -> String {
    write_document_with(document, &|_| None)
}

/// The same, with hints also for the names that are labelled in its imports.
pub fn write_document_with(document: &Document, imported: &(dyn Fn(Iri) -> Option<String> + Sync)) -> String {
    let (prefixes, data) = (choose_prefixes(document), declared_data(document));
    let labels = labels(document);
    let label = |name: Iri| labels.get(&name).map(|label| label.text.to_string()).or_else(|| imported(name));
    let printer = || Printer {
        is_document: true,
        data: Some(&data),
        ..Printer::new(&prefixes, Style::Symbols).with_hints(&label)
    };

    let (mut blocks, general) = blocks(document);
    let write_blocks = |blocks: &mut [Block]| {
        let (printer, mut out) = (printer(), String::new());
        for (entity, axioms) in blocks.iter_mut() {
            printer.push_block(&mut out, *entity, axioms);
        }
        out
    };
    let mut parts = vec![printer().header(document, &prefixes)];
    parts.par_extend(blocks.par_chunks_mut(BLOCKS_PER_TASK).map(write_blocks));

    let printer = printer();
    let general = sorted(general).into_iter().map(|axiom| printer.statement(axiom) + "\n");
    let tests = sorted(&document.tests).into_iter().map(|(kind, axiom)| printer.test(*kind, axiom) + "\n");
    let last_parts: [String; 2] = [general.collect(), tests.collect()];
    parts.extend(last_parts.into_iter().filter(|part| !part.is_empty()).map(|part| part + "\n"));
    let mut text = parts.concat();
    text.pop();
    text
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// One label for each name.
fn labels(document: &Document) -> FxHashMap<Iri, &Literal> {
    let mut labels: FxHashMap<Iri, &Literal> = FxHashMap::default();
    for annotated in &document.axioms {
        if let Axiom::AnnotationAssertion { property: Iri::LABEL, subject, value: AnnotationValue::Literal(label) } =
            &*annotated.axiom
        {
            let best = labels.entry(*subject).or_insert(label);
            *best = preferred([*best, label].into_iter()).unwrap_or(label);
        }
    }
    labels
}

/// Whether annotations can be written under it.
fn is_heading(annotated: &Annotated) -> bool {
    matches!(*annotated.axiom, Axiom::Declaration(entity) if entity.kind != EntityKind::Datatype
        && annotated.annotations.is_empty()
        && super::concept::has_spelling(&Concept::class(entity.iri)))
}

/// The blocks in their order, and the axioms that are about no entity.
fn blocks(document: &Document) -> (Vec<Block<'_>>, Vec<&Annotated>) {
    let mut blocks: FxHashMap<Entity, Vec<&Annotated>> = FxHashMap::default();
    let mut assertions: FxHashMap<Iri, Vec<&Annotated>> = FxHashMap::default();
    let mut general = Vec::new();
    for annotated in &document.axioms {
        match (&*annotated.axiom, subject(&annotated.axiom)) {
            (Axiom::AnnotationAssertion { subject, .. }, _) => assertions.entry(*subject).or_default().push(annotated),
            (_, Some((entity, _))) => blocks.entry(entity).or_default().push(annotated),
            (_, None) => general.push(annotated),
        }
    }
    for (name, about) in assertions {
        // One name may be several entities.
        let entities = SECTIONS.iter().map(|kind| kind.entity(name)).filter(|entity| blocks.contains_key(entity));
        let home = entities.min_by_key(|entity| (!blocks[entity].iter().any(|axiom| is_heading(axiom)), entity.kind));
        blocks.entry(home.unwrap_or(EntityKind::Individual.entity(name))).or_default().extend(about);
    }
    let mut blocks: Vec<Block> = blocks.into_iter().collect();
    blocks
        .par_sort_by_cached_key(|(entity, _)| (SECTIONS.iter().position(|&it| it == entity.kind), entity.iri.as_str()));
    (blocks, general)
}

/// The order within a block: the declaration, the label, other annotations, definitions, and the rest.
fn rank(annotated: &Annotated) -> u8 {
    match &*annotated.axiom {
        _ if is_heading(annotated) => 0,
        Axiom::AnnotationAssertion { property: Iri::LABEL, .. } => 1,
        Axiom::AnnotationAssertion { .. } => 2,
        axiom => match subject(axiom) {
            Some((_, Usage::Declared)) => 3,
            Some((_, Usage::Defined)) => 4,
            _ => 5,
        },
    }
}

impl Printer<'_> {
    /// Each paragraph, here and in a block, ends with a blank line.
    fn header(&self, document: &Document, prefixes: &Prefixes) -> String {
        let mut out = String::new();
        if document.iri.is_some() || !document.annotations.is_empty() {
            out.push_str("ontology");
            for iri in document.iri.into_iter().chain(document.iri.and(document.version)) {
                out.push(' ');
                write_iri(&mut out, iri.as_str());
            }
            self.push_annotations(&mut out, &sorted(document.annotations.iter().cloned()), 1);
            out.push_str(if document.annotations.is_empty() { "\n" } else { "\n\n" });
        }
        for (name, namespace) in prefixes.declared() {
            out.extend(["prefix ", name, ": "]);
            write_iri(&mut out, namespace);
            out.push('\n');
        }
        for import in sorted(&document.imports) {
            out.push_str("import ");
            match import {
                Import::Iri(iri) => write_iri(&mut out, iri.as_str()),
                Import::Path(path) => write_string(&mut out, path),
            }
            out.push('\n');
        }
        out.extend(sorted(&document.profiles).into_iter().flat_map(|profile| ["profile ", profile.name(), "\n"]));
        if !out.is_empty() && !out.ends_with("\n\n") {
            out.push('\n');
        }
        out
    }

    fn push_block(&self, out: &mut String, entity: Entity, axioms: &mut Vec<&Annotated>) {
        axioms.sort_by_cached_key(|&axiom| (rank(axiom), axiom));
        axioms.dedup();
        let mut rest = &axioms[..];
        if rest.first().is_some_and(|first| is_heading(first)) {
            // The label is on the next line, so the name needs no hint.
            out.extend([word_for(&DECLARATIONS, entity.kind).unwrap_or_default(), " "]);
            self.push_id(out, entity.iri, true);
            rest = &rest[1..];
            while let [first, others @ ..] = rest
                && let Axiom::AnnotationAssertion { property, value, .. } = &*first.axiom
            {
                self.push_annotation(out, *property, value, 1);
                self.push_annotations(out, &first.annotations, 2);
                rest = others;
            }
            out.push('\n');
        }
        for axiom in rest {
            self.push_statement(out, None, axiom);
            out.push('\n');
        }
        out.push('\n');
    }
}
