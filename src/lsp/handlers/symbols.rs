//! `textDocument/documentSymbol`, `workspace/symbol` and `eland/search`

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use crate::ide::outline::SHOWN_STATEMENTS;
use crate::ide::search::{ALL_KINDS, kind_name, search};
use crate::ide::symbols::{self, Symbol};
use crate::ide::{labels, navigation};
use crate::lsp::server::{At, Server};
use crate::lsp::view::View;
use crate::model::EntityKind;

fn kind(symbol: &Symbol) -> SymbolKind {
    match symbol.kind {
        Some(EntityKind::Class) => SymbolKind::CLASS,
        Some(EntityKind::Role | EntityKind::DataProperty) => SymbolKind::PROPERTY,
        Some(EntityKind::AnnotationProperty) => SymbolKind::FIELD,
        Some(EntityKind::Individual) => SymbolKind::ENUM_MEMBER,
        Some(EntityKind::Datatype) => SymbolKind::STRUCT,
        None => SymbolKind::BOOLEAN,
    }
}

#[expect(deprecated, reason = "the field must be given")]
fn flat(view: &View, symbol: Symbol) -> SymbolInformation {
    SymbolInformation {
        kind: kind(&symbol),
        tags: symbol.is_deprecated.then(|| vec![SymbolTag::DEPRECATED]),
        deprecated: None,
        location: view.location(symbol.range),
        name: symbol.name,
        container_name: symbol.detail,
    }
}

#[expect(deprecated, reason = "the field must be given")]
fn nested(view: &View, symbol: Symbol) -> DocumentSymbol {
    DocumentSymbol {
        kind: kind(&symbol),
        tags: symbol.is_deprecated.then(|| vec![SymbolTag::DEPRECATED]),
        deprecated: None,
        range: view.lsp_range(symbol.range),
        selection_range: view.lsp_range(symbol.focus),
        name: symbol.name,
        detail: symbol.detail,
        children: None,
    }
}

pub async fn of_document(server: &Server, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
    server.give_way(&params.text_document).await;
    let answer = server.with_text(params.text_document, |view| {
        let all = symbols::of_file(&view.cx, view.part(SHOWN_STATEMENTS))
            .into_iter()
            .take_while(|_| !view.cx.budget.is_cancelled());
        Some(match view.peer.can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
            true => DocumentSymbolResponse::Nested(all.map(|symbol| nested(view, symbol)).collect()),
            false => DocumentSymbolResponse::Flat(all.map(|symbol| flat(view, symbol)).collect()),
        })
    });
    answer.await
}

pub async fn of_workspace(server: &Server, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
    let answer = server.with_text(At::Focus, move |view| {
        let others = view.state.workspace.ontologies().filter(|other| other.id() != view.cx.ontology.id());
        let others = others.map(|other| view.state.context(other, other.root().id, &view.cx.budget));
        let contexts: Vec<_> = std::iter::once(view.cx.in_file(view.cx.file.id)).chain(others).collect();
        Some(symbols::matching(&contexts, params.query.trim()).into_iter().map(|symbol| flat(view, symbol)).collect())
    });
    answer.await
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SearchParams {
    text_document: TextDocumentIdentifier,
    query: String,
    kind: Option<String>,
    limit: Option<usize>,
}

impl Server {
    pub async fn search(
        &self,
        SearchParams { text_document, query, kind, limit }: SearchParams,
    ) -> Result<Option<Vec<Value>>> {
        let kinds = match kind.map(|wanted| ALL_KINDS.iter().find(|&&it| kind_name(it) == wanted).ok_or(wanted)) {
            Some(Ok(&kind)) => vec![kind],
            Some(Err(unknown)) => return Err(Error::invalid_params(format!("there is no kind {unknown:?}"))),
            None => ALL_KINDS.to_vec(),
        };
        let answer = self.with_text(text_document, move |view| {
            let (cx, printer) = (&view.cx, view.cx.printer());
            let hits = search(cx, query.trim(), &kinds, limit.unwrap_or(50)).into_iter();
            let items = hits.take_while(|_| !cx.budget.is_cancelled()).map(|hit| {
                let (iri, label) = (hit.entity.iri, cx.ontology.label(hit.entity.iri));
                json!({
                    "iri": iri.as_str(),
                    "name": printer.name(iri),
                    "label": label.map(labels::on_one_line),
                    "synonym": hit.text.filter(|&text| Some(text) != label),
                    "kind": kind_name(hit.entity.kind),
                    "deprecated": cx.ontology.is_deprecated(iri),
                    "location": navigation::home(cx.ontology, hit.entity).map(|home| view.location(home.range())),
                })
            });
            Some(items.collect())
        });
        answer.await
    }
}
