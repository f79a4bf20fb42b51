//! `textDocument/prepareTypeHierarchy`, `typeHierarchy/supertypes` and `typeHierarchy/subtypes`

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::lenses::ClassIn;
use crate::ide::hierarchy::{self, Direction};
use crate::ide::{navigation, symbols};
use crate::lsp::server::Server;
use crate::lsp::view::View;
use crate::model::{EntityKind, Iri};

/// None for a built-in class that no file mentions.
fn item(view: &View, class: Iri, is_inferred: bool) -> Option<TypeHierarchyItem> {
    let symbol = symbols::of_entity(&view.cx, EntityKind::Class.entity(class))?;
    let details = symbol.detail.into_iter().chain(is_inferred.then(|| "(inferred)".to_owned()));
    let text_document = TextDocumentIdentifier::new(view.state.uri(view.cx.file.id));
    let Location { uri, range } = view.location(symbol.range);
    Some(TypeHierarchyItem {
        name: symbol.name,
        kind: SymbolKind::CLASS,
        // The field should be a list, and lsp-types has it as one tag.
        tags: None,
        detail: details.reduce(|first, second| format!("{first} {second}")),
        uri,
        range,
        selection_range: range,
        data: Some(serde_json::json!(ClassIn { text_document, iri: class.to_string() })),
    })
}

pub async fn prepare(server: &Server, params: TypeHierarchyPrepareParams) -> Result<Option<Vec<TypeHierarchyItem>>> {
    let answer = server.with_text(params.text_document_position_params, |view| {
        Some(vec![item(view, navigation::class_at(&view.cx, view.range.start())?, false)?])
    });
    answer.await
}

pub async fn neighbours(
    server: &Server,
    of: TypeHierarchyItem,
    direction: Direction,
) -> Result<Option<Vec<TypeHierarchyItem>>> {
    let ClassIn { text_document, iri } = crate::lsp::server::argument(of.data.unwrap_or_default())?;
    let answer = server.with_reasoner(text_document, move |view, reasoner| {
        let nodes = hierarchy::neighbours(&view.cx, reasoner, Iri::existing(&iri)?, direction);
        Some(nodes.into_iter().filter_map(|node| item(view, node.iri, node.is_inferred)).collect())
    });
    answer.await
}
