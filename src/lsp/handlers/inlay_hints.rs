//! `textDocument/inlayHint`

use std::time::Duration;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::ide::inlay_hints::{HintKind, inlay_hints};
use crate::ide::schedule::Stage;
use crate::lsp::server::{At, Server};
use crate::syntax::TextRange;

/// Neovim asks for the hints of the whole file.
const SHOWN_STATEMENTS: usize = 1000;

pub async fn hints(server: &Server, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
    // A client that can be told to ask again gets the labels now, and the parents then.
    let milliseconds = if server.peer().can("/workspace/inlayHint/refreshSupport") { 10 } else { 1000 };
    let patience = (Stage::Saturated, Duration::from_millis(milliseconds));
    let answer =
        server.with_reasoner_if_quick(At::Range(params.text_document.uri, params.range), patience, |view, reasoner| {
            let all = inlay_hints(&view.cx, reasoner.as_deref(), view.part_of(view.range, SHOWN_STATEMENTS));
            let hints = all.into_iter().map(|hint| InlayHint {
                position: view.lsp_range(view.cx.file.at(TextRange::empty(hint.offset))).start,
                label: hint.text.into(),
                kind: (hint.kind == HintKind::Parents).then_some(InlayHintKind::TYPE),
                text_edits: (!hint.edits.is_empty()).then(|| hint.edits.iter().map(|it| view.text_edit(it)).collect()),
                tooltip: (hint.kind == HintKind::Parents).then(|| "Inferred, and not stated".to_owned().into()),
                padding_left: Some(true),
                padding_right: None,
                data: None,
            });
            Some(hints.collect())
        });
    answer.await
}
