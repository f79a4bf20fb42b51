//! How long a computation may go on.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

/// A deadline and a switch. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    /// How long the work may go without a result, and when it last had one.
    patience: Option<Arc<(Duration, Mutex<Instant>)>>,
}

impl Budget {
    pub fn unlimited() -> Budget {
        Budget::default()
    }

    pub fn of(time: Duration) -> Budget {
        Budget::unlimited().within(time)
    }

    /// The same switch, and the earlier of the two deadlines.
    pub fn within(&self, time: Duration) -> Budget {
        let deadline = [self.deadline, Instant::now().checked_add(time)].into_iter().flatten().min();
        Budget { deadline, ..self.clone() }
    }

    /// The same switch, and a deadline that leaves at least this long.
    pub fn extended(&self, time: Duration) -> Budget {
        let deadline = self.deadline.map(|deadline| deadline.max(Instant::now() + time));
        Budget { deadline, ..self.clone() }
    }

    /// The same, but it is also spent once one part in so many of its time has passed without a result.
    pub fn impatient(&self, parts: u32) -> Budget {
        let now = Instant::now();
        let patience = |deadline: Instant| Arc::new((deadline.saturating_duration_since(now) / parts, Mutex::new(now)));
        Budget { patience: self.deadline.map(patience), ..self.clone() }
    }

    pub fn note_result(&self) {
        if let Some(patience) = self.patience.as_ref().filter(|_| !self.is_spent()) {
            *patience.1.lock() = Instant::now();
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Reads the clock, so hot loops ask only now and then.
    pub fn is_spent(&self) -> bool {
        self.is_cancelled()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.patience.as_ref().is_some_and(|patience| patience.1.lock().elapsed() >= patience.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_without_a_result_ends_before_the_deadline() {
        let budget = Budget::of(Duration::from_secs(3600));
        let impatient = budget.impatient(u32::MAX);
        std::thread::sleep(Duration::from_millis(1));
        impatient.note_result();
        assert!(
            impatient.is_spent() && !budget.impatient(2).is_spent() && !Budget::unlimited().impatient(2).is_spent()
        );
    }
}
