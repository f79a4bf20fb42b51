//! Opening, closing and reading files, and noticing that they changed on disk.

use std::path::Path;
use std::sync::Arc;

use super::disk::Stamp;
use super::file::{FileState, Start};
use super::{FileId, Workspace, canonical, foreign};
use crate::formats::{self, Error, Format, Options, Reading};
use crate::syntax::choose_prefixes;

impl Workspace {
    /// Opens a file on disk, of any format.
    pub fn open(&mut self, path: &Path) -> Result<FileId, Error> {
        let canonical = canonical(path);
        let id = match self.file_at(&canonical) {
            Some(file) => file.id,
            None => {
                // A pipe such as `/dev/stdin` cannot be read under its canonical name.
                let id = self.id_of(&canonical);
                self.read(id, path).map(|()| id)?
            }
        };
        self.set_open(id, true);
        Ok(id)
    }

    /// Opens an editor's buffer of `.el`, which takes the place of the file with this [`canonical`] path, if any.
    pub fn open_buffer(&mut self, path: &Path, text: &str) -> FileId {
        let id = self.id_of(path);
        self.set_el(id, text);
        self.file_mut(id).stamp = None;
        self.set_open(id, true);
        id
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
        self.changed_on_disk().collect::<Vec<_>>().into_iter().for_each(|file| self.reread(file));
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
        if !path.is_file() || self.read(id, &path).is_err() {
            self.unload(id);
        }
    }

    fn id_of(&mut self, path: &Path) -> FileId {
        *self.by_path.entry(path.to_owned()).or_insert_with(|| {
            self.files.push(FileState {
                path: path.to_owned(),
                starts: vec![Start::default()],
                ..FileState::default()
            });
            FileId(self.files.len() as u32 - 1)
        })
    }

    pub(super) fn load(&mut self, path: &Path) -> Result<FileId, Error> {
        let id = self.id_of(path);
        if self.file(id).chunk_ids().is_empty() {
            self.read(id, path)?;
        }
        Ok(id)
    }

    fn read(&mut self, id: FileId, path: &Path) -> Result<(), Error> {
        let stamp = Stamp::of(path);
        let source = formats::load(path)?;
        match source.format {
            Format::El => self.set_el(id, &source.text),
            format => {
                let reading = formats::read(&source.text, format, &Options { scope: id.0, ..Options::for_file(path) })?;
                drop(source);
                self.set_foreign(id, reading);
            }
        }
        self.file_mut(id).stamp = stamp;
        Ok(())
    }

    fn set_el(&mut self, id: FileId, text: &str) {
        let file = self.file_mut(id);
        let count = file.chunks.len();
        if std::mem::take(&mut file.is_foreign) || count == 0 {
            (file.prefixes, file.remarks) = Default::default();
            let empty = self.new_chunk(id, "");
            self.replace_chunks(id, 0..count, vec![empty]);
        }
        self.set_text(id, text);
    }

    fn set_foreign(&mut self, id: FileId, reading: Reading) {
        let file = self.file_mut(id);
        file.is_foreign = true;
        file.prefixes = Arc::new(choose_prefixes(&reading.document));
        file.remarks = reading.warnings.clone();
        let (count, mut chunks) = (file.chunks.len(), Vec::new());
        for (lines, lowered) in foreign::chunks(reading) {
            let chunk = self.new_chunk(id, &"\n".repeat(lines));
            self.chunks[chunk.index()].is_header = chunks.is_empty();
            self.install(chunk, Arc::new(lowered));
            chunks.push(chunk);
        }
        self.replace_chunks(id, 0..count, chunks);
    }

    pub(super) fn unload(&mut self, id: FileId) {
        self.ontologies.retain(|ontology| ontology.files[0] != id);
        self.replace_chunks(id, 0..self.file(id).chunk_ids().len(), Vec::new());
        self.mark_reshaped(id);
        self.ontologies.iter_mut().for_each(|ontology| ontology.files.retain(|&file| file != id));
        let (path, journal_start) = (self.file(id).path().to_owned(), self.revision);
        *self.file_mut(id) = FileState { path, journal_start, starts: vec![Start::default()], ..FileState::default() };
        self.is_reshaped = true;
    }
}
