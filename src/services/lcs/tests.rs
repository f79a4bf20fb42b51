//! Seeded random ontologies, against the reasoner and against a product that is built blindly.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::*;
use crate::model::Role;
use crate::reasoner::testing::{Features, Generator, name, seeds, show};
use crate::reasoner::{Delta, Element, Model};
use crate::syntax::read_document;

fn written(subsumer: &Subsumer, as_name: &str) -> Vec<Arc<Axiom>> {
    let mut helpers = (1..).map(|n| name(&format!("{as_name}_{n}")));
    let naming = Naming { name: name(as_name), helper: &mut || helpers.next().unwrap(), hybrid: None };
    subsumer.definitions(naming).into_iter().map(Arc::new).collect()
}

fn follows(reasoner: &mut Reasoner, sub: &Concept, sup: &Concept) -> bool {
    reasoner.entails_quickly(&Axiom::SubClass(sub.clone(), sup.clone())) == Answer::Yes
}

fn taxonomy(reasoner: &Reasoner, classes: &[Iri]) -> Vec<bool> {
    classes.iter().flat_map(|&sub| classes.iter().map(move |&sup| reasoner.is_subclass(sub, sup))).collect()
}

/// Whether it is just a class, which may be `owl:Thing`.
fn is_class(subsumer: &Subsumer) -> bool {
    let root = &subsumer.graph.vertices[0];
    root.restrictions.is_empty() && root.names.len() < 2
}

/// The links, and an edge for each path over a transitive role. An edge also stands for those over its super-roles.
fn closed_links(model: &Model, element: Element) -> BTreeSet<(Iri, Element)> {
    let mut edges = BTreeSet::from_iter(model.links(element));
    let supers: BTreeSet<Iri> = edges.iter().flat_map(|&(role, _)| model.super_roles(role)).collect();
    for role in supers.into_iter().filter(|&role| model.is_unlinked(role)) {
        let over = |from| model.links(from).into_iter().filter(|it| model.is_subrole(it.0, role)).map(|it| it.1);
        let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(over(element)));
        while let Some(from) = pending.pop() {
            pending.extend(over(from).filter(|&to| reached.insert(to)));
        }
        edges.extend(reached.into_iter().map(|to| (role, to)));
    }
    edges
}

/// The whole product of two models, with a `gfp` name for each pair, or for each pair and depth.
fn blind_product(models: &[Model], depth: Option<u32>) -> Vec<Arc<Axiom>> {
    let mut nodes = indexmap::IndexSet::from([(models[0].root(), models[1].root(), depth)]);
    let named = |at: usize| name(&format!("Blind{at}"));
    let edges = |model: &Model, element| -> Vec<(Iri, Element)> {
        let edges = closed_links(model, element).into_iter();
        edges.flat_map(|(role, to)| model.super_roles(role).into_iter().map(move |sup| (sup, to))).collect()
    };
    let mut axioms = Vec::new();
    while let Some(&(a, b, depth)) = nodes.get_index(axioms.len()) {
        let mut body: Vec<_> = models[0]
            .classes(a)
            .filter(|&it| models[1].classes(b).any(|other| other == it))
            .map(Concept::Class)
            .collect();
        for (role, left) in edges(&models[0], a).into_iter().filter(|_| depth != Some(0)) {
            for (_, right) in edges(&models[1], b).into_iter().filter(|edge| edge.0 == role) {
                let next = nodes.insert_full((left, right, depth.map(|depth| depth - 1))).0;
                body.push(Concept::exists(Role::named(role), Concept::Class(named(next))));
            }
        }
        axioms.push(Arc::new(Axiom::Gfp(named(axioms.len()), Concept::and(body))));
    }
    axioms
}

fn nesting(concept: &Concept, definitions: &[Arc<Axiom>]) -> u32 {
    let defined = definitions.iter().find_map(|axiom| match &**axiom {
        Axiom::EquivalentClasses(sides) if sides[0] == *concept => Some(&sides[1]),
        _ => None,
    });
    let inner = concept.operands().iter().chain(defined).map(|it| nesting(it, definitions)).max();
    inner.unwrap_or(0) + u32::from(concept.role().is_some())
}

