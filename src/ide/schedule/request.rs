//! Running a feature for a request, once what it needs is there.
//!
//! The feature runs on the pool. If an edit comes meanwhile, its budget is cancelled and it runs again on the new text.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::task::JoinError;

use super::host::{Host, State};
use super::session::Stage;
use crate::reasoner::{Budget, Reasoner};
use crate::workspace::FileId;

/// What a request waits for.
#[derive(Clone, Copy)]
pub enum Need {
    Nothing,
    Text,
    /// With a deadline, after which less will do.
    Reasoner(Stage, Option<Instant>),
    Diagnostics,
}

impl Need {
    fn less(self) -> Need {
        /// Time for a slow inspection to let go of the reasoner.
        const MOMENT: Duration = Duration::from_millis(50);
        match self {
            Need::Reasoner(Stage::Finished, _) => Need::Reasoner(Stage::Saturated, Some(Instant::now() + MOMENT)),
            _ => Need::Text,
        }
    }
}

/// Cancels a budget when the client cancels the request.
pub struct CancelOnDrop(pub Budget);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

fn is_ready<D>(state: &State<D>, file: FileId, need: Need) -> bool {
    let has_reached = |stage| state.sessions_of(file).next().is_none_or(|session| session.summary().stage >= stage);
    match need {
        Need::Nothing => true,
        Need::Text => !state.is_reading(),
        Need::Reasoner(stage, _) => !state.is_reading() && has_reached(stage),
        Need::Diagnostics => state.is_finished(file),
    }
}

impl<D: Default + Send + Sync + 'static> Host<D> {
    /// The feature gets the reasoner of the file's ontology only if it needs it. The error is that it panicked.
    pub async fn ask<T: Send + 'static>(
        self: &Arc<Self>,
        file: FileId,
        mut need: Need,
        feature: impl Fn(&State<D>, Option<&mut Reasoner>, &Budget) -> T + Send + Sync + 'static,
    ) -> Result<T, JoinError> {
        let (feature, mut changes) = (Arc::new(feature), self.changes.subscribe());
        loop {
            changes.mark_unchanged();
            let deadline = if let Need::Reasoner(_, deadline) = need { deadline } else { None };
            let is_ready = is_ready(&self.state.read(), file, need);
            if is_ready {
                let budget = CancelOnDrop(Budget::unlimited());
                let (host, feature, own) = (self.clone(), feature.clone(), budget.0.clone());
                if let Some(answer) =
                    tokio::task::spawn_blocking(move || host.attempt(file, need, &own, &*feature)).await?
                {
                    return Ok(answer);
                }
            }
            match deadline {
                Some(deadline) if tokio::time::timeout_at(deadline.into(), changes.changed()).await.is_err() => {
                    need = need.less()
                }
                Some(_) => {}
                None => _ = changes.changed().await,
            }
        }
    }

    /// None if an edit came in between.
    fn attempt<T>(
        &self,
        file: FileId,
        need: Need,
        budget: &Budget,
        feature: &impl Fn(&State<D>, Option<&mut Reasoner>, &Budget) -> T,
    ) -> Option<T> {
        // The reasoner is waited for without the workspace, so that edits go on meanwhile.
        let session = self.state.read().sessions_of(file).next().cloned();
        let mut lock = match (need, &session) {
            (Need::Reasoner(_, deadline), Some(session)) => Some(session.lock_reasoner(deadline)),
            _ => None,
        };
        let answer = self.read(budget, |state| {
            let is_same = state.sessions_of(file).next().map(Arc::as_ptr) == session.as_ref().map(Arc::as_ptr);
            let has_failed = session.as_ref().is_some_and(|session| session.summary().has_failed);
            let reasoning = lock.as_mut().and_then(|lock| lock.reasoning.as_mut()).filter(|_| !has_failed);
            (is_same && is_ready(state, file, need))
                .then(|| feature(state, reasoning.map(|it| &mut it.reasoner), budget))
        });
        answer.flatten()
    }
}
