//! From one axiom to its triples.

use std::borrow::Cow;

use super::vocabulary::{CHARACTERISTICS, COUNTS, DECLARATIONS, Word};
use crate::formats::table::word_for;
use crate::model::{
    AnnotationValue, Atom, Axiom, Bound, Concept, DataRange, DataRestriction, Iri, Literal, Role, Term, namespace,
};

pub type Properties<'a> = Vec<(Iri, Object<'a>)>;

#[derive(Clone, PartialEq)]
pub enum Object<'a> {
    /// Also a blank node with a label.
    Name(Iri),
    Literal(Cow<'a, Literal>),
    Blank(Properties<'a>),
    List(Vec<Object<'a>>),
}

/// The pairs of a node whose type is `kind`.
pub fn typed<'a, const N: usize>(kind: Word, parts: [(Word, Object<'a>); N]) -> Properties<'a> {
    [(Word::Type, word(kind))].into_iter().chain(parts).map(|(word, object)| (word.iri(), object)).collect()
}

pub fn word<'a>(word: Word) -> Object<'a> {
    Object::Name(word.iri())
}

pub fn name<'a>(iri: &Iri) -> Object<'a> {
    Object::Name(*iri)
}

fn literal(literal: &Literal) -> Object<'_> {
    Object::Literal(Cow::Borrowed(literal))
}

pub fn value(value: &AnnotationValue) -> Object<'_> {
    match value {
        AnnotationValue::Iri(iri) => name(iri),
        AnnotationValue::Literal(text) => literal(text),
    }
}

fn list<'a, T>(items: &'a [T], object: impl Fn(&'a T) -> Object<'a>) -> Object<'a> {
    Object::List(items.iter().map(object).collect())
}

fn role<'a>(role: &Role) -> Object<'a> {
    let named = Object::Name(role.name());
    if role.is_inverse() { Object::Blank(vec![(Word::InverseOf.iri(), named)]) } else { named }
}

fn range(described: &DataRange) -> Object<'_> {
    let datatype = |constructor, operand| Object::Blank(typed(Word::Datatype, [(constructor, operand)]));
    match described {
        DataRange::Datatype(iri) => name(iri),
        DataRange::Restricted(iri, facets) => {
            let facets = list(facets, |(facet, bound)| Object::Blank(vec![(*facet, literal(bound))]));
            Object::Blank(typed(Word::Datatype, [(Word::OnDatatype, name(iri)), (Word::WithRestrictions, facets)]))
        }
        DataRange::OneOf(all) => datatype(Word::OneOf, list(all, literal)),
        DataRange::And(all) => datatype(Word::IntersectionOf, list(all, range)),
        DataRange::Or(all) => datatype(Word::UnionOf, list(all, range)),
        DataRange::Not(inner) => datatype(Word::DatatypeComplementOf, range(inner)),
    }
}

fn counted<'a>(property: Object<'a>, bound: Bound, count: u32, filler: Option<(Word, Object<'a>)>) -> Object<'a> {
    let number = Object::Literal(Cow::Owned(Literal::typed(
        count.to_string(),
        Iri::joined(namespace::XSD, "nonNegativeInteger"),
    )));
    let mut parts = typed(
        Word::Restriction,
        [(Word::OnProperty, property), (word_for(&COUNTS, (bound, filler.is_some())), number)],
    );
    parts.extend(filler.map(|(word, filler)| (word.iri(), filler)));
    Object::Blank(parts)
}

fn concept(described: &Concept) -> Object<'_> {
    let class = |constructor, operand| Object::Blank(typed(Word::Class, [(constructor, operand)]));
    let restriction = |property, quantifier, operand| {
        Object::Blank(typed(Word::Restriction, [(Word::OnProperty, property), (quantifier, operand)]))
    };
    match described {
        Concept::Top => name(&Iri::THING),
        Concept::Bottom => name(&Iri::NOTHING),
        Concept::Class(iri) => name(iri),
        Concept::And(all) => class(Word::IntersectionOf, list(all, concept)),
        Concept::Or(all) => class(Word::UnionOf, list(all, concept)),
        Concept::Not(inner) => class(Word::ComplementOf, concept(inner)),
        Concept::OneOf(all) => class(Word::OneOf, list(all, name)),
        Concept::Exists(r, filler) => restriction(role(r), Word::SomeValuesFrom, concept(filler)),
        Concept::Forall(r, filler) => restriction(role(r), Word::AllValuesFrom, concept(filler)),
        Concept::HasValue(r, individual) => restriction(role(r), Word::HasValue, name(individual)),
        Concept::HasSelf(r) => {
            restriction(role(r), Word::HasSelf, Object::Literal(Cow::Owned(Literal::typed("true", Iri::BOOLEAN))))
        }
        Concept::Count(bound, count, r, filler) => {
            counted(role(r), *bound, *count, (**filler != Concept::Top).then(|| (Word::OnClass, concept(filler))))
        }
        Concept::Data(property, data) => match &**data {
            DataRestriction::Exists(filler) => restriction(name(property), Word::SomeValuesFrom, range(filler)),
            DataRestriction::Forall(filler) => restriction(name(property), Word::AllValuesFrom, range(filler)),
            DataRestriction::HasValue(value) => restriction(name(property), Word::HasValue, literal(value)),
            DataRestriction::Count(bound, count, filler) => counted(
                name(property),
                *bound,
                *count,
                (*filler != DataRange::Datatype(Iri::LITERAL)).then(|| (Word::OnDataRange, range(filler))),
            ),
        },
        Concept::Nary(..) => unreachable!("n-ary restrictions are translated before they are written"),
    }
}