/// Checks one random result, and tells whether it is cyclic and whether it is more than a name.
fn trial(seed: u64, features: Features) -> Option<(bool, bool)> {
    let mut generator = Generator::new(seed, features);
    let mut axioms = generator.ontology(10);
    // Operands with much in common, often in a circle.
    let mut operands = Vec::new();
    let shape = [generator.concept(2, false), generator.concept(1, false)];
    for own in ["X", "Y", "Z"].map(name).into_iter().take(if seed.is_multiple_of(5) { 3 } else { 2 }) {
        let filler =
            Concept::and([generator.plain(1), Concept::Class(own)].into_iter().take(generator.rng.usize(1..=2)));
        let body = [&shape[..generator.rng.usize(..=2)], &[Concept::exists(generator.role(), filler)]].concat();
        axioms.push(Arc::new(Axiom::SubClass(Concept::Class(own), Concept::and(body))));
        operands.push(match generator.rng.u8(..8) {
            0 => generator.concept(2, false),
            1 if features.nominals => Concept::nominal(generator.individual()),
            _ => Concept::Class(own),
        });
    }
    if seed.is_multiple_of(7) && features.nominals {
        operands = vec![Concept::nominal(generator.individual())];
    }
    let depth = (seed.is_multiple_of(3)).then(|| generator.rng.u32(..3));
    let options = Options { depth, ..Options::default() };
    let mut reasoner = Reasoner::of(axioms.iter().cloned());
    let before = taxonomy(&reasoner, &generator.classes);
    let subsumer = lcs(&mut reasoner, &operands, options, &Budget::unlimited()).ok()?;
    let (definitions, least) = (written(&subsumer, "L"), Concept::Class(name("L")));
    let case = format!("seed {seed}, {operands:?}, depth {depth:?}\n{}\n{}", show(&axioms), show(&definitions));

    let mut reversed = Reasoner::of(axioms.iter().rev().cloned());
    let again = lcs(&mut reversed, &operands, options, &Budget::unlimited()).unwrap();
    assert_eq!(show(&written(&again, "L")), show(&definitions), "the order of the axioms shows: {case}");
    assert!(depth.is_none_or(|depth| nesting(&least, &definitions) <= depth), "too deep: {case}");

    operands.retain(|operand| !subsumer.ignored.contains(operand));
    let is_least = subsumer.caveats.iter().all(|caveat| matches!(caveat, Caveat::Depth(_)));
    let two = [operands[0].clone(), operands[operands.len() - 1].clone()];
    let blind = (is_least && operands.len() < 3).then(|| blind_product(&reasoner.models(&two), depth));
    reasoner.apply(Delta { added: definitions.clone(), ..Delta::default() });
    assert!(operands.iter().all(|operand| follows(&mut reasoner, operand, &least)), "no subsumer: {case}");
    assert_eq!(taxonomy(&reasoner, &generator.classes), before, "not conservative: {case}");
    let samples: Vec<Concept> =
        (0..if is_least { 20 } else { 0 }).map(|_| generator.plain(depth.unwrap_or(3))).collect();
    let question = |sub: &Concept, sup: &Concept| Arc::new(Axiom::SubClass(sub.clone(), sup.clone()));
    let asked = operands.iter().chain([&least]).flat_map(|sub| samples.iter().map(|sup| question(sub, sup))).collect();
    reasoner.apply(Delta { asked, ..Delta::default() });
    for sample in &samples {
        let is_below = |sub| reasoner.answer(&question(sub, sample)) == Answer::Yes;
        assert_eq!(is_below(&least), operands.iter().all(is_below), "{sample:?}: {case}");
    }
    if let Some(added) = blind.filter(|blind| blind.len() < 60) {
        reasoner.apply(Delta { added, ..Delta::default() });
        assert!(reasoner.is_subclass(name("L"), name("Blind0")), "not least: {case}");
    }
    if let Axiom::EquivalentClasses(sides) = &*definitions[0] {
        let conjuncts = sides[1].conjuncts();
        for at in (0..conjuncts.len()).filter(|_| conjuncts.len() > 1 && is_least) {
            let rest = Concept::and([&conjuncts[..at], &conjuncts[at + 1..]].concat().into_iter().cloned());
            assert!(!follows(&mut reasoner, &rest, conjuncts[at]), "{:?} is implied: {case}", conjuncts[at]);
        }
    }
    let named = generator.classes.iter().any(|&class| reasoner.equivalents(name("L")).contains(&class));
    assert!(!named || !is_least || is_class(&subsumer), "it has a name: {case}");
    Some((definitions.iter().any(|axiom| matches!(**axiom, Axiom::Gfp(..))), !is_class(&subsumer)))
}

fn trials(count: u64, features: Features) {
    let outcomes: Vec<_> = seeds(count).filter_map(|seed| trial(seed, features)).collect();
    let (cyclic, compound) = (outcomes.iter().filter(|it| it.0).count(), outcomes.iter().filter(|it| it.1).count());
    assert!(cyclic > 2 && compound as u64 > count / 5, "{cyclic} cyclic and {compound} compound results");
}

