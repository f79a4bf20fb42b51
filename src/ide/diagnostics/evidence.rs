//! The statements to blame for a finding, or a countermodel: worked out after the finding is shown, and then kept.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::Diagnostic;
use crate::ide::explanation::{plain_voice, why_not};
use crate::ide::{Context, counted};
use crate::model::Axiom;
use crate::reasoner::{Budget, Reasoner, Signature, is_local, signature_of};
use crate::services::countermodel::{Extent, Refutation};
use crate::services::explain::{Explanation, Limits, explain, justify};
use crate::workspace::Update;

/// How many findings of one kind get evidence, and how long one of them and all of them may take.
const MOST_FINDINGS: usize = 1000;
const PATIENCE: Duration = Duration::from_secs(1);
const TOTAL_PATIENCE: Duration = Duration::from_secs(3);
/// Up to this many axioms all evidence is found again after each edit, and so never depends on their history.
const SMALL: usize = 200;
/// Past this many axioms, a sparing dossier takes on only so many findings at a time.
const LARGE: usize = 5000;
const FEW_FINDINGS: usize = 10;
const SHOWN_ELEMENTS: usize = 8;
const LINKED_STATEMENTS: usize = 30;

#[derive(Clone, Debug, PartialEq)]
pub enum Evidence {
    Blame(Arc<[Arc<Axiom>]>),
    WhyNot(Arc<Refutation>),
}

#[derive(Default)]
struct Case {
    follows: bool,
    evidence: Option<Evidence>,
    is_current: bool,
    /// Where it is known: the names outside which no edit bears on a countermodel.
    scope: Option<Signature>,
}

/// The evidence for an inspection's questions.
#[derive(Default)]
pub struct Dossier {
    cases: BTreeMap<Arc<Axiom>, Case>,
    /// Whether, of many findings that come at once in a large ontology, only the first few get evidence.
    pub is_sparing: bool,
}

impl Dossier {
    /// Asks for evidence that a question follows, or that it does not.
    pub fn open(&mut self, question: Arc<Axiom>, follows: bool) {
        let case = self.cases.entry(question).or_default();
        if case.follows != follows {
            *case = Case { follows, ..Case::default() };
        }
    }

    pub fn close(&mut self, question: &Axiom) {
        self.cases.remove(question);
    }

    /// Has just these open.
    pub fn keep(&mut self, questions: impl IntoIterator<Item = (Arc<Axiom>, bool)>) {
        let mut old = std::mem::take(&mut self.cases);
        for (question, follows) in questions {
            self.cases.extend(old.remove_entry(&question));
            self.open(question, follows);
        }
    }

    pub fn get(&self, question: &Axiom) -> Option<Evidence> {
        self.cases.get(question)?.evidence.clone()
    }

    /// A justification stays one for as long as its axioms are stated. Returns the questions that lost theirs.
    pub fn edited(&mut self, reasoner: &Reasoner, update: &Update) -> Vec<Arc<Axiom>> {
        let mut lapsed = Vec::new();
        let edited = || update.added.iter().chain(&update.removed).filter(|axiom| axiom.is_logical());
        if self.cases.is_empty() || edited().next().is_none() {
            return lapsed;
        }
        let is_small = reasoner.axioms().nth(SMALL).is_none();
        let removed: rustc_hash::FxHashSet<_> = update.removed.iter().collect();
        for (question, case) in self.cases.iter_mut().take(MOST_FINDINGS) {
            if matches!(&case.evidence, Some(Evidence::Blame(all)) if all.iter().any(|it| removed.contains(it))) {
                (case.evidence, case.is_current) = (None, false);
                lapsed.push(question.clone());
            }
            let is_out_of_reach = |scope: &Signature| edited().all(|axiom| is_local(axiom, scope));
            case.is_current &= !is_small && (case.follows || case.scope.as_ref().is_some_and(is_out_of_reach));
        }
        lapsed
    }

