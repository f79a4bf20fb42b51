//! `eland lsp`

use tracing::level_filters::LevelFilter;

use super::input::TimeLimit;
use super::{Failure, Status};

/// Run the language server on standard input and output
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    limit: TimeLimit,
    /// What goes to standard error: off, error, warn, info, debug or trace
    #[arg(long, value_name = "LEVEL", default_value = "warn")]
    log: LevelFilter,
    /// Some clients pass it to every server.
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    tracing_subscriber::fmt().with_writer(std::io::stderr).with_max_level(args.log).log_internal_errors(false).init();
    match crate::lsp::serve(args.limit.duration()) {
        Ok(true) => Ok(Status::Fine),
        // The protocol asks for status 1 where no `shutdown` came first.
        Ok(false) => Ok(Status::Errors),
        Err(error) => Err(Failure::usage(format!("cannot start the server: {error}"))),
    }
}
