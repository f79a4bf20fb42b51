//! Reads axioms into a derivation as their names turn up.

use std::sync::Arc;

use super::Derivation;
use super::terms::{Shape, Term, Use};
use crate::model::{Axiom, Bound, Characteristic, Concept, Entity, EntityKind, Iri};
use crate::reasoner::{may_have_left_side, needs_name, subsumptions};
use crate::services::explain::question::is_about_classes;

/// False where the concept cannot be derived without a class name that does not pass.
fn has_all_names(concept: &Concept, passes: &impl Fn(Iri) -> bool) -> bool {
    match concept {
        Concept::Class(name) => passes(*name),
        Concept::And(_) | Concept::Exists(..) => concept.operands().iter().all(|it| has_all_names(it, passes)),
        _ => true,
    }
}

fn mentions(concept: &Concept, entity: Entity) -> bool {
    let mut found = false;
    concept.each_entity(&mut |other| found |= other == entity);
    found
}

impl<'a> Derivation<'a> {
    /// Reads the axioms that an entity can set off.
    pub(super) fn meet(&mut self, entity: Entity) {
        if !self.met.insert(entity) {
            return;
        }
        if matches!(entity.kind, EntityKind::Class | EntityKind::Individual) {
            // A popular name stands in very many definitions. Each is left for the last of its names to turn up.
            let (met, reasoner) = (std::mem::take(&mut self.met), self.reasoner);
            let may_hold = |name| met.contains(&EntityKind::Class.entity(name)) || reasoner.is_gfp(name);
            let is_wanted = |left: &Concept| has_all_names(left, &may_hold) && mentions(left, entity);
            let candidates = self.candidates(reasoner.axioms_about(entity), is_wanted);
            self.met = met;
            return candidates.into_iter().for_each(|axiom| self.read(axiom, |left| mentions(left, entity)));
        }
        for axiom in self.candidates(self.reasoner.axioms_set_off_by(entity), |_| true) {
            self.roles.read(entity.iri, axiom);
            let range = match &**axiom {
                Axiom::Range(role, range) => Some((*role, range)),
                Axiom::Domain(role, range) => Some((role.inverse(), range)),
                _ => None,
            };
            if let Some((role, range)) = range.filter(|(role, _)| role.name() == entity.iri) {
                let range = self.terms.of(range);
                self.roles.add_range(role, range, axiom);
            }
            self.read(axiom, |left| !needs_name(left));
        }
    }

    pub(super) fn read_nameless(&mut self, axioms: impl Iterator<Item = &'a Arc<Axiom>>) {
        let axioms = axioms.filter(|axiom| !matches!(***axiom, Axiom::RoleAssertion(..) | Axiom::DataAssertion(..)));
        for axiom in self.candidates(axioms, |left| !needs_name(left)) {
            self.read(axiom, |left| !needs_name(left));
        }
    }

    /// Sorted, so that the proof does not depend on the history of edits.
    fn candidates(
        &self,
        axioms: impl IntoIterator<Item = &'a Arc<Axiom>>,
        is_wanted: impl Fn(&Concept) -> bool,
    ) -> Vec<&'a Arc<Axiom>> {
        let axioms = axioms.into_iter().take_while(|_| !self.budget.is_cancelled());
        let mut axioms: Vec<_> = axioms.filter(|axiom| may_have_left_side(axiom, &is_wanted)).collect();
        axioms.sort_unstable();
        axioms
    }

    /// Reads those parts of an axiom whose left side is wanted.
    pub(super) fn read(&mut self, axiom: &'a Arc<Axiom>, is_wanted: impl Fn(&Concept) -> bool) {
        if self.budget.is_cancelled() {
            return;
        }
        let (mut place, is_beyond_el) = (0, self.beyond.is_some());
        // Without a right side, the left one is among disjoint members.
        let mut take = |left: &Concept, right: Option<&Concept>| {
            place += 1;
            if is_wanted(left) && self.read.insert((Arc::as_ptr(axiom), place)) {
                let left = self.terms.of(left);
                let used = right.map_or(Use::Member(axiom), |right| Use::Told(self.terms.of(right), axiom));
                self.want(left);
                self.add_use(left, used);
            }
        };
        let one = Concept::nominal;
        match &**axiom {
            Axiom::SubClass(sub, sup) => take(sub, Some(sup)),
            Axiom::EquivalentClasses(all) => {
                for (left, right) in all.iter().zip(all.iter().cycle().skip(1)) {
                    take(left, Some(right));
                }
            }
            Axiom::Gfp(name, body) => {
                take(&Concept::class(*name), Some(body));
                take(body, Some(&Concept::class(*name)));
            }
            Axiom::DisjointClasses(all) => {
                for member in all.iter() {
                    take(member, None);
                }
            }
            Axiom::DifferentIndividuals(all) => {
                for &name in all.iter() {
                    take(&one(name), None);
                }
            }
            Axiom::RoleAssertion(role, a, b) => {
                take(&one(*a), Some(&Concept::HasValue(*role, *b)));
                take(&one(*b), Some(&Concept::HasValue(role.inverse(), *a)));
            }
            Axiom::Range(role, range) => take(&Concept::exists(role.inverse(), Concept::Top), Some(range)),
            Axiom::Characteristic(role, kind @ (Characteristic::Functional | Characteristic::InverseFunctional)) => {
                let role = if *kind == Characteristic::Functional { *role } else { role.inverse() };
                if is_beyond_el {
                    take(&Concept::Top, Some(&Concept::Count(Bound::Max, 1, role, Box::new(Concept::Top))));
                }
            }
            other if is_about_classes(other) => {
                for (left, right) in subsumptions(other).iter().flatten() {
                    take(left, Some(right));
                }
            }
            _ => {}
        }
    }

    /// Has a term composed wherever its parts hold, now or later.
    pub(super) fn want(&mut self, term: Term) {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            if std::mem::replace(&mut self.entry(term).is_wanted, true) {
                continue;
            }
            let mut part = |derivation: &mut Self, part, used| {
                pending.push(part);
                derivation.add_use(part, used);
            };
            match self.terms.shape(term).clone() {
                Shape::And(left, right) => {
                    part(self, left, Use::Conjunct(right, term));
                    part(self, right, Use::Conjunct(left, term));
                }
                Shape::Or(all) => {
                    for &it in all.iter() {
                        part(self, it, Use::Disjunct(term));
                    }
                }
                Shape::Exists(role, filler) => part(self, filler, Use::Filler(role, term)),
                Shape::Distinct(_, all) => {
                    pending.extend(all.iter().map(|&(filler, _)| filler));
                    for &(first, _) in all.iter().take(1) {
                        self.add_use(first, Use::FirstFiller(term));
                    }
                }
                Shape::Forall(_, filler) => pending.push(filler),
                Shape::Class(name) => self.closing.unchecked.push(name),
                _ => {}
            }
        }
    }
}
