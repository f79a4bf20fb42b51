//! Each part of a file is used or reported, and only what can bear on the logic counts as an omission.

use expect_test::expect;

use super::meaning::turtle;
use super::*;
use crate::formats::Known;
use crate::model::{EntityKind, Iri};
use crate::reasoner::testing::seeds;

/// The axioms, and then all that was reported.
fn account(reading: &Reading) -> String {
    let lists = [("omitted", &reading.omissions), ("stray", &reading.strays), ("warning", &reading.warnings)];
    let remarks =
        lists.iter().flat_map(|(kind, all)| all.iter().map(move |it| format!("{kind} {}: {}\n", it.line, it.message)));
    listing(&reading.document) + &remarks.collect::<String>().replace("urn:el:", "")
}

#[test]
fn what_cannot_bear_on_the_logic_is_a_stray() {
    let reading = turtle(
        ":o a owl:Ontology ; <http://purl.org/dc/terms/creator> (\"A\" \"B\") ; owl:versionIRI \"1\" .
         [ owl:qualifiedCardinality 1 ] .
         :a a [], :A .
         :note a owl:AnnotationProperty ; rdfs:domain [ owl:unionOf (:A :B) ] .
         [] a owl:Axiom ; owl:annotatedSource :A ; rdfs:comment \"half\" .
         [] a owl:Class .
         [] a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom [ a owl:Class ; owl:complementOf :A ] .
         [] a owl:AllDifferent ; owl:distinctMembers (:a) .",
    );
    assert_eq!(reading.omissions, []);
    expect![[r#"
        ClassAssertion(<A> <a>)
        stray 7: `[] rdf:type owl:Axiom` is not OWL 2: a part of it is missing; it has no bearing on the logic
        stray 3: `<o> owl:versionIRI "1"` is not OWL 2: a version IRI must be an IRI; it has no bearing on the logic
        stray 5: `<a> rdf:type []` is not OWL 2: a class is neither named nor a class expression; it has no bearing on the logic
        stray 6: `<note> rdfs:domain []` is not OWL 2: a name is needed in place of a blank node or literal; it has no bearing on the logic
        stray 3: `[] rdf:rest []` is not part of any OWL 2 axiom; it has no bearing on the logic
        stray 4: `[] owl:qualifiedCardinality "1"^^xsd:integer` is not part of any OWL 2 axiom; it has no bearing on the logic
        stray 8: `[] rdf:type owl:Class` is not part of any OWL 2 axiom; it has no bearing on the logic
        warning 9: `[] owl:onProperty <r>` is part of a class expression that no axiom uses
        warning 10: this says nothing, since it takes two members to be disjoint or different
    "#]].assert_eq(&account(&reading));
}

#[test]
fn what_may_bear_on_the_logic_is_an_omission() {
    let reading = turtle(
        ":A rdfs:subClassOf _:between . _:between rdfs:subClassOf :B .
         :C owl:someValuesFrom :B .
         :D rdfs:subClassOf [ owl:unionOf (:A :B) ; owl:intersectionOf (:A :C) ] .
         :E rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :A ; owl:onClass :B ] .",
    );
    assert_eq!(reading.strays, []);
    expect![[r#"
        SubClassOf(<D> ObjectUnionOf(<A> <B>))
        SubClassOf(<E> ObjectSomeValuesFrom(<r> <A>))
        omitted 3: `<A> rdfs:subClassOf []` is not OWL 2: a class is neither named nor a class expression
        omitted 3: `[] rdfs:subClassOf <B>` is not OWL 2: a class is neither named nor a class expression
        omitted 4: `<C> owl:someValuesFrom <B>` is not part of any OWL 2 axiom
        omitted 5: `[] owl:intersectionOf []` is not part of any OWL 2 axiom
        omitted 6: `[] owl:onClass <B>` is not part of any OWL 2 axiom
    "#]]
    .assert_eq(&account(&reading));
}

#[test]
fn a_guess_and_a_use_against_a_declaration_are_reported() {
    let reading = turtle(
        ":d a owl:DatatypeProperty, owl:InverseFunctionalProperty .
         :r a owl:ObjectProperty . :a :r \"text\" .
         :a :knows :b .
         :A a owl:Class ; rdfs:subclassOf :B .
         :A rdfs:subClassOf [ owl:onProperty :r ; owl:maxQualifiedCardinality 1 ] .",
    );
    expect![[r#"
        InverseFunctionalObjectProperty(<d>)
        AnnotationAssertion(<r> <a> "text")
        AnnotationAssertion(<knows> <a> <b>)
        AnnotationAssertion(rdfs:subclassOf <A> <B>)
        SubClassOf(<A> ObjectMaxCardinality(1 <r>))
        warning 3: <d> is a data property, but is read here as an object property
        warning 4: <r> is an object property, but is read here as an annotation property with a literal, which has no logical meaning
        warning 5: <knows> is not declared, and is read as an annotation property, which has no logical meaning
        warning 6: <http://www.w3.org/2000/01/rdf-schema#subclassOf> is no part of OWL 2, but is read here as an annotation property with a resource, which has no logical meaning
        warning 7: this qualified cardinality has no `owl:onClass`, and is read as counting all values
    "#]].assert_eq(&account(&reading));
}

#[test]
fn the_drafts_of_owl_2_are_read_as_owl_2() {
    let reading = turtle(
        "@prefix d: <http://www.w3.org/2006/12/owl11#> . :r a owl:ObjectProperty, d:IrreflexiveProperty .
         :A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality 1 ; d:onClass :B ] .
         :r d:disjointObjectProperties :s .",
    );
    expect![[r#"
        IrreflexiveObjectProperty(<r>)
        SubClassOf(<A> ObjectMaxCardinality(1 <r> <B>))
        DisjointObjectProperties(<r> <s>)
    "#]]
    .assert_eq(&account(&reading));
}

#[test]
fn the_header_is_the_ontology_that_no_other_points_to() {
    for (body, warnings) in [
        (":old a owl:Ontology . :o a owl:Ontology ; owl:priorVersion :old .", 0),
        (":old a owl:Ontology ; rdfs:seeAlso :o . :o a owl:Ontology ; owl:priorVersion :old .", 0),
        (":part a owl:Ontology . :o a owl:Ontology ; rdfs:seeAlso :part .", 0),
        (":other a owl:Ontology . :o a owl:Ontology ; owl:imports :base .", 1),
        (":o owl:imports :base . :base a owl:Ontology .", 0),
    ] {
        let reading = turtle(body);
        assert_eq!((reading.document.iri, reading.warnings.len()), (Some(Iri::new("urn:el:o")), warnings), "{body}");
    }
}

#[test]
fn owl_xml_joins_names_as_text_and_reports_what_it_cannot_use() {
    let text = r##"<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://e/o">
        <SubClassOf><Class IRI="_1"/><Class IRI=".owl#C"/></SubClassOf> loose
        <SubClassOf><Class IRI="#A"/><Class IRI="/B"><Class IRI="#C"/></Class></SubClassOf>
        <DifferentIndividuals><NamedIndividual IRI="#a"/></DifferentIndividuals>
        <AnnotationAssertion><AnnotationProperty IRI="#p"/><IRI>#A</IRI><Literal xml:lang="en_US">a <b>c</b></Literal></AnnotationAssertion>
        </Ontology>"##;
    expect![[r#"
        SubClassOf(<http://e/o_1> <http://e/o.owl#C>)
        AnnotationAssertion(<http://e/o#p> <http://e/o#A> "a <b>c</b>"@en-US)
        omitted 3: `<Class>` has the element `<Class>`, which OWL/XML does not allow there
        stray 2: the text `loose` stands between elements, where it has no meaning
        warning 4: this says nothing, since it takes two members to be disjoint or different
    "#]]
    .assert_eq(&account(&detected(text).unwrap()));
    let odd = detected(r#"<Ontology><Declaration id="1"><Class IRI="urn:a"/></Declaration></Ontology>"#).unwrap();
    assert_eq!((odd.document.axioms.len(), odd.strays.len(), odd.omissions.len()), (1, 1, 0));
    let twice = r#"<Ontology><Declaration><Class IRI="urn:a" IRI="urn:b"/></Declaration></Ontology>"#;
    assert!(detected(twice).unwrap_err().message.ends_with("the attribute `IRI` has two values"));
}

#[test]
fn manchester_takes_a_prefix_alone_as_a_name() {
    let text =
        "Prefix: owner:=<urn:el:owner>\nAnnotationProperty: owner:\nClass: <urn:el:A> Annotations: owner: \"me\"";
    let reading = read(text, Format::Manchester, &Options::default()).unwrap();
    let is_owner = |it: &crate::model::Annotated| matches!(*it.axiom, crate::model::Axiom::AnnotationAssertion { property, .. } if property == Iri::new("urn:el:owner"));
    assert!(reading.document.axioms.iter().any(is_owner));
}

#[test]
fn manchester_takes_keywords_in_any_case_and_kinds_from_its_imports() {
    let text =
        "Prefix: : <urn:el:>\nclass: A SubclassOf: Value AND r SOME B, age max 1\nClass: Value DisjointClasses: A";
    let known = [(Iri::new("urn:el:age"), Known { kind: EntityKind::DataProperty, is_declared: true })];
    let options = Options { known: known.into_iter().collect(), ..Options::default() };
    expect![[r#"
        SubClassOf(<A> ObjectIntersectionOf(<Value> ObjectSomeValuesFrom(<r> <B>)))
        SubClassOf(<A> DataMaxCardinality(1 <age>))
        warning 3: this says nothing, since it takes two members to be disjoint or different
    "#]]
    .assert_eq(&account(&read(text, Format::Manchester, &options).unwrap()));
}

#[test]
fn a_locale_is_a_language() {
    for text in [
        r#"Ontology(AnnotationAssertion(rdfs:label <urn:el:A> "a@b_c"@en_US))"#,
        r#"@PREFIX r: <http://www.w3.org/2000/01/rdf-schema#> . <urn:el:A> r:label "a@b_c"@en_US ."#,
        r#"Class: <urn:el:A> Annotations: rdfs:label "a@b_c"@en_US"#,
    ] {
        assert_eq!(listing(&document(text)), "AnnotationAssertion(rdfs:label <A> \"a@b_c\"@en-US)\n");
    }
}

#[test]
fn obo_lines_that_lose_their_meaning_are_reported() {
    let text = "[Term]\nid: X:1\nis-a: X:2\ninverse_of: X:3\nis_a: X:4 {cardinality=\"1\"}\nown_tag: x";
    let options = Options { keep: crate::formats::Keep::Logic, ..Options::default() };
    expect![[r#"
        SubClassOf(<X_1> <X_4>)
        warning 3: `is-a` is no tag of OBO, but is near `is_a`, and is read as an annotation, which has no logical meaning
        warning 4: `inverse_of` does not belong in this kind of stanza, and is read as an annotation, which has no logical meaning
        warning 5: the qualifier `cardinality` has no meaning on this line, and is skipped as the OWL API skips it
    "#]].assert_eq(&account(&read(text, Format::Obo, &options).unwrap()));
}

#[test]
fn the_description_of_a_listed_xref_is_not_dropped_in_silence() {
    assert_eq!(detected("[Term]\nid: X:1\ndef: \"a\" [PMID:1 \"a paper\"]").unwrap().warnings.len(), 1);
}

#[test]
fn a_planted_triple_is_read_or_reported() {
    let text = write(document(EVERY_CONSTRUCT), Format::NTriples).text;
    let lines: Vec<&str> = text.lines().collect();
    for seed in seeds(400) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut word = |at: usize| lines[rng.usize(..lines.len())].split(' ').nth(at).unwrap();
        let (subject, predicate) = (word(0), word(1));
        let reading = detected(&format!("{text}{subject} {predicate} <urn:planted> .\n")).unwrap();
        let is_reported = !reading.omissions.is_empty() || !reading.strays.is_empty();
        let is_read = write(reading.document, Format::Functional).text.contains("urn:planted");
        assert!(is_read || is_reported, "seed {seed}: {subject} {predicate}");
    }
}

/// A name that is planted between the tokens of a file comes out in the document, or something is reported.
#[test]
fn no_parser_skips_a_planted_name() {
    let original = document(EVERY_CONSTRUCT);
    for (format, planted) in [
        (Format::Functional, " <urn:planted> "),
        (Format::Manchester, " <urn:planted> "),
        (Format::OwlXml, r#"<Class IRI="urn:planted"/>"#),
        (Format::OwlXml, "urn:planted"),
        (Format::RdfXml, r#"<owl:Class rdf:about="urn:planted"/>"#),
        (Format::RdfXml, "urn:planted"),
        (Format::Dig, r#"<catom name="urn:planted"/>"#),
        (Format::Obo, " urn:planted "),
    ] {
        let text = write(if format == Format::Obo { document(SHAPES) } else { original.clone() }, format).text;
        let mark = if matches!(format, Format::Functional | Format::Manchester | Format::Obo) { ' ' } else { '>' };
        let places: Vec<usize> = text.match_indices(mark).map(|(at, _)| at + 1).collect();
        for seed in seeds(60) {
            let at = places[fastrand::Rng::with_seed(seed).usize(..places.len())];
            let damaged = [&text[..at], planted, &text[at..]].concat();
            let Ok(reading) = read(&damaged, format, &Options::default()) else { continue };
            let is_reported = !reading.omissions.is_empty() || !reading.strays.is_empty();
            let is_comment = crate::formats::comments(&damaged, format).iter().any(|it| it.contains("planted"));
            let is_read = write(reading.document, Format::Functional).text.contains("planted");
            let around = &damaged[damaged.floor_char_boundary(at.saturating_sub(80))..at];
            assert!(is_read || is_reported || is_comment, "{format:?}, seed {seed}: {planted} after {around}");
        }
    }
}
