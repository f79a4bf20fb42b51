//! A three-way merge by axiom.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::each_entity;
use super::update::set_of;
use crate::formats::order::ordered;
use crate::formats::{OBO, OBO_IN_OWL};
use crate::model::{Annotated, AnnotationValue, Axiom, Iri};
use crate::syntax::{is_opaque, subject};

/// What the two sides of a merge cannot both have their way about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    /// Both gave the id to a new term.
    Id,
    /// With its language.
    Label(Option<Iri>),
    TextDefinition(Option<Iri>),
    LogicalDefinition,
}

pub struct Merged {
    /// The axioms where we have our way, and those where they have. Without conflicts they are the same.
    pub versions: [Vec<Annotated>; 2],
    pub conflicts: BTreeSet<(Iri, Topic)>,
}

fn about(axiom: &Axiom) -> Option<Iri> {
    match axiom {
        Axiom::AnnotationAssertion { subject, .. } => Some(*subject),
        _ => subject(axiom).map(|(entity, _)| entity.iri),
    }
}

fn topic(axiom: &Axiom) -> Option<(Iri, Topic)> {
    let topic = match axiom {
        Axiom::AnnotationAssertion { property, value: AnnotationValue::Literal(literal), .. } => match *property {
            Iri::LABEL => Topic::Label(literal.language),
            _ if property.as_str().strip_prefix(OBO) == Some("IAO_0000115") => Topic::TextDefinition(literal.language),
            _ => return None,
        },
        Axiom::EquivalentClasses(all) if all.iter().any(|it| it.as_class().is_none()) => Topic::LogicalDefinition,
        Axiom::Gfp(..) => Topic::LogicalDefinition,
        _ => return None,
    };
    Some((about(axiom)?, topic))
}

/// Whether an axiom says more than that its term is there.
fn describes(axiom: &Axiom) -> bool {
    match axiom {
        Axiom::AnnotationAssertion { property, .. } => {
            !matches!(property.as_str().strip_prefix(OBO_IN_OWL), Some("id" | "hasOBONamespace"))
        }
        _ => axiom.is_logical(),
    }
}

/// An axiom stays if both sides have it, and comes if either adds it.
pub fn merge(base: &[Annotated], sides: [&[Annotated]; 2]) -> Merged {
    let (old, sets) = (set_of(base), sides.map(set_of));
    let mut known = FxHashSet::default();
    for axiom in base {
        known.extend(about(&axiom.axiom));
        each_entity(axiom, |entity| _ = known.insert(entity.iri));
    }
    // What each side added or removed, by topic; and what it says of each new name.
    let changed = sets.each_ref().map(|set| {
        let mut all = BTreeMap::<(Iri, Topic), BTreeSet<&Annotated>>::new();
        for axiom in set.symmetric_difference(&old) {
            let is_new = |name: &Iri| !known.contains(name) && describes(&axiom.axiom);
            let id = about(&axiom.axiom).filter(is_new).map(|name| (name, Topic::Id));
            for key in topic(&axiom.axiom).into_iter().chain(id) {
                all.entry(key).or_default().insert(axiom);
            }
        }
        all
    });
    let differs = |key: &(Iri, Topic)| changed[0].get(key).zip(changed[1].get(key)).is_some_and(|(a, b)| a != b);
    let labels = |side: usize, name: Iri| -> Vec<_> {
        changed[side].iter().filter(|((own, topic), _)| *own == name && matches!(topic, Topic::Label(_))).collect()
    };
    let mut conflicts: BTreeSet<_> = changed[0].keys().copied().filter(differs).collect();
    // A name that is a word means the same to both. So does an id that both gave one label, or that neither introduces.
    conflicts.retain(|&(name, topic)| {
        topic != Topic::Id || {
            let (ours, theirs) = (labels(0, name), labels(1, name));
            !ours.is_empty() && !theirs.is_empty() && ours != theirs
                || is_opaque(name) && ours.is_empty() != theirs.is_empty()
        }
    });
    let ids: FxHashSet<Iri> =
        conflicts.iter().filter(|(_, topic)| *topic == Topic::Id).map(|(name, _)| *name).collect();
    conflicts.retain(|(name, topic)| *topic == Topic::Id || !ids.contains(name));

    let is_disputed = |axiom: &Annotated| {
        let mut is_about_id = about(&axiom.axiom).is_some_and(|name| ids.contains(&name));
        each_entity(axiom, |entity| is_about_id |= ids.contains(&entity.iri));
        is_about_id || topic(&axiom.axiom).is_some_and(|key| conflicts.contains(&key))
    };
    let versions = [0, 1].map(|winner| {
        let all = sides.iter().enumerate().flat_map(|(side, axioms)| axioms.iter().map(move |axiom| (side, axiom)));
        let kept = all.filter(|&(side, axiom)| {
            let own = ordered(axiom);
            match (is_disputed(&own), sets[1 - side].contains(&own)) {
                (true, _) => side == winner,
                (false, true) => side == 0,
                (false, false) => !old.contains(&own),
            }
        });
        kept.map(|(_, axiom)| axiom.clone()).collect()
    });
    Merged { versions, conflicts }
}
