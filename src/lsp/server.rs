//! The server as its handlers see it: the client, and the ways to run a feature for a request.
//!
//! A request about a document that is not loaded is answered with nothing.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::{Client, lsp_types as lsp};

use super::documents::{Host, text_range};
use super::peer::Peer;
use super::view::View;
use crate::ide::schedule::{Need, Stage};
use crate::reasoner::Reasoner;
use crate::syntax::TextRange;
use crate::workspace::{FileId, Revision};

/// From this size on, answers about a whole document take long enough to be felt.
const LARGE_BYTES: u32 = 128 << 10;
const HEAD_START: Duration = Duration::from_millis(40);

#[derive(Clone)]
pub struct Server {
    pub client: Client,
    pub host: Arc<Host>,
    peer: Arc<OnceLock<Peer>>,
}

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

/// A command's argument as its own type.
pub fn argument<T: serde::de::DeserializeOwned>(value: Value) -> Result<T> {
    serde_json::from_value(value).map_err(|error| Error::invalid_params(error.to_string()))
}

#[derive(Clone, Copy)]
struct Target {
    file: FileId,
    range: TextRange,
    revision: Option<Revision>,
}

impl Server {
    pub fn new(client: Client, budget: Duration) -> Server {
        Server { client, host: Host::new(budget), peer: Arc::default() }
    }

    pub fn meet(&self, peer: Peer) {
        let _ = self.peer.set(peer);
    }

    /// What the client said of itself.
    pub fn peer(&self) -> &Peer {
        self.peer.get_or_init(Peer::default)
    }

    /// In a large document, lets the diagnostics of the last edit go first.
    pub async fn give_way(&self, document: &lsp::TextDocumentIdentifier) {
        let is_large = self.host.state.read().file(&document.uri).is_some_and(|file| file.len() > LARGE_BYTES.into());
        if is_large {
            tokio::time::sleep(HEAD_START).await;
        }
    }

    /// Waits for nothing. In the moment after a very large edit, some chunks are not lowered yet.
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
        let index =
            move || session.lock_reasoner(None).reasoning.iter().for_each(|it| drop(it.reasoner.global_axioms()));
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
        need: Need,
        feature: impl Fn(&View, Option<&mut Reasoner>) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>> {
        let Some(target) = locate(self, at) else { return Ok(None) };
        let server = self.clone();
        let answer = self.host.ask(target.file, need, move |state, reasoner, budget| {
            let Some(mut view) = View::new(state, server.peer(), target.file, target.range, budget) else {
                return Ok(None);
            };
            let file = view.cx.file;
            let range = target.revision.map_or(Some(target.range), |revision| file.rebase(target.range, revision));
            view.range = range.filter(|range| range.end() <= file.len()).ok_or_else(Error::content_modified)?;
            Ok(feature(&view, reasoner))
        });
        answer.await.map_err(|_| Error::internal_error())?
    }
}

/// Runs before the next message is read, so a position means what the client meant.
fn locate(server: &Server, at: At) -> Option<Target> {
    let state = server.host.state.read();
    let whole = |file| Target { file, range: TextRange::default(), revision: None };
    Some(match at {
        At::Focus => whole(state.documents.focus()?),
        At::Document(uri) => whole(state.file(&uri)?.id),
        At::Range(uri, range) => {
            let file = state.file(&uri)?;
            let range = text_range(file, range, server.peer().encoding);
            if state.documents.viewport.look(file, range, state.workspace.revision()) {
                server.host.changes.send_replace(());
            }
            Target { file: file.id, range, revision: Some(state.workspace.revision()) }
        }
        At::Earlier(uri, range, revision) => Target { file: state.file(&uri)?.id, range, revision: Some(revision) },
    })
}
