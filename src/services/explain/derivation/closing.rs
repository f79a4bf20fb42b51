//! The rules that look at many facts at once, and so wait until no other fires: matchings and simulations.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::terms::{Shape, Term};
use super::{Axioms, Claim, Derivation, FactId, Rule};
use crate::model::{Axiom, EntityKind, Iri};
use crate::reasoner::matching::maximum_matching;

/// A context, and a `gfp` name that is assumed to hold there.
type Pair = (Term, Term);

#[derive(Default)]
pub struct Closing<'a> {
    /// The facts that give distinct successors, each with their contexts.
    pub supplies: Vec<(FactId, Vec<Term>)>,
    /// For a context, the wanted n-ary restrictions whose first filler holds there.
    pub demands: FxHashMap<Term, Vec<Term>>,
    /// The wanted names of which it is not known yet whether they are `gfp` names.
    pub unchecked: Vec<Iri>,
    definitions: IndexMap<Term, (Term, &'a Arc<Axiom>), FxBuildHasher>,
}

/// What a context's fitting a definition rests on.
#[derive(Default)]
struct Grounds<'a> {
    facts: Vec<FactId>,
    axioms: Vec<&'a Arc<Axiom>>,
    pairs: Vec<Pair>,
}

impl<'a> Derivation<'a> {
    /// Returns whether there is something new.
    pub(super) fn close(&mut self) -> bool {
        self.find_definitions();
        if self.queue.is_empty() {
            let mut pairs = IndexSet::<(FactId, Term), FxBuildHasher>::default();
            for (supply, targets) in &self.closing.supplies {
                let demands = targets.iter().filter_map(|target| self.closing.demands.get(target)).flatten();
                pairs.extend(demands.map(|&demand| (*supply, demand)));
            }
            for (supply, demand) in pairs {
                self.matching(supply, demand);
            }
        }
        if self.queue.is_empty() && !self.closing.definitions.is_empty() {
            self.simulation();
        }
        !self.queue.is_empty()
    }

    /// `C ⊑ ∃r.(C1, …, Cn)`, `r ⊑ s`, and for each `Dj` its own `Ci ⊑ Dj`, give `C ⊑ ∃s.(D1, …, Dm)`.
    fn matching(&mut self, supply: FactId, demand: Term) -> Option<()> {
        let Claim::Holds(context, supplied) = self.fact(supply).claim else { return None };
        if self.known.contains_key(&Claim::Holds(context, demand)) || self.budget.is_spent() {
            return None;
        }
        let (Shape::Distinct(role, have), Shape::Distinct(sup, need)) =
            (self.terms.shape(supplied).clone(), self.terms.shape(demand).clone())
        else {
            return None;
        };
        let path = self.roles.path(&[role]);
        let mut axioms: Axioms = self.roles.widening(path, sup)?.clone();
        let targets: Vec<_> = have.iter().map(|&(filler, _)| self.target(role, filler)).collect();
        let fit = |have: usize, need: Term| self.settled(Claim::Holds(targets[have].0, need));
        let fitting = |need| (0..have.len() as u32).filter(|&at| fit(at as usize, need).is_some()).collect();
        let fits: Vec<Vec<u32>> = need.iter().map(|&(need, _)| fitting(need)).collect();
        let counts = |all: &[(Term, u32)]| all.iter().map(|&(_, count)| u64::from(count)).collect::<Vec<_>>();
        let matching = maximum_matching(&counts(&have), &counts(&need), &fits);
        if !matching.starved.is_empty() {
            return None;
        }
        let (mut premises, mut pairs) = (vec![supply], Vec::new());
        for (at, served) in matching.served.iter().enumerate() {
            for need in served.iter().map(|&(demand, _)| need[demand as usize].0) {
                premises.extend(fit(at, need));
                axioms.extend(targets[at].1.iter().copied());
                pairs.push((have[at].0, need));
            }
        }
        self.infer(Claim::Holds(context, demand), Rule::Matching(self.pairings.len() as u32), &premises, &axioms);
        self.pairings.push(pairs);
        Some(())
    }

