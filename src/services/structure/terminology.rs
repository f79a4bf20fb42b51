//! The stated axioms about classes, by the name that they define or specialise.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::model::{Axiom, Concept, Iri};

/// A group of axioms that is examined as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    /// Its definitions, and its `A ⊑ C`.
    Name(Iri),
    /// Any other axiom, by its hash. Two that share a hash are merely examined together.
    General(u32),
}

impl Site {
    /// None for an axiom that has no concept.
    pub fn of(axiom: &Axiom) -> Option<Site> {
        if let Some((name, _)) = expansion(axiom) {
            return Some(Site::Name(name));
        }
        let mut has_concept = false;
        axiom.each_concept(&mut |_| has_concept = true);
        has_concept.then(|| Site::General(FxBuildHasher.hash_one(axiom) as u32))
    }

    pub(super) fn name(self) -> Option<Iri> {
        if let Site::Name(name) = self { Some(name) } else { None }
    }
}

/// The name on the left of a definition or of an `A ⊑ C`, and what stands on the right.
pub fn expansion(axiom: &Axiom) -> Option<(Iri, &[Concept])> {
    match axiom {
        Axiom::SubClass(Concept::Class(name), right) | Axiom::Gfp(name, right) => {
            Some((*name, std::slice::from_ref(right)))
        }
        Axiom::EquivalentClasses(all) => match &**all {
            [Concept::Class(name), right @ ..] => Some((*name, right)),
            _ => None,
        },
        _ => None,
    }
}

/// Of an axiom that has an [`expansion`].
pub fn is_definition(axiom: &Axiom) -> bool {
    !matches!(axiom, Axiom::SubClass(..))
}

/// A multiset.
#[derive(Default)]
pub(super) struct Terminology {
    sites: FxHashMap<Site, SmallVec<[Arc<Axiom>; 2]>>,
}

impl Terminology {
    pub fn insert(&mut self, site: Site, axiom: &Arc<Axiom>) {
        self.sites.entry(site).or_default().push(axiom.clone());
    }

    pub fn remove(&mut self, site: Site, axiom: &Arc<Axiom>) {
        let Some(axioms) = self.sites.get_mut(&site) else { return };
        if let Some(found) = axioms.iter().rposition(|other| other == axiom) {
            axioms.swap_remove(found);
        }
        if axioms.is_empty() {
            self.sites.remove(&site);
        }
    }

    /// In an order that depends on the edits so far.
    pub fn at(&self, site: Site) -> &[Arc<Axiom>] {
        self.sites.get(&site).map_or(&[], |axioms| axioms)
    }

    /// Each once, in an order that does not depend on the edits so far.
    pub fn distinct_at(&self, site: Site) -> SmallVec<[&Arc<Axiom>; 4]> {
        let mut axioms: SmallVec<[_; 4]> = self.at(site).iter().collect();
        axioms.sort_unstable();
        axioms.dedup();
        axioms
    }

    pub fn iter(&self) -> impl Iterator<Item = (Site, &Arc<Axiom>)> {
        self.sites.iter().flat_map(|(&site, axioms)| axioms.iter().map(move |axiom| (site, axiom)))
    }
}
