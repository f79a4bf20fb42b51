//! Unions, and the parts of a left side that no rule can derive: `¬`, `∀` and `≤`.
//!
//! Such a part `N` is absorbed: wherever the rest of the left side may hold, a context is told `N ⊔ ¬N`.

use super::cases::Case;
use super::concepts::{Translator, upper_bound};
use super::fact::{Fact, Term};
use super::index::Shape;
use crate::model::{Bound, Concept};

/// A longer union is left to the tableau.
pub const MAX_CASES: usize = 12;

/// The ways in which a concept that no rule derives can fail to hold. None for any other concept.
pub fn complements(concept: &Concept) -> Option<Vec<Concept>> {
    Some(match concept {
        Concept::Not(inner) => vec![(**inner).clone()],
        Concept::Forall(role, filler) => vec![Concept::exists(*role, (**filler).clone().negated())],
        Concept::Count(bound @ (Bound::Max | Bound::Exactly), n, role, filler) => {
            let more = Concept::Count(Bound::Min, n.checked_add(1)?, *role, filler.clone());
            let fewer = n.checked_sub(1).filter(|_| *bound == Bound::Exactly);
            fewer.map(|n| Concept::Count(Bound::Max, n, *role, filler.clone())).into_iter().chain([more]).collect()
        }
        _ => return None,
    })
}

fn needs_decision(concept: &Concept) -> bool {
    complements(concept).is_some() || concept.operands().iter().any(needs_decision)
}

impl Translator<'_> {
    /// The term that tells a context one of these.
    pub fn union(&mut self, operands: &[Concept]) -> Term {
        self.index.automata.switch_on();
        let cases: Box<[Case]> = operands.iter().map(|operand| self.case(operand)).collect();
        let (union, is_new) = self.index.intern(Shape::Union(cases.clone()));
        if is_new {
            self.index.add_rule((union, Fact::holds(Term::HAS_UNION)));
            for case in cases {
                self.pass_preference(union, case);
            }
        }
        self.beyond_el.push(union);
        union
    }

    /// The term that tells a context a union whose cases are not tried. It is in doubt unless one of them is derived.
    pub fn unsplit_union(&mut self, concept: &Concept) -> Term {
        let operands = match concept {
            Concept::OneOf(individuals) => individuals.iter().map(|&individual| self.nominal(individual)).collect(),
            _ => concept.operands().iter().map(|operand| self.lower_bound(operand)).collect::<Vec<_>>(),
        };
        let (union, is_new) = self.index.intern(Shape::UnsplitUnion(operands.as_slice().into()));
        let satisfied = self.index.intern(Shape::Satisfied(union)).0;
        if is_new {
            self.index.add_rule((union, Fact::holds(Term::HAS_UNION)));
            for operand in operands {
                self.index.add_rule((operand, Fact::holds(satisfied)));
            }
        }
        self.triggers.push(self.index.doubt(union));
        self.beyond_el.push(union);
        union
    }

    /// Over a transitive role, a successor's case `∃r.C` becomes its predecessor's too, and may clash with the case
    /// that this has. So a candidate asks its successors to take the same one.
    fn pass_preference(&mut self, union: Term, case: Case) {
        if let Shape::Exists(role, _) = *self.index.shape(case.derived)
            && !self.index.roles.is_simple(role)
        {
            let hint = self.index.intern(Shape::Prefer(union, case.told)).0;
            self.index.pass_down(case.derived, role.inverse(), hint);
            self.index.pass_down(hint, role.inverse(), hint);
        }
    }

    fn case(&mut self, concept: &Concept) -> Case {
        let told = self.index.intern(Shape::Case(Box::new(concept.clone()))).0;
        for fact in self.conclusions(concept) {
            self.index.add_tautology((told, fact));
        }
        Case { told, derived: self.lower_bound(concept) }
    }

    /// Has every part of a left side decided, given a term that holds wherever all of it does.
    pub fn decide(&mut self, concept: &Concept, place: Term) {
        if let Some(mut cases) = complements(concept) {
            cases.push(concept.clone());
            let union = self.union(&cases);
            return self.rules.push((place, Fact::holds(union)));
        }
        for operand in concept.operands().iter().filter(|operand| needs_decision(operand)) {
            let own = self.lower_bound(&upper_bound(operand));
            let place = match concept.role() {
                None => self.index.and(vec![place, own]),
                Some(_) if own != Term::TOP => own,
                Some(role) => {
                    let back = self.role(role.inverse());
                    self.index.exists(back, place)
                }
            };
            self.decide(operand, place);
        }
    }
}
