//! The normal form of the `gfp` definitions of a hybrid TBox: `X ≡ P1 ⊓ … ⊓ Pm ⊓ ∃r1.X1 ⊓ … ⊓ ∃rn.Xn`, where each `P`
//! is primitive and each `X` is defined. The other axioms, its foundation, stay as they are.
//!
//! NT1 to NT3 are from Novaković's thesis on hybrid EL TBoxes, section 4.1.1.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{FreshNames, Obstacle, Refusals, outside, refuse};
use crate::model::{Axiom, Concept, EntityKind, Iri, Profile};
use crate::services::components::components;
use crate::services::profile::gfp_violation;

type Definitions = IndexMap<Iri, Vec<Concept>, FxBuildHasher>;

pub(super) fn normalize(axioms: &[Arc<Axiom>], fresh: FreshNames) -> Result<Vec<Axiom>, Refusals> {
    let stated: IndexMap<Iri, &Concept, FxBuildHasher> = axioms
        .iter()
        .filter_map(|it| if let Axiom::Gfp(name, body) = &**it { Some((*name, body)) } else { None })
        .collect();
    let mut seen = FxHashSet::default();
    refuse(axioms, |axiom| match **axiom {
        Axiom::Gfp(name, _) if !seen.insert(name) => Some(Obstacle::Redefines(name)),
        Axiom::Gfp(..) => {
            gfp_violation(axiom).map(|it| Obstacle::Construct(format!("{} in a `gfp` definition", it.what)))
        }
        _ => outside(axiom, Profile::Hybrid).or_else(|| {
            let mut used = None;
            axiom.each_entity(&mut |it| {
                used = used.or((it.kind == EntityKind::Class && stated.contains_key(&it.iri)).then_some(it.iri))
            });
            used.map(Obstacle::UsesGfp)
        }),
    })?;
    let foundation = axioms.iter().filter(|axiom| !matches!(***axiom, Axiom::Gfp(..))).map(|axiom| (**axiom).clone());
    let definitions = expand_top_level(name_fillers(stated, fresh));
    Ok(foundation.chain(definitions.into_iter().map(|(name, all)| Axiom::Gfp(name, Concept::and(all)))).collect())
}

/// NT1: a filler that is no defined name gets one, or the one that has it as its definition.
fn name_fillers(mut bodies: IndexMap<Iri, &Concept, FxBuildHasher>, mut fresh: FreshNames) -> Definitions {
    let mut names: FxHashMap<&Concept, Iri> = bodies.iter().rev().map(|(&name, &body)| (body, name)).collect();
    let mut definitions = Definitions::default();
    while let Some((&name, &body)) = bodies.get_index(definitions.len()) {
        let conjuncts = body.conjuncts().into_iter().map(|conjunct| match conjunct {
            Concept::Exists(role, filler) if !filler.as_class().is_some_and(|it| bodies.contains_key(&it)) => {
                let name = *names.entry(filler).or_insert_with(|| fresh.next());
                bodies.entry(name).or_insert(filler);
                Concept::exists(*role, Concept::Class(name))
            }
            other => other.clone(),
        });
        definitions.insert(name, conjuncts.collect());
    }
    definitions
}

/// NT2: names that are each other's conjuncts are equivalent, and share all their other conjuncts. NT3: a defined name
/// at the top level is replaced by its definition.
fn expand_top_level(definitions: Definitions) -> Definitions {
    let defined = |conjunct: &Concept| conjunct.as_class().filter(|name| definitions.contains_key(name));
    let mut expanded = FxHashMap::<Iri, Vec<Concept>>::default();
    components(
        definitions.keys().copied(),
        |name, successors| successors.extend(definitions[&name].iter().filter_map(defined)),
        |equivalent| {
            let mut members = equivalent.to_vec();
            members.sort_by_key(|name| definitions.get_index_of(name));
            let mut all = IndexSet::<&Concept, FxBuildHasher>::default();
            for conjunct in members.iter().flat_map(|name| &definitions[name]).filter(|it| **it != Concept::Top) {
                match defined(conjunct) {
                    Some(name) => all.extend(expanded.get(&name).into_iter().flatten()),
                    None => _ = all.insert(conjunct),
                }
            }
            let mut all: Vec<Concept> = all.into_iter().cloned().collect();
            all.sort_by_key(|conjunct| conjunct.role().is_some());
            expanded.extend(members.into_iter().map(|name| (name, all.clone())));
        },
    );
    definitions.keys().map(|name| (*name, expanded.remove(name).unwrap_or_default())).collect()
}
