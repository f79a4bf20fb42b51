//! A small saturation that records how it came to each fact.
//!
//! The live saturation keeps no proofs, so that classification pays nothing for them. This one starts from a question,
//! reads an axiom only once a name on its left side has turned up, finishes the contexts near the question before those
//! further off, and stops at the goal. It is sound, and need not be complete: what it misses is left to a black box.
//!
//! It has the rules of EL (`rules`) with matchings and simulations (`closing`). Over the few axioms of a justification it
//! can go on with those of ELI and FL⁻ (`universal`), counting (`counting`), SWRL (`swrl`), data values (`values`) and
//! proofs by cases (`cases`). These build new contexts from all that might help, and a proof keeps only what did.

mod cases;
mod closing;
mod counting;
mod reading;
mod roles;
mod rules;
mod swrl;
mod terms;
mod universal;
mod values;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub use cases::Split;
pub use roles::Path;
pub use terms::{Shape, Term, exists};

use crate::model::{self, Axiom, Concept, Entity, Iri, Role};
use crate::reasoner::{Budget, Reasoner};
use terms::{Terms, Use};

/// Past this, the black box is the better bet.
const MOST_FACTS: usize = 1_500_000;
/// The same beyond EL, where cases multiply the contexts.
const MOST_FACTS_BEYOND: usize = 200_000;

pub type FactId = u32;
pub type Axioms<'a> = SmallVec<[&'a Arc<Axiom>; 2]>;

/// A term names the context of its instances.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Claim {
    /// `C ⊑ D`
    Holds(Term, Term),
    /// `C ⊑ ∃path.D`, where `D` has a context.
    Link(Term, Path, Term),
    /// `C ⊑ ∀path.D`, where `D` has a context.
    All(Term, Path, Term),
}

impl Claim {
    pub fn subject(self) -> Term {
        let (Claim::Holds(subject, _) | Claim::Link(subject, ..) | Claim::All(subject, ..)) = self;
        subject
    }
}

/// The inferences. The function that applies one gives its premises.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Given,
    Told,
    /// It says no more than its one premise: a conjunct of it, a union with it, or a link for it.
    Part,
    Both,
    Disjoint,
    Range,
    Successor,
    EmptySuccessor,
    /// With the parts of the chain that the two links serve as.
    Chain(Path, Path),
    /// With its number among the derivation's pairings.
    Matching(u32),
    Simulation(u32),
    /// With the number of its supplies, as for the next.
    Strengthened(u32),
    Back,
    Compared,
    /// With its number among the derivation's unfoldings.
    Unfolded(u32),
    AtMostOne,
    /// With its number among the pairings.
    Apart(u32),
    Negation,
    /// With the number of its split.
    Cases(u32),
    /// What is known of an individual holds of whatever is that individual.
    Same,
    Values,
    /// With its number among the derivation's bindings.
    Swrl(u32),
}

/// Why a new context may have a conjunct. It is a premise only of the proofs that use the conjunct.
#[derive(Clone)]
pub struct Supply<'a> {
    pub conjunct: Term,
    pub fact: FactId,
    /// The role inclusions that it takes.
    pub axioms: Axioms<'a>,
    /// Whether the conjunct says of a successor that it has this predecessor.
    pub is_inverse: bool,
}

/// `r1 ∘ … ∘ rn ⊑ s`, and the axioms that give it.
pub struct Unfolding<'a> {
    pub chain: Vec<Role>,
    pub implied: Role,
    pub axioms: Axioms<'a>,
}

pub struct Fact<'a> {
    pub claim: Claim,
    pub rule: Rule,
    pub premises: SmallVec<[FactId; 4]>,
    pub axioms: Axioms<'a>,
    /// How many uses of axioms its proof has.
    cost: u32,
    is_settled: bool,
}

/// What is known of a term, and of its context if it has one.
#[derive(Default)]
struct Entry<'a> {
    /// Whether it is composed wherever its parts hold.
    is_wanted: bool,
    uses: Vec<Use<'a>>,
    holders: Vec<FactId>,
    /// How many links lie between the question and its context.
    depth: Option<u32>,
    /// The settled facts of the form `C ⊑ D` about its context, each with its `D`.
    facts: Vec<(Term, FactId)>,
    links: Vec<FactId>,
    backlinks: Vec<FactId>,
    /// The restrictions that the context can fill, each with the fact that it has the filler.
    offers: Vec<(Role, Term, FactId)>,
}

