//! Lowers a chunk of OBO to the model, a statement for each line. The lines of one definition are one statement.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::clause::{Clause, Section, Value};
use super::ids::Ids;
use super::parser::{Line, Stanza, stanzas};
use super::scope::{DEFINING_TAGS, key};
use super::tags::{LOGICAL_QUALIFIERS, PROPERTIES};
use crate::formats::canonical::sort_annotated;
use crate::formats::error::excerpt;
use crate::formats::reading::kept;
use crate::formats::{
    Detail, ErrorCode, Keep, Lowered, Mention, Place, Statement, StatementKind, SyntaxError, Usage, causes, span,
    subject,
};
use crate::model::{Annotated, Annotation, AnnotationValue, Axiom, EntityKind, Iri, Literal};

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

pub struct Lowering<'a> {
    pub chunk: &'a str,
    pub ids: &'a Ids,
    pub detail: Detail,
    /// Of the anonymous individuals.
    pub scope: u32,
    pub out: Lowered,
    /// The property of each tag that was used.
    tags: FxHashMap<String, Iri>,
    /// The line that is being lowered.
    pub line: Range<usize>,
}

pub fn lower(chunk: &str, place: Place, ids: &Ids, scope: u32, detail: Detail) -> Lowered {
    let mut lowering = Lowering::new(chunk, ids, scope, detail);
    for stanza in stanzas(chunk, |_, _| true) {
        match stanza.section {
            Section::Header if place.is_first => lowering.header(&stanza),
            Section::Header => {}
            _ => lowering.stanza(&stanza),
        }
    }
    lowering.declare_tags();
    let mut lowered = lowering.out;
    let is_cut = |error: &&mut SyntaxError| place.is_last && usize::from(error.range.end()) == chunk.len();
    for error in lowered.errors.iter_mut().filter(is_cut).filter(|it| it.message.ends_with("the end of the line")) {
        error.message += ": the file seems truncated";
    }
    lowered
}

/// What some lines say in a stanza, or else in the header, in canonical order. None if one has an error.
pub fn meaning(ids: &Ids, subject: Option<Subject>, lines: &[String]) -> Option<Lowered> {
    let (chunk, section) = (lines.join("\n"), subject.map_or(Section::Header, |subject| subject.section));
    let mut start = 0;
    let parsed = lines.iter().map(|text| {
        let range = start..start + text.len();
        start = range.end + 1;
        let clause = super::clause::parse(text, section).transpose().filter(|_| !text.contains(['\r', '\n']))?;
        Some(Line { range, text, clause })
    });
    let lines: Vec<Line> = parsed.collect::<Option<_>>()?;
    let mut lowering = Lowering::new(&chunk, ids, 0, Detail::Axioms(Keep::Everything));
    let definitions = subject.map(|subject| lowering.definitions(subject, &lines));
    for line in &lines {
        match subject.zip(definitions.as_ref()) {
            Some((subject, definitions)) => lowering.line_of(subject, line, definitions),
            None => lowering.header_line(line),
        }
    }
    let mut lowered = lowering.out;
    for axiom in &mut lowered.axioms {
        sort_annotated(axiom);
    }
    lowered.errors.is_empty().then_some(lowered)
}

