use expect_test::expect;

use super::update::{set_of, update};
use crate::formats::{self, Format, Options, functional::layout};
use crate::ide::fixture::Fixture;
use crate::ide::{TextEdit, completion, inlay_hints, rename};
use crate::model::{Annotated, Axiom};
use crate::syntax::{self, parse_axiom};

const OBO: &str = r#"#- t.obo
format-version: 1.2
ontology: t

[Term]
id: T:0000001
name: cell

[Term]
id: T:0000003
name: liver
! a note
xref: A:1

[Term]
id: T:0000005
name: hepatocyte
is_a: T:0000001 ! cell
relationship: part_of T:0000003 ! liver

[Typedef]
id: part_of
name: part of
xref: BFO:0000050
"#;

const FUNCTIONAL: &str = r#"#- t.owl
Prefix(obo:=<http://purl.obolibrary.org/obo/>)


Ontology(<http://purl.obolibrary.org/obo/t.owl>

Declaration(Class(obo:T_0000001))
Declaration(Class(obo:T_0000003))
Declaration(Class(obo:T_0000005))
Declaration(ObjectProperty(obo:BFO_0000050))



############################
#   Classes
############################

# Class: obo:T_0000001 (cell)

AnnotationAssertion(rdfs:label obo:T_0000001 "cell")

# Class: obo:T_0000005 (hepatocyte)

AnnotationAssertion(rdfs:label obo:T_0000005 "hepatocyte")
SubClassOf(obo:T_0000005 obo:T_0000001)
SubClassOf(obo:T_0000005 ObjectSomeValuesFrom(obo:BFO_0000050 obo:T_0000003))


)"#;

/// The lines that came and went.
fn changes(old: &str, new: &str) -> String {
    let (old, new): (Vec<_>, Vec<_>) = (old.lines().collect(), new.lines().collect());
    let diff = similar::capture_diff_slices(similar::Algorithm::Myers, &old, &new);
    let changed = diff.iter().flat_map(|it| it.iter_changes(&old, &new)).filter_map(|it| match it.tag() {
        similar::ChangeTag::Equal => None,
        tag => Some(format!("{}{tag}{}\n", it.new_index().or(it.old_index())? + 1, it.value())),
    });
    changed.collect()
}

fn after(text: &str, edits: impl FnOnce(&Fixture) -> Result<Vec<TextEdit>, String>) -> String {
    let mut fixture = Fixture::new(text);
    let old = fixture.text(fixture.file);
    edits(&fixture).map_or_else(|refusal| refusal, |edits| changes(&old, &fixture.apply(edits)))
}

fn adding(text: &str, axioms: &[&str]) -> String {
    after(text, |fixture| {
        let cx = fixture.context();
        let vocabulary = syntax::Prefixes::new([("T", "http://purl.obolibrary.org/obo/T_")]).with_usual();
        cx.edit().add_all(axioms.iter().map(|it| parse_axiom(it, &vocabulary).unwrap())).text_edits()
    })
}

fn renaming(text: &str, old: &str, new: &str) -> String {
    after(&text.replacen(old, &format!("{}$0{}", &old[..old.len() - 1], &old[old.len() - 1..]), 1), |fixture| {
        rename::rename(&fixture.context(), fixture.offset(), new).unwrap()
    })
}

const NEW: [&str; 3] =
    ["T:0000004 ≡ ∃BFO:0000050.T:0000003 ⊓ T:0000001", "T:0000005 ⊑ T:0000004", "T:0000003 ⊑ T:0000002"];

#[test]
fn lines_go_where_the_owl_api_puts_them() {
    expect![[r#"
        13+is_a: T:0000002
        16+id: T:0000004
        17+intersection_of: T:0000001 ! cell
        18+intersection_of: part_of T:0000003 ! liver
        19+
        20+[Term]
        24+is_a: T:0000004
    "#]]
    .assert_eq(&adding(OBO, &NEW));
    expect![[r#"
        7+Declaration(Class(obo:T_0000002))
        9+Declaration(Class(obo:T_0000004))
        23+# Class: obo:T_0000003 (obo:T_0000003)
        24+
        25+SubClassOf(obo:T_0000003 obo:T_0000002)
        26+
        27+# Class: obo:T_0000004 (obo:T_0000004)
        28+
        29+EquivalentClasses(obo:T_0000004 ObjectIntersectionOf(obo:T_0000001 ObjectSomeValuesFrom(obo:BFO_0000050 obo:T_0000003)))
        30+
        35+SubClassOf(obo:T_0000005 obo:T_0000004)
    "#]].assert_eq(&adding(FUNCTIONAL, &NEW));
}

#[test]
fn what_a_format_cannot_say_is_refused() {
    expect!["no stanza of t.obo can say `cell SubClassOf 'part of' some ('part of' some liver)`"]
        .assert_eq(&adding(OBO, &["T:0000001 ⊑ ∃BFO:0000050.∃BFO:0000050.T:0000003"]));
    expect!["t.owl is functional syntax, which cannot say a `gfp` definition or an n-ary restriction"]
        .assert_eq(&adding(FUNCTIONAL, &["T:0000009 ≡ ∃BFO:0000050.(T:0000001, T:0000003)"]));
}

#[test]
fn a_renamed_term_moves_to_its_place() {
    expect![[r#"
        7-
        8-[Term]
        9-id: T:0000003
        10-name: liver
        12-xref: A:1
        18-relationship: part_of T:0000003 ! liver
        13+relationship: part_of T:0000007 ! liver
        14+
        15+[Term]
        16+id: T:0000007
        17+name: liver
        18+xref: A:1
    "#]]
    .assert_eq(&renaming(OBO, "T:0000003", "T:0000007"));
    expect![[r#"
        6-Declaration(Class(obo:T_0000001))
        8+Declaration(Class(obo:T_0000007))
        16-
        17-# Class: obo:T_0000001 (cell)
        18-
        19-AnnotationAssertion(rdfs:label obo:T_0000001 "cell")
        24-SubClassOf(obo:T_0000005 obo:T_0000001)
        20+SubClassOf(obo:T_0000005 obo:T_0000007)
        23+# Class: obo:T_0000007 (cell)
        24+
        25+AnnotationAssertion(rdfs:label obo:T_0000007 "cell")
        26+
    "#]]
    .assert_eq(&renaming(FUNCTIONAL, "T_0000001", "T:0000007"));
}

#[test]
fn a_new_label_reaches_comments_and_headings_and_stays_text() {
    expect![[r#"
        10-name: liver
        10+name: a \"b\" \{c\} \! d
        18-relationship: part_of T:0000003 ! liver
        18+relationship: part_of T:0000003 ! a "b" {c} ! d
    "#]]
    .assert_eq(&renaming(OBO, "name: liver", "a \"b\" {c} ! d"));
    expect![[r#"
        17-# Class: obo:T_0000001 (cell)
        17+# Class: obo:T_0000001 (a "b" (c))
        19-AnnotationAssertion(rdfs:label obo:T_0000001 "cell")
        19+AnnotationAssertion(rdfs:label obo:T_0000001 "a \"b\" (c)")
    "#]]
    .assert_eq(&renaming(FUNCTIONAL, "(cell", "a \"b\" (c)"));
}

#[test]
fn stale_comments_and_headings_are_put_right() {
    for (text, old) in [(OBO, "! liver"), (FUNCTIONAL, "(cell")] {
        let mut fixture = Fixture::new(&text.replace(old, &format!("{old}$0s")));
        assert_eq!(fixture.diagnostics().matches("stale-label").count(), 1);
        assert_eq!(fixture.act("Change the hint"), text.split_once('\n').unwrap().1);
        assert_eq!(fixture.diagnostics(), "");
    }
}

fn completing(text: &str, old: &str, new: &str) -> String {
    after(&text.replacen(old, new, 1), |fixture| {
        let found = completion::complete(&fixture.context(), fixture.offset()).ok_or("none")?;
        Ok(vec![TextEdit::replace(found.range, &found.items.first().ok_or("no item")?.text)])
    })
}

#[test]
fn completion_knows_each_dialect() {
    let lines =
        ["is_a: hepa$0", "relationship: part o$0", "relationship: part_of liv$0 ! old", "inters$0", "name: ce$0"];
    expect![[r#"
        12-is_a: hepa
        12+is_a: T:0000005 ! hepatocyte
        12-relationship: part o
        12+relationship: part_of 
        12-relationship: part_of liv ! old
        12+relationship: part_of T:0000003 ! liver
        12-inters
        12+intersection_of: 
        no item"#]]
    .assert_eq(&lines.map(|line| completing(OBO, "xref: A:1", line)).concat());
    let lines = [
        "SubCl$0",
        "SubClassOf(obo:T_0000003 hepa$0)",
        "SubClassOf(obo:T_0000003 ObjectSomeValuesFrom(BFO$0",
        "# ce$0",
    ];
    expect![[r#"
        24-SubCl
        24+SubClassOf(
        24-SubClassOf(obo:T_0000003 hepa)
        24+SubClassOf(obo:T_0000003 obo:T_0000005)
        24-SubClassOf(obo:T_0000003 ObjectSomeValuesFrom(BFO
        24+SubClassOf(obo:T_0000003 ObjectSomeValuesFrom(obo:BFO_0000050
        none"#]]
    .assert_eq(&lines.map(|line| completing(FUNCTIONAL, "SubClassOf(obo:T_0000005 obo:T_0000001)", line)).concat());
}

#[test]
fn functional_syntax_shows_labels_after_ids() {
    let mut fixture = Fixture::new(FUNCTIONAL);
    let (cx, reasoner) = fixture.reasoned();
    let hints = inlay_hints::inlay_hints(&cx, Some(reasoner), cx.file.whole().range);
    assert_eq!(
        hints.iter().map(|it| &*it.text).collect::<Vec<_>>(),
        ["cell", "hepatocyte", "hepatocyte", "cell", "hepatocyte"]
    );
}

fn random_axioms(random: &mut fastrand::Rng, format: Format) -> Vec<Annotated> {
    let mut text = String::from("prefix T: <http://purl.obolibrary.org/obo/T_>\nrole T:90\nrole T:91\n");
    for class in 0..8 {
        text += &format!("class T:{class}\n");
        if random.bool() {
            text += &format!("  @label \"term {class} {}\"\n", ["a", "\\\"b\\\" {c}", "d ! e"][random.usize(..3)]);
        }
    }
    for _ in 0..random.usize(..12) {
        let (a, r) = (random.usize(..8), 90 + random.usize(..2));
        let [b, c] = [1 + random.usize(..3), 4 + random.usize(..4)].map(|step| (a + step) % 8);
        text += &match random.usize(..7) {
            0 => format!("T:{a} ⊑ T:{b}\n"),
            1 => format!("T:{a} ⊑ ∃T:{r}.T:{b}\n  @comment \"why\"\n"),
            2 => format!("disjoint T:{a}, T:{b}\n"),
            // OBO has these pair by pair.
            3 if format != Format::Obo => format!("disjoint T:{a}, T:{b}, T:{c}\n"),
            4 => format!("∃T:{r}.T:{a} ⊑ T:{b}\n"),
            5 => format!("T:{a} ≡ T:{} ⊓ ∃T:90.T:{}\n", (a + 1) % 8, (a + 2) % 8),
            _ => format!("role T:{r} transitive\n"),
        };
    }
    let (document, errors) = syntax::read_document(&text, 0);
    assert_eq!(errors, []);
    document.axioms
}

fn axioms_in(text: &str, format: Format) -> Vec<Annotated> {
    match format {
        Format::El => syntax::read_document(text, 0).0.axioms,
        _ => formats::read(text, format, &Options::default()).unwrap().document.axioms,
    }
}

fn updated(name: &str, text: &str, format: Format, new: &[Annotated]) -> String {
    let mut fixture = Fixture::new(&format!("#- {name}\n{text}"));
    let edits = update(fixture.context().ontology, fixture.file, &axioms_in(text, format), new).unwrap();
    fixture.apply(edits)
}

/// A file that is edited step by step has the axioms, and the very text, of one that is written at once.
#[test]
fn a_file_does_not_depend_on_the_way_to_its_axioms() {
    let files = [
        ("t.ofn", layout::EMPTY, Format::Functional),
        ("t.obo", "format-version: 1.2\nontology: t\n", Format::Obo),
        ("t.el", "", Format::El),
    ];
    for (seed, (name, empty, format)) in (0..12).flat_map(|seed| files.map(|file| (seed, file))) {
        let (mut random, line_break) = (fastrand::Rng::with_seed(seed), if seed % 3 == 0 { "\r\n" } else { "\n" });
        let empty = empty.replace('\n', line_break);
        let mut text = empty.clone();
        for _ in 0..4 {
            let axioms = random_axioms(&mut random, format);
            text = updated(name, &text, format, &axioms);
            let own = |axioms: &[Annotated]| {
                let is_own = |it: &Annotated| match *it.axiom {
                    Axiom::AnnotationAssertion { property, subject, .. } => {
                        property.is_built_in() && subject.as_str().contains("T_")
                    }
                    _ => it.axiom.is_logical(),
                };
                set_of(axioms).into_iter().filter(is_own).collect::<std::collections::BTreeSet<_>>()
            };
            assert_eq!(own(&axioms_in(&text, format)), own(&axioms), "seed {seed}:\n{text}");
            if format == Format::Functional {
                assert_eq!(text, updated(name, &empty, format, &axioms), "seed {seed}");
            } else if format == Format::Obo {
                let stanzas = |text: &str| {
                    text.split("[T")
                        .filter(|it| it.trim().lines().count() > 2)
                        .map(|it| it.trim().to_owned())
                        .collect::<Vec<_>>()
                };
                assert_eq!(stanzas(&text), stanzas(&updated(name, &empty, format, &axioms)), "seed {seed}");
            }
        }
    }
}
