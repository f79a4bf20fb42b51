//! A task on a program: ELI saturation for everything, and then the tableau for what that leaves open.

mod inquiry;
mod prover;

use std::collections::BTreeSet;
use std::time::Instant;

use inquiry::{Inquiry, pursue_individuals};
use prover::Pool;

use super::eli::{ContextId, Saturation};
use super::program::{Goal, Kind, Program, Term};
use super::tableau::Outcome;
use super::{Findings, Found, Known, Task};
use crate::reasoner::{Answer, Budget, Effort, Engine};

struct Inquiries {
    /// `⊤`, the classes of the task, and then the goals of its questions.
    concepts: Vec<Inquiry>,
    /// All individuals of the program, by number.
    individuals: Vec<Inquiry>,
}

/// Without `saturate` the tableau does it all, which lets tests hold one engine against the other.
pub fn decide(task: &Task, program: &Program, saturate: bool, started: Instant, budget: &Budget) -> Findings {
    let mut inquiries = Inquiries::new(task, program);
    let mut saturated = saturate.then(|| {
        let mut saturation = Saturation::new(program);
        let contexts: Vec<_> =
            inquiries.all().map(|inquiry| saturation.ask(inquiry.goal, inquiry.certain.iter().copied())).collect();
        saturation.run(budget);
        inquiries.read(program, &saturation, &contexts);
        (saturation, contexts)
    });
    let finished = |inquiries: &Inquiries| {
        let is_finished = |class: &&Inquiry| class.is_complete() || class.outcome == Outcome::Unsatisfiable;
        inquiries.concepts[1..=task.classes.len()].iter().filter(is_finished).count()
    };
    let effort =
        |engine, classes, since: Instant| Effort { engine, axioms: task.axioms.len(), classes, time: since.elapsed() };
    let mut efforts = vec![effort(Engine::Eli, finished(&inquiries), started)];
    if inquiries.is_open() {
        let started = Instant::now();
        if let Some((saturation, contexts)) = &mut saturated {
            saturation.hold_trials(budget, |saturation, due| {
                let pool = Pool::new(program, Some(saturation), budget);
                pool.map(due.to_vec(), |context, prover| prover.tableau().try_label(saturation.label(context)))
            });
            inquiries.read(program, saturation, contexts);
        }
        let pool = Pool::new(program, saturated.as_ref().map(|(saturation, _)| saturation), budget);
        while inquiries.is_open() && !budget.is_spent() {
            inquiries.search(program, &pool);
        }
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

    fn read(&mut self, program: &Program, saturation: &Saturation, contexts: &[ContextId]) {
        let all = self.concepts.iter_mut().chain(&mut self.individuals).zip(contexts);
        for (inquiry, &context) in all.filter(|(inquiry, _)| inquiry.is_open()) {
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
    }

    /// One round of tests, after which they may take longer.
    fn search(&mut self, program: &Program, pool: &Pool) {
        pool.with(|prover| {
            self.concepts[0].pursue(program, prover);
            pursue_individuals(&mut self.individuals, program, prover);
        });
        if self.individuals.iter().any(|inquiry| inquiry.outcome == Outcome::Abandoned) {
            // The rest would fill the memory again, one by one.
            self.individuals.iter_mut().filter(|inquiry| inquiry.is_open()).for_each(Inquiry::abandon);
        }
        if self.consistency() != Answer::No {
            pool.map(self.concepts[1..].iter_mut().filter(|inquiry| inquiry.is_open()).collect(), |inquiry, prover| {
                inquiry.pursue(program, prover);
                // Where many tests run out, they likely share one large model, which the first to finish leaves behind.
                pool.be_patient(inquiry.is_open().into());
            });
        }
        pool.be_patient(24);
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
