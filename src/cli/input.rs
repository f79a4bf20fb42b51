//! Reading the `FILE` of a command, with its imports, and saying what could not be read or decided.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::render::{Paths, Renderer};
use super::{Failure, output, progress};
use crate::formats::Keep;
use crate::ide::diagnostics::{self, Diagnostic};
use crate::ide::since::Checkout;
use crate::ide::{Analysis, DEFAULT_BUDGET, counted};
use crate::model::discard;
use crate::reasoner::{Budget, Delta, Reasoner};
use crate::syntax::{Printer, Style, SyntaxError};
use crate::workspace::batch::Batch;
use crate::workspace::{Chunk, Encoding, FileId, Workspace, canonical, position};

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
    /// Reads a file into a workspace, with the imports that it would have if it lay at `place`, and says what is amiss.
    fn read(self, mut workspace: Workspace, path: &Path, place: &Path) -> Result<(Workspace, FileId), Failure> {
        let opened = progress::show("reading", None, || {
            workspace.set_folders([workspace.folders(), &folders(&[place])].concat());
            workspace.open_as(path, place).inspect(|_| workspace.catch_up(usize::MAX))
        });
        let root = workspace.file(opened.map_err(|error| Failure::usage(error.in_file(path)))?);
        if let Some(fault) = root.fault().filter(|_| !self.lossy || root.dialect().is_none()) {
            return Err(Failure::usage(fault.in_file(path)));
        }
        let (paths, files) = (Paths::new([(root.id, path.to_owned())]), root.closure());
        let chunks = || files.iter().flat_map(|&file| workspace.file(file).chunks());
        for link in chunks().flat_map(Chunk::imports).filter(|link| !link.is_repeated) {
            link.target.as_ref().err().inspect(|reason| output::warn(format!("the result is incomplete: {reason}")));
        }
        let mut warnings = chunks().flat_map(|chunk| chunk.lowered().warnings.iter().map(move |it| (chunk, it)));
        for (chunk, warning) in warnings.by_ref().take(SHOWN) {
            let line = chunk.file.position(chunk.start() + warning.range.start(), Encoding::Utf8).line + 1;
            output::warn(format!("{}:{line}: {warning}", paths.of(chunk.file).display()));
        }
        if let more @ 1.. = warnings.count() {
            output::warn(format!("and {more} more, which `eland check` lists"));
        }
        let renderer = Renderer::new(paths, &std::io::stderr());
        let errors = || chunks().flat_map(|chunk| chunk.lowered().errors.iter().map(move |it| (chunk, it)));
        for (chunk, error) in errors().take(SHOWN) {
            output::log(renderer.diagnostic(&workspace, &Diagnostic::of_error(chunk, error)));
        }
        self.excuse(errors().count())?;
        let root = root.id;
        Ok((workspace, root))
    }

    /// Reads a file with its places, for a command that runs features of `ide`. It has not been reasoned over yet.
    pub fn open(self, path: &Path) -> Result<(Analysis, FileId), Failure> {
        let (workspace, root) = self.read(Workspace::default(), path, path)?;
        let mut analysis = Analysis::new(workspace);
        analysis.budget = self.limit.duration();
        Ok((analysis, root))
    }

    /// The same, and runs every engine. An incomplete verdict is reported.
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
        self.load_into(Workspace::for_batch(keep), path, place, keep)
    }

    /// The file as it was at a git revision, given its version of today. One that did not exist then is empty.
    pub fn load_since(self, revision: &str, today: &Batch, keep: Keep) -> Result<Batch, Failure> {
        let root = &today.files[..1];
        let checkout = Checkout::of(revision, root, &today.files, &folders(root)).map_err(Failure::usage)?;
        let Some(copy) = checkout.copy_of(&root[0]) else {
            output::note(format!("the file did not exist at {revision}, so all of it is new"));
            let mut empty = Batch::default();
            empty.is_whole = true;
            return Ok(empty);
        };
        let loaded = self.load_into(checkout.prepare(Workspace::for_batch(keep)), copy, copy, keep);
        loaded.inspect_err(|_| output::note(format!("this is about the file as it was at {revision}")))
    }

    fn load_into(self, workspace: Workspace, path: &Path, place: &Path, keep: Keep) -> Result<Batch, Failure> {
        let (workspace, root) = self.read(workspace, path, place)?;
        let batch = workspace.ontologies_of(root).next().map(|ontology| Batch::of(ontology, keep));
        discard(workspace);
        Ok(batch.unwrap_or_default())
    }

    /// Takes a batch's axioms through every engine. An incomplete verdict is reported.
    pub fn classify(self, batch: &mut Batch) -> Reasoner {
        let mut reasoner = Reasoner::new();
        reasoner.set_budget(self.limit.duration());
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
