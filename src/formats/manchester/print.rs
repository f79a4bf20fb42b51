//! Prints concepts, data ranges, annotations and rules. What the syntax has no way to say gives none.

use super::{BOUNDS, facets};
use crate::formats::functional::push_literal;
use crate::formats::prefixes::Abbreviations;
use crate::formats::table::word_for;
use crate::model::{
    Annotation, AnnotationValue, Atom, Concept, DataRange, DataRestriction, Iri, Literal, Role, Rule, Term,
};

pub struct Printer<'a>(pub &'a Abbreviations);

pub fn joined<T>(items: &[T], separator: &str, print: impl Fn(&T) -> Option<String>) -> Option<String> {
    Some(items.iter().map(print).collect::<Option<Vec<_>>>()?.join(separator)).filter(|_| !items.is_empty())
}

impl Printer<'_> {
    pub fn name(&self, iri: Iri) -> String {
        let mut out = String::new();
        self.0.push(&mut out, iri);
        out
    }

    pub fn literal(&self, literal: &Literal) -> String {
        let mut out = String::new();
        push_literal(&mut out, literal, false, self.0);
        out
    }

    pub fn role(&self, role: Role) -> String {
        if role.is_inverse() { format!("inverse ({})", self.name(role.name())) } else { self.name(role.name()) }
    }

    fn operand(&self, concept: &Concept) -> Option<String> {
        let text = self.concept(concept)?;
        Some(if concept.as_class().is_some() || matches!(concept, Concept::OneOf(_)) {
            text
        } else {
            format!("({text})")
        })
    }

    pub fn concept(&self, concept: &Concept) -> Option<String> {
        Some(match concept {
            Concept::Top | Concept::Bottom | Concept::Class(_) => self.name(concept.as_class()?),
            Concept::And(all) => joined(all, " and ", |each| self.operand(each))?,
            Concept::Or(all) => joined(all, " or ", |each| self.operand(each))?,
            Concept::Not(inner) => format!("not {}", self.operand(inner)?),
            Concept::Exists(role, filler) => format!("{} some {}", self.role(*role), self.operand(filler)?),
            Concept::Forall(role, filler) => format!("{} only {}", self.role(*role), self.operand(filler)?),
            Concept::Count(bound, count, role, filler) => {
                format!("{} {} {count} {}", self.role(*role), word_for(&BOUNDS, *bound), self.operand(filler)?)
            }
            Concept::OneOf(all) => format!("{{{}}}", joined(all, ", ", |each| Some(self.name(*each)))?),
            Concept::HasValue(role, individual) => format!("{} value {}", self.role(*role), self.name(*individual)),
            Concept::HasSelf(role) => format!("{} Self", self.role(*role)),
            Concept::Data(property, restriction) => {
                let rest = match &**restriction {
                    DataRestriction::Exists(range) => format!("some {}", self.data_operand(range)?),
                    DataRestriction::Forall(range) => format!("only {}", self.data_operand(range)?),
                    DataRestriction::HasValue(value) => format!("value {}", self.literal(value)),
                    DataRestriction::Count(bound, count, range) => {
                        format!("{} {count} {}", word_for(&BOUNDS, *bound), self.data_operand(range)?)
                    }
                };
                format!("{} {rest}", self.name(*property))
            }
            Concept::Nary(..) => return None,
        })
    }

    fn data_operand(&self, range: &DataRange) -> Option<String> {
        let text = self.range(range)?;
        Some(if matches!(range, DataRange::And(_) | DataRange::Or(_) | DataRange::Not(_)) {
            format!("({text})")
        } else {
            text
        })
    }

    pub fn range(&self, range: &DataRange) -> Option<String> {
        let facet = |(facet, value): &(Iri, Literal)| {
            Some(format!("{} {}", facets().find(|known| known.1 == *facet)?.0, self.literal(value)))
        };
        Some(match range {
            DataRange::Datatype(name) => self.name(*name),
            DataRange::Restricted(name, all) => format!("{}[{}]", self.name(*name), joined(all, ", ", facet)?),
            DataRange::OneOf(all) => format!("{{{}}}", joined(all, ", ", |each| Some(self.literal(each)))?),
            DataRange::And(all) => joined(all, " and ", |each| self.data_operand(each))?,
            DataRange::Or(all) => joined(all, " or ", |each| self.data_operand(each))?,
            DataRange::Not(inner) => format!("not {}", self.data_operand(inner)?),
        })
    }

    /// The OWL API takes a prefixed name here only if it has a frame.
    pub fn iri(&self, iri: Iri) -> String {
        if iri.is_anonymous() { self.name(iri) } else { format!("<{iri}>") }
    }

    pub fn assertion(&self, property: Iri, value: &AnnotationValue) -> String {
        match value {
            AnnotationValue::Iri(iri) => format!("{} {}", self.name(property), self.iri(*iri)),
            AnnotationValue::Literal(literal) => format!("{} {}", self.name(property), self.literal(literal)),
        }
    }

    /// `Annotations: …` and a space, or nothing.
    pub fn annotations(&self, annotations: &[Annotation]) -> String {
        joined(annotations, ", ", |each| Some(self.annotation(each)))
            .map(|list| format!("Annotations: {list} "))
            .unwrap_or_default()
    }

    pub fn annotation(&self, annotation: &Annotation) -> String {
        self.annotations(&annotation.annotations) + &self.assertion(annotation.property, &annotation.value)
    }

    fn atom(&self, atom: &Atom) -> Option<String> {
        let predicate = match atom {
            Atom::Class(concept @ Concept::OneOf(_), _) => format!("({})", self.concept(concept)?),
            Atom::Class(concept, _) => self.operand(concept)?,
            Atom::DataRange(range @ (DataRange::Datatype(_) | DataRange::Restricted(..)), _) => self.range(range)?,
            Atom::Role(role, ..) if !role.is_inverse() => self.role(*role),
            Atom::DataProperty(property, ..) => self.name(*property),
            Atom::BuiltIn(name, _) => self.iri(*name),
            Atom::Same(..) => "SameAs".to_owned(),
            Atom::Different(..) => "DifferentFrom".to_owned(),
            Atom::DataRange(..) | Atom::Role(..) => return None,
        };
        let term = |term: &&Term| match term {
            Term::Variable(name) => Some(format!("?<{name}>")),
            Term::Individual(name) => Some(self.name(*name)),
            Term::Literal(literal) => Some(self.literal(literal)),
        };
        Some(format!("{predicate}({})", joined(&atom.terms(), ", ", term)?))
    }

    pub fn rule(&self, rule: &Rule) -> Option<String> {
        let atoms = |all| joined(all, ", ", |atom| self.atom(atom));
        Some(format!("{} -> {}", atoms(&rule.body)?, atoms(&rule.head)?))
    }
}
