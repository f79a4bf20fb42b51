//! What each kind of axiom adds to a theory.

use rustc_hash::FxHashSet;

use super::{Expr, Key, RoleId, Theory};
use crate::model::{Axiom, Characteristic, Concept, DataRestriction, EntityKind, Iri, Role};
use crate::reasoner::Obstacle;

impl Theory {
    pub(super) fn read(&mut self, axiom: &Axiom, index: usize, gfp_names: &FxHashSet<Iri>) {
        if let Some(inclusion) = self.as_inclusion(axiom) {
            return self.inclusions.push(inclusion);
        }
        if self.roles.read(axiom, index) {
            // The top data property is in doubt here too.
            return axiom.each_entity(&mut |entity| {
                if entity.kind == EntityKind::DataProperty {
                    self.property(entity.iri);
                }
            });
        }
        for (a, b) in self.as_disjoint_roles(axiom) {
            self.roles.separate(a, b);
            self.separations.push((a, b, index));
        }
        match axiom {
            Axiom::EquivalentClasses(all) => {
                let all = self.concepts(all);
                for &other in all.iter().skip(1) {
                    self.equate(all[0], other);
                }
            }
            Axiom::Gfp(name, body) => {
                let (class, definition) = (self.class(*name), self.concept(body));
                self.equate(class, definition);
                let candidates = self.upper_bound(body, gfp_names);
                self.doubt(candidates, index, Obstacle::Gfp);
            }
            Axiom::DisjointClasses(all) => {
                let all = self.concepts(all);
                self.disjoint.push(all);
            }
            Axiom::DisjointUnion(name, parts) => {
                let (class, parts) = (self.class(*name), self.concepts(parts));
                let union = self.exprs.or(parts.iter().copied());
                self.equate(class, union);
                self.disjoint.push(parts);
            }
            Axiom::HasKey(class, roles, properties) => {
                let class = self.concept(class);
                let roles = roles.iter().map(|&role| self.role(role)).collect();
                let properties = properties.iter().map(|&name| self.property(name)).collect();
                self.keys.push(Key { class, roles, properties });
            }
            Axiom::RoleAssertion(role, a, b) => {
                let edge = (self.individual(*a), self.role(*role), self.individual(*b));
                self.edges.push(edge);
            }
            Axiom::SameIndividuals(all) => {
                let all: Vec<_> = all.iter().map(|&name| self.individual(name)).collect();
                self.same.extend(all.windows(2).map(|pair| (pair[0], pair[1])));
            }
            Axiom::DifferentIndividuals(all) => {
                let all = all.iter().map(|&name| self.nominal(name)).collect();
                self.disjoint.push(all);
            }
            Axiom::DatatypeDefinition(name, range) if self.defines(*name, range) == Some(false) => {
                self.inclusions.push((Expr::TOP, Expr::BOTTOM))
            }
            Axiom::DatatypeDefinition(name, range) if self.defines(*name, range).is_none() => {
                self.doubt(Expr::TOP, index, Obstacle::Datatype)
            }
            Axiom::Declaration(entity) if entity.kind == EntityKind::Individual => _ = self.individual(entity.iri),
            _ => {}
        }
    }

    fn equate(&mut self, a: Expr, b: Expr) {
        match (self.exprs.is_class(a), self.exprs.is_class(b)) {
            (true, _) => self.definitions.push((a, b)),
            (_, true) => self.definitions.push((b, a)),
            _ => self.inclusions.extend([(a, b), (b, a)]),
        }
    }

    /// All that the body of a `gfp` definition can hold of: the body with every `gfp` name read as `⊤`.
    fn upper_bound(&mut self, body: &Concept, gfp_names: &FxHashSet<Iri>) -> Expr {
        match body {
            Concept::Class(name) if !gfp_names.contains(name) => self.class(*name),
            Concept::And(operands) => {
                let bounds: Vec<_> = operands.iter().map(|operand| self.upper_bound(operand, gfp_names)).collect();
                self.exprs.and(bounds)
            }
            Concept::Exists(role, filler) => {
                let (role, filler) = (self.role(*role), self.upper_bound(filler, gfp_names));
                self.exprs.exists(role, filler)
            }
            _ => Expr::TOP,
        }
    }

    /// The one inclusion between concepts that the axiom amounts to, if it does.
    pub(super) fn as_inclusion(&mut self, axiom: &Axiom) -> Option<(Expr, Expr)> {
        if let Some(role) = self.functional_role(axiom) {
            return Some((Expr::TOP, !self.successors(role, vec![(Expr::TOP, 2)])));
        }
        Some(match axiom {
            Axiom::SubClass(sub, sup) => (self.concept(sub), self.concept(sup)),
            Axiom::Domain(role, class) => (self.source(*role), self.concept(class)),
            Axiom::Range(role, class) => (self.source(role.inverse()), self.concept(class)),
            Axiom::Characteristic(role, Characteristic::Reflexive) => (Expr::TOP, self.has_self(*role)),
            Axiom::Characteristic(role, Characteristic::Irreflexive) => (self.has_self(*role), Expr::BOTTOM),
            Axiom::DataDomain(name, class) => {
                let property = self.property(*name);
                (self.exprs.exists(property, Expr::TOP), self.concept(class))
            }
            Axiom::DataRange(name, range) => (Expr::TOP, self.data(*name, &DataRestriction::Forall(range.clone()))),
            Axiom::ClassAssertion(a, class) => (self.nominal(*a), self.concept(class)),
            Axiom::NegativeRoleAssertion(role, a, b) => {
                (self.nominal(*a), !self.concept(&Concept::HasValue(*role, *b)))
            }
            Axiom::DataAssertion(name, a, value) => (self.nominal(*a), self.has_literal(*name, value)),
            Axiom::NegativeDataAssertion(name, a, value) => (self.nominal(*a), !self.has_literal(*name, value)),
            _ => return None,
        })
    }

    pub(super) fn functional_role(&mut self, axiom: &Axiom) -> Option<RoleId> {
        match *axiom {
            Axiom::Characteristic(role, Characteristic::Functional) => Some(self.role(role)),
            Axiom::Characteristic(role, Characteristic::InverseFunctional) => Some(self.role(role.inverse())),
            Axiom::FunctionalDataProperty(name) => Some(self.property(name)),
            _ => None,
        }
    }

    fn source(&mut self, role: Role) -> Expr {
        let role = self.role(role);
        self.exprs.exists(role, Expr::TOP)
    }

    pub(super) fn as_disjoint_roles(&mut self, axiom: &Axiom) -> Vec<(RoleId, RoleId)> {
        let all: Vec<_> = match axiom {
            Axiom::DisjointRoles(all) => all.iter().map(|&role| self.role(role)).collect(),
            Axiom::DisjointDataProperties(all) => all.iter().map(|&name| self.property(name)).collect(),
            Axiom::Characteristic(role, Characteristic::Asymmetric) => {
                vec![self.role(*role), self.role(role.inverse())]
            }
            _ => Vec::new(),
        };
        pairs(&all)
    }
}

pub fn pairs<T: Copy>(all: &[T]) -> Vec<(T, T)> {
    (0..all.len()).flat_map(|at| all[..at].iter().map(move |&earlier| (earlier, all[at]))).collect()
}

/// Each with the next, and the last with the first.
pub fn circle<T: Copy>(all: &[T]) -> Vec<(T, T)> {
    (0..all.len()).map(|at| (all[at], all[(at + 1) % all.len()])).collect()
}
