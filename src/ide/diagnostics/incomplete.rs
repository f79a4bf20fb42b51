//! `incomplete` and `irregular-roles`: the axioms because of which subsumptions may be missing.

use rustc_hash::FxHashMap;

use super::{Anchor, Code, Inspection, Ledger, Note, Notes};
use crate::ide::{counted, listed};
use crate::reasoner::{Changes, Gap, Obstacle, Reasoner};
use crate::workspace::Update;

#[derive(Default)]
pub struct Gaps(Ledger<Vec<Vec<Gap>>>);

/// More axioms with one cause share a diagnostic, which names this many of the others.
const SEPARATE: usize = 3;

impl Inspection for Gaps {
    fn inspect(&mut self, reasoner: &Reasoner, _: &Update, _: &Changes, notes: &mut Notes) {
        // What was known stands until the stronger engines have spoken.
        if reasoner.is_pending() {
            return;
        }
        let mut all = reasoner.gaps();
        all.sort_by(|a, b| (a.obstacle, b.affected, &a.axiom).cmp(&(b.obstacle, a.affected, &b.axiom)));
        let mut gaps = FxHashMap::<Anchor, Vec<Vec<Gap>>>::default();
        for same in all.chunk_by(|a, b| a.obstacle == b.obstacle) {
            let is_one = same.len() > SEPARATE || same[0].obstacle == Obstacle::BudgetSpent;
            for group in same.chunks(if is_one { same.len() } else { 1 }) {
                gaps.entry(Anchor::Axiom(group[0].axiom.clone())).or_default().push(group.to_vec());
            }
        }
        self.0.replace(gaps, notes, |gaps| gaps.iter().cloned().map(note).collect::<Vec<_>>());
    }
}

/// Ends the sentence "Subsumptions may be missing: …".
pub fn cause(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::Pending => "this axiom is beyond saturation, and the stronger engines have not answered",
        Obstacle::BudgetSpent => "the stronger engines spent their time budget on what this axiom touches",
        Obstacle::IrregularChain => "this role chain is not regular, and so cannot be decided beside axioms beyond EL",
        Obstacle::NonSimpleRole => {
            "counting, `Self` and disjointness cannot be decided over a transitive or chained role"
        }
        Obstacle::Gfp => "no engine decides `gfp` definitions together with the axioms beyond EL that bear on them",
        Obstacle::Rule => "this rule may apply, and no engine evaluates built-ins or passes data values between atoms",
        Obstacle::Datatype => "the values of a datatype, facet or literal in this axiom are not known",
    }
}

fn note(mut others: Vec<Gap>) -> Note {
    let gap = others.remove(0);
    let is_irregular = matches!(gap.obstacle, Obstacle::IrregularChain | Obstacle::NonSimpleRole);
    Note::new(if is_irregular { Code::IrregularRoles } else { Code::Incomplete }, move |cx, diagnostic| {
        let cause = cause(gap.obstacle);
        diagnostic.message = match gap.affected {
            0 => format!("facts about individuals, or an inconsistency, may be missed: {cause}"),
            count => format!("subsumptions may be missing for {}: {cause}", counted(count, "class")),
        };
        if !gap.examples.is_empty() {
            let examples = listed(gap.examples.iter().map(|&name| cx.quoted(name)), gap.affected);
            diagnostic.details.push(format!("Affected: {examples}."));
        }
        if !others.is_empty() {
            let axioms = others.iter().take(SEPARATE).map(|other| format!("`{}`", cx.writer().axiom(&other.axiom)));
            diagnostic.details.push(format!("The same holds of {}.", listed(axioms, others.len())));
        }
        if gap.obstacle == Obstacle::BudgetSpent {
            diagnostic
                .details
                .push("Give them more time with `--budget SECONDS`, or the editor's `budget` setting.".into());
        }
    })
}
