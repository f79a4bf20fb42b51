//! Least common subsumers, and the most specific concept of an individual, which is that of the one operand `{a}`.
//!
//! The result is the product of the operands' canonical models ([`product`]), without what names or siblings imply
//! ([`simulation`]), read off as a graph ([`graph`]), rid of what else follows ([`polish`]), and written as
//! definitions ([`definitions`]). Where the product is too large, its depth is bounded.

mod definitions;
mod elements;
mod graph;
mod inheritance;
mod labels;
mod likeness;
mod meter;
mod polish;
mod product;
mod restrictedness;
mod restriction;
mod roles;
mod simulation;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

pub use self::definitions::Naming;
use self::elements::{ElementId, Elements};
use self::graph::Graph;
use self::likeness::Likeness;
use self::meter::Spent;
use self::product::{Depth, Product};
use self::restrictedness::Restrictedness;
use crate::model::{Axiom, Concept, Iri};
use crate::reasoner::{Answer, Budget, Reasoner};

/// The steps for the result as it was asked for, for the bounded ones that stand in for it, and for polishing.
const ASKED_STEPS: u64 = 10_000_000;
const FALLBACK_STEPS: u64 = 7_000_000;
const POLISH_STEPS: u64 = 4_000_000;
/// The most names and restrictions in a result.
const LARGEST: usize = 20_000;
/// A result that only stands in for another is made deeper than 1 only while an author would still read it.
const READABLE: usize = 120;
/// The steps for what a list of actions wants to know.
const GLANCE: u64 = 100_000;
/// How many siblings of a class are compared with it.
const COMPARED: usize = 200;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// How deep `∃` may nest.
    pub depth: Option<u32>,
    /// Multiplies the work and the size that are allowed.
    pub effort: u32,
    /// Whether the result is for a file with `profile restricted`.
    pub is_restricted: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options { depth: None, effort: 1, is_restricted: false }
    }
}

/// Why a common subsumer may not be the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// It is the least with `∃` nested this deep, as was asked.
    Depth(u32),
    /// The same, because what was asked for did not fit in the budget.
    Budget(u32),
    /// N-ary restrictions were paired by a best matching.
    Matching,
    /// Axioms beyond saturation bear on an operand.
    BeyondEl,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    Inconsistent,
    /// No operand is satisfiable.
    Unsatisfiable,
    Cancelled,
}

#[derive(Debug)]
pub struct Subsumer {
    graph: Graph,
    listed_roles: FxHashSet<Iri>,
    /// Empty exactly when it is known to be the least.
    pub caveats: Vec<Caveat>,
    /// The unsatisfiable operands.
    pub ignored: Vec<Concept>,
}

impl Subsumer {
    /// The definition of the name, and then those of its helpers.
    pub fn definitions(&self, naming: Naming) -> Vec<Axiom> {
        definitions::definitions(&self.graph, &self.listed_roles, naming)
    }
}

pub fn lcs(
    reasoner: &mut Reasoner,
    operands: &[Concept],
    options: Options,
    budget: &Budget,
) -> Result<Subsumer, Refusal> {
    if !reasoner.is_consistent() {
        return Err(Refusal::Inconsistent);
    }
    let is_exact: Vec<bool> = reasoner.models(operands).iter().map(|model| model.is_exact()).collect();
    let (mut kept, mut ignored, mut is_open) = (Vec::new(), Vec::new(), false);
    for (operand, is_exact) in operands.iter().zip(is_exact) {
        let is_empty = match operand.as_class() {
            Some(class) => !reasoner.is_satisfiable(class),
            None => reasoner.entails(&Axiom::SubClass(operand.clone(), Concept::Bottom), budget) == Answer::Yes,
        };
        is_open |= !is_empty && !is_exact;
        if is_empty { &mut ignored } else { &mut kept }.push(operand.clone());
    }
    if kept.is_empty() {
        return Err(Refusal::Unsatisfiable);
    }

    let mut product = Product::new(Elements::new(reasoner, budget, is_open));
    let roots = kept.iter().map(|operand| product.elements.enter(operand)).collect();
    let mut search = Search { product, roots, restrictedness: Restrictedness::new(options.is_restricted), options };
    let (mut graph, bound) = search.deepest().ok_or(Refusal::Cancelled)?;
    let Search { mut product, mut restrictedness, .. } = search;
    product.elements.meter.allow(POLISH_STEPS * u64::from(options.effort));
    polish::polish(&mut product, &mut graph);
    if budget.is_cancelled() {
        return Err(Refusal::Cancelled);
    }

    let weakened = graph.without_counting_cycles();
    let has_chosen = product.has_matched || restrictedness.has_lost || weakened.is_some();
    let graph = weakened.unwrap_or(graph);
    // A class among the operands that lies above the others is the least, whatever else follows of it.
    let root = &graph.vertices[0];
    let is_operand = root.conjuncts() == 1 && root.names.iter().any(|&name| kept.contains(&Concept::Class(name)));
    let caveats = [bound, has_chosen.then_some(Caveat::Matching), is_open.then_some(Caveat::BeyondEl)];
    let caveats = caveats.into_iter().flatten().filter(|_| !is_operand).collect();
    let counted = graph.vertices.iter().flat_map(|it| &it.restrictions).filter(|it| it.only().is_none());
    let listed_roles = counted
        .map(|it| it.role.name)
        .filter(|&role| restrictedness.is_nary(product.elements.reasoner, role))
        .collect();
    Ok(Subsumer { graph, listed_roles, caveats, ignored })
}

