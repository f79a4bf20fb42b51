//! `eland.query`: where any concept lies in the taxonomy.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextDocumentIdentifier;

use super::hierarchy;
use crate::ide::hierarchy::{individual, node};
use crate::ide::lcs::operand;
use crate::lsp::server::{Server, refusal};
use crate::model::Iri;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params {
    text_document: TextDocumentIdentifier,
    concept: String,
}

pub async fn query(server: &Server, argument: Value) -> Result<Option<Value>> {
    let Params { text_document, concept } = crate::lsp::server::argument(argument)?;
    let answer = server.with_reasoner(text_document, move |view, reasoner| {
        let cx = &view.cx;
        let parsed = operand(cx, &concept).map_err(refusal);
        Some(parsed.map(|concept| {
            let placement = reasoner.place(&concept, &cx.budget);
            let classes = |names: &[Iri]| -> Vec<_> {
                let names = names.iter().take_while(|_| !cx.budget.is_cancelled());
                names.map(|&name| hierarchy::convert(view, node(cx, reasoner, name))).collect()
            };
            let instances = placement.instances.iter().map(|&name| hierarchy::convert(view, individual(cx, name)));
            json!({
                "satisfiable": placement.satisfiable,
                "complete": placement.complete && cx.ontology.is_whole(),
                "equivalents": classes(&placement.equivalents),
                "parents": classes(&placement.parents),
                "children": classes(&placement.children),
                "instances": instances.collect::<Vec<_>>(),
            })
        }))
    });
    answer.await?.transpose()
}
