//! Pushes diagnostics, in stages where reasoning takes long. What the reasoner last found stays up meanwhile.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashMap;
use tokio::time::{Instant, timeout, timeout_at};
use tower_lsp::lsp_types::{PublishDiagnosticsParams, Url};

use super::documents::{Host, State};
use super::server::Server;
use super::view::View;
use crate::ide::diagnostics::{self, Code, Diagnostic, Selection};
use crate::reasoner::Budget;
use crate::syntax::TextRange;
use crate::workspace::{FileId, OntologyId, Revision};

/// How long a push waits for reasoning to finish, so that a quick edit gets just one.
const PATIENCE: Duration = Duration::from_millis(100);
/// The same, when there is a syntax error to show.
const URGENT_PATIENCE: Duration = Duration::from_millis(10);
/// How often a push of syntax errors alone looks whether the rest is ready.
const POLL: Duration = Duration::from_millis(25);

/// What the client was last told of a file.
#[derive(Clone)]
struct Pushed {
    params: PublishDiagnosticsParams,
    diagnostics: Vec<Diagnostic>,
    revision: Revision,
    /// The state of each of its ontologies; none while more than the syntax errors is still to come.
    versions: Vec<(OntologyId, u64)>,
}

type AllPushed = FxHashMap<FileId, Arc<Pushed>>;

pub async fn run(server: Server) {
    let Server { host, client, .. } = server.clone();
    let (mut changes, mut all) = (host.changes.subscribe(), AllPushed::default());
    loop {
        let since = Instant::now();
        while let Some(patience) = patience(&host)
            && timeout_at(since + patience, changes.changed()).await.is_ok()
        {}
        changes.mark_unchanged();
        let (own, before) = (server.clone(), all.clone());
        let gathered = tokio::task::spawn_blocking(move || {
            let budget = Budget::unlimited();
            own.host.read(&budget, |state| gather(&own, state, &before, &budget))
        });
        if let Ok(Some(now)) = gathered.await {
            let is_kept = |uri: &Url| now.values().any(|pushed| pushed.params.uri == *uri);
            for gone in all.values().filter(|old| !old.params.diagnostics.is_empty() && !is_kept(&old.params.uri)) {
                client.publish_diagnostics(gone.params.uri.clone(), Vec::new(), None).await;
            }
            for (file, Pushed { params, .. }) in now.iter().map(|(file, pushed)| (file, &**pushed)) {
                let is_news = match all.get(file) {
                    Some(old) => old.params != *params,
                    None => params.version.is_some() || !params.diagnostics.is_empty(),
                };
                if is_news {
                    client.publish_diagnostics(params.uri.clone(), params.diagnostics.clone(), params.version).await;
                }
            }
            all = now;
        }
        // Nothing says that the lints have caught up.
        match all.values().any(|pushed| pushed.versions.is_empty()) {
            true => _ = timeout(POLL, changes.changed()).await,
            false => _ = changes.changed().await,
        }
    }
}

/// None when there is nothing to wait for.
fn patience(host: &Host) -> Option<Duration> {
    let state = host.state.read();
    let file = state.documents.focus().filter(|&file| !state.is_finished(file))?;
    let is_urgent = state.is_reading() || !state.workspace.ontologies_of(file).all(|ontology| ontology.is_whole());
    Some(if is_urgent { URGENT_PATIENCE } else { PATIENCE })
}

fn gather(server: &Server, state: &State, before: &AllPushed, budget: &Budget) -> AllPushed {
    let of = |file: FileId| {
        let (old, version) = (before.get(&file), state.documents.of(file).map(|document| document.version));
        let view = View::new(state, server.peer(), file, TextRange::default(), budget)?;
        let is_behind = state.is_far_behind(file);
        let ontologies = state.workspace.ontologies_of(file).map(|ontology| ontology.id()).filter(|_| !is_behind);
        let versions: Vec<_> = ontologies.map(|id| (id, state.sessions[&id].summary().findings_version)).collect();
        let is_current = |old: &&Arc<Pushed>| old.params.version == version && (is_behind || old.versions == versions);
        if let Some(old) = old.filter(is_current) {
            // It stands for now, but must not pass for complete, or nothing would look again.
            let kept =
                if old.versions == versions { old.clone() } else { Arc::new(Pushed { versions, ..(**old).clone() }) };
            return Some((file, kept));
        }
        let diagnostics = match is_behind {
            true => diagnostics::syntax_errors(&view.cx).into_iter().chain(carried_over(&view, old)).collect(),
            false => diagnostics::of_file(&view.contexts_of(file), Selection::Nearest),
        };
        let params = PublishDiagnosticsParams::new(
            state.uri(file),
            diagnostics.iter().map(|it| view.diagnostic(it)).collect(),
            version,
        );
        Some((file, Arc::new(Pushed { params, diagnostics, revision: state.workspace.revision(), versions })))
    };
    state.workspace.files().filter_map(|file| of(file.id)).collect()
}

/// The old diagnostics that are not about syntax, where their text is now.
fn carried_over(view: &View, old: Option<&Arc<Pushed>>) -> Vec<Diagnostic> {
    let Some(old) = old else { return Vec::new() };
    let is_renewed =
        |code| matches!(code, Code::Syntax | Code::UnknownPrefix | Code::Limit | Code::Import | Code::UnknownAllowance);
    let moved = old.diagnostics.iter().filter(|it| !is_renewed(it.code)).filter_map(|diagnostic| {
        let range = view.cx.file.rebase(diagnostic.range.range, old.revision).filter(|range| !range.is_empty())?;
        Some(Diagnostic { range: view.cx.file.at(range), related: Vec::new(), ..diagnostic.clone() })
    });
    moved.collect()
}
