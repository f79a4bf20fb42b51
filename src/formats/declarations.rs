//! Which entities need a declaration, which lack one, and which an import declares.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::structure::{Leaf, each_leaf};
use super::{Catalog, Format, Keep, Options, load, local_path, peek_iris};
use crate::model::{Axiom, Document, Entity, EntityKind, Import, Iri, namespace};

/// The kind of a name that OWL 2 itself defines.
pub fn builtin_kind(iri: Iri) -> Option<EntityKind> {
    let text = iri.as_str();
    if text.starts_with(namespace::XSD) {
        return Some(EntityKind::Datatype);
    }
    Some(
        match [namespace::OWL, namespace::RDFS, namespace::RDF]
            .iter()
            .find_map(|namespace| text.strip_prefix(namespace))?
        {
            "Thing" | "Nothing" => EntityKind::Class,
            "topObjectProperty" | "bottomObjectProperty" => EntityKind::Role,
            "topDataProperty" | "bottomDataProperty" => EntityKind::DataProperty,
            "Literal" | "PlainLiteral" | "XMLLiteral" | "HTML" | "langString" | "real" | "rational" => {
                EntityKind::Datatype
            }
            "label"
            | "comment"
            | "seeAlso"
            | "isDefinedBy"
            | "deprecated"
            | "versionInfo"
            | "priorVersion"
            | "backwardCompatibleWith"
            | "incompatibleWith" => EntityKind::AnnotationProperty,
            _ => return None,
        },
    )
}

/// The entities that a document uses without declaring them, sorted. Built-in ones are among them.
pub fn undeclared(document: &Document) -> Vec<Entity> {
    let mut used = FxHashSet::default();
    each_leaf(document, |leaf| {
        if let Leaf::Name(iri, Some(kind)) = leaf {
            used.insert(kind.entity(iri));
        }
    });
    for annotated in &document.axioms {
        if let Axiom::Declaration(entity) = &*annotated.axiom {
            used.remove(entity);
        }
    }
    let mut missing: Vec<_> = used.into_iter().filter(|entity| !entity.iri.is_anonymous()).collect();
    missing.sort_unstable();
    missing
}

/// The file of an import: by the catalog in `folder`, as a path, or among the ontologies in `folder`.
fn locate(import: Iri, folder: &Path) -> Option<PathBuf> {
    let listed =
        Catalog::load(&folder.join(Catalog::FILE_NAME)).ok().and_then(|catalog| catalog.resolve(import.as_str()));
    listed.or_else(|| Some(folder.join(local_path(import.as_str())?))).or_else(|| {
        let files = std::fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
        files
            .filter(|path| Format::of_path(path).is_some() && path.is_file() && peek_iris(path).contains(&import))
            .min()
    })
}

/// What the imports of the file being read declare, and theirs. Without it, a triple with a property of theirs
/// could be an assertion or an annotation. Those that cannot be read are for the caller to report.
pub fn imported_entities(imports: &[Iri], options: &Options) -> Vec<Entity> {
    let file = options.base.as_deref().filter(|_| !options.alone).and_then(local_path);
    let Some(folder) = file.as_deref().and_then(Path::parent) else { return Vec::new() };
    let (mut entities, mut queue) = (Vec::new(), imports.to_vec());
    let mut seen = FxHashSet::default();
    while let Some(import) = queue.pop() {
        let Some(path) = seen.insert(import).then(|| locate(import, folder)).flatten().filter(|path| path.is_file())
        else {
            continue;
        };
        let options = Options { keep: Keep::Logic, alone: true, ..Options::for_file(&path) };
        let Ok(reading) = load(&path).and_then(|source| super::read(&source.text, source.format, &options)) else {
            continue;
        };
        reading
            .document
            .axioms
            .iter()
            .for_each(|annotated| annotated.axiom.each_entity(&mut |entity| entities.push(entity)));
        entities.retain(|entity| entity.kind != EntityKind::Class);
        queue.extend(
            reading
                .document
                .imports
                .iter()
                .filter_map(|import| if let Import::Iri(iri) = import { Some(*iri) } else { None }),
        );
    }
    entities
}
