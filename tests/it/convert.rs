//! `eland convert` and `eland ask`.

use expect_test::expect;

use crate::support::{Folder, repository};

const PLANT: &str = "profile restricted
Plant ≡ ∃has-part.(Reactor, Pump)
Twin ≡ ∃has-part.(Reactor, Reactor ⊓ Pump)
expect Twin ⊑ Plant
refute Plant ⊑ Twin
";

#[test]
fn every_construct_comes_back_through_el_and_each_syntax() {
    let folder = Folder::with(&[]);
    folder.eland(&["convert", repository("tests/data/every-construct.ofn").to_str().unwrap(), "all.el"]).success();
    for name in ["a.ofn", "a.owl", "a.owx", "a.ttl", "à b.OWL.gz"] {
        folder.eland(&["convert", "all.el", name]).success();
        folder.eland(&["convert", name, "back.el"]).success();
        assert_eq!(folder.read("back.el"), folder.read("all.el"), "{name}");
    }
}

#[test]
fn tests_and_n_ary_restrictions_still_hold_after_a_trip() {
    let folder = Folder::with(&[("plant.el", PLANT)]);
    for name in ["plant.owl", "plant.omn", "plant.obo", "plant.dig"] {
        folder.eland(&["convert", "plant.el", name]).success();
        folder.eland(&["convert", name, "back.el"]).success();
        let back = folder.read("back.el");
        assert!(
            PLANT.lines().all(|line| back.contains(&line.replace("Reactor ⊓ Pump", "Pump ⊓ Reactor"))),
            "{name}\n{back}"
        );
        folder.eland(&["check", name]).success();
    }
}

#[test]
fn loss_fails_and_leaves_the_output_unless_it_is_allowed() {
    let folder = Folder::with(&[("a.el", "A ⊑ B\nrole r ∘ s ⊑ t\nB ⊑\n"), ("a.dig", "old")]);
    let refused = folder.eland(&["convert", "a.el", "a.dig"]);
    assert_eq!((refused.status, folder.read("a.dig").as_str()), (1, "old"));
    assert!(
        ["a.el:3:", "ObjectPropertyChain", "2 items would be lost"].iter().all(|part| refused.stderr.contains(part)),
        "{refused:?}"
    );
    folder.eland(&["convert", "a.el", "a.dig", "--lossy"]).success();
    assert!(folder.read("a.dig").contains("<impliesc>"));
}

#[test]
fn an_unreadable_file_gets_one_line() {
    let folder = Folder::with(&[
        ("cut.ofn", "Ontology(SubClassOf(<urn:a>"),
        ("binary.owl", "\0\0\0\x01\0\0"),
        ("a.el", "A ⊑ B"),
        ("out.el", "old"),
    ]);
    for (input, output, cause) in [
        ("cut.ofn", "out.el", "cut.ofn:1:28: expected a class, found the end of the file"),
        ("binary.owl", "out.el", "binary.owl: the file is binary"),
        ("missing.owl", "out.el", "missing.owl: no such file"),
        ("a.el", "out.txt", "the extension must be one of .el, .ofn"),
        ("a.el", "no/out.ofn", "cannot write no/out.ofn: no such file"),
    ] {
        let failed = folder.eland(&["convert", input, output]);
        assert!(
            failed.status == 2 && failed.stderr.lines().count() == 1 && failed.stderr.contains(cause),
            "{failed:?}"
        );
    }
    assert_eq!(folder.read("out.el"), "old");
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file() {
    let folder = Folder::with(&[("out.owl", "old")]);
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" convert \"$1\" out.owl";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, crate::support::ELAND]).arg(repository("tests/data/every-construct.ofn"));
    let failed = shell.current_dir(folder.path("")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&failed.stderr), "error: cannot write out.owl: file too large\n");
    assert_eq!((folder.read("out.owl").as_str(), std::fs::read_dir(folder.path("")).unwrap().count()), ("old", 1));
}

#[test]
fn inferred_parents_are_added_also_from_imports() {
    let folder = Folder::with(&[
        ("base.el", "Heart ⊑ Organ\n"),
        ("a.el", "import \"base.el\"\nA ≡ ∃in-a.Organ\nB ⊑ ∃in-a.Heart\nB ⊑ C\n"),
    ]);
    folder.eland(&["convert", "a.el", "b.el", "--inferred"]).success();
    let statements: Vec<_> = folder.read("b.el").lines().filter(|line| line.contains('⊑')).map(str::to_owned).collect();
    assert_eq!(statements, ["B ⊑ A", "B ⊑ C", "B ⊑ ∃in-a.Heart", "Heart ⊑ Organ"]);
}

#[test]
fn imports_by_path_keep_working_from_another_folder_and_format() {
    let folder = Folder::with(&[
        ("src/base é.el", "ontology <urn:base>\nB ⊑ C\n"),
        ("src/a.el", "import \"base é.el\"\nA ⊑ B\nexpect A ⊑ C\n"),
        ("out/keep", ""),
    ]);
    for name in ["out/a.el", "out/a.owl", "out/a.obo"] {
        folder.eland(&["convert", "src/a.el", name]).success();
        folder.eland(&["check", name]).success();
    }
    assert!(folder.read("out/a.el").contains("import \"../src/base é.el\""));
    assert!(folder.read("out/a.owl").contains("<owl:imports rdf:resource=\"urn:base\"/>"));
}

