//! An acyclic terminology with each defined name replaced by its definition, and `∀r.C ⊓ ∀r.D` merged to `∀r.(C ⊓ D)`.
//!
//! `A ⊑ C` is the definition `A ≡ _N ⊓ C`, where a fresh name stands for whatever else it takes to be an `A`.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{FreshNames, Obstacle, Refusals, map_operands, refuse};
use crate::model::{Axiom, Concept, Iri, MAX_NESTING, Role};
use crate::services::components::components;
use crate::services::structure::{expansion, is_definition};

/// The most names and constructors in a result. Unfolding can double them with each definition.
pub const MOST_CONCEPTS: usize = 1_000_000;

/// The statements that define a name: one `≡`, or any number of `⊑`.
type Terminology<'a> = IndexMap<Iri, Vec<(&'a Arc<Axiom>, &'a Concept)>, FxBuildHasher>;

pub(super) fn normalize(axioms: &[Arc<Axiom>], mut fresh: FreshNames) -> Result<Vec<Axiom>, Refusals> {
    let terminology = terminology(axioms)?;
    let is_primitive = |name: &Iri| !is_definition(terminology[name][0].0);
    let rests: FxHashMap<Iri, Iri> =
        terminology.keys().copied().filter(is_primitive).map(|it| (it, fresh.next())).collect();
    let mut unfolder = Unfolder::default();
    for name in order(&terminology)? {
        let (statements, rest) = (&terminology[&name], rests.get(&name).map(|&it| Concept::Class(it)));
        let body = Concept::and(rest.into_iter().chain(statements.iter().map(|it| it.1.clone())));
        let body = unfolder.unfold_within_limits(&body, statements[0].0)?;
        unfolder.definitions.insert(name, (size(&body), body));
    }
    let definition =
        |name: &Iri| Axiom::EquivalentClasses([Concept::Class(*name), unfolder.definitions[name].1.clone()].into());
    let mut normal: Vec<Axiom> = terminology.keys().map(definition).collect();
    for axiom in axioms.iter().filter(|axiom| expansion(axiom).is_none()) {
        normal.push(match &**axiom {
            Axiom::ClassAssertion(name, concept) => {
                Axiom::ClassAssertion(*name, unfolder.unfold_within_limits(concept, axiom)?)
            }
            other => other.clone(),
        });
    }
    Ok(normal)
}

fn terminology(axioms: &[Arc<Axiom>]) -> Result<Terminology<'_>, Refusals> {
    let mut terminology = Terminology::default();
    let mut obstacles = axioms.iter().map(|axiom| {
        let what = match (&**axiom, expansion(axiom)) {
            (Axiom::Gfp(..), _) => "a `gfp` definition",
            (_, Some((name, [body]))) => {
                let statements = terminology.entry(name).or_default();
                let is_second = statements.first().is_some_and(|first| is_definition(first.0) || is_definition(axiom));
                statements.push((axiom, body));
                return is_second.then_some(Obstacle::Redefines(name));
            }
            (Axiom::SubClass(..), _) => "an inclusion whose left side is not a name",
            (Axiom::EquivalentClasses(_), _) => "an equivalence other than `Name ≡ C`",
            (Axiom::DisjointClasses(_) | Axiom::DisjointUnion(..), _) => "disjointness",
            (Axiom::Domain(..) | Axiom::DataDomain(..), _) => "a domain",
            (Axiom::Range(..), _) => "a range",
            (Axiom::HasKey(..), _) => "a key",
            (Axiom::Rule(_), _) => "a rule",
            _ => return None,
        };
        Some(Obstacle::Construct(what.into()))
    });
    refuse(axioms, |_| obstacles.next().flatten())?;
    Ok(terminology)
}

fn names_in(concept: &Concept) -> Vec<Iri> {
    let mut names = Vec::new();
    concept.walk(&mut |part| names.extend(part.as_class()));
    names
}

/// Each defined name after those that it uses.
fn order(terminology: &Terminology) -> Result<Vec<Iri>, Refusals> {
    let (mut order, mut cycles) = (Vec::new(), Refusals::new());
    let used = |name| terminology[&name].iter().flat_map(|it| names_in(it.1)).filter(|it| terminology.contains_key(it));
    components(
        terminology.keys().copied(),
        |name, successors| successors.extend(used(name)),
        |members| {
            let Some(&name) = members.iter().min_by_key(|name| terminology.get_index_of(*name)) else { return };
            let closing = terminology[&name].iter().find(|it| names_in(it.1).iter().any(|it| members.contains(it)));
            cycles.extend(closing.map(|it| (it.0.clone(), Obstacle::Cycle(name))));
            order.push(name);
        },
    );
    if cycles.is_empty() { Ok(order) } else { Err(cycles) }
}

fn size(concept: &Concept) -> usize {
    1 + concept.operands().iter().map(size).sum::<usize>()
}

fn depth(concept: &Concept) -> usize {
    concept.operands().iter().map(|it| depth(it) + 1).max().unwrap_or_default()
}

#[derive(Default)]
struct Unfolder {
    /// Each with its size.
    definitions: FxHashMap<Iri, (usize, Concept)>,
    total: usize,
}

impl Unfolder {
    fn unfold_within_limits(&mut self, concept: &Concept, axiom: &Arc<Axiom>) -> Result<Concept, Refusals> {
        let added: usize = names_in(concept).iter().filter_map(|name| self.definitions.get(name)).map(|it| it.0).sum();
        if self.total + size(concept) + added > MOST_CONCEPTS {
            return Err(vec![(axiom.clone(), Obstacle::TooLarge)]);
        }
        let unfolded = self.unfold(concept);
        self.total += size(&unfolded);
        if depth(&unfolded) < MAX_NESTING { Ok(unfolded) } else { Err(vec![(axiom.clone(), Obstacle::TooDeep)]) }
    }

    fn unfold(&self, concept: &Concept) -> Concept {
        match concept {
            Concept::Class(name) => self.definitions.get(name).map_or(concept, |it| &it.1).clone(),
            Concept::And(all) => conjoin(all.iter().map(|it| self.unfold(it)).collect()),
            _ => map_operands(concept, |it| self.unfold(it)),
        }
    }
}

/// One flat conjunction, with each conjunct once and one value restriction for each role.
fn conjoin(mut parts: Vec<Concept>) -> Concept {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    let mut others = IndexSet::<Concept, FxBuildHasher>::default();
    let mut fillers = IndexMap::<Role, Vec<Concept>, FxBuildHasher>::default();
    for conjunct in
        parts.into_iter().flat_map(|part| if let Concept::And(all) = part { all.into() } else { vec![part] })
    {
        match conjunct {
            Concept::Top => {}
            Concept::Forall(role, filler) => fillers.entry(role).or_default().push(*filler),
            other => _ = others.insert(other),
        }
    }
    Concept::and(others.into_iter().chain(fillers.into_iter().map(|(role, all)| Concept::forall(role, conjoin(all)))))
}
