//! The language server over standard input and output: sync, diagnostics, imports and robustness.

use serde_json::{Value, json};

use crate::lsp_client::{Client, codes, span};

const NONE: [&str; 0] = [];

/// Whether there are 13 pigeons in 12 holes: no tableau decides that in any time that a test has.
fn pigeonhole() -> String {
    let holes = |pigeon| (0..12).map(|hole| format!("P{pigeon}H{hole}")).collect::<Vec<_>>().join(" ⊔ ");
    let somewhere = (0..13).map(|pigeon| format!("Hard ⊑ {}\n", holes(pigeon)));
    let pigeons = |hole| (0..13).map(|pigeon| format!("P{pigeon}H{hole}")).collect::<Vec<_>>().join(", ");
    somewhere.chain((0..12).map(|hole| format!("disjoint {}\n", pigeons(hole)))).collect()
}

fn pushed_to(files: &[(&str, &str)], options: Value) -> Client {
    let capabilities = json!({ "textDocument": { "publishDiagnostics": {} }, "window": { "workDoneProgress": true } });
    let mut client = Client::start(files, capabilities, options);
    client.open(files[0].0, files[0].1);
    client
}

/// Waits for a push with exactly these codes, and returns its version.
#[track_caller]
fn push(client: &mut Client, name: &str, wanted: &[&str]) -> Value {
    let uri = client.uri(name);
    let fits = |it: &Value| it["params"]["uri"] == uri && codes(&it["params"]["diagnostics"]) == wanted;
    client.wait_for(|it| it["method"] == "textDocument/publishDiagnostics" && fits(it))["params"]["version"].take()
}

