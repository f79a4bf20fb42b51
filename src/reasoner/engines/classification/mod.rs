//! A task on a program: ELI saturation for everything, and then the tableau for what that leaves open.

mod prover;
mod subsumers;

use std::collections::BTreeSet;
use std::time::Instant;

use prover::{Pool, Prover};
use subsumers::{Subject, refine_individuals};

use super::eli::{ContextId, Saturation};
use super::program::{Goal, Kind, Program, Term};
use super::tableau::Outcome;
use super::{Findings, Found, Known, Task};
use crate::reasoner::{Answer, Budget, Effort, Engine};

/// In eighths: each round of tests may take four times as long as the last.
const RAISE_PER_ROUND: u64 = 24;

struct Subjects {
    /// `⊤`, the classes of the task, and then the goals of its questions.
    concepts: Vec<Subject>,
    /// All individuals of the program, by number.
    individuals: Vec<Subject>,
}

/// Without `saturate` the tableau does it all, which lets tests hold one engine against the other.
pub fn decide(task: &Task, program: &Program, saturate: bool, started: Instant, budget: &Budget) -> Findings {
    let mut subjects = Subjects::new(task, program);
    let mut saturated = saturate.then(|| {
        let mut saturation = Saturation::new(program);
        let contexts: Vec<_> =
            subjects.all().map(|subject| saturation.ask(subject.goal, subject.certain.iter().copied())).collect();
        saturation.run(budget);
        budget.note_result();
        subjects.read(program, &saturation, &contexts);
        (saturation, contexts)
    });
    let finished = |subjects: &Subjects| {
        let is_finished = |class: &&Subject| class.is_complete() || class.outcome == Outcome::Unsatisfiable;
        subjects.concepts[1..=task.classes.len()].iter().filter(is_finished).count()
    };
    let effort =
        |engine, classes, since: Instant| Effort { engine, axioms: task.axioms.len(), classes, time: since.elapsed() };
    let mut efforts = vec![effort(Engine::Eli, finished(&subjects), started)];
    if subjects.is_open() {
        let started = Instant::now();
        if let Some((saturation, contexts)) = &mut saturated {
            saturation.test_critical(budget, |saturation, due| {
                let pool = Pool::new(program, Some(saturation), budget);
                let test = |context, prover: &mut Prover| prover.tableau().try_label(saturation.label(context));
                let models = pool.map(due.to_vec(), test);
                if models.iter().any(Option::is_some) {
                    budget.note_result();
                }
                models
            });
            subjects.read(program, saturation, contexts);
        }
        let pool = Pool::new(program, saturated.as_ref().map(|(saturation, _)| saturation), budget);
        while subjects.is_open() && !budget.is_spent() {
            subjects.search(program, &pool);
        }
        efforts.push(effort(Engine::Tableau, finished(&subjects) - efforts[0].classes, started));
    }
    Findings { efforts, ..subjects.findings(task, program) }
}

impl Subjects {
    fn new(task: &Task, program: &Program) -> Subjects {
        let know = |subject: &mut Subject, known: &Known| {
            subject.wants_subsumers = true;
            subject.certain.extend(known.subsumers.iter().filter_map(|class| program.classes.get(class)));
        };
        let unnamed =
            [Term::TOP].into_iter().chain(program.subjects.iter().copied()).map(|term| Goal { individual: None, term });
        let goals = unnamed.chain(program.counterexamples.iter().flatten().copied());
        let mut concepts: Vec<_> = goals.map(|goal| Subject::new(goal, false)).collect();
        for (subject, known) in concepts[1..].iter_mut().zip(&task.classes) {
            know(subject, known);
        }
        let named =
            (0..program.nominals.len()).map(|individual| Goal { individual: Some(individual), term: Term::TOP });
        let mut individuals: Vec<_> = named.map(|goal| Subject::new(goal, false)).collect();
        for (&individual, known) in program.theory.subject_individuals.iter().zip(&task.individuals) {
            know(&mut individuals[individual], known);
        }
        Subjects { concepts, individuals }
    }

