//! Why a concept does or does not meet an n-ary restriction: the matching of fillers, or the fillers that lack one.

use rustc_hash::FxHashMap;

use super::definitions::definitions;
use crate::model::{Axiom, Bound, Concept, EntityKind, Iri, Role};
use crate::reasoner::matching::maximum_matching;
use crate::reasoner::{Answer, Budget, Reasoner};

/// A filler, and how many distinct successors it stands for.
pub type Counted = (Concept, u64);

/// How the successors that one stated restriction gives meet those that another demands.
#[derive(Debug, PartialEq, Eq)]
pub struct Pairing {
    /// The stated restriction that comes closest.
    pub supply: Concept,
    /// Its role's other restrictions, whose successors need not differ from these.
    pub others: Vec<Concept>,
    /// A demanded filler, the supplied one that serves it, and how many times.
    pub pairs: Vec<(Concept, Concept, u64)>,
    /// Demanded fillers that together have too few candidates. Empty exactly when the matching is whole.
    pub starved: Vec<Counted>,
    /// All the supplied fillers that fit any of those.
    pub candidates: Vec<Counted>,
}

/// The role and the fillers of `∃r.C`, `∃r.(C, D, …)`, `≥n r.C` or `=n r.C`. Equal fillers are counted together.
pub fn successors(restriction: &Concept) -> Option<(Role, Vec<Counted>)> {
    let each = match restriction {
        Concept::Exists(..) | Concept::Nary(..) => 1,
        Concept::Count(Bound::Min | Bound::Exactly, n @ 1.., ..) => u64::from(*n),
        _ => return None,
    };
    let mut fillers = indexmap::IndexMap::<&Concept, u64>::new();
    for filler in restriction.operands().iter() {
        *fillers.entry(filler).or_default() += each;
    }
    Some((restriction.role()?, fillers.into_iter().map(|(filler, count)| (filler.clone(), count)).collect()))
}

/// Whether a concept demands two or more distinct successors, and nothing else.
pub fn is_nary(concept: &Concept) -> bool {
    matches!(concept, Concept::Nary(..) | Concept::Count(Bound::Min, 2.., ..))
}

/// The n-ary restrictions among the conjuncts of a concept, and of the definitions of the names among those.
pub fn demands(reasoner: &Reasoner, concept: &Concept) -> Vec<Concept> {
    let (mut found, mut seen, mut unread) = (Vec::new(), Vec::new(), vec![concept]);
    while let Some(concept) = unread.pop() {
        for conjunct in concept.conjuncts() {
            match conjunct {
                Concept::Class(name) if !seen.contains(name) => {
                    seen.push(*name);
                    unread.extend(definitions(reasoner, *name));
                }
                _ if is_nary(conjunct) && !found.contains(conjunct) => found.push(conjunct.clone()),
                _ => {}
            }
        }
    }
    found
}

/// The best pairing of `restriction` with a restriction that `sub` is stated to have, itself or through what it lies
/// below. None where there is no such restriction, or the budget is spent. `{a}` asks about an individual.
///
/// A whole matching proves the subsumption. The lack of one does not disprove it: only the reasoner can.
pub fn pairing(reasoner: &mut Reasoner, sub: &Concept, restriction: &Concept, budget: &Budget) -> Option<Pairing> {
    let (role, demanded) = successors(restriction).filter(|(role, _)| !role.is_inverse())?;
    let supplies = supplies(reasoner, sub, role.name(), budget)?;
    let mut best: Option<((u64, bool, u64), Pairing)> = None;
    for supply in &supplies {
        let (role, supplied) = successors(supply)?;
        let fits = fits(reasoner, role.name(), &supplied, &demanded, budget)?;
        let counts = |fillers: &[Counted]| fillers.iter().map(|filler| filler.1).collect::<Vec<_>>();
        let matching = maximum_matching(&counts(&supplied), &counts(&demanded), &fits);

        let served = matching.served.iter().enumerate();
        let mut pairs: Vec<_> =
            served.flat_map(|(own, all)| all.iter().map(move |&(wanted, n)| (wanted as usize, own, n))).collect();
        pairs.sort_unstable();
        let mut candidates: Vec<u32> = matching.starved.iter().flat_map(|&at| &fits[at]).copied().collect();
        candidates.sort_unstable();
        candidates.dedup();
        // That a restriction follows from itself says less than where it comes from.
        let merit = (pairs.iter().map(|pair| pair.2).sum(), supply != restriction, counts(&supplied).iter().sum());
        if best.as_ref().is_none_or(|(other, _)| merit > *other) {
            let pair = |(wanted, own, n): (usize, usize, u64)| (demanded[wanted].0.clone(), supplied[own].0.clone(), n);
            let pairing = Pairing {
                supply: supply.clone(),
                others: supplies.iter().filter(|other| *other != supply).cloned().collect(),
                pairs: pairs.into_iter().map(pair).collect(),
                starved: matching.starved.iter().map(|&at| demanded[at].clone()).collect(),
                candidates: candidates.into_iter().map(|at| supplied[at as usize].clone()).collect(),
            };
            best = Some((merit, pairing));
        }
    }
    Some(best?.1)
}

