//! Axiom edits in functional syntax, in the OWL API's [layout](crate::formats::functional::layout).
//!
//! Where the text between two statements is as the OWL API writes it, it is written again with what comes and goes
//! there. Anywhere else, and in a file without headings, lines are only put in and taken out.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Labels, Plan, check_is_owl, each_entity, spelling, start, substituted};
use crate::formats::functional::heading_kind;
use crate::formats::functional::layout::{self, Block, Position, Spellings};
use crate::formats::lines::{line_end, line_start, next_line};
use crate::formats::order::ordered;
use crate::formats::{Detail, Keep, Place, builtin_kind, span, write_axiom};
use crate::ide::TextEdit;
use crate::ide::text_edit::rest_of_line;
use crate::model::{Annotated, Axiom, Entity, EntityKind, Iri};
use crate::syntax::{StatementKind, TextRange, TextSize, Usage};
use crate::workspace::{Chunk, File, Mentioned, Ontology, Stated};

struct Editor<'a, 'p> {
    ontology: Ontology<'a>,
    file: File<'a>,
    names: Spellings<'a>,
    labels: &'p Labels<'a>,
    added: Vec<Annotated>,
    removed: BTreeMap<TextSize, Stated<'a>>,
    added_entities: FxHashSet<Entity>,
    /// Whether the file mentions an entity, before and after the edit.
    signature: RefCell<FxHashMap<Entity, [bool; 2]>>,
    outline: OnceCell<Outline<'a>>,
}

/// The statements among which a new declaration, heading or general axiom is sought a place.
struct Outline<'a> {
    header: Option<Stated<'a>>,
    declarations: Vec<Stated<'a>>,
    headings: Vec<Stated<'a>>,
    /// The axioms after the last block.
    general: Vec<Stated<'a>>,
}

const BEFORE: usize = 0;
const AFTER: usize = 1;

pub(super) fn edits<'a>(file: File<'a>, plan: &Plan<'a>, labels: &Labels<'a>) -> Result<Vec<TextEdit>, String> {
    let mut editor = Editor {
        ontology: labels.ontology,
        file,
        names: spelling::functional(file),
        labels,
        added: plan.new_axioms().cloned().collect(),
        removed: plan.gone().map(|stated| (start(stated), stated)).collect(),
        added_entities: FxHashSet::default(),
        signature: RefCell::default(),
        outline: OnceCell::new(),
    };
    let mut in_place = Vec::new();
    for (stated, names) in plan.substituted.values() {
        let spelled: Vec<_> = names.iter().map(|&(name, new)| (name, editor.names.of(new))).collect();
        let text = substituted(*stated, stated.statement.range, &spelled);
        for axiom in stated.axioms() {
            check_is_owl(file, axiom)?;
        }
        let new = file.scope().lower(&text, Place::default(), Detail::Axioms(Keep::Everything), &|_| false).axioms;
        match stated.statement.kind {
            StatementKind::Heading => {}
            _ if new.is_empty() => in_place.push(TextEdit::replace(stated.range(), text)),
            _ => {
                editor.removed.insert(start(*stated), *stated);
                editor.added.extend(new.into_iter().filter(|axiom| !plan.keeps(labels.ontology, file, axiom)));
            }
        }
    }
    for axiom in &editor.added {
        check_is_owl(file, axiom)?;
        each_entity(axiom, |entity| _ = editor.added_entities.insert(entity));
    }
    editor.declare();
    editor.move_annotations();
    Ok([editor.edits()?, in_place].concat())
}

