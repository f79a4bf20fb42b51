//! The fixes that the diagnostics in a range come with.
//!
//! ```text
//! A ⊆ B   ⟶   A ⊑ B
//! ```

use super::{Action, ActionKind, Actions, Resolve};
use crate::ide::Context;
use crate::ide::diagnostics::{self, Code, Selection};
use crate::reasoner::Reasoner;
use crate::syntax::TextRange;

/// A selection of a whole file should not list a fix for everything in it.
const MOST_BYTES: u32 = 16 << 10;

pub fn offer(cx: &Context, reasoner: Option<&mut Reasoner>, range: TextRange, actions: &mut Actions) -> Option<()> {
    // They come with their edits, and so are never resolved.
    if matches!(actions.resolve, Resolve::One(_)) {
        return None;
    }
    let range = TextRange::at(range.start(), range.len().min(MOST_BYTES.into()));
    for mut diagnostic in diagnostics::of_file(std::slice::from_ref(cx), Selection::Fixable(range)) {
        // While the reasoner is behind, what it found redundant may no longer be.
        if reasoner.is_none() && diagnostic.code == Code::Redundant {
            continue;
        }
        for fix in diagnostic.fixes.take().into_iter().flatten() {
            let (id, diagnostic, edits) =
                (diagnostic.code.name().into(), Some(diagnostic.clone()), Some(Ok(fix.edits)));
            actions.offered.push(Action {
                id,
                kind: ActionKind::QuickFix,
                title: fix.title,
                diagnostic,
                edits,
                term: None,
            });
        }
    }
    Some(())
}