    fn all(&self) -> impl Iterator<Item = &Subject> {
        self.concepts.iter().chain(&self.individuals)
    }

    /// Those that must have models for the ontology to have one.
    fn consistency_tests(&self) -> impl Iterator<Item = &Subject> {
        self.individuals.iter().chain(&self.concepts[..1])
    }

    fn consistency(&self) -> Answer {
        if self.consistency_tests().any(|subject| subject.outcome == Outcome::Unsatisfiable) {
            Answer::No
        } else if self.consistency_tests().all(Subject::has_model) {
            Answer::Yes
        } else {
            Answer::Unknown
        }
    }

    fn is_open(&self) -> bool {
        self.consistency() != Answer::No && self.all().any(Subject::is_open)
    }

    fn read(&mut self, program: &Program, saturation: &Saturation, contexts: &[ContextId]) {
        let all = self.concepts.iter_mut().chain(&mut self.individuals).zip(contexts);
        for (subject, &context) in all.filter(|(subject, _)| subject.is_open()) {
            let label = saturation.label(context).iter().copied();
            if subject.wants_subsumers {
                subject.certain = label.clone().filter(|&term| program.class_name(term).is_some()).collect();
            }
            if saturation.is_unsatisfiable(context) {
                subject.outcome = Outcome::Unsatisfiable;
            } else if saturation.is_finished(context) && (!subject.wants_subsumers || program.unfolded.is_empty()) {
                subject.outcome = Outcome::Satisfiable;
                subject.doubts = label.filter(|&term| matches!(program[term].kind, Kind::Doubt(_))).collect();
            }
        }
    }

    /// One round of tests, after which they may take longer.
    fn search(&mut self, program: &Program, pool: &Pool) {
        pool.with(|prover| {
            self.concepts[0].refine(program, prover);
            refine_individuals(&mut self.individuals, program, prover);
        });
        if self.individuals.iter().any(|subject| subject.outcome == Outcome::Abandoned) {
            // The rest would fill the memory again, one by one.
            self.individuals.iter_mut().filter(|subject| subject.is_open()).for_each(Subject::abandon);
        }
        if self.consistency() != Answer::No {
            pool.map(self.concepts[1..].iter_mut().filter(|subject| subject.is_open()).collect(), |subject, prover| {
                subject.refine(program, prover);
                // Where many tests run out, they likely share one large model, which the first to finish leaves behind.
                pool.raise_allowance(subject.is_open().into());
            });
        }
        pool.raise_allowance(RAISE_PER_ROUND);
    }

    fn findings(&self, task: &Task, program: &Program) -> Findings {
        let consistent = self.consistency();
        let found = |subject: &Subject, known: &Known| {
            if consistent == Answer::No || subject.outcome == Outcome::Unsatisfiable {
                return Found::unsatisfiable();
            }
            let others = subject.certain.iter().filter(|&&class| class != subject.goal.term);
            let names = others.filter_map(|&class| program.class_name(class));
            Found::beyond(known, names, consistent == Answer::Yes && subject.is_complete())
        };
        let mut goals = self.concepts[1 + task.classes.len()..].iter();
        let mut doubtful: Vec<_> = self.consistency_tests().chain(&self.concepts[1..=task.classes.len()]).collect();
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
            doubts.flat_map(|subject| subject.doubts.iter().chain(&subject.later_doubts)).collect();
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
                .map(|(subject, known)| found(subject, known))
                .collect(),
            individuals: individuals.map(|(&individual, known)| found(&self.individuals[individual], known)).collect(),
            answers,
            obstacles: obstacles.into_iter().map(|(axiom, obstacle)| (task.axioms[axiom].clone(), obstacle)).collect(),
            efforts: Vec::new(),
        }
    }
}
