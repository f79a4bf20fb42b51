//! What a walk over a directed graph reaches.

use std::hash::Hash;

use rustc_hash::FxHashSet;

/// The given nodes, and all that a path leads to from one of them.
pub fn reachable<T: Copy + Eq + Hash, I: IntoIterator<Item = T>>(
    from: impl IntoIterator<Item = T>,
    mut successors: impl FnMut(T) -> I,
) -> FxHashSet<T> {
    let mut seen: FxHashSet<T> = from.into_iter().collect();
    let mut stack: Vec<T> = seen.iter().copied().collect();
    while let Some(node) = stack.pop() {
        stack.extend(successors(node).into_iter().filter(|&other| seen.insert(other)));
    }
    seen
}
