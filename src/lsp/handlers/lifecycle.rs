//! Starting up, settings, and what changes outside the editor.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use crate::formats::{Catalog, Format};
use crate::ide::schedule::{background, checks};
use crate::lsp::documents::{Host, State, path_of};
use crate::lsp::peer::Peer;
use crate::lsp::server::Server;
use crate::lsp::{capabilities, push, status};
use crate::workspace::canonical;

/// Many clients watch no files, so the server looks for itself.
const DISK_INTERVAL: Duration = Duration::from_millis(300);

/// Their canonical paths. The client gets its own spelling back in URIs.
fn folders<'a>(state: &mut State, uris: impl IntoIterator<Item = &'a Url>) -> Vec<PathBuf> {
    let paths = uris.into_iter().map(path_of).filter(|path| path.is_absolute());
    let mut all: Vec<_> =
        paths.inspect(|path| state.documents.note_spelling(path)).map(|path| canonical(&path)).collect();
    all.dedup();
    all
}

pub fn initialize(server: &Server, params: InitializeParams) -> InitializeResult {
    server.meet(Peer::of(&params));
    let named = params.workspace_folders.iter().flatten().map(|folder| &folder.uri);
    server.host.change(|state| {
        let folders = folders(state, params.root_uri.iter().chain(named));
        state.workspace.set_folders(folders);
    });
    configure(server, &server.peer().options);
    InitializeResult {
        capabilities: capabilities::offered(server.peer()),
        server_info: Some(ServerInfo { name: "eland".into(), version: Some(env!("CARGO_PKG_VERSION").into()) }),
    }
}

pub fn initialized(server: &Server) {
    let (peer, host) = (server.peer(), || server.host.clone());
    tokio::spawn(watch_disk(host()));
    tokio::spawn(background::run(host()));
    tokio::spawn(checks::run(host()));
    if peer.is_pushed_to {
        tokio::spawn(push::run(server.clone()));
    }
    if peer.options["status"] == true {
        tokio::spawn(status::notify(server.clone()));
    }
    if peer.can("/window/workDoneProgress") {
        tokio::spawn(status::show_progress(server.clone()));
    }
    tokio::spawn(status::request_refreshes(server.clone()));
    if peer.can("/workspace/didChangeWatchedFiles/dynamicRegistration") {
        let ontologies = format!("**/*.{{{},gz}}", Format::extensions().collect::<Vec<_>>().join(","));
        let watchers =
            [ontologies, format!("**/{}", Catalog::FILE_NAME)].map(|pattern| json!({ "globPattern": pattern }));
        register(server, "workspace/didChangeWatchedFiles", json!({ "watchers": watchers }));
    }
}

/// Offers a capability after the start.
pub fn register(server: &Server, method: &str, options: Value) {
    let registration = Registration { id: method.into(), method: method.into(), register_options: Some(options) };
    let client = server.client.clone();
    tokio::spawn(async move { client.register_capability(vec![registration]).await });
}

async fn watch_disk(host: Arc<Host>) {
    for round in 0u64.. {
        tokio::time::sleep(DISK_INTERVAL).await;
        let host = host.clone();
        let _ = tokio::task::spawn_blocking(move || host.look_at_disk(round % 8 == 0)).await;
    }
}

pub fn configure(server: &Server, settings: &Value) {
    if let Some(owner) = settings.get("idRange") {
        let owner = owner.as_str().filter(|owner| !owner.is_empty()).map(str::to_owned);
        server.host.change(|state| state.documents.range_owner = owner);
    }
    let budget = settings["budget"].as_f64().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    if let Some(budget) = budget.filter(|&budget| budget != server.host.state.read().budget) {
        server.host.change(|state| {
            state.budget = budget;
            state.restart();
        });
    }
}

pub fn files_changed(server: &Server, params: DidChangeWatchedFilesParams) {
    server.host.change(|state| {
        for change in &params.changes {
            state.workspace.touch(&canonical(&path_of(&change.uri)));
        }
        state.refresh();
    });
}

pub fn folders_changed(server: &Server, params: DidChangeWorkspaceFoldersParams) {
    server.host.change(|state| {
        let [removed, added] =
            [params.event.removed, params.event.added].map(|all| folders(state, all.iter().map(|it| &it.uri)));
        let all =
            state.workspace.folders().iter().filter(|folder| !removed.contains(folder)).cloned().chain(added).collect();
        state.workspace.set_folders(all);
    });
}
