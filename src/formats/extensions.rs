//! Carries through OWL what only Eland can say: `gfp`, n-ary restrictions, tests, profiles and imports by path.
//!
//! An axiom goes out in its nearest OWL form, with the original in an annotation. The original comes back only if
//! the axiom is still that form of it, so an edit made in another tool is never undone.

use std::sync::Arc;

use rowan::TextRange;

use super::canonical::sort_axiom;
use super::functional::{describe, plain_axiom, read_plain_axiom};
use super::prefixes::ELAND;
use super::{
    ErrorCode, Format, Lowered, Mention, Options, Reading, Remark, StatementKind, SyntaxError, Usage, Written,
};
use crate::model::{
    Annotated, Annotation, AnnotationValue, Axiom, Bound, Concept, Document, Entity, EntityKind, Expectation, Import,
    Iri, Literal, Profile,
};

/// How many concepts the translation of one axiom may have. Fourteen different names stay below it.
const MAX_TRANSLATION: usize = 200_000;

const ORIGINAL: &str = "original";
const EXPECT: &str = "expect";
const REFUTE: &str = "refute";
const PROFILE: &str = "profile";
const CHAIN: &str = "chain";
const IMPORT: &str = "importPath";

fn annotation(name: &str, text: String) -> Annotation {
    Annotation {
        property: Iri::joined(ELAND, name),
        value: AnnotationValue::Literal(Literal::string(text)),
        annotations: Box::default(),
    }
}

/// The name and text of one of our annotations.
fn ours(annotation: &Annotation) -> Option<(&'static str, &str)> {
    let AnnotationValue::Literal(literal) = &annotation.value else { return None };
    Some((annotation.property.as_str().strip_prefix(ELAND)?, &literal.text))
}

/// Makes a document import `iri`, and remember that the author wrote `path` for it.
pub fn import_by_iri(document: &mut Document, path: &str, iri: Iri) {
    document.imports.push(Import::Iri(iri));
    document.annotations.push(annotation(IMPORT, format!("{iri} {path}")));
}

/// Published ontologies have chains of one role, which the model lacks. Such a chain is an inclusion with a mark.
pub fn mark_short_chain(annotated: &mut Annotated) {
    if let Axiom::Chain(chain, implied) = &*annotated.axiom
        && let [only] = **chain
    {
        let annotations =
            annotated.annotations.iter().cloned().chain([annotation(CHAIN, "of one role".to_owned())]).collect();
        *annotated = Annotated { axiom: Axiom::SubRole(only, *implied).into(), annotations };
    }
}

fn short_chain(annotated: &Annotated) -> Option<Annotated> {
    let Axiom::SubRole(only, implied) = *annotated.axiom else { return None };
    let annotations: Box<[_]> =
        annotated.annotations.iter().filter(|each| ours(each).is_none_or(|(name, _)| name != CHAIN)).cloned().collect();
    (annotations.len() < annotated.annotations.len())
        .then(|| Annotated { axiom: Axiom::Chain(Box::new([only]), implied).into(), annotations })
}

fn size(concept: &Concept) -> usize {
    1 + concept.operands().iter().map(size).sum::<usize>()
}

/// Hall's theorem: `∃r.(C1, …, Cn)` is the conjunction, over each set M of fillers, of `≥|M| r.⊔M`.
/// Equal fillers count as one with a weight. Fails if that takes more than `room` concepts.
fn translate(concept: &mut Concept, room: &mut usize) -> Option<()> {
    concept.operands_mut().iter_mut().try_for_each(|operand| translate(operand, room))?;
    let Concept::Nary(role, fillers) = concept else { return Some(()) };
    fillers.sort_unstable();
    let groups: Vec<(&Concept, u32)> =
        fillers.chunk_by(|a, b| a == b).map(|group| (&group[0], group.len() as u32)).collect();
    let subsets = 1usize.checked_shl(groups.len() as u32)?;
    let mentions = groups.iter().map(|(filler, _)| size(filler)).sum::<usize>().checked_mul(subsets / 2)?;
    *room = room.checked_sub(mentions.checked_add(subsets.checked_mul(2)?)?)?;
    *concept = Concept::and((1..subsets).map(|subset| {
        let chosen = || groups.iter().enumerate().filter(|(index, _)| subset >> index & 1 == 1).map(|(_, group)| group);
        let union = Concept::or(chosen().map(|(filler, _)| (*filler).clone()));
        Concept::Count(Bound::Min, chosen().map(|(_, weight)| weight).sum(), *role, Box::new(union))
    }));
    Some(())
}

pub fn is_extended(axiom: &Axiom) -> bool {
    let mut found = matches!(axiom, Axiom::Gfp(..));
    axiom.each_concept(&mut |concept| concept.walk(&mut |part| found |= matches!(part, Concept::Nary(..))));
    found
}

