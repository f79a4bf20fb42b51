//! Folding ranges, selection ranges and formatting.

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::ide::folding::{self, FoldKind};
use crate::ide::outline::SHOWN_STATEMENTS;
use crate::ide::{formatting, selection};
use crate::lsp::documents::text_range;
use crate::lsp::server::{At, Server};

pub async fn folding(server: &Server, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
    server.give_way(&params.text_document).await;
    let answer = server.with_text(params.text_document, |view| {
        let all = folding::folds(&view.cx, view.part(SHOWN_STATEMENTS)).into_iter().map(|fold| FoldingRange {
            start_line: fold.first,
            end_line: fold.last,
            kind: match fold.kind {
                FoldKind::Statements => None,
                FoldKind::Comment => Some(FoldingRangeKind::Comment),
                FoldKind::Header => Some(FoldingRangeKind::Imports),
            },
            ..Default::default()
        });
        Some(all.collect())
    });
    answer.await
}

pub async fn selection(server: &Server, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
    /// JSON readers limit how deep they nest.
    const MOST_STEPS: usize = 64;
    let answer = server.with_text(params.text_document, move |view| {
        let chains = params.positions.iter().map(|&at| {
            let offset = text_range(view.cx.file, Range::new(at, at), view.peer.encoding).start();
            let outermost_first = selection::selections(&view.cx, offset).into_iter().take(MOST_STEPS).rev();
            outermost_first.fold(None, |parent: Option<SelectionRange>, range| {
                Some(SelectionRange { range: view.lsp_range(view.cx.file.at(range)), parent: parent.map(Box::new) })
            })
        });
        chains.collect()
    });
    answer.await
}

/// Without a range, the whole document.
pub async fn format(
    server: &Server,
    document: TextDocumentIdentifier,
    range: Option<Range>,
) -> Result<Option<Vec<TextEdit>>> {
    let at = range.map_or(At::Document(document.uri.clone()), |range| At::Range(document.uri, range));
    let answer = server.with_text(at, move |view| {
        let range = range.map_or(view.cx.file.whole().range, |_| view.range);
        view.cx.file.is_el().then(|| formatting::format(&view.cx, range).iter().map(|it| view.text_edit(it)).collect())
    });
    answer.await
}
