//! `textDocument/prepareRename` and `textDocument/rename`

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, WorkspaceEdit};

use crate::ide::rename;
use crate::lsp::server::{At, Server, refusal};

pub async fn prepare(server: &Server, at: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
    let answer = server.with_text(at, |view| {
        Some(rename::prepare(&view.cx, view.range.start())?.map(|(range, placeholder)| {
            PrepareRenameResponse::RangeWithPlaceholder { range: view.lsp_range(range), placeholder }
        }))
    });
    answer.await?.transpose().map_err(refusal)
}

/// Lets go of the closed files that a rename had to reach, also if the request is cancelled.
struct Importers<'a>(&'a Server);

impl Drop for Importers<'_> {
    fn drop(&mut self) {
        self.0.host.change(|state| state.workspace.unload_importers());
    }
}

pub async fn rename(server: &Server, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let uri = params.text_document_position.text_document.uri.clone();
    let found = server.with_text(params.text_document_position, |view| {
        Some((rename::subject(&view.cx, view.range.start())?, view.range, view.state.workspace.revision()))
    });
    let Some((name, range, revision)) = found.await? else { return Ok(None) };
    server.host.look_at_disk(true);
    server.host.change(|state| state.workspace.load_importers(name));
    let _importers = Importers(server);
    let answer = server.with_text(At::Earlier(uri, range, revision), move |view| {
        Some(rename::rename(&view.cx, view.range.start(), &params.new_name)?.map(|edits| view.workspace_edit(&edits)))
    });
    answer.await?.transpose().map_err(refusal)
}
