//! `textDocument/completion`

use std::time::Duration;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::ide::completion::{self, Completion, Item, ItemKind};
use crate::lsp::server::Server;
use crate::lsp::view::View;
use crate::model::EntityKind;

/// How long the search may take to catch up with a large edit that is still being read.
const HURRY: Duration = Duration::from_millis(10);

const FORMATS: &str = "/textDocument/completion/completionItem/documentationFormat";

pub fn options() -> CompletionOptions {
    let triggers = ["\\", ".", ":", "@", "|", "∃", "∀"];
    CompletionOptions { trigger_characters: Some(triggers.map(String::from).into()), ..Default::default() }
}

pub async fn complete(server: &Server, params: CompletionParams) -> Result<Option<CompletionResponse>> {
    let at = params.text_document_position;
    let hurried = |view: &View| {
        let mut cx = view.cx.in_file(view.cx.file.id);
        if view.state.is_reading() {
            cx.budget = cx.budget.within(HURRY);
        }
        completion::complete(&cx, view.range.start()).map(|completion| convert(view, completion))
    };
    // A file that was just opened has no names to offer until it is read.
    let has_names = server.host.state.read().workspace.ontologies().any(|ontology| ontology.has_lexicon());
    if has_names { server.at_once(at, hurried).await } else { server.with_text(at, hurried).await }
}

fn kind(kind: ItemKind) -> CompletionItemKind {
    match kind {
        ItemKind::Name(EntityKind::Class) => CompletionItemKind::CLASS,
        ItemKind::Name(EntityKind::Role | EntityKind::DataProperty) => CompletionItemKind::PROPERTY,
        ItemKind::Name(EntityKind::AnnotationProperty) => CompletionItemKind::FIELD,
        ItemKind::Name(EntityKind::Individual) => CompletionItemKind::ENUM_MEMBER,
        ItemKind::Name(EntityKind::Datatype) => CompletionItemKind::STRUCT,
        ItemKind::Keyword => CompletionItemKind::KEYWORD,
        ItemKind::Symbol => CompletionItemKind::OPERATOR,
        ItemKind::Hint => CompletionItemKind::TEXT,
    }
}

/// The list is marked incomplete, so that the client asks again rather than filter it by rules of its own.
fn convert(view: &View, Completion { range, typed, items }: Completion) -> CompletionResponse {
    let (range, can) =
        (view.lsp_range(range), |what| view.peer.can(&format!("/textDocument/completion/completionItem/{what}")));
    let (takes_snippets, takes_details) = (can("snippetSupport"), can("labelDetailsSupport"));
    let item = |(rank, item): (usize, Item)| {
        // Of a plain text, Neovim inserts only the first word, or the label.
        let is_snippet = takes_snippets && item.text != item.label;
        let text = if is_snippet { item.text.replace('\\', "\\\\").replace('$', "\\$") } else { item.text };
        CompletionItem {
            kind: Some(kind(item.kind)),
            label_details: takes_details
                .then(|| CompletionItemLabelDetails { detail: None, description: item.detail.clone() }),
            detail: item.detail,
            documentation: item
                .documentation
                .map(|markdown| Documentation::MarkupContent(view.markup(FORMATS, markdown))),
            tags: item.is_deprecated.then(|| vec![CompletionItemTag::DEPRECATED]),
            sort_text: Some(format!("{rank:03}")),
            filter_text: Some(if item.label.starts_with(&typed) {
                item.label.clone()
            } else {
                format!("{typed} {}", item.label)
            }),
            insert_text_format: is_snippet.then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, text).into()),
            additional_text_edits: item.prefix.map(|edit| vec![view.text_edit(&edit)]),
            label: item.label,
            ..Default::default()
        }
    };
    CompletionList { is_incomplete: true, items: items.into_iter().enumerate().map(item).collect() }.into()
}
