//! The commands that find, show and edit terms, in each dialect.

use expect_test::expect;

use crate::support::Folder;

pub const CELLS: &str = "format-version: 1.2
ontology: t

[Term]
id: T:0000001
name: cell
disjoint_from: T:0000002 ! liver

[Term]
id: T:0000002
name: liver

[Term]
id: T:0000003
name: liver cell
intersection_of: T:0000001 ! cell
intersection_of: part_of T:0000002 ! liver

[Term]
id: T:0000011
name: hepatocyte
synonym: \"parenchymal cell\" EXACT []
is_a: T:0000001 ! cell

[Term]
id: T:0000020
name: periportal hepatocyte
is_a: T:0000011 ! hepatocyte

[Typedef]
id: part_of
name: part of
xref: BFO:0000050
";

const RANGES: &str = "Annotations: idprefix: \"http://purl.obolibrary.org/obo/T_\", iddigits: 7
Datatype: idrange:1\nAnnotations: allocatedto: \"Ann Lee\"\nEquivalentTo: xsd:integer[> 10 , <= 13]
Datatype: idrange:2\nAnnotations: allocatedto: \"Bo\"\nEquivalentTo: xsd:integer[>= 100 , < 200]\n";

pub const FILES: [&str; 3] = ["t-edit.obo", "t-edit.ofn", "t-edit.el"];

/// A folder with the cells in each dialect.
pub fn cells() -> Folder {
    let folder = Folder::with(&[
        (FILES[0], CELLS),
        (FILES[1], "Prefix(obo:=<http://purl.obolibrary.org/obo/>)\n\n\nOntology(<urn:t>\n\n)"),
    ]);
    folder.eland(&["convert", FILES[0], FILES[1], "--update"]).success();
    folder.eland(&["convert", FILES[0], FILES[2]]).success();
    folder
}

fn show(folder: &Folder, file: &str, term: &str) -> serde_json::Value {
    folder.eland(&["show", file, term, "--format", "json"]).json()
}

fn labels(list: &serde_json::Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap()).collect()
}

