//! How much elements have in common, roughly, and the matching of two n-ary restrictions that keeps the most.

use rustc_hash::FxHashMap;

use super::elements::{ElementId, Elements};
use super::labels::Label;
use super::meter::Spent;
use crate::model::Iri;

/// How many levels of successors count in a matching.
const LEVELS: u32 = 3;
/// With more successors than this on a side, a greedy matching stands in for the best.
const MOST_UNITS: u64 = 120;

/// A filler of the left side, one of the right side, and how many successors pair them.
type Pairs = Vec<(usize, usize, u64)>;

#[derive(Default)]
pub struct Likeness {
    below: FxHashMap<(ElementId, ElementId, u32), u64>,
}

fn common_names(elements: &mut Elements, all: impl IntoIterator<Item = ElementId>) -> Option<Label> {
    let labels: Vec<Label> = all.into_iter().map(|element| elements.label(element)).collect();
    labels.into_iter().reduce(|a, b| elements.store.labels.meet(a, b))
}

impl Likeness {
    /// About how many names and restrictions the common subsumer of `others` and `one` has, down to some level.
    pub fn of(
        &mut self,
        elements: &mut Elements,
        others: &[ElementId],
        one: ElementId,
        levels: u32,
    ) -> Result<u64, Spent> {
        elements.meter.tick(10)?;
        let names = common_names(elements, others.iter().copied().chain([one]));
        let mut below = if levels == 0 { 0 } else { u64::MAX };
        for &other in others.iter().filter(|_| levels > 0) {
            below = below.min(self.of_successors(elements, other, one, levels - 1)?);
        }
        Ok(below.saturating_add(names.map_or(0, |names| elements.store.labels.len(names)) as u64))
    }

    /// Each link of either counts with the other's that is most like it.
    fn of_successors(
        &mut self,
        elements: &mut Elements,
        a: ElementId,
        b: ElementId,
        levels: u32,
    ) -> Result<u64, Spent> {
        if let Some(&known) = self.below.get(&(a, b, levels)) {
            return Ok(known);
        }
        let (left, right) = (elements.links(a)?, elements.links(b)?);
        elements.meter.tick(left.edges.len() * right.edges.len())?;
        let (mut rows, mut columns) = (vec![0; left.edges.len()], vec![0; right.edges.len()]);
        for (row, &(role, target)) in rows.iter_mut().zip(&left.edges) {
            for (column, &(other_role, other)) in columns.iter_mut().zip(&right.edges) {
                if elements.is_below(role, other_role) || elements.is_below(other_role, role) {
                    let likeness = 1 + self.of(elements, &[target], other, levels)?;
                    (*row, *column) = (likeness.max(*row), likeness.max(*column));
                }
            }
        }
        let likeness = rows.iter().sum::<u64>().min(columns.iter().sum());
        self.below.insert((a, b, levels), likeness);
        Ok(likeness)
    }

    /// Pairs as many successors as the smaller side has.
    pub fn best_matching(
        &mut self,
        elements: &mut Elements,
        left: &[(&[ElementId], u64)],
        right: &[(ElementId, u64)],
    ) -> Result<Pairs, Spent> {
        let mut matching = Matching {
            left: left.iter().map(|filler| filler.1).collect(),
            right: right.iter().map(|filler| filler.1).collect(),
            pairs: Vec::new(),
        };
        // Nothing is more like a filler than itself.
        let places: FxHashMap<ElementId, usize> = right.iter().map(|filler| filler.0).zip(0..).collect();
        for (at, (members, _)) in left.iter().enumerate() {
            if let Some(&same) = places.get(&members[0]).filter(|_| members.len() == 1) {
                matching.pair(at, same, u64::MAX);
            }
        }
        let size = matching.left.iter().sum::<u64>().min(matching.right.iter().sum());
        let total = |counts: &[u64]| counts.iter().map(|&count| count.min(size)).sum::<u64>();
        if total(&matching.left).max(total(&matching.right)) > MOST_UNITS {
            return matching.by_rare_names(elements, left, right);
        }
        let units = |counts: &[u64]| -> Vec<usize> {
            counts
                .iter()
                .enumerate()
                .flat_map(|(at, &count)| std::iter::repeat_n(at, count.min(size) as usize))
                .collect()
        };
        let (rows, columns) = (units(&matching.left), units(&matching.right));
        let side = rows.len().max(columns.len());
        let mut weights = vec![vec![0; side]; side];
        for (weights, &row) in weights.iter_mut().zip(&rows) {
            for (weight, &column) in weights.iter_mut().zip(&columns) {
                *weight = self.of(elements, left[row].0, right[column].0, LEVELS)?.min(u32::MAX.into()) as i64;
            }
        }
        elements.meter.tick(side.pow(3) / 8)?;
        for (column, row) in heaviest_assignment(&weights).into_iter().enumerate() {
            if let (Some(&row), Some(&column)) = (rows.get(row), columns.get(column)) {
                matching.pair(row, column, 1);
            }
        }
        Ok(matching.pairs)
    }
}

