//! Standard output and standard error, written without the panics of `println!`.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use super::Failure;

/// Writes a command's result to standard output. A closed pipe or a full disk becomes one line.
pub fn emit(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::BrokenPipe => "the pipe was closed".to_owned(),
            ErrorKind::StorageFull => "the disk is full".to_owned(),
            _ => error.to_string(),
        };
        Failure::usage(format!("cannot write to standard output: {cause}"))
    })
}

pub fn print(text: impl Display) -> Result<(), Failure> {
    emit(|out| write!(out, "{text}"))
}

pub fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "note: {message}");
}

pub fn warn(message: impl Display) {
    let _ = writeln!(io::stderr(), "warning: {message}");
}

/// A line, or several, for standard error.
pub fn log(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}