    /// Returns the questions whose evidence was sought.
    pub fn investigate(&mut self, reasoner: &mut Reasoner, budget: &Budget) -> Vec<Arc<Axiom>> {
        let (total, mut done) = (budget.within(TOTAL_PATIENCE), Vec::new());
        let most = if self.is_sparing && reasoner.axioms().nth(LARGE).is_some() { FEW_FINDINGS } else { MOST_FINDINGS };
        for (question, case) in self.cases.iter_mut().take(MOST_FINDINGS).filter(|(_, case)| !case.is_current) {
            let is_due = done.len() < most && !total.is_spent();
            let found = is_due.then(|| seek(reasoner, question, case.follows, &total.within(PATIENCE)));
            if budget.is_cancelled() {
                break;
            }
            // One that is not reached is given up, or it would be paid for on every keystroke.
            (case.evidence, case.scope) = found.unwrap_or((None, Some(Signature::default())));
            case.is_current = true;
            done.push(question.clone());
        }
        done
    }
}

fn seek(
    reasoner: &mut Reasoner,
    question: &Axiom,
    follows: bool,
    budget: &Budget,
) -> (Option<Evidence>, Option<Signature>) {
    if follows {
        let found = justify(reasoner, question, budget);
        let is_useful = found.is_minimal || found.axioms.len() <= LINKED_STATEMENTS;
        return (is_useful.then(|| Evidence::Blame(found.axioms.into())), None);
    }
    let limits = Limits { elements: SHOWN_ELEMENTS, ..Limits::default() };
    let refutation = match explain(reasoner, question, limits, budget) {
        Explanation::DoesNotFollow(refutation) => Some(refutation),
        _ => None,
    };
    // A part of the canonical model is quicker to copy again than the module that it depends on is to find.
    let is_part =
        refutation.as_ref().and_then(|it| it.counterexample.as_ref()).is_some_and(|it| it.extent == Extent::Part);
    let is_cheap = is_part && reasoner.entails_quickly(question) == crate::reasoner::Answer::No;
    let scope = (!is_cheap).then(|| {
        let mut scope = signature_of(question);
        scope.extend(reasoner.module(scope.clone()).iter().flat_map(|axiom| signature_of(axiom)));
        scope
    });
    (refutation.map(|it| Evidence::WhyNot(Arc::new(it))), scope)
}

impl Evidence {
    pub fn attach(&self, cx: &Context, diagnostic: &mut Diagnostic) {
        match self {
            Evidence::WhyNot(refutation) => {
                let parts = why_not(&plain_voice(cx), refutation).into_iter();
                diagnostic
                    .details
                    .extend(parts.map(|(lead, lines)| lines.iter().fold(lead, |text, line| text + "\n  " + line)));
            }
            Evidence::Blame(axioms) => {
                // What forbids comes first, since it is most often the mistake.
                let mut axioms: Vec<_> = axioms.iter().collect();
                axioms.sort_by_key(|axiom| !is_prohibition(axiom));
                let reader = cx.reader();
                for axiom in axioms.iter().take(LINKED_STATEMENTS) {
                    if let Some(stated) = cx.ontology.statements_of(axiom).first() {
                        diagnostic.relate(stated.head(), format!("because `{}`", reader.axiom(axiom)));
                    }
                }
                if axioms.len() > LINKED_STATEMENTS {
                    let rest = counted(axioms.len() - LINKED_STATEMENTS, "more statement");
                    diagnostic.details.push(format!("`eland explain` shows {rest} to blame."));
                }
            }
        }
    }
}

