//! For each term, the contexts that hold it: how an edit finds its place without walking them all.

use smallvec::SmallVec;

use super::fact::{Context, Fact, Term};
use super::graph::Graph;

/// A list may name a context twice, or one that has lost the term. It is tidied when an eighth is such.
pub struct Holders {
    lists: Vec<SmallVec<[Context; 4]>>,
    stale: Vec<u32>,
}

impl Holders {
    pub fn new(graph: &Graph, terms: usize) -> Holders {
        let each = |visit: &mut dyn FnMut(Context, &[Fact])| {
            graph.states.iter().enumerate().for_each(|(at, state)| visit(Context::at(at), &state.facts));
        };
        let mut counts = vec![0; terms];
        each(&mut |_, facts| facts.iter().filter_map(|fact| fact.term()).for_each(|term| counts[term.index()] += 1));
        let lists = counts.iter().map(|&count| SmallVec::with_capacity(count as usize)).collect();
        counts.fill(0);
        let mut holders = Holders { lists, stale: counts };
        each(&mut |context, facts| holders.gained(context, facts));
        holders
    }

    pub fn grow(&mut self, terms: usize) {
        self.lists.resize_with(terms, SmallVec::new);
        self.stale.resize(terms, 0);
    }

    pub fn gained(&mut self, context: Context, facts: &[Fact]) {
        for term in facts.iter().filter_map(|fact| fact.term()) {
            let list = &mut self.lists[term.index()];
            if list.len() == list.capacity() {
                // Doubling would double the memory of a long editing session.
                list.reserve_exact(list.len() / 8 + 4);
            }
            list.push(context);
        }
    }

    pub fn lost(&mut self, terms: &[Term], graph: &Graph) {
        terms.iter().for_each(|term| self.stale[term.index()] += 1);
        for &term in terms {
            if self.stale[term.index()] as usize > self.lists[term.index()].len() / 8 + 4 {
                self.lists[term.index()] = self.of(term, graph).into();
                self.stale[term.index()] = 0;
            }
        }
    }

    /// At least the number of holders.
    pub fn estimate(&self, term: Term) -> usize {
        self.lists.get(term.index()).map_or(0, |list| list.len())
    }

    pub fn of(&self, term: Term, graph: &Graph) -> Vec<Context> {
        let mut list = self.lists.get(term.index()).map_or(Vec::new(), |list| list.to_vec());
        if self.stale.get(term.index()).is_some_and(|&stale| stale > 0) {
            list.sort_unstable();
            list.dedup();
            list.retain(|&context| graph.holds(context, term));
        }
        list
    }
}
