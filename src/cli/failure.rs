//! How a command ends.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// The ontology has errors.
    Errors = 1,
    /// Wrong usage, or a file that cannot be read or written.
    Usage = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

/// Why a command gave up: one line for standard error.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: String,
}

impl Failure {
    pub fn usage(message: impl Display) -> Failure {
        Failure { status: Status::Usage, message: message.to_string() }
    }

    pub fn errors(message: impl Display) -> Failure {
        Failure { status: Status::Errors, message: message.to_string() }
    }

    pub fn report(self) -> Status {
        let _ = writeln!(std::io::stderr(), "error: {}", self.message);
        self.status
    }
}
