//! ELI saturation of a module, whose contexts are sets of terms. It is the tableau's cache.
//!
//! The calculus is that of Baader, Horrocks, Lutz and Sattler, "An Introduction to Description Logic" (2017), chapter 6:
//!
//! | Rule | From | To |
//! |---|---|---|
//! | i.CR1 | `A ∈ K` | `K ⊑ A` |
//! | i.CR2 | `M ⊑ B` for all `B ∈ K`, `K ⊑ C` | `M ⊑ C` |
//! | i.CR3 | `M ⊑ ∃r.N`, `N ⊑ ∀r⁻.A` | `M ⊑ A` |
//! | i.CR4 | `M ⊑ ∃r.N`, `M ⊑ ∀r.A` | `M ⊑ ∃r.(N ∪ {A})` |
//!
//! It runs on any program, passing over choices; [`Saturation::is_finished`] says where that lost nothing.

mod coupling;
mod critical;

pub use coupling::LocalModel;
use coupling::LocalTest;
use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::program::{Goal, Kind, Program, Term};
use super::theory::RoleId;
use crate::reasoner::Budget;

/// Bounds the memory, at some fifteen bytes for a term in a label.
const MAX_SIZE: usize = 120_000_000;
/// What a context or a link counts for against that bound.
const CONTEXT_SIZE: usize = 32;
const LINK_SIZE: usize = 3;
/// Reading the clock costs about as much as a step.
const STEPS_PER_CLOCK: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ContextId(u32);

/// The terms that a context starts from, sorted, and whether it stands for data values.
type Core = (SmallVec<[Term; 2]>, bool);

/// The successors that an `∃` asks for in one of its fillers.
#[derive(Clone, Copy)]
struct Link {
    role: RoleId,
    filler: Term,
    count: u64,
    /// Whether they must differ from some other successor.
    is_distinct: bool,
    /// The context of the filler alone, and the one that also has what the `∀` of the source add.
    base: ContextId,
    target: ContextId,
}

#[derive(Default)]
struct Context {
    label: Vec<Term>,
    members: FxHashSet<Term>,
    fingerprint: u128,
    /// How much of the label the rules have seen.
    processed: usize,
    universals: Vec<(RoleId, Term)>,
    /// `⊥` and doubts, which every predecessor inherits.
    inherited: Vec<Term>,
    /// The terms that saturation has no rule for.
    passed_over: Vec<Term>,
    test: Option<Box<LocalTest>>,
    links: Vec<Link>,
    /// Edges that carry terms both ways: between individuals, and from an element to itself.
    joins: Vec<(RoleId, ContextId)>,
    /// By the role that leads from here back to them.
    predecessors: Vec<(RoleId, Vec<ContextId>)>,
    /// How many links and universals have been checked against each other.
    checked: (usize, usize),
    individual: Option<usize>,
    is_data: bool,
    is_active: bool,
    is_stale: bool,
}

impl Context {
    fn has(&self, term: Term) -> bool {
        term == Term::TOP || self.members.contains(&term)
    }
}

pub struct Saturation<'a> {
    program: &'a Program,
    contexts: Vec<Context>,
    ids: FxHashMap<Core, ContextId>,
    joined: FxHashSet<(ContextId, RoleId, ContextId)>,
    /// The contexts with terms to process, and those whose links may need larger targets.
    active: Vec<ContextId>,
    stale: VecDeque<ContextId>,
    seen_unions: FxHashSet<Term>,
    size: usize,
    /// By context. Empty where the budget or the memory ran out.
    finished: Vec<bool>,
    cached: FxHashSet<u128>,
}

