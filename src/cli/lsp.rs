//! `eland lsp`

use super::input::TimeLimit;
use super::{Failure, Status};

/// Run the language server on standard input and output
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    limit: TimeLimit,
    /// Some clients pass it to every server.
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    super::allocator::return_memory_at_once();
    match crate::lsp::serve(args.limit.duration()) {
        Ok(true) => Ok(Status::Fine),
        // The protocol asks for status 1 where no `shutdown` came first.
        Ok(false) => Ok(Status::Errors),
        Err(error) => Err(Failure::usage(format!("cannot start the server: {error}"))),
    }
}
