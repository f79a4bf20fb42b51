//! `eland query`

use std::path::PathBuf;

use serde_json::json;

use super::render::printable;
use super::{Failure, Status, input, output, progress};
use crate::ide::lcs::operand;
use crate::ide::naming;
use crate::ide::unknown::{unknown_entities, unknown_name};

/// Show the equivalents, parents, children and instances of any concept
#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// In the syntax of .el, with the prefixes of FILE, such as 'Disease and located-in some Heart'; or a label
    concept: String,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    options: input::Options,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let (mut analysis, root) = args.options.open_reasoned(&args.file)?;
    let (cx, reasoner) = analysis.reasoned(root);
    let concept = (operand(&cx, &args.concept).or_else(|_| naming::concept(&cx, &args.concept)))
        .map_err(|error| input::bad_argument("CONCEPT", &args.concept, &error))?;
    for entity in unknown_entities(&cx, &concept) {
        output::warn(unknown_name(&cx, entity));
    }

    let placement = progress::show("placing the concept", None, || reasoner.place(&concept, &cx.budget));
    if !reasoner.is_consistent() {
        output::warn("the ontology is inconsistent, so every concept is unsatisfiable");
    }
    if !placement.complete && reasoner.is_complete() {
        output::warn("the result is incomplete: no engine could decide all of this concept");
    }
    let lists = [
        ("equivalents", &placement.equivalents),
        ("parents", &placement.parents),
        ("children", &placement.children),
        ("instances", &placement.instances),
    ];
    let writer = cx.writer();
    output::emit(|out| match args.format {
        Format::Text => {
            if !placement.satisfiable {
                writeln!(out, "unsatisfiable")?;
            }
            lists.iter().try_for_each(|(title, names)| {
                writeln!(out, "{title}:{}", if names.is_empty() { " none" } else { "" })?;
                names.iter().try_for_each(|&name| writeln!(out, "  {}", printable(&writer.name(name))))
            })
        }
        Format::Json => {
            let mut report = json!({ "satisfiable": placement.satisfiable, "complete": placement.complete && cx.ontology.is_whole() });
            for (title, names) in lists.iter() {
                report[title] = names.iter().map(|name| name.as_str()).collect();
            }
            writeln!(out, "{report:#}")
        }
    })?;
    drop(writer);
    drop(cx);
    std::mem::forget(analysis);
    Ok(Status::Fine)
}
