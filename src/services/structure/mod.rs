//! What is amiss in how axioms are put together: circles of definitions, a role restricted twice, a name defined
//! twice, a restriction that says nothing. It takes axiom deltas, and each costs what it bears on.

mod clashes;
mod conjunction;
mod cycles;
mod dependents;
mod implied;
mod terminology;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use self::clashes::Clash;
use self::clashes::Clashes;
pub use self::conjunction::Place;
pub use self::cycles::Cycle;
use self::cycles::Cycles;
use self::dependents::Dependents;
use self::implied::Comparison;
pub use self::implied::{Taxonomy, fillers};
use self::terminology::Terminology;
pub use self::terminology::{Site, expansion, is_definition};
use crate::model::{Axiom, Iri};
use crate::reasoner::{Changes, Reasoner};

/// How many sites are examined before their findings are recorded, and how many of them are worth a thread.
const BATCH: usize = 16384;
const CHUNK: usize = 256;

/// In the order of the text, in which their axioms also lie in memory.
type Sites = IndexSet<Site, FxBuildHasher>;

/// The rules that a finding breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    Usual,
    /// Those of `profile restricted`. They are applied to all axioms, whatever their file.
    Restricted,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    Cycle(Rules, Arc<Cycle>),
    /// With the number of a restriction that the other implies, and that can be dropped where it is written.
    Clash(Rules, Clash, Option<usize>),
    /// All definitions of a `gfp` name; or, as restricted, a name's `≡` and all else that is said of it.
    Redefinition(Rules, Iri, Vec<Arc<Axiom>>),
    /// An `∃r.A`, and the `∃r.B` beside it that implies it.
    Implied([Place; 2]),
}

#[derive(Clone, Copy)]
struct Change<'a> {
    site: Site,
    axiom: &'a Arc<Axiom>,
    is_added: bool,
}

struct Checks {
    rules: Rules,
    cycles: Cycles,
    clashes: Clashes,
}

impl Checks {
    fn new(rules: Rules) -> Checks {
        let is_restricted = rules == Rules::Restricted;
        Checks { rules, cycles: Cycles::new(is_restricted), clashes: Clashes::new(is_restricted) }
    }

    fn update(&mut self, terminology: &Terminology, changes: &[Change], touched: &mut Sites) {
        self.cycles.update(terminology, changes.iter().map(|change| (change.site, change.axiom)), touched);
        self.clashes.update(terminology, changes, touched);
    }
}

pub struct Structure {
    terminology: Terminology,
    usual: Checks,
    restricted: Option<Checks>,
    /// The names whose subsumers a site's findings depend on, and the way back.
    asked: FxHashMap<Site, Vec<Iri>>,
    askers: Dependents,
    findings: FxHashMap<Site, Vec<Finding>>,
}

impl Default for Structure {
    fn default() -> Structure {
        Structure {
            terminology: Terminology::default(),
            usual: Checks::new(Rules::Usual),
            restricted: None,
            asked: FxHashMap::default(),
            askers: Dependents::default(),
            findings: FxHashMap::default(),
        }
    }
}

/// What has changed since the last [`Structure::update`].
pub struct Step<'a> {
    pub added: &'a [Arc<Axiom>],
    pub removed: &'a [Arc<Axiom>],
    pub classes: &'a Changes,
    /// Whether some file has `profile restricted` now.
    pub is_restricted: bool,
}

impl Structure {
    /// Gives, for each site whose findings changed, the old ones and the new ones.
    pub fn update(&mut self, step: Step, taxonomy: &dyn Taxonomy) -> Vec<(Vec<Finding>, Vec<Finding>)> {
        let all = step.removed.iter().map(|axiom| (axiom, false)).chain(step.added.iter().map(|axiom| (axiom, true)));
        let changes: Vec<Change> =
            all.filter_map(|(axiom, is_added)| Some(Change { site: Site::of(axiom)?, axiom, is_added })).collect();
        for &Change { site, axiom, is_added } in &changes {
            if is_added { self.terminology.insert(site, axiom) } else { self.terminology.remove(site, axiom) }
        }

        let mut touched: Sites = changes.iter().map(|change| change.site).collect();
        self.usual.update(&self.terminology, &changes, &mut touched);
        match (&mut self.restricted, step.is_restricted) {
            (Some(checks), true) => checks.update(&self.terminology, &changes, &mut touched),
            (None, false) => {}
            (restricted, true) => {
                let all: Vec<_> =
                    self.terminology.iter().map(|(site, axiom)| Change { site, axiom, is_added: true }).collect();
                touched.extend(all.iter().map(|change| change.site));
                restricted.insert(Checks::new(Rules::Restricted)).update(&self.terminology, &all, &mut touched);
            }
            (restricted, false) => {
                *restricted = None;
                touched.extend(self.findings.keys());
            }
        }
        match step.classes {
            Changes::Classes(names) => touched.extend(names.iter().flat_map(|name| self.askers.of(name.index()))),
            Changes::Everything => touched.extend(self.asked.keys()),
        }
        let (touched, mut news) = (Vec::from_iter(touched), Vec::new());
        for sites in touched.chunks(BATCH) {
            let examined: Vec<_> =
                sites.par_iter().with_min_len(CHUNK).map(|&site| self.examine(site, taxonomy)).collect();
            news.extend(sites.iter().zip(examined).filter_map(|(&site, (new, asked))| self.record(site, new, asked)));
        }
        news
    }

