//! Paths, folders, and whether a file on disk has changed.

use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

/// Enough of a file's metadata to notice that it was written or replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
}

impl Stamp {
    /// None for what does not exist.
    pub fn of(path: &Path) -> Option<Stamp> {
        path.metadata().ok().map(|metadata| Stamp { modified: metadata.modified().ok(), length: metadata.len() })
    }
}

/// Paths on which an answer depends, as they were when it was given.
#[derive(Clone, Debug, Default)]
pub struct Watch(Vec<(PathBuf, Option<Stamp>)>);

impl Watch {
    /// Returns whether the path exists.
    pub fn add(&mut self, path: &Path) -> bool {
        let stamp = Stamp::of(path);
        self.0.push((path.to_owned(), stamp));
        stamp.is_some()
    }

    pub fn has_changed(&self) -> bool {
        self.0.iter().any(|(path, stamp)| Stamp::of(path) != *stamp)
    }
}

/// The one spelling of a path, also of a file that does not exist. On Windows it has no `\\?\`, which other programs refuse.
pub fn canonical(path: &Path) -> PathBuf {
    if let Ok(resolved) = dunce::canonicalize(path) {
        return resolved;
    }
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut resolved = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => drop(resolved.pop()),
            _ => resolved.push(component),
        }
        resolved = dunce::canonicalize(&resolved).unwrap_or(resolved);
    }
    resolved
}

/// The files in a folder and those below it, shallow ones first and otherwise by name, and lazily.
///
/// It leaves out what is hidden, the folders of build tools, and links to folders. `enter` is asked for each folder.
pub fn files_under(folder: &Path, mut enter: impl FnMut(&Path) -> bool) -> impl Iterator<Item = PathBuf> {
    let mut folders = std::collections::VecDeque::from([folder.to_owned()]);
    let listings = std::iter::from_fn(move || {
        let folder = folders.pop_front()?;
        let entries = enter(&folder).then(|| folder.read_dir().ok()).flatten();
        let mut entries: Vec<_> = entries.into_iter().flatten().flatten().collect();
        entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        entries.sort_by_key(|entry| entry.file_name());
        let mut files = Vec::new();
        for entry in entries {
            let (path, Ok(kind)) = (entry.path(), entry.file_type()) else { continue };
            if kind.is_dir() && entry.file_name() != "node_modules" && !path.join("CACHEDIR.TAG").exists() {
                folders.push_back(path);
            } else if kind.is_file() || kind.is_symlink() && path.is_file() {
                files.push(path);
            }
        }
        Some(files)
    });
    listings.flatten()
}
