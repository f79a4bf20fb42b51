//! Which file an `import` means, and which files import a given one. It never uses the network.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::disk::{Watch, canonical, files_under};
use crate::formats::{self, Catalog, Format, Keep, Options};
use crate::model::{Import, Iri};
use crate::syntax::{Detail, Dialect, Lowered, Place};

/// A workspace can be a whole home folder, so a search looks at no more than this many folders, and files.
const MAX_FOLDERS: usize = 1000;
const MAX_FILES: usize = 2000;

/// What the start of a file says.
#[derive(Default)]
pub struct Head {
    /// None for a file that cannot be read.
    pub format: Option<Format>,
    pub iris: Vec<Iri>,
    imports: Vec<Import>,
}

/// The ontology files below a folder.
#[derive(Default)]
struct Listing {
    files: Vec<PathBuf>,
    /// The files that declare each IRI, the best first. It is made when an import is first sought here.
    by_iri: Option<FxHashMap<Iri, Vec<PathBuf>>>,
    watch: Watch,
}

#[derive(Default)]
pub struct Resolver {
    /// The workspace's folders.
    pub folders: Vec<PathBuf>,
    /// The ontology and version IRIs of the files that are open, whose text may not be on disk.
    pub open: Vec<(PathBuf, Vec<Iri>)>,
    listings: FxHashMap<PathBuf, Listing>,
    heads: FxHashMap<PathBuf, Head>,
    catalogs: FxHashMap<PathBuf, Result<Catalog, formats::Error>>,
}

/// The ontology IRIs and version IRIs of a chunk.
pub fn iris(lowered: &Lowered) -> impl Iterator<Item = Iri> {
    lowered.ontologies.iter().flat_map(|header| header.iri.into_iter().chain(header.version))
}

/// Why an import is missing although its file was found.
pub fn unreadable(path: &Path, error: &formats::Error) -> String {
    format!("cannot read the imported file {}", error.in_file(path))
}

pub fn read_head(path: &Path) -> Head {
    let Some(text) = formats::load_head(path) else { return Head::default() };
    let format = Format::of(path, &text);
    let Some(dialect) = Dialect::of(format) else {
        let document = formats::peek(&text, format, &Options::for_file(path));
        return Head {
            format: Some(format),
            iris: document.iri.into_iter().chain(document.version).collect(),
            imports: document.imports,
        };
    };
    let chunks = dialect.split(&text, 0).into_iter().map(|chunk| (&text[chunk.clone()], chunk.start == 0));
    let chunks: Vec<_> = chunks.filter(|&(chunk, is_first)| dialect.may_have_header(chunk, is_first)).collect();
    let headers: Vec<_> = chunks.iter().map(|&(chunk, is_first)| dialect.header(chunk, is_first)).collect();
    let (scope, mut head) =
        (dialect.scope(&headers.iter().collect::<Vec<_>>(), 0), Head { format: Some(format), ..Head::default() });
    for (chunk, is_first) in chunks {
        let lowered = scope.lower(chunk, Place { is_first, is_last: false }, Detail::Axioms(Keep::Logic), &|_| false);
        head.iris.extend(iris(&lowered));
        head.imports.extend(lowered.imports.into_iter().map(|(_, import)| import));
    }
    head
}

impl Resolver {
    /// Forgets what it has seen of the disk.
    pub fn forget(&mut self) {
        self.listings.clear();
        self.heads.clear();
        self.catalogs.clear();
    }

    /// Whether a folder that was searched has changed.
    pub fn is_stale(&self) -> bool {
        self.listings.values().any(|listing| listing.watch.has_changed())
    }

    /// The canonical path of the file that an import means, or why there is none.
    /// `root` is the file at the top of the ontology, and `watch` is told what the answer depends on.
    pub fn resolve(&mut self, root: &Path, from: &Path, import: &Import, watch: &mut Watch) -> Result<PathBuf, String> {
        let iri = match import {
            Import::Path(path) => {
                let found = self.existing(&folder_of(from).join(path), watch);
                return found.ok_or_else(|| format!("cannot find the imported file {path:?}"));
            }
            Import::Iri(iri) => *iri,
        };
        let ([near, far], mut trouble) = (self.catalog_places(root, from), None);
        let found = (self.listed(&near, iri, watch, &mut trouble))
            .or_else(|| self.existing(&folder_of(from).join(formats::local_path(iri.as_str())?), watch))
            .or_else(|| self.search(root, from, iri))
            .or_else(|| self.listed(&far, iri, watch, &mut trouble));
        found.ok_or_else(|| {
            let unknown = format!("no {} entry and no file of the workspace has this IRI", Catalog::FILE_NAME);
            format!("cannot find the imported ontology <{iri}>: {}", trouble.unwrap_or(unknown))
        })
    }

    /// The file that the first of some catalogs gives for an IRI. `trouble` is told why one gave none.
    fn listed(
        &mut self,
        catalogs: &[PathBuf],
        iri: Iri,
        watch: &mut Watch,
        trouble: &mut Option<String>,
    ) -> Option<PathBuf> {
        for place in catalogs {
            if !watch.add(place) {
                continue;
            }
            let catalog = self.catalogs.entry(place.clone()).or_insert_with(|| Catalog::load(place));
            match catalog.as_ref().map(|catalog| catalog.resolve(iri.as_str())).map_err(|error| error.in_file(place)) {
                Ok(Some(path)) => match self.existing(&path, watch) {
                    Some(path) => return Some(path),
                    None => {
                        *trouble =
                            Some(format!("{} names {}, which does not exist", Catalog::FILE_NAME, path.display()))
                    }
                },
                Ok(None) => {}
                Err(error) => *trouble = Some(error),
            }
        }
        None
    }

