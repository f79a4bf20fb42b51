//! `eland lcs` and `eland msc`

use std::path::{Path, PathBuf};

use super::{Failure, Status, input, output, progress};
use crate::ide::Context;
use crate::ide::lcs::{self, Request};
use crate::model::Concept;
use crate::reasoner::Budget;

/// Define exactly what two or more classes have in common: their least common subsumer
#[derive(clap::Args)]
pub struct LcsArgs {
    file: PathBuf,
    /// Each a class, its label, or any concept in the syntax of .el
    #[arg(value_name = "CONCEPT", required = true, num_args = 2..)]
    operands: Vec<String>,
    #[command(flatten)]
    options: ResultOptions,
}

/// Define all that is known of an individual: its most specific concept
#[derive(clap::Args)]
pub struct MscArgs {
    file: PathBuf,
    /// Its name or its label
    individual: String,
    #[command(flatten)]
    options: ResultOptions,
}

#[derive(clap::Args)]
struct ResultOptions {
    /// The class to define [default: a fresh name]
    #[arg(long, value_name = "N")]
    name: Option<String>,
    /// How deep existential restrictions may nest
    #[arg(long, value_name = "K")]
    depth: Option<u32>,
    /// Allow this many times the usual work and size before the depth is bounded
    #[arg(long, value_name = "TIMES", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    effort: u32,
    #[command(flatten)]
    input: input::Options,
}

pub fn lcs(args: LcsArgs) -> Result<Status, Failure> {
    run(&args.file, &args.operands, lcs::operand, args.options)
}

pub fn msc(args: MscArgs) -> Result<Status, Failure> {
    run(&args.file, &[args.individual], lcs::individual, args.options)
}

type Reader = fn(&Context, &str) -> Result<Concept, String>;

fn run(path: &Path, operands: &[String], read: Reader, options: ResultOptions) -> Result<Status, Failure> {
    let (mut analysis, root) = options.input.open_reasoned(path)?;
    {
        let (mut cx, reasoner) = analysis.reasoned(root);
        // The product has limits of its own, which grow with `--effort`.
        cx.budget = Budget::unlimited();
        let operands = operands.iter().map(|text| read(&cx, text)).collect::<Result<_, _>>().map_err(Failure::usage)?;
        let name = options.name.map(|text| lcs::given_name(&cx, &text)).transpose().map_err(Failure::usage)?;
        let request = Request { operands, name, depth: options.depth, effort: options.effort };
        let definition =
            progress::show("generalizing", None, || lcs::define(&cx, reasoner, &request)).map_err(Failure::errors)?;
        definition.ignored.iter().chain(&definition.caveats).for_each(output::note);
        let text = format!("{}{}\n", if lcs::ends_line(cx.file) { "" } else { "\n" }, definition.text);
        output::print(text.replace('\n', cx.file.line_break()))?;
    }
    std::mem::forget(analysis);
    Ok(Status::Fine)
}
