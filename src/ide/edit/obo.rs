//! Axiom edits in OBO: lines go into and out of stanzas, in the OWL API's [order](crate::formats::obo::layout).

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::{Edit, Labels, Plan, check_is_owl, each_entity, spelling, start, statements_with, substituted};
use crate::formats::functional;
use crate::formats::lines::{line_end, line_start, lines, next_line};
use crate::formats::obo::layout::{self, LineKey};
use crate::formats::obo::{self, Ids, Proposer, Section, Subject, TITLES, tag_in};
use crate::formats::order::ordered;
use crate::formats::{Leaf, OBO_IN_OWL, builtin_kind, each_leaf, span};
use crate::ide::TextEdit;
use crate::model::{Annotated, AnnotationValue, Axiom, EntityKind, Iri};
use crate::syntax::{Dialect, Names, Printer, StatementKind, Style, TextRange, TextSize};
use crate::workspace::{Chunk, File, Mentioned, Ontology, Stated, Workspace};

struct Editor<'a, 'p> {
    ontology: Ontology<'a>,
    file: File<'a>,
    ids: &'a Ids,
    shorthands: FxHashMap<Iri, String>,
    labels: &'p Labels<'a>,
    plan: &'p Plan<'a>,
    /// By their section and id, which is the order of the file.
    stanzas: BTreeMap<(Section, String), Stanza<'a>>,
    removed: BTreeMap<TextSize, Stated<'a>>,
    /// What goes into the header's `owl-axioms`.
    untranslatable: Vec<Annotated>,
    /// The `id` lines of all stanzas.
    all: OnceCell<Vec<Stated<'a>>>,
}

/// A stanza that gets lines.
struct Stanza<'a> {
    /// Its `id` line, unless it is new.
    head: Option<Stated<'a>>,
    lines: Vec<String>,
}

fn section_of(kind: EntityKind) -> Section {
    match kind {
        EntityKind::Class => Section::Term,
        EntityKind::Individual => Section::Instance,
        _ => Section::Typedef,
    }
}

/// The lines of a statement, as ranges of its chunk.
fn lines_of(stated: Stated<'_>) -> impl Iterator<Item = TextRange> {
    let range = stated.statement.range;
    let all = lines(&stated.chunk.text()[range]).map(move |line| span(line.start, line.end) + range.start());
    all.filter(move |&line| !matches!(stated.chunk.text()[line].trim_start().chars().next(), None | Some('!' | '[')))
}

/// The statements of the stanza with this `id` line.
fn stanza_of(head: Stated<'_>) -> impl Iterator<Item = Stated<'_>> {
    head.chunk.statements().filter(move |it| it.statement.subject == head.statement.subject)
}

/// The line of the header's `owl-axioms` that a statement is in, if it is in one.
fn embedding(stated: Stated) -> Option<TextRange> {
    let (text, at) = (Some(stated.chunk).filter(|it| it.ordinal() == 0)?.text(), stated.statement.range.start().into());
    let line = span(line_start(text, at), line_end(text, at));
    (tag_in(&text[line]) == "owl-axioms").then_some(line)
}

fn is_head(stated: &Stated) -> bool {
    stated.statement.kind == StatementKind::Declaration && embedding(*stated).is_none()
}

pub(super) fn edits<'a>(file: File<'a>, plan: &Plan<'a>, labels: &Labels<'a>) -> Result<Vec<TextEdit>, String> {
    let Names::Obo(ids) = &file.scope().names else { return Err(format!("{} is still being read", file.name())) };
    let mut editor = Editor {
        ontology: labels.ontology,
        file,
        ids,
        shorthands: spelling::shorthands(ids),
        labels,
        plan,
        stanzas: BTreeMap::new(),
        removed: plan.gone().map(|stated| (start(stated), stated)).collect(),
        untranslatable: Vec::new(),
        all: OnceCell::new(),
    };
    let mut edits = editor.substitute()?;
    for axiom in plan.new_axioms() {
        editor.add(axiom)?;
    }
    edits.extend(editor.owl_axioms()?);
    edits.extend(editor.insertions());
    edits.extend(editor.removals());
    Ok(edits)
}

