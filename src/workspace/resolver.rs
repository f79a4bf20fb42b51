//! Which file an `import` means, and which files import a given one. It never uses the network.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::disk::{Watch, canonical, files_under};
use crate::formats::{self, Catalog, Format};
use crate::model::{Import, Iri};
use crate::syntax::{self, Detail, Lowered, Prefixes};

/// A workspace can be a whole home folder, so a search looks at no more than this many folders, and files.
const MAX_FOLDERS: usize = 1000;
const MAX_FILES: usize = 2000;

/// What the start of a file says.
#[derive(Default)]
struct Head {
    iris: Vec<Iri>,
    imports: Vec<Import>,
}

/// The ontology files below a folder.
#[derive(Default)]
struct Listing {
    files: Vec<PathBuf>,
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
}

/// The ontology IRIs and version IRIs of a chunk.
pub fn iris(lowered: &Lowered) -> impl Iterator<Item = Iri> {
    lowered.ontologies.iter().flat_map(|header| header.iri.into_iter().chain(header.version))
}

/// Why an import is missing although its file was found.
pub fn unreadable(path: &Path, error: &formats::Error) -> String {
    format!("cannot read the imported file {}", error.in_file(path))
}

fn read_head(path: &Path) -> Head {
    let text = formats::load_head(path).unwrap_or_default();
    if Format::detect(&text) != Format::El {
        return Head { iris: formats::peek_iris(path), imports: Vec::new() };
    }
    let prefixes: Prefixes = syntax::prefix_declarations(&text).iter().collect();
    let statements = syntax::split_chunks(&text, 0).into_iter().map(|statement| &text[statement]);
    let wanted = |statement: &&str| statement.lines().any(super::opens_header);
    let lowered = syntax::lower(&statements.filter(wanted).collect::<String>(), &prefixes, 0, Detail::Axioms);
    Head { iris: iris(&lowered).collect(), imports: lowered.imports.into_iter().map(|(_, import)| import).collect() }
}

impl Resolver {
    /// Forgets what it has seen of the disk.
    pub fn forget(&mut self) {
        self.listings.clear();
        self.heads.clear();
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
        let mut trouble = None;
        for catalog in self.catalogs(root, from).into_iter().filter(|catalog| watch.add(catalog)).collect::<Vec<_>>() {
            match Catalog::load(&catalog).map(|catalog| catalog.resolve(iri.as_str())) {
                Ok(Some(path)) => match self.existing(&path, watch) {
                    Some(path) => return Ok(path),
                    None => {
                        trouble = Some(format!("{} names {}, which does not exist", Catalog::FILE_NAME, path.display()))
                    }
                },
                Ok(None) => {}
                Err(error) => trouble = Some(error.in_file(&catalog)),
            }
        }
        let local =
            formats::local_path(iri.as_str()).and_then(|path| self.existing(&folder_of(from).join(path), watch));
        local.or_else(|| self.search(root, from, iri)).ok_or_else(|| {
            let unknown = format!("no {} entry and no file of the workspace has this IRI", Catalog::FILE_NAME);
            format!("cannot find the imported ontology <{iri}>: {}", trouble.unwrap_or(unknown))
        })
    }

    fn existing(&self, path: &Path, watch: &mut Watch) -> Option<PathBuf> {
        let path = canonical(path);
        let is_open = self.open.iter().any(|(open, _)| *open == path);
        // Reading a pipe or a device might never end.
        (is_open || watch.add(&path) && path.is_file()).then_some(path)
    }

    /// Where a catalog may be: beside the importing file and the root, and above them within the workspace.
    fn catalogs(&self, root: &Path, from: &Path) -> Vec<PathBuf> {
        let mut places = Vec::new();
        for own in [from, root].map(folder_of) {
            let above = own.ancestors().filter(|above| self.folders.iter().any(|folder| above.starts_with(folder)));
            for place in std::iter::once(own).chain(above).map(|folder| folder.join(Catalog::FILE_NAME)) {
                if !places.contains(&place) {
                    places.push(place);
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
            let mut files = self.listing(folder);
            files.retain(|file| self.open.iter().all(|(open, _)| open != file));
            files.sort_by_key(|file| !is_el(file));
            files.into_iter().find(|file| self.head(file).iris.contains(&iri))
        })
    }

    fn listing(&mut self, folder: &Path) -> Vec<PathBuf> {
        let listing = self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let (mut watch, mut entered) = (Watch::default(), 0..MAX_FOLDERS);
            let files = files_under(folder, |folder| entered.next().is_some() && watch.add(folder));
            let ontologies = files.filter(|file| Format::of_path(file).is_some()).take(MAX_FILES);
            let files: Vec<PathBuf> = ontologies.map(|file| canonical(&file)).collect();
            files.iter().for_each(|file| _ = watch.add(file));
            Listing { files, watch }
        });
        listing.files.clone()
    }

    fn head(&mut self, file: &Path) -> &Head {
        self.heads.entry(file.to_owned()).or_insert_with(|| read_head(file))
    }

    /// Each `.el` file around `file` with each file that it imports, going by the start of each file on disk.
    fn imports_around(&mut self, file: &Path) -> Vec<(PathBuf, PathBuf)> {
        let folders: Vec<_> = self.folders.iter().filter(|folder| file.starts_with(folder)).cloned().collect();
        let mut candidates: Vec<PathBuf> = folders.iter().flat_map(|folder| self.listing(folder)).collect();
        if folders.is_empty() && file.is_absolute() {
            let own = folder_of(file);
            candidates.extend(files_under(own, |folder| folder == own).filter(|it| is_el(it)).take(MAX_FILES));
        }
        let mut edges = Vec::new();
        for importer in candidates.into_iter().filter(|candidate| is_el(candidate) && candidate != file) {
            for import in self.head(&importer).imports.clone() {
                let target = self.resolve(&importer, &importer, &import, &mut Watch::default());
                edges.extend(target.map(|target| (canonical(&importer), target)));
            }
        }
        edges
    }

    /// The `.el` files on disk that import `file`, directly or not.
    pub fn importers(&mut self, file: &Path) -> Vec<PathBuf> {
        let (mut edges, mut found, mut next) = (self.imports_around(file), vec![file.to_owned()], 0);
        while let Some(imported) = found.get(next).cloned() {
            found.extend(edges.extract_if(.., |(_, target)| *target == imported).map(|(importer, _)| importer));
            next += 1;
        }
        found.split_off(1)
    }

    /// The `.el` file at the top of a chain of imports that leads to `file`.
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
