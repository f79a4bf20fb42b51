//! The editing features through the real server: what their handlers add to those of `ide`.

use expect_test::expect;
use serde_json::{Value, json};

use crate::lsp_client::{Client, span};

const MAIN: &str = r#"prefix GO: <http://purl.obolibrary.org/obo/GO_>
import "go.el"
𝒜 ⊑ ∃has-part.GO:0005739
Powered ≡ ∃has-part.GO:0043226 |organelle|
expect 𝒜   ⊑ Powered
B ⊑ mito
"#;

const GO: &str = r#"prefix GO: <http://purl.obolibrary.org/obo/GO_>
class GO:0005739
  @label "mitochondrion"
GO:0005739 ⊑ GO:0043226
class GO:0043226
  @label "organelle"
"#;

fn client(capabilities: Value) -> Client {
    let options = json!({ "clientCommands": ["eland.showHierarchy"] });
    let mut client = Client::start(&[("main.el", MAIN), ("go.el", GO)], capabilities, options);
    client.open("main.el", MAIN);
    client.diagnostics("main.el");
    client
}

/// One item a line, with short ranges and file names.
fn shown(client: &Client, value: &Value) -> String {
    fn shorten(value: &Value) -> Value {
        match value {
            Value::Object(fields) if fields.contains_key("character") => {
                format!("{}:{}", value["line"], value["character"]).into()
            }
            Value::Object(fields) if fields.contains_key("end") => {
                let [start, end] = ["start", "end"].map(|key| shorten(&value[key]).as_str().unwrap().to_owned());
                format!("{start}-{end}").into()
            }
            Value::Object(fields) => fields.iter().map(|(key, value)| (key.clone(), shorten(value))).collect(),
            Value::Array(items) => items.iter().map(shorten).collect(),
            _ => value.clone(),
        }
    }
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    let lines: String = items.iter().map(|item| format!("{}\n", shorten(item))).collect();
    lines.replace(&client.uri(""), "").replace('"', "")
}

fn ask(client: &mut Client, method: &str, mut params: Value) -> String {
    params["textDocument"] = client.document("main.el");
    let result = client.request(method, params);
    format!("{method}\n{}", shown(client, &result))
}

fn at(line: u32, character: u32) -> Value {
    json!({ "position": { "line": line, "character": character }, "context": { "includeDeclaration": true } })
}

