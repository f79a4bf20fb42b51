//! Reads tells.

use rustc_hash::FxHashSet;

use super::forms::in_dig;
use super::{INSTRUCTION, iri};
use crate::formats::canonical::sorted;
use crate::formats::error::{LineCounter, excerpt, too_deep};
use crate::formats::xml::{self, Element, Elements};
use crate::formats::{Error, Options, Reading, Remark, functional};
use crate::model::{
    Axiom, Bound, Characteristic, Concept, DataRange, DataRestriction, EntityKind, Iri, Literal, MAX_NESTING, Role,
    namespace,
};

/// Why an element was not understood.
pub type Understood<T> = Result<T, String>;

fn unexpected<T>(element: &Element, what: &str) -> Understood<T> {
    Err(format!(
        "`<{}>` with {} elements in it is not {what} of DIG 1.0 that Eland reads",
        excerpt(element.name()),
        element.children.len()
    ))
}

fn attribute<'a>(element: &'a Element, name: &str) -> Understood<&'a str> {
    element.attribute(name).ok_or_else(|| format!("`<{}>` has no `{name}`", element.name()))
}

fn named(element: &Element, kind: &str) -> Understood<Iri> {
    if let Some(inner) = element.children.first() {
        Err(format!(
            "expected `<{kind}>` with nothing in it, found `<{}>` in `<{}>`",
            excerpt(inner.name()),
            excerpt(element.name())
        ))
    } else if element.name() == kind {
        attribute(element, "name").map(iri)
    } else {
        Err(format!("expected `<{kind}>`, found `<{}>`", excerpt(element.name())))
    }
}

pub fn individual(element: &Element) -> Understood<Iri> {
    named(element, "individual")
}

fn role(element: &Element) -> Understood<Role> {
    match (element.name(), &element.children[..]) {
        ("inverse", [inner]) => role(inner).map(Role::inverse),
        ("feature", []) => named(element, "feature").map(Role::named),
        _ => named(element, "ratom").map(Role::named),
    }
}

fn concepts(elements: &[Element]) -> Understood<Box<[Concept]>> {
    elements.iter().map(concept).collect()
}

fn data_restriction(element: &Element) -> Understood<DataRestriction> {
    let integer = |name| attribute(element, name).map(|value| Literal::typed(value.trim(), Iri::INTEGER));
    let bound = |facet, name| Ok((Iri::joined(namespace::XSD, facet), integer(name)?));
    let between =
        |facets: Understood<Box<[_]>>| Ok(DataRestriction::Exists(DataRange::Restricted(Iri::INTEGER, facets?)));
    match element.name() {
        "defined" => Ok(DataRestriction::Exists(DataRange::Datatype(Iri::LITERAL))),
        "stringequals" => Ok(DataRestriction::HasValue(Literal::string(attribute(element, "val")?))),
        "intequals" => integer("val").map(DataRestriction::HasValue),
        "intmin" => between([bound("minInclusive", "val")].into_iter().collect()),
        "intmax" => between([bound("maxInclusive", "val")].into_iter().collect()),
        "intrange" => between([bound("minInclusive", "min"), bound("maxInclusive", "max")].into_iter().collect()),
        _ => unexpected(element, "a concept"),
    }
}

pub fn concept(element: &Element) -> Understood<Concept> {
    Ok(match (element.name(), &element.children[..]) {
        ("top", []) => Concept::Top,
        ("bottom", []) => Concept::Bottom,
        ("catom", []) => Concept::class(named(element, "catom")?),
        ("and", all) => Concept::and(concepts(all)?),
        ("or", all) => Concept::or(concepts(all)?),
        ("not", [inner]) => concept(inner)?.negated(),
        ("some" | "someN", [r, filler]) => Concept::exists(role(r)?, concept(filler)?),
        ("someN", [_]) => Concept::Top,
        ("someN", [r, fillers @ ..]) => Concept::Nary(role(r)?, concepts(fillers)?),
        ("all", [r, filler]) => Concept::forall(role(r)?, concept(filler)?),
        (name @ ("atleast" | "atmost"), [r, filler @ ..]) if filler.len() < 2 => {
            let count = attribute(element, "num")?
                .trim()
                .parse()
                .map_err(|_| format!("the `num` of `<{name}>` is not a number from 0 to 4294967295"))?;
            Concept::Count(
                if name == "atleast" { Bound::Min } else { Bound::Max },
                count,
                role(r)?,
                Box::new(Concept::and(concepts(filler)?)),
            )
        }
        ("iset", []) => Concept::Bottom,
        ("iset", all) => Concept::OneOf(all.iter().map(individual).collect::<Understood<_>>()?),
        (_, [property]) if property.name() == "attribute" => {
            Concept::Data(named(property, "attribute")?, Box::new(data_restriction(element)?))
        }
        _ => return unexpected(element, "a concept"),
    })
}

