//! Files as other tools and people write them.

use expect_test::{expect, expect_file};

use super::*;

const TURTLE: &str = "@prefix : <urn:el:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n";

pub fn turtle(body: &str) -> Reading {
    detected(&format!("{TURTLE}{body}")).unwrap()
}

/// The listing was compared with the OWL API's reading of the file.
#[test]
fn obo_means_what_it_means_to_the_owl_api() {
    expect_file!["../../../tests/data/shapes.obo.txt"].assert_eq(&listing(&document(SHAPES)));
}

#[test]
fn obo_instances_are_individuals() {
    let document =
        document("[Instance]\nid: X:1\ninstance_of: X:2\nrelationship: X:3 X:4\n\n[Term]\nid: X:2\nis_a: X:5");
    assert!(listing(&document).starts_with(
        "SubClassOf(<X_2> <X_5>)\nClassAssertion(<X_2> <X_1>)\nObjectPropertyAssertion(<X_3> <X_1> <X_4>)\n"
    ));
}

#[test]
fn undeclared_properties_take_their_kind_from_their_use() {
    let reading = turtle(
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :B ], [ owl:onProperty :d ; owl:hasValue 5 ] .
         :s rdfs:subPropertyOf :r . :a a :A ; :s :b ; :d 6 ;\u{a0}:note \"x\u{a0}\"@en-GB . :t rdfs:domain :A .",
    );
    expect![[r#"
        SubClassOf(<A> ObjectSomeValuesFrom(<r> <B>))
        SubClassOf(<A> DataHasValue(<d> "5"^^xsd:integer))
        SubObjectPropertyOf(<s> <r>)
        ClassAssertion(<A> <a>)
        ObjectPropertyAssertion(<s> <a> <b>)
        DataPropertyAssertion(<d> <a> "6"^^xsd:integer)
        AnnotationAssertion(<note> <a> "x~"@en-GB)
        ObjectPropertyDomain(<t> <A>)
    "#]]
    .assert_eq(&listing(&reading.document).replace('\u{a0}', "~"));
    assert_eq!(reading.lines, [3, 3, 4, 4, 4, 4, 4, 4]);
    assert_eq!(reading.warnings.len(), 2);
}

#[test]
fn what_is_not_owl_is_named_and_the_rest_is_read() {
    let reading = turtle(
        ":A rdfs:subClassOf _:loop . _:loop owl:complementOf _:loop .
         :B owl:unionOf _:ring . _:ring rdf:first :A ; rdf:rest [ rdf:first :B ; rdf:rest _:ring ] .
         :C rdfs:subClassOf [ owl:onProperty :r ] .
         [] owl:members (:A :B) .
         :A rdfs:subClassOf :B .",
    );
    expect![[r#"
        3: `<urn:el:A> rdfs:subClassOf []` is not OWL 2: a blank node contains itself
        4: `<urn:el:B> owl:unionOf []` is not OWL 2: a list runs in a circle
        5: `<urn:el:C> rdfs:subClassOf []` is not OWL 2: a restriction does not say what it restricts its property to
        6: `[] owl:members []` is not part of any OWL 2 axiom
    "#]]
    .assert_eq(&reading.omissions.iter().map(|each| format!("{}: {}\n", each.line, each.message)).collect::<String>());
    assert_eq!(listing(&reading.document), "SubClassOf(<A> <B>)\n");
}

#[test]
fn rdf_xml_has_many_ways_to_say_a_thing() {
    let text = r##"<?xml version="1.0" encoding="ISO-8859-1"?>
        <!DOCTYPE rdf:RDF [ <!ENTITY o "http://www.w3.org/2002/07/owl#"> ]>
        <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="&o;" xml:base="http://e/o" xml:lang="de"
               xmlns:s="http://www.w3.org/2000/01/rdf-schema#">
          <Class r:ID="A" s:label="Zelle">
            <s:comment xml:lang="">a<!-- and -->b<![CDATA[<&o;>]]>&#233;</s:comment>
            <s:subClassOf r:parseType="Resource"><onProperty r:resource="#r"/><allValuesFrom r:resource="&o;Thing"/></s:subClassOf>
            <intersectionOf r:parseType="Collection"><Class r:about="b"/><r:Description r:nodeID="n"/></intersectionOf>
          </Class>
          <Class r:nodeID="n"><complementOf><Class r:about="../c"/></complementOf></Class>
        </r:RDF>"##;
    expect![[r##"
        SubClassOf(<http://e/o#A> ObjectAllValuesFrom(<http://e/o#r> owl:Thing))
        EquivalentClasses(<http://e/o#A> ObjectIntersectionOf(<http://e/b> ObjectComplementOf(<http://e/c>)))
        AnnotationAssertion(rdfs:comment <http://e/o#A> "ab<&o;>é")
        AnnotationAssertion(rdfs:label <http://e/o#A> "Zelle"@de)
    "##]]
    .assert_eq(&listing(&document(text)));
}

#[test]
fn manchester_as_people_write_it() {
    let text = "Prefix: : <urn:el:>\nOntology:\n# A note.\nClass: A
        SubClassOf: B that r some not C, age some integer[>= 18], r min 2, age value 2.5f
        HasKey: r age\nDataProperty: age\nObjectProperty: inverse r Domain: Thing";
    expect![[r#"
        SubClassOf(<A> ObjectIntersectionOf(<B> ObjectSomeValuesFrom(<r> ObjectComplementOf(<C>))))
        SubClassOf(<A> ObjectMinCardinality(2 <r>))
        SubClassOf(<A> DataSomeValuesFrom(<age> DatatypeRestriction(xsd:integer xsd:minInclusive "18"^^xsd:integer)))
        SubClassOf(<A> DataHasValue(<age> "2.5"^^xsd:float))
        ObjectPropertyDomain(ObjectInverseOf(<r>) owl:Thing)
        HasKey(<A> (<r>) (<age>))
    "#]]
    .assert_eq(&listing(&document(text)));
}
