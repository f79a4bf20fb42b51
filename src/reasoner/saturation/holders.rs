//! For each term, the contexts that hold it: how an edit finds its place without walking them all.

use smallvec::SmallVec;

use super::fact::{Context, Fact, Term};
use super::graph::Graph;

/// The holders of one term: a slot of the common table, and those that came since.
#[derive(Default)]
struct List {
    start: usize,
    room: u32,
    len: u32,
    stale: u32,
    later: SmallVec<[Context; 4]>,
}

/// A list may name a context twice, or one that has lost the term. It is tidied when an eighth is such, and then fits
/// its slot again, so a long session scatters no memory.
pub struct Holders {
    table: Vec<Context>,
    lists: Vec<List>,
}

fn terms(facts: &[Fact]) -> impl Iterator<Item = Term> {
    facts.iter().filter_map(|fact| fact.term())
}

impl Holders {
    pub fn new(graph: &Graph, term_count: usize) -> Holders {
        let mut cursors = vec![0usize; term_count];
        for term in graph.states.iter().flat_map(|state| terms(&state.facts)) {
            cursors[term.index()] += 1;
        }
        let mut end = 0;
        let slot = |cursor: &mut usize| {
            let (start, room) = (end, std::mem::replace(cursor, end));
            end += room;
            List { start, room: room as u32, len: room as u32, ..List::default() }
        };
        let mut lists = Vec::with_capacity(term_count + term_count / 8);
        lists.extend(cursors.iter_mut().map(slot));
        let mut table = vec![Context::default(); end];
        for (at, state) in graph.states.iter().enumerate() {
            for term in terms(&state.facts) {
                table[cursors[term.index()]] = Context::at(at);
                cursors[term.index()] += 1;
            }
        }
        Holders { table, lists }
    }

    pub fn grow(&mut self, terms: usize) {
        self.lists.resize_with(terms, List::default);
    }

    pub fn gained(&mut self, context: Context, facts: &[Fact]) {
        for term in terms(facts) {
            let list = &mut self.lists[term.index()];
            if list.len < list.room {
                self.table[list.start + list.len as usize] = context;
                list.len += 1;
            } else {
                list.later.push(context);
            }
        }
    }

    pub fn lost(&mut self, terms: &[Term], graph: &Graph) {
        for term in terms.iter() {
            self.lists[term.index()].stale += 1;
        }
        for &term in terms {
            if self.lists[term.index()].stale as usize > self.estimate(term) / 8 + 3 {
                let holders = self.of(term, graph);
                let list = &mut self.lists[term.index()];
                let (fitting, later) = holders.split_at(holders.len().min(list.room as usize));
                self.table[list.start..][..fitting.len()].copy_from_slice(fitting);
                (list.len, list.stale, list.later) = (fitting.len() as u32, 0, later.into());
            }
        }
    }

    /// At least the number of holders.
    pub fn estimate(&self, term: Term) -> usize {
        self.lists.get(term.index()).map_or(0, |list| list.len as usize + list.later.len())
    }

    pub fn of(&self, term: Term, graph: &Graph) -> Vec<Context> {
        let Some(list) = self.lists.get(term.index()) else { return Vec::new() };
        let mut holders = [&self.table[list.start..][..list.len as usize], &list.later].concat();
        if list.stale > 0 {
            holders.sort_unstable();
            holders.dedup();
            holders.retain(|&context| graph.holds(context, term));
        }
        holders
    }
}