    /// The findings of a site, and the names whose subsumers they depend on.
    fn examine(&self, site: Site, taxonomy: &dyn Taxonomy) -> (Vec<Finding>, Vec<Iri>) {
        let mut comparison = Comparison { taxonomy, asked: Vec::new() };
        let mut new = Vec::new();
        for Checks { rules, cycles, clashes } in std::iter::once(&self.usual).chain(&self.restricted) {
            new.extend(cycles.at(site).map(|cycle| Finding::Cycle(*rules, cycle.clone())));
            new.extend(clashes.at(site).map(|it| Finding::Clash(*rules, it.clone(), droppable(it, &mut comparison))));
        }
        new.extend(site.name().and_then(|name| self.redefinition(name)));
        for axiom in self.terminology.distinct_at(site) {
            new.extend(comparison.implied(axiom).into_iter().map(Finding::Implied));
        }

        let mut asked = comparison.asked;
        asked.sort_unstable_by_key(|name| name.index());
        asked.dedup();
        (new, asked)
    }

    /// The old and the new findings of a site, if they differ.
    fn record(&mut self, site: Site, new: Vec<Finding>, asked: Vec<Iri>) -> Option<(Vec<Finding>, Vec<Finding>)> {
        let before = self.asked.remove(&site).unwrap_or_default();
        if before != asked {
            for name in before.iter() {
                self.askers.set(name.index(), site, false);
            }
            for name in asked.iter() {
                self.askers.set(name.index(), site, true);
            }
        }
        self.asked.extend((!asked.is_empty()).then_some((site, asked)));

        let old = if new.is_empty() { self.findings.remove(&site) } else { self.findings.insert(site, new.clone()) };
        Some((old.unwrap_or_default(), new)).filter(|(old, new)| old != new)
    }

    fn redefinition(&self, name: Iri) -> Option<Finding> {
        let all = Some(self.terminology.at(Site::Name(name))).filter(|all| all.len() > 1)?;
        let definitions = all.iter().filter(|axiom| is_definition(axiom));
        let (rules, mut axioms): (_, Vec<_>) = match definitions.clone().count() {
            2.. if all.iter().any(|axiom| matches!(**axiom, Axiom::Gfp(..))) => {
                (Rules::Usual, definitions.cloned().collect())
            }
            1.. if self.restricted.is_some() => (Rules::Restricted, all.to_vec()),
            _ => return None,
        };
        axioms.sort_unstable();
        axioms.dedup();
        Some(Finding::Redefinition(rules, name, axioms))
    }
}

/// A definition can do without a conjunct only if the rest of that same definition implies it.
fn droppable(clash: &Clash, comparison: &mut Comparison) -> Option<usize> {
    [1, 0].into_iter().find(|&n| {
        let (weaker, stronger) = (&clash[n], &clash[1 - n]);
        weaker.chain().nth(1).is_none()
            && (weaker.place.axiom == stronger.place.axiom || !is_definition(&weaker.place.axiom))
            && stronger.chain().last().is_some_and(|it| comparison.implies(it.concept(), weaker.place.concept()))
    })
}

impl Taxonomy for Reasoner {
    fn is_below(&self, sub: Iri, sup: Iri) -> bool {
        self.is_subclass(sub, sup) && self.is_satisfiable(sub)
    }

    fn above(&self, sub: Iri) -> Vec<Iri> {
        self.subsumers(sub)
    }
}
