use super::stratum::Stratum;
use super::*;
use crate::model::{DataRange, Iri, Literal, namespace};

fn name(local: &str) -> Iri {
    Iri::joined(if matches!(local, "real" | "rational") { namespace::OWL } else { namespace::XSD }, local)
}

fn value(text: &str, datatype: &str) -> Option<Value> {
    Value::of(&Literal::typed(text, name(datatype)))
}

fn set(datatype: &str, facets: &[(&str, &str, &str)]) -> ValueSet {
    let facets = facets.iter().map(|&(facet, text, datatype)| (name(facet), Literal::typed(text, name(datatype))));
    ValueSet::of(&DataRange::Restricted(name(datatype), facets.collect())).unwrap()
}

fn closed(datatype: &str, low: &str, high: &str) -> ValueSet {
    set(datatype, &[("minInclusive", low, datatype), ("maxInclusive", high, datatype)])
}

#[test]
fn literals_compare_by_value() {
    let same = [
        (("5", "integer"), ("5.0", "decimal")),
        (("+05", "int"), ("10/2", "rational")),
        ((".5", "decimal"), ("1/2", "rational")),
        (("1e0", "double"), ("1.0", "double")),
        (("1", "boolean"), ("true", "boolean")),
        (("a", "token"), ("a", "string")),
        (("0A", "hexBinary"), ("0a", "hexBinary")),
        (("2020-02-28T24:00:00Z", "dateTime"), ("2020-02-29T00:00:00.0+00:00", "dateTimeStamp")),
        (("2019-12-31T24:00:00", "dateTime"), ("2020-01-01T00:00:00", "dateTime")),
    ];
    for ((a, s), (b, t)) in same {
        assert_eq!(value(a, s).unwrap(), value(b, t).unwrap());
    }
    let apart = [
        (("5", "integer"), ("5", "double")),
        (("5", "float"), ("5", "double")),
        (("0", "float"), ("-0", "float")),
        (("a", "anyURI"), ("a", "string")),
        (("2020-01-01T01:00:00+01:00", "dateTime"), ("2020-01-01T00:00:00Z", "dateTime")),
        (("2020-01-01", "date"), ("2020-01-01T00:00:00", "dateTime")),
    ];
    for ((a, s), (b, t)) in apart {
        assert_ne!(value(a, s).unwrap(), value(b, t).unwrap());
    }
    assert_eq!(Value::of(&Literal::tagged("a", "EN")), Value::of(&Literal::typed("a@en", Iri::PLAIN_LITERAL)));
}

#[test]
fn ill_typed_and_unknown_literals_have_no_value() {
    #[rustfmt::skip]
    let literals = [
        ("1.5", "integer"), ("1_0", "integer"), ("", "decimal"), (".", "decimal"), (".-5", "decimal"), ("128", "byte"),
        ("1/0", "rational"), ("1", "real"), ("inf", "double"), ("yes", "boolean"), ("a b", "NCName"), ("QR==", "base64Binary"),
        ("2021-02-29", "date"), ("2020-01-01T00:00:00", "dateTimeStamp"), ("é2020é", "date"), ("P1D", "duration"),
    ];
    for (text, datatype) in literals {
        assert_eq!(value(text, datatype), None, "{text} as {datatype}");
    }
    let pattern = DataRange::Restricted(Iri::STRING, Box::new([(name("pattern"), Literal::string("a*"))]));
    assert_eq!(ValueSet::of(&pattern), None);
}

