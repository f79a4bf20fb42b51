//! `eland picture`

use std::path::PathBuf;

use super::render::printable;
use super::{Failure, Status, input, output, progress};
use crate::ide::lcs::operand;
use crate::ide::naming;
use crate::ide::picture;
use crate::ide::unknown::{unknown_entities, unknown_name};

/// Draw what an instance of a concept must look like: its part of the canonical model
#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// Each a class, its label, or any concept in the syntax of .el; '{a}' for an individual
    #[arg(value_name = "CONCEPT", required = true)]
    concepts: Vec<String>,
    /// Also draw their least common subsumer
    #[arg(long)]
    lcs: bool,
    /// How many links to follow [default: as many as stay readable]
    #[arg(long, value_name = "K")]
    depth: Option<u32>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    options: input::Options,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    /// For Graphviz
    Dot,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    if args.lcs && args.concepts.len() < 2 {
        return Err(Failure::usage("`--lcs` takes two or more concepts"));
    }
    let (mut analysis, root) = args.options.open(&args.file)?;
    progress::show("classifying", Some(analysis.progress(root)), || drop(analysis.saturated(root)));
    let (cx, reasoner) = analysis.saturated(root);
    let mut concepts = Vec::new();
    for text in &args.concepts {
        let concept =
            operand(&cx, text).or_else(|cause| naming::concept(&cx, text).map_err(|_| Failure::usage(cause)))?;
        for entity in unknown_entities(&cx, &concept) {
            output::warn(unknown_name(&cx, entity));
        }
        concepts.push(concept);
    }
    let drawings =
        progress::show("drawing", None, || picture::drawings(&cx, reasoner, &concepts, args.lcs, args.depth));
    output::print(match args.format {
        Format::Text => printable(&picture::text(&drawings)),
        Format::Dot => picture::dot(&drawings),
    })?;
    drop(cx);
    std::mem::forget(analysis);
    Ok(Status::Fine)
}
