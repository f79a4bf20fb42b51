//! `equivalent`: names that turn out to mean the same, although nobody said so.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::{Dossier, Evidence};
use super::{Anchor, Code, Fix, Inspection, Note, Notes};
use crate::ide::{TextEdit, listed};
use crate::model::{Axiom, Concept, EntityKind, Expectation, Iri};
use crate::reasoner::{Budget, Changes, Reasoner};
use crate::workspace::{Test, Update};

const NAMED: usize = 5;

#[derive(Default)]
pub struct Equivalent {
    /// For each name, those that an axiom or an `expect` equates it with, as often as they do.
    said: FxHashMap<Iri, Vec<Iri>>,
    /// For each name of a group that is reported, that group, sorted.
    reported: FxHashMap<Iri, Arc<[Iri]>>,
    dossier: Dossier,
}

/// The names that an axiom says are equivalent.
fn equated(axiom: &Axiom) -> Vec<Iri> {
    match axiom {
        Axiom::EquivalentClasses(all) => all.iter().filter_map(Concept::as_class).collect(),
        Axiom::Gfp(name, body) => body.as_class().map_or(Vec::new(), |other| vec![*name, other]),
        Axiom::SubClass(Concept::Top, Concept::Class(name)) => vec![Iri::THING, *name],
        _ => Vec::new(),
    }
}

fn pairs<'a>(axioms: &'a [Arc<Axiom>], tests: &'a [Test]) -> impl Iterator<Item = (Iri, Iri)> {
    let expected = tests.iter().filter(|test| test.0 == Expectation::Expect).map(|test| &test.1);
    axioms.iter().chain(expected).flat_map(|axiom| {
        let names = equated(axiom);
        (1..names.len()).flat_map(move |at| [(names[at - 1], names[at]), (names[at], names[at - 1])])
    })
}

fn anchor(group: &[Iri]) -> Anchor {
    Anchor::OneOf(group.iter().map(|&name| Anchor::Class(name)).collect())
}

/// That the named members of a group are equivalent.
fn question(group: &[Iri]) -> Axiom {
    Axiom::EquivalentClasses(group.iter().take(NAMED).map(|&name| Concept::class(name)).collect())
}

impl Inspection for Equivalent {
    fn inspect(&mut self, reasoner: &Reasoner, update: &Update, changes: &Changes, notes: &mut Notes) {
        let lapsed = self.dossier.edited(reasoner, update);
        self.renew(&lapsed, notes);
        let mut touched = Vec::new();
        for (name, other) in pairs(&update.added, &update.added_tests) {
            self.said.entry(name).or_default().push(other);
            touched.push(name);
        }
        for (name, other) in pairs(&update.removed, &update.removed_tests) {
            let others = self.said.entry(name).or_default();
            others.iter().position(|&it| it == other).map(|at| others.swap_remove(at));
            if others.is_empty() {
                self.said.remove(&name);
            }
            touched.push(name);
        }
        match changes {
            Changes::Classes(classes) => touched.extend(classes),
            Changes::Everything => {
                touched.extend(self.reported.keys().copied().chain(reasoner.equivalence_groups().concat()))
            }
        }

        // A group can be changed by one member alone, so its old and its new fellows are looked at too.
        let mut done = FxHashSet::default();
        while let Some(name) = touched.pop() {
            if done.contains(&name) {
                continue;
            }
            let mut group = if reasoner.has_class(name) { reasoner.equivalents(name) } else { Vec::new() };
            group.retain(|&other| other != Iri::NOTHING);
            if group.is_empty() && !self.reported.contains_key(&name) {
                continue;
            }
            group.push(name);
            group.sort();
            done.extend(group.iter().copied());
            let is_unsaid = !self.is_said(&group);
            if is_unsaid && self.reported.get(&name).is_some_and(|old| **old == *group) {
                continue;
            }
            for member in &group {
                let Some(old) = self.reported.get(member).cloned() else { continue };
                for fellow in old.iter() {
                    self.reported.remove(fellow);
                }
                notes.remove(anchor(&old));
                self.dossier.close(&question(&old));
                touched.extend(old.iter());
            }
            if is_unsaid {
                let group: Arc<[Iri]> = group.into();
                self.reported.extend(group.iter().map(|&member| (member, group.clone())));
                self.dossier.open(Arc::new(question(&group)), true);
                notes.set(anchor(&group), [note(group, None)]);
            }
        }
    }

    fn refine(&mut self, reasoner: &mut Reasoner, budget: &Budget, notes: &mut Notes) {
        let done = self.dossier.investigate(reasoner, budget);
        self.renew(&done, notes);
    }

    /// An ontology may live with hundreds of these warnings.
    fn economise(&mut self) {
        self.dossier.is_sparing = true;
    }
}

impl Equivalent {
    fn renew(&self, questions: &[Arc<Axiom>], notes: &mut Notes) {
        for question in questions {
            if let Some(group) = equated(question).first().and_then(|name| self.reported.get(name)) {
                let evidence = self.dossier.get(question);
                notes.set(anchor(group), [note(group.clone(), evidence.clone()).blaming(&evidence)]);
            }
        }
    }

    /// Whether what was said connects all of a group.
    fn is_said(&self, group: &[Iri]) -> bool {
        let mut left: FxHashSet<Iri> = group[1..].iter().copied().collect();
        let mut pending = vec![group[0]];
        while let Some(name) = pending.pop() {
            pending.extend(self.said.get(&name).into_iter().flatten().filter(|other| left.remove(other)));
        }
        left.is_empty()
    }
}

fn note(group: Arc<[Iri]>, evidence: Option<Evidence>) -> Note {
    Note::new(Code::Equivalent, move |cx, diagnostic| {
        let here = diagnostic.range;
        let mut named = Vec::new();
        for &name in group.iter().take(NAMED) {
            let quoted = cx.quoted(name);
            if let Some(site) = cx.ontology.site(EntityKind::Class.entity(name)).filter(|site| site.range() != here) {
                diagnostic.relate(site.range(), format!("{quoted} is here"));
            }
            named.push(quoted);
        }
        diagnostic.message = format!("{} turn out to be equivalent, and nobody said so", listed(named, group.len()));
        for evidence in evidence.iter() {
            evidence.attach(cx, diagnostic);
        }
        diagnostic.fix(|| {
            let axiom = Axiom::EquivalentClasses(group.iter().map(|&name| Concept::class(name)).collect());
            let test = format!("expect {}", cx.writer().axiom(&axiom));
            let edit = TextEdit::below(cx.file.statement_at(here.range.start()).filter(|_| cx.file.is_el())?, &test);
            Some(Fix { title: "Accept the equivalence with an `expect`".into(), edits: vec![edit] })
        });
    })
}
