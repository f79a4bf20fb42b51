//! Finds the files of imports, and keeps imports working in a file that is written elsewhere or in another format.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;

use super::references::has_scheme;
use super::{Catalog, Format, Keep, Options, extensions, file_iri, load, load_head, local_path, peek_iris};
use crate::model::{Document, Entity, EntityKind, Import, Iri};

/// The imports that are not paths.
pub(super) fn imported_iris(document: &Document) -> impl Iterator<Item = Iri> {
    document.imports.iter().filter_map(|import| if let Import::Iri(iri) = import { Some(*iri) } else { None })
}

/// The ontology IRI and version IRI of a file in any format.
fn names(path: &Path) -> Vec<Iri> {
    let head = load_head(path).unwrap_or_default();
    match head.lines().find_map(|line| line.strip_prefix("ontology ")).filter(|_| Format::detect(&head) == Format::El) {
        Some(rest) => {
            rest.split_whitespace().map_while(|word| word.strip_prefix('<')?.strip_suffix('>')).map(Iri::new).collect()
        }
        None => peek_iris(path),
    }
}

fn listed(import: Iri, folder: &Path) -> Option<PathBuf> {
    Catalog::load(&folder.join(Catalog::FILE_NAME)).ok()?.resolve(import.as_str())
}

/// The file of an import: by the catalog in `folder`, as a path, or among the ontologies in `folder`.
fn locate(import: Iri, folder: &Path) -> Option<PathBuf> {
    let found = listed(import, folder).or_else(|| Some(folder.join(local_path(import.as_str())?))).or_else(|| {
        let files = std::fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
        files.filter(|path| Format::of_path(path).is_some() && path.is_file() && names(path).contains(&import)).min()
    });
    found.filter(|path| path.is_file())
}

/// The entities other than classes in the imports of the file being read, and in theirs. Without them, a triple with
/// one of their properties could be an assertion or an annotation. A missing import is for the caller to report.
pub(super) fn imported_entities(imports: &[Iri], options: &Options) -> Vec<Entity> {
    let file = options.base.as_deref().filter(|_| !options.alone).and_then(local_path);
    let Some(folder) = file.as_deref().and_then(Path::parent) else { return Vec::new() };
    let (mut entities, mut queue) = (Vec::new(), imports.to_vec());
    let mut seen = FxHashSet::default();
    while let Some(import) = queue.pop() {
        let Some(path) = seen.insert(import).then(|| locate(import, folder)).flatten() else { continue };
        let options = Options { keep: Keep::Logic, alone: true, ..Options::for_file(&path) };
        let Ok(reading) = load(&path).and_then(|source| super::read(&source.text, source.format, &options)) else {
            continue;
        };
        for annotated in &reading.document.axioms {
            annotated.axiom.each_entity(&mut |entity| {
                entities.extend(Some(entity).filter(|entity| entity.kind != EntityKind::Class))
            });
        }
        queue.extend(imported_iris(&reading.document));
    }
    entities
}

/// Absolute, and without `.`, `..` or, as far as it exists, links.
fn normalized(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or(path.to_owned()).components() {
        if component == Component::ParentDir {
            normal = normal.canonicalize().unwrap_or(normal);
            normal.pop();
        } else {
            normal.push(component);
        }
    }
    normal
}

fn folder_of(file: &Path) -> PathBuf {
    let folder = normalized(file).parent().map(Path::to_owned).unwrap_or_default();
    folder.canonicalize().unwrap_or(folder)
}

fn relative(target: &Path, folder: &Path) -> String {
    let shared = target.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| "..".into());
    up.chain(target.components().skip(shared).map(|part| part.as_os_str().to_string_lossy()))
        .collect::<Vec<_>>()
        .join("/")
}

/// Makes the imports of a document that was read from `input` name the same files from `output`. Gives warnings.
pub fn relocate_imports(document: &mut Document, input: &Path, output: &Path, format: Format) -> Vec<String> {
    let (from, to) = (folder_of(input), folder_of(output));
    let mut warnings = Vec::new();
    for import in std::mem::take(&mut document.imports) {
        let written = match import {
            Import::Path(path) => path,
            Import::Iri(iri) if from != to && !has_scheme(iri.as_str()) => {
                local_path(iri.as_str()).unwrap_or_default().to_string_lossy().into_owned()
            }
            Import::Iri(iri) => {
                if let Some(file) = listed(iri, &from).filter(|_| locate(iri, &to).is_none()) {
                    warnings.push(format!(
                        "the import <{iri}> is {}; {} needs a {} beside it that says so",
                        file.display(),
                        output.display(),
                        Catalog::FILE_NAME
                    ));
                }
                document.imports.push(import);
                continue;
            }
        };
        let target = normalized(&from.join(&written));
        let path = if from == to || Path::new(&written).is_absolute() { written } else { relative(&target, &to) };
        if format == Format::El
            || format == Format::Obo && Format::of_path(&target).is_some_and(|(format, _)| format == Format::Obo)
        {
            document.imports.push(Import::Path(path));
            continue;
        }
        let iri = names(&target).first().copied().unwrap_or_else(|| Iri::new(&file_iri(&target)));
        if load_head(&target).is_some_and(|head| Format::detect(&head) == Format::El) {
            warnings
                .push(format!("\"{path}\" is imported as <{iri}>; convert it too, since other tools cannot read .el"));
        }
        extensions::import_by_iri(document, &path, iri);
    }
    warnings
}