    fn find_definitions(&mut self) {
        while let Some(name) = self.closing.unchecked.pop() {
            for axiom in self.reasoner.axioms_about(EntityKind::Class.entity(name)) {
                if let Axiom::Gfp(defined, body) = &**axiom
                    && *defined == name
                    && body.is_plain_el()
                {
                    let definition = (self.terms.of(body), axiom);
                    self.closing.definitions.insert(self.terms.intern(Shape::Class(name)), definition);
                    self.read(axiom, |_| true);
                }
            }
        }
    }

    /// A set of pairs `(C, X)` in which each `C` fits the definition of `X`, given all the pairs, gives `C ⊑ X`.
    fn simulation(&mut self) {
        let contexts = self.entry(Term::TOP).holders.clone().into_iter().map(|id| self.fact(id).claim.subject());
        let pairs = contexts.flat_map(|context| self.closing.definitions.keys().map(move |&name| (context, name)));
        let mut pairs: Vec<Pair> = pairs.filter(|&(at, name)| self.settled(Claim::Holds(at, name)).is_none()).collect();
        let mut assumed: FxHashSet<Pair> = pairs.iter().copied().collect();
        loop {
            let before = pairs.len();
            pairs.retain(|&pair| self.fits(pair, &assumed, &mut Grounds::default()) || !assumed.remove(&pair));
            if self.budget.is_spent() {
                return;
            }
            if pairs.len() == before {
                break;
            }
        }
        // The nearest pair with those that it needs. The rest get their turn if that is not enough.
        let Some(&start) = pairs.iter().min_by_key(|(context, _)| self.entries[context.index()].depth) else { return };
        let (mut grounds, mut used) = (Grounds::default(), IndexSet::<Pair, FxBuildHasher>::from_iter([start]));
        let mut next = 0;
        while let Some(&pair) = used.get_index(next) {
            next += 1;
            self.fits(pair, &assumed, &mut grounds);
            used.extend(grounds.pairs.drain(..));
        }
        let rule = Rule::Simulation(self.pairings.len() as u32);
        for &(at, name) in used.iter() {
            self.infer(Claim::Holds(at, name), rule, &grounds.facts, &grounds.axioms);
        }
        self.pairings.push(used.into_iter().collect());
    }

    fn fits(&self, (context, name): Pair, assumed: &FxHashSet<Pair>, grounds: &mut Grounds<'a>) -> bool {
        let (body, axiom) = self.closing.definitions[&name];
        grounds.axioms.push(axiom);
        self.meets(context, body, assumed, grounds)
    }

    fn meets(&self, context: Term, term: Term, assumed: &FxHashSet<Pair>, grounds: &mut Grounds<'a>) -> bool {
        if let Some(fact) = self.settled(Claim::Holds(context, term)) {
            grounds.facts.push(fact);
            return true;
        }
        match *self.terms.shape(term) {
            Shape::And(..) => {
                self.terms.conjuncts(term).into_iter().all(|it| self.meets(context, it, assumed, grounds))
            }
            Shape::Exists(role, filler) => self.entries[context.index()].links.iter().any(|&link| {
                let Claim::Link(_, path, target) = self.fact(link).claim else { return false };
                let Some(widening) = self.roles.widening(path, role) else { return false };
                let mut own = Grounds { facts: vec![link], axioms: widening.to_vec(), pairs: Vec::new() };
                self.meets(target, filler, assumed, &mut own) && {
                    grounds.facts.append(&mut own.facts);
                    grounds.axioms.append(&mut own.axioms);
                    grounds.pairs.append(&mut own.pairs);
                    true
                }
            }),
            _ => {
                grounds.pairs.push((context, term));
                assumed.contains(&(context, term))
            }
        }
    }
}
