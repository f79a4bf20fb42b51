//! `eland convert`: one format to another, with nothing lost unless the user allows it.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Failure, Status, input, output};
use crate::formats::{self, Format, Keep, Known, Options, Remark, Source, Written};
use crate::ide::counted;
use crate::model::{Annotated, Axiom, Concept, Document, EntityKind, Iri, MAX_NESTING};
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
    /// Give an existing OUT the axioms of IN, and change only their lines. OUT keeps its format
    #[arg(long)]
    update: bool,
    #[command(flatten)]
    options: input::Options,
}

/// All that a file says, or a failure if some of it cannot be read.
fn read_whole(path: &Path, options: input::Options) -> Result<Document, Failure> {
    let source = formats::load(path).map_err(|error| Failure::usage(error.in_file(path)))?;
    let Input { document, omissions, .. } = Input::read(path, &source)?;
    list(&omissions);
    match omissions.is_empty() || options.lossy {
        true => Ok(document),
        false => Err(Failure::errors(format!("not all of {} could be read; pass --lossy to go on", path.display()))),
    }
}

pub fn run(args: Args) -> Result<Status, Failure> {
    if args.update {
        let mut new = read_whole(&args.input, args.options)?;
        if args.inferred {
            add_inferred(&mut new, &args)?;
        }
        return super::update::run(&args.output, &read_whole(&args.output, args.options)?, &new, args.options);
    }
    let (format, gzipped) = Format::of_path(&args.output).ok_or_else(|| {
        let known: Vec<_> = Format::extensions().collect();
        Failure::usage(format!("{}: the extension must be one of .{}", args.output.display(), known.join(", .")))
    })?;
    let source = formats::load(&args.input).map_err(|error| Failure::usage(error.in_file(&args.input)))?;
    let Input { mut document, mut omissions, imported } = Input::read(&args.input, &source)?;
    let target = canonical(&args.output);
    if imported.files.contains(&target) {
        let (input, output) = (args.input.display(), args.output.display());
        return Err(Failure::usage(format!("{output} is imported by {input}, and is not overwritten with it")));
    }
    if args.inferred {
        add_inferred(&mut document, &args)?;
    }
    relocate_imports(&mut document, &args.input, &args.output, format).iter().for_each(output::warn);

    omissions.extend(take_out_too_deep(&mut document, format));
    let written = write(document, format, &imported);
    let replacement = (target == canonical(&args.input)).then_some((&*written.text, format));
    let lost = |what| format!("{} would be overwritten, and lose its {what}", args.input.display());
    omissions.extend(unconverted(&source, replacement).into_iter().map(lost));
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
    /// Their canonical paths, without that of the input.
    files: Vec<PathBuf>,
    kinds: FxHashMap<Iri, Known>,
    names: Batch,
}

impl Imported {
    fn by(path: &Path) -> Imported {
        // A pipe cannot be read again.
        if !path.is_file() {
            return Imported::default();
        }
        let mut workspace = Workspace::for_batch(Keep::Labels);
        workspace.set_folders(input::folders(&[path]));
        let Ok(root) = workspace.open_as(path, path) else { return Imported::default() };
        workspace.catch_up(usize::MAX);
        let of = |ontology: Ontology| Imported {
            files: ontology.files().skip(1).map(|file| file.path().to_owned()).collect(),
            kinds: ontology.known_kinds(),
            names: Batch::of(ontology, Keep::Logic),
        };
        workspace.ontologies_of(root).next().map(of).unwrap_or_default()
    }
}

struct Input {
    document: Document,
    /// What is missing from it.
    omissions: Vec<String>,
    imported: Imported,
}

impl Input {
    fn read(path: &Path, source: &Source) -> Result<Input, Failure> {
        let (name, text) = (path.display(), &source.text);
        if source.encoding.is_guess() {
            output::warn(format!(
                "{name} is not UTF-8, and is read as Windows-1252; if that is wrong, save it as UTF-8"
            ));
        }
        let imported = |it: &Document| if it.imports.is_empty() { Imported::default() } else { Imported::by(path) };
        if source.format == Format::El {
            let alone = syntax::read_document(text, 0);
            let imported = imported(&alone.0);
            let data = data_properties(&imported.kinds);
            let (document, errors) = if data.is_empty() { alone } else { syntax::read_with(text, 0, &data) };
            let placed = errors.iter().enumerate().map(|(index, error)| {
                // Finding a place scans the text, and only the first few are shown.
                if index < NAMED { input::placed_error(path, text, error) } else { error.to_string() }
            });
            return Ok(Input { document, omissions: placed.collect(), imported });
        }
        let read = |known| {
            let reading = formats::read(text, source.format, &Options { known, ..Options::for_file(path) });
            reading.map_err(|error| Failure::usage(error.in_file(path)))
        };
        let mut reading = read(FxHashMap::default())?;
        let imported = imported(&reading.document);
        if reading.undeclared.keys().any(|name| imported.kinds.contains_key(name)) {
            reading = read(imported.kinds.clone())?;
        }
        let placed = |remark: &Remark| format!("{name}:{}: {}", remark.line, remark.message);
        list(&reading.warnings.iter().map(placed).collect::<Vec<_>>());
        let omissions = reading.omissions.iter().chain(&reading.strays).map(placed).collect();
        Ok(Input { document: reading.document, omissions, imported })
    }
}

/// Tells of what the input has besides its ontology, and gives what would be lost if a text in some format replaced it.
fn unconverted(source: &Source, replacement: Option<(&str, Format)>) -> Vec<&'static str> {
    let mut lost = Vec::new();
    if source.format == Format::El && syntax::has_comments(&source.text) {
        output::note("`#` comments are not converted; `@comment` annotations are");
        lost.push("comments");
    } else if let Some((text, format)) = replacement.filter(|_| source.format != Format::El) {
        // Some, such as the labels in OBO, are written anew.
        let kept = FxHashSet::from_iter(formats::comments(text, format));
        lost.extend(
            formats::comments(&source.text, source.format).iter().any(|it| !kept.contains(it)).then_some("comments"),
        );
    }
    if source.format == Format::Dig && formats::dig::asks(&source.text).is_ok_and(|asks| !asks.is_empty()) {
        output::note("asks are no part of an ontology, and are not converted; `eland ask` answers them");
        lost.push("asks");
    }
    if replacement.is_some() { lost } else { Vec::new() }
}

/// Each format counts levels in its own way, so an axiom near the limit is tried out. Names those that would be refused.
fn take_out_too_deep(document: &mut Document, format: Format) -> Vec<String> {
    let is_refused = |annotated: &mut Annotated| {
        formats::nesting(annotated) > MAX_NESTING / 4 && {
            let alone = Document { axioms: vec![annotated.clone()], ..Document::default() };
            let text = write(alone, format, &Imported::default()).text;
            match format {
                Format::El => !syntax::read_document(&text, 0).1.is_empty(),
                _ => formats::read(&text, format, &Options::default()).is_err(),
            }
        }
    };
    let tests = document.tests.extract_if(.., |(_, test)| is_refused(test)).map(|(_, test)| test);
    let refused = document.axioms.extract_if(.., is_refused).chain(tests);
    let why = format!("in {} it is nested more than {MAX_NESTING} levels deep, which is the limit", format.name());
    refused.map(|it| format!("cannot write `{}`: {why}", formats::functional::describe(&it))).collect()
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
