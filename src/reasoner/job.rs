//! One turn of the stronger engines. It borrows nothing, so it can run in the background.

use super::Budget;
use super::engines::{Findings, Task, decide};

/// The engines give up after one part in so many of their budget in which they finish nothing.
const PATIENCE: u32 = 3;
/// With so many axioms, even a first model that needs no search can take longer than that.
const LARGE_MODULE: usize = 30_000;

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
        let budget = &budget.impatient(if self.task.axioms.len() < LARGE_MODULE { PATIENCE } else { 1 });
        let findings = decide(&self.task, budget);
        Outcome { job: self, findings: (!budget.is_cancelled()).then_some(findings), out_of_time: budget.is_spent() }
    }
}
