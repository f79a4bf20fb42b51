//! `textDocument/prepareRename` and `textDocument/rename`

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, WorkspaceEdit};

use crate::ide::rename;
use crate::lsp::Server;
use crate::lsp::ask::refusal;

pub async fn prepare(server: &Server, at: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
    let answer = server.with_text(at, |view| {
        Some(rename::prepare(&view.cx, view.range.start())?.map(|(range, placeholder)| {
            PrepareRenameResponse::RangeWithPlaceholder { range: view.lsp_range(range), placeholder }
        }))
    });
    answer.await?.transpose().map_err(refusal)
}

pub async fn rename(server: &Server, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let answer = server.with_text(params.text_document_position, move |view| {
        Some(rename::rename(&view.cx, view.range.start(), &params.new_name)?.map(|edits| view.workspace_edit(&edits)))
    });
    answer.await?.transpose().map_err(refusal)
}
