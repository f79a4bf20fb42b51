//! Axioms.

use super::Lowering;
use super::concept::boxed;
use crate::model::{Annotated, Axiom, Concept, EntityKind, Iri};
use crate::syntax::flat::Node;
use crate::syntax::words::{self, CHARACTERISTICS};
use crate::syntax::{SyntaxError, SyntaxKind as K};

impl Lowering<'_> {
    /// A `role` statement about properties that are all declared as `data`, if OWL has the like for these.
    fn data_axiom(&mut self, node: Node) -> Option<Axiom> {
        let roles: Vec<Node> = node.children_of(K::Role).collect();
        if roles.is_empty() || !roles.iter().all(|&role| self.is_declared_data(Some(role))) {
            return None;
        }
        let (first, operand) = (Some(roles[0]), node.concepts().next());
        Some(match (node.kind(), self.keyword(node, 1), &roles[1..]) {
            (K::RoleInclusion, _, &[sup]) => {
                Axiom::SubDataProperty(self.data_property(first), self.data_property(Some(sup)))
            }
            (K::RoleEquivalence, ..) => {
                Axiom::EquivalentDataProperties(roles.iter().map(|&it| self.data_property(Some(it))).collect())
            }
            (K::RoleProperty, "functional", _) => Axiom::FunctionalDataProperty(self.data_property(first)),
            (K::RoleProperty, "domain", _) => Axiom::DataDomain(self.data_property(first), self.operand(node)),
            (K::RoleProperty, "range", _)
                if self.may_be_range(operand) || operand.is_some_and(|it| self.is_data(it)) =>
            {
                Axiom::DataRange(self.data_property(first), self.any_range(operand))
            }
            _ => return None,
        })
    }

    /// Only an `owl` statement has annotations inside it.
    pub(super) fn axiom(&mut self, node: Node) -> Option<Annotated> {
        let (mut roles, mut names) = (node.children_of(K::Role), node.children_of(K::Name));
        let is_about_role = matches!(node.kind(), K::RoleInclusion | K::RoleEquivalence | K::RoleProperty);
        let axiom = match node.kind() {
            _ if is_about_role && let Some(axiom) = self.data_axiom(node) => axiom,
            K::Inclusion => {
                let mut sides = node.concepts().map(|side| self.concept(side));
                Axiom::SubClass(sides.next()?, sides.next().unwrap_or(Concept::Top))
            }
            K::Equivalence => Axiom::EquivalentClasses(self.concepts(node)),
            K::Disjointness => Axiom::DisjointClasses(self.concepts(node)),
            K::Gfp => {
                let mut sides = node.concepts();
                let (left, right) = (sides.next()?, sides.next());
                let name = if left.kind() == K::Name { self.named(left, EntityKind::Class) } else { Iri::THING };
                if self.resolve(left).is_some_and(|name| matches!(name.iri, Iri::THING | Iri::NOTHING)) {
                    self.error(SyntaxError::new(left.range(), "expected a name of your own: `⊤` and `⊥` are built in"));
                }
                Axiom::Gfp(name, right.map_or(Concept::Top, |right| self.concept(right)))
            }
            K::RoleInclusion => match *boxed(roles, |role| self.role(Some(role))) {
                [sub, sup] => Axiom::SubRole(sub, sup),
                [ref chain @ .., implied] => Axiom::Chain(chain.into(), implied),
                [] => return None,
            },
            K::RoleEquivalence => Axiom::EquivalentRoles(boxed(roles, |role| self.role(Some(role)))),
            K::RoleProperty => {
                let role = self.role(roles.next());
                match self.keyword(node, 1) {
                    "domain" => Axiom::Domain(role, self.operand(node)),
                    "range" => Axiom::Range(role, self.operand(node)),
                    "inverse-of" => Axiom::InverseRoles(role, self.role(roles.next())),
                    word => Axiom::Characteristic(role, words::meaning(&CHARACTERISTICS, word)?),
                }
            }
            K::ClassAssertion => {
                let individual = self.individual(names.next());
                Axiom::ClassAssertion(individual, node.concepts().nth(1).map_or(Concept::Top, |it| self.concept(it)))
            }
            K::RoleAssertion => {
                let subject = self.individual(names.next());
                if let Some(literal) = node.child(K::Literal) {
                    let value = self.literal(literal);
                    Axiom::DataAssertion(self.data_property(roles.next()), subject, value)
                } else {
                    let object = self.individual(names.next());
                    Axiom::RoleAssertion(self.role(roles.next()), subject, object)
                }
            }
            K::Identity => {
                let all = boxed(names, |name| self.individual(Some(name)));
                if self.keyword(node, 0) == "same" {
                    Axiom::SameIndividuals(all)
                } else {
                    Axiom::DifferentIndividuals(all)
                }
            }
            K::OwlAxiom => return self.owl(node),
            _ => return None,
        };
        Some(axiom.into())
    }
}
