//! `eland lcs`, `eland msc`, and the same through the server.

use serde_json::json;

use crate::lsp_client::{Client, span};
use crate::support::{Folder, repository};

const PETS: &str = "Cat ⊑ Pet ⊓ ∃eats.Mouse\nDog ⊑ Pet ⊓ ∃eats.Bone\n";

/// In the docs, the lines below a comment `# eland …` are that command's output on the lines above it.
#[test]
fn the_docs_show_real_output() {
    for (page, commands) in [("docs/cycles-and-lcs.md", 4), ("docs/n-ary.md", 1)] {
        let page = std::fs::read_to_string(repository(page)).unwrap();
        let blocks = page.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix("el\n"));
        let examples: Vec<_> = blocks.filter_map(|block| block.split_once("# eland ")).collect();
        assert_eq!(examples.len(), commands);
        for (above, rest) in examples {
            let (command, below) = rest.split_once('\n').unwrap();
            let output = Folder::with(&[("FILE", above)]).eland(&command.split(' ').collect::<Vec<_>>()).success();
            assert_eq!(output.trim_end(), below.split("\n\n").next().unwrap().trim_end());
        }
    }
}

#[test]
fn the_output_can_be_appended_and_notes_go_to_standard_error() {
    let folder = Folder::with(&[("a.el", "Cat ⊑ Pet\r\nBad ⊑ ⊥\r\nDog ⊑ Pet")]);
    let output = folder.eland(&["lcs", "a.el", "Cat", "Bad", "Dog and eats some Thing", "--name", "N"]);
    assert_eq!(output.status, 2, "`eats` is unknown");
    let output = folder.eland(&["lcs", "a.el", "Cat", "Bad", "Dog", "--name", "N"]);
    assert_eq!(output.stderr, "note: `Bad` is unsatisfiable, and was ignored\n");
    assert_eq!(output.success(), "\r\nN ≡ Pet\r\n");
}

#[test]
fn wrong_usage_is_told_from_an_ontology_with_errors() {
    let folder = Folder::with(&[("a.el", PETS), ("bad.el", "⊤ ⊑ A ⊓ ¬A\na ∈ A")]);
    let unknown = folder.eland(&["lcs", "a.el", "Cat", "Mose"]);
    assert!(unknown.status == 2 && unknown.stdout.is_empty() && unknown.stderr.contains("`Mouse`"), "{unknown:?}");
    assert_eq!(folder.eland(&["lcs", "a.el", "Cat"]).status, 2);
    assert_eq!(folder.eland(&["lcs", "a.el", "Cat", "Dog", "--name", "Pet"]).status, 2);
    assert_eq!(folder.eland(&["msc", "bad.el", "a"]).status, 1);
}

#[test]
fn an_action_is_listed_without_its_edit_and_then_resolved() {
    let mut client = Client::with(&[("a.el", PETS)]);
    let context = json!({ "diagnostics": [], "only": ["refactor.extract"] });
    let params =
        json!({ "textDocument": { "uri": client.uri("a.el") }, "range": span(0, 0, 2, 0), "context": context });
    let listed = client.request("textDocument/codeAction", params);
    let is_wanted =
        |it: &&serde_json::Value| it["title"] == "Define the least common subsumer of Cat and Dog in full: 2 names";
    let action = listed.as_array().unwrap().iter().find(is_wanted).unwrap();
    assert!(action["kind"] == "refactor.extract" && action.get("edit").is_none(), "{action}");
    let resolved = client.request("codeAction/resolve", action.clone());
    assert!(resolved["edit"].to_string().contains("LikeCatAndDog ≡ Pet ⊓ ∃eats.⊤"), "{resolved}");
}

#[test]
fn the_command_takes_iris_and_names() {
    let mut client = Client::with(&[("a.el", PETS)]);
    let answer =
        client.command("eland.lcs", json!({ "uri": client.uri("a.el"), "classes": ["urn:el:Cat", "Dog"], "depth": 0 }));
    assert!(answer["edit"].to_string().contains("LikeCatAndDog ≡ Pet\\n"), "{answer}");
    assert_eq!(answer["notes"], json!(["the result is bounded to depth 0, so it may not be least"]));
}
