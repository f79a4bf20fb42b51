//! Writes tells, one to a line, and an ask for each test that DIG can put.

use rustc_hash::FxHashSet;

use super::forms::in_dig;
use super::{INSTRUCTION, NAMESPACE, name};
use crate::formats::prefixes::Abbreviations;
use crate::formats::{Written, extensions, functional, xml};
use crate::model::{
    Axiom, Bound, Characteristic, Concept, DataRange, DataRestriction, Document, EntityKind, Expectation, Iri, Literal,
    Role,
};

pub fn element(tag: &str, attributes: &[(&str, &str)], content: &str) -> String {
    let mut out = format!("<{tag}");
    for (name, value) in attributes.iter() {
        xml::push_attribute(&mut out, name, value);
    }
    if content.is_empty() { out + "/>" } else { format!("{out}>{content}</{tag}>") }
}

pub fn named(tag: &str, iri: Iri) -> String {
    element(tag, &[("name", &name(iri))], "")
}

fn role(role: Role) -> String {
    let atom = named("ratom", role.name());
    if role.is_inverse() { element("inverse", &[], &atom) } else { atom }
}

fn concepts(all: &[Concept]) -> Option<String> {
    all.iter().map(concept).collect()
}

fn data_restriction(property: Iri, restriction: &DataRestriction) -> Option<String> {
    let on = |tag, attributes: &[(&str, &str)]| Some(element(tag, attributes, &named("attribute", property)));
    match restriction {
        DataRestriction::Exists(DataRange::Datatype(Iri::LITERAL)) => on("defined", &[]),
        DataRestriction::HasValue(Literal { text, datatype: Iri::STRING, .. }) => on("stringequals", &[("val", text)]),
        DataRestriction::HasValue(Literal { text, datatype: Iri::INTEGER, .. }) => on("intequals", &[("val", text)]),
        DataRestriction::Exists(DataRange::Restricted(Iri::INTEGER, facets))
            if facets.iter().all(|(_, value)| value.datatype == Iri::INTEGER) =>
        {
            match facets.iter().map(|(facet, value)| (facet.local_name(), &*value.text)).collect::<Vec<_>>()[..] {
                [("minInclusive", min)] => on("intmin", &[("val", min)]),
                [("maxInclusive", max)] => on("intmax", &[("val", max)]),
                [("minInclusive", min), ("maxInclusive", max)] => on("intrange", &[("min", min), ("max", max)]),
                _ => None,
            }
        }
        _ => None,
    }
}

/// None where DIG has no such concept.
pub fn concept(concept: &Concept) -> Option<String> {
    let around = |tag, attributes: &[(&str, &str)]| {
        Some(element(tag, attributes, &(concept.role().map(role).unwrap_or_default() + &concepts(concept.operands())?)))
    };
    match concept {
        Concept::Top => around("top", &[]),
        Concept::Bottom => around("bottom", &[]),
        Concept::Class(iri) => Some(named("catom", *iri)),
        Concept::And(_) => around("and", &[]),
        Concept::Or(_) => around("or", &[]),
        Concept::Not(_) => around("not", &[]),
        Concept::Exists(..) => around("some", &[]),
        Concept::Nary(..) => around("someN", &[]),
        Concept::Forall(..) => around("all", &[]),
        Concept::Count(Bound::Min, count, ..) => around("atleast", &[("num", &count.to_string())]),
        Concept::Count(Bound::Max, count, ..) => around("atmost", &[("num", &count.to_string())]),
        Concept::OneOf(all) => {
            Some(element("iset", &[], &all.iter().map(|each| named("individual", *each)).collect::<String>()))
        }
        Concept::Data(property, restriction) => data_restriction(*property, restriction),
        Concept::Count(Bound::Exactly, ..) | Concept::HasValue(..) | Concept::HasSelf(_) => None,
    }
}

