//! The rules that fire as facts are settled.
//!
//! CR3 to CR5 are from Baader, Horrocks, Lutz and Sattler, "An Introduction to Description Logic" (2017), chapter 6.
//! R⊥ and R∘ are from Kazakov, Krötzsch and Simančík, "The Incredible ELK" (2014).

use super::terms::{Shape, Term, Use};
use super::{Axioms, Claim, Derivation, FactId, Path, Rule};
use crate::model::{EntityKind, Role};

impl<'a> Derivation<'a> {
    pub(super) fn settle(&mut self, id: FactId) {
        match self.fact(id).claim {
            Claim::Holds(context, term) => self.settle_holds(id, context, term),
            Claim::Link(source, path, target) => self.settle_link(id, source, path, target),
            Claim::All(source, _, target) => {
                self.open_from(source, target);
                self.universals.collected.push(id);
            }
        }
    }

    pub(super) fn add_use(&mut self, term: Term, used: Use<'a>) {
        self.entry(term).uses.push(used);
        for at in 0..self.entry(term).holders.len() {
            self.apply(self.entries[term.index()].holders[at], used);
        }
    }

    fn settle_holds(&mut self, id: FactId, context: Term, term: Term) {
        // What was composed from its parts has nothing new in it.
        if !matches!(self.fact(id).rule, Rule::Both | Rule::Successor | Rule::Matching(_) | Rule::Apart(_)) {
            self.decompose(id, context, term);
        }
        self.entry(term).holders.push(id);
        self.entry(context).facts.push((term, id));
        for at in 0..self.entry(term).uses.len() {
            self.apply(id, self.entries[term.index()].uses[at]);
        }
        if term == Term::BOTTOM {
            for link in self.entry(context).backlinks.clone() {
                self.empty_successor(link, id);
            }
        }
    }

    fn decompose(&mut self, id: FactId, context: Term, term: Term) {
        match self.terms.shape(term).clone() {
            Shape::Class(name) => self.meet(EntityKind::Class.entity(name)),
            Shape::Nominal(name) => self.meet(EntityKind::Individual.entity(name)),
            Shape::And(..) => {
                for conjunct in self.terms.conjuncts(term) {
                    self.infer(Claim::Holds(context, conjunct), Rule::Part, &[id], &[]);
                }
            }
            Shape::Not(inner) if self.entry(term).holders.is_empty() => {
                self.exclude(term, inner);
            }
            Shape::Exists(role, filler) => self.link(id, context, role, filler),
            Shape::Distinct(role, all) => {
                for &(filler, _) in all.iter() {
                    self.link(id, context, role, filler);
                }
                let targets = all.iter().map(|&(filler, _)| self.target(role, filler).0).collect();
                self.closing.supplies.push((id, targets));
            }
            Shape::HasSelf(role) => {
                for path in [role, role.inverse()].map(|role| self.roles.path(&[role])) {
                    self.infer(Claim::Link(context, path, context), Rule::Part, &[id], &[]);
                }
            }
            Shape::Opaque(_) | Shape::Forall(..) | Shape::AtMost(..) => {
                let mut entities = Vec::new();
                self.terms.concept(term).each_entity(&mut |entity| entities.push(entity));
                for entity in entities {
                    self.meet(entity);
                }
            }
            _ => {}
        }
    }

    /// Has a clash found wherever a term and its complement both hold.
    pub(super) fn exclude(&mut self, term: Term, complement: Term) {
        self.want(complement);
        self.add_use(complement, Use::Complement(term));
        self.add_use(term, Use::Complement(complement));
    }

    /// The context of a filler under a role, and the axioms for the ranges that are part of it.
    pub(super) fn target(&mut self, role: Role, filler: Term) -> (Term, Axioms<'a>) {
        let (mut target, mut axioms, path) = (filler, Axioms::new(), self.roles.path(&[role]));
        for (range, reasons) in &self.standing(path).ranges {
            if *range != Term::TOP && !self.terms.conjuncts(target).contains(range) {
                target = self.terms.and(target, *range);
                axioms.extend(reasons.iter().copied());
            }
        }
        (target, axioms)
    }

    /// `C ⊑ ∃r.D` and a range `E` of `r` give `C ⊑ ∃r.(D ⊓ E)`.
    fn link(&mut self, id: FactId, source: Term, role: Role, filler: Term) {
        // An individual learns its ranges from the link back, and so keeps its one context.
        let is_assertion = self.terms.is_nominal(source) && self.terms.is_nominal(filler);
        let (target, axioms) = if is_assertion { (filler, Axioms::new()) } else { self.target(role, filler) };
        let (path, rule) = (self.roles.path(&[role]), if axioms.is_empty() { Rule::Part } else { Rule::Range });
        self.infer(Claim::Link(source, path, target), rule, &[id], &axioms);
    }

