//! The order in which the cases of a disjunction are tried. It bears on speed alone.

use rustc_hash::FxHashMap;

use super::graph::{Node, Path};
use crate::reasoner::engines::program::{Term, scatter};

/// Bounds the memory of the saved phases.
const MAX_PHASES: usize = 1_000_000;

#[derive(Default)]
pub struct Preferences {
    /// The number of tests so far, and whether this one varies the choices of the roots by it. A model that differs
    /// everywhere from earlier ones refutes possible types of many individuals at once.
    tests: u64,
    is_varied: bool,
    /// How often each case has failed, in this test and earlier ones.
    failures: FxHashMap<Term, u64>,
    /// Phase saving: the case that a disjunction last took at a place. A backjump undoes many decisions that were not
    /// to blame, and without this their conflicts would all be met again.
    phases: FxHashMap<(Path, Term), Term>,
}

impl Preferences {
    /// Phases are dropped, or a test that is tried again would go back to where it got stuck.
    pub fn start_test(&mut self, is_varied: bool) {
        (self.tests, self.is_varied, self.phases) = (self.tests + 1, is_varied, FxHashMap::default());
    }

    pub fn order(&self, node: &Node, disjunction: Term, cases: &[Term]) -> Vec<Term> {
        let mut cases = cases.to_vec();
        if self.is_varied && node.origin.is_none() {
            let salt = scatter(self.tests ^ node.path);
            cases.sort_by_key(|case| case.fingerprint() ^ salt);
        } else {
            cases.sort_by_key(|case| self.failures.get(case));
        }
        if let Some(&phase) = self.phases.get(&(node.path, disjunction)) {
            cases.sort_by_key(|&case| case != phase);
        }
        cases
    }

    pub fn note_choice(&mut self, node: &Node, disjunction: Term, case: Term) {
        if self.phases.len() >= MAX_PHASES {
            self.phases.clear();
        }
        self.phases.insert((node.path, disjunction), case);
    }

    pub fn note_failure(&mut self, case: Term) {
        *self.failures.entry(case).or_default() += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saved_phase_outweighs_failures_at_its_own_place_alone() {
        let (disjunction, cases @ [first, second]) = (Term::TOP, [Term::TOP, Term::BOTTOM]);
        let [here, elsewhere] = [1, 2].map(|path| Node { path, ..Node::default() });
        let mut preferences = Preferences::default();
        preferences.note_choice(&here, disjunction, first);
        preferences.note_failure(first);
        assert_eq!(preferences.order(&here, disjunction, &cases), [first, second]);
        assert_eq!(preferences.order(&elsewhere, disjunction, &cases), [second, first]);
    }
}
