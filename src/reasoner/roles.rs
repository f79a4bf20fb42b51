//! The role box: the hierarchy `⊑*`, which roles are simple, and which chains are regular, as in Horrocks, Kutz and
//! Sattler, "The Even More Irresistible SROIQ" (2006). Data properties are roles too.

use rustc_hash::FxHashMap;

use crate::model::{Axiom, Characteristic, Iri, Role, reachable};

/// A role or its inverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RoleId(pub(super) u32);

impl RoleId {
    const TOP: RoleId = RoleId(0);
    /// Above every role, and no role itself: what carries `⊥` back along any edge.
    pub const ANY: RoleId = RoleId(u32::MAX);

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

/// `links ⊑ implied`
#[derive(Clone)]
pub struct Chain {
    pub links: Box<[RoleId]>,
    pub implied: RoleId,
    /// The number that its axiom was read under.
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
    /// A one-word Bloom filter over `supers`.
    filter: u64,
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

/// The inclusions `chain ⊑ role` that an axiom states.
pub fn role_inclusions(axiom: &Axiom) -> Vec<(Vec<Role>, Role)> {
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

impl Roles {
    /// The closed role box of some axioms.
    pub fn of<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Roles {
        let mut roles = Roles::default();
        for (number, axiom) in axioms.into_iter().enumerate() {
            roles.read(axiom, number);
        }
        roles.close();
        roles
    }

    /// Takes in the inclusions that an axiom states, and says whether there were any.
    pub fn read(&mut self, axiom: &Axiom, number: usize) -> bool {
        let inclusions = self.inclusions(axiom);
        for (links, implied) in &inclusions {
            match links[..] {
                [only] => self.include(only, *implied),
                _ => self.compose(links[..].into(), *implied, number),
            }
        }
        !inclusions.is_empty()
    }

    /// The inclusions `chain ⊑ role` that an axiom states, also between data properties.
    pub fn inclusions(&mut self, axiom: &Axiom) -> Vec<(Vec<RoleId>, RoleId)> {
        let pairs = match axiom {
            Axiom::SubDataProperty(_, Iri::TOP_DATA_PROPERTY) => Vec::new(),
            Axiom::SubDataProperty(sub, sup) => vec![(*sub, *sup)],
            Axiom::EquivalentDataProperties(all) => all.windows(2).flat_map(|w| [(w[0], w[1]), (w[1], w[0])]).collect(),
            _ => {
                let intern = |(links, implied): (Vec<Role>, Role)| {
                    (links.into_iter().map(|link| self.object(link)).collect(), self.object(implied))
                };
                return role_inclusions(axiom).into_iter().map(intern).collect();
            }
        };
        pairs.into_iter().map(|(sub, sup)| (vec![self.data(sub)], self.data(sup))).collect()
    }

    pub fn object(&mut self, role: Role) -> RoleId {
        let named = self.named(role.name(), false);
        if role.is_inverse() { named.inverse() } else { named }
    }

    pub fn data(&mut self, property: Iri) -> RoleId {
        self.named(property, true)
    }

    /// The role that an id stands for. None for a data property or a fresh role.
    pub fn role(&self, id: RoleId) -> Option<Role> {
        let named = Role::named(self.name(id).filter(|_| !self.is_data(id))?);
        Some(if id.is_inverse() { named.inverse() } else { named })
    }

    pub fn fresh(&mut self, is_data: bool) -> RoleId {
        self.add(None, is_data)
    }

    fn add(&mut self, name: Option<Iri>, is_data: bool) -> RoleId {
        let role = RoleId(self.entries.len() as u32);
        for role in [role, role.inverse()] {
            self.entries.push(Entry { name, is_data, supers: vec![role], filter: bit(role), ..Entry::default() });
        }
        role
    }

    fn named(&mut self, name: Iri, is_data: bool) -> RoleId {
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

    fn compose(&mut self, links: Box<[RoleId]>, implied: RoleId, axiom: usize) {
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
            let mut supers =
                Vec::from_iter(reachable([role], |role| self.entries[role.index()].parents.iter().copied()));
            supers.sort_unstable();
            self.entries[role.index()].filter = supers.iter().fold(0, |filter, &sup| filter | bit(sup));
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
        let prerequisites: Vec<_> = self.all().map(|role| self.prerequisites(role)).collect();
        for index in 0..self.chains.len() {
            let chain = &self.chains[index];
            let inner = self.split(chain).1.iter().copied();
            let needed = reachable(inner, |role| prerequisites[role.index()].iter().copied());
            self.chains[index].is_regular = !needed.contains(&chain.implied);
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

    /// `sub ⊑* sup`
    #[inline]
    pub fn is_sub(&self, sub: RoleId, sup: RoleId) -> bool {
        if sub == sup || sup == RoleId::ANY {
            return true;
        }
        let entry = &self.entries[sub.index()];
        entry.filter & bit(sup) != 0 && entry.supers.contains(&sup)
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

#[inline]
fn bit(role: RoleId) -> u64 {
    // The inversion bit goes to the top, since most role boxes leave it unused.
    1 << ((role.0 >> 1 ^ role.0 << 5) & 63)
}
