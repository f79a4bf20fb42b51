//! Under which of its operands a conjunction is listed.

use rayon::prelude::*;

use super::fact::Term;
use super::index::Index;

/// Fewer conjunctions or terms than this are not worth a second thread.
const PARALLEL_FROM: usize = if cfg!(test) { 16 } else { 1 << 17 };

/// A conjunction, listed under its rarest operand alone, with the next rarest to try first.
#[derive(Clone, Copy)]
pub struct Watch {
    pub other: Term,
    conjunction: u32,
}

impl Watch {
    pub fn conjunction(self) -> Term {
        Term(self.conjunction >> 1)
    }

    pub fn is_pair(self) -> bool {
        self.conjunction & 1 == 1
    }
}

impl Index {
    /// The watch of a conjunction, and the operand to list it under: the one that the fewest contexts are thought to hold.
    pub fn plan_watch(&self, conjunction: Term, frequency: impl Fn(Term) -> usize) -> (Term, Watch) {
        let operands = self.conjuncts(conjunction);
        let rarity = |operand: &Term| (frequency(*operand), std::cmp::Reverse(*operand));
        let rarest = operands.iter().copied().min_by_key(rarity).expect("there are two operands");
        let others = operands.iter().copied().filter(|&operand| operand != rarest);
        let other = others.min_by_key(rarity).expect("there are two operands");
        (rarest, Watch { other, conjunction: conjunction.0 << 1 | u32::from(operands.len() == 2) })
    }

    pub fn watch(&mut self, (rarest, watch): (Term, Watch)) {
        self.nodes[rarest.index()].watches.push(watch);
        for operand in self.conjuncts(watch.conjunction()).to_vec() {
            self.nodes[operand.index()].awaited |= operand != rarest;
        }
    }

    /// Watches the first conjunctions, on all cores. No context holds anything yet, so an operand's rarity is guessed
    /// from its uses.
    pub fn watch_all(&mut self, conjunctions: &[Term]) {
        let mut uses = vec![0u32; self.len()];
        for term in conjunctions.iter().flat_map(|&term| self.conjuncts(term)) {
            uses[term.index()] += 1;
        }
        let plan = |&term: &Term| self.plan_watch(term, |operand| uses[operand.index()] as usize);
        let planned: Vec<_> = conjunctions.par_iter().with_min_len(PARALLEL_FROM).map(plan).collect();
        let share = self.len().div_ceil(rayon::current_num_threads()).max(PARALLEL_FROM);
        self.nodes.par_chunks_mut(share).zip(uses.par_chunks(share)).enumerate().for_each(|(part, (nodes, uses))| {
            for &(rarest, watch) in &planned {
                if let Some(node) = nodes.get_mut(rarest.index().wrapping_sub(part * share)) {
                    node.watches.push(watch);
                }
            }
            for (node, &uses) in nodes.iter_mut().zip(uses).filter(|(_, uses)| **uses > 0) {
                node.awaited = uses as usize > node.watches.len();
            }
        });
    }
}
