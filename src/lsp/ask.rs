//! Running a feature for a request, once what it needs is there.
//!
//! The feature runs on the pool. If an edit comes meanwhile, its budget is cancelled and it runs again on the new
//! text. A request about a document that is not loaded is answered with nothing.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types as lsp;

use super::Server;
use super::host::{Host, State};
use super::session::Stage;
use super::view::{View, text_range};
use crate::reasoner::{Budget, Reasoner};
use crate::syntax::TextRange;
use crate::workspace::{FileId, Revision};

/// What a request is about.
pub enum At {
    /// The document that was opened or edited last.
    Focus,
    Document(lsp::Url),
    Range(lsp::Url, lsp::Range),
    /// A range as it was in an earlier revision.
    Earlier(lsp::Url, TextRange, Revision),
}

impl From<lsp::TextDocumentPositionParams> for At {
    fn from(params: lsp::TextDocumentPositionParams) -> At {
        At::Range(params.text_document.uri, lsp::Range::new(params.position, params.position))
    }
}

impl From<lsp::TextDocumentIdentifier> for At {
    fn from(document: lsp::TextDocumentIdentifier) -> At {
        At::Document(document.uri)
    }
}

/// An error whose message the client shows to the user.
pub fn refusal(message: impl Into<String>) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into().into(), data: None }
}

#[derive(Clone, Copy)]
enum Need {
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

#[derive(Clone, Copy)]
struct Target {
    file: FileId,
    range: TextRange,
    revision: Option<Revision>,
}

/// Cancels a budget when the client cancels the request.
pub struct CancelOnDrop(pub Budget);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Server {
    /// Waits for nothing. In the moment after a very large edit, some chunks are not lowered yet: see [`State::is_reading`].
    pub async fn at_once<T: Send + 'static>(
        &self,
        at: impl Into<At>,
        feature: impl Fn(&View) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.ask(at.into(), Need::Nothing, move |view, _| feature(view)).await
    }

    /// Waits until all text is lowered, and not for the reasoner.
    pub async fn with_text<T: Send + 'static>(
        &self,
        at: impl Into<At>,
        feature: impl Fn(&View) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.ask(at.into(), Need::Text, move |view, _| feature(view)).await
    }

    /// For a feature that looks axioms up by name. Building that index cannot be cancelled, so no edit may wait for it.
    pub async fn with_indexed_reasoner<T: Send + 'static>(
        &self,
        at: At,
        feature: impl Fn(&View, &mut Reasoner) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let place = |view: &View, _: &mut Reasoner| {
            let (file, state) = (view.cx.file.id, view.state);
            Some((
                At::Earlier(state.uri(file), view.range, state.workspace.revision()),
                state.sessions_of(file).next()?.clone(),
            ))
        };
        let Some((at, session)) = self.with_reasoner(at, place).await? else { return Ok(None) };
        let index = move || session.visit(None).reasoning.iter().for_each(|it| drop(it.reasoner.global_axioms()));
        tokio::task::spawn_blocking(index).await.map_err(|_| Error::internal_error())?;
        self.with_reasoner(at, feature).await
    }

    /// Waits for saturation, and not for the stronger engines.
    pub async fn with_reasoner<T: Send + 'static>(
        &self,
        at: impl Into<At>,
        feature: impl Fn(&View, &mut Reasoner) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.ask(at.into(), Need::Reasoner(Stage::Saturated, None), move |view, reasoner| feature(view, reasoner?))
            .await
    }

    /// Waits for a stage for a while, and then goes on with less: perhaps without the reasoner.
    /// Clients are told to ask again for tokens, hints and lenses when it has caught up.
    pub async fn with_reasoner_if_quick<T: Send + 'static>(
        &self,
        at: impl Into<At>,
        (stage, patience): (Stage, Duration),
        feature: impl Fn(&View, Option<&mut Reasoner>) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.ask(at.into(), Need::Reasoner(stage, Some(Instant::now() + patience)), feature).await
    }

    /// Waits until all reasoning has caught up.
    pub async fn with_diagnostics<T: Send + 'static>(
        &self,
        at: impl Into<At>,
        feature: impl Fn(&View) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        self.ask(at.into(), Need::Diagnostics, move |view, _| feature(view)).await
    }

    async fn ask<T: Send + 'static>(
        &self,
        at: At,
        mut need: Need,
        feature: impl Fn(&View, Option<&mut Reasoner>) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let Some(target) = locate(&self.host, at) else { return Ok(None) };
        let (feature, mut pulse) = (Arc::new(feature), self.host.pulse.subscribe());
        loop {
            pulse.mark_unchanged();
            let deadline = if let Need::Reasoner(_, deadline) = need { deadline } else { None };
            let is_ready = is_ready(&self.host.state.read(), target.file, need);
            if is_ready {
                let budget = CancelOnDrop(Budget::unlimited());
                let (host, feature, own) = (self.host.clone(), feature.clone(), budget.0.clone());
                let outcome = tokio::task::spawn_blocking(move || attempt(&host, target, need, &own, &*feature)).await;
                if let Some(answer) = outcome.map_err(|_| Error::internal_error())? {
                    return answer;
                }
            }
            match deadline {
                Some(deadline) if tokio::time::timeout_at(deadline.into(), pulse.changed()).await.is_err() => {
                    need = need.less()
                }
                Some(_) => {}
                None => _ = pulse.changed().await,
            }
        }
    }
}

