//! Reads the header and the frames.

use rustc_hash::FxHashSet;

use super::case::with_usual_case;
use super::expressions::{Parser, Result};
use super::lexer::Lexer;
use super::{CHARACTERISTICS, FRAMES};
use crate::formats::error::LineCounter;
use crate::formats::prefixes::{DUBLIN_CORE, Namespaces, SWRL_BUILT_INS};
use crate::formats::table::meaning;
use crate::formats::{Error, Keep, Leaf, Options, Reading, each_leaf};
use crate::model::{Annotation, Axiom, Concept, Document, EntityKind, Iri, Role, Rule};

/// The OWL API writes these without declaring them.
const IMPLIED: [(&str, &str); 2] = [("dc", DUBLIN_CORE), ("swrlb", SWRL_BUILT_INS)];

/// What a frame is about.
enum Subject {
    Class(Concept),
    Role(Role),
    Named(EntityKind, Iri),
}

struct Reader<'a> {
    parser: Parser<'a>,
    keep: Keep,
    lines: LineCounter<'a>,
    reading: Reading,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, options: &Options) -> Reader<'a> {
        let parser = Parser {
            lexer: Lexer::new(text),
            namespaces: Namespaces::new(
                &IMPLIED.map(|(name, namespace)| (name.to_owned(), namespace.to_owned())),
                options.scope,
            ),
            declared: Default::default(),
            depth: 0,
        };
        Reader { parser, keep: options.keep, lines: LineCounter::new(text), reading: Reading::default() }
    }

    fn line(&mut self) -> u32 {
        self.lines.line(self.parser.lexer.offset)
    }

    fn prefixes(&mut self) -> Result<()> {
        let p = &mut self.parser;
        while p.eat("Prefix:") {
            let name = p.lexer.token.strip_suffix(':').or(p.lexer.token.strip_suffix(":="));
            let Some(name) = name else { return p.expected("a prefix, such as `ex:`") };
            p.lexer.advance();
            let namespace = p.name()?.as_str();
            p.namespaces.declare(name, namespace);
            self.reading.document.prefixes.push((name.to_owned(), namespace.to_owned()));
        }
        Ok(())
    }

    fn header(&mut self) -> Result<()> {
        self.prefixes()?;
        if self.parser.eat("Ontology:") {
            for slot in [&mut self.reading.document.iri, &mut self.reading.document.version] {
                *slot = self.parser.at_name().then(|| self.parser.name()).transpose()?;
            }
        }
        Ok(())
    }

    /// A first pass, since a name may be used before its frame. The second pass reports any error.
    fn note_frames(&mut self) {
        let p = &mut self.parser;
        let start = p.lexer;
        while !p.lexer.token.is_empty() {
            let token = p.lexer.advance();
            if let Some(kind) = meaning(&FRAMES, token)
                && let Ok(iri) = p.annotations().and_then(|_| p.name())
                && (kind != EntityKind::Class || p.lexer.token.is_empty() || p.lexer.token.ends_with(':'))
            {
                p.declared.insert(kind.entity(iri));
            }
        }
        p.lexer = start;
    }

    /// One axiom, after its annotations.
    fn axiom(&mut self, parse: impl FnOnce(&mut Parser) -> Result<Axiom>) -> Result<()> {
        let annotations = self.parser.annotations()?;
        let line = self.line();
        let axiom = parse(&mut self.parser)?;
        self.reading.add(self.keep, line, axiom, annotations);
        Ok(())
    }

    /// One axiom for each item of a list.
    fn each(&mut self, parse: impl Fn(&mut Parser) -> Result<Axiom>) -> Result<()> {
        self.axiom(&parse)?;
        while self.parser.eat(",") {
            self.axiom(&parse)?;
        }
        Ok(())
    }

    fn body(&mut self) -> Result<()> {
        loop {
            self.prefixes()?;
            let (line, before) = (self.line(), self.parser.lexer);
            match self.parser.lexer.advance() {
                "" => return Ok(()),
                "Import:" => self.reading.import(line, self.parser.name()?),
                "Annotations:" => {
                    self.reading.document.annotations.extend(self.parser.separated(",", Parser::annotation)?)
                }
                "EquivalentClasses:" => self.axiom(|p| several(p, |p| p.concept()).map(Axiom::EquivalentClasses))?,
                "DisjointClasses:" => self.axiom(|p| several(p, |p| p.concept()).map(Axiom::DisjointClasses))?,
                "EquivalentProperties:" => {
                    self.axiom(|p| properties(p, Axiom::EquivalentRoles, Axiom::EquivalentDataProperties))?
                }
                "DisjointProperties:" => {
                    self.axiom(|p| properties(p, Axiom::DisjointRoles, Axiom::DisjointDataProperties))?
                }
                "SameIndividual:" => self.axiom(|p| several(p, |p| p.individual()).map(Axiom::SameIndividuals))?,
                "DifferentIndividuals:" => {
                    self.axiom(|p| several(p, |p| p.individual()).map(Axiom::DifferentIndividuals))?
                }
                "Rule:" => self.axiom(rule)?,
                word if let Some(kind) = meaning(&FRAMES, word) => self.frame(kind, line)?,
                _ => {
                    self.parser.lexer = before;
                    return self.parser.expected("a frame such as `Class:`, or a section that this frame can have");
                }
            }
        }
    }

    fn frame(&mut self, kind: EntityKind, line: u32) -> Result<()> {
        let annotations = self.parser.annotations()?;
        let (name, subject) = match kind {
            EntityKind::Class => self.parser.concept().map(|concept| (concept.as_class(), Subject::Class(concept)))?,
            EntityKind::Role => self
                .parser
                .role()
                .map(|role| (Some(role.name()).filter(|_| !role.is_inverse()), Subject::Role(role)))?,
            EntityKind::Individual => self.parser.individual().map(|iri| (Some(iri), Subject::Named(kind, iri)))?,
            _ => self.parser.name().map(|iri| (Some(iri), Subject::Named(kind, iri)))?,
        };
        if let Some(name) = name.filter(|name| !name.is_anonymous()) {
            self.reading.add(self.keep, line, Axiom::Declaration(kind.entity(name)), annotations);
        }
        loop {
            let before = self.parser.lexer;
            match (self.parser.lexer.advance(), name) {
                ("Annotations:", Some(subject)) => self.each(|p| {
                    let Annotation { property, value, .. } = p.annotation()?;
                    Ok(Axiom::AnnotationAssertion { property, subject, value })
                })?,
                (section, _) => match self.section(section, &subject) {
                    Some(outcome) => outcome?,
                    None => {
                        self.parser.lexer = before;
                        return Ok(());
                    }
                },
            }
        }
    }

    /// None where the subject has no such section.
    fn section(&mut self, section: &str, subject: &Subject) -> Option<Result<()>> {
        use EntityKind::{AnnotationProperty, DataProperty, Datatype, Individual};
        use Subject::{Class, Named};
        Some(match (subject, section) {
            (Class(c), "SubClassOf:") => self.each(|p| Ok(Axiom::SubClass(c.clone(), p.concept()?))),
            (Class(c), "SuperClassOf:") => self.each(|p| Ok(Axiom::SubClass(p.concept()?, c.clone()))),
            (Class(c), "EquivalentTo:") => {
                self.each(|p| Ok(Axiom::EquivalentClasses(Box::new([c.clone(), p.concept()?]))))
            }
            (Class(c), "DisjointWith:") => {
                self.each(|p| Ok(Axiom::DisjointClasses(Box::new([c.clone(), p.concept()?]))))
            }
            (Class(c), "DisjointUnionOf:") if let Some(name) = c.as_class() => {
                self.axiom(|p| Ok(Axiom::DisjointUnion(name, p.separated(",", |p| p.concept())?.into())))
            }
            (Class(c), "HasKey:") => self.axiom(|p| key(p, c)),
            (Class(c), "Individuals:") => self.each(|p| Ok(Axiom::ClassAssertion(p.individual()?, c.clone()))),

            (&Subject::Role(r), "SubPropertyOf:") => self.each(|p| Ok(Axiom::SubRole(r, p.role()?))),
            (&Subject::Role(r), "SuperPropertyOf:") => self.each(|p| Ok(Axiom::SubRole(p.role()?, r))),
            (&Subject::Role(r), "EquivalentTo:") => self.each(|p| Ok(Axiom::EquivalentRoles(Box::new([r, p.role()?])))),
            (&Subject::Role(r), "DisjointWith:") => self.each(|p| Ok(Axiom::DisjointRoles(Box::new([r, p.role()?])))),
            (&Subject::Role(r), "InverseOf:") => self.each(|p| Ok(Axiom::InverseRoles(r, p.role()?))),
            (&Subject::Role(r), "Domain:") => self.each(|p| Ok(Axiom::Domain(r, p.concept()?))),
            (&Subject::Role(r), "Range:") => self.each(|p| Ok(Axiom::Range(r, p.concept()?))),
            (&Subject::Role(r), "SubPropertyChain:") => {
                self.each(|p| Ok(Axiom::Chain(p.separated("o", |p| p.role())?.into(), r)))
            }
            (&Subject::Role(r), "Characteristics:") => self.each(|p| {
                let Some(which) = meaning(&CHARACTERISTICS, p.lexer.token) else {
                    return p.expected("a characteristic, such as `Transitive`");
                };
                p.lexer.advance();
                Ok(Axiom::Characteristic(r, which))
            }),

            (&Named(DataProperty, d), "SubPropertyOf:") => self.each(|p| Ok(Axiom::SubDataProperty(d, p.name()?))),
            (&Named(DataProperty, d), "EquivalentTo:") => {
                self.each(|p| Ok(Axiom::EquivalentDataProperties(Box::new([d, p.name()?]))))
            }
            (&Named(DataProperty, d), "DisjointWith:") => {
                self.each(|p| Ok(Axiom::DisjointDataProperties(Box::new([d, p.name()?]))))
            }
            (&Named(DataProperty, d), "Domain:") => self.each(|p| Ok(Axiom::DataDomain(d, p.concept()?))),
            (&Named(DataProperty, d), "Range:") => self.each(|p| Ok(Axiom::DataRange(d, p.range()?))),
            (&Named(DataProperty, d), "Characteristics:") => {
                self.each(|p| p.expect("Functional").map(|()| Axiom::FunctionalDataProperty(d)))
            }

            (&Named(AnnotationProperty, a), "SubPropertyOf:") => {
                self.each(|p| Ok(Axiom::SubAnnotationProperty(a, p.name()?)))
            }
            (&Named(AnnotationProperty, a), "Domain:") => self.each(|p| Ok(Axiom::AnnotationDomain(a, p.name()?))),
            (&Named(AnnotationProperty, a), "Range:") => self.each(|p| Ok(Axiom::AnnotationRange(a, p.name()?))),
            (&Named(Datatype, t), "EquivalentTo:") => self.each(|p| Ok(Axiom::DatatypeDefinition(t, p.range()?))),

            (&Named(Individual, a), "Types:") => self.each(|p| Ok(Axiom::ClassAssertion(a, p.concept()?))),
            (&Named(Individual, a), "SameAs:") => {
                self.each(|p| Ok(Axiom::SameIndividuals(Box::new([a, p.individual()?]))))
            }
            (&Named(Individual, a), "DifferentFrom:") => {
                self.each(|p| Ok(Axiom::DifferentIndividuals(Box::new([a, p.individual()?]))))
            }
            (&Named(Individual, a), "Facts:") => self.each(|p| fact(p, a)),
            _ => return None,
        })
    }
}

