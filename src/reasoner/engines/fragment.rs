//! The name of the description logic that some axioms are written in.

use crate::model::{Axiom, Bound, Characteristic, Concept, DataRestriction, Role};

/// Whether a concept is asked for, as on the right of `⊑`, or looked for, as on the left.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
    Both,
}

#[derive(Default)]
struct Features {
    /// A union, complement or `∀` that no EL or ELI axiom amounts to.
    booleans: bool,
    universals: bool,
    /// Something that FL⁻ with atomic negation and number restrictions lacks.
    beyond_frames: bool,
    /// `⊥` and ranges, which EL++ adds to EL+.
    bottom: bool,
    inverses: bool,
    hierarchy: bool,
    transitivity: bool,
    /// Chains, `Self` and the top role.
    chains: bool,
    disjoint_roles: bool,
    nominals: bool,
    functionality: bool,
    numbers: bool,
    qualified: bool,
    data: bool,
    nary: bool,
    gfp: bool,
    rules: bool,
}

/// Such as `EL`, `EL++`, `ELHI`, `FL⁻`, `ALC` or `SROIQ(D)`, followed by what no such name covers.
pub fn fragment<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> String {
    let mut features = Features::default();
    for axiom in axioms.into_iter().filter(|axiom| axiom.is_logical()) {
        features.axiom(axiom);
    }
    let extras = [(features.nary, "n-ary restrictions"), (features.gfp, "gfp definitions"), (features.rules, "rules")];
    let extras: Vec<_> = extras.into_iter().filter_map(|(is_used, name)| is_used.then_some(name)).collect();
    match extras[..] {
        [] => features.name(),
        [only] => format!("{} with {only}", features.name()),
        [ref most @ .., last] => format!("{} with {} and {last}", features.name(), most.join(", ")),
    }
}

impl Features {
    fn name(&self) -> String {
        let letter = |is_used: bool, letter| if is_used { letter } else { "" };
        let counts = self.functionality || self.numbers || self.qualified;
        let (complex, data) = (self.chains || self.disjoint_roles, letter(self.data, "(D)"));
        let roles = if complex { "R" } else { letter(self.hierarchy, "H") };
        let (nominals, inverses) = (letter(self.nominals, "O"), letter(self.inverses, "I"));
        if !self.beyond_frames && !self.inverses && !complex && (self.booleans || self.universals || counts) {
            return if self.booleans && self.bottom || counts { "ALN" } else { "FL⁻" }.into();
        }
        if self.booleans || counts || self.disjoint_roles {
            let base = if self.transitivity || complex { "S" } else { "ALC" };
            let counting = [(self.qualified, "Q"), (self.numbers, "N"), (self.functionality, "F")];
            let counting = counting.into_iter().find_map(|(is_used, letter)| is_used.then_some(letter));
            return [base, roles, nominals, inverses, counting.unwrap_or(""), data].concat();
        }
        if self.inverses || self.universals {
            return ["EL", roles, nominals, "I", letter(self.transitivity && !complex, "+"), data].concat();
        }
        match () {
            () if self.bottom || self.nominals || self.data => "EL++",
            () if self.transitivity || self.chains => "EL+",
            () if self.hierarchy => "ELH",
            () => "EL",
        }
        .into()
    }

