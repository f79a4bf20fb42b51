//! Restrictedness: conjunctions that, after expanding names, restrict one role twice.
//!
//! Nothing is expanded. Each name keeps the few restrictions that it brings into a conjunction, and an edit costs the
//! names that inherit one from the edited name. Until some role is watched, there is not even an index.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::conjunction::{Conjuncts, each_conjunction};
use super::dependents::Dependents;
use super::terminology::Terminology;
use super::{Change, Place, Site, Sites};
use crate::model::{Axiom, Bound, Concept, Iri, Role};
use crate::services::components::components;

/// A name keeps this many restrictions on a role. With that many it is taken to bring every pair there is: the clash
/// is reported above it, and a long chain of names stays linear.
pub(super) const KEPT: usize = 8;

/// How a restriction gets into a conjunction.
#[derive(Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub role: Role,
    /// With its operands sorted, so that the same restriction is equal however it is written.
    restriction: Arc<Concept>,
    /// The conjunct: the restriction itself, or a name that brings it.
    pub place: Place,
    /// How it gets into the expansion of that name.
    via: Option<Arc<Occurrence>>,
}

impl Occurrence {
    /// The conjunct, the names that it is inherited through, and last the restriction itself.
    pub fn chain(&self) -> impl Iterator<Item = &Place> + Clone {
        std::iter::successors(Some(self), |occurrence| occurrence.via.as_deref()).map(|occurrence| &occurrence.place)
    }
}

/// Two restrictions on one role, which no name in their conjunction brings both of.
pub type Clash = [Arc<Occurrence>; 2];

/// The role of a restriction that demands successors.
pub(super) fn restricted_role(concept: &Concept) -> Option<Role> {
    match concept {
        Concept::Forall(..) | Concept::Count(Bound::Max, ..) | Concept::Count(_, 0, ..) => None,
        _ => concept.role(),
    }
}

fn role_number(role: Role) -> usize {
    role.name().index() * 2 + usize::from(role.is_inverse())
}

#[derive(Default)]
struct Index {
    /// For a name, the names that expand to a conjunction with it, and the sites of other conjunctions with it.
    heirs: Dependents,
    users: Dependents,
    restrictors: Dependents,
    /// How often each role is restricted.
    restrictions: FxHashMap<Role, usize>,
}

impl Index {
    fn set(&mut self, Change { site, axiom, is_added }: Change, roles: &mut FxHashSet<Role>) {
        each_conjunction(axiom, &mut |conjuncts, expands| {
            for &(_, conjunct) in conjuncts {
                match (conjunct, restricted_role(conjunct)) {
                    (Concept::Class(name), _) if expands => self.heirs.set(name.index(), site, is_added),
                    (Concept::Class(name), _) if conjuncts.len() > 1 => self.users.set(name.index(), site, is_added),
                    (_, Some(role)) => {
                        self.restrictors.set(role_number(role), site, is_added);
                        count(&mut self.restrictions, role, is_added);
                        roles.insert(role);
                    }
                    _ => {}
                }
            }
        });
    }
}

fn count(counts: &mut FxHashMap<Role, usize>, role: Role, is_added: bool) {
    let count = counts.entry(role).or_default();
    *count = if is_added { *count + 1 } else { count.saturating_sub(1) };
    if *count == 0 {
        counts.remove(&role);
    }
}

#[derive(Default)]
pub(super) struct Clashes {
    /// Otherwise only the roles of n-ary restrictions count.
    every_role: bool,
    nary: FxHashMap<Role, usize>,
    index: Option<Index>,
    /// The roles that count, and that are restricted more than once anywhere.
    watched: FxHashSet<Role>,
    /// The restrictions on watched roles in each name's expansion, sorted. Most names have no entry.
    brought: FxHashMap<Iri, Arc<[Arc<Occurrence>]>>,
    /// Those of expansions, and those of the other conjunctions, each at the site of its first conjunct.
    in_expansions: FxHashMap<Site, Vec<Clash>>,
    elsewhere: FxHashMap<Site, Vec<Clash>>,
}

impl Clashes {
    pub fn new(every_role: bool) -> Clashes {
        Clashes { every_role, ..Clashes::default() }
    }

    pub fn at(&self, site: Site) -> impl Iterator<Item = &Clash> {
        self.in_expansions.get(&site).into_iter().chain(self.elsewhere.get(&site)).flatten()
    }