impl<'a> Saturation<'a> {
    /// With a context for each individual.
    pub fn new(program: &'a Program) -> Saturation<'a> {
        let mut saturation = Saturation {
            program,
            contexts: Vec::new(),
            ids: FxHashMap::default(),
            joined: FxHashSet::default(),
            active: Vec::new(),
            stale: VecDeque::new(),
            seen_unions: FxHashSet::default(),
            size: 0,
            finished: Vec::new(),
            cached: FxHashSet::default(),
        };
        for (individual, &nominal) in program.nominals.iter().enumerate() {
            let context = saturation.context([nominal], false);
            saturation.at(context).individual = Some(individual);
        }
        saturation
    }

    /// The context of a goal, which starts with the terms that are known to follow from it.
    pub fn ask(&mut self, goal: Goal, known: impl IntoIterator<Item = Term>) -> ContextId {
        let nominal = goal.individual.map(|individual| self.program.nominals[individual]);
        let context = self.context(nominal.into_iter().chain([goal.term]), false);
        for term in known {
            self.add(context, term);
        }
        context
    }

    /// Whether it came to an end.
    fn saturate(&mut self, budget: &Budget) -> bool {
        self.finished.clear();
        self.cached.clear();
        let mut found = Vec::new();
        for step in 0usize.. {
            if self.size > MAX_SIZE || step % STEPS_PER_CLOCK == 0 && budget.is_spent() {
                return false;
            } else if let Some(context) = self.active.pop() {
                self.process(context, &mut found);
            } else if let Some(context) = self.stale.pop_front() {
                self.apply_icr4(context);
            } else {
                break;
            }
        }
        true
    }

    /// Sound even where the run was cut short.
    pub fn label(&self, context: ContextId) -> &[Term] {
        &self.get(context).label
    }

    pub fn is_unsatisfiable(&self, context: ContextId) -> bool {
        self.get(context).has(Term::BOTTOM)
    }

    /// All that follows from one term, closed under the program's rules, if that has been worked out.
    pub fn consequences(&self, term: Term) -> Option<&[Term]> {
        let context = *self.ids.get(&core([term], false)).filter(|_| !self.finished.is_empty())?;
        Some(if self.is_unsatisfiable(context) { &[Term::BOTTOM] } else { self.label(context) })
    }

    fn get(&self, context: ContextId) -> &Context {
        &self.contexts[context.0 as usize]
    }

    fn at(&mut self, context: ContextId) -> &mut Context {
        &mut self.contexts[context.0 as usize]
    }

    fn context(&mut self, terms: impl IntoIterator<Item = Term>, is_data: bool) -> ContextId {
        let core = core(terms, is_data);
        if let Some(&context) = self.ids.get(&core) {
            return context;
        }
        let context = ContextId(self.contexts.len() as u32);
        self.contexts.push(Context { is_data, ..Context::default() });
        self.size += CONTEXT_SIZE + core.0.len();
        self.apply_icr1(context, &core);
        self.ids.insert(core, context);
        context
    }

    /// i.CR1, with what holds of every object.
    ///
    /// ```text
    /// ─────  A ∈ K
    /// K ⊑ A
    /// ```
    fn apply_icr1(&mut self, context: ContextId, (terms, is_data): &Core) {
        let universal = if *is_data { &[][..] } else { &self.program.universal };
        for &term in terms.iter().chain(universal) {
            self.add(context, term);
        }
    }

    /// i.CR2, for the rules with `term` in `K`. Absorption has left at most two terms in each `K`.
    ///
    /// ```text
    /// M ⊑ B for all B ∈ K    K ⊑ C
    /// ────────────────────────────
    ///            M ⊑ C
    /// ```
    fn apply_icr2(&mut self, id: ContextId, term: Term, found: &mut Vec<(Term, Term)>) {
        let context = self.get(id);
        self.program.conclusions(term, context.label.iter().copied(), |other| context.has(other), found);
        for (_, conclusion) in found.drain(..) {
            self.add(id, conclusion);
        }
    }

    fn add(&mut self, id: ContextId, term: Term) {
        let context = &mut self.contexts[id.0 as usize];
        if term != Term::TOP && context.members.insert(term) {
            context.label.push(term);
            context.fingerprint = context.fingerprint.wrapping_add(term.fingerprint());
            self.size += 1;
            if !std::mem::replace(&mut context.is_active, true) {
                self.active.push(id);
            }
        }
    }

    fn process(&mut self, id: ContextId, found: &mut Vec<(Term, Term)>) {
        while let Some(&term) = self.get(id).label.get(self.get(id).processed) {
            self.at(id).processed += 1;
            let context = self.get(id);
            if term == Term::BOTTOM {
                self.pass_back(id, term);
            } else if !context.has(Term::BOTTOM) {
                self.apply_icr2(id, term, found);
                self.apply(id, term);
            }
        }
        self.at(id).is_active = false;
    }

    fn apply(&mut self, id: ContextId, term: Term) {
        let program = self.program;
        match program[term].kind {
            Kind::All(role, filler) => {
                self.at(id).universals.push((role, filler));
                self.apply_icr3(id, role, filler);
                if self.get(id).links.iter().any(|link| program.roles().is_sub(link.role, role)) {
                    self.mark_stale(id);
                }
            }
            Kind::Exists(role, ref fillers) => {
                let is_distinct = !matches!(**fillers, [(_, 1)]);
                for &(filler, count) in fillers {
                    let base = self.context([filler], program.roles().is_data(role));
                    if !is_distinct && self.get(id).individual.is_some() && self.get(base).individual.is_some() {
                        self.join(id, role, base);
                    } else {
                        self.at(id).links.push(Link { role, filler, count, is_distinct, base, target: base });
                        self.connect(id, role, base);
                        self.mark_stale(id);
                    }
                }
            }
            Kind::Loop(role) => self.join(id, role, id),
            Kind::Doubt(_) => self.pass_back(id, term),
            Kind::Or(ref cases) => {
                self.at(id).passed_over.push(term);
                // The tableau will try these cases, and can then start from what their successors have.
                if !self.get(id).is_data && self.seen_unions.insert(term) {
                    for &case in cases {
                        self.context([case], false);
                    }
                }
            }
            Kind::AtMost(..) | Kind::Nominal(_) | Kind::Somewhere(_) => self.at(id).passed_over.push(term),
            _ => {}
        }
    }

    /// i.CR3, for a new `∀`. [`Saturation::connect`] applies it to a new link.
    ///
    /// ```text
    /// M ⊑ ∃r.N    N ⊑ ∀r⁻.A
    /// ─────────────────────
    ///         M ⊑ A
    /// ```
    fn apply_icr3(&mut self, id: ContextId, role: RoleId, filler: Term) {
        let roles = self.program.roles();
        self.tell_predecessors(id, filler, |back| roles.is_sub(back, role));
    }

    /// R⊥, which doubts follow too: every predecessor gets the term.
    fn pass_back(&mut self, id: ContextId, term: Term) {
        self.at(id).inherited.push(term);
        self.tell_predecessors(id, term, |_| true);
    }

    fn tell_predecessors(&mut self, id: ContextId, term: Term, is_reached: impl Fn(RoleId) -> bool) {
        let predecessors = std::mem::take(&mut self.at(id).predecessors);
        for (_, sources) in predecessors.iter().filter(|(back, _)| is_reached(*back)) {
            for &source in sources.iter() {
                self.add(source, term);
            }
        }
        self.at(id).predecessors = predecessors;
    }

    /// Records a new link, and applies i.CR3 and R⊥ to it.
    fn connect(&mut self, source: ContextId, role: RoleId, target: ContextId) {
        let (program, back) = (self.program, role.inverse());
        self.size += LINK_SIZE;
        let context = self.at(target);
        match context.predecessors.iter_mut().find(|(other, _)| *other == back) {
            Some((_, sources)) => sources.push(source),
            None => context.predecessors.push((back, vec![source])),
        }
        let mut terms = carried(program, back, &context.universals).collect::<SmallVec<[_; 16]>>();
        terms.extend_from_slice(&context.inherited);
        for &term in terms.iter().chain(program.range(back)) {
            self.add(source, term);
        }
    }

    fn join(&mut self, a: ContextId, role: RoleId, b: ContextId) {
        for (from, role, to) in [(a, role, b), (b, role.inverse(), a)] {
            if self.joined.insert((from, role, to)) {
                self.at(from).joins.push((role, to));
                self.connect(from, role, to);
            }
        }
        if a == b {
            for &term in self.program.loops(role).iter() {
                self.add(a, term);
            }
        }
    }

    fn mark_stale(&mut self, id: ContextId) {
        if !std::mem::replace(&mut self.at(id).is_stale, true) {
            self.stale.push_back(id);
        }
    }

    /// i.CR4. It waits until no other rule applies, and takes all `∀` at once, so that the sets in between are never built.
    ///
    /// ```text
    /// M ⊑ ∃r.N    M ⊑ ∀r.A
    /// ────────────────────
    ///  M ⊑ ∃r.(N ∪ {A})
    /// ```
    fn apply_icr4(&mut self, id: ContextId) {
        let program = self.program;
        let context = self.at(id);
        context.is_stale = false;
        let now = (context.links.len(), context.universals.len());
        let (old_links, old_universals) = std::mem::replace(&mut context.checked, now);
        for place in 0..if context.has(Term::BOTTOM) { 0 } else { now.0 } {
            let Context { links, universals, .. } = self.get(id);
            let Link { role, filler, base, target, .. } = links[place];
            let owed =
                |from: usize| carried(program, role, &universals[from..]).chain(program.range(role).iter().copied());
            if owed(if place < old_links { old_universals } else { 0 }).all(|term| self.get(target).has(term)) {
                continue;
            }
            let terms: Vec<_> = owed(0).filter(|&term| !self.get(base).has(term)).chain([filler]).collect();
            let larger = self.context(terms, program.roles().is_data(role));
            if larger != target {
                self.at(id).links[place].target = larger;
                self.connect(id, role, larger);
            }
        }
    }
}

fn core(terms: impl IntoIterator<Item = Term>, is_data: bool) -> Core {
    let mut terms: SmallVec<_> = terms.into_iter().filter(|&term| term != Term::TOP).collect();
    terms.sort_unstable();
    terms.dedup();
    (terms, is_data)
}

/// What some `∀` carry over an edge of a role.
fn carried(program: &Program, role: RoleId, universals: &[(RoleId, Term)]) -> impl Iterator<Item = Term> {
    universals.iter().filter(move |&&(over, _)| program.roles().is_sub(role, over)).map(|&(_, filler)| filler)
}
