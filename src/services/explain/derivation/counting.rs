//! Number restrictions, and successors that are known to be distinct.

use super::terms::{Shape, Term};
use super::{Axioms, Claim, Derivation, FactId, Rule};
use crate::model::Role;

/// How many partial choices of distinct successors are tried for one restriction.
const MOST_TRIES: u32 = 2000;

/// A link, its target, and the axioms by which its role lies below the one that is counted.
type Successor<'a> = (FactId, Term, Axioms<'a>);

impl<'a> Derivation<'a> {
    pub(super) fn apply_counting(&mut self) {
        let demands: Vec<Term> =
            self.wanted().filter(|&it| matches!(self.terms.shape(it), Shape::Distinct(..))).collect();
        for context in self.live_contexts() {
            if self.is_spent() {
                return;
            }
            for (term, fact) in self.entry(context).facts.clone() {
                match *self.terms.shape(term) {
                    Shape::AtMost(most, role, filler) => {
                        let excess = self.terms.dual(term);
                        if self.limits.insert(term) {
                            self.exclude(term, excess);
                        }
                        if most == 1 {
                            self.at_most_one(context, fact, role, filler);
                        }
                    }
                    // Sameness is symmetric.
                    Shape::Nominal(_) if self.terms.is_nominal(context) => {
                        self.open_from(context, term);
                        self.infer(Claim::Holds(term, context), Rule::Same, &[fact], &[]);
                    }
                    _ => {}
                }
            }
            for &demand in demands.iter() {
                self.apart(context, demand);
            }
        }
    }

    fn successors(&mut self, context: Term, role: Role) -> Vec<Successor<'a>> {
        let links = self.entry(context).links.clone().into_iter();
        links
            .filter_map(|link| self.edge(link).and_then(|(own, target)| Some((link, target, self.below(own, role)?))))
            .collect()
    }

    /// ≤-rule: `C ⊑ ≤1 r.D`, `C ⊑ ∃r.E` and `E ⊑ D` give `C ⊑ ∀r.(¬D ⊔ E)`, which is `∀r.E` where `D` is `⊤`.
    fn at_most_one(&mut self, context: Term, limit: FactId, role: Role, filler: Term) {
        for (link, target, axioms) in self.successors(context, role) {
            let Some(fits) = self.settled(Claim::Holds(target, filler)) else { continue };
            let told =
                if let Rule::Strengthened(_) = self.fact(link).rule { self.fact(link).premises[0] } else { link };
            let Some((_, mut only)) = self.edge(told).filter(|it| it.1 != Term::TOP && it.1 != filler) else {
                continue;
            };
            // The link of `∃r.Self` has a target that a proof does not keep whole.
            if only == context && !self.terms.is_nominal(context) {
                continue;
            }
            if filler != Term::TOP {
                let other = self.terms.not(filler);
                only = self.terms.intern(Shape::Or([other, only].into()));
            }
            let all = self.terms.intern(Shape::Forall(role, only));
            self.infer(Claim::Holds(context, all), Rule::AtMostOne, &[limit, link, fits], &axioms);
        }
    }

    /// `C ⊑ ∃r.Ci` and `Ci ⊑ Di` for each `i`, where the `Ci` are pairwise disjoint, give `C ⊑ ∃r.(D1, …, Dn)`.
    fn apart(&mut self, context: Term, demand: Term) {
        let Shape::Distinct(role, need) = self.terms.shape(demand).clone() else { return };
        let have = self.successors(context, role);
        let count: u64 = need.iter().map(|&(_, count)| u64::from(count)).sum();
        if count > have.len() as u64 || self.known.contains_key(&Claim::Holds(context, demand)) {
            return;
        }
        let need: Vec<Term> = need.iter().flat_map(|&(it, count)| std::iter::repeat_n(it, count as usize)).collect();
        let (mut chosen, mut premises) = (Vec::new(), Vec::new());
        if self.choose(&have, &need, &mut chosen, &mut premises, &mut { MOST_TRIES }) {
            let axioms: Axioms = chosen.iter().flat_map(|&at| have[at].2.iter().copied()).collect();
            self.infer(Claim::Holds(context, demand), Rule::Apart(self.pairings.len() as u32), &premises, &axioms);
            self.pairings.push(chosen.iter().map(|&at| have[at].1).zip(need).collect());
        }
    }

    /// Backtracks over the successors for the fillers that are left. Disjointness is no equivalence, so this is no matching.
    fn choose(
        &mut self,
        have: &[Successor],
        need: &[Term],
        chosen: &mut Vec<usize>,
        premises: &mut Vec<FactId>,
        tries: &mut u32,
    ) -> bool {
        let Some(&filler) = need.get(chosen.len()) else { return true };
        // Equal fillers take their successors in order.
        let first = chosen.last().filter(|_| need[chosen.len() - 1] == filler).map_or(0, |last| last + 1);
        for (at, &(link, target, _)) in have.iter().enumerate().skip(first) {
            let Some(fits) = self.settled(Claim::Holds(target, filler)) else { continue };
            if *tries == 0 || chosen.contains(&at) {
                continue;
            }
            *tries -= 1;
            let disjoint: Vec<_> = chosen.iter().map(|&other| self.disjoint(have[other].1, target)).collect();
            let Some(disjoint) = disjoint.into_iter().collect::<Option<Vec<_>>>() else { continue };
            let before = premises.len();
            premises.extend([link, fits].into_iter().chain(disjoint));
            chosen.push(at);
            if self.choose(have, need, chosen, premises, tries) {
                return true;
            }
            chosen.pop();
            premises.truncate(before);
        }
        false
    }

    /// The fact that two contexts share no instance. If there is none yet, it is looked for.
    pub(super) fn disjoint(&mut self, first: Term, second: Term) -> Option<FactId> {
        let both = self.terms.all([first.min(second), first.max(second)]);
        self.open_from(first, both);
        self.settled(Claim::Holds(both, Term::BOTTOM))
    }
}