fn tell(element: &Element) -> Understood<Vec<Axiom>> {
    let declared = |kind: EntityKind| attribute(element, "name").map(|name| Axiom::Declaration(kind.entity(iri(name))));
    let data = |element| named(element, "attribute");
    Ok(vec![match (element.name(), &element.children[..]) {
        ("defconcept", []) => declared(EntityKind::Class)?,
        ("defrole", []) => declared(EntityKind::Role)?,
        ("defattribute", []) => declared(EntityKind::DataProperty)?,
        ("defindividual", []) => declared(EntityKind::Individual)?,
        ("deffeature", []) => {
            return Ok(vec![
                declared(EntityKind::Role)?,
                Axiom::Characteristic(Role::named(named(element, "deffeature")?), Characteristic::Functional),
            ]);
        }
        ("impliesc", [sub, sup]) => Axiom::SubClass(concept(sub)?, concept(sup)?),
        ("equalc", all @ [_, _, ..]) => Axiom::EquivalentClasses(concepts(all)?),
        ("disjoint", all @ [_, ..]) => Axiom::DisjointClasses(concepts(all)?),
        ("impliesr", [sub, sup]) => Axiom::SubRole(role(sub)?, role(sup)?),
        ("equalr", [r, s]) => Axiom::EquivalentRoles(Box::new([role(r)?, role(s)?])),
        ("domain", [d, class]) if d.name() == "attribute" => Axiom::DataDomain(data(d)?, concept(class)?),
        ("domain", [r, class]) => Axiom::Domain(role(r)?, concept(class)?),
        ("range", [r, class]) => Axiom::Range(role(r)?, concept(class)?),
        ("rangeint", [d]) => Axiom::DataRange(data(d)?, DataRange::Datatype(Iri::INTEGER)),
        ("rangestring", [d]) => Axiom::DataRange(data(d)?, DataRange::Datatype(Iri::STRING)),
        ("transitive", [r]) => Axiom::Characteristic(role(r)?, Characteristic::Transitive),
        ("functional", [d]) if d.name() == "attribute" => Axiom::FunctionalDataProperty(data(d)?),
        ("functional", [r]) => Axiom::Characteristic(role(r)?, Characteristic::Functional),
        ("instanceof", [a, class]) => Axiom::ClassAssertion(individual(a)?, concept(class)?),
        ("related", [a, r, b]) => Axiom::RoleAssertion(role(r)?, individual(a)?, individual(b)?),
        ("value", [a, d, value]) if value.name() == "ival" => {
            Axiom::DataAssertion(data(d)?, individual(a)?, Literal::typed(value.text.trim(), Iri::INTEGER))
        }
        ("value", [a, d, value]) if value.name() == "sval" => {
            Axiom::DataAssertion(data(d)?, individual(a)?, Literal::string(&*value.text))
        }
        _ => return unexpected(element, "a tell"),
    }])
}

fn depth(element: &Element) -> usize {
    element.children.iter().map(|child| 1 + depth(child)).max().unwrap_or(0)
}

/// Visits each tell and ask, with whether it is an ask. `<tells>` and `<asks>` may stand side by side, or inside any element.
/// Gives any text that stands between them.
pub fn each_request(text: &str, visit: &mut impl FnMut(&Element, bool)) -> Result<Option<Remark>, Error> {
    if xml::root_name(text).is_none() {
        return Err(Error::at(text, text.len(), xml::TRUNCATED));
    }
    let mut elements = Elements::new(text);
    // For each open element, whether it is inside `<asks>`; none outside both.
    let mut open: Vec<Option<bool>> = Vec::new();
    loop {
        let Some(element) = elements.enter()? else {
            match open.pop() {
                Some(_) => continue,
                None => return elements.finish(),
            }
        };
        match (element.name().to_ascii_lowercase().as_str(), open.last().copied().flatten()) {
            (name @ ("tells" | "asks"), _) => open.push(Some(name == "asks")),
            (_, None) if open.is_empty() && element.attribute("name").is_none() => open.push(None),
            (_, is_ask) => {
                let element = elements.fill(element)?;
                if depth(&element) > MAX_NESTING + 2 {
                    return Err(Error::at(text, element.offset, too_deep()));
                }
                visit(&element, is_ask == Some(true));
            }
        }
    }
}

pub fn read(original: &str, options: &Options) -> Result<Reading, Error> {
    let text = &*xml::expand(original)?;
    let (mut reading, mut lines) = (Reading::default(), LineCounter::new(text));
    let loose = each_request(text, &mut |element, is_ask| {
        let line = lines.line(element.offset);
        if element.name() == "clearKB" {
            reading = Reading::default();
        } else if !is_ask {
            match tell(element) {
                Ok(axioms) => {
                    for axiom in axioms {
                        reading.add(options.keep, line, axiom, Vec::new());
                    }
                }
                Err(cause) => reading.omit(line, cause),
            }
        }
    })?;
    reading.strays.extend(loose);
    if let Some((before, rest)) = text.split_once(INSTRUCTION) {
        let line = lines.line(before.len());
        let damaged =
            |cause: String| Error::on_line(line, format!("the `eland` processing instruction is damaged: {cause}"));
        let carried = quick_xml::escape::unescape(rest.split("?>").next().unwrap_or_default())
            .map_err(|cause| damaged(cause.to_string()))?;
        restore(&mut reading, functional::read(&carried, options).map_err(|cause| damaged(cause.to_string()))?, line);
    }
    Ok(reading)
}

/// Takes in what the processing instruction carries. A logical axiom there stands in for its tells, if they are still there.
fn restore(reading: &mut Reading, carried: Reading, line: u32) {
    let told: FxHashSet<Axiom> = reading.document.axioms.iter().map(|annotated| sorted(&annotated.axiom)).collect();
    let mut replaced = FxHashSet::default();
    let mut document = carried.document;
    document.axioms.retain(|annotated| {
        let tells = in_dig(&annotated.axiom);
        let is_current = !annotated.axiom.is_logical() || tells.iter().all(|tell| told.contains(tell));
        if is_current {
            replaced.extend(tells);
        } else {
            let message = format!(
                "the tells of `{}` have changed since Eland wrote them, so it is not restored",
                functional::describe(annotated)
            );
            reading.warnings.push(Remark { line, message });
        }
        is_current
    });
    reading.retain(|annotated, _| !replaced.contains(&sorted(&annotated.axiom)));
    reading.lines.extend(document.axioms.iter().map(|_| line));
    reading.import_lines = vec![line; document.imports.len()];
    reading.document.axioms.append(&mut document.axioms);
    document.axioms = std::mem::take(&mut reading.document.axioms);
    reading.document = document;
}
