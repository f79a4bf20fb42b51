//! The inference rules, applied to one context at a time.
//!
//! They follow Kazakov, Krötzsch and Simančík, "The Incredible ELK" (2014). `C` is the context, `C →r D` a link.

use smallvec::SmallVec;

use super::fact::{Context, Fact, FactSet, Kind, Port, RoleId, Term};
use super::graph::{Network, State};
use super::index::Index;
use super::watches::Watch;

/// Turns facts of a context into offers on the ports that lead to it.
#[derive(Default)]
pub struct Offers {
    existentials: Vec<(RoleId, Term)>,
    pub found: Vec<Fact>,
}

impl Offers {
    pub fn prepare(&mut self, index: &Index, facts: &[Fact]) {
        self.existentials.clear();
        for term in facts.iter().filter_map(|fact| fact.term()) {
            if index.nodes[term.index()].is_filler {
                self.existentials.extend_from_slice(index.existentials(term));
            }
        }
    }

    /// ```text
    /// C →r D   D ⊑ F   r ⊑* s        C →r D   D →q E   r ⊑* a   q ⊑* b   a ∘ b ⊑ u
    /// ───────────────────────        ─────────────────────────────────────────────
    ///        C ⊑ ∃s.F                                   C →u E
    /// ```
    pub fn find(&mut self, index: &Index, network: &Network, role: RoleId, facts: &[Fact], queue: &mut Vec<Context>) {
        let roles = &index.roles;
        self.found.clear();
        let fitting = self.existentials.iter().filter(|&&(wanted, _)| roles.is_below(role, wanted));
        self.found.extend(fitting.map(|&(_, term)| Fact::holds(term)));
        if roles.compositions(role).is_empty() {
            return;
        }
        for port in facts.iter().filter_map(|fact| fact.port()) {
            let next = network.edge(port);
            for &(right, implied) in roles.compositions(role) {
                if roles.is_below(next.role, right) {
                    let port = if implied == next.role { port } else { network.port(implied, next.target, queue) };
                    self.found.push(Fact::link(port));
                }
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
pub fn resolve(index: &Index, fact: Fact, own_port: impl FnOnce(RoleId) -> Port, mut store: impl FnMut(Fact)) {
    match fact.kind() {
        Kind::Holds(_) | Kind::Link(_) => store(fact),
        Kind::Told(term) => {
            store(Fact::holds(term));
            let unfolding = index.nodes[term.index()].unfolding;
            if unfolding != Term::TOP {
                store(Fact::holds(unfolding));
            }
        }
        Kind::Loop(role) => store(Fact::link(own_port(role))),
    }
}

pub type Frozen<'a> = Option<&'a [&'a [Fact]]>;

/// One thread's scratch space. It is kept between edits, since the sets are as large as the index.
#[derive(Default)]
pub struct Worker {
    pub derived: Derived,
    pub spare: Derived,
    pub offers: Offers,
    /// Conjunctions whose watched operand holds, and that lack another.
    waiting: Vec<Watch>,
    /// The contexts that this worker gave work to.
    pub queue: Vec<Context>,
}

impl Worker {
    /// Takes a context's mail, closes it under the rules, and serves its ports.
    ///
    /// With the `frozen` offers of all ports it reads those, and does not become a source.
    pub fn saturate(&mut self, index: &Index, network: &Network, frozen: Frozen, context: Context, state: &mut State) {
        let (inbox, refresh) = {
            let mut mail = network.mail[context.index()].lock();
            mail.queued = false;
            (std::mem::take(&mut mail.inbox), std::mem::take(&mut mail.refresh))
        };
        let known = state.facts.len();
        self.derived.set.load(&state.facts);
        self.derived.list.extend_from_slice(&state.facts);
        if refresh {
            network.axioms_of(context).for_each(|fact| self.conclude(index, network, context, fact));
        }
        inbox.into_iter().for_each(|fact| self.conclude(index, network, context, fact));

        let settled = if refresh { 0 } else { known };
        self.close(index, network, frozen, context, settled, known);
        if frozen.is_none() {
            self.serve(index, network, context, state, settled);
        }

        state.facts.reserve_exact(self.derived.list.len() - known);
        state.facts.extend_from_slice(&self.derived.list[known..]);
        state.marks = self.derived.set.marks();
        self.derived.clear();
    }

    #[inline]
    fn conclude(&mut self, index: &Index, network: &Network, context: Context, fact: Fact) {
        resolve(index, fact, |role| network.port(role, context, &mut self.queue), |fact| self.derived.add(fact));
    }

    /// Applies the rules to the facts from `settled` on. The context is a source of its links before `known` already.
    fn close(
        &mut self,
        index: &Index,
        network: &Network,
        frozen: Frozen,
        context: Context,
        settled: usize,
        known: usize,
    ) {
        let (mut next, mut unwatched) = (settled, settled);
        self.waiting.clear();
        while next < self.derived.list.len() {
            let mut awaited = false;
            while let Some(&fact) = self.derived.list.get(next) {
                if let Some(term) = fact.term() {
                    // C ⊑ D and a told D ⊑ E give C ⊑ E.
                    let node = &index.nodes[term.index()];
                    node.told.iter().for_each(|&told| self.conclude(index, network, context, told));
                    self.waiting.extend_from_slice(&node.watches);
                    awaited |= node.awaited;
                } else if let Some((port, offers)) = fact.port().zip(frozen) {
                    offers[port.index()].iter().for_each(|&offer| self.derived.add(offer));
                } else if let Some(port) = fact.port() {
                    let mut traffic = network.edge(port).traffic.lock();
                    traffic.offers.iter().for_each(|&offer| self.derived.add(offer));
                    if next >= known {
                        traffic.sources.push(context);
                    }
                }
                next += 1;
            }
            if awaited {
                for term in self.derived.list[..std::mem::take(&mut unwatched)].iter().filter_map(|fact| fact.term()) {
                    self.waiting.extend_from_slice(&index.nodes[term.index()].watches);
                }
            }
            self.compose(index);
        }
    }

    /// ```text
    /// C ⊑ D1  …  C ⊑ Dn
    /// ─────────────────
    ///  C ⊑ D1 ⊓ … ⊓ Dn
    /// ```
    fn compose(&mut self, index: &Index) {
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

    /// Offers the facts from `settled` on to the ports that had the rest, and all facts to new ports.
    fn serve(&mut self, index: &Index, network: &Network, context: Context, state: &mut State, settled: usize) {
        let ports: SmallVec<[_; 16]> = network.mail[context.index()].lock().ports.as_slice().into();
        let (old, new) = ports.split_at(state.served as usize);
        for (ports, from, again) in [(old, settled, settled == 0), (new, 0, false)] {
            let facts = &self.derived.list[from..];
            if ports.is_empty() || facts.is_empty() {
                continue;
            }
            self.offers.prepare(index, facts);
            for &(role, port) in ports {
                self.offers.find(index, network, role, facts, &mut self.queue);
                if again {
                    network.edge(port).traffic.lock().offers.iter().for_each(|&offer| self.spare.add(offer));
                    self.offers.found.retain(|&offer| !self.spare.set.contains(offer));
                    self.spare.clear();
                }
                if !self.offers.found.is_empty() {
                    network.offer(port, &self.offers.found, &mut self.queue);
                }
            }
        }
        state.served = ports.len() as u32;
    }
}
