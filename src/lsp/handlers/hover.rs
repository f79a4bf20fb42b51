//! `textDocument/hover`

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Hover, HoverContents, HoverParams};

use crate::ide::hover;
use crate::lsp::peer::Peer;
use crate::lsp::server::Server;

pub async fn hover(server: &Server, params: HoverParams) -> Result<Option<Hover>> {
    let answer = server.with_reasoner(params.text_document_position_params, |view, reasoner| {
        let hover = hover::hover(&super::explain::with_links(view), reasoner, view.range.start())?;
        Some(Hover {
            contents: HoverContents::Markup(view.markup(Peer::HOVER_FORMATS, hover.markdown)),
            range: Some(view.lsp_range(hover.range)),
        })
    });
    answer.await
}
