//! Unions of intervals of rational numbers.

use num_rational::BigRational;

/// A place between numbers: just below or just above `at`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cut {
    pub at: BigRational,
    pub above: bool,
}

/// Membership flips at each cut.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Line {
    starts_inside: bool,
    cuts: Vec<Cut>,
}

impl Line {
    pub fn full() -> Line {
        Line { starts_inside: true, cuts: Vec::new() }
    }

    pub fn from(at: BigRational, inclusive: bool) -> Line {
        Line { starts_inside: false, cuts: vec![Cut { at, above: !inclusive }] }
    }

    pub fn until(at: BigRational, inclusive: bool) -> Line {
        Line { starts_inside: true, cuts: vec![Cut { at, above: inclusive }] }
    }

    pub fn between(low: BigRational, high: BigRational) -> Line {
        Line::from(low, true).combine(&Line::until(high, true), |a, b| a && b)
    }

    pub fn contains(&self, point: &BigRational) -> bool {
        let passed = self.cuts.partition_point(|cut| if cut.above { cut.at < *point } else { cut.at <= *point });
        self.starts_inside ^ (passed % 2 == 1)
    }

    pub fn combine(&self, other: &Line, keep: fn(bool, bool) -> bool) -> Line {
        let (mut here, mut there) = (self.starts_inside, other.starts_inside);
        let mut result = Line { starts_inside: keep(here, there), cuts: Vec::new() };
        let (mut ours, mut theirs) = (self.cuts.iter().peekable(), other.cuts.iter().peekable());
        while let Some(cut) = ours.peek().into_iter().chain(theirs.peek()).min().copied() {
            let before = keep(here, there);
            here ^= ours.next_if_eq(&cut).is_some();
            there ^= theirs.next_if_eq(&cut).is_some();
            if keep(here, there) != before {
                result.cuts.push(cut.clone());
            }
        }
        result
    }

    /// The ends of each interval; none where it is unbounded.
    pub fn intervals(&self) -> impl Iterator<Item = (Option<&Cut>, Option<&Cut>)> {
        (usize::from(!self.starts_inside)..=self.cuts.len())
            .step_by(2)
            .map(|end| (end.checked_sub(1).map(|start| &self.cuts[start]), self.cuts.get(end)))
    }
}
