//! Known and possible subsumers, as in Glimm, Horrocks, Motik, Shearer and Stoilos, "A Novel Approach to Ontology
//! Classification" (2012). They are read off models.
//! Those that rest on no choice are certain, the others in a model are possible, and each
//! model that refutes one possible subsumer refutes all that it lacks.

use super::prover::Prover;
use crate::reasoner::engines::program::{Goal, Program, Term};
use crate::reasoner::engines::tableau::{Outcome, Tableau, Test};

/// What is known so far of a class, an individual or a would-be counterexample.
pub struct Subject {
    pub goal: Goal,
    /// False where only satisfiability is wanted.
    pub wants_subsumers: bool,
    /// `Unsettled` until a model is found or ruled out.
    pub outcome: Outcome,
    pub certain: Vec<Term>,
    pub possible: Vec<Term>,
    /// The doubts of its first model, and those of the models that refuted subsumers.
    pub doubts: Vec<Term>,
    pub later_doubts: Vec<Term>,
    /// Whether some possible subsumer had to be given up.
    pub has_gaps: bool,
}

impl Subject {
    pub fn new(goal: Goal, wants_subsumers: bool) -> Subject {
        Subject {
            goal,
            wants_subsumers,
            outcome: Outcome::Unsettled,
            certain: Vec::new(),
            possible: Vec::new(),
            doubts: Vec::new(),
            later_doubts: Vec::new(),
            has_gaps: false,
        }
    }

    pub fn is_open(&self) -> bool {
        self.outcome == Outcome::Unsettled || !self.possible.is_empty()
    }

    pub fn has_model(&self) -> bool {
        self.outcome == Outcome::Satisfiable && self.doubts.is_empty()
    }

    pub fn is_complete(&self) -> bool {
        self.has_model() && self.possible.is_empty() && self.later_doubts.is_empty() && !self.has_gaps
    }

    pub fn abandon(&mut self) {
        self.possible.clear();
        self.has_gaps = true;
        if self.outcome == Outcome::Unsettled {
            self.outcome = Outcome::Abandoned;
        }
    }

    /// Takes in the model that the tableau has just found under no assumption.
    fn observe(&mut self, program: &Program, tableau: &mut Tableau) {
        self.outcome = Outcome::Satisfiable;
        self.doubts = distinct(tableau.doubts());
        if !self.wants_subsumers {
            return;
        }
        for (class, is_certain) in tableau.classes(self.goal.individual) {
            if is_certain { &mut self.certain } else { &mut self.possible }.push(class);
        }
        self.certain = distinct(&self.certain);
        for (&class, &negation) in &program.unfolded {
            if self.certain.contains(&class) || self.possible.contains(&class) {
                continue;
            }
            match tableau.extend(self.goal.individual, negation) {
                (Outcome::Satisfiable, doubts) => self.note_doubts(&doubts),
                (Outcome::Unsatisfiable, _) => self.certain.push(class),
                _ => self.possible.push(class),
            }
        }
    }

    fn note_doubts(&mut self, doubts: &[Term]) {
        if !doubts.is_empty() {
            self.later_doubts = distinct(&[&self.later_doubts, doubts].concat());
        }
    }

    /// Drops the possible subsumers that the model just found refutes.
    fn prune(&mut self, program: &Program, tableau: &mut Tableau) {
        if self.possible.is_empty() {
            return;
        }
        let classes = tableau.classes(self.goal.individual);
        self.possible
            .retain(|class| program.unfolded.contains_key(class) || classes.iter().any(|held| held.0 == *class));
        self.note_doubts(tableau.doubts());
    }

    /// Tests one possible subsumer, and says whether that found a model.
    fn test(&mut self, class: Term, program: &Program, prover: &mut Prover) -> bool {
        let with: Vec<_> = self.certain.iter().chain(program.unfolded.get(&class)).copied().collect();
        let outcome = prover.test(Test { goal: self.goal, with: &with, without: Some(class) });
        match outcome {
            Outcome::Unsettled => return false,
            Outcome::Satisfiable => self.note_doubts(prover.tableau().doubts()),
            Outcome::Unsatisfiable => self.certain.push(class),
            Outcome::Abandoned => self.has_gaps = true,
        }
        self.possible.retain(|&other| other != class);
        outcome == Outcome::Satisfiable
    }

    /// Goes on as far as the prover's allowance lets it.
    pub fn refine(&mut self, program: &Program, prover: &mut Prover) {
        if self.outcome == Outcome::Unsettled {
            self.outcome = prover.test(Test { with: &self.certain, ..Test::of(self.goal) });
            if self.outcome == Outcome::Satisfiable {
                self.observe(program, prover.tableau());
            }
        }
        for class in self.possible.clone() {
            if self.possible.contains(&class) && self.test(class, program, prover) {
                self.prune(program, prover.tableau());
            }
        }
    }
}

/// Like [`Subject::refine`] for all individuals, by number: a model of one speaks for all that are in it.
pub fn refine_individuals(all: &mut [Subject], program: &Program, prover: &mut Prover) {
    for at in 0..all.len() {
        if all[at].outcome != Outcome::Unsettled {
            continue;
        }
        all[at].outcome = prover.test(Test::of(all[at].goal));
        if all[at].outcome != Outcome::Satisfiable {
            return;
        }
        for other in prover.tableau().individuals() {
            if other == at || all[other].outcome == Outcome::Unsettled {
                all[other].observe(program, prover.tableau());
            }
        }
    }
    for at in 0..all.len() {
        for class in all[at].possible.clone() {
            if all[at].possible.contains(&class) && all[at].test(class, program, prover) {
                for other in prover.tableau().individuals() {
                    all[other].prune(program, prover.tableau());
                }
            }
        }
    }
}

fn distinct(terms: &[Term]) -> Vec<Term> {
    let mut terms = terms.to_vec();
    terms.sort_unstable();
    terms.dedup();
    terms
}
