//! `eland explain` and `eland diff`, and the same in the editor.

use expect_test::expect;
use serde_json::{Value, json};

use crate::lsp_client::{Client, span};
use crate::support::Folder;

const PETS: &str = "\
prefix : <urn:pets:>
import \"base.el\"
Cat ⊑ Pet ⊓ ∃eats.Mouse
Hunter ≡ Animal ⊓ ∃eats.Animal
Cat ⊑ Mammal
";
const BASE: &str = "prefix : <urn:pets:>\nPet ⊑ Animal\nMammal ⊑ Animal\nMouse ⊑ Animal\n";
const FILES: [(&str, &str); 2] = [("pets.el", PETS), ("base.el", BASE)];

#[test]
fn the_statements_come_with_their_places_and_make_a_file_of_their_own() {
    let folder = Folder::with(&FILES);
    let report = folder.eland(&["explain", "pets.el", "Cat <= eats some Animal", "--format", "json"]).json();
    let place = |it: &Value| format!("{}:{}", it["file"].as_str().unwrap(), it["line"]);
    let mut places: Vec<_> = report["justifications"][0]["statements"].as_array().unwrap().iter().map(place).collect();
    places.sort();
    assert_eq!(places, ["base.el:4", "pets.el:3"]);

    let alone = folder.eland(&["explain", "pets.el", "Cat <= Hunter", "--format", "el"]).success();
    folder.write("alone.el", alone + "expect Cat ⊑ Hunter\n");
    folder.eland(&["check", "alone.el"]).success();
}

#[test]
fn all_gives_further_sets_up_to_the_limit() {
    let folder = Folder::with(&FILES);
    let all = folder.eland(&["explain", "pets.el", "Cat ⊑ Animal", "--all", "--format", "json"]).json();
    assert_eq!((all["justifications"].as_array().unwrap().len(), &all["exhaustive"]), (2, &json!(true)));
    let one = folder.eland(&["explain", "pets.el", "Cat ⊑ Animal", "--all", "--limit", "1"]);
    assert!(one.stderr.contains("further sets") && !one.stdout.contains("also follows"), "{one:?}");
}

