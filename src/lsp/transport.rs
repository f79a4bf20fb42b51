//! Carries messages between a pair of streams and tower-lsp's service.
//!
//! It takes the place of tower-lsp's own transport, which ends at a malformed message or a panic, and goes on waiting
//! after `exit`.

use std::io::{self, BufRead, Write};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use futures::{FutureExt, SinkExt, StreamExt};
use parking_lot::Mutex;
use serde_json::{Value, json};
use tokio::sync::mpsc;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use super::{framing, peer};
use crate::model::STACK_BYTES;

/// How long the requests that are under way get to answer when the client leaves.
const FAREWELL: Duration = Duration::from_millis(500);

/// A result that is JSON text already. tower-lsp makes a tree of values of any other, which for a hundred diagnostics
/// takes longer than the keystroke's reasoning.
pub struct Encoded(String);

impl Encoded {
    const KEY: &str = "$encoded";

    pub fn of(result: &impl serde::Serialize) -> Encoded {
        Encoded(serde_json::to_string(result).expect("LSP's types are JSON"))
    }
}

impl serde::Serialize for Encoded {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(Encoded::KEY, &self.0)])
    }
}

/// The name under which `textDocument/diagnostic` is handled, since under its own the result cannot be [`Encoded`].
pub const PULL_DIAGNOSTICS: &str = "eland/pullDiagnostics";

#[derive(Clone)]
struct Output {
    stream: Arc<Mutex<dyn Write + Send>>,
    /// Its channel closes when nothing is left that could write.
    _alive: Option<mpsc::Sender<()>>,
}

impl Output {
    fn send(&self, message: &impl serde::Serialize) {
        if let Ok(json) = serde_json::to_string(message) {
            self.write(&json);
        }
    }

    fn respond(&self, response: &Response) {
        match response.result().and_then(|result| result.get(Encoded::KEY)?.as_str()) {
            Some(json) => self.write(&format!(r#"{{"jsonrpc":"2.0","id":{},"result":{json}}}"#, json!(response.id()))),
            None => self.send(response),
        }
    }

    fn write(&self, json: &str) {
        if let Err(error) = framing::write(&mut *self.stream.lock(), json) {
            tracing::error!("cannot write to the client: {error}");
        }
    }

    fn refuse(&self, id: Id, error: Error) {
        tracing::warn!("refused a message: {error}");
        self.send(&Response::from_error(id, error));
    }
}

/// Returns whether the client asked for a shutdown before it left.
pub fn serve<S: LanguageServer>(
    service: LspService<S>,
    socket: ClientSocket,
    input: impl BufRead + Send + 'static,
    output: impl Write + Send + 'static,
) -> io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().thread_stack_size(STACK_BYTES).build()?;
    let stream: Arc<Mutex<dyn Write + Send>> = Arc::new(Mutex::new(output));
    let (mut requests, mut responses) = socket.split();
    let output = Output { stream: stream.clone(), _alive: None };
    runtime.spawn(async move {
        while let Some(request) = requests.next().await {
            output.send(&request);
        }
    });

    let (alive, mut all_answered) = mpsc::channel(1);
    let (leave, left) = tokio::sync::oneshot::channel();
    let handle = runtime.handle().clone();
    crate::ide::schedule::spawn("messages", move || {
        let _context = handle.enter();
        let mut dispatcher =
            Dispatcher { service, output: Output { stream, _alive: Some(alive) }, is_shut_down: false };
        dispatcher.run(input, |response| _ = responses.send(response).now_or_never());
        let _ = leave.send(dispatcher.is_shut_down);
    })?;
    let is_shut_down = runtime.block_on(async {
        let is_shut_down = left.await.unwrap_or(false);
        let _ = tokio::time::timeout(FAREWELL, all_answered.recv()).await;
        is_shut_down
    });
    runtime.shutdown_background();
    Ok(is_shut_down)
}

struct Dispatcher<S> {
    service: LspService<S>,
    output: Output,
    is_shut_down: bool,
}

impl<S: LanguageServer> Dispatcher<S> {
    fn run(&mut self, mut input: impl BufRead, mut answered: impl FnMut(Response)) {
        while let Some(message) = framing::read(&mut input) {
            let mut message = match message {
                Ok(message) => message,
                Err(reason) => {
                    self.output.refuse(Id::Null, Error { message: reason.into(), ..Error::parse_error() });
                    continue;
                }
            };
            let id = message.get("id").map(|id| serde_json::from_value::<Id>(id.clone()));
            match (message.get("method").and_then(Value::as_str).map(str::to_owned), id.transpose()) {
                (Some(method), _) if method == "exit" => return,
                (Some(method), Ok(id)) => self.call(method, id, message.get_mut("params").map(Value::take)),
                (None, Ok(Some(_))) if message.get("result").or(message.get("error")).is_some() => {
                    serde_json::from_value(message).into_iter().for_each(&mut answered);
                }
                (_, id) => self.output.refuse(id.ok().flatten().unwrap_or(Id::Null), Error::invalid_request()),
            }
        }
    }

