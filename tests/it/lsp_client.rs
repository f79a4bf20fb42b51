//! A blocking client of `eland lsp`.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::Folder;

/// Only there so that a hang becomes a failure.
const TIMEOUT: Duration = Duration::from_secs(60);

pub struct Client {
    pub folder: Folder,
    /// What the server offered.
    pub capabilities: Value,
    server: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    /// What came while something else was awaited.
    unread: VecDeque<Value>,
    last_id: u64,
    /// Of the document that was opened or edited last.
    pub version: u64,
}

/// A range from lines and characters.
pub fn span(line: u32, character: u32, end_line: u32, end_character: u32) -> Value {
    json!({ "start": { "line": line, "character": character }, "end": { "line": end_line, "character": end_character } })
}

/// `code@line` for each diagnostic, with lines from 0.
pub fn codes(diagnostics: &Value) -> Vec<String> {
    let code = |it: &Value| format!("{}@{}", it["code"].as_str().unwrap(), it["range"]["start"]["line"]);
    diagnostics.as_array().unwrap().iter().map(code).collect()
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ")?.trim().parse().unwrap();
    output.read_line(&mut header).ok()?;
    serde_json::from_reader(output.take(length)).ok()
}

impl Client {
    /// A client that pulls diagnostics and resolves actions, with these files in its workspace and the first open.
    pub fn with(files: &[(&str, &str)]) -> Client {
        let actions = json!({ "dataSupport": true, "resolveSupport": { "properties": ["edit"] } });
        let capabilities = json!({ "textDocument": { "diagnostic": {}, "codeAction": actions } });
        let mut client = Client::start(files, capabilities, json!({}));
        client.open(files[0].0, files[0].1);
        client
    }

    /// A client with its own capabilities and `initializationOptions`, and nothing open.
    pub fn start(files: &[(&str, &str)], capabilities: Value, options: Value) -> Client {
        let folder = Folder::with(files);
        let mut server =
            folder.command(&["lsp", "--log", "off"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, mut output) = (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it)));
        let unread = VecDeque::new();
        let mut client =
            Client { folder, capabilities: Value::Null, server, input, messages, unread, last_id: 0, version: 0 };
        let params =
            json!({ "rootUri": client.uri(""), "capabilities": capabilities, "initializationOptions": options });
        client.capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.folder.path("").canonicalize().unwrap().join(name);
        tower_lsp::lsp_types::Url::from_file_path(path).unwrap().into()
    }

    /// `{"uri": …}`
    pub fn document(&self, name: &str) -> Value {
        json!({ "uri": self.uri(name) })
    }

    /// The parameters of a request at a position.
    pub fn at(&self, name: &str, line: u32, character: u32) -> Value {
        json!({ "textDocument": self.document(name), "position": { "line": line, "character": character } })
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The next message that fits. The server's own requests are granted on the way.
    #[track_caller]
    pub fn wait_for(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        let deadline = Instant::now() + TIMEOUT;
        loop {
            if let Some(at) = self.unread.iter().position(&fits) {
                return self.unread.remove(at).unwrap();
            }
            let message = self.messages.recv_timeout(deadline.saturating_duration_since(Instant::now()));
            let message = message.unwrap_or_else(|error| panic!("{error}; unread: {:#?}", self.unread));
            if message.get("method").is_some() && message.get("id").is_some() {
                self.send(json!({ "id": message["id"], "result": null }));
            }
            self.unread.push_back(message);
        }
    }

    /// Sends a request without waiting, and returns its id.
    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    /// The whole response, with its `result` or `error`.
    #[track_caller]
    pub fn response(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    /// The result of a request that must succeed.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    #[track_caller]
    pub fn command(&mut self, command: &str, argument: Value) -> Value {
        self.request("workspace/executeCommand", json!({ "command": command, "arguments": [argument] }))
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.version += 1;
        let item = json!({ "uri": self.uri(name), "languageId": "eland", "version": self.version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// With a null range, replaces the whole text.
    pub fn edit(&mut self, name: &str, range: Value, text: &str) {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": text }] }),
        );
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": self.document(name) }));
    }

    #[track_caller]
    pub fn diagnostics(&mut self, name: &str) -> Value {
        self.request("textDocument/diagnostic", json!({ "textDocument": self.document(name) }))["items"].take()
    }

    #[track_caller]
    pub fn hover(&mut self, name: &str, line: u32, character: u32) -> String {
        let hover = self.request("textDocument/hover", self.at(name, line, character));
        hover["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    /// Sends `exit`, and returns the exit status.
    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        let deadline = Instant::now() + TIMEOUT;
        while self.messages.recv_timeout(deadline.saturating_duration_since(Instant::now())).is_ok() {}
        assert!(Instant::now() < deadline, "the server did not exit");
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
