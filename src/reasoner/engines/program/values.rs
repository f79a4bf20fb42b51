//! The intersections of data ranges that labels ask for, each computed once.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::{Kind, Program, Term};
use crate::reasoner::datatypes::ValueSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SetId(usize);

#[derive(Default)]
pub struct Sets {
    /// Each with its size. The first holds all values.
    sets: Vec<(ValueSet, u64)>,
    meets: FxHashMap<(SetId, Term), SetId>,
}

impl Index<SetId> for Sets {
    type Output = ValueSet;

    fn index(&self, set: SetId) -> &ValueSet {
        &self.sets[set.0].0
    }
}

impl Sets {
    /// The values that a data element with this label can have.
    pub fn of(&mut self, program: &Program, label: impl IntoIterator<Item = Term>) -> SetId {
        if self.sets.is_empty() {
            self.sets.push((ValueSet::all(), ValueSet::MANY));
        }
        label.into_iter().fold(SetId(0), |set, term| {
            let Kind::Values(range, inside) = program[term].kind else { return set };
            let Some(values) = &program.theory.ranges[range].1 else { return set };
            *self.meets.entry((set, term)).or_insert_with(|| {
                let before = &self.sets[set.0].0;
                let after = if inside { before.intersection(values) } else { before.difference(values) };
                if after == *before {
                    return set;
                }
                let size = after.count();
                self.sets.push((after, size));
                SetId(self.sets.len() - 1)
            })
        })
    }

    /// Up to [`ValueSet::MANY`].
    pub fn size(&self, set: SetId) -> u64 {
        self.sets[set.0].1
    }
}
