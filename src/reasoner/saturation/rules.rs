//! The rules of EL saturation, applied to one context at a time. The calculus stands in the parent module.
//!
//! `C` is the context in hand, and `C →r D` a link.

use smallvec::SmallVec;

use super::fact::{Context, Fact, FactSet, Kind, RoleId, Subcontext, Term};
use super::graph::{Network, State};
use super::index::Index;
use super::watches::Watch;

/// Works out what the facts of a context give to its predecessors: its propagations.
#[derive(Default)]
pub struct Propagator {
    /// Each `∃s.F` on a left side whose `F` is among the facts.
    existentials: Vec<(RoleId, Term)>,
    /// Paths through an extended context are followed by automata, so its links are not composed.
    is_extended: bool,
    pub found: Vec<Fact>,
}

impl Propagator {
    pub fn prepare(&mut self, index: &Index, is_extended: bool, facts: &[Fact]) {
        self.is_extended = is_extended;
        self.existentials.clear();
        for term in facts.iter().filter_map(|fact| fact.term()) {
            if index.nodes[term.index()].is_filler {
                self.existentials.extend_from_slice(index.existentials(term));
            }
        }
    }

    /// What the prepared facts give to a predecessor over `role`.
    pub fn find(&mut self, index: &Index, network: &Network, role: RoleId, facts: &[Fact], queue: &mut Vec<Context>) {
        self.found.clear();
        self.compose_existentials(index, role);
        self.compose_links(index, network, role, facts, queue);
    }

    /// R∃⁺ (CR5, R3), fused with R⊥, which is the case of `F = ⊥` over any role: see `Index::propagate_bottom`.
    ///
    /// ```text
    /// E →r C    C ⊑ F    r ⊑* s
    /// ─────────────────────────  ∃s.F stands on a left side
    ///         E ⊑ ∃s.F
    /// ```
    fn compose_existentials(&mut self, index: &Index, role: RoleId) {
        let fitting = self.existentials.iter().filter(|&&(wanted, _)| index.roles.is_sub(role, wanted));
        self.found.extend(fitting.map(|&(_, term)| Fact::holds(term)));
    }

    /// R∘
    ///
    /// ```text
    /// E →r C    C →q D    r ⊑* a    q ⊑* b
    /// ────────────────────────────────────  a ∘ b ⊑ u
    ///                E →u D
    /// ```
    fn compose_links(
        &mut self,
        index: &Index,
        network: &Network,
        role: RoleId,
        facts: &[Fact],
        queue: &mut Vec<Context>,
    ) {
        let compositions = index.roles.compositions(role);
        if compositions.is_empty() || self.is_extended {
            return;
        }
        for link in facts.iter().filter_map(|fact| fact.subcontext()) {
            let next = network.edge(link);
            if next.is_extended {
                continue;
            }
            for &(_, implied) in compositions.iter().filter(|&&(right, _)| index.roles.is_sub(next.role, right)) {
                let link = if implied == next.role { link } else { network.subcontext(implied, next.target, queue) };
                self.found.push(Fact::link(link));
            }
        }
    }
}

/// The facts of the context in hand, as a set and in the order in which they came.
#[derive(Default)]
pub struct Derived {
    pub set: FactSet,
    pub list: Vec<Fact>,
}

impl Derived {
    #[inline]
    pub fn add(&mut self, fact: Fact) {
        if self.set.insert(fact) {
            self.list.push(fact);
        }
    }

    pub fn clear(&mut self) {
        self.set.unload(&self.list);
        self.list.clear();
    }
}

/// Hands the stored facts that a conclusion stands for to `store`.
#[inline]
pub fn resolve(
    index: &Index,
    fact: Fact,
    own_subcontext: impl FnOnce(RoleId) -> Subcontext,
    mut store: impl FnMut(Fact),
) {
    match fact.kind() {
        Kind::Holds(_) | Kind::Link(_) => store(fact),
        Kind::Told(term) => {
            store(Fact::holds(term));
            let unfolding = index.nodes[term.index()].unfolding;
            if unfolding != Term::TOP {
                store(Fact::holds(unfolding));
            }
        }
        Kind::Loop(role) => store(Fact::link(own_subcontext(role))),
    }
}

