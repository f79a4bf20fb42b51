//! Diagnostics, kept up at the cost of what an edit changes.
//!
//! They have two kinds of source. A [`Lint`] reads the text, a chunk at a time, and never waits for the reasoner. An
//! [`Inspection`] reads axioms and the reasoner, on the reasoner's thread, and names its places by [`Anchor`]s.
//! [`Findings`] holds what both found. Only those that are shown get worded, so a finding is a place and a closure.

mod code;
mod cycle;
mod deprecated;
mod equivalent;
mod evidence;
mod expectation;
mod findings;
mod ill_typed;
mod incomplete;
mod inspection;
mod invisible_character;
mod lint;
mod misspelled;
mod mixed_kinds;
mod obsolete_axiom;
mod placement;
mod profile;
mod query;
mod recent;
mod redundant;
mod report;
mod restrictedness;
mod rules;
#[cfg(test)]
mod slip_tests;
mod stale_label;
mod structure;
#[cfg(test)]
mod structure_tests;
mod unknown_name;
mod unreadable;
mod unsatisfiable;
mod unsatisfiable_role;
mod wordings;
mod written;

use std::sync::Arc;

pub use code::{Code, Severity};
pub use findings::Findings;
pub use incomplete::cause;
pub use inspection::{Anchor, Inspection, Ledger, Note, Notes};
pub use lint::{Found, Lint, Stale, TextChange};
pub use query::{Queries, Rows, read_query};
pub use report::{Selection, of_file, syntax_errors};

use super::config::Config;
use super::edit::Edit;
use super::{Context, TextEdit};
use crate::model::Iri;
use crate::syntax::SyntaxError;
use crate::workspace::{Chunk, FileRange, Mentioned};

fn lints(config: &Arc<Config>) -> Vec<Box<dyn Lint>> {
    vec![
        // One a line.
        Box::new(unreadable::Unreadable),
        Box::new(ill_typed::IllTyped),
        Box::<misspelled::Misspelled>::default(),
        Box::new(stale_label::StaleLabel),
        Box::<deprecated::Deprecated>::default(),
        Box::new(profile::Fragments),
        Box::<unknown_name::UnknownName>::default(),
        Box::new(invisible_character::InvisibleCharacter),
        Box::<mixed_kinds::MixedKinds>::default(),
        Box::new(obsolete_axiom::ObsoleteAxiom),
        Box::new(rules::Rules::new(config.clone())),
    ]
}

pub(super) fn inspections() -> Vec<Box<dyn Inspection>> {
    vec![
        Box::<unsatisfiable::Unsatisfiable>::default(),
        Box::<unsatisfiable_role::UnsatisfiableRole>::default(),
        Box::<equivalent::Equivalent>::default(),
        Box::<expectation::Tests>::default(),
        Box::<incomplete::Gaps>::default(),
        Box::<crate::services::redundancy::Redundancy>::default(),
        Box::<structure::Structures>::default(),
        Box::<profile::ChainRanges>::default(),
    ]
}

/// Words a finding. It gets the diagnostic with its place and no message, and the context of that file.
type Describe = Arc<dyn Fn(&Context, &mut Diagnostic) + Send + Sync>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub range: FileRange,
    /// One line.
    pub message: String,
    /// What follows the message: each a paragraph, which may have several lines.
    pub details: Vec<String>,
    pub related: Vec<Related>,
    /// None where fixes are not wanted.
    pub fixes: Option<Vec<Fix>>,
    /// The entity that it is about, if that is one.
    pub subject: Option<Iri>,
    /// The path of the SPARQL check that found it.
    pub query: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub range: FileRange,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
}

impl Fix {
    /// None where the file's format cannot take the edit.
    pub fn of(title: String, edit: &mut Edit) -> Option<Fix> {
        Some(Fix { title, edits: edit.text_edits().ok()? })
    }

    /// Puts another name in the place of a mention.
    pub fn substitute(cx: &Context, name: Mentioned, meant: Iri) -> Option<Fix> {
        Fix::of(format!("Change to {}", cx.quoted(meant)), Edit::new(cx.ontology, cx.file.id).substitute(name, meant))
    }
}

impl Diagnostic {
    /// With the code's usual severity, and nothing but a message.
    pub fn new(code: Code, range: FileRange, message: String) -> Diagnostic {
        let (details, related, fixes, subject, query) = Default::default();
        Diagnostic { code, severity: code.severity(), range, message, details, related, fixes, subject, query }
    }

    /// What kept a part of a chunk from being read.
    pub fn of_error(chunk: Chunk, error: &SyntaxError) -> Diagnostic {
        Diagnostic::new(Code::from(error.code), chunk.at(error.range), error.message.clone())
    }

    /// The message, and then each detail on a new line.
    pub fn full_message(&self) -> String {
        self.details.iter().fold(self.message.clone(), |text, detail| text + "\n" + detail)
    }

    pub fn relate(&mut self, range: FileRange, message: impl Into<String>) {
        self.related.push(Related { range, message: message.into() });
    }

    /// Offers quick fixes. They are made only when someone asks for them, and not on every keystroke.
    pub fn fix<I: IntoIterator<Item = Fix>>(&mut self, make: impl FnOnce() -> I) {
        if let Some(fixes) = &mut self.fixes {
            fixes.extend(make());
        }
    }
}
