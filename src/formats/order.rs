//! The order in which the OWL API writes axioms, their operands and their annotations: that of `OWLObject.compareTo`.

use std::sync::Arc;

use super::canonical::sort_annotated;
use super::structure::{Emit, Keyword as K, Sink};
use super::table::word_for;
use crate::model::{Annotated, Annotation, Axiom, Concept, EntityKind, Iri, Literal};

/// The OWL API compares objects of different types by this order. A bare IRI comes before all, and a literal after.
#[rustfmt::skip]
const TYPES: &[K] = &[
    K::Class, K::ObjectProperty, K::ObjectInverseOf, K::DataProperty, K::NamedIndividual, K::AnnotationProperty,

    K::Declaration, K::EquivalentClasses, K::SubClassOf, K::DisjointClasses, K::DisjointUnion, K::ClassAssertion,
    K::SameIndividual, K::DifferentIndividuals, K::ObjectPropertyAssertion, K::NegativeObjectPropertyAssertion,
    K::DataPropertyAssertion, K::NegativeDataPropertyAssertion, K::EquivalentObjectProperties, K::SubObjectPropertyOf,
    K::InverseObjectProperties, K::FunctionalObjectProperty, K::InverseFunctionalObjectProperty,
    K::SymmetricObjectProperty, K::AsymmetricObjectProperty, K::TransitiveObjectProperty, K::ReflexiveObjectProperty,
    K::IrreflexiveObjectProperty, K::ObjectPropertyDomain, K::ObjectPropertyRange, K::DisjointObjectProperties,
    K::ObjectPropertyChain, K::EquivalentDataProperties, K::SubDataPropertyOf, K::FunctionalDataProperty,
    K::DataPropertyDomain, K::DataPropertyRange, K::DisjointDataProperties, K::DatatypeDefinition, K::HasKey,
    K::DLSafeRule, K::AnnotationAssertion, K::SubAnnotationPropertyOf, K::AnnotationPropertyRange,
    K::AnnotationPropertyDomain,

    K::ObjectIntersectionOf, K::ObjectUnionOf, K::ObjectComplementOf, K::ObjectOneOf, K::ObjectSomeValuesFrom,
    K::ObjectAllValuesFrom, K::ObjectHasValue, K::ObjectMinCardinality, K::ObjectExactCardinality,
    K::ObjectMaxCardinality, K::ObjectHasSelf, K::DataSomeValuesFrom, K::DataAllValuesFrom, K::DataHasValue,
    K::DataMinCardinality, K::DataExactCardinality, K::DataMaxCardinality,

    K::Datatype, K::DataComplementOf, K::DataOneOf, K::DataIntersectionOf, K::DataUnionOf, K::DatatypeRestriction,

    K::ClassAtom, K::DataRangeAtom, K::ObjectPropertyAtom, K::DataPropertyAtom, K::BuiltInAtom, K::Variable,
    K::SameIndividualAtom, K::DifferentIndividualsAtom,
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    /// Puts a list before each longer one that starts with it.
    End,
    /// The namespace, and the rest.
    Iri(&'static str, &'static str),
    Type(usize),
    Count(u32),
    /// Java compares UTF-16.
    Text(Vec<u16>),
}

/// Compares as its object does.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(Vec<Part>);

