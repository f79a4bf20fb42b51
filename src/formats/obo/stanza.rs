//! What the clauses of a stanza mean.

use rustc_hash::FxHashMap;

use super::clause::{Clause, Section};
use super::ids::Ids;
use super::tags::{self, CHARACTERISTICS, LOGICAL_QUALIFIERS, PROPERTIES, SCOPES, Shape};
use crate::formats::prefixes::OBO;
use crate::formats::reading::typed_literal;
use crate::formats::{Keep, Reading};
use crate::model::{Annotation, AnnotationValue, Axiom, Bound, Concept, EntityKind, Iri, Literal, Role};

pub fn text(value: &str) -> AnnotationValue {
    AnnotationValue::Literal(Literal::string(value))
}

pub fn annotation(property: Iri, value: AnnotationValue) -> Annotation {
    Annotation { property, value, annotations: Box::default() }
}

/// What a stanza is about.
#[derive(Clone, Copy)]
pub struct Subject {
    pub section: Section,
    pub kind: EntityKind,
    pub iri: Iri,
}

pub struct Translator<'a> {
    pub ids: &'a Ids,
    pub keep: Keep,
    pub reading: Reading,
    /// The tags whose properties were used, each with its first line.
    pub tags: FxHashMap<String, (Iri, u32)>,
    pub line: u32,
}

