//! What the clauses of a stanza mean.

use rustc_hash::FxBuildHasher;

use super::clause::{Clause, Value};
use super::lower::{Lowering, Subject, annotation, text};
use super::parser::Line;
use super::scope::DEFINING_TAGS;
use super::tags::{self, CHARACTERISTICS, LOGICAL_QUALIFIERS, SCOPES, Shape};
use crate::formats::error::excerpt;
use crate::formats::prefixes::OBO;
use crate::formats::reading::{kept, typed_literal};
use crate::formats::{ErrorCode, Keep, SyntaxError, span};
use crate::model::{Annotated, AnnotationValue, Axiom, Bound, Concept, EntityKind, Iri, Literal, Role};

fn check_counts(clause: &Clause) -> Result<(), &'static str> {
    let is_count = |name: &str| name.ends_with("ardinality") && LOGICAL_QUALIFIERS.contains(&name);
    match clause.qualifiers.iter().any(|(name, value)| is_count(name) && value.parse::<u32>().is_err()) {
        true => Err("has a cardinality that is not a number"),
        false => Ok(()),
    }
}

impl Lowering<'_> {
    fn name(&mut self, id: &Value, kind: Option<EntityKind>) -> Iri {
        self.mention(id, self.ids.iri(id), kind)
    }

    pub fn property(&mut self, id: &Value, kind: Option<EntityKind>) -> Iri {
        self.mention(id, self.ids.property(id), kind)
    }

    fn class(&mut self, id: &Value) -> Concept {
        Concept::class(self.name(id, Some(EntityKind::Class)))
    }

    fn role(&mut self, id: &Value) -> Role {
        Role::named(self.property(id, Some(EntityKind::Role)))
    }

    pub fn property_value(&mut self, clause: &Clause) -> (Iri, AnnotationValue) {
        let given = &clause.values[1];
        let value = match clause.values.get(2) {
            Some(datatype) => AnnotationValue::Literal(typed_literal(given, self.ids.iri(datatype))),
            None if given.is_quoted && given.contains(' ') => text(given),
            None => AnnotationValue::Iri(self.property(given, None)),
        };
        (self.property(&clause.values[0], Some(EntityKind::AnnotationProperty)), value)
    }

    pub fn clause(&mut self, subject: Subject, clause: &Clause) -> Result<(), &'static str> {
        check_counts(clause)?;
        self.note_idle_qualifiers(subject, clause);
        let (iri, first, last) = (subject.iri, &clause.values[0], &clause.values[clause.values.len() - 1]);
        let (role, ids) = (Role::named(iri), self.ids);
        let axiom = match (subject.kind, clause.tag) {
            (_, "relationship") if !ids.metadata.is_empty() && ids.metadata.contains(&ids.iri(first)) => {
                Axiom::AnnotationAssertion {
                    property: self.name(first, Some(EntityKind::AnnotationProperty)),
                    subject: iri,
                    value: AnnotationValue::Iri(self.name(last, None)),
                }
            }
            (EntityKind::Class, "is_a") => Axiom::SubClass(self.qualified(iri, clause)?, self.class(first)),
            (EntityKind::Class, "relationship") => {
                Axiom::SubClass(self.qualified(iri, clause)?, self.restriction(first, last, clause))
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
                if &**first == "true"
                    && let Some((_, which)) = CHARACTERISTICS.iter().find(|entry| entry.0 == tag) =>
            {
                Axiom::Characteristic(role, *which)
            }
            (EntityKind::Role, "relationship" | "intersection_of" | "union_of")
            | (EntityKind::AnnotationProperty, "is_a") => {
                let tag = clause.tag;
                self.warn(format!(
                    "`{tag}` has no meaning in OWL in this `[Typedef]`, and is skipped as the OWL API skips it"
                ));
                return Ok(());
            }

            (EntityKind::Individual, "instance_of") => Axiom::ClassAssertion(iri, self.class(first)),
            (EntityKind::Individual, "relationship") => {
                Axiom::RoleAssertion(self.role(first), iri, self.name(last, Some(EntityKind::Individual)))
            }
            _ => {
                if let Some(doubt) = tags::doubt(clause.tag, subject.section) {
                    self.warn(format!(
                        "`{}` {doubt}, and is read as an annotation, which has no logical meaning",
                        excerpt(clause.tag)
                    ));
                }
                self.annotate(subject, clause);
                return Ok(());
            }
        };
        let mut annotations = self.annotations(clause);
        if clause.tag == "equivalent_to_chain" {
            annotations.push(annotation(Iri::joined(OBO, "IAO_isReversiblePropertyChain"), text("true")));
        }
        let first_axiom = self.out.statements.last().map_or(0, |above| above.axioms.end as usize);
        let implied = self.out.axioms.len() - first_axiom;
        self.add(axiom, annotations);
        self.out.axioms[first_axiom..].rotate_left(implied);
        Ok(())
    }

    fn warn(&mut self, message: String) {
        let warning = SyntaxError::new(span(self.line.start, self.line.end), message);
        self.out.warnings.push(warning.with_code(ErrorCode::Reading));
    }

    /// Warns of the qualifiers that would change the meaning of another line, but not of this one.
    pub fn note_idle_qualifiers(&mut self, subject: Subject, clause: &Clause) {
        let is_class = subject.kind == EntityKind::Class;
        let counts = |name: &str| match name {
            "gci_relation" | "gci_filler" => {
                matches!(clause.tag, "is_a" | "relationship" | "disjoint_from" | "equivalent_to")
                    && clause.qualifier("gci_relation").is_some()
            }
            _ => matches!(clause.tag, "relationship" | "intersection_of" | "union_of") && clause.values.len() == 2,
        };
        for (name, _) in &clause.qualifiers {
            if LOGICAL_QUALIFIERS.contains(&&**name) && !(is_class && counts(name)) {
                self.warn(format!(
                    "the qualifier `{name}` has no meaning on this line, and is skipped as the OWL API skips it"
                ));
            }
        }
    }

    /// The stanza's class, narrowed by the clause's `gci_relation` and `gci_filler`.
    fn qualified(&mut self, class: Iri, clause: &Clause) -> Result<Concept, &'static str> {
        let Some(relation) = clause.qualifier("gci_relation").filter(|relation| !relation.is_empty()) else {
            return Ok(Concept::class(class));
        };
        let filler = clause.qualifier("gci_filler").ok_or("has a `gci_relation` without a `gci_filler`")?;
        Ok(Concept::and([Concept::class(class), self.restriction(relation, filler, &Clause::default())]))
    }

    fn restriction(&mut self, relation: &Value, target: &Value, clause: &Clause) -> Concept {
        let (role, name) = (self.role(relation), self.name(target, Some(EntityKind::Class)));
        let is_class_level = self.ids.typedefs.get(&**relation).is_some_and(|typedef| typedef.is_class_level);
        if self.is_whole() || is_class_level {
            self.add(Axiom::Declaration(EntityKind::Class.entity(name)), Vec::new());
        }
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
            _ if is_class_level => Concept::HasValue(role, name),
            _ => Concept::exists(role, filler()),
        }
    }

    /// What a line of a definition adds to it.
    pub fn operand(&mut self, clause: &Clause) -> Result<Concept, &'static str> {
        check_counts(clause)?;
        match &clause.values[..] {
            [class] => Ok(self.class(class)),
            [relation, target] => Ok(self.restriction(relation, target, clause)),
            _ => Err("has no form in OWL"),
        }
    }

    /// The one equivalence that all `intersection_of` lines make up, and that of the `union_of` lines.
    /// There is none if a line has an error, since the others alone would define another class.
    pub fn definitions(&mut self, subject: Subject, lines: &[Line]) -> [Option<Annotated>; 2] {
        if subject.kind != EntityKind::Class {
            return [None, None];
        }
        let (axioms, mentions) = (self.out.axioms.len(), self.out.mentions.len());
        let joins: [fn(Vec<Concept>) -> Concept; 2] = [Concept::and, Concept::or];
        let definitions = [0, 1].map(|which| {
            let (mut operands, mut annotations) = (indexmap::IndexSet::<_, FxBuildHasher>::default(), Vec::new());
            for line in lines.iter().filter(|line| line.has_tag(DEFINING_TAGS[which])) {
                let clause = line.clause.as_ref().ok()?;
                annotations.extend(self.annotations(clause));
                operands.insert(self.operand(clause).ok()?);
            }
            annotations.sort_unstable();
            annotations.dedup();
            let body = joins[which](Some(operands).filter(|all| !all.is_empty())?.into_iter().collect());
            let body = match &self.ids.view_relation {
                Some(view) => Concept::exists(Role::named(self.ids.iri(view)), body),
                None => body,
            };
            kept(
                self.detail.keep(),
                Axiom::EquivalentClasses(Box::new([Concept::class(subject.iri), body])),
                annotations,
            )
        });
        // Each line records its own when its turn comes.
        self.out.axioms.truncate(axioms);
        self.out.mentions.truncate(mentions);
        definitions
    }

    /// An `alt_id` is an entity of its own: one that was merged into the subject.
    fn merged(&mut self, subject: Subject, id: &Value) {
        let iri = self.name(id, Some(subject.kind));
        self.mark_declared();
        self.add(Axiom::Declaration(subject.kind.entity(iri)), Vec::new());
        self.assert(Iri::DEPRECATED, iri, AnnotationValue::Literal(Literal::typed("true", Iri::BOOLEAN)));
        if self.detail.keep() == Keep::Everything {
            self.assert(Iri::joined(OBO, "IAO_0100001"), iri, AnnotationValue::Iri(subject.iri));
            self.assert(Iri::joined(OBO, "IAO_0000231"), iri, AnnotationValue::Iri(Iri::joined(OBO, "IAO_0000227")));
        }
    }

    pub fn annotate(&mut self, subject: Subject, clause: &Clause) {
        let is_alternative = clause.tag == "alt_id" && subject.kind != EntityKind::AnnotationProperty;
        let is_kept = self.detail.keep() == Keep::Everything || matches!(clause.tag, "name" | "is_obsolete");
        if is_kept && !(is_alternative && subject.kind == EntityKind::Role) {
            self.assertion(subject, clause);
        }
        if is_alternative {
            self.merged(subject, &clause.values[0]);
        }
    }

    fn assertion(&mut self, subject: Subject, clause: &Clause) {
        let (ids, first) = (self.ids, &clause.values[0]);
        // It matters only where the whole file is written again.
        if clause.describes_xref && self.is_whole() {
            self.warn(
                "the description of an xref in `[…]` has no place in OWL, and is skipped as the OWL API skips it"
                    .into(),
            );
        }
        let mut annotations = self.annotations(clause);
        let (property, value) = match clause.tag {
            "property_value" => self.property_value(clause),
            "subset" => (self.tag("subset"), AnnotationValue::Iri(self.property(first, None))),
            "replaced_by" | "consider" => (self.tag(clause.tag), AnnotationValue::Iri(self.name(first, None))),
            "synonym" => {
                if let Some(kind) = clause.values.get(2) {
                    annotations.push(annotation(
                        self.tag("has_synonym_type"),
                        AnnotationValue::Iri(self.property(kind, None)),
                    ));
                }
                let scope = clause.values.get(1).map_or("RELATED", |scope| scope);
                (if SCOPES.contains(&scope) { self.tag(scope) } else { ids.property(scope) }, text(first))
            }
            "xref" => {
                annotations.extend(clause.values.get(1).map(|description| annotation(Iri::LABEL, text(description))));
                (self.tag("xref"), text(first))
            }
            tag if tags::lookup(tag, subject.section).1 == Shape::Boolean => {
                (self.tag(tag), AnnotationValue::Literal(Literal::typed(&**first, Iri::BOOLEAN)))
            }
            tag => (self.tag(tag), text(first)),
        };
        self.add(Axiom::AnnotationAssertion { property, subject: subject.iri, value }, annotations);
    }
}
