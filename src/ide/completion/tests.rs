//! Snapshots of completions.

use expect_test::expect;

use super::*;
use crate::ide::fixture::Fixture;

const SMALL: &str = "class Cls\nrole rol\nindividual ind\ndata dat\nannotation ann\n";

const GO: &str = r#"
#- go.el
prefix GO: <http://purl.obolibrary.org/obo/GO_>
prefix BFO: <http://purl.obolibrary.org/obo/BFO_>
prefix oio: <http://www.geneontology.org/formats/oboInOwl#>
role BFO:0000050
  @label "part of"
class GO:0005739
  @label "mitochondrion"
  @comment "Makes *ATP*."
  @oio:hasExactSynonym "powerhouse"
class GO:0005743
  @label "mitochondrial inner membrane"
class GO:0000001
  @label "mitosis, old"
  @owl:deprecated true
"#;

fn items(text: &str) -> Vec<Item> {
    let fixture = Fixture::new(text);
    complete(&fixture.context(), fixture.offset()).map_or(Vec::new(), |completion| completion.items)
}

/// What each line offers, below [`SMALL`].
fn offered(lines: &[&str]) -> String {
    let of = |line: &&str| {
        let labels: Vec<_> = items(&format!("{SMALL}{line}\n")).into_iter().map(|item| item.label).collect();
        format!("{:32}{}", line.replace('\n', "⏎"), labels.join(" ")).trim_end().to_owned() + "\n"
    };
    lines.iter().map(of).collect()
}

/// The file after the first item is accepted.
fn accepted(text: &str) -> String {
    let mut fixture = Fixture::new(text);
    let Completion { range, mut items, .. } = complete(&fixture.context(), fixture.offset()).unwrap();
    let Item { text, prefix, .. } = items.remove(0);
    fixture.apply(prefix.into_iter().chain([TextEdit::replace(range, text)]).collect())
}

