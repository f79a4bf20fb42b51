//! Random walks of edits: after each step the findings are those of a fresh run, and of naive expansion.

use std::collections::BTreeSet;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::clashes::{KEPT, restricted_role, sort_operands};
use super::*;
use crate::model::{Concept, Role};
use crate::syntax::{Prefixes, parse_axiom};

fn name(rng: &mut Rng) -> String {
    format!("N{}", rng.u8(..9))
}

fn concept(rng: &mut Rng, depth: u8) -> String {
    let role = ["r", "s"][rng.usize(..2)];
    match rng.u8(..if depth == 0 { 1 } else { 12 }) {
        0..=3 => name(rng),
        4..=6 => format!("∃{role}.{}", concept(rng, depth - 1)),
        7 => format!("∃{role}.({}, {})", concept(rng, depth - 1), name(rng)),
        8 => format!("{}{role}.{}", ["≥2 ", "∀"][rng.usize(..2)], name(rng)),
        _ => format!("({} ⊓ {})", concept(rng, depth - 1), concept(rng, depth - 1)),
    }
}

fn axiom(rng: &mut Rng) -> Arc<Axiom> {
    let (left, operator) = match rng.u8(..10) {
        0 => (concept(rng, 2), "⊑"),
        1..=4 => (name(rng), "⊑"),
        _ => (name(rng), "≡"),
    };
    let axiom = parse_axiom(&format!("{left} {operator} {}", concept(rng, 3)), &Prefixes::default()).unwrap();
    Arc::new(match expansion(&axiom) {
        Some((name, [body])) if rng.u8(..4) == 0 => Axiom::Gfp(name, body.clone()),
        _ => axiom,
    })
}

/// The ontology as a list, with everything computed from its definition.
struct Naive(Vec<Arc<Axiom>>);

fn closure(start: Iri, mut next: impl FnMut(Iri) -> Vec<Iri>) -> BTreeSet<Iri> {
    let (mut seen, mut pending) = (BTreeSet::from([start]), vec![start]);
    while let Some(name) = pending.pop() {
        pending.extend(next(name).into_iter().filter(|&it| seen.insert(it)));
    }
    seen
}

impl Naive {
    fn expansions(&self) -> impl Iterator<Item = (Iri, &Concept, &Axiom)> + Clone {
        self.0.iter().filter_map(|axiom| expansion(axiom).map(|(name, right)| (name, &right[0], &**axiom)))
    }

    fn conjuncts(&self, name: Iri) -> Vec<&Concept> {
        self.expansions().filter(|it| it.0 == name).flat_map(|it| it.1.conjuncts()).collect()
    }

    fn ancestors(&self, name: Iri) -> BTreeSet<Iri> {
        closure(name, |name| self.conjuncts(name).into_iter().filter_map(Concept::as_class).collect())
    }

    fn cycles(&self, rules: Rules) -> BTreeSet<Vec<Iri>> {
        let mut edges = Vec::new();
        for (from, body, axiom) in self.expansions().filter(|it| rules == Rules::Restricted || is_definition(it.2)) {
            let (is_plain, is_real) =
                (!matches!(axiom, Axiom::Gfp(..)), body.as_class().is_none() || !is_definition(axiom));
            body.walk(&mut |concept| edges.extend(concept.as_class().map(|to| (from, to, is_plain, is_real))));
        }
        let reach = |start| closure(start, |name| edges.iter().filter(|it| it.0 == name).map(|it| it.1).collect());
        let components =
            edges.iter().map(|edge| reach(edge.0).into_iter().filter(|&it| reach(it).contains(&edge.0)).collect());
        let is_reported = |names: &Vec<Iri>| {
            let inside = edges.iter().filter(|it| names.contains(&it.0) && names.contains(&it.1));
            inside.clone().any(|it| it.2) && inside.clone().any(|it| it.3)
        };
        components.filter(is_reported).collect()
    }

    /// The different restrictions on a role that a conjunct brings.
    fn brings(&self, conjunct: &Concept, role: Role) -> BTreeSet<Concept> {
        let inherited = conjunct.as_class().into_iter().flat_map(|name| self.ancestors(name));
        let all = inherited.flat_map(|name| self.conjuncts(name)).chain([conjunct]);
        let mut all: Vec<Concept> = all.filter(|it| restricted_role(it) == Some(role)).cloned().collect();
        for item in all.iter_mut() {
            sort_operands(item);
        }
        all.into_iter().collect()
    }

