//! `eland init`

use std::path::PathBuf;

use super::{Failure, Status, output};
use crate::formats::{self, Format};

const STARTER: &str = include_str!("starter.el");

/// Write a small starter ontology with tests
#[derive(clap::Args)]
pub struct Args {
    /// A new .el file, or a folder to put ontology.el in
    #[arg(default_value = "ontology.el")]
    path: PathBuf,
}

pub fn run(Args { path }: Args) -> Result<Status, Failure> {
    let path = if path.is_dir() || path.extension().is_none() { path.join("ontology.el") } else { path };
    if Format::of_path(&path).is_some_and(|format| format != (Format::El, false)) {
        return Err(Failure::usage(format!(
            "{}: the starter is .el, which `eland convert` can then export",
            path.display()
        )));
    }
    if path.symlink_metadata().is_ok() {
        return Err(Failure::usage(format!("{} exists already, and is left as it is", path.display())));
    }
    let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(formats::Error::from);
    let written = folder.and_then(|()| formats::write_atomically(&path, STARTER.as_bytes()));
    written.map_err(|error| Failure::usage(error.in_file(&path)))?;
    output::note(format!("wrote {0}; now try `eland check {0}` and `eland classify {0}`", path.display()));
    Ok(Status::Fine)
}
