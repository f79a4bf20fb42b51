//! The lines that might say an axiom in OBO. They are only proposals: the writer keeps those that read back exactly.

use rustc_hash::FxHashMap;

use super::ids::Ids;
use super::layout;
use super::tags::{CHARACTERISTICS, PROPERTIES, SCOPES};
use crate::formats::order::annotation_key;
use crate::formats::prefixes::{OBO, OBO_IN_OWL, STANDARD};
use crate::formats::references::percent_decoded;
use crate::model::{Annotated, Annotation, AnnotationValue, Axiom, Bound, Concept, Iri, Literal};

/// Text with a backslash before each character of `special`, and with its line breaks and tabs spelled out.
pub fn escaped(text: &str, special: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            ' ' if special.contains(' ') => out.push_str("\\W"),
            _ if c == '\\' || special.contains(c) => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}

pub fn unquoted(text: &str) -> String {
    escaped(text, "!{}\"")
}

/// The first colon ends the name of the database.
fn xref(text: &str, special: &str) -> String {
    let parts = text.splitn(2, ':').map(|part| escaped(part, special));
    parts.collect::<Vec<_>>().join(":")
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text, "\""))
}

pub fn text_of(value: &AnnotationValue) -> Option<&str> {
    match value {
        AnnotationValue::Literal(Literal { text, datatype: Iri::STRING, .. }) => Some(text),
        _ => None,
    }
}

pub fn tag_of(property: Iri) -> Option<&'static str> {
    let iri = property.as_str();
    let known = PROPERTIES.iter().find(|(_, namespace, name, _)| iri.strip_prefix(namespace) == Some(name));
    known.map(|entry| entry.0).or_else(|| iri.strip_prefix(OBO_IN_OWL))
}

type Qualifiers = Vec<(&'static str, String)>;

pub struct Proposer<'a> {
    pub ids: &'a Ids,
    /// The ids that entities say they have.
    pub own_ids: &'a FxHashMap<Iri, String>,
    pub labels: &'a FxHashMap<Iri, &'a str>,
}

