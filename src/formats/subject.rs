//! The entity that an axiom is about: the one under whose declaration it is written.

use super::Usage;
use crate::model::{Axiom, Concept, Entity, EntityKind, Role};

/// The entity, and what the axiom does with it. A general inclusion and a rule have none.
pub fn subject(axiom: &Axiom) -> Option<(Entity, Usage)> {
    use EntityKind::{AnnotationProperty, Class, DataProperty, Datatype, Individual};
    let class = |concept: &Concept| Some(Class.entity(concept.as_class()?));
    let role = |role: &Role| EntityKind::Role.entity(role.name());
    let entity = match axiom {
        Axiom::Declaration(entity) => return Some((*entity, Usage::Declared)),
        Axiom::EquivalentClasses(all) => return Some((class(all.first()?)?, Usage::Defined)),
        Axiom::Gfp(name, _) | Axiom::DisjointUnion(name, _) => return Some((Class.entity(*name), Usage::Defined)),
        Axiom::DatatypeDefinition(name, _) => return Some((Datatype.entity(*name), Usage::Defined)),
        Axiom::SubClass(sub, _) => class(sub)?,
        Axiom::HasKey(keyed, ..) => class(keyed)?,
        Axiom::DisjointClasses(all) => class(all.first()?)?,
        Axiom::SubRole(r, _)
        | Axiom::Chain(_, r)
        | Axiom::InverseRoles(r, _)
        | Axiom::Characteristic(r, _)
        | Axiom::Domain(r, _)
        | Axiom::Range(r, _) => role(r),
        Axiom::EquivalentRoles(all) | Axiom::DisjointRoles(all) => role(all.first()?),
        Axiom::SubDataProperty(d, _)
        | Axiom::FunctionalDataProperty(d)
        | Axiom::DataDomain(d, _)
        | Axiom::DataRange(d, _) => DataProperty.entity(*d),
        Axiom::EquivalentDataProperties(all) | Axiom::DisjointDataProperties(all) => DataProperty.entity(*all.first()?),
        Axiom::ClassAssertion(a, _)
        | Axiom::RoleAssertion(_, a, _)
        | Axiom::NegativeRoleAssertion(_, a, _)
        | Axiom::DataAssertion(_, a, _)
        | Axiom::NegativeDataAssertion(_, a, _) => Individual.entity(*a),
        Axiom::SameIndividuals(all) | Axiom::DifferentIndividuals(all) => Individual.entity(*all.first()?),
        Axiom::SubAnnotationProperty(p, _) | Axiom::AnnotationDomain(p, _) | Axiom::AnnotationRange(p, _) => {
            AnnotationProperty.entity(*p)
        }
        Axiom::AnnotationAssertion { .. } | Axiom::Rule(_) => return None,
    };
    Some((entity, Usage::Subject))
}