    fn apply(&mut self, id: FactId, used: Use<'a>) {
        let context = self.fact(id).claim.subject();
        let holds = |term| Claim::Holds(context, term);
        match used {
            // CR3: `C ⊑ D` and the axiom `D ⊑ E` give `C ⊑ E`.
            Use::Told(implied, axiom) => self.infer(holds(implied), Rule::Told, &[id], &[axiom]),
            Use::Disjunct(union) => self.infer(holds(union), Rule::Part, &[id], &[]),
            // CR4: `C ⊑ D` and `C ⊑ E` give `C ⊑ D ⊓ E`.
            Use::Conjunct(other, both) => {
                if let Some(fact) = self.settled(holds(other)) {
                    let is_left = matches!(*self.terms.shape(both), Shape::And(left, _) if left == other);
                    self.infer(holds(both), Rule::Both, &if is_left { [fact, id] } else { [id, fact] }, &[]);
                }
            }
            // Clash: `C ⊑ D` and `C ⊑ E`, where the two exclude each other, give `C ⊑ ⊥`.
            Use::Complement(other) => {
                if let Some(other) = self.settled(holds(other)) {
                    self.infer(holds(Term::BOTTOM), Rule::Disjoint, &[other, id], &[]);
                }
            }
            Use::Member(axiom) => {
                if let Some(other) = self.members.insert((context, std::sync::Arc::as_ptr(axiom)), id) {
                    self.infer(holds(Term::BOTTOM), Rule::Disjoint, &[other, id], &[axiom]);
                }
            }
            // ∀+: `C ⊑ ∀t.D` and `r ∘ s ⊑ t` give `C ⊑ ∀r.∀s.D`.
            Use::Unfolded(nested, number) => {
                let axioms = self.unfoldings[number as usize].axioms.clone();
                self.infer(holds(nested), Rule::Unfolded(number), &[id], &axioms);
            }
            Use::FirstFiller(demand) => self.closing.demands.entry(context).or_default().push(demand),
            Use::Filler(role, restriction) => {
                self.entry(context).offers.push((role, restriction, id));
                for at in 0..self.entry(context).backlinks.len() {
                    self.successor(self.entries[context.index()].backlinks[at], (role, restriction, id));
                }
            }
        }
    }

    /// CR5: `C ⊑ ∃r.D`, `D ⊑ E` and `r ⊑ s` give `C ⊑ ∃s.E`.
    fn successor(&mut self, link: FactId, (role, restriction, filler): (Role, Term, FactId)) {
        if let Claim::Link(source, path, _) = self.fact(link).claim
            && let Some(widening) = self.roles.widening(path, role).cloned()
        {
            self.infer(Claim::Holds(source, restriction), Rule::Successor, &[link, filler], &widening);
        }
    }

    /// R⊥: `C ⊑ ∃r.D` and `D ⊑ ⊥` give `C ⊑ ⊥`.
    fn empty_successor(&mut self, link: FactId, empty: FactId) {
        let source = self.fact(link).claim.subject();
        self.infer(Claim::Holds(source, Term::BOTTOM), Rule::EmptySuccessor, &[link, empty], &[]);
    }

    fn settle_link(&mut self, id: FactId, source: Term, path: Path, target: Term) {
        self.standing(path);
        self.open_from(source, target);
        self.entry(source).links.push(id);
        for at in 0..self.entry(target).offers.len() {
            self.successor(id, self.entries[target.index()].offers[at]);
        }
        self.entry(target).backlinks.push(id);
        if let Some(empty) = self.settled(Claim::Holds(target, Term::BOTTOM)) {
            self.empty_successor(id, empty);
        }
        if self.roles.starts_chain(path) {
            for second in self.entry(target).links.clone() {
                self.chain(id, second);
            }
        }
        for first in self.entry(source).backlinks.clone() {
            self.chain(first, id);
        }
        if let [role] = *self.roles.roles(path)
            && self.terms.is_nominal(source)
            && self.terms.is_nominal(target)
        {
            let back = self.roles.path(&[role.inverse()]);
            self.infer(Claim::Link(target, back, source), Rule::Same, &[id], &[]);
        }
    }

    /// R∘: `C ⊑ ∃r.D`, `D ⊑ ∃s.E` and `r ∘ s ⊑ t` give `C ⊑ ∃t.E`.
    fn chain(&mut self, first: FactId, second: FactId) {
        if let (Claim::Link(source, r, _), Claim::Link(_, s, target)) =
            (self.fact(first).claim, self.fact(second).claim)
            && let Some(composed) = self.roles.compose(r, s)
        {
            for (path, [r, s], axioms) in composed.iter() {
                self.infer(Claim::Link(source, *path, target), Rule::Chain(*r, *s), &[first, second], axioms);
            }
        }
    }
}