fn tell(axiom: &Axiom) -> Option<String> {
    let (individual, attribute) = (|iri: &Iri| named("individual", *iri), |iri: &Iri| named("attribute", *iri));
    let (tag, content) = match axiom {
        Axiom::Declaration(entity) => {
            let tags = [
                (EntityKind::Class, "defconcept"),
                (EntityKind::Role, "defrole"),
                (EntityKind::DataProperty, "defattribute"),
                (EntityKind::Individual, "defindividual"),
            ];
            return tags.iter().find(|(kind, _)| *kind == entity.kind).map(|(_, tag)| named(tag, entity.iri));
        }
        Axiom::SubClass(sub, sup) => ("impliesc", concept(sub)? + &concept(sup)?),
        Axiom::EquivalentClasses(all) => ("equalc", concepts(all)?),
        Axiom::DisjointClasses(all) => ("disjoint", concepts(all)?),
        Axiom::SubRole(sub, sup) => ("impliesr", role(*sub) + &role(*sup)),
        Axiom::EquivalentRoles(all) => ("equalr", all.iter().copied().map(role).collect()),
        Axiom::Domain(r, class) => ("domain", role(*r) + &concept(class)?),
        Axiom::Range(r, class) => ("range", role(*r) + &concept(class)?),
        Axiom::Characteristic(r, Characteristic::Transitive) => ("transitive", role(*r)),
        Axiom::Characteristic(r, Characteristic::Functional) => ("functional", role(*r)),
        Axiom::FunctionalDataProperty(d) => ("functional", attribute(d)),
        Axiom::DataDomain(d, class) => ("domain", attribute(d) + &concept(class)?),
        Axiom::DataRange(d, DataRange::Datatype(Iri::INTEGER)) => ("rangeint", attribute(d)),
        Axiom::DataRange(d, DataRange::Datatype(Iri::STRING)) => ("rangestring", attribute(d)),
        Axiom::ClassAssertion(a, class) => ("instanceof", individual(a) + &concept(class)?),
        Axiom::RoleAssertion(r, a, b) => ("related", individual(a) + &role(*r) + &individual(b)),
        Axiom::DataAssertion(d, a, value @ Literal { datatype: Iri::INTEGER | Iri::STRING, .. }) => {
            let mut text = String::new();
            xml::push_text(&mut text, &value.text);
            (
                "value",
                individual(a)
                    + &attribute(d)
                    + &element(if value.datatype == Iri::INTEGER { "ival" } else { "sval" }, &[], &text),
            )
        }
        _ => return None,
    };
    Some(element(tag, &[], &content))
}

/// The id tells what the author expects.
fn ask(number: usize, expectation: Expectation, axiom: &Axiom) -> Option<String> {
    let id = format!("{}-{number}", if expectation == Expectation::Expect { "expect" } else { "refute" });
    match &in_dig(axiom)[..] {
        [Axiom::SubClass(sub, sup)] => Some(element("subsumes", &[("id", &id)], &(concept(sup)? + &concept(sub)?))),
        [Axiom::ClassAssertion(a, class)] => {
            Some(element("instance", &[("id", &id)], &(named("individual", *a) + &concept(class)?)))
        }
        _ => None,
    }
}

fn block(tag: &str, lines: &[String], indent: &str) -> String {
    let content: String = lines.iter().flat_map(|line| [indent, "  ", line, "\n"]).collect();
    format!("{indent}<{tag} xmlns=\"{NAMESPACE}\">\n{content}{indent}</{tag}>\n")
}

pub fn write(mut document: Document, written: &mut Written) {
    let (mut tells, mut shared) = (Vec::new(), FxHashSet::default());
    let is_told_as_it_is = |annotated: &crate::model::Annotated, parts: &[Axiom]| {
        annotated.annotations.is_empty() && parts == std::slice::from_ref(&*annotated.axiom)
    };
    document.axioms.retain(|annotated| {
        let parts = in_dig(&annotated.axiom);
        let Some(lines) = parts.iter().map(tell).collect::<Option<Vec<_>>>() else {
            return written.admits(annotated, annotated.axiom.is_logical().then_some("DIG has no way to say it"));
        };
        tells.extend(lines);
        if !is_told_as_it_is(annotated, &parts) {
            shared.extend(parts);
        }
        true
    });
    // A tell that another axiom stands in for is replaced on reading, so its plain form must be carried too.
    document.axioms.retain(|annotated| {
        !is_told_as_it_is(annotated, &in_dig(&annotated.axiom))
            || tell(&annotated.axiom).is_none()
            || shared.contains(&*annotated.axiom)
    });
    tells.dedup();

    let asks: Vec<String> = extensions::tests(&document)
        .enumerate()
        .filter_map(|(index, (expectation, test))| ask(index + 1, expectation, &test.axiom))
        .collect();
    written.text = match asks.is_empty() {
        true => [xml::DECLARATION, &block("tells", &tells, "")].concat(),
        false => [xml::DECLARATION, "<dig>\n", &block("tells", &tells, "  "), &block("asks", &asks, "  "), "</dig>\n"]
            .concat(),
    };
    if document != Document::default() {
        written.text.push_str(INSTRUCTION);
        xml::push_text(&mut written.text, &functional::write(&document, &Abbreviations::of(&document)));
        written.text.push_str("?>\n");
    }
    if !document.imports.is_empty() {
        written.warnings.push("DIG has no imports: Eland follows them, and other systems will not".to_owned());
    }
    if document.axioms.iter().any(|annotated| annotated.axiom.is_annotation() || !annotated.annotations.is_empty()) {
        written
            .warnings
            .push("DIG has no annotations: they stand in a processing instruction, which only Eland reads".to_owned());
    }
}
