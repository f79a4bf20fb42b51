//! Getting a command's Markdown in front of the user, with or without the client's help.

use std::io::Write;
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::lsp_types::{Command, MessageType, ShowDocumentParams, Url};

use crate::lsp::peer::Peer;
use crate::lsp::server::Server;

/// The client's command that runs one of the server's, and shows its result.
const SHOW_REPORT: &str = "eland.showReport";
/// How long a client has to read the file of a report.
const KEPT: Duration = Duration::from_secs(600);

/// For a lens or an action. A client without the command of its own is shown the report by the server.
pub fn command(peer: &Peer, title: String, name: &str, mut argument: Value) -> Command {
    if peer.has_command(SHOW_REPORT) {
        return Command::new(title, SHOW_REPORT.into(), Some(vec![name.into(), argument]));
    }
    argument["show"] = true.into();
    Command::new(title, name.into(), Some(vec![argument]))
}

/// The target of a link in Markdown, for a client that follows links to commands.
pub fn link(peer: &Peer, name: &str, argument: Value) -> Option<String> {
    // VS Code decodes a link twice.
    let arguments = json!([name, argument]).to_string().replace('%', r"\u0025");
    let escape = |byte: u8| if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("%{byte:02X}") };
    let query: String = arguments.bytes().map(escape).collect();
    (peer.options["commandLinks"] == true && peer.reads_markdown(Peer::HOVER_FORMATS))
        .then(|| format!("command:{SHOW_REPORT}?{query}"))
}

pub fn show(server: &Server, markdown: String) {
    let (client, can_open) = (server.client.clone(), server.peer().can("/window/showDocument/support"));
    tokio::spawn(async move {
        let write = || {
            let mut file = tempfile::Builder::new().prefix("eland-").suffix(".md").tempfile().ok()?;
            file.write_all(markdown.as_bytes()).ok()?;
            Some((Url::from_file_path(file.path()).ok()?, file))
        };
        if let Some((uri, _file)) = can_open.then(write).flatten() {
            let params = ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None };
            if client.show_document(params).await == Ok(true) {
                return tokio::time::sleep(KEPT).await;
            }
        }
        client.show_message(MessageType::INFO, crate::ide::markdown::plain(&markdown)).await;
    });
}