pub struct Derivation<'a> {
    reasoner: &'a Reasoner,
    budget: &'a Budget,
    pub terms: Terms,
    pub roles: roles::Roles<'a>,
    pub facts: Vec<Fact<'a>>,
    /// For each matching and simulation: what there is, and what it stands in for.
    pub pairings: Vec<Vec<(Term, Term)>>,
    pub supplies: Vec<Vec<Supply<'a>>>,
    pub unfoldings: Vec<Unfolding<'a>>,
    pub splits: Vec<Split<'a>>,
    /// For each use of a SWRL rule: its variables with their values.
    pub bindings: Vec<Vec<(Iri, model::Term)>>,
    entries: Vec<Entry<'a>>,
    contexts: Vec<Term>,
    known: FxHashMap<Claim, FactId>,
    queue: BinaryHeap<Reverse<(u32, u32, FactId)>>,
    met: FxHashSet<Entity>,
    /// The left sides that have been read, each by its axiom and its place there.
    read: FxHashSet<(*const Axiom, usize)>,
    /// The first member of each disjointness axiom that a context has.
    members: FxHashMap<(Term, *const Axiom), FactId>,
    closing: closing::Closing<'a>,
    /// All axioms, sorted, once the rules beyond EL are on.
    beyond: Option<Vec<&'a Arc<Axiom>>>,
    universals: universal::Universals,
    /// The at-most restrictions whose clashes are looked for.
    limits: FxHashSet<Term>,
    /// A context is split into cases once. Its cases are split further.
    divided: FxHashSet<Term>,
    values: values::Values<'a>,
}

