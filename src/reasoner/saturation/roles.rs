//! The role box: inclusions closed under transitivity, chains made binary, and ranges.
//!
//! Links and their targets depend on it, so a change to it starts the saturation afresh.

use rustc_hash::FxHashMap;

use super::fact::RoleId;
use crate::model::{Axiom, Characteristic, Concept, Iri, Role};
use crate::reasoner::datatypes::ValueSet;

#[derive(Default)]
struct Entry {
    /// None for a data property, and for the inner steps of a long chain.
    name: Option<Iri>,
    /// Sorted, with the role itself.
    supers: Vec<RoleId>,
    /// A one-word Bloom filter over `supers`.
    filter: u64,
    /// For each `a ∘ b ⊑ u` with this role below `a`: `(b, u)`.
    compositions: Vec<(RoleId, RoleId)>,
    /// The transitive roles below this one whose links are not composed: see [`Roles::shortcuts`].
    shortcuts: Vec<RoleId>,
    composite: bool,
    ranges: Vec<Concept>,
    values: Option<ValueSet>,
}

#[derive(Default)]
pub struct Roles {
    entries: Vec<Entry>,
    ids: FxHashMap<(Iri, bool), RoleId>,
    /// Each told chain of two or more, with the role that it implies.
    chains: Vec<(Vec<RoleId>, RoleId)>,
}

/// `chain ⊑ implied` over named roles, where it can be put so: all inverses cancel out.
pub fn forward(chain: &[Role], implied: Role) -> Option<(Vec<Iri>, Iri)> {
    if chain.iter().any(|role| role.is_inverse() != implied.is_inverse()) {
        return None;
    }
    let mut names: Vec<Iri> = chain.iter().map(|role| role.name()).collect();
    if implied.is_inverse() {
        names.reverse();
    }
    Some((names, implied.name()))
}

/// The inclusions `chain ⊑ role` that an axiom states.
pub fn inclusions(axiom: &Axiom) -> Vec<(Vec<Role>, Role)> {
    match axiom {
        Axiom::SubRole(r, s) => vec![(vec![*r], *s)],
        Axiom::Chain(chain, s) => vec![(chain.to_vec(), *s)],
        Axiom::EquivalentRoles(all) => all.windows(2).flat_map(|w| [(vec![w[0]], w[1]), (vec![w[1]], w[0])]).collect(),
        Axiom::InverseRoles(r, s) => vec![(vec![*r], s.inverse()), (vec![*s], r.inverse())],
        Axiom::Characteristic(r, Characteristic::Symmetric) => vec![(vec![*r], r.inverse())],
        Axiom::Characteristic(r, Characteristic::Transitive) => vec![(vec![*r, *r], *r)],
        _ => Vec::new(),
    }
}

/// The named role and the concept of a range, also of one that is stated as the domain of an inverse.
pub fn range(axiom: &Axiom) -> Option<(Iri, &Concept)> {
    match axiom {
        Axiom::Range(role, concept) if !role.is_inverse() => Some((role.name(), concept)),
        Axiom::Domain(role, concept) if role.is_inverse() => Some((role.name(), concept)),
        _ => None,
    }
}

impl Roles {
    /// Whether the role box is built from this axiom.
    pub fn depends_on(axiom: &Axiom) -> bool {
        let data =
            matches!(axiom, Axiom::SubDataProperty(..) | Axiom::EquivalentDataProperties(_) | Axiom::DataRange(..));
        data || range(axiom).is_some() || inclusions(axiom).iter().any(|(chain, s)| forward(chain, *s).is_some())
    }

    pub fn new<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Roles {
        let mut roles = Roles::default();
        let mut told = Vec::new();
        for axiom in axioms {
            roles.read(axiom, &mut told);
        }
        let binary = roles.binary_chains();
        roles.close(&told);
        roles.compose(&binary);
        roles
    }

    fn read(&mut self, axiom: &Axiom, told: &mut Vec<(RoleId, RoleId)>) {
        for (chain, implied) in inclusions(axiom).iter().filter_map(|(chain, s)| forward(chain, *s)) {
            let (chain, implied): (Vec<_>, _) = (chain.iter().map(|&r| self.object(r)).collect(), self.object(implied));
            match chain[..] {
                [] => {}
                [role] => told.push((role, implied)),
                _ => self.chains.push((chain, implied)),
            }
        }
        if let Some((role, concept)) = range(axiom).filter(|(_, concept)| **concept != Concept::Top) {
            let role = self.object(role);
            self.entries[role.index()].ranges.push(concept.clone());
        }
        match axiom {
            Axiom::SubDataProperty(d, e) => told.push((self.data(*d), self.data(*e))),
            Axiom::EquivalentDataProperties(all) => {
                for pair in all.windows(2) {
                    let (d, e) = (self.data(pair[0]), self.data(pair[1]));
                    told.extend([(d, e), (e, d)]);
                }
            }
            Axiom::DataRange(property, range) => {
                let property = self.data(*property);
                if let Some(set) = ValueSet::of(range) {
                    let values = &mut self.entries[property.index()].values;
                    *values = Some(values.as_ref().map_or(set.clone(), |old| old.intersection(&set)));
                }
            }
            _ => {}
        }
    }

