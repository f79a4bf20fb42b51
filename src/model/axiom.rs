//! Axioms: those of OWL 2, SWRL rules, and greatest-fixpoint definitions.

use super::{AnnotationValue, Concept, DataRange, Entity, Iri, Literal, Role};

/// An axiom without its annotations. Operands keep the order in which they were written.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Axiom {
    Declaration(Entity),

    SubClass(Concept, Concept),
    /// A definition where the first operand is a class name.
    EquivalentClasses(Box<[Concept]>),
    Gfp(Iri, Concept),
    DisjointClasses(Box<[Concept]>),
    DisjointUnion(Iri, Box<[Concept]>),

    SubRole(Role, Role),
    /// `r1 ∘ … ∘ rn ⊑ s`, n ≥ 2.
    Chain(Box<[Role]>, Role),
    EquivalentRoles(Box<[Role]>),
    DisjointRoles(Box<[Role]>),
    InverseRoles(Role, Role),
    Characteristic(Role, Characteristic),
    Domain(Role, Concept),
    Range(Role, Concept),

    SubDataProperty(Iri, Iri),
    EquivalentDataProperties(Box<[Iri]>),
    DisjointDataProperties(Box<[Iri]>),
    FunctionalDataProperty(Iri),
    DataDomain(Iri, Concept),
    DataRange(Iri, DataRange),
    DatatypeDefinition(Iri, DataRange),
    /// The class, then the roles and the data properties of the key.
    HasKey(Box<Concept>, Box<[Role]>, Box<[Iri]>),

    /// `a ∈ C`
    ClassAssertion(Iri, Concept),
    /// `(a, b) ∈ r`, as `r, a, b`.
    RoleAssertion(Role, Iri, Iri),
    NegativeRoleAssertion(Role, Iri, Iri),
    /// `(a, 5) ∈ d`, as `d, a, 5`.
    DataAssertion(Iri, Iri, Literal),
    NegativeDataAssertion(Iri, Iri, Literal),
    SameIndividuals(Box<[Iri]>),
    DifferentIndividuals(Box<[Iri]>),

    AnnotationAssertion {
        property: Iri,
        subject: Iri,
        value: AnnotationValue,
    },
    SubAnnotationProperty(Iri, Iri),
    AnnotationDomain(Iri, Iri),
    AnnotationRange(Iri, Iri),

    Rule(Box<Rule>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Characteristic {
    Transitive,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Functional,
    InverseFunctional,
}

/// A SWRL rule. Its variables stand for named individuals and data values.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rule {
    pub body: Vec<Atom>,
    pub head: Vec<Atom>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    Class(Concept, Term),
    DataRange(DataRange, Term),
    Role(Role, Term, Term),
    DataProperty(Iri, Term, Term),
    BuiltIn(Iri, Vec<Term>),
    Same(Term, Term),
    Different(Term, Term),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Term {
    Variable(Iri),
    Individual(Iri),
    Literal(Literal),
}

impl Atom {
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Atom::Class(_, term) | Atom::DataRange(_, term) => vec![term],
            Atom::Role(_, a, b) | Atom::DataProperty(_, a, b) | Atom::Same(a, b) | Atom::Different(a, b) => vec![a, b],
            Atom::BuiltIn(_, terms) => terms.iter().collect(),
        }
    }

    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Atom::Class(_, term) | Atom::DataRange(_, term) => vec![term],
            Atom::Role(_, a, b) | Atom::DataProperty(_, a, b) | Atom::Same(a, b) | Atom::Different(a, b) => vec![a, b],
            Atom::BuiltIn(_, terms) => terms.iter_mut().collect(),
        }
    }
}

impl Axiom {
    /// Whether it is about annotations, and so never reaches the reasoner.
    pub fn is_annotation(&self) -> bool {
        matches!(
            self,
            Axiom::AnnotationAssertion { .. }
                | Axiom::SubAnnotationProperty(..)
                | Axiom::AnnotationDomain(..)
                | Axiom::AnnotationRange(..)
        )
    }

    /// Whether it constrains models. A declaration does not, though it puts its class in the taxonomy.
    pub fn is_logical(&self) -> bool {
        !self.is_annotation() && !matches!(self, Axiom::Declaration(_))
    }

    /// The outermost concepts.
    pub(crate) fn concepts_mut(&mut self) -> Vec<&mut Concept> {
        match self {
            Axiom::SubClass(sub, sup) => vec![sub, sup],
            Axiom::EquivalentClasses(all) | Axiom::DisjointClasses(all) | Axiom::DisjointUnion(_, all) => {
                all.iter_mut().collect()
            }
            Axiom::Gfp(_, concept)
            | Axiom::Domain(_, concept)
            | Axiom::Range(_, concept)
            | Axiom::DataDomain(_, concept)
            | Axiom::ClassAssertion(_, concept) => vec![concept],
            Axiom::HasKey(concept, ..) => vec![concept],
            Axiom::Rule(rule) => {
                let atoms = rule.body.iter_mut().chain(&mut rule.head);
                atoms.filter_map(|atom| if let Atom::Class(concept, _) = atom { Some(concept) } else { None }).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Visits the outermost concepts.
    pub fn each_concept<'a>(&'a self, visit: &mut impl FnMut(&'a Concept)) {
        match self {
            Axiom::SubClass(sub, sup) => {
                for item in [sub, sup] {
                    visit(item);
                }
            }
            Axiom::EquivalentClasses(all) | Axiom::DisjointClasses(all) | Axiom::DisjointUnion(_, all) => {
                for item in all.iter() {
                    visit(item);
                }
            }
            Axiom::Gfp(_, concept)
            | Axiom::Domain(_, concept)
            | Axiom::Range(_, concept)
            | Axiom::DataDomain(_, concept)
            | Axiom::ClassAssertion(_, concept) => visit(concept),
            Axiom::HasKey(concept, ..) => visit(concept),
            Axiom::Rule(rule) => {
                for atom in rule.body.iter().chain(&rule.head) {
                    if let Atom::Class(concept, _) = atom {
                        visit(concept);
                    }
                }
            }
            _ => {}
        }
    }
}
