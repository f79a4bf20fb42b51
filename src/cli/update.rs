//! `eland convert --update`: an existing file gets the axioms of another, and keeps all its other lines.

use std::path::Path;

use super::{Failure, Status, input, output, rewrite};
use crate::ide::edit::update::{lacking, set_of, update};
use crate::ide::{TextEdit, counted};
use crate::model::Document;

/// `old` is what the file says now.
pub fn run(path: &Path, old: &Document, new: &Document, options: input::Options) -> Result<Status, Failure> {
    let (analysis, root) = options.open(path)?;
    let ontology = analysis.ontology(root);
    let file = ontology.workspace.file(root);
    file.editable().map_err(|reason| Failure::usage(format!("{reason}; convert to it without --update")))?;
    let edits = update(ontology, root, &old.axioms, &new.axioms).map_err(Failure::errors)?;
    rewrite::save(path, &file.text(file.whole().range), &TextEdit::applied(file, &edits))?;
    let count = |own: &Document, other: &Document| lacking(&own.axioms, &set_of(&other.axioms)).len();
    output::note(format!(
        "{} had {} more, and lacked {}",
        path.display(),
        counted(count(old, new), "axiom"),
        count(new, old)
    ));
    if old.imports.len() != new.imports.len()
        || old.annotations.len() != new.annotations.len()
        || old.tests != new.tests
    {
        output::warn(format!("only axioms are updated: {} keeps its own header and tests", path.display()));
    }
    std::mem::forget(analysis);
    Ok(Status::Fine)
}
