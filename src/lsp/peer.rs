//! What the client said of itself.

use serde_json::{Value, json};
use tower_lsp::jsonrpc::Response;
use tower_lsp::lsp_types::{InitializeParams, Url, WorkspaceFolder};

use crate::workspace::Encoding;

#[derive(Default)]
pub struct Peer {
    capabilities: Value,
    /// Its `initializationOptions`.
    pub options: Value,
    pub encoding: Encoding,
    pub is_pushed_to: bool,
    pub takes_document_changes: bool,
}

/// The parameters of `initialize` that the server uses, in a form that lsp-types takes. It refuses much that the
/// protocol allows, so the capabilities pass through it as `experimental` ones.
pub fn lenient(mut params: Value) -> Value {
    let mut take = |key| params.get_mut(key).map(Value::take).unwrap_or_default();
    let root = take("rootUri").as_str().and_then(|uri| Url::parse(uri).ok());
    let root = root.or_else(|| Url::from_file_path(take("rootPath").as_str()?).ok());
    let folders = serde_json::from_value::<Vec<Value>>(take("workspaceFolders")).unwrap_or_default().into_iter();
    let folders = folders
        .filter_map(|it| Some(WorkspaceFolder { uri: Url::parse(it["uri"].as_str()?).ok()?, name: String::new() }));
    json!({
        "rootUri": root,
        "workspaceFolders": folders.collect::<Vec<_>>(),
        "initializationOptions": take("initializationOptions"),
        "capabilities": { "experimental": take("capabilities") },
    })
}

/// Adds to the answer to `initialize` what lsp-types has no field for. Neovim takes no dynamic registration of it.
pub fn complete(answer: Response) -> Response {
    let (id, mut result) = answer.into_parts();
    if let Some(capabilities) = result.as_mut().ok().and_then(|result| result.get_mut("capabilities")) {
        capabilities["typeHierarchyProvider"] = true.into();
    }
    Response::from_parts(id, result)
}

impl Peer {
    pub const HOVER_FORMATS: &str = "/textDocument/hover/contentFormat";

    /// From parameters that were made [`lenient`].
    pub fn of(params: &InitializeParams) -> Peer {
        let peer = Peer {
            capabilities: params.capabilities.experimental.clone().unwrap_or_default(),
            options: params.initialization_options.clone().unwrap_or_default(),
            ..Peer::default()
        };
        Peer {
            encoding: if peer.lists("/general/positionEncodings", "utf-8") { Encoding::Utf8 } else { Encoding::Utf16 },
            is_pushed_to: peer.can("/textDocument/publishDiagnostics"),
            takes_document_changes: peer.can("/workspace/workspaceEdit/documentChanges"),
            ..peer
        }
    }

    /// Whether the client implements a command.
    pub fn has_command(&self, name: &str) -> bool {
        self.options["clientCommands"].as_array().is_some_and(|all| all.iter().any(|it| it == name))
    }

    /// Whether a capability, given as a JSON pointer, is there and not false.
    pub fn can(&self, pointer: &str) -> bool {
        !matches!(self.capabilities.pointer(pointer), None | Some(Value::Null | Value::Bool(false)))
    }

    /// Whether a capability is a list with this item.
    pub fn lists(&self, pointer: &str, item: &str) -> bool {
        let list = self.capabilities.pointer(pointer).and_then(Value::as_array);
        list.is_some_and(|list| list.iter().any(|it| it == item))
    }

    /// Whether a list of formats has Markdown, or the client gives none.
    pub fn reads_markdown(&self, formats: &str) -> bool {
        self.lists(formats, "markdown") || !self.can(formats)
    }
}
