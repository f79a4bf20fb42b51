//! `eland check`

use expect_test::expect;
use serde_json::json;

use crate::support::Folder;

const EQUIVALENT: &str = "A ≡ ∃r.C\nB ≡ ∃r.C\n";

/// The exit status, whether the verdict is complete, and `file:line severity code` for each diagnostic.
fn check(folder: &Folder, arguments: &[&str]) -> (i32, bool, Vec<String>) {
    let output = folder.eland(&[&["check", "--format", "json"], arguments].concat());
    let report = output.json();
    let found = report["diagnostics"].as_array().unwrap().iter();
    let found =
        found.map(|it| format!("{}:{} {} {}", it["file"], it["line"], it["severity"], it["code"]).replace('"', ""));
    (output.status, report["complete"] == true, found.collect())
}

#[test]
fn text_shows_the_source_line() {
    let output = Folder::with(&[("a.el", "# fine\r\nA ⊑ p:B\r\n")]).eland(&["check", "a.el"]);
    assert_eq!(output.status, 1);
    expect![[r#"
        error[unknown-prefix]: the prefix `p:` is not declared: expected `prefix p: <iri>` in this file
         --> a.el:2:5
          |
        2 | A ⊑ p:B
          |     ^^^

        checked 1 file: 1 error; the verdict is incomplete
    "#]]
    .assert_eq(&(output.stdout + &output.stderr));
}

#[test]
fn json_counts_lines_and_characters_from_1() {
    let report = Folder::with(&[("a.el", "\n𝒜 ⊑ p:B")]).eland(&["check", "a.el", "--format", "json"]).json();
    let found = &report["diagnostics"][0];
    assert_eq!(json!([found["file"], found["line"], found["column"], found["end_column"]]), json!(["a.el", 2, 5, 8]));
    assert_eq!(report["complete"], false);
}

#[test]
fn codes_can_be_denied_and_allowed() {
    let folder = Folder::with(&[("a.el", EQUIVALENT)]);
    let (warned, denied) = (vec!["a.el:2 warning equivalent".into()], vec!["a.el:2 error equivalent".into()]);
    assert_eq!(check(&folder, &["a.el"]), (0, true, warned));
    assert_eq!(check(&folder, &["a.el", "--deny", "equivalent"]), (1, true, denied.clone()));
    assert_eq!(check(&folder, &["a.el", "--deny", "warnings"]), (1, true, denied));
    assert_eq!(check(&folder, &["a.el", "--deny", "warnings", "--allow", "equivalent"]), (0, true, vec![]));
    assert_eq!(folder.eland(&["check", "a.el", "--deny", "equivalnet"]).status, 2);
    assert_eq!(folder.eland(&["check", "a.el", "--deny", "cycle", "--allow", "cycle"]).status, 2);
}

#[test]
fn a_comment_allows_one_code_on_one_statement() {
    let text = format!(
        "# allow: equivalent\n{EQUIVALENT}expect A ⊑ C # allow: expectation\nexpect B ⊑ C # allow: cycle, nonsense\n"
    );
    assert_eq!(
        check(&Folder::with(&[("a.el", &text)]), &["a.el"]).2,
        ["a.el:5 error expectation", "a.el:5 warning unknown-code"]
    );
}

#[test]
fn a_folder_is_checked_ontology_by_ontology() {
    let folder = Folder::with(&[
        ("src/top.el", "import \"parts/part.el\"\nA ⊑ B\n"),
        ("src/parts/part.el", "expect A ⊑ B\nexpect B ⊑ A\n"),
        ("src/other.el", "refute A ⊑ B\n"),
        ("src/mode.el", ";;; mode.el\n(provide 'mode)\n"),
        ("src/.hidden/broken.el", "⊑"),
        ("empty/notes.txt", ""),
    ]);
    assert_eq!(check(&folder, &["src"]), (1, true, vec!["src/parts/part.el:2 error expectation".into()]));
    assert_eq!(folder.eland(&["check", "empty"]).status, 2);
}

#[test]
fn an_unreadable_file_is_one_line_and_stops_no_other() {
    let folder = Folder::with(&[("a.el", EQUIVALENT)]);
    let output = folder.eland(&["check", "gone.el"]);
    assert_eq!(
        (output.status, &*output.stdout, &*output.stderr),
        (2, "", "error: gone.el: no such file or directory\n")
    );
    assert_eq!(check(&folder, &["gone.el", "a.el"]), (2, false, vec!["a.el:2 warning equivalent".into()]));
}

#[test]
fn imports_resolve_by_path_catalog_and_workspace() {
    let catalog = "<catalog><uri name=\"http://example.org/c\" uri=\"mirror/c.ofn\"/></catalog>";
    let folder = Folder::with(&[
        ("a.el", "import \"sub/b.el\"\nimport <http://example.org/c>\nimport <http://example.org/d>\nexpect A ⊑ D\n"),
        ("sub/b.el", "import \"../a.el\"\nimport <http://example.org/d>\nA ⊑ B\n"),
        ("catalog-v001.xml", catalog),
        ("mirror/c.ofn", "Ontology(SubClassOf(<urn:el:B> <urn:el:C>))"),
        ("deep/down/d.el", "ontology <http://example.org/d>\nC ⊑ D\n"),
    ]);
    assert_eq!(check(&folder, &["a.el"]), (0, true, vec![]));
    assert_eq!(folder.eland(&["classify", "a.el", "--format", "tsv"]).success().lines().count(), 3);
}

#[test]
fn a_missing_import_is_named_and_stops_nothing_else() {
    let folder = Folder::with(&[("a.el", "import <http://example.org/gone>\nA ⊑ B\nexpect A ⊑ B\n")]);
    assert_eq!(check(&folder, &["a.el"]), (1, false, vec!["a.el:1 error import".into()]));
    assert!(
        folder.eland(&["check", "a.el"]).stdout.contains("cannot find the imported ontology <http://example.org/gone>")
    );
}

#[test]
fn warnings_about_imported_files_stay_out_of_the_way() {
    let rule = "owl DLSafeRule(Body(ClassAtom(A Variable(x)) BuiltInAtom(<urn:coin> Variable(v))) Head(ClassAtom(C Variable(x))))\na ∈ A\n";
    let folder = Folder::with(&[("a.el", "import \"b.el\"\n"), ("b.el", &format!("{EQUIVALENT}{rule}expect C ⊑ A\n"))]);
    let (_, is_complete, found) = check(&folder, &["a.el"]);
    assert!(!is_complete);
    assert_eq!(found[0], "a.el:1 warning incomplete");
    assert!(found.len() == 2 && found[1].starts_with("b.el:5 error"), "{found:?}");
}

#[test]
fn other_formats_are_reported_by_line() {
    let text = "Prefix(:=<urn:x:>)\nOntology(\nDeclaration(Class(:A))\n  SubClassOf(:A owl:Nothing)\n)\n";
    let folder = Folder::with(&[("a.ofn", text)]);
    assert_eq!(check(&folder, &["a.ofn"]), (1, true, vec!["a.ofn:4 error unsatisfiable".into()]));
    assert!(folder.eland(&["check", "a.ofn"]).stdout.contains("4 |   SubClassOf(:A owl:Nothing)"));
}

#[test]
fn sarif_has_rules_and_relative_places() {
    let log = Folder::with(&[("é b.el", EQUIVALENT)]).eland(&["check", "é b.el", "--format", "sarif"]).json();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert_eq!((&log["version"], &result["level"]), (&json!("2.1.0"), &json!("warning")));
    assert_eq!(run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize]["id"], "equivalent");
    for rule in run["tool"]["driver"]["rules"].as_array().unwrap() {
        let (description, help) = (&rule["fullDescription"]["text"], rule["help"]["markdown"].as_str().unwrap());
        // GitHub takes at most 1,024 characters.
        assert!((20..=1024).contains(&description.as_str().unwrap().len()), "{rule}");
        assert!(rule["help"]["text"].is_string() && help.len() >= 20 && !help.contains(".md"), "{rule}");
    }
    let region = json!({ "startLine": 2, "startColumn": 1, "endLine": 2, "endColumn": 2 });
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({ "artifactLocation": { "uri": "%C3%A9%20b.el" }, "region": region })
    );
}

#[test]
fn stats_name_the_fragment_and_the_engines() {
    let folder = Folder::with(&[("a.el", "A ⊑ ∃r.(B ⊔ C) ⊓ ∀r.¬B\nD ≡ ∃r.C\nE ⊑ F\n")]);
    let stats = &folder.eland(&["check", "a.el", "--stats", "--format", "json"]).json()["stats"][0];
    assert_eq!(json!([stats["fragment"], stats["classes"], stats["axioms"]]), json!(["ALC", 6, 3]));
    let text = folder.eland(&["check", "a.el", "--stats"]).success();
    assert!(
        text.contains("fragment: ALC") && text.contains("saturation: finished") && text.contains("tableau: finished"),
        "{text}"
    );
}
