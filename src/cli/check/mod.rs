//! `eland check`

mod levels;
mod options;
mod reports;
mod stats;
mod text;

use std::path::PathBuf;
use std::sync::Arc;

use self::options::Options;
use self::reports::Report;
use super::input::{self, TimeLimit};
use super::render::Paths;
use super::{Failure, Status, output, progress, search};
use crate::ide::diagnostics::{Selection, Severity};
use crate::ide::since::{Baseline, Scope};
use crate::ide::{Analysis, counted};
use crate::workspace::{FileId, Ontology, Workspace, canonical};

/// Report errors and warnings, and run the `expect` and `refute` tests
#[derive(clap::Args)]
pub struct Args {
    /// Files, or folders to search. One that another imports is checked as part of that one [default: the `files` of eland.toml]
    #[arg(value_name = "FILE")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    detail: text::Detail,
    /// Also say which fragment each ontology is in, and what each engine did
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    limit: TimeLimit,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Sarif,
}

pub fn run(mut args: Args) -> Result<Status, Failure> {
    if args.paths.is_empty() {
        args.paths = options::default_files()?;
    }
    args.options.levels.validate()?;
    let mut analysis = Analysis::new(Workspace::default());
    analysis.budget = args.limit.duration();
    let (named, failures) =
        progress::show("reading", None, || analysis.change(|workspace| open(workspace, &args.paths)));
    for failure in failures.iter() {
        output::log(format!("error: {failure}"));
    }
    if named.is_empty() {
        return Ok(Status::Usage);
    }

    let (scope, since) = configure(&mut analysis, &args)?;
    let (paths, budget) = (Paths::new(named), analysis.budget);
    let (mut is_complete, mut stats) = (failures.is_empty(), Vec::new());
    let check = || {
        for root in analysis.workspace().ontologies().map(|ontology| ontology.root().id).collect::<Vec<_>>() {
            is_complete &= progress::show("classifying", Some(analysis.progress(root)), || {
                analysis.query_while(root, |analysis| _ = analysis.is_complete(root)) && analysis.is_complete(root)
            });
            stats.extend(args.stats.then(|| stats::of(&mut analysis, root, &paths)));
        }
        let files: Vec<FileId> = analysis.workspace().files().map(|file| file.id).collect();
        progress::show("checking", None, || {
            files.into_iter().flat_map(|file| analysis.diagnostics(file, Selection::All)).collect::<Vec<_>>()
        })
    };
    let (found, baseline) =
        rayon::join(check, || since.as_ref().map(|revision| Baseline::at(revision, &scope, budget)));
    let mut diagnostics = args.options.levels.apply(found);
    let count = diagnostics.len();
    if let Some(baseline) = baseline {
        diagnostics = baseline.map_err(Failure::usage)?.only_new(analysis.workspace(), diagnostics);
    }
    let old = since
        .map(|revision| format!("; {} from before {revision} left out", counted(count - diagnostics.len(), "finding")));
    let report = Report { workspace: analysis.workspace(), diagnostics, is_complete, stats };

    let (has_errors, summary) = (report.count(Severity::Error) > 0, report.summary() + &old.unwrap_or_default());
    match args.format {
        Format::Text => {
            output::emit(|out| text::write(&report, paths, args.detail, out)).map(|()| output::log(summary))?
        }
        Format::Json => output::emit(|out| report.json(&paths, out))?,
        Format::Sarif => output::emit(|out| report.sarif(&paths, &failures, out))?,
    }
    std::mem::forget(analysis);
    Ok(match (failures.is_empty(), has_errors) {
        (false, _) => Status::Usage,
        (true, true) => Status::Errors,
        (true, false) => Status::Fine,
    })
}

/// Gives each ontology its options. Returns what is checked, and the revision to compare that with.
fn configure(analysis: &mut Analysis, args: &Args) -> Result<(Scope, Option<String>), Failure> {
    let config = |ontology: Ontology| args.options.config(ontology.root().path(), &args.paths).map(Arc::new);
    let configs =
        analysis.workspace().ontologies().map(|it| Ok((it, config(it)?))).collect::<Result<Vec<_>, Failure>>()?;
    let (scope, since) = (Scope::of(configs.iter().cloned()), configs[0].1.since.clone());
    let configs: Vec<_> = configs.into_iter().map(|(ontology, config)| (ontology.root().id, config)).collect();
    for (root, config) in configs {
        if config.since != since {
            return Err(Failure::usage("the eland.toml files differ in `since`: check their ontologies one by one"));
        }
        analysis.configure(root, config);
    }
    Ok((scope, since))
}

/// Returns the files that were opened, each as it was named, and why the others were not.
fn open(workspace: &mut Workspace, paths: &[PathBuf]) -> (Vec<(FileId, PathBuf)>, Vec<String>) {
    let (mut named, mut failures) = (Vec::new(), Vec::new());
    let given = paths.iter().filter(|path| path.is_dir()).map(|folder| canonical(folder));
    workspace.set_folders(given.chain(input::folders(paths)).collect());
    for path in paths {
        let mut files = vec![path.clone()];
        if path.is_dir() {
            files = search::ontologies_under(path, |_| true);
            failures
                .extend(files.is_empty().then(|| format!("{}: there is no ontology in this folder", path.display())));
        }
        for file in files {
            match workspace.open(&file) {
                Ok(id) => {
                    named.push((id, file.strip_prefix(".").ok().filter(|_| path.is_dir()).unwrap_or(&file).to_owned()))
                }
                Err(error) => failures.push(error.in_file(&file)),
            }
        }
    }
    (named, failures)
}
