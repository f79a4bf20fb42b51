//! From axioms to the calls that write them.

use super::Keyword as K;
use crate::formats::table::word_for;
use crate::model::{
    Annotated, Annotation, AnnotationValue, Atom, Axiom, Concept, DataRange, DataRestriction, Document, Entity,
    EntityKind, Iri, Literal, Role, Term,
};

/// The provided methods are the forms in which OWL/XML departs from functional syntax.
pub trait Sink {
    fn open(&mut self, keyword: K);
    fn close(&mut self, keyword: K);
    fn name(&mut self, iri: Iri, kind: Option<EntityKind>);
    fn literal(&mut self, literal: &Literal);
    fn open_count(&mut self, keyword: K, count: u32);
    /// Opens or closes one of the two lists of a key.
    fn group(&mut self, _opening: bool) {}

    fn declared(&mut self, entity: Entity) {
        let keyword = word_for(K::ENTITIES, entity.kind);
        self.open(keyword);
        self.name(entity.iri, Some(entity.kind));
        self.close(keyword);
    }

    fn facet(&mut self, facet: Iri, value: &Literal) {
        self.name(facet, None);
        self.literal(value);
    }

    /// Opens a variable or a built-in atom.
    fn open_named(&mut self, keyword: K, iri: Iri) {
        self.open(keyword);
        self.name(iri, None);
    }
}

pub trait Emit {
    fn emit(&self, sink: &mut impl Sink);
}

/// An IRI in a place that makes it an entity of some kind, or of none.
struct Named(Iri, Option<EntityKind>);

struct Names<'a>(&'a [Iri], EntityKind);

fn class(iri: &Iri) -> Named {
    Named(*iri, Some(EntityKind::Class))
}

fn individual(iri: &Iri) -> Named {
    Named(*iri, Some(EntityKind::Individual))
}

fn data_property(iri: &Iri) -> Named {
    Named(*iri, Some(EntityKind::DataProperty))
}

fn annotation_property(iri: &Iri) -> Named {
    Named(*iri, Some(EntityKind::AnnotationProperty))
}

fn datatype(iri: &Iri) -> Named {
    Named(*iri, Some(EntityKind::Datatype))
}

/// A construct with its operands.
macro_rules! node {
    ($sink:ident, $keyword:expr $(, $operand:expr)*) => {{
        $sink.open($keyword);
        $($operand.emit($sink);)*
        $sink.close($keyword);
    }};
}

impl Emit for Named {
    fn emit(&self, sink: &mut impl Sink) {
        sink.name(self.0, self.1);
    }
}

impl Emit for Names<'_> {
    fn emit(&self, sink: &mut impl Sink) {
        for &iri in self.0 {
            sink.name(iri, Some(self.1));
        }
    }
}

impl<T: Emit> Emit for [T] {
    fn emit(&self, sink: &mut impl Sink) {
        for item in self.iter() {
            item.emit(sink);
        }
    }
}

impl Emit for Literal {
    fn emit(&self, sink: &mut impl Sink) {
        sink.literal(self);
    }
}

impl Emit for (Iri, Literal) {
    fn emit(&self, sink: &mut impl Sink) {
        sink.facet(self.0, &self.1);
    }
}

impl Emit for Entity {
    fn emit(&self, sink: &mut impl Sink) {
        sink.declared(*self);
    }
}

impl Emit for Role {
    fn emit(&self, sink: &mut impl Sink) {
        let name = Named(self.name(), Some(EntityKind::Role));
        if self.is_inverse() { node!(sink, K::ObjectInverseOf, name) } else { name.emit(sink) }
    }
}

