//! `eland classify`

mod writers;

use std::path::PathBuf;

use self::writers::Taxonomy;
use super::{Failure, Status, input, output};
use crate::formats::Keep;
use crate::ide::{counted, listed};
use crate::syntax::{Printer, Style};

/// Print the inferred class hierarchy
#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    options: input::Options,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    Tree,
    /// Sorted rows of full IRIs: `C sub D` and `C equiv D`
    Tsv,
    Json,
    /// A graph for Graphviz
    Dot,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let mut batch =
        args.options.load(&args.file, if args.format == Format::Tsv { Keep::Logic } else { Keep::Labels })?;
    let reasoner = args.options.classify(&mut batch);
    let taxonomy =
        Taxonomy { reasoner: &reasoner, batch: &batch, printer: Printer::new(&batch.prefixes, Style::Symbols) };
    let unsatisfiable = reasoner.unsatisfiable();
    if !reasoner.is_consistent() {
        output::warn("the ontology is inconsistent; `eland check` says why");
    } else if !unsatisfiable.is_empty() {
        let names = listed(unsatisfiable.iter().take(5).map(|&name| taxonomy.printer.name(name)), unsatisfiable.len());
        output::warn(format!(
            "{}: {names}; `eland check` says why",
            counted(unsatisfiable.len(), "unsatisfiable class")
        ));
    }
    output::emit(|out| match args.format {
        Format::Tree => taxonomy.tree(out),
        Format::Tsv => taxonomy.tsv(out),
        Format::Json => taxonomy.json(out),
        Format::Dot => taxonomy.dot(out),
    })?;
    // The process is about to end, and to free all this would take a good part of its time.
    std::mem::forget((reasoner, batch));
    Ok(Status::Fine)
}
