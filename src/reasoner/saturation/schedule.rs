//! In which order, and on which thread, contexts are saturated.
//!
//! A context that comes after its successors reads their propagations once, and is done. So the targets of links go first,
//! successors before predecessors, in rounds until their cycles are quiet. Then the others, the *leaves*, follow,
//! independently. The first time, they only read what they share, since locks would keep the cores waiting on each other.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use parking_lot::Mutex;

use super::fact::{Context, Fact};
use super::graph::{Graph, Network, State};
use super::index::Index;
use super::order::PostOrder;
use super::pool;
use super::rules::Worker;
use crate::model::Budget;

/// A round with fewer contexts is over before another thread has woken up.
pub const PARALLEL_FROM: usize = 256;
const CHUNK: usize = 64;

/// How far a running saturation has come, and its switch. Both are for another thread.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicUsize,
    total: AtomicUsize,
    switch: Budget,
}

type Gained<'a> = &'a mut dyn FnMut(Context, &[Fact]);

impl Progress {
    fn restart(&self, total: usize) {
        self.done.store(0, Ordering::Relaxed);
        self.total.store(total, Ordering::Relaxed);
    }

    /// Stops the saturation for good. What it has derived stays true, but its verdict is never complete again.
    pub fn cancel(&self) {
        self.switch.cancel();
    }

    pub fn is_cancelled(&self) -> bool {
        self.switch.is_cancelled()
    }

    /// A budget that [`Progress::cancel`] ends too.
    pub(super) fn budget(&self, time: Duration) -> Budget {
        self.switch.within(time)
    }

    /// Between 0 and 1.
    pub fn fraction(&self) -> f64 {
        (self.done.load(Ordering::Relaxed) as f64 / self.total.load(Ordering::Relaxed).max(1) as f64).min(1.0)
    }
}

struct Turn {
    context: Context,
    /// How many facts it had before.
    known: u32,
    state: State,
}

#[derive(Default)]
pub struct Schedule {
    workers: Vec<Worker>,
    /// Each target's place in the [`PostOrder`]. Later contexts have none, and go first.
    ranks: Vec<u32>,
}

impl Schedule {
    pub fn worker(&mut self) -> &mut Worker {
        if self.workers.is_empty() {
            self.workers.push(Worker::default());
        }
        &mut self.workers[0]
    }

    /// Works off the first queue, which holds every context.
    pub fn start(&mut self, index: &Index, graph: &mut Graph, progress: &Progress) {
        progress.restart(graph.queue.len());
        let mut leaves = std::mem::take(&mut graph.queue);
        let (mut ranks, mut rank) = (vec![0; graph.len()], 0);
        let targets = PostOrder::new(index, &graph.network).inspect(|target| {
            rank += 1;
            ranks[target.index()] = rank;
        });
        let done = self.turns(index, &graph.network, &mut graph.states, (leaves.len(), targets), progress);
        self.finish(graph, done, &mut |_, _| {});
        leaves.retain(|context| ranks[context.index()] == 0);
        self.ranks = ranks;
        self.run_targets(index, graph, progress, &mut |_, _| {});
        // Only through a loop can a leaf become a target. Without one, no propagation is to come.
        if index.has_loops {
            graph.queue = leaves;
            return self.run_all(index, graph, progress, &mut |_, _| {});
        }
        let Graph { network, states, unlisted, .. } = graph;
        let chunks = states.chunks_mut(2 * CHUNK).enumerate();
        network.with_frozen_propagations(|propagations| {
            self.share(leaves.len(), chunks, |worker, (number, states)| {
                if progress.is_cancelled() {
                    return;
                }
                let first = number * 2 * CHUNK;
                let own = &leaves[leaves.partition_point(|leaf| leaf.index() < first)..];
                let own = &own[..own.partition_point(|leaf| leaf.index() < first + states.len())];
                for &leaf in own {
                    worker.saturate(index, network, Some(propagations), leaf, &mut states[leaf.index() - first]);
                }
                progress.done.fetch_add(own.len(), Ordering::Relaxed);
            });
        });
        *unlisted.get_mut() = leaves;
    }

