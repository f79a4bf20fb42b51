//! The result as a description graph: the part of the reduced product that its root reaches, with equal nodes merged.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::meter::Spent;
use super::product::{NodeId, Product};
use super::restrictedness::Restrictedness;
use super::restriction::Restriction;
use crate::model::Iri;
use crate::services::components::components;

#[derive(Clone, Debug)]
pub struct Vertex {
    /// The node that it says the same as.
    pub origin: NodeId,
    pub names: Vec<Iri>,
    pub restrictions: Vec<Restriction<usize>>,
}

/// The root comes first, and reaches all.
#[derive(Clone, Debug)]
pub struct Graph {
    pub vertices: Vec<Vertex>,
}

/// How a vertex stands to the graph's cycles.
#[derive(Clone, Copy, Default)]
pub struct Cycles {
    /// The same for vertices that reach each other, and greater than that of any other vertex that they reach.
    pub component: usize,
    pub is_on: bool,
    pub reaches: bool,
}

impl Vertex {
    pub fn conjuncts(&self) -> usize {
        self.names.len() + self.restrictions.len()
    }

    pub fn successors(&self) -> impl Iterator<Item = usize> {
        self.restrictions.iter().flat_map(Restriction::targets)
    }
}

impl Graph {
    pub fn of(product: &mut Product, root: NodeId, restrictedness: &mut Restrictedness) -> Result<Graph, Spent> {
        let (mut nodes, mut vertices) = (IndexSet::<_, FxBuildHasher>::from_iter([root]), Vec::new());
        while let Some(&node) = nodes.get_index(vertices.len()) {
            product.elements.meter.tick(50)?;
            let origin = restrictedness.resolve(product, node)?;
            let restrictions = product.reduced(origin)?.iter().map(|it| it.map(|to| nodes.insert_full(to).0)).collect();
            vertices.push(Vertex { origin, names: product.names(origin), restrictions });
        }
        Ok(Graph { vertices }.merged())
    }

    /// Just the names of a node, which takes no steps.
    pub fn of_names(product: &mut Product, node: NodeId) -> Graph {
        Graph { vertices: vec![Vertex { origin: node, names: product.names(node), restrictions: Vec::new() }] }
    }

    /// How many names and restrictions it has.
    pub fn size(&self) -> usize {
        self.vertices.iter().map(Vertex::conjuncts).sum()
    }

    /// Sends each edge to the vertex that stands for its target, and keeps what the root then reaches.
    pub fn redirected(&self, to: impl Fn(usize) -> usize) -> Graph {
        let (mut reached, mut vertices) = (IndexSet::<_, FxBuildHasher>::from_iter([to(0)]), Vec::new());
        while let Some(&old) = reached.get_index(vertices.len()) {
            let Vertex { origin, names, restrictions } = &self.vertices[old];
            let restrictions = restrictions.iter().map(|it| it.map(|target| reached.insert_full(to(target)).0));
            let restrictions: IndexSet<_, FxBuildHasher> = restrictions.collect();
            vertices.push(Vertex { origin: *origin, names: names.clone(), restrictions: Vec::from_iter(restrictions) });
        }
        Graph { vertices }
    }

    /// Merges bisimilar vertices. In a reduced graph those are the equivalent ones.
    pub fn merged(&self) -> Graph {
        let mut predecessors = vec![Vec::new(); self.vertices.len()];
        for (at, vertex) in self.vertices.iter().enumerate() {
            for target in vertex.successors() {
                predecessors[target].push(at);
            }
        }
        let mut by_names = IndexSet::<_, FxBuildHasher>::default();
        let mut blocks: Vec<usize> = self.vertices.iter().map(|it| by_names.insert_full(&it.names).0).collect();
        let mut sizes = vec![0; by_names.len()];
        for &block in blocks.iter() {
            sizes[block] += 1;
        }

        // Only a vertex whose successor has moved can have come to differ from its block.
        let mut doubtful: Vec<usize> = (0..self.vertices.len()).collect();
        while !doubtful.is_empty() {
            let mut groups = IndexMap::<_, Vec<usize>, FxBuildHasher>::default();
            for at in doubtful.drain(..) {
                let edges = self.vertices[at].restrictions.iter().map(|it| it.map(|target| blocks[target]));
                let mut edges: Vec<_> = edges.map(|it| (it.role.name.index(), it.fillers)).collect();
                edges.sort_unstable();
                edges.dedup();
                groups.entry((blocks[at], edges)).or_default().push(at);
            }
            groups.sort_by_cached_key(|_, members| members.len());
            for ((block, _), members) in groups {
                if members.len() < sizes[block] {
                    sizes[block] -= members.len();
                    for &at in members.iter() {
                        blocks[at] = sizes.len();
                    }
                    sizes.push(members.len());
                    doubtful.extend(members.iter().flat_map(|&at| &predecessors[at]));
                }
            }
            doubtful.sort_unstable();
            doubtful.dedup();
        }
        let firsts: FxHashMap<usize, usize> = blocks.iter().enumerate().rev().map(|(at, &block)| (block, at)).collect();
        self.redirected(|at| firsts[&blocks[at]])
    }

    pub fn cycles(&self) -> Vec<Cycles> {
        let (mut all, mut component) = (vec![Cycles::default(); self.vertices.len()], 0);
        let successors = |at: usize, out: &mut Vec<usize>| out.extend(self.vertices[at].successors());
        components([0], successors, |members| {
            let first = &self.vertices[members[0]];
            let is_on = members.len() > 1 || first.successors().any(|target| target == members[0]);
            let cycles = Cycles { component, is_on, reaches: is_on || first.successors().any(|to| all[to].reaches) };
            for &at in members.iter() {
                all[at] = cycles;
            }
            component += 1;
        });
        all
    }

    /// A `gfp` definition cannot count, so an n-ary restriction on a cycle is kept for one round, and from there on
    /// is a plain one. None where there is no such restriction.
    pub fn without_counting_cycles(&self) -> Option<Graph> {
        let (cycles, count) = (self.cycles(), self.vertices.len());
        let returning = |at: usize, it: &Restriction<usize>| {
            it.targets().find(|&target| it.only().is_none() && cycles[target].component == cycles[at].component)
        };
        let mut is_counting = vec![false; count];
        for (at, vertex) in self.vertices.iter().enumerate() {
            is_counting[cycles[at].component] |= vertex.restrictions.iter().any(|it| returning(at, it).is_some());
        }
        let mut vertices = [self.vertices.clone(), self.vertices.clone()].concat();
        for at in (0..count).filter(|&at| is_counting[cycles[at].component]) {
            let copy = |to: usize| if cycles[to].component == cycles[at].component { to + count } else { to };
            let weakened = |it: &Restriction<usize>| match returning(at, it) {
                Some(target) => Restriction::exists(it.role, copy(target)),
                None => it.map(copy),
            };
            vertices[at].restrictions = self.vertices[at].restrictions.iter().map(|it| it.map(copy)).collect();
            vertices[at + count].restrictions = self.vertices[at].restrictions.iter().map(weakened).collect();
        }
        is_counting.contains(&true).then(|| Graph { vertices }.redirected(|at| at).merged())
    }
}
