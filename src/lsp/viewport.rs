//! Which part of a large document the requests about all of it are answered for, and when.
//!
//! Editors ask for symbols, folds, lenses and tokens after every edit. They get them for the part where the author is.

use parking_lot::Mutex;

use crate::ide::outline::window;
use crate::syntax::{TextRange, TextSize};
use crate::workspace::{File, FileId, Revision};

/// Any part holds more than this around the author's place, so a smaller file is always shown whole.
const NEAR_BYTES: u32 = 8 << 10;

#[derive(Clone, Copy)]
struct Look {
    file: FileId,
    offset: TextSize,
    revision: Revision,
    /// How many there were before it.
    number: u64,
}

/// The last place that a request was about, if that was far from the last edit.
#[derive(Default)]
pub struct Viewport(Mutex<Option<Look>>);

impl Viewport {
    fn centre(&self, file: File, revision: Revision) -> TextSize {
        let look = self.0.lock().filter(|look| look.file == file.id && look.revision == revision);
        look.map_or(file.last_edit(), |look| look.offset)
    }

    /// Takes in the range of a request. Returns whether the author has moved on, so that the client should ask again.
    pub fn look(&self, file: File, range: TextRange, revision: Revision) -> bool {
        let distance = u32::from(range.start()).abs_diff(self.centre(file, revision).into());
        let has_moved = distance > NEAR_BYTES && range.len() < (4 * NEAR_BYTES).into();
        if has_moved {
            let number = self.moves() + 1;
            *self.0.lock() = Some(Look { file: file.id, offset: range.start(), revision, number });
        }
        has_moved
    }

    /// About this many statements of a range, around where the author is.
    pub fn part_of(&self, file: File, range: TextRange, statements: usize, revision: Revision) -> TextRange {
        window(file, range, self.centre(file, revision), statements)
    }

    pub fn moves(&self) -> u64 {
        self.0.lock().map_or(0, |look| look.number)
    }
}
