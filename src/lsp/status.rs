//! Tells the client how reasoning goes: `eland/status`, progress, and when to ask for hints and the like again.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use tokio::time::sleep;
use tower_lsp::lsp_types::notification::{Notification, Progress};
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::documents::{Host, State};
use super::server::Server;
use crate::ide::schedule::Stage;

/// The least time between two reports of a kind.
const INTERVAL: Duration = Duration::from_millis(100);
/// Work that is shorter than this shows no progress.
const NOTICEABLE: Duration = Duration::from_millis(300);

/// The parameters of `eland/status`.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Status {
    ontologies: Vec<OntologyStatus>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct OntologyStatus {
    /// The root comes first.
    files: Vec<Url>,
    /// `reading`, `saturating`, `refining`, `ready` or `failed`.
    state: String,
    classes: usize,
    milliseconds: f64,
    complete: bool,
    consistent: bool,
    /// False while an unsatisfiable class is reported.
    coherent: bool,
    /// Changes whenever the hierarchy or its labels may have.
    version: u64,
}

impl Notification for Status {
    type Params = Status;
    const METHOD: &'static str = "eland/status";
}

fn status(state: &State) -> Status {
    let ontologies = state.workspace.ontologies().map(|ontology| {
        let summary = state.sessions[&ontology.id()].summary();
        let name = match summary.stage {
            _ if summary.has_failed => "failed",
            _ if state.is_reading() => "reading",
            Stage::Behind => "saturating",
            Stage::Saturated => "refining",
            Stage::Finished => "ready",
        };
        OntologyStatus {
            files: ontology.files().map(|file| state.uri(file.id)).collect(),
            state: name.into(),
            classes: summary.classes,
            milliseconds: summary.time.as_micros() as f64 / 1000.0,
            complete: summary.is_complete && ontology.is_whole(),
            consistent: summary.is_consistent || summary.taxonomy_version == 0,
            coherent: !state.sessions[&ontology.id()].findings.lock().has_unsatisfiable(),
            version: summary.taxonomy_version + summary.findings_version,
        }
    });
    Status { ontologies: ontologies.collect() }
}

pub async fn notify(Server { host, client, .. }: Server) {
    let (mut changes, mut told) = (host.changes.subscribe(), Status::default());
    changes.mark_changed();
    while changes.changed().await.is_ok() {
        sleep(INTERVAL).await;
        let now = status(&host.state.read());
        if now != told {
            client.send_notification::<Status>(now.clone()).await;
            told = now;
        }
    }
}

/// What is being done, and what share of it is done.
fn work(host: &Host) -> Option<(&'static str, Option<u32>)> {
    let state = host.state.read();
    let at = |stage| state.sessions.values().find(|session| session.summary().stage == stage);
    match at(Stage::Behind) {
        _ if state.is_reading() => Some(("reading", None)),
        Some(session) => Some(("saturating", Some((session.progress.fraction() * 100.0) as u32))),
        None => at(Stage::Saturated).map(|_| ("finishing", None)),
    }
}

pub async fn show_progress(Server { host, client, .. }: Server) {
    let mut changes = host.changes.subscribe();
    changes.mark_changed();
    for number in 0.. {
        while work(&host).is_none() {
            let _ = changes.changed().await;
        }
        sleep(NOTICEABLE).await;
        let token = NumberOrString::String(format!("eland/{number}"));
        let create = WorkDoneProgressCreateParams { token: token.clone() };
        if work(&host).is_none() || client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
            continue;
        }
        let send = |step| {
            client.send_notification::<Progress>(ProgressParams {
                token: token.clone(),
                value: ProgressParamsValue::WorkDone(step),
            })
        };
        let begin = WorkDoneProgressBegin { title: "Classifying".into(), percentage: Some(0), ..Default::default() };
        send(WorkDoneProgress::Begin(begin)).await;
        let mut most = 0;
        while let Some((message, percentage)) = work(&host) {
            most = percentage.unwrap_or(0).max(most);
            let report =
                WorkDoneProgressReport { message: Some(message.into()), percentage: Some(most), cancellable: None };
            send(WorkDoneProgress::Report(report)).await;
            sleep(INTERVAL).await;
        }
        send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    }
}

/// Asks the client to ask again for what depends on the taxonomy or on other files, when that has changed.
pub async fn request_refreshes(server: Server) {
    let Server { host, client, .. } = &server;
    let (mut changes, mut told, mut told_disk, mut told_moves) = (host.changes.subscribe(), Vec::new(), 0, 0);
    changes.mark_changed();
    while changes.changed().await.is_ok() {
        sleep(2 * INTERVAL).await;
        let (now, disk) = {
            let state = host.state.read();
            let summaries = state.workspace.ontologies().map(|ontology| state.sessions[&ontology.id()].summary());
            let versions = summaries
                .map(|it| (it.stage >= Stage::Saturated).then_some((it.taxonomy_version, it.findings_version)));
            (versions.collect::<Vec<_>>(), state.disk_version)
        };
        let can = |what: &str| server.peer().can(&format!("/workspace/{what}/refreshSupport"));
        if std::mem::replace(&mut told_disk, disk) != disk
            && !server.peer().is_pushed_to
            && (can("diagnostic") || can("diagnostics"))
        {
            let _ = client.workspace_diagnostic_refresh().await;
        }
        // Only what does not itself tell where the author is, or two views would keep each other asking.
        let moves = host.state.read().documents.viewport.moves();
        if std::mem::replace(&mut told_moves, moves) != moves && now == told {
            if can("semanticTokens") && !server.peer().can("/textDocument/semanticTokens/requests/range") {
                let _ = client.semantic_tokens_refresh().await;
            }
            if can("codeLens") {
                let _ = client.code_lens_refresh().await;
            }
        }
        if now != told && now.iter().any(Option::is_some) {
            told = now;
            if can("semanticTokens") {
                let _ = client.semantic_tokens_refresh().await;
            }
            if can("inlayHint") {
                let _ = client.inlay_hint_refresh().await;
            }
            if can("codeLens") {
                let _ = client.code_lens_refresh().await;
            }
        }
    }
}
