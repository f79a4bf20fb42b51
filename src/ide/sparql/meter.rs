//! Stops a query that runs away, in time or in memory.
//!
//! The evaluator looks for a cancellation only when it reads the graph, and a product of rows that it holds never does.
//! But it cannot make a row without copying terms, so each term carries a [`Token`] that counts its copies, and unwinds.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::model::Budget;

/// Rows with so many terms take about a gigabyte.
const MOST_TERMS: usize = 20_000_000;

const COPIES_BETWEEN_LOOKS: usize = 4096;

thread_local! {
    static BUDGET: RefCell<Budget> = RefCell::default();
    static MADE: Cell<usize> = const { Cell::new(0) };
    static DROPPED: Cell<usize> = const { Cell::new(0) };
}

struct Stop(String);

/// Ends the query that is running on this thread.
pub fn stop(reason: String) -> ! {
    resume_unwind(Box::new(Stop(reason)))
}

pub fn check_time() {
    if BUDGET.with_borrow(Budget::is_spent) {
        stop("it was not finished within the budget".into());
    }
}

pub fn run<T>(budget: &Budget, query: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    BUDGET.set(budget.clone());
    catch_unwind(AssertUnwindSafe(query)).unwrap_or_else(|cause| {
        Err(cause
            .downcast::<Stop>()
            .map_or_else(|_| "the evaluator stopped on an internal error".into(), |stop| stop.0))
    })
}

#[derive(PartialEq, Eq, Hash)]
pub struct Token(());

impl Default for Token {
    fn default() -> Token {
        let made = MADE.replace(MADE.get() + 1);
        let token = Token(());
        if made % COPIES_BETWEEN_LOOKS == COPIES_BETWEEN_LOOKS - 1 {
            check_time();
            if made - DROPPED.get() > MOST_TERMS {
                stop("it needs too much memory".into());
            }
        }
        token
    }
}

impl Clone for Token {
    fn clone(&self) -> Token {
        Token::default()
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        DROPPED.set(DROPPED.get() + 1);
    }
}