fn several<T>(p: &mut Parser, item: impl Fn(&mut Parser) -> Result<T>) -> Result<Box<[T]>> {
    p.separated(",", |p| item(p)).map(Box::from)
}

fn properties(p: &mut Parser, of_roles: fn(Box<[Role]>) -> Axiom, of_data: fn(Box<[Iri]>) -> Axiom) -> Result<Axiom> {
    if p.at_data_property() { several(p, |p| p.name()).map(of_data) } else { several(p, |p| p.role()).map(of_roles) }
}

/// The standard has no commas between the properties, and the OWL API does.
fn key(p: &mut Parser, class: &Concept) -> Result<Axiom> {
    let (mut roles, mut data) = (Vec::new(), Vec::new());
    loop {
        if p.at_data_property() {
            data.push(p.name()?)
        } else {
            roles.push(p.role()?)
        }
        if !p.eat(",") && !p.at_name() && p.lexer.token != "inverse" {
            return Ok(Axiom::HasKey(Box::new(class.clone()), roles.into(), data.into()));
        }
    }
}

fn fact(p: &mut Parser, subject: Iri) -> Result<Axiom> {
    let (negative, role) = (p.eat("not"), p.role()?);
    Ok(match (negative, p.at_literal() && !role.is_inverse()) {
        (false, false) => Axiom::RoleAssertion(role, subject, p.individual()?),
        (true, false) => Axiom::NegativeRoleAssertion(role, subject, p.individual()?),
        (false, true) => Axiom::DataAssertion(role.name(), subject, p.literal()?),
        (true, true) => Axiom::NegativeDataAssertion(role.name(), subject, p.literal()?),
    })
}

