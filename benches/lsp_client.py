"""A blocking client of `eland lsp`, with one open document."""

import json
import pathlib
import subprocess
import time
from typing import Any, Self

Json = dict[str, Any]


def span(line: int, column: int, end_line: int, end_column: int) -> Json:
    """Columns count UTF-16 units."""
    return {"start": {"line": line, "character": column}, "end": {"line": end_line, "character": end_column}}


class Client:
    """`received_at` is when the last message had arrived, before it was decoded."""

    def __init__(self, eland: pathlib.Path, file: pathlib.Path, is_pushed_to: bool = False) -> None:
        self.server = subprocess.Popen([eland, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document = {"uri": file.resolve().as_uri()}
        self.version, self.requests, self.received_at = 0, 0, 0.0
        features: Json = {"diagnostic": {}, **({"publishDiagnostics": {}} if is_pushed_to else {})}
        capabilities = {"textDocument": features, "workspace": {"workspaceEdit": {"documentChanges": True}}}
        self.request("initialize", capabilities=capabilities)
        self.send(method="initialized", params={})
        opened = {**self.document, "languageId": "eland", "version": 0, "text": file.read_text()}
        self.send(method="textDocument/didOpen", params={"textDocument": opened})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.server.kill()
        self.server.communicate()

    def send(self, **message: Any) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}, ensure_ascii=False).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> Json:
        """The next message. A request of the server is answered with null."""
        assert self.server.stdout
        headers = dict(line.lower().split(b":", 1) for line in iter(self.header, b""))
        body = self.server.stdout.read(int(headers[b"content-length"]))
        self.received_at = time.perf_counter()
        message: Json = json.loads(body)
        if "method" in message and "id" in message:
            self.send(id=message["id"], result=None)
        return message

    def header(self) -> bytes:
        assert self.server.stdout
        if not (line := self.server.stdout.readline()):
            raise EOFError("the server has ended")
        return line.strip()

    def request(self, method: str, **params: Any) -> Any:
        self.requests += 1
        self.send(id=self.requests, method=method, params=params)
        answer = next(it for it in iter(self.receive, None) if it.get("id") == self.requests and "method" not in it)
        if "error" in answer:
            raise RuntimeError(f"{method}: {answer['error']}")
        return answer["result"]

    def edit(self, where: Json, text: str) -> None:
        self.version += 1
        document, changes = {**self.document, "version": self.version}, [{"range": where, "text": text}]
        self.send(method="textDocument/didChange", params={"textDocument": document, "contentChanges": changes})

    def diagnostics(self) -> list[Json]:
        """It waits for all reasoning."""
        return list(self.request("textDocument/diagnostic", textDocument=self.document)["items"])

    def megabytes(self) -> float:
        """The resident memory of the server."""
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.server.pid)])) / 1024
