//! The server with clients that differ from the usual ones.

use serde_json::json;

use crate::curating::CELLS;
use crate::lsp_client::{Client, span};

#[test]
fn any_legal_capabilities_are_taken() {
    let tokens = json!({ "requests": { "range": {}, "full": {} }, "formats": ["other"] });
    let document = json!({ "semanticTokens": tokens, "hover": { "contentFormat": ["asciidoc", "plaintext"] }, "publishDiagnostics": null });
    let mut client = Client::start(&[], json!({ "textDocument": document }), json!(null));
    assert!(client.capabilities["diagnosticProvider"].is_object());
    client.open("a.el", "class A\n  @label \"a *b* <c>\"\nA ⊑ B\n");
    assert_eq!(client.hover("a.el", 0, 6), "a *b* <c> · class A\n\nParents\n\n- B\n\nA ⊑ B");
}

#[test]
fn a_client_without_code_actions_gets_commands() {
    let mut client = Client::start(&[], json!({}), json!({}));
    client.open("t.obo", CELLS);
    let params = json!({ "textDocument": { "uri": client.uri("t.obo") }, "range": span(9, 5, 9, 5), "context": { "diagnostics": [] } });
    let all = client.request("textDocument/codeAction", params);
    assert!(all.as_array().unwrap().iter().all(|it| it["command"].is_string()), "{all}");
    let add =
        all.as_array().unwrap().iter().find(|it| it["title"].as_str().unwrap().starts_with("Add a subclass")).unwrap();
    client.ask("workspace/executeCommand", add.clone());
    let edit = client.wait_for(|it| it["method"] == "workspace/applyEdit").to_string();
    assert!(edit.contains(r"[Term]\nid: T:0000021\nname: new liver\nis_a: T:0000002 ! liver"), "{edit}");
}

const FILES: [(&str, &str); 2] =
    [("main.el", "import <urn:part>\nA ⊑ B\n"), ("part.el", "ontology <urn:part>\nclass B\n")];

fn renamed(client: &mut Client, name: &str) -> serde_json::Value {
    let mut params = client.at(name, 1, 4);
    params["newName"] = "C".into();
    let id = client.ask("textDocument/rename", params);
    client.response(id)
}

#[test]
fn a_buffer_without_a_file_is_never_imported() {
    let mut client = Client::with(&FILES);
    for uri in ["untitled:Untitled-1", "fugitive:///repo/.git//0/part.el"] {
        let document =
            json!({ "uri": uri, "languageId": "eland", "version": 1, "text": "ontology <urn:part>\nB ⊑ Old\n" });
        client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }
    assert!(!client.hover("main.el", 1, 4).contains("Old"));
    let changes = renamed(&mut client, "main.el")["result"]["changes"].take();
    assert_eq!(
        changes.as_object().unwrap().keys().collect::<Vec<_>>(),
        [&client.uri("main.el"), &client.uri("part.el")]
    );
}

#[test]
fn a_compressed_file_gets_no_edit() {
    let mut client = Client::with(&[("main.el", "import \"b.el.gz\"\nA ⊑ B\n"), FILES[1]]);
    client.folder.eland(&["convert", "part.el", "b.el.gz"]).success();
    assert_eq!(renamed(&mut client, "main.el")["error"]["message"], "`B` is also in b.el.gz, which is read-only");
}

#[cfg(unix)]
#[test]
fn uris_stay_in_a_workspace_that_is_reached_through_a_link() {
    let mut client = Client::start(&[("real/main.el", FILES[0].1), ("real/part.el", FILES[1].1)], json!({}), json!({}));
    std::os::unix::fs::symlink(client.folder.path("real"), client.folder.path("link")).unwrap();
    client.open("link/main.el", FILES[0].1);
    let found = client.request("textDocument/definition", client.at("link/main.el", 1, 4));
    assert_eq!(found[0]["uri"], client.uri("link/part.el"));
}
