//! Sharing work among threads that stay awake. In a virtual machine, to wake one can take as long as a whole round.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

/// How long a thread without work stays awake. The limit also frees one that the work itself is waiting for.
const VIGIL: Duration = Duration::from_millis(3);

/// Waits without sleeping, but not for long.
fn keep_awake(is_over: impl Fn() -> bool, mut has_worked: impl FnMut() -> bool) {
    let mut since = Instant::now();
    while !is_over() && since.elapsed() < VIGIL {
        if has_worked() {
            since = Instant::now();
        } else {
            std::thread::yield_now();
        }
    }
}

/// Runs `work` in the pool, whose other threads stay awake between the jobs that it gives them.
pub fn with_crew(work: impl FnOnce() + Send) {
    let is_done = AtomicBool::new(false);
    rayon::scope(|scope| {
        let help = || rayon::yield_now() == Some(rayon::Yield::Executed);
        let is_done = &is_done;
        for _ in 1..rayon::current_num_threads() {
            scope.spawn(move |_| keep_awake(|| is_done.load(Ordering::Relaxed), help));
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
            keep_awake(|| !chunks.is_locked(), || false);
        }
        chunks.lock().next()
    };
    let work = |slot: &mut W| {
        busy.fetch_add(1, Ordering::Relaxed);
        // On its own stack, a worker shares no cache line with its neighbour.
        let mut worker = std::mem::take(slot);
        std::iter::from_fn(take).for_each(|chunk| work(&mut worker, chunk));
        *slot = worker;
        busy.fetch_sub(1, Ordering::Relaxed);
    };
    match workers {
        [] => {}
        [own] => work(own),
        [own, others @ ..] => rayon::in_place_scope(|scope| {
            others.iter_mut().for_each(|worker| scope.spawn(|_| work(worker)));
            work(own);
            keep_awake(|| busy.load(Ordering::Relaxed) == 0, || false);
        }),
    }
}
