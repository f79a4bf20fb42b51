//! What a large edit leaves for the lints and the search. It is done a moment at a time, while the reasoner works.

use std::sync::Arc;
use std::time::Duration;

use parking_lot::MutexGuard;

use super::host::{Host, State};
use crate::reasoner::Budget;

/// How long a task may keep a request waiting.
const MOMENT: Duration = Duration::from_millis(5);

pub async fn run<D: Default + Send + Sync + 'static>(host: Arc<Host<D>>) {
    let mut changes = host.changes.subscribe();
    while changes.changed().await.is_ok() {
        if host.state.try_read().is_none_or(|state| may_have_work(&state)) {
            let host = host.clone();
            let _ = tokio::task::spawn_blocking(move || do_all(&host)).await;
        }
    }
}

fn may_have_work<D>(state: &State<D>) -> bool {
    !state.is_reading()
        && state.workspace.ontologies().any(|ontology| {
            let findings = state.sessions[&ontology.id()].findings.try_lock();
            findings.is_none_or(|findings| findings.is_far_behind(ontology)) || ontology.is_search_unprepared()
        })
}

/// An edit cuts it short, and starts it again.
fn do_all<D: Default + Send + Sync + 'static>(host: &Host<D>) {
    while in_a_moment(host, lint) {}
    while in_a_moment(host, prepare_search) {}
}

/// Returns whether the task had work.
fn in_a_moment<D: Default + Send + Sync + 'static>(host: &Host<D>, task: fn(&State<D>, &Budget) -> bool) -> bool {
    let budget = Budget::unlimited();
    host.read(&budget, |state| !state.is_reading() && task(state, &budget.within(MOMENT))) == Some(true)
}

fn lint<D>(state: &State<D>, budget: &Budget) -> bool {
    state.workspace.ontologies().any(|ontology| {
        let mut findings = state.sessions[&ontology.id()].findings.lock();
        let is_behind = findings.is_far_behind(ontology);
        if is_behind {
            findings.catch_up(ontology, || budget.is_spent());
        }
        MutexGuard::unlock_fair(findings);
        is_behind
    })
}

fn prepare_search<D>(state: &State<D>, budget: &Budget) -> bool {
    let behind = state.workspace.ontologies().find(|ontology| ontology.is_search_unprepared());
    behind.map(|ontology| ontology.prepare_search(budget)).is_some()
}