impl<'a> Derivation<'a> {
    pub fn new(reasoner: &'a Reasoner, budget: &'a Budget) -> Derivation<'a> {
        let mut derivation = Derivation {
            reasoner,
            budget,
            terms: Terms::default(),
            roles: roles::Roles::default(),
            facts: Vec::new(),
            pairings: Vec::new(),
            supplies: Vec::new(),
            unfoldings: Vec::new(),
            splits: Vec::new(),
            bindings: Vec::new(),
            entries: Vec::new(),
            contexts: Vec::new(),
            known: FxHashMap::default(),
            queue: BinaryHeap::new(),
            met: FxHashSet::default(),
            read: FxHashSet::default(),
            members: FxHashMap::default(),
            closing: closing::Closing::default(),
            beyond: None,
            universals: Default::default(),
            limits: FxHashSet::default(),
            divided: FxHashSet::default(),
            values: Default::default(),
        };
        derivation.read_nameless(reasoner.global_axioms());
        derivation
    }

    /// Turns on all other rules, and reads every axiom. It is for a few axioms only.
    pub fn go_beyond_el(&mut self) {
        let mut axioms: Vec<_> = self.reasoner.axioms().collect();
        axioms.sort_unstable();
        self.beyond = Some(axioms.clone());
        for axiom in axioms {
            self.read(axiom, |_| true);
        }
    }

    /// Tries the rules beyond EL, those with the simpler proofs first. Returns whether there is something new.
    fn close_beyond_el(&mut self) -> bool {
        let stages: [fn(&mut Self); 5] = [
            |it| {
                it.apply_universals();
                it.apply_counting();
                it.apply_swrl();
                it.compare_values();
                it.join_cases();
            },
            Self::move_negations,
            Self::split_unions,
            Self::unfold_chains,
            Self::split_on_excluded_middle,
        ];
        let size = |it: &Self| (it.facts.len(), it.terms.len(), it.splits.len());
        let before = size(self);
        self.beyond.is_some()
            && stages.into_iter().any(|stage| {
                stage(self);
                size(self) != before
            })
    }

    /// The contexts that are not known to be empty.
    fn live_contexts(&self) -> Vec<Term> {
        self.contexts.iter().copied().filter(|&it| self.settled(Claim::Holds(it, Term::BOTTOM)).is_none()).collect()
    }

    fn wanted(&self) -> impl Iterator<Item = Term> {
        self.terms.iter().zip(&self.entries).filter(|(_, entry)| entry.is_wanted).map(|(term, _)| term)
    }

    fn is_spent(&self) -> bool {
        self.facts.len() > if self.beyond.is_some() { MOST_FACTS_BEYOND } else { MOST_FACTS } || self.budget.is_spent()
    }

    /// The fact that `sub ⊑ sup`, or else that `sub ⊑ ⊥`.
    pub fn derive(&mut self, sub: &Concept, sup: &Concept) -> Option<FactId> {
        let (sub, sup) = (self.terms.of(sub), self.terms.of(sup));
        self.want(sup);
        self.open(sub, 0);
        self.run(&[Claim::Holds(sub, sup), Claim::Holds(sub, Term::BOTTOM)])
    }

    /// The fact that `⊤` or an individual is empty.
    pub fn contradict(&mut self) -> Option<FactId> {
        let individuals = self.reasoner.individuals().into_iter().map(|name| self.terms.intern(Shape::Nominal(name)));
        let inhabited: Vec<Term> = [Term::TOP].into_iter().chain(individuals).collect();
        for &term in inhabited.iter() {
            self.open(term, 0);
        }
        self.run(&inhabited.iter().map(|&term| Claim::Holds(term, Term::BOTTOM)).collect::<Vec<_>>())
    }

    fn run(&mut self, goals: &[Claim]) -> Option<FactId> {
        if let Some(fact) = goals.iter().find_map(|&goal| self.settled(goal)) {
            return Some(fact);
        }
        let goals: FxHashSet<Claim> = goals.iter().copied().collect();
        for turn in 0usize.. {
            if (turn % 64 == 0 || self.queue.is_empty()) && self.is_spent() {
                break;
            }
            let Some(Reverse((_, _, id))) = self.queue.pop() else {
                if self.close() || self.close_beyond_el() { continue } else { break }
            };
            if !std::mem::replace(&mut self.facts[id as usize].is_settled, true) {
                self.settle(id);
                if goals.contains(&self.fact(id).claim) {
                    return Some(id);
                }
            }
        }
        None
    }

    pub fn fact(&self, id: FactId) -> &Fact<'a> {
        &self.facts[id as usize]
    }

    /// The axioms that the proofs of these facts use, each once.
    pub fn support(&self, facts: &[FactId]) -> Vec<Arc<Axiom>> {
        let (mut seen, mut pending) = (FxHashSet::default(), facts.to_vec());
        let mut axioms = Vec::new();
        while let Some(fact) = pending.pop().map(|id| self.fact(id)) {
            axioms.extend(fact.axioms.iter().map(|&axiom| axiom.clone()));
            pending.extend(fact.premises.iter().filter(|&&premise| seen.insert(premise)));
        }
        axioms.sort_unstable();
        axioms.dedup();
        axioms
    }

    fn entry(&mut self, term: Term) -> &mut Entry<'a> {
        if self.entries.len() <= term.index() {
            self.entries.resize_with(self.terms.len(), Entry::default);
        }
        &mut self.entries[term.index()]
    }

    fn settled(&self, claim: Claim) -> Option<FactId> {
        self.known.get(&claim).copied().filter(|&id| self.fact(id).is_settled)
    }

    /// The fact that a context has a term, or else that it is empty.
    fn settled_or_empty(&self, context: Term, term: Term) -> Option<FactId> {
        self.settled(Claim::Holds(context, term)).or_else(|| self.settled(Claim::Holds(context, Term::BOTTOM)))
    }

    fn open(&mut self, context: Term, depth: u32) {
        if self.entry(context).depth.is_none() {
            self.entry(context).depth = Some(depth);
            self.contexts.push(context);
            for given in [context, Term::TOP].into_iter().chain(self.terms.conjuncts(context)) {
                self.infer(Claim::Holds(context, given), Rule::Given, &[], &[]);
            }
        }
    }

    /// Opens a context that is one step further from the question than another.
    fn open_from(&mut self, source: Term, context: Term) {
        let depth = self.entry(source).depth.unwrap_or_default();
        self.open(context, depth + 1);
    }

    /// Queues a conclusion, unless it already has a proof that is as short.
    fn infer(&mut self, claim: Claim, rule: Rule, premises: &[FactId], axioms: &[&'a Arc<Axiom>]) {
        let fresh = self.facts.len() as FactId;
        let id = *self.known.entry(claim).or_insert(fresh);
        let cost = premises.iter().fold(axioms.len() as u32, |cost, &it| cost.saturating_add(self.fact(it).cost));
        if id != fresh && (self.fact(id).is_settled || self.fact(id).cost <= cost) {
            return;
        }
        let fact = Fact { claim, rule, premises: premises.into(), axioms: axioms.into(), cost, is_settled: false };
        match self.facts.get_mut(id as usize) {
            Some(old) => *old = fact,
            None => self.facts.push(fact),
        }
        let depth = self.entry(claim.subject()).depth.unwrap_or_default();
        self.queue.push(Reverse((depth, cost, id)));
    }
}