impl Emit for Concept {
    fn emit(&self, sink: &mut impl Sink) {
        match self {
            Concept::Top => class(&Iri::THING).emit(sink),
            Concept::Bottom => class(&Iri::NOTHING).emit(sink),
            Concept::Class(name) => class(name).emit(sink),
            Concept::And(all) => node!(sink, K::ObjectIntersectionOf, all),
            Concept::Or(all) => node!(sink, K::ObjectUnionOf, all),
            Concept::Not(inner) => node!(sink, K::ObjectComplementOf, inner),
            Concept::Exists(role, filler) => node!(sink, K::ObjectSomeValuesFrom, role, filler),
            Concept::Nary(role, fillers) => node!(sink, K::ObjectSomeValuesFromEach, role, fillers),
            Concept::Forall(role, filler) => node!(sink, K::ObjectAllValuesFrom, role, filler),
            Concept::Count(bound, count, role, filler) => {
                let keyword = word_for(K::OBJECT_COUNTS, *bound);
                sink.open_count(keyword, *count);
                role.emit(sink);
                if **filler != Concept::Top {
                    filler.emit(sink);
                }
                sink.close(keyword);
            }
            Concept::OneOf(all) => node!(sink, K::ObjectOneOf, Names(all, EntityKind::Individual)),
            Concept::HasValue(role, value) => node!(sink, K::ObjectHasValue, role, individual(value)),
            Concept::HasSelf(role) => node!(sink, K::ObjectHasSelf, role),
            Concept::Data(property, restriction) => match &**restriction {
                DataRestriction::Exists(range) => node!(sink, K::DataSomeValuesFrom, data_property(property), range),
                DataRestriction::Forall(range) => node!(sink, K::DataAllValuesFrom, data_property(property), range),
                DataRestriction::HasValue(value) => node!(sink, K::DataHasValue, data_property(property), value),
                DataRestriction::Count(bound, count, range) => {
                    let keyword = word_for(K::DATA_COUNTS, *bound);
                    sink.open_count(keyword, *count);
                    data_property(property).emit(sink);
                    if *range != DataRange::Datatype(Iri::LITERAL) {
                        range.emit(sink);
                    }
                    sink.close(keyword);
                }
            },
        }
    }
}

impl Emit for DataRange {
    fn emit(&self, sink: &mut impl Sink) {
        match self {
            DataRange::Datatype(name) => datatype(name).emit(sink),
            DataRange::Restricted(name, facets) => node!(sink, K::DatatypeRestriction, datatype(name), facets),
            DataRange::OneOf(all) => node!(sink, K::DataOneOf, all),
            DataRange::And(all) => node!(sink, K::DataIntersectionOf, all),
            DataRange::Or(all) => node!(sink, K::DataUnionOf, all),
            DataRange::Not(inner) => node!(sink, K::DataComplementOf, inner),
        }
    }
}

impl Emit for AnnotationValue {
    fn emit(&self, sink: &mut impl Sink) {
        match self {
            AnnotationValue::Iri(iri) => sink.name(*iri, None),
            AnnotationValue::Literal(literal) => sink.literal(literal),
        }
    }
}

impl Emit for Annotation {
    fn emit(&self, sink: &mut impl Sink) {
        node!(sink, K::Annotation, self.annotations, annotation_property(&self.property), self.value);
    }
}

impl Emit for Term {
    fn emit(&self, sink: &mut impl Sink) {
        match self {
            Term::Variable(name) => {
                sink.open_named(K::Variable, *name);
                sink.close(K::Variable);
            }
            Term::Individual(name) => individual(name).emit(sink),
            Term::Literal(literal) => sink.literal(literal),
        }
    }
}

impl Emit for Atom {
    fn emit(&self, sink: &mut impl Sink) {
        match self {
            Atom::Class(concept, a) => node!(sink, K::ClassAtom, concept, a),
            Atom::DataRange(range, a) => node!(sink, K::DataRangeAtom, range, a),
            Atom::Role(role, a, b) => node!(sink, K::ObjectPropertyAtom, role, a, b),
            Atom::DataProperty(property, a, b) => node!(sink, K::DataPropertyAtom, data_property(property), a, b),
            Atom::BuiltIn(name, terms) => {
                sink.open_named(K::BuiltInAtom, *name);
                terms.emit(sink);
                sink.close(K::BuiltInAtom);
            }
            Atom::Same(a, b) => node!(sink, K::SameIndividualAtom, a, b),
            Atom::Different(a, b) => node!(sink, K::DifferentIndividualsAtom, a, b),
        }
    }
}

