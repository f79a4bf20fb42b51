//! Sharing work among threads that stay awake. In a virtual machine, to wake one can take as long as a whole round.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

/// How long a thread without work stays awake. The limit also frees one that the work itself is waiting for.
const SPIN_TIME: Duration = Duration::from_millis(3);

/// Waits without sleeping, but not for long.
fn spin_until(is_over: impl Fn() -> bool, mut has_worked: impl FnMut() -> bool) {
    let mut since = Instant::now();
    while !is_over() && since.elapsed() < SPIN_TIME {
        if has_worked() {
            since = Instant::now();
        } else {
            std::thread::yield_now();
        }
    }
}

/// Runs `work` in the pool, whose other threads stay awake between the jobs that it gives them.
pub fn with_pool(work: impl FnOnce() + Send) {
    let is_done = AtomicBool::new(false);
    rayon::scope(|scope| {
        let help = || rayon::yield_now() == Some(rayon::Yield::Executed);
        let is_done = &is_done;
        for _ in 1..rayon::current_num_threads() {
            scope.spawn(move |_| spin_until(|| is_done.load(Ordering::Relaxed), help));
        }
        work();
        is_done.store(true, Ordering::Relaxed);
    });
}

/// Hands the chunks to the workers as they become free. The first of them is the calling thread.
pub fn share<W: Default + Send, C>(
    workers: &mut [W],
    chunks: impl Iterator<Item = C> + Send,
    work: impl Fn(&mut W, C) + Sync,
) {
    let (chunks, busy) = (Mutex::new(chunks), AtomicUsize::new(0));
    let take = || {
        if chunks.is_locked() {
            spin_until(|| !chunks.is_locked(), || false);
        }
        chunks.lock().next()
    };
    let work = |slot: &mut W| {
        busy.fetch_add(1, Ordering::Relaxed);
        // On its own stack, a worker shares no cache line with its neighbour.
        let mut worker = std::mem::take(slot);
        for chunk in std::iter::from_fn(take) {
            work(&mut worker, chunk);
        }
        *slot = worker;
        busy.fetch_sub(1, Ordering::Relaxed);
    };
    match workers {
        [] => {}
        [own] => work(own),
        [own, others @ ..] => rayon::in_place_scope(|scope| {
            for worker in others.iter_mut() {
                scope.spawn(|_| work(worker));
            }
            work(own);
            spin_until(|| busy.load(Ordering::Relaxed) == 0, || false);
        }),
    }
}