/// The nearest OWL axiom; none if it would be huge.
fn owl_form(axiom: &Axiom) -> Option<Axiom> {
    let mut axiom = match axiom.clone() {
        Axiom::Gfp(name, body) => Axiom::EquivalentClasses(Box::new([Concept::class(name), body])),
        axiom => axiom,
    };
    let mut room = MAX_TRANSLATION;
    axiom.concepts_mut().into_iter().try_for_each(|concept| translate(concept, &mut room))?;
    sort_axiom(&mut axiom);
    Some(axiom)
}

/// The axiom as tools keep it that treat operands as sets.
fn as_sets(mut axiom: Axiom) -> Axiom {
    fn normalize(concept: &mut Concept) {
        for item in concept.operands_mut().iter_mut() {
            normalize(item);
        }
        match concept {
            Concept::And(all) => *concept = Concept::and(set(all)),
            Concept::Or(all) => *concept = Concept::or(set(all)),
            _ => {}
        }
    }
    fn set(all: &mut Box<[Concept]>) -> Vec<Concept> {
        let mut all = std::mem::take(all).into_vec();
        all.sort_unstable();
        all.dedup();
        all
    }
    sort_axiom(&mut axiom);
    for item in axiom.concepts_mut() {
        normalize(item);
    }
    if let Axiom::EquivalentClasses(all) | Axiom::DisjointClasses(all) | Axiom::DisjointUnion(_, all) = &mut axiom {
        *all = set(all).into();
    }
    axiom
}

/// Leaves in the document only what the format has words for, and tells whether that changed it.
pub fn export(document: &mut Document, format: Format, written: &mut Written) -> bool {
    document.prefixes.retain(|(_, namespace)| namespace != ELAND);
    let mut fixpoints = 0;
    let mut changed = !document.tests.is_empty() || !document.profiles.is_empty() || !document.imports.is_empty();
    for annotated in std::mem::take(&mut document.axioms) {
        let is_native = format == Format::Dig && !matches!(*annotated.axiom, Axiom::Gfp(..));
        if is_native || !is_extended(&annotated.axiom) {
            let chain = short_chain(&annotated).filter(|_| !is_native);
            changed |= chain.is_some();
            document.axioms.push(chain.unwrap_or(annotated));
            continue;
        }
        changed = true;
        // RDF splits a longer equivalence, and each part must be able to come back on its own.
        let originals = match &*annotated.axiom {
            Axiom::EquivalentClasses(all) if format.is_rdf() => all[1..]
                .iter()
                .map(|other| Axiom::EquivalentClasses(Box::new([all[0].clone(), other.clone()])))
                .collect(),
            axiom => vec![axiom.clone()],
        };
        for original in originals {
            let Some(axiom) = owl_form(&original) else {
                let reason = format!(
                    "its n-ary restrictions would take more than {MAX_TRANSLATION} class expressions in OWL, since each further filler doubles them"
                );
                written.omit(&annotated, &reason);
                continue;
            };
            fixpoints += usize::from(matches!(original, Axiom::Gfp(..)));
            let note = is_extended(&original).then(|| annotation(ORIGINAL, plain_axiom(&Annotated::from(original))));
            document.axioms.push(Annotated {
                axiom: axiom.into(),
                annotations: annotated.annotations.iter().cloned().chain(note).collect(),
            });
        }
    }
    if fixpoints > 0 {
        let what = if fixpoints == 1 {
            "1 `gfp` definition is".to_owned()
        } else {
            format!("{fixpoints} `gfp` definitions are")
        };
        written.warnings.push(format!("{what} written as an equivalence, from which other tools will infer less; Eland restores it from an annotation"));
    }
    for (expectation, test) in std::mem::take(&mut document.tests) {
        document
            .annotations
            .push(annotation(if expectation == Expectation::Expect { EXPECT } else { REFUTE }, plain_axiom(&test)));
    }
    for profile in std::mem::take(&mut document.profiles) {
        document.annotations.push(annotation(PROFILE, profile.name().to_owned()));
    }
    for import in std::mem::take(&mut document.imports) {
        match import {
            Import::Path(path) if format != Format::Obo => {
                import_by_iri(document, &path, Iri::new(&super::references::path_reference(&path)))
            }
            import => document.imports.push(import),
        }
    }
    changed
}

fn test(annotation: &Annotation, scope: u32) -> Option<(Expectation, Annotated)> {
    match ours(annotation)? {
        (EXPECT, text) => Some((Expectation::Expect, read_plain_axiom(text, scope)?)),
        (REFUTE, text) => Some((Expectation::Refute, read_plain_axiom(text, scope)?)),
        _ => None,
    }
}

/// The tests of an exported document.
pub fn tests(document: &Document) -> impl Iterator<Item = (Expectation, Annotated)> {
    document.annotations.iter().filter_map(|annotation| test(annotation, 0))
}

