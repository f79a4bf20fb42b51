//! `textDocument/codeAction` and `codeAction/resolve`

use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::terms;
use crate::ide::actions::{self, Action, ActionKind, Resolve};
use crate::ide::schedule::Stage;
use crate::lsp::server::{At, Server, argument, refusal};
use crate::lsp::view::View;
use crate::syntax::TextRange;
use crate::workspace::Revision;

/// A listing waits a while for the reasoner and its diagnostics, without which it has fewer actions.
const PATIENCE: (Stage, Duration) = (Stage::Finished, Duration::from_secs(2));

/// The command in which a client that knows no code actions gets each one.
pub const APPLY: &str = "eland.applyAction";

/// What finds an action again.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: Url,
    start: u32,
    end: u32,
    revision: Revision,
    id: String,
}

fn kind(kind: ActionKind) -> CodeActionKind {
    match kind {
        ActionKind::QuickFix => CodeActionKind::QUICKFIX,
        ActionKind::Refactor => CodeActionKind::REFACTOR,
        ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
    }
}

/// None for one that turned out impossible.
fn convert(view: &View, action: Action) -> Option<CodeAction> {
    let edits = action.edits.transpose().ok()?;
    let ticket = edits.is_none().then(|| Ticket {
        uri: view.state.uri(view.cx.file.id),
        start: view.range.start().into(),
        end: view.range.end().into(),
        revision: view.state.workspace.revision(),
        id: action.id,
    });
    Some(CodeAction {
        title: action.title,
        kind: Some(kind(action.kind)),
        diagnostics: action.diagnostic.map(|diagnostic| vec![view.diagnostic(&diagnostic)]),
        edit: edits.filter(|edits| !edits.is_empty()).map(|edits| view.workspace_edit(&edits)),
        command: action.term.map(|(name, notes)| terms::show_command(view, name, &notes)),
        data: ticket.and_then(|ticket| serde_json::to_value(ticket).ok()),
        ..Default::default()
    })
}

pub async fn list(server: &Server, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
    let is_lazy = server.peer().lists("/textDocument/codeAction/resolveSupport/properties", "edit");
    let takes_literals = is_lazy || server.peer().can("/textDocument/codeAction/codeActionLiteralSupport");
    let only = params.context.only.unwrap_or_default();
    let answer = server.with_reasoner_if_quick(
        At::Range(params.text_document.uri, params.range),
        PATIENCE,
        move |view, reasoner| {
            let is_wanted = |action: &Action| {
                only.is_empty() || only.iter().any(|it| kind(action.kind).as_str().starts_with(it.as_str()))
            };
            let whys = reasoner.as_deref().filter(|_| only.is_empty()).map(|it| super::explain::actions(view, it));
            let resolve = if is_lazy || !takes_literals { Resolve::None } else { Resolve::All };
            let all = actions::actions(&view.cx, reasoner, view.range, resolve);
            let all = all.into_iter().filter(is_wanted).filter_map(|action| convert(view, action));
            let all = all.chain(whys.into_iter().flatten());
            Some(all.map(|action| if takes_literals { action.into() } else { as_command(action).into() }).collect())
        },
    );
    answer.await
}

pub async fn resolve(server: &Server, action: CodeAction) -> Result<CodeAction> {
    let Some(data) = action.data.clone() else { return Ok(action) };
    let ticket: Ticket = serde_json::from_value(data).map_err(|error| Error::invalid_params(error.to_string()))?;
    let range = TextRange::empty(ticket.start.into()).cover_offset(ticket.end.into());
    let answer = server.with_reasoner(At::Earlier(ticket.uri, range, ticket.revision), move |view, reasoner| {
        let action = actions::actions(&view.cx, Some(reasoner), view.range, Resolve::One(&ticket.id)).pop()?;
        let command = action.term.map(|(name, notes)| terms::show_command(view, name, &notes));
        Some(action.edits?.map(|edits| (view.workspace_edit(&edits), command)))
    });
    let (edit, command) =
        answer.await?.unwrap_or_else(|| Err("the action no longer applies".into())).map_err(refusal)?;
    Ok(CodeAction { edit: Some(edit), command, ..action })
}

fn as_command(action: CodeAction) -> Command {
    match action {
        CodeAction { edit: None, data: None, command: Some(command), title, .. } => Command { title, ..command },
        _ => Command::new(action.title.clone(), APPLY.into(), serde_json::to_value(action).ok().map(|it| vec![it])),
    }
}

pub async fn apply(server: &Server, action: Value) -> Result<Option<Value>> {
    let CodeAction { edit, command, .. } = resolve(server, argument(action)?).await?;
    server.client.apply_edit(edit.unwrap_or_default()).await?;
    match command.and_then(|command| command.arguments?.pop()) {
        Some(term) => terms::show(server, term).await,
        None => Ok(None),
    }
}
