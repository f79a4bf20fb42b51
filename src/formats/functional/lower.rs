//! Parses a chunk of functional syntax, and lowers it to the model.
//!
//! A statement with an error ends where the next line opens one. It is parsed once more up to there, so that the error
//! stands on its own lines.

use std::ops::Range;

use super::lexer::{Lexer, Name, Resolve, keyword_at};
use crate::formats::lines::{line_break, lines};
use crate::formats::prefixes::Namespaces;
use crate::formats::reading::{VACUOUS, is_vacuous, kept};
use crate::formats::structure::{Fault, Keyword, Parser, Token, Tokens};
use crate::formats::{
    Detail, ErrorCode, Keep, Lowered, Mention, OntologyHeader, Place, Statement, StatementKind, SyntaxError, Usage,
    causes, span,
};
use crate::model::{EntityKind, Import, Iri, namespace};

const TRUNCATED: &str = "the end of the file: it is truncated, or a `)` is missing";

/// What the OWL API calls each kind of entity in a heading.
pub const HEADINGS: [(&str, EntityKind); 6] = [
    ("Annotation Property", EntityKind::AnnotationProperty),
    ("Object Property", EntityKind::Role),
    ("Data Property", EntityKind::DataProperty),
    ("Datatype", EntityKind::Datatype),
    ("Class", EntityKind::Class),
    ("Individual", EntityKind::Individual),
];

/// What the first chunk of a file says that bears on all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// Each name without its colon, and its namespace.
    pub prefixes: Vec<(String, String)>,
    /// Whether its lines end with a carriage return.
    pub has_returns: bool,
}

pub fn header(first_chunk: &str) -> Header {
    let namespaces = Namespaces::new(&[], 0);
    let place = Place { is_first: true, is_last: false };
    let mut lowering = Lowering::new(first_chunk, place, &namespaces, Detail::Axioms(Keep::Logic));
    while lowering.stage == Stage::Prefixes && lowering.parser.tokens.token() != Token::End {
        lowering.statement();
    }
    Header { prefixes: lowering.prefixes, has_returns: line_break(first_chunk) != "\n" }
}

pub fn lower(chunk: &str, place: Place, namespaces: &Namespaces, has_returns: bool, detail: Detail) -> Lowered {
    let mut lowering = Lowering::new(chunk, place, namespaces, detail);
    lowering.parser.tokens.drops_returns = has_returns;
    loop {
        lowering.headings();
        if lowering.parser.tokens.token() == Token::End {
            return lowering.finish();
        }
        lowering.statement();
    }
}

/// Resolves names, and holds what has been lowered.
struct Names<'a> {
    namespaces: &'a Namespaces,
    detail: Detail,
    out: Lowered,
}

impl<'a> Resolve<'a> for Names<'a> {
    /// It never fails, so that where a statement ends does not depend on the prefixes.
    fn resolve(&mut self, Name { spelling, offset, kind }: Name<'a>) -> Result<Iri, String> {
        let range = span(offset, offset + spelling.len());
        let iri = match self.namespaces.resolve(spelling) {
            Ok(iri) => iri,
            Err(message) => {
                let code = if spelling.contains(':') { ErrorCode::UnknownPrefix } else { ErrorCode::Syntax };
                self.out.errors.push(SyntaxError::new(range, message).with_code(code));
                return Ok(Iri::THING);
            }
        };
        // Older tools give each string its datatype, which would double the mentions.
        let is_plain = || kind == Some(EntityKind::Datatype) && iri.as_str().starts_with(namespace::XSD);
        if self.detail == Detail::Mentions && !is_plain() {
            self.out.mentions.push(Mention { range, iri, kind, usage: Usage::Used, hint: None });
        }
        Ok(iri)
    }
}

/// How far into its file the parser is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Prefixes,
    /// After `Ontology(`, among its imports and annotations.
    Header,
    Axioms,
    Closed,
}

/// How long the lists of a [`Lowered`] were when a statement began.
#[derive(Clone, Copy)]
struct Mark {
    start: usize,
    axioms: usize,
    mentions: usize,
    errors: usize,
    warnings: usize,
    ontologies: usize,
    imports: usize,
}

struct Lowering<'a> {
    text: &'a str,
    place: Place,
    parser: Parser<Lexer<'a, Names<'a>>>,
    stage: Stage,
    prefixes: Vec<(String, String)>,
    /// The errors of the frame around the statements.
    structural: Vec<SyntaxError>,
    /// The end of the last statement.
    done: usize,
}

