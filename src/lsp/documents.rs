//! The documents that the editor has open, and keeping their text in step.

use std::path::PathBuf;

use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use super::host::State;
use super::view::text_range;
use crate::workspace::{Encoding, File, FileId, canonical, dialect_of_buffer};

pub struct Document {
    pub file: FileId,
    /// As the client spelt it on opening.
    pub uri: Url,
    pub version: i32,
}

/// The one that was opened or edited last comes last.
#[derive(Default)]
pub struct Documents(Vec<Document>);

/// The path of a URI, however it is escaped. A buffer that has no file gets a relative one that no file has.
pub fn path_of(uri: &Url) -> PathBuf {
    let path = (uri.scheme() == "file").then(|| uri.to_file_path().ok()).flatten();
    path.unwrap_or_else(|| uri.as_str().into())
}

impl Documents {
    fn position(&self, uri: &Url) -> Option<usize> {
        let exact = self.0.iter().rposition(|document| document.uri == *uri);
        exact.or_else(|| self.0.iter().position(|document| path_of(&document.uri) == path_of(uri)))
    }

    pub fn of(&self, file: FileId) -> Option<&Document> {
        self.0.iter().find(|document| document.file == file)
    }

    /// The file that the author is working in.
    pub fn focus(&self) -> Option<FileId> {
        Some(self.0.last()?.file)
    }
}

impl State {
    /// An open document, or a file that one imports.
    pub fn file(&self, uri: &Url) -> Option<File<'_>> {
        match self.documents.position(uri) {
            Some(at) => Some(self.workspace.file(self.documents.0[at].file)),
            None => self.workspace.file_at(&canonical(&path_of(uri))),
        }
    }

    pub fn uri(&self, file: FileId) -> Url {
        match self.documents.of(file) {
            Some(document) => document.uri.clone(),
            None => Url::from_file_path(self.workspace.file(file).path()).expect("a file on disk has an absolute path"),
        }
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let spelt = path_of(&item.uri);
        let Some(dialect) = dialect_of_buffer(&spelt, &item.text) else {
            return tracing::info!("{} cannot be edited, and is only read from disk", item.uri);
        };
        let path = match self.documents.position(&item.uri) {
            Some(at) => self.workspace.file(self.documents.0.remove(at).file).path().to_owned(),
            None if spelt.is_relative() => spelt,
            None => match canonical(&spelt) {
                // A file that is open under two names, as through a link, has two buffers.
                path if self.workspace.file_at(&path).is_some_and(File::is_open) => item.uri.as_str().into(),
                path => path,
            },
        };
        let file = self.workspace.open_buffer(&path, &item.text, dialect);
        self.documents.0.push(Document { file, uri: item.uri, version: item.version });
    }

    pub fn edit(&mut self, params: DidChangeTextDocumentParams, encoding: Encoding) {
        let Some(at) = self.documents.position(&params.text_document.uri) else {
            return tracing::warn!("{} was edited, but is not open", params.text_document.uri);
        };
        let document = self.documents.0.remove(at);
        let file = document.file;
        self.documents.0.push(Document { version: params.text_document.version, ..document });
        for change in params.content_changes {
            match change.range.map(|range| text_range(self.workspace.file(file), range, encoding)) {
                Some(range) => self.workspace.edit(file, range, &change.text),
                None => self.workspace.set_text(file, &change.text),
            }
        }
    }

    pub fn close(&mut self, uri: &Url) {
        if let Some(at) = self.documents.position(uri) {
            self.workspace.close(self.documents.0.remove(at).file);
        }
    }
}
