//! Value restrictions and inverse roles.
//!
//! i.CR3 and i.CR4 are from Baader, Horrocks, Lutz and Sattler, "An Introduction to Description Logic" (2017), chapter 6.
//! Collecting and comparing value restrictions is the structural subsumption of FL⁻.

use rustc_hash::FxHashMap;

use super::terms::{Shape, Term, Use};
use super::{Claim, Derivation, FactId, Rule, Supply, Unfolding};
use crate::model::Role;
use crate::reasoner::role_inclusions;

/// How often a restriction is unfolded along chains. With `r ∘ s ⊑ r` there would be no end.
const MOST_UNFOLDINGS: u32 = 4;

#[derive(Default)]
pub struct Universals {
    /// The settled facts of the form [`Claim::All`].
    pub collected: Vec<FactId>,
    /// How much was known of a context when its successors were last strengthened.
    seen: FxHashMap<Term, usize>,
    /// How many unfoldings led to a restriction, and whether it has been unfolded itself.
    unfolded: FxHashMap<Term, (u32, bool)>,
}

impl<'a> Derivation<'a> {
    pub(super) fn apply_universals(&mut self) {
        let wanted: Vec<(Term, Role, Term)> =
            self.wanted().filter_map(|it| self.universal(it).map(|(role, filler)| (it, role, filler))).collect();
        for context in self.live_contexts() {
            let entry = self.entry(context);
            let known =
                entry.facts.len() + entry.links.len() + entry.backlinks.len() + entry.offers.len() + wanted.len();
            if self.is_spent() || self.universals.seen.insert(context, known) == Some(known) {
                continue;
            }
            for link in self.entry(context).backlinks.clone() {
                self.back(link, context);
            }
            for link in self.entry(context).links.clone() {
                self.strengthen(context, link);
            }
            for &(_, role, _) in wanted.iter() {
                self.collect(context, role);
            }
        }
        for collected in self.universals.collected.clone() {
            for &wanted in wanted.iter() {
                self.compare(collected, wanted);
            }
        }
    }

    fn universal(&self, term: Term) -> Option<(Role, Term)> {
        if let Shape::Forall(role, filler) = *self.terms.shape(term) { Some((role, filler)) } else { None }
    }

