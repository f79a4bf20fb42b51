//! Damaged, cut and oversized files: an error, never a panic, a hang or a silent half.

use super::*;
use crate::model::{MAX_NESTING, STACK_BYTES};
use crate::reasoner::testing::seeds;

fn samples() -> Vec<(Format, String)> {
    let written = |text, format| (format, write(document(text), format).text);
    all_formats()
        .flat_map(|format| [written(EVERY_CONSTRUCT, format), written(BEYOND_SOME, format)])
        .chain([(Format::Obo, SHAPES.to_owned())])
        .collect()
}

fn mutate(text: &mut String, rng: &mut fastrand::Rng) {
    let splinters = [
        "(",
        ")",
        "<",
        ">",
        "\"",
        "\\",
        "[",
        "]",
        "{",
        "}",
        "&",
        "é",
        "\u{a0}",
        "\n",
        ":",
        "_:",
        "^^",
        "@",
        ",",
        "#",
        "99999999999",
        "</a>",
        "\0",
    ];
    let mut place = |from: usize, reach: usize| text.floor_char_boundary(from + rng.usize(..=reach));
    let (start, other) = (place(0, text.len()), place(0, text.len()));
    let (end, other_end) = (place(start, 12), place(other, 80));
    let replacement = match rng.u8(..3) {
        0 => String::new(),
        1 => splinters[rng.usize(..splinters.len())].to_owned(),
        _ => text[other..other_end].to_owned(),
    };
    text.replace_range(start..if rng.bool() { start } else { end }, &replacement);
}

#[test]
fn damaged_files_never_panic() {
    let samples = samples();
    for seed in seeds(25) {
        let mut rng = fastrand::Rng::with_seed(seed);
        for (format, sample) in &samples {
            let mut text = sample.clone();
            for _ in 0..rng.usize(1..4) {
                mutate(&mut text, &mut rng);
            }
            Format::detect(&text);
            crate::formats::peek(&text, *format, &Options::default());
            match read(&text, *format, &Options::default()) {
                Ok(reading) => {
                    let target = samples[rng.usize(..samples.len())].0;
                    let written = write(reading.document, target).text;
                    let back = read(&written, target, &Options::default()).map(|_| ());
                    assert_eq!(back, Ok(()), "seed {seed}, {format:?} to {target:?}\n{written}");
                }
                Err(error) => {
                    assert!(!error.message.contains('\n') && error.position.is_some(), "seed {seed}: {error}")
                }
            }
        }
    }
}

/// An editor sends each beginning of a line, in the midst of the file.
#[test]
fn half_typed_lines_never_panic() {
    let samples = [(Format::Functional, EVERY_CONSTRUCT), (Format::Obo, SHAPES)];
    for (format, sample) in samples {
        let (start, end) = if format == Format::Obo { ("[Typedef]\nid: a", "") } else { ("Ontology(", ")") };
        for (line, next) in sample.lines().zip(sample.lines().skip(1)) {
            for (at, _) in line.char_indices() {
                let text = format!("{start}\n{}\n{next}\n{end}", &line[..at]);
                if let Err(error) = read(&text, format, &Options::default()) {
                    assert!(error.position.is_some(), "{text}: {error}");
                }
            }
        }
    }
}

#[test]
fn an_iri_that_could_not_be_read_back_is_named_as_lost() {
    for (format, character) in [(Format::Dig, "&gt;"), (Format::Manchester, "&quot;")] {
        let declaration = format!(r#"<Declaration><AnnotationProperty IRI="urn:a{character}b"/></Declaration>"#);
        let xml = format!(r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#">{declaration}</Ontology>"#);
        let written = write(read(&xml, Format::OwlXml, &Options::default()).unwrap().document, format);
        assert_eq!(written.omissions.len(), 1, "{format:?}");
        assert!(read(&written.text, format, &Options::default()).is_ok(), "{format:?}");
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for format in [Format::Functional, Format::RdfXml, Format::OwlXml, Format::Dig] {
        let text = write(axioms("SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B :C)"), format).text;
        for end in 1..text.trim_end().len() {
            assert!(read(&text[..end], format, &Options::default()).is_err(), "{format:?}: {}", &text[..end]);
        }
    }
    for text in [
        "<urn:a> <urn:b> <urn:c",
        "@prefix : <urn:> . :a :b [ :c",
        "[Term]\nid: A:1\ndef: \"A cel",
        "Class: A SubClassOf: r some",
    ] {
        let error = detected(text).unwrap_err();
        assert!(error.message.contains("truncated"), "{text}: {error}");
    }
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_past_it() {
    let check = || {
        let nested = |depth: usize| {
            format!(
                "Ontology(SubClassOf(<urn:a> {}<urn:b>{}))",
                "ObjectSomeValuesFrom(<urn:r> ".repeat(depth),
                ")".repeat(depth)
            )
        };
        let deepest = document(&nested(MAX_NESTING));
        let mut too_deep = deepest.clone();
        let Axiom::SubClass(_, filler) = std::sync::Arc::make_mut(&mut too_deep.axioms[0].axiom) else {
            unreachable!()
        };
        for _ in 0..20 {
            *filler = filler.clone().negated();
        }
        for format in all_formats() {
            assert!(document(&write(deepest.clone(), format).text).axioms.contains(&deepest.axioms[0]), "{format:?}");
            let error = detected(&write(too_deep.clone(), format).text).unwrap_err();
            assert!(error.message.contains("1000 levels deep"), "{format:?}: {error}");
        }
        let n = 100_000;
        let annotations = format!("Class: A Annotations: {}", "Annotations: ".repeat(n));
        for text in [
            nested(n),
            format!("Class: A SubClassOf: {}", "not ".repeat(n)),
            annotations,
            format!("<tells>{}", "<not>".repeat(n)),
        ] {
            assert!(detected(&text).unwrap_err().message.contains("1000 levels deep"));
        }
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(check).unwrap().join().unwrap();
}

#[test]
fn shared_blank_nodes_cannot_explode() {
    let levels: String = (0..60).map(|n| format!("_:b{n} owl:unionOf (_:b{0} _:b{0}) .\n", n + 1)).collect();
    let text = format!(
        "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n<urn:a> owl:equivalentClass _:b0 .\n{levels}_:b60 owl:complementOf <urn:a> ."
    );
    assert!(detected(&text).unwrap_err().to_string().starts_with("2:1: shared blank nodes expand"));
}

#[test]
fn the_usual_causes_are_named() {
    let conflict =
        |before: &str, line: &str| format!("{before}\n<<<<<<< HEAD\n{line}\n=======\n{line}\n>>>>>>> other\n");
    for text in [
        conflict("Ontology(", "Declaration(Class(<urn:a>))"),
        conflict("[Term]\nid: A:1", "name: a"),
        conflict("<rdf:RDF>", "<a/>"),
    ] {
        assert!(detected(&text).unwrap_err().message.starts_with("this is a git conflict marker"));
    }
    for text in [
        "Ontology(Annotation(rdfs:label “a”))",
        "[Term]\nid: A:1\ndef: “a” []",
        "<urn:a> <urn:b> “a” .",
        "Class: A Annotations: rdfs:label “a”",
    ] {
        assert!(detected(text).unwrap_err().message.contains("curly quotes"), "{text}");
    }
}
