//! `eland explain`

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::render::{Paths, printable};
use super::{Failure, Status, input, output, progress};
use crate::ide::Context;
use crate::ide::explanation::{self, Medium};
use crate::ide::naming;
use crate::ide::unknown::{unknown_entities, unknown_name};
use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::Answer;
use crate::services::countermodel::{Counterexample, Edge, Extent, Refutation};
use crate::services::explain::{Explanation, Limits, Proof, explain, question};
use crate::workspace::File;

/// Say why an axiom follows, with the statements and a proof, or why not, with a countermodel
#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// In the syntax of .el, with the prefixes of FILE, such as 'Cat SubClassOf Pet', 'Cat <= Nothing' or 'tom in Pet'
    axiom: String,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Give further minimal sets of statements, up to the limit
    #[arg(long)]
    all: bool,
    /// How many sets `--all` gives at most
    #[arg(long = "limit", value_name = "N", default_value_t = 10, requires = "all", value_parser = clap::value_parser!(u32).range(1..))]
    most: u32,
    /// How many elements of a countermodel are shown at most
    #[arg(long, value_name = "N", default_value_t = Limits::default().elements as u16, value_parser = clap::value_parser!(u16).range(1..=1000))]
    elements: u16,
    /// How many steps of a proof are shown at most; a longer one is folded [default: 60, and all in JSON]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    steps: Option<u32>,
    #[command(flatten)]
    options: input::Options,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    /// A file with one minimal set of statements
    El,
    Json,
    /// The countermodel or the proof, for Graphviz
    Dot,
}

type Name<'a> = &'a dyn Fn(File) -> String;

pub fn run(args: Args) -> Result<Status, Failure> {
    let (mut analysis, root) = args.options.open(&args.file)?;
    let question = naming::axiom(&analysis.context(root), &args.axiom)
        .map_err(|error| input::bad_argument("AXIOM", &args.axiom, &error))?;
    if !question.is_logical() || matches!(question, Axiom::Gfp(..)) {
        return Err(Failure::usage("AXIOM must be what an `expect` can test, such as `A SubClassOf B`"));
    }
    // The question gets the stronger engines to itself, so the other classes need not wait for them.
    progress::show("classifying", Some(analysis.progress(root)), || drop(analysis.saturated(root)));
    let (cx, reasoner) = analysis.saturated(root);
    let parts = question::parts(&question).into_iter().flatten();
    let unknown: BTreeSet<_> = parts.flat_map(|(sub, sup)| unknown_entities(&cx, &Concept::and([sub, sup]))).collect();
    // An empty file is how one asks what holds in every ontology.
    if cx.ontology.entities().next().is_some() {
        for entity in unknown {
            output::warn(unknown_name(&cx, entity));
        }
    }

    let usual_steps = if let Format::Json = args.format { usize::MAX } else { Limits::default().steps };
    let limits = Limits {
        justifications: if args.all { args.most as usize } else { 1 },
        elements: args.elements.into(),
        steps: args.steps.map_or(usual_steps, |steps| steps as usize),
    };
    let explanation = progress::show("explaining", None, || explain(reasoner, &question, limits, &cx.budget));
    let paths = Paths::new([(root, args.file.clone())]);
    let name = |file: File| paths.of(file).display().to_string();
    let text = || explanation::report(&cx, &question, &explanation, Medium::Text(&name));
    output::print(match (args.format, &explanation) {
        (Format::Text, _) => printable(&text()),
        (Format::El, Explanation::Follows { proofs, .. }) => as_el(&cx, proofs),
        (Format::El, _) => commented(&printable(&text()), "#"),
        (Format::Json, _) => format!("{:#}\n", as_json(&cx, &question, &explanation, &name)),
        (Format::Dot, _) => explanation::dot(&cx, &question, &explanation)
            .unwrap_or_else(|| commented(&printable(&text()), "//") + "digraph {}\n"),
    })?;
    let status = match explanation {
        Explanation::Follows { proofs, is_all } => {
            if args.all && !is_all {
                let more = if proofs.len() == args.most as usize { "--limit" } else { "--budget" };
                output::note(format!("there may be further sets; a higher `{more}` looks for them"));
            }
            if proofs.iter().any(|proof| !proof.justification.is_minimal) {
                output::warn("a set may not be minimal: it could not be decided whether each statement is needed");
            }
            Status::Fine
        }
        _ => Status::Errors,
    };
    drop(cx);
    std::mem::forget(analysis);
    Ok(status)
}

fn commented(text: &str, mark: &str) -> String {
    text.lines().map(|line| format!("{mark} {line}").trim_end().to_owned() + "\n").collect()
}