fn rule(p: &mut Parser) -> Result<Axiom> {
    let body = if p.lexer.token == "->" { Vec::new() } else { p.separated(",", |p| p.atom())? };
    p.expect("->")?;
    Ok(Axiom::Rule(Box::new(Rule { body, head: p.separated(",", |p| p.atom())? })))
}

fn read_as_written(text: &str, options: &Options) -> Result<Reading> {
    let mut reader = Reader::new(text, options);
    reader.header()?;
    reader.note_frames();
    let has_frame = |parser: &Parser, name| {
        FRAMES.iter().any(|&(_, kind)| kind != EntityKind::Individual && parser.declared.contains(&kind.entity(name)))
    };
    let told: Vec<_> = options.known.iter().filter(|(name, _)| !has_frame(&reader.parser, **name)).collect();
    reader.parser.declared.extend(told.iter().map(|&(&name, known)| known.kind.entity(name)));
    reader.body()?;
    let Reader { parser, mut reading, .. } = reader;
    let told: FxHashSet<Iri> = told.into_iter().map(|(&name, _)| name).collect();
    each_leaf(&reading.document, |leaf| match leaf {
        Leaf::Name(name, kind) if !name.is_built_in() && (told.contains(&name) || !has_frame(&parser, name)) => {
            reading
                .undeclared
                .entry(name)
                .and_modify(|first| *first = first.filter(|_| *first == kind))
                .or_insert(kind);
        }
        _ => {}
    });
    Ok(reading)
}

/// Other spellings of keywords are tried second, since `Value` or `Min` may be a name.
pub fn read(text: &str, options: &Options) -> std::result::Result<Reading, Error> {
    let again = |first| {
        read_as_written(&with_usual_case(text), options)
            .map_err(|second| std::cmp::max_by_key(second, first, |it| it.0))
    };
    read_as_written(text, options).or_else(again).map_err(|(offset, cause)| Error::at(text, offset, cause))
}

pub fn peek(head: &str) -> Document {
    let head = with_usual_case(head);
    let mut reader = Reader::new(&head, &Options::default());
    _ = reader.header();
    reader.reading.document
}