    /// The conjuncts that the value restrictions of a context give to every successor over a role.
    fn fillers(&mut self, context: Term, role: Role) -> Vec<Supply<'a>> {
        let mut all = Vec::new();
        for (term, fact) in self.entry(context).facts.clone() {
            if let Some((sup, filler)) = self.universal(term)
                && let Some(axioms) = self.below(role, sup)
            {
                let supply = |conjunct| Supply { conjunct, fact, axioms: axioms.clone(), is_inverse: false };
                all.extend(self.terms.conjuncts(filler).into_iter().map(supply));
            }
        }
        all
    }

    /// The same, and the wanted restrictions that a successor meets by having this predecessor.
    fn inherited(&mut self, context: Term, role: Role) -> Vec<Supply<'a>> {
        let mut all = self.fillers(context, role);
        for (back, conjunct, fact) in self.entry(context).offers.clone() {
            all.extend(self.below(role.inverse(), back).map(|axioms| Supply {
                conjunct,
                fact,
                axioms,
                is_inverse: true,
            }));
        }
        all.sort_by_key(|it| (it.conjunct, self.fact(it.fact).cost));
        all.dedup_by_key(|it| it.conjunct);
        all
    }

    fn infer_supplied(&mut self, claim: Claim, premises: &[FactId], supplies: Vec<Supply<'a>>) {
        if !self.known.contains_key(&claim) {
            self.infer(claim, Rule::Strengthened(self.supplies.len() as u32), premises, &[]);
            self.supplies.push(supplies);
        }
    }

    /// i.CR4: `C ⊑ ∃r.D` and `C ⊑ ∀r.E` give `C ⊑ ∃r.(D ⊓ E)`. `C ⊑ A` counts as `C ⊑ ∀r.∃r⁻.A`.
    fn strengthen(&mut self, context: Term, link: FactId) {
        let Some((role, target)) = self.edge(link) else { return };
        // An individual learns from the link back, and so keeps its one context.
        let is_assertion = self.terms.is_nominal(context) && self.terms.is_nominal(target);
        if is_assertion || matches!(self.fact(link).rule, Rule::Strengthened(_)) {
            return;
        }
        let (mut supplies, own) = (self.inherited(context, role), self.terms.conjuncts(target));
        supplies.retain(|it| !own.contains(&it.conjunct));
        if !supplies.is_empty() {
            let stronger = self.terms.all(own.into_iter().chain(supplies.iter().map(|it| it.conjunct)));
            let path = self.roles.path(&[role]);
            self.infer_supplied(Claim::Link(context, path, stronger), &[link], supplies);
        }
    }

    /// i.CR3: `C ⊑ ∃r.D` and `D ⊑ ∀r⁻.E` give `C ⊑ E`.
    fn back(&mut self, link: FactId, target: Term) {
        let Some((role, _)) = self.edge(link) else { return };
        let source = self.fact(link).claim.subject();
        for Supply { conjunct, fact, axioms, .. } in self.fillers(target, role.inverse()) {
            self.infer(Claim::Holds(source, conjunct), Rule::Back, &[link, fact], &axioms);
        }
    }

    /// `C ⊑ ∀r.D` and `C ⊑ ∀r.E` give `C ⊑ ∀r.(D ⊓ E)`.
    fn collect(&mut self, context: Term, role: Role) {
        let supplies = self.inherited(context, role);
        let (path, target) = (self.roles.path(&[role]), self.terms.all(supplies.iter().map(|it| it.conjunct)));
        self.infer_supplied(Claim::All(context, path, target), &[], supplies);
    }

    /// `C ⊑ ∀r.D` and `D ⊑ E` give `C ⊑ ∀r.E`.
    fn compare(&mut self, collected: FactId, (wanted, role, filler): (Term, Role, Term)) {
        if let Some((_, target)) = self.edge(collected).filter(|(own, _)| *own == role)
            && let Some(fits) = self.settled_or_empty(target, filler)
        {
            self.infer(
                Claim::Holds(self.fact(collected).claim.subject(), wanted),
                Rule::Compared,
                &[collected, fits],
                &[],
            );
        }
    }

    /// For `r ∘ s ⊑ t`, has `∀t.D` give `∀r.∀s.D`, and wants `∃r.∃s.D` where `∃t.D` is wanted. A path that goes through a
    /// predecessor is then found one link at a time.
    pub(super) fn unfold_chains(&mut self) {
        let mut chains = Vec::new();
        for &axiom in self.beyond.iter().flatten() {
            for (chain, implied) in role_inclusions(axiom).into_iter().filter(|(chain, _)| chain.len() > 1) {
                let backwards: Vec<Role> = chain.iter().rev().map(|role| role.inverse()).collect();
                chains.extend([(chain.to_vec(), implied, axiom), (backwards, implied.inverse(), axiom)]);
            }
        }
        for term in self.terms.iter() {
            let (is_wanted, is_held) = (self.entry(term).is_wanted, !self.entry(term).holders.is_empty());
            let (role, filler, restrict): (_, _, fn(Role, Term) -> Shape) = match *self.terms.shape(term) {
                Shape::Exists(role, filler) if is_wanted => (role, filler, Shape::Exists),
                Shape::Forall(role, filler) if is_held => (role, filler, Shape::Forall),
                _ => continue,
            };
            let (times, is_done) = self.universals.unfolded.entry(term).or_default();
            let times = *times;
            if std::mem::replace(is_done, true) || times == MOST_UNFOLDINGS || self.is_spent() {
                continue;
            }
            for (chain, implied, axiom) in &chains {
                let Some(mut axioms) = self.below(*implied, role) else { continue };
                let nested = chain.iter().rfold(filler, |rest, &role| self.terms.intern(restrict(role, rest)));
                // The inner restrictions come from this unfolding too.
                let mut inner = nested;
                for _ in chain {
                    self.universals.unfolded.entry(inner).or_insert((times + 1, false));
                    if let Shape::Exists(_, rest) | Shape::Forall(_, rest) = *self.terms.shape(inner) {
                        inner = rest;
                    }
                }
                if self.universal(term).is_none() {
                    self.want(nested);
                } else {
                    axioms.push(axiom);
                    self.unfoldings.push(Unfolding { chain: chain.clone(), implied: *implied, axioms });
                    self.add_use(term, Use::Unfolded(nested, self.unfoldings.len() as u32 - 1));
                }
            }
        }
    }
}
