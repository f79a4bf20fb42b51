//! Files on disk that import a loaded one, and are loaded only for as long as a change must reach them all.

use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::{FileId, Workspace};
use crate::model::Iri;

#[derive(Default)]
pub struct Importers {
    /// Each is the root of an ontology of its own, which comes after the others.
    pub roots: Vec<FileId>,
    /// How many requests need them.
    requests: usize,
}

impl Workspace {
    /// Loads every file that can be edited and imports, directly or not, a file that mentions a name.
    /// Each call must be followed by one of [`Workspace::unload_importers`].
    pub fn load_importers(&mut self, name: Iri) {
        self.importers.requests += 1;
        let chunks = self.ontologies().flat_map(|ontology| ontology.chunks_mentioning(name));
        let files: FxHashSet<FileId> = chunks.map(|chunk| self.chunk(chunk).file.id).collect();
        let paths: Vec<PathBuf> = files.into_iter().map(|file| self.file(file).path().to_owned()).collect();
        let mut importers: Vec<PathBuf> = paths.iter().flat_map(|path| self.resolver.importers(path)).collect();
        importers.sort();
        for path in importers {
            if self.file_at(&path).is_none()
                && let Some(Ok(root)) = self.load(&[path]).pop()
            {
                self.importers.roots.push(root);
                self.is_reshaped = true;
            }
        }
    }

    pub fn unload_importers(&mut self) {
        self.importers.requests -= 1;
        if self.importers.requests == 0 && !self.importers.roots.is_empty() {
            let roots = std::mem::take(&mut self.importers.roots);
            self.ontologies.retain(|ontology| !roots.contains(&ontology.files[0]));
            self.is_reshaped = true;
        }
    }
}
