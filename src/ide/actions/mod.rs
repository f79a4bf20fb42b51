//! Code actions. Each has a file of its own, which opens with an example. The costly ones work out their edits
//! only when they are resolved.

mod add_expect;
pub mod add_prefix;
mod add_subclass;
mod extract_definition;
mod inline_definition;
mod lcs;
mod obsolete;
mod quick_fixes;
mod repair;
mod state_common;
pub mod state_parent;
mod target;
mod toggle_definition;
mod update_hints;

use super::diagnostics::Diagnostic;
use super::terms::TermEdit;
use super::{Context, TextEdit};
use crate::model::Iri;
use crate::reasoner::Reasoner;
use crate::syntax::TextRange;

/// Offers the actions that fit a range of the file, and bails out early with `?`.
///
/// A listing waits only briefly for the reasoner, and then goes without. Resolving always has it.
type Provider = fn(&Context, Option<&mut Reasoner>, TextRange, &mut Actions) -> Option<()>;

const PROVIDERS: &[Provider] = &[
    // One a line.
    quick_fixes::offer,
    repair::offer,
    lcs::offer,
    update_hints::offer,
    state_parent::offer,
    state_common::offer,
    toggle_definition::offer,
    extract_definition::offer,
    inline_definition::offer,
    add_expect::offer,
    add_subclass::offer,
    obsolete::offer,
    add_prefix::offer,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Refactor,
    Extract,
    Inline,
    Rewrite,
}

/// What an action does, or why it cannot be done after all.
pub type Resolved = Result<Vec<TextEdit>, String>;

#[derive(Debug)]
pub struct Action {
    /// Tells it from the others of its range, also when it is asked for again.
    pub id: String,
    pub kind: ActionKind,
    pub title: String,
    /// What it fixes.
    pub diagnostic: Option<Diagnostic>,
    /// None until it is resolved.
    pub edits: Option<Resolved>,
    /// The term that the editor is to show after the edits, and what it is to say.
    pub term: Option<(Iri, Vec<String>)>,
}

/// Which actions get their edits.
#[derive(Clone, Copy, Debug)]
pub enum Resolve<'a> {
    None,
    All,
    /// The one with this id. The others are left out.
    One(&'a str),
}

pub struct Actions<'a> {
    resolve: Resolve<'a>,
    offered: Vec<Action>,
}

impl Actions<'_> {
    /// `edits` runs only when the action is resolved.
    pub fn offer(
        &mut self,
        id: impl Into<String>,
        kind: ActionKind,
        title: impl Into<String>,
        edits: impl FnOnce() -> Resolved,
    ) {
        let id = id.into();
        let edits = match self.resolve {
            Resolve::One(wanted) if wanted != id => return,
            Resolve::None => None,
            _ => Some(edits()),
        };
        self.offered.push(Action { id, kind, title: title.into(), diagnostic: None, edits, term: None });
    }

    /// The same, for edits that are about one term.
    pub fn offer_term(
        &mut self,
        id: impl Into<String>,
        kind: ActionKind,
        title: String,
        edit: impl FnOnce() -> Result<TermEdit, String>,
    ) {
        let mut term = None;
        self.offer(id, kind, title, || {
            let TermEdit { name, edits, notes } = edit()?;
            term = Some((name, notes));
            Ok(edits)
        });
        if let Some((action, term)) = self.offered.last_mut().zip(term) {
            action.term = Some(term);
        }
    }

    /// An action that changes nothing, and only shows a term.
    pub fn show(&mut self, kind: ActionKind, title: String, name: Iri) {
        let (edits, term) = (Some(Ok(Vec::new())), Some((name, Vec::new())));
        self.offered.push(Action { id: "show".into(), kind, title, diagnostic: None, edits, term });
    }
}

pub fn actions(cx: &Context, mut reasoner: Option<&mut Reasoner>, range: TextRange, resolve: Resolve) -> Vec<Action> {
    let mut actions = Actions { resolve, offered: Vec::new() };
    for provider in PROVIDERS.iter().filter(|_| cx.file.editable().is_ok()) {
        provider(cx, reasoner.as_deref_mut(), range, &mut actions);
    }
    actions.offered
}