impl<'a> Lowering<'a> {
    fn new(text: &'a str, place: Place, namespaces: &'a Namespaces, detail: Detail) -> Lowering<'a> {
        let parser = Parser::new(Lexer::new(text, 0, false, Names { namespaces, detail, out: Lowered::default() }));
        let stage = if place.is_first { Stage::Prefixes } else { Stage::Axioms };
        Lowering { text, place, parser, stage, prefixes: Vec::new(), structural: Vec::new(), done: 0 }
    }

    fn out(&mut self) -> &mut Lowered {
        &mut self.parser.tokens.resolve.out
    }

    fn mark(&mut self) -> Mark {
        let (start, out) = (self.parser.tokens.offset(), self.out());
        let (ontologies, imports) = (out.ontologies.len(), out.imports.len());
        Mark {
            start,
            axioms: out.axioms.len(),
            mentions: out.mentions.len(),
            errors: out.errors.len(),
            warnings: out.warnings.len(),
            ontologies,
            imports,
        }
    }

    /// Takes back what a statement said, but not its mentions and errors.
    fn retract(&mut self, mark: Mark) {
        let out = self.out();
        out.axioms.truncate(mark.axioms);
        out.warnings.truncate(mark.warnings);
        out.ontologies.truncate(mark.ontologies);
        out.imports.truncate(mark.imports);
    }

    fn is_at_line_start(&self, at: usize) -> bool {
        matches!(self.text[..at].trim_end_matches([' ', '\t']).bytes().last(), None | Some(b'\n' | b'\r'))
    }

    /// Whether the token at an offset is the file's last, and a `)` in column 0: that of `Ontology(`.
    fn is_closer(&self, at: usize) -> bool {
        self.place.is_last
            && self.text[at..].starts_with(')')
            && self.text[..at].ends_with(['\n', '\r'])
            && super::tokens(&self.text[at..]).nth(1).is_none()
    }

    fn statement(&mut self) {
        let (mark, stage) = (self.mark(), self.stage);
        self.parser.depth = 0;
        let outcome = self.parse();
        let mut end = self.parser.tokens.previous.end;
        // A statement that lacks its own `)` would take that of the ontology.
        let takes_closer = self.stage != Stage::Closed && self.is_closer(self.parser.tokens.previous.start);
        let kind = match outcome {
            Ok(kind) if !takes_closer => kind,
            _ => {
                end = self.recover(mark, stage);
                StatementKind::Broken
            }
        };
        let is_broken = self.out().errors.len() > mark.errors;
        if is_broken {
            self.retract(mark);
        }
        let kind = if is_broken { StatementKind::Broken } else { kind };
        self.out().push_statement(span(mark.start, end), kind, mark.axioms, mark.mentions);
        self.done = end;
    }

    fn parse(&mut self) -> Result<StatementKind, Box<Fault>> {
        let (start, keep) = (self.parser.tokens.offset(), self.parser.tokens.resolve.detail.keep());
        match self.parser.tokens.token() {
            Token::Open(Keyword::Prefix) if self.stage == Stage::Prefixes => self.prefix()?,
            Token::Open(Keyword::Ontology) if self.stage == Stage::Prefixes => self.ontology()?,
            Token::Open(Keyword::Import | Keyword::Annotation) if self.stage == Stage::Prefixes => {
                self.miss_ontology(Stage::Header);
                return self.parse();
            }
            Token::Open(keyword) if self.stage == Stage::Prefixes && !keyword.is_axiom() => {
                return Err(self.parser.expected("`Prefix(` or `Ontology(`"));
            }
            Token::Open(Keyword::Import) => {
                self.parser.open()?;
                let (range, iri) = self.unmentioned_iri()?;
                self.parser.close()?;
                self.out().imports.push((span(range.start, range.end), Import::Iri(iri)));
            }
            Token::Open(Keyword::Annotation) => {
                let annotations = vec![self.parser.annotation()?];
                let range = span(start, self.parser.tokens.previous.end);
                self.out().ontologies.push(OntologyHeader { range, iri: None, version: None, annotations });
            }
            Token::Close => self.close(),
            Token::Open(keyword) if keyword.is_axiom() => {
                self.miss_ontology(Stage::Axioms);
                if keyword == Keyword::AnnotationAssertion && keep == Keep::Logic {
                    self.parser.open()?;
                    return self.parser.skip_rest().map(|()| StatementKind::Header);
                }
                let (axiom, annotations) = self.parser.axiom()?;
                if is_vacuous(&axiom) {
                    let warning = SyntaxError::new(span(start, self.parser.tokens.previous.end), VACUOUS);
                    self.out().warnings.push(warning.with_code(ErrorCode::Reading));
                    return Ok(StatementKind::Header);
                }
                let Some(axiom) = kept(keep, axiom, annotations) else { return Ok(StatementKind::Header) };
                self.out().axioms.push(axiom);
                return Ok(if keyword == Keyword::Declaration {
                    StatementKind::Declaration
                } else {
                    StatementKind::Axiom
                });
            }
            _ if self.stage == Stage::Prefixes => return Err(self.parser.expected("`Prefix(` or `Ontology(`")),
            _ => return self.parser.axiom().and_then(|_| Err(self.parser.expected("an axiom"))),
        }
        Ok(StatementKind::Header)
    }

    /// An IRI that names no entity, such as that of an import.
    fn unmentioned_iri(&mut self) -> Result<(Range<usize>, Iri), Box<Fault>> {
        let (range, mentions) = (self.parser.tokens.range(), self.out().mentions.len());
        let iri = self.parser.iri(None)?;
        self.out().mentions.truncate(mentions);
        Ok((range, iri))
    }

    fn prefix(&mut self) -> Result<(), Box<Fault>> {
        self.parser.open()?;
        let p = &mut self.parser;
        let name = p.tokens.spelling().strip_suffix(':').ok_or_else(|| p.expected("a prefix, such as `ex:`"))?;
        p.tokens.advance();
        if p.tokens.spelling() != "=" {
            return Err(p.expected("`=`"));
        }
        p.tokens.advance();
        let namespace = p.tokens.spelling().strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let prefix = (name.to_owned(), namespace.ok_or_else(|| p.expected("an IRI in `<…>`"))?.to_owned());
        p.tokens.advance();
        // It counts even without its `)`, so that the error does not spread to every name.
        if self.prefixes.last() != Some(&prefix) {
            self.prefixes.push(prefix);
        }
        self.parser.close()
    }

    fn ontology(&mut self) -> Result<(), Box<Fault>> {
        let start = self.parser.tokens.offset();
        self.stage = Stage::Header;
        self.parser.open()?;
        let mut names = [None; 2];
        for name in &mut names {
            // A bare word is the start of a statement that is being typed.
            if self.parser.tokens.token() == Token::Name && self.parser.tokens.spelling().contains([':', '<']) {
                *name = Some(self.unmentioned_iri()?.1);
            }
        }
        let (range, [iri, version]) = (span(start, self.parser.tokens.previous.end), names);
        self.out().ontologies.push(OntologyHeader { range, iri, version, annotations: Vec::new() });
        Ok(())
    }

    /// Goes on to a later stage, and reports a missing `Ontology(` unless an error stands in its place.
    fn miss_ontology(&mut self, stage: Stage) {
        if std::mem::replace(&mut self.stage, stage) == Stage::Prefixes {
            self.error_at_end("expected `Ontology(` after the prefixes".into());
        }
    }

    /// An error after the last statement, unless that has one.
    fn error_at_end(&mut self, message: String) {
        let last = self.out().statements.iter().rfind(|it| it.kind != StatementKind::Heading).cloned();
        if last.as_ref().is_none_or(|last| last.kind != StatementKind::Broken) {
            let end: usize = last.map_or(0, |last| last.range.end().into());
            self.structural
                .push(SyntaxError::new(span(self.text.floor_char_boundary(end.saturating_sub(1)), end), message));
        }
    }

    fn close(&mut self) {
        let range = self.parser.tokens.range();
        self.parser.tokens.advance();
        if self.place.is_last && self.parser.tokens.token() == Token::End {
            return self.miss_ontology(Stage::Closed);
        }
        let message = "this `)` ends the ontology, but more follows: there is a `)` too many";
        self.out().errors.push(SyntaxError::new(span(range.start, range.end), message));
    }

    /// Whether a statement with an error ends before the current token.
    fn is_at_next_statement(&self) -> bool {
        let at = self.parser.tokens.offset();
        let opens = |keyword: Keyword| {
            let is_header =
                matches!(keyword, Keyword::Prefix | Keyword::Ontology | Keyword::Import | Keyword::Annotation);
            keyword.is_axiom() || is_header && self.stage <= Stage::Header
        };
        match self.parser.tokens.token() {
            Token::End => true,
            Token::Close => self.is_closer(at),
            Token::Open(_) => self.is_at_line_start(at) && keyword_at(&self.text[at..]).is_some_and(opens),
            _ => false,
        }
    }

    /// Reports the error of the statement at a mark, and gives its end.
    fn recover(&mut self, mark: Mark, stage: Stage) -> usize {
        self.retract(mark);
        self.out().mentions.truncate(mark.mentions);
        self.out().errors.truncate(mark.errors);
        self.parser.tokens.restart(self.text, mark.start);
        self.parser.tokens.advance();
        while !self.is_at_next_statement() {
            self.parser.tokens.advance();
        }
        let (last, next) = (self.parser.tokens.previous.clone(), self.parser.tokens.offset());
        let is_cut = self.place.is_last && next == self.text.len();
        self.parser.tokens.ending = if is_cut { TRUNCATED } else { "the end of the line" };

        self.parser.tokens.restart(&self.text[..last.end], mark.start);
        self.parser.depth = 0;
        // `Ontology(` is parsed again, and a missing one is not reported again.
        if self.text[mark.start..].starts_with("Ontology") {
            self.stage = stage;
        }
        let fault = self.parse().err().unwrap_or_else(|| self.parser.expected("`)`"));
        let range = match self.parser.tokens.token() {
            _ if fault.offset != self.parser.tokens.offset() => fault.offset..last.end,
            Token::End if is_cut => last.end..last.end,
            Token::End => last.clone(),
            _ => self.parser.tokens.range(),
        };
        let error = SyntaxError::new(span(range.start, range.end), &*fault.message).with_code(fault.code());
        let error = causes::explained(self.text, error);
        self.out().errors.push(error);
        self.mention_the_rest();
        self.parser.tokens.restart(self.text, next);
        last.end
    }

    /// The names after an error can still be looked up.
    fn mention_the_rest(&mut self) {
        let errors = self.out().errors.len();
        while self.parser.tokens.token() != Token::End {
            if self.parser.tokens.token() == Token::Name {
                _ = self.parser.tokens.name(None);
            }
            self.parser.tokens.advance();
        }
        self.out().errors.truncate(errors);
    }

    /// Reads the comments such as `# Class: obo:CL_0000000 (cell)` before the current token.
    fn headings(&mut self) {
        let (gap, names) = (self.done..self.parser.tokens.offset(), &mut self.parser.tokens.resolve);
        if names.detail != Detail::Mentions || gap.len() < "# Class: :A".len() {
            return;
        }
        for line in lines(&self.text[gap.clone()]).map(|line| gap.start + line.start..gap.start + line.end) {
            let Some((name, hint)) = heading(self.text, line.clone()) else { continue };
            let Ok(iri) = names.namespaces.resolve(&self.text[name.clone()]) else { continue };
            let (range, subject) = (span(line.start, line.end), Some(names.out.mentions.len() as u32));
            let (axioms, usage) = (names.out.axioms.len() as u32, Usage::Used);
            let hint = hint.map(|hint| span(hint.start, hint.end));
            names.out.mentions.push(Mention { range: span(name.start, name.end), iri, kind: None, usage, hint });
            let (kind, axioms) = (StatementKind::Heading, axioms..axioms);
            names.out.statements.push(Statement { range, head_end: range.end(), kind, axioms, subject, usage });
        }
    }

    fn finish(mut self) -> Lowered {
        if self.stage == Stage::Prefixes {
            self.miss_ontology(Stage::Header);
        } else if self.place.is_last && self.stage != Stage::Closed {
            self.error_at_end(format!("expected the `)` of `Ontology(`, found {TRUNCATED}"));
        }
        let mut lowered = self.parser.tokens.resolve.out;
        lowered.errors.append(&mut self.structural);
        lowered.errors.sort_by_key(|error| error.range.start());
        lowered
    }
}

/// The kind of entity that a heading is about.
pub fn heading_kind(line: &str) -> Option<EntityKind> {
    let (word, _) = line.strip_prefix("# ")?.split_once(": ")?;
    crate::formats::table::meaning(&HEADINGS, word)
}

/// The name in a heading, and its label with the parentheses unless that goes on in another line.
fn heading(text: &str, line: Range<usize>) -> Option<(Range<usize>, Option<Range<usize>>)> {
    let content = text[line.clone()].trim_end();
    heading_kind(content)?;
    let start = content.find(": ")? + 2;
    let end = start + content[start..].find(" (")?;
    let hint = content.ends_with(')').then(|| line.start + end + 1..line.start + content.len());
    Some((line.start + start..line.start + end, hint))
}
