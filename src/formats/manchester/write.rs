//! Sorts axioms into frames and sections.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::print::{Printer, joined};
use super::{CHARACTERISTICS, FRAMES};
use crate::formats::Written;
use crate::formats::prefixes::Abbreviations;
use crate::formats::structure::each_iri;
use crate::formats::table::word_for;
use crate::model::{Annotated, Axiom, Concept, Document, EntityKind, Iri, Role};

/// The order of sections in a frame. The OWL API takes the first two only before the others.
const SECTIONS: [&str; 17] = [
    "Annotations:",
    "DisjointUnionOf:",
    "EquivalentTo:",
    "SubClassOf:",
    "SubPropertyOf:",
    "SuperPropertyOf:",
    "SubPropertyChain:",
    "InverseOf:",
    "Characteristics:",
    "Domain:",
    "Range:",
    "DisjointWith:",
    "HasKey:",
    "Types:",
    "Facts:",
    "SameAs:",
    "DifferentFrom:",
];

/// Sections whose commas stand inside one axiom.
const SINGLE: [&str; 3] = ["DisjointUnionOf:", "HasKey:", "SubPropertyChain:"];

/// The position of a frame's kind in [`FRAMES`], whether its subject is an expression, and the subject.
type Key = (usize, bool, String);

#[derive(Default)]
struct Frame {
    /// The annotations of each declaration.
    declarations: Vec<String>,
    items: Vec<(&'static str, String)>,
}

enum Place {
    Section(Key, &'static str, String),
    /// An axiom that stands outside any frame, with its keyword.
    Alone(&'static str, String),
}

struct Writer<'a> {
    print: Printer<'a>,
    /// The frame that takes the annotations of each name.
    kinds: FxHashMap<Iri, EntityKind>,
}

impl Writer<'_> {
    fn key(&self, kind: EntityKind, iri: Iri) -> Key {
        (FRAMES.iter().position(|frame| frame.1 == kind).unwrap_or_default(), false, self.print.name(iri))
    }