#[test]
fn navigation_and_the_outline() {
    let mut client = client(json!({}));
    let requests = [
        ("textDocument/definition", at(2, 16)),
        ("textDocument/references", at(3, 35)),
        ("textDocument/documentHighlight", at(2, 0)),
        ("textDocument/documentLink", json!({})),
        ("textDocument/documentSymbol", json!({})),
        ("textDocument/foldingRange", json!({})),
        ("textDocument/selectionRange", json!({ "positions": [{ "line": 5, "character": 5 }] })),
        ("workspace/symbol", json!({ "query": "mitoch" })),
        ("eland/search", json!({ "query": "organ", "kind": "class" })),
    ];
    expect![[r#"
        textDocument/definition
        {range:1:6-1:16,uri:/go.el}
        textDocument/references
        {range:3:20-3:30,uri:/main.el}
        {range:3:13-3:23,uri:/go.el}
        {range:4:6-4:16,uri:/go.el}
        textDocument/documentHighlight
        {kind:3,range:2:0-2:2}
        {kind:2,range:4:7-4:9}
        textDocument/documentLink
        {range:1:7-1:14,target:/go.el}
        textDocument/documentSymbol
        {kind:5,location:{range:2:0-2:25,uri:/main.el},name:𝒜}
        {kind:5,location:{range:3:0-3:42,uri:/main.el},name:Powered}
        {kind:17,location:{range:4:0-4:21,uri:/main.el},name:expect 𝒜 ⊑ Powered}
        {kind:5,location:{range:5:0-5:8,uri:/main.el},name:B}
        textDocument/foldingRange
        {endLine:1,kind:imports,startLine:0}
        textDocument/selectionRange
        {parent:{parent:{range:0:0-6:0},range:5:0-5:8},range:5:4-5:8}
        workspace/symbol
        {containerName:GO:0005739,kind:5,location:{range:1:6-1:16,uri:/go.el},name:mitochondrion}
        eland/search
        {deprecated:false,iri:http://purl.obolibrary.org/obo/GO_0043226,kind:class,label:organelle,location:{range:4:6-4:16,uri:/go.el},name:GO:0043226,synonym:null}
    "#]].assert_eq(&requests.map(|(method, params)| ask(&mut client, method, params)).concat());
}

#[test]
fn decorations_and_edits() {
    let mut client = client(json!({}));
    let options = json!({ "tabSize": 2, "insertSpaces": true });
    let requests = [
        ("textDocument/completion", json!({ "position": { "line": 5, "character": 8 } })),
        ("textDocument/semanticTokens/range", json!({ "range": span(2, 0, 4, 0) })),
        ("textDocument/inlayHint", json!({ "range": span(0, 0, 6, 0) })),
        ("textDocument/codeLens", json!({})),
        ("textDocument/formatting", json!({ "options": options })),
        ("textDocument/rangeFormatting", json!({ "options": options, "range": span(2, 0, 4, 0) })),
        ("textDocument/prepareRename", at(3, 35)),
        ("textDocument/rename", json!({ "position": { "line": 2, "character": 1 }, "newName": "Cell" })),
    ];
    expect![[r#"
        textDocument/completion
        {isIncomplete:true,items:[{detail:GO:0005739,filterText:mitochondrion,kind:7,label:mitochondrion,sortText:000,textEdit:{newText:GO:0005739 |mitochondrion|,range:5:4-5:8}}]}
        textDocument/semanticTokens/range
        {data:[2,0,2,0,16,0,6,8,1,0,0,9,10,0,16,1,0,7,0,9,0,11,8,1,0,0,9,10,0,16]}
        textDocument/inlayHint
        {label:|mitochondrion|,paddingLeft:true,position:2:25,textEdits:[{newText: |mitochondrion|,range:2:25-2:25}]}
        {kind:1,label:inferred parent: Powered,paddingLeft:true,position:2:25,textEdits:[{newText:\n𝒜 ⊑ Powered,range:2:25-2:25}],tooltip:Inferred, and not stated}
        textDocument/codeLens
        {command:{arguments:[{iri:urn:el:Powered,textDocument:{uri:/main.el}}],command:eland.showHierarchy,title:1 subclass},range:3:0-3:7}
        {command:{command:,title:✓ passes},range:4:0-4:21}
        textDocument/formatting
        {newText:expect 𝒜 ⊑ Powered,range:4:0-4:21}
        textDocument/rangeFormatting
        textDocument/prepareRename
        {placeholder:organelle,range:3:32-3:41}
        textDocument/rename
        {changes:{/main.el:[{newText:Cell,range:2:0-2:2},{newText:Cell,range:4:7-4:9}]}}
    "#]].assert_eq(&requests.map(|(method, params)| ask(&mut client, method, params)).concat());

    let mut params = client.at("main.el", 2, 0);
    params["newName"] = "Powered".into();
    let id = client.ask("textDocument/rename", params);
    assert_eq!(client.response(id)["error"]["message"], "`Powered` already exists, at main.el:4");
}

#[test]
fn a_rename_reaches_the_closed_files_that_import_it() {
    let mut client = Client::with(&[
        ("lib.el", "class Heart\n"),
        ("a.el", "import \"lib.el\"\nA ⊑ Heart\n"),
        ("b.el", "import \"lib.el\"\nB ⊑ Heart\n"),
        ("c.el", "import \"b.el\"\nTaken ⊑ Heart\n"),
        ("unrelated.el", "D ⊑ Heart\n"),
    ]);
    let mut params = client.at("lib.el", 0, 7);
    params["newName"] = "Cor".into();
    let edit = client.request("textDocument/rename", params.clone());
    let mut changed: Vec<String> = edit["changes"].as_object().unwrap().keys().cloned().collect();
    changed.sort();
    assert_eq!(changed, ["a.el", "b.el", "c.el", "lib.el"].map(|name| client.uri(name)));

    params["newName"] = "Taken".into();
    let id = client.ask("textDocument/rename", params);
    assert_eq!(client.response(id)["error"]["message"], "`Taken` already exists, at c.el:2");
    let found = client.request("workspace/symbol", json!({ "query": "Taken" }));
    assert_eq!(found, json!([]), "they are let go again");
}

#[test]
fn the_type_hierarchy_is_offered_and_inferred() {
    let mut client = client(json!({}));
    assert_eq!(client.capabilities["typeHierarchyProvider"], true);
    let own = client.request("textDocument/prepareTypeHierarchy", client.at("main.el", 2, 0));
    let above = client.request("typeHierarchy/supertypes", json!({ "item": own[0] }));
    let below = client.request("typeHierarchy/subtypes", json!({ "item": above[0] }));
    assert_eq!((&above[0]["name"], &above[0]["detail"]), (&json!("Powered"), &json!("(inferred)")));
    assert_eq!(below[0]["data"], own[0]["data"]);
}

#[test]
fn of_a_large_file_the_part_where_the_author_is_gets_decorated() {
    let text: String = (1..8000).map(|number| format!("C{number} ⊑ C{}\n", number / 2)).collect();
    let mut client = Client::with(&[("main.el", &text)]);
    let document = json!({ "textDocument": client.document("main.el") });
    let symbols = client.request("textDocument/documentSymbol", document.clone());
    assert!((4000..6000).contains(&symbols.as_array().unwrap().len()));

    client.hover("main.el", 3000, 0);
    let lenses = client.request("textDocument/codeLens", document);
    let lens = lenses.as_array().unwrap().iter().find(|lens| lens["range"]["start"]["line"] == 3000).unwrap();
    assert!(lenses.as_array().unwrap().len() < 1500 && lens["command"].is_null());
    assert_eq!(client.request("codeLens/resolve", lens.clone())["command"]["title"], "2 subclasses");
}