#[test]
fn ranges_compare_by_containment() {
    let at_least = |limit| set("decimal", &[("minInclusive", limit, "integer")]);
    assert!(at_least("10").is_subset(&at_least("5")) && !at_least("5").is_subset(&at_least("10")));
    assert!(set("integer", &[("minExclusive", "4", "integer")]).is_subset(&at_least("5")));
    for tower in [["byte", "integer", "decimal", "rational", "real"], ["language", "NCName", "Name", "token", "string"]]
    {
        for pair in tower.windows(2) {
            let (small, large) = (set(pair[0], &[]), set(pair[1], &[]));
            assert!(small.is_subset(&large) && !large.is_subset(&small), "{pair:?}");
        }
    }
    let since = set("dateTime", &[("minInclusive", "2020-01-01T00:00:00Z", "dateTime")]);
    assert!(since.contains(&value("2020-01-01T14:00:01", "dateTime").unwrap()));
    assert!(!since.contains(&value("2020-01-01T14:00:00", "dateTime").unwrap()));
}

#[test]
fn the_farthest_years_keep_their_order() {
    let since = set("date", &[("minInclusive", "2020-01-01", "date")]);
    assert!(since.contains(&value("400000000000-01-01", "date").unwrap()));
    assert!(!since.contains(&value("-400000000000-01-01", "date").unwrap()));
}

#[test]
fn small_sets_know_their_size() {
    let sizes = [
        (set("boolean", &[]), 2),
        (set("byte", &[]), 256),
        (closed("decimal", "0.5", "0.5"), 1),
        (closed("decimal", "0.5", "0.6"), ValueSet::MANY),
        (closed("float", "0", "0"), 2),
        (set("double", &[]).difference(&closed("double", "-INF", "INF")), 1),
        (set("string", &[("length", "0", "integer")]), 1),
        (set("hexBinary", &[("maxLength", "1", "integer")]), 257),
        (closed("dateTime", "2020-01-01T00:00:00Z", "2020-01-01T00:00:00Z"), 1681),
        (closed("date", "2020-02-28", "2020-02-29"), 2),
    ];
    for (index, (set, size)) in sizes.iter().enumerate() {
        assert_eq!(set.count(), *size, "set {index}");
    }
}

#[test]
fn the_characters_are_counted_as_they_are_classified() {
    let mut counts = [0; Stratum::ALL.len()];
    for character in "\t\n\r".chars().chain(' '..='\u{FFFD}').chain('\u{10000}'..=char::MAX) {
        counts[Stratum::of_string(character.encode_utf8(&mut [0; 4])) as usize] += 1;
    }
    let mut total = 0;
    let nested = ["language", "NCName", "Name", "NMTOKEN", "token", "normalizedString", "string"];
    for (datatype, count) in nested.iter().zip(&counts[Stratum::Language as usize..]) {
        total += count;
        assert_eq!(set(datatype, &[("length", "1", "integer")]).count(), total, "{datatype}");
    }
}

#[test]
fn boolean_operations_agree_with_membership() {
    let literals: Vec<_> = (-2..=14).map(|half| Literal::typed(format!("{half}/2"), name("rational"))).collect();
    let points: Vec<_> = literals.iter().map(|literal| Value::of(literal).unwrap()).collect();
    let window = closed("integer", "-1", "7");
    let mut random = fastrand::Rng::with_seed(1);
    let mut sets = vec![ValueSet::all()];
    for _ in 0..400 {
        let facet = ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"][random.usize(..4)];
        let limit = format!("{}/2", random.u8(..12));
        let a = match random.u8(..3) {
            0 => ValueSet::of(&DataRange::OneOf([literals[random.usize(..literals.len())].clone()].into())).unwrap(),
            kind => set(["integer", "decimal"][kind as usize - 1], &[(facet, &limit, "rational")]),
        };
        let b = sets[random.usize(..sets.len())].complement();
        let (both, either) = (a.intersection(&b), a.union(&b));
        for point in &points {
            assert_eq!(both.contains(point), a.contains(point) && b.contains(point));
            assert_eq!(either.contains(point), a.contains(point) || b.contains(point));
        }
        let counted = either.intersection(&window);
        assert_eq!(counted.count() as usize, points.iter().filter(|point| counted.contains(point)).count());
        sets.extend([both, either]);
    }
}
