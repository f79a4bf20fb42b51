//! Hash-consing: values by dense number, and the number of a value.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use crate::model::widen;

/// Unlike an `IndexSet`, it can hold values that nobody looks up, and it grows without reading any value.
pub struct Table<T> {
    values: Vec<T>,
    /// Half the hash of a value, and its number.
    numbers: HashTable<(u32, u32)>,
}

impl<T> Default for Table<T> {
    fn default() -> Table<T> {
        Table { values: Vec::new(), numbers: HashTable::new() }
    }
}

fn key(value: &impl Hash) -> u32 {
    FxBuildHasher.hash_one(value) as u32
}

impl<T: Hash + Eq> Table<T> {
    pub fn reserve(&mut self, values: usize) {
        self.values.reserve(values);
    }

    /// Adds a value that [`Table::find`] will not find.
    pub fn push(&mut self, value: T) -> usize {
        self.values.push(value);
        self.values.len() - 1
    }

    pub fn find(&self, value: &T) -> Option<usize> {
        let key = key(value);
        let found = self.numbers.find(widen(key), |&(other, at)| other == key && self.values[at as usize] == *value);
        found.map(|&(_, at)| at as usize)
    }

    /// The number of a value, and whether it is new.
    pub fn intern(&mut self, value: T) -> (usize, bool) {
        let key = key(&value);
        let is_same = |&(other, at): &(u32, u32)| other == key && self.values[at as usize] == value;
        match self.numbers.entry(widen(key), is_same, |&(key, _)| widen(key)) {
            Entry::Occupied(entry) => (entry.get().1 as usize, false),
            Entry::Vacant(entry) => {
                entry.insert((key, self.values.len() as u32));
                (self.push(value), true)
            }
        }
    }
}

impl<T> Index<usize> for Table<T> {
    type Output = T;

    fn index(&self, at: usize) -> &T {
        &self.values[at]
    }
}
