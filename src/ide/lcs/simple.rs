//! The form of a common subsumer that a person would write: a genus, and a few restrictions on named classes.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ide::Context;
use crate::model::{Axiom, Concept, EntityKind, Iri, Role};
use crate::reasoner::{Answer, Budget, Reasoner};
use crate::services::lcs::{Naming, Options, lcs};

/// How many conjuncts a simple form has at most, its genus among them.
const MOST_CONJUNCTS: usize = 4;
/// How many of the best conjuncts are tried.
const TRIED: usize = 40;

pub fn follows(reasoner: &mut Reasoner, sub: Concept, sup: &Concept) -> bool {
    reasoner.entails_quickly(&Axiom::SubClass(sub, sup.clone())) == Answer::Yes
}

/// The roles that the statements about some classes restrict.
fn stated_roles(cx: &Context, classes: &[Iri]) -> FxHashSet<Role> {
    let mut roles = FxHashSet::default();
    let statements = classes.iter().flat_map(|&class| cx.ontology.statements_about(EntityKind::Class.entity(class)));
    for axiom in statements.filter_map(|stated| stated.axiom()) {
        axiom.each_concept(&mut |concept| roles.extend(concept.conjuncts().into_iter().filter_map(Concept::role)));
    }
    roles
}

/// The names and the restrictions `∃r.A` that all of some classes have. The most specific name comes first, then the
/// restrictions whose roles the authors chose, then the rest. None if the budget was spent.
pub fn shared(cx: &Context, reasoner: &mut Reasoner, classes: &[Iri], budget: &Budget) -> Option<Vec<Concept>> {
    let operands: Vec<Concept> = classes.iter().copied().map(Concept::class).collect();
    let subsumer = lcs(reasoner, &operands, Options { depth: Some(1), ..Options::default() }, budget).ok()?;
    let mut names = (0..).map(|number| Iri::anonymous(&format!("lcs{number}"), 0));
    let mut helper = || names.next().expect("the numbers go on");
    let name = helper();
    let definitions = subsumer.definitions(Naming { name, helper: &mut helper, hybrid: None });
    let bodies: FxHashMap<Iri, &Concept> = definitions.iter().filter_map(super::defined).collect();
    let mut all = Vec::new();
    for conjunct in bodies.get(&name)?.conjuncts() {
        let Concept::Exists(role, filler) = conjunct else {
            all.extend(matches!(conjunct, Concept::Class(_)).then(|| conjunct.clone()));
            continue;
        };
        let filler = filler.as_class().and_then(|name| bodies.get(&name).copied()).unwrap_or(filler);
        let named = filler.conjuncts().into_iter().filter(|it| matches!(it, Concept::Class(_)));
        all.extend(named.map(|it| Concept::exists(*role, it.clone())));
    }
    let roles = stated_roles(cx, classes);
    let depth = |it: &Concept| it.operands().first().unwrap_or(it).as_class().map(|it| reasoner.subsumers(it).len());
    all.sort_by_cached_key(|it| (it.role().is_none_or(|role| !roles.contains(&role)), Reverse(depth(it)), it.clone()));
    all.dedup();
    if let Some(genus) = all.iter().position(|it| it.role().is_none()) {
        all[..=genus].rotate_right(1);
    }
    (!budget.is_spent()).then_some(all)
}

/// The first few of some conjuncts, without those that follow from the others and from what is `given`.
pub fn few(reasoner: &mut Reasoner, given: &Concept, conjuncts: Vec<Concept>) -> Vec<Concept> {
    let with = |others: &[Concept]| Concept::and(others.iter().chain([given]).cloned());
    let mut kept = Vec::new();
    for conjunct in conjuncts.into_iter().take(TRIED) {
        if kept.len() < MOST_CONJUNCTS && !follows(reasoner, with(&kept), &conjunct) {
            kept.push(conjunct);
        }
    }
    // A genus stays, even where the restrictions imply it.
    for at in (0..kept.len()).rev().filter(|&at| at > 0 || *given != Concept::Top) {
        let conjunct = kept.remove(at);
        if !follows(reasoner, with(&kept), &conjunct) {
            kept.insert(at, conjunct);
        }
    }
    kept
}

/// A first label for a concept, from those of its names: `epithelial cell part of kidney`.
pub fn drafted_label(cx: &Context, concept: &Concept) -> String {
    let words = |name: Iri| cx.ontology.label(name).unwrap_or(name.local_name()).replace('_', " ");
    let mut conjuncts = concept.conjuncts().into_iter().map(|conjunct| {
        let mut all = Vec::new();
        conjunct.each_entity(&mut |entity| all.push(words(entity.iri)));
        all.join(" ")
    });
    let genus = conjuncts.next().unwrap_or_default();
    format!("{genus} {}", conjuncts.collect::<Vec<_>>().join(" and ")).trim().to_owned()
}
