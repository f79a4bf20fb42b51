//! Whether an element of the model is an instance of a node of the product: the greatest simulation, found locally.
//!
//! A pair is assumed to hold until one of the node's restrictions finds no successor. The search is breadth first,
//! since most pairs fail near the top, and the product below them is then never built.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::elements::ElementId;
use super::inheritance::offers;
use super::meter::Spent;
use super::product::{NodeId, Product};

type Pair = (NodeId, ElementId);

/// A pair, and the number of one of its node's restrictions.
type Duty = (Pair, usize);

#[derive(Default)]
struct Search {
    /// The pairs that are assumed, each with the duties that count on it.
    assumed: FxHashMap<Pair, Vec<Duty>>,
    unread: VecDeque<Pair>,
    /// Those whose successor has failed.
    undone: Vec<Duty>,
}

impl Product<'_> {
    pub fn is_instance(&mut self, node: NodeId, element: ElementId) -> Result<bool, Spent> {
        if let Some(known) = self.glance(node, element)? {
            return Ok(known);
        }
        let (goal, mut search) = ((node, element), Search::default());
        search.assumed.insert(goal, Vec::new());
        search.unread.push_back(goal);
        while search.assumed.contains_key(&goal) {
            if let Some(duty) = search.undone.pop() {
                self.fulfil(&mut search, duty)?;
            } else if let Some(pair) = search.unread.pop_front() {
                let is_wanted = |duty: &Duty| search.assumed.contains_key(&duty.0);
                if pair != goal && !search.assumed[&pair].iter().any(is_wanted) {
                    search.assumed.remove(&pair);
                    continue;
                }
                for at in 0..self.restrictions(pair.0)?.len() {
                    self.fulfil(&mut search, (pair, at))?;
                }
            } else {
                self.instances.extend(search.assumed.into_keys().map(|pair| (pair, true)));
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Finds successors that are not known to fail, or else fails the pair.
    fn fulfil(&mut self, search: &mut Search, duty @ (pair, at): Duty) -> Result<(), Spent> {
        if !search.assumed.contains_key(&pair) {
            return Ok(());
        }
        let restriction = &self.restrictions(pair.0)?[at];
        let mut is_hopeless = true;
        let is_sure = |product: &mut Product, node, element| {
            let known = product.glance(node, element)?;
            is_hopeless &= known == Some(false);
            Ok(known == Some(true))
        };
        if offers(self, |it| &mut it.elements, pair.1, restriction, is_sure)? {
            return Ok(());
        }
        let is_possible = |product: &mut Product, node, element| {
            let known = product.glance(node, element)?;
            if known.is_none() {
                product.elements.meter.tick(10)?;
                let duties = search.assumed.entry((node, element)).or_insert_with(|| {
                    search.unread.push_back((node, element));
                    Vec::new()
                });
                duties.push(duty);
            }
            Ok(known != Some(false))
        };
        if is_hopeless || !offers(self, |it| &mut it.elements, pair.1, restriction, is_possible)? {
            self.instances.insert(pair, false);
            search.undone.extend(search.assumed.remove(&pair).into_iter().flatten());
        }
        Ok(())
    }
}