impl<'a> Editor<'a, '_> {
    fn is_removed(&self, stated: Stated) -> bool {
        stated.chunk.file.id == self.file.id && self.removed.contains_key(&start(stated))
    }

    fn mentions(&self, name: Iri) -> impl Iterator<Item = Mentioned<'a>> {
        let chunks = self.ontology.chunks_mentioning(name).filter_map(|chunk| self.ontology.chunk(chunk));
        let names = chunks.filter(|chunk| chunk.file.id == self.file.id).flat_map(Chunk::mentions);
        names.filter(move |it| it.mention.iri == name)
    }

    fn is_in_file(&self, entity: Entity, when: usize) -> bool {
        let find = || {
            let own = || self.mentions(entity.iri).filter(|it| it.mention.kind == Some(entity.kind));
            let stays = |name: Mentioned| name.statement().is_some_and(|stated| !self.is_removed(stated));
            let is_there = self.ontology.has(entity) && own().next().is_some();
            [is_there, self.added_entities.contains(&entity) || is_there && own().any(stays)]
        };
        self.signature.borrow_mut().entry(entity).or_insert_with(find)[when]
    }

    fn has_kind(&self, kind: EntityKind, when: usize) -> bool {
        let is_of_kind = |axiom: &Annotated| {
            let mut found = false;
            each_entity(axiom, |entity| found |= entity.kind == kind && !entity.iri.is_anonymous());
            found
        };
        let headers = self.file.header_chunks().flat_map(|chunk| &chunk.lowered().ontologies);
        let mut is_in_header = false;
        for header in headers {
            crate::formats::each_leaf(&header.annotations[..], |leaf| {
                is_in_header |= matches!(leaf, crate::formats::Leaf::Name(_, Some(own)) if own == kind);
            });
        }
        let stated = self.file.statements().filter(|&stated| when == BEFORE || !self.is_removed(stated));
        is_in_header
            || when == AFTER && self.added.iter().any(is_of_kind)
            || stated.flat_map(Stated::axioms).any(is_of_kind)
    }

    /// Declares what no file of the import closure does. A file that declares nothing is left so.
    fn declare(&mut self) {
        let closure = self.file.closure();
        let is_declared = |entity: Entity| {
            let all = self.ontology.mentions_as(entity, Usage::Declared).into_iter();
            let mut all = all.filter(|it| closure.contains(&it.chunk.file.id)).filter_map(Mentioned::statement);
            all.any(|stated| !self.is_removed(stated))
        };
        let mut missing: BTreeSet<Entity> = self.added_entities.iter().copied().collect();
        for axiom in &self.added {
            if let Axiom::Declaration(entity) = *axiom.axiom {
                missing.remove(&entity);
            }
        }
        missing.retain(|it| !it.iri.is_anonymous() && builtin_kind(it.iri) != Some(it.kind) && !is_declared(*it));
        if !missing.is_empty() && (self.has_headings() || !self.outline().declarations.is_empty()) {
            self.added.extend(missing.into_iter().map(|entity| Axiom::Declaration(entity).into()));
        }
    }

    /// The annotations of a name stand in its block only as long as the file mentions it as an entity.
    fn move_annotations(&mut self) {
        let mut names: BTreeSet<Entity> = self.added_entities.iter().copied().collect();
        for axiom in self.removed.values().flat_map(|stated| stated.axioms()) {
            each_entity(axiom, |entity| _ = names.insert(entity));
        }
        names.retain(|&entity| self.is_in_file(entity, BEFORE) != self.is_in_file(entity, AFTER));
        let about = names.into_iter().flat_map(|entity| self.ontology.statements_in(self.file.id, entity.iri));
        for stated in about.collect::<Vec<_>>() {
            if let [annotated] = stated.axioms()
                && !self.is_removed(stated)
                && self.position(stated, BEFORE) != self.position(stated, AFTER)
                && self.has_headings()
            {
                self.removed.insert(start(stated), stated);
                self.added.push(annotated.clone());
            }
        }
    }

    /// None for a statement with an error.
    fn position(&self, stated: Stated, when: usize) -> Option<Position> {
        Some(match (stated.statement.kind, stated.text()) {
            (StatementKind::Header, ")") => Position::Closing,
            (StatementKind::Header, "Ontology(") => Position::Opening,
            (StatementKind::Header, _) => Position::Header,
            (StatementKind::Heading, line) => {
                Position::of_heading(heading_kind(line)?.entity(stated.subject()?.mention.iri))
            }
            _ => Position::of(stated.axioms().first()?, &|entity| self.is_in_file(entity, when)),
        })
    }

    fn outline(&self) -> &Outline<'a> {
        self.outline.get_or_init(|| {
            let of_kind = |kind| self.file.statements().filter(|it| it.statement.kind == kind).collect::<Vec<_>>();
            let is_general = |it: &Stated| matches!(self.position(*it, BEFORE), Some(Position::General(_)));
            let last = self.file.statements().rev().filter(|it| it.statement.kind != StatementKind::Header);
            let mut general: Vec<_> = last.take_while(is_general).collect();
            general.reverse();
            let header = self.file.statements().take_while(|it| it.axioms().is_empty() && it.text() != ")");
            Outline {
                header: header.filter(|it| it.statement.kind == StatementKind::Header).last(),
                declarations: of_kind(StatementKind::Declaration),
                headings: of_kind(StatementKind::Heading),
                general,
            }
        })
    }

    /// A file that has no axiom for a block yet is laid out as the OWL API would.
    fn has_headings(&self) -> bool {
        let first = self.file.statements().find(|&it| match it.statement.kind {
            StatementKind::Axiom => self.position(it, BEFORE).is_some_and(|position| position.block().is_some()),
            kind => kind == StatementKind::Heading,
        });
        first.is_none_or(|it| it.statement.kind == StatementKind::Heading) || !self.outline().headings.is_empty()
    }

    fn heading(&self, entity: Entity) -> Option<Stated<'a>> {
        let own = self.ontology.statements_in(self.file.id, entity.iri).into_iter();
        own.filter(|it| it.statement.kind == StatementKind::Heading)
            .find(|it| heading_kind(it.text()) == Some(entity.kind))
    }

    /// The statements below a heading that are in its block.
    fn members(&self, heading: Stated<'a>, block: Block) -> impl Iterator<Item = (Stated<'a>, Position)> {
        let read = heading.below().filter_map(|stated| Some((stated, self.position(stated, BEFORE)?)));
        read.take_while(move |(_, position)| position.block() == Some(block))
    }

    /// The statement below which a new one goes.
    fn anchor(&self, position: &Position, owner: Option<Entity>, has_headings: bool) -> Option<Stated<'a>> {
        if let Some((block, heading)) = position.block().zip(owner.and_then(|owner| self.heading(owner))) {
            let earlier = self.members(heading, block).filter(|(_, other)| other <= position);
            return Some(earlier.last().map_or(heading, |(stated, _)| stated));
        }
        let own = owner.filter(|_| !has_headings).map(|owner| self.ontology.statements_in(self.file.id, owner.iri));
        if let Some(last) = own.into_iter().flatten().rfind(|it| it.statement.kind == StatementKind::Axiom) {
            return Some(last);
        }
        let Outline { header, declarations, headings, general } = self.outline();
        let earlier = |all: &[Stated]| all.partition_point(|&it| self.position(it, BEFORE).as_ref() <= Some(position));
        let below = match position {
            Position::Declaration(_) => return declarations[..earlier(declarations)].last().copied().or(*header),
            Position::Block(..) if has_headings => headings.get(earlier(headings)).or(general.first()),
            _ if has_headings => general.get(earlier(general)),
            _ => None,
        };
        match below {
            Some(below) => below.above().next(),
            None => self.file.statements().rfind(|it| it.text() != ")"),
        }
    }

    /// Adds and removes headings, and returns each new statement with its position and the owner of its block.
    fn new_statements(&mut self, has_headings: bool) -> Vec<(Position, Option<Entity>, String)> {
        let (mut all, mut wanted, mut doubtful) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        let is_in_file = |entity| self.is_in_file(entity, AFTER);
        for annotated in &self.added {
            let (owner, mut text) = (layout::owner(&annotated.axiom, &is_in_file), String::new());
            write_axiom(&mut text, &ordered(annotated), &self.names);
            wanted.extend(owner.into_iter().chain(layout::headed_for(&annotated.axiom)));
            all.push((Position::of(annotated, &is_in_file), owner, text));
        }
        for Annotated { axiom, .. } in self.removed.values().flat_map(|stated| stated.axioms()) {
            doubtful.extend(layout::owner(axiom, &|entity| self.is_in_file(entity, BEFORE)));
            doubtful.extend(layout::headed_for(axiom));
        }
        for &entity in wanted.iter().filter(|&&entity| has_headings && self.heading(entity).is_none()) {
            let text = layout::heading(entity, self.labels.of(entity.iri), &self.names);
            all.push((Position::of_heading(entity), Some(entity), text));
        }
        for &entity in doubtful.difference(&wanted) {
            let Some(heading) = self.heading(entity) else { continue };
            let is_headed = |it: Stated| it.axiom().is_some_and(|axiom| layout::headed_for(axiom).contains(&entity));
            let elsewhere = self.mentions(entity.iri).filter_map(Mentioned::statement).filter(|&it| is_headed(it));
            let members = self.members(heading, Block::of(entity)).map(|(stated, _)| stated);
            if members.chain(elsewhere).all(|stated| self.is_removed(stated)) {
                self.removed.insert(start(heading), heading);
            }
        }
        all.sort();
        all.dedup();
        all
    }

    fn edits(&mut self) -> Result<Vec<TextEdit>, String> {
        let has_headings = self.has_headings();
        let new = self.new_statements(has_headings);
        // Each statement that stays, and below which something comes or goes.
        let mut gaps = BTreeMap::<TextSize, (Stated, Vec<(Position, String)>)>::new();
        let above = self.removed.values().filter_map(|stated| stated.above().next());
        gaps.extend(above.filter(|&it| !self.is_removed(it)).map(|it| (start(it), (it, Vec::new()))));
        for (position, owner, text) in new {
            let anchor = self.anchor(&position, owner, has_headings);
            let anchor = anchor.ok_or_else(|| format!("{} has no `Ontology(`", self.file.name()))?;
            if !self.is_removed(anchor) {
                gaps.entry(start(anchor)).or_insert((anchor, Vec::new()));
            }
            let gap = gaps.range_mut(..=start(anchor)).next_back();
            gap.ok_or_else(|| format!("{} has no `Ontology(`", self.file.name()))?.1.1.push((position, text));
        }
        let edits = gaps.into_values().flat_map(|(anchor, new)| {
            let rewritten = has_headings.then(|| self.rewritten(anchor, &new)).flatten();
            rewritten.map_or_else(|| self.line_by_line(anchor, &new, has_headings), |edit| vec![edit])
        });
        Ok(edits.collect())
    }

    fn separator(&self, above: &Position, below: &Position, when: usize) -> String {
        layout::separator(above, below, &|kind| self.has_kind(kind, when))
    }

    /// All from one statement that stays to the next, if that is laid out as the OWL API does it.
    fn rewritten(&self, anchor: Stated<'a>, new: &[(Position, String)]) -> Option<TextEdit> {
        let (first, end) = (self.position(anchor, BEFORE)?, anchor.range().range.end());
        let (mut above, mut from) = (first.clone(), end);
        for below in anchor.below() {
            let position = self.position(below, BEFORE)?;
            let between = self.file.text(TextRange::new(from, start(below))).replace(self.file.line_break(), "\n");
            if between != self.separator(&above, &position, BEFORE) {
                return None;
            } else if self.is_removed(below) {
                (above, from) = (position, below.range().range.end());
                continue;
            }
            let (mut text, mut above) = (String::new(), &first);
            for (position, statement) in new {
                text.extend([&self.separator(std::mem::replace(&mut above, position), position, AFTER), &**statement]);
            }
            text += &self.separator(above, &position, AFTER);
            return Some(TextEdit::smallest(self.file, TextRange::new(end, start(below)), &text));
        }
        None
    }

    fn line_by_line(&self, anchor: Stated<'a>, new: &[(Position, String)], has_headings: bool) -> Vec<TextEdit> {
        let (mut text, mut above) = (String::new(), self.position(anchor, BEFORE));
        for (position, statement) in new {
            let above = above.replace(position.clone()).filter(|_| has_headings);
            text += &above.map_or("\n".into(), |above| self.separator(&above, position, AFTER));
            text += statement;
        }
        let rest = Some(rest_of_line(anchor)).filter(|rest| rest.trim().is_empty() || rest.trim().starts_with('#'));
        let end = anchor.range().range.end() + rest.map_or(0.into(), TextSize::of);
        let insertion = (!text.is_empty()).then(|| TextEdit::insert(self.file, end, text));
        insertion.into_iter().chain(anchor.below().take_while(|&it| self.is_removed(it)).map(removal)).collect()
    }
}

/// Removes a statement, with its lines if it has them to itself.
fn removal(stated: Stated) -> TextEdit {
    let (text, range) = (stated.chunk.text(), stated.statement.range);
    let (first, last) = (line_start(text, range.start().into()), line_end(text, range.end().into()));
    let is_alone = text[first..last].trim() == &text[range];
    let lines = span(first, next_line(text, last).unwrap_or(last));
    TextEdit::replace(stated.chunk.at(if is_alone { lines } else { range }), "")
}
