//! The axioms whose removal alone undoes an unwanted inference, and what else each would take with it.
//!
//! Such an axiom is in every justification, so one justification has them all.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::explain::justify;
use super::structure::expansion;
use crate::model::{Axiom, Budget, Concept, EntityKind, Iri, reachable};
use crate::reasoner::{Answer, Delta, Reasoner, signature_of};

/// Losses are counted on a copy of the ontology. Of a larger one, only the module of the inference is copied.
const MOST_COPIED: usize = 150_000;
/// In a larger copy they are counted by saturation alone, since the stronger engines would run again for each repair.
const MOST_FINISHED: usize = 2000;

pub struct Repair {
    pub axiom: Arc<Axiom>,
    /// None where the budget ran out first.
    pub loss: Option<Loss>,
}

#[derive(Default)]
pub struct Loss {
    /// The subsumptions between names that go, those of the axiom's own class first. An unsatisfiable class
    /// loses those that it would have after some other repair.
    pub subsumptions: Vec<(Iri, Iri)>,
    /// How many pairs of classes the axiom says are disjoint.
    pub disjoint_pairs: usize,
    /// How many classes inherit a restriction from the axiom.
    pub restricted: usize,
    /// False where not all classes were compared, or not with every engine.
    pub is_exact: bool,
}

impl Loss {
    pub fn size(&self) -> usize {
        self.subsumptions.len() + self.disjoint_pairs + self.restricted
    }
}

/// Each axiom without which none of the inferences is left.
pub fn culprits(reasoner: &Reasoner, unwanted: &[Axiom], budget: &Budget) -> Vec<Arc<Axiom>> {
    let mut axioms = unwanted.first().map_or(Vec::new(), |first| justify(reasoner, first, budget).axioms);
    let mut module = Reasoner::of(reasoner.module(unwanted.iter().flat_map(signature_of)));
    let is_mended = |after: &mut Reasoner| unwanted.iter().all(|it| after.entails(it, budget) == Answer::No);
    axioms.retain(|axiom| !budget.is_spent() && without(&mut module, axiom, is_mended));
    axioms
}

fn without<T>(reasoner: &mut Reasoner, axiom: &Arc<Axiom>, read: impl FnOnce(&mut Reasoner) -> T) -> T {
    reasoner.apply(Delta { removed: vec![axiom.clone()], ..Delta::default() });
    let result = read(reasoner);
    reasoner.apply(Delta { added: vec![axiom.clone()], ..Delta::default() });
    result
}

/// The repairs that remove each of the [`culprits`], those that lose the least first.
pub fn weigh(reasoner: &Reasoner, unwanted: &[Axiom], culprits: Vec<Arc<Axiom>>, budget: &Budget) -> Vec<Repair> {
    let meant: FxHashSet<_> = unwanted.iter().flat_map(signature_of).collect();
    let is_whole = reasoner.axioms().len() <= MOST_COPIED;
    let axioms = if is_whole { reasoner.axioms().cloned().collect() } else { reasoner.module(meant.iter().copied()) };
    let mut copy = Reasoner::of(axioms);
    let finish = |reasoner: &mut Reasoner| {
        if reasoner.axioms().len() <= MOST_FINISHED {
            reasoner.finish(budget);
        }
        is_whole && reasoner.is_complete()
    };
    let was_exact = finish(&mut copy);
    let is_sound = |reasoner: &Reasoner, class| reasoner.is_consistent() && reasoner.is_satisfiable(class);
    let (sound, empty): (Vec<Iri>, Vec<Iri>) = copy.classes().into_iter().partition(|&class| is_sound(reasoner, class));
    let before: Vec<(Iri, Vec<Iri>)> = sound.into_iter().map(|class| (class, copy.subsumers(class))).collect();
    let is_meant = |name| meant.contains(&EntityKind::Class.entity(name));

    // For each repair, also the subsumers of the classes that it makes satisfiable.
    let mut outcomes = Vec::new();
    for axiom in culprits.iter().take_while(|_| !budget.is_spent()) {
        outcomes.push(without(&mut copy, axiom, |after| {
            let mut loss = Loss { is_exact: finish(after) && was_exact, ..stated_loss(after, axiom) };
            for (class, subsumers) in before.iter().take_while(|_| !budget.is_cancelled()) {
                let class = *class;
                let gone = subsumers.iter().copied().filter(|&it| !after.is_subclass(class, it));
                loss.subsumptions.extend(gone.filter(|&it| !(is_meant(class) && is_meant(it))).map(|it| (class, it)));
            }
            let mended: FxHashSet<Iri> = empty.iter().copied().filter(|&class| is_sound(after, class)).collect();
            let gained: FxHashSet<(Iri, Iri)> = mended
                .iter()
                .flat_map(|&class| after.subsumers(class).into_iter().map(move |it| (class, it)))
                .collect();
            (loss, mended, gained)
        }));
    }
    let possible: FxHashSet<(Iri, Iri)> = outcomes.iter().flat_map(|it| it.2.iter().copied()).collect();
    let mut losses = outcomes.into_iter().zip(culprits.clone()).map(|((mut loss, mended, gained), axiom)| {
        let subject = expansion(&axiom).map(|it| it.0);
        loss.subsumptions.extend(possible.difference(&gained).filter(|(class, _)| mended.contains(class)));
        let depth = |class| if is_sound(reasoner, class) { reasoner.subsumers(class).len() } else { 0 };
        loss.subsumptions.sort_by_cached_key(|&(sub, sup)| {
            (Some(sub) != subject, std::cmp::Reverse(depth(sup)), !is_meant(sub), sub, sup)
        });
        loss
    });
    let mut repairs: Vec<Repair> = culprits.into_iter().map(|axiom| Repair { axiom, loss: losses.next() }).collect();
    repairs.sort_by_key(|repair| repair.loss.as_ref().map_or(usize::MAX, Loss::size));
    repairs
}

/// What the axiom says that no subsumption between names shows.
fn stated_loss(reasoner: &Reasoner, axiom: &Axiom) -> Loss {
    let below =
        |concept: &Concept| concept.as_class().map_or(1, |class| reachable([class], |it| reasoner.children(it)).len());
    let pairs = |all: &[Concept]| {
        let sizes: Vec<usize> = all.iter().map(below).collect();
        (sizes.iter().sum::<usize>().pow(2) - sizes.iter().map(|it| it * it).sum::<usize>()) / 2
    };
    let has_restriction = |concept: &Concept| concept.conjuncts().iter().any(|it| it.as_class().is_none());
    let (disjoint_pairs, restricted) = match axiom {
        Axiom::DisjointClasses(all)
        | Axiom::DisjointUnion(_, all)
        | Axiom::SubClass(Concept::And(all), Concept::Bottom) => (pairs(all), 0),
        Axiom::SubClass(sub @ Concept::Class(_), Concept::Not(other)) => (pairs(&[sub.clone(), (**other).clone()]), 0),
        Axiom::SubClass(sub @ Concept::Class(_), sup) if has_restriction(sup) => (0, below(sub)),
        Axiom::EquivalentClasses(all) if all.iter().any(has_restriction) => {
            (0, all.iter().find(|it| it.as_class().is_some()).map_or(0, below))
        }
        _ => (0, 0),
    };
    Loss { disjoint_pairs, restricted, ..Loss::default() }
}