#[test]
fn random_results_are_least_with_roles() {
    trials(200, Features { roles: true, ..Features::default() });
}

#[test]
fn random_results_are_least_in_all_of_el() {
    trials(150, Features::EL);
}

#[test]
fn random_results_are_least_beside_gfp_definitions() {
    trials(150, Features { roles: true, gfp: true, ..Features::default() });
}

#[test]
fn random_results_are_sound_with_nary_restrictions() {
    trials(150, Features { roles: true, nary: true, ..Features::default() });
}

fn reasoner_of(text: &str) -> Reasoner {
    Reasoner::of(read_document(text, 0).0.axioms.into_iter().map(|it| it.axiom))
}

/// Dense graphs over one transitive role and one below it, where paths and edges stand in for each other.
#[test]
fn random_results_are_least_over_a_transitive_role() {
    for seed in seeds(100) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text = "role t transitive\nrole s ⊑ t\n".to_owned();
        for (letter, at) in ["A", "B"].into_iter().flat_map(|letter| (0..4).map(move |at| (letter, at))) {
            text += &format!("{letter}{at} ⊑ {}\n", ["⊤", "P", "Q", "R"][rng.usize(..4)]);
            for _ in 0..rng.usize(1..3) {
                let (role, to) =
                    (["t", "t", "s", "r"][rng.usize(..4)], rng.usize(if seed.is_multiple_of(2) { 0 } else { at }..5));
                text += &format!("{letter}{at} ⊑ ∃{role}.{letter}{to}\n");
            }
        }
        let (mut reasoner, operands) = (reasoner_of(&text), ["A0", "B0"].map(|it| Concept::Class(name(it))));
        let subsumer = lcs(&mut reasoner, &operands, Options::default(), &Budget::unlimited()).unwrap();
        let added = [written(&subsumer, "L"), blind_product(&reasoner.models(&operands), None)].concat();
        reasoner.apply(Delta { added, ..Delta::default() });
        assert!(reasoner.equivalents(name("L")).contains(&name("Blind0")), "{text}");
    }
}

#[test]
fn a_long_transitive_path_is_written_once() {
    let steps = (0..60).map(|at| format!("i{at} ∈ C{at}\n(i{at}, i{}) ∈ r\n", at + 1));
    let mut reasoner = reasoner_of(&format!("role r transitive\n{}", steps.collect::<String>()));
    let subsumer =
        lcs(&mut reasoner, &[Concept::nominal(name("i0"))], Options::default(), &Budget::unlimited()).unwrap();
    assert_eq!((show(&written(&subsumer, "L")).matches('∃').count(), subsumer.caveats), (60, vec![]));
}

/// Classes `A0`, `B0`, … on circles of these lengths, each with `P` once a round.
fn circles(lengths: &[usize]) -> (Reasoner, Vec<Concept>) {
    let mut text = String::new();
    for (letter, length) in ('A'..).zip(lengths) {
        text += &format!("{letter}0 ⊑ P\n");
        text.extend((0..*length).map(|at| format!("{letter}{at} ⊑ ∃r.{letter}{}\n", (at + 1) % length)));
    }
    let operands = ('A'..).zip(lengths).map(|(letter, _)| Concept::Class(name(&format!("{letter}0"))));
    (reasoner_of(&text), operands.collect())
}

#[test]
fn a_long_cycle_is_exact_and_reads_back() {
    let (mut reasoner, operands) = circles(&[31, 37]);
    let subsumer = lcs(&mut reasoner, &operands, Options::default(), &Budget::unlimited()).unwrap();
    let text = show(&written(&subsumer, "L"));
    assert_eq!((subsumer.caveats, text.matches('∃').count(), read_document(&text, 0).1), (vec![], 31 * 37, vec![]));
}

#[test]
fn a_product_past_the_budget_is_bounded_and_says_so() {
    let (mut reasoner, operands) = circles(&[29, 31, 37]);
    let subsumer = lcs(&mut reasoner, &operands, Options::default(), &Budget::unlimited()).unwrap();
    let [Caveat::Budget(depth @ 2..)] = subsumer.caveats[..] else { panic!("{:?}", subsumer.caveats) };
    assert_eq!(nesting(&Concept::Class(name("L")), &written(&subsumer, "L")), depth);

    let cancelled = Budget::unlimited();
    cancelled.cancel();
    assert_eq!(lcs(&mut reasoner, &operands, Options::default(), &cancelled).unwrap_err(), Refusal::Cancelled);
}
