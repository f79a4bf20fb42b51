//! Definitions, declarations, references, highlights and links.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::ide::{Context, navigation};
use crate::lsp::server::Server;
use crate::syntax::TextSize;
use crate::workspace::FileRange;

pub async fn go_to(
    server: &Server,
    params: GotoDefinitionParams,
    targets: fn(&Context, TextSize) -> Vec<FileRange>,
) -> Result<Option<GotoDefinitionResponse>> {
    let answer = server.with_text(params.text_document_position_params, move |view| {
        let all: Vec<Location> =
            targets(&view.cx, view.range.start()).into_iter().map(|it| view.location(it)).collect();
        (!all.is_empty()).then(|| all.into())
    });
    answer.await
}

pub async fn references(server: &Server, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    let answer = server.with_text(params.text_document_position, move |view| {
        let all = navigation::references(&view.cx, view.range.start(), params.context.include_declaration)?;
        Some(all.into_iter().take_while(|_| !view.cx.budget.is_cancelled()).map(|it| view.location(it)).collect())
    });
    answer.await
}

pub async fn highlights(server: &Server, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
    let answer = server.with_text(params.text_document_position_params, |view| {
        let all = navigation::highlights(&view.cx, view.range.start())?.into_iter().map(|(range, is_subject)| {
            let kind = if is_subject { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ };
            DocumentHighlight { range: view.lsp_range(range), kind: Some(kind) }
        });
        Some(all.collect())
    });
    answer.await
}

pub async fn links(server: &Server, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
    let answer = server.with_text(params.text_document, |view| {
        let all = navigation::links(&view.cx).into_iter().map(|(range, target)| DocumentLink {
            range: view.lsp_range(range),
            target: Some(view.state.uri(target.file)),
            tooltip: None,
            data: None,
        });
        Some(all.collect())
    });
    answer.await
}
