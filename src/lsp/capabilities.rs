//! What the client can do, and what the server offers it.

use serde_json::Value;
use tower_lsp::jsonrpc::Response;
use tower_lsp::lsp_types::*;

use super::handlers::{commands, completion, tokens};
use crate::workspace::Encoding;

/// What the client said of itself.
#[derive(Default)]
pub struct Peer {
    capabilities: Value,
    /// Its `initializationOptions`.
    pub options: Value,
    pub encoding: Encoding,
    pub is_pushed_to: bool,
    pub reads_markdown: bool,
    pub takes_document_changes: bool,
}

impl Peer {
    pub fn of(params: &InitializeParams) -> Peer {
        let capabilities = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let peer = Peer {
            capabilities,
            options: params.initialization_options.clone().unwrap_or_default(),
            ..Peer::default()
        };
        let has = |pointer| peer.capabilities.pointer(pointer).is_some();
        Peer {
            encoding: if peer.lists("/general/positionEncodings", "utf-8") { Encoding::Utf8 } else { Encoding::Utf16 },
            is_pushed_to: has("/textDocument/publishDiagnostics"),
            reads_markdown: peer.lists("/textDocument/hover/contentFormat", "markdown")
                || !has("/textDocument/hover/contentFormat"),
            takes_document_changes: peer.can("/workspace/workspaceEdit/documentChanges"),
            ..peer
        }
    }

    /// Whether the client implements a command.
    pub fn has_command(&self, name: &str) -> bool {
        self.options["clientCommands"].as_array().is_some_and(|all| all.iter().any(|it| it == name))
    }

    /// Whether a capability, given as a JSON pointer, is true.
    pub fn can(&self, pointer: &str) -> bool {
        self.capabilities.pointer(pointer) == Some(&Value::Bool(true))
    }

    /// Whether a capability is a list with this item.
    pub fn lists(&self, pointer: &str, item: &str) -> bool {
        self.capabilities
            .pointer(pointer)
            .and_then(Value::as_array)
            .is_some_and(|list| list.iter().any(|it| it == item))
    }
}

/// Adds to the answer to `initialize` what lsp-types has no field for. Neovim takes no dynamic registration of it.
pub fn complete(answer: Response) -> Response {
    let (id, mut result) = answer.into_parts();
    if let Some(capabilities) = result.as_mut().ok().and_then(|result| result.get_mut("capabilities")) {
        capabilities["typeHierarchyProvider"] = true.into();
    }
    Response::from_parts(id, result)
}

pub fn offered(peer: &Peer) -> ServerCapabilities {
    ServerCapabilities {
        position_encoding: Some(match peer.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            _ => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(TextDocumentSyncSaveOptions::Supported(true)),
            ..Default::default()
        })),
        diagnostic_provider: (!peer.is_pushed_to).then(|| {
            DiagnosticServerCapabilities::Options(DiagnosticOptions {
                inter_file_dependencies: true,
                ..Default::default()
            })
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        hover_provider: Some(true.into()),
        completion_provider: Some(completion::options()),
        definition_provider: Some(OneOf::Left(true)),
        declaration_provider: Some(DeclarationCapability::Simple(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        semantic_tokens_provider: Some(tokens::options().into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(true) }),
        code_action_provider: Some(CodeActionProviderCapability::Options(CodeActionOptions {
            code_action_kinds: Some(vec![
                CodeActionKind::QUICKFIX,
                CodeActionKind::REFACTOR,
                CodeActionKind::REFACTOR_EXTRACT,
                CodeActionKind::REFACTOR_INLINE,
                CodeActionKind::REFACTOR_REWRITE,
            ]),
            resolve_provider: Some(true),
            ..Default::default()
        })),
        execute_command_provider: Some(ExecuteCommandOptions { commands: commands::names(), ..Default::default() }),
        ..Default::default()
    }
}