impl<'a> Lowering<'a> {
    fn new(chunk: &'a str, ids: &'a Ids, scope: u32, detail: Detail) -> Lowering<'a> {
        Lowering { chunk, ids, detail, scope, out: Lowered::default(), tags: FxHashMap::default(), line: 0..0 }
    }

    /// Whether what the OWL API adds of its own is wanted: declarations of targets, and of the tags' properties.
    pub fn is_whole(&self) -> bool {
        self.detail == Detail::Axioms(Keep::Everything)
    }

    pub fn add(&mut self, axiom: Axiom, annotations: Vec<Annotation>) {
        self.out.axioms.extend(kept(self.detail.keep(), axiom, annotations));
    }

    pub fn assert(&mut self, property: Iri, subject: Iri, value: AnnotationValue) {
        self.add(Axiom::AnnotationAssertion { property, subject, value }, Vec::new());
    }

    /// Records that a value of the current line names `iri`.
    pub fn mention(&mut self, value: &Value, iri: Iri, kind: Option<EntityKind>) -> Iri {
        if self.detail == Detail::Mentions {
            let (start, quote) = (self.line.start, usize::from(value.is_quoted));
            let range = span(start + value.range.start + quote, start + value.range.end - quote);
            self.out.mentions.push(Mention { range, iri, kind, usage: Usage::Used, hint: None });
        }
        iri
    }

    pub fn tag(&mut self, tag: &str) -> Iri {
        if let Some(&iri) = self.tags.get(tag) {
            return iri;
        }
        let known = PROPERTIES.iter().find(|entry| entry.0 == tag);
        let iri =
            known.map_or_else(|| self.ids.custom_tag(tag), |(_, namespace, name, _)| Iri::joined(namespace, name));
        self.tags.insert(tag.to_owned(), iri);
        iri
    }

    /// Declares and labels the properties of the tags that were used.
    fn declare_tags(&mut self) {
        if !self.is_whole() {
            return;
        }
        let (mut tags, first_axiom) = (self.tags.drain().collect::<Vec<_>>(), self.out.axioms.len());
        tags.sort_unstable();
        for (tag, iri) in tags {
            self.add(Axiom::Declaration(EntityKind::AnnotationProperty.entity(iri)), Vec::new());
            if let Some((.., label)) = PROPERTIES.iter().find(|entry| entry.0 == tag && !entry.3.is_empty()) {
                self.assert(Iri::LABEL, iri, text(label));
            }
        }
        self.out.push_statement(span(self.chunk.len(), self.chunk.len()), StatementKind::Axiom, first_axiom, 0);
    }

    /// The xrefs and qualifiers of a clause.
    pub fn annotations(&mut self, clause: &Clause) -> Vec<Annotation> {
        let xrefs = clause.xrefs.iter().map(|xref| ("xref", &**xref));
        let qualifiers = clause.qualifiers.iter().map(|(name, value)| (&**name, &**value));
        let all = xrefs.chain(qualifiers.filter(|(name, _)| !LOGICAL_QUALIFIERS.contains(name)));
        all.map(|(tag, value)| annotation(self.tag(tag), text(value))).collect()
    }

    /// Lowers a line with `lower`, which gives the kind of its statement. That is about the mention with the number `subject`.
    pub fn statement(
        &mut self,
        line: &Line,
        subject: Option<u32>,
        lower: impl FnOnce(&mut Self, &Clause) -> Result<StatementKind, &'static str>,
    ) {
        let (first_axiom, first_mention) = (self.out.axioms.len(), self.out.mentions.len());
        let (start, end) = (line.range.start, line.range.start + line.text.trim_end().len());
        let first = (line.range.end - line.text.trim_start().len()).min(end);
        self.line = line.range.clone();
        let comment = line.clause.as_ref().ok().and_then(|clause| clause.comment);
        let head_end = comment.map_or(end, |at| start + line.text[..at].trim_end().len());
        let outcome = match &line.clause {
            Ok(clause) => lower(self, clause).map_err(|reason| {
                let values: Vec<&str> = clause.values.iter().map(|value| &**value).collect();
                let message = format!("`{}: {}` {reason}", clause.tag, excerpt(&values.join(" ")));
                SyntaxError::new(span(first, head_end), message).with_code(ErrorCode::NotOwl)
            }),
            Err((at, cause)) => {
                let at = if start + at < end { start + at } else { self.chunk.floor_char_boundary(end - 1) };
                Err(causes::explained(self.chunk, SyntaxError::new(span(at, end), cause)))
            }
        };
        let kind = outcome.unwrap_or_else(|error| {
            self.out.axioms.truncate(first_axiom);
            self.out.errors.push(error);
            StatementKind::Broken
        });
        let mentions = &mut self.out.mentions[first_mention..];
        mentions.sort_by_key(|mention| mention.range.start());
        // The comment is the label of the last id, if the clause ends with one.
        let last = line.clause.as_ref().ok().and_then(|clause| clause.values.last());
        let labelled = last.and_then(|last| {
            mentions.iter_mut().find(|it| it.range == span(start + last.range.start, start + last.range.end))
        });
        if let Some((mention, at)) = labelled.zip(comment) {
            mention.hint = Some(span(start + at, end));
        }
        let usage = self.out.axioms.get(first_axiom).map_or(Usage::Used, |first| match *first.axiom {
            // It is that of an `alt_id`.
            Axiom::Declaration(_) if kind != StatementKind::Declaration => Usage::Used,
            _ => self::subject(&first.axiom).map_or(Usage::Used, |(_, usage)| usage),
        });
        let (range, axioms) = (span(first, end), first_axiom as u32..self.out.axioms.len() as u32);
        self.out.statements.push(Statement {
            range,
            head_end: span(first, head_end).end(),
            kind,
            axioms,
            subject,
            usage,
        });
    }

    fn broken(&mut self, range: Range<usize>, message: Option<&str>) {
        let range = span(range.start, range.end);
        self.out.errors.extend(message.map(|message| SyntaxError::new(range, message)));
        self.out.push_statement(range, StatementKind::Broken, self.out.axioms.len(), self.out.mentions.len());
    }

    fn stanza(&mut self, stanza: &Stanza) {
        let (section, ids) = (stanza.section, self.ids);
        let opening = stanza.title.clone().or(stanza.lines.first().map(|line| line.range.clone())).unwrap_or_default();
        self.out.errors.extend(stanza.fault.iter().map(|it| SyntaxError::new(span(opening.start, opening.end), it)));
        let Some(id) = stanza.id() else {
            let is_explained = stanza.fault.is_some() || stanza.lines.iter().any(|line| line.clause.is_err());
            self.broken(opening, (!is_explained).then_some("this stanza has no `id`"));
            for line in &stanza.lines {
                self.statement(line, None, |_, _| Ok(StatementKind::Broken));
            }
            return;
        };
        let (kind, iri) = match section {
            Section::Typedef if ids.typedefs.get(id).is_some_and(|typedef| typedef.is_metadata) => {
                (EntityKind::AnnotationProperty, ids.property(id))
            }
            Section::Typedef => (EntityKind::Role, ids.property(id)),
            Section::Instance => (EntityKind::Individual, ids.iri(id)),
            _ => (EntityKind::Class, ids.iri(id)),
        };
        let shared = Some(&ids.repeated).filter(|all| !all.is_empty()).and_then(|all| all.get(&key(section, id)));
        let has_namespace = shared.map_or_else(|| stanza.values("namespace").next().is_some(), |it| it.has_namespace);
        let subject = Subject { section, kind, iri };
        let together = shared.map(|shared| format!("[Term]\n{}", shared.definition));
        let definitions = match together.as_deref().and_then(|text| stanzas(text, |_, _| true).last()) {
            Some(together) => self.definitions(subject, &together.lines),
            None => self.definitions(subject, &stanza.lines),
        };

        let (first_statement, mut own) = (self.out.statements.len(), None);
        for line in &stanza.lines {
            if own.is_none() && line.clause.as_ref().is_ok_and(|clause| clause.tag == "id") {
                own = Some(self.out.mentions.len() as u32);
                self.statement(line, None, |it, clause| Ok(it.declaration(subject, clause, has_namespace)));
            } else {
                self.line_of(subject, line, &definitions);
            }
        }
        let statements = &mut self.out.statements[first_statement..];
        for statement in statements.iter_mut().filter(|_| self.detail == Detail::Mentions) {
            statement.subject = own;
        }
        if let Some((first, title)) = statements.first_mut().zip(stanza.title.as_ref()) {
            first.range = first.range.cover(span(title.start, title.end));
        }
    }

    fn declaration(&mut self, subject: Subject, clause: &Clause, has_namespace: bool) -> StatementKind {
        let (id, ids, Subject { section, kind, iri }) = (clause.value(0), self.ids, subject);
        self.mention(&clause.values[0], iri, Some(kind));
        self.mark_declared();
        self.add(Axiom::Declaration(kind.entity(iri)), Vec::new());
        if self.detail.keep() == Keep::Everything {
            let shorthand = ids.expansion(id).filter(|_| section == Section::Typedef).map(|_| ("shorthand", id));
            let namespace = ids.default_namespace.as_deref().filter(|_| !has_namespace).map(|it| ("namespace", it));
            for (tag, value) in shorthand.into_iter().chain(namespace) {
                let property = self.tag(tag);
                self.assert(property, iri, text(value));
            }
            self.annotate(subject, clause);
        }
        StatementKind::Declaration
    }

    /// The last mention is the one that introduces its entity.
    pub fn mark_declared(&mut self) {
        if let Some(mention) = self.out.mentions.last_mut() {
            mention.usage = Usage::Declared;
        }
    }

    /// Any line of a stanza but its `id`.
    pub fn line_of(&mut self, subject: Subject, line: &Line, definitions: &[Option<Annotated>; 2]) {
        let defining = DEFINING_TAGS.iter().position(|tag| line.has_tag(tag));
        let Some(which) = defining.filter(|_| subject.kind == EntityKind::Class) else {
            return self.statement(line, None, |it, clause| it.clause(subject, clause).map(|()| StatementKind::Axiom));
        };
        let definition = definitions[which].as_ref();
        let is_this = |above: &Statement| self.out.axioms_of(above).first().is_some_and(|it| Some(it) == definition);
        let goes_on = self.out.statements.last().is_some_and(is_this);
        self.statement(line, None, |it, clause| {
            it.note_idle_qualifiers(subject, clause);
            it.out.axioms.extend(definition.filter(|_| !goes_on).cloned());
            it.operand(clause).map(|_| if definition.is_some() { StatementKind::Axiom } else { StatementKind::Broken })
        });
        if goes_on && let [.., above, last] = &mut self.out.statements[..] {
            (above.range, above.head_end, above.axioms.end) =
                (above.range.cover(last.range), last.head_end, last.axioms.end);
            self.out.statements.pop();
        }
    }
}
