//! Seeded random ontologies over a few names, for tests here and in the layers above.

use std::sync::Arc;

use fastrand::Rng;

use crate::model::{Axiom, Bound, Characteristic, Concept, DataRange, DataRestriction, Iri, Literal, Role, namespace};

/// The constructs to draw from, besides `⊤`, `⊓`, `∃` and general inclusions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    /// `⊥`, disjointness, `⊔` on the left and `¬` on the right.
    pub bottom: bool,
    /// Inclusions, chains, transitivity, domains and ranges.
    pub roles: bool,
    /// `Self` and reflexivity.
    pub loops: bool,
    pub nominals: bool,
    pub gfp: bool,
    pub nary: bool,
    pub data: bool,
    /// `⊔`, `¬`, `∀`, `≤` and inverses anywhere.
    pub beyond: bool,
}

impl Features {
    pub const EL: Features = Features {
        bottom: true,
        roles: true,
        loops: true,
        nominals: true,
        gfp: false,
        nary: false,
        data: false,
        beyond: false,
    };
}

pub fn name(text: &str) -> Iri {
    Iri::joined(namespace::DEFAULT, text)
}

pub struct Generator {
    pub rng: Rng,
    pub features: Features,
    pub classes: Vec<Iri>,
    pub roles: Vec<Role>,
    pub individuals: Vec<Iri>,
}

impl Generator {
    pub fn new(seed: u64, features: Features) -> Generator {
        let mut rng = Rng::with_seed(seed);
        Generator {
            classes: ["A", "B", "C", "D", "E", "F", "G"][..rng.usize(3..=7)].iter().map(|text| name(text)).collect(),
            roles: ["r", "s", "t"][..rng.usize(1..=3)].iter().map(|text| Role::named(name(text))).collect(),
            individuals: ["a", "b", "c"].map(name).into(),
            rng,
            features,
        }
    }

    pub fn class(&mut self) -> Iri {
        self.classes[self.rng.usize(..self.classes.len())]
    }

    pub fn role(&mut self) -> Role {
        let role = self.roles[self.rng.usize(..self.roles.len())];
        if self.features.beyond && self.rng.u8(..12) == 0 { role.inverse() } else { role }
    }

    pub fn individual(&mut self) -> Iri {
        self.individuals[self.rng.usize(..self.individuals.len())]
    }

    fn number(&mut self) -> Literal {
        Literal::typed(self.rng.u8(..4).to_string(), Iri::INTEGER)
    }

    fn numbers(&mut self) -> DataRange {
        let facet = Iri::joined(namespace::XSD, if self.rng.bool() { "minInclusive" } else { "maxInclusive" });
        DataRange::Restricted(Iri::INTEGER, [(facet, self.number())].into())
    }

    fn property(&mut self) -> Iri {
        name(if self.rng.u8(..3) == 0 { "e" } else { "d" })
    }

    fn several(&mut self, depth: u32, left: bool) -> Box<[Concept]> {
        (0..self.rng.usize(2..=3)).map(|_| self.concept(depth, left)).collect()
    }

    /// Built from `⊤`, `⊓`, `∃` and names.
    pub fn plain(&mut self, depth: u32) -> Concept {
        let features = std::mem::take(&mut self.features);
        let concept = self.concept(depth, true);
        self.features = features;
        concept
    }

    /// A concept that the features allow on a left side, or on a right side.
    pub fn concept(&mut self, depth: u32, left: bool) -> Concept {
        let Features { bottom, loops, nominals, nary, data, beyond, .. } = self.features;
        let inner = depth.saturating_sub(1);
        match (self.rng.u8(..32), depth > 0) {
            (0, _) => Concept::Top,
            (1, _) if bottom && self.rng.u8(..4) == 0 => Concept::Bottom,
            (2 | 3, _) if nominals => Concept::nominal(self.individual()),
            (4, _) if nominals => Concept::HasValue(self.role(), self.individual()),
            (5, _) if loops => Concept::HasSelf(self.role()),
            (6, _) if data => Concept::Data(self.property(), Box::new(DataRestriction::HasValue(self.number()))),
            (7 | 8, _) if data => Concept::Data(self.property(), Box::new(DataRestriction::Exists(self.numbers()))),
            (9, true) if bottom && left || beyond => Concept::Or(self.several(inner, left)),
            (10, true) if bottom && !left || beyond => self.concept(inner, !left).negated(),
            (11, true) if beyond => Concept::forall(self.role(), self.concept(inner, left)),
            (12, true) if beyond => {
                let bound = [Bound::Max, Bound::Exactly, Bound::Min][self.rng.usize(..3)];
                Concept::Count(bound, self.rng.u32(..3), self.role(), Box::new(self.concept(inner, left)))
            }
            (13..=16, true) if nary => Concept::Nary(self.role(), self.several(inner, left)),
            (17, true) if nary => {
                Concept::Count(Bound::Min, self.rng.u32(1..4), self.role(), Box::new(self.concept(inner, left)))
            }
            (18..=24, true) => Concept::exists(self.role(), self.concept(inner, left)),
            (25..=28, true) => Concept::And(self.several(inner, left)),
            _ => Concept::Class(self.class()),
        }
    }

