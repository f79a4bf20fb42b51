//! Drops the conjuncts that the others imply through the ontology: by a chain, a domain, a range or any inclusion.
//!
//! The test is made on what is left *without* the conjunct. With `∃r.P ⊑ P`, the `P` of `gfp L ≡ P ⊓ ∃r.L` follows
//! from `∃r.L`, but only as long as it is there. Every step keeps the meaning, so it can stop at any time.

use super::elements::ElementId;
use super::graph::{Cycles, Graph, Vertex};
use super::inheritance::offers;
use super::meter::Spent;
use super::product::Product;
use super::restriction::Restriction;
use crate::model::{Bound, Concept, Iri, Role};

/// How many vertices of each conjunct are unfolded for a test.
const UNFOLDED: usize = 40;
/// A graph with up to this many names and restrictions is also tested as a whole, as a tree of up to this many vertices.
const SMALL: usize = 60;
const UNRAVELLED: usize = 200;
/// What it costs the reasoner to saturate one conjunct, in steps.
const CONJUNCT_STEPS: usize = 300;

struct Polish<'p, 'a> {
    product: &'p mut Product<'a>,
    graph: &'p mut Graph,
    /// Dropping an edge may leave them marking a cycle that is gone, which does no harm.
    cycles: Vec<Cycles>,
}

/// Stands in an unfolding for a vertex that no finite concept says all of. No file can spell it.
fn marker(vertex: usize) -> Iri {
    Iri::new(&format!("vertex {vertex}"))
}

pub fn polish(product: &mut Product, graph: &mut Graph) {
    let mut polish = Polish { cycles: graph.cycles(), product, graph };
    let _ = polish.run();
    *graph = graph.redirected(|at| at).merged();
}

/// The concept of a restriction whose fillers are given.
pub fn restriction(role: Iri, mut fillers: Vec<(Concept, u64)>, may_list: bool) -> Concept {
    let role = Role::named(role);
    fillers.sort_unstable();
    match &fillers[..] {
        [(_, 1)] => Concept::exists(role, fillers.remove(0).0),
        [(_, count)] if !may_list => {
            Concept::Count(Bound::Min, u32::try_from(*count).unwrap_or(u32::MAX), role, Box::new(fillers.remove(0).0))
        }
        _ => Concept::Nary(role, fillers.into_iter().flat_map(|(it, n)| std::iter::repeat_n(it, n as usize)).collect()),
    }
}

/// A finite concept above a vertex. It stops at a vertex that is on its path already, or when it has no fuel left.
struct Unfolding<'g> {
    graph: &'g Graph,
    cycles: &'g [Cycles],
    path: Vec<usize>,
    fuel: usize,
}

impl Unfolding<'_> {
    fn vertex(&mut self, at: usize) -> Concept {
        let vertex = &self.graph.vertices[at];
        let marker = self.cycles[at].reaches.then(|| marker(at));
        let mut conjuncts: Vec<Concept> = vertex.names.iter().copied().chain(marker).map(Concept::Class).collect();
        if self.fuel > 0 && !self.path.contains(&at) && !vertex.restrictions.is_empty() {
            self.fuel -= 1;
            self.path.push(at);
            conjuncts.extend(vertex.restrictions.iter().map(|it| self.restriction(it)));
            self.path.pop();
        }
        Concept::and(conjuncts)
    }

    fn restriction(&mut self, it: &Restriction<usize>) -> Concept {
        restriction(it.role.name, it.fillers.iter().map(|&(filler, n)| (self.vertex(filler), n)).collect(), false)
    }
}

impl Polish<'_, '_> {
    fn run(&mut self) -> Result<(), Spent> {
        self.drop_implied()?;
        self.trim();
        if self.graph.size() <= SMALL {
            self.cut_cycles()?;
            self.drop_in_context()?;
        }
        self.trim();
        self.drop_ranges()
    }

    fn trim(&mut self) {
        *self.graph = self.graph.redirected(|at| at);
        self.cycles = self.graph.cycles();
    }

    /// The element of a vertex as it stands, together with some more conjuncts.
    fn enter(&mut self, at: usize, more: &[Concept]) -> Result<ElementId, Spent> {
        let vertex = &self.graph.vertices[at];
        self.product.elements.meter.tick(CONJUNCT_STEPS * vertex.conjuncts())?;
        let unfold =
            |it| Unfolding { graph: self.graph, cycles: &self.cycles, path: vec![at], fuel: UNFOLDED }.restriction(it);
        let names = vertex.names.iter().copied().map(Concept::Class);
        let concept = Concept::and(names.chain(vertex.restrictions.iter().map(unfold)).chain(more.iter().cloned()));
        Ok(self.product.elements.enter(&concept))
    }

    fn has_name(&self, element: ElementId, name: Iri) -> bool {
        self.product.elements.store.labels.has(self.product.elements.label(element), name)
    }

