//! The role box: the hierarchy, which roles are simple, and which chains are regular. Data properties are roles too.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::Iri;

/// A role or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RoleId(u32);

impl RoleId {
    const TOP: RoleId = RoleId(0);

    pub fn inverse(self) -> RoleId {
        RoleId(self.0 ^ 1)
    }

    pub fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    /// The role without its inversion.
    pub fn forward(self) -> RoleId {
        RoleId(self.0 & !1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub struct Chain {
    pub links: Box<[RoleId]>,
    pub implied: RoleId,
    pub axiom: usize,
    pub is_regular: bool,
}

#[derive(Clone, Default)]
struct Entry {
    name: Option<Iri>,
    is_data: bool,
    parents: Vec<RoleId>,
    children: Vec<RoleId>,
    /// Sorted, and with the role itself.
    supers: Vec<RoleId>,
    /// The roles with which it can share no pair.
    disjoint: Vec<RoleId>,
    /// The chains that imply it or an equivalent role.
    chains: Vec<usize>,
    is_complex: bool,
}

/// Axioms go in first; what follows from them can be read after [`Roles::close`].
pub struct Roles {
    entries: Vec<Entry>,
    ids: FxHashMap<(Iri, bool), RoleId>,
    chains: Vec<Chain>,
}

impl Default for Roles {
    fn default() -> Roles {
        let mut roles = Roles { entries: Vec::new(), ids: FxHashMap::default(), chains: Vec::new() };
        let top = roles.named(Iri::TOP_ROLE, false);
        roles.include(top, top.inverse());
        roles
    }
}

impl Roles {
    pub fn fresh(&mut self, is_data: bool) -> RoleId {
        self.add(None, is_data)
    }

    fn add(&mut self, name: Option<Iri>, is_data: bool) -> RoleId {
        self.entries.resize(self.entries.len() + 2, Entry { name, is_data, ..Entry::default() });
        RoleId(self.entries.len() as u32 - 2)
    }

    pub fn named(&mut self, name: Iri, is_data: bool) -> RoleId {
        self.find(name, is_data).unwrap_or_else(|| {
            let role = self.add(Some(name), is_data);
            self.ids.insert((name, is_data), role);
            role
        })
    }

    pub fn find(&self, name: Iri, is_data: bool) -> Option<RoleId> {
        self.ids.get(&(name, is_data)).copied()
    }

    pub fn include(&mut self, sub: RoleId, sup: RoleId) {
        for (sub, sup) in [(sub, sup), (sub.inverse(), sup.inverse())] {
            self.entries[sub.index()].parents.push(sup);
            self.entries[sup.index()].children.push(sub);
        }
    }

    pub fn compose(&mut self, links: Box<[RoleId]>, implied: RoleId, axiom: usize) {
        let mirrored = links.iter().rev().map(|link| link.inverse()).collect();
        self.chains.push(Chain { links, implied, axiom, is_regular: true });
        self.chains.push(Chain { links: mirrored, implied: implied.inverse(), axiom, is_regular: true });
    }

    pub fn separate(&mut self, a: RoleId, b: RoleId) {
        for (a, b) in [(a, b), (b, a), (a.inverse(), b.inverse()), (b.inverse(), a.inverse())] {
            self.entries[a.index()].disjoint.push(b);
        }
    }

    pub fn close(&mut self) {
        for role in self.all() {
            let mut supers = Vec::from_iter(reach(role, |role| self.entries[role.index()].parents.clone()));
            supers.sort_unstable();
            self.entries[role.index()].supers = supers;
        }
        let inherited = |role| self.supers(role).iter().flat_map(|&sup| self.disjoint(sup)).copied().collect();
        for (index, disjoint) in self.all().map(inherited).collect::<Vec<_>>().into_iter().enumerate() {
            self.entries[index].disjoint = disjoint;
        }
        let mut chains = std::mem::take(&mut self.chains);
        chains.retain(|chain| !self.is_universal(chain.implied));
        for (index, chain) in chains.iter().enumerate() {
            for sup in self.supers(chain.implied).to_vec() {
                self.entries[sup.index()].is_complex = true;
                if self.is_sub(sup, chain.implied) {
                    self.entries[sup.index()].chains.push(index);
                }
            }
        }
        self.chains = chains;
        for index in 0..self.chains.len() {
            let chain = &self.chains[index];
            let is_cyclic = |&link| reach(link, |role| self.prerequisites(role)).contains(&chain.implied);
            self.chains[index].is_regular = !self.split(chain).1.iter().any(is_cyclic);
        }
    }

    /// The roles whose automata are part of that of `role`.
    fn prerequisites(&self, role: RoleId) -> Vec<RoleId> {
        let linked = self.chains_of(role).flat_map(|chain| self.split(chain).1);
        let children = self.entries[role.index()].children.iter().filter(|_| !self.is_universal(role));
        linked.chain(children).copied().collect()
    }

    /// Whether the chain starts with the role that it implies, the rest of it, and whether it ends with that role.
    /// Only transitivity does both.
    pub fn split<'a>(&self, chain: &'a Chain) -> (bool, &'a [RoleId], bool) {
        let is_implied = |&link: &RoleId| self.is_sub(link, chain.implied) && self.is_sub(chain.implied, link);
        match &*chain.links {
            [first, last] if is_implied(first) && is_implied(last) => (true, &[], true),
            [first, rest @ ..] if is_implied(first) => (true, rest, false),
            [rest @ .., last] if is_implied(last) => (false, rest, true),
            all => (false, all, false),
        }
    }

    pub fn all(&self) -> impl Iterator<Item = RoleId> + use<> {
        (0..self.entries.len() as u32).map(RoleId)
    }

    pub fn name(&self, role: RoleId) -> Option<Iri> {
        self.entries[role.index()].name
    }

    pub fn is_data(&self, role: RoleId) -> bool {
        self.entries[role.index()].is_data
    }

    pub fn supers(&self, role: RoleId) -> &[RoleId] {
        &self.entries[role.index()].supers
    }

    pub fn is_sub(&self, sub: RoleId, sup: RoleId) -> bool {
        sub == sup || self.supers(sub).binary_search(&sup).is_ok()
    }

    pub fn is_universal(&self, role: RoleId) -> bool {
        self.is_sub(RoleId::TOP, role)
    }

    /// Whether all its pairs are edges, none being implied by a chain.
    pub fn is_simple(&self, role: RoleId) -> bool {
        !self.entries[role.index()].is_complex && !self.is_universal(role)
    }

    /// Whether no role axiom says anything of its pairs.
    pub fn is_unconstrained(&self, role: RoleId) -> bool {
        let entry = &self.entries[role.index()];
        entry.parents.iter().all(|parent| parent.forward() == RoleId::TOP)
            && entry.disjoint.is_empty()
            && !entry.is_complex
    }

    pub fn disjoint(&self, role: RoleId) -> &[RoleId] {
        &self.entries[role.index()].disjoint
    }

    pub fn are_disjoint(&self, a: RoleId, b: RoleId) -> bool {
        self.disjoint(a).iter().any(|&other| self.is_sub(b, other))
    }

    pub fn chains(&self) -> &[Chain] {
        &self.chains
    }

    pub fn chains_of(&self, role: RoleId) -> impl Iterator<Item = &Chain> {
        self.entries[role.index()].chains.iter().map(|&index| &self.chains[index])
    }

    /// The roles directly below it that are not simple.
    pub fn complex_children(&self, role: RoleId) -> Vec<RoleId> {
        let equivalents = self.supers(role).iter().filter(|&&sup| self.is_sub(sup, role));
        let children = equivalents.flat_map(|same| &self.entries[same.index()].children);
        children.copied().filter(|&child| !self.is_simple(child) && !self.is_sub(role, child)).collect()
    }
}

fn reach(start: RoleId, next: impl Fn(RoleId) -> Vec<RoleId>) -> FxHashSet<RoleId> {
    let mut seen = FxHashSet::from_iter([start]);
    let mut pending = vec![start];
    while let Some(role) = pending.pop() {
        pending.extend(next(role).into_iter().filter(|&other| seen.insert(other)));
    }
    seen
}
