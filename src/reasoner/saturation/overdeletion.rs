//! Over-deletion: takes back everything that may have rested on a removed rule.
//!
//! The contexts that lose facts are then saturated again, which brings back what has another reason. See Kazakov and
//! Klinov, "Incremental Reasoning in OWL EL without Bookkeeping" (2013).

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fact::{Context, Fact, Kind, Subcontext, Term};
use super::graph::Graph;
use super::index::Index;
use super::rules::{Worker, resolve};
use super::universals::extensions_of;

/// Taking this much back would cost more than starting afresh.
#[derive(Debug)]
pub struct TooCostly;

#[derive(Default)]
pub struct Overdeletion {
    suspect: FxHashMap<Context, Vec<Fact>>,
    order: VecDeque<Context>,
    unlinked: FxHashMap<Subcontext, FxHashSet<Context>>,
    pub shrunk: Vec<Context>,
    pub lost_terms: Vec<Term>,
}

impl Overdeletion {
    pub fn overdelete(&mut self, context: Context, facts: &[Fact]) {
        let suspect = self.suspect.entry(context).or_insert_with(|| {
            self.order.push_back(context);
            Vec::new()
        });
        suspect.extend_from_slice(facts);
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
            graph.list_backward_links();
        }
        while let Some(context) = self.order.pop_front() {
            let suspect = self.suspect.remove(&context).unwrap_or_default();
            *allowance = allowance.checked_sub(graph.facts(context).len()).ok_or(TooCostly)?;
            let lost = shrink(index, graph, worker, context, suspect);
            if lost.is_empty() {
                continue;
            }
            self.shrunk.push(context);
            self.lost_terms.extend(lost.iter().filter_map(|fact| fact.term()));
            for subcontext in lost.iter().filter_map(|fact| fact.subcontext()) {
                self.unlinked.entry(subcontext).or_default().insert(context);
            }
            self.withdraw_propagations(index, graph, worker, context, &lost);
            graph.network.refresh(context, &mut graph.queue);
        }
        for (subcontext, gone) in self.unlinked.drain() {
            let predecessors = &mut graph.network.edge(subcontext).state.lock().backward_links;
            let (low, high) = gone.iter().fold((u32::MAX, 0), |(low, high), c| (low.min(c.0), high.max(c.0)));
            predecessors
                .retain(|predecessor| predecessor.0 < low || predecessor.0 > high || !gone.contains(predecessor));
        }
        Ok(())
    }

    fn withdraw_propagations(
        &mut self,
        index: &Index,
        graph: &mut Graph,
        worker: &mut Worker,
        context: Context,
        lost: &[Fact],
    ) {
        let subcontexts = graph.network.subcontexts_of(context);
        if !subcontexts.is_empty() {
            worker.propagator.prepare(index, graph.network.is_extended(context), lost);
        }
        for (role, subcontext) in subcontexts {
            worker.propagator.find(index, &graph.network, role, lost, &mut graph.queue);
            let withdrawn = &worker.propagator.found;
            if withdrawn.is_empty() {
                continue;
            }
            for &propagation in withdrawn.iter() {
                worker.spare.add(propagation);
            }
            let mut state = graph.network.edge(subcontext).state.lock();
            state.propagations.retain(|propagation| !worker.spare.set.contains(*propagation));
            for &predecessor in &state.backward_links {
                self.overdelete(predecessor, withdrawn);
            }
            worker.spare.clear();
        }
    }
}

/// Removes the suspect facts from a context, and all that followed from them there. Returns what it removed.
fn shrink(
    index: &Index,
    graph: &mut Graph,
    worker: &mut Worker,
    context: Context,
    mut suspect: Vec<Fact>,
) -> Vec<Fact> {
    let Graph { network, states, queue, .. } = graph;
    let state = &mut states[context.index()];
    let mut stored = |fact: Fact, store: &mut dyn FnMut(Fact)| {
        resolve(index, fact, |role| network.subcontext(role, context, queue), store);
    };

    // What the root gives through stated inclusions alone rests on nothing else. Sparing it stops most cascades.
    let certain = &mut worker.spare;
    for fact in network.axioms_of(context) {
        stored(fact, &mut |fact| certain.add(fact));
    }
    let mut next = 0;
    while let Some(&fact) = certain.list.get(next) {
        next += 1;
        if let Some(node) = fact.term().map(|term| &index.nodes[term.index()]).filter(|node| !node.derived) {
            for &told in &node.told {
                stored(told, &mut |fact| certain.add(fact));
            }
        }
    }

    let present = &mut worker.derived.set;
    present.load(&state.facts);
    let (mut lost, mut next) = (Vec::new(), 0);
    while !suspect.is_empty() {
        let (mut conjunct_lost, first) = (false, next);
        while !suspect.is_empty() {
            for fact in suspect.drain(..) {
                stored(fact, &mut |fact| {
                    lost.extend((!certain.set.contains(fact) && present.remove(fact)).then_some(fact))
                });
            }
            for fact in &lost[next..] {
                match fact.kind() {
                    Kind::Holds(term) => {
                        let node = &index.nodes[term.index()];
                        suspect.extend_from_slice(&node.told);
                        if state.marks.is_candidate() {
                            suspect.extend(index.cases(term).into_iter().flatten().map(|case| Fact::holds(case.told)));
                        }
                        conjunct_lost |= node.awaited || !node.watches.is_empty();
                    }
                    Kind::Link(subcontext) => {
                        suspect.extend_from_slice(&network.edge(subcontext).state.lock().propagations)
                    }
                    Kind::Told(_) | Kind::Loop(_) => {}
                }
            }
            next = lost.len();
        }
        if index.automata.is_on() && first < lost.len() {
            let facts = state.facts.iter().copied().filter(|&fact| present.contains(fact));
            suspect.extend(extensions_of(index, network, facts, &lost[first..]));
        }
        if conjunct_lost {
            let is_broken = |term| index.conjuncts(term).iter().any(|&operand| !present.contains(Fact::holds(operand)));
            suspect.extend(
                state.facts.iter().filter(|&&fact| present.contains(fact) && fact.term().is_some_and(is_broken)),
            );
        }
    }
    state.facts.retain(|&fact| present.contains(fact));
    state.marks = present.marks();
    present.unload(&state.facts);
    debug_assert!(lost.iter().all(|&fact| !present.contains(fact)), "the scratch set is left empty");
    certain.clear();
    lost
}