#[test]
fn a_term_is_found_by_a_synonym_and_shown() {
    let folder = cells();
    for file in FILES {
        let found = folder.eland(&["find", file, "parenchymal", "--format", "json"]).json();
        assert_eq!((&found[0]["name"], &found[0]["label"]), (&"T:0000011".into(), &"hepatocyte".into()));
        assert_eq!(labels(&show(&folder, file, "hepatocyte")["children"]), ["periportal hepatocyte"]);
    }
    expect![[r#"
        class T:0000003 |liver cell|
          http://purl.obolibrary.org/obo/T_0000003
          t-edit.obo:14

        annotations:
          rdfs:label "liver cell"
          oboInOwl:id "T:0000003"

        axioms:
          'liver cell' ≡ cell ⊓ ∃'part of'.liver    t-edit.obo:16

        parents:
          T:0000001 |cell|

        relationships:
          ∃'part of'.liver
    "#]]
    .assert_eq(&folder.eland(&["show", FILES[0], "'liver cell'"]).success());
}

#[test]
fn an_axiom_comes_and_goes_without_a_trace() {
    let folder = cells();
    for file in FILES {
        let (before, axiom) = (folder.read(file), "hepatocyte SubClassOf 'part of' some liver");
        let diff = folder.eland(&["add", file, axiom, "--dry-run"]).success();
        assert_eq!(
            (diff.matches("\n+").count(), diff.matches("\n-").count(), folder.read(file)),
            (2, 0, before.clone()),
            "{diff}"
        );
        let added = folder.eland(&["add", file, axiom]);
        assert!(added.stderr.contains("+ T:0000011 |hepatocyte| ⊑ T:0000003 |liver cell|"), "{added:?}");
        assert!(!added.stderr.contains("periportal") && added.success().is_empty());
        assert_eq!(labels(&show(&folder, file, "T:0000011")["parents"]), ["liver cell"]);
        folder.eland(&["remove", file, axiom]).success();
        assert_eq!(folder.read(file), before);
        assert_eq!(folder.eland(&["remove", file, axiom]).status, 1);
    }
}

#[test]
fn an_edit_that_brings_an_error_needs_force() {
    let folder = cells();
    for file in FILES {
        let (before, refused) = (folder.read(file), folder.eland(&["add", file, "hepatocyte SubClassOf liver"]));
        assert!(
            refused.status == 1 && refused.stderr.contains("unsatisfiable") && folder.read(file) == before,
            "{refused:?}"
        );
        folder.eland(&["add", file, "hepatocyte SubClassOf liver", "--force"]).success();
        folder.eland(&["add", file, "'liver cell' SubClassOf cell"]).success();
    }
    assert_eq!(folder.eland(&["add", FILES[0], "hepatocyte SubClassOf livr"]).status, 2);
}

#[test]
fn a_new_term_gets_a_free_id_and_keeps_its_text() {
    let (folder, label) = (cells(), "a \"b\" {c} ! d\\e\nf");
    for file in FILES {
        let new = ["new", file, "--label", label, "--definition", label, "--parent", "cell and 'part of' some liver"];
        assert_eq!(folder.eland(&new).success(), "T:0000021\n");
        let shown = show(&folder, file, "T:0000021");
        assert_eq!(labels(&shown["parents"]), ["liver cell"]);
        assert_eq!(shown["annotations"].as_array().unwrap().iter().filter(|it| it["value"] == label).count(), 2);
        folder.eland(&["add", file, "hepatocyte SubClassOf T:0000021"]).success();
        assert!(!folder.eland(&["check", file]).success().contains("stale-label"));
    }
}

#[test]
fn ids_come_from_the_range_of_their_owner() {
    let folder = cells();
    folder.write("t-idranges.owl", RANGES);
    folder.write("gitconfig", "[user]\nname = Ann Lee\n");
    let new = |config: &str, more: &[&str]| {
        let mut command = folder.command(&[&["new", FILES[0], "--label", "x"], more].concat());
        let output =
            command.env("GIT_CONFIG_GLOBAL", folder.path(config)).env("GIT_CONFIG_NOSYSTEM", "1").output().unwrap();
        String::from_utf8(if output.status.success() { output.stdout } else { output.stderr }).unwrap()
    };
    expect![[r#"
        error: the ontology has id ranges, and none is known to be yours. Name yours with `git config eland.range OWNER`. The owners are: Ann Lee; Bo
        T:0000012
        T:0000100
        T:0000013
        error: Ann Lee has no free id left
    "#]].assert_eq(
        &[
            new("none", &[]),
            new("gitconfig", &[]),
            new("gitconfig", &["--range", "bo"]),
            new("gitconfig", &[]),
            new("gitconfig", &[]),
        ]
        .concat(),
    );
}

#[test]
fn an_obsolete_term_hands_its_uses_on() {
    let folder = cells();
    for file in FILES {
        let listed = folder.eland(&["obsolete", file, "hepatocyte", "--dry-run"]).stderr;
        assert!(
            listed.contains("still used at") && listed.contains("'periportal hepatocyte' ⊑ hepatocyte"),
            "{listed}"
        );
        folder.eland(&["obsolete", file, "hepatocyte", "--replaced-by", "liver cell"]).success();
        let shown = show(&folder, file, "obsolete hepatocyte");
        assert!(shown["deprecated"] == true && shown["axioms"][0].is_null() && shown["uses"][0].is_null(), "{shown}");
        assert_eq!(labels(&show(&folder, file, "T:0000020")["parents"]), ["liver cell"]);
        assert_eq!(folder.eland(&["obsolete", file, "T:0000011"]).status, 1);
    }
    let text = folder.read(FILES[0]);
    expect![[r#"
        id: T:0000011
        name: obsolete hepatocyte
        synonym: "parenchymal cell" EXACT []
        is_obsolete: true
        replaced_by: T:0000003

        [Term]
        id: T:0000020
        name: periportal hepatocyte
        is_a: T:0000003 ! liver cell
    "#]]
    .assert_eq(&text[text.find("id: T:0000011").unwrap()..text.find("\n[Typedef]").unwrap()]);
}