    /// Each conjunction, as the written ones that it is made of.
    fn conjunctions(&self) -> Vec<Vec<Vec<&Concept>>> {
        fn nested<'a>(concept: &'a Concept, is_whole: bool, all: &mut Vec<Vec<Vec<&'a Concept>>>) {
            all.extend(is_whole.then(|| vec![concept.conjuncts()]));
            for inner in concept.conjuncts().into_iter().flat_map(Concept::operands) {
                nested(inner, true, all);
            }
        }
        let (mut all, distinct) = (Vec::new(), self.0.iter().collect::<BTreeSet<_>>());
        for axiom in &distinct {
            match expansion(axiom) {
                Some((_, right)) => nested(&right[0], false, &mut all),
                None => axiom.each_concept(&mut |concept| nested(concept, true, &mut all)),
            }
        }
        let synonyms =
            |name| self.ancestors(name).into_iter().filter(|&it| self.ancestors(it).contains(&name)).collect();
        for names in self.expansions().map(|it| synonyms(it.0)).collect::<BTreeSet<Vec<Iri>>>() {
            let own = distinct.iter().filter_map(|axiom| expansion(axiom)).filter(|(name, _)| names.contains(name));
            let is_outside = |conjunct: &&Concept| conjunct.as_class().is_none_or(|it| !names.contains(&it));
            all.push(own.map(|(_, right)| right[0].conjuncts().into_iter().filter(is_outside).collect()).collect());
        }
        all
    }

    fn clashes(&self, rules: Rules, role: Role) -> usize {
        let mut counts = rules == Rules::Restricted;
        for axiom in &self.0 {
            counts |= Place::find(axiom, |it| matches!(it, Concept::Nary(used, _) if *used == role)).is_some();
        }
        let clashes = |written: &&Vec<Vec<&Concept>>| {
            let is_twice = written.iter().any(|conjuncts| {
                let own: Vec<_> = conjuncts.iter().filter(|it| restricted_role(it) == Some(role)).collect();
                own.iter().map(|it| self.brings(it, role)).collect::<BTreeSet<_>>().len() < own.len()
            });
            let parts: Vec<_> = written.iter().flatten().map(|conjunct| self.brings(conjunct, role)).collect();
            let is_new = |a, b| parts.iter().all(|part| part.len() < KEPT && !(part.contains(a) && part.contains(b)));
            is_twice || parts.iter().flatten().any(|a| parts.iter().flatten().any(|b| is_new(a, b)))
        };
        if counts { self.conjunctions().iter().filter(clashes).count() } else { 0 }
    }
}

impl Taxonomy for Naive {
    fn is_below(&self, sub: Iri, sup: Iri) -> bool {
        self.ancestors(sub).contains(&sup)
    }

    fn above(&self, sub: Iri) -> Vec<Iri> {
        self.ancestors(sub).into_iter().filter(|&it| it != sub).collect()
    }
}

fn fresh(naive: &Naive, is_restricted: bool) -> Structure {
    let mut structure = Structure::default();
    structure.update(Step { added: &naive.0, removed: &[], classes: &Changes::Everything, is_restricted }, naive);
    structure
}

fn check(structure: &Structure, naive: &Naive, rules: Rules) {
    let (mut cycles, mut clashes) = (BTreeSet::new(), Vec::new());

    for finding in structure.findings.values().flatten() {
        match finding {
            Finding::Cycle(of, cycle) if *of == rules => {
                assert!(cycles.insert(cycle.names.clone()));
                let next = cycle.path.iter().cycle().skip(1);
                assert!(
                    cycle.path.iter().zip(next).all(|((_, name), (next, _))| Site::of(next) == Some(Site::Name(*name)))
                );
            }
            Finding::Clash(of, clash, _) if *of == rules => {
                let ends = clash.iter().map(|it| restricted_role(it.chain().last().unwrap().concept()));
                assert!(ends.eq([Some(clash[0].role); 2]));
                clashes.push(clash[0].role);
            }
            _ => {}
        }
    }
    assert_eq!(cycles, naive.cycles(rules), "{:#?}", naive.0);
    for role in ["urn:el:r", "urn:el:s"].map(|it| Role::named(Iri::new(it))) {
        assert_eq!(clashes.iter().filter(|&&it| it == role).count(), naive.clashes(rules, role), "{:#?}", naive.0);
    }
}

