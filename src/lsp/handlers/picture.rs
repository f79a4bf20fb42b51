//! `eland.picture`: the pictures of concepts, and of their least common subsumer.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextDocumentIdentifier;

use crate::ide::lcs::operand;
use crate::ide::picture::{self, Drawing, Edge, Element};
use crate::lsp::server::{self, Server, refusal};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params {
    text_document: TextDocumentIdentifier,
    concepts: Vec<String>,
    #[serde(default)]
    lcs: bool,
    depth: Option<u32>,
}

pub async fn picture(server: &Server, argument: Value) -> Result<Option<Value>> {
    let Params { text_document, concepts, lcs, depth } = server::argument(argument)?;
    if lcs && concepts.len() < 2 {
        return Err(refusal("a common subsumer takes two or more classes"));
    }
    let answer = server.with_reasoner(text_document, move |view, reasoner| {
        let concepts: Result<Vec<_>> = concepts.iter().map(|text| operand(&view.cx, text).map_err(refusal)).collect();
        Some(concepts.map(|concepts| {
            let drawings = picture::drawings(&view.cx, reasoner, &concepts, lcs, depth);
            json!({
                "drawings": Value::from_iter(drawings.iter().map(drawing)),
                "text": picture::text(&drawings),
                "dot": picture::dot(&drawings),
            })
        }))
    });
    answer.await?.transpose()
}

fn drawing(Drawing { title, notes, elements }: &Drawing) -> Value {
    let edge = |Edge { role, count, successors }: &Edge| {
        let successors =
            successors.iter().map(|it| json!({ "element": it.element, "copies": it.copies, "first": it.is_first }));
        json!({ "role": role, "count": count, "successors": Value::from_iter(successors) })
    };
    let element = |Element { name, classes, edges, remarks }: &Element| json!({ "name": name, "classes": classes, "edges": Value::from_iter(edges.iter().map(edge)), "remarks": remarks });
    json!({ "title": title, "notes": notes, "elements": Value::from_iter(elements.iter().map(element)) })
}
