//! What is written reads back as it was.

use super::*;
use crate::model::{Annotated, AnnotationValue, Iri, Literal};
use crate::reasoner::testing::{Features, Generator, seeds};

/// The axioms that a trip loses, leaving out those that the writer named. It may gain only declarations, and in
/// OBO annotations.
#[track_caller]
fn silently_lost(original: &Document, format: Format) -> Vec<String> {
    let written = write(original.clone(), format);
    let back = document(&written.text);
    let is_new = |annotated: &&Annotated| !original.axioms.contains(annotated);
    let is_harmless = |annotated: &Annotated| {
        matches!(*annotated.axiom, Axiom::Declaration(_)) || format == Format::Obo && annotated.axiom.is_annotation()
    };
    if written.omissions.is_empty() && written.warnings.iter().all(|warning| !warning.starts_with("RDF has no")) {
        assert_eq!(
            back.axioms.iter().filter(is_new).find(|annotated| !is_harmless(annotated)),
            None,
            "{format:?}\n{}",
            written.text
        );
    }
    assert_eq!(
        (&back.imports, &back.tests, &back.profiles),
        (&original.imports, &original.tests, &original.profiles),
        "{format:?}"
    );
    assert!(original.annotations.iter().all(|annotation| back.annotations.contains(annotation)), "{format:?}");
    assert!(original.iri.is_none() || (back.iri, back.version) == (original.iri, original.version), "{format:?}");
    let is_named = |annotated: &Annotated| {
        written.omissions.iter().any(|omission| omission.contains(&crate::formats::functional::describe(annotated)))
    };
    let is_reshaped = |annotated: &Annotated| format.is_rdf() && crate::formats::rdf::is_reshaped(&annotated.axiom);
    original
        .axioms
        .iter()
        .filter(|each| !back.axioms.contains(each) && !is_named(each) && !is_reshaped(each))
        .map(plain_axiom)
        .collect()
}

#[test]
fn every_construct_survives_every_syntax() {
    for original in [document(EVERY_CONSTRUCT), document(SHAPES)] {
        for format in OWL.into_iter().chain([Format::Obo]) {
            assert_eq!(write(original.clone(), format).omissions, [""; 0], "{format:?}");
            assert_eq!(silently_lost(&original, format), [""; 0], "{format:?}");
        }
    }
}

#[test]
fn what_a_format_cannot_hold_is_named() {
    for format in all_formats() {
        assert_eq!(silently_lost(&document(BEYOND_SOME), format), [""; 0], "{format:?}");
    }
    assert_eq!(silently_lost(&document(EVERY_CONSTRUCT), Format::Dig), [""; 0]);
    let count = |format| write(document(BEYOND_SOME), format).omissions.len();
    assert_eq!(OWL.map(count), [0, 0, 0, 0, 0, 4]);
}

#[test]
fn obo_comes_back_as_stanzas_with_nothing_gained() {
    let original = document(SHAPES);
    let written = write(original.clone(), Format::Obo);
    assert_eq!((document(&written.text), written.warnings), (original, Vec::new()));
    let rest = written.text.lines().find(|line| line.starts_with("owl-axioms")).unwrap();
    assert_eq!(
        rest.matches("Of(<").count() + rest.matches("Of(XO").count() + rest.matches("Assertion(").count(),
        2,
        "{rest}"
    );
}

#[test]
fn random_ontologies_survive() {
    let features = Features { gfp: true, nary: true, data: true, beyond: true, ..Features::EL };
    for seed in seeds(40) {
        let axioms = Generator::new(seed, features)
            .ontology(12)
            .into_iter()
            .map(|axiom| Annotated { axiom, annotations: Box::default() });
        let mut original = Document { axioms: axioms.collect(), ..Document::default() };
        canonicalize(&mut original);
        for format in all_formats() {
            assert_eq!(silently_lost(&original, format), [""; 0], "seed {seed}, {format:?}");
        }
    }
}

#[test]
fn awkward_text_survives_or_is_named() {
    let pieces = [
        "a", " ", "\n", "\r", "\t", "\"", "'", "\\", "\\n", "{", "}", "!", "[", "]", ", ", "<", "&amp;", "]]>", "?>",
        "#", "\u{1}", "\u{a0}", "é", "𝔸", "=", ":",
    ];
    let tags = [
        Iri::LABEL,
        Iri::COMMENT,
        Iri::joined(crate::formats::prefixes::OBO, "IAO_0000115"),
        Iri::joined(crate::formats::prefixes::OBO_IN_OWL, "hasDbXref"),
    ];
    for seed in seeds(100) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut original = axioms("Declaration(Class(:A))");
        for property in tags {
            let text: String = (0..rng.usize(..5)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let value = AnnotationValue::Literal(Literal::string(text));
            original.axioms.push(Axiom::AnnotationAssertion { property, subject: Iri::new("urn:el:A"), value }.into());
        }
        canonicalize(&mut original);
        for format in all_formats() {
            assert_eq!(silently_lost(&original, format), [""; 0], "seed {seed}, {format:?}");
        }
    }
}

#[test]
fn the_order_of_axioms_does_not_show() {
    for original in [document(EVERY_CONSTRUCT), document(SHAPES), document(BEYOND_SOME)] {
        let mut shuffled = original.clone();
        fastrand::Rng::with_seed(1).shuffle(&mut shuffled.axioms);
        shuffled.annotations.reverse();
        for format in all_formats() {
            assert_eq!(write(shuffled.clone(), format).text, write(original.clone(), format).text, "{format:?}");
        }
    }
}

#[test]
fn line_ends_do_not_matter() {
    for format in all_formats() {
        let text = write(document(EVERY_CONSTRUCT), format).text;
        for line_end in ["\r\n", "\r"] {
            assert_eq!(document(text.replace('\n', line_end).trim_end()), document(&text), "{format:?}");
        }
    }
}

#[test]
fn a_name_of_two_kinds_is_not_silently_confused() {
    let original = axioms("Declaration(ObjectProperty(:p)) FunctionalDataProperty(:p)");
    assert!(write(original, Format::Turtle).omissions[0].contains("several kinds of entity"));
}

#[test]
fn long_lists_do_not_nest() {
    let values: String = (0..3000).map(|n| format!("\"{n}\" ")).collect();
    assert_eq!(silently_lost(&axioms(&format!("DataPropertyRange(:d DataOneOf({values}))")), Format::RdfXml), [""; 0]);
}

#[test]
fn leaving_out_annotations_keeps_the_logic() {
    use crate::formats::Keep;
    for format in all_formats() {
        let text = write(document(SHAPES), format).text;
        let kept = |keep, wanted: fn(&Axiom) -> bool| {
            let all = read(&text, format, &Options { keep, ..Options::default() }).unwrap().document.axioms;
            all.into_iter().map(|annotated| annotated.axiom).filter(|axiom| wanted(axiom)).collect::<Vec<_>>()
        };
        assert_eq!(kept(Keep::Logic, Axiom::is_logical), kept(Keep::Everything, Axiom::is_logical), "{format:?}");
        assert_eq!(kept(Keep::Logic, Axiom::is_annotation), [], "{format:?}");
    }
}
