//! The role hierarchy, numbered as far as it is met.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::model::Iri;
use crate::reasoner::Model;

/// Ordered by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RoleId {
    pub name: Iri,
    index: u32,
}

#[derive(Default)]
struct Entry {
    /// With the role itself.
    supers: Vec<RoleId>,
    is_unlinked: bool,
}

#[derive(Default)]
pub struct Roles {
    ids: FxHashMap<Iri, RoleId>,
    entries: Vec<Entry>,
    common: FxHashMap<(RoleId, RoleId), Rc<[RoleId]>>,
}

impl Roles {
    pub fn intern(&mut self, model: &Model, name: Iri) -> RoleId {
        if let Some(&known) = self.ids.get(&name) {
            return known;
        }
        let role = RoleId { name, index: self.entries.len() as u32 };
        self.ids.insert(name, role);
        self.entries.push(Entry::default());
        // Everything has a successor over the universal role, and to say so would take the result out of EL.
        let supers = model.super_roles(name).into_iter().filter(|&sup| sup != Iri::TOP_ROLE);
        let supers = supers.map(|sup| self.intern(model, sup)).collect();
        self.entries[role.index as usize] = Entry { supers, is_unlinked: model.is_unlinked(name) };
        role
    }

    pub fn supers(&self, role: RoleId) -> &[RoleId] {
        &self.entries[role.index as usize].supers
    }

    pub fn is_below(&self, sub: RoleId, sup: RoleId) -> bool {
        self.supers(sub).iter().any(|role| role.index == sup.index)
    }

    /// The transitive roles at or above this one, whose paths the model has no links for.
    pub fn transitive_supers(&self, role: RoleId) -> impl Iterator<Item = RoleId> {
        self.supers(role).iter().copied().filter(|sup| self.entries[sup.index as usize].is_unlinked)
    }

    /// The least roles above both, and of equivalent ones only one.
    pub fn common(&mut self, a: RoleId, b: RoleId) -> Rc<[RoleId]> {
        if let Some(known) = self.common.get(&(a, b)) {
            return known.clone();
        }
        let mut above: Vec<RoleId> = self.supers(a).iter().copied().filter(|&sup| self.is_below(b, sup)).collect();
        above.sort_by_key(|&role| (std::cmp::Reverse(self.supers(role).len()), role != a && role != b));
        let mut least: Vec<RoleId> = Vec::new();
        for role in above {
            if !least.iter().any(|&lower| self.is_below(lower, role)) {
                least.push(role);
            }
        }
        self.common.entry((a, b)).insert_entry(least.into()).get().clone()
    }
}
