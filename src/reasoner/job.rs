//! One turn of the stronger engines. It borrows nothing, so it can run in the background.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::engines::{Findings, Known, Task, decide};
use super::locality::{Occurrences, Signature};
use super::{Answer, Budget};
use crate::model::{Axiom, EntityKind};

pub struct Job {
    pub(super) number: u64,
    pub(super) task: Task,
}

pub struct Outcome {
    pub(super) job: Job,
    /// None where the job was cancelled.
    pub(super) findings: Option<Findings>,
    pub(super) out_of_time: bool,
}

impl Job {
    pub fn run(self, budget: &Budget) -> Outcome {
        let mut findings = decide(&self.task, budget);
        if !findings.obstacles.is_empty() {
            retry_clear_of_obstacles(&self.task, &mut findings, budget);
        }
        Outcome { job: self, findings: (!budget.is_cancelled()).then_some(findings), out_of_time: budget.is_spent() }
    }
}

/// The task's module is the union of many. A class or question whose own module has no obstacle can still be finished.
fn retry_clear_of_obstacles(task: &Task, findings: &mut Findings, budget: &Budget) {
    let occurrences = Occurrences::of(&task.axioms);
    let obstacles: FxHashSet<&Arc<Axiom>> = findings.obstacles.iter().map(|(axiom, _)| axiom).collect();
    let blocked: FxHashSet<_> = task.axioms.iter().filter(|axiom| obstacles.contains(axiom)).map(Arc::as_ptr).collect();
    let mut clear = Signature::default();
    let mut is_clear = |mut signature: Signature| {
        let passes =
            !budget.is_spent() && occurrences.extract(&mut signature, |axiom| !blocked.contains(&Arc::as_ptr(axiom)));
        clear.extend(signature.into_iter().filter(|_| passes));
        passes
    };
    if !is_clear(Signature::default()) {
        return;
    }
    let of_class = |class: &Known| Signature::from_iter([EntityKind::Class.entity(class.name)]);
    let unfinished = (0..task.classes.len()).filter(|&at| !findings.classes[at].complete);
    let classes: Vec<usize> = unfinished.filter(|&at| is_clear(of_class(&task.classes[at]))).collect();
    let unanswered = (0..task.questions.len()).filter(|&at| findings.answers[at] == Answer::Unknown);
    let questions: Vec<usize> = unanswered.filter(|&at| is_clear(signature_of(&task.questions[at]))).collect();

    let rest = Task {
        axioms: occurrences.module(&mut clear),
        classes: classes.iter().map(|&at| task.classes[at].clone()).collect(),
        individuals: task.individuals.clone(),
        questions: questions.iter().map(|&at| task.questions[at].clone()).collect(),
    };
    let mut more = decide(&rest, budget);
    if more.consistent != Answer::Unknown {
        findings.consistent = more.consistent;
    }
    let classes = classes.into_iter().zip(more.classes).filter(|(_, found)| found.complete);
    classes.for_each(|(at, found)| findings.classes[at] = found);
    findings
        .individuals
        .iter_mut()
        .zip(more.individuals)
        .filter(|(_, found)| found.complete)
        .for_each(|(old, found)| *old = found);
    questions.into_iter().zip(more.answers).for_each(|(at, answer)| findings.answers[at] = answer);
    findings.efforts.append(&mut more.efforts);
}

pub fn signature_of(axiom: &Axiom) -> Signature {
    let mut signature = Signature::default();
    axiom.each_entity(&mut |entity| _ = signature.insert(entity));
    signature
}
