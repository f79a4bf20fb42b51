//! The entities that a concept or an axiom mentions.

use super::{Atom, Axiom, Concept, DataRange, DataRestriction, Iri, Role, Term};

/// The namespaces of names: one IRI may be several entities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum EntityKind {
    Class,
    Role,
    DataProperty,
    AnnotationProperty,
    Individual,
    Datatype,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Entity {
    pub kind: EntityKind,
    pub iri: Iri,
}

impl EntityKind {
    pub fn entity(self, iri: Iri) -> Entity {
        Entity { kind: self, iri }
    }
}

struct Visitor<'a, F>(&'a mut F);

impl<F: FnMut(Entity)> Visitor<'_, F> {
    fn names(&mut self, kind: EntityKind, names: &[Iri]) {
        for &iri in names.iter() {
            (self.0)(kind.entity(iri));
        }
    }

    fn roles(&mut self, roles: &[Role]) {
        for role in roles.iter() {
            (self.0)(EntityKind::Role.entity(role.name()));
        }
    }

    fn range(&mut self, range: &DataRange) {
        match range {
            DataRange::Datatype(name) | DataRange::Restricted(name, _) => self.names(EntityKind::Datatype, &[*name]),
            DataRange::And(all) | DataRange::Or(all) => {
                for range in all.iter() {
                    self.range(range);
                }
            }
            DataRange::Not(inner) => self.range(inner),
            DataRange::OneOf(_) => {}
        }
    }

    fn concept(&mut self, concept: &Concept) {
        self.roles(concept.role().as_slice());
        match concept {
            Concept::Class(name) => self.names(EntityKind::Class, &[*name]),
            Concept::OneOf(individuals) => self.names(EntityKind::Individual, individuals),
            Concept::HasValue(_, individual) => self.names(EntityKind::Individual, &[*individual]),
            Concept::Data(property, restriction) => {
                self.names(EntityKind::DataProperty, &[*property]);
                match &**restriction {
                    DataRestriction::Exists(range)
                    | DataRestriction::Forall(range)
                    | DataRestriction::Count(_, _, range) => self.range(range),
                    DataRestriction::HasValue(_) => {}
                }
            }
            _ => {
                for operand in concept.operands().iter() {
                    self.concept(operand);
                }
            }
        }
    }

    fn atom(&mut self, atom: &Atom) {
        match atom {
            Atom::DataRange(range, _) => self.range(range),
            Atom::Role(role, ..) => self.roles(&[*role]),
            Atom::DataProperty(property, ..) => self.names(EntityKind::DataProperty, &[*property]),
            _ => {}
        }
        for term in atom.terms() {
            if let Term::Individual(name) = term {
                self.names(EntityKind::Individual, &[*name]);
            }
        }
    }

    /// The entities that stand outside the axiom's concepts.
    fn frame(&mut self, axiom: &Axiom) {
        use EntityKind::{AnnotationProperty, Class, DataProperty, Datatype, Individual};
        match axiom {
            Axiom::SubClass(..) | Axiom::EquivalentClasses(_) | Axiom::DisjointClasses(_) => {}
            Axiom::Declaration(entity) => (self.0)(*entity),
            Axiom::Gfp(name, _) | Axiom::DisjointUnion(name, _) => self.names(Class, &[*name]),
            Axiom::SubRole(r, s) | Axiom::InverseRoles(r, s) => self.roles(&[*r, *s]),
            Axiom::Chain(chain, implied) => {
                self.roles(chain);
                self.roles(&[*implied]);
            }
            Axiom::EquivalentRoles(roles) | Axiom::DisjointRoles(roles) => self.roles(roles),
            Axiom::Characteristic(role, _) | Axiom::Domain(role, _) | Axiom::Range(role, _) => self.roles(&[*role]),
            Axiom::SubDataProperty(d, e) => self.names(DataProperty, &[*d, *e]),
            Axiom::EquivalentDataProperties(all) | Axiom::DisjointDataProperties(all) => self.names(DataProperty, all),
            Axiom::FunctionalDataProperty(d) | Axiom::DataDomain(d, _) => self.names(DataProperty, &[*d]),
            Axiom::DataRange(d, range) => {
                self.names(DataProperty, &[*d]);
                self.range(range);
            }
            Axiom::DatatypeDefinition(name, range) => {
                self.names(Datatype, &[*name]);
                self.range(range);
            }
            Axiom::HasKey(_, roles, properties) => {
                self.roles(roles);
                self.names(DataProperty, properties);
            }
            Axiom::ClassAssertion(a, _) => self.names(Individual, &[*a]),
            Axiom::RoleAssertion(role, a, b) | Axiom::NegativeRoleAssertion(role, a, b) => {
                self.names(Individual, &[*a, *b]);
                self.roles(&[*role]);
            }
            Axiom::DataAssertion(d, a, _) | Axiom::NegativeDataAssertion(d, a, _) => {
                self.names(Individual, &[*a]);
                self.names(DataProperty, &[*d]);
            }
            Axiom::SameIndividuals(all) | Axiom::DifferentIndividuals(all) => self.names(Individual, all),
            Axiom::AnnotationAssertion { property, .. }
            | Axiom::AnnotationDomain(property, _)
            | Axiom::AnnotationRange(property, _) => self.names(AnnotationProperty, &[*property]),
            Axiom::SubAnnotationProperty(p, q) => self.names(AnnotationProperty, &[*p, *q]),
            Axiom::Rule(rule) => {
                for atom in rule.body.iter().chain(&rule.head) {
                    self.atom(atom);
                }
            }
        }
    }
}

impl Concept {
    /// Visits every mention of an entity. `⊤`, `⊥` and the datatypes of literals are none.
    pub fn each_entity(&self, visit: &mut impl FnMut(Entity)) {
        Visitor(visit).concept(self);
    }
}

impl Axiom {
    /// Visits every mention of an entity. The subject of an annotation is a bare IRI, and so none.
    pub fn each_entity(&self, visit: &mut impl FnMut(Entity)) {
        let mut visitor = Visitor(visit);
        visitor.frame(self);
        self.each_concept(&mut |concept| visitor.concept(concept));
    }
}
