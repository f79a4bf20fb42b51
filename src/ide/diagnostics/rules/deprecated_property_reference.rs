//! An obsolete property is used.
//!
//! What is said with it is lost to all who follow its replacement.
//!
//! ```obo deprecated-property-reference
//! [Term]
//! id: ZZ:1
//! relationship: holds ZZ:2
//!
//! [Typedef]
//! id: holds
//! is_obsolete: true
//! ```

use super::Judge;
use crate::model::{Axiom, Concept, Iri};

pub fn judge(it: &mut Judge) {
    let axiom = it.fact.axiom.clone();
    // The property that another is put below, or beside.
    let related: Vec<Iri> = match &*axiom {
        Axiom::SubRole(_, role) | Axiom::InverseRoles(_, role) => vec![role.name()],
        Axiom::SubDataProperty(_, property) => vec![*property],
        Axiom::EquivalentRoles(all) => all.iter().map(|role| role.name()).collect(),
        Axiom::EquivalentDataProperties(all) => all.to_vec(),
        _ => Vec::new(),
    };
    for property in related {
        if it.facts.is_obsolete(property) {
            it.report_on(property, "is obsolete, but stands in an axiom of another property");
        }
    }
    let mut used: Vec<Iri> = match *axiom {
        Axiom::AnnotationAssertion { property, .. } | Axiom::DataAssertion(property, ..) => vec![property],
        Axiom::RoleAssertion(role, ..) => vec![role.name()],
        _ => it.annotations.iter().map(|annotation| annotation.property).collect(),
    };
    axiom.each_concept(&mut |concept| {
        concept.walk(&mut |part| match part {
            Concept::Data(property, _) => used.push(*property),
            _ => used.extend(part.role().map(|role| role.name())),
        })
    });
    if let Some(&property) = used.iter().find(|&&property| it.facts.is_obsolete(property)) {
        match it.fact.subject.is_anonymous() {
            true => it.report_on(property, "is obsolete, but still used"),
            false => it.report_naming("uses the obsolete property", property),
        }
    }
}
