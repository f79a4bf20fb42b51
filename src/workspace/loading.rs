//! Opening, closing and reading files, and noticing that they changed on disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use salsa::Setter;

use super::db::on_all_cores;
use super::disk::Stamp;
use super::file::FileState;
use super::read_only::ReadOnly;
use super::{FileId, Workspace, canonical};
use crate::formats::{self, Error, Format, Known, Source};
use crate::model::Iri;
use crate::syntax::{Detail, Dialect, TextRange, TextSize};

/// A file as it came from the disk.
struct Loaded {
    stamp: Option<Stamp>,
    source: Source,
    /// None for a format that has a dialect.
    read_only: Option<ReadOnly>,
}

impl Loaded {
    /// `place` is where it counts as lying.
    fn of(path: &Path, place: &Path, id: FileId, detail: Detail) -> Result<Loaded, Error> {
        let (stamp, source) = (Stamp::of(path), formats::load(path)?);
        let read = || match ReadOnly::read(&source.text, source.format, place, id.0, detail, FxHashMap::default()) {
            Err(error) if error.position.is_some() => Ok(ReadOnly::unreadable(&source.text, source.format, error)),
            read => read,
        };
        Ok(Loaded { stamp, read_only: Dialect::of(source.format).is_none().then(read).transpose()?, source })
    }
}

/// The dialect in which an editor's buffer is read. None for a file that is left to other tools.
pub fn dialect_of_buffer(path: &Path, text: &str) -> Option<Dialect> {
    let named = Format::of_path(path).map_or(Format::El, |(format, _)| format);
    Dialect::of(Format::of(path, text)).or(Dialect::of(named))
}

impl Workspace {
    /// Opens a file on disk, of any format. One with a syntax error opens too, and has that error.
    pub fn open(&mut self, path: &Path) -> Result<FileId, Error> {
        self.open_as(path, path)
    }

    /// The same, as if it lay at `place`, from where its imports and relative IRIs then start.
    pub fn open_as(&mut self, path: &Path, place: &Path) -> Result<FileId, Error> {
        let id = self.id_of(&canonical(place));
        if self.file(id).chunk_ids().is_empty() {
            // A pipe such as `/dev/stdin` cannot be read under its canonical name.
            self.take_in(id, Loaded::of(path, &self.base_of(place), id, self.detail)?);
        }
        self.set_open(id, true);
        Ok(id)
    }

    /// Says that a folder holds copies of files under their whole paths. Relative IRIs then start from the originals.
    pub fn set_mirror(&mut self, folder: PathBuf) {
        self.mirror = Some(folder);
    }

    fn base_of(&self, path: &Path) -> PathBuf {
        let original = self.mirror.as_ref().and_then(|mirror| path.strip_prefix(mirror).ok());
        original.map_or_else(|| path.to_owned(), |rest| path.ancestors().last().unwrap_or(path).join(rest))
    }

    /// Opens an editor's buffer, which takes the place of the file with this [`canonical`] path.
    /// One with a relative path stands for no file.
    pub fn open_buffer(&mut self, path: &Path, text: &str, dialect: Dialect) -> FileId {
        let id = self.id_of(path);
        self.set_text_as(id, text, dialect);
        let file = self.file_mut(id);
        (file.stamp, file.is_gzipped, file.is_detached) = (None, false, path.is_relative());
        self.set_open(id, true);
        id
    }

    /// What the start of an editor's buffer says it is, if an edit at this offset bears on that.
    pub(super) fn told_dialect(&self, id: FileId, offset: TextSize) -> Option<Dialect> {
        let file = Some(self.file(id)).filter(|_| self.is_live && usize::from(offset) < Format::TELLING_BYTES)?;
        let end = file.chunk_at(TextSize::new(Format::TELLING_BYTES as u32)).range().end();
        dialect_of_buffer(file.path(), &file.text(TextRange::up_to(end)))
    }

    /// Where the file is still imported, what is on disk takes the place of the buffer.
    pub fn close(&mut self, id: FileId) {
        self.set_open(id, false);
        self.reread(id);
    }

    fn set_open(&mut self, id: FileId, is_open: bool) {
        self.file_mut(id).is_open = is_open;
        self.mark_reshaped(id);
        self.forget_resolutions();
    }

    /// Whether a file that was read, or sought, has changed. `thorough` also looks at the folders that were searched.
    pub fn is_stale(&self, thorough: bool) -> bool {
        self.changed_on_disk().next().is_some()
            || self.resolutions.values().any(|(_, watch)| watch.has_changed())
            || thorough && !self.resolutions.is_empty() && self.resolver.is_stale()
    }

    /// Reads the files that changed on disk, and resolves all imports anew.
    pub fn refresh(&mut self) {
        for file in self.changed_on_disk().collect::<Vec<_>>() {
            self.reread(file);
        }
        self.forget_resolutions();
    }

    /// Reads a file again, unless it is a buffer: its time and size can be the same although it has changed.
    pub fn touch(&mut self, path: &Path) {
        if let Some(file) = self.file_at(path).filter(|file| file.state.stamp.is_some()) {
            self.reread(file.id);
        }
    }

    fn changed_on_disk(&self) -> impl Iterator<Item = FileId> {
        let changed =
            self.files().filter(|file| file.state.stamp.is_some_and(|old| Stamp::of(file.path()) != Some(old)));
        changed.map(|file| file.id)
    }

    fn reread(&mut self, id: FileId) {
        let path = self.file(id).path().to_owned();
        if !path.is_file() || Loaded::of(&path, &path, id, self.detail).map(|it| self.take_in(id, it)).is_err() {
            self.unload(id);
        }
    }