    fn call(&mut self, method: String, id: Option<Id>, params: Option<Value>) {
        self.is_shut_down |= method == "shutdown";
        // Clients differ in how they spell no parameters, and tower-lsp takes only one way for each method.
        let params = (method != "shutdown").then(|| params.filter(|it| !it.is_null()).unwrap_or(json!({})));
        let is_opening = method == "initialize";
        let mut request =
            Request::build(if method == "textDocument/diagnostic" { PULL_DIAGNOSTICS.into() } else { method });
        if let Some(params) = params {
            request = request.params(if is_opening { peer::lenient(params) } else { params });
        }
        if let Some(id) = id.clone() {
            request = request.id(id);
        }
        let handled = AssertUnwindSafe(self.service.call(request.finish())).catch_unwind();
        let output = self.output.clone();
        let mut answer = Box::pin(async move {
            match (handled.await, id) {
                (Ok(Ok(Some(response))), _) if is_opening => output.respond(&peer::complete(response)),
                (Ok(Ok(Some(response))), _) => output.respond(&response),
                (Ok(_), Some(id)) => output.refuse(id, Error::method_not_found()),
                (Err(_), Some(id)) => output.refuse(id, Error::internal_error()),
                (_, None) => {}
            }
        });
        // A handler runs here up to its first `await`, and so in the order of the messages.
        if (&mut answer).now_or_never().is_none() {
            tokio::spawn(answer);
        }
    }
}

#[cfg(test)]
mod tests {
    use tower_lsp::jsonrpc::Result;
    use tower_lsp::lsp_types::{InitializeParams, InitializeResult};

    use super::*;

    struct Fragile;

    #[tower_lsp::async_trait]
    impl LanguageServer for Fragile {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    impl Fragile {
        async fn fail(&self, later: bool) -> Result<()> {
            if later {
                tokio::task::yield_now().await;
            }
            panic!("on purpose")
        }
    }

    #[test]
    fn a_panic_ends_only_its_request() {
        let mut input = Vec::new();
        let calls = [
            ("initialize", json!({"capabilities": {}})),
            ("fail", json!(false)),
            ("fail", json!(true)),
            ("shutdown", json!({})),
        ];
        for (id, (method, params)) in calls.into_iter().enumerate() {
            framing::write(
                &mut input,
                &json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string(),
            )
            .unwrap();
        }
        let (service, socket) = LspService::build(|_| Fragile).custom_method("fail", Fragile::fail).finish();
        let (reader, writer) = io::pipe().unwrap();
        assert!(serve(service, socket, io::Cursor::new(input), writer).unwrap());
        let mut reader = io::BufReader::new(reader);
        let mut answers: Vec<_> = (0..4).map(|_| framing::read(&mut reader).unwrap().unwrap()).collect();
        answers.sort_by_key(|answer| answer["id"].as_u64());
        let errors: Vec<_> = answers.iter().map(|answer| answer["error"]["code"].as_i64()).collect();
        assert_eq!(errors, [None, Some(-32603), Some(-32603), None]);
    }
}
