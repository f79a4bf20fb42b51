//! Saving the edits that a command makes to a file.

use std::path::Path;

use super::Failure;
use crate::formats;

/// Replaces the file at once, in its own encoding, if it still has the `old` text.
pub fn save(path: &Path, old: &str, new: &str) -> Result<(), Failure> {
    let (source, name) = (formats::load(path).map_err(|error| Failure::usage(error.in_file(path)))?, path.display());
    if source.text != old {
        return Err(Failure::usage(format!("{name} has changed meanwhile, and is left as it is")));
    } else if old == new {
        return Ok(());
    }
    let bytes = source.encode(new);
    if !source.gzipped && formats::decode(bytes.clone()).is_ok_and(|(back, _)| back != new) {
        return Err(Failure::errors(format!("the encoding of {name} cannot hold the new text: save it as UTF-8")));
    }
    formats::write_atomically(path, &bytes)
        .map_err(|error| Failure::usage(format!("cannot write {}", error.in_file(path))))
}

/// The change as a unified diff.
pub fn diff(path: &Path, old: &str, new: &str) -> String {
    let name = path.display().to_string();
    similar::TextDiff::from_lines(old, new).unified_diff().header(&name, &name).to_string()
}
