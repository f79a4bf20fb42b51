//! `workspace/executeCommand`

use futures::future::BoxFuture;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::ExecuteCommandParams;

use crate::lsp::server::Server;

/// Gets the command's first argument.
type Command = fn(&Server, Value) -> BoxFuture<Result<Option<Value>>>;

const COMMANDS: &[(&str, Command)] = &[
    ("eland.lcs", |server, argument| Box::pin(super::lcs::lcs(server, argument))),
    ("eland.explain", |server, argument| Box::pin(super::explain::explain(server, argument))),
    ("eland.impact", |server, argument| Box::pin(super::impact::list(server, argument))),
    ("eland.picture", |server, argument| Box::pin(super::picture::picture(server, argument))),
    ("eland.query", |server, argument| Box::pin(super::query::query(server, argument))),
    ("eland.newTerm", |server, argument| Box::pin(super::terms::new(server, argument))),
    ("eland.obsoleteTerm", |server, argument| Box::pin(super::terms::obsolete(server, argument))),
    ("eland.editAxiom", |server, argument| Box::pin(super::terms::edit_axiom(server, argument))),
    ("eland.idRanges", |server, argument| Box::pin(super::terms::owners(server, argument))),
    (super::terms::SHOW, |server, argument| Box::pin(super::terms::show(server, argument))),
    (super::actions::APPLY, |server, argument| Box::pin(super::actions::apply(server, argument))),
    ("eland.reclassify", |server, _| Box::pin(reclassify(server))),
];

pub fn names() -> Vec<String> {
    COMMANDS.iter().map(|(name, _)| name.to_string()).collect()
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Option<Value>> {
    let Some((_, command)) = COMMANDS.iter().find(|(name, _)| *name == params.command) else {
        return Err(Error::invalid_params(format!("there is no command {:?}", params.command)));
    };
    command(server, params.arguments.into_iter().next().unwrap_or_default()).await
}

/// Reads the disk again and reasons afresh, which gives the stronger engines a new budget.
async fn reclassify(server: &Server) -> Result<Option<Value>> {
    server.host.change(|state| {
        state.refresh();
        state.restart();
    });
    Ok(None)
}
