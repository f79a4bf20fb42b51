//! `eland.lcs`: the edit that defines the least common subsumer of classes that the user has picked.

use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use crate::ide::lcs::{Request, given_name, operand, term};
use crate::lsp::server::{At, Server, refusal};
use crate::lsp::view::View;
use crate::reasoner::Reasoner;

#[derive(Deserialize)]
struct Params {
    uri: Url,
    /// Each a concept as the file would spell it, a full IRI or a label.
    classes: Vec<String>,
    name: Option<String>,
    depth: Option<u32>,
    #[serde(default)]
    simple: bool,
}

pub async fn lcs(server: &Server, argument: Value) -> Result<Option<Value>> {
    let params: Params = crate::lsp::server::argument(argument)?;
    if params.classes.len() < 2 {
        return Err(refusal("a common subsumer takes two or more classes"));
    }
    let at = At::Document(params.uri.clone());
    let answer = server.with_reasoner(at, move |view, reasoner| Some(answer(view, reasoner, &params).map_err(refusal)));
    answer.await?.transpose()
}

fn answer(view: &View, reasoner: &mut Reasoner, params: &Params) -> std::result::Result<Value, String> {
    let cx = &view.cx;
    cx.file.editable()?;
    let operands = params.classes.iter().map(|text| operand(cx, text)).collect::<std::result::Result<Vec<_>, _>>()?;
    let name = params.name.as_deref().map(|text| given_name(cx, text)).transpose()?;
    let request = Request { name, depth: params.depth, ..Request::of(operands) };
    let mut added = term::add(cx, reasoner, &request, params.simple, None)?;
    added.notes.extend(params.simple.then(|| "this is the simple form, which may not be least".into()));
    Ok(super::terms::answer(view, added))
}
