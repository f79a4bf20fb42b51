use std::path::Path;
use std::sync::Arc;

use expect_test::{expect, expect_file};
use fastrand::Rng;

use crate::ide::config::Config;
use crate::ide::diagnostics::{Code, Selection};
use crate::ide::fixture::Fixture;

const PREFIXES: &str = "Prefix(:=<urn:t:>)\nPrefix(obo:=<http://purl.obolibrary.org/obo/>)\n\
                        Prefix(oio:=<http://www.geneontology.org/formats/oboInOwl#>)\n";

/// Every code whose file opens with its section of the manual.
fn documented() -> impl Iterator<Item = Code> {
    let others =
        [Code::UnknownName, Code::InvisibleCharacter, Code::MixedKinds, Code::ObsoleteAxiom, Code::UnsatisfiableRole];
    super::RULES.iter().map(|(code, _)| *code).chain(others)
}

/// With every rule on.
fn judged(name: &str, text: &str) -> Fixture {
    let (mut fixture, mut config) = (Fixture::new(&format!("#- {name}\n{text}")), Config::default());
    config.set_rules(Path::new(""), "obo").unwrap();
    config.rules.insert(Code::MultipleAssertedSuperclasses, Code::MultipleAssertedSuperclasses.severity());
    fixture.analysis.configure(fixture.file, Arc::new(config));
    fixture
}

fn found(fixture: &mut Fixture, wanted: impl Fn(Code) -> bool) -> String {
    let all = fixture.analysis.diagnostics(fixture.file, Selection::All).into_iter().filter(|it| wanted(it.code));
    all.map(|it| format!("{} {}: {}\n", fixture.place(it.range), it.code.name(), it.message)).collect()
}

/// The section of the manual that the head of a rule's file gives.
fn section(code: Code) -> String {
    let paths = ["rules/", ""].map(|folder| {
        format!("{}/src/ide/diagnostics/{folder}{}.rs", env!("CARGO_MANIFEST_DIR"), code.name().replace('-', "_"))
    });
    let source = paths.iter().find_map(|path| std::fs::read_to_string(path).ok()).unwrap();
    let head: String =
        source.lines().map_while(|line| line.strip_prefix("//!")).map(|it| format!("{}\n", it.trim())).collect();
    let level = code.severity().name();
    format!("\n## `{}`\n\n{}{}. {head}", code.name(), level[..1].to_uppercase(), &level[1..])
}

#[test]
fn the_manual_is_made_from_the_rules() {
    let mut page = include_str!("../../../../docs/obo-rules.md").split("\n## `").next().unwrap().to_owned();
    for code in documented() {
        match code.is_obo_rule() {
            true => page += &section(code),
            false => assert!(section(code).trim().ends_with(code.text()), "{}", section(code)),
        }
    }
    expect_file!["../../../../docs/obo-rules.md"].assert_eq(&page);
    assert!(Code::ALL.iter().all(|code| !code.is_obo_rule() || super::RULES.iter().any(|rule| rule.0 == *code)));
}

