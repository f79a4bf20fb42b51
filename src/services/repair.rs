//! The axioms whose removal alone undoes an unwanted inference, and what else each would take with it.
//!
//! Such an axiom is in every justification, so one justification has them all.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::explain::justify;
use crate::model::{Axiom, Budget, Concept, Iri, reachable};
use crate::reasoner::{Answer, Delta, Reasoner, signature_of};

/// Losses are counted on a copy of the ontology. Of a larger one, only the module of the inference is copied.
const MOST_COPIED: usize = 150_000;

pub struct Repair {
    pub axiom: Arc<Axiom>,
    /// None where the budget ran out first.
    pub loss: Option<Loss>,
}

#[derive(Default)]
pub struct Loss {
    /// The subsumptions between names that go, those with the most specific subsumer first. An unsatisfiable class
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

/// Each axiom without which the inference is known not to follow.
pub fn culprits(reasoner: &Reasoner, unwanted: &Axiom, budget: &Budget) -> Vec<Arc<Axiom>> {
    let mut axioms = justify(reasoner, unwanted, budget).axioms;
    let mut module = Reasoner::of(reasoner.module(signature_of(unwanted)));
    axioms.retain(|axiom| {
        !budget.is_spent() && without(&mut module, axiom, |it| it.entails(unwanted, budget) == Answer::No)
    });
    axioms
}

fn without<T>(reasoner: &mut Reasoner, axiom: &Arc<Axiom>, read: impl FnOnce(&mut Reasoner) -> T) -> T {
    reasoner.apply(Delta { removed: vec![axiom.clone()], ..Delta::default() });
    let result = read(reasoner);
    reasoner.apply(Delta { added: vec![axiom.clone()], ..Delta::default() });
    result
}

/// The repairs that remove each of the [`culprits`], those that lose the least first.
pub fn weigh(reasoner: &Reasoner, unwanted: &Axiom, culprits: Vec<Arc<Axiom>>, budget: &Budget) -> Vec<Repair> {
    let is_whole = reasoner.axioms().len() <= MOST_COPIED;
    let mut copy = Reasoner::of(if is_whole {
        reasoner.axioms().cloned().collect()
    } else {
        reasoner.module(signature_of(unwanted))
    });
    let (classes, meant) = (copy.classes(), signature_of(unwanted));
    let is_sound = |reasoner: &Reasoner, class| reasoner.is_consistent() && reasoner.is_satisfiable(class);
    let (sound, empty): (Vec<Iri>, Vec<Iri>) = classes.into_iter().partition(|&class| is_sound(reasoner, class));
    let is_meant = |name| meant.iter().any(|entity| entity.iri == name);

    // For each repair, also the subsumers of the classes that it makes satisfiable.
    let mut outcomes = Vec::new();
    for axiom in culprits.iter().take_while(|_| !budget.is_spent()) {
        outcomes.push(without(&mut copy, axiom, |after| {
            after.finish(budget);
            let mut loss = stated_loss(after, axiom);
            loss.is_exact = is_whole && reasoner.is_complete() && after.is_complete();
            for &class in sound.iter().take_while(|_| !budget.is_cancelled()) {
                let gone = reasoner.subsumers(class).into_iter().filter(|&it| !after.is_subclass(class, it));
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
    let mut losses = outcomes.into_iter().map(|(mut loss, mended, gained)| {
        loss.subsumptions.extend(possible.difference(&gained).filter(|(class, _)| mended.contains(class)));
        let depth = |class| if is_sound(reasoner, class) { reasoner.subsumers(class).len() } else { 0 };
        loss.subsumptions.sort_by_cached_key(|&(sub, sup)| (std::cmp::Reverse(depth(sup)), !is_meant(sub), sub, sup));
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
