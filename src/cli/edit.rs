//! `eland new`, `add`, `remove` and `obsolete`: the commands that edit a file, and say what that does.

use std::path::{Path, PathBuf};

use super::render::{Paths, Renderer, printable};
use super::{Failure, Status, input, output, rewrite};
use crate::ide::diagnostics::{Code, Diagnostic, Selection, Severity};
use crate::ide::search::ALL_KINDS;
use crate::ide::terms::{self, NewTerm};
use crate::ide::{Analysis, Context, TextEdit, counted, difference, lcs, naming};
use crate::model::Annotated;
use crate::services::diff::Diff;
use crate::workspace::FileId;

/// How many changes of each kind, and how many new errors, are shown.
const SHOWN: usize = 20;

#[derive(clap::Args)]
struct Options {
    /// Write the file even if that brings a new error
    #[arg(long)]
    force: bool,
    /// Print the change as a diff, and leave the file as it is
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    input: input::Options,
}

/// Add a term with a free id, and print that id
#[derive(clap::Args)]
pub struct NewArgs {
    file: PathBuf,
    #[arg(long, allow_hyphen_values = true)]
    label: String,
    /// A class or a concept, such as "'part of' some kidney"
    #[arg(long = "parent", value_name = "CONCEPT")]
    parents: Vec<String>,
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    definition: Option<String>,
    /// An exact synonym
    #[arg(long = "synonym", value_name = "TEXT", allow_hyphen_values = true)]
    synonyms: Vec<String>,
    /// Whose id range to use [default: git's `eland.range`, or else its `user.name`]
    #[arg(long, value_name = "OWNER")]
    range: Option<String>,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
pub struct AxiomArgs {
    file: PathBuf,
    /// In the syntax of .el, with ids or labels, such as "hepatocyte SubClassOf 'part of' some liver"
    axiom: String,
    #[command(flatten)]
    options: Options,
}

/// Make a term obsolete: flag it, mark its label, remove its logical axioms, and move or list its uses
#[derive(clap::Args)]
pub struct ObsoleteArgs {
    file: PathBuf,
    /// Its id, IRI or label
    term: String,
    /// The term that its uses are moved to
    #[arg(long, value_name = "TERM")]
    replaced_by: Option<String>,
    #[command(flatten)]
    options: Options,
}

/// The edits of a command, and what it prints once they are saved.
type Outcome = Result<(Vec<TextEdit>, String), Failure>;

pub fn new(args: NewArgs) -> Result<Status, Failure> {
    run(&args.file, &args.options, |mut cx| {
        cx.range_owner = args.range;
        let parents = args.parents.iter().map(|text| lcs::operand(&cx, text)).collect::<Result<_, _>>();
        let (label, definition, synonyms) = (args.label, args.definition, args.synonyms);
        let term = NewTerm { label, parents: parents.map_err(Failure::usage)?, definition, synonyms };
        let new = terms::new_term(&cx, &term, None).map_err(Failure::usage)?;
        new.notes.iter().for_each(output::warn);
        Ok((new.edits, cx.printer().name(new.name) + "\n"))
    })
}

fn axioms(cx: &Context, text: &str) -> Result<Vec<Annotated>, Failure> {
    naming::statements(cx, text).map_err(|error| input::bad_argument("AXIOM", text, &error))
}

pub fn add(args: AxiomArgs) -> Result<Status, Failure> {
    run(&args.file, &args.options, |cx| {
        let added = terms::add_axioms(&cx, axioms(&cx, &args.axiom)?, args.options.force);
        let (edits, notes) = added.map_err(Failure::usage)?;
        notes.iter().for_each(output::warn);
        Ok((edits, String::new()))
    })
}

pub fn remove(args: AxiomArgs) -> Result<Status, Failure> {
    run(&args.file, &args.options, |cx| {
        Ok((terms::remove_axioms(&cx, &axioms(&cx, &args.axiom)?).map_err(Failure::errors)?, String::new()))
    })
}

pub fn obsolete(args: ObsoleteArgs) -> Result<Status, Failure> {
    run(&args.file, &args.options, |cx| {
        let term = naming::term(&cx, &args.term, ALL_KINDS).map_err(Failure::usage)?;
        let replacement = args.replaced_by.map(|text| naming::term(&cx, &text, &[term.kind])).transpose();
        let replacement = replacement.map_err(Failure::usage)?.map(|it| it.iri);
        let done = terms::obsolete(&cx, term, replacement).map_err(Failure::errors)?;
        done.notes.iter().map(|note| printable(note)).for_each(output::warn);
        Ok((done.edits, String::new()))
    })
}

fn errors(analysis: &mut Analysis, root: FileId) -> Vec<Diagnostic> {
    let files: Vec<FileId> = analysis.ontology(root).files().map(|file| file.id).collect();
    let all = files.into_iter().flat_map(|file| analysis.diagnostics(file, Selection::Errors));
    all.filter(|it| it.severity == Severity::Error).collect()
}

/// Says what an edit did to the inferred hierarchy.
fn report(analysis: &mut Analysis, root: FileId, diff: &mut Diff) {
    let is_complete = analysis.is_complete(root);
    let (cx, reasoner) = analysis.reasoned(root);
    let (hidden, writer) = (difference::keep_most_specific(diff, reasoner), cx.writer());
    difference::remarks(diff, is_complete).into_iter().for_each(output::log);
    for section in difference::sections(diff, &writer, SHOWN) {
        output::log(section.heading());
        for line in section.lines {
            output::log(format!("  {line}"));
        }
    }
    let is_same = diff.inferred.is_empty() && diff.unsatisfiable.is_empty() && diff.consistent == [true; 2];
    hidden.or(is_same.then(|| "Nothing else changes in the inferred hierarchy.".into())).inspect(|it| output::log(it));
}

fn run(path: &Path, options: &Options, command: impl FnOnce(Context) -> Outcome) -> Result<Status, Failure> {
    let (mut analysis, root) = options.input.open(path)?;
    let file = analysis.workspace().file(root);
    file.editable().map_err(Failure::usage)?;
    let (edits, printed) = command(analysis.context(root))?;
    if edits.is_empty() {
        return Ok(Status::Fine);
    }
    let (old, new) = (file.text(file.whole().range), TextEdit::applied(file, &edits));
    let mut diff = analysis.impact_of(root, |workspace| workspace.set_text(root, &new));
    report(&mut analysis, root, &mut diff);

    let renderer = Renderer::new(Paths::new([(root, path.to_owned())]), &std::io::stderr());
    let now = errors(&mut analysis, root).into_iter();
    let mut brought: Vec<_> = now.map(|it| (renderer.diagnostic(analysis.workspace(), &it), it)).collect();
    if !brought.is_empty() {
        analysis.change(|workspace| workspace.set_text(root, &old));
        let before = errors(&mut analysis, root);
        // These messages count the classes that inherit a clash, and so change without being news.
        brought.retain(|(_, it)| match it.code {
            Code::Unsatisfiable if diff.unsatisfiable.gained.is_empty() => false,
            _ => !before.iter().any(|old| (old.code, &old.message) == (it.code, &it.message)),
        });
    }
    for (text, _) in brought.iter().take(SHOWN) {
        output::log(text);
    }
    std::mem::forget(analysis);
    if options.dry_run {
        output::print(rewrite::diff(path, &old, &new))?;
    }
    let count = brought.len().max(diff.unsatisfiable.gained.len().min(1));
    if count > 0 && !options.force {
        let (count, path) = (counted(count, "new error"), path.display());
        return Err(Failure::errors(format!(
            "this would bring {count}, so {path} is left as it is; --force writes it"
        )));
    } else if !options.dry_run {
        rewrite::save(path, &old, &new)?;
        output::print(printed)?;
    }
    Ok(Status::Fine)
}
