//! The language server: a thin shell over `ide`.
//!
//! One thread reads messages and applies each edit before it reads the next. Requests wait asynchronously for what they
//! need, and then run on a pool. Each ontology has a thread that reasons, which starts another for the stronger engines.

mod ask;
mod attention;
mod capabilities;
mod chores;
mod documents;
mod framing;
mod handlers;
mod host;
mod push;
mod server;
mod session;
mod status;
mod transport;
mod view;

use std::io;
use std::time::Duration;

use tower_lsp::LspService;

use self::server::Server;
use crate::model::STACK_BYTES;

/// Serves standard input and output until told to exit. Returns whether the client shut the server down first.
pub fn serve(budget: Duration) -> io::Result<bool> {
    let (service, socket) = LspService::build(|client| Server::new(client, budget))
        .custom_method(transport::PULL_DIAGNOSTICS, Server::pull_diagnostics)
        .custom_method("eland/hierarchy", Server::hierarchy)
        .custom_method("eland/search", Server::search)
        .finish();
    transport::serve(service, socket, io::BufReader::with_capacity(64 << 10, io::stdin()), unbuffered_stdout()?)
}

/// The standard library's would send each message in two parts, and wake the client twice.
fn unbuffered_stdout() -> io::Result<std::fs::File> {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    handle.map(Into::into)
}

/// Starts a thread that can handle concepts.
fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(work).map(drop)
}
