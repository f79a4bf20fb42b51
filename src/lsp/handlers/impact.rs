//! What the edits since the last save did: a lens on the statement being edited, and `eland.impact` for the list.

use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{CodeLens, Url};

use super::reports;
use crate::ide::schedule::Stage;
use crate::ide::{Reasoning, difference};
use crate::lsp::server::{At, Server};
use crate::lsp::view::View;
use crate::reasoner::{Budget, Reasoner};
use crate::services::diff::{Diff, Impact};

/// The reasoner is let go this often, so that an edit with wide effects does not hold up the next.
const SLICE: Duration = Duration::from_millis(20);
const LISTED: usize = 500;

#[derive(Deserialize)]
struct Params {
    uri: Url,
    #[serde(default)]
    show: bool,
}

/// Reads the impact once it is worked out. None where the axioms are as they were saved.
async fn settled<T: Send + 'static>(
    server: &Server,
    uri: &Url,
    read: fn(&Impact, &Reasoner) -> T,
) -> Result<Option<T>> {
    loop {
        let session = |view: &View, _: &mut Reasoner| view.state.sessions_of(view.cx.file.id).next().cloned();
        let Some(session) = server.with_reasoner(At::Document(uri.clone()), session).await? else { return Ok(None) };
        let slice = tokio::task::spawn_blocking(move || {
            let mut lock = session.lock_reasoner(None);
            let Some(Reasoning { reasoner, impact: Some(impact), .. }) = lock.reasoning.as_deref_mut() else {
                return Some(None);
            };
            let is_done = !impact.is_edited() || impact.settle(reasoner, &Budget::of(SLICE));
            let is_current = is_done && session.summary().stage >= Stage::Saturated;
            is_current.then(|| impact.is_edited().then(|| read(impact, reasoner)))
        });
        if let Some(answer) = slice.await.map_err(|_| Error::internal_error())? {
            return Ok(answer);
        }
    }
}

pub async fn lens(server: &Server, uri: Url) -> Result<Option<CodeLens>> {
    let title = |impact: &Impact, reasoner: &Reasoner| match reasoner.is_pending() {
        true => "… inferring".to_owned(),
        false => difference::summary(&impact.tally(reasoner)),
    };
    let Some(title) = settled(server, &uri, title).await? else { return Ok(None) };
    let placed = server.with_text(At::Document(uri.clone()), move |view| {
        let file = Some(view.cx.file).filter(|file| view.state.documents.focus() == Some(file.id))?;
        let offset = file.last_edit().min(file.len());
        let place = file.statement_at(offset).map_or(file.at(crate::syntax::TextRange::empty(offset)), |it| it.head());
        let command = reports::command(view.peer, title.clone(), "eland.impact", json!({ "uri": uri }));
        Some(CodeLens { range: view.lsp_range(place), command: Some(command), data: None })
    });
    placed.await
}

pub async fn list(server: &Server, argument: Value) -> Result<Option<Value>> {
    let Params { uri, show } = crate::lsp::server::argument(argument)?;
    server.with_diagnostics(At::Document(uri.clone()), |_| Some(())).await?;
    let read = |impact: &Impact, reasoner: &Reasoner| {
        let mut diff = impact.diff(reasoner);
        (difference::keep_most_specific(&mut diff, reasoner), diff, reasoner.is_complete())
    };
    let found = settled(server, &uri, read).await?;
    let (hidden, diff, is_complete) = found.unwrap_or((None, Diff { consistent: [true; 2], ..Diff::default() }, true));
    let worded = server.with_text(At::Document(uri), move |view| {
        let is_complete = is_complete && view.cx.ontology.is_whole();
        let (remarks, writer) = (difference::remarks(&diff, is_complete), view.cx.writer());
        let listed = difference::to_markdown(&remarks, difference::sections(&diff, &writer, LISTED));
        Some(hidden.iter().fold(listed, |text, hidden| format!("{text}\n{hidden}\n")))
    });
    let Some(markdown) = worded.await? else { return Ok(None) };
    if show {
        reports::show(server, markdown.clone());
    }
    Ok(Some(json!({ "title": "Changes since the last save", "markdown": markdown })))
}
