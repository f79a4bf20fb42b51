//! Proofs by cases: the tableau's ⊔-rule, with a context for each branch.

use std::collections::BTreeSet;

use super::terms::{Shape, Term};
use super::{Axioms, Claim, Derivation, FactId, Rule, Supply};

/// A context, divided into cases.
pub struct Split<'a> {
    context: Term,
    /// The fact that one of the cases holds. None where they are a concept and its complement.
    pub union: Option<FactId>,
    /// Each assumption, with the context that adds it to all that was known.
    pub cases: Vec<(Term, Term)>,
    pub known: Vec<Supply<'a>>,
}

impl Derivation<'_> {
    /// Negation normal form, a level at a time: `C ⊑ ¬(D ⊓ E)` gives `C ⊑ ¬D ⊔ ¬E`, and so on.
    pub(super) fn move_negations(&mut self) {
        for context in self.live_contexts() {
            for (term, fact) in self.entry(context).facts.clone() {
                let moved = match *self.terms.shape(term) {
                    Shape::Not(inner) => self.terms.dual(inner),
                    Shape::AtMost(0, role, filler) => {
                        let excluded = self.terms.not(filler);
                        self.terms.intern(Shape::Forall(role, excluded))
                    }
                    _ => continue,
                };
                self.infer(Claim::Holds(context, moved), Rule::Negation, &[fact], &[]);
            }
        }
    }

    fn holds(&self, context: Term, term: Term) -> bool {
        self.settled(Claim::Holds(context, term)).is_some()
    }

    fn unsplit_contexts(&self) -> Vec<Term> {
        self.live_contexts().into_iter().filter(|it| !self.divided.contains(it)).collect()
    }

    pub(super) fn split_unions(&mut self) {
        for context in self.unsplit_contexts() {
            let open =
                self.entries[context.index()].facts.iter().find_map(|&(term, fact)| match self.terms.shape(term) {
                    Shape::Or(all) if !all.iter().any(|&it| self.holds_all(context, it)) => Some((fact, all.clone())),
                    _ => None,
                });
            if let Some((union, all)) = open {
                self.split(context, Some(union), &all);
            }
        }
    }

    fn holds_all(&self, context: Term, term: Term) -> bool {
        self.terms.conjuncts(term).into_iter().all(|it| self.holds(context, it))
    }

    /// Some conditions cannot be put together from their parts, and some hold only in one case of a neighbour. Either
    /// way the condition holds or it does not.
    pub(super) fn split_on_excluded_middle(&mut self) {
        let (mut conditions, mut of_neighbours) = (Vec::new(), Vec::new());
        let links = self.contexts.iter().flat_map(|it| &self.entries[it.index()].links);
        let roles: BTreeSet<_> = links.filter_map(|&link| Some(self.edge(link)?.0)).collect();
        for term in self.terms.iter() {
            let (is_wanted, is_held) = (self.entry(term).is_wanted, !self.entry(term).holders.is_empty());
            match *self.terms.shape(term) {
                Shape::Not(inner) if is_wanted => conditions.push(inner),
                Shape::Forall(..) | Shape::AtMost(..) | Shape::Distinct(..) if is_wanted => conditions.push(term),
                Shape::Opaque(_) if is_wanted && term > Term::BOTTOM => conditions.push(term),
                Shape::Exists(..) if is_wanted => of_neighbours.push(term),
                _ => {}
            }
            if let Shape::Forall(role, filler) = *self.terms.shape(term)
                && is_held
                && roles.iter().any(|it| self.below(it.inverse(), role).is_some())
            {
                let excluded = self.terms.not(filler);
                let breach = self.terms.intern(Shape::Exists(role, excluded));
                self.want(breach);
                of_neighbours.push(filler);
            }
        }
        conditions.append(&mut of_neighbours);
        let pairs: Vec<[Term; 2]> = conditions.into_iter().map(|it| [it, self.terms.not(it)]).collect();
        for context in self.unsplit_contexts() {
            if let Some(pair) = pairs.iter().find(|pair| !pair.iter().any(|&it| self.holds_all(context, it))) {
                self.split(context, None, pair);
            }
        }
    }

    fn split(&mut self, context: Term, union: Option<FactId>, assumptions: &[Term]) {
        if self.is_spent() {
            return;
        }
        let mut facts = self.entry(context).facts.clone();
        facts.retain(|&(term, _)| self.terms.conjuncts(term) == [term]);
        facts.sort_unstable();
        let mut cases = Vec::new();
        for &assumption in assumptions {
            let case = self.terms.all(facts.iter().map(|it| it.0).chain([assumption]));
            self.open_from(context, case);
            cases.push((assumption, case));
        }
        let known = |(conjunct, fact)| Supply { conjunct, fact, axioms: Axioms::new(), is_inverse: false };
        self.splits.push(Split { context, union, cases, known: facts.into_iter().map(known).collect() });
        self.divided.insert(context);
    }

    /// ⊔-rule: `C ⊑ D1 ⊔ … ⊔ Dn` and, for each `i`, `C ⊓ Di ⊑ E` or `C ⊓ Di ⊑ ⊥`, give `C ⊑ E`.
    pub(super) fn join_cases(&mut self) {
        for number in 0..self.splits.len() {
            let Split { context, cases, .. } = &self.splits[number];
            let (context, cases) = (*context, cases.clone());
            if self.holds(context, Term::BOTTOM) {
                continue;
            }
            let open: Vec<_> = cases.iter().filter(|(_, case)| !self.holds(*case, Term::BOTTOM)).collect();
            let candidates = match open[..] {
                [] => vec![Term::BOTTOM],
                // The last case is concluded first, so that what follows from it gets steps of its own.
                [&(assumption, _)] if !self.holds_all(context, assumption) => self.terms.conjuncts(assumption),
                [&(_, case), ..] => self.entry(case).facts.iter().map(|it| it.0).collect(),
            };
            for term in candidates {
                let proofs = cases.iter().map(|&(_, case)| self.settled_or_empty(case, term));
                if !self.holds(context, term)
                    && !matches!(self.terms.shape(term), Shape::And(..))
                    && let Some(proofs) = proofs.collect::<Option<Vec<_>>>()
                {
                    self.infer(Claim::Holds(context, term), Rule::Cases(number as u32), &proofs, &[]);
                }
            }
        }
    }
}
