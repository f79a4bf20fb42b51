//! From a document to descriptions of resources: trees of triples, which each RDF syntax lays out in its own way.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::triples::{Form, Object, Properties, form, name, typed, value, word};
use super::vocabulary::Word;
use crate::formats::functional::plain_axiom;
use crate::model::{Annotated, Annotation, Atom, Axiom, Document, EntityKind, Iri, Term};

pub struct Description<'a> {
    pub subject: Option<Iri>,
    pub properties: Properties<'a>,
}

fn reification<'a>(kind: Word, (source, predicate, target): (Object<'a>, Iri, Object<'a>)) -> Properties<'a> {
    typed(
        kind,
        [
            (Word::AnnotatedSource, source),
            (Word::AnnotatedProperty, Object::Name(predicate)),
            (Word::AnnotatedTarget, target),
        ],
    )
}

/// Adds the description of a node with its annotations, and those of the nodes that annotate these.
/// `label` names a blank node that must be referred to.
fn annotated<'a>(
    mut node: Description<'a>,
    annotations: &'a [Annotation],
    label: &mut dyn FnMut() -> Iri,
    out: &mut Vec<Description<'a>>,
) {
    node.properties.extend(annotations.iter().map(|annotation| (annotation.property, value(&annotation.value))));
    if annotations.iter().all(|annotation| annotation.annotations.is_empty()) {
        return out.push(node);
    }
    let subject = *node.subject.get_or_insert_with(&mut *label);
    out.push(node);
    for same in annotations.chunk_by(|a, b| (a.property, &a.value) == (b.property, &b.value)) {
        for annotation in same.iter().filter(|annotation| same.len() > 1 || !annotation.annotations.is_empty()) {
            let properties =
                reification(Word::Annotation, (name(&subject), annotation.property, value(&annotation.value)));
            annotated(Description { subject: None, properties }, &annotation.annotations, label, out);
        }
    }
}

/// The triples about one name, and the descriptions that follow them.
#[derive(Default)]
struct Block<'a> {
    kind: Option<EntityKind>,
    properties: Properties<'a>,
    following: Vec<Description<'a>>,
}

/// Labels that depend only on the axiom, so that a change elsewhere leaves them alone.
fn labels(axiom: &Annotated) -> impl FnMut() -> Iri {
    let mut count = 0;
    move || {
        count += 1;
        Iri::anonymous(&format!("axiom{:016x}-{count}", FxBuildHasher.hash_one(plain_axiom(axiom))), 0)
    }
}

fn header(document: &Document) -> Vec<Description<'_>> {
    let mut properties = typed(Word::Ontology, []);
    properties.extend(document.iri.and(document.version).map(|version| (Word::VersionIri.iri(), name(&version))));
    properties.extend(document.imported_iris().map(|iri| (Word::Imports.iri(), name(&iri))));
    let (mut out, mut count) = (Vec::new(), 0);
    let mut label = || {
        count += 1;
        Iri::anonymous(&format!("ontology-{count}"), 0)
    };
    annotated(Description { subject: document.iri, properties }, &document.annotations, &mut label, &mut out);
    out
}

/// The ontology, each name with what is said about it, and then the axioms about no name. The document is canonical.
pub fn describe(document: &Document) -> Vec<Description<'_>> {
    let mut blocks = FxHashMap::<Option<Iri>, Block>::default();
    let mut variables = FxHashSet::default();
    for same in document.axioms.chunk_by(|a, b| a.axiom == b.axiom) {
        let axiom = &*same[0].axiom;
        if let Axiom::Declaration(entity) = axiom {
            blocks.entry(Some(entity.iri)).or_default().kind.get_or_insert(entity.kind);
        } else if let Axiom::Rule(rule) = axiom {
            variables.extend(
                rule.body
                    .iter()
                    .chain(&rule.head)
                    .flat_map(Atom::terms)
                    .filter_map(|term| if let Term::Variable(iri) = term { Some(*iri) } else { None }),
            );
        }
        match form(axiom) {
            Form::Node(properties) => {
                for each in same {
                    let node = Description { subject: None, properties: properties.clone() };
                    annotated(
                        node,
                        &each.annotations,
                        &mut labels(each),
                        &mut blocks.entry(None).or_default().following,
                    );
                }
            }
            Form::Triples(triples) => {
                let mut labels: Vec<_> = same.iter().map(labels).collect();
                for triple in triples {
                    let block = blocks
                        .entry(if let Object::Name(subject) = triple.0 { Some(subject) } else { None })
                        .or_default();
                    // Beside an annotated copy, an axiom without annotations needs a node of its own to be seen.
                    for (each, label) in
                        same.iter().zip(&mut labels).filter(|(each, _)| same.len() > 1 || !each.annotations.is_empty())
                    {
                        let node = Description { subject: None, properties: reification(Word::Axiom, triple.clone()) };
                        annotated(node, &each.annotations, label, &mut block.following);
                    }
                    match triple {
                        (Object::Blank(mut properties), predicate, object) => {
                            properties.push((predicate, object));
                            block.following.push(Description { subject: None, properties });
                        }
                        (_, predicate, object) => block.properties.push((predicate, object)),
                    }
                }
            }
        }
    }
    for variable in variables {
        blocks.entry(Some(variable)).or_default().properties.push((Word::Type.iri(), word(Word::Variable)));
    }
    // Properties come first, since some readers go by the declarations that they have seen so far.
    use EntityKind::{AnnotationProperty, Class, DataProperty, Datatype, Individual, Role};
    let rank = |kind| {
        [AnnotationProperty, Datatype, Role, DataProperty, Class, Individual]
            .iter()
            .position(|each| Some(*each) == kind)
            .unwrap_or(usize::MAX)
    };
    let mut blocks: Vec<_> = blocks.into_iter().collect();
    blocks.sort_by_cached_key(|(subject, block)| (subject.is_none(), rank(block.kind), subject.map(Iri::as_str)));
    let mut all = header(document);
    for (subject, block) in blocks {
        all.extend(subject.map(|_| Description { subject, properties: block.properties }));
        all.extend(block.following);
    }
    all
}