#[test]
fn exported_files_find_each_other_without_their_sources() {
    let folder = Folder::with(&[
        ("base.el", "ontology <urn:base>\nB ⊑ C\n"),
        ("a.el", "import \"base.el\"\nA ⊑ B\nexpect A ⊑ C\n"),
    ]);
    for name in ["a", "base"] {
        folder.eland(&["convert", &format!("{name}.el"), &format!("{name}.owl")]).success();
    }
    std::fs::remove_file(folder.path("base.el")).unwrap();
    folder.eland(&["check", "a.owl"]).success();
}

#[test]
fn an_import_tells_what_a_triple_means() {
    let facts = "@prefix owl: <http://www.w3.org/2002/07/owl#> .
        <urn:facts> a owl:Ontology ; owl:imports <urn:terms> . <urn:el:a> a <urn:el:A> ; <urn:el:r> <urn:el:b> ; <urn:el:note> <urn:el:b> .";
    let terms =
        "Ontology(<urn:terms> Declaration(ObjectProperty(<urn:el:r>)) Declaration(AnnotationProperty(<urn:el:note>)))";
    let folder = Folder::with(&[("facts.ttl", facts), ("terms.ofn", terms)]);
    assert_eq!(folder.eland(&["convert", "facts.ttl", "facts.out.ofn"]).stderr, "");
    let text = folder.read("facts.out.ofn");
    assert!(
        text.contains("ObjectPropertyAssertion(:r :a :b)") && text.contains("AnnotationAssertion(:note :a :b)"),
        "{text}"
    );
}

