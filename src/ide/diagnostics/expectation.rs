//! `expectation` and `undecided`: the tests that do not pass.

use rustc_hash::FxHashMap;

use super::evidence::{Dossier, Evidence};
use super::{Anchor, Code, Inspection, Ledger, Note, Notes};
use crate::model::Expectation;
use crate::reasoner::{Answer, Budget, Changes, Reasoner};
use crate::workspace::{Test, Update};

#[derive(Clone, PartialEq)]
struct Failure {
    test: Test,
    answer: Answer,
    is_consistent: bool,
    evidence: Option<Evidence>,
}

#[derive(Default)]
pub struct Tests {
    /// How often each is stated.
    tests: FxHashMap<Test, usize>,
    failures: Ledger<Failure>,
    dossier: Dossier,
}

impl Inspection for Tests {
    fn inspect(&mut self, reasoner: &Reasoner, update: &Update, _: &Changes, notes: &mut Notes) {
        update.count_tests(&mut self.tests);
        self.dossier.edited(reasoner, update);
        self.report(reasoner, notes);
    }

    fn refine(&mut self, reasoner: &mut Reasoner, budget: &Budget, notes: &mut Notes) {
        if !reasoner.is_pending() && !self.dossier.investigate(reasoner, budget).is_empty() {
            self.report(reasoner, notes);
        }
    }
}

impl Tests {
    fn report(&mut self, reasoner: &Reasoner, notes: &mut Notes) {
        let (is_consistent, is_pending) = (reasoner.is_consistent(), reasoner.is_pending());
        let failures = self.tests.keys().filter_map(|test| {
            let anchor = || Anchor::Test(test.0, test.1.clone());
            let failure = match (test.0, reasoner.answer(&test.1)) {
                (Expectation::Expect, Answer::Yes) | (Expectation::Refute, Answer::No) => return None,
                // What was known stands until the stronger engines have spoken.
                (_, Answer::Unknown) if is_pending => self.failures.get(&anchor())?.clone(),
                (_, answer) => Failure { test: test.clone(), answer, is_consistent, evidence: None },
            };
            Some((anchor(), failure))
        });
        let mut failures: Vec<_> = failures.collect();
        // What an inconsistent ontology entails is blamed once, on the inconsistency.
        let decided = failures.iter().map(|(_, it)| it).filter(|it| it.answer != Answer::Unknown && it.is_consistent);
        self.dossier.keep(decided.map(|it| (it.test.1.clone(), it.answer == Answer::Yes)));
        for (_, it) in failures.iter_mut() {
            it.evidence = self.dossier.get(&it.test.1);
        }
        self.failures.replace(failures, notes, |failure| [note(failure.clone())]);
    }
}

fn note(Failure { test: (_, axiom), answer, is_consistent, evidence }: Failure) -> Note {
    let code = if answer == Answer::Unknown { Code::Undecided } else { Code::Expectation };
    Note::new(code, move |cx, diagnostic| {
        let axiom = cx.writer().axiom(&axiom);
        diagnostic.message = match answer {
            Answer::No => format!("`{axiom}` was expected, but does not follow"),
            Answer::Yes if is_consistent => format!("`{axiom}` was refuted, but follows"),
            Answer::Yes => {
                format!("`{axiom}` was refuted, but follows, as everything does from an inconsistent ontology")
            }
            Answer::Unknown => format!("`{axiom}` could be neither proved nor disproved"),
        };
        if answer == Answer::No && !cx.ontology.is_whole() {
            diagnostic.details.push("It may follow from a statement or an import that could not be read.".into());
        }
        for evidence in evidence.iter() {
            evidence.attach(cx, diagnostic);
        }
    })
}