    fn place(&self, axiom: &Axiom) -> Option<Place> {
        use EntityKind::{AnnotationProperty, Class, DataProperty, Datatype, Individual};
        let print = &self.print;
        let of = |kind, iri: &Iri, section, text| Some(Place::Section(self.key(kind, *iri), section, text));
        let of_role = |role: &Role, section, text| {
            of(EntityKind::Role, &role.name(), section, text).filter(|_| !role.is_inverse())
        };
        let of_class = |class: &Concept, section, text| {
            Some(Place::Section(
                (self.key(Class, Iri::THING).0, class.as_class().is_none(), print.concept(class)?),
                section,
                text,
            ))
        };
        let concepts = |all: &[Concept]| joined(all, ", ", |each| print.concept(each));
        let roles = |all: &[Role], separator| joined(all, separator, |each| Some(print.role(*each)));
        let names = |all: &[Iri]| joined(all, ", ", |each| Some(print.name(*each)));
        let is_pair = |all: &[Concept]| all.len() == 2 && all[0].as_class().is_some();
        let is_role_pair = |all: &[Role]| all.len() == 2 && !all[0].is_inverse();
        match axiom {
            Axiom::SubClass(sub, sup) => of_class(sub, "SubClassOf:", print.concept(sup)?),
            Axiom::EquivalentClasses(all) if is_pair(all) => of_class(&all[0], "EquivalentTo:", concepts(&all[1..])?),
            Axiom::EquivalentClasses(all) => Some(Place::Alone("EquivalentClasses:", concepts(all)?)),
            Axiom::DisjointClasses(all) if is_pair(all) => of_class(&all[0], "DisjointWith:", concepts(&all[1..])?),
            Axiom::DisjointClasses(all) => Some(Place::Alone("DisjointClasses:", concepts(all)?)),
            Axiom::DisjointUnion(class, all) => of(Class, class, "DisjointUnionOf:", concepts(all)?),
            Axiom::HasKey(class, object, data) => of_class(
                class,
                "HasKey:",
                joined(&[roles(object, ", "), names(data)].into_iter().flatten().collect::<Vec<_>>(), ", ", |part| {
                    Some(part.clone())
                })?,
            ),

            Axiom::SubRole(sub, sup) => of_role(sub, "SubPropertyOf:", print.role(*sup))
                .or_else(|| of_role(sup, "SuperPropertyOf:", print.role(*sub))),
            Axiom::Chain(chain, sup) => of_role(sup, "SubPropertyChain:", roles(chain, " o ")?),
            Axiom::EquivalentRoles(all) if is_role_pair(all) => of_role(&all[0], "EquivalentTo:", print.role(all[1])),
            Axiom::EquivalentRoles(all) => Some(Place::Alone("EquivalentProperties:", roles(all, ", ")?)),
            Axiom::DisjointRoles(all) if is_role_pair(all) => of_role(&all[0], "DisjointWith:", print.role(all[1])),
            Axiom::DisjointRoles(all) => Some(Place::Alone("DisjointProperties:", roles(all, ", ")?)),
            Axiom::InverseRoles(r, s) => {
                of_role(r, "InverseOf:", print.role(*s)).or_else(|| of_role(s, "InverseOf:", print.role(*r)))
            }
            Axiom::Characteristic(role, which) => {
                of_role(role, "Characteristics:", word_for(&CHARACTERISTICS, *which).to_owned())
            }
            Axiom::Domain(role, class) => of_role(role, "Domain:", print.concept(class)?),
            Axiom::Range(role, class) => of_role(role, "Range:", print.concept(class)?),

            Axiom::SubDataProperty(sub, sup) => of(DataProperty, sub, "SubPropertyOf:", print.name(*sup)),
            Axiom::EquivalentDataProperties(all) => Some(Place::Alone("EquivalentProperties:", names(all)?)),
            Axiom::DisjointDataProperties(all) => Some(Place::Alone("DisjointProperties:", names(all)?)),
            Axiom::FunctionalDataProperty(d) => of(DataProperty, d, "Characteristics:", "Functional".to_owned()),
            Axiom::DataDomain(d, class) => of(DataProperty, d, "Domain:", print.concept(class)?),
            Axiom::DataRange(d, range) => of(DataProperty, d, "Range:", print.range(range)?),
            Axiom::DatatypeDefinition(name, range) => of(Datatype, name, "EquivalentTo:", print.range(range)?),

            Axiom::ClassAssertion(a, class) => of(Individual, a, "Types:", print.concept(class)?),
            Axiom::RoleAssertion(role, a, b) => {
                of(Individual, a, "Facts:", format!("{} {}", print.role(*role), print.name(*b)))
            }
            Axiom::NegativeRoleAssertion(role, a, b) => {
                of(Individual, a, "Facts:", format!("not {} {}", print.role(*role), print.name(*b)))
            }
            Axiom::DataAssertion(d, a, value) => {
                of(Individual, a, "Facts:", format!("{} {}", print.name(*d), print.literal(value)))
            }
            Axiom::NegativeDataAssertion(d, a, value) => {
                of(Individual, a, "Facts:", format!("not {} {}", print.name(*d), print.literal(value)))
            }
            Axiom::SameIndividuals(all) if all.len() == 2 => of(Individual, &all[0], "SameAs:", print.name(all[1])),
            Axiom::SameIndividuals(all) => Some(Place::Alone("SameIndividual:", names(all)?)),
            Axiom::DifferentIndividuals(all) if all.len() == 2 => {
                of(Individual, &all[0], "DifferentFrom:", print.name(all[1]))
            }
            Axiom::DifferentIndividuals(all) => Some(Place::Alone("DifferentIndividuals:", names(all)?)),

            Axiom::AnnotationAssertion { property, subject, value } => {
                let kind = self.kinds.get(subject).copied().or(crate::formats::declarations::builtin_kind(*subject));
                of(kind.unwrap_or(Individual), subject, "Annotations:", print.assertion(*property, value))
            }
            Axiom::SubAnnotationProperty(sub, sup) => of(AnnotationProperty, sub, "SubPropertyOf:", print.name(*sup)),
            Axiom::AnnotationDomain(p, iri) => of(AnnotationProperty, p, "Domain:", print.iri(*iri)),
            Axiom::AnnotationRange(p, iri) => of(AnnotationProperty, p, "Range:", print.iri(*iri)),
            Axiom::Rule(rule) => Some(Place::Alone("Rule:", print.rule(rule)?)),
            Axiom::Declaration(_) | Axiom::Gfp(..) => None,
        }
    }