/// The stated restrictions on a role, or on one below it, that hold of `sub`. Its own come first, then those of its
/// most specific subsumers.
fn supplies(reasoner: &mut Reasoner, sub: &Concept, role: Iri, budget: &Budget) -> Option<Vec<Concept>> {
    let model = reasoner.models(std::slice::from_ref(sub)).pop()?;
    let mut names: Vec<Iri> = model.classes(model.root()).collect();
    let height = |name| model.element_of(name).map_or(0, |element| model.classes(element).count());
    names.sort_by_cached_key(|&name| (Concept::Class(name) != *sub, std::cmp::Reverse(height(name)), name));
    let individuals = model.individuals(model.root());
    let mut roles: Vec<Iri> = model.links(model.root()).into_iter().map(|link| link.0).collect();
    roles.retain(|&own| model.is_subrole(own, role));
    roles.dedup();

    // Each restriction, with its rank and with the condition that is still to be checked.
    let mut stated: Vec<(usize, &Concept, Option<&Concept>)> =
        sub.conjuncts().into_iter().map(|c| (0, c, None)).collect();
    let ranks: FxHashMap<Iri, usize> = names.iter().copied().zip(1..).collect();
    for axiom in roles.iter().flat_map(|&role| reasoner.axioms_about(EntityKind::Role.entity(role))) {
        let inclusions = match &**axiom {
            Axiom::SubClass(left, right) => vec![(Some(left), right)],
            Axiom::EquivalentClasses(all) => {
                all.iter().flat_map(|a| all.iter().filter(move |b| *b != a).map(move |b| (Some(a), b))).collect()
            }
            Axiom::ClassAssertion(individual, class) if individuals.contains(individual) => vec![(None, class)],
            _ => Vec::new(),
        };
        for (left, right) in inclusions {
            let (rank, condition) = match left {
                None => (0, None),
                Some(Concept::Class(name)) if ranks.contains_key(name) => (ranks[name], None),
                Some(Concept::Class(_)) => continue,
                Some(_) => (usize::MAX, left),
            };
            stated.extend(right.conjuncts().into_iter().map(|conjunct| (rank, conjunct, condition)));
        }
    }
    let is_on_role = |own: Role| !own.is_inverse() && roles.contains(&own.name());
    stated.retain(|(_, it, _)| it.role().is_some_and(is_on_role) && successors(it).is_some());
    stated.sort_unstable();
    let stated: Vec<_> = stated.into_iter().map(|(_, it, condition)| (it.clone(), condition.cloned())).collect();

    let mut found = Vec::new();
    for (restriction, condition) in stated {
        if !found.contains(&restriction) && condition.map_or(Some(true), |it| follows(reasoner, sub, &it, budget))? {
            found.push(restriction);
        }
    }
    Some(found)
}

fn follows(reasoner: &mut Reasoner, sub: &Concept, sup: &Concept, budget: &Budget) -> Option<bool> {
    (!budget.is_spent()).then(|| reasoner.entails_quickly(&Axiom::SubClass(sub.clone(), sup.clone())) == Answer::Yes)
}

/// For each demanded filler, the supplied ones that lie below it. Names are looked up from the subsumer sets.
fn fits(
    reasoner: &mut Reasoner,
    role: Iri,
    supplied: &[Counted],
    demanded: &[Counted],
    budget: &Budget,
) -> Option<Vec<Vec<u32>>> {
    let ranges = reasoner.shared_model().ranges(role);
    let in_range = |(filler, _): &Counted| Concept::and([filler].into_iter().chain(&ranges).cloned());
    let supplied: Vec<Concept> = supplied.iter().map(in_range).collect();
    let mut below: FxHashMap<Iri, Vec<u32>> = FxHashMap::default();
    for (at, model) in (0..).zip(reasoner.models(&supplied)) {
        for name in model.classes(model.root()).chain([Iri::THING]) {
            below.entry(name).or_default().push(at);
        }
    }
    let of_name = |name| below.get(&name).map_or(&[][..], Vec::as_slice);
    let row = |(wanted, _): &Counted| {
        let conjuncts = wanted.conjuncts();
        let names: Vec<Iri> = conjuncts.iter().filter_map(|it| it.as_class()).collect();
        let rarest = names.iter().map(|&name| of_name(name)).min_by_key(|all| all.len()).unwrap_or(of_name(Iri::THING));
        let mut row = Vec::new();
        for &at in rarest.iter().filter(|at| names.iter().all(|&name| of_name(name).binary_search(at).is_ok())) {
            if names.len() == conjuncts.len() || follows(reasoner, &supplied[at as usize], wanted, budget)? {
                row.push(at);
            }
        }
        (!budget.is_spent()).then_some(row)
    };
    demanded.iter().map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::reasoner::testing::{Features, Generator, seeds, show};

    #[test]
    fn a_pairing_is_whole_exactly_where_saturation_finds_a_matching() {
        let (mut whole, mut broken) = (0, 0);
        for seed in seeds(300) {
            let mut generator = Generator::new(seed, Features { nary: true, ..Features::default() });
            let (axioms, role) = (generator.ontology(10), generator.role());
            let mut reasoner = Reasoner::of(axioms.iter().cloned());
            let wanted = Concept::Nary(role, [generator.plain(0), generator.plain(1)].into());
            for sub in generator.classes.iter().map(|&name| Concept::Class(name)) {
                let found = pairing(&mut reasoner, &sub, &wanted, &Budget::unlimited());
                let mut follows = |a, b| follows(&mut reasoner, a, b, &Budget::unlimited()) == Some(true);
                let is_whole = found.as_ref().is_some_and(|it| it.starved.is_empty());
                assert_eq!(is_whole, follows(&sub, &wanted), "{sub:?} ⊑ {wanted:?}\n{}", show(&axioms));
                let Some(found) = &found else { continue };
                assert!(follows(&sub, &found.supply) && found.pairs.iter().all(|(sup, sub, _)| follows(sub, sup)));
                let total = |fillers: &[Counted]| fillers.iter().map(|filler| filler.1).sum::<u64>();
                assert!(is_whole || total(&found.candidates) < total(&found.starved));
                *if is_whole { &mut whole } else { &mut broken } += 1;
            }
        }
        assert!(whole > 20 && broken > 20, "{whole} whole, {broken} broken");
    }
}