impl Proposer<'_> {
    /// The shortest id that stands for an IRI; the IRI itself where there is none.
    pub fn plain_id(&self, iri: Iri) -> String {
        if let Some(id) = self.own_ids.get(&iri) {
            return id.clone();
        }
        let text = iri.as_str();
        let spaces =
            self.ids.spaces.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str())).chain(STANDARD);
        let in_space = spaces.filter_map(|(name, namespace)| Some(format!("{name}:{}", text.strip_prefix(namespace)?)));
        let in_obo = text
            .strip_prefix(OBO)
            .and_then(|rest| rest.split_once("_#").or(rest.rsplit_once('_')))
            .map(|(space, local)| format!("{space}:{local}"));
        let local = text.strip_prefix(&self.ids.local_namespace()).map(str::to_owned);
        let candidates = in_space.chain(in_obo).chain(local).map(|id| percent_decoded(&id));
        let fitting = candidates.filter(|id| !id.is_empty() && !id.contains(['#', ' ']) && self.ids.iri(id) == iri);
        fitting.min_by(|a, b| (a.len(), a).cmp(&(b.len(), b))).unwrap_or_else(|| text.to_owned())
    }

    pub fn id(&self, iri: Iri) -> String {
        escaped(&self.plain_id(iri), " !{\"")
    }

    fn qualifiers(&self, mut logical: Qualifiers, annotations: &[&Annotation]) -> Option<String> {
        logical.sort_by_key(|(name, value)| layout::bucket(name, value));
        let mut all: Vec<String> = logical.iter().map(|(name, value)| format!("{name}={}", quoted(value))).collect();
        let mut annotations = annotations.to_vec();
        annotations.sort_by_cached_key(|annotation| annotation_key(annotation));
        for annotation in annotations {
            let name = tag_of(annotation.property).map_or_else(|| self.plain_id(annotation.property), str::to_owned);
            all.push(format!("{}={}", escaped(&name, "={} "), quoted(text_of(&annotation.value)?)));
        }
        Some(if all.is_empty() { String::new() } else { format!(" {{{}}}", all.join(", ")) })
    }

    /// A line whose values are ids.
    fn line(&self, tag: &str, names: &[Iri], logical: Qualifiers, annotations: &[Annotation]) -> Option<String> {
        let values: Vec<String> = names.iter().map(|&name| self.id(name)).collect();
        let labelled: Vec<_> =
            values.iter().zip(names).map(|(id, name)| (&**id, self.labels.get(name).copied())).collect();
        let comment = layout::comment(&labelled).filter(|_| layout::has_comment(tag));
        Some(format!(
            "{tag}: {}{}{}",
            values.join(" "),
            self.qualifiers(logical, &annotations.iter().collect::<Vec<_>>())?,
            comment.map(|comment| format!(" {comment}")).unwrap_or_default()
        ))
    }

    /// A class as an id, or a restriction as two ids and its qualifiers.
    fn operand(&self, concept: &Concept) -> Option<(Vec<Iri>, Qualifiers)> {
        let pair = |role: &crate::model::Role, filler: &Concept| Some(vec![role.name(), filler.as_class()?]);
        let count = |bound| match bound {
            Bound::Min => "minCardinality",
            Bound::Max => "maxCardinality",
            Bound::Exactly => "cardinality",
        };
        Some(match concept {
            Concept::Exists(role, filler) => (pair(role, filler)?, Vec::new()),
            Concept::HasValue(role, individual) => (vec![role.name(), *individual], Vec::new()),
            Concept::Forall(role, filler) if let Concept::Not(inner) = &**filler => {
                (pair(role, inner)?, vec![("cardinality", "0".to_owned())])
            }
            Concept::Forall(role, filler) => (pair(role, filler)?, vec![("all_only", "true".to_owned())]),
            Concept::Count(bound, number, role, filler) => {
                (pair(role, filler)?, vec![(count(*bound), number.to_string())])
            }
            Concept::And(both) if let [first, second] = &**both => {
                let ((names, mut qualifiers), (_, more)) = (self.operand(first)?, self.operand(second)?);
                qualifiers.extend(
                    matches!(first, Concept::Exists(..))
                        .then(|| ("all_some", "true".to_owned()))
                        .into_iter()
                        .chain(more),
                );
                (names, qualifiers)
            }
            _ => (vec![concept.as_class()?], Vec::new()),
        })
    }

    fn class_line(
        &self,
        tag: &str,
        sub: &Concept,
        sup: &Concept,
        annotations: &[Annotation],
    ) -> Option<(Iri, Vec<String>)> {
        let (names, mut qualifiers) = self.operand(sup)?;
        let subject = match sub.operands() {
            [class, Concept::Exists(role, filler)] => {
                let (relation, filler) = (self.plain_id(role.name()), self.plain_id(filler.as_class()?));
                qualifiers.splice(..0, [("gci_relation", relation), ("gci_filler", filler)]);
                class
            }
            _ => sub,
        };
        let tag = if tag == "is_a" && names.len() == 2 { "relationship" } else { tag };
        Some((subject.as_class()?, vec![self.line(tag, &names, qualifiers, annotations)?]))
    }

    /// The entity in whose stanza an axiom would stand, and the ways to say it there, best first.
    /// `has_fixed_id` tells a stanza whose id would still stand for its entity if it had another xref.
    pub fn ways(&self, annotated: &Annotated, has_fixed_id: impl Fn(Iri) -> bool) -> Option<(Iri, Vec<Vec<String>>)> {
        let Axiom::AnnotationAssertion { property, subject, value } = &*annotated.axiom else {
            return self.axiom(annotated).map(|(iri, lines)| (iri, vec![lines]));
        };
        let ways = match tag_of(*property) {
            Some("id" | "shorthand") => [None, None],
            tag => {
                let is_safe = !matches!(tag, Some("xref" | "is_class_level")) || has_fixed_id(*subject);
                let tagged = self.tagged(*property, value, &annotated.annotations).filter(|_| is_safe);
                [tagged, self.property_value(*property, value, &annotated.annotations)]
            }
        };
        Some((*subject, ways.into_iter().flatten().map(|line| vec![line]).collect()))
    }

    /// The entity in whose stanza a logical axiom would stand, and its lines there.
    fn axiom(&self, annotated: &Annotated) -> Option<(Iri, Vec<String>)> {
        let notes = &*annotated.annotations;
        let of_role = |role: &crate::model::Role, tag, names: &[Iri]| {
            Some((role.name(), vec![self.line(tag, names, Vec::new(), notes)?]))
        };
        match &*annotated.axiom {
            Axiom::SubClass(sub, sup) => self.class_line("is_a", sub, sup, notes),
            Axiom::DisjointClasses(all) if let [first, second] = &**all => {
                self.class_line("disjoint_from", first, second, notes)
            }
            Axiom::EquivalentClasses(all)
                if let [Concept::Class(name), body @ (Concept::And(_) | Concept::Or(_))] = &**all =>
            {
                let tag = if matches!(body, Concept::And(_)) { "intersection_of" } else { "union_of" };
                let line = |operand| {
                    self.operand(operand).and_then(|(names, qualifiers)| self.line(tag, &names, qualifiers, notes))
                };
                Some((*name, body.operands().iter().map(line).collect::<Option<_>>()?))
            }
            Axiom::EquivalentClasses(all) if let [first, second] = &**all => {
                self.class_line("equivalent_to", first, second, notes)
            }
            Axiom::SubRole(sub, sup) => of_role(sub, "is_a", &[sup.name()]),
            Axiom::InverseRoles(r, s) => of_role(r, "inverse_of", &[s.name()]),
            Axiom::EquivalentRoles(all) => of_role(&all[0], "equivalent_to", &[all.last()?.name()]),
            Axiom::DisjointRoles(all) => of_role(&all[0], "disjoint_from", &[all.last()?.name()]),
            Axiom::Domain(role, class) => of_role(role, "domain", &[class.as_class()?]),
            Axiom::Range(role, class) => of_role(role, "range", &[class.as_class()?]),
            Axiom::Chain(chain, role) if let [first, second] = **chain => match notes {
                [note] if note.property.local_name() == "IAO_isReversiblePropertyChain" => Some((
                    role.name(),
                    vec![self.line("equivalent_to_chain", &[first.name(), second.name()], Vec::new(), &[])?],
                )),
                _ if first == *role => of_role(role, "transitive_over", &[second.name()]),
                _ => of_role(role, "holds_over_chain", &[first.name(), second.name()]),
            },
            Axiom::Characteristic(role, which) => {
                let (tag, _) = CHARACTERISTICS.iter().find(|entry| entry.1 == *which)?;
                Some((
                    role.name(),
                    vec![format!("{tag}: true{}", self.qualifiers(Vec::new(), &notes.iter().collect::<Vec<_>>())?)],
                ))
            }
            _ => None,
        }
    }

    /// An annotation under its own tag.
    pub fn tagged(&self, property: Iri, value: &AnnotationValue, notes: &[Annotation]) -> Option<String> {
        let tag = tag_of(property)?;
        let mut notes: Vec<&Annotation> = notes.iter().collect();
        let mut take = |tag: &str| {
            notes.extract_if(.., |note| tag_of(note.property) == Some(tag)).map(|note| &note.value).collect::<Vec<_>>()
        };
        let mut xrefs = || {
            let mut all = take("xref").into_iter().map(text_of).collect::<Option<Vec<_>>>()?;
            all.sort_by_cached_key(|text| (text.to_lowercase(), *text));
            Some(all.into_iter().map(|text| xref(text, "\",:]!{")).collect::<Vec<_>>().join(", "))
        };
        let line = match (tag, value) {
            ("subset" | "replaced_by" | "consider", AnnotationValue::Iri(iri)) => format!("{tag}: {}", self.id(*iri)),
            (_, AnnotationValue::Iri(_)) => return None,
            (_, AnnotationValue::Literal(Literal { text, .. })) => match tag {
                _ if text.is_empty() => return None,
                "def" | "expand_expression_to" | "expand_assertion_to" => {
                    format!("{tag}: {} [{}]", quoted(text), xrefs()?)
                }
                _ if SCOPES.contains(&tag) => {
                    let xrefs = xrefs()?;
                    let kinds = take("has_synonym_type").into_iter().filter_map(|kind| {
                        if let AnnotationValue::Iri(iri) = kind { Some(self.id(*iri) + " ") } else { None }
                    });
                    format!("synonym: {} {tag} {}[{xrefs}]", quoted(text), kinds.collect::<String>())
                }
                "xref" => format!(
                    "xref: {}{}",
                    xref(text, "\",:!{"),
                    take("name")
                        .into_iter()
                        .map(|name| Some(format!(" {}", quoted(text_of(name)?))))
                        .collect::<Option<String>>()?
                ),
                "comment" => format!("{tag}: {}", escaped(text, "!{}")),
                "creation_date" if text.contains(' ') => return None,
                _ => format!("{tag}: {}", unquoted(text)),
            },
        };
        Some(line + &self.qualifiers(Vec::new(), &notes)?)
    }

    /// Any annotation as a `property_value`.
    pub fn property_value(&self, property: Iri, value: &AnnotationValue, notes: &[Annotation]) -> Option<String> {
        let value = match value {
            AnnotationValue::Iri(iri) => self.id(*iri),
            AnnotationValue::Literal(literal) => format!(
                "{} xsd:{}",
                quoted(&literal.text),
                literal
                    .datatype
                    .as_str()
                    .strip_prefix(crate::model::namespace::XSD)
                    .filter(|name| is_owl_datatype(name))?
            ),
        };
        Some(format!(
            "property_value: {} {value}{}",
            self.id(property),
            self.qualifiers(Vec::new(), &notes.iter().collect::<Vec<_>>())?
        ))
    }
}

/// The OWL API refuses a whole file over a `property_value` with a datatype from outside OWL 2.
fn is_owl_datatype(name: &str) -> bool {
    [
        "string",
        "boolean",
        "integer",
        "decimal",
        "double",
        "float",
        "anyURI",
        "dateTime",
        "int",
        "long",
        "nonNegativeInteger",
        "positiveInteger",
    ]
    .contains(&name)
}