    /// Takes in the axioms that came or went, and adds the sites whose clashes may have changed to `touched`.
    pub fn update(&mut self, terminology: &Terminology, changes: &[Change], touched: &mut Sites) {
        let Some(mut edited) = self.watch(terminology, changes) else { return };
        let Some(index) = &self.index else { return };

        let mut pending: Vec<Iri> =
            edited.iter().filter_map(|site| site.name()).filter(|&name| self.may_bring(terminology, name)).collect();
        let mut stale: FxHashSet<Iri> = pending.iter().copied().collect();
        while let Some(name) = pending.pop() {
            pending.extend(index.heirs.of(name.index()).filter_map(Site::name).filter(|&heir| stale.insert(heir)));
            edited.extend(index.users.of(name.index()));
        }
        for &name in &stale {
            self.brought.remove(&name);
            touched.extend(self.in_expansions.remove_entry(&Site::Name(name)).map(|(site, _)| site));
        }
        let parents = |name, out: &mut Vec<Iri>| {
            each_expansion(terminology, name, |_, conjuncts| {
                out.extend(
                    conjuncts.iter().filter_map(|(_, it)| it.as_class()).filter(|parent| stale.contains(parent)),
                );
            });
        };
        components(stale.iter().copied(), parents, |names| self.expand(terminology, names, touched));
        for site in edited {
            self.examine(terminology, site, touched);
        }
    }

    /// Brings the index and the watched roles up to date, and gives the sites that are affected directly.
    fn watch(&mut self, terminology: &Terminology, changes: &[Change]) -> Option<FxHashSet<Site>> {
        let mut roles = FxHashSet::default();
        for change in changes {
            change.axiom.each_concept(&mut |outermost| {
                outermost.walk(&mut |concept| {
                    if let Concept::Nary(role, _) = *concept {
                        count(&mut self.nary, role, change.is_added);
                    }
                });
            });
        }
        let mut edited = FxHashSet::default();
        if let Some(index) = &mut self.index {
            for &change in changes.iter() {
                index.set(change, &mut roles);
            }
            edited.extend(changes.iter().map(|change| change.site));
        } else if self.every_role || !self.nary.is_empty() {
            let index = self.index.insert(Index::default());
            for (site, axiom) in terminology.iter() {
                index.set(Change { site, axiom, is_added: true }, &mut roles);
            }
        }
        let index = self.index.as_ref()?;
        for role in roles {
            let counts = self.every_role || self.nary.contains_key(&role);
            let is_watched = counts && index.restrictions.get(&role) > Some(&1);
            if if is_watched { self.watched.insert(role) } else { self.watched.remove(&role) } {
                edited.extend(index.restrictors.of(role_number(role)));
            }
        }
        Some(edited)
    }

    fn watched_role(&self, concept: &Concept) -> Option<Role> {
        restricted_role(concept).filter(|role| self.watched.contains(role))
    }

    /// Whether an edited name brought a restriction, or now does. If not, its heirs are not concerned.
    fn may_bring(&self, terminology: &Terminology, name: Iri) -> bool {
        let brings = |concept: &Concept| {
            self.watched_role(concept).is_some() || concept.as_class().is_some_and(|it| self.brought.contains_key(&it))
        };
        let mut found = self.brought.contains_key(&name);
        each_expansion(terminology, name, |_, conjuncts| found |= conjuncts.iter().any(|(_, it)| brings(it)));
        found
    }

    /// Names that expand to each other are one conjunction.
    fn expand(&mut self, terminology: &Terminology, names: &[Iri], touched: &mut Sites) {
        let mut names = names.to_vec();
        names.sort_unstable();
        let mut conjunction = Conjunction::default();
        for &name in &names {
            each_expansion(terminology, name, |axiom, conjuncts| self.gather(&mut conjunction, axiom, conjuncts));
        }
        let (clashes, brought) = conjunction.resolve();
        for clash in clashes {
            let Some(site) = Site::of(&clash[0].place.axiom) else { continue };
            self.in_expansions.entry(site).or_default().push(clash);
            touched.insert(site);
        }
        if !brought.is_empty() {
            let brought: Arc<[_]> = brought.into();
            self.brought.extend(names.into_iter().map(|name| (name, brought.clone())));
        }
    }

    /// The conjunctions of a site that no name expands to.
    fn examine(&mut self, terminology: &Terminology, site: Site, touched: &mut Sites) {
        let mut clashes = Vec::new();
        for axiom in terminology.distinct_at(site) {
            each_conjunction(axiom, &mut |conjuncts, expands| {
                if !expands && conjuncts.len() > 1 {
                    let mut conjunction = Conjunction::default();
                    self.gather(&mut conjunction, axiom, conjuncts);
                    clashes.extend(conjunction.resolve().0);
                }
            });
        }
        if self.elsewhere.remove(&site).is_some() || !clashes.is_empty() {
            touched.insert(site);
            self.elsewhere.extend((!clashes.is_empty()).then_some((site, clashes)));
        }
    }

