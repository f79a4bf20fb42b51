//! `textDocument/codeLens` and `codeLens/resolve`

use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::ide::lenses::{self, Lens};
use crate::lsp::server::Server;
use crate::lsp::view::View;
use crate::model::Iri;
use crate::reasoner::Reasoner;

const SHOW_HIERARCHY: &str = "eland.showHierarchy";

/// Neovim resolves every lens that it gets.
const SHOWN_STATEMENTS: usize = 1000;
/// In a larger ontology, subclasses are counted only when a lens is resolved.
const FEW_CLASSES: usize = 500;

/// A class in the ontology of a document: the argument of the client's command, and what finds a lens again.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ClassIn {
    pub text_document: TextDocumentIdentifier,
    pub iri: String,
}

/// For a client that lacks the command, just the title.
fn show_hierarchy(view: &View, reasoner: &Reasoner, class: Iri, argument: serde_json::Value) -> Command {
    let is_known = view.peer.has_command(SHOW_HIERARCHY);
    let command = if is_known { SHOW_HIERARCHY } else { "" };
    Command::new(lenses::subclasses(reasoner, class), command.into(), is_known.then(|| vec![argument]))
}

pub async fn list(server: &Server, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
    let document = params.text_document;
    server.give_way(&document).await;
    let uri = document.uri.clone();
    let answer = server.with_reasoner(document.clone(), move |view, reasoner| {
        let all = lenses::lenses(&view.cx, reasoner, view.part(SHOWN_STATEMENTS));
        let converted = all.into_iter().map(|(place, lens)| {
            let (command, data) = match lens {
                Lens::Test(title) => (Some(Command::new(title.into(), String::new(), None)), None),
                Lens::Subclasses(class) => {
                    let argument =
                        serde_json::json!(ClassIn { text_document: document.clone(), iri: class.to_string() });
                    match reasoner.class_count() <= FEW_CLASSES {
                        true => (Some(show_hierarchy(view, reasoner, class, argument)), None),
                        false => (None, Some(argument)),
                    }
                }
            };
            CodeLens { range: view.lsp_range(place), command, data }
        });
        Some(converted.collect::<Vec<_>>())
    });
    let Some(mut all) = answer.await? else { return Ok(None) };
    all.extend(super::impact::lens(server, uri).await?);
    Ok(Some(all))
}

pub async fn resolve(server: &Server, lens: CodeLens) -> Result<CodeLens> {
    let Some(data) = lens.data.clone() else { return Ok(lens) };
    let ClassIn { text_document, iri } = crate::lsp::server::argument(data.clone())?;
    let command = server.with_reasoner(text_document, move |view, reasoner| {
        Some(show_hierarchy(view, reasoner, Iri::existing(&iri)?, data.clone()))
    });
    Ok(CodeLens { command: command.await?, ..lens })
}
