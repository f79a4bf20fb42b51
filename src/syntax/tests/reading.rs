//! What texts mean.

use std::fmt::Write;

use expect_test::expect;

use super::*;
use crate::model::{Axiom, Concept, Iri};

fn axiom(text: &str) -> Axiom {
    parse_axiom(text, &Prefixes::default()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn the_sample_lowers_to_the_model() {
    let lowered = lowered(SAMPLE);
    assert_eq!(lowered.errors, []);
    let mut out = format!("{:?}\n{:?}\n{:?}\n", lowered.ontologies, lowered.imports, lowered.profiles);
    for statement in lowered.statements.iter().filter(|statement| statement.kind != StatementKind::Header) {
        for axiom in lowered.axioms_of(statement) {
            writeln!(out, "{:?}: {:?} {:?}", statement.kind, axiom.axiom, axiom.annotations).unwrap();
        }
    }
    let out = out.replace("http://example.org/heart#", "").replace("http://www.w3.org/2001/XMLSchema#", "xsd:");
    expect![[r#"
        [OntologyHeader { range: 12..76, iri: Some(http://example.org/heart), version: Some(http://example.org/heart/1), annotations: [Annotation { property: http://www.w3.org/2000/01/rdf-schema#comment, value: Literal(Literal { text: "About hearts", datatype: xsd:string }), annotations: }] }]
        [(147..159, Path("anatomy.el")), (167..193, Iri(http://example.org/cells))]
        [(194..205, FlMinus)]
        Axiom: Characteristic(part-of, Transitive)
        Axiom: Chain([has-loc, cont-in], has-loc)
        Axiom: EquivalentRoles([r, s⁻])
        Axiom: InverseRoles(r, s)
        Axiom: Domain(r, Or([Class(A), Class(B)]))
        Declaration: Declaration(Entity { kind: Class, iri: Endocarditis })
        Declaration: AnnotationAssertion { property: http://www.w3.org/2000/01/rdf-schema#label, subject: Endocarditis, value: Literal(Literal { text: "endocarditis", datatype: http://www.w3.org/1999/02/22-rdf-syntax-ns#langString, language: Some(en) }) } [Annotation { property: source, value: Iri(urn:a), annotations: }]
        Declaration: AnnotationAssertion { property: http://purl.obolibrary.org/obo/GO_1, subject: Endocarditis, value: Literal(Literal { text: "a \"b\"\n", datatype: xsd:string }) }
        Axiom: SubClass(Class(Endocarditis), And([Class(Inflammation), Exists(has-loc, Class(Endocardium))]))
        Axiom: EquivalentClasses([Class(HeartDisease), And([Class(Disease), Exists(has-loc, Class(Heart))])])
        Axiom: SubClass(Class(Myocyte), And([Exists(has-part, Class(http://purl.obolibrary.org/obo/GO_0005739)), Not(Count(Min, 2, r⁻, OneOf([a, _:b])))]))
        Axiom: Gfp(X, And([Nary(r, [Class(A), And([Class(B), Class(C)])]), Forall(r⁻, Or([HasSelf(s), HasValue(r, a)]))]))
        Axiom: DisjointClasses([Class(A), Data(dose, Exists(Restricted(xsd:decimal, [(xsd:minInclusive, Literal { text: "5", datatype: xsd:integer }), (xsd:maxExclusive, Literal { text: "7.5", datatype: xsd:decimal })]))), Data(dose, HasValue(Literal { text: "2020-01-01", datatype: xsd:date }))])
        Axiom: DataAssertion(dose, a, Literal { text: "5", datatype: xsd:integer })
        Axiom: ClassAssertion(a, Count(Max, 1, r, Top))
        Axiom: SameIndividuals([a, b])
        Axiom: HasKey(Class(A), [r], [dose])
        Test(Expect): SubClass(Exists(role, Top), Class(and))
        Test(Refute): SubRole(r, s)
    "#]].assert_eq(&out.replace(" []", "").replace(", language: None", ""));
}

#[test]
fn spellings_of_one_axiom_agree() {
    let same = [
        ("∃r.A ⊓ B ⊔ C ⊑ D", "((∃r.A) ⊓ B) ⊔ C <= D"),
        ("r some A and B SubClassOf Thing", "(∃r.A)⊓B⊑owl:Thing"),
        ("not r some s only A == Nothing", "¬(∃r.(∀s.A)) ≡ ⊥"),
        ("A ⊑ inverse r min 2", "A ⊑ ≥2r⁻.⊤"),
        ("A ⊑ (inverse r) some B ⊓ inverse(r) Self ⊓ (r⁻) value a", "A ⊑ ∃r⁻.B ⊓ ∃r⁻.Self ⊓ r⁻ value a"),
        ("A ⊑ ∃r⁻ |has|.(B)", "A ⊑ ∃r |has|⁻.B"),
        ("role o o o SubClassOf domain", "role :o ∘ :o ⊑ :domain"),
        ("class ⊑ role", ":class ⊑ :role"),
        ("Cafe\u{301} ⊑ :e\u{301}", "Café ⊑ <urn:el:é>"),
        ("A ⊑ d some xsd:int[<5,>=-2]", "A ⊑ ∃d.xsd:int[xsd:maxExclusive 5, ≥ \"-2\"^^xsd:integer]"),
        (r#"(a, 'it\'s \u00e9') in d"#, r#"(a, """it's é""") ∈ d"#),
        ("owl SubClassOf(A |a| ObjectSomeValuesFrom(:r Thing))", "A ⊑ ∃r.⊤"),
    ];
    for (one, other) in same {
        assert_eq!(axiom(one), axiom(other), "{one}");
    }
    let different = [
        ("A ⊑ r value a", "A ⊑ ∃r.{a}"),
        ("A ⊑ A ⊓ (B ⊓ C)", "A ⊑ A ⊓ B ⊓ C"),
        ("A ⊑ r value true", "A ⊑ r value :true"),
        ("A ⊑ <urn:el:e\u{301}>", "A ⊑ é"),
        ("a ⊑ B", "A ⊑ B"),
    ];
    for (one, other) in different {
        assert_ne!(axiom(one), axiom(other), "{one}");
    }
}

#[test]
fn a_restriction_is_about_data_by_its_filler() {
    let is_data = |text| matches!(parse_concept(text, &Prefixes::default()).unwrap(), Concept::Data(..));
    let data = ["d some rdfs:Literal", "∀d.{1, 2}", "d max 1 (Own or not xsd:int)", "d some Own[> 1]", "d value false"];
    assert!(data.into_iter().all(is_data));
    assert!(!["d some Own", "d min 2", "∃r.∃d.xsd:int", "∃r.(A ⊓ d value 5)"].into_iter().any(is_data));
}

#[test]
fn files_as_people_save_them_mean_the_same() {
    let variants = [
        format!("\u{feff}{SAMPLE}"),
        SAMPLE.replace('\n', "\r\n"),
        SAMPLE.replace('\n', "\r"),
        SAMPLE.trim_end().to_owned(),
        SAMPLE.replace("  ", "\t"),
        SAMPLE.replace("\n  ", "\n\u{a0}").replace(" ⊑ ", "\u{a0}⊑\u{202f}"),
    ];
    for variant in variants {
        assert_eq!(read_document(&variant, 0), read_document(SAMPLE, 0), "{variant:?}");
        assert_eq!(lowered(&variant).allows.len(), 1);
    }
    assert_eq!(prefix_declarations("\u{feff}prefix p: <urn:p:>\n  # prefix q: <urn:q:>\nA ⊑\n prefix").len(), 1);
}

#[test]
fn mentions_have_kinds_and_hints_even_in_a_broken_statement() {
    let text = "class A\n  @see B\nA ≡ ∃r |has|.{a} ⊓ ⊤\nexpect A ⊑ d value 1\nB ⊑ ) ∃s.C ⊓\nowl HasKey(A (r) (d))";
    let mut out = String::new();
    for Mention { range, kind, usage, hint, .. } in lowered(text).mentions {
        writeln!(out, "{} {kind:?} {usage:?} {:?}", &text[range], hint.map(|hint| &text[hint])).unwrap();
    }
    expect![[r#"
        A Some(Class) Declared None
        see Some(AnnotationProperty) Used None
        B None Used None
        A Some(Class) Defined None
        r Some(Role) Used Some("|has|")
        a Some(Individual) Used None
        A Some(Class) Used None
        d Some(DataProperty) Used None
        B Some(Class) Subject None
        s Some(Role) Used None
        C Some(Class) Used None
        A Some(Class) Subject None
        r Some(Role) Used None
        d Some(DataProperty) Used None
    "#]]
    .assert_eq(&out);
}

#[test]
fn an_allow_comment_belongs_to_the_statement_below_or_around_it() {
    let text = "# allow: lost\n\nA ⊑ B # allow: a, b because\n# allow: c\n# more\nB ⊑\n  # allow: d\n  C\nC ⊑ D\n# allow: lost";
    let allows: Vec<_> = lowered(text).allows.into_iter().map(|it| (it.statement, &text[it.range])).collect();
    assert_eq!(allows, [(0, "a"), (0, "b"), (1, "c"), (1, "d")]);
}

#[test]
fn a_comment_is_told_from_a_hash_inside_a_token() {
    assert!(["# why\nA ⊑ B", "A ⊑ B # why", "A ⊑\r  # why\r  B"].into_iter().all(has_comments));
    assert!(!has_comments("prefix : <urn:a#>\nclass A |no #1|\n  @label \"no #1\""));
}

#[test]
fn a_name_on_its_own_has_every_form() {
    let prefixes = Prefixes::new([("GO", "urn:go:")]);
    let names = ["GO:1 |cell|", "<urn:go:1>"].map(|text| parse_name(text, &prefixes));
    assert_eq!(names, [Ok(Iri::new("urn:go:1")), Ok(Iri::new("urn:go:1"))]);
    assert_eq!(parse_name("http://example.org/a#b", &prefixes), Ok(Iri::new("http://example.org/a#b")));
    assert_eq!(parse_name("CL:1", &prefixes).unwrap_err().code, ErrorCode::UnknownPrefix);
    assert_eq!(parse_name(" ", &prefixes).unwrap_err().message, "expected a name");
}

#[test]
fn the_nodes_of_a_concept_match_its_operands() {
    let text = "A ⊑ B\nexpect A ⊑ ((B) ⊓ ∃r.(C, D))";
    let right = SyntaxNode::new_root(tree::el(text))
        .last_child()
        .and_then(StatementNode::cast)
        .unwrap()
        .concepts()
        .pop()
        .unwrap();
    let spellings = |node: &ConceptNode| node.operands().iter().map(|it| &text[it.range()]).collect::<Vec<_>>();
    assert_eq!(spellings(&right), ["(B)", "∃r.(C, D)"]);
    assert_eq!(spellings(&right.operands()[1]), ["C", "D"]);
}