    /// Works off the queue. Reports each context that gained facts, with those facts, after each of its turns.
    pub fn run(&mut self, index: &Index, graph: &mut Graph, progress: &Progress, gained: Gained) {
        progress.restart(graph.queue.len());
        self.run_all(index, graph, progress, gained);
    }

    fn run_all(&mut self, index: &Index, graph: &mut Graph, progress: &Progress, gained: Gained) {
        while !graph.queue.is_empty() {
            graph.list_backward_links();
            let leaves = self.run_targets(index, graph, progress, gained);
            self.round(index, graph, leaves, progress, gained);
        }
    }

    /// Returns the other contexts that have work, sorted.
    fn run_targets(&mut self, index: &Index, graph: &mut Graph, progress: &Progress, gained: Gained) -> Vec<Context> {
        let mut leaves = Vec::new();
        while !graph.queue.is_empty() {
            let mut round = std::mem::take(&mut graph.queue);
            let is_leaf = |context: &mut Context| graph.network.todo[context.index()].get_mut().subcontexts.is_empty();
            leaves.extend(round.extract_if(.., is_leaf));
            round.sort_by_cached_key(|context| self.ranks.get(context.index()).copied().unwrap_or(0));
            self.round(index, graph, round, progress, gained);
        }
        leaves.sort_unstable();
        leaves
    }

    fn round(&mut self, index: &Index, graph: &mut Graph, round: Vec<Context>, progress: &Progress, gained: Gained) {
        let done = self.turns(index, &graph.network, &mut graph.states, (round.len(), round.into_iter()), progress);
        self.finish(graph, done, gained);
    }

    /// Gives a turn to each of about so many contexts. Their states are taken out for it.
    fn turns(
        &mut self,
        index: &Index,
        network: &Network,
        states: &mut [State],
        (count, contexts): (usize, impl Iterator<Item = Context> + Send),
        progress: &Progress,
    ) -> Vec<Vec<Turn>> {
        let mut turns = contexts.map(|context| {
            let state = std::mem::take(&mut states[context.index()]);
            Turn { context, known: state.facts.len() as u32, state }
        });
        let chunk = || Some(turns.by_ref().take(CHUNK).collect::<Vec<_>>()).filter(|chunk| !chunk.is_empty());
        let done = Mutex::new(Vec::new());
        self.share(count, std::iter::from_fn(chunk), |worker, mut chunk| {
            for Turn { context, state, .. } in chunk.iter_mut().filter(|_| !progress.is_cancelled()) {
                worker.saturate(index, network, None, *context, state);
            }
            progress.done.fetch_add(chunk.iter().filter(|turn| turn.known == 0).count(), Ordering::Relaxed);
            done.lock().push(chunk);
        });
        done.into_inner()
    }

    fn finish(&mut self, graph: &mut Graph, done: Vec<Vec<Turn>>, gained: Gained) {
        for worker in &mut self.workers {
            graph.queue.append(&mut worker.queue);
        }
        for Turn { context, known, state } in done.into_iter().flatten() {
            if state.facts.len() > known as usize {
                gained(context, &state.facts[known as usize..]);
            }
            graph.states[context.index()] = state;
        }
    }

    /// Works on the chunks, which have so many contexts in all, with as many threads as that is worth.
    fn share<C>(
        &mut self,
        contexts: usize,
        chunks: impl Iterator<Item = C> + Send,
        work: impl Fn(&mut Worker, C) + Sync,
    ) {
        let threads = if contexts < PARALLEL_FROM { 1 } else { rayon::current_num_threads() };
        self.workers.resize_with(self.workers.len().max(threads), Worker::default);
        pool::share(&mut self.workers[..threads], chunks, work);
    }
}
