//! No pair can be in a role, as when it inherits two disjoint domains. The first class that uses it will be
//! unsatisfiable. It links to the statements to blame, and `expect ∃r.⊤ ⊑ ⊥` accepts it.
//!
//! Beyond EL the roles get two seconds. In an ontology of more than 500 axioms, the editor looks again only after an
//! edit to a role, to a disjointness, or to a class that is a domain or a range.
//!
//! ```el unsatisfiable-role
//! disjoint Process, Object
//! role has-part domain Object
//! role has-phase ⊑ has-part
//! role has-phase domain Process
//! ```

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::evidence::{Dossier, Evidence, is_prohibition};
use super::{Anchor, Code, Inspection, Ledger, Note, Notes};
use crate::model::{Axiom, Concept, EntityKind, Expectation, Iri, Role};
use crate::reasoner::{Answer, Budget, Changes, Reasoner};
use crate::syntax::subject;
use crate::workspace::{Test, Update};

const PATIENCE: Duration = Duration::from_secs(2);

/// Up to this many axioms, every edit has the roles looked at again.
const SMALL: usize = 500;

#[derive(Default)]
pub struct UnsatisfiableRole {
    /// How often each role is mentioned, and each class in an axiom about a role.
    roles: FxHashMap<Iri, usize>,
    bounds: FxHashMap<Iri, usize>,
    tests: FxHashMap<Test, usize>,
    is_due: bool,
    empty: Vec<Iri>,
    dossier: Dossier,
    reported: Ledger<(Iri, Option<Evidence>)>,
}

fn question(role: Iri) -> Arc<Axiom> {
    Arc::new(Axiom::SubClass(Concept::exists(Role::named(role), Concept::Top), Concept::Bottom))
}

/// Whether a satisfiable class is stated to have a successor in the role, or the role is stated to be empty.
fn is_settled(reasoner: &Reasoner, role: Iri) -> bool {
    reasoner.axioms_about(EntityKind::Role.entity(role)).iter().any(|axiom| match &**axiom {
        Axiom::SubClass(Concept::Class(class), Concept::Exists(own, _)) => {
            own.name() == role && reasoner.is_satisfiable(*class)
        }
        Axiom::SubRole(own, Role::BOTTOM) => own.name() == role,
        _ => false,
    })
}

impl Inspection for UnsatisfiableRole {
    fn inspect(&mut self, reasoner: &Reasoner, update: &Update, changes: &Changes, notes: &mut Notes) {
        update.count_tests(&mut self.tests);
        let mut touched = FxHashSet::default();
        for (axioms, change) in [(&update.added, 1), (&update.removed, -1)] {
            for axiom in axioms {
                let is_about_role = subject(axiom).is_some_and(|(it, _)| it.kind == EntityKind::Role);
                self.is_due = self.is_due || is_about_role || is_prohibition(axiom);
                axiom.each_entity(&mut |entity| {
                    let counts = match entity.kind {
                        EntityKind::Role => &mut self.roles,
                        EntityKind::Class if is_about_role => &mut self.bounds,
                        _ => return,
                    };
                    let count = counts.entry(entity.iri).or_default();
                    *count = count.saturating_add_signed(change);
                    if *count == 0 {
                        counts.remove(&entity.iri);
                    }
                });
                touched.extend(subject(axiom).filter(|_| !self.is_due).map(|(it, _)| it.iri));
            }
        }
        // The questions below can make the reasoner start afresh, so that alone is no reason to ask them again.
        let changed = if let Changes::Classes(classes) = changes { &classes[..] } else { &[] };
        self.is_due |= changed.iter().chain(&touched).any(|class| self.bounds.contains_key(class));
        self.is_due |= reasoner.axioms().len() <= SMALL || !self.empty.is_empty() && !update.removed.is_empty();
        self.dossier.edited(reasoner, update);
        self.report(notes);
    }

    fn may_find_errors(&self) -> bool {
        false
    }

    fn refine(&mut self, reasoner: &mut Reasoner, budget: &Budget, notes: &mut Notes) {
        if self.is_due {
            let is_open = |&role: &Iri| reasoner.is_consistent() && !role.is_built_in() && !is_settled(reasoner, role);
            let mut roles: Vec<Iri> = self.roles.keys().copied().filter(is_open).collect();
            roles.sort();
            let answers =
                reasoner.entails_each(roles.iter().map(|&role| question(role)).collect(), &budget.within(PATIENCE));
            if budget.is_cancelled() {
                return;
            }
            self.empty = roles.into_iter().zip(answers).filter(|it| it.1 == Answer::Yes).map(|it| it.0).collect();
            self.dossier.keep(self.empty.iter().map(|&role| (question(role), true)));
            self.is_due = false;
        }
        self.dossier.investigate(reasoner, budget);
        self.report(notes);
    }
}

impl UnsatisfiableRole {
    fn report(&mut self, notes: &mut Notes) {
        let open = self.empty.iter().filter(|&&role| !self.tests.contains_key(&(Expectation::Expect, question(role))));
        let all = open.map(|&role| (Anchor::Role(role), (role, self.dossier.get(&question(role)))));
        self.reported.replace(all, notes, |(role, evidence)| {
            let (role, own) = (*role, evidence.clone());
            let note = Note::new(Code::UnsatisfiableRole, move |cx, diagnostic| {
                diagnostic.message = format!("{} is unsatisfiable: no pair can be in it", cx.quoted(role));
                for evidence in own.iter() {
                    evidence.attach(cx, diagnostic);
                }
            });
            [note.blaming(evidence)]
        });
    }
}
