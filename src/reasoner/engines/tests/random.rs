//! Random axioms that are dense in what only the stronger engines handle.

use std::sync::Arc;

use crate::model::{Axiom, Bound, Characteristic, Concept, DataRange, DataRestriction, Iri, Literal, Role, namespace};
use crate::reasoner::testing::{Features, Generator, name};

/// Each has all of those before it, but for FL⁻.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Logic {
    Frames,
    Eli,
    Shi,
    Sriq,
    Sroiq,
    Data,
}

pub struct Source {
    pub names: Generator,
    logic: Logic,
}

pub fn number(value: usize) -> Literal {
    Literal::typed(value.to_string(), Iri::INTEGER)
}

impl Source {
    pub fn new(seed: u64, logic: Logic) -> Source {
        Source { names: Generator::new(seed, Features::default()), logic }
    }

    fn below(&mut self, bound: usize) -> usize {
        self.names.rng.usize(..bound)
    }

    fn role(&mut self) -> Role {
        match (self.names.role(), self.below(60)) {
            (_, 0) if self.logic >= Logic::Sroiq => Role::TOP,
            (role, 40..) if self.logic >= Logic::Eli => role.inverse(),
            (role, _) => role,
        }
    }

    fn property(&mut self) -> Iri {
        name(["d", "e"][self.below(2)])
    }

    fn range(&mut self) -> DataRange {
        let facet = |local, value| (Iri::joined(namespace::XSD, local), number(value));
        let low = self.below(3);
        match self.below(6) {
            0 => DataRange::Datatype(Iri::LITERAL),
            1 => DataRange::Not(Box::new(self.range())),
            2 => DataRange::OneOf([number(low), number(self.below(4))].into()),
            _ => DataRange::Restricted(
                Iri::INTEGER,
                [facet("minInclusive", low), facet("maxInclusive", low + self.below(3))].into(),
            ),
        }
    }

    fn bound(&mut self) -> (Bound, u32) {
        ([Bound::Min, Bound::Max, Bound::Max, Bound::Exactly][self.below(4)], [0, 1, 1, 1, 2, 2, 3][self.below(7)])
    }

    fn several(&mut self, depth: u32, left: bool) -> Box<[Concept]> {
        (0..2 + self.below(4) / 3).map(|_| self.concept(depth, left)).collect()
    }

    pub fn concept(&mut self, depth: u32, left: bool) -> Concept {
        let (logic, inner) = (self.logic, depth.saturating_sub(1));
        match (self.below(28), depth > 0) {
            (0, _) => Concept::Top,
            (1, _) if !left || logic >= Logic::Shi => Concept::Class(self.names.class()).negated(),
            (2 | 3, _) if logic >= Logic::Sroiq => Concept::nominal(self.names.individual()),
            (4, _) if logic >= Logic::Sroiq => Concept::HasValue(self.role(), self.names.individual()),
            (5, _) if logic >= Logic::Sriq && self.below(2) == 0 => Concept::HasSelf(self.role()),
            (6..=9, _) if logic >= Logic::Data => {
                let ((bound, count), range) = (self.bound(), self.range());
                let restriction = match self.below(4) {
                    0 => DataRestriction::Exists(range),
                    1 => DataRestriction::Forall(range),
                    2 => DataRestriction::HasValue(number(self.below(4))),
                    _ => DataRestriction::Count(bound, count, range),
                };
                Concept::Data(self.property(), Box::new(restriction))
            }
            (10 | 11, true) if logic >= Logic::Shi => Concept::Or(self.several(inner, left)),
            (12, true) if logic >= Logic::Shi => self.concept(inner, left).negated(),
            (13..=15, true) if !left || logic >= Logic::Shi => Concept::forall(self.role(), self.concept(inner, left)),
            (16..=19, true) if logic >= Logic::Sriq => {
                let (bound, count) = self.bound();
                Concept::Count(
                    bound,
                    count,
                    self.role(),
                    Box::new(if self.below(3) == 0 { Concept::Top } else { self.concept(inner, left) }),
                )
            }
            (20, true) if logic >= Logic::Sriq => Concept::Nary(self.role(), self.several(inner, left)),
            (21..=24, true) => Concept::exists(self.role(), self.concept(inner, left)),
            (25..=27, true) => Concept::And(self.several(inner, left)),
            _ => Concept::Class(self.names.class()),
        }
    }

    /// Uses the first `classes` classes, and negates only the first.
    pub fn frame(&mut self, depth: u32, classes: usize) -> Concept {
        match (self.below(12), depth > 0) {
            (0, _) => Concept::Class(self.names.classes[0]).negated(),
            (1, _) => Concept::exists(self.role(), Concept::Top),
            (2, _) => {
                let (bound, count) = self.bound();
                Concept::Count(bound, count, self.role(), Box::new(Concept::Top))
            }
            (3..=5, true) => Concept::forall(self.role(), self.frame(depth - 1, classes)),
            (6..=9, true) => Concept::and([self.frame(depth - 1, classes), self.frame(depth - 1, classes)]),
            _ => Concept::Class(self.names.classes[self.names.rng.usize(..classes)]),
        }
    }

