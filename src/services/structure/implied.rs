//! Existential restrictions that say nothing, since another in their conjunction implies them.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Place;
use super::conjunction::{Conjuncts, each_conjunction};
use crate::model::{Axiom, Bound, Concept, Iri, Role};
use crate::reasoner::matching::maximum_matching;

/// Past this many restrictions on one role, or fillers in one, they are not compared pair by pair.
const PAIRWISE: usize = 64;

/// Of one axiom, only so many restrictions are reported at a time.
const REPORTED: usize = 16;

/// What is known of class names.
pub trait Taxonomy: Sync {
    /// False for a class that can have no instance: that is another diagnostic's concern.
    fn is_below(&self, sub: Iri, sup: Iri) -> bool;
    fn above(&self, sub: Iri) -> Vec<Iri>;
}

/// The fillers that a restriction demands one successor each for, if there are not too many to list.
pub fn fillers(restriction: &Concept) -> Option<Vec<Concept>> {
    match restriction {
        Concept::Exists(..) | Concept::Nary(..) => Some(restriction.operands().to_vec()),
        &Concept::Count(Bound::Min, count, _, ref filler) if count as usize <= PAIRWISE => {
            Some(vec![(**filler).clone(); count as usize])
        }
        Concept::HasValue(_, individual) => Some(vec![Concept::nominal(*individual)]),
        _ => None,
    }
}

/// Compares concepts by their structure and the taxonomy. It is exact for names, and sound for all.
pub(super) struct Comparison<'a> {
    pub taxonomy: &'a dyn Taxonomy,
    /// The names whose subsumers the answers depend on.
    pub asked: Vec<Iri>,
}

impl Comparison<'_> {
    pub fn implies(&mut self, sub: &Concept, sup: &Concept) -> bool {
        match (sub, sup) {
            (_, Concept::Top) => true,
            (_, Concept::And(all)) => all.iter().all(|sup| self.implies(sub, sup)),
            (Concept::And(all), _) => all.iter().any(|sub| self.implies(sub, sup)),
            (&Concept::Class(sub), &Concept::Class(sup)) if sub != sup => {
                self.asked.push(sub);
                self.taxonomy.is_below(sub, sup)
            }
            (Concept::Exists(r, sub), Concept::Exists(s, sup)) => r == s && self.implies(sub, sup),
            (Concept::Nary(r, all), Concept::Exists(s, sup)) => r == s && all.iter().any(|sub| self.implies(sub, sup)),
            _ => sub == sup || sub.role().is_some() && sub.role() == sup.role() && self.matches(sub, sup),
        }
    }

    /// Whether each filler of `sup` can have its own filler of `sub`.
    fn matches(&mut self, sub: &Concept, sup: &Concept) -> bool {
        let listed =
            |restriction: &Concept| (restriction.operands().len() <= PAIRWISE).then(|| fillers(restriction))?;
        let Some((have, want)) = listed(sub).zip(listed(sup)) else { return false };
        let mut fitting =
            |want| (0..).zip(&have).filter(|(_, have)| self.implies(have, want)).map(|(n, _)| n).collect();
        let fits: Vec<Vec<u32>> = want.iter().map(&mut fitting).collect();
        maximum_matching(&vec![1; have.len()], &vec![1; want.len()], &fits).starved.is_empty()
    }

    /// Each `∃r.A` of an axiom that says nothing, with the `∃r.B` beside it that implies it.
    pub fn implied(&mut self, axiom: &Arc<Axiom>) -> Vec<[Place; 2]> {
        let mut found = Vec::new();
        each_conjunction(axiom, &mut |conjuncts, _| {
            if conjuncts.len() > 1 {
                found
                    .extend(self.implied_among(conjuncts).into_iter().map(|pair| pair.map(|it| Place::new(axiom, it))));
            }
        });
        found.truncate(REPORTED);
        found
    }

    fn implied_among(&mut self, conjuncts: &Conjuncts) -> Vec<[u32; 2]> {
        let existentials = conjuncts.iter().filter_map(|&(number, conjunct)| match conjunct {
            Concept::Exists(role, filler) => Some((*role, number, &**filler)),
            _ => None,
        });
        let mut existentials: SmallVec<[(Role, u32, &Concept); 6]> = existentials.collect();
        existentials.sort_by_key(|(role, ..)| (role.name().index(), role.is_inverse()));
        let mut found = Vec::new();
        for group in existentials.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
            // In a large group only names are compared: for each, the restrictions with a name below it.
            let mut below: FxHashMap<Iri, Vec<_>> = FxHashMap::default();
            for member in group.iter().filter(|_| group.len() > PAIRWISE) {
                let Some(name) = member.2.as_class() else { continue };
                self.asked.push(name);
                for sup in self.taxonomy.above(name).into_iter().chain([name]) {
                    below.entry(sup).or_default().push(*member);
                }
            }
            for &(_, number, filler) in group {
                let named = filler.as_class().and_then(|name| below.get(&name));
                let others = if group.len() > PAIRWISE { named.map_or(&[][..], |it| it) } else { group };
                // Of two that imply each other, the later one is needed.
                let stronger = others.iter().find(|&&(_, other, by)| {
                    other != number && self.implies(by, filler) && (other > number || !self.implies(filler, by))
                });
                found.extend(stronger.map(|&(_, other, _)| [number, other]));
            }
        }
        found.sort_unstable();
        found
    }
}