struct Nested<'a, T>(K, &'a [T]);

impl<T: Emit> Emit for Nested<'_, T> {
    fn emit(&self, sink: &mut impl Sink) {
        node!(sink, self.0, self.1);
    }
}

struct Group<'a, T: ?Sized>(&'a T);

impl<T: Emit + ?Sized> Emit for Group<'_, T> {
    fn emit(&self, sink: &mut impl Sink) {
        sink.group(true);
        self.0.emit(sink);
        sink.group(false);
    }
}

impl Emit for Annotated {
    fn emit(&self, sink: &mut impl Sink) {
        (&*self.axiom, &*self.annotations).emit(sink);
    }
}

impl Emit for Axiom {
    fn emit(&self, sink: &mut impl Sink) {
        (self, &[][..]).emit(sink);
    }
}

impl Emit for (&Axiom, &[Annotation]) {
    fn emit(&self, sink: &mut impl Sink) {
        use EntityKind::{DataProperty, Individual};
        let (axiom, annotations) = self;
        macro_rules! axiom {
            ($keyword:ident $(, $operand:expr)*) => { node!(sink, K::$keyword, annotations $(, $operand)*) };
        }
        match *axiom {
            Axiom::Declaration(entity) => axiom!(Declaration, entity),
            Axiom::SubClass(sub, sup) => axiom!(SubClassOf, sub, sup),
            Axiom::EquivalentClasses(all) => axiom!(EquivalentClasses, all),
            Axiom::Gfp(name, body) => axiom!(GreatestFixpoint, class(name), body),
            Axiom::DisjointClasses(all) => axiom!(DisjointClasses, all),
            Axiom::DisjointUnion(name, all) => axiom!(DisjointUnion, class(name), all),
            Axiom::SubRole(sub, sup) => axiom!(SubObjectPropertyOf, sub, sup),
            Axiom::Chain(chain, sup) => axiom!(SubObjectPropertyOf, Nested(K::ObjectPropertyChain, chain), sup),
            Axiom::EquivalentRoles(all) => axiom!(EquivalentObjectProperties, all),
            Axiom::DisjointRoles(all) => axiom!(DisjointObjectProperties, all),
            Axiom::InverseRoles(r, s) => axiom!(InverseObjectProperties, r, s),
            Axiom::Characteristic(role, which) => {
                node!(sink, word_for(K::CHARACTERISTICS, *which), annotations, role)
            }
            Axiom::Domain(role, concept) => axiom!(ObjectPropertyDomain, role, concept),
            Axiom::Range(role, concept) => axiom!(ObjectPropertyRange, role, concept),
            Axiom::SubDataProperty(d, e) => axiom!(SubDataPropertyOf, data_property(d), data_property(e)),
            Axiom::EquivalentDataProperties(all) => axiom!(EquivalentDataProperties, Names(all, DataProperty)),
            Axiom::DisjointDataProperties(all) => axiom!(DisjointDataProperties, Names(all, DataProperty)),
            Axiom::FunctionalDataProperty(d) => axiom!(FunctionalDataProperty, data_property(d)),
            Axiom::DataDomain(d, concept) => axiom!(DataPropertyDomain, data_property(d), concept),
            Axiom::DataRange(d, range) => axiom!(DataPropertyRange, data_property(d), range),
            Axiom::DatatypeDefinition(name, range) => axiom!(DatatypeDefinition, datatype(name), range),
            Axiom::HasKey(concept, roles, data) => {
                axiom!(HasKey, concept, Group(&**roles), Group(&Names(data, DataProperty)))
            }
            Axiom::ClassAssertion(a, concept) => axiom!(ClassAssertion, concept, individual(a)),
            Axiom::RoleAssertion(role, a, b) => axiom!(ObjectPropertyAssertion, role, individual(a), individual(b)),
            Axiom::NegativeRoleAssertion(role, a, b) => {
                axiom!(NegativeObjectPropertyAssertion, role, individual(a), individual(b))
            }
            Axiom::DataAssertion(d, a, value) => axiom!(DataPropertyAssertion, data_property(d), individual(a), value),
            Axiom::NegativeDataAssertion(d, a, value) => {
                axiom!(NegativeDataPropertyAssertion, data_property(d), individual(a), value)
            }
            Axiom::SameIndividuals(all) => axiom!(SameIndividual, Names(all, Individual)),
            Axiom::DifferentIndividuals(all) => axiom!(DifferentIndividuals, Names(all, Individual)),
            Axiom::AnnotationAssertion { property, subject, value } => {
                axiom!(AnnotationAssertion, annotation_property(property), Named(*subject, None), value)
            }
            Axiom::SubAnnotationProperty(p, q) => {
                axiom!(SubAnnotationPropertyOf, annotation_property(p), annotation_property(q))
            }
            Axiom::AnnotationDomain(p, iri) => {
                axiom!(AnnotationPropertyDomain, annotation_property(p), Named(*iri, None))
            }
            Axiom::AnnotationRange(p, iri) => {
                axiom!(AnnotationPropertyRange, annotation_property(p), Named(*iri, None))
            }
            Axiom::Rule(rule) => axiom!(DLSafeRule, Nested(K::Body, &rule.body), Nested(K::Head, &rule.head)),
        }
    }
}