/// Whether the axiom says that something cannot be.
pub fn is_prohibition(axiom: &Axiom) -> bool {
    use crate::model::Concept::{Bottom, Not};
    let mut found = matches!(axiom, Axiom::DisjointClasses(_) | Axiom::DisjointUnion(..));
    axiom.each_concept(&mut |concept| concept.walk(&mut |part| found |= matches!(part, Bottom | Not(_))));
    found
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::ide::fixture::Fixture;

    #[test]
    fn findings_link_to_their_statements_and_a_failing_expect_says_why_not() {
        let mut fixture = Fixture::new(
            "disjoint Cat, Dog\nPuppy ⊑ Dog\nOdd ⊑ Puppy ⊓ Cat\nOwner ⊑ ∃has.Odd\nA ⊑ B\nB ⊑ A\n\
             Guard ≡ Dog ⊓ ∃guards.⊤\nexpect Puppy ⊑ Guard\nrefute Guard ⊑ Dog\n",
        );
        expect![[r#"
            main.el:3:1 `Odd` error[unsatisfiable]: `Odd` is unsatisfiable: it can have no instance, and so neither can 1 dependent class
              main.el:1:1 `disjoint Cat, Dog`: because `disjoint Cat, Dog`
              main.el:3:1 `Odd ⊑ Puppy ⊓ Cat`: because `Odd ⊑ Puppy ⊓ Cat`
              main.el:2:1 `Puppy ⊑ Dog`: because `Puppy ⊑ Dog`
            main.el:6:1 `B` warning[equivalent]: `A` and `B` turn out to be equivalent, and nobody said so
              main.el:5:1 `A`: `A` is here
              main.el:5:1 `A ⊑ B`: because `A ⊑ B`
              main.el:6:1 `B ⊑ A`: because `B ⊑ A`
            main.el:8:1 `expect Puppy ⊑ Guard` error[expectation]: `Puppy ⊑ Guard` was expected, but does not follow
              `Puppy` against the definition of `Guard`:
                met:     Dog
                missing: ∃guards.⊤
              In this countermodel `#1` is in `Puppy` and not in `Guard`.
                #1: Dog, Puppy
            main.el:9:1 `refute Guard ⊑ Dog` error[expectation]: `Guard ⊑ Dog` was refuted, but follows
              main.el:7:1 `Guard ≡ Dog ⊓ ∃guards.⊤`: because `Guard ≡ Dog ⊓ ∃guards.⊤`
        "#]].assert_eq(&fixture.diagnostics());
        fixture.edit("Puppy ⊑ Dog", "Puppy ⊑ Dog\nrex ∈ Odd");
        expect![[r#"
            main.el:4:1 `Odd ⊑ Puppy ⊓ Cat` error[inconsistent]: the ontology is inconsistent: it has no model, so everything follows from it
              main.el:1:1 `disjoint Cat, Dog`: because `disjoint Cat, Dog`
              main.el:4:1 `Odd ⊑ Puppy ⊓ Cat`: because `Odd ⊑ Puppy ⊓ Cat`
              main.el:2:1 `Puppy ⊑ Dog`: because `Puppy ⊑ Dog`
              main.el:3:1 `rex ∈ Odd`: because `rex ∈ Odd`
            main.el:10:1 `refute Guard ⊑ Dog` error[expectation]: `Guard ⊑ Dog` was refuted, but follows, as everything does from an inconsistent ontology
        "#]].assert_eq(&fixture.diagnostics());
    }

    #[test]
    fn one_wrong_disjointness_high_up_gives_a_handful_of_errors() {
        let below = (0..40).map(|n| format!("X{n} ⊑ Left ⊓ Right\nY{n} ⊑ X{n}\n"));
        let text = String::from_iter(below) + "Left ⊑ L\nRight ⊑ R\nOwn ⊑ L ⊓ R\ndisjoint L, R\n";
        let shown = Fixture::new(&text).diagnostics();
        assert_eq!(shown.matches("error[unsatisfiable]").count(), 6, "{shown}");
        assert_eq!(shown.matches("because `disjoint L, R`").count(), 6, "{shown}");
        assert!(shown.contains("`Own` is unsatisfiable") && shown.contains("and 30 more."), "{shown}");
    }
}
