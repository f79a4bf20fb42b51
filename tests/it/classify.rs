//! `eland classify`, `eland query` and `eland init`

use expect_test::expect;
use serde_json::json;

use crate::support::Folder;

const PETS: &str = "\
prefix X: <urn:x:>
class X:0001
  @label \"a \\\"pet\\\"\"
Cat ⊑ X:0001 ⊓ ∃eats.Mouse
Puss ≡ Cat
Kitten ⊑ Cat
Hunter ≡ ∃eats.⊤
Ghost ⊑ ⊥
tom ∈ Kitten
";

fn classify(text: &str, format: &str) -> String {
    Folder::with(&[("a.el", text)]).eland(&["classify", "a.el", "--format", format]).success()
}

#[test]
fn tsv_has_every_member_of_a_group() {
    expect![[r#"
        urn:el:Cat equiv urn:el:Puss
        urn:el:Cat sub urn:el:Hunter
        urn:el:Cat sub urn:x:0001
        urn:el:Ghost equiv http://www.w3.org/2002/07/owl#Nothing
        urn:el:Kitten sub urn:el:Cat
        urn:el:Kitten sub urn:el:Puss
        urn:el:Puss equiv urn:el:Cat
        urn:el:Puss sub urn:el:Hunter
        urn:el:Puss sub urn:x:0001
    "#]]
    .assert_eq(&classify(PETS, "tsv").replace('\t', " "));
}

#[test]
fn the_tree_expands_each_class_once() {
    expect![[r#"
        ⊤
        ├── Hunter
        │   └── Cat ≡ Puss
        │       └── Kitten
        ├── Mouse
        └── X:0001 |a "pet"|
            └── Cat ≡ Puss …
        Ghost ≡ ⊥
    "#]]
    .assert_eq(&classify(PETS, "tree"));
}

#[test]
fn dot_keeps_labels_as_text() {
    expect![[r#"
        digraph taxonomy {
          rankdir=BT
          node [shape=box, style=rounded]
          "urn:el:Ghost" [label="Ghost ≡ ⊥", color=red]
          "http://www.w3.org/2002/07/owl#Thing" [label="⊤"]
          "urn:el:Hunter" -> "http://www.w3.org/2002/07/owl#Thing"
          "urn:el:Mouse" -> "http://www.w3.org/2002/07/owl#Thing"
          "urn:x:0001" -> "http://www.w3.org/2002/07/owl#Thing"
          "urn:x:0001" [label="X:0001 |a \"pet\"|"]
          "urn:el:Cat" -> "urn:x:0001"
          "urn:el:Cat" [label="Cat ≡ Puss"]
          "urn:el:Kitten" -> "urn:el:Cat"
          "urn:el:Kitten" [label="Kitten"]
          "urn:el:Mouse" [label="Mouse"]
          "urn:el:Hunter" [label="Hunter"]
          "urn:el:Cat" -> "urn:el:Hunter"
        }
    "#]]
    .assert_eq(&classify(PETS, "dot"));
}

#[test]
fn json_has_classes_and_individuals() {
    let report: serde_json::Value = serde_json::from_str(&classify(PETS, "json")).unwrap();
    assert_eq!(json!([report["complete"], report["consistent"]]), json!([true, true]));
    assert_eq!(report["classes"][0]["parents"], json!(["urn:el:Hunter", "urn:x:0001"]));
    assert_eq!(report["individuals"][0]["types"], json!(["urn:el:Kitten"]));
}

#[test]
fn an_inconsistent_ontology_has_one_row() {
    let owl = "http://www.w3.org/2002/07/owl#";
    assert_eq!(classify("A ⊑ B\na ∈ ⊥", "tsv"), format!("{owl}Thing\tequiv\t{owl}Nothing\n"));
}

#[test]
fn what_may_be_missing_is_said_on_standard_error() {
    let rule = "owl DLSafeRule(Body(ClassAtom(A Variable(x)) BuiltInAtom(<urn:coin> Variable(v))) Head(ClassAtom(C Variable(x))))";
    let output =
        Folder::with(&[("a.el", &format!("import \"gone.el\"\na ∈ A\nG ⊑ ⊥\n{rule}"))]).eland(&["classify", "a.el"]);
    assert_eq!(output.status, 0);
    assert!(
        ["gone.el", "DLSafeRule", "1 unsatisfiable class: G"].iter().all(|it| output.stderr.contains(it)),
        "{output:?}"
    );
}

#[test]
fn a_broken_statement_gives_no_partial_answer_unless_asked() {
    let folder = Folder::with(&[("a.el", "A ⊑ B\nB ⊑ C ⊓\n")]);
    for command in [&["classify", "a.el"][..], &["query", "a.el", "A"]] {
        let refused = folder.eland(command);
        assert_eq!((refused.status, &*refused.stdout), (1, ""));
        assert!(refused.stderr.contains("2 | B ⊑ C ⊓"), "{refused:?}");
        let lossy = folder.eland(&[command, &["--lossy"]].concat());
        assert!(lossy.stderr.contains("incomplete") && lossy.success().contains('B'));
    }
}

#[test]
fn a_query_places_any_concept() {
    let folder = Folder::with(&[("a.el", PETS)]);
    expect![[r#"
        equivalents: none
        parents:
          Hunter
          X:0001 |a "pet"|
        children:
          Cat
          Puss
        instances:
          tom
    "#]]
    .assert_eq(&folder.eland(&["query", "a.el", "X:0001 and Hunter"]).success());
    assert_eq!(folder.eland(&["query", "a.el", "Ghost", "--format", "json"]).json()["satisfiable"], false);
    assert!(folder.eland(&["query", "a.el", "Kiten"]).stderr.contains("`Kitten`"));
    assert_eq!(folder.eland(&["query", "a.el", "Cat and"]).status, 2);
}

#[test]
fn an_obo_file_has_the_prefixes_that_people_know() {
    let folder = Folder::with(&[(
        "a.obo",
        "format-version: 1.2\n\n[Term]\nid: GO:0000001\nname: first one\nis_a: GO:0000002\n",
    )]);
    for concept in ["GO:0000001", "first one"] {
        assert!(folder.eland(&["query", "a.obo", concept]).success().contains("parents:\n  GO:0000002\n"));
    }
    assert!(folder.eland(&["classify", "a.obo"]).success().contains("GO:0000001 |first one|"));
}

#[test]
fn init_overwrites_nothing() {
    let folder = Folder::with(&[("ontology.el", "mine")]);
    assert_eq!((folder.eland(&["init"]).status, &*folder.read("ontology.el")), (2, "mine"));
    assert_eq!(folder.eland(&["init", "new.owl"]).status, 2);
    folder.eland(&["init", "new"]).success();
    assert!(folder.read("new/ontology.el").contains("expect "));
}

#[test]
fn a_tab_or_a_line_break_in_an_iri_does_not_break_a_row() {
    let folder = Folder::with(&[("a.el", "A ⊑ <urn:a\\u0009b\\u000Ac>")]);
    assert_eq!(folder.eland(&["classify", "a.el", "--format", "tsv"]).success(), "urn:el:A\tsub\turn:a%09b%0Ac\n");
}
