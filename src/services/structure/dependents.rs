//! Which sites must be examined again when something changes.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::Site;

/// A multiset of pairs, found by their first part. One tree serves all, since most have very few sites.
#[derive(Default)]
pub(super) struct Dependents(BTreeMap<(u32, u64), (Site, u32)>);

fn key(source: usize, site: Site) -> (u32, u64) {
    let site = match site {
        Site::Name(name) => name.index() as u64,
        Site::General(hash) => 1 << 32 | u64::from(hash),
    };
    (source as u32, site)
}

impl Dependents {
    /// Adds a pair, or takes it out.
    pub fn set(&mut self, source: usize, site: Site, is_added: bool) {
        match self.0.entry(key(source, site)) {
            entry if is_added => entry.or_insert((site, 0)).1 += 1,
            Entry::Occupied(entry) if entry.get().1 == 1 => _ = entry.remove(),
            entry => _ = entry.and_modify(|(_, count)| *count -= 1),
        }
    }

    pub fn of(&self, source: usize) -> impl Iterator<Item = Site> {
        self.0.range((source as u32, 0)..=(source as u32, u64::MAX)).map(|(_, &(site, _))| site)
    }
}