/// One statement a line. Sets after the first are comments, so that the file stays minimal.
fn as_el(cx: &Context, proofs: &[Proof]) -> String {
    let (writer, mut body) = (cx.writer(), String::new());
    for (at, proof) in proofs.iter().enumerate() {
        let lines: String = explanation::cited(cx, proof).iter().map(|it| writer.axiom(&it.axiom) + "\n").collect();
        body += &if at == 0 { lines } else { format!("\n{}", commented(&format!("Set {}:\n{lines}", at + 1), "#")) };
    }
    // The empty prefix is always given, so that the question reads the same against this file.
    let prefixes =
        cx.prefixes().declared().iter().filter(|(name, _)| name.is_empty() || body.contains(&format!("{name}:")));
    let mut header: Vec<String> = prefixes.map(|(name, iri)| format!("prefix {name}: <{iri}>\n")).collect();
    header.sort();
    header.extend((!header.is_empty()).then(|| "\n".to_owned()));
    header.concat() + &body
}

fn as_json(cx: &Context, question: &Axiom, explanation: &Explanation, name: Name) -> Value {
    let mut report = json!({ "axiom": cx.printer().axiom(question), "follows": null });
    match explanation {
        Explanation::Undecided => {}
        Explanation::Follows { proofs, is_all } => {
            report["follows"] = true.into();
            report["justifications"] = proofs.iter().map(|proof| proof_json(cx, proof, name)).collect();
            report["exhaustive"] = (*is_all).into();
        }
        Explanation::DoesNotFollow(refutation) => {
            report["follows"] = false.into();
            report["complete"] = cx.ontology.is_whole().into();
            report["definitions"] = shortfalls_json(cx, refutation);
            report["countermodel"] = refutation.counterexample.as_ref().map(|it| countermodel_json(cx, it)).into();
            report["dot"] = explanation::dot(cx, question, explanation).into();
        }
    }
    report
}

fn proof_json(cx: &Context, proof: &Proof, name: Name) -> Value {
    let (cited, printer, voice) = (explanation::cited(cx, proof), cx.printer(), explanation::plain_voice(cx));
    let statements = cited.iter().map(|it| {
        let (file, line) = it.place.map(|place| explanation::line(cx, place)).unzip();
        json!({ "file": file.map(name), "line": line, "axiom": printer.axiom(&it.axiom), "labelled": voice.printer.axiom(&it.axiom) })
    });
    let steps = proof.steps.iter().map(|step| {
        let (statements, steps) = explanation::references(step, &cited);
        json!({
            "conclusion": printer.axiom(&step.conclusion),
            "labelled": voice.printer.axiom(&step.conclusion),
            "reason": explanation::reason(&voice, step),
            "rule": explanation::rule(step),
            "statements": statements,
            "steps": steps,
        })
    });
    json!({ "statements": Value::from_iter(statements), "minimal": proof.justification.is_minimal, "proof": Value::from_iter(steps) })
}

fn shortfalls_json(cx: &Context, refutation: &Refutation) -> Value {
    let printer = cx.printer();
    let all = refutation.shortfalls.iter().map(|it| {
        let with = |answer| Value::from_iter(it.conjuncts.iter().filter(|it| it.1 == answer).map(|it| printer.concept(&it.0)));
        json!({ "of": printer.concept(&it.wanted), "met": with(Answer::Yes), "missing": with(Answer::No), "unknown": with(Answer::Unknown) })
    });
    all.collect()
}

fn countermodel_json(cx: &Context, example: &Counterexample) -> Value {
    let printer = cx.printer();
    let iris = |names: &[Iri]| Value::from_iter(names.iter().map(|name| name.as_str()));
    let elements = example.model.elements.iter().map(|element| {
        let values = element.values.iter().map(|value| explanation::value(&printer, value));
        json!({
            "classes": iris(&element.classes),
            "individuals": iris(&element.individuals),
            "values": Value::from_iter(values),
            "copies": element.copies,
            "continuesAs": element.continues_as,
        })
    });
    let edge = |&(from, role, to): &Edge, implied| json!({ "from": from, "role": role.as_str(), "to": to, "implied": implied });
    let edges =
        example.model.edges.iter().map(|it| edge(it, false)).chain(example.implied.iter().map(|it| edge(it, true)));
    let extent = match example.extent {
        Extent::Whole => "whole",
        Extent::Folded => "folded",
        Extent::Part => "part",
    };
    json!({ "extent": extent, "witness": 0, "elements": Value::from_iter(elements), "edges": Value::from_iter(edges) })
}
