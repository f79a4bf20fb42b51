//! A task on a program: ELI saturation for everything, and then the tableau for what that leaves open.

mod inquiry;

use std::collections::BTreeSet;
use std::time::Instant;

use inquiry::{Inquiry, pursue_individuals};
use parking_lot::Mutex;
use rayon::prelude::*;

use super::eli::Saturation;
use super::program::{Goal, Kind, Program, Term};
use super::tableau::{Outcome, Tableau};
use super::{Findings, Found, Known, Task};
use crate::reasoner::{Answer, Budget, Effort, Engine};

/// The steps that a test may take at first. Those that need more are tried again, after all easier ones.
const FIRST_ALLOWANCE: u64 = 1 << 18;
/// Fewer open inquiries than this are not worth a second thread.
const PARALLEL_FROM: usize = 8;

struct Inquiries {
    /// `⊤`, the classes of the task, and then the goals of its questions.
    concepts: Vec<Inquiry>,
    /// All individuals of the program, by number.
    individuals: Vec<Inquiry>,
}

/// Without `saturate` the tableau does it all, which lets tests hold one engine against the other.
pub fn decide(task: &Task, program: &Program, saturate: bool, started: Instant, budget: &Budget) -> Findings {
    let mut inquiries = Inquiries::new(task, program);
    let saturation = saturate.then(|| inquiries.saturate(program, budget));
    let finished = |inquiries: &Inquiries| {
        let is_finished = |class: &&Inquiry| class.is_complete() || class.outcome == Outcome::Unsatisfiable;
        inquiries.concepts[1..=task.classes.len()].iter().filter(is_finished).count()
    };
    let effort =
        |engine, classes, since: Instant| Effort { engine, axioms: task.axioms.len(), classes, time: since.elapsed() };
    let mut efforts = vec![effort(Engine::Eli, finished(&inquiries), started)];
    if inquiries.is_open() {
        let started = Instant::now();
        inquiries.search(program, saturation.as_ref(), budget);
        efforts.push(effort(Engine::Tableau, finished(&inquiries) - efforts[0].classes, started));
    }
    Findings { efforts, ..inquiries.findings(task, program) }
}

impl Inquiries {
    fn new(task: &Task, program: &Program) -> Inquiries {
        let know = |inquiry: &mut Inquiry, known: &Known| {
            inquiry.wants_subsumers = true;
            inquiry.certain.extend(known.subsumers.iter().filter_map(|class| program.classes.get(class)));
        };
        let unnamed =
            [Term::TOP].into_iter().chain(program.subjects.iter().copied()).map(|term| Goal { individual: None, term });
        let goals = unnamed.chain(program.counterexamples.iter().flatten().copied());
        let mut concepts: Vec<_> = goals.map(|goal| Inquiry::new(goal, false)).collect();
        concepts[1..].iter_mut().zip(&task.classes).for_each(|(inquiry, known)| know(inquiry, known));
        let named =
            (0..program.nominals.len()).map(|individual| Goal { individual: Some(individual), term: Term::TOP });
        let mut individuals: Vec<_> = named.map(|goal| Inquiry::new(goal, false)).collect();
        for (&individual, known) in program.theory.subject_individuals.iter().zip(&task.individuals) {
            know(&mut individuals[individual], known);
        }
        Inquiries { concepts, individuals }
    }

    fn all(&self) -> impl Iterator<Item = &Inquiry> {
        self.concepts.iter().chain(&self.individuals)
    }

    /// Those that must have models for the ontology to have one.
    fn foundations(&self) -> impl Iterator<Item = &Inquiry> {
        self.individuals.iter().chain(&self.concepts[..1])
    }

    fn consistency(&self) -> Answer {
        if self.foundations().any(|inquiry| inquiry.outcome == Outcome::Unsatisfiable) {
            Answer::No
        } else if self.foundations().all(Inquiry::has_model) {
            Answer::Yes
        } else {
            Answer::Unknown
        }
    }

    fn is_open(&self) -> bool {
        self.consistency() != Answer::No && self.all().any(Inquiry::is_open)
    }