    /// Nearest the root first. Restrictions go before names, since a name says it better.
    fn drop_implied(&mut self) -> Result<(), Spent> {
        let (mut order, mut next) = (indexmap::IndexSet::from([0]), 0);
        while let Some(&at) = order.get_index(next) {
            for place in (0..self.graph.vertices[at].restrictions.len()).rev() {
                let dropped = self.graph.vertices[at].restrictions.remove(place);
                let is_implied = self.implies(at, &dropped);
                if !matches!(is_implied, Ok(true)) {
                    self.graph.vertices[at].restrictions.insert(place, dropped);
                }
                is_implied?;
            }
            self.drop_names(at, &[])?;
            order.extend(self.graph.vertices[at].successors());
            next += 1;
        }
        Ok(())
    }

    fn implies(&mut self, at: usize, wanted: &Restriction<usize>) -> Result<bool, Spent> {
        if self.graph.vertices[at].conjuncts() == 0 {
            return Ok(false);
        }
        let element = self.enter(at, &[])?;
        offers(
            self,
            |it| &mut it.product.elements,
            element,
            wanted,
            |polish, filler, successor| {
                Ok(polish.cycles[filler].reaches && polish.has_name(successor, marker(filler))
                    || polish.product.is_instance(polish.graph.vertices[filler].origin, successor)?)
            },
        )
    }

    /// The last conjunct stays, since a name reads better than `⊤`.
    fn drop_names(&mut self, at: usize, known: &[Concept]) -> Result<(), Spent> {
        for place in (0..self.graph.vertices[at].names.len()).rev() {
            if self.graph.vertices[at].conjuncts() > 1 {
                let name = self.graph.vertices[at].names.remove(place);
                let is_implied = self.enter(at, known).map(|element| self.has_name(element, name));
                if !matches!(is_implied, Ok(true)) {
                    self.graph.vertices[at].names.insert(place, name);
                }
                is_implied?;
            }
        }
        Ok(())
    }

    /// Takes a graph without cycles in place of this one, if it says as much.
    fn try_instead(&mut self, weaker: Graph) -> Result<(), Spent> {
        let cycles = weaker.cycles();
        self.product.elements.meter.tick(CONJUNCT_STEPS * weaker.size())?;
        let concept = Unfolding { graph: &weaker, cycles: &cycles, path: Vec::new(), fuel: UNRAVELLED }.vertex(0);
        let element = self.product.elements.enter(&concept);
        if self.product.is_instance(weaker.vertices[0].origin, element)? {
            (*self.graph, self.cycles) = (weaker, cycles);
        }
        Ok(())
    }

    /// Where the ontology makes a cycle go on by itself, one round of it says it all.
    fn cut_cycles(&mut self) -> Result<(), Spent> {
        if self.cycles[0].reaches {
            let mut tree = Graph { vertices: Vec::new() };
            unravel(self.graph, 0, &mut Vec::new(), &mut tree.vertices);
            self.try_instead(tree)?;
            if !self.cycles[0].reaches {
                // A conjunct that the cycle needed in its later rounds may follow from those now.
                self.drop_implied()?;
                self.trim();
            }
        }
        Ok(())
    }

    /// A filler can do without a restriction that follows from what stands around it.
    fn drop_in_context(&mut self) -> Result<(), Spent> {
        if self.cycles[0].reaches {
            return Ok(());
        }
        for at in (1..self.graph.vertices.len()).rev() {
            for place in (0..self.graph.vertices[at].restrictions.len()).rev() {
                let mut weaker = self.graph.clone();
                weaker.vertices[at].restrictions.remove(place);
                self.try_instead(weaker)?;
            }
        }
        Ok(())
    }

    /// A filler need not repeat what every role that leads to it has as its range.
    fn drop_ranges(&mut self) -> Result<(), Spent> {
        let mut known: Vec<Option<Vec<Concept>>> = vec![None; self.graph.vertices.len()];
        known[0] = Some(Vec::new());
        for restriction in self.graph.vertices.iter().flat_map(|vertex| &vertex.restrictions) {
            let ranges = self.product.elements.reasoner.shared_model().ranges(restriction.role.name);
            for filler in restriction.targets() {
                known[filler].get_or_insert_with(|| ranges.clone()).retain(|range| ranges.contains(range));
            }
        }
        let ranged =
            known.iter().enumerate().filter_map(|(at, it)| Some((at, it.as_ref().filter(|it| !it.is_empty())?)));
        ranged.into_iter().try_for_each(|(at, ranges)| self.drop_names(at, ranges))
    }
}

/// Copies a graph as a tree that ends, with just its names, where a vertex comes round again.
fn unravel(graph: &Graph, at: usize, path: &mut Vec<usize>, tree: &mut Vec<Vertex>) -> usize {
    let (copy, vertex) = (tree.len(), &graph.vertices[at]);
    tree.push(Vertex { restrictions: Vec::new(), ..vertex.clone() });
    if !path.contains(&at) && copy < UNRAVELLED {
        path.push(at);
        let restrictions = vertex.restrictions.iter().map(|it| it.map(|to| unravel(graph, to, path, tree))).collect();
        tree[copy].restrictions = restrictions;
        path.pop();
    }
    copy
}
