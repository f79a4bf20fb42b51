//! Sets of class names. Far fewer are distinct than there are pairs of elements, so each is kept once.

use std::hash::BuildHasher;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::Iri;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(u32);

#[derive(Default)]
pub struct Labels {
    /// Each sorted by interned id.
    sets: IndexSet<Rc<[Iri]>, FxBuildHasher>,
    /// A Bloom filter over each set, which settles most failing inclusions.
    filters: Vec<[u64; 4]>,
    meets: FxHashMap<(Label, Label), Label>,
}

/// A hash of the spelling, which unlike the interned id is the same on every run.
pub fn fingerprint(name: Iri) -> u64 {
    FxBuildHasher.hash_one(name.as_str())
}

impl Labels {
    pub fn intern(&mut self, mut names: Vec<Iri>) -> Label {
        names.sort_unstable_by_key(|name| name.index());
        names.dedup();
        let at = self.sets.get_index_of(&names[..]).unwrap_or_else(|| {
            let mut filter = [0; 4];
            for name in names.iter() {
                filter[name.index() >> 6 & 3] |= 1 << (name.index() & 63);
            }
            self.filters.push(filter);
            self.sets.insert_full(names.into()).0
        });
        Label(at as u32)
    }

    /// In an order that must not reach the output.
    pub fn names(&self, label: Label) -> &Rc<[Iri]> {
        &self.sets[label.0 as usize]
    }

    pub fn len(&self, label: Label) -> usize {
        self.names(label).len()
    }

    pub fn has(&self, label: Label, name: Iri) -> bool {
        self.names(label).binary_search_by_key(&name.index(), |name| name.index()).is_ok()
    }

    pub fn is_subset(&self, small: Label, large: Label) -> bool {
        let filters = self.filters[small.0 as usize].iter().zip(&self.filters[large.0 as usize]);
        let is_inside = || {
            let mut rest = self.names(large).iter();
            self.names(small).iter().all(|name| rest.any(|other| other == name))
        };
        small == large || filters.fold(0, |extra, (small, large)| extra | small & !large) == 0 && is_inside()
    }

    pub fn meet(&mut self, a: Label, b: Label) -> Label {
        if a == b {
            return a;
        }
        if let Some(&known) = self.meets.get(&(a, b)) {
            return known;
        }
        let mut rest = self.names(b).iter().peekable();
        let is_common = |name: &&Iri| {
            while rest.next_if(|other| other.index() < name.index()).is_some() {}
            rest.peek() == Some(name)
        };
        let meet = self.intern(self.names(a).iter().filter(is_common).copied().collect());
        self.meets.insert((a, b), meet);
        meet
    }

    pub fn without(&mut self, label: Label, name: Iri) -> Label {
        self.intern(self.names(label).iter().copied().filter(|&other| other != name).collect())
    }
}
