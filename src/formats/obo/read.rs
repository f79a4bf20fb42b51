//! Cuts an OBO file into stanzas, and translates them on all cores.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::clause::{self, Clause, Section};
use super::header;
use super::ids::{Ids, Typedef};
use super::stanza::Translator;
use crate::formats::error::{LineCounter, excerpt};
use crate::formats::{Error, Options, Reading, causes};
use crate::model::{Axiom, Document};

const STANZAS_PER_TASK: usize = 2000;

/// The lines of the header, or those under one `[…]`.
struct Block {
    section: Section,
    start: usize,
    end: usize,
    line: u32,
}

impl Block {
    fn clauses<'a>(&self, text: &'a str) -> impl Iterator<Item = Result<Clause<'a>, Error>> {
        let mut offset = self.start;
        text[self.start..self.end].split('\n').zip(self.line..).filter_map(move |(content, line)| {
            let start = offset;
            offset += content.len() + 1;
            let clause = clause::parse(content, self.section).map_err(|(at, cause)| {
                let is_cut = offset > text.len() && at == content.len();
                Error::at(text, start + at, if is_cut { format!("{cause}: the file seems truncated") } else { cause })
            });
            clause.map(|clause| clause.map(|clause| Clause { line, ..clause })).transpose()
        })
    }
}

fn blocks(text: &str) -> Result<Vec<Block>, Error> {
    let mut lines = LineCounter::new(text);
    let mut blocks = vec![Block { section: Section::Header, start: 0, end: text.len(), line: 1 }];
    let opens_line =
        |&at: &usize| matches!(text[..at].trim_end_matches([' ', '\t', '\u{a0}']).bytes().last(), None | Some(b'\n'));
    for at in memchr::memchr_iter(b'[', text.as_bytes()).filter(opens_line) {
        let title = text[at..].lines().next().unwrap_or_default();
        let section = match title.split('!').next().unwrap_or_default().trim_end() {
            "[Term]" => Section::Term,
            "[Typedef]" => Section::Typedef,
            "[Instance]" => Section::Instance,
            other => {
                return Err(Error::at(
                    text,
                    at,
                    format!("expected `[Term]`, `[Typedef]` or `[Instance]`, found `{}`", excerpt(other)),
                ));
            }
        };
        blocks.last_mut().into_iter().for_each(|previous| previous.end = at);
        blocks.push(Block { section, start: at + title.len(), end: text.len(), line: lines.line(at) });
    }
    Ok(blocks)
}

/// All blocks with one id.
struct Stanza<'a> {
    id: String,
    blocks: SmallVec<[&'a Block; 1]>,
}

impl Stanza<'_> {
    fn clauses<'t>(&self, text: &'t str) -> Result<Vec<Clause<'t>>, Error> {
        let clauses: Vec<_> = self.blocks.iter().flat_map(|block| block.clauses(text)).collect::<Result<_, _>>()?;
        match clauses.iter().find(|clause| clause.tag == "id" && clause.value(0) != self.id) {
            Some(second) => Err(Error::on_line(
                second.line,
                "this stanza has a second `id`: a line such as `[Term]` is missing before it",
            )),
            None => Ok(clauses),
        }
    }
}

fn stanzas<'a>(text: &str, blocks: &'a [Block]) -> Result<Vec<Stanza<'a>>, Error> {
    let (mut stanzas, mut positions) = (Vec::<Stanza>::new(), FxHashMap::default());
    for block in blocks {
        let id = block.clauses(text).find(|clause| clause.as_ref().map_or(true, |clause| clause.tag == "id"));
        let id = id.ok_or_else(|| Error::on_line(block.line, "this stanza has no `id`"))??.values.remove(0);
        let position = *positions.entry((block.section as u8, id.clone())).or_insert(stanzas.len());
        if position == stanzas.len() {
            stanzas.push(Stanza { id: id.into_owned(), blocks: SmallVec::new() });
        }
        stanzas[position].blocks.push(block);
    }
    Ok(stanzas)
}

fn note_typedefs(text: &str, stanzas: &[Stanza], ids: &mut Ids) -> Result<(), Error> {
    let mut metadata = Vec::new();
    for stanza in stanzas.iter().filter(|stanza| stanza.blocks[0].section == Section::Typedef) {
        let clauses = stanza.clauses(text)?;
        let values = |tag| clauses.iter().filter(move |clause| clause.tag == tag).map(|clause| clause.value(0));
        let typedef = Typedef {
            xrefs: values("xref").map(str::to_owned).collect(),
            is_class_level: values("is_class_level").any(|value| value == "true"),
        };
        ids.typedefs.insert(stanza.id.clone(), typedef);
        metadata.extend(values("is_metadata_tag").any(|value| value == "true").then_some(&stanza.id));
    }
    ids.metadata = metadata.into_iter().map(|id| ids.property(id)).collect();
    Ok(())
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Error> {
    if let Some(conflict) = causes::conflict(text) {
        return Err(conflict);
    }
    let blocks = blocks(text)?;
    let header: Vec<Clause> = blocks[0].clauses(text).collect::<Result<_, _>>()?;
    let stanzas = stanzas(text, &blocks[1..])?;
    let mut ids = header::ids(&header);
    note_typedefs(text, &stanzas, &mut ids)?;

    let mut whole = Translator::new(&ids, options.keep);
    whole.header(&header, options)?;
    let translate = |stanzas: &[Stanza]| {
        let mut part = Translator::new(&ids, options.keep);
        for stanza in stanzas {
            part.stanza(stanza.blocks[0].section, &stanza.id, &stanza.clauses(text)?);
        }
        Ok(part)
    };
    for part in stanzas.par_chunks(STANZAS_PER_TASK).map(translate).collect::<Vec<Result<_, Error>>>() {
        let part = part?;
        whole.reading.append(part.reading);
        part.tags.into_iter().for_each(|(tag, first)| _ = whole.tags.entry(tag).or_insert(first));
    }
    whole.declare_tags();

    // Each mention of a class as a target declares it. Its stanza is the one to keep, as the place of its definition.
    let own_lines: FxHashSet<u32> = blocks.iter().map(|block| block.line + 1).collect();
    let mut declared = FxHashSet::default();
    let mut reading = whole.reading;
    let declarations = reading.document.axioms.iter().zip(&reading.lines).filter(|(_, line)| own_lines.contains(line));
    declared.extend(declarations.filter_map(|(annotated, _)| {
        if let Axiom::Declaration(entity) = *annotated.axiom { Some(entity) } else { None }
    }));
    reading.retain(|annotated, line| match *annotated.axiom {
        Axiom::Declaration(entity) if annotated.annotations.is_empty() => {
            own_lines.contains(&line) || declared.insert(entity)
        }
        _ => true,
    });
    Ok(reading)
}

pub fn peek(head: &str) -> Document {
    let block = Block { section: Section::Header, start: 0, end: head.find("\n[").unwrap_or(head.len()), line: 1 };
    let (iri, version) = header::names(&block.clauses(head).flatten().collect::<Vec<_>>());
    Document { iri: Some(iri), version, ..Document::default() }
}