    pub fn axiom(&mut self) -> Axiom {
        use Characteristic::*;
        let logic = self.logic;
        let (a, b, class) = (self.names.individual(), self.names.individual(), Concept::Class(self.names.class()));
        let (r, s, d, e) = (self.role(), self.role(), self.property(), self.property());
        match self.below(50) {
            _ if logic == Logic::Frames => {
                let all = self.names.classes.len();
                Axiom::SubClass(self.frame(3, all), self.frame(1, all))
            }
            0 | 1 => Axiom::SubRole(r, s),
            2 => Axiom::Characteristic(r, [Transitive, Symmetric][self.below(2)]),
            3 if self.below(2) == 0 => Axiom::Chain([r, s].into(), self.role()),
            3 => Axiom::InverseRoles(r, s),
            4 => Axiom::Range(r, self.concept(1, false)),
            5 => Axiom::DisjointClasses([class, self.concept(1, true)].into()),
            6..=8 => Axiom::ClassAssertion(a, self.concept(2, false)),
            9..=11 => Axiom::RoleAssertion(r, a, b),
            12 => Axiom::NegativeRoleAssertion(r, a, b),
            13 if logic >= Logic::Shi && self.below(3) == 0 => Axiom::SameIndividuals([a, b].into()),
            13 if a != b => Axiom::DifferentIndividuals([a, b].into()),
            14 | 15 if logic >= Logic::Sriq => Axiom::Characteristic(r, Functional),
            16 if logic >= Logic::Sriq => Axiom::Characteristic(r, [Reflexive, Irreflexive, Asymmetric][self.below(3)]),
            17 if logic >= Logic::Sriq => Axiom::DisjointRoles([r, s].into()),
            18..=24 if logic >= Logic::Data => match self.below(9) {
                0 => Axiom::SubDataProperty(d, e),
                1 => Axiom::DisjointDataProperties([name("d"), name("e")].into()),
                2 => Axiom::FunctionalDataProperty(d),
                3 => Axiom::DataRange(d, self.range()),
                4 => Axiom::NegativeDataAssertion(d, a, number(self.below(4))),
                5 => Axiom::HasKey(Box::new(self.concept(0, true)), [r][..self.below(2)].into(), [d].into()),
                6 => Axiom::HasKey(Box::new(self.concept(0, true)), [r].into(), [].into()),
                _ => Axiom::DataAssertion(d, a, number(self.below(4))),
            },
            25..=29 => Axiom::EquivalentClasses([class, self.concept(2, true)].into()),
            30..=37 => Axiom::SubClass(self.concept(2, true), self.concept(1, false)),
            _ => Axiom::SubClass(class, self.concept(2, false)),
        }
    }

    /// A regular role box like the Relation Ontology's, over more roles, which the axioms then use.
    pub fn role_box(&mut self) -> Vec<Arc<Axiom>> {
        let roles = ["p", "q", "r", "s"].map(|text| Role::named(name(text)));
        self.names.roles = roles.into();
        let mut axioms = Vec::new();
        for at in 1..roles.len() {
            let own = roles[at];
            for _ in 0..self.below(4) {
                let [a, b] = [(); 2].map(|()| (roles[self.below(at)], self.below(3) == 0));
                let [a, b] = [a, b].map(|(role, is_inverse)| if is_inverse { role.inverse() } else { role });
                let class = Concept::Class(self.names.class());
                axioms.push(match self.below(9) {
                    0 | 1 => Axiom::Characteristic(own, Characteristic::Transitive),
                    2 => Axiom::SubRole(a, own),
                    3 => Axiom::Chain([a, own].into(), own),
                    4 => Axiom::Chain([own, a].into(), own),
                    5 => Axiom::Chain([a, b].into(), own),
                    6 => Axiom::Domain(own, class),
                    7 => Axiom::Range(own, class),
                    _ => Axiom::Characteristic(own, Characteristic::Symmetric),
                });
            }
        }
        axioms.into_iter().map(Arc::new).collect()
    }

    pub fn axioms(&mut self, count: usize) -> Vec<Arc<Axiom>> {
        (0..count).map(|_| Arc::new(self.axiom())).collect()
    }

    pub fn ontology(&mut self) -> Vec<Arc<Axiom>> {
        if self.logic != Logic::Frames {
            let size = 3 + self.below(10);
            return self.axioms(size);
        }
        let count = self.names.classes.len();
        let statement = |place: usize| {
            let (class, body) = (Concept::Class(self.names.classes[place]), self.frame(3, place));
            Arc::new(if self.below(3) == 0 {
                Axiom::SubClass(class, body)
            } else {
                Axiom::EquivalentClasses([class, body].into())
            })
        };
        (1..count).map(statement).collect()
    }
}