    fn characteristic(&mut self, choices: &[Characteristic]) -> Axiom {
        Axiom::Characteristic(self.role(), choices[self.rng.usize(..choices.len())])
    }

    pub fn axiom(&mut self) -> Axiom {
        use Characteristic::*;
        let Features { bottom, roles, loops, nominals, gfp, data, beyond, .. } = self.features;
        match self.rng.u8(..48) {
            0 if bottom => Axiom::DisjointClasses(self.several(1, true)),
            1 | 2 if roles => Axiom::SubRole(self.role(), self.role()),
            3 | 4 if roles => Axiom::Chain((0..self.rng.usize(2..=3)).map(|_| self.role()).collect(), self.role()),
            5 | 6 if roles => self.characteristic(&[Transitive]),
            7 if roles => Axiom::Domain(self.role(), self.concept(1, false)),
            8 if roles => Axiom::Range(self.role(), self.concept(1, false)),
            9 if loops => self.characteristic(&[Reflexive]),
            10 | 11 if nominals => Axiom::ClassAssertion(self.individual(), self.concept(2, false)),
            12 | 13 if nominals => Axiom::RoleAssertion(self.role(), self.individual(), self.individual()),
            14 if nominals => match self.rng.u8(..3) {
                0 => Axiom::SameIndividuals([self.individual(), self.individual()].into()),
                1 => Axiom::DifferentIndividuals(self.individuals[..2].into()),
                _ => Axiom::NegativeRoleAssertion(self.role(), self.individual(), self.individual()),
            },
            15..=24 if gfp => {
                let body = [self.plain(1), Concept::exists(self.role(), self.plain(1))];
                Axiom::Gfp(self.class(), Concept::and(body.into_iter().skip(self.rng.usize(..2))))
            }
            25 if data => match self.rng.u8(..4) {
                0 => Axiom::SubDataProperty(self.property(), self.property()),
                1 => Axiom::FunctionalDataProperty(self.property()),
                2 => Axiom::DataRange(self.property(), self.numbers()),
                _ => Axiom::DataDomain(self.property(), self.concept(0, false)),
            },
            26 if beyond => self.characteristic(&[Symmetric, Functional, InverseFunctional, Irreflexive, Asymmetric]),
            27..=32 => {
                // Both sides of an equivalence are left and right.
                let features = self.features;
                self.features.bottom = false;
                let body = self.concept(2, true);
                self.features = features;
                Axiom::EquivalentClasses([Concept::Class(self.class()), body].into())
            }
            33..=38 => Axiom::SubClass(self.concept(2, true), self.concept(1, false)),
            _ => Axiom::SubClass(Concept::Class(self.class()), self.concept(2, false)),
        }
    }

    /// An axiom that can stand beside these: a name has one `gfp` definition.
    pub fn axiom_for(&mut self, others: &[Arc<Axiom>]) -> Arc<Axiom> {
        loop {
            let axiom = self.axiom();
            let redefines =
                |other: &Arc<Axiom>| matches!((&axiom, &**other), (Axiom::Gfp(a, _), Axiom::Gfp(b, _)) if a == b);
            if !others.iter().any(redefines) {
                return Arc::new(axiom);
            }
        }
    }

    pub fn ontology(&mut self, size: usize) -> Vec<Arc<Axiom>> {
        let mut axioms = Vec::new();
        for _ in 0..self.rng.usize(size / 2..=size) {
            axioms.push(self.axiom_for(&axioms));
        }
        axioms
    }
}

/// How many seeds a test tries: `quick`, or as many times that as `ELAND_SEEDS` says.
pub fn seeds(quick: u64) -> std::ops::Range<u64> {
    0..quick * std::env::var("ELAND_SEEDS").ok().and_then(|factor| factor.parse().ok()).unwrap_or(1)
}

/// The axioms as `.el`, for the message of a failing test.
pub fn show(axioms: &[Arc<Axiom>]) -> String {
    let document = crate::model::Document {
        axioms: axioms.iter().map(|axiom| (**axiom).clone().into()).collect(),
        ..Default::default()
    };
    crate::syntax::write_document(&document)
}