/// An IRI's namespace, and its longest end that is an XML name.
pub fn split(iri: Iri) -> (&'static str, &'static str) {
    let text = iri.as_str();
    let tail = text.char_indices().rev().take_while(|&(_, c)| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'));
    text.split_at(tail.filter(|&(_, c)| c.is_alphabetic() || c == '_').last().map_or(text.len(), |(at, _)| at))
}

fn type_of(keyword: K) -> Part {
    Part::Type(TYPES.iter().position(|&other| other == keyword).unwrap_or(TYPES.len()))
}

#[derive(Default)]
struct KeyWriter {
    parts: Vec<Part>,
    /// A number restriction is compared by its property first.
    count: Option<u32>,
}

impl Sink for KeyWriter {
    fn open(&mut self, keyword: K) {
        self.parts.push(type_of(keyword));
    }

    fn close(&mut self, _: K) {
        self.parts.push(Part::End);
    }

    fn name(&mut self, iri: Iri, kind: Option<EntityKind>) {
        let (namespace, rest) = split(iri);
        self.parts.extend(kind.map(|kind| type_of(word_for(K::ENTITIES, kind))));
        self.parts.push(Part::Iri(namespace, rest));
        self.parts.extend(self.count.take().map(Part::Count));
    }

    fn literal(&mut self, literal: &Literal) {
        self.parts.push(Part::Type(TYPES.len()));
        self.name(literal.datatype, None);
        for text in [&*literal.text, literal.language.map_or("", Iri::as_str)] {
            self.parts.push(Part::Text(text.encode_utf16().collect()));
        }
    }

    fn open_count(&mut self, keyword: K, count: u32) {
        self.open(keyword);
        self.count = Some(count);
    }
}

impl Key {
    pub fn of(item: &(impl Emit + ?Sized)) -> Key {
        let mut writer = KeyWriter::default();
        item.emit(&mut writer);
        Key(writer.parts)
    }

    pub fn of_axiom(annotated: &Annotated) -> Key {
        let Key(mut parts) = Key::of(&Annotated { axiom: annotated.axiom.clone(), annotations: Box::default() });
        match *annotated.axiom {
            Axiom::Chain(..) => parts[0] = type_of(K::ObjectPropertyChain),
            Axiom::Gfp(..) => parts[0] = type_of(K::EquivalentClasses),
            Axiom::AnnotationAssertion { subject, .. }
            | Axiom::ClassAssertion(subject, _)
            | Axiom::RoleAssertion(_, subject, _) => {
                let (namespace, rest) = split(subject);
                parts.insert(1, Part::Iri(namespace, rest));
            }
            _ => {}
        }
        parts.extend(Key::of(&*annotated.annotations).0);
        Key(parts)
    }
}

fn sort_set<T: Clone + PartialEq>(all: &mut Box<[T]>, key: impl Fn(&T) -> Key) {
    let mut set = all.to_vec();
    set.sort_by_cached_key(key);
    set.dedup();
    // OWL's syntaxes need two operands, even if they are equal.
    if set.len() > 1 {
        *all = set.into();
    }
}

fn sort_names(all: &mut [Iri]) {
    all.sort_by_key(|&name| split(name));
}

fn sort_concept(concept: &mut Concept) {
    for operand in concept.operands_mut() {
        sort_concept(operand);
    }
    match concept {
        Concept::And(all) | Concept::Or(all) => sort_set(all, Key::of),
        Concept::OneOf(all) => sort_names(all),
        _ => {}
    }
}

fn sort_annotations(all: &mut [Annotation]) {
    for annotation in all.iter_mut() {
        sort_annotations(&mut annotation.annotations);
    }
    all.sort_by_cached_key(annotation_key);
}

pub fn annotation_key(annotation: &Annotation) -> Key {
    Key::of(&Annotation { annotations: Box::default(), ..annotation.clone() })
}

/// The axiom with all its sets in order. Two axioms that the OWL API takes for one come out equal.
pub fn ordered(annotated: &Annotated) -> Annotated {
    let mut annotated = annotated.clone();
    sort_annotated(&mut annotated);
    sort_annotations(&mut annotated.annotations);
    let axiom = Arc::make_mut(&mut annotated.axiom);
    for concept in axiom.concepts_mut() {
        sort_concept(concept);
    }
    match axiom {
        Axiom::EquivalentClasses(all) | Axiom::DisjointClasses(all) | Axiom::DisjointUnion(_, all) => {
            sort_set(all, Key::of)
        }
        Axiom::EquivalentRoles(all) | Axiom::DisjointRoles(all) => sort_set(all, Key::of),
        Axiom::EquivalentDataProperties(all)
        | Axiom::DisjointDataProperties(all)
        | Axiom::SameIndividuals(all)
        | Axiom::DifferentIndividuals(all) => sort_names(all),
        _ => {}
    }
    annotated
}