/// The propagations of every sub-context, while none of them can change.
pub type Frozen<'a> = Option<&'a [&'a [Fact]]>;

/// One thread's scratch space. It is kept between edits, since the sets are as large as the index.
#[derive(Default)]
pub struct Worker {
    pub derived: Derived,
    pub spare: Derived,
    pub propagator: Propagator,
    /// Conjunctions whose watched operand holds, and that lack another.
    waiting: Vec<Watch>,
    /// The contexts that this worker gave work to.
    pub queue: Vec<Context>,
}

impl Worker {
    /// Takes what waits for a context, closes it under the rules, and propagates to its predecessors.
    ///
    /// With `frozen` propagations it reads those, and leaves no backward links.
    pub fn saturate(&mut self, index: &Index, network: &Network, frozen: Frozen, context: Context, state: &mut State) {
        let (inbox, refresh) = {
            let mut todo = network.todo[context.index()].lock();
            todo.queued = false;
            (std::mem::take(&mut todo.inbox), std::mem::take(&mut todo.refresh))
        };
        let known = state.facts.len();
        debug_assert!(self.derived.list.is_empty(), "a worker holds one context at a time");
        self.derived.set.load(&state.facts);
        self.derived.list.extend_from_slice(&state.facts);
        if refresh {
            self.initialise(index, network, context);
        }
        for fact in inbox {
            self.conclude(index, network, context, fact);
        }

        let processed = if refresh { 0 } else { known };
        self.close(index, network, frozen, context, processed, known);
        if frozen.is_none() {
            self.propagate_back(index, network, context, state, processed);
        }

        state.facts.reserve_exact(self.derived.list.len() - known);
        state.facts.extend_from_slice(&self.derived.list[known..]);
        state.marks = self.derived.set.marks();
        self.derived.clear();
    }

    #[inline]
    fn conclude(&mut self, index: &Index, network: &Network, context: Context, fact: Fact) {
        resolve(index, fact, |role| network.subcontext(role, context, &mut self.queue), |fact| self.derived.add(fact));
    }

    /// R₀ and R⊤ (CR1, CR2), which are fused since every root has `⊤`.
    ///
    /// ```text
    /// ─────    ─────
    /// C ⊑ C    C ⊑ ⊤
    /// ```
    fn initialise(&mut self, index: &Index, network: &Network, context: Context) {
        for fact in network.axioms_of(context) {
            self.conclude(index, network, context, fact);
        }
    }

    /// R⊑ (CR3), fused with R⊓⁻ and R∃⁻ (R2): a right side is split into terms and links when it is indexed.
    ///
    /// ```text
    /// C ⊑ D              C ⊑ D1 ⊓ D2         C ⊑ ∃r.D
    /// ─────  D ⊑ E     ────────────────      ────────
    /// C ⊑ E            C ⊑ D1    C ⊑ D2       C →r D
    /// ```
    #[inline]
    fn apply_told(&mut self, index: &Index, network: &Network, context: Context, told: &[Fact]) {
        for &fact in told {
            self.conclude(index, network, context, fact);
        }
    }

    /// The other half of R∃⁺ and R∘: a link brings the propagations that its target has worked out.
    #[inline]
    fn receive(&mut self, propagations: &[Fact]) {
        for &fact in propagations {
            self.derived.add(fact);
        }
    }

    /// Applies the rules to the facts from `processed` on. The links among the first `known` facts have their backward
    /// links already.
    fn close(
        &mut self,
        index: &Index,
        network: &Network,
        frozen: Frozen,
        context: Context,
        processed: usize,
        known: usize,
    ) {
        let (mut next, mut unwatched) = (processed, processed);
        self.waiting.clear();
        while next < self.derived.list.len() {
            let mut awaited = false;
            while let Some(&fact) = self.derived.list.get(next) {
                if let Some(term) = fact.term() {
                    let node = &index.nodes[term.index()];
                    self.apply_told(index, network, context, &node.told);
                    self.waiting.extend_from_slice(&node.watches);
                    awaited |= node.awaited;
                } else if let Some((link, propagations)) = fact.subcontext().zip(frozen) {
                    self.receive(propagations[link.index()]);
                } else if let Some(link) = fact.subcontext() {
                    let mut state = network.edge(link).state.lock();
                    self.receive(&state.propagations);
                    if next >= known {
                        state.backward_links.push(context);
                    }
                }
                next += 1;
            }
            // A new fact may complete a conjunction that is watched by an old one.
            if awaited {
                for term in self.derived.list[..std::mem::take(&mut unwatched)].iter().filter_map(|fact| fact.term()) {
                    self.waiting.extend_from_slice(&index.nodes[term.index()].watches);
                }
            }
            self.compose_conjunctions(index);
        }
    }

    /// R⊓⁺ (CR4, R1)
    ///
    /// ```text
    /// C ⊑ D1  …  C ⊑ Dn
    /// ─────────────────  D1 ⊓ … ⊓ Dn stands on a left side
    ///  C ⊑ D1 ⊓ … ⊓ Dn
    /// ```
    fn compose_conjunctions(&mut self, index: &Index) {
        let derived = &mut self.derived;
        self.waiting.retain_mut(|watch| {
            if !derived.set.contains(Fact::holds(watch.other)) {
                return true;
            }
            let operands = if watch.is_pair() { &[] } else { index.conjuncts(watch.conjunction()) };
            if let Some(&missing) = operands.iter().find(|&&operand| !derived.set.contains(Fact::holds(operand))) {
                watch.other = missing;
                return true;
            }
            derived.add(Fact::holds(watch.conjunction()));
            false
        });
    }

    /// Propagates the facts from `processed` on through the old sub-contexts, and all facts through the new ones.
    fn propagate_back(
        &mut self,
        index: &Index,
        network: &Network,
        context: Context,
        state: &mut State,
        processed: usize,
    ) {
        let subcontexts: SmallVec<[_; 16]> = network.todo[context.index()].lock().subcontexts.as_slice().into();
        let (old, new) = subcontexts.split_at(state.propagated as usize);
        for (subcontexts, from, again) in [(old, processed, processed == 0), (new, 0, false)] {
            let facts = &self.derived.list[from..];
            if subcontexts.is_empty() || facts.is_empty() {
                continue;
            }
            self.propagator.prepare(index, network.is_extended(context), facts);
            for &(role, subcontext) in subcontexts {
                self.propagator.find(index, network, role, facts, &mut self.queue);
                if again {
                    for &propagation in network.edge(subcontext).state.lock().propagations.iter() {
                        self.spare.add(propagation);
                    }
                    self.propagator.found.retain(|&propagation| !self.spare.set.contains(propagation));
                    self.spare.clear();
                }
                if !self.propagator.found.is_empty() {
                    network.propagate(subcontext, &self.propagator.found, &mut self.queue);
                }
            }
        }
        state.propagated = subcontexts.len() as u32;
    }
}
