//! Hash-consed concepts, each with what it is a premise of.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::model::{Axiom, Bound, Concept, Iri, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    pub const TOP: Term = Term(0);
    pub const BOTTOM: Term = Term(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Class(Iri),
    Nominal(Iri),
    /// Longer conjunctions nest to the left.
    And(Term, Term),
    Or(Box<[Term]>),
    Not(Term),
    Exists(Role, Term),
    /// Distinct successors: so many in each filler.
    Distinct(Role, Box<[(Term, u32)]>),
    Forall(Role, Term),
    AtMost(u32, Role, Term),
    HasSelf(Role),
    /// What the rules do not look into.
    Opaque(Concept),
}

/// What follows where a term holds.
#[derive(Clone, Copy)]
pub enum Use<'a> {
    Told(Term, &'a Arc<Axiom>),
    /// It is one of the disjoint members of the axiom.
    Member(&'a Arc<Axiom>),
    /// The first is the other conjunct of the second.
    Conjunct(Term, Term),
    Disjunct(Term),
    /// It is the filler of this restriction.
    Filler(Role, Term),
    /// It is the first filler of this n-ary restriction.
    FirstFiller(Term),
    /// The other is its complement.
    Complement(Term),
    /// It is a value restriction that gives this one, by the chain with that number among the derivation's unfoldings.
    Unfolded(Term, u32),
}

pub struct Terms(IndexSet<Shape, FxBuildHasher>);

impl Default for Terms {
    fn default() -> Terms {
        Terms([Concept::Top, Concept::Bottom].map(Shape::Opaque).into_iter().collect())
    }
}

impl Terms {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Term> + use<> {
        (0..self.len() as u32).map(Term)
    }

    pub fn shape(&self, term: Term) -> &Shape {
        &self.0[term.index()]
    }

    pub fn intern(&mut self, shape: Shape) -> Term {
        Term(self.0.insert_full(shape).0 as u32)
    }

    pub fn and(&mut self, left: Term, right: Term) -> Term {
        match (left, right) {
            (Term::TOP, only) | (only, Term::TOP) => only,
            _ if left == right => left,
            _ => self.intern(Shape::And(left, right)),
        }
    }

    /// The conjunction of the conjuncts of all these, each once.
    pub fn all(&mut self, terms: impl IntoIterator<Item = Term>) -> Term {
        let conjuncts: IndexSet<Term, FxBuildHasher> = terms.into_iter().flat_map(|it| self.conjuncts(it)).collect();
        conjuncts.into_iter().fold(Term::TOP, |left, right| self.and(left, right))
    }

    pub fn not(&mut self, term: Term) -> Term {
        match *self.shape(term) {
            _ if term == Term::TOP => Term::BOTTOM,
            _ if term == Term::BOTTOM => Term::TOP,
            Shape::Not(inner) => inner,
            _ => self.intern(Shape::Not(term)),
        }
    }

    /// The negation of a term, moved inwards by one level.
    pub fn dual(&mut self, term: Term) -> Term {
        let shape = match self.shape(term).clone() {
            Shape::And(..) => Shape::Or(self.conjuncts(term).into_iter().map(|it| self.not(it)).collect()),
            Shape::Or(all) => {
                let all: Vec<Term> = all.iter().map(|&it| self.not(it)).collect();
                return self.all(all);
            }
            Shape::Exists(role, filler) => Shape::Forall(role, self.not(filler)),
            Shape::Forall(role, filler) => Shape::Exists(role, self.not(filler)),
            Shape::Distinct(role, all) if all.len() == 1 => Shape::AtMost(all[0].1 - 1, role, all[0].0),
            Shape::AtMost(0, role, filler) => Shape::Exists(role, filler),
            Shape::AtMost(most, role, filler) if most < u32::MAX => Shape::Distinct(role, [(filler, most + 1)].into()),
            _ => return self.not(term),
        };
        self.intern(shape)
    }

    pub fn of(&mut self, concept: &Concept) -> Term {
        let shape = match concept {
            Concept::Class(name) => Shape::Class(*name),
            Concept::And(_) => {
                return concept.conjuncts().into_iter().fold(Term::TOP, |left, conjunct| {
                    let right = self.of(conjunct);
                    self.and(left, right)
                });
            }
            Concept::Or(all) => Shape::Or(all.iter().map(|it| self.of(it)).collect()),
            Concept::Not(inner) => Shape::Not(self.of(inner)),
            Concept::Exists(role, filler) | Concept::Count(Bound::Min, 1, role, filler) => {
                Shape::Exists(*role, self.of(filler))
            }
            Concept::Count(Bound::Min, count @ 2.., role, filler) => {
                Shape::Distinct(*role, [(self.of(filler), *count)].into())
            }
            Concept::Count(Bound::Min, 0, ..) => return Term::TOP,
            Concept::Count(Bound::Max, most, role, filler) => Shape::AtMost(*most, *role, self.of(filler)),
            Concept::Count(Bound::Exactly, count, role, filler) => {
                let [least, most] =
                    [Bound::Min, Bound::Max].map(|it| Concept::Count(it, *count, *role, filler.clone()));
                return self.of(&Concept::and([least, most]));
            }
            Concept::Forall(role, filler) => Shape::Forall(*role, self.of(filler)),
            Concept::Nary(role, all) => Shape::Distinct(*role, all.iter().map(|it| (self.of(it), 1)).collect()),
            Concept::OneOf(one) if one.len() == 1 => Shape::Nominal(one[0]),
            Concept::OneOf(all) => Shape::Or(all.iter().map(|&it| self.intern(Shape::Nominal(it))).collect()),
            Concept::HasValue(role, name) => Shape::Exists(*role, self.intern(Shape::Nominal(*name))),
            Concept::HasSelf(role) => Shape::HasSelf(*role),
            _ => Shape::Opaque(concept.clone()),
        };
        self.intern(shape)
    }

    pub fn concept(&self, term: Term) -> Concept {
        match self.shape(term) {
            Shape::Class(name) => Concept::Class(*name),
            Shape::Nominal(name) => Concept::nominal(*name),
            Shape::And(..) => Concept::and(self.conjuncts(term).into_iter().map(|it| self.concept(it))),
            Shape::Or(all) => Concept::or(all.iter().map(|&it| self.concept(it))),
            Shape::Not(inner) => self.concept(*inner).negated(),
            Shape::Exists(role, filler) => exists(*role, self.concept(*filler)),
            Shape::Distinct(role, all) => match all[..] {
                [(filler, count)] => Concept::Count(Bound::Min, count, *role, Box::new(self.concept(filler))),
                _ => Concept::Nary(*role, all.iter().map(|&(it, _)| self.concept(it)).collect()),
            },
            Shape::Forall(role, filler) => Concept::forall(*role, self.concept(*filler)),
            Shape::AtMost(most, role, it) => Concept::Count(Bound::Max, *most, *role, Box::new(self.concept(*it))),
            Shape::HasSelf(role) => Concept::HasSelf(*role),
            Shape::Opaque(concept) => concept.clone(),
        }
    }

    /// `⊤` has none.
    pub fn conjuncts(&self, term: Term) -> Vec<Term> {
        let (mut all, mut pending) = (Vec::new(), vec![term]);
        while let Some(term) = pending.pop() {
            match *self.shape(term) {
                Shape::And(left, right) => pending.extend([right, left]),
                _ if term == Term::TOP => {}
                _ => all.push(term),
            }
        }
        all
    }

    pub fn is_nominal(&self, term: Term) -> bool {
        matches!(self.shape(term), Shape::Nominal(_))
    }
}

/// `∃r.{a}` is spelt `r value a`.
pub fn exists(role: Role, filler: Concept) -> Concept {
    match filler {
        Concept::OneOf(one) if one.len() == 1 => Concept::HasValue(role, one[0]),
        _ => Concept::exists(role, filler),
    }
}