impl<'a> Translator<'a> {
    pub fn new(ids: &'a Ids, keep: Keep) -> Translator<'a> {
        Translator { ids, keep, reading: Reading::default(), tags: FxHashMap::default(), line: 0 }
    }

    pub fn add(&mut self, axiom: Axiom, annotations: Vec<Annotation>) {
        self.reading.add(self.keep, self.line, axiom, annotations);
    }

    pub fn assert(&mut self, property: Iri, subject: Iri, value: AnnotationValue) {
        self.add(Axiom::AnnotationAssertion { property, subject, value }, Vec::new());
    }

    pub fn tag(&mut self, tag: &str) -> Iri {
        if let Some((iri, _)) = self.tags.get(tag) {
            return *iri;
        }
        let known = PROPERTIES.iter().find(|entry| entry.0 == tag);
        let iri =
            known.map_or_else(|| self.ids.custom_tag(tag), |(_, namespace, name, _)| Iri::joined(namespace, name));
        self.tags.insert(tag.to_owned(), (iri, self.line));
        iri
    }

    /// Declares and labels the properties of the tags that were used.
    pub fn declare_tags(&mut self) {
        let mut tags: Vec<_> = self.tags.drain().collect();
        tags.sort_unstable();
        for (tag, (iri, line)) in tags.into_iter().filter(|_| self.keep == Keep::Everything).collect::<Vec<_>>() {
            self.line = line;
            self.add(Axiom::Declaration(EntityKind::AnnotationProperty.entity(iri)), Vec::new());
            if let Some((.., label)) = PROPERTIES.iter().find(|entry| entry.0 == tag && !entry.3.is_empty()) {
                self.assert(Iri::LABEL, iri, text(label));
            }
        }
    }

    pub fn annotations(&mut self, clause: &Clause) -> Vec<Annotation> {
        let xrefs = clause.xrefs.iter().map(|xref| ("xref", xref));
        let qualifiers = clause
            .qualifiers
            .iter()
            .map(|(name, value)| (&**name, value))
            .filter(|(name, _)| !LOGICAL_QUALIFIERS.contains(name));
        xrefs.chain(qualifiers).map(|(tag, value)| annotation(self.tag(tag), text(value))).collect()
    }

    pub fn property_value(&self, clause: &Clause) -> (Iri, AnnotationValue) {
        let value = match clause.values.get(2) {
            Some(datatype) => AnnotationValue::Literal(typed_literal(clause.value(1), self.ids.iri(datatype))),
            None if clause.quoted && clause.value(1).contains(' ') => text(clause.value(1)),
            None => AnnotationValue::Iri(self.ids.property(clause.value(1))),
        };
        (self.ids.property(clause.value(0)), value)
    }

    pub fn stanza(&mut self, section: Section, id: &str, clauses: &[Clause]) {
        let ids = self.ids;
        let is_metadata = clauses.iter().any(|clause| clause.tag == "is_metadata_tag" && clause.value(0) == "true");
        let (kind, iri) = match section {
            Section::Typedef => {
                (if is_metadata { EntityKind::AnnotationProperty } else { EntityKind::Role }, ids.property(id))
            }
            Section::Instance => (EntityKind::Individual, ids.iri(id)),
            _ => (EntityKind::Class, ids.iri(id)),
        };
        let subject = Subject { section, kind, iri };
        self.line = clauses.first().map_or(0, |clause| clause.line);
        self.add(Axiom::Declaration(kind.entity(iri)), Vec::new());
        let shorthand = ids.expansion(id).filter(|_| section == Section::Typedef).map(|_| ("shorthand", id));
        let namespace =
            ids.default_namespace.as_deref().filter(|_| clauses.iter().all(|clause| clause.tag != "namespace"));
        for (tag, value) in shorthand.into_iter().chain(namespace.map(|namespace| ("namespace", namespace))) {
            let property = self.tag(tag);
            self.assert(property, iri, text(value));
        }
        self.clauses(subject, clauses);
    }

    pub fn clauses(&mut self, subject: Subject, clauses: &[Clause]) {
        for clause in clauses {
            self.line = clause.line;
            if let Err(reason) = self.clause(subject, clause) {
                self.reading.omit(
                    clause.line,
                    format!("`{}: {}` {reason}", clause.tag, crate::formats::error::excerpt(&clause.values.join(" "))),
                );
            }
        }
        if subject.kind == EntityKind::Class {
            self.definition(subject.iri, clauses, "intersection_of", Concept::and);
            self.definition(subject.iri, clauses, "union_of", Concept::or);
        }
    }

    fn class(&self, id: &str) -> Concept {
        Concept::class(self.ids.iri(id))
    }

    fn role(&self, id: &str) -> Role {
        Role::named(self.ids.property(id))
    }

    fn clause(&mut self, subject: Subject, clause: &Clause) -> Result<(), &'static str> {
        const NO_FORM: &str = "has no form in OWL";
        let is_count = |name: &str| name.ends_with("ardinality") && LOGICAL_QUALIFIERS.contains(&name);
        if clause.qualifiers.iter().any(|(name, value)| is_count(name) && value.parse::<u32>().is_err()) {
            return Err("has a cardinality that is not a number");
        }
        let (iri, first) = (subject.iri, clause.value(0));
        let role = Role::named(iri);
        let axiom = match (subject.kind, clause.tag) {
            (_, "relationship") if self.ids.metadata.contains(&self.ids.iri(first)) => Axiom::AnnotationAssertion {
                property: self.ids.iri(first),
                subject: iri,
                value: AnnotationValue::Iri(self.ids.iri(clause.value(1))),
            },
            (EntityKind::Class, "intersection_of" | "union_of") => {
                return if clause.values.len() > 2 { Err(NO_FORM) } else { Ok(()) };
            }
            (EntityKind::Class, "is_a") => Axiom::SubClass(self.qualified(iri, clause)?, self.class(first)),
            (EntityKind::Class, "relationship") => {
                Axiom::SubClass(self.qualified(iri, clause)?, self.restriction(first, clause.value(1), clause))
            }
            (EntityKind::Class, "disjoint_from") => {
                Axiom::DisjointClasses(Box::new([self.qualified(iri, clause)?, self.class(first)]))
            }
            (EntityKind::Class, "equivalent_to") => {
                Axiom::EquivalentClasses(Box::new([self.qualified(iri, clause)?, self.class(first)]))
            }

            (EntityKind::Role, "is_a") => Axiom::SubRole(role, self.role(first)),
            (EntityKind::Role, "disjoint_from") => Axiom::DisjointRoles(Box::new([role, self.role(first)])),
            (EntityKind::Role, "equivalent_to") => Axiom::EquivalentRoles(Box::new([role, self.role(first)])),
            (EntityKind::Role, "inverse_of") => Axiom::InverseRoles(role, self.role(first)),
            (EntityKind::Role, "domain") => Axiom::Domain(role, self.class(first)),
            (EntityKind::Role, "range") => Axiom::Range(role, self.class(first)),
            (EntityKind::Role, "transitive_over") => Axiom::Chain(Box::new([role, self.role(first)]), role),
            (EntityKind::Role, "holds_over_chain" | "equivalent_to_chain") if clause.values.len() < 2 => {
                return Err("needs two relations");
            }
            (EntityKind::Role, "holds_over_chain" | "equivalent_to_chain") => {
                Axiom::Chain(clause.values.iter().map(|id| self.role(id)).collect(), role)
            }
            (EntityKind::Role, tag)
                if first == "true"
                    && let Some((_, which)) = CHARACTERISTICS.iter().find(|entry| entry.0 == tag) =>
            {
                Axiom::Characteristic(role, *which)
            }
            (EntityKind::Role, "relationship" | "intersection_of" | "union_of")
            | (EntityKind::AnnotationProperty, "is_a") => {
                let message = format!(
                    "`{}` has no meaning in OWL in this `[Typedef]`, and is skipped as the OWL API skips it",
                    clause.tag
                );
                self.reading.warnings.push(crate::formats::Remark { line: clause.line, message });
                return Ok(());
            }

            (EntityKind::Individual, "instance_of") => Axiom::ClassAssertion(iri, self.class(first)),
            (EntityKind::Individual, "relationship") => {
                Axiom::RoleAssertion(self.role(first), iri, self.ids.iri(clause.value(1)))
            }
            _ => {
                self.annotate(subject, clause);
                return Ok(());
            }
        };
        let mut annotations = self.annotations(clause);
        if clause.tag == "equivalent_to_chain" {
            annotations.push(annotation(Iri::joined(OBO, "IAO_isReversiblePropertyChain"), text("true")));
        }
        self.add(axiom, annotations);
        Ok(())
    }

