//! `eland.explain`, and the links and actions that lead to it.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{CodeAction, CodeActionKind, Position, Range, Url};

use super::reports;
use crate::ide::explanation::{self, Medium};
use crate::ide::schedule::CancelOnDrop;
use crate::ide::{Context, naming, why};
use crate::lsp::server::{At, Server, refusal};
use crate::lsp::view::View;
use crate::model::Axiom;
use crate::reasoner::{Budget, Reasoner};
use crate::services::explain::{Explanation, Inquiry, Limits};
use crate::workspace::File;

const NAME: &str = "eland.explain";

#[derive(Deserialize)]
struct Params {
    uri: Url,
    axiom: Option<String>,
    position: Option<Position>,
    #[serde(default)]
    show: bool,
}

fn argument(view: &View, question: &Axiom) -> Value {
    json!({ "uri": view.state.uri(view.cx.file.id), "axiom": view.cx.printer().axiom(question) })
}

/// The context of a view, in which hovers offer "why?".
pub fn with_links<'a>(view: &'a View) -> Context<'a> {
    view.cx.offering(|question| match reports::link(view.peer, NAME, argument(view, question)) {
        Some(target) => format!(" [why?]({target})"),
        None => " (why? is a code action)".into(),
    })
}

/// They change nothing, and so have no kind.
pub fn actions(view: &View, reasoner: &Reasoner) -> Vec<CodeAction> {
    let action = |(title, question): (String, Axiom)| CodeAction {
        command: Some(reports::command(view.peer, title.clone(), NAME, argument(view, &question))),
        title,
        kind: Some(CodeActionKind::EMPTY),
        ..Default::default()
    };
    why::questions(&view.cx, reasoner, view.range.start()).into_iter().map(action).collect()
}

/// Only the first step needs the reasoner, and an edit interrupts it. The search runs on copies, and holds no lock.
pub async fn explain(server: &Server, argument: Value) -> Result<Option<Value>> {
    let Params { uri, axiom, position, show } = crate::lsp::server::argument(argument)?;
    let at = match (&axiom, position) {
        (Some(_), _) => At::Document(uri.clone()),
        (None, Some(position)) => At::Range(uri.clone(), Range::new(position, position)),
        (None, None) => return Err(Error::invalid_params("either `axiom` or `position` is needed")),
    };
    let opened = server.with_indexed_reasoner(at, move |view, reasoner| {
        let question = match &axiom {
            Some(text) => naming::axiom(&view.cx, text).map_err(|error| refusal(error.message)),
            None => why::at(&view.cx, reasoner, view.range.start()).ok_or_else(|| refusal("there is no axiom here")),
        };
        let open = |question| (Inquiry::open(reasoner, &question, Limits::default(), &view.cx.budget), question);
        Some(question.map(open).map(|(inquiry, question)| (inquiry, question, view.state.budget)))
    });
    let Some((inquiry, question, time)) = opened.await?.transpose()? else { return Ok(None) };
    let budget = CancelOnDrop(Budget::of(time));
    let own = budget.0.clone();
    let concluded = tokio::task::spawn_blocking(move || inquiry.conclude(&own)).await;
    let found = Arc::new(concluded.map_err(|_| Error::internal_error())?);

    let worded = server.with_text(At::Document(uri), move |view| {
        let uri = |file: File| view.state.uri(file.id).into();
        let is_refuted = matches!(*found, Explanation::DoesNotFollow(_));
        Some(json!({
            "title": why::title(&view.cx, &question, !is_refuted),
            "markdown": explanation::report(&view.cx, &question, &found, Medium::Markdown(&uri)),
            "dot": explanation::dot(&view.cx, &question, &found).filter(|_| is_refuted),
        }))
    });
    let report = worded.await?;
    if let Some(markdown) = report.as_ref().and_then(|it| it["markdown"].as_str()).filter(|_| show) {
        reports::show(server, markdown.into());
    }
    Ok(report)
}