    fn saturate<'a>(&mut self, program: &'a Program, budget: &Budget) -> Saturation<'a> {
        let mut saturation = Saturation::new(program);
        let contexts: Vec<_> =
            self.all().map(|inquiry| saturation.ask(inquiry.goal, inquiry.certain.iter().copied())).collect();
        saturation.run(budget);
        for (inquiry, context) in self.concepts.iter_mut().chain(&mut self.individuals).zip(contexts) {
            let label = saturation.label(context).iter().copied();
            if inquiry.wants_subsumers {
                inquiry.certain = label.clone().filter(|&term| program.class_name(term).is_some()).collect();
            }
            if saturation.is_unsatisfiable(context) {
                inquiry.outcome = Outcome::Unsatisfiable;
            } else if saturation.is_finished(context) && (!inquiry.wants_subsumers || program.unfolded.is_empty()) {
                inquiry.outcome = Outcome::Satisfiable;
                inquiry.doubts = label.filter(|&term| matches!(program[term].kind, Kind::Doubt(_))).collect();
            }
        }
        saturation
    }

    fn search(&mut self, program: &Program, saturation: Option<&Saturation>, budget: &Budget) {
        // A tableau learns from its tests, so each is used again.
        let idle = Mutex::new(Vec::new());
        let mut allowance = FIRST_ALLOWANCE;
        while self.is_open() && !budget.is_spent() {
            let with_tableau = |work: &mut dyn FnMut(&mut Tableau)| {
                let spare = idle.lock().pop();
                let mut tableau = spare.unwrap_or_else(|| Tableau::new(program, saturation, budget));
                tableau.allowance = allowance;
                work(&mut tableau);
                idle.lock().push(tableau);
            };
            let pursue = |inquiry: &mut Inquiry| with_tableau(&mut |tableau| inquiry.pursue(program, tableau));
            pursue(&mut self.concepts[0]);
            with_tableau(&mut |tableau| pursue_individuals(&mut self.individuals, program, tableau));
            if self.consistency() == Answer::No {
                return;
            }
            let open: Vec<_> = self.concepts[1..].iter_mut().filter(|inquiry| inquiry.is_open()).collect();
            if open.len() < PARALLEL_FROM {
                open.into_iter().for_each(pursue);
            } else {
                open.into_par_iter().for_each(pursue);
            }
            if self.individuals.iter().any(|inquiry| inquiry.outcome == Outcome::Abandoned) {
                // The rest would fill the memory again, one by one.
                self.individuals.iter_mut().filter(|inquiry| inquiry.is_open()).for_each(Inquiry::abandon);
            }
            allowance = allowance.saturating_mul(8);
        }
    }

    fn findings(&self, task: &Task, program: &Program) -> Findings {
        let consistent = self.consistency();
        let found = |inquiry: &Inquiry, known: &Known| {
            if consistent == Answer::No || inquiry.outcome == Outcome::Unsatisfiable {
                return Found::unsatisfiable();
            }
            let others = inquiry.certain.iter().filter(|&&class| class != inquiry.goal.term);
            let names = others.filter_map(|&class| program.class_name(class));
            Found::beyond(known, names, consistent == Answer::Yes && inquiry.is_complete())
        };
        let mut goals = self.concepts[1 + task.classes.len()..].iter();
        let mut doubtful: Vec<_> = self.foundations().chain(&self.concepts[1..=task.classes.len()]).collect();
        let answer = |counterexamples: &Vec<Goal>| {
            let own: Vec<_> = goals.by_ref().take(counterexamples.len()).collect();
            if consistent == Answer::No || own.iter().all(|goal| goal.outcome == Outcome::Unsatisfiable) {
                Answer::Yes
            } else if consistent == Answer::Yes && own.iter().any(|goal| goal.has_model()) {
                Answer::No
            } else {
                doubtful.extend(own);
                Answer::Unknown
            }
        };
        let answers = program.counterexamples.iter().map(answer).collect();
        let doubts = doubtful.iter().filter(|_| consistent != Answer::No);
        let doubts: BTreeSet<_> =
            doubts.flat_map(|inquiry| inquiry.doubts.iter().chain(&inquiry.later_doubts)).collect();
        let blame = |&doubt: &Term| {
            if let Kind::Doubt(expr) = program[doubt].kind { program.theory.blame(expr) } else { Vec::new() }
        };
        let obstacles: BTreeSet<_> = doubts.into_iter().flat_map(blame).collect();
        let individuals = program.theory.subject_individuals.iter().zip(&task.individuals);
        Findings {
            consistent,
            classes: self.concepts[1..]
                .iter()
                .zip(&task.classes)
                .map(|(inquiry, known)| found(inquiry, known))
                .collect(),
            individuals: individuals.map(|(&individual, known)| found(&self.individuals[individual], known)).collect(),
            answers,
            obstacles: obstacles.into_iter().map(|(axiom, obstacle)| (task.axioms[axiom].clone(), obstacle)).collect(),
            efforts: Vec::new(),
        }
    }
}
