//! What is printed reads back as the same, and reads well.

use expect_test::expect;
use fastrand::Rng;

use super::random::Random;
use super::*;
use crate::model::{Document, Iri};

fn as_sets(mut document: Document) -> Document {
    fn set<T: Ord>(all: &mut Vec<T>) {
        all.sort();
        all.dedup();
    }
    set(&mut document.axioms);
    set(&mut document.tests);
    set(&mut document.annotations);
    set(&mut document.imports);
    set(&mut document.profiles);
    Document { prefixes: Vec::new(), ..document }
}

#[test]
fn a_document_comes_back_whole_whatever_its_order() {
    for seed in 0..150 {
        let mut random = Random(Rng::with_seed(seed));
        let mut document = random.document();
        let text = write_document(&document);
        let (read, errors) = read_document(&text, 0);
        assert_eq!(errors.first().map(|error| (&text[error.range], error)), None, "seed {seed}:\n{text}");
        random.0.shuffle(&mut document.axioms);
        assert_eq!(write_document(&document), text, "seed {seed}");
        assert_eq!(format(&text, None), text, "seed {seed}");
        let (read, document) = (as_sets(read), as_sets(document));
        assert_eq!(document.axioms.iter().find(|axiom| !read.axioms.contains(axiom)), None, "seed {seed}:\n{text}");
        assert_eq!(read, document, "seed {seed}");
    }
}

#[test]
fn both_styles_read_back_and_the_formatter_turns_one_into_the_other() {
    let prefixes = Prefixes::default();
    let tokens = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    for seed in 0..1500 {
        let axiom = Random(Rng::with_seed(seed)).annotated();
        let [symbols, words] = [Style::Symbols, Style::Words].map(|it| Printer::new(&prefixes, it).statement(&axiom));
        for text in [&symbols, &words, &format(&symbols, Some(Style::Words)), &format(&words, Some(Style::Symbols))] {
            assert_eq!(lowered(text).axioms, std::slice::from_ref(&axiom), "seed {seed}: {text}");
        }
        assert_eq!(tokens(&format(&symbols, Some(Style::Words))), tokens(&words), "seed {seed}");
    }
}

#[test]
fn a_written_file_has_one_block_for_each_entity() {
    let text = r#"
prefix obo: <http://purl.obolibrary.org/obo/>
∃<urn:parts#has>.obo:GO_0005739 ⊑ <http://example.org/cells#Cell>
<http://example.org/cells#Myocyte> ⊑ ∃<urn:parts#has>.obo:GO_0005739
owl AnnotationAssertion(rdfs:label obo:GO_0005739 "Mitochondrium"@de)
<http://example.org/cells#Myocyte> ⊑ <http://example.org/cells#Cell>
  @comment "Of course."
expect obo:GO_0005739 ⊑ ⊤
class obo:GO_0005739
  @comment "Makes ATP."
    @obo:IAO_0000119 "a textbook"
  @label "mitochondrion"@en
role <urn:parts#has> transitive
owl FunctionalDataProperty(<http://example.org/cells#size>)
ontology <http://example.org/cells>
"#;
    expect![[r#"
        ontology <http://example.org/cells>
        prefix : <http://example.org/cells#>
        prefix GO: <http://purl.obolibrary.org/obo/GO_>
        prefix IAO: <http://purl.obolibrary.org/obo/IAO_>
        prefix obo: <http://purl.obolibrary.org/obo/>
        prefix parts: <urn:parts#>

        role parts:has transitive

        owl FunctionalDataProperty(size)

        Myocyte ⊑ Cell
          @comment "Of course."
        Myocyte ⊑ ∃parts:has.GO:0005739 |mitochondrion|

        class GO:0005739
          @label "Mitochondrium"@de
          @label "mitochondrion"@en
          @comment "Makes ATP."
            @IAO:0000119 "a textbook"

        ∃parts:has.GO:0005739 |mitochondrion| ⊑ Cell

        expect GO:0005739 |mitochondrion| ⊑ ⊤
    "#]]
    .assert_eq(&write_document(&read_document(text, 0).0));
}

#[test]
fn only_an_opaque_id_gets_its_label() {
    let prefixes = Prefixes::new([("GO", "urn:go:")]);
    let labels = |name: Iri| Some(if name.local_name() == "CD100" { "CD-100" } else { "a|b c" }.to_owned());
    let concept = parse_concept("Heart ⊓ CD100 ⊓ ∃GO:0000050⁻.Q42", &prefixes).unwrap();
    let printer = Printer::new(&prefixes, Style::Symbols);
    assert_eq!(
        printer.clone().with_hints(&labels).concept(&concept),
        r"Heart ⊓ CD100 ⊓ ∃GO:0000050 |a\|b c|⁻.Q42 |a\|b c|"
    );
    assert_eq!(printer.with_labels(&labels).concept(&concept), "Heart ⊓ CD100 ⊓ ∃'a|b c'⁻.'a|b c'");
    assert_eq!(hint_text(&hint_for(r"a|b\")), r"a|b\");
}

#[test]
fn the_style_of_a_file_is_that_of_most_operators() {
    assert_eq!(Style::detect("A SubClassOf r some B # ⊑ ⊓ ∃\nB ⊑ C"), Some(Style::Words));
    assert_eq!(Style::detect("owl SubClassOf(A Thing)\nB ⊑ C"), Some(Style::Symbols));
    assert_eq!(Style::detect("class A\n  @label \"this and that\""), None);
}