#[test]
fn an_edit_changes_diagnostics_and_hover() {
    let mut client = Client::with(&[("a.el", "Cat ⊑ ∃eats.Mouse\nHunter ≡ ∃eats.Animal\nexpect Cat ⊑ Hunter\n")]);
    assert!(client.capabilities["diagnosticProvider"].is_object());
    assert_eq!(codes(&client.diagnostics("a.el")), ["expectation@2"]);
    client.edit("a.el", span(0, 0, 0, 0), "Mouse ⊑ Animal\n");
    assert!(client.hover("a.el", 1, 1).contains("- `Hunter` *(inferred)*"));
    assert_eq!(codes(&client.diagnostics("a.el")), NONE);
    client.edit("a.el", Value::Null, "A ⊑\n");
    assert_eq!(codes(&client.diagnostics("a.el")), ["syntax@0"]);
    client.request("shutdown", json!({}));
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn eland_toml_holds_in_the_editor_and_queries_run_after_a_save() {
    let mut client = pushed_to(
        &[
            ("a.obo", "[Term]\nid: ZZ:1\nxref: x\n"),
            ("eland.toml", "queries = ['q.rq']\n[levels]\ninvalid-xref = 'error'\n"),
            ("q.rq", "SELECT ?term { ?term ?property 'x' }"),
        ],
        json!({}),
    );
    let save = |client: &mut Client| {
        client.notify("textDocument/didSave", json!({ "textDocument": { "uri": client.uri("a.obo") } }))
    };
    push(&mut client, "a.obo", &["query@1", "invalid-xref@2"]);
    client.edit("a.obo", span(0, 0, 3, 0), "\n[Term]\nid: ZZ:1\nxref: A:\n");
    push(&mut client, "a.obo", &["query@2", "invalid-xref@3"]);
    save(&mut client);
    push(&mut client, "a.obo", &["invalid-xref@3"]);
    std::fs::write(client.folder.path("eland.toml"), "rule = 'obo'\n").unwrap();
    save(&mut client);
    push(&mut client, "a.obo", &["config@1"]);
}

#[test]
fn the_editor_leaves_out_what_was_there_at_the_since_revision() {
    let text = "[Term]\nid: ZZ:1\nxref: old\n";
    let capabilities = json!({ "textDocument": { "publishDiagnostics": {} } });
    let files = [("a.obo", text), ("eland.toml", "since = 'HEAD'\n[levels]\ninvalid-xref = 'error'\n")];
    let mut client = Client::start(&files, capabilities, json!({}));
    crate::gate::commit_all(&client.folder);
    client.open("a.obo", &format!("{text}xref: new\n"));
    push(&mut client, "a.obo", &["invalid-xref@3"]);
}

#[test]
fn the_status_tells_of_unsatisfiable_classes() {
    let mut client = pushed_to(&[("a.el", "A ⊑ ⊥\n")], json!({ "status": true }));
    let status = |client: &mut Client, coherent: bool| {
        client.wait_for(|it| it["method"] == "eland/status" && it["params"]["ontologies"][0]["coherent"] == coherent)
    };
    status(&mut client, false);
    client.edit("a.el", span(1, 0, 1, 0), "expect A ⊑ ⊥\n");
    status(&mut client, true);
}

#[test]
fn to_exit_without_a_shutdown_is_status_1() {
    assert_eq!(Client::with(&[("a.el", "")]).exit(), Some(1));
}

#[test]
fn positions_are_in_the_agreed_encoding() {
    for (encoding, column) in [("utf-16", 5), ("utf-8", 9)] {
        let mut client = Client::start(&[], json!({ "general": { "positionEncodings": [encoding] } }), json!({}));
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        client.open("a.el", "X ⊑ Y\r\n𝒜 ⊑ B\r\n");
        client.edit("a.el", span(1, column, 1, column), "p:");
        assert_eq!(client.diagnostics("a.el")[0]["range"], span(1, column, 1, column + 3));
    }
}

#[test]
fn pushes_carry_the_version_and_are_cleared_on_closing() {
    let mut client = pushed_to(&[("a.el", "expect A ⊑ B\n")], json!({}));
    assert!(client.capabilities["diagnosticProvider"].is_null());
    assert_eq!(push(&mut client, "a.el", &["expectation@0"]), 1);
    client.edit("a.el", span(0, 0, 0, 0), "# note\n");
    assert_eq!(push(&mut client, "a.el", &["expectation@1"]), 2);
    client.close("a.el");
    push(&mut client, "a.el", &[]);
}

#[test]
fn nothing_but_a_pull_waits_for_the_stronger_engines() {
    let text = format!("A ⊑ B\nrefute A ⊑ B\n{}", pigeonhole());
    let mut client = pushed_to(&[("a.el", &text)], json!({ "budget": 600 }));
    push(&mut client, "a.el", &["expectation@1"]);
    client.wait_for(|it| it["params"]["value"]["kind"] == "begin");
    assert!(client.hover("a.el", 0, 0).contains("still at work"));

    let pull = client.ask("textDocument/diagnostic", json!({ "textDocument": client.document("a.el") }));
    client.edit("a.el", span(0, 0, 0, 0), "C ⊑\n");
    push(&mut client, "a.el", &["syntax@0", "expectation@2"]);
    client.notify("$/cancelRequest", json!({ "id": pull }));
    assert_eq!(client.response(pull)["error"]["code"], -32800);

    client.edit("a.el", span(2, 0, 999, 0), "");
    assert_eq!(codes(&client.diagnostics("a.el")), ["syntax@0"]);
    client.wait_for(|it| it["params"]["value"]["kind"] == "end");
}

#[test]
fn a_spent_budget_is_reported() {
    let mut client = Client::start(&[], json!({}), json!({ "budget": 0.05, "status": true }));
    client.open("a.el", &format!("expect Hard ⊑ ⊥\n{}", pigeonhole()));
    let found = codes(&client.diagnostics("a.el"));
    assert!(found.contains(&"undecided@0".into()) && found.contains(&"incomplete@1".into()), "{found:?}");
    let status = client.wait_for(|it| it["params"]["ontologies"][0]["state"] == "ready");
    assert_eq!(status["params"]["ontologies"][0]["complete"], false);
    assert_eq!(status["params"]["ontologies"][0]["classes"], 13 * 12 + 1);
}

#[test]
fn a_waiting_request_follows_later_edits() {
    let mut client = Client::with(&[("a.el", "A ⊑ B\n")]);
    let mut hovers = Vec::new();
    for line in 0..30 {
        hovers.push(client.ask("textDocument/hover", client.at("a.el", line, 0)));
        client.edit("a.el", span(0, 0, 0, 0), &format!("Other{line} ⊑ B\n"));
    }
    for id in hovers {
        let response = client.response(id);
        assert!(response["result"]["contents"]["value"].as_str().unwrap().starts_with("class `A`"), "{response}");
    }
}

#[test]
fn a_large_edit_is_read_in_the_background_and_still_seen_whole() {
    let comment = format!("# {}\n", "-".repeat(2000));
    let chain: String = (0..400).map(|n| format!("{comment}p:C{n} ⊑ p:C{}\n", n + 1)).collect();
    let mut client =
        pushed_to(&[("a.el", &format!("prefix p: <urn:a:>\nexpect <urn:b:C0> ⊑ <urn:b:C400>\n{chain}"))], json!({}));
    push(&mut client, "a.el", &["expectation@1"]);
    client.edit("a.el", span(0, 15, 0, 16), "b");
    assert_eq!(codes(&client.diagnostics("a.el")), NONE);
    client.wait_for(|it| it["params"]["version"] == 2 && it["params"]["diagnostics"] == json!([]));
}

/// Enough runs for the lints and the search to be left to the background.
#[test]
fn what_is_pushed_after_large_edits_ends_as_after_a_fresh_start() {
    let comment = format!("# {}\n", "-".repeat(2100));
    let chain: String = (0..1200).map(|n| format!("{comment}C{n} ⊑ C{}\n", n + 1)).collect();
    let text = format!("prefix : <urn:a:>\nHeart ⊑ Organ\nHaert ⊑ Organ ⊓ ∃r.Heart\nrefute C0 ⊑ C1200\n{chain}");
    let mut client = pushed_to(&[("a.el", &text)], json!({}));
    client.edit("a.el", span(0, 14, 0, 15), "b");
    client.edit("a.el", span(0, 0, 9999, 0), "");
    client.edit("a.el", span(0, 0, 0, 0), &text);
    client.edit("a.el", span(3, 0, 3, 0), "Typo ⊑\n");
    push(&mut client, "a.el", &["misspelled@2", "syntax@3", "expectation@4"]);
    client.edit("a.el", span(0, 14, 0, 15), "c");
    client.edit("a.el", span(3, 0, 5, 0), "Typo ⊑ C1199x\n");
    let meanwhile = client.request("textDocument/completion", client.at("a.el", 3, 12));
    assert!(!meanwhile.to_string().contains("urn:a:"), "{meanwhile}");
    assert_eq!(codes(&client.diagnostics("a.el")), ["misspelled@2"]);
    let offered = client.request("textDocument/completion", client.at("a.el", 3, 12));
    assert_eq!(offered["items"][0]["label"], "C1199");

    client.edit("a.el", span(3, 0, 9999, 0), "refute Heart ⊑ Organ\n");
    assert_eq!(codes(&client.diagnostics("a.el")), ["misspelled@2", "expectation@3"]);
}

#[test]
fn findings_that_come_by_the_thousand_are_pushed() {
    let text: String = (0..8000).map(|n| format!("A{n} ⊑ Low ⊓ High\n")).collect();
    let mut client = pushed_to(&[("a.el", &format!("Low ⊑ High\n{text}"))], json!({}));
    let has_all = |it: &Value| it["params"]["diagnostics"].to_string().contains("7900 more `redundant`");
    assert_eq!(client.wait_for(has_all)["params"]["version"], 1);
}

#[test]
fn only_the_hundred_nearest_the_last_edit_are_shown() {
    let tests: String = (0..1000).map(|n| format!("expect A ⊑ B{n}\n")).collect();
    let mut client = Client::with(&[("a.el", &tests)]);
    client.edit("a.el", span(700, 0, 700, 0), "\n");
    let found = client.diagnostics("a.el");
    let failures: Vec<_> = found.as_array().unwrap().iter().filter(|it| it["code"] == "expectation").collect();
    assert_eq!(failures.len(), 100);
    assert!(failures.iter().all(|it| it["range"]["start"]["line"].as_u64().unwrap().abs_diff(700) <= 51));
    assert_eq!(failures.iter().filter(|it| it["message"].as_str().unwrap().contains("900 more")).count(), 1);
}

#[test]
fn an_unsaved_import_counts_until_it_is_closed() {
    let mut client = Client::with(&[("a.el", "import \"b c.el\"\nexpect A ⊑ B\n"), ("b c.el", "")]);
    assert_eq!(codes(&client.diagnostics("a.el")), ["expectation@1"]);
    client.open("b c.el", "A ⊑ B\n");
    assert_eq!(codes(&client.diagnostics("a.el")), NONE);
    // The same file, spelt with another escape.
    let uri = client.uri("b c.el").replace("c.el", "%63.el");
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
    assert_eq!(codes(&client.diagnostics("a.el")), ["expectation@1"]);
}

#[test]
fn changes_on_disk_are_picked_up_without_being_told() {
    let mut client = pushed_to(&[("a.el", "import \"b.el\"\nexpect A ⊑ B\n")], json!({}));
    push(&mut client, "a.el", &["import@0", "expectation@1"]);
    client.folder.write("b.el", "A ⊑ B\nC ⊑\n");
    push(&mut client, "a.el", &[]);
    push(&mut client, "b.el", &["syntax@1"]);
    client.folder.write("b.el", "B ⊑ A\n");
    push(&mut client, "a.el", &["expectation@1"]);
    push(&mut client, "b.el", &[]);
}

#[test]
fn an_imported_file_is_shown_in_its_importer() {
    let part = "ontology <urn:part>\nA ⊑ B\nexpect A ⊑ C\n";
    let files =
        [("parts/part.el", part), ("middle.el", "import <urn:part>\n"), ("top.el", "import \"middle.el\"\nB ⊑ C\n")];
    assert_eq!(codes(&Client::with(&files).diagnostics("parts/part.el")), NONE);
}

#[test]
fn unrelated_files_are_reasoned_over_apart() {
    let mut client = Client::with(&[("a.el", "A ⊑ B\n")]);
    client.open("b.el", "refute A ⊑ B\n");
    assert_eq!(codes(&client.diagnostics("b.el")), NONE);
    client.edit("b.el", span(0, 0, 0, 0), "import \"a.el\"\n");
    assert_eq!(codes(&client.diagnostics("b.el")), ["expectation@1"]);
    client.edit("b.el", span(0, 0, 1, 0), "");
    assert_eq!(codes(&client.diagnostics("b.el")), NONE);
    assert!(client.hover("a.el", 0, 0).contains("- `B`"));
}

#[test]
fn a_buffer_needs_no_file() {
    let mut client = Client::start(&[], json!({}), json!({}));
    let item = json!({ "uri": "untitled:Untitled-1", "languageId": "eland", "version": 1, "text": "expect A ⊑ B" });
    client.notify("textDocument/didOpen", json!({ "textDocument": item }));
    let report = client.request("textDocument/diagnostic", json!({ "textDocument": { "uri": "untitled:Untitled-1" } }));
    assert_eq!(codes(&report["items"]), ["expectation@0"]);
}

#[test]
fn bad_messages_and_edits_are_survived() {
    let mut client = Client::with(&[("a.el", "A ⊑ B\n")]);
    for (body, code) in [("{not json", -32700), ("[]", -32600), ("{\"id\":[],\"method\":\"x\"}", -32600)] {
        client.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
        assert_eq!(client.wait_for(|it| it.get("error").is_some())["error"]["code"], code);
    }
    for (method, code) in [("nonsense", -32601), ("$/nonsense", -32601), ("textDocument/hover", -32602)] {
        let id = client.ask(method, json!({}));
        assert_eq!(client.response(id)["error"]["code"], code);
    }
    client.edit("unopened.el", span(0, 0, 0, 0), "X");
    client.edit("a.el", span(99, 99, 7, 3), "B ⊑ C\n");
    client.edit("a.el", span(0, 99, 0, 4_000_000_000), " ⊓ D");
    assert_eq!(client.hover("a.el", 50, 50) + &client.hover("unopened.el", 0, 0), "");
    let hover = client.hover("a.el", 0, 0);
    assert!(hover.contains("- `D`") && hover.contains("**Further subsumers:** `C`"), "{hover}");
}

#[test]
fn a_quick_fix_comes_with_its_edit() {
    let mut client = Client::with(&[("a.el", "A ⊆ B\n")]);
    let context = json!({ "diagnostics": [], "only": ["quickfix"] });
    let params = json!({ "textDocument": client.document("a.el"), "range": span(0, 2, 0, 2), "context": context });
    let actions = client.request("textDocument/codeAction", params);
    assert_eq!(
        actions[0]["edit"]["changes"][client.uri("a.el")],
        json!([{ "range": span(0, 2, 0, 3), "newText": "⊑" }])
    );
}

#[test]
fn the_hierarchy_and_queries_can_be_asked_for() {
    let mut client = Client::with(&[("a.el", "Cat ⊑ ∃eats.Mouse\nHunter ≡ ∃eats.⊤\ntom ∈ Cat\n")]);
    let names = |list: &Value| {
        list.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    let document = client.document("a.el");
    assert_eq!(
        names(&client.request("eland/hierarchy", json!({ "textDocument": document }))["neighbours"]),
        ["Hunter", "Mouse"]
    );
    let up = client
        .request("eland/hierarchy", json!({ "textDocument": document, "iri": "urn:el:Cat", "direction": "parents" }));
    assert_eq!(
        (&up["neighbours"][0]["inferred"], &up["neighbours"][0]["location"]["range"]),
        (&json!(true), &span(1, 0, 1, 6))
    );
    let placed = client.command("eland.query", json!({ "textDocument": document, "concept": "eats some Mouse" }));
    assert_eq!(
        [names(&placed["parents"]), names(&placed["children"]), names(&placed["instances"])],
        [["Hunter"], ["Cat"], ["tom"]]
    );
    let misspelt = json!({ "textDocument": document, "concept": "Huntr" });
    let id = client.ask("workspace/executeCommand", json!({ "command": "eland.query", "arguments": [misspelt] }));
    assert!(client.response(id)["error"]["message"].as_str().unwrap().contains("`Hunter`"));
}