/// Runs before the next message is read, so a position means what the client meant.
fn locate(host: &Host, at: At) -> Option<Target> {
    let state = host.state.read();
    let whole = |file| Target { file, range: TextRange::default(), revision: None };
    Some(match at {
        At::Focus => whole(state.documents.focus()?),
        At::Document(uri) => whole(state.file(&uri)?.id),
        At::Range(uri, range) => {
            let file = state.file(&uri)?;
            let range = text_range(file, range, host.peer().encoding);
            if state.attention.look(file, range, state.workspace.revision()) {
                host.pulse.send_replace(());
            }
            Target { file: file.id, range, revision: Some(state.workspace.revision()) }
        }
        At::Earlier(uri, range, revision) => Target { file: state.file(&uri)?.id, range, revision: Some(revision) },
    })
}

fn is_ready(state: &State, file: FileId, need: Need) -> bool {
    let has_reached = |stage| state.sessions_of(file).next().is_none_or(|session| session.summary().stage >= stage);
    match need {
        Need::Nothing => true,
        Need::Text => !state.is_reading(),
        Need::Reasoner(stage, _) => !state.is_reading() && has_reached(stage),
        Need::Diagnostics => state.is_finished(file),
    }
}

/// None if an edit came in between.
fn attempt<T>(
    host: &Host,
    target: Target,
    need: Need,
    budget: &Budget,
    feature: &impl Fn(&View, Option<&mut Reasoner>) -> Option<T>,
) -> Option<Result<Option<T>>> {
    // The reasoner is waited for without the workspace, so that edits go on meanwhile.
    let session = host.state.read().sessions_of(target.file).next().cloned();
    let mut guest = match (need, &session) {
        (Need::Reasoner(_, deadline), Some(session)) => Some(session.visit(deadline)),
        _ => None,
    };
    let answer = host.read(budget, |state| {
        let is_same = state.sessions_of(target.file).next().map(Arc::as_ptr) == session.as_ref().map(Arc::as_ptr);
        if !is_same || !is_ready(state, target.file, need) {
            return None;
        }
        let Some(mut view) = View::new(state, host.peer(), target.file, target.range, budget) else {
            return Some(Ok(None));
        };
        let file = view.cx.file;
        let range = target.revision.map_or(Some(target.range), |revision| file.rebase(target.range, revision));
        let Some(range) = range.filter(|range| range.end() <= file.len()) else {
            return Some(Err(Error::content_modified()));
        };
        view.range = range;
        let has_failed = session.as_ref().is_some_and(|session| session.summary().has_failed);
        let reasoning = guest.as_mut().and_then(|guest| guest.reasoning.as_mut()).filter(|_| !has_failed);
        Some(Ok(feature(&view, reasoning.map(|reasoning| &mut reasoning.reasoner))))
    });
    answer.flatten()
}
