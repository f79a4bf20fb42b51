//! From concepts and data ranges to expressions.

use std::sync::Arc;

use super::{Expr, RoleId, Shape, Theory};
use crate::model::{Axiom, Bound, Concept, DataRange, DataRestriction, Iri, Literal, Role};
use crate::reasoner::Obstacle;
use crate::reasoner::datatypes::ValueSet;

impl Theory {
    pub(super) fn role(&mut self, role: Role) -> RoleId {
        self.roles.object(role)
    }

    /// OWL 2 allows the top data property only above another. Anywhere else it is read as an ordinary one, in doubt.
    pub(super) fn property(&mut self, name: Iri) -> RoleId {
        if let (Iri::TOP_DATA_PROPERTY, Some(axiom)) = (name, self.reading) {
            self.doubt(Expr::TOP, axiom, Obstacle::Datatype);
        }
        self.roles.data(name)
    }

    pub(super) fn class(&mut self, name: Iri) -> Expr {
        self.concept(&Concept::class(name))
    }

    pub(super) fn nominal(&mut self, name: Iri) -> Expr {
        let individual = self.individual(name);
        self.exprs.intern(Shape::Nominal(individual))
    }

    pub(super) fn concepts(&mut self, concepts: &[Concept]) -> Vec<Expr> {
        concepts.iter().map(|concept| self.concept(concept)).collect()
    }

    pub(super) fn concept(&mut self, concept: &Concept) -> Expr {
        let operands = self.concepts(concept.operands());
        match concept {
            Concept::Top => Expr::TOP,
            Concept::Bottom => Expr::BOTTOM,
            Concept::Class(name) => self.exprs.intern(Shape::Class(*name)),
            Concept::And(_) => self.conjunction(operands),
            Concept::Or(_) => self.exprs.or(operands),
            Concept::Not(_) => !operands[0],
            Concept::Exists(role, _) | Concept::Nary(role, _) => {
                let role = self.role(*role);
                self.successors(role, operands.into_iter().map(|filler| (filler, 1)).collect())
            }
            Concept::Forall(role, _) => {
                let role = self.role(*role);
                self.exprs.forall(role, operands[0])
            }
            Concept::Count(bound, count, role, _) => {
                let role = self.role(*role);
                self.count(*bound, *count, role, operands[0])
            }
            Concept::OneOf(individuals) => {
                let nominals: Vec<_> = individuals.iter().map(|&name| self.nominal(name)).collect();
                self.exprs.or(nominals)
            }
            Concept::HasValue(role, individual) => {
                let (role, nominal) = (self.role(*role), self.nominal(*individual));
                self.exprs.exists(role, nominal)
            }
            Concept::HasSelf(role) => self.has_self(*role),
            Concept::Data(property, restriction) => self.data(*property, restriction),
        }
    }

    /// Beside a successor over a functional role, `∀r.C` is `∃r.C`, which on a left side needs no choice.
    fn conjunction(&mut self, operands: Vec<Expr>) -> Expr {
        let functional = |expr: Expr| match &self.exprs[expr] {
            Shape::Exists(role, fillers)
                if self.functional.contains(role) && fillers.len() == 1 && fillers[0].1 == 1 =>
            {
                Some((*role, fillers[0].0))
            }
            _ => None,
        };
        let restrictions: Vec<_> = operands.iter().filter_map(|&it| Some((it, functional(it)?))).collect();
        let has_successor = |role| restrictions.iter().any(|(other, own)| !other.is_negated() && own.0 == role);
        let rewritten = operands.into_iter().map(|operand| match restrictions.iter().find(|it| it.0 == operand) {
            Some(&(_, (role, outside))) if operand.is_negated() && has_successor(role) => {
                self.exprs.exists(role, !outside)
            }
            _ => operand,
        });
        let rewritten: Vec<_> = rewritten.collect();
        self.exprs.and(rewritten)
    }

