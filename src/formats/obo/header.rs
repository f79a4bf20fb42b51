//! What the clauses of the header mean.

use rowan::{TextRange, TextSize};

use super::clause::{Clause, Value};
use super::ids::Ids;
use super::lower::{Lowering, text};
use super::parser::{Line, Stanza};
use crate::formats::functional::{self, Namespaces};
use crate::formats::prefixes::OBO;
use crate::formats::references::has_scheme;
use crate::formats::{Detail, ErrorCode, Mention, OntologyHeader, Place, Statement, StatementKind, SyntaxError, span};
use crate::model::{Annotation, AnnotationValue, Axiom, EntityKind, Import, Iri};

/// The ontology IRI and the version IRI.
fn names(header: &Stanza, ids: &Ids) -> (Iri, Option<Iri>) {
    let Some(name) = &ids.ontology else { return (Iri::joined(OBO, "TEMP"), None) };
    let version = header.values("data-version").next();
    let version = version.map(|it| Iri::joined(OBO, &format!("{name}/{}/{name}.owl", it.replace(' ', "%20"))));
    (if name.contains(':') { Iri::new(name) } else { Iri::joined(OBO, &format!("{name}.owl")) }, version)
}

/// For each byte of a value and for its end, the offset in the line that it comes from.
fn origins(line: &str, value: &Value) -> Vec<usize> {
    let (mut origins, mut at) = (Vec::with_capacity(value.len() + 1), value.range.start);
    while origins.len() < value.len() {
        origins.push(at);
        at += if line.as_bytes()[at] == b'\\' { 2 } else { 1 };
    }
    origins.push(at);
    origins
}

/// `dd:MM:yyyy HH:mm`, with the zeros that the file may leave out.
fn padded_date(date: &str) -> Option<String> {
    let numbers: Vec<u32> = date.split([':', ' ']).take(5).map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let [day, month, year, hour, minute] = numbers[..] else { return None };
    Some(format!("{day:02}:{month:02}:{year:04} {hour:02}:{minute:02}"))
}

impl Lowering<'_> {
    pub fn header(&mut self, header: &Stanza) {
        let (iri, version) = names(header, self.ids);
        let range = header.lines.iter().find(|line| line.has_tag("ontology")).map_or(0..0, |line| line.range.clone());
        let range = span(range.start, range.end);
        self.out.ontologies.push(OntologyHeader { range, iri: Some(iri), version, annotations: Vec::new() });
        for line in &header.lines {
            match &line.clause {
                Ok(clause) if clause.tag == "owl-axioms" && !clause.value(0).is_empty() => {
                    self.owl_axioms(line, &clause.values[0])
                }
                _ => self.header_line(line),
            }
        }
    }

    pub fn header_line(&mut self, line: &Line) {
        let defines = line.clause.as_ref().is_ok_and(|clause| matches!(clause.tag, "subsetdef" | "synonymtypedef"));
        let subject = (defines && self.detail == Detail::Mentions).then_some(self.out.mentions.len() as u32);
        self.statement(line, subject, |it, clause| {
            if defines {
                it.property_definition(clause)
            } else {
                it.header_clause(clause)
            }
            Ok(if defines { StatementKind::Axiom } else { StatementKind::Header })
        });
    }

    fn header_clause(&mut self, clause: &Clause) {
        let given = &clause.values[0];
        let (property, value) = match clause.tag {
            "ontology" | "data-version" | "idspace" | "owl-axioms" => return,
            "import" => {
                let range = span(self.line.start + given.range.start, self.line.start + given.range.end);
                let import =
                    if has_scheme(given) { Import::Iri(Iri::new(given)) } else { Import::Path(given.to_string()) };
                return self.out.imports.push((range, import));
            }
            "property_value" => self.property_value(clause),
            "remark" => (Iri::COMMENT, text(given)),
            "date" => (self.tag("date"), text(padded_date(given).as_deref().unwrap_or(given))),
            tag => (self.tag(tag), text(given)),
        };
        let annotations = vec![Annotation { property, value, annotations: self.annotations(clause).into() }];
        let range = span(self.line.start, self.line.end);
        self.out.ontologies.push(OntologyHeader { range, iri: None, version: None, annotations });
    }

    fn property_definition(&mut self, clause: &Clause) {
        let property = self.property(&clause.values[0], Some(EntityKind::AnnotationProperty));
        self.mark_declared();
        let (parent, annotations) = (self.tag(clause.tag), self.annotations(clause));
        self.add(Axiom::SubAnnotationProperty(property, parent), annotations);
        let description = self.tag(if clause.tag == "subsetdef" { "comment" } else { "name" });
        self.assert(description, property, text(clause.value(1)));
        if let Some(scope) = clause.values.get(2).filter(|_| clause.tag == "synonymtypedef") {
            let (has_scope, scope) = (self.tag("scope"), self.tag(scope));
            self.assert(has_scope, property, AnnotationValue::Iri(scope));
        }
    }

    /// An ontology in functional syntax, with all that OBO has no tag for. Its statements keep their places in the line.
    fn owl_axioms(&mut self, line: &Line, value: &Value) {
        let namespaces = Namespaces::new(&functional::header(value).prefixes, self.scope);
        let inner = functional::lower(value, Place::WHOLE, &namespaces, false, self.detail);
        let origins = origins(line.text, value);
        let offset = |at: TextSize| TextSize::new((line.range.start + origins[usize::from(at)]) as u32);
        let moved = |range: TextRange| TextRange::new(offset(range.start()), offset(range.end()));
        let out = &mut self.out;
        let (first_axiom, first_mention) = (out.axioms.len() as u32, out.mentions.len() as u32);
        out.statements.extend(inner.statements.into_iter().map(|it| Statement {
            range: moved(it.range),
            head_end: offset(it.head_end),
            axioms: first_axiom + it.axioms.start..first_axiom + it.axioms.end,
            subject: it.subject.map(|subject| first_mention + subject),
            ..it
        }));
        out.axioms.extend(inner.axioms);
        // The OWL API writes these axioms without the labels of the rest, so its headings repeat the ids.
        out.mentions.extend(inner.mentions.into_iter().map(|it| Mention { range: moved(it.range), hint: None, ..it }));
        out.imports.extend(inner.imports.into_iter().map(|(range, import)| (moved(range), import)));
        for header in inner.ontologies {
            out.ontologies[0].version = header.version.or(out.ontologies[0].version);
            out.ontologies.push(OntologyHeader { range: moved(header.range), iri: None, version: None, ..header });
        }
        out.warnings.extend(inner.warnings.into_iter().map(|it| SyntaxError { range: moved(it.range), ..it }));
        out.errors.extend(inner.errors.into_iter().map(|error| {
            let code = if error.code == ErrorCode::UnknownPrefix { ErrorCode::Syntax } else { error.code };
            SyntaxError::new(moved(error.range), format!("in `owl-axioms`: {error}")).with_code(code)
        }));
    }
}
