//! `∃r.C` and `∃r.(C, D, …)` in one form, over elements or over nodes.

use smallvec::{SmallVec, smallvec};

use super::roles::RoleId;
use crate::reasoner::matching::{maximum_matching, tally};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Restriction<T> {
    pub role: RoleId,
    /// Each with the number of distinct successors that it stands for.
    pub fillers: SmallVec<[(T, u64); 1]>,
}

impl<T: Copy> Restriction<T> {
    pub fn exists(role: RoleId, filler: T) -> Restriction<T> {
        Restriction { role, fillers: smallvec![(filler, 1)] }
    }

    /// The filler of a restriction that is not n-ary.
    pub fn only(&self) -> Option<T> {
        if let [(filler, 1)] = self.fillers[..] { Some(filler) } else { None }
    }

    pub fn count(&self) -> u64 {
        self.fillers.iter().map(|filler| filler.1).sum()
    }

    pub fn targets(&self) -> impl Iterator<Item = T> {
        self.fillers.iter().map(|filler| filler.0)
    }

    /// Fillers that come out equal are counted together.
    pub fn map<U: Ord>(&self, mut map: impl FnMut(T) -> U) -> Restriction<U> {
        Restriction::of(self.role, self.fillers.iter().map(|&(filler, count)| (map(filler), count)))
    }

    /// Whether each filler can have its own among the supplied ones. Roles are not compared.
    pub fn is_matched<U: Copy, E>(
        &self,
        supply: &Restriction<U>,
        mut fits: impl FnMut(T, U) -> Result<bool, E>,
    ) -> Result<bool, E> {
        if self.count() > supply.count() {
            return Ok(false);
        }
        let mut table = Vec::new();
        for wanted in self.targets() {
            let mut row = Vec::new();
            for (at, own) in (0..).zip(supply.targets()) {
                if fits(wanted, own)? {
                    if self.only().is_some() {
                        return Ok(true);
                    }
                    row.push(at);
                }
            }
            if row.is_empty() {
                return Ok(false);
            }
            table.push(row);
        }
        let supplies: Vec<u64> = supply.fillers.iter().map(|filler| filler.1).collect();
        let demands: Vec<u64> = self.fillers.iter().map(|filler| filler.1).collect();
        Ok(maximum_matching(&supplies, &demands, &table).starved.is_empty())
    }
}

impl<T: Ord> Restriction<T> {
    pub fn of(role: RoleId, fillers: impl IntoIterator<Item = (T, u64)>) -> Restriction<T> {
        Restriction { role, fillers: tally(fillers) }
    }
}

/// Adds an item to some of which none implies another, so that this stays so.
pub fn keep_strongest<T, E>(
    kept: &mut Vec<T>,
    new: T,
    mut implies: impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<(), E> {
    for old in kept.iter() {
        if implies(old, &new)? {
            return Ok(());
        }
    }
    for at in (0..kept.len()).rev() {
        if implies(&new, &kept[at])? {
            kept.remove(at);
        }
    }
    kept.push(new);
    Ok(())
}
