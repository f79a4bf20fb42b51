//! Ontologies with their imports as they were at a revision, in a scratch folder.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::git::Commit;
use crate::formats::{Catalog, Format, Keep};
use crate::workspace::{Workspace, canonical};

/// Each file lies under its whole path, so that relative imports lead where they did.
pub struct Checkout {
    _scratch: tempfile::TempDir,
    folder: PathBuf,
    /// Each of the files that were asked for and existed then, and its copy.
    copies: FxHashMap<PathBuf, PathBuf>,
    searched: Vec<PathBuf>,
}

fn mirrored(folder: &Path, path: &Path) -> PathBuf {
    folder.join(PathBuf::from_iter(path.components().filter(|part| matches!(part, Component::Normal(_)))))
}

fn write(path: &Path, content: &[u8]) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    std::fs::write(path, content)
}

impl Checkout {
    /// `closure` has all that the `files` import today, and `folders` are those in which imports are sought.
    pub fn of(revision: &str, files: &[PathBuf], closure: &[PathBuf], folders: &[PathBuf]) -> Result<Checkout, String> {
        let commit = Commit::named(revision, &files[0])?;
        if let Some(stray) = files.iter().find(|file| !file.starts_with(&commit.top)) {
            return Err(format!("{} is not in the git repository {}", stray.display(), commit.top.display()));
        }
        let scratch = tempfile::tempdir().map_err(|error| format!("cannot make a scratch folder: {error}"))?;
        let folder = canonical(scratch.path());
        let (copy, mut left) = (|path: &str| mirrored(&folder, &commit.top.join(path)), commit.files()?);
        let existed = |file: &PathBuf| left.iter().any(|path| commit.top.join(path) == *file);
        let renamed = if files.iter().all(existed) { Vec::new() } else { commit.renamed()? };
        let then = |file: &PathBuf| match renamed.iter().find(|(_, now)| commit.top.join(now) == *file) {
            Some((old, _)) => Some(commit.top.join(old)),
            None => existed(file).then(|| file.clone()),
        };
        let old: Vec<(PathBuf, PathBuf)> = files.iter().filter_map(|file| Some((file.clone(), then(file)?))).collect();
        let checkout = Checkout {
            copies: old.iter().map(|(now, then)| (now.clone(), mirrored(&folder, then))).collect(),
            searched: folders.iter().map(|it| mirrored(&folder, it)).collect(),
            folder: folder.clone(),
            _scratch: scratch,
        };

        // A repository holds large releases too, so the rest comes out only if today's imports are not enough.
        let likely: rustc_hash::FxHashSet<&PathBuf> = closure.iter().chain(old.iter().map(|(_, then)| then)).collect();
        let is_likely =
            |path: &mut String| path.ends_with(Catalog::FILE_NAME) || likely.contains(&commit.top.join(path));
        let first: Vec<String> = left.extract_if(.., is_likely).collect();
        commit.read(&first, |path, content| write(&copy(path), content))?;
        if checkout.is_whole() {
            return Ok(checkout);
        }
        left.retain(|path| Format::of_path(Path::new(path)).is_some());
        commit.read(&left, |path, content| write(&copy(path), content))?;
        if !checkout.is_whole() {
            // What git does not keep, such as a download or a submodule, is taken as it is today.
            let catalogs = closure.iter().flat_map(|file| file.ancestors()).map(|above| above.join(Catalog::FILE_NAME));
            for file in closure.iter().cloned().chain(catalogs).filter(|it| it.is_file() && !files.contains(it)) {
                let copy = mirrored(&folder, &file);
                if !copy.exists() {
                    let copied = std::fs::read(&file).and_then(|content| write(&copy, &content));
                    copied.map_err(|error| format!("cannot copy {}: {error}", file.display()))?;
                }
            }
        }
        Ok(checkout)
    }

    /// Whether every import is found.
    fn is_whole(&self) -> bool {
        let mut workspace = self.prepare(Workspace::for_batch(Keep::Logic));
        for copy in self.copies.values() {
            _ = workspace.open(copy);
        }
        workspace.catch_up(0);
        workspace.files().flat_map(|file| file.imports()).all(|(_, target)| target.is_ok())
    }

    /// Has a new workspace read the copies as if they lay where their files do.
    pub fn prepare(&self, mut workspace: Workspace) -> Workspace {
        workspace.set_folders(self.searched.clone());
        workspace.set_mirror(self.folder.clone());
        workspace
    }

    /// None for a file that did not exist then.
    pub fn copy_of(&self, file: &Path) -> Option<&Path> {
        self.copies.get(file).map(PathBuf::as_path)
    }

    pub fn original_of(&self, copy: &Path) -> Option<&Path> {
        self.copies.iter().find(|(_, own)| *own == copy).map(|(file, _)| file.as_path())
    }
}