impl<'a> Editor<'a, '_> {
    fn is_removed(&self, stated: Stated) -> bool {
        self.removed.contains_key(&start(stated))
    }

    fn id(&self, name: Iri) -> String {
        Proposer { ids: self.ids, own_ids: &self.shorthands, labels: &FxHashMap::default() }.id(name)
    }

    fn head(&self, kind: EntityKind, name: Iri) -> Option<Stated<'a>> {
        let mut own = self.ontology.statements_in(self.file.id, name).into_iter().filter(is_head);
        own.find(|it| it.subject().is_some_and(|id| id.mention.kind == Some(kind)))
    }

    fn stanza(&mut self, Subject { section, kind, iri }: Subject) -> &mut Stanza<'a> {
        let head = self.head(kind, iri);
        let id = head.and_then(Stated::subject).map_or_else(|| self.id(iri), |id| id.text().to_owned());
        self.stanzas.entry((section, id)).or_insert(Stanza { head, lines: Vec::new() })
    }

    /// The stanza that an axiom about a name goes in. OBO has none for what is built in, or for most other kinds.
    fn subject(&self, name: Iri, axiom: &Axiom) -> Option<Subject> {
        let mut kinds = Vec::new();
        axiom.each_entity(&mut |entity| kinds.extend((entity.iri == name).then_some(entity.kind)));
        if kinds.is_empty() {
            kinds.extend(self.ontology.kinds(name));
            for added in
                self.plan.new_axioms().filter(|it| kinds.is_empty() && !it.axiom.is_annotation()).collect::<Vec<_>>()
            {
                added.axiom.each_entity(&mut |entity| kinds.extend((entity.iri == name).then_some(entity.kind)));
            }
        }
        kinds.sort();
        let is_new =
            |kind: &&EntityKind| matches!(kind, EntityKind::Class | EntityKind::Role) && builtin_kind(name).is_none();
        let kind =
            *kinds.iter().find(|&&kind| self.head(kind, name).is_some()).or_else(|| kinds.iter().find(is_new))?;
        Some(Subject { section: section_of(kind), kind, iri: name })
    }

    /// Whether the `id` line of its stanza says an annotation.
    fn is_implied(&self, axiom: &Annotated) -> Option<Iri> {
        let Axiom::AnnotationAssertion { property, subject, value: AnnotationValue::Literal(literal) } = &*axiom.axiom
        else {
            return None;
        };
        let is_implied = match property.as_str().strip_prefix(OBO_IN_OWL)? {
            "id" | "shorthand" => *literal.text == self.id(*subject),
            "hasOBONamespace" => Some(&*literal.text) == self.ids.default_namespace.as_deref(),
            _ => false,
        };
        (is_implied && axiom.annotations.is_empty()).then_some(*subject)
    }

    fn add(&mut self, axiom: &Annotated) -> Result<(), String> {
        check_is_owl(self.file, axiom)?;
        let axiom = ordered(axiom);
        // The OWL API has no form for a longer list that it reads back as it wrote it.
        if let Axiom::DisjointClasses(all) = &*axiom.axiom
            && all.len() > 2
        {
            let pairs = (0..all.len()).flat_map(|b| (0..b).map(move |a| [all[a].clone(), all[b].clone()]));
            for pair in pairs.map(|it| Annotated { axiom: Axiom::DisjointClasses(it.into()).into(), ..axiom.clone() }) {
                if !self.plan.keeps(self.ontology, self.file, &pair) {
                    self.add(&pair)?;
                }
            }
            return Ok(());
        }
        let declared = match *axiom.axiom {
            Axiom::Declaration(entity) if axiom.annotations.is_empty() => Some(entity.iri),
            _ => self.is_implied(&axiom),
        };
        if let Some(subject) = declared.and_then(|name| self.subject(name, &axiom.axiom)) {
            self.stanza(subject);
            return Ok(());
        }
        let mut labels = FxHashMap::default();
        each_leaf(&axiom, |leaf| {
            if let Leaf::Name(name, _) = leaf {
                labels.extend(self.labels.of(name).map(|label| (name, label)));
            }
        });
        let proposer = Proposer { ids: self.ids, own_ids: &self.shorthands, labels: &labels };
        let has_fixed_id = |name| {
            let is_role = self.ontology.has(EntityKind::Role.entity(name));
            !is_role || self.id(name).contains(':') || self.shorthands.contains_key(&name)
        };
        let (name, ways) = proposer.ways(&axiom, has_fixed_id).unwrap_or((Iri::THING, Vec::new()));
        if let Some(subject) = self.subject(name, &axiom.axiom)
            && let Some(new) = ways.into_iter().find(|lines| self.says(subject, lines, &axiom))
        {
            let (tag, id) = (tag_in(&new[0]), self.id(name));
            let is_taken = layout::is_single(&new) && self.tags(subject).iter().any(|own| own == tag);
            if !is_taken {
                self.stanza(subject).lines.extend(new);
                return Ok(());
            } else if axiom.axiom.is_annotation() || !self.plan.may_use_owl_axioms {
                return Err(format!("the stanza of `{id}` has its `{tag}` already, and OBO allows no second"));
            }
        }
        if !self.plan.may_use_owl_axioms {
            let label = |name| self.labels.of(name).map(str::to_owned);
            let axiom = Printer::new(self.file.prefixes(), Style::Words).with_labels(&label).axiom(&axiom.axiom);
            return Err(format!("no stanza of {} can say `{axiom}`", self.file.name()));
        }
        self.untranslatable.push(axiom);
        Ok(())
    }

    /// Whether lines read back as an axiom.
    fn says(&self, subject: Subject, lines: &[String], axiom: &Annotated) -> bool {
        obo::meaning(self.ids, Some(subject), lines)
            .is_some_and(|it| it.axioms.iter().any(|own| ordered(own) == *axiom))
    }

    /// Those of the lines that a stanza will have.
    fn tags(&mut self, subject: Subject) -> Vec<String> {
        let Stanza { head, lines } = self.stanza(subject);
        let (head, new) = (*head, lines.iter().map(|line| tag_in(line).to_owned()).collect::<Vec<_>>());
        let kept = head.into_iter().flat_map(stanza_of).filter(|&it| !self.is_removed(it));
        kept.map(|it| tag_in(it.text()).to_owned()).chain(new).collect()
    }

    /// Takes out each line with a name that is replaced, and puts it back where it then belongs. A stanza whose own id is
    /// replaced moves as a whole. Returns the edits of the header, whose lines stay where they are.
    fn substitute(&mut self) -> Result<Vec<TextEdit>, String> {
        let (mut edits, mut moved) = (Vec::new(), BTreeMap::new());
        let spelled = |names: &[(Mentioned<'a>, Iri)]| -> Vec<_> {
            names.iter().map(|&(old, new)| (old, self.id(new))).collect()
        };
        for (stated, names) in self.plan.substituted.values() {
            if let Some((name, _)) = names.iter().find(|(name, _)| self.ids.expansion(name.text()).is_some()) {
                return Err(format!("`{}` stands for the relation in its `xref`: change that line", name.text()));
            }
            let is_in_stanza = stated.subject().and_then(Mentioned::statement).is_some_and(|it| is_head(&it));
            if embedding(*stated).is_some() {
                continue;
            } else if !is_in_stanza {
                edits.extend(spelled(names).into_iter().map(|(old, new)| TextEdit::replace(old.range(), new)));
                continue;
            }
            let all: Vec<Stated> = if is_head(stated) { stanza_of(*stated).collect() } else { vec![*stated] };
            moved.extend(all.into_iter().filter(|&it| !self.is_removed(it)).map(|it| (start(it), it)));
        }
        let mut new = Vec::new();
        for stated in moved.values() {
            let Some((id, head)) = stated.subject().and_then(|id| Some((id.mention.entity()?, id.statement()?))) else {
                continue;
            };
            let names = |stated| self.plan.substituted.get(&start(stated)).map_or(&[][..], |(_, names)| names);
            let iri = names(head).first().map_or(id.iri, |(_, new)| *new);
            let subject = Subject { section: section_of(id.kind), kind: id.kind, iri };
            let lines = lines_of(*stated).filter(|_| !is_head(stated)).map(|line| {
                let text = substituted(*stated, line, &spelled(names(*stated)));
                if names(*stated).is_empty() { text } else { self.commented(subject.section, text) }
            });
            new.push((subject, lines.collect::<Vec<_>>()));
        }
        self.removed.extend(moved);
        for (subject, lines) in new {
            // These stand in the stanza of whichever class comes first.
            let is_symmetric =
                matches!(&lines[..], [line] if ["disjoint_from", "equivalent_to"].contains(&tag_in(line)));
            let axiom = obo::meaning(self.ids, Some(subject), &lines).and_then(|it| it.axioms.into_iter().next());
            match axiom {
                Some(axiom) if self.plan.keeps(self.ontology, self.file, &axiom) => {}
                Some(axiom) if is_symmetric => self.add(&axiom)?,
                _ => self.stanza(subject).lines.extend(lines),
            }
        }
        Ok(edits)
    }

    /// A line with the comment that its ids get.
    fn commented(&self, section: Section, line: String) -> String {
        let Some(clause) = obo::clause::parse(&line, section).ok().flatten().filter(|it| layout::has_comment(it.tag))
        else {
            return line;
        };
        let ids: Vec<_> = clause.values.iter().map(|id| (&**id, self.labels.of(self.ids.property(id)))).collect();
        let head = line[..clause.comment.unwrap_or(line.len())].trim_end();
        layout::comment(&ids).map_or(head.to_owned(), |comment| format!("{head} {comment}"))
    }

    /// The header's `owl-axioms` is a file in functional syntax, and is edited as one.
    fn owl_axioms(&mut self) -> Result<Option<TextEdit>, String> {
        let gone: Vec<_> = self.removed.extract_if(.., |_, stated| embedding(*stated).is_some()).collect();
        let renamed = self.plan.substituted.values().filter(|(stated, _)| embedding(*stated).is_some());
        let renamed: FxHashMap<Iri, Iri> =
            renamed.flat_map(|(_, all)| all).map(|(old, new)| (old.mention.iri, *new)).collect();
        if gone.is_empty() && renamed.is_empty() && self.untranslatable.is_empty() {
            return Ok(None);
        }
        let header = self.file.chunk(0);
        let line = header.statements().find_map(embedding);
        let clause = line.and_then(|line| obo::clause::parse(&header.text()[line], Section::Header).ok().flatten());
        let mut workspace = Workspace::default();
        let old = clause.as_ref().map_or(functional::layout::EMPTY, |clause| clause.value(0));
        let file = workspace.open_buffer(Path::new("owl-axioms"), old, Dialect::Functional);
        workspace.catch_up(usize::MAX);
        let (inner, text) = (workspace.ontologies().next().expect("a file is open"), workspace.file(file));
        let mut edit = Edit::new(inner, file);
        edit.add_all(self.untranslatable.iter().cloned());
        for name in text.chunks().flat_map(Chunk::mentions) {
            renamed.get(&name.mention.iri).inspect(|&&new| _ = edit.substitute(name, new));
        }
        let mut unused = rustc_hash::FxHashSet::default();
        for axiom in gone.iter().flat_map(|(_, stated)| stated.axioms()) {
            each_entity(axiom, |entity| _ = unused.insert(entity));
            for (stated, _) in statements_with(inner, file, axiom, true) {
                edit.remove(stated);
            }
        }
        let staying =
            text.statements().filter(|it| it.statement.kind == StatementKind::Axiom && !edit.plan(file).changes(*it));
        for axiom in staying.flat_map(Stated::axioms).chain(&self.untranslatable) {
            each_entity(axiom, |entity| _ = unused.remove(&entity));
        }
        for entity in unused {
            for (stated, _) in statements_with(inner, file, &Axiom::Declaration(entity).into(), true) {
                edit.remove(stated);
            }
        }
        let new = TextEdit::applied(text, &edit.text_edits()?);
        if new.contains('\r') {
            return Err("OBO cannot hold a carriage return".into());
        }
        let is_empty = new.split_whitespace().eq(functional::layout::EMPTY.split_whitespace());
        let new = format!("owl-axioms: {}", obo::unquoted(&new));
        Ok(Some(match line {
            Some(line) if is_empty => removal(header, line),
            Some(line) => TextEdit::replace(header.at(line), new),
            None => self.below(header.statements().take_while(|it| !is_head(it)).last(), "\n", &new),
        }))
    }

    /// Puts text after the line of a statement and a gap, or else at the top of the file.
    fn below(&self, stated: Option<Stated>, gap: &str, text: &str) -> TextEdit {
        let Some(stated) = stated else {
            return TextEdit::insert(
                self.file,
                0.into(),
                [text, if self.file.len() == 0.into() { "\n" } else { "\n\n" }].concat(),
            );
        };
        let end = line_end(stated.chunk.text(), stated.statement.range.end().into());
        TextEdit::replace(stated.chunk.at(span(end, end)), [gap, text].concat())
    }

    fn insertions(&self) -> Vec<TextEdit> {
        let mut edits = Vec::new();
        for ((section, id), Stanza { head, lines }) in &self.stanzas {
            let mut new: Vec<_> = lines.iter().map(|line| (LineKey::of(*section, line), line)).collect();
            new.sort();
            new.dedup();
            let Some(head) = *head else {
                let title = TITLES.iter().find(|(_, own)| own == section).map_or("", |(title, _)| title);
                let mut text = format!("{title}\nid: {id}");
                if new.iter().all(|(key, _)| key.tag.1 != "name") {
                    let comment = layout::comment(&[(id, self.labels.of(self.ids.property(id)))]);
                    text.extend(comment.map(|comment| format!(" {comment}")));
                }
                text.extend(new.iter().flat_map(|(_, line)| ["\n", line]));
                edits.push(self.below(self.end_of_stanza_above(*section, id), "\n\n", &text));
                continue;
            };
            let old = stanza_of(head).flat_map(lines_of);
            let old: Vec<_> = old.map(|line| (LineKey::of(*section, &head.chunk.text()[line]), line)).collect();
            for (key, line) in new {
                // Older tools order the tags otherwise, so a line stays with those of its own tag.
                let same = old.iter().position(|(other, _)| other.tag == key.tag);
                let earlier =
                    old.iter().rposition(|(other, _)| *other <= key && (same.is_none() || other.tag == key.tag));
                let above = earlier.or(same.map(|first| first.saturating_sub(1))).unwrap_or_default();
                let end = line_end(head.chunk.text(), old[above].1.end().into());
                edits.push(TextEdit::replace(head.chunk.at(span(end, end)), format!("\n{line}")));
            }
        }
        edits
    }

    fn end_of_stanza_above(&self, section: Section, id: &str) -> Option<Stated<'a>> {
        let all = self.all.get_or_init(|| self.file.statements().filter(is_head).collect());
        let key = |head: &Stated<'a>| head.subject().and_then(|id| Some((section_of(id.mention.kind?), id.text())));
        match all.get(all.partition_point(|head| key(head) <= Some((section, id)))) {
            Some(below) => below.above().next(),
            None => self.file.statements().next_back(),
        }
    }

    /// A stanza loses its `id` line only with all its others.
    fn removals(&self) -> Vec<TextEdit> {
        let mut edits = Vec::new();
        for &stated in self.removed.values() {
            let chunk = stated.chunk;
            if !is_head(&stated) {
                edits.extend(lines_of(stated).map(|line| removal(chunk, line)));
                continue;
            }
            let gets_lines = self.stanzas.values().any(|it| it.head.is_some_and(|head| start(head) == start(stated)));
            if !gets_lines && stanza_of(stated).all(|it| self.is_removed(it)) {
                let above = self.file.chunk_at(start(stated).checked_sub(1.into()).unwrap_or_default());
                let before = &above.text()[..(start(stated) - above.start()).into()];
                let from = line_end(before, before.trim_end().len());
                let to = line_end(chunk.text(), stated.statement.range.end().into());
                let range =
                    TextRange::new(above.at(span(from, from)).range.start(), chunk.at(span(to, to)).range.end());
                edits.push(TextEdit::replace(self.file.at(range), ""));
            }
        }
        edits
    }
}

/// Removes a line with the line break before it, since the last line of a file may have none after it.
fn removal(chunk: Chunk, line: TextRange) -> TextEdit {
    let text = chunk.text();
    let (start, end) = (line_start(text, line.start().into()), line_end(text, line.end().into()));
    let range = match start {
        0 => span(0, next_line(text, end).unwrap_or(end)),
        _ => span(start - if text[..start].ends_with("\r\n") { 2 } else { 1 }, end),
    };
    TextEdit::replace(chunk.at(range), "")
}