#[test]
fn concepts_take_what_fits() {
    expect![[r#"
        Cls ⊑ $0                        Cls ∃ ∀ ¬ not ⊤ Thing ⊥ Nothing
        Cls ⊑ ∃$0                       dat rol
        Cls ⊑ ∃$0.Cls                   dat rol
        Cls ⊑ ∃rol.$0                   Cls ∃ ∀ ¬ not ⊤ Thing ⊥ Nothing Self
        Cls ⊑ ∃rol.(Cls, C$0            Cls
        Cls ⊑ ≥2 $0                     dat rol
        Cls ⊑ {ind, $0}                 ind
        Cls ⊑ Cls $0                    ⊓ and ⊔ or
        Cls ⊑ Cls⏎  a$0                 ⊓ and
        Cls ⊑ r$0 some Cls              rol
        Cls $0                          ⊑ SubClassOf ≡ EquivalentTo ∈ in ⊓ and ⊔ or
        Cls SubClassOf $0               dat rol Cls not Thing Nothing inverse
        Cls SubClassOf rol $0           some only value min max exactly Self
        Cls SubClassOf new s$0          some Self
        Cls SubClassOf rol some $0      Cls not Thing Nothing
        Cls SubClassOf rol min 2 $0     Cls not Thing Nothing
        Cls SubClassOf rol value $0     ind
        Cls SubClassOf dat some d$0     xsd:decimal xsd:double xsd:dateTime
        Cls SubClassOf inverse $0       rol
    "#]]
    .assert_eq(&offered(&[
        "Cls ⊑ $0",
        "Cls ⊑ ∃$0",
        "Cls ⊑ ∃$0.Cls",
        "Cls ⊑ ∃rol.$0",
        "Cls ⊑ ∃rol.(Cls, C$0",
        "Cls ⊑ ≥2 $0",
        "Cls ⊑ {ind, $0}",
        "Cls ⊑ Cls $0",
        "Cls ⊑ Cls\n  a$0",
        "Cls ⊑ r$0 some Cls",
        "Cls $0",
        "Cls SubClassOf $0",
        "Cls SubClassOf rol $0",
        "Cls SubClassOf new s$0",
        "Cls SubClassOf rol some $0",
        "Cls SubClassOf rol min 2 $0",
        "Cls SubClassOf rol value $0",
        "Cls SubClassOf dat some d$0",
        "Cls SubClassOf inverse $0",
    ]));
}

#[test]
fn statements_take_what_fits() {
    expect![[r#"
        $0                              ∃ ∀ ¬ not ⊤ Thing ⊥ Nothing class role individual data annotation expect refute gfp disjoint same different owl ontology prefix import profile ind Cls
        r$0                             role refute rol
        expect i$0                      ind
        gfp X $0                        ≡ EquivalentTo
        role $0                         rol inverse
        role rol $0                     ⊑ SubClassOf ≡ EquivalentTo ∘ o transitive reflexive symmetric functional inverse-functional irreflexive asymmetric domain range inverse-of
        role rol tr$0                   transitive
        role rol o $0                   rol inverse
        role rol ∘ rol $0               ⊑ SubClassOf ∘ o
        role rol domain C$0             Cls
        disjoint Cls, C$0               Cls
        same ind, $0                    ind
        ind $0                          ∈ in
        (ind, $0                        ind
        (ind, ind) ∈ $0                 rol
        (ind, 5) ∈ $0                   dat
        profile e$0                     el eli
        class Cls⏎  @$0                 ann label comment owl:deprecated
        class Cls⏎  @ann i$0            ind
    "#]].assert_eq(&offered(&[
        "$0",
        "r$0",
        "expect i$0",
        "gfp X $0",
        "role $0",
        "role rol $0",
        "role rol tr$0",
        "role rol o $0",
        "role rol ∘ rol $0",
        "role rol domain C$0",
        "disjoint Cls, C$0",
        "same ind, $0",
        "ind $0",
        "(ind, $0",
        "(ind, ind) ∈ $0",
        "(ind, 5) ∈ $0",
        "profile e$0",
        "class Cls\n  @$0",
        "class Cls\n  @ann i$0",
    ]));
}

#[test]
fn prose_takes_nothing() {
    for line in ["# C$0", "Cls ⊑ Cls # C$0", "class Cls\n  @label \"C$0\"", "class Cls\n  @label \"\\s$0", "import $0"]
    {
        assert!(items(&format!("{line}\n{SMALL}")).is_empty(), "{line}");
    }
}

#[test]
fn a_backslash_gives_symbols() {
    expect![[r#"
        Cls \s$0                        \sub \sqcap \sqcup \some
        Cls ⊑ \o$0                      \o \or \only
        Cls \$0                         \sub \equiv \and \or \not \some \only \top \bottom \in \circ \min \max \inverse
    "#]]
    .assert_eq(&offered(&["Cls \\s$0", "Cls ⊑ \\o$0", "Cls \\$0"]));
    expect!["A ⊑ B"].assert_eq(&accepted("A \\sub$0 B"));
    expect!["A ⊑ ∃"].assert_eq(&accepted("A ⊑ \\some$0"));
}

#[test]
fn names_match_by_label_and_synonym() {
    let listed = |word: &str| {
        let all =
            items(&format!("prefix GO: <http://purl.obolibrary.org/obo/GO_>\nimport \"go.el\"\nA ⊑ {word}$0{GO}"));
        let line = |it: Item| {
            format!("{word}: {} {:?} {:?} {} → {}\n", it.label, it.detail, it.documentation, it.is_deprecated, it.text)
        };
        all.into_iter().map(line).collect::<String>()
    };
    expect![[r#"
        mito: mitochondrion Some("GO:0005739") Some("Makes \\*ATP\\*.") false → GO:0005739 |mitochondrion|
        mito: mitochondrial inner membrane Some("GO:0005743") None false → GO:0005743 |mitochondrial inner membrane|
        mito: mitosis, old Some("GO:0000001") None true → GO:0000001 |mitosis, old|
        power: mitochondrion Some("GO:0005739 · “powerhouse”") Some("Makes \\*ATP\\*.") false → GO:0005739 |mitochondrion|
        mitinmem: mitochondrial inner membrane Some("GO:0005743") None false → GO:0005743 |mitochondrial inner membrane|
        inner mem: mitochondrial inner membrane Some("GO:0005743") None false → GO:0005743 |mitochondrial inner membrane|
        GO:00057: mitochondrion Some("GO:0005739") Some("Makes \\*ATP\\*.") false → GO:0005739 |mitochondrion|
        GO:00057: mitochondrial inner membrane Some("GO:0005743") None false → GO:0005743 |mitochondrial inner membrane|
        5739: mitochondrion Some("GO:0005739") Some("Makes \\*ATP\\*.") false → GO:0005739 |mitochondrion|
        |mito mem: mitochondrial inner membrane Some("GO:0005743") None false → GO:0005743 |mitochondrial inner membrane|
    "#]]
        .assert_eq(&["mito", "power", "mitinmem", "inner mem", "GO:00057", "5739", "|mito mem"].map(listed).concat());
}

#[test]
fn a_name_replaces_its_word_and_hint_and_brings_its_prefix() {
    expect![[r#"
        prefix BFO: <http://purl.obolibrary.org/obo/BFO_>
        import "go.el"
        A ⊑ ∃BFO:0000050 |part of|.B
    "#]]
    .assert_eq(&accepted(&format!("import \"go.el\"\nA ⊑ ∃par$0xyz |old|.B{GO}")));
    expect![[r#"
        prefix GO: <http://purl.obolibrary.org/obo/GO_>
        import "go.el"
        A ⊑ B ⊓ GO:0005743 |mitochondrial inner membrane| ⊓ C
    "#]]
    .assert_eq(&accepted(&format!("import \"go.el\"\nA ⊑ B ⊓ inner mem$0 ⊓ C{GO}")));
    expect![[r#"
        prefix anatomy: <urn:a:>
        import "anatomy.el"
        A ⊑ anatomy:Heart
    "#]]
    .assert_eq(&accepted("import \"anatomy.el\"\nA ⊑ Hea$0\n#- anatomy.el\nprefix : <urn:a:>\nclass Heart\n"));
}

#[test]
fn a_hint_completes_to_the_label() {
    expect![[r#"
        class C001
          @label "cell"
        A ⊑ C001 |cell| ⊓ C001 |cell|"#]]
    .assert_eq(&accepted("class C001\n  @label \"cell\"\nA ⊑ C001 |$0 ⊓ C001 |cell|"));
    expect![[r#"
        class C001
          @label "cell"
        A ⊑ C001 |cell|"#]]
    .assert_eq(&accepted("class C001\n  @label \"cell\"\nA ⊑ C001 |o$0ld|"));
}

#[test]
fn no_place_in_a_broken_text_makes_it_fail() {
    let text =
        "\u{feff}# é\r\n(a, \"x\"^^) ∈\n|a\\ |\n  @ @x \\\nrole ∘ . min 2\nexpect ( { [ . value\n. <ht\n∃r⁻.𝒜 ⊑ some";
    let fixture = Fixture::new(text);
    // The file is read without its byte order mark.
    let text = fixture.context().file.text(fixture.context().file.whole().range);
    for (offset, _) in text.char_indices().chain([(text.len(), ' ')]) {
        let offset = TextSize::new(offset as u32);
        assert!(complete(&fixture.context(), offset).is_none_or(|it| it.range.range.contains_inclusive(offset)));
    }
}
