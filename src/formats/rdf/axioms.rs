//! From one triple, or one node, to the axiom that it stands for.

use super::expressions::name;
use super::graph::Node;
use super::mapping::{Failure, Mapped, Mapper, Statement};
use super::vocabulary::{CHARACTERISTICS, DECLARATIONS, Word};
use crate::formats::table::meaning;
use crate::model::EntityKind::{AnnotationProperty, DataProperty, Individual, Role};
use crate::model::{AnnotationValue, Axiom, Characteristic, Iri, Literal, Rule, namespace};

fn annotation_axiom(property: Node, word: Word, object: Node) -> Mapped<Axiom> {
    let axiom = match word {
        Word::SubPropertyOf => Axiom::SubAnnotationProperty,
        Word::Domain => Axiom::AnnotationDomain,
        Word::Range => Axiom::AnnotationRange,
        _ => return Err(Failure::NotOwl("annotation properties cannot be equivalent or disjoint")),
    };
    Ok(axiom(name(property)?, name(object)?))
}

impl Mapper<'_> {
    /// None for a triple that is only a part of something.
    pub fn axiom(&mut self, (subject, predicate, object): Statement) -> Mapped<Option<Axiom>> {
        let Some(word) = Word::of(predicate) else { return self.assertion(subject, predicate, object) };
        let is_named = subject.iri().is_some();
        let kind = match word {
            Word::SubPropertyOf
            | Word::EquivalentProperty
            | Word::PropertyDisjointWith
            | Word::Domain
            | Word::Range => self.kinds.property(subject),
            _ => None,
        };
        let names = || Ok::<_, Failure>(Box::new([name(subject)?, name(object)?]));
        Ok(Some(match (word, kind) {
            (Word::Type, _) => return self.typing(subject, object),
            (Word::SubClassOf, _) => Axiom::SubClass(self.concept(subject)?, self.concept(object)?),
            (Word::EquivalentClass, _) if self.kinds.is_data_range(subject) || self.kinds.is_data_range(object) => {
                Axiom::DatatypeDefinition(name(subject)?, self.range(object)?)
            }
            (Word::EquivalentClass, _) => {
                Axiom::EquivalentClasses(Box::new([self.concept(subject)?, self.concept(object)?]))
            }
            (Word::DisjointWith, _) => {
                Axiom::DisjointClasses(Box::new([self.concept(subject)?, self.concept(object)?]))
            }
            (Word::DisjointUnionOf, _) => match self.list(object, Self::concept)? {
                all if all.is_empty() => return Err(Failure::NotOwl("a list is empty")),
                all => Axiom::DisjointUnion(name(subject)?, all),
            },
            (Word::HasKey, _) => self.key(subject, object)?,

            // OWL 1 puts a constructor on the class that it defines.
            (Word::IntersectionOf | Word::UnionOf | Word::OneOf | Word::OnDatatype, _)
                if is_named && self.kinds.is_data_range(subject) =>
            {
                Axiom::DatatypeDefinition(name(subject)?, self.constructed_range(subject, word)?)
            }
            (Word::IntersectionOf | Word::UnionOf | Word::ComplementOf | Word::OneOf, _) if is_named => {
                Axiom::EquivalentClasses(Box::new([self.concept(subject)?, self.boolean(word, object)?]))
            }
            (Word::OnProperty, _) if is_named => {
                Axiom::EquivalentClasses(Box::new([self.concept(subject)?, self.constructed(subject, word)?]))
            }

            (_, Some(AnnotationProperty)) => annotation_axiom(subject, word, object).map_err(Failure::into_stray)?,
            (Word::SubPropertyOf, _) if self.kinds.property(object) == Some(AnnotationProperty) => {
                Axiom::SubAnnotationProperty(name(subject)?, name(object)?)
            }
            (Word::SubPropertyOf, Some(DataProperty)) => Axiom::SubDataProperty(name(subject)?, name(object)?),
            (Word::EquivalentProperty, Some(DataProperty)) => Axiom::EquivalentDataProperties(names()?),
            (Word::PropertyDisjointWith, Some(DataProperty)) => Axiom::DisjointDataProperties(names()?),
            (Word::Domain, Some(DataProperty)) => Axiom::DataDomain(name(subject)?, self.concept(object)?),
            (Word::Range, _) if kind == Some(DataProperty) || self.kinds.is_data_range(object) => {
                Axiom::DataRange(name(subject)?, self.range(object)?)
            }
            (Word::SubPropertyOf, _) => Axiom::SubRole(self.role(subject)?, self.role(object)?),
            (Word::EquivalentProperty, _) => {
                Axiom::EquivalentRoles(Box::new([self.role(subject)?, self.role(object)?]))
            }
            (Word::PropertyDisjointWith, _) => {
                Axiom::DisjointRoles(Box::new([self.role(subject)?, self.role(object)?]))
            }
            (Word::Domain, _) => Axiom::Domain(self.role(subject)?, self.concept(object)?),
            (Word::Range, _) => Axiom::Range(self.role(subject)?, self.concept(object)?),
            // On a blank node, the first `owl:inverseOf` with a name says which inverse the node is.
            (Word::InverseOf, _) if !is_named && self.inverse(subject)?.is_some_and(|it| it.object == object) => {
                return Ok(None);
            }
            (Word::InverseOf, _) => Axiom::InverseRoles(self.role(subject)?, self.role(object)?),
            (Word::PropertyChainAxiom, _) => match (self.list(object, Self::role)?, self.role(subject)?) {
                (chain, _) if chain.is_empty() => return Err(Failure::NotOwl("a list is empty")),
                (chain, implied) => Axiom::Chain(chain, implied),
            },

            // OWL 1 files may leave out the type, since no other node has this.
            (Word::DistinctMembers, _) if !self.holders.contains(&subject) => {
                Axiom::DifferentIndividuals(self.individuals(object)?)
            }
            (Word::SameAs, _) => {
                Axiom::SameIndividuals(Box::new([self.individual(subject)?, self.individual(object)?]))
            }
            (Word::DifferentFrom, _) => {
                Axiom::DifferentIndividuals(Box::new([self.individual(subject)?, self.individual(object)?]))
            }
            _ => return Ok(None),
        }))
    }

    fn typing(&mut self, subject: Node, class: Node) -> Mapped<Option<Axiom>> {
        let Some(word) = class.word() else {
            return Ok(Some(Axiom::ClassAssertion(self.individual(subject)?, self.concept(class)?)));
        };
        Ok(match (subject.iri(), meaning(&CHARACTERISTICS, word)) {
            (Some(iri), Some(Characteristic::Functional)) if self.kinds.property(subject) == Some(DataProperty) => {
                Some(Axiom::FunctionalDataProperty(iri))
            }
            (_, Some(characteristic)) => Some(Axiom::Characteristic(self.role(subject)?, characteristic)),
            (Some(iri), _) if word == Word::Property => {
                self.kinds.property(subject).map(|kind| Axiom::Declaration(kind.entity(iri)))
            }
            (Some(iri), _) if matches!(word, Word::DeprecatedClass | Word::DeprecatedProperty) => {
                let value = AnnotationValue::Literal(Literal::typed("true", Iri::BOOLEAN));
                Some(Axiom::AnnotationAssertion { property: Iri::DEPRECATED, subject: iri, value })
            }
            (Some(iri), _) => meaning(&DECLARATIONS, word).map(|kind| Axiom::Declaration(kind.entity(iri))),
            (None, _) => None,
        })
    }

    fn assertion(&mut self, subject: Node, property: Iri, object: Node) -> Mapped<Option<Axiom>> {
        let is_facet = || {
            property.as_str().starts_with(namespace::XSD)
                || property.as_str().strip_prefix(namespace::RDF) == Some("langRange")
        };
        if subject.iri().is_none() && is_facet() {
            return Ok(None);
        }
        let is = |kind| self.kinds.has(Node::Iri(property), kind);
        let is_logical = !is(AnnotationProperty) || self.kinds.has(subject, Individual);
        let subject = self.individual(subject)?;
        Ok(Some(match self.value(object)? {
            AnnotationValue::Iri(value) if is_logical && is(Role) => {
                Axiom::RoleAssertion(crate::model::Role::named(property), subject, value)
            }
            AnnotationValue::Literal(value) if is_logical && is(DataProperty) => {
                Axiom::DataAssertion(property, subject, value)
            }
            value => Axiom::AnnotationAssertion { property, subject, value },
        }))
    }

    fn key(&mut self, class: Node, list: Node) -> Mapped<Axiom> {
        let (mut roles, mut data) = (Vec::new(), Vec::new());
        for property in self.list(list, |_, node| Ok(node))? {
            match self.kinds.property(property) {
                Some(DataProperty) => data.push(name(property)?),
                _ => roles.push(self.role(property)?),
            }
        }
        Ok(Axiom::HasKey(Box::new(self.concept(class)?), roles.into(), data.into()))
    }

    /// The axiom of a node whose type is `kind`.
    pub fn node_axiom(&mut self, node: Node, kind: Word) -> Mapped<Axiom> {
        let atoms = |mapper: &mut Self, word| match mapper.take(node, word)? {
            Some(list) => mapper.list(list, Self::atom).map(Vec::from),
            None => Ok(Vec::new()),
        };
        match kind {
            Word::Imp => {
                return Ok(Axiom::Rule(Box::new(Rule {
                    body: atoms(self, Word::Body)?,
                    head: atoms(self, Word::Head)?,
                })));
            }
            Word::NegativePropertyAssertion => return self.negative_assertion(node),
            _ => {}
        }
        let list = self.take(node, Word::DistinctMembers)?.map_or_else(|| self.require(node, Word::Members), Ok)?;
        Ok(match kind {
            Word::AllDisjointClasses => Axiom::DisjointClasses(self.list(list, Self::concept)?),
            Word::AllDifferent => Axiom::DifferentIndividuals(self.individuals(list)?),
            _ if self.list(list, |it, node| Ok(it.kinds.property(node)))?.contains(&Some(DataProperty)) => {
                Axiom::DisjointDataProperties(self.list(list, |_, node| name(node))?)
            }
            _ => Axiom::DisjointRoles(self.list(list, Self::role)?),
        })
    }

    fn negative_assertion(&mut self, node: Node) -> Mapped<Axiom> {
        let individual = |mapper: &mut Self, word| mapper.part(node, word, |mapper, node| mapper.individual(node));
        let (source, property) =
            (individual(self, Word::SourceIndividual)?, self.require(node, Word::AssertionProperty)?);
        Ok(match self.take(node, Word::TargetValue)? {
            Some(value) => Axiom::NegativeDataAssertion(name(property)?, source, self.literal(value)?),
            None => {
                Axiom::NegativeRoleAssertion(self.role(property)?, source, individual(self, Word::TargetIndividual)?)
            }
        })
    }
}
