//! Tableaux for many tests, which spare a large set of assertions from being worked through for each.

use std::sync::atomic::{AtomicU64, Ordering};

use parking_lot::Mutex;
use rayon::prelude::*;

use crate::reasoner::Budget;
use crate::reasoner::engines::eli::Saturation;
use crate::reasoner::engines::program::Program;
use crate::reasoner::engines::tableau::{Outcome, Tableau, Test};

/// The steps that a test may take at first. Those that need more are tried again, after the easier ones.
const FIRST_ALLOWANCE: u64 = 1 << 18;
/// Fewer items than this are not worth a second thread.
const PARALLEL_FROM: usize = 8;
/// How many individuals a test takes in before it turns to the model of them all. Few in tests, whose inputs are small.
const FEW_INDIVIDUALS: usize = if cfg!(test) { 2 } else { 24 };

/// A prover learns from its tests, so each is used again.
pub struct Pool<'a> {
    program: &'a Program,
    saturation: Option<&'a Saturation<'a>>,
    budget: &'a Budget,
    idle: Mutex<Vec<Prover<'a>>>,
    allowance: AtomicU64,
}

pub struct Prover<'a> {
    budget: &'a Budget,
    scratch: Tableau<'a>,
    /// Keeps a model of all individuals, once it has found one.
    with_abox: Tableau<'a>,
    /// The allowance with which that was last tried.
    tried: u64,
    was_abox_last: bool,
    allowance: u64,
}

impl<'a> Pool<'a> {
    pub fn new(program: &'a Program, saturation: Option<&'a Saturation<'a>>, budget: &'a Budget) -> Pool<'a> {
        Pool { program, saturation, budget, idle: Mutex::default(), allowance: FIRST_ALLOWANCE.into() }
    }

    pub fn with<R>(&self, work: impl FnOnce(&mut Prover) -> R) -> R {
        let spare = self.idle.lock().pop();
        let mut prover = spare.unwrap_or_else(|| {
            let tableau = || Tableau::new(self.program, self.saturation, self.budget);
            Prover {
                budget: self.budget,
                scratch: tableau(),
                with_abox: tableau(),
                tried: 0,
                was_abox_last: false,
                allowance: 0,
            }
        });
        prover.allowance = self.allowance.load(Ordering::Relaxed);
        (prover.scratch.allowance, prover.with_abox.allowance) = (prover.allowance, prover.allowance);
        let result = work(&mut prover);
        self.idle.lock().push(prover);
        result
    }

    pub fn map<T: Send, R: Send>(&self, items: Vec<T>, work: impl Fn(T, &mut Prover) -> R + Sync) -> Vec<R> {
        let each = |item| self.with(|prover| work(item, prover));
        if items.len() < PARALLEL_FROM {
            items.into_iter().map(each).collect()
        } else {
            items.into_par_iter().map(each).collect()
        }
    }

    /// Raises the allowance by so many eighths.
    pub fn raise_allowance(&self, eighths: u64) {
        let allowance = self.allowance.load(Ordering::Relaxed);
        self.allowance.fetch_max((allowance / 8).saturating_mul(8 + eighths), Ordering::Relaxed);
    }
}

impl<'a> Prover<'a> {
    /// The tableau of the last test.
    pub fn tableau(&mut self) -> &mut Tableau<'a> {
        if self.was_abox_last { &mut self.with_abox } else { &mut self.scratch }
    }

    pub fn test(&mut self, test: Test) -> Outcome {
        let outcome = self.search(test);
        if matches!(outcome, Outcome::Satisfiable | Outcome::Unsatisfiable) {
            self.budget.note_result();
        }
        outcome
    }

    fn search(&mut self, test: Test) -> Outcome {
        self.was_abox_last = false;
        let outcome = self.scratch.test(test, FEW_INDIVIDUALS);
        if outcome != Outcome::Satisfiable || !self.scratch.is_partial() {
            return outcome;
        }
        if self.with_abox.has_abox_model() || self.tried < self.allowance / 2 {
            self.tried = self.allowance;
            let outcome = self.with_abox.test_on_abox_model(test);
            if outcome != Outcome::Unsettled {
                self.was_abox_last = true;
                return outcome;
            }
        }
        self.scratch.test(test, usize::MAX)
    }
}
