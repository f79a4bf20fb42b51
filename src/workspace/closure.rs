//! Which files make up which ontology.
//!
//! An ontology is a root with all that it imports. Every open file belongs to one, each has an open file, and none is
//! part of another. Only the importers that a rename loads are exempt from that. A file that belongs to none is unloaded.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::disk::Watch;
use super::file::{Files, Link};
use super::ontology::OntologyState;
use super::{FileId, OntologyId, Workspace, db, resolver};
use crate::formats::import_path;
use crate::model::Import;
use crate::syntax::Detail;

/// A root and all that it imports, directly or not.
pub fn closure(root: FileId, mut imported: impl FnMut(FileId) -> Vec<FileId>) -> Files {
    let (mut files, mut next) = (Files::from_iter([root]), 0);
    while let Some(&file) = files.get_index(next) {
        files.extend(imported(file));
        next += 1;
    }
    files
}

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
        for &file in &open {
            self.read_header(file);
        }
        let known = open.iter().map(|&file| self.file(file)).filter(|file| !file.is_detached()).map(|file| {
            (file.path().to_owned(), file.header_chunks().flat_map(|chunk| resolver::iris(chunk.lowered())).collect())
        });
        let known: Vec<_> = known.collect();
        if known != self.resolver.open {
            self.resolver.open = known;
            self.resolutions.clear();
        }

        let mut walk = Walk {
            earlier: std::mem::take(&mut self.resolutions),
            linked: FxHashSet::default(),
            missed: FxHashSet::default(),
        };
        let importers = self.importers.roots.clone();
        let roots = self.ontologies.iter().map(|ontology| ontology.files[0]);
        let roots: Vec<FileId> = roots.filter(|root| !importers.contains(root)).collect();
        let mut closures: Vec<Files> = roots.into_iter().map(|root| self.closure(root, &mut walk)).collect();
        closures.retain(|files| open.iter().any(|file| files.contains(file)));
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
        for root in importers {
            if !closures.iter().any(|files| files.contains(&root)) {
                closures.push(self.closure(root, &mut walk));
            }
        }

        self.ontologies.retain(|ontology| closures.iter().any(|files| files[0] == ontology.files[0]));
        for files in closures {
            self.set_files(files);
        }
        let unused = self.files().map(|file| file.id).filter(|&file| self.ontologies_of(file).next().is_none());
        for file in unused.collect::<Vec<_>>() {
            self.unload(file);
        }
        self.is_reshaped = false;
    }

    fn importer(&mut self, file: FileId) -> Option<FileId> {
        let path = self.is_live.then(|| self.file(file).path().to_owned())?;
        let top = self.resolver.topmost_importer(&path)?;
        self.load(&[top]).pop()?.ok()
    }

    /// Lowers the chunks that say what a file imports, ahead of the others.
    fn read_header(&mut self, id: FileId) {
        self.lower(
            self.file(id).header_chunks().filter(|chunk| chunk.state.is_outdated).map(|chunk| chunk.id).collect(),
        );
        let profiles = db::profiles(self.db.get_mut(), self.files[id.index()].input).clone();
        if profiles != self.file(id).profiles() {
            self.file_mut(id).profiles = profiles;
            self.mark_reshaped(id);
        }
    }

    pub(super) fn mark_reshaped(&mut self, file: FileId) {
        for ontology in self.ontologies.iter_mut().filter(|it| it.files.contains(&file)) {
            (ontology.edits.reshaped, ontology.kinds.is_changed) = (true, true);
        }
    }

    /// Follows imports as it goes.
    fn closure(&mut self, root: FileId, walk: &mut Walk) -> Files {
        closure(root, |file| {
            if walk.linked.insert(file) {
                self.link(root, file, walk);
            }
            self.file(file).imported().collect()
        })
    }

    /// Resolves the imports of a file, and loads what they lead to.
    fn link(&mut self, root: FileId, id: FileId, walk: &mut Walk) {
        self.read_header(id);
        let file = self.file(id);
        let imports =
            file.header_chunks().flat_map(|it| it.lowered().imports.iter().map(move |import| (it.id, import.clone())));
        let annotations = file.header_chunks().flat_map(|it| &it.lowered().ontologies).flat_map(|it| &it.annotations);
        let paths =
            annotations.filter_map(import_path).map(|(iri, path)| (Import::Iri(iri), Import::Path(path.into())));
        let (imports, paths): (Vec<_>, FxHashMap<_, _>) = (imports.collect(), paths.collect());

        let (mut sought, mut found) = (Vec::new(), Vec::new());
        for (_, (_, import)) in &imports {
            let key = (id, import.clone());
            let is_loaded = |target: &FileId| !self.file(*target).chunk_ids().is_empty();
            if let Some(known) = walk.earlier.remove(&key).filter(|(target, _)| target.as_ref().map_or(true, is_loaded))
            {
                self.resolutions.insert(key, known);
                continue;
            }
            let (root, from, mut watch) =
                (&self.files[root.index()].path, &self.files[id.index()].path, Watch::default());
            // A file that Eland exported remembers the path that its author wrote.
            let remembered =
                paths.get(import).and_then(|path| self.resolver.resolve(root, from, path, &mut watch).ok());
            match remembered.map_or_else(|| self.resolver.resolve(root, from, import, &mut watch), Ok) {
                Ok(path) => {
                    sought.push((key, watch));
                    found.push(path);
                }
                Err(reason) => _ = self.resolutions.insert(key, (Err(reason), watch)),
            }
        }
        for (((key, mut watch), loaded), path) in sought.into_iter().zip(self.load(&found)).zip(&found) {
            watch.add(path);
            self.resolutions.insert(key, (loaded.map_err(|error| resolver::unreadable(path, &error)), watch));
        }
        let links = imports.into_iter().map(|(chunk, (range, import))| {
            let target = self.resolutions[&(id, import.clone())].0.clone();
            let is_repeated =
                target.is_err() && matches!(import, Import::Iri(_)) && !walk.missed.insert((root, import));
            Link { chunk, range, target, is_repeated }
        });
        self.files[id.index()].links = links.collect();
    }

    /// Makes these the files of the ontology whose root is the first.
    fn set_files(&mut self, files: Files) {
        let at = self.ontologies.iter().position(|ontology| ontology.files[0] == files[0]).unwrap_or_else(|| {
            let (id, is_indexed) = (OntologyId(self.next_ontology), self.detail == Detail::Mentions);
            let (files, index, kinds, edits) = Default::default();
            self.next_ontology += 1;
            self.ontologies.push(OntologyState { id, files, index, is_indexed, kinds, edits, broken_chunks: 0 });
            self.ontologies.len() - 1
        });
        let ontology = &mut self.ontologies[at];
        let only_in = |these: &Files, those: &Files| -> Vec<_> {
            let chunks = these.difference(those).flat_map(|file| &self.files[file.index()].chunks);
            chunks.map(|&chunk| (chunk, &self.chunks[chunk.index()].lowered)).collect()
        };
        for (chunk, lowered) in only_in(&ontology.files, &files) {
            ontology.record(chunk, Some(lowered), None);
        }
        for (chunk, lowered) in only_in(&files, &ontology.files) {
            ontology.record(chunk, None, Some(lowered));
        }
        if !ontology.files.iter().eq(&files) {
            (ontology.edits.reshaped, ontology.kinds.is_changed, ontology.files) = (true, true, files);
        }
    }
}

/// The state of one [`Workspace::reshape`].
struct Walk {
    earlier: Resolutions,
    /// The files whose imports have been resolved.
    linked: FxHashSet<FileId>,
    /// Each root with the imports that were not found for it.
    missed: FxHashSet<(FileId, Import)>,
}
