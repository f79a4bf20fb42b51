//! `eland show`

use std::path::PathBuf;

use serde_json::{Value, json};

use super::query::Format;
use super::render::{Paths, printable};
use super::{Failure, Status, input, output};
use crate::ide::relationships::{self, relationships};
use crate::ide::search::{ALL_KINDS, kind_name};
use crate::ide::{Context, hierarchy, naming, navigation};
use crate::model::{AnnotationValue, Entity, EntityKind, Iri};
use crate::reasoner::Reasoner;
use crate::workspace::{Encoding, FileRange, Mentioned, Stated};

/// Show all about a term: its place, annotations, axioms, inferred parents and relationships, children and uses
#[derive(clap::Args)]
pub struct Args {
    file: PathBuf,
    /// Its id, IRI or label
    term: String,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    options: input::Options,
}

/// One item, as a line of text and as JSON.
type Item = (String, Value);

struct Page<'a> {
    cx: &'a Context<'a>,
    paths: Paths,
}

impl Page<'_> {
    fn place(&self, at: FileRange) -> (String, u32) {
        let file = self.cx.ontology.workspace.file(at.file);
        (self.paths.of(file).display().to_string(), file.position(at.range.start(), Encoding::Utf8).line + 1)
    }

    fn name(&self, name: Iri) -> Item {
        let (id, label) = (self.cx.printer().name(name), self.cx.ontology.label(name));
        (self.cx.writer().name(name), json!({ "iri": name.as_str(), "name": id, "label": label }))
    }

    fn statement(&self, stated: Stated) -> Option<Item> {
        let (axiom, (file, line)) = (stated.axiom().filter(|it| it.is_logical())?, self.place(stated.head()));
        let text = format!("{}    {file}:{line}", self.cx.reader().axiom(axiom));
        Some((text, json!({ "axiom": self.cx.writer().axiom(axiom), "file": file, "line": line })))
    }

    fn annotation(&self, (property, value): (Iri, &AnnotationValue)) -> Item {
        let (shown, value) = match value {
            AnnotationValue::Iri(name) => (self.cx.writer().name(*name), name.as_str()),
            AnnotationValue::Literal(literal) => (self.cx.printer().literal(literal), &*literal.text),
        };
        (
            format!("{} {shown}", self.cx.reader().name(property)),
            json!({ "property": property.as_str(), "value": value }),
        )
    }

    fn sections(&self, reasoner: &mut Reasoner, term: Entity) -> Vec<(&'static str, Vec<Item>)> {
        let (cx, names) = (self.cx, |all: Vec<Iri>| all.into_iter().map(|name| self.name(name)).collect());
        let own = cx.ontology.statements_about(term);
        let uses = navigation::occurrences(cx, term).into_iter().filter_map(Mentioned::statement);
        let mut uses: Vec<Stated> = uses.filter(|it| own.iter().all(|own| own.range() != it.range())).collect();
        uses.dedup_by_key(|it| it.range());
        let mut annotations = indexmap::IndexSet::<_>::from_iter(cx.ontology.annotations(term));
        annotations.sort_by_key(|(property, _)| *property != Iri::LABEL);
        let mut all = vec![
            ("annotations", annotations.into_iter().map(|it| self.annotation(it)).collect()),
            ("axioms", own.iter().filter_map(|&it| self.statement(it)).collect()),
        ];
        if term.kind == EntityKind::Class && reasoner.is_satisfiable(term.iri) {
            let unstated = hierarchy::unstated_parents(cx.ontology, reasoner, term.iri);
            let parents = reasoner.parents(term.iri).into_iter().map(|parent| {
                let ((text, mut json), is_stated) = (self.name(parent), !unstated.contains(&parent));
                json["inferred"] = (!is_stated).into();
                (if is_stated { text } else { text + " (inferred)" }, json)
            });
            all.extend([("parents", parents.collect()), ("equivalents", names(reasoner.equivalents(term.iri)))]);
            let related = relationships(cx, reasoner, term.iri).into_iter().map(|it| {
                let text = cx.reader().concept(&it.concept()) + if it.is_stated { "" } else { " (inferred)" };
                (text, json!({ "role": self.name(it.role).1, "filler": self.name(it.filler).1, "inferred": !it.is_stated }))
            });
            all.push(("relationships", related.collect()));
            all.push(("children", names(reasoner.children(term.iri))));
        } else if term.kind == EntityKind::Individual {
            all.push(("types", names(reasoner.direct_types(term.iri))));
        }
        all.push(("uses", uses.into_iter().filter_map(|it| self.statement(it)).collect()));
        all
    }
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let (mut analysis, root) = args.options.open_reasoned(&args.file)?;
    let is_complete = analysis.is_complete(root);
    let (cx, reasoner) = analysis.reasoned(root);
    let term = naming::term(&cx, &args.term, ALL_KINDS).map_err(Failure::usage)?;
    let page = Page { cx: &cx, paths: Paths::new([(root, args.file.clone())]) };
    let (file, line) = navigation::home(cx.ontology, term).map(|home| page.place(home.range())).unwrap_or_default();
    let is_satisfiable = term.kind != EntityKind::Class || reasoner.is_satisfiable(term.iri);
    let ((title, mut json), sections) = (page.name(term.iri), page.sections(reasoner, term));
    if term.kind == EntityKind::Class && is_satisfiable {
        let are_all = relationships::are_all(reasoner, term.iri);
        json["relationshipsComplete"] = (are_all && is_complete).into();
        if !are_all && matches!(args.format, Format::Text) {
            output::note("axioms beyond EL bear on this class, and may give it more relationships");
        }
    }
    output::emit(|out| match args.format {
        Format::Text => {
            writeln!(out, "{} {}\n  {}\n  {file}:{line}", kind_name(term.kind), printable(&title), term.iri)?;
            if !is_satisfiable {
                writeln!(out, "  unsatisfiable")?;
            }
            for (title, items) in sections.iter().filter(|(_, items)| !items.is_empty()) {
                writeln!(out, "\n{title}:")?;
                items.iter().try_for_each(|(text, _)| writeln!(out, "  {}", printable(text)))?;
            }
            Ok(())
        }
        Format::Json => {
            (json["kind"], json["file"], json["line"]) = (kind_name(term.kind).into(), file.into(), line.into());
            (json["satisfiable"], json["complete"]) = (is_satisfiable.into(), is_complete.into());
            json["deprecated"] = cx.ontology.is_deprecated(term.iri).into();
            for (title, items) in sections {
                json[title] = items.into_iter().map(|(_, item)| item).collect();
            }
            writeln!(out, "{json:#}")
        }
    })?;
    drop(cx);
    std::mem::forget(analysis);
    Ok(Status::Fine)
}
