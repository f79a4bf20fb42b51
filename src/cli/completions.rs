//! `eland completions`

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Failure, Status, output};

/// Print a completion script for a shell
#[derive(clap::Args)]
pub struct Args {
    shell: Shell,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    // clap panics where it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "eland", &mut script);
    output::emit(|out| out.write_all(&script))?;
    Ok(Status::Fine)
}
