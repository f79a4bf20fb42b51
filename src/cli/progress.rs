//! Shows on a terminal that long work goes on.

use std::io::{IsTerminal, Write, stderr};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use crate::reasoner::Progress;

const NOTICEABLE: Duration = Duration::from_millis(400);
const INTERVAL: Duration = Duration::from_millis(100);

/// Does the work. Once that has taken a while, one line says so, and is wiped at the end.
pub fn show<T>(activity: &str, progress: Option<Arc<Progress>>, work: impl FnOnce() -> T) -> T {
    if !stderr().is_terminal() {
        return work();
    }
    let (working, done) = mpsc::channel::<()>();
    let started = Instant::now();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut width = 0;
            while done.recv_timeout(if width == 0 { NOTICEABLE } else { INTERVAL })
                == Err(mpsc::RecvTimeoutError::Timeout)
            {
                let fraction =
                    progress.as_ref().map(|it| it.fraction()).filter(|&fraction| fraction > 0.0 && fraction < 1.0);
                let share = fraction.map(|fraction| format!(" {:.0}%", fraction * 100.0)).unwrap_or_default();
                let line = format!("{activity}{share} ({:.1} s)", started.elapsed().as_secs_f64());
                width = line.len().max(width);
                let _ = write!(stderr(), "\r{line:width$}");
            }
            if width > 0 {
                let _ = write!(stderr(), "\r{:width$}\r", "");
            }
        });
        let _working = working;
        work()
    })
}
