//! `unsatisfiable` and `inconsistent`. Of many unsatisfiable classes only the roots are reported.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Anchor, Code, Inspection, Ledger, Note, Notes};
use crate::ide::{counted, listed};
use crate::model::{Axiom, Bound, Concept, EntityKind, Expectation, Iri};
use crate::reasoner::{Changes, Reasoner};
use crate::workspace::{Test, Update};

const NAMED: usize = 5;

#[derive(Clone, PartialEq)]
enum Trouble {
    Inconsistent,
    /// Classes that need each other and no other unsatisfiable one, and how many more need them.
    Root(Arc<[Iri]>, usize),
}

#[derive(Default)]
pub struct Unsatisfiable {
    /// How often each class, or `owl:Thing`, is expected to be empty.
    accepted: FxHashMap<Iri, usize>,
    classes: FxHashSet<Iri>,
    roots: Vec<(Arc<[Iri]>, usize)>,
    troubles: Ledger<Trouble>,
}

/// The classes that a test expects to be empty.
fn accepted((expectation, axiom): &Test) -> Vec<Iri> {
    let empty = match &**axiom {
        Axiom::SubClass(sub, Concept::Bottom) => std::slice::from_ref(sub),
        Axiom::EquivalentClasses(all) if all.contains(&Concept::Bottom) => all,
        _ => &[],
    };
    empty.iter().filter_map(Concept::as_class).filter(|_| *expectation == Expectation::Expect).collect()
}

impl Inspection for Unsatisfiable {
    fn inspect(&mut self, reasoner: &mut Reasoner, update: &Update, changes: &Changes, notes: &mut Notes) {
        update.added_tests.iter().flat_map(accepted).for_each(|name| *self.accepted.entry(name).or_default() += 1);
        update.removed_tests.iter().flat_map(accepted).for_each(|name| *self.accepted.entry(name).or_insert(1) -= 1);
        self.accepted.retain(|_, count| *count > 0);

        if !reasoner.is_consistent() {
            self.classes.clear();
            self.roots.clear();
            let trouble =
                (!self.accepted.contains_key(&Iri::THING)).then(|| (Anchor::OneOf([].into()), Trouble::Inconsistent));
            return self.troubles.replace(trouble, notes, |trouble| [note(trouble.clone())]);
        }
        if self.is_touched(reasoner, update, changes) {
            let classes = reasoner.unsatisfiable();
            self.roots = roots(reasoner, &classes);
            self.classes = classes.into_iter().collect();
        }
        let open = self.roots.iter().filter(|(root, _)| !root.iter().any(|name| self.accepted.contains_key(name)));
        let troubles = open.map(|(root, dependents)| {
            (
                Anchor::OneOf(root.iter().map(|&name| Anchor::Class(name)).collect()),
                Trouble::Root(root.clone(), *dependents),
            )
        });
        self.troubles.replace(troubles, notes, |trouble| [note(trouble.clone())]);
    }
}

impl Unsatisfiable {
    fn is_touched(&self, reasoner: &Reasoner, update: &Update, changes: &Changes) -> bool {
        let Changes::Classes(changed) = changes else { return true };
        let mut is_touched = self.classes.is_empty()
            || changed.iter().any(|&name| {
                self.classes.contains(&name) != (reasoner.has_class(name) && !reasoner.is_satisfiable(name))
            });
        for axiom in update.added.iter().chain(&update.removed) {
            axiom.each_entity(&mut |entity| is_touched |= self.classes.contains(&entity.iri));
        }
        is_touched
    }
}

/// Visits the classes that must have an instance if a concept has one.
fn each_needed(concept: &Concept, visit: &mut impl FnMut(Iri)) {
    match concept {
        Concept::Class(name) => visit(*name),
        Concept::And(_)
        | Concept::Exists(..)
        | Concept::Nary(..)
        | Concept::Count(Bound::Min | Bound::Exactly, 1.., ..) => {
            concept.operands().iter().for_each(|operand| each_needed(operand, visit));
        }
        _ => {}
    }
}

/// For each unsatisfiable class, the others that its own axioms need, by their numbers.
fn needs(reasoner: &Reasoner, classes: &[Iri]) -> Vec<Vec<usize>> {
    let numbers: FxHashMap<Iri, usize> = classes.iter().copied().zip(0..).collect();
    let of = |&class: &Iri| {
        let (own, mut needed) = (Concept::Class(class), Vec::new());
        for axiom in reasoner.axioms_about(EntityKind::Class.entity(class)) {
            let implied = match &**axiom {
                Axiom::SubClass(sub, sup) if *sub == own => std::slice::from_ref(sup),
                Axiom::Gfp(name, body) if *name == class => std::slice::from_ref(body),
                Axiom::EquivalentClasses(all) if all.contains(&own) => all,
                _ => &[],
            };
            implied.iter().for_each(|concept| each_needed(concept, &mut |name| needed.extend(numbers.get(&name))));
        }
        needed
    };
    classes.iter().map(of).collect()
}

fn reachable(edges: &[Vec<usize>], start: usize) -> FxHashSet<usize> {
    let (mut seen, mut pending) = (FxHashSet::from_iter([start]), vec![start]);
    while let Some(node) = pending.pop() {
        pending.extend(edges[node].iter().filter(|&&next| seen.insert(next)));
    }
    seen
}

/// The strongly connected components that need no other, each with the number of further classes that need it.
fn roots(reasoner: &Reasoner, classes: &[Iri]) -> Vec<(Arc<[Iri]>, usize)> {
    let needs = needs(reasoner, classes);
    let mut needed_by = vec![Vec::new(); classes.len()];
    needs.iter().enumerate().for_each(|(class, all)| all.iter().for_each(|&needed| needed_by[needed].push(class)));

    // A search starts only where no earlier one came, so the last start that reaches a class lies in a root.
    let (mut is_reached, mut starts) = (vec![false; classes.len()], Vec::new());
    for start in 0..classes.len() {
        let mut pending = Vec::new();
        if !std::mem::replace(&mut is_reached[start], true) {
            starts.push(start);
            pending.push(start);
        }
        while let Some(class) = pending.pop() {
            pending.extend(needed_by[class].iter().filter(|&&next| !std::mem::replace(&mut is_reached[next], true)));
        }
    }
    let (mut is_covered, mut roots) = (vec![false; classes.len()], Vec::new());
    for start in starts.into_iter().rev() {
        if !is_covered[start] {
            let dependents = reachable(&needed_by, start);
            dependents.iter().for_each(|&class| is_covered[class] = true);
            let mut root: Vec<Iri> = reachable(&needs, start).into_iter().map(|class| classes[class]).collect();
            root.sort();
            roots.push((root.as_slice().into(), dependents.len() - root.len()));
        }
    }
    roots
}

fn note(trouble: Trouble) -> Note {
    let Trouble::Root(root, dependents) = trouble else {
        return Note::new(Code::Inconsistent, |_, diagnostic| {
            diagnostic.message = "the ontology is inconsistent: it has no model, so everything follows from it".into();
        });
    };
    Note::new(Code::Unsatisfiable, move |cx, diagnostic| {
        let names = listed(root.iter().take(NAMED).map(|&name| cx.quoted(name)), root.len());
        let (verb, pronoun) = if root.len() == 1 { ("is", "it") } else { ("are", "they") };
        diagnostic.message = format!("{names} {verb} unsatisfiable: {pronoun} can have no instance");
        if dependents > 0 {
            diagnostic.message += &format!(", and so neither can {}", counted(dependents, "dependent class"));
        }
    })
}
