//! Strongly connected components, by Tarjan's algorithm with its own stack, since chains of names can be long.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// The rank of a name whose component is out.
const DONE: usize = usize::MAX;

struct Frame {
    /// The name's place among the open ones, and the lowest that it is known to reach.
    rank: usize,
    lowest: usize,
    /// Where its successors start among the pending ones.
    successors: usize,
}

/// Emits the components that the roots reach, each after all that it reaches. `successors` appends those of a name.
pub(super) fn components<T: Copy + Eq + Hash>(
    roots: impl IntoIterator<Item = T>,
    mut successors: impl FnMut(T, &mut Vec<T>),
    mut emit: impl FnMut(&[T]),
) {
    let mut ranks: FxHashMap<T, usize> = FxHashMap::default();
    let (mut open, mut frames) = (Vec::new(), Vec::<Frame>::new());
    let mut pending: Vec<T> = roots.into_iter().collect();
    loop {
        if let Some(frame) = frames.pop_if(|frame| frame.successors == pending.len()) {
            if frame.lowest == frame.rank {
                emit(&open[frame.rank..]);
                ranks.extend(open.drain(frame.rank..).map(|name| (name, DONE)));
            } else if let Some(parent) = frames.last_mut() {
                parent.lowest = parent.lowest.min(frame.lowest);
            }
            continue;
        }
        let Some(name) = pending.pop() else { return };
        let rank = *ranks.entry(name).or_insert(open.len());
        if rank == open.len() {
            open.push(name);
            frames.push(Frame { rank, lowest: rank, successors: pending.len() });
            successors(name, &mut pending);
        } else if let Some(frame) = frames.last_mut() {
            frame.lowest = frame.lowest.min(rank);
        }
    }
}
