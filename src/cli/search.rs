//! Finds the ontologies in a folder that is named on the command line.

use std::path::{Path, PathBuf};

use crate::formats::{self, Format};
use crate::workspace::files_under;

/// The files whose extension is that of a wanted format, sorted.
pub fn ontologies_under(folder: &Path, is_wanted: impl Fn(Format) -> bool) -> Vec<PathBuf> {
    let is_ontology = |path: &PathBuf| match Format::of_path(path).filter(|&(format, _)| is_wanted(format)) {
        Some((Format::El, _)) => !formats::load_head(path).is_some_and(|head| is_lisp(&head)),
        other => other.is_some(),
    };
    let mut files: Vec<_> = files_under(folder, |_| true).filter(is_ontology).collect();
    files.sort();
    files
}

/// `.el` is also the extension of Emacs Lisp.
pub fn is_lisp(text: &str) -> bool {
    let line = text.trim_start().lines().next().unwrap_or_default();
    let has_operator = line.contains(['⊑', '≡', '∈', '⊓', '⊔', '∃'])
        || [") in ", "SubClassOf", "EquivalentTo", ") <= ", ") == "].iter().any(|it| line.contains(it));
    let head = line.strip_prefix('(').and_then(|rest| rest.split([' ', ')']).next()).unwrap_or_default();
    let is_form = head.starts_with("def")
        || head.contains('-')
        || matches!(head, "require" | "provide" | "setq" | "load" | "let" | "when" | "progn" | "message");
    line.starts_with(';') || is_form && !has_operator
}