fn term(term: &Term) -> Object<'_> {
    match term {
        Term::Variable(iri) | Term::Individual(iri) => name(iri),
        Term::Literal(value) => literal(value),
    }
}

fn atom(atom: &Atom) -> Object<'_> {
    use Word::{Argument1, Argument2, PropertyPredicate};
    Object::Blank(match atom {
        Atom::Class(class, a) => typed(Word::ClassAtom, [(Word::ClassPredicate, concept(class)), (Argument1, term(a))]),
        Atom::DataRange(values, a) => {
            typed(Word::DataRangeAtom, [(Word::RangePredicate, range(values)), (Argument1, term(a))])
        }
        Atom::Role(r, a, b) => {
            typed(Word::RoleAtom, [(PropertyPredicate, role(r)), (Argument1, term(a)), (Argument2, term(b))])
        }
        Atom::DataProperty(d, a, b) => {
            typed(Word::DataPropertyAtom, [(PropertyPredicate, name(d)), (Argument1, term(a)), (Argument2, term(b))])
        }
        Atom::BuiltIn(iri, terms) => {
            typed(Word::BuiltinAtom, [(Word::Builtin, name(iri)), (Word::Arguments, list(terms, term))])
        }
        Atom::Same(a, b) => typed(Word::SameAtom, [(Argument1, term(a)), (Argument2, term(b))]),
        Atom::Different(a, b) => typed(Word::DifferentAtom, [(Argument1, term(a)), (Argument2, term(b))]),
    })
}

fn atoms(all: &[Atom]) -> Object<'_> {
    all.iter().rfold(word(Word::Nil), |rest, first| {
        Object::Blank(typed(Word::AtomList, [(Word::First, atom(first)), (Word::Rest, rest)]))
    })
}

/// An axiom in RDF.
pub enum Form<'a> {
    Triples(Vec<(Object<'a>, Iri, Object<'a>)>),
    /// A blank node, which also takes the axiom's annotations.
    Node(Properties<'a>),
}