    /// The stanza's class, narrowed by the clause's `gci_relation` and `gci_filler`.
    fn qualified(&mut self, class: Iri, clause: &Clause) -> Result<Concept, &'static str> {
        let Some(relation) = clause.qualifier("gci_relation").filter(|relation| !relation.is_empty()) else {
            return Ok(Concept::class(class));
        };
        let filler = clause.qualifier("gci_filler").ok_or("has a `gci_relation` without a `gci_filler`")?;
        Ok(Concept::and([Concept::class(class), self.restriction(relation, filler, &Clause::default())]))
    }

    fn restriction(&mut self, relation: &str, target: &str, clause: &Clause) -> Concept {
        let (role, name) = (self.role(relation), self.ids.iri(target));
        self.add(Axiom::Declaration(EntityKind::Class.entity(name)), Vec::new());
        let number = |name| clause.qualifier(name).and_then(|value| value.parse::<u32>().ok());
        let flag = |name| clause.qualifier(name).is_some_and(|value| value.eq_ignore_ascii_case("true"));
        let count = |bound, count| Concept::Count(bound, count, role, Box::new(Concept::class(name)));
        let filler = || Concept::class(name);
        match (number("cardinality"), number("minCardinality"), number("maxCardinality")) {
            (Some(exact @ 1..), _, _) => count(Bound::Exactly, exact),
            (Some(0), _, _) | (_, _, Some(0)) => Concept::forall(role, filler().negated()),
            (_, Some(min), Some(max)) => Concept::and([count(Bound::Min, min), count(Bound::Max, max)]),
            (_, Some(min), _) => count(Bound::Min, min),
            (_, _, Some(max)) => count(Bound::Max, max),
            _ if flag("all_only") && flag("all_some") => {
                Concept::and([Concept::exists(role, filler()), Concept::forall(role, filler())])
            }
            _ if flag("all_only") => Concept::forall(role, filler()),
            _ if self.ids.typedefs.get(relation).is_some_and(|typedef| typedef.is_class_level) => {
                Concept::HasValue(role, name)
            }
            _ => Concept::exists(role, filler()),
        }
    }

    /// The one equivalence that all clauses with this tag make up.
    fn definition(&mut self, class: Iri, clauses: &[Clause], tag: &str, join: fn(Vec<Concept>) -> Concept) {
        let (mut operands, mut annotations) = (Vec::new(), Vec::new());
        for clause in clauses.iter().rev().filter(|clause| clause.tag == tag) {
            self.line = clause.line;
            annotations.extend(self.annotations(clause));
            operands.push(match clause.values.get(1) {
                Some(target) => self.restriction(clause.value(0), target, clause),
                None => self.class(clause.value(0)),
            });
        }
        if operands.is_empty() {
            return;
        }
        operands.sort_unstable();
        operands.dedup();
        annotations.sort_unstable();
        annotations.dedup();
        let body = match &self.ids.view_relation {
            Some(view) => Concept::exists(Role::named(self.ids.iri(view)), join(operands)),
            None => join(operands),
        };
        self.add(Axiom::EquivalentClasses(Box::new([Concept::class(class), body])), annotations);
    }

    /// An `alt_id` is an entity of its own: one that was merged into the subject.
    fn merged(&mut self, subject: Subject, id: &str) {
        let iri = self.ids.iri(id);
        self.add(Axiom::Declaration(subject.kind.entity(iri)), Vec::new());
        self.assert(Iri::DEPRECATED, iri, AnnotationValue::Literal(Literal::typed("true", Iri::BOOLEAN)));
        if self.keep == Keep::Everything {
            self.assert(Iri::joined(OBO, "IAO_0100001"), iri, AnnotationValue::Iri(subject.iri));
            self.assert(Iri::joined(OBO, "IAO_0000231"), iri, AnnotationValue::Iri(Iri::joined(OBO, "IAO_0000227")));
        }
    }

    fn annotate(&mut self, subject: Subject, clause: &Clause) {
        let (ids, first) = (self.ids, clause.value(0));
        if clause.tag == "alt_id" && subject.kind != EntityKind::AnnotationProperty {
            self.merged(subject, first);
            if subject.kind == EntityKind::Role {
                return;
            }
        }
        if self.keep != Keep::Everything && !matches!(clause.tag, "name" | "is_obsolete") {
            return;
        }
        let mut annotations = self.annotations(clause);
        let (property, value) = match clause.tag {
            "property_value" => self.property_value(clause),
            "subset" => (self.tag("subset"), AnnotationValue::Iri(ids.property(first))),
            "replaced_by" | "consider" => (self.tag(clause.tag), AnnotationValue::Iri(ids.iri(first))),
            "synonym" => {
                if let Some(kind) = clause.values.get(2) {
                    annotations
                        .push(annotation(self.tag("has_synonym_type"), AnnotationValue::Iri(ids.property(kind))));
                }
                let scope = clause.values.get(1).map_or("RELATED", |scope| scope);
                (if SCOPES.contains(&scope) { self.tag(scope) } else { ids.property(scope) }, text(first))
            }
            "xref" => {
                annotations.extend(clause.values.get(1).map(|description| annotation(Iri::LABEL, text(description))));
                (self.tag("xref"), text(first))
            }
            tag if tags::lookup(tag, subject.section).1 == Shape::Boolean => {
                (self.tag(tag), AnnotationValue::Literal(Literal::typed(first, Iri::BOOLEAN)))
            }
            tag => (self.tag(tag), text(first)),
        };
        self.add(Axiom::AnnotationAssertion { property, subject: subject.iri, value }, annotations);
    }
}