struct Matching {
    /// How many successors each filler has left.
    left: Vec<u64>,
    right: Vec<u64>,
    pairs: Pairs,
}

impl Matching {
    fn pair(&mut self, left: usize, right: usize, most: u64) {
        let count = most.min(self.left[left]).min(self.right[right]);
        self.left[left] -= count;
        self.right[right] -= count;
        self.pairs.extend((count > 0).then_some((left, right, count)));
    }

    /// Pairs the fillers that share a name, the rarest name first.
    fn by_rare_names(
        mut self,
        elements: &mut Elements,
        left: &[(&[ElementId], u64)],
        right: &[(ElementId, u64)],
    ) -> Result<Pairs, Spent> {
        let mut holders: FxHashMap<Iri, [Vec<usize>; 2]> = FxHashMap::default();
        let lefts = left.iter().enumerate().map(|(at, filler)| (0, at, filler.0));
        let rights = right.iter().enumerate().map(|(at, filler)| (1, at, std::slice::from_ref(&filler.0)));
        for (side, at, members) in lefts.chain(rights) {
            let Some(label) = common_names(elements, members.iter().copied()) else { continue };
            elements.meter.tick(4 * elements.store.labels.len(label))?;
            for &name in elements.store.labels.names(label).iter().chain(&[Iri::THING]) {
                holders.entry(name).or_default()[side].push(at);
            }
        }
        let mut holders: Vec<_> = holders.into_iter().collect();
        holders.sort_unstable_by_key(|(name, [left, right])| (*name == Iri::THING, left.len() + right.len(), *name));
        for (_, [lefts, rights]) in holders {
            let (mut lefts, mut rights) = (lefts.into_iter().peekable(), rights.into_iter().peekable());
            while let (Some(&left), Some(&right)) = (lefts.peek(), rights.peek()) {
                self.pair(left, right, u64::MAX);
                lefts.next_if(|_| self.left[left] == 0);
                rights.next_if(|_| self.right[right] == 0);
            }
        }
        Ok(self.pairs)
    }
}

/// The row of each column in a heaviest perfect matching of a square table, by the Hungarian method.
fn heaviest_assignment(weights: &[Vec<i64>]) -> Vec<usize> {
    let size = weights.len();
    // One more column than the table has holds the row that is being placed.
    let (mut row_of, mut row_price, mut column_price) = (vec![None; size + 1], vec![0; size], vec![0; size + 1]);
    for new in 0..size {
        row_of[size] = Some(new);
        let (mut slack, mut via, mut is_visited) = (vec![i64::MAX; size], vec![size; size], vec![false; size + 1]);
        let mut column = size;
        while let Some(row) = row_of[column] {
            is_visited[column] = true;
            let (mut step, from) = (i64::MAX, column);
            for other in (0..size).filter(|&other| !is_visited[other]) {
                let cost = -weights[row][other] - row_price[row] - column_price[other];
                if cost < slack[other] {
                    (slack[other], via[other]) = (cost, from);
                }
                if slack[other] < step {
                    (step, column) = (slack[other], other);
                }
            }
            for other in 0..=size {
                match row_of[other].filter(|_| is_visited[other]) {
                    Some(row) => {
                        (row_price[row], column_price[other]) = (row_price[row] + step, column_price[other] - step)
                    }
                    None => slack[other] -= step,
                }
            }
        }
        while column != size {
            row_of[column] = row_of[via[column]];
            column = via[column];
        }
    }
    row_of.into_iter().take(size).flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn best(weights: &[Vec<i64>], free: u32) -> i64 {
        let Some((row, rest)) = weights.split_first() else { return 0 };
        let choices = (0..row.len()).filter(|column| free >> column & 1 == 1);
        choices.map(|column| row[column] + best(rest, free & !(1 << column))).max().unwrap()
    }

    #[test]
    fn the_assignment_is_as_heavy_as_any() {
        let mut rng = fastrand::Rng::with_seed(1);
        for size in (0..300).map(|round| round % 6) {
            let weights: Vec<Vec<i64>> = (0..size).map(|_| (0..size).map(|_| rng.i64(0..9)).collect()).collect();
            let rows = heaviest_assignment(&weights);
            assert!((0..size).all(|row| rows.contains(&row)));
            assert_eq!(
                rows.iter().enumerate().map(|(column, &row)| weights[row][column]).sum::<i64>(),
                best(&weights, !0)
            );
        }
    }
}
