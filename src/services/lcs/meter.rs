//! The allowance of work. It counts steps, so that the same input gives the same result on any machine.

use crate::reasoner::Budget;

/// The steps have run out, or the budget's time, or it was cancelled.
#[derive(Debug)]
pub struct Spent;

/// How many steps pass between two looks at the budget.
const STRIDE: u64 = 4096;

pub struct Meter<'a> {
    budget: &'a Budget,
    steps: u64,
    limit: u64,
    next_look: u64,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget) -> Meter<'a> {
        Meter { budget, steps: 0, limit: 0, next_look: 0 }
    }

    /// Allows this many steps from now on.
    pub fn allow(&mut self, steps: u64) {
        self.limit = self.steps.saturating_add(steps);
    }

    pub fn tick(&mut self, steps: usize) -> Result<(), Spent> {
        self.steps += steps as u64;
        if self.steps >= self.next_look {
            if self.budget.is_spent() {
                return Err(Spent);
            }
            self.next_look = self.steps + STRIDE;
        }
        if self.steps > self.limit { Err(Spent) } else { Ok(()) }
    }
}
