//! Saving the edits that a command makes to a file.

use std::path::Path;

use super::Failure;
use crate::formats::{self, Source};
use crate::ide::TextEdit;
use crate::workspace::File;

/// What is on disk, if that is still the text that was read.
fn unchanged(path: &Path, file: File) -> Result<Source, Failure> {
    let source = formats::load(path).map_err(|error| Failure::usage(error.in_file(path)))?;
    match source.text == file.text(file.whole().range) {
        true => Ok(source),
        false => Err(Failure::usage(format!("{} has changed meanwhile, and is left as it is", path.display()))),
    }
}

/// Replaces the file at once, in its own encoding.
pub fn save(path: &Path, file: File, text: &str) -> Result<(), Failure> {
    let bytes = unchanged(path, file)?.encode(text);
    if formats::decode(bytes.clone()).is_ok_and(|(back, _)| back != text) {
        return Err(Failure::errors(format!(
            "the encoding of {} cannot hold the new text: save it as UTF-8",
            path.display()
        )));
    }
    formats::write_atomically(path, &bytes)
        .map_err(|error| Failure::usage(format!("cannot write {}", error.in_file(path))))
}

/// The same, for edits. Without any, the file is not touched.
pub fn apply(path: &Path, file: File, edits: &[TextEdit]) -> Result<(), Failure> {
    if edits.is_empty() { Ok(()) } else { save(path, file, &TextEdit::applied(file, edits)) }
}
