//! The everyday slips in each dialect, their quick fixes, and what is no slip.

use expect_test::expect;

use crate::ide::fixture::Fixture;

const OBO: &str = "#- a.obo\nformat-version: 1.4\nontology: zz\n\n[Term]\nid: ZZ:0000001\nname: vessel\n\n[Term]\nid: ZZ:0000002\nname: jug\n";

fn functional(axioms: &str) -> Fixture {
    Fixture::new(&format!(
        "#- a.ofn\nPrefix(obo:=<http://purl.obolibrary.org/obo/>)\nPrefix(oio:=<http://www.geneontology.org/formats/oboInOwl#>)\n\
         Ontology(<urn:t>\nDeclaration(Class(obo:ZZ_0000001))\nDeclaration(Class(obo:ZZ_0000002))\nDeclaration(Class(obo:ZZ_0000003))\n\
         {axioms}\n)\n"
    ))
}

#[test]
fn quick_fixes_mend_a_stanza() {
    let cases = [
        ("is_a: ZZ:00$00001", "Change to"),
        ("is_a: ZZ:00$000009 ! vessel", "Change to"),
        ("is_a: ZZ:00$000001\u{200b}", "Change to"),
        ("is$0-a: ZZ:0000001", "Change to"),
        ("synonym: \"pot\" EX$0CAT []", "Change to"),
        ("is$0_a: ZZ:0000001\nis_obsolete: true", "Remove the axiom"),
    ];
    let mended = cases.map(|(lines, title)| {
        let mut fixture = Fixture::new(&format!("{OBO}{lines}\n"));
        let text = fixture.act(title);
        assert_eq!(fixture.diagnostics(), "");
        text.split_once("name: jug\n").unwrap().1.to_owned()
    });
    expect![[r#"
        is_a: ZZ:0000001 ! vessel
        is_a: ZZ:0000001 ! vessel
        is_a: ZZ:0000001 ! vessel
        is_a: ZZ:0000001
        synonym: "pot" EXACT []
        is_obsolete: true
    "#]]
    .assert_eq(&mended.concat());
}

#[test]
fn slips_in_functional_syntax() {
    let mut fixture = functional(
        "SubClassOf(obo:ZZ_0000002 obo:ZZ_$0000001)\nAnnotationAssertion(rdfs:lable obo:ZZ_0000002 \"jug\")\n\
         AnnotationAssertion(rdfs:label obo:ZZ_0000001 \"vessel\")\nSubClassOf(obo:ZZ_0000003 obo:ZZ_0000001)\n\
         AnnotationAssertion(rdfs:label obo:ZZ_0000001 \"bowl\")\nAnnotationAssertion(oio:hasExactSynonim obo:ZZ_0000002 \"pot\")",
    );
    expect![[r#"
        a.ofn:7:27 `obo:ZZ_000001` warning[unknown-name]: nothing declares or describes `ZZ:000001`: did you mean `ZZ:0000001 |bowl|`?
        a.ofn:8:21 `rdfs:lable` warning[misspelled]: `rdfs:lable` is no word of its vocabulary, and so means nothing: did you mean `rdfs:label`?
        a.ofn:9:1 `AnnotationAssertion(rdfs:label obo:ZZ_0000001 "vessel")` warning[duplicate-id]: `ZZ:0000001` is introduced twice: as "vessel" here, and as "bowl"
          a.ofn:11:1 `AnnotationAssertion(rdfs:label obo:ZZ_0000001 "bowl")`: the other one
        a.ofn:11:1 `AnnotationAssertion(rdfs:label obo:ZZ_0000001 "bowl")` warning[duplicate-id]: `ZZ:0000001` is introduced twice: as "bowl" here, and as "vessel"
          a.ofn:9:1 `AnnotationAssertion(rdfs:label obo:ZZ_0000001 "vessel")`: the other one
        a.ofn:12:21 `oio:hasExactSynonim` warning[misspelled]: `oio:hasExactSynonim` is no word of its vocabulary, and so means nothing: did you mean `oio:hasExactSynonym`?
    "#]].assert_eq(&fixture.diagnostics());
    assert!(fixture.act("Change to").contains("SubClassOf(obo:ZZ_0000002 obo:ZZ_0000001)"));
}

#[test]
fn what_is_no_slip() {
    let fine = [
        "AnnotationAssertion(rdfs:label obo:ZZ_0000001 \"a\")\nAnnotationAssertion(rdfs:label obo:ZZ_0000001 \"b\")",
        "AnnotationAssertion(rdfs:label obo:ZZ_0000001 \"a\"@de)\nAnnotationAssertion(rdfs:label obo:ZZ_0000002 \"a\"@en)",
        "Declaration(ObjectProperty(obo:r))\nAnnotationAssertion(rdfs:label obo:r \"a\")\nAnnotationAssertion(rdfs:label obo:ZZ_0000002 \"a\")",
        "AnnotationAssertion(oio:hasDbXref obo:ZZ_0000001 \"A:1\")\nAnnotationAssertion(rdfs:seeAlso obo:ZZ_0000001 obo:GO_0000001)",
        "Declaration(ObjectProperty(obo:ZZ_0000001))\nClassAssertion(obo:ZZ_0000001 obo:ZZ_0000002)",
    ];
    for axioms in fine {
        assert_eq!(functional(axioms).diagnostics(), "", "{axioms}");
    }
    let outside = String::from_iter((1..9).map(|n| format!("is_a: CARO:000000{n}\n")));
    assert_eq!(Fixture::new(&format!("{OBO}{outside}")).diagnostics(), "");
    let missing =
        Fixture::new(&format!("{}is_a: ZZ:0000009\n", OBO.replace("zz\n", "zz\nimport: gone.obo\n"))).diagnostics();
    assert!(missing.contains("[import]") && !missing.contains("unknown-name"), "{missing}");
}

#[test]
fn a_role_that_nothing_can_have() {
    let mut fixture =
        Fixture::new("role q ⊑ p\nrole p domain C\nrole q domain O\nrole s inverse-of q\ndisjoint C, O\n");
    expect![[r#"
        main.el:1:6 `q` warning[unsatisfiable-role]: `q` is unsatisfiable: no pair can be in it
          main.el:5:1 `disjoint C, O`: because `disjoint C, O`
          main.el:1:1 `role q ⊑ p`: because `role q ⊑ p`
          main.el:2:1 `role p domain C`: because `role p domain C`
          main.el:3:1 `role q domain O`: because `role q domain O`
        main.el:4:6 `s` warning[unsatisfiable-role]: `s` is unsatisfiable: no pair can be in it
          main.el:5:1 `disjoint C, O`: because `disjoint C, O`
          main.el:1:1 `role q ⊑ p`: because `role q ⊑ p`
          main.el:4:1 `role s inverse-of q`: because `role s inverse-of q`
          main.el:2:1 `role p domain C`: because `role p domain C`
          main.el:3:1 `role q domain O`: because `role q domain O`
    "#]]
    .assert_eq(&fixture.diagnostics());
    fixture.edit("disjoint C, O", "disjoint C, O\nexpect ∃q.⊤ ⊑ ⊥\nexpect ∃s.⊤ ⊑ ⊥");
    assert_eq!(fixture.diagnostics(), "");
    assert_eq!(Fixture::new("role p domain C\nrole p range O\ndisjoint C, O\n").diagnostics(), "");
}

#[test]
fn the_axiom_just_typed_is_marked_too() {
    let mut fixture = Fixture::new(&format!("T ≡ L ⊓ ∃r.X\ndisjoint T, B\n{}# here\n", "\n".repeat(50)));
    assert_eq!(fixture.diagnostics(), "");
    fixture.edit("# here", "T ⊑ B\n# here");
    fixture.diagnostics();
    fixture.edit("# here", "X ⊑ Y");
    expect![[r#"
        main.el:1:1 `T` error[unsatisfiable]: `T` is unsatisfiable: it can have no instance
          main.el:2:1 `disjoint T, B`: because `disjoint T, B`
          main.el:53:1 `T ⊑ B`: because `T ⊑ B`
        main.el:53:1 `T ⊑ B` error[unsatisfiable]: with this axiom, `T` is unsatisfiable: it can have no instance
          main.el:2:1 `disjoint T, B`: because `disjoint T, B`
          main.el:53:1 `T ⊑ B`: because `T ⊑ B`
    "#]]
    .assert_eq(&fixture.diagnostics());
    fixture.edit("T ⊑ B", "");
    assert_eq!(fixture.diagnostics(), "");
}

#[test]
fn gfp_is_advised_only_where_it_helps() {
    let advises = |text: &str| {
        let found = Fixture::new(text).diagnostics();
        assert!(found.contains("[cycle]"), "{found}");
        found.contains("gfp")
    };
    assert!(advises("X ≡ P ⊓ ∃r.X\n"));
    assert!(!advises("X ≡ P ⊓ ∃r.X\nP ⊑ ∀r.Q\n"));
    assert!(!advises(&format!("{OBO}intersection_of: ZZ:0000001\nintersection_of: r ZZ:0000002\n")));
}