struct Search<'a> {
    product: Product<'a>,
    roots: Vec<ElementId>,
    restrictedness: Restrictedness,
    options: Options,
}

impl Search<'_> {
    fn graph(&mut self, depth: Depth, size: usize) -> Option<Graph> {
        let root = self.product.node(&self.roots, depth).ok()?;
        let graph = Graph::of(&mut self.product, root, &mut self.restrictedness).ok()?;
        (graph.size() <= size.saturating_mul(self.options.effort as usize)).then_some(graph)
    }

    /// The graph that was asked for, or else the deepest that fits.
    fn deepest(&mut self) -> Option<(Graph, Option<Caveat>)> {
        let Options { depth: asked, effort, .. } = self.options;
        self.product.elements.meter.allow(ASKED_STEPS * u64::from(effort));
        if let Some(graph) = self.graph(asked, LARGEST) {
            return Some((graph, asked.map(Caveat::Depth)));
        }
        self.product.elements.meter.allow(FALLBACK_STEPS * u64::from(effort));
        let names = self.product.node(&self.roots, Some(0)).ok()?;
        let (mut best, mut reached) = (Graph::of_names(&mut self.product, names), 0);
        while reached + 1 < asked.unwrap_or(u32::MAX)
            && let Some(deeper) = self.graph(Some(reached + 1), if reached == 0 { LARGEST } else { READABLE })
        {
            (best, reached) = (deeper, reached + 1);
        }
        Some((best, Some(Caveat::Budget(reached))))
    }
}

/// The classes that share a parent with this one, and some `others`, those first that have the most in common with it.
pub fn similar_classes(reasoner: &mut Reasoner, class: Iri, others: &[Iri], budget: &Budget) -> Vec<Iri> {
    let mut parents = reasoner.parents(class);
    parents.extend(parents.is_empty().then_some(Iri::THING));
    let mut families: Vec<Vec<Iri>> = parents.iter().map(|&parent| reasoner.children(parent)).collect();
    let is_apart = |&other: &Iri| !reasoner.is_subclass(class, other) && !reasoner.is_subclass(other, class);
    families.push(others.iter().copied().filter(is_apart).take(COMPARED / 2).collect());
    families.sort_by_key(Vec::len);
    let mut seen: FxHashSet<Iri> = reasoner.equivalents(class).into_iter().chain([class]).collect();
    let siblings: Vec<Iri> = families.into_iter().flatten().filter(|&it| seen.insert(it)).take(COMPARED).collect();

    let (mut elements, mut likeness) = (Elements::new(reasoner, budget, false), Likeness::default());
    let own = elements.of_class(class);
    let mut rank = |levels| -> Result<Vec<(Reverse<u64>, Iri)>, Spent> {
        elements.meter.allow(4 * GLANCE);
        let ranked = siblings.iter().map(|&sibling| {
            let other = elements.of_class(sibling);
            Ok((Reverse(likeness.of(&mut elements, &[own], other, levels)?), sibling))
        });
        ranked.collect()
    };
    let mut ranked = rank(1).or_else(|Spent| rank(0)).unwrap_or_default();
    ranked.sort_unstable();
    ranked.into_iter().filter(|(Reverse(likeness), _)| *likeness > 0).map(|(_, sibling)| sibling).collect()
}
