//! The language server: a thin shell over `ide`.
//!
//! One thread reads messages and applies each edit before it reads the next. All that waits is in `ide::schedule`.

mod capabilities;
mod documents;
mod framing;
mod handlers;
mod peer;
mod push;
mod routes;
mod server;
mod status;
mod transport;
mod view;
mod viewport;

use std::io;
use std::time::Duration;

use tower_lsp::LspService;

use self::server::Server;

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
