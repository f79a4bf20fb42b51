//! Which part of a large document the requests about all of it are answered for, and when.
//!
//! Editors ask for symbols, folds, lenses and tokens after every edit. They get them for the part where the author is.

use std::time::Duration;

use parking_lot::Mutex;
use tower_lsp::lsp_types::TextDocumentIdentifier;

use super::Server;
use super::view::View;
use crate::ide::outline::window;
use crate::syntax::{TextRange, TextSize};
use crate::workspace::{File, FileId, Revision};

/// Any part holds more than this around the author's place, so a smaller file is always shown whole.
const NEAR_BYTES: u32 = 8 << 10;
/// From this size on, answers about a whole document take long enough to be felt.
const LARGE_BYTES: u32 = 128 << 10;
const HEAD_START: Duration = Duration::from_millis(40);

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
pub struct Attention(Mutex<Option<Look>>);

impl Attention {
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

    pub fn moves(&self) -> u64 {
        self.0.lock().map_or(0, |look| look.number)
    }
}

impl View<'_> {
    /// About this many statements of a range, around where the author is.
    pub fn part_of(&self, range: TextRange, statements: usize) -> TextRange {
        let centre = self.state.attention.centre(self.cx.file, self.state.workspace.revision());
        window(self.cx.file, range, centre, statements)
    }

    /// The same, of the whole document.
    pub fn part(&self, statements: usize) -> TextRange {
        self.part_of(self.cx.file.whole().range, statements)
    }
}

impl Server {
    /// In a large document, lets the diagnostics of the last edit go first.
    pub async fn give_way(&self, document: &TextDocumentIdentifier) {
        let is_large = self.host.state.read().file(&document.uri).is_some_and(|file| file.len() > LARGE_BYTES.into());
        if is_large {
            tokio::time::sleep(HEAD_START).await;
        }
    }
}
