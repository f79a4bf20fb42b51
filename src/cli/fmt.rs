//! `eland fmt`

use std::io::Read;
use std::path::{Path, PathBuf};

use super::{Failure, Status, input, output, search};
use crate::formats::{self, Format, Source};
use crate::ide::counted;
use crate::syntax::{self, Formatted};

/// Format .el files in place
///
/// Order, comments, your own line breaks and statements that have an error are kept.
#[derive(clap::Args)]
pub struct Args {
    /// Files, or folders to search; `-` formats standard input to standard output
    #[arg(value_name = "FILE", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Write nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// Also put every operator in this style
    #[arg(long, value_enum)]
    style: Option<Style>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Style {
    /// A ⊑ B ⊓ ∃r.C
    Symbols,
    /// A SubClassOf B and r some C
    Words,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let mut status = Status::Fine;
    for path in &args.paths {
        let files = if path.is_dir() {
            search::ontologies_under(path, |format| format == Format::El)
        } else {
            vec![path.clone()]
        };
        for file in &files {
            status = status.max(args.format(file.strip_prefix(".").unwrap_or(file)).unwrap_or_else(Failure::report));
        }
    }
    Ok(status)
}

fn standard_input() -> Result<Source, formats::Error> {
    let mut bytes = Vec::new();
    std::io::stdin().take(formats::MAX_BYTES).read_to_end(&mut bytes)?;
    let (text, encoding) = formats::decode(bytes)?;
    Ok(Source { format: Format::detect(&text), text, encoding, gzipped: false })
}

impl Args {
    fn format(&self, path: &Path) -> Result<Status, Failure> {
        let is_piped = path == Path::new("-");
        let source = if is_piped { standard_input() } else { formats::load(path) };
        let source = source.map_err(|error| Failure::usage(error.in_file(path)))?;
        let (name, text) = (path.display(), &source.text);
        if source.format != Format::El || search::is_lisp(text) {
            let found = if source.format == Format::El { "Emacs Lisp" } else { source.format.name() };
            return Err(Failure::usage(format!("{name}: this is {found}, and only the .el language is formatted")));
        }
        let style = self.style.map(|style| match style {
            Style::Symbols => syntax::Style::Symbols,
            Style::Words => syntax::Style::Words,
        });
        let Formatted { text: formatted, errors } = syntax::format(text, style);
        if let Some(first) = errors.first() {
            let (first, all) = (input::placed_error(path, text, first), counted(errors.len(), "error"));
            output::warn(format!("{first}; statements with an error are left alone ({all})"));
        }
        let is_changed = formatted != *text;
        if self.check && is_changed {
            output::print(format!("{name} is not formatted\n"))?;
            return Ok(Status::Errors);
        } else if is_piped && !self.check {
            output::emit(|out| out.write_all(&source.encode(&formatted)))?;
        } else if is_changed {
            let written = formats::write_atomically(path, &source.encode(&formatted));
            written.map_err(|error| Failure::usage(format!("cannot write {}", error.in_file(path))))?;
        }
        Ok(Status::Fine)
    }
}
