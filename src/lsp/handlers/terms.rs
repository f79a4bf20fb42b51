//! The commands that add a term, make one obsolete, add or remove an axiom, and bring a term into view.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Command, MessageType, ShowDocumentParams, Url};

use crate::ide::lcs::{capitalized, operand};
use crate::ide::search::ALL_KINDS;
use crate::ide::terms::{self, NewTerm, TermEdit};
use crate::ide::{labels, naming, navigation};
use crate::lsp::server::{At, Server, argument, refusal};
use crate::lsp::view::View;
use crate::model::Iri;

pub const SHOW: &str = "eland.showTerm";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params {
    uri: Url,
    term: Option<String>,
    label: Option<String>,
    #[serde(default)]
    parents: Vec<String>,
    range: Option<String>,
    replaced_by: Option<String>,
    add: Option<String>,
    remove: Option<String>,
    #[serde(default)]
    notes: Vec<String>,
}

/// What a client runs after the edits about a term.
pub fn show_command(view: &View, name: Iri, notes: &[String]) -> Command {
    let argument = json!({ "uri": view.state.uri(view.cx.file.id), "term": name.as_str(), "notes": notes });
    Command::new("Show the term".into(), SHOW.into(), Some(vec![argument]))
}

/// The client applies `edit`, and then runs `command`.
pub fn answer(view: &View, TermEdit { name, edits, notes }: TermEdit) -> Value {
    let (edit, command) = (view.workspace_edit(&edits), show_command(view, name, &notes));
    json!({ "edit": edit, "name": view.cx.printer().name(name), "notes": notes, "command": command })
}

async fn run(
    server: &Server,
    params: Value,
    command: fn(&View, &Params) -> std::result::Result<Value, String>,
) -> Result<Option<Value>> {
    let params: Params = argument(params)?;
    server
        .with_text(At::Document(params.uri.clone()), move |view| Some(command(view, &params).map_err(refusal)))
        .await?
        .transpose()
}

pub async fn new(server: &Server, params: Value) -> Result<Option<Value>> {
    let add = |view: &View, params: &Params| {
        let mut cx = view.cx.in_file(view.cx.file.id);
        cx.range_owner = params.range.clone().or(cx.range_owner);
        let parents = params.parents.iter().map(|text| operand(&cx, text)).collect::<std::result::Result<_, _>>()?;
        let term = NewTerm { label: params.label.clone().unwrap_or_default(), parents, ..NewTerm::default() };
        Ok(answer(view, terms::new_term(&cx, &term, None)?))
    };
    run(server, params, add).await
}

pub async fn obsolete(server: &Server, params: Value) -> Result<Option<Value>> {
    let obsolete = |view: &View, params: &Params| {
        let term = naming::term(&view.cx, params.term.as_deref().unwrap_or_default(), ALL_KINDS)?;
        let replacement =
            params.replaced_by.as_ref().map(|text| naming::term(&view.cx, text, &[term.kind])).transpose()?;
        Ok(answer(view, terms::obsolete(&view.cx, term, replacement.map(|it| it.iri))?))
    };
    run(server, params, obsolete).await
}

pub async fn edit_axiom(server: &Server, params: Value) -> Result<Option<Value>> {
    let edit = |view: &View, params: &Params| {
        let read =
            |text: &str| naming::statements(&view.cx, text).map_err(|error| format!("cannot read `{text}`: {error}"));
        let (edits, notes) = match (&params.add, &params.remove) {
            (Some(text), None) => terms::add_axioms(&view.cx, read(text)?, false)?,
            (None, Some(text)) => (terms::remove_axioms(&view.cx, &read(text)?)?, Vec::new()),
            _ => return Err("either `add` or `remove` is needed".into()),
        };
        Ok(json!({ "edit": view.workspace_edit(&edits), "notes": notes }))
    };
    run(server, params, edit).await
}

/// The owners of the id ranges, and the author's own if that is known.
pub async fn owners(server: &Server, params: Value) -> Result<Option<Value>> {
    let list = |view: &View, _: &Params| {
        let ranges = terms::ranges(&view.cx)?;
        let own = ranges.as_ref().and_then(|ranges| terms::owner(&view.cx, ranges).ok());
        Ok(json!({ "owners": ranges.as_ref().map(|it| it.owners()).unwrap_or_default(), "own": own }))
    };
    run(server, params, list).await
}

/// Selects a term's label, or else its name, and shows the notes.
pub async fn show(server: &Server, params: Value) -> Result<Option<Value>> {
    let Params { uri, term, notes, .. } = argument(params)?;
    let place = server.with_text(At::Document(uri), move |view| {
        let (cx, name) = (&view.cx, Iri::existing(term.as_deref()?)?);
        let home = navigation::home(cx.ontology, cx.ontology.kinds(name).min()?.entity(name))?;
        let own = cx.ontology.statements_in(home.chunk.file.id, name).into_iter().flat_map(labels::stated_in);
        Some(view.location(own.map(|(.., at)| labels::unquoted(cx.ontology, at)).next().unwrap_or(home.range())))
    });
    let (place, server) = (place.await?, server.clone());
    let answer = json!(place);
    // The client may wait for this answer before it takes a request.
    tokio::spawn(async move {
        if let Some(place) = place.filter(|_| server.peer().can("/window/showDocument/support")) {
            let params = ShowDocumentParams {
                uri: place.uri,
                external: None,
                take_focus: Some(true),
                selection: Some(place.range),
            };
            let _ = server.client.show_document(params).await;
        }
        if !notes.is_empty() {
            // VS Code runs the links in a message, and a label may look like one.
            let message = capitalized(&notes.join("; ")).replace("](", "] (");
            server.client.show_message(MessageType::INFO, message + ".").await;
        }
    });
    Ok(Some(answer))
}
