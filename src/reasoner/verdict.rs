//! What the reasoner can promise about its answers.

use std::sync::Arc;
use std::time::Duration;

use crate::model::{Axiom, Iri};

/// Whether an axiom follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    /// Neither proved nor disproved.
    Unknown,
}

/// Why no engine could finish with an axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Obstacle {
    /// The axiom is beyond saturation, and the stronger engines have not answered yet.
    Pending,
    BudgetSpent,
    IrregularChain,
    /// Counting, `Self` or role disjointness over a transitive or chained role.
    NonSimpleRole,
    /// A `gfp` definition in one module with what needs a stronger engine.
    Gfp,
    /// A SWRL rule with a built-in, or with a data value that it compares or copies.
    Rule,
    /// A datatype, facet or literal whose values are not known.
    Datatype,
}

/// An axiom because of which subsumptions may be missing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub axiom: Arc<Axiom>,
    pub obstacle: Obstacle,
    /// How many classes may lack a subsumer because of it. With none, individuals or consistency are in doubt.
    pub affected: usize,
    /// The first few of those classes.
    pub examples: Vec<Iri>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Engine {
    Saturation,
    Structural,
    Eli,
    Tableau,
}

/// What one engine did.
#[derive(Clone, Debug)]
pub struct Effort {
    pub engine: Engine,
    pub axioms: usize,
    /// The classes that it finished.
    pub classes: usize,
    pub time: Duration,
}