#[test]
fn what_does_not_follow_exits_with_1_and_has_a_countermodel() {
    let folder = Folder::with(&[("a.el", "class C001\n  @label \"a \\\"b\\\"\"\nA ⊑ ∃r.C001\n")]);
    let output = folder.eland(&["explain", "a.el", "A ⊑ C001", "--format", "dot"]);
    assert_eq!(output.status, 1);
    expect![[r##"
        digraph countermodel {
          label="A countermodel to A ⊑ 'a \"b\"'";
          node [shape=box];
          e0 [label="#1\nA", peripheries=2];
          e1 [label="#2\n'a \"b\"'"];
          e0 -> e1 [label="r"];
        }
    "##]]
    .assert_eq(&output.stdout);
    assert_eq!(folder.eland(&["explain", "a.el", "A ⊑"]).status, 2);
}

#[test]
fn order_formatting_and_format_are_no_difference() {
    let other = "Prefix(:=<urn:el:>) Ontology(Declaration(Class(:B)) EquivalentClasses(:D :C) \
                 SubClassOf(:A ObjectIntersectionOf(:C :B :E)))";
    let folder = Folder::with(&[("old.el", "A SubClassOf B\n  and (E and C)\nC ≡ D\n"), ("new.ofn", other)]);
    let output = folder.eland(&["diff", "old.el", "new.ofn", "--exit-code"]).success();
    assert_eq!(output, "No difference in what is stated or inferred.\n");
}

#[test]
fn a_diff_lists_what_was_gained_and_lost() {
    let old = "class C001\n  @label \"cat\"\nC001 ⊑ Pet\nPet ⊑ Animal\nDog ⊑ Pet\nA ⊑ B\nRobot ⊑ Toy ⊓ Pet\n";
    let new = old.replace("Pet ⊑ Animal", "Pet ⊑ Friend\nB ⊑ A\ndisjoint Toy, Pet");
    let folder = Folder::with(&[("old.el", old), ("new.el", &new)]);
    expect![[r#"
        Stated axioms (+3 −1)
          + B ⊑ A
          + Pet ⊑ Friend
          + disjoint Toy, Pet
          - Pet ⊑ Animal

        Unsatisfiable classes (+1 −0)
          + Robot

        Equivalent classes (+1 −0)
          + A ≡ B

        Inferred subsumptions (+2 −2)
          + C001 |cat| ⊑ Friend
          + Dog ⊑ Friend
          - C001 |cat| ⊑ Animal
          - Dog ⊑ Animal

        Classes (+1 −1)
          + Friend
          - Animal
    "#]]
    .assert_eq(&folder.eland(&["diff", "old.el", "new.el"]).success());
    let markdown = folder.eland(&["diff", "old.el", "new.el", "--format", "markdown"]).success();
    assert!(markdown.contains("### Unsatisfiable classes (+1 −0)\n\n```diff\n+ Robot\n```"), "{markdown}");
    let report = folder.eland(&["diff", "old.el", "new.el", "--format", "json"]).json();
    assert_eq!(report["inferred"]["lost"][0]["sub"], json!({ "iri": "urn:el:C001", "label": "cat" }));
    assert_eq!(folder.eland(&["diff", "old.el", "new.el", "--exit-code"]).status, 1);
}

#[test]
fn a_diff_is_in_the_style_of_the_files() {
    let folder = Folder::with(&[("words.el", "A SubClassOf B\n"), ("symbols.el", "A ⊑ C\n"), ("empty.el", "")]);
    let diff = |old, new| folder.eland(&["diff", old, new]).success();
    assert!(diff("symbols.el", "words.el").contains("  + A SubClassOf B\n  - A SubClassOf C\n"));
    assert!(diff("words.el", "symbols.el").contains("  + A ⊑ C\n  - A ⊑ B\n"));
    assert!(diff("words.el", "empty.el").contains("  - A SubClassOf B\n"));
    let report = folder.eland(&["diff", "empty.el", "words.el", "--format", "json"]).json();
    assert_eq!(report["stated"]["gained"], json!(["A ⊑ B"]));
}

#[test]
fn a_copy_elsewhere_finds_its_imports_at_the_path_given() {
    let folder = Folder::with(&[FILES[0], FILES[1], ("copies/old.el", PETS), ("empty", "")]);
    folder.eland(&["diff", "copies/old.el", "pets.el", "--at", "pets.el", "--exit-code"]).success();
    assert!(folder.eland(&["diff", "empty", "pets.el"]).success().contains("+ Cat ⊑ Hunter"));
}

fn editor() -> Client {
    let options = json!({ "commandLinks": true, "clientCommands": ["eland.showReport"] });
    let document = json!({ "diagnostic": {}, "codeAction": { "codeActionLiteralSupport": {} } });
    let mut client = Client::start(&FILES, json!({ "textDocument": document }), options);
    client.open("pets.el", PETS);
    client
}

#[test]
fn an_inferred_parent_offers_why_as_a_link_and_as_an_action() {
    let mut client = editor();
    let hover = client.hover("pets.el", 2, 0);
    assert!(hover.contains("`Hunter` *(inferred)* [why?](command:eland.showReport?%5B"), "{hover}");
    let params = json!({ "textDocument": client.document("pets.el"), "range": span(2, 0, 2, 0), "context": { "diagnostics": [] } });
    let actions = client.request("textDocument/codeAction", params);
    let why = actions.as_array().unwrap().iter().find(|it| it["title"] == "Why Cat ⊑ Hunter?").expect("the action");
    let arguments = &why["command"]["arguments"];
    let report = client.command(arguments[0].as_str().unwrap(), arguments[1].clone());
    let link = format!("[base.el:4]({}#L4)", client.uri("base.el"));
    assert!(report["markdown"].as_str().unwrap().contains(&link), "{report}");
}

#[test]
fn a_lens_counts_the_inferences_since_the_last_save() {
    let mut client = editor();
    let lens = |client: &mut Client| {
        let all = client.request("textDocument/codeLens", json!({ "textDocument": client.document("pets.el") }));
        let own = all.as_array().unwrap().iter().find(|it| it["command"]["arguments"][0] == "eland.impact");
        own.map(|it| format!("{}: {}", it["range"]["start"]["line"], it["command"]["title"].as_str().unwrap()))
    };
    assert_eq!(lens(&mut client), None);
    client.edit("pets.el", span(3, 0, 4, 0), "Animal ⊑ Being\n");
    assert_eq!(lens(&mut client).unwrap(), "3: +4 −1 inferred");
    let list = client.command("eland.impact", json!({ "uri": client.uri("pets.el") }));
    assert!(list["markdown"].as_str().unwrap().contains("\n- Cat ⊑ Hunter\n"), "{list}");

    client.notify("textDocument/didSave", json!({ "textDocument": client.document("pets.el") }));
    assert_eq!(lens(&mut client), None);
    client.edit("pets.el", span(5, 0, 5, 0), "Being ⊑ Entity\n");
    assert_eq!(lens(&mut client).unwrap(), "5: +5 −0 inferred");
}