    /// `r ∘ s ∘ t ⊑ u` becomes `r ∘ s ⊑ x` and `x ∘ t ⊑ u`.
    fn binary_chains(&mut self) -> Vec<[RoleId; 3]> {
        let mut binary = Vec::new();
        for (chain, implied) in self.chains.clone() {
            let mut left = chain[0];
            for (i, &right) in chain.iter().enumerate().skip(1) {
                let result = if i + 1 == chain.len() { implied } else { self.push(None) };
                binary.push([left, right, result]);
                left = result;
            }
        }
        binary.sort_unstable();
        binary.dedup();
        binary
    }

    fn close(&mut self, told: &[(RoleId, RoleId)]) {
        let mut parents = vec![Vec::new(); self.entries.len()];
        told.iter().for_each(|&(sub, sup)| parents[sub.index()].push(sup));
        let mut seen_by = vec![usize::MAX; self.entries.len()];
        for (role, entry) in self.entries.iter_mut().enumerate() {
            seen_by[role] = role;
            let mut next = 0;
            while let Some(&reached) = entry.supers.get(next) {
                next += 1;
                for &parent in &parents[reached.index()] {
                    if std::mem::replace(&mut seen_by[parent.index()], role) != role {
                        entry.supers.push(parent);
                        entry.filter |= 1 << (parent.0 & 63);
                    }
                }
            }
            entry.supers.sort_unstable();
        }
    }

    fn compose(&mut self, binary: &[[RoleId; 3]]) {
        for &[a, b, u] in binary {
            let shortcut = a == b && b == u && binary.iter().all(|&chain| self.absorbs(chain, u));
            for sup in self.supers(u).to_vec() {
                self.entries[sup.index()].composite = true;
                self.entries[sup.index()].shortcuts.extend(shortcut.then_some(u));
            }
            for role in (0..self.entries.len()).map(RoleId::at) {
                if !shortcut && self.is_below(role, a) {
                    self.entries[role.index()].compositions.push((b, u));
                }
            }
        }
    }

    /// Whether the chain, applied link by link, covers a whole path of `transitive` links on either side.
    fn absorbs(&self, [a, b, u]: [RoleId; 3], transitive: RoleId) -> bool {
        (!self.is_below(transitive, b) || self.is_below(u, a)) && (!self.is_below(transitive, a) || self.is_below(u, b))
    }

    fn push(&mut self, name: Option<Iri>) -> RoleId {
        let id = RoleId::at(self.entries.len());
        self.entries.push(Entry { name, supers: vec![id], filter: 1 << (id.0 & 63), ..Entry::default() });
        id
    }

    fn intern(&mut self, name: Iri, data: bool) -> RoleId {
        self.ids.get(&(name, data)).copied().unwrap_or_else(|| {
            let id = self.push((!data).then_some(name));
            self.ids.insert((name, data), id);
            id
        })
    }

    pub fn object(&mut self, name: Iri) -> RoleId {
        self.intern(name, false)
    }

    pub fn data(&mut self, name: Iri) -> RoleId {
        self.intern(name, true)
    }

    pub fn find(&self, name: Iri) -> Option<RoleId> {
        self.ids.get(&(name, false)).copied()
    }

    pub fn name(&self, role: RoleId) -> Option<Iri> {
        self.entries[role.index()].name
    }

    pub fn supers(&self, role: RoleId) -> &[RoleId] {
        &self.entries[role.index()].supers
    }

    #[inline]
    pub fn is_below(&self, sub: RoleId, sup: RoleId) -> bool {
        if sub == sup || sup == RoleId::ANY {
            return true;
        }
        let entry = &self.entries[sub.index()];
        entry.filter >> (sup.0 & 63) & 1 == 1 && entry.supers.contains(&sup)
    }

    pub fn compositions(&self, role: RoleId) -> &[(RoleId, RoleId)] {
        &self.entries[role.index()].compositions
    }

    /// The transitive roles `t` below `role` for which `∃t.∃t.C ⊑ ∃t.C` stands in for composing links.
    /// That costs a fact for each `∃t.C` that is asked for, rather than a link for each pair on a path.
    pub fn shortcuts(&self, role: RoleId) -> &[RoleId] {
        &self.entries[role.index()].shortcuts
    }

    /// Whether no chain or transitive role implies it.
    pub fn is_simple(&self, role: RoleId) -> bool {
        !self.entries[role.index()].composite
    }

    /// The roles at or above this one that have a range.
    pub fn ranged(&self, role: RoleId) -> impl Iterator<Item = RoleId> {
        self.supers(role).iter().copied().filter(|sup| !self.entries[sup.index()].ranges.is_empty())
    }

    pub fn ranges(&self, role: RoleId) -> impl Iterator<Item = &Concept> {
        self.supers(role).iter().flat_map(|sup| &self.entries[sup.index()].ranges)
    }

    /// The chains below `role` whose last step lacks this range of it. OWL 2 EL forbids them.
    pub fn chains_missing(&self, role: RoleId, range: &Concept) -> Vec<Vec<RoleId>> {
        let has_range = |last: RoleId| self.ranged(last).any(|r| self.entries[r.index()].ranges.contains(range));
        let misses =
            |(chain, implied): &&(Vec<_>, _)| self.is_below(*implied, role) && !has_range(chain[chain.len() - 1]);
        self.chains.iter().filter(misses).map(|(chain, _)| chain.clone()).collect()
    }

    /// The value sets that bound a data property.
    pub fn value_ranges(&self, property: RoleId) -> impl Iterator<Item = &ValueSet> {
        self.supers(property).iter().filter_map(|sup| self.entries[sup.index()].values.as_ref())
    }
}
