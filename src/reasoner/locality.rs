//! ⊥-locality modules: the axioms that can matter to the subsumers of a signature.
//!
//! An axiom is local if it holds once every class and role outside the signature is empty. See Cuenca Grau, Horrocks,
//! Kazakov and Sattler, "Modular Reuse of Ontologies" (2008).

use rustc_hash::FxHashSet;

use crate::model::{Atom, Axiom, Bound, Characteristic, Concept, DataRestriction, Entity, EntityKind, Iri, Role};

pub type Signature = FxHashSet<Entity>;

pub fn signature_of(axiom: &Axiom) -> Signature {
    let mut signature = Signature::default();
    axiom.each_entity(&mut |entity| _ = signature.insert(entity));
    signature
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Empty,
    Everything,
    Other,
}

struct Locality<'a> {
    has: &'a dyn Fn(Entity) -> bool,
}

impl Locality<'_> {
    fn lacks_role(&self, role: Role) -> bool {
        role.name() != Iri::TOP_ROLE && !(self.has)(EntityKind::Role.entity(role.name()))
    }

    fn lacks_data(&self, property: Iri) -> bool {
        property != Iri::TOP_DATA_PROPERTY && !(self.has)(EntityKind::DataProperty.entity(property))
    }

    fn is_empty(&self, concept: &Concept) -> bool {
        self.extent(concept) == Extent::Empty
    }

    fn is_everything(&self, concept: &Concept) -> bool {
        self.extent(concept) == Extent::Everything
    }

    fn junction(&self, operands: &[Concept], absorbing: Extent, neutral: Extent) -> Extent {
        let mut result = neutral;
        for extent in operands.iter().map(|operand| self.extent(operand)) {
            if extent == absorbing {
                return absorbing;
            }
            result = if extent == neutral { result } else { Extent::Other };
        }
        result
    }

    fn extent(&self, concept: &Concept) -> Extent {
        let when = |condition, extent| if condition { extent } else { Extent::Other };
        // What a restriction is when it has no successors to count.
        let counted = |bound, n| if bound == Bound::Max || n == 0 { Extent::Everything } else { Extent::Empty };
        match concept {
            Concept::Top | Concept::Count(Bound::Min, 0, ..) => Extent::Everything,
            Concept::Bottom => Extent::Empty,
            Concept::Class(name) => when(!(self.has)(EntityKind::Class.entity(*name)), Extent::Empty),
            Concept::And(operands) => self.junction(operands, Extent::Empty, Extent::Everything),
            Concept::Or(operands) => self.junction(operands, Extent::Everything, Extent::Empty),
            Concept::Not(inner) => match self.extent(inner) {
                Extent::Empty => Extent::Everything,
                extent => when(extent == Extent::Everything, Extent::Empty),
            },
            Concept::Exists(role, _) | Concept::Nary(role, _) | Concept::HasValue(role, _) | Concept::HasSelf(role) => {
                when(
                    self.lacks_role(*role) || concept.operands().iter().any(|filler| self.is_empty(filler)),
                    Extent::Empty,
                )
            }
            Concept::Forall(role, filler) => {
                when(self.lacks_role(*role) || self.is_everything(filler), Extent::Everything)
            }
            Concept::Count(bound, n, role, filler) => {
                when(self.lacks_role(*role) || self.is_empty(filler), counted(*bound, *n))
            }
            Concept::OneOf(_) => Extent::Other,
            Concept::Data(property, restriction) => {
                let without_values = match **restriction {
                    DataRestriction::Exists(_) | DataRestriction::HasValue(_) => Extent::Empty,
                    DataRestriction::Forall(_) => Extent::Everything,
                    DataRestriction::Count(bound, n, _) => counted(bound, n),
                };
                when(self.lacks_data(*property), without_values)
            }
        }
    }

    fn is_local(&self, axiom: &Axiom) -> bool {
        match axiom {
            Axiom::SubClass(sub, sup) => self.is_empty(sub) || self.is_everything(sup),
            Axiom::EquivalentClasses(all) => {
                all.iter().all(|c| self.is_empty(c)) || all.iter().all(|c| self.is_everything(c))
            }
            Axiom::Gfp(name, body) => self.is_empty(&Concept::class(*name)) && self.is_empty(body),
            Axiom::DisjointClasses(all) => all.iter().filter(|c| !self.is_empty(c)).nth(1).is_none(),
            Axiom::DisjointUnion(name, all) => {
                self.is_empty(&Concept::class(*name)) && all.iter().all(|c| self.is_empty(c))
            }
            Axiom::Characteristic(_, Characteristic::Reflexive) => false,
            Axiom::SubRole(role, _) | Axiom::Characteristic(role, _) | Axiom::NegativeRoleAssertion(role, ..) => {
                self.lacks_role(*role)
            }
            Axiom::Chain(chain, _) => chain.iter().any(|&role| self.lacks_role(role)),
            Axiom::EquivalentRoles(all) => all.iter().all(|&role| self.lacks_role(role)),
            Axiom::InverseRoles(r, s) => self.lacks_role(*r) && self.lacks_role(*s),
            Axiom::DisjointRoles(all) => all.iter().filter(|&&role| !self.lacks_role(role)).nth(1).is_none(),
            Axiom::Domain(role, concept) | Axiom::Range(role, concept) => {
                self.lacks_role(*role) || self.is_everything(concept)
            }
            Axiom::SubDataProperty(d, _)
            | Axiom::FunctionalDataProperty(d)
            | Axiom::DataRange(d, _)
            | Axiom::NegativeDataAssertion(d, ..) => self.lacks_data(*d),
            Axiom::EquivalentDataProperties(all) => all.iter().all(|&d| self.lacks_data(d)),
            Axiom::DisjointDataProperties(all) => all.iter().filter(|&&d| !self.lacks_data(d)).nth(1).is_none(),
            Axiom::DataDomain(d, concept) => self.lacks_data(*d) || self.is_everything(concept),
            Axiom::DatatypeDefinition(name, _) => !(self.has)(EntityKind::Datatype.entity(*name)),
            Axiom::HasKey(class, roles, data) => {
                self.is_empty(class)
                    || roles.iter().any(|&r| self.lacks_role(r))
                    || data.iter().any(|&d| self.lacks_data(d))
            }
            Axiom::ClassAssertion(_, concept) => self.is_everything(concept),
            Axiom::Rule(rule) => rule.body.iter().any(|atom| match atom {
                Atom::Class(concept, _) => self.is_empty(concept),
                Atom::Role(role, ..) => self.lacks_role(*role),
                Atom::DataProperty(d, ..) => self.lacks_data(*d),
                _ => false,
            }),
            _ => !axiom.is_logical(),
        }
    }
}

/// Whether an axiom stays out of the module with this signature. A `gfp` definition never counts as such, since it can
/// bring others in.
pub fn is_local(axiom: &Axiom, signature: &Signature) -> bool {
    !matches!(axiom, Axiom::Gfp(..)) && Locality { has: &|entity| signature.contains(&entity) }.is_local(axiom)
}

/// Whether a concept is empty once every class and role that does not pass is.
pub fn is_empty(concept: &Concept, has: &dyn Fn(Entity) -> bool) -> bool {
    Locality { has }.is_empty(concept)
}
