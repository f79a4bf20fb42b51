//! Roles and concepts.

use std::cmp::Ordering;
use std::fmt;

use super::{DataRange, Iri, Literal};

/// A named role or its inverse.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Role(u32);

impl Role {
    pub const TOP: Role = Role::named(Iri::TOP_ROLE);
    pub const BOTTOM: Role = Role::named(Iri::BOTTOM_ROLE);

    pub const fn named(name: Iri) -> Role {
        Role((name.index() as u32) << 1)
    }

    pub fn name(self) -> Iri {
        Iri::from_index(self.0 >> 1)
    }

    pub fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn inverse(self) -> Role {
        Role(self.0 ^ 1)
    }
}

impl Ord for Role {
    fn cmp(&self, other: &Role) -> Ordering {
        (self.name(), self.is_inverse()).cmp(&(other.name(), other.is_inverse()))
    }
}

impl PartialOrd for Role {
    fn partial_cmp(&self, other: &Role) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Role {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}{}", self.name(), if self.is_inverse() { "⁻" } else { "" })
    }
}

/// `≥`, `≤` or `=` in a number restriction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Bound {
    Min,
    Max,
    Exactly,
}

/// A class expression. Operands keep the order and nesting in which they were written.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Concept {
    Top,
    Bottom,
    /// Never `owl:Thing` or `owl:Nothing`: see [`Concept::class`].
    Class(Iri),
    And(Box<[Concept]>),
    Or(Box<[Concept]>),
    Not(Box<Concept>),
    Exists(Role, Box<Concept>),
    /// `∃r.(C1, …, Cn)`, n ≥ 2: pairwise distinct successors, one in each filler.
    Nary(Role, Box<[Concept]>),
    Forall(Role, Box<Concept>),
    /// An unqualified restriction has the filler `⊤`.
    Count(Bound, u32, Role, Box<Concept>),
    OneOf(Box<[Iri]>),
    HasValue(Role, Iri),
    HasSelf(Role),
    /// A restriction on a data property.
    Data(Iri, Box<DataRestriction>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum DataRestriction {
    Exists(DataRange),
    Forall(DataRange),
    HasValue(Literal),
    /// An unqualified restriction has the range `rdfs:Literal`.
    Count(Bound, u32, DataRange),
}

impl Concept {
    /// The concept that a class name stands for, the built-in ones included.
    pub fn class(name: Iri) -> Concept {
        match name {
            Iri::THING => Concept::Top,
            Iri::NOTHING => Concept::Bottom,
            _ => Concept::Class(name),
        }
    }

    /// The inverse of [`Concept::class`].
    pub fn as_class(&self) -> Option<Iri> {
        match self {
            Concept::Top => Some(Iri::THING),
            Concept::Bottom => Some(Iri::NOTHING),
            Concept::Class(name) => Some(*name),
            _ => None,
        }
    }

    /// `⊤` for no operand, and the operand itself for one.
    pub fn and(operands: impl IntoIterator<Item = Concept>) -> Concept {
        Concept::junction(operands, Concept::Top, Concept::And)
    }

    /// `⊥` for no operand, and the operand itself for one.
    pub fn or(operands: impl IntoIterator<Item = Concept>) -> Concept {
        Concept::junction(operands, Concept::Bottom, Concept::Or)
    }

    fn junction(all: impl IntoIterator<Item = Concept>, unit: Concept, join: fn(Box<[Concept]>) -> Concept) -> Concept {
        let mut operands: Vec<_> = all.into_iter().collect();
        if operands.len() > 1 { join(operands.into()) } else { operands.pop().unwrap_or(unit) }
    }

    pub fn exists(role: Role, filler: Concept) -> Concept {
        Concept::Exists(role, Box::new(filler))
    }

    pub fn forall(role: Role, filler: Concept) -> Concept {
        Concept::Forall(role, Box::new(filler))
    }

    pub fn nominal(individual: Iri) -> Concept {
        Concept::OneOf(Box::new([individual]))
    }

    pub fn negated(self) -> Concept {
        Concept::Not(Box::new(self))
    }

    /// The concepts directly inside this one.
    pub fn operands(&self) -> &[Concept] {
        match self {
            Concept::And(operands) | Concept::Or(operands) | Concept::Nary(_, operands) => operands,
            Concept::Not(inner)
            | Concept::Exists(_, inner)
            | Concept::Forall(_, inner)
            | Concept::Count(_, _, _, inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Concept] {
        match self {
            Concept::And(all) | Concept::Or(all) | Concept::Nary(_, all) => all,
            Concept::Not(inner)
            | Concept::Exists(_, inner)
            | Concept::Forall(_, inner)
            | Concept::Count(_, _, _, inner) => std::slice::from_mut(inner),
            _ => &mut [],
        }
    }

    /// The role that this concept restricts.
    pub fn role(&self) -> Option<Role> {
        match self {
            Concept::Exists(role, _)
            | Concept::Nary(role, _)
            | Concept::Forall(role, _)
            | Concept::Count(_, _, role, _)
            | Concept::HasValue(role, _)
            | Concept::HasSelf(role) => Some(*role),
            _ => None,
        }
    }

    /// The conjuncts, through nested `⊓`. Any other concept is its own only conjunct.
    pub fn conjuncts(&self) -> Vec<&Concept> {
        match self {
            Concept::And(operands) => operands.iter().flat_map(Concept::conjuncts).collect(),
            _ => vec![self],
        }
    }

    /// Visits this concept and all inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Concept)) {
        visit(self);
        for operand in self.operands() {
            operand.walk(visit);
        }
    }

    /// Whether it is built from `⊤`, `⊓`, `∃` over a named role, and class names: what a `gfp` body may be.
    pub fn is_plain_el(&self) -> bool {
        match self {
            Concept::Top | Concept::Class(_) => true,
            Concept::And(operands) => operands.iter().all(Concept::is_plain_el),
            Concept::Exists(role, filler) => !role.is_inverse() && filler.is_plain_el(),
            _ => false,
        }
    }
}
