//! What a handler is given: the context of its document, and the conversions to and from LSP's types.

use std::collections::BTreeMap;

use tower_lsp::lsp_types as lsp;

use super::documents::State;
use super::peer::Peer;
use crate::ide::diagnostics::{Code, Diagnostic, Severity};
use crate::ide::{Context, TextEdit, markdown};
use crate::reasoner::Budget;
use crate::syntax::TextRange;
use crate::workspace::{FileId, FileRange, Position};

pub struct View<'a> {
    pub cx: Context<'a>,
    /// The range or position that the request named, moved along with any edit that came while it waited.
    pub range: TextRange,
    pub peer: &'a Peer,
    pub state: &'a State,
}

impl<'a> View<'a> {
    /// None for a file that is not loaded.
    pub fn new(state: &'a State, peer: &'a Peer, file: FileId, range: TextRange, budget: &Budget) -> Option<View<'a>> {
        let mut cx = state.context(state.workspace.ontologies_of(file).next()?, file, budget);
        cx.range_owner.clone_from(&state.documents.range_owner);
        Some(View { cx, range, peer, state })
    }

    /// About this many statements of a range, around where the author is.
    pub fn part_of(&self, range: TextRange, statements: usize) -> TextRange {
        self.state.documents.viewport.part_of(self.cx.file, range, statements, self.state.workspace.revision())
    }

    /// The same, of the whole document.
    pub fn part(&self, statements: usize) -> TextRange {
        self.part_of(self.cx.file.whole().range, statements)
    }

    /// The context of a file in each ontology that it belongs to.
    pub fn contexts_of(&self, file: FileId) -> Vec<Context<'a>> {
        let ontologies = self.state.workspace.ontologies_of(file);
        ontologies.map(|ontology| self.state.context(ontology, file, &self.cx.budget)).collect()
    }

    pub fn lsp_range(&self, range: FileRange) -> lsp::Range {
        let position = |offset| {
            let Position { line, column } = self.state.workspace.file(range.file).position(offset, self.peer.encoding);
            lsp::Position::new(line, column)
        };
        lsp::Range::new(position(range.range.start()), position(range.range.end()))
    }

    pub fn location(&self, range: FileRange) -> lsp::Location {
        lsp::Location::new(self.state.uri(range.file), self.lsp_range(range))
    }

    /// `formats` points to the capability that lists what the client can show there.
    pub fn markup(&self, formats: &str, markdown: String) -> lsp::MarkupContent {
        match self.peer.reads_markdown(formats) {
            true => lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: markdown },
            false => lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: markdown::plain(&markdown) },
        }
    }

    pub fn text_edit(&self, edit: &TextEdit) -> lsp::TextEdit {
        lsp::TextEdit::new(self.lsp_range(edit.range), edit.text_for(self.state.workspace.file(edit.range.file)))
    }

    /// With the documents' versions, where the client takes them.
    pub fn workspace_edit(&self, edits: &[TextEdit]) -> lsp::WorkspaceEdit {
        let mut by_file = BTreeMap::<FileId, Vec<lsp::TextEdit>>::new();
        for edit in edits.iter() {
            by_file.entry(edit.range.file).or_default().push(self.text_edit(edit));
        }
        if !self.peer.takes_document_changes {
            return lsp::WorkspaceEdit::new(
                by_file.into_iter().map(|(file, edits)| (self.state.uri(file), edits)).collect(),
            );
        }
        let changes = by_file.into_iter().map(|(file, edits)| lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier {
                uri: self.state.uri(file),
                version: self.state.documents.of(file).map(|document| document.version),
            },
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        });
        lsp::WorkspaceEdit {
            document_changes: Some(lsp::DocumentChanges::Edits(changes.collect())),
            ..Default::default()
        }
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        let related = diagnostic.related.iter().map(|related| lsp::DiagnosticRelatedInformation {
            location: self.location(related.range),
            message: related.message.clone(),
        });
        lsp::Diagnostic {
            range: self.lsp_range(diagnostic.range),
            severity: Some(match diagnostic.severity {
                Severity::Error => lsp::DiagnosticSeverity::ERROR,
                Severity::Warning => lsp::DiagnosticSeverity::WARNING,
                Severity::Hint => lsp::DiagnosticSeverity::HINT,
            }),
            code: Some(lsp::NumberOrString::String(diagnostic.code.name().into())),
            source: Some("eland".into()),
            message: diagnostic.full_message(),
            related_information: (!diagnostic.related.is_empty()).then(|| related.collect()),
            tags: match diagnostic.code {
                Code::Deprecated => Some(vec![lsp::DiagnosticTag::DEPRECATED]),
                Code::Redundant => Some(vec![lsp::DiagnosticTag::UNNECESSARY]),
                _ => None,
            },
            ..Default::default()
        }
    }
}
