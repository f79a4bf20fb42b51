//! What saturation needs of the role box beyond the hierarchy: chains made binary, and ranges.
//!
//! Links and their targets depend on it, so a change to it starts the saturation afresh.

use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;

use crate::model::{Axiom, Concept, Iri, Role};
use crate::reasoner::datatypes::ValueSet;
use crate::reasoner::roles::{self, Chain, RoleId, role_inclusions};

#[derive(Default)]
struct Entry {
    /// For each `a ∘ b ⊑ u` with this role below `a`: `(b, u)`.
    compositions: Vec<(RoleId, RoleId)>,
    /// See [`Roles::shortcuts`].
    shortcuts: Vec<RoleId>,
}

#[derive(Default)]
pub struct Roles {
    hierarchy: roles::Roles,
    /// By role, for those of the role box.
    entries: Vec<Entry>,
    ranges: FxHashMap<RoleId, Vec<Concept>>,
    values: FxHashMap<RoleId, ValueSet>,
}

impl Deref for Roles {
    type Target = roles::Roles;

    fn deref(&self) -> &roles::Roles {
        &self.hierarchy
    }
}

impl DerefMut for Roles {
    fn deref_mut(&mut self) -> &mut roles::Roles {
        &mut self.hierarchy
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

/// Whether an inclusion relates a role to an inverse, however it is turned.
pub fn mixes_directions(chain: &[Role], implied: Role) -> bool {
    chain.iter().any(|role| role.is_inverse() != implied.is_inverse())
}

fn is_forward(chain: &&Chain) -> bool {
    !chain.implied.is_inverse() && !chain.links.iter().any(|link| link.is_inverse())
}

impl Roles {
    /// Whether the role box is built from this axiom.
    pub fn depends_on(axiom: &Axiom) -> bool {
        let data =
            matches!(axiom, Axiom::SubDataProperty(..) | Axiom::EquivalentDataProperties(_) | Axiom::DataRange(..));
        data || range(axiom).is_some() || !role_inclusions(axiom).is_empty()
    }

    pub fn new<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Roles {
        let axioms: Vec<&Axiom> = axioms.into_iter().filter(|axiom| Roles::depends_on(axiom)).collect();
        let mut roles = Roles { hierarchy: roles::Roles::of(axioms.iter().copied()), ..Roles::default() };
        for axiom in axioms {
            roles.read_range(axiom);
        }
        let binary = roles.binary_chains();
        roles.index_compositions(&binary);
        roles
    }

    fn read_range(&mut self, axiom: &Axiom) {
        if let Some((role, concept)) = range(axiom).filter(|(_, concept)| **concept != Concept::Top) {
            let role = self.object(Role::named(role));
            self.ranges.entry(role).or_default().push(concept.clone());
        } else if let Axiom::DataRange(property, range) = axiom
            && let Some(set) = ValueSet::of(range)
        {
            let property = self.data(*property);
            self.values.entry(property).and_modify(|old| *old = old.intersection(&set)).or_insert(set);
        }
    }

    /// `r ∘ s ∘ t ⊑ u` becomes `r ∘ s ⊑ x` and `x ∘ t ⊑ u`.
    fn binary_chains(&mut self) -> Vec<[RoleId; 3]> {
        let mut binary = Vec::new();
        for Chain { links, implied, .. } in self.chains().iter().filter(is_forward).cloned().collect::<Vec<_>>() {
            let mut left = links[0];
            for (i, &right) in links.iter().enumerate().skip(1) {
                let result = if i + 1 == links.len() { implied } else { self.fresh(false) };
                binary.push([left, right, result]);
                left = result;
            }
        }
        binary.sort_unstable();
        binary.dedup();
        binary
    }

    fn index_compositions(&mut self, binary: &[[RoleId; 3]]) {
        let mut entries: Vec<Entry> = self.all().map(|_| Entry::default()).collect();
        for &[a, b, u] in binary {
            if a == b && b == u && binary.iter().all(|&chain| self.absorbs(chain, u)) {
                for sup in self.supers(u) {
                    entries[sup.index()].shortcuts.push(u);
                }
            } else {
                for role in self.all().filter(|&role| self.is_sub(role, a)) {
                    entries[role.index()].compositions.push((b, u));
                }
            }
        }
        self.entries = entries;
    }

    /// Whether the chain, applied link by link, covers a whole path of `transitive` links on either side.
    fn absorbs(&self, [a, b, u]: [RoleId; 3], transitive: RoleId) -> bool {
        (!self.is_sub(transitive, b) || self.is_sub(u, a)) && (!self.is_sub(transitive, a) || self.is_sub(u, b))
    }

    /// None for an inverse, a data property, and the inner steps of a long chain.
    pub fn forward_name(&self, role: RoleId) -> Option<Iri> {
        self.role(role).filter(|role| !role.is_inverse()).map(Role::name)
    }

    /// For each `a ∘ b ⊑ u` with the role below `a`: `(b, u)`.
    pub fn compositions(&self, role: RoleId) -> &[(RoleId, RoleId)] {
        self.entries.get(role.index()).map_or(&[], |entry| &entry.compositions)
    }

    /// The transitive roles `t` below `role` for which `∃t.∃t.C ⊑ ∃t.C` stands in for composing links.
    /// That costs a fact for each `∃t.C` that is asked for, rather than a link for each pair on a path.
    pub fn shortcuts(&self, role: RoleId) -> &[RoleId] {
        self.entries.get(role.index()).map_or(&[], |entry| &entry.shortcuts)
    }

    /// The roles at or above this one that have a range.
    pub fn ranged(&self, role: RoleId) -> impl Iterator<Item = RoleId> {
        self.supers(role).iter().copied().filter(|sup| self.ranges.contains_key(sup))
    }

    pub fn ranges(&self, role: RoleId) -> impl Iterator<Item = &Concept> {
        self.supers(role).iter().filter_map(|sup| self.ranges.get(sup)).flatten()
    }

    pub fn with_ranges(&self) -> Vec<RoleId> {
        self.all().filter(|role| self.ranges.contains_key(role)).collect()
    }

    /// The last steps of the chains below `role` that lack this range of it. OWL 2 EL forbids them.
    pub fn last_steps_without(&self, role: RoleId, range: &Concept) -> Vec<RoleId> {
        let chains = self.chains().iter().filter(is_forward).filter(|chain| self.is_sub(chain.implied, role));
        let last_steps = chains.filter_map(|chain| chain.links.last().copied());
        last_steps.filter(|&last| !self.ranges(last).any(|other| other == range)).collect()
    }

    /// The value sets that bound a data property.
    pub fn value_ranges(&self, property: RoleId) -> impl Iterator<Item = &ValueSet> {
        self.supers(property).iter().filter_map(|sup| self.values.get(sup))
    }
}