#[test]
fn a_walk_of_edits_agrees_with_a_fresh_run_and_with_naive_expansion() {
    let mut kinds = FxHashSet::default();
    for seed in 0..25 {
        let mut rng = Rng::with_seed(seed);
        let (mut naive, mut live, mut is_restricted) = (Naive(Vec::new()), Structure::default(), false);
        let mut shown: Vec<Finding> = Vec::new();
        for _ in 0..40 {
            let before = Naive(naive.0.clone());
            let count = rng.usize(..3).min(naive.0.len() / 4);
            let removed: Vec<_> = (0..count).map(|_| naive.0.swap_remove(rng.usize(..naive.0.len()))).collect();
            let mut added: Vec<_> = (0..rng.usize(..3)).map(|_| axiom(&mut rng)).collect();
            added.extend(naive.0.first().filter(|_| rng.u8(..10) == 0).cloned());
            added.truncate(12usize.saturating_sub(naive.0.len()));
            naive.0.extend(added.iter().cloned());
            is_restricted ^= rng.u8(..8) == 0;
            let names = (0..9).map(|n| Iri::new(&format!("urn:el:N{n}")));
            let classes = &Changes::Classes(names.filter(|&it| naive.ancestors(it) != before.ancestors(it)).collect());

            for (old, new) in live.update(Step { added: &added, removed: &removed, classes, is_restricted }, &naive) {
                for it in old.iter() {
                    shown.swap_remove(shown.iter().position(|other| other == it).unwrap());
                }
                shown.extend(new);
            }
            assert_eq!(live.findings, fresh(&naive, is_restricted).findings, "seed {seed}");
            assert_eq!(shown.len(), live.findings.values().flatten().count());
            check(&live, &naive, if is_restricted { Rules::Restricted } else { Rules::Usual });
            kinds.extend(shown.iter().map(std::mem::discriminant));
        }
    }
    assert_eq!(kinds.len(), 4);
}

fn of(statements: impl IntoIterator<Item = String>) -> Naive {
    Naive(statements.into_iter().map(|it| parse_axiom(&it, &Prefixes::default()).unwrap().into()).collect())
}

#[test]
fn a_long_chain_needs_no_deep_stack_and_reports_few_clashes() {
    let naive = of((0..5000).map(|n| format!("A{n} ≡ A{} ⊓ ∃r.(P{n}, ⊤) ⊓ ∃s.A0", n + 1)));
    let findings: Vec<_> = fresh(&naive, false).findings.into_values().flatten().collect();
    assert_eq!(findings.iter().filter(|it| matches!(it, Finding::Clash(..))).count(), KEPT - 1);
    assert!(findings.iter().any(|it| matches!(it, Finding::Cycle(_, cycle) if cycle.names.len() == 5000)));
}

#[test]
fn a_restriction_is_implied_by_structure_and_by_matching() {
    let naive = of(["B ⊑ A".to_owned()]);
    let implies = |text: &str| match parse_axiom(text, &Prefixes::default()).unwrap() {
        Axiom::SubClass(sub, sup) => Comparison { taxonomy: &naive, asked: Vec::new() }.implies(&sub, &sup),
        _ => unreachable!(),
    };
    assert!(["∃r.(B, A) ⊑ ∃r.(A, B)", "≥3 r.B ⊑ ∃r.(A, ⊤)", "∃r.(C ⊓ ∃s.B) ⊑ ∃r.∃s.A"].into_iter().all(implies));
    assert!(!["∃r.(B, C) ⊑ ∃r.(A, B)", "∃r.B ⊑ ∃s.A", "∀r.B ⊑ ∃r.A", "∃r.B ⊑ ≥2 r.A"].into_iter().any(implies));
}

#[test]
fn a_wide_conjunction_is_compared_by_names() {
    let wide = (0..200).map(|n| format!("∃r.P{n}")).collect::<Vec<_>>().join(" ⊓ ");
    let findings: Vec<_> =
        fresh(&of([format!("X ≡ {wide}"), "P7 ⊑ P150".into()]), false).findings.into_values().flatten().collect();
    let [Finding::Implied(pair)] = &findings[..] else { panic!("{findings:?}") };
    assert_eq!(format!("{:?}", pair.each_ref().map(Place::concept)), "[Exists(r, Class(P150)), Exists(r, Class(P7))]");
}
