//! Every kind of axiom as inclusions between concepts, which hold exactly when it follows.

use std::sync::Arc;

use super::axioms::{circle, pairs};
use super::{Claim, Expr, Key, RoleId, Shape, Theory};
use crate::model::{Axiom, Characteristic, Concept, Iri};
use crate::reasoner::Obstacle;

impl Theory {
    pub(super) fn claims(&mut self, question: &Axiom, axioms: &[Arc<Axiom>]) -> Vec<Claim> {
        let mut inclusions = self.inclusions_for(question, axioms);
        let mut speaks_of_all_values = false;
        question.each_entity(&mut |entity| speaks_of_all_values |= entity.iri == Iri::TOP_DATA_PROPERTY);
        if speaks_of_all_values {
            for (sub, _) in inclusions.iter_mut() {
                *sub = self.unsure(*sub, Obstacle::Datatype);
            }
        }
        let claim = |(sub, sup): (Expr, Expr)| match self.exprs[sub] {
            Shape::Nominal(individual) if !sub.is_negated() => {
                Claim { individual: Some(individual), sub: Expr::TOP, sup }
            }
            _ => Claim { individual: None, sub, sup },
        };
        inclusions.into_iter().map(claim).collect()
    }

    /// The same concept, but an element of it refutes nothing.
    fn unsure(&mut self, expr: Expr, obstacle: Obstacle) -> Expr {
        let doubt = self.exprs.intern(Shape::Doubt(None, obstacle));
        self.exprs.and([expr, doubt])
    }

    fn inclusions_for(&mut self, question: &Axiom, axioms: &[Arc<Axiom>]) -> Vec<(Expr, Expr)> {
        let fresh = self.exprs.intern(Shape::Fresh);
        let is_stated = || axioms.iter().any(|axiom| **axiom == *question);
        match question {
            // These three avoid counting and `Self`, which a role that is not simple would not bear.
            Axiom::Characteristic(role, Characteristic::Reflexive) => {
                let role = self.role(*role);
                vec![(fresh, self.exprs.exists(role, fresh))]
            }
            Axiom::Characteristic(role, kind @ (Characteristic::Functional | Characteristic::InverseFunctional)) => {
                let role = self.role(if *kind == Characteristic::Functional { *role } else { role.inverse() });
                vec![(self.exprs.exists(role, fresh), self.exprs.forall(role, fresh))]
            }
            Axiom::EquivalentClasses(all) => circle(&self.concepts(all)),
            Axiom::SameIndividuals(all) => circle(&all.iter().map(|&name| self.nominal(name)).collect::<Vec<_>>()),
            Axiom::DisjointClasses(all) => apart(&self.concepts(all)),
            Axiom::DifferentIndividuals(all) => apart(&all.iter().map(|&name| self.nominal(name)).collect::<Vec<_>>()),
            Axiom::DisjointUnion(name, parts) => {
                let parts = self.concepts(parts);
                [circle(&[self.class(*name), self.exprs.or(parts.iter().copied())]), apart(&parts)].concat()
            }
            Axiom::RoleAssertion(role, a, b) => vec![(self.nominal(*a), self.concept(&Concept::HasValue(*role, *b)))],
            Axiom::DatatypeDefinition(name, range) => match self.defines(*name, range) {
                Some(true) => Vec::new(),
                Some(false) => vec![(Expr::TOP, Expr::BOTTOM)],
                None if is_stated() => Vec::new(),
                None => vec![(self.unsure(Expr::TOP, Obstacle::Datatype), Expr::BOTTOM)],
            },
            Axiom::Gfp(..) | Axiom::Rule(_) if is_stated() => Vec::new(),
            Axiom::Gfp(name, body) => {
                let mut both_ways = circle(&[self.class(*name), self.concept(body)]);
                both_ways.push((self.unsure(Expr::TOP, Obstacle::Gfp), Expr::BOTTOM));
                both_ways
            }
            Axiom::Rule(_) => vec![(self.unsure(Expr::TOP, Obstacle::Rule), Expr::BOTTOM)],
            // A key follows for a class below that of a stated key with no more properties. It is never refuted.
            Axiom::HasKey(..) if is_stated() => Vec::new(),
            Axiom::HasKey(class, roles, properties) => {
                let mut own: Vec<_> = roles.iter().map(|&role| self.role(role)).collect();
                own.extend(properties.iter().map(|&name| self.property(name)));
                let implies = |key: &&Key| key.roles.iter().chain(&key.properties).all(|role| own.contains(role));
                let keyed = self.keys.iter().find(implies).map_or(Expr::BOTTOM, |key| key.class);
                let class = self.concept(class);
                vec![(self.unsure(class, Obstacle::Rule), keyed)]
            }
            _ => {
                let mut inclusions = Vec::from_iter(self.as_inclusion(question));
                for (links, implied) in self.roles.inclusions(question) {
                    inclusions.push(if self.roles.is_data(implied) {
                        let outside = self.below(&links);
                        self.roles.separate(outside, implied);
                        (self.exprs.exists(outside, Expr::TOP), Expr::BOTTOM)
                    } else {
                        let path = links.iter().rfold(fresh, |filler, &link| self.exprs.exists(link, filler));
                        (path, self.exprs.exists(implied, fresh))
                    });
                }
                for (a, b) in self.as_disjoint_roles(question) {
                    let shared = self.below(&[a, b]);
                    inclusions.push((self.exprs.exists(shared, Expr::TOP), Expr::BOTTOM));
                }
                inclusions
            }
        }
    }

    /// A fresh role below all the given ones.
    fn below(&mut self, roles: &[RoleId]) -> RoleId {
        let fresh = self.roles.fresh(self.roles.is_data(roles[0]));
        for &role in roles.iter() {
            self.roles.include(fresh, role);
        }
        fresh
    }
}

fn apart(all: &[Expr]) -> Vec<(Expr, Expr)> {
    pairs(all).into_iter().map(|(a, b)| (a, !b)).collect()
}