#[test]
fn each_example_breaks_its_rule() {
    let mut all = String::new();
    for code in documented() {
        let section = section(code);
        let (mark, example) = section.split("```").nth(1).unwrap().split_once('\n').unwrap();
        let mut fixture = match mark.split(' ').next() {
            Some("obo") => judged("a.obo", &format!("format-version: 1.4\n\n{example}")),
            Some("ofn") => judged("a.ofn", &format!("{PREFIXES}Ontology(\n{example})\n")),
            _ => judged("a.el", example),
        };
        let own = found(&mut fixture, |other| other == code);
        assert!(!own.is_empty(), "{section}");
        all += &own;
    }
    expect![[r#"
        a.obo:5:1 `def: "A vessel. " []` annotation-whitespace: `ZZ:1` has an annotation that starts or ends with white space
        a.ofn:6:1 `AnnotationAssertion(owl:deprecated :Jug "true")` deprecated-boolean-datatype: `Jug` is marked `owl:deprecated` with a value that is not an `xsd:boolean`
        a.obo:9:7 `ZZ:1` deprecated-class-reference: `ZZ:1` is obsolete, but stands in a logical axiom
        a.obo:5:1 `relationship: holds ZZ:2` deprecated-property-reference: `ZZ:1` uses the obsolete property `<http://purl.obolibrary.org/obo/TEMP#holds>`
        a.obo:5:1 `def: "A vessel." []` duplicate-definition: `ZZ:1` has the same definition as `ZZ:2`
        a.obo:9:1 `def: "A vessel." []` duplicate-definition: `ZZ:2` has the same definition as `ZZ:1`
        a.obo:5:1 `synonym: "pot" EXACT []` duplicate-exact-synonym: `ZZ:1` has the same exact synonym as `ZZ:2`
        a.obo:9:1 `synonym: "Pot" EXACT []` duplicate-exact-synonym: `ZZ:2` has the same exact synonym as `ZZ:1`
        a.obo:5:1 `name: jug` duplicate-id: `ZZ:1` is introduced twice: as "jug" here, and as "bowl"
        a.obo:9:1 `name: bowl` duplicate-id: `ZZ:1` is introduced twice: as "bowl" here, and as "jug"
        a.obo:5:1 `name: jug` duplicate-label: `ZZ:1` has the same label as `ZZ:2`
        a.obo:9:1 `name: jug` duplicate-label: `ZZ:2` has the same label as `ZZ:1`
        a.obo:5:1 `name: jug` duplicate-label-synonym: `ZZ:1` has a label that is an exact synonym of itself
        a.obo:5:1 `synonym: "pot" EXACT []` duplicate-scoped-synonym: `ZZ:1` has the synonym "pot" in more than one scope
        a.obo:6:1 `synonym: "pot" BROAD []` duplicate-scoped-synonym: `ZZ:1` has the synonym "pot" in more than one scope
        a.ofn:5:1 `EquivalentClasses(:Jug ObjectSomeValuesFrom(:has :Spout))` equivalent-class-axiom-no-genus: `Jug` is defined by a restriction alone, with no genus
        a.obo:5:1 `equivalent_to: ZZ:2` equivalent-pair: `ZZ:1` is stated to be equivalent to `ZZ:2`
        a.ofn:5:1 `Declaration(AnnotationProperty(rdf:type))` illegal-use-of-built-in-vocabulary: `rdf:type` is reserved, and cannot be declared or described
        a.ofn:5:19 `<https://purl.obolibrary.org/obo/ZZ_1>` invalid-entity-uri: `<https://purl.obolibrary.org/obo/ZZ_1>` is meant as an OBO IRI, and so should start with http://purl.obolibrary.org/obo/
        a.obo:5:1 `xref: jug` invalid-xref: `ZZ:1` has the cross-reference "jug", which is not of the form `PREFIX:id`
        a.obo:5:1 `name: water\tjug` label-formatting: `ZZ:1` has a label with a tab or a line break
        a.ofn:5:1 `AnnotationAssertion(rdfs:label :Jug "jug ")` label-whitespace: `Jug` has a label that starts or ends with white space
        a.obo:5:1 `def: "a vessel." []` lowercase-definition: `ZZ:1` has a definition that does not start with a capital letter
        a.obo:1:1 `` missing-definition: `oboInOwl:hasOBOFormatVersion` has no definition
        a.obo:1:1 `` missing-definition: `oboInOwl:id` has no definition
        a.obo:4:5 `ZZ:1` missing-definition: `ZZ:1` has no definition
        a.obo:4:5 `ZZ:1` missing-label: `ZZ:1` has no label
        a.obo:5:1 `name: jug` missing-obsolete-label: `ZZ:1` is obsolete, but its label does not start with "obsolete"
        a.obo:3:1 `ontology: zz` missing-ontology-description: the ontology has no `dcterms:description`
        a.obo:3:1 `ontology: zz` missing-ontology-license: the ontology has no `dcterms:license`
        a.obo:3:1 `ontology: zz` missing-ontology-title: the ontology has no `dcterms:title`
        a.obo:5:9 `kitchen` missing-subset-declaration: `<http://purl.obolibrary.org/obo/TEMP#kitchen>` is used as a subset, but not declared as one
        a.obo:4:5 `ZZ:1` missing-superclass: `ZZ:1` has no stated superclass
        a.obo:5:23 `plural` missing-synonymtype-declaration: `<http://purl.obolibrary.org/obo/TEMP#plural>` is used as a synonym type, but not declared as one
        a.obo:5:1 `name: obsolete jug` misused-obsolete-label: `ZZ:1` has a label that starts with "obsolete", but is not marked obsolete
        a.obo:5:1 `replaced_by: ZZ:2` misused-replaced-by: `ZZ:1` has a replacement, but is not marked obsolete
        a.obo:5:1 `is_a: ZZ:2` multiple-asserted-superclasses: `ZZ:1` has other stated parents beside `ZZ:2`
        a.obo:6:1 `is_a: ZZ:3` multiple-asserted-superclasses: `ZZ:1` has other stated parents beside `ZZ:3`
        a.ofn:5:1 `AnnotationAssertion(obo:IAO_0000115 :Jug "A vessel.")` multiple-definitions: `Jug` has more than one definition
        a.ofn:6:1 `AnnotationAssertion(obo:IAO_0000115 :Jug "A pourer.")` multiple-definitions: `Jug` has more than one definition
        a.ofn:5:1 `EquivalentClasses(:Jug ObjectIntersectionOf(:Vessel :Pourer))` multiple-equivalent-class-definitions: `Jug` has more than one logical definition
        a.ofn:6:1 `EquivalentClasses(:Jug ObjectIntersectionOf(:Vessel :Spouted))` multiple-equivalent-class-definitions: `Jug` has more than one logical definition
        a.obo:5:1 `equivalent_to: ZZ:2` multiple-equivalent-classes: `ZZ:1` is stated to be equivalent to more than one class or expression
        a.obo:6:1 `equivalent_to: ZZ:3` multiple-equivalent-classes: `ZZ:1` is stated to be equivalent to more than one class or expression
        a.ofn:5:1 `AnnotationAssertion(rdfs:label :Jug "jug")` multiple-labels: `Jug` has more than one label
        a.ofn:6:1 `AnnotationAssertion(rdfs:label :Jug "pitcher")` multiple-labels: `Jug` has more than one label
        a.obo:8:7 `ZZ:000001` unknown-name: nothing declares or describes `ZZ:000001`: did you mean `ZZ:0000001`?
        a.ofn:5:17 `<urn:t:Vessel >` invisible-character: this looks like `Vessel`, but has the invisible character U+00A0
        a.el:3:1 `part-of` mixed-kinds: `part-of` is a role, but `part-of ⊑ contained-in` uses it as a class
        a.obo:7:1 `is_a: ZZ:2` obsolete-axiom: `ZZ:1` is obsolete, but still has this logical axiom
        a.el:3:6 `has-phase` unsatisfiable-role: `has-phase` is unsatisfiable: no pair can be in it
    "#]].assert_eq(&all);
}

#[test]
fn a_well_made_file_breaks_none() {
    let text = r#"Ontology(<urn:t>
Annotation(<http://purl.org/dc/terms/license> <urn:license>)
Annotation(<http://purl.org/dc/terms/title> "T")
Annotation(<http://purl.org/dc/elements/1.1/description> "D")
Declaration(Class(:A)) Declaration(Class(:B)) Declaration(Class(:C)) Declaration(Class(:Old)) Declaration(Class(:Other))
SubAnnotationPropertyOf(:slim oio:SubsetProperty)
SubAnnotationPropertyOf(obo:OMO_0003000 oio:SynonymTypeProperty)
AnnotationAssertion(rdfs:label obo:OMO_0003000 "abbreviation")
AnnotationAssertion(obo:IAO_0000600 obo:OMO_0003000 "Short.")
AnnotationAssertion(rdfs:label :A "a")
AnnotationAssertion(obo:IAO_0000115 :A "An a.")
AnnotationAssertion(Annotation(oio:hasSynonymType obo:OMO_0003000) oio:hasExactSynonym :A "x")
AnnotationAssertion(oio:inSubset :A :slim)
AnnotationAssertion(oio:hasDbXref :A "Wiki.en:a:b")
SubClassOf(:A :Other)
AnnotationAssertion(rdfs:label :B "b")
AnnotationAssertion(obo:IAO_0000115 :B "2 bs.")
AnnotationAssertion(oio:hasExactSynonym :B "X")
SubClassOf(:B :A)
EquivalentClasses(:B ObjectIntersectionOf(:A :C))
EquivalentClasses(:B ObjectUnionOf(:C :Other))
AnnotationAssertion(rdfs:label :Old "Obsolete b")
AnnotationAssertion(obo:IAO_0000115 :Old "2 bs.")
AnnotationAssertion(owl:deprecated :Old "true"^^xsd:boolean)
AnnotationAssertion(obo:IAO_0100001 :Old :B)
SubClassOf(:Old oio:ObsoleteClass)
)"#;
    let is_rule = |code| super::RULES.iter().any(|rule| rule.0 == code);
    assert_eq!(found(&mut judged("a.ofn", &format!("{PREFIXES}{text}")), is_rule), "");
}

#[test]
fn a_text_is_mended() {
    let mut fixture = judged("a.obo", "[Term]\nid: ZZ:1\ndef: \"a $0\\\"jug\\\". \" [REF:1]\nis_a: ZZ:2\n");
    fixture.act("Change the text");
    assert_eq!(fixture.act("Change the text"), "[Term]\nid: ZZ:1\ndef: \"A \\\"jug\\\".\" [REF:1]\nis_a: ZZ:2\n");
}

type Line = fn(&mut Rng) -> String;

fn obo_line(rng: &mut Rng) -> String {
    let (id, text) = (format!("ZZ:00{}", rng.u8(1..6)), rng.choice(["a", "A", "b", "obsolete a"]).unwrap());
    match rng.u8(..20) {
        0..4 => format!("\n[Term]\nid: {id}"),
        4..7 => format!("name: {text}"),
        7..9 => format!("def: \"{text}\" []"),
        9..12 => format!("synonym: \"{text}\" {} []", rng.choice(["EXACT", "BROAD", "EXACT OMO:0003000"]).unwrap()),
        12..14 => format!("is_a: {id}"),
        14 => "is_obsolete: true".into(),
        15 => format!("relationship: has {id}"),
        16 => "\n[Typedef]\nid: has".into(),
        17 => format!("equivalent_to: {id}"),
        18 => format!("replaced_by: {id}"),
        _ => rng.choice(["subset: slim", "xref: x", "is-a: ZZ:001"]).unwrap().into(),
    }
}

fn functional_line(rng: &mut Rng) -> String {
    let [a, b] = [(); 2].map(|()| format!("obo:ZZ_00{}", rng.u8(1..6)));
    let text = rng.choice(["a", "A", "b ", "obsolete a"]).unwrap();
    match rng.u8(..20) {
        0..4 => format!("Declaration({}({a}))", rng.choice(["Class", "Class", "Class", "ObjectProperty"]).unwrap()),
        4..7 => format!("AnnotationAssertion(rdfs:label {a} \"{text}\")"),
        7..9 => format!("AnnotationAssertion(obo:IAO_0000115 {a} \"{text}\")"),
        9..11 => format!("AnnotationAssertion(oio:hasExactSynonym {a} \"{text}\")"),
        11..13 => format!("SubClassOf({a} {b})"),
        13 => format!("AnnotationAssertion(owl:deprecated {a} \"true\"^^xsd:boolean)"),
        14 => format!("EquivalentClasses({a} ObjectSomeValuesFrom(:has {b}))"),
        15 => format!("EquivalentClasses({a} {b})"),
        16 => format!("AnnotationAssertion(oio:inSubset {a} :slim)"),
        17 => "SubAnnotationPropertyOf(:slim oio:SubsetProperty)".into(),
        18 => "Declaration(AnnotationProperty(rdfs:label))".into(),
        _ => "Annotation(<http://purl.org/dc/terms/title> \" t\")".into(),
    }
}

/// The other lints are checked along the way.
#[test]
fn after_any_edits_the_findings_are_those_of_a_fresh_run() {
    let functional = format!("{PREFIXES}Ontology(<urn:t>\n");
    let dialects: [(_, _, _, Line); 2] = [
        ("a.obo", "format-version: 1.4\n\n[Term]\nid: ZZ:001\n", "", obo_line),
        ("a.ofn", &functional, ")\n", functional_line),
    ];
    let is_lint =
        |code: Code| code >= Code::DuplicateLabel && code != Code::UnsatisfiableRole || code == Code::Misspelled;
    for seed in crate::reasoner::testing::seeds(6) {
        for (name, head, foot, line) in dialects {
            let (mut rng, mut lines) = (Rng::with_seed(seed), Vec::<String>::new());
            let mut live = judged(name, &format!("{head}{foot}"));
            for step in 0..60 {
                let at = rng.usize(..=lines.len());
                let start = head.len() + lines[..at].concat().len();
                let old = if at < lines.len() && rng.u8(..5) < 2 { lines.remove(at) } else { String::new() };
                let new = if old.is_empty() || rng.bool() { line(&mut rng) + "\n" } else { String::new() };
                let file = live.file;
                live.analysis.change(|it| it.edit(file, crate::syntax::span(start, start + old.len()), &new));
                lines.insert(at, new);
                lines.retain(|line| !line.is_empty());
                if rng.u8(..4) > 0 {
                    let text = live.text(file);
                    let fresh = found(&mut judged(name, &text), is_lint);
                    assert_eq!(found(&mut live, is_lint), fresh, "seed {seed}, step {step}:\n{text}");
                }
            }
        }
    }
}
