//! Hover: what is said of a name, and what follows about it.

mod inferred;
mod nary;
mod stated;
#[cfg(test)]
mod tests;

pub use stated::described;

use super::Context;
use super::navigation::entity_at;
use crate::model::Entity;
use crate::reasoner::Reasoner;
use crate::syntax::TextSize;
use crate::workspace::FileRange;

#[derive(Debug)]
pub struct Hover {
    pub range: FileRange,
    pub markdown: String,
}

/// Gives a hover at an offset, if it has one for what is there.
type Provider = fn(&Context, &mut Reasoner, TextSize) -> Option<Hover>;

/// The first that has a hover wins.
const PROVIDERS: &[Provider] = &[
    // One a line.
    nary::hover,
    on_name,
];

/// Gives a paragraph of Markdown about an entity, if it has anything to say.
type Section = fn(&Context, &mut Reasoner, Entity) -> Option<String>;

/// In the order in which they are shown.
const SECTIONS: &[Section] = &[
    stated::heading,
    inferred::satisfiability,
    inferred::parents,
    super::relationships::section,
    stated::synonyms,
    stated::description,
    stated::axioms,
    nary::matchings,
    inferred::equivalents,
    inferred::subsumers,
    inferred::children,
    inferred::types,
    inferred::caveat,
];

pub fn hover(cx: &Context, reasoner: &mut Reasoner, offset: TextSize) -> Option<Hover> {
    PROVIDERS.iter().find_map(|provider| provider(cx, reasoner, offset))
}

fn on_name(cx: &Context, reasoner: &mut Reasoner, offset: TextSize) -> Option<Hover> {
    let (at, entity) = entity_at(cx, offset)?;
    let sections = SECTIONS.iter().filter_map(|section| section(cx, reasoner, entity));
    Some(Hover { range: at.range(), markdown: sections.collect::<Vec<_>>().join("\n\n") })
}