    fn gather(&self, conjunction: &mut Conjunction, axiom: &Arc<Axiom>, conjuncts: &Conjuncts) {
        conjunction.written += 1;
        for &(number, conjunct) in conjuncts {
            conjunction.conjuncts += 1;
            let mut add = |role, restriction, via| {
                let occurrence = Arc::new(Occurrence { role, restriction, place: Place::new(axiom, number), via });
                conjunction.all.push(Brought {
                    occurrence,
                    conjunct: conjunction.conjuncts,
                    written: conjunction.written,
                });
            };
            if let Some(role) = self.watched_role(conjunct) {
                let mut restriction = conjunct.clone();
                sort_operands(&mut restriction);
                add(role, Arc::new(restriction), None);
            }
            for inherited in
                conjunct.as_class().and_then(|name| self.brought.get(&name)).into_iter().flat_map(|it| &**it)
            {
                add(inherited.role, inherited.restriction.clone(), Some(inherited.clone()));
            }
        }
    }
}

fn each_expansion<'a>(terminology: &'a Terminology, name: Iri, mut visit: impl FnMut(&'a Arc<Axiom>, &Conjuncts<'a>)) {
    for axiom in terminology.distinct_at(Site::Name(name)) {
        each_conjunction(axiom, &mut |conjuncts, expands| {
            if expands {
                visit(axiom, conjuncts);
            }
        });
    }
}

/// Sorts the operands of `⊓`, `⊔` and n-ary `∃`.
pub(super) fn sort_operands(concept: &mut Concept) {
    match concept {
        Concept::And(all) | Concept::Or(all) | Concept::Nary(_, all) => {
            for item in all.iter_mut() {
                sort_operands(item);
            }
            all.sort_unstable();
        }
        Concept::Not(inner) | Concept::Exists(_, inner) | Concept::Forall(_, inner) | Concept::Count(.., inner) => {
            sort_operands(inner);
        }
        _ => {}
    }
}

struct Brought {
    occurrence: Arc<Occurrence>,
    /// The numbers of the conjunct that brings it, and of the written conjunction that has that conjunct.
    conjunct: usize,
    written: usize,
}

/// What the conjuncts of one conjunction bring, which may be written in several axioms.
#[derive(Default)]
struct Conjunction {
    all: Vec<Brought>,
    conjuncts: usize,
    written: usize,
}

impl Conjunction {
    /// At most one clash for each role, and what the conjunction brings in turn.
    fn resolve(mut self) -> (Vec<Clash>, Vec<Arc<Occurrence>>) {
        fn key(brought: &Brought) -> (Role, &Concept, bool) {
            (brought.occurrence.role, &brought.occurrence.restriction, brought.occurrence.via.is_some())
        }
        self.all.sort_by(|a, b| key(a).cmp(&key(b)));
        let (mut clashes, mut kept) = (Vec::new(), Vec::new());
        for on_role in self.all.chunk_by(|a, b| a.occurrence.role == b.occurrence.role) {
            let distinct: Vec<_> =
                on_role.chunk_by(|a, b| a.occurrence.restriction == b.occurrence.restriction).collect();
            kept.extend(distinct.iter().take(KEPT).map(|same| same[0].occurrence.clone()));
            clashes.extend(written_twice(on_role).or_else(|| new_pair(on_role, &distinct)).map(|mut pair| {
                pair.sort_by_key(|brought| brought.conjunct);
                pair.map(|brought| brought.occurrence.clone())
            }));
        }
        (clashes, kept)
    }
}

/// `∃r.A ⊓ ∃r.A` inherits nothing: its author most likely meant two.
fn written_twice(on_role: &[Brought]) -> Option<[&Brought; 2]> {
    let is_twice = |[a, b]: &[&Brought; 2]| {
        b.occurrence.via.is_none() && a.written == b.written && a.occurrence.restriction == b.occurrence.restriction
    };
    on_role.windows(2).map(|pair| [&pair[0], &pair[1]]).find(is_twice)
}

/// Two different restrictions that no one conjunct brings both of.
fn new_pair<'a>(on_role: &[Brought], distinct: &[&'a [Brought]]) -> Option<[&'a Brought; 2]> {
    if distinct.len() < 2 {
        return None;
    }
    let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
    for brought in on_role.iter() {
        *counts.entry(brought.conjunct).or_default() += 1;
    }
    if counts.values().any(|&count| count == KEPT) {
        return None;
    }
    distinct.iter().enumerate().find_map(|(n, first)| {
        let bringers: FxHashSet<usize> = first.iter().map(|brought| brought.conjunct).collect();
        let second =
            distinct[n + 1..].iter().find(|second| second.iter().all(|it| !bringers.contains(&it.conjunct)))?;
        Some([&first[0], &second[0]])
    })
}
