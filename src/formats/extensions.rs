//! Carries through OWL what only Eland can say: `gfp`, n-ary restrictions, tests, profiles and imports by path.
//!
//! An axiom goes out in its nearest OWL form, with the original in an annotation. The original comes back only if
//! the axiom is still that form of it, so an edit made in another tool is never undone.

use std::sync::Arc;

use super::canonical::{concepts_mut, operands_mut, sort_axiom};
use super::functional::{describe, plain_axiom, read_plain_axiom};
use super::prefixes::ELAND;
use super::{Format, Options, Reading, Remark, Written};
use crate::model::{
    Annotated, Annotation, AnnotationValue, Axiom, Bound, Concept, Document, EntityKind, Expectation, Import, Iri,
    Literal, Profile,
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
    operands_mut(concept).iter_mut().try_for_each(|operand| translate(operand, room))?;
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

fn is_extended(axiom: &Axiom) -> bool {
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
    concepts_mut(&mut axiom).into_iter().try_for_each(|concept| translate(concept, &mut room))?;
    sort_axiom(&mut axiom);
    Some(axiom)
}

/// The axiom as tools keep it that treat operands as sets.
fn as_sets(mut axiom: Axiom) -> Axiom {
    fn normalize(concept: &mut Concept) {
        operands_mut(concept).iter_mut().for_each(normalize);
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
    concepts_mut(&mut axiom).into_iter().for_each(normalize);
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

/// Undoes [`export`].
pub fn restore(reading: &mut Reading, options: &Options) {
    let (scope, file) = (options.scope, options.base.as_deref().and_then(super::local_path));
    // A file that was handed on without its `.el` imports finds them by IRI.
    let is_there = |path: &str| file.as_ref().is_none_or(|file| file.with_file_name("").join(path).exists());
    let Reading { document, lines, warnings, .. } = reading;
    let (mut restored_any, mut stale) = (false, false);
    for (annotated, &line) in document.axioms.iter_mut().zip(&*lines) {
        mark_short_chain(annotated);
        let found = annotated
            .annotations
            .iter()
            .enumerate()
            .find_map(|(at, annotation)| Some((at, ours(annotation).filter(|(name, _)| *name == ORIGINAL)?.1)));
        let Some((at, text)) = found else { continue };
        let is_current =
            |original: &Arc<Axiom>| owl_form(original).map(as_sets) == Some(as_sets((*annotated.axiom).clone()));
        if let Some(original) = read_plain_axiom(text, scope).map(|original| original.axiom).filter(is_current) {
            let mut others = std::mem::take(&mut annotated.annotations).into_vec();
            others.remove(at);
            restored_any = true;
            *annotated = Annotated { axiom: original, annotations: others.into() };
        } else {
            stale = true;
            let axiom = describe(&Annotated { axiom: annotated.axiom.clone(), annotations: Box::default() });
            warnings.push(Remark {
                line,
                message: format!(
                    "`{axiom}` has changed since Eland exported it, so its `gfp` or n-ary form is not restored"
                ),
            });
        }
    }
    let Document { annotations, tests, profiles, imports, .. } = document;
    annotations.retain(|annotation| {
        let restored = ours(annotation).and_then(|(name, text)| match name {
            EXPECT | REFUTE => test(annotation, scope).map(|test| tests.push(test)),
            PROFILE => Profile::named(text).map(|profile| profiles.push(profile)),
            IMPORT => text.split_once(' ').filter(|(_, path)| is_there(path)).map(|(iri, path)| {
                let imported = Import::Iri(Iri::new(iri));
                imports
                    .iter_mut()
                    .filter(|import| **import == imported)
                    .for_each(|import| *import = Import::Path(path.to_owned()));
            }),
            _ => None,
        });
        restored_any |= restored.is_some();
        restored.is_none()
    });
    if restored_any && !stale {
        reading.retain(|annotated, _| !matches!(&*annotated.axiom, Axiom::Declaration(entity) if entity.kind == EntityKind::AnnotationProperty && entity.iri.as_str().starts_with(ELAND)));
        reading.document.prefixes.retain(|(_, namespace)| namespace != ELAND);
    }
}
