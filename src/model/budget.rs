//! How long a computation may go on.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A deadline and a switch. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    cancelled: Arc<AtomicBool>,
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
        Budget { deadline, cancelled: self.cancelled.clone() }
    }

    /// The same switch, and a deadline that leaves at least this long.
    pub fn extended(&self, time: Duration) -> Budget {
        let deadline = self.deadline.map(|deadline| deadline.max(Instant::now() + time));
        Budget { deadline, cancelled: self.cancelled.clone() }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Reads the clock, so hot loops ask only now and then.
    pub fn is_spent(&self) -> bool {
        self.is_cancelled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
