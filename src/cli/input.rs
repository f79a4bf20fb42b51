//! Reading the `FILE` of a command, with its imports, and saying what could not be read or decided.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::render::{Paths, Renderer};
use super::{Failure, output, progress};
use crate::formats::Keep;
use crate::ide::diagnostics::{self, Code, Severity};
use crate::ide::{Analysis, DEFAULT_BUDGET, counted};
use crate::reasoner::{Budget, Delta, Reasoner};
use crate::syntax::{Printer, Style, SyntaxError};
use crate::workspace::batch::Batch;
use crate::workspace::{Encoding, FileId, Workspace, canonical, position};

/// How many errors, or axioms, are shown where there may be thousands.
const SHOWN: usize = 10;

#[derive(clap::Args, Clone, Copy)]
pub struct TimeLimit {
    /// How long the engines beyond EL may work before the verdict is called incomplete
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_BUDGET.as_secs_f64(), value_parser = seconds)]
    budget: f64,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&seconds| Duration::try_from_secs_f64(seconds).is_ok())
        .ok_or("expected a number of seconds")
}

impl TimeLimit {
    pub fn duration(self) -> Duration {
        Duration::from_secs_f64(self.budget)
    }
}

/// The options of every command that reasons over a file.
#[derive(clap::Args, Clone, Copy)]
#[group(skip)]
pub struct Options {
    #[command(flatten)]
    pub limit: TimeLimit,
    /// Go on without the statements that cannot be read
    #[arg(long)]
    pub lossy: bool,
}

/// The workspace of a command: the current folder, if one of its files is in there.
pub fn folders(files: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    let here = canonical(Path::new("."));
    Vec::from_iter(files.iter().any(|file| canonical(file.as_ref()).starts_with(&here)).then_some(here))
}

impl Options {
    /// Reads a file with its places, for a command that chunks features of `ide`. It has not been reasoned over yet.
    pub fn open(self, path: &Path) -> Result<(Analysis, FileId), Failure> {
        let mut analysis = Analysis::new(Workspace::default());
        analysis.budget = self.limit.duration();
        let opened = progress::show("reading", None, || {
            analysis.change(|workspace| {
                workspace.set_folders(folders(&[path]));
                workspace.open(path)
            })
        });
        let root = opened.map_err(|error| Failure::usage(error.in_file(path)))?;
        let renderer = Renderer::new(Paths::new([(root, path.to_owned())]), &std::io::stderr());
        let mut unread = 0;
        for file in analysis.ontology(root).files() {
            file.imports().filter_map(|(_, target)| target.as_ref().err()).for_each(|reason| warn_missing(reason));
            let errors = diagnostics::syntax_errors(&analysis.context(file.id)).into_iter();
            let errors = errors.filter(|it| it.severity == Severity::Error && it.code != Code::Import);
            errors
                .take(SHOWN.saturating_sub(unread))
                .for_each(|it| output::log(renderer.diagnostic(analysis.workspace(), &it)));
            unread += file.chunks().map(|chunk| chunk.lowered().errors.len()).sum::<usize>();
        }
        self.excuse(unread)?;
        Ok((analysis, root))
    }

    /// The same, and chunks every engine. An incomplete verdict is reported.
    pub fn open_reasoned(self, path: &Path) -> Result<(Analysis, FileId), Failure> {
        let (mut analysis, root) = self.open(path)?;
        progress::show("classifying", Some(analysis.progress(root)), || drop(analysis.reasoned(root)));
        let (cx, reasoner) = analysis.reasoned(root);
        warn_of_gaps(reasoner, &cx.writer());
        drop(cx);
        Ok((analysis, root))
    }

    /// Reads just the axioms of a file, which is faster and far leaner.
    pub fn load(self, path: &Path, keep: Keep) -> Result<Batch, Failure> {
        self.load_at(path, path, keep)
    }

    /// The same, with the imports that it would have if it lay at `place`.
    pub fn load_at(self, path: &Path, place: &Path, keep: Keep) -> Result<Batch, Failure> {
        let loaded = progress::show("reading", None, || Batch::load(path, place, folders(&[place]), keep));
        let batch = loaded.map_err(|error| Failure::usage(error.in_file(path)))?;
        batch.missing.iter().for_each(|reason| warn_missing(reason));
        let remarks = batch.remarks.iter().take(SHOWN);
        remarks
            .for_each(|remark| output::warn(format!("{}:{}: {}", path.display(), remark.line.max(1), remark.message)));
        if batch.remarks.len() > SHOWN {
            output::warn(format!("and {} more, which `eland check` lists", batch.remarks.len() - SHOWN));
        }
        let renderer = Renderer::new(Paths::new([]), &std::io::stderr());
        batch.unread.iter().for_each(|unread| output::log(renderer.unread(unread)));
        self.excuse(batch.unread_count)?;
        Ok(batch)
    }

    /// Takes a batch's axioms through every engine. An incomplete verdict is reported.
    pub fn classify(self, batch: &mut Batch) -> Reasoner {
        let mut reasoner = Reasoner::new();
        progress::show("classifying", Some(reasoner.progress()), || {
            reasoner.apply(Delta { added: std::mem::take(&mut batch.axioms), ..Delta::default() });
            reasoner.finish(&Budget::of(self.limit.duration()));
        });
        warn_of_gaps(&reasoner, &Printer::new(&batch.prefixes, Style::Symbols));
        reasoner
    }

    fn excuse(self, errors: usize) -> Result<(), Failure> {
        let errors = match errors {
            0 => return Ok(()),
            count => counted(count, "error"),
        };
        if !self.lossy {
            return Err(Failure::errors(format!(
                "not all could be read, because of {errors}; `--lossy` goes on with the rest"
            )));
        }
        output::warn(format!("the result is incomplete: not all could be read, because of {errors}"));
        Ok(())
    }
}

/// Whether every statement and every import was read.
pub fn is_whole(batch: &Batch) -> bool {
    batch.missing.is_empty() && batch.unread_count == 0
}

fn warn_missing(reason: &str) {
    output::warn(format!("the result is incomplete: {reason}"));
}

pub fn warn_of_gaps(reasoner: &Reasoner, printer: &Printer) {
    let mut gaps = reasoner.gaps();
    if gaps.is_empty() {
        return;
    }
    output::warn(format!(
        "the result is incomplete: subsumptions may be missing because of {}",
        counted(gaps.len(), "axiom")
    ));
    gaps.sort_by(|a, b| b.affected.cmp(&a.affected).then_with(|| a.axiom.cmp(&b.axiom)));
    for gap in gaps.iter().take(SHOWN) {
        let (axiom, affected) = (printer.axiom(&gap.axiom), counted(gap.affected, "class"));
        output::log(format!("  {axiom}\n    {affected} affected: {}", diagnostics::cause(gap.obstacle)));
    }
    if gaps.len() > SHOWN {
        output::log(format!("  and {} more, which `eland check` lists", gaps.len() - SHOWN));
    }
}

/// For an argument that does not parse. `what` is its name in the usage line.
pub fn bad_argument(what: &str, text: &str, error: &SyntaxError) -> Failure {
    let column = text[..text.floor_char_boundary(error.range.start().into())].chars().count() + 1;
    Failure::usage(format!("in {what}, at character {column}: {error}"))
}

/// `path:line:column: message`, for an error in the text of an `.el` file.
pub fn placed_error(path: &Path, text: &str, error: &SyntaxError) -> String {
    let start = position(text, error.range.start().into(), Encoding::Characters);
    format!("{}:{}:{}: {error}", path.display(), start.line + 1, start.column + 1)
}