    pub(super) fn has_self(&mut self, role: Role) -> Expr {
        let role = self.role(role).forward();
        let expr = self.exprs.intern(Shape::Loop(role));
        self.used(expr)
    }

    pub(super) fn has_literal(&mut self, property: Iri, literal: &Literal) -> Expr {
        self.data(property, &DataRestriction::Exists(DataRange::OneOf(Box::new([literal.clone()]))))
    }

    pub(super) fn data(&mut self, name: Iri, restriction: &DataRestriction) -> Expr {
        let property = self.property(name);
        match restriction {
            DataRestriction::Exists(range) => {
                let range = self.range(range);
                self.exprs.exists(property, range)
            }
            DataRestriction::Forall(range) => {
                let range = self.range(range);
                self.exprs.forall(property, range)
            }
            DataRestriction::HasValue(literal) => self.has_literal(name, literal),
            DataRestriction::Count(bound, count, range) => {
                let range = self.range(range);
                self.count(*bound, *count, property, range)
            }
        }
    }

    pub(super) fn count(&mut self, bound: Bound, count: u32, role: RoleId, filler: Expr) -> Expr {
        let most = if self.functional.contains(&role) { 1 } else { u64::MAX };
        let mut at_least =
            |count| if count > most { Expr::BOTTOM } else { self.successors(role, vec![(filler, count)]) };
        let lower = if bound == Bound::Max { Expr::TOP } else { at_least(count.into()) };
        let upper = if bound == Bound::Min { Expr::TOP } else { !at_least(u64::from(count) + 1) };
        self.exprs.and([lower, upper])
    }

    pub(super) fn successors(&mut self, role: RoleId, fillers: Vec<(Expr, u64)>) -> Expr {
        let counts = !matches!(fillers[..], [(_, 1)]);
        let expr = self.exprs.distinct(role, fillers);
        if counts { self.used(expr) } else { expr }
    }

    fn used(&mut self, expr: Expr) -> Expr {
        self.users.entry(expr).or_default().extend(self.reading);
        expr
    }

    pub(super) fn values(&self, range: &DataRange) -> Option<ValueSet> {
        ValueSet::with_definitions(range, &mut |name| self.datatypes.get(&name).cloned())
    }

    fn range(&mut self, range: &DataRange) -> Expr {
        let expr = match self.range_ids.get(range) {
            Some(&expr) => expr,
            None if *range == DataRange::Datatype(Iri::LITERAL) => Expr::TOP,
            None => {
                let (index, values) = (self.ranges.len(), self.values(range));
                let expr =
                    self.exprs.intern(if values.is_some() { Shape::Values(index) } else { Shape::Opaque(index) });
                self.ranges.push((range.clone(), values));
                self.range_ids.insert(range.clone(), expr);
                expr
            }
        };
        if matches!(self.exprs[expr], Shape::Opaque(_)) { self.used(expr) } else { expr }
    }

    /// Definitions may use each other, in any order. Those on a cycle stay unknown.
    pub(super) fn define_datatypes(&mut self, axioms: &[Arc<Axiom>]) {
        let mut pending: Vec<_> =
            axioms.iter().filter(|axiom| matches!(***axiom, Axiom::DatatypeDefinition(..))).collect();
        let mut before = 0;
        while before != pending.len() {
            before = pending.len();
            pending.retain(|axiom| {
                let Axiom::DatatypeDefinition(name, range) = &***axiom else { return false };
                self.values(range).map(|values| self.datatypes.entry(*name).or_insert(values)).is_none()
            });
        }
    }

    /// Whether a datatype has just the values of a range; none where that is not known.
    pub(super) fn defines(&self, name: Iri, range: &DataRange) -> Option<bool> {
        let (named, given) = (self.values(&DataRange::Datatype(name))?, self.values(range)?);
        Some(named.is_subset(&given) && given.is_subset(&named))
    }
}