pub enum Leaf<'a> {
    Name(Iri, Option<EntityKind>),
    Literal(&'a Literal),
}

struct Leaves<F>(F);

impl<F: FnMut(Leaf)> Sink for Leaves<F> {
    fn open(&mut self, _: K) {}
    fn close(&mut self, _: K) {}
    fn open_count(&mut self, _: K, _: u32) {}

    fn name(&mut self, iri: Iri, kind: Option<EntityKind>) {
        (self.0)(Leaf::Name(iri, kind));
    }

    fn literal(&mut self, literal: &Literal) {
        (self.0)(Leaf::Literal(literal));
        self.name(literal.datatype, Some(EntityKind::Datatype));
    }
}

/// Visits every name and literal, those in annotations and the datatypes of literals included.
pub fn each_leaf(item: &(impl Emit + ?Sized), visit: impl FnMut(Leaf)) {
    item.emit(&mut Leaves(visit));
}

impl Emit for Document {
    fn emit(&self, sink: &mut impl Sink) {
        self.annotations.emit(sink);
        self.axioms.emit(sink);
    }
}

pub fn each_iri(item: &(impl Emit + ?Sized), visit: &mut impl FnMut(Iri)) {
    each_leaf(item, |leaf| {
        if let Leaf::Name(iri, _) = leaf {
            visit(iri);
        }
    });
}

#[derive(Default)]
struct Depth {
    now: usize,
    most: usize,
}

impl Sink for Depth {
    fn name(&mut self, _: Iri, _: Option<EntityKind>) {}
    fn literal(&mut self, _: &Literal) {}

    fn open(&mut self, _: K) {
        self.now += 1;
        self.most = self.most.max(self.now);
    }

    fn open_count(&mut self, keyword: K, _: u32) {
        self.open(keyword);
    }

    fn close(&mut self, _: K) {
        self.now -= 1;
    }
}

/// How many constructs lie inside each other at most.
pub fn nesting(item: &impl Emit) -> usize {
    let mut depth = Depth::default();
    item.emit(&mut depth);
    depth.most
}
