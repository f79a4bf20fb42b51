//! A finding stands where the author is: on the axiom just written too, when that is to blame for one far away.

use std::collections::VecDeque;
use std::sync::Arc;

use super::Describe;
use super::placement::Place;
use crate::model::Axiom;
use crate::workspace::{Encoding, Ontology, Stated, Update};

/// How many axioms are remembered. An edit that adds more was not typed.
const REMEMBERED: usize = 64;

/// A finding within so many lines is on the screen already.
const NEAR_LINES: u32 = 20;

const LEAD: &str = "with this axiom, ";

#[cfg(test)]
impl super::Diagnostic {
    /// Whether it is there because of the order of the edits, so that a fresh run lacks it.
    pub fn is_on_recent_axiom(&self) -> bool {
        self.message.starts_with(LEAD)
    }
}

/// The logical axioms that edits have added, the latest last.
#[derive(Default)]
pub struct Recent(VecDeque<Arc<Axiom>>);

impl Recent {
    pub fn edited(&mut self, update: &Update) {
        if update.added.len() <= REMEMBERED {
            self.0.extend(update.added.iter().filter(|axiom| axiom.is_logical()).cloned());
            self.0.drain(..self.0.len().saturating_sub(REMEMBERED));
        }
    }

    /// The statement of the latest of them that is to blame.
    pub fn culprit<'a>(&self, ontology: Ontology<'a>, blame: &[Arc<Axiom>]) -> Option<Stated<'a>> {
        let latest = self.0.iter().rfind(|axiom| blame.contains(axiom))?;
        ontology.statements_of(latest).into_iter().find(|stated| stated.chunk.file.is_open())
    }
}

pub fn is_near(culprit: Stated, place: &Place) -> bool {
    let (file, there) = (culprit.chunk.file, place.chunk.at(place.range));
    let line = |offset| file.position(offset, Encoding::Utf8).line;
    there.file == file.id && line(there.range.start()).abs_diff(line(culprit.head().range.start())) <= NEAR_LINES
}

/// Words a finding for the statement that is to blame for it.
pub fn echo(describe: Describe) -> Describe {
    Arc::new(move |cx, diagnostic| {
        describe(cx, diagnostic);
        diagnostic.message.insert_str(0, LEAD);
        // They are made for the finding's own place.
        diagnostic.fixes.iter_mut().for_each(Vec::clear);
    })
}
