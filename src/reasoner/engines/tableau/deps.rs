//! Dependency sets: the decisions that a fact rests on, so that a clash can jump back past all others.

/// A list of decision levels, latest first. Lists share their tails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Deps(u32);

impl Deps {
    pub const NONE: Deps = Deps(0);
}

#[derive(Default)]
pub struct DepsArena {
    cells: Vec<(u32, Deps)>,
    scratch: Vec<u32>,
}

impl DepsArena {
    fn cell(&self, deps: Deps) -> (u32, Deps) {
        deps.0.checked_sub(1).map_or((0, Deps::NONE), |index| self.cells[index as usize])
    }

    /// Levels count from 1, so 0 stands for no decision.
    pub fn latest(&self, deps: Deps) -> usize {
        self.cell(deps).0 as usize
    }

    pub fn without_latest(&self, deps: Deps) -> Vec<usize> {
        let rest = |deps: &Deps| Some(self.cell(*deps).1).filter(|&rest| rest != Deps::NONE);
        std::iter::successors(rest(&deps), rest).map(|deps| self.latest(deps)).collect()
    }

    /// Of levels given latest first.
    pub fn of(&mut self, levels: &[usize]) -> Deps {
        levels.iter().rfold(Deps::NONE, |rest, &level| self.prepend(level as u32, rest))
    }

    fn prepend(&mut self, level: u32, rest: Deps) -> Deps {
        self.cells.push((level, rest));
        Deps(self.cells.len() as u32)
    }

    pub fn union(&mut self, a: Deps, b: Deps) -> Deps {
        let (mut left, mut right) = (a, b);
        let (mut a_has_more, mut b_has_more) = (false, false);
        self.scratch.clear();
        while left != right && left != Deps::NONE && right != Deps::NONE {
            let ((ours, our_rest), (theirs, their_rest)) = (self.cell(left), self.cell(right));
            self.scratch.push(ours.max(theirs));
            a_has_more |= ours > theirs;
            b_has_more |= theirs > ours;
            left = if ours >= theirs { our_rest } else { left };
            right = if theirs >= ours { their_rest } else { right };
        }
        if !b_has_more && (right == left || right == Deps::NONE) {
            return a;
        } else if !a_has_more && (left == right || left == Deps::NONE) {
            return b;
        }
        let mut union = if left == Deps::NONE { right } else { left };
        while let Some(level) = self.scratch.pop() {
            union = self.prepend(level, union);
        }
        union
    }

    pub fn union_all(&mut self, all: impl IntoIterator<Item = Deps>) -> Deps {
        all.into_iter().fold(Deps::NONE, |union, deps| self.union(union, deps))
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.cells.truncate(len);
    }
}