#[test]
fn asks_are_answered_in_order() {
    let task = r#"<?xml version="1.0"?>
        <task><tells>
          <equalc><catom name="C"/><someN><ratom name="r"/><catom name="A1"/><catom name="A2"/></someN></equalc>
          <equalc><catom name="D"/><someN><ratom name="r"/><catom name="A"/><catom name="A"/></someN></equalc>
          <impliesc><catom name="A1"/><catom name="A"/></impliesc>
          <impliesc><catom name="A2"/><catom name="A"/></impliesc>
        </tells><asks>
          <satisfiable><catom name="C"/></satisfiable>
          <subsumes id="q&amp;1"><catom name="D"/><catom name="C"/></subsumes>
          <subsumes id="q2"><catom name="C"/><catom name="D"/></subsumes>
          <satisfiable id="q3"><and><catom name="C"/><not><catom name="D"/></not></and></satisfiable>
          <ancestors id="q4"><catom name="C"/></ancestors>
          <children id="q5"><catom name="A"/></children>
          <toldValues id="q6"/>
        </asks></task>"#;
    let answered = Folder::with(&[("task.dig", task)]).eland(&["ask", "task.dig"]);
    expect![[r#"
        <?xml version="1.0" encoding="UTF-8"?>
        <responses xmlns="http://dl.kr.org/dig/lang">
          <true/>
          <true id="q&amp;1"/>
          <false id="q2"/>
          <false id="q3"/>
          <conceptSet id="q4"><synonyms><top/></synonyms><synonyms><catom name="D"/></synonyms></conceptSet>
          <conceptSet id="q5"><synonyms><catom name="A1"/></synonyms><synonyms><catom name="A2"/></synonyms></conceptSet>
          <error id="q6" message="`&lt;toldValues&gt;` with 0 elements in it is not an ask that Eland answers"/>
        </responses>
    "#]]
    .assert_eq(&answered.stdout);
    assert_eq!((answered.status, answered.stderr.as_str()), (1, "error: 1 of 7 asks got no answer\n"));
}

#[test]
fn a_list_that_an_unread_tell_may_add_to_is_no_answer() {
    let task = r#"<dig><tells><unknown><individual name="a"/></unknown></tells><asks><allIndividuals/></asks></dig>"#;
    let answered = Folder::with(&[("task.dig", task)]).eland(&["ask", "task.dig", "--lossy"]);
    assert!(answered.status == 1 && answered.stdout.contains("could not be decided"), "{answered:?}");
}

#[test]
fn a_file_is_not_converted_over_its_own_comments() {
    let folder = Folder::with(&[("a.el", "A ⊑ B # why\n")]);
    assert_eq!((folder.eland(&["convert", "a.el", "./a.el"]).status, &*folder.read("a.el")), (1, "A ⊑ B # why\n"));
    folder.eland(&["convert", "--lossy", "a.el", "a.el"]).success();
    assert!(!folder.read("a.el").contains("why"));
}

#[test]
fn nothing_that_was_read_is_overwritten() {
    let triple = "<urn:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:B> .";
    let files = [
        ("base.el", "A ⊑ B\n"),
        ("mid.el", "import \"base.el\"\n"),
        ("top.el", "import \"mid.el\"\n"),
        ("a.ttl", &format!("# why\n{triple}\n")),
        ("a.obo", "[Term]\nid: X:1 ! why\n"),
        ("a.owx", "<Ontology><!-- why --></Ontology>"),
        ("a.dig", "<dig><tells/><asks><allIndividuals/></asks></dig>"),
    ];
    let folder = Folder::with(&files);
    assert_eq!(folder.eland(&["convert", "--lossy", "top.el", "base.el"]).status, 2);
    for name in ["a.ttl", "a.obo", "a.owx", "a.dig"] {
        assert!(folder.eland(&["convert", name, name]).stderr.contains("would be overwritten"), "{name}");
    }
    files.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
    folder.eland(&["convert", repository("tests/data/shapes.obo").to_str().unwrap(), "b.obo"]).success();
    folder.eland(&["convert", "b.obo", "b.obo"]).success();
}

#[test]
fn a_stray_blocks_no_answer_and_is_not_lost_in_silence() {
    let text = "<urn:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:B> ; a [] .";
    let folder = Folder::with(&[("a.ttl", text), ("top.el", "import \"a.ttl\"\n")]);
    assert!(folder.eland(&["classify", "a.ttl", "--format", "tsv"]).success().contains("urn:A\tsub\turn:B"));
    let report = folder.eland(&["check", "top.el", "--format", "json"]).json();
    assert_eq!((&report["complete"], &report["diagnostics"][0]["code"]), (&true.into(), &"reading".into()));
    assert_eq!(folder.eland(&["convert", "a.ttl", "a.ofn"]).status, 1);
}

#[test]
fn what_is_written_can_be_read() {
    let nested = format!("{}<urn:b>{}", "ObjectComplementOf(".repeat(1001), ")".repeat(1001));
    let spaced = r#"<Ontology><Declaration><Class IRI="urn:tea pot"/></Declaration></Ontology>"#;
    let folder = Folder::with(&[("deep.ofn", &format!("Ontology(SubClassOf(<urn:a> {nested}))")), ("a.owx", spaced)]);
    assert!(folder.eland(&["convert", "deep.ofn", "deep.el"]).stderr.contains("nested more than 1000 levels"));
    folder.eland(&["convert", "a.owx", "a.el"]).success();
    assert!(folder.eland(&["classify", "a.el", "--format", "json"]).success().contains(r#""iri":"urn:tea pot""#));
}

#[test]
fn a_literal_that_is_no_value_of_its_type_is_named() {
    let folder = Folder::with(&[("a.el", "a ∈ d value \"abc\"^^xsd:integer\n")]);
    assert!(folder.eland(&["check", "a.el"]).stdout.contains("\"abc\" is not a value of `integer`"));
}

#[test]
fn names_keep_their_own_namespace_and_get_imported_labels() {
    let header = "Prefix(:=<http://e/own#>) Prefix(o:=<http://purl.obolibrary.org/obo/>)";
    let own =
        "Ontology(<http://e/own> Import(<urn:base>) SubClassOf(o:X_001 o:X_002) SubClassOf(o:X_001 <http://genes/a1>))";
    let base = r#"Ontology(<urn:base> AnnotationAssertion(rdfs:label o:X_002 "cell"))"#;
    let folder = Folder::with(&[("a.ofn", &format!("{header} {own}")), ("base.ofn", &format!("{header} {base}"))]);
    folder.eland(&["convert", "a.ofn", "a.el"]).success();
    let text = folder.read("a.el");
    assert!(text.contains("prefix : <http://e/own#>") && text.contains("X:002 |cell|"), "{text}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_a_signal_ends_leaves_no_file() {
    let folder = Folder::with(&[]);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -c 0; ulimit -f 1; exec \"$0\" convert \"$1\" out.owl", crate::support::ELAND]);
    let ended = shell.arg(repository("tests/data/every-construct.ofn")).current_dir(folder.path("")).output().unwrap();
    assert_eq!((ended.status.success(), std::fs::read_dir(folder.path("")).unwrap().count()), (false, 0));
}

#[test]
fn only_declarations_and_plain_uses_tell_other_files_a_kind() {
    let turtle = |body: &str| format!("@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix : <urn:el:> . {body}");
    let rdf = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#Property>";
    let top = "import \"facts.ttl\"\nimport \"vague.ttl\"\nimport \"terms.ttl\"\nimport \"few.omn\"\n\
               expect a ∈ age value 5\nexpect (a, c) ∈ in-a\nexpect Few ⊓ age value 1 ⊓ age value 2 ⊑ ⊥\n";
    let folder = Folder::with(&[
        ("facts.ttl", &turtle(":a :age 5 ; :in-a :b . :b :in-a :c .")),
        ("vague.ttl", &turtle(&format!(":age a {rdf} ."))),
        ("terms.ttl", &turtle(":age a owl:DatatypeProperty . :in-a a owl:TransitiveProperty .")),
        ("few.omn", "Prefix: : <urn:el:>\nClass: Few SubClassOf: age max 1"),
        ("top.el", top),
    ]);
    assert_eq!(folder.eland(&["check", "top.el", "--deny", "warnings"]).success(), "");
}