    fn existing(&self, path: &Path, watch: &mut Watch) -> Option<PathBuf> {
        let path = canonical(path);
        let is_open = self.open.iter().any(|(open, _)| *open == path);
        // Reading a pipe or a device might never end.
        (is_open || watch.add(&path) && path.is_file()).then_some(path)
    }

    /// Where a catalog may be: beside the importing file and the root, or above them within the workspace; and further up.
    fn catalog_places(&self, root: &Path, from: &Path) -> [Vec<PathBuf>; 2] {
        let mut places = [Vec::new(), Vec::new()];
        for own in [from, root].map(folder_of) {
            for above in own.ancestors() {
                let is_near = above == own || self.folders.iter().any(|folder| above.starts_with(folder));
                let (list, place) = (&mut places[usize::from(!is_near)], above.join(Catalog::FILE_NAME));
                if !list.contains(&place) {
                    list.push(place);
                }
            }
        }
        places
    }

    /// The file that declares an IRI. Near files go before far ones, and `.el` before other formats.
    fn search(&mut self, root: &Path, from: &Path, iri: Iri) -> Option<PathBuf> {
        if let Some((path, _)) = self.open.iter().find(|(_, iris)| iris.contains(&iri)) {
            return Some(path.clone());
        }
        let folders: Vec<_> =
            [from, root].map(|file| folder_of(file).to_owned()).into_iter().chain(self.folders.clone()).collect();
        folders.iter().filter(|folder| folder.is_absolute()).find_map(|folder| {
            if self.listing(folder).by_iri.is_none() {
                let (mut files, mut by_iri) = (self.listing(folder).files.clone(), FxHashMap::<_, Vec<_>>::default());
                files.sort_by_key(|file| !is_el(file));
                for file in files {
                    for &iri in &self.head(&file).iris {
                        by_iri.entry(iri).or_default().push(file.clone());
                    }
                }
                self.listing(folder).by_iri = Some(by_iri);
            }
            let files = self.listings[folder].by_iri.as_ref()?.get(&iri)?;
            files.iter().find(|file| self.open.iter().all(|(open, _)| open != *file)).cloned()
        })
    }

    fn listing(&mut self, folder: &Path) -> &mut Listing {
        self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let (mut watch, mut entered) = (Watch::default(), 0..MAX_FOLDERS);
            let files = files_under(folder, |folder| entered.next().is_some() && watch.add(folder));
            let ontologies = files.filter(|file| Format::of_path(file).is_some()).take(MAX_FILES);
            let files: Vec<PathBuf> = ontologies.map(|file| canonical(&file)).collect();
            for file in &files {
                watch.add(file);
            }
            Listing { files, by_iri: None, watch }
        })
    }

    fn head(&mut self, file: &Path) -> &Head {
        self.heads.entry(file.to_owned()).or_insert_with(|| read_head(file))
    }

    /// Each file around `file` that can be edited, with each file that it imports, going by the start of each on disk.
    fn imports_around(&mut self, file: &Path) -> Vec<(PathBuf, PathBuf)> {
        let folders: Vec<_> = self.folders.iter().filter(|folder| file.starts_with(folder)).cloned().collect();
        let mut candidates: Vec<PathBuf> =
            folders.iter().flat_map(|folder| self.listing(folder).files.clone()).collect();
        if folders.is_empty() && file.is_absolute() {
            // Imports lie in a folder below the edit file and its catalog.
            let above = folder_of(file).parent().filter(|above| above.join(Catalog::FILE_NAME).is_file());
            for own in std::iter::once(folder_of(file)).chain(above) {
                let files = files_under(own, |folder| folder == own);
                candidates.extend(files.filter(|it| Format::of_path(it).is_some()).take(MAX_FILES));
            }
        }
        // A release may import the same files as the edit file that it was made from.
        candidates.sort_by_key(|it| !it.file_stem().is_some_and(|stem| stem.to_string_lossy().ends_with("-edit")));
        let mut edges = Vec::new();
        for importer in candidates.into_iter().filter(|candidate| candidate != file) {
            if self.head(&importer).format.and_then(Dialect::of).is_none() {
                continue;
            }
            for import in self.head(&importer).imports.clone() {
                let target = self.resolve(&importer, &importer, &import, &mut Watch::default());
                edges.extend(target.map(|target| (canonical(&importer), target)));
            }
        }
        edges
    }

    /// The files on disk that can be edited and import `file`, directly or not.
    pub fn importers(&mut self, file: &Path) -> Vec<PathBuf> {
        let (mut edges, mut found, mut next) = (self.imports_around(file), vec![file.to_owned()], 0);
        while let Some(imported) = found.get(next).cloned() {
            found.extend(edges.extract_if(.., |(_, target)| *target == imported).map(|(importer, _)| importer));
            next += 1;
        }
        found.split_off(1)
    }

    /// The file at the top of a chain of imports that leads to `file`.
    pub fn topmost_importer(&mut self, file: &Path) -> Option<PathBuf> {
        let edges = self.imports_around(file);
        let mut chain = vec![file];
        while let Some((importer, _)) =
            edges.iter().find(|(importer, target)| chain.last() == Some(&&**target) && !chain.contains(&&**importer))
        {
            chain.push(importer);
        }
        chain[1..].last().map(|top| top.to_path_buf())
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

fn is_el(path: &Path) -> bool {
    Format::of_path(path).is_some_and(|(format, _)| format == Format::El)
}