    fn header(&self, document: &Document) -> String {
        let mut out: String =
            self.print.0.prefixes.iter().map(|(name, namespace)| format!("Prefix: {name}: <{namespace}>\n")).collect();
        out.push_str("\nOntology:");
        out.extend(document.iri.into_iter().chain(document.iri.and(document.version)).map(|iri| format!(" <{iri}>")));
        out.push('\n');
        out.extend(document.imported_iris().map(|iri| format!("Import: <{iri}>\n")));
        out.extend(
            joined(&document.annotations, ",\n    ", |each| Some(self.print.annotation(each)))
                .map(|list| format!("Annotations:\n    {list}\n")),
        );
        out
    }
}

fn push_frame(out: &mut String, (kind, _, subject): &Key, mut frame: Frame) {
    let last = frame.declarations.pop().unwrap_or_default();
    for annotations in frame.declarations.iter().chain([&last]) {
        out.extend(["\n", FRAMES[*kind].0, " ", annotations, subject, "\n"]);
    }
    frame.items.sort_by_key(|(section, _)| SECTIONS.iter().position(|each| each == section));
    for items in frame.items.chunk_by(|a, b| a.0 == b.0 && !SINGLE.contains(&a.0)) {
        out.extend(["    ", items[0].0]);
        for (index, (_, item)) in items.iter().enumerate() {
            out.extend([if index == 0 { "\n        " } else { ",\n        " }, item]);
        }
        out.push('\n');
    }
}

pub fn write(document: &mut Document, written: &mut Written) {
    let names = Abbreviations::of(document);
    let mut writer = Writer { print: Printer(&names), kinds: FxHashMap::default() };
    let (mut frames, mut alone) = (BTreeMap::<Key, Frame>::new(), String::new());
    each_iri(&*document, &mut |iri| {
        if iri.is_anonymous() {
            frames.entry(writer.key(EntityKind::Individual, iri)).or_default();
        }
    });
    // Declarations come first in a canonical document.
    document.axioms.retain(|annotated @ Annotated { axiom, annotations }| {
        let mut notes = writer.print.annotations(annotations);
        if let Axiom::Declaration(entity) = **axiom {
            writer.kinds.entry(entity.iri).or_insert(entity.kind);
            frames.entry(writer.key(entity.kind, entity.iri)).or_default().declarations.push(notes);
            return true;
        }
        let Some(place) = writer.place(axiom) else {
            return written.admits(annotated, Some("Manchester syntax has no way to say it"));
        };
        let loses_notes = !notes.is_empty() && matches!(**axiom, Axiom::Rule(_) | Axiom::DatatypeDefinition(..));
        if loses_notes {
            written.omit(annotated, "the OWL API's Manchester syntax has no place for its annotations");
            notes.clear();
        }
        match place {
            Place::Section(key, section, text) => frames.entry(key).or_default().items.push((section, notes + &text)),
            Place::Alone(keyword, text) => alone.extend(["\n", keyword, "\n    ", &notes, &text, "\n"]),
        }
        !loses_notes
    });
    written.text = writer.header(document);
    for (key, frame) in frames {
        push_frame(&mut written.text, &key, frame);
    }
    written.text.push_str(&alone);
}
