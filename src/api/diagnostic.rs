//! Diagnostics, by path and line.

use std::path::PathBuf;

use super::{Ontology, Severity, on_pool};
use crate::ide::diagnostics::Selection;
use crate::workspace::{Encoding, FileId};

/// Something that `eland check` would report.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The ontology's own file, or one that it imports.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: u32,
    /// In characters, counted from 1.
    pub column: u32,
    /// How much it matters.
    pub severity: Severity,
    /// A stable name, such as `unsatisfiable`.
    pub code: &'static str,
    /// One line, and sometimes more lines of detail.
    pub message: String,
}

impl Ontology {
    /// Checks the ontology and runs its tests.
    ///
    /// ```
    /// let mut ontology = eland::Ontology::from_text("Cat ⊑ Pet\nexpect Pet ⊑ Cat");
    /// let found = ontology.diagnostics();
    /// assert_eq!((found[0].code, found[0].line, found[0].severity), ("expectation", 2, eland::Severity::Error));
    /// ```
    pub fn diagnostics(&mut self) -> Vec<Diagnostic> {
        let files: Vec<FileId> = self.analysis.ontology(self.root).files().map(|file| file.id).collect();
        on_pool(|| self.analysis.query_while(self.root, |_| ()));
        let found: Vec<_> =
            on_pool(|| files.into_iter().flat_map(|file| self.analysis.diagnostics(file, Selection::All)).collect());
        let placed = found.into_iter().map(|diagnostic| {
            let file = self.analysis.workspace().file(diagnostic.range.file);
            let start = file.position(diagnostic.range.range.start(), Encoding::Characters);
            Diagnostic {
                path: file.path().to_owned(),
                line: start.line + 1,
                column: start.column + 1,
                severity: diagnostic.severity,
                code: diagnostic.code.name(),
                message: diagnostic.full_message(),
            }
        });
        placed.collect()
    }
}
