//! `eland fmt` and `eland normalize`.

use std::io::Write;
use std::process::Stdio;

use expect_test::expect;

use crate::support::Folder;

#[test]
fn fmt_rewrites_the_ontologies_of_a_folder_and_nothing_else() {
    let (lisp, owl) = ("(defun  f ()\n   1)\n", "Ontology( )");
    let folder = Folder::with(&[("a.el", "A⊑B"), ("sub/b.el", "B ⊑ C\n"), ("init.el", lisp), ("c.ofn", owl)]);
    let checked = folder.eland(&["fmt", "--check"]);
    assert_eq!((checked.status, &*checked.stdout, &*folder.read("a.el")), (1, "a.el is not formatted\n", "A⊑B"));
    folder.eland(&["fmt"]).success();
    folder.eland(&["fmt", "--check", "."]).success();
    assert_eq!(["a.el", "init.el", "c.ofn"].map(|name| folder.read(name)), ["A ⊑ B\n", lisp, owl]);

    let refused = folder.eland(&["fmt", "--style", "words", "c.ofn", "init.el", "missing.el", "sub"]);
    assert_eq!((refused.status, refused.stderr.lines().count()), (2, 3));
    assert_eq!(folder.read("sub/b.el"), "B SubClassOf C\n");
}

#[test]
fn fmt_keeps_the_encoding_and_names_a_broken_statement() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let folder = Folder::with(&[]);
    folder.write("a.el", utf16("\u{feff}A⊑B\r\nB  ⊑\r\n"));
    let output = folder.eland(&["fmt", "a.el"]);
    assert!(output.stderr.starts_with("warning: a.el:2:4: expected a concept"), "{output:?}");
    assert_eq!(std::fs::read(folder.path("a.el")).unwrap(), utf16("\u{feff}A ⊑ B\r\nB  ⊑\r\n"));
}

#[test]
fn fmt_and_convert_count_lines_that_end_in_a_carriage_return() {
    let folder = Folder::with(&[("a.el", "A ⊑ B\rB ⊑ C\rC ⊑\r")]);
    for args in [["fmt", "--check", "a.el"], ["convert", "a.el", "b.ofn"]] {
        let output = folder.eland(&args);
        assert!(output.stderr.contains("a.el:3:3: expected a concept"), "{output:?}");
    }
}

#[test]
fn fmt_filters_standard_input() {
    let folder = Folder::with(&[]);
    let mut command = folder.command(&["fmt", "--style", "symbols", "-"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"A <= r some B").unwrap();
    assert_eq!(String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap(), "A ⊑ ∃r.B\n");
}

#[test]
fn normalize_prints_a_file_that_passes_the_same_tests() {
    let main =
        "import \"b.el\"\n∃r.A ⊓ ∃r.∃s.A ⊑ A ⊓ B\n_:x ∈ A\ngfp G ≡ ∃r.(A ⊓ ∃s.G)\nexpect _N1 ⊑ B\nrefute ∃r.A ⊑ B\n";
    let folder = Folder::with(&[("a.el", main), ("b.el", "_N1 ⊑ ∃r.(A ⊓ ∃s.A)\nrole t ∘ u ∘ v ⊑ w\n_:x ∈ B\n")]);
    let normal = folder.eland(&["normalize", "a.el"]).success();
    expect![[r#"
        role t ∘ u ⊑ __N7
        role __N7 ∘ v ⊑ w
        gfp G ≡ ∃r.__N5
        _N1 ⊑ ∃r.__N6
        __N1 ⊑ A
        __N1 ⊑ B
        gfp __N5 ≡ A ⊓ ∃s.G
        __N6 ⊑ A
        __N6 ⊑ ∃s.A
        _:x ∈ A
        _:_x_20_1 ∈ B
        __N2 ⊓ __N3 ⊑ __N1
        ∃r.A ⊑ __N2
        ∃r.__N4 ⊑ __N3
        ∃s.A ⊑ __N4
        expect _N1 ⊑ B
        refute ∃r.A ⊑ B
    "#]]
    .assert_eq(&normal.replace("\n\n", "\n"));
    folder.write("normal.el", normal);
    folder.eland(&["check", "normal.el"]).success();
}
