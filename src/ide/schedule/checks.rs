//! The checks that are too slow for a keystroke: SPARQL after each save, and the findings of the `since` revision.

use std::sync::Arc;
use std::time::Duration;

use super::host::Host;
use super::session::Session;
use crate::ide::config::Config;
use crate::ide::diagnostics::Queries;
use crate::ide::since::{Baseline, Scope};
use crate::reasoner::Budget;

/// Starts those that are due, each on a thread of its own.
pub async fn run<D: Default + Send + Sync + 'static>(host: Arc<Host<D>>) {
    let mut changes = host.changes.subscribe();
    changes.mark_changed();
    while changes.changed().await.is_ok() {
        let state = host.state.read();
        for (&id, session) in state.sessions.iter().filter(|(_, it)| !state.is_reading() && it.checks.lock().is_none())
        {
            let (host, session, budget) = (host.clone(), session.clone(), Budget::unlimited());
            *session.checks.lock() = Some(budget.clone());
            _ = super::spawn("checks", move || {
                let state = host.state.read();
                let Some(ontology) = state.workspace.ontologies().find(|it| it.id() == id) else { return };
                let config = session.findings.lock().config(ontology).clone();
                let is_due = config.since.is_some() && config.baseline.is_none();
                let scope = is_due.then(|| Scope::of([(ontology, config.clone())]));
                let (queries, time) = (Queries::of(ontology, config), state.budget);
                drop(state);
                check(&host, &session, (queries, scope), &budget, time);
            });
        }
    }
}

fn check<D: Default + Send + Sync + 'static>(
    host: &Arc<Host<D>>,
    session: &Session,
    (mut queries, scope): (Queries, Option<Scope>),
    budget: &Budget,
    time: Duration,
) {
    let mut is_change = false;
    if let Some((scope, revision)) = scope.zip(queries.config.since.clone()) {
        let mut config = Config::clone(&queries.config);
        match Baseline::at(&revision, &scope, time) {
            Ok(baseline) => (config.baseline, is_change) = (Some(baseline.into()), true),
            Err(cause) => config.fault = Some(cause),
        }
        queries.config = config.into();
    }
    let rows = queries.run(budget, time);
    let mut findings = session.findings.lock();
    if budget.is_cancelled() {
        return;
    }
    if is_change {
        findings.configure(Some(queries.config));
    }
    is_change |= findings.set_rows(rows);
    drop(findings);
    if is_change {
        // It has the diagnostics pushed or pulled again.
        host.change(|state| state.disk_version += 1);
    }
}

/// Takes in an `eland.toml` or a profile that has changed.
pub fn look_at_config<D: Default + Send + Sync + 'static>(host: &Arc<Host<D>>) {
    let mut is_change = false;
    let state = host.state.read();
    for ontology in state.workspace.ontologies() {
        let session = &state.sessions[&ontology.id()];
        let config = session.findings.lock().config(ontology).clone();
        if config.is_stale() {
            session.check_again();
            session.findings.lock().configure(None);
            is_change = true;
        }
    }
    drop(state);
    if is_change {
        host.change(|state| state.disk_version += 1);
    }
}