/// Gives an axiom the form that it had before [`export`]. Returns whether it had another, or why it cannot have it back.
fn restore_axiom(annotated: &mut Annotated, scope: u32) -> Result<bool, String> {
    mark_short_chain(annotated);
    let original = |(at, annotation)| Some((at, ours(annotation).filter(|(name, _)| *name == ORIGINAL)?.1));
    let Some((at, text)) = annotated.annotations.iter().enumerate().find_map(original) else { return Ok(false) };
    let is_current =
        |original: &Arc<Axiom>| owl_form(original).map(as_sets) == Some(as_sets((*annotated.axiom).clone()));
    let Some(axiom) = read_plain_axiom(text, scope).map(|original| original.axiom).filter(is_current) else {
        let axiom = describe(&Annotated { axiom: annotated.axiom.clone(), annotations: Box::default() });
        return Err(format!(
            "`{axiom}` has changed since Eland exported it, so its `gfp` or n-ary form is not restored"
        ));
    };
    let mut others = std::mem::take(&mut annotated.annotations).into_vec();
    others.remove(at);
    *annotated = Annotated { axiom, annotations: others.into() };
    Ok(true)
}

fn profile(annotation: &Annotation) -> Option<Profile> {
    Profile::named(ours(annotation).filter(|(name, _)| *name == PROFILE)?.1)
}

/// The IRI of an import, and the path that the author wrote for it.
pub fn import_path(annotation: &Annotation) -> Option<(Iri, &str)> {
    let (iri, path) = ours(annotation).filter(|(name, _)| *name == IMPORT)?.1.split_once(' ')?;
    Some((Iri::new(iri), path))
}

/// Undoes [`export`].
pub fn restore(reading: &mut Reading, options: &Options) {
    let (scope, file) = (options.scope, options.base.as_deref().and_then(super::local_path));
    // A file that was handed on without its `.el` imports finds them by IRI.
    let is_there = |path: &str| file.as_ref().is_none_or(|file| file.with_file_name("").join(path).exists());
    let Reading { document, lines, warnings, .. } = reading;
    let (mut restored_any, mut stale) = (false, false);
    for (annotated, &line) in document.axioms.iter_mut().zip(&*lines) {
        match restore_axiom(annotated, scope) {
            Ok(is_restored) => restored_any |= is_restored,
            Err(message) => {
                stale = true;
                warnings.push(Remark { line, message });
            }
        }
    }
    let Document { annotations, tests, profiles, imports, .. } = document;
    let before = annotations.len();
    annotations.retain(|annotation| {
        if let Some(test) = test(annotation, scope) {
            tests.push(test);
        } else if let Some(profile) = profile(annotation) {
            profiles.push(profile);
        } else if let Some((iri, path)) = import_path(annotation).filter(|(_, path)| is_there(path)) {
            for import in imports.iter_mut().filter(|import| **import == Import::Iri(iri)) {
                *import = Import::Path(path.to_owned());
            }
        } else {
            return true;
        }
        false
    });
    if (restored_any || annotations.len() < before) && !stale {
        let is_ours =
            |entity: &Entity| entity.kind == EntityKind::AnnotationProperty && entity.iri.as_str().starts_with(ELAND);
        reading.retain(|annotated, _| !matches!(&*annotated.axiom, Axiom::Declaration(entity) if is_ours(entity)));
        reading.document.prefixes.retain(|(_, namespace)| namespace != ELAND);
    }
}

/// The same for a chunk of OBO or functional syntax. The paths of imports stay in their annotations.
pub fn restore_chunk(lowered: &mut Lowered, scope: u32) {
    for statement in &lowered.statements {
        for annotated in &mut lowered.axioms[statement.axioms.start as usize..statement.axioms.end as usize] {
            if let Err(message) = restore_axiom(annotated, scope) {
                lowered.warnings.push(SyntaxError::new(statement.range, message).with_code(ErrorCode::Reading));
            }
        }
    }
    for header in &lowered.ontologies {
        let Some(annotation) = header.annotations.first() else { continue };
        lowered.profiles.extend(profile(annotation).map(|profile| (header.range, profile)));
        let Some((expectation, axiom)) = test(annotation, scope) else { continue };
        let at = lowered.statements.partition_point(|it| it.range.end() <= header.range.start());
        let Some((statement, later)) = lowered.statements[at..].split_first_mut() else { continue };
        // A test may be all that mentions a name.
        let (range, first) = (TextRange::empty(statement.range.end()), statement.axioms.start);
        let mut mentions = Vec::new();
        if statement.subject.is_none() && !lowered.mentions.is_empty() {
            axiom.axiom.each_entity(&mut |Entity { kind, iri }| {
                mentions.push(Mention { range, iri, kind: Some(kind), usage: Usage::Used, hint: None })
            });
        }
        (statement.kind, statement.axioms) = (StatementKind::Test(expectation), first..first + 1);
        for it in later {
            it.axioms = it.axioms.start + 1..it.axioms.end + 1;
            it.subject = it.subject.map(|subject| subject + mentions.len() as u32);
        }
        lowered.axioms.insert(first as usize, axiom);
        let place = lowered.mentions.partition_point(|it| it.range.start() < range.start());
        lowered.mentions.splice(place..place, mentions);
    }
}
