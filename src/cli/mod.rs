//! The `eland` command: one file for each subcommand, and what they share.

mod allocator;
mod ask;
mod check;
mod classify;
mod completions;
mod convert;
mod diff;
mod edit;
mod explain;
mod failure;
mod find;
mod fmt;
mod init;
mod input;
mod lcs;
mod lsp;
mod merge;
mod normalize;
mod output;
mod picture;
mod progress;
mod query;
mod render;
mod rewrite;
mod search;
mod show;
mod update;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::{Failure, Status};
use crate::model::STACK_BYTES;

const AFTER_HELP: &str = "\
To start:
  eland init                   write a small ontology with tests, ontology.el; in a team's folder, an eland.toml
  eland check ontology.el      check it
  eland classify ontology.el   show its class hierarchy

FILE is .el, OWL (functional, RDF/XML, Turtle, N-Triples, OWL/XML, Manchester), OBO or DIG, also gzipped.
Exit status: 0 fine, 1 the ontology has errors, 2 wrong usage or an unreadable file.";

/// A reasoner, checker and language server for description logic ontologies
#[derive(Parser)]
#[command(name = "eland", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// What is logged to standard error: off, error, warn, info, debug or trace
    #[arg(long, global = true, value_name = "LEVEL", default_value = "warn")]
    log: tracing::level_filters::LevelFilter,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Classify(classify::Args),
    Query(query::Args),
    Find(find::Args),
    Show(show::Args),
    New(edit::NewArgs),
    /// Add an axiom to a file, on the lines where it belongs
    Add(edit::AxiomArgs),
    /// Remove an axiom from a file
    Remove(edit::AxiomArgs),
    Obsolete(edit::ObsoleteArgs),
    MergeDriver(merge::Args),
    Lcs(lcs::LcsArgs),
    Msc(lcs::MscArgs),
    Explain(explain::Args),
    Picture(picture::Args),
    Diff(diff::Args),
    Convert(convert::Args),
    Ask(ask::Args),
    Fmt(fmt::Args),
    Normalize(normalize::Args),
    Init(init::Args),
    Lsp(lsp::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self) -> Result<Status, Failure> {
        match self {
            Command::Check(args) => check::run(args),
            Command::Classify(args) => classify::run(args),
            Command::Query(args) => query::run(args),
            Command::Ask(args) => ask::run(args),
            Command::Find(args) => find::run(args),
            Command::Show(args) => show::run(args),
            Command::New(args) => edit::new(args),
            Command::Add(args) => edit::add(args),
            Command::Remove(args) => edit::remove(args),
            Command::Obsolete(args) => edit::obsolete(args),
            Command::MergeDriver(args) => merge::run(args),
            Command::Lcs(args) => lcs::lcs(args),
            Command::Msc(args) => lcs::msc(args),
            Command::Explain(args) => explain::run(args),
            Command::Picture(args) => picture::run(args),
            Command::Diff(args) => diff::run(args),
            Command::Convert(args) => convert::run(args),
            Command::Fmt(args) => fmt::run(args),
            Command::Normalize(args) => normalize::run(args),
            Command::Init(args) => init::run(args),
            Command::Lsp(args) => lsp::run(args),
            Command::Completions(args) => completions::run(args),
        }
    }
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let Cli { command, log } = Cli::parse();
    tracing_subscriber::fmt().with_writer(std::io::stderr).with_max_level(log).log_internal_errors(false).init();
    // Passes over concepts recurse, so no work may run on a default stack.
    let _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build_global();
    let result = match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| command.run()) {
        Ok(thread) => thread.join().unwrap_or_else(|_| Err(Failure::usage("stopped by an internal error"))),
        Err(error) => Err(Failure::usage(format!("cannot start a thread: {error}"))),
    };
    result.unwrap_or_else(Failure::report).into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_arguments_of_every_command_are_well_formed() {
        <super::Cli as clap::CommandFactory>::command().debug_assert();
    }
}
