//! `eland convert`: one format to another, with nothing lost unless the user allows it.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Failure, Status, input, output};
use crate::formats::{self, Format, Keep, Known, Options, Remark, Written};
use crate::ide::counted;
use crate::model::{Axiom, Concept, Document, EntityKind, Iri};
use crate::syntax;
use crate::workspace::batch::Batch;
use crate::workspace::{Ontology, Workspace, canonical, data_properties, relocate_imports};

/// How many omissions or warnings are named, before the rest are only counted.
const NAMED: usize = 20;

/// Convert an ontology to another format
#[derive(clap::Args)]
#[command(mut_arg("lossy", |lossy| lossy.help("Write OUT even if something is not understood, or cannot be written")))]
pub struct Args {
    /// The ontology, in any format
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// Its extension gives the format: .el, .ofn, .owl, .rdf, .owx, .omn, .ttl, .nt, .obo or .dig, each also with .gz
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Add each class's inferred direct parents, as a release needs
    #[arg(long)]
    inferred: bool,
    #[command(flatten)]
    options: input::Options,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let (format, gzipped) = Format::of_path(&args.output).ok_or_else(|| {
        let known: Vec<_> = Format::extensions().collect();
        Failure::usage(format!("{}: the extension must be one of .{}", args.output.display(), known.join(", .")))
    })?;
    let imported = Imported::by(&args.input);
    let (mut document, mut omissions) =
        read(&args.input, canonical(&args.input) == canonical(&args.output), &imported)?;
    if args.inferred {
        add_inferred(&mut document, &args)?;
    }
    relocate_imports(&mut document, &args.input, &args.output, format).iter().for_each(output::warn);

    let written = write(document, format, &imported);
    list(&written.warnings);
    omissions.extend(written.omissions.iter().map(|omission| format!("cannot write {omission}")));
    list(&omissions);
    let count = counted(omissions.len(), "item");
    if !omissions.is_empty() && !args.options.lossy {
        let output = args.output.display();
        return Err(Failure::errors(format!(
            "{count} would be lost, so {output} is not written; pass --lossy to write the rest"
        )));
    }
    let bytes = if gzipped { formats::gzip(written.text.as_bytes()) } else { written.text.into_bytes() };
    formats::write_atomically(&args.output, &bytes)
        .map_err(|error| Failure::usage(format!("cannot write {}", error.in_file(&args.output))))?;
    if !omissions.is_empty() {
        output::warn(format!("{} lacks {count}", args.output.display()));
    }
    Ok(Status::Fine)
}

fn list(messages: &[String]) {
    messages.iter().take(NAMED).for_each(output::warn);
    if messages.len() > NAMED {
        output::warn(format!("… and {} more", messages.len() - NAMED));
    }
}

/// What the import closure of the input tells about its names.
#[derive(Default)]
struct Imported {
    kinds: FxHashMap<Iri, Known>,
    names: Batch,
}

impl Imported {
    fn by(path: &Path) -> Imported {
        let mut workspace = Workspace::for_batch(Keep::Labels);
        workspace.set_folders(input::folders(&[path]));
        let Ok(root) = workspace.open_as(path, path) else { return Imported::default() };
        workspace.catch_up(usize::MAX);
        let of =
            |ontology: Ontology| Imported { kinds: ontology.known_kinds(), names: Batch::of(ontology, Keep::Logic) };
        workspace.ontologies_of(root).next().map(of).unwrap_or_default()
    }
}

/// The document, and what is missing from it.
fn read(path: &Path, is_replaced: bool, imported: &Imported) -> Result<(Document, Vec<String>), Failure> {
    let unreadable = |error: formats::Error| Failure::usage(error.in_file(path));
    let source = formats::load(path).map_err(unreadable)?;
    let (name, text) = (path.display(), &source.text);
    if source.encoding.is_guess() {
        output::warn(format!("{name} is not UTF-8, and is read as Windows-1252; if that is wrong, save it as UTF-8"));
    }
    if source.format == Format::Dig && text.contains("<asks") {
        output::note("asks are no part of an ontology, and are not converted; `eland ask` answers them");
    }
    if source.format != Format::El {
        let options = Options { known: imported.kinds.clone(), ..Options::for_file(path) };
        let reading = formats::read(text, source.format, &options).map_err(unreadable)?;
        let placed = |remarks: &[Remark]| {
            remarks.iter().map(|remark| format!("{name}:{}: {}", remark.line, remark.message)).collect::<Vec<_>>()
        };
        list(&placed(&reading.warnings));
        return Ok((reading.document, placed(&reading.omissions)));
    }
    let (document, errors) = syntax::read_with(text, 0, &data_properties(&imported.kinds));
    let has_comments = syntax::has_comments(text);
    if has_comments {
        output::note("`#` comments are not converted; `@comment` annotations are");
    }
    let placed = errors.iter().enumerate().map(|(index, error)| {
        // Finding a place scans the text, and only the first few are shown.
        if index < NAMED { input::placed_error(path, text, error) } else { error.to_string() }
    });
    let comments = (has_comments && is_replaced).then(|| format!("{name} would be overwritten, and lose its comments"));
    Ok((document, placed.chain(comments).collect()))
}

/// States the direct parents that nobody stated, for the classes that the document itself mentions.
fn add_inferred(document: &mut Document, args: &Args) -> Result<(), Failure> {
    let reasoner = args.options.classify(&mut args.options.load(&args.input, Keep::Logic)?);
    if !reasoner.is_consistent() {
        return Err(Failure::errors(
            "the ontology is inconsistent, so it has no inferred parents; `eland check` says why",
        ));
    }
    let (mut classes, mut stated) = (FxHashSet::default(), FxHashSet::default());
    for annotated in &document.axioms {
        annotated
            .axiom
            .each_entity(&mut |entity| classes.extend((entity.kind == EntityKind::Class).then_some(entity.iri)));
        if let Axiom::SubClass(sub, sup) = &*annotated.axiom {
            stated.extend(sub.as_class().zip(sup.as_class()));
        }
    }
    classes.retain(|class| ![Iri::THING, Iri::NOTHING].contains(class));
    let unsatisfiable = classes.iter().filter(|&&class| !reasoner.is_satisfiable(class)).count();
    if unsatisfiable > 0 {
        output::warn(format!(
            "{} can have no instance, and so gets the parent owl:Nothing; `eland check` says why",
            counted(unsatisfiable, "class")
        ));
    }
    let before = document.axioms.len();
    for class in classes {
        let parents = if reasoner.is_satisfiable(class) { reasoner.parents(class) } else { vec![Iri::NOTHING] };
        let new = parents.into_iter().filter(|&parent| !stated.contains(&(class, parent)));
        document.axioms.extend(new.map(|parent| Axiom::SubClass(Concept::class(class), Concept::class(parent)).into()));
    }
    output::note(format!("added {}", counted(document.axioms.len() - before, "inferred parent")));
    Ok(())
}

fn write(mut document: Document, format: Format, imported: &Imported) -> Written {
    if format != Format::El {
        return formats::write(document, format);
    }
    let written = formats::prepare(&mut document, format);
    let label = |name| imported.names.label(name).map(str::to_owned);
    Written { text: syntax::write_document_with(&document, &label), ..written }
}
