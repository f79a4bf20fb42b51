//! Which files make up which ontology.
//!
//! An ontology is a root with all that it imports. Every open file belongs to one, each has an open file, and none is
//! part of another. Only visitors are exempt from that. A file that belongs to none is unloaded.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::disk::Watch;
use super::file::Link;
use super::index::Index;
use super::ontology::OntologyState;
use super::{Edits, FileId, OntologyId, Workspace, resolver};
use crate::model::Import;

/// What imports led to, so that an edit near them need not go to the disk.
pub type Resolutions = FxHashMap<(FileId, Import), (Result<FileId, String>, Watch)>;

impl Workspace {
    /// Sets the folders in which imports and importers are sought.
    pub fn set_folders(&mut self, folders: Vec<PathBuf>) {
        self.resolver.folders = folders;
        self.forget_resolutions();
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.resolver.folders
    }

    pub(super) fn forget_resolutions(&mut self) {
        self.resolutions.clear();
        self.resolver.forget();
        self.is_reshaped = true;
    }

    pub(super) fn reshape(&mut self) {
        let open: Vec<FileId> = self.files().filter(|file| file.is_open()).map(|file| file.id).collect();
        open.iter().for_each(|&file| self.read_header(file));
        let known = open.iter().map(|&file| self.file(file)).map(|file| {
            (file.path().to_owned(), file.header_chunks().flat_map(|chunk| resolver::iris(chunk.lowered())).collect())
        });
        let known: Vec<_> = known.collect();
        if known != self.resolver.open {
            self.resolver.open = known;
            self.resolutions.clear();
        }

        let mut walk = Walk { earlier: std::mem::take(&mut self.resolutions), linked: Vec::new() };
        let visitors = self.visitors.roots.clone();
        let roots = self.ontologies.iter().map(|ontology| ontology.files[0]);
        let roots: Vec<FileId> = roots.filter(|root| !visitors.contains(root)).collect();
        let mut closures: Vec<Vec<FileId>> = roots.into_iter().map(|root| self.closure(root, &mut walk)).collect();
        closures.retain(|files| files.iter().any(|file| open.contains(file)));
        for &file in &open {
            if !closures.iter().any(|files| files.contains(&file)) {
                let around = self.importer(file).map(|root| self.closure(root, &mut walk));
                closures.push(
                    around.filter(|files| files.contains(&file)).unwrap_or_else(|| self.closure(file, &mut walk)),
                );
            }
        }
        // From the back, so that of two files that import each other the older root stays.
        for at in (0..closures.len()).rev() {
            if closures.iter().enumerate().any(|(other, files)| other != at && files.contains(&closures[at][0])) {
                closures.remove(at);
            }
        }
        for root in visitors {
            if !closures.iter().any(|files| files.contains(&root)) {
                closures.push(self.closure(root, &mut walk));
            }
        }

        self.ontologies.retain(|ontology| closures.iter().any(|files| files[0] == ontology.files[0]));
        closures.into_iter().for_each(|files| self.set_files(files));
        let unused = self.files().map(|file| file.id).filter(|&file| self.ontologies_of(file).next().is_none());
        unused.collect::<Vec<_>>().into_iter().for_each(|file| self.unload(file));
        self.is_reshaped = false;
    }

    fn importer(&mut self, file: FileId) -> Option<FileId> {
        let path = self.seeks_importers.then(|| self.file(file).path().to_owned())?;
        let top = self.resolver.topmost_importer(&path)?;
        self.load(&top).ok()
    }

    /// Lowers the chunks that say what a file imports, ahead of the others.
    fn read_header(&mut self, id: FileId) {
        self.lower(
            self.file(id).header_chunks().filter(|chunk| chunk.state.is_outdated).map(|chunk| chunk.id).collect(),
        );
        let declared = self.file(id).header_chunks().flat_map(|chunk| &chunk.lowered().profiles);
        let profiles: Vec<_> = declared.map(|(_, profile)| *profile).collect();
        if profiles != self.file(id).profiles() {
            self.file_mut(id).profiles = profiles;
            self.mark_reshaped(id);
        }
    }

    pub(super) fn mark_reshaped(&mut self, file: FileId) {
        self.ontologies.iter_mut().filter(|it| it.files.contains(&file)).for_each(|it| it.edits.reshaped = true);
    }

    /// A root and all that it imports, each once.
    fn closure(&mut self, root: FileId, walk: &mut Walk) -> Vec<FileId> {
        let (mut files, mut next) = (vec![root], 0);
        while let Some(&file) = files.get(next) {
            if !walk.linked.contains(&file) {
                walk.linked.push(file);
                self.link(root, file, &mut walk.earlier);
            }
            for link in &self.files[file.index()].links {
                files.extend(link.target.as_ref().ok().filter(|target| !files.contains(target)));
            }
            next += 1;
        }
        files
    }

    /// Resolves the imports of a file, and loads what they lead to.
    fn link(&mut self, root: FileId, id: FileId, earlier: &mut Resolutions) {
        self.read_header(id);
        let imports = (self.file(id).header_chunks()).flat_map(|chunk| {
            chunk.lowered().imports.iter().map(move |(range, import)| (chunk.id, *range, import.clone()))
        });
        let mut links = Vec::new();
        for (chunk, range, import) in imports.collect::<Vec<_>>() {
            let key = (id, import);
            let is_loaded = |target: &FileId| !self.file(*target).chunk_ids().is_empty();
            let known = earlier.remove(&key).filter(|(target, _)| target.as_ref().map_or(true, is_loaded));
            let resolution = known.unwrap_or_else(|| {
                let (root, from) = (&self.files[root.index()].path, &self.files[id.index()].path);
                let mut watch = Watch::default();
                let target = self.resolver.resolve(root, from, &key.1, &mut watch).and_then(|path| {
                    watch.add(&path);
                    self.load(&path).map_err(|error| resolver::unreadable(&path, &error))
                });
                (target, watch)
            });
            links.push(Link { chunk, range, target: resolution.0.clone() });
            self.resolutions.insert(key, resolution);
        }
        self.file_mut(id).links = links;
    }

    /// Makes these the files of the ontology whose root is the first.
    pub(super) fn set_files(&mut self, files: Vec<FileId>) {
        let at = self.ontologies.iter().position(|ontology| ontology.files[0] == files[0]).unwrap_or_else(|| {
            let id = OntologyId(self.next_ontology);
            self.next_ontology += 1;
            self.ontologies.push(OntologyState {
                id,
                files: Vec::new(),
                index: Index::default(),
                edits: Edits::default(),
            });
            self.ontologies.len() - 1
        });
        let ontology = &mut self.ontologies[at];
        let only_in = |these: &[FileId], those: &[FileId]| -> Vec<_> {
            let files = these.iter().filter(|file| !those.contains(file));
            files
                .flat_map(|file| &self.files[file.index()].chunks)
                .map(|&chunk| (chunk, &self.chunks[chunk.index()].lowered))
                .collect()
        };
        for (chunk, lowered) in only_in(&ontology.files, &files) {
            ontology.index.remove(chunk, lowered);
            ontology.edits.record(chunk, Some(lowered.clone()), None);
        }
        for (chunk, lowered) in only_in(&files, &ontology.files) {
            ontology.index.add(chunk, lowered);
            ontology.edits.record(chunk, None, Some(lowered.clone()));
        }
        ontology.edits.reshaped |= ontology.files != files;
        ontology.files = files;
    }
}

/// The state of one [`Workspace::reshape`].
struct Walk {
    earlier: Resolutions,
    /// The files whose imports have been resolved.
    linked: Vec<FileId>,
}