    fn id_of(&mut self, path: &Path) -> FileId {
        *self.by_path.entry(path.to_owned()).or_insert_with(|| {
            let id = FileId(self.files.len() as u32);
            self.files.push(FileState::new(path.to_owned(), self.db.get_mut().file(id.0, self.detail), 0));
            id
        })
    }

    /// Reads those of some files that are not loaded yet, on all cores.
    pub(super) fn load(&mut self, paths: &[PathBuf]) -> Vec<Result<FileId, Error>> {
        let (ids, detail): (Vec<FileId>, _) = (paths.iter().map(|path| self.id_of(path)).collect(), self.detail);
        let new: Vec<_> = ids
            .iter()
            .zip(paths)
            .map(|(&id, path)| (id, (path, self.base_of(path)), self.file(id).chunk_ids().is_empty()))
            .collect();
        let read = |(id, (path, base), is_new): &(FileId, (&PathBuf, PathBuf), bool)| {
            is_new.then(|| Loaded::of(path, base, *id, detail))
        };
        let loaded: Vec<_> = match new.iter().filter(|(.., is_new)| *is_new).count() {
            0 | 1 => new.iter().map(read).collect(),
            _ => on_all_cores(|| new.par_iter().map(read).collect()),
        };
        let taken = ids.into_iter().zip(loaded).map(|(id, loaded)| match loaded {
            Some(loaded) if self.file(id).chunk_ids().is_empty() => loaded.map(|it| self.take_in(id, it)).map(|()| id),
            _ => Ok(id),
        });
        taken.collect()
    }

    fn take_in(&mut self, id: FileId, Loaded { stamp, source, read_only }: Loaded) {
        match read_only {
            Some(read_only) => self.set_read_only(id, &source.text, read_only),
            None => self.set_text_as(id, &source.text, Dialect::of(source.format).unwrap_or_default()),
        }
        (self.file_mut(id).stamp, self.file_mut(id).is_gzipped) = (stamp, source.gzipped);
    }

    /// Leaves a file without chunks, so that it can take on another dialect.
    fn empty(&mut self, id: FileId, dialect: Dialect) {
        self.replace_chunks(id, 0..self.file(id).chunk_ids().len(), Vec::new());
        let file = &mut self.files[id.index()];
        (file.dialect, file.read_only) = (dialect, None);
        if file.input.dialect(self.db.get_mut()) != dialect {
            file.input.set_dialect(self.db.get_mut()).to(dialect);
        }
        file.scope = super::db::scope(self.db.get_mut(), file.input);
        self.mark_reshaped(id);
        self.is_reshaped = true;
    }

    pub(super) fn set_text_as(&mut self, id: FileId, text: &str, dialect: Dialect) {
        if self.file(id).dialect() != Some(dialect) || self.file(id).chunk_ids().is_empty() {
            self.empty(id, dialect);
            let chunks = self.chunks_for(id, text, &[]);
            self.replace_chunks(id, 0..0, chunks);
        } else if let Some((range, part)) = self.difference(id, text) {
            self.splice(id, range, part);
        }
    }

    fn set_read_only(&mut self, id: FileId, text: &str, mut read_only: ReadOnly) {
        self.empty(id, Dialect::El);
        let mut chunks = Vec::new();
        for (range, lowered) in std::mem::take(&mut read_only.chunks) {
            let chunk = self.new_chunk(id, &text[range]);
            // It goes into the chunk's input, and comes back from the query.
            self.chunks[chunk.index()].lowered = Arc::new(lowered);
            chunks.push(chunk);
        }
        self.file_mut(id).read_only = Some(read_only);
        self.replace_chunks(id, 0..0, chunks);
    }

    /// Reads those files again for which the kinds of their import closure make a difference.
    pub(super) fn read_again_with(&mut self, files: &[FileId], known: &FxHashMap<Iri, Known>) {
        let concerned = files.iter().map(|&id| self.file(id)).filter_map(|file| {
            let own = file.state.read_only.as_ref()?;
            let news = Some(own.news_in(known)).filter(|news| *news != own.known)?;
            Some((file.id, self.base_of(file.path()), file.text(file.whole().range), own.format, news))
        });
        let (concerned, detail): (Vec<_>, _) = (concerned.collect(), self.detail);
        if concerned.is_empty() {
            return;
        }
        let read = concerned.into_par_iter().map(|(id, path, text, format, news)| {
            let read = ReadOnly::read(&text, format, &path, id.0, detail, news.clone());
            (
                id,
                read.unwrap_or_else(|error| ReadOnly { known: news, ..ReadOnly::unreadable(&text, format, error) }),
                text,
            )
        });
        for (id, mut read_only, text) in on_all_cores(|| read.collect::<Vec<_>>()) {
            read_only.undeclared =
                self.file_mut(id).read_only.as_mut().map(|old| std::mem::take(&mut old.undeclared)).unwrap_or_default();
            self.set_read_only(id, &text, read_only);
        }
        self.reshape();
    }

    pub(super) fn unload(&mut self, id: FileId) {
        self.ontologies.retain(|ontology| ontology.files[0] != id);
        self.empty(id, Dialect::El);
        for ontology in &mut self.ontologies {
            ontology.files.shift_remove(&id);
        }
        let file = &mut self.files[id.index()];
        *file = FileState { data: file.data.clone(), ..FileState::new(file.path.clone(), file.input, self.revision) };
    }
}
