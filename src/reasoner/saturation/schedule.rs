//! In which order, and on which thread, contexts are saturated.
//!
//! A context that comes after its successors reads their offers once, and is done. So the targets of links go first,
//! successors before predecessors, in rounds until their cycles are quiet. Then the others follow, independently.

use std::sync::atomic::{AtomicUsize, Ordering};

use parking_lot::Mutex;

use super::fact::{Context, Fact, FactSet, Term};
use super::graph::{Graph, State};
use super::index::Index;
use super::rules::Worker;

/// A round with fewer contexts is over before another thread has woken up.
const PARALLEL_FROM: usize = 256;
const CHUNK: usize = 32;

/// How far a running saturation has come; readable from another thread.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicUsize,
    total: AtomicUsize,
}

impl Progress {
    /// Between 0 and 1.
    pub fn fraction(&self) -> f64 {
        (self.done.load(Ordering::Relaxed) as f64 / self.total.load(Ordering::Relaxed).max(1) as f64).min(1.0)
    }
}

#[derive(Default)]
pub struct Schedule {
    workers: Vec<Worker>,
    /// Each context's place in a post-order of the told links. Later contexts have none, and go first.
    ranks: Vec<u32>,
}

impl Schedule {
    pub fn worker(&mut self) -> &mut Worker {
        if self.workers.is_empty() {
            self.workers.push(Worker::default());
        }
        &mut self.workers[0]
    }

    /// Ranks the contexts by a depth-first walk through told rules and links.
    pub fn rank(&mut self, index: &Index, graph: &Graph) {
        enum Step {
            Visit(Fact),
            Enter(Context),
            Leave(Context),
        }
        let mut seen = FactSet::default();
        let mut entered = vec![false; graph.len()];
        let mut stack = Vec::new();
        let mut rank = 0;
        self.ranks = vec![0; graph.len()];
        for start in (0..graph.len()).map(Context::at) {
            stack.push(Step::Enter(start));
            while let Some(step) = stack.pop() {
                let mut visit = |facts: &[Fact], stack: &mut Vec<Step>| {
                    stack.extend(facts.iter().filter(|&&fact| seen.insert(fact)).map(|&fact| Step::Visit(fact)));
                };
                match step {
                    Step::Enter(context) if !std::mem::replace(&mut entered[context.index()], true) => {
                        stack.push(Step::Leave(context));
                        visit(graph.network.root(context), &mut stack);
                    }
                    Step::Enter(_) => {}
                    Step::Leave(context) => {
                        rank += 1;
                        self.ranks[context.index()] = rank;
                    }
                    Step::Visit(fact) => {
                        stack.extend(fact.port().map(|port| Step::Enter(graph.network.edge(port).target)));
                        if let Some(node) = fact.term().map(|term| &index.nodes[term.index()]) {
                            visit(&node.told, &mut stack);
                            if node.unfolding != Term::TOP {
                                visit(&[Fact::holds(node.unfolding)], &mut stack);
                            }
                        }
                    }
                }
            }
        }
    }

    /// Works off the queue. Reports each context that gained facts, with those facts, after each of its turns.
    pub fn run(
        &mut self,
        index: &Index,
        graph: &mut Graph,
        progress: &Progress,
        mut gained: impl FnMut(Context, &[Fact]),
    ) {
        progress.done.store(0, Ordering::Relaxed);
        progress.total.store(graph.queue.len(), Ordering::Relaxed);
        let mut leaves = Vec::new();
        loop {
            let mut round = std::mem::take(&mut graph.queue);
            leaves
                .extend(round.extract_if(.., |context| graph.network.mail[context.index()].get_mut().ports.is_empty()));
            if round.is_empty() {
                round = std::mem::take(&mut leaves);
            }
            if round.is_empty() {
                return;
            }
            round.sort_unstable_by_key(|context| self.ranks.get(context.index()).copied().unwrap_or(0));
            let turn = |&context: &Context| {
                let state = std::mem::take(&mut graph.states[context.index()]);
                (context, state.facts.len() as u32, state)
            };
            let mut turns: Vec<_> = round.iter().map(turn).collect();
            self.round(index, graph, &mut turns, progress);
            for (context, known, state) in turns {
                if state.facts.len() > known as usize {
                    gained(context, &state.facts[known as usize..]);
                }
                graph.states[context.index()] = state;
            }
        }
    }

    fn round(&mut self, index: &Index, graph: &mut Graph, turns: &mut [(Context, u32, State)], progress: &Progress) {
        let threads = if turns.len() < PARALLEL_FROM { 1 } else { rayon::current_num_threads() };
        self.workers.resize_with(self.workers.len().max(threads), Worker::default);
        let network = &graph.network;
        let chunks = Mutex::new(turns.chunks_mut(CHUNK));
        let take = || chunks.lock().next();
        let work = |slot: &mut Worker| {
            // On its own stack, a worker shares no cache line with its neighbour.
            let mut worker = std::mem::take(slot);
            while let Some(chunk) = take() {
                let first_turns = chunk.iter().filter(|(_, known, _)| *known == 0).count();
                for (context, _, state) in chunk {
                    worker.saturate(index, network, *context, state);
                }
                progress.done.fetch_add(first_turns, Ordering::Relaxed);
            }
            *slot = worker;
        };
        let (own, others) = self.workers[..threads].split_first_mut().expect("there is a thread");
        if others.is_empty() {
            work(own);
        } else {
            rayon::in_place_scope(|scope| {
                others.iter_mut().for_each(|worker| scope.spawn(|_| work(worker)));
                work(own);
            });
        }
        self.workers.iter_mut().for_each(|worker| graph.queue.append(&mut worker.queue));
    }
}