pub fn form(axiom: &Axiom) -> Form<'_> {
    let triple = |subject, predicate: Word, object| Form::Triples(vec![(subject, predicate.iri(), object)]);
    match axiom {
        Axiom::Declaration(entity) => triple(name(&entity.iri), Word::Type, word(word_for(&DECLARATIONS, entity.kind))),
        Axiom::SubClass(sub, sup) => triple(concept(sub), Word::SubClassOf, concept(sup)),
        Axiom::EquivalentClasses(all) => all_pairs(Word::EquivalentClass, all.iter().map(concept).collect()),
        Axiom::Gfp(class, body) => triple(name(class), Word::EquivalentClass, concept(body)),
        Axiom::DisjointClasses(all) => {
            disjoint(Word::DisjointWith, Word::AllDisjointClasses, all.iter().map(concept).collect())
        }
        Axiom::DisjointUnion(class, all) => triple(name(class), Word::DisjointUnionOf, list(all, concept)),
        Axiom::SubRole(sub, sup) => triple(role(sub), Word::SubPropertyOf, role(sup)),
        Axiom::Chain(chain, sup) => triple(role(sup), Word::PropertyChainAxiom, list(chain, role)),
        Axiom::EquivalentRoles(all) => all_pairs(Word::EquivalentProperty, all.iter().map(role).collect()),
        Axiom::DisjointRoles(all) => {
            disjoint(Word::PropertyDisjointWith, Word::AllDisjointProperties, all.iter().map(role).collect())
        }
        // On a blank node, `owl:inverseOf` with a name would say which inverse the node is.
        Axiom::InverseRoles(r, s) if r.is_inverse() => triple(role(s), Word::InverseOf, role(r)),
        Axiom::InverseRoles(r, s) => triple(role(r), Word::InverseOf, role(s)),
        Axiom::Characteristic(r, which) => triple(role(r), Word::Type, word(word_for(&CHARACTERISTICS, *which))),
        Axiom::Domain(r, class) => triple(role(r), Word::Domain, concept(class)),
        Axiom::Range(r, class) => triple(role(r), Word::Range, concept(class)),
        Axiom::SubDataProperty(sub, sup) | Axiom::SubAnnotationProperty(sub, sup) => {
            triple(name(sub), Word::SubPropertyOf, name(sup))
        }
        Axiom::EquivalentDataProperties(all) => all_pairs(Word::EquivalentProperty, all.iter().map(name).collect()),
        Axiom::DisjointDataProperties(all) => {
            disjoint(Word::PropertyDisjointWith, Word::AllDisjointProperties, all.iter().map(name).collect())
        }
        Axiom::FunctionalDataProperty(d) => triple(name(d), Word::Type, word(Word::Functional)),
        Axiom::DataDomain(d, class) => triple(name(d), Word::Domain, concept(class)),
        Axiom::DataRange(d, values) => triple(name(d), Word::Range, range(values)),
        Axiom::DatatypeDefinition(datatype, values) => triple(name(datatype), Word::EquivalentClass, range(values)),
        Axiom::HasKey(class, roles, data) => triple(
            concept(class),
            Word::HasKey,
            Object::List(roles.iter().map(role).chain(data.iter().map(name)).collect()),
        ),
        Axiom::ClassAssertion(a, class) => triple(name(a), Word::Type, concept(class)),
        Axiom::RoleAssertion(r, a, b) if r.is_inverse() => Form::Triples(vec![(name(b), r.name(), name(a))]),
        Axiom::RoleAssertion(r, a, b) => Form::Triples(vec![(name(a), r.name(), name(b))]),
        Axiom::DataAssertion(d, a, data) => Form::Triples(vec![(name(a), *d, literal(data))]),
        Axiom::NegativeRoleAssertion(r, a, b) => negative(role(r), a, (Word::TargetIndividual, name(b))),
        Axiom::NegativeDataAssertion(d, a, data) => negative(name(d), a, (Word::TargetValue, literal(data))),
        Axiom::SameIndividuals(all) => all_pairs(Word::SameAs, all.iter().map(name).collect()),
        Axiom::DifferentIndividuals(all) => {
            disjoint(Word::DifferentFrom, Word::AllDifferent, all.iter().map(name).collect())
        }
        Axiom::AnnotationAssertion { property, subject, value: object } => {
            Form::Triples(vec![(name(subject), *property, value(object))])
        }
        Axiom::AnnotationDomain(p, iri) => triple(name(p), Word::Domain, name(iri)),
        Axiom::AnnotationRange(p, iri) => triple(name(p), Word::Range, name(iri)),
        Axiom::Rule(rule) => {
            Form::Node(typed(Word::Imp, [(Word::Body, atoms(&rule.body)), (Word::Head, atoms(&rule.head))]))
        }
    }
}

/// The first member with each other one.
fn all_pairs(predicate: Word, all: Vec<Object>) -> Form {
    Form::Triples(all.iter().skip(1).map(|other| (all[0].clone(), predicate.iri(), other.clone())).collect())
}

fn disjoint(of_two: Word, of_more: Word, all: Vec<Object>) -> Form {
    if all.len() == 2 {
        all_pairs(of_two, all)
    } else {
        Form::Node(typed(of_more, [(Word::Members, Object::List(all))]))
    }
}

fn negative<'a>(property: Object<'a>, source: &Iri, target: (Word, Object<'a>)) -> Form<'a> {
    Form::Node(typed(
        Word::NegativePropertyAssertion,
        [(Word::SourceIndividual, name(source)), (Word::AssertionProperty, property), target],
    ))
}
