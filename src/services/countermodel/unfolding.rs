//! Makes the tableau's models plain: no element stands for several, or for a repetition of another.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::reasoner::engines::{Countermodel, Element};

/// Sends the edges to a blocked element to its blocker, and writes out copies. That need not give a model.
pub fn unfold(model: &Countermodel, limit: usize) -> Option<Countermodel> {
    let place = |at: usize| model.elements[at].continues_as.unwrap_or(at);
    let mut nodes = IndexSet::<(usize, u64), FxBuildHasher>::default();
    for (at, element) in model.elements.iter().enumerate().filter(|&(at, _)| place(at) == at) {
        nodes.extend((0..element.copies.min(limit as u64 + 1)).map(|copy| (at, copy)));
    }
    if nodes.len() > limit {
        return None;
    }
    let copies = |at: usize| {
        (0..model.elements[at].copies).filter_map(|copy| nodes.get_index_of(&(at, copy))).collect::<Vec<_>>()
    };
    let mut edges = Vec::new();
    for &(from, role, to) in &model.edges {
        let pairs = copies(place(from)).into_iter().flat_map(|a| copies(place(to)).into_iter().map(move |b| (a, b)));
        edges.extend(pairs.filter(|(a, b)| from != to || a == b).map(|(a, b)| (a, role, b)));
    }
    edges.sort_unstable();
    edges.dedup();
    let elements = nodes.iter().map(|&(at, _)| Element { copies: 1, ..model.elements[at].clone() }).collect();
    Some(Countermodel { elements, edges, witness: nodes.get_index_of(&(place(model.witness), 0))? })
}

/// The `limit` elements nearest the witness, which comes first.
pub fn around_witness(model: &Countermodel, limit: usize) -> Countermodel {
    let mut order = IndexSet::<usize, FxBuildHasher>::from_iter([model.witness]);
    let mut next = 0;
    while let Some(&at) = order.get_index(next).filter(|_| order.len() < limit) {
        next += 1;
        order.extend(model.edges.iter().filter(|edge| edge.0 == at).map(|edge| edge.2));
        order.extend(model.edges.iter().filter(|edge| edge.2 == at).map(|edge| edge.0));
    }
    order.extend(0..model.elements.len());
    order.truncate(limit);
    let place = |at: usize| order.get_index_of(&at);
    let element = |&at: &usize| Element {
        continues_as: model.elements[at].continues_as.and_then(place),
        ..model.elements[at].clone()
    };
    let mut edges: Vec<_> =
        model.edges.iter().filter_map(|&(from, role, to)| Some((place(from)?, role, place(to)?))).collect();
    edges.sort_unstable();
    Countermodel { elements: order.iter().map(element).collect(), edges, witness: 0 }
}
