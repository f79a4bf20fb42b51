//! The role hierarchy and the chains, each inclusion with the axioms that give it.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::smallvec;

use super::terms::Term;
use super::{Axioms, Claim, Derivation, FactId};
use crate::model::{Axiom, EntityKind, Iri, Role};
use crate::reasoner::role_inclusions;

/// A role, or the first few roles of a longer chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Path(u32);

/// `first ∘ second ⊑ result`. Only the last step of a chain needs its axiom.
struct Composition<'a> {
    second: Path,
    result: Path,
    axiom: Option<&'a Arc<Axiom>>,
}

/// What is known of a path once a link has it.
pub struct Standing<'a> {
    /// The path itself comes first.
    pub supers: Vec<(Path, Axioms<'a>)>,
    /// What its targets are, and why.
    pub ranges: Vec<(Term, Axioms<'a>)>,
}

/// Each result, the parts of its chain, and the axioms that it takes.
type Composed<'a> = Rc<[(Path, [Path; 2], Axioms<'a>)]>;

#[derive(Default)]
pub struct Roles<'a> {
    paths: IndexSet<Box<[Role]>, FxBuildHasher>,
    told: FxHashMap<Role, Vec<(Role, &'a Arc<Axiom>)>>,
    ranges: FxHashMap<Role, Vec<(Term, &'a Arc<Axiom>)>>,
    by_first: FxHashMap<Path, Vec<Composition<'a>>>,
    standings: FxHashMap<Path, Rc<Standing<'a>>>,
    composed: FxHashMap<(Path, Path), Option<Composed<'a>>>,
}

impl<'a> Roles<'a> {
    pub fn path(&mut self, roles: &[Role]) -> Path {
        Path(self.paths.get_index_of(roles).unwrap_or_else(|| self.paths.insert_full(roles.into()).0) as u32)
    }

    pub fn roles(&self, path: Path) -> &[Role] {
        &self.paths[path.0 as usize]
    }

    /// Takes in what an axiom says of the paths that start with this role or its inverse.
    pub fn read(&mut self, name: Iri, axiom: &'a Arc<Axiom>) {
        for (chain, implied) in role_inclusions(axiom) {
            let backwards = chain.iter().rev().map(|role| role.inverse()).collect();
            for (chain, implied) in [(chain, implied), (backwards, implied.inverse())] {
                match chain[..] {
                    [first, ..] if first.name() != name => {}
                    [only] => self.told.entry(only).or_default().push((implied, axiom)),
                    _ => self.add_chain(&chain, implied, axiom),
                }
            }
        }
    }

    fn add_chain(&mut self, chain: &[Role], implied: Role, axiom: &'a Arc<Axiom>) {
        for at in 1..chain.len() {
            let (first, second, is_last) = (self.path(&chain[..at]), self.path(&[chain[at]]), at + 1 == chain.len());
            let result = if is_last { self.path(&[implied]) } else { self.path(&chain[..=at]) };
            let composition = Composition { second, result, axiom: is_last.then_some(axiom) };
            self.by_first.entry(first).or_default().push(composition);
        }
    }

    pub fn add_range(&mut self, role: Role, range: Term, axiom: &'a Arc<Axiom>) {
        self.ranges.entry(role).or_default().push((range, axiom));
    }

    /// The axioms by which the path of a link lies below a role.
    pub fn widening(&self, path: Path, role: Role) -> Option<&Axioms<'a>> {
        let supers = &self.standings[&path].supers;
        supers.iter().find(|(sup, _)| *self.roles(*sup) == [role]).map(|(_, axioms)| axioms)
    }

    /// The same for a role that a rule has widened.
    pub fn inclusion(&self, sub: Role, sup: Role) -> Option<&Axioms<'a>> {
        self.widening(Path(self.paths.get_index_of(&[sub][..])? as u32), sup)
    }

    pub fn starts_chain(&self, path: Path) -> bool {
        self.standings[&path].supers.iter().any(|(sup, _)| self.by_first.contains_key(sup))
    }

    /// What a link over `first` and then one over `second` give.
    pub fn compose(&mut self, first: Path, second: Path) -> Option<Composed<'a>> {
        let Roles { composed, standings, by_first, .. } = self;
        let work_out = || {
            let mut all = Vec::new();
            for (sup, widening) in &standings[&first].supers {
                for chain in by_first.get(sup).into_iter().flatten() {
                    if let Some((_, more)) = standings[&second].supers.iter().find(|(sup, _)| *sup == chain.second) {
                        let axioms = widening.iter().chain(more).copied().chain(chain.axiom).collect();
                        all.push((chain.result, [*sup, chain.second], axioms));
                    }
                }
            }
            (!all.is_empty()).then(|| all.into())
        };
        composed.entry((first, second)).or_insert_with(work_out).clone()
    }
}

impl<'a> Derivation<'a> {
    /// The axioms by which one role lies below another.
    pub(super) fn below(&mut self, sub: Role, sup: Role) -> Option<Axioms<'a>> {
        let path = self.roles.path(&[sub]);
        self.standing(path);
        self.roles.widening(path, sup).cloned()
    }

    /// The role and the target of a link, unless it is a part of a longer chain.
    pub(super) fn edge(&self, link: FactId) -> Option<(Role, Term)> {
        let (Claim::Link(_, path, target) | Claim::All(_, path, target)) = self.fact(link).claim else { return None };
        if let [role] = *self.roles.roles(path) { Some((role, target)) } else { None }
    }

    pub(super) fn standing(&mut self, path: Path) -> Rc<Standing<'a>> {
        if let Some(standing) = self.roles.standings.get(&path) {
            return standing.clone();
        }
        let mut standing = Standing { supers: vec![(path, smallvec![])], ranges: Vec::new() };
        let mut next = 0;
        while let Some((sup, axioms)) = standing.supers.get(next).cloned()
            && let [role] = *self.roles.roles(sup)
        {
            next += 1;
            self.meet(EntityKind::Role.entity(role.name()));
            let with = |axiom| axioms.iter().copied().chain([axiom]).collect();
            for (above, axiom) in self.roles.told.get(&role).cloned().unwrap_or_default() {
                let above = self.roles.path(&[above]);
                if standing.supers.iter().all(|(known, _)| *known != above) {
                    standing.supers.push((above, with(axiom)));
                }
            }
            let ranges = self.roles.ranges.get(&role).into_iter().flatten();
            standing.ranges.extend(ranges.map(|&(range, axiom)| (range, with(axiom))));
        }
        self.roles.standings.entry(path).or_insert(Rc::new(standing)).clone()
    }
}
