//! What the clauses of the header mean.

use super::clause::Clause;
use super::ids::Ids;
use super::stanza::{Translator, text};
use crate::formats::prefixes::OBO;
use crate::formats::references::has_scheme;
use crate::formats::{Error, Options, Remark, functional};
use crate::model::{Annotation, AnnotationValue, Axiom, Import, Iri};

fn first(header: &[Clause], tag: &str) -> Option<String> {
    header.iter().find(|clause| clause.tag == tag).map(|clause| clause.value(0).to_owned())
}

/// What the header says about ids.
pub fn ids(header: &[Clause]) -> Ids {
    let spaces = header.iter().filter(|clause| clause.tag == "idspace");
    Ids {
        ontology: first(header, "ontology").map(|name| name.replace(' ', "%20")),
        spaces: spaces.map(|clause| (clause.value(0).to_owned(), clause.value(1).to_owned())).collect(),
        default_namespace: first(header, "default-namespace"),
        view_relation: first(header, "logical-definition-view-relation"),
        ..Ids::default()
    }
}

/// The ontology IRI and the version IRI.
pub fn names(header: &[Clause]) -> (Iri, Option<Iri>) {
    let Some(name) = ids(header).ontology else { return (Iri::joined(OBO, "TEMP"), None) };
    let version = first(header, "data-version")
        .map(|version| Iri::joined(OBO, &format!("{name}/{}/{name}.owl", version.replace(' ', "%20"))));
    (if name.contains(':') { Iri::new(&name) } else { Iri::joined(OBO, &format!("{name}.owl")) }, version)
}

/// `dd:MM:yyyy HH:mm`, with the zeros that the file may leave out.
fn padded_date(date: &str) -> Option<String> {
    let numbers: Vec<u32> = date.split([':', ' ']).take(5).map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let [day, month, year, hour, minute] = numbers[..] else { return None };
    Some(format!("{day:02}:{month:02}:{year:04} {hour:02}:{minute:02}"))
}

impl Translator<'_> {
    pub fn header(&mut self, header: &[Clause], options: &Options) -> Result<(), Error> {
        let (iri, version) = names(header);
        (self.reading.document.iri, self.reading.document.version) = (Some(iri), version);
        for clause in header {
            self.line = clause.line;
            match clause.tag {
                "owl-axioms" => self.owl_axioms(clause.value(0), options)?,
                _ => self.header_clause(clause),
            }
        }
        Ok(())
    }

    pub fn header_clause(&mut self, clause: &Clause) {
        let value = clause.value(0);
        let (property, value) = match clause.tag {
            "ontology" | "data-version" => return,
            "idspace" => return self.reading.document.prefixes.push((value.to_owned(), clause.value(1).to_owned())),
            "import" => {
                self.reading.import_lines.push(clause.line);
                let import =
                    if has_scheme(value) { Import::Iri(Iri::new(value)) } else { Import::Path(value.to_owned()) };
                return self.reading.document.imports.push(import);
            }
            "subsetdef" | "synonymtypedef" => return self.property_definition(clause),
            "property_value" => self.property_value(clause),
            "remark" => (Iri::COMMENT, text(value)),
            "date" => (self.tag("date"), text(padded_date(value).as_deref().unwrap_or(value))),
            tag => (self.tag(tag), text(value)),
        };
        let annotations = self.annotations(clause).into();
        self.reading.document.annotations.push(Annotation { property, value, annotations });
    }

    fn property_definition(&mut self, clause: &Clause) {
        let property = self.ids.property(clause.value(0));
        let (parent, annotations) = (self.tag(clause.tag), self.annotations(clause));
        self.add(Axiom::SubAnnotationProperty(property, parent), annotations);
        let description = self.tag(if clause.tag == "subsetdef" { "comment" } else { "name" });
        self.assert(description, property, text(clause.value(1)));
        if let Some(scope) = clause.values.get(2).filter(|_| clause.tag == "synonymtypedef") {
            let (has_scope, scope) = (self.tag("scope"), self.tag(scope));
            self.assert(has_scope, property, AnnotationValue::Iri(scope));
        }
    }

    /// An ontology in functional syntax, with all that OBO has no tag for.
    fn owl_axioms(&mut self, text: &str, options: &Options) -> Result<(), Error> {
        if text.is_empty() {
            return Ok(());
        }
        let line = self.line;
        let mut rest = functional::read(text, options)
            .map_err(|error| Error::on_line(line, format!("in `owl-axioms`, at {error}")))?;
        rest.lines.fill(line);
        rest.import_lines.fill(line);
        rest.omissions.iter_mut().for_each(|omission: &mut Remark| omission.line = line);
        let document = &mut self.reading.document;
        document.version = rest.document.version.or(document.version);
        document.prefixes.extend(rest.document.prefixes.extract_if(.., |(name, _)| name.is_empty()));
        self.reading.append(rest);
        Ok(())
    }
}
