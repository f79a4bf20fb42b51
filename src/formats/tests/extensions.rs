//! `gfp`, n-ary restrictions and tests, on their way through OWL.

use expect_test::expect;

use super::*;
use crate::model::{Expectation, Profile};

/// The axioms that another tool finds in the export.
fn exported(body: &str) -> String {
    let mut document =
        crate::formats::parse(&write(axioms(body), Format::Functional).text, Format::Functional, &Options::default())
            .unwrap()
            .document;
    for annotated in &mut document.axioms {
        annotated.annotations = Box::default();
    }
    listing(&document)
}

#[test]
fn n_ary_restrictions_become_halls_condition() {
    expect![[r#"
        SubClassOf(<X> ObjectIntersectionOf(ObjectMinCardinality(1 <r> <B>) ObjectMinCardinality(2 <r> <A>) ObjectMinCardinality(3 <r> ObjectUnionOf(<A> <B>))))
    "#]]
    .assert_eq(&exported("SubClassOf(:X ObjectSomeValuesFromEach(:r :A :B :A))"));
    let equal = format!("SubClassOf(:X ObjectSomeValuesFromEach(:r {}))", ":A ".repeat(500));
    assert_eq!(exported(&equal), "SubClassOf(<X> ObjectMinCardinality(500 <r> <A>))\n");
}

#[test]
fn a_huge_translation_is_refused() {
    for count in [15, 64, 200] {
        let fillers: String = (0..count).map(|n| format!(":A{n} ")).collect();
        let written = write(axioms(&format!("SubClassOf(:X ObjectSomeValuesFromEach(:r {fillers}))")), Format::Turtle);
        assert!(written.omissions[0].contains("each further filler doubles them"));
    }
}

#[test]
fn what_only_eland_has_comes_back() {
    let mut original = axioms(
        "GreatestFixpoint(Annotation(rdfs:label \"l\") :X ObjectSomeValuesFrom(:r :X)) SubClassOf(:Y ObjectSomeValuesFromEach(:r :B :A))",
    );
    original.tests.push((Expectation::Refute, original.axioms[0].clone()));
    original.profiles.push(Profile::Hybrid);
    for format in all_formats() {
        let written = write(original.clone(), format);
        assert!(written.warnings[0].contains("other tools will infer less"));
        let back = document(&written.text);
        assert_eq!((&back.tests, &back.profiles), (&original.tests, &original.profiles));
        assert!(
            listing(&back).starts_with(&listing(&original))
                && !write(back, Format::Functional).text.contains("(eland:original))"),
            "{format:?}"
        );
    }
}

#[test]
fn an_edit_made_elsewhere_is_not_undone() {
    let text = write(axioms("GreatestFixpoint(:X ObjectSomeValuesFrom(:r :X))"), Format::Functional).text;
    let reading = detected(&text.replace("(:r :X)", "(:r :Y)")).unwrap();
    assert!(matches!(*reading.document.axioms[0].axiom, Axiom::EquivalentClasses(_)));
    assert!(reading.warnings[0].message.contains("has changed since Eland exported it"));

    let text = write(axioms("SubClassOf(:A ObjectHasValue(:r :a))"), Format::Dig).text;
    let reading = detected(&text.replace("name=\"a\"", "name=\"b\"")).unwrap();
    assert_eq!(
        (listing(&reading.document).as_str(), reading.warnings.len()),
        ("SubClassOf(<A> ObjectSomeValuesFrom(<r> ObjectOneOf(<b>)))\n", 1)
    );
}
