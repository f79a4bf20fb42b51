//! The bare names that miss an imported entity of the same spelling, because the two files' `prefix :` differ.

use rustc_hash::FxHashMap;

use crate::ide::diagnostics::Stale;
use crate::model::Iri;
use crate::workspace::{File, FileId, Mentioned, Ontology};

/// An open file whose imports resolve bare names otherwise.
#[derive(PartialEq)]
struct Importer {
    base: String,
    /// Directly or not.
    imported: Vec<FileId>,
    other_bases: Vec<String>,
}

#[derive(Default, PartialEq)]
pub struct Twins(FxHashMap<FileId, Importer>);

/// What the bare names of a file resolve against. In other formats that is often just the ontology's IRI.
fn bases(file: File) -> Vec<String> {
    let headers = file.chunks().take(usize::from(!file.is_el())).flat_map(|chunk| &chunk.lowered().ontologies);
    let iris = headers.filter_map(|header| header.iri).map(|iri| iri.as_str().trim_end_matches(['#', '/']));
    let own = file.prefixes().namespace("").map(str::to_owned);
    own.into_iter().chain(iris.flat_map(|iri| [format!("{iri}#"), format!("{iri}/")])).collect()
}

fn importer(ontology: Ontology, file: File) -> Option<Importer> {
    let (base, imported) =
        (file.prefixes().namespace("")?.to_owned(), file.closure().into_iter().skip(1).collect::<Vec<_>>());
    let mut other_bases: Vec<String> = imported.iter().flat_map(|&id| bases(ontology.workspace.file(id))).collect();
    other_bases.retain(|other| *other != base);
    other_bases.sort();
    other_bases.dedup();
    (!other_bases.is_empty()).then_some(Importer { base, imported, other_bases })
}

impl Importer {
    fn twins(&self, name: Iri) -> impl Iterator<Item = Iri> {
        let local = name.as_str().strip_prefix(&self.base);
        self.other_bases.iter().filter_map(move |base| Iri::existing(&[base, local?].concat()))
    }
}

impl Twins {
    pub fn of(ontology: Ontology) -> Twins {
        let open = ontology.files().filter(|file| file.is_open() && file.is_el());
        Twins(open.filter_map(|file| Some((file.id, importer(ontology, file)?))).collect())
    }

    pub fn bears_on(&self, file: File) -> bool {
        self.0.contains_key(&file.id)
    }

    pub fn edited(&mut self, names: &[Iri], stale: &mut Stale) {
        let ontology = stale.ontology;
        let old = std::mem::replace(self, Twins::of(ontology));
        for file in ontology.files().filter(|file| old.0.get(&file.id) != self.0.get(&file.id)) {
            for &chunk in file.chunk_ids().iter() {
                stale.chunk(chunk);
            }
        }
        for (importer, &name) in self.0.values().flat_map(|importer| names.iter().map(move |name| (importer, name))) {
            if importer.twins(name).any(|twin| ontology.kinds(twin).next().is_some()) {
                stale.name(name);
            }
            let locals = importer.other_bases.iter().filter_map(|base| name.as_str().strip_prefix(base));
            for own in locals.filter_map(|local| Iri::existing(&[&importer.base, local].concat())) {
                stale.name(own);
            }
        }
    }

    /// The imported entity that a mention misses, and the first file that has it.
    pub fn missed(&self, ontology: Ontology, name: Mentioned) -> Option<(Iri, FileId)> {
        let importer = self.0.get(&name.chunk.file.id)?;
        let entity = name.mention.entity().filter(|_| super::is_bare(name))?;
        let imported_in = |name: Iri| {
            let has = |file: FileId| {
                ontology.chunks_mentioning(name).any(|chunk| ontology.workspace.chunk(chunk).file.id == file)
            };
            importer.imported.iter().copied().find(|&file| has(file))
        };
        let twins = importer.twins(entity.iri).filter(|&twin| ontology.has(entity.kind.entity(twin)));
        let missed = twins.filter_map(|twin| Some((twin, imported_in(twin)?))).next()?;
        (!super::is_vouched_for(ontology, entity) && imported_in(entity.iri).is_none()).then_some(missed)
    }
}
