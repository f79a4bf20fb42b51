//! Over-deletion: takes back everything that may have rested on a removed rule.
//!
//! The contexts that lose facts are then saturated again, which brings back what has another reason. See Kazakov and
//! Klinov, "Incremental Reasoning in OWL EL without Bookkeeping" (2013).

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fact::{Context, Fact, Kind, Port, Term};
use super::graph::Graph;
use super::index::Index;
use super::rules::{Worker, resolve};

/// Taking this much back would cost more than starting afresh.
#[derive(Debug)]
pub struct TooCostly;

#[derive(Default)]
pub struct Retraction {
    doomed: FxHashMap<Context, Vec<Fact>>,
    order: VecDeque<Context>,
    unlinked: FxHashMap<Port, FxHashSet<Context>>,
    pub shrunk: Vec<Context>,
    pub lost_terms: Vec<Term>,
}

impl Retraction {
    pub fn doom(&mut self, context: Context, facts: &[Fact]) {
        let doomed = self.doomed.entry(context).or_insert_with(|| {
            self.order.push_back(context);
            Vec::new()
        });
        doomed.extend_from_slice(facts);
    }

    /// `allowance` counts down the facts that may be looked at. After an error the graph is of no further use.
    pub fn run(
        &mut self,
        index: &Index,
        graph: &mut Graph,
        worker: &mut Worker,
        allowance: &mut usize,
    ) -> Result<(), TooCostly> {
        if !self.order.is_empty() {
            graph.list_sources();
        }
        while let Some(context) = self.order.pop_front() {
            let doomed = self.doomed.remove(&context).unwrap_or_default();
            *allowance = allowance.checked_sub(graph.facts(context).len()).ok_or(TooCostly)?;
            let lost = shrink(index, graph, worker, context, doomed);
            if lost.is_empty() {
                continue;
            }
            self.shrunk.push(context);
            self.lost_terms.extend(lost.iter().filter_map(|fact| fact.term()));
            for port in lost.iter().filter_map(|fact| fact.port()) {
                self.unlinked.entry(port).or_default().insert(context);
            }
            self.withdraw_offers(index, graph, worker, context, &lost);
            graph.network.refresh(context, &mut graph.queue);
        }
        for (port, gone) in self.unlinked.drain() {
            let sources = &mut graph.network.edge(port).traffic.lock().sources;
            let (low, high) = gone.iter().fold((u32::MAX, 0), |(low, high), c| (low.min(c.0), high.max(c.0)));
            sources.retain(|source| source.0 < low || source.0 > high || !gone.contains(source));
        }
        Ok(())
    }

    fn withdraw_offers(
        &mut self,
        index: &Index,
        graph: &mut Graph,
        worker: &mut Worker,
        context: Context,
        lost: &[Fact],
    ) {
        let ports = graph.network.ports_into(context);
        if !ports.is_empty() {
            worker.offers.prepare(index, lost);
        }
        for (role, port) in ports {
            worker.offers.find(index, &graph.network, role, lost, &mut graph.queue);
            let withdrawn = &worker.offers.found;
            if withdrawn.is_empty() {
                continue;
            }
            withdrawn.iter().for_each(|&offer| worker.spare.add(offer));
            let mut traffic = graph.network.edge(port).traffic.lock();
            traffic.offers.retain(|offer| !worker.spare.set.contains(*offer));
            traffic.sources.iter().for_each(|&source| self.doom(source, withdrawn));
            worker.spare.clear();
        }
    }
}

/// Removes the doomed facts from a context, and all that followed from them there. Returns what it removed.
fn shrink(index: &Index, graph: &mut Graph, worker: &mut Worker, context: Context, mut doomed: Vec<Fact>) -> Vec<Fact> {
    let Graph { network, states, queue, .. } = graph;
    let state = &mut states[context.index()];
    let mut stored = |fact: Fact, store: &mut dyn FnMut(Fact)| {
        resolve(index, fact, |role| network.port(role, context, queue), store);
    };

    // What the root gives through stated inclusions alone rests on nothing else. Sparing it stops most cascades.
    let certain = &mut worker.spare;
    network.axioms_of(context).for_each(|fact| stored(fact, &mut |fact| certain.add(fact)));
    let mut next = 0;
    while let Some(&fact) = certain.list.get(next) {
        next += 1;
        if let Some(node) = fact.term().map(|term| &index.nodes[term.index()]).filter(|node| !node.derived) {
            node.told.iter().for_each(|&told| stored(told, &mut |fact| certain.add(fact)));
        }
    }

    let present = &mut worker.derived.set;
    present.load(&state.facts);
    let (mut lost, mut next) = (Vec::new(), 0);
    while !doomed.is_empty() {
        let mut conjunct_lost = false;
        while !doomed.is_empty() {
            for fact in doomed.drain(..) {
                stored(fact, &mut |fact| {
                    lost.extend((!certain.set.contains(fact) && present.remove(fact)).then_some(fact))
                });
            }
            for fact in &lost[next..] {
                match fact.kind() {
                    Kind::Holds(term) => {
                        let node = &index.nodes[term.index()];
                        doomed.extend_from_slice(&node.told);
                        conjunct_lost |= node.awaited || !node.watches.is_empty();
                    }
                    Kind::Link(port) => doomed.extend_from_slice(&network.edge(port).traffic.lock().offers),
                    Kind::Told(_) | Kind::Loop(_) => {}
                }
            }
            next = lost.len();
        }
        if conjunct_lost {
            let is_broken = |term| index.conjuncts(term).iter().any(|&operand| !present.contains(Fact::holds(operand)));
            doomed.extend(
                state.facts.iter().filter(|&&fact| present.contains(fact) && fact.term().is_some_and(is_broken)),
            );
        }
    }
    state.facts.retain(|&fact| present.contains(fact));
    state.marks = present.marks();
    present.unload(&state.facts);
    certain.clear();
    lost
}
