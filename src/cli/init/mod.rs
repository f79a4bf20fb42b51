//! `eland init`

mod team;

use std::path::{Path, PathBuf};

use super::{Failure, Status, output};
use crate::formats::{self, Format};
use crate::ide::config::Config;

const STARTER: &str = include_str!("starter.el");

/// Write an eland.toml for a team's folder, or elsewhere a small starter ontology with tests
#[derive(clap::Args)]
pub struct Args {
    /// A folder [default: this one], or a new .el file. A folder without an edit file gets ontology.el
    path: Option<PathBuf>,
}

pub fn run(Args { path }: Args) -> Result<Status, Failure> {
    if let Some(text) = team::config_for(path.as_deref().unwrap_or(Path::new("."))) {
        let path = path.unwrap_or_default().join(Config::FILE_NAME);
        write_new(&path, &text)?;
        output::note(format!("wrote {}; now try `eland check` in its folder", path.display()));
        return Ok(Status::Fine);
    }
    let path = path.unwrap_or_else(|| "ontology.el".into());
    let path = if path.is_dir() || path.extension().is_none() { path.join("ontology.el") } else { path };
    if Format::of_path(&path).is_some_and(|format| format != (Format::El, false)) {
        return Err(Failure::usage(format!(
            "{}: the starter is .el, which `eland convert` can then export",
            path.display()
        )));
    }
    write_new(&path, STARTER)?;
    output::note(format!("wrote {0}; now try `eland check {0}` and `eland classify {0}`", path.display()));
    Ok(Status::Fine)
}

fn write_new(path: &Path, text: &str) -> Result<(), Failure> {
    if path.symlink_metadata().is_ok() {
        return Err(Failure::usage(format!("{} exists already, and is left as it is", path.display())));
    }
    let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(formats::Error::from);
    let written = folder.and_then(|()| formats::write_atomically(path, text.as_bytes()));
    written.map_err(|error| Failure::usage(error.in_file(path)))
}
