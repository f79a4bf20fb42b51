//! `unsatisfiable` and `inconsistent`. Of many unsatisfiable classes only the roots are reported.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::{Dossier, Evidence, is_prohibition};
use super::{Anchor, Code, Inspection, Ledger, Note, Notes};
use crate::ide::{counted, listed};
use crate::model::{Axiom, Bound, Concept, EntityKind, Expectation, Iri};
use crate::reasoner::{Budget, Changes, Reasoner};
use crate::services::explain::question::inconsistency;
use crate::workspace::{Test, Update};

const NAMED: usize = 5;

/// Of the roots that inherit one and the same clash, this many are errors, and the others are counted on the first.
const ROOTS_OF_ONE_CLASH: usize = 5;

#[derive(Clone, PartialEq)]
struct Trouble {
    /// Classes that need each other and no other unsatisfiable one; none where the ontology is inconsistent.
    root: Arc<[Iri]>,
    /// How many more classes need them.
    dependents: usize,
    /// A class of each further root that is not reported, since it has the same clash.
    fellows: Vec<Iri>,
    evidence: Option<Evidence>,
}

#[derive(Default)]
pub struct Unsatisfiable {
    /// How often each class, or `owl:Thing`, is expected to be empty.
    accepted: FxHashMap<Iri, usize>,
    classes: FxHashSet<Iri>,
    roots: Vec<(Arc<[Iri]>, usize)>,
    troubles: Ledger<Trouble>,
    dossier: Dossier,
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
    fn inspect(&mut self, reasoner: &Reasoner, update: &Update, changes: &Changes, notes: &mut Notes) {
        for name in update.added_tests.iter().flat_map(accepted) {
            *self.accepted.entry(name).or_default() += 1;
        }
        for name in update.removed_tests.iter().flat_map(accepted) {
            *self.accepted.entry(name).or_insert(1) -= 1;
        }
        self.accepted.retain(|_, count| *count > 0);

        if !reasoner.is_consistent() {
            self.classes.clear();
            self.roots = vec![([].into(), 0)];
        } else if self.is_touched(reasoner, update, changes) {
            let classes = reasoner.unsatisfiable();
            self.roots = roots(reasoner, &classes);
            self.classes = classes.into_iter().collect();
        }
        self.dossier.edited(reasoner, update);
        self.report(notes);
    }

    fn refine(&mut self, reasoner: &mut Reasoner, budget: &Budget, notes: &mut Notes) {
        if !self.dossier.investigate(reasoner, budget).is_empty() {
            self.report(notes);
        }
    }
}

fn question(root: &[Iri]) -> Axiom {
    root.first().map_or_else(inconsistency, |&class| Axiom::SubClass(Concept::class(class), Concept::Bottom))
}

impl Trouble {
    fn blame(&self) -> &[Arc<Axiom>] {
        if let Some(Evidence::Blame(axioms)) = &self.evidence { axioms } else { &[] }
    }

    fn anchor(&self) -> Anchor {
        Anchor::OneOf(match &self.root[..] {
            [] => self.blame().iter().cloned().map(Anchor::Axiom).collect(),
            root => root.iter().map(|&name| Anchor::Class(name)).collect(),
        })
    }

    /// The prohibition that it runs into, unless its own statements alone do.
    fn inherited_clash(&self) -> Option<&Arc<Axiom>> {
        let is_own = |axiom: &Axiom| crate::syntax::subject(axiom).is_some_and(|(it, _)| self.root.contains(&it.iri));
        let clash = self.blame().iter().find(|axiom| is_prohibition(axiom))?;
        self.blame().iter().any(|axiom| axiom != clash && !is_own(axiom)).then_some(clash)
    }
}

/// One wrong disjointness high up can have hundreds of roots. Those with the most dependents stand for the rest.
fn fold(mut troubles: Vec<Trouble>) -> Vec<Trouble> {
    troubles.sort_by(|a, b| b.dependents.cmp(&a.dependents).then_with(|| a.root.cmp(&b.root)));
    let (mut kept, mut clashes) = (Vec::<Trouble>::new(), FxHashMap::<Arc<Axiom>, (usize, usize)>::default());
    for trouble in troubles {
        let seen = trouble.inherited_clash().map(|clash| clashes.entry(clash.clone()).or_insert((kept.len(), 0)));
        match seen {
            Some((first, ROOTS_OF_ONE_CLASH)) => kept[*first].fellows.push(trouble.root[0]),
            _ => {
                if let Some((_, count)) = seen {
                    *count += 1;
                }
                kept.push(trouble);
            }
        }
    }
    kept
}

impl Unsatisfiable {
    fn report(&mut self, notes: &mut Notes) {
        let is_accepted = |root: &[Iri]| match root {
            [] => self.accepted.contains_key(&Iri::THING),
            _ => root.iter().any(|name| self.accepted.contains_key(name)),
        };
        let open = || self.roots.iter().filter(|(root, _)| !is_accepted(root));
        self.dossier.keep(open().map(|(root, _)| (Arc::new(question(root)), true)));
        let troubles = open().map(|(root, dependents)| Trouble {
            root: root.clone(),
            dependents: *dependents,
            fellows: Vec::new(),
            evidence: self.dossier.get(&question(root)),
        });
        let troubles = fold(troubles.collect()).into_iter().map(|trouble| (trouble.anchor(), trouble));
        self.troubles.replace(troubles, notes, |trouble| [note(trouble.clone()).blaming(&trouble.evidence)]);
    }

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
            for operand in concept.operands().iter() {
                each_needed(operand, visit);
            }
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
            for concept in implied.iter() {
                each_needed(concept, &mut |name| needed.extend(numbers.get(&name)));
            }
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
    for (class, all) in needs.iter().enumerate() {
        for &needed in all.iter() {
            needed_by[needed].push(class);
        }
    }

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
            for &class in dependents.iter() {
                is_covered[class] = true;
            }
            let mut root: Vec<Iri> = reachable(&needs, start).into_iter().map(|class| classes[class]).collect();
            root.sort();
            roots.push((root.as_slice().into(), dependents.len() - root.len()));
        }
    }
    roots
}

fn note(Trouble { root, dependents, fellows, evidence }: Trouble) -> Note {
    Note::new(if root.is_empty() { Code::Inconsistent } else { Code::Unsatisfiable }, move |cx, diagnostic| {
        let named = |all: &[Iri]| listed(all.iter().take(NAMED).map(|&name| cx.quoted(name)), all.len());
        diagnostic.message = match root.len() {
            0 => "the ontology is inconsistent: it has no model, so everything follows from it".into(),
            1 => format!("{} is unsatisfiable: it can have no instance", named(&root)),
            _ => format!("{} are unsatisfiable: they can have no instance", named(&root)),
        };
        if dependents > 0 {
            diagnostic.message += &format!(", and so neither can {}", counted(dependents, "dependent class"));
        }
        if !fellows.is_empty() {
            diagnostic.details.push(format!("The same clash makes further roots unsatisfiable: {}.", named(&fellows)));
        }
        for evidence in evidence.iter() {
            evidence.attach(cx, diagnostic);
        }
    })
}
