//! The documents that the editor has open, and keeping their text in step.

use std::path::{Path, PathBuf};

use tower_lsp::lsp_types::{DidChangeTextDocumentParams, Range, TextDocumentItem, Url};

use super::viewport::Viewport;
use crate::ide::schedule;
use crate::syntax::TextRange;
use crate::workspace::{Encoding, File, FileId, Position, canonical, dialect_of_buffer};

pub type Host = schedule::Host<Documents>;
pub type State = schedule::State<Documents>;

pub struct Document {
    pub file: FileId,
    /// As the client spelt it on opening.
    pub uri: Url,
    pub version: i32,
}

#[derive(Default)]
pub struct Documents {
    /// The one that was opened or edited last comes last.
    open: Vec<Document>,
    /// Each folder that the client reaches through a link: its canonical path, and the client's.
    links: Vec<(PathBuf, PathBuf)>,
    pub viewport: Viewport,
    /// The setting of whose id range to use.
    pub range_owner: Option<String>,
}

/// A range that is reversed or out of the text is put right.
pub fn text_range(file: File, range: Range, encoding: Encoding) -> TextRange {
    let [start, end] =
        [range.start, range.end].map(|at| file.offset(Position { line: at.line, column: at.character }, encoding));
    TextRange::empty(start).cover_offset(end)
}

/// The path of a URI, however it is escaped. A buffer that has no file gets a relative one that no file has.
pub fn path_of(uri: &Url) -> PathBuf {
    let path = (uri.scheme() == "file").then(|| uri.to_file_path().ok()).flatten();
    path.unwrap_or_else(|| uri.as_str().into())
}

impl Documents {
    fn position(&self, uri: &Url) -> Option<usize> {
        let exact = self.open.iter().rposition(|document| document.uri == *uri);
        exact.or_else(|| self.open.iter().position(|document| path_of(&document.uri) == path_of(uri)))
    }

    /// Notes how the client spells a folder and those above it, so that it gets the URIs of other files in that spelling.
    pub fn note_spelling(&mut self, folder: &Path) {
        for link in folder.ancestors().map(|spelt| (canonical(spelt), spelt.to_owned())) {
            if folder.is_absolute() && link.0 != link.1 && !self.links.contains(&link) {
                self.links.push(link);
            }
        }
    }

    fn spelt(&self, path: &Path) -> PathBuf {
        let linked = self.links.iter().find_map(|(real, spelt)| Some(spelt.join(path.strip_prefix(real).ok()?)));
        linked.unwrap_or_else(|| path.to_owned())
    }

    pub fn of(&self, file: FileId) -> Option<&Document> {
        self.open.iter().find(|document| document.file == file)
    }

    /// The file that the author is working in.
    pub fn focus(&self) -> Option<FileId> {
        Some(self.open.last()?.file)
    }
}

impl State {
    /// An open document, or a file that one imports.
    pub fn file(&self, uri: &Url) -> Option<File<'_>> {
        match self.documents.position(uri) {
            Some(at) => Some(self.workspace.file(self.documents.open[at].file)),
            None => self.workspace.file_at(&canonical(&path_of(uri))),
        }
    }

    pub fn uri(&self, file: FileId) -> Url {
        match self.documents.of(file) {
            Some(document) => document.uri.clone(),
            None => Url::from_file_path(self.documents.spelt(self.workspace.file(file).path()))
                .expect("a file on disk has an absolute path"),
        }
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let spelt = path_of(&item.uri);
        let Some(dialect) = dialect_of_buffer(&spelt, &item.text) else {
            return tracing::info!("{} cannot be edited, and is only read from disk", item.uri);
        };
        spelt.parent().inspect(|folder| self.documents.note_spelling(folder));
        let path = match self.documents.position(&item.uri) {
            Some(at) => self.workspace.file(self.documents.open.remove(at).file).path().to_owned(),
            None if spelt.is_relative() => spelt,
            None => match canonical(&spelt) {
                // A file that is open under two names, as through a link, has two buffers.
                path if self.workspace.file_at(&path).is_some_and(File::is_open) => item.uri.as_str().into(),
                path => path,
            },
        };
        let file = self.workspace.open_buffer(&path, &item.text, dialect);
        self.documents.open.push(Document { file, uri: item.uri, version: item.version });
    }

    pub fn edit(&mut self, params: DidChangeTextDocumentParams, encoding: Encoding) {
        let Some(at) = self.documents.position(&params.text_document.uri) else {
            return tracing::warn!("{} was edited, but is not open", params.text_document.uri);
        };
        let document = self.documents.open.remove(at);
        let file = document.file;
        self.documents.open.push(Document { version: params.text_document.version, ..document });
        for change in params.content_changes {
            match change.range.map(|range| text_range(self.workspace.file(file), range, encoding)) {
                Some(range) => self.workspace.edit(file, range, &change.text),
                None => self.workspace.set_text(file, &change.text),
            }
        }
    }

    pub fn close(&mut self, uri: &Url) {
        if let Some(at) = self.documents.position(uri) {
            self.workspace.close(self.documents.open.remove(at).file);
        }
    }
}
