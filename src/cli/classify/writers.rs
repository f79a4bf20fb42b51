//! The forms in which a taxonomy is printed.

use std::io::{Result, Write};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde_json::json;

use crate::cli::render::printable;
use crate::model::Iri;
use crate::reasoner::Reasoner;
use crate::syntax::{Printer, hint_for, is_opaque};
use crate::workspace::batch::Batch;

pub struct Taxonomy<'a> {
    pub reasoner: &'a Reasoner,
    pub batch: &'a Batch,
    pub printer: Printer<'a>,
}

fn texts(names: Vec<Iri>) -> Vec<&'static str> {
    names.into_iter().map(Iri::as_str).collect()
}

/// A tab or a line break would end the cell, so it is percent-encoded.
fn push_cell(row: &mut Vec<u8>, name: Iri, separator: &str) {
    let mut rest = name.as_str().as_bytes();
    while let Some(at) = memchr::memchr3(b'\t', b'\n', b'\r', rest) {
        row.extend_from_slice(&rest[..at]);
        row.extend_from_slice(format!("%{:02X}", rest[at]).as_bytes());
        rest = &rest[at + 1..];
    }
    row.extend_from_slice(rest);
    row.extend_from_slice(separator.as_bytes());
}

impl Taxonomy<'_> {
    fn classes(&self) -> impl Iterator<Item = Iri> {
        let mut classes: Vec<_> = self.reasoner.classes().into_iter().map(|class| (class.as_str(), class)).collect();
        classes.par_sort_unstable_by_key(|(text, _)| *text);
        classes.into_iter().map(|(_, class)| class)
    }

    pub fn tsv(&self, out: &mut dyn Write) -> Result<()> {
        if !self.reasoner.is_consistent() {
            return writeln!(out, "{}\tequiv\t{}", Iri::THING, Iri::NOTHING);
        }
        let rows = |classes: &[Iri]| {
            let mut rows = Vec::new();
            for &class in classes {
                for (relation, others) in
                    [("\tequiv\t", self.reasoner.equivalents(class)), ("\tsub\t", self.reasoner.parents(class))]
                {
                    for other in others {
                        push_cell(&mut rows, class, relation);
                        push_cell(&mut rows, other, "\n");
                    }
                }
            }
            rows
        };
        // A batch at a time, so that the whole output is never in memory.
        for batch in self.classes().collect::<Vec<_>>().chunks(8192) {
            batch.par_chunks(512).map(rows).collect::<Vec<_>>().iter().try_for_each(|rows| out.write_all(rows))?;
        }
        Ok(())
    }

    pub fn json(&self, out: &mut dyn Write) -> Result<()> {
        let reasoner = self.reasoner;
        let complete = reasoner.is_complete() && self.batch.is_whole;
        write!(out, "{{\n  \"complete\": {complete},\n  \"consistent\": {}", reasoner.is_consistent())?;
        let classes = self.classes().map(|class| {
            json!({
                "iri": class.as_str(),
                "name": self.printer.name(class),
                "label": self.batch.label(class),
                "satisfiable": reasoner.is_satisfiable(class),
                "parents": texts(reasoner.parents(class)),
                "equivalents": texts(reasoner.equivalents(class)),
            })
        });
        list(out, "classes", classes)?;
        let individuals = reasoner.individuals().into_iter().filter(|name| !name.is_anonymous());
        let individuals = individuals.map(|it| json!({ "iri": it.as_str(), "name": self.printer.name(it), "types": texts(reasoner.direct_types(it)) }));
        list(out, "individuals", individuals)?;
        writeln!(out, "\n}}")
    }

    fn name(&self, class: Iri) -> String {
        match (class, self.batch.label(class).filter(|_| is_opaque(class))) {
            (Iri::THING, _) => "⊤".into(),
            (Iri::NOTHING, _) => "⊥".into(),
            (_, Some(label)) => printable(&format!("{} {}", self.printer.name(class), hint_for(label))),
            (_, None) => printable(&self.printer.name(class)),
        }
    }

    /// A class and its equivalents.
    fn title(&self, class: Iri) -> String {
        let names = std::iter::once(class).chain(self.reasoner.equivalents(class));
        names.map(|name| self.name(name)).collect::<Vec<_>>().join(" ≡ ")
    }

    /// The first name of each group directly below a class.
    fn below(&self, class: Iri) -> Vec<Iri> {
        let mut children = self.reasoner.children(class);
        children.retain(|&child| self.reasoner.equivalents(child).iter().all(|&other| child < other));
        children
    }

    /// A class with several parents is listed under each, and its children only under the first.
    pub fn tree(&self, out: &mut dyn Write) -> Result<()> {
        if !self.reasoner.is_consistent() {
            return writeln!(out, "⊤ ≡ ⊥");
        }
        writeln!(out, "{}", self.title(Iri::THING))?;
        let (mut expanded, mut indent) = (FxHashSet::default(), String::new());
        let mut levels = vec![(self.below(Iri::THING).into_iter(), 0)];
        while let Some((siblings, width)) = levels.last_mut() {
            let Some(class) = siblings.next() else {
                levels.pop();
                continue;
            };
            let (branch, trunk) = if siblings.len() == 0 { ("└── ", "    ") } else { ("├── ", "│   ") };
            let (children, is_first) = (self.below(class), expanded.insert(class));
            indent.truncate(*width);
            writeln!(
                out,
                "{indent}{branch}{}{}",
                self.title(class),
                if is_first || children.is_empty() { "" } else { " …" }
            )?;
            if is_first {
                indent.push_str(trunk);
                levels.push((children.into_iter(), indent.len()));
            }
        }
        self.reasoner.unsatisfiable().into_iter().try_for_each(|class| writeln!(out, "{} ≡ ⊥", self.name(class)))
    }

    pub fn dot(&self, out: &mut dyn Write) -> Result<()> {
        let quoted =
            |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
        writeln!(out, "digraph taxonomy {{\n  rankdir=BT\n  node [shape=box, style=rounded]")?;
        let (mut seen, mut pending) = (FxHashSet::default(), Vec::new());
        if self.reasoner.is_consistent() {
            pending.push(Iri::THING);
            for class in self.reasoner.unsatisfiable() {
                writeln!(
                    out,
                    "  {} [label={}, color=red]",
                    quoted(class.as_str()),
                    quoted(&(self.name(class) + " ≡ ⊥"))
                )?;
            }
        } else {
            writeln!(out, "  {} [label=\"⊤ ≡ ⊥\", color=red]", quoted(Iri::THING.as_str()))?;
        }
        while let Some(class) = pending.pop() {
            writeln!(out, "  {} [label={}]", quoted(class.as_str()), quoted(&self.title(class)))?;
            for child in self.below(class) {
                writeln!(out, "  {} -> {}", quoted(child.as_str()), quoted(class.as_str()))?;
                pending.extend(seen.insert(child).then_some(child));
            }
        }
        writeln!(out, "}}")
    }
}

/// One item a line, so that the whole is never in memory, and diffs well.
fn list(out: &mut dyn Write, key: &str, items: impl Iterator<Item = serde_json::Value>) -> Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    for (at, item) in items.enumerate() {
        write!(out, "{}\n    {item}", if at == 0 { "" } else { "," })?;
    }
    write!(out, "\n  ]")
}
