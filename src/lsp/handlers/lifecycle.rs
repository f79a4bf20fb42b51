//! Starting up, settings, and what changes outside the editor.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::lsp_types::*;

use crate::formats::{Catalog, Format};
use crate::lsp::capabilities::{self, Peer};
use crate::lsp::documents::path_of;
use crate::lsp::host::Host;
use crate::lsp::{Server, chores, push, status};
use crate::workspace::canonical;

/// Many clients watch no files, so the server looks for itself.
const DISK_INTERVAL: Duration = Duration::from_millis(300);

fn folders<'a>(uris: impl IntoIterator<Item = &'a Url>) -> impl Iterator<Item = PathBuf> {
    uris.into_iter().map(path_of).filter(|path| path.is_absolute()).map(|path| canonical(&path))
}

pub fn initialize(server: &Server, params: InitializeParams) -> InitializeResult {
    server.host.meet(Peer::of(&params));
    let named = params.workspace_folders.iter().flatten().map(|folder| &folder.uri);
    let mut folders: Vec<PathBuf> = folders(params.root_uri.iter().chain(named)).collect();
    folders.dedup();
    server.host.change(|state| state.workspace.set_folders(folders));
    configure(server, &server.host.peer().options);
    InitializeResult {
        capabilities: capabilities::offered(server.host.peer()),
        server_info: Some(ServerInfo { name: "eland".into(), version: Some(env!("CARGO_PKG_VERSION").into()) }),
    }
}

pub fn initialized(server: &Server) {
    let (peer, host, client) = (server.host.peer(), || server.host.clone(), || server.client.clone());
    tokio::spawn(watch_disk(host()));
    tokio::spawn(chores::run(host()));
    if peer.is_pushed_to {
        tokio::spawn(push::run(host(), client()));
    }
    if peer.options["status"] == true {
        tokio::spawn(status::notify(host(), client()));
    }
    if peer.can("/window/workDoneProgress") {
        tokio::spawn(status::show_progress(host(), client()));
    }
    tokio::spawn(status::request_refreshes(host(), client()));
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
        params.changes.iter().for_each(|change| state.workspace.touch(&canonical(&path_of(&change.uri))));
        state.refresh();
    });
}

pub fn folders_changed(server: &Server, params: DidChangeWorkspaceFoldersParams) {
    let removed: Vec<PathBuf> = folders(params.event.removed.iter().map(|folder| &folder.uri)).collect();
    server.host.change(|state| {
        let kept = state.workspace.folders().iter().filter(|folder| !removed.contains(folder)).cloned();
        let all = kept.chain(folders(params.event.added.iter().map(|folder| &folder.uri))).collect();
        state.workspace.set_folders(all);
    });
}