    fn roles<'a>(&mut self, roles: impl IntoIterator<Item = &'a Role>) {
        for role in roles {
            self.inverses |= role.is_inverse();
            self.chains |= role.name() == Role::TOP.name();
        }
    }

    fn axiom(&mut self, axiom: &Axiom) {
        self.beyond_frames |= match axiom {
            Axiom::SubClass(sub, _) => !matches!(sub, Concept::Class(_)),
            Axiom::EquivalentClasses(all) => !matches!(**all, [Concept::Class(_), _] | [_, Concept::Class(_)]),
            _ => true,
        };
        match axiom {
            Axiom::SubClass(sub, sup) => {
                self.concept(sub, Side::Left);
                return self.concept(sup, Side::Right);
            }
            Axiom::Gfp(..) => self.gfp = true,
            Axiom::DisjointClasses(_) | Axiom::DifferentIndividuals(_) => self.bottom = true,
            Axiom::DisjointUnion(..) => self.booleans = true,
            Axiom::SubRole(sub, sup) => {
                self.hierarchy = true;
                self.roles([sub, sup]);
            }
            Axiom::EquivalentRoles(all) => {
                self.hierarchy = true;
                self.roles(all);
            }
            Axiom::Chain(links, implied) => {
                self.chains = true;
                self.roles(links.iter().chain([implied]));
            }
            Axiom::DisjointRoles(all) => {
                self.disjoint_roles = true;
                self.roles(all);
            }
            Axiom::InverseRoles(..) => self.inverses = true,
            Axiom::Characteristic(role, kind) => {
                self.roles([role]);
                self.inverses |= matches!(kind, Characteristic::Symmetric | Characteristic::InverseFunctional);
                self.functionality |= matches!(kind, Characteristic::Functional | Characteristic::InverseFunctional);
                self.disjoint_roles |= matches!(kind, Characteristic::Irreflexive | Characteristic::Asymmetric);
                self.transitivity |= *kind == Characteristic::Transitive;
                self.chains |= *kind == Characteristic::Reflexive;
            }
            Axiom::Domain(role, _) => self.roles([role]),
            Axiom::Range(role, _) => {
                self.bottom = true;
                self.roles([role]);
            }
            Axiom::SubDataProperty(..)
            | Axiom::EquivalentDataProperties(_)
            | Axiom::FunctionalDataProperty(_)
            | Axiom::DataDomain(..)
            | Axiom::DataRange(..)
            | Axiom::DatatypeDefinition(..)
            | Axiom::DataAssertion(..)
            | Axiom::NegativeDataAssertion(..) => self.data = true,
            Axiom::DisjointDataProperties(_) => (self.data, self.disjoint_roles) = (true, true),
            Axiom::Rule(_) => return self.rules = true,
            _ => {}
        }
        let side = match axiom {
            Axiom::EquivalentClasses(_) | Axiom::Gfp(..) | Axiom::DisjointUnion(..) => Side::Both,
            Axiom::DisjointClasses(_) | Axiom::HasKey(..) => Side::Left,
            _ => Side::Right,
        };
        axiom.each_concept(&mut |concept| self.concept(concept, side));
    }

    fn concept(&mut self, concept: &Concept, side: Side) {
        self.roles(concept.role().as_slice());
        let is_unqualified = matches!(concept.operands(), [Concept::Top]);
        self.beyond_frames |= match concept {
            Concept::Top | Concept::Bottom | Concept::Class(_) | Concept::And(_) | Concept::Forall(..) => false,
            Concept::Not(inner) => !matches!(**inner, Concept::Class(_)),
            Concept::Exists(..) | Concept::Count(..) => !is_unqualified,
            _ => true,
        };
        let mut inner = side;
        match concept {
            Concept::Bottom => self.bottom = true,
            Concept::Or(_) => self.booleans |= side != Side::Left,
            Concept::Not(_) => {
                self.bottom = true;
                self.booleans |= side != Side::Right;
                inner = Side::Left;
            }
            Concept::Forall(..) => {
                self.universals = true;
                self.booleans |= side != Side::Right;
            }
            Concept::Nary(..) => self.nary = true,
            Concept::Count(Bound::Min, 0 | 1, ..) => {}
            Concept::Count(..) if is_unqualified => self.numbers = true,
            Concept::Count(..) => self.qualified = true,
            Concept::OneOf(individuals) => {
                self.nominals = true;
                self.booleans |= individuals.len() > 1 && side != Side::Left;
            }
            Concept::HasValue(..) => self.nominals = true,
            Concept::HasSelf(_) => self.chains = true,
            Concept::Data(_, restriction) => {
                self.data = true;
                self.booleans |= matches!(**restriction, DataRestriction::Forall(_));
                self.numbers |= matches!(**restriction, DataRestriction::Count(..));
            }
            _ => {}
        }
        for operand in concept.operands().iter() {
            self.concept(operand, inner);
        }
    }
}
