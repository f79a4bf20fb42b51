//! `eland diff`

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::{Failure, Status, input, output, progress};
use crate::formats::{self, Keep, lacking};
use crate::ide::difference::{self, Section};
use crate::model::Iri;
use crate::reasoner::{Budget, Delta};
use crate::services::diff::{Both, Diff, Impact};
use crate::syntax::{Prefixes, Printer, Style};
use crate::workspace::batch::Batch;

/// A list in Markdown stops here, so that all of them fit in the comment of a pull request.
const MARKDOWN_LINES: usize = 50;

/// List the axioms and inferred subsumptions that were gained and lost between two versions
#[derive(clap::Args)]
pub struct Args {
    /// With `--since`, the one file
    old: PathBuf,
    /// It need not have the format of OLD
    #[arg(required_unless_present = "since")]
    new: Option<PathBuf>,
    /// Compare a file with itself and its imports as they were at a git revision
    #[arg(long, value_name = "REV", conflicts_with_all = ["new", "at"])]
    since: Option<String>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// List at most so many of each kind [default: all, and 50 in Markdown; JSON always has all]
    #[arg(long = "limit", value_name = "N")]
    most: Option<usize>,
    /// Resolve the imports and relative IRIs of both versions as if they lay at this path, as git's temporary copies need
    #[arg(long, value_name = "PATH")]
    at: Option<PathBuf>,
    /// Exit with 1 if there is a difference
    #[arg(long)]
    exit_code: bool,
    #[command(flatten)]
    options: input::Options,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    /// For a pull request
    #[value(alias = "md")]
    Markdown,
    Json,
}

/// A name with a label that only one of the versions gives it.
type Labelled<'a> = (Iri, &'a str);

pub fn run(args: Args) -> Result<Status, Failure> {
    let load = |path: &Path| args.options.load_at(path, args.at.as_deref().unwrap_or(path), Keep::Labels);
    let first = load(&args.old)?;
    let (mut old, mut new) = match (&args.new, &args.since) {
        (Some(new), _) => (first, load(new)?),
        (_, since) => (args.options.load_since(since.as_deref().unwrap_or_default(), &first, Keep::Labels)?, first),
    };
    formats::align_anonymous(&old.axioms, &mut new.axioms);
    let style = match args.format {
        // Scripts get one spelling, whatever the files use.
        Format::Json => Style::Symbols,
        _ => new.style.or(old.style).unwrap_or_default(),
    };
    let stated = Both { gained: lacking(&new.axioms, &old.axioms), lost: lacking(&old.axioms, &new.axioms) };
    let mut is_complete = old.is_whole && new.is_whole;
    let mut reasoner = args.options.classify(&mut old);
    is_complete &= reasoner.is_complete();

    let mut impact = Impact::default();
    progress::show("comparing", Some(reasoner.progress()), || {
        impact.will_edit(&reasoner, &stated.gained, &stated.lost);
        impact.changed(&reasoner.apply(Delta { added: stated.gained, removed: stated.lost, ..Delta::default() }));
        impact.changed(&reasoner.finish(&Budget::of(args.options.limit.duration())));
        impact.settle(&reasoner, &Budget::unlimited());
    });
    if is_complete {
        input::warn_of_gaps(&reasoner, &Printer::new(&new.prefixes, style));
    }
    is_complete &= reasoner.is_complete();
    let diff = impact.diff(&reasoner);
    let labels = Both { gained: relabelled(&new, &old), lost: relabelled(&old, &new) };

    let is_dropped = |(name, _): &&(String, String)| new.prefixes.declared().iter().all(|own| own.0 != *name);
    let prefixes =
        Prefixes::new(new.prefixes.declared().iter().chain(old.prefixes.declared().iter().filter(is_dropped)).cloned());
    let label = |name| new.label(name).or(old.label(name)).map(str::to_owned);
    let ids = Printer::new(&prefixes, style);
    let printer = ids.clone().with_hints(&label);
    let remarks = difference::remarks(&diff, is_complete);
    let sections = |limit| {
        let mut all = difference::sections(&diff, &printer, args.most.unwrap_or(limit));
        let word = |(name, text): &Labelled| format!("{} {text:?}", ids.name(*name));
        all.extend((!labels.is_empty()).then(|| Section::of("Labels", &labels, args.most.unwrap_or(limit), word)));
        all
    };
    match args.format {
        Format::Text => print_text(&remarks, sections(usize::MAX))?,
        Format::Markdown => output::print(difference::to_markdown(&remarks, sections(MARKDOWN_LINES)))?,
        Format::Json => output::print(format_args!("{:#}\n", as_json(&diff, &labels, &printer, &label, is_complete)))?,
    }
    let differs = !diff.is_empty() || !labels.is_empty();
    std::mem::forget(reasoner);
    Ok(if args.exit_code && differs { Status::Errors } else { Status::Fine })
}

fn relabelled<'a>(own: &'a Batch, other: &Batch) -> Vec<Labelled<'a>> {
    let mut all: Vec<_> = own.labels().filter(|&(name, text)| other.label(name).is_some_and(|it| it != text)).collect();
    all.sort_unstable();
    all
}

fn print_text(remarks: &[&str], sections: Vec<Section>) -> Result<(), Failure> {
    output::emit(|out| {
        if sections.is_empty() {
            writeln!(out, "{}", difference::NO_DIFFERENCE)?;
        }
        remarks.iter().try_for_each(|remark| writeln!(out, "{remark}"))?;
        sections.into_iter().enumerate().try_for_each(|(at, mut section)| {
            writeln!(out, "{}{}", if at + remarks.len() > 0 { "\n" } else { "" }, section.heading())?;
            section.lines.try_for_each(|line| writeln!(out, "  {line}"))
        })
    })
}

fn as_json(
    diff: &Diff,
    labels: &Both<Labelled>,
    printer: &Printer,
    label: &dyn Fn(Iri) -> Option<String>,
    is_complete: bool,
) -> Value {
    fn both<T>(both: &Both<T>, convert: impl Fn(&T) -> Value) -> Value {
        json!({ "gained": Value::from_iter(both.gained.iter().map(&convert)), "lost": Value::from_iter(both.lost.iter().map(&convert)) })
    }
    let class = |name: &Iri| json!({ "iri": name.as_str(), "label": label(*name) });
    json!({
        "complete": is_complete,
        "consistent": { "old": diff.consistent[0], "new": diff.consistent[1] },
        "stated": both(&diff.stated, |axiom| printer.axiom(axiom).into()),
        "inferred": both(&diff.inferred, |(sub, sup)| json!({ "sub": class(sub), "super": class(sup) })),
        "unsatisfiable": both(&diff.unsatisfiable, class),
        "equivalent": both(&diff.equivalent, |(first, second)| json!([class(first), class(second)])),
        "classes": both(&diff.classes, class),
        "labels": both(labels, |(name, text)| json!({ "iri": name.as_str(), "label": text })),
    })
}
