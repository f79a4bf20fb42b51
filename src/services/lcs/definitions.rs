//! Writes a description graph as definitions: a vertex is inlined unless a cycle, or sharing, calls for a name.

use rustc_hash::FxHashSet;

use super::graph::{Cycles, Graph, Vertex};
use super::polish::restriction;
use crate::model::{Axiom, Concept, Iri};

/// A shared vertex with up to this many names and restrictions, all told, is repeated rather than named.
const REPEATED: usize = 5;
/// Deeper than this, a vertex is named so that the definition can be read back.
const DEEPEST: usize = 100;
/// One filler up to this many times is listed; past that it is `≥n r.C`.
const LISTED: u64 = 4;

/// What the file that takes the definitions asks of them.
pub struct Naming<'a> {
    pub name: Iri,
    /// Gives a fresh name each time.
    pub helper: &'a mut dyn FnMut() -> Iri,
    /// Under `profile hybrid`, tells the `gfp` names, which only a `gfp` definition may use.
    pub hybrid: Option<&'a dyn Fn(Iri) -> bool>,
}

struct Writer<'g, 'n> {
    graph: &'g Graph,
    /// The roles that the ontology uses in the form `∃r.(C, D, …)`. For another, that form would raise warnings.
    listed: &'g FxHashSet<Iri>,
    naming: Naming<'n>,
    is_named: Vec<bool>,
    names: Vec<Option<Iri>>,
    /// What is to be defined, in the order in which it was first used.
    pending: Vec<(Iri, Body)>,
}

enum Body {
    Vertex(usize),
    Concept(Concept),
}

/// The fillers of a vertex, each with how often it is written out.
fn mentions(vertex: &Vertex) -> impl Iterator<Item = (usize, usize)> {
    vertex.restrictions.iter().flat_map(|it| {
        let is_counted = it.fillers.len() == 1 && it.count() > LISTED;
        it.fillers.iter().map(move |&(filler, count)| (filler, if is_counted { 1 } else { count as usize }))
    })
}

/// Which vertices get a name. Every cycle is entered at a vertex that is used twice, and so has one.
fn named(graph: &Graph, cycles: &[Cycles]) -> Vec<bool> {
    let mut uses = vec![0; graph.vertices.len()];
    for (filler, times) in graph.vertices.iter().flat_map(mentions) {
        uses[filler] += times;
    }
    let mut is_named: Vec<bool> = (0..uses.len()).map(|at| at == 0 || cycles[at].is_on && uses[at] > 1).collect();
    let mut order: Vec<usize> = (0..uses.len()).collect();
    order.sort_by_key(|&at| cycles[at].component);
    let mut sizes = vec![1; uses.len()];
    for at in order.into_iter().filter(|&at| !cycles[at].is_on) {
        let vertex = &graph.vertices[at];
        let size = vertex.conjuncts() + mentions(vertex).map(|(to, times)| sizes[to] * times).sum::<usize>();
        is_named[at] |= uses[at] > 1 && size > REPEATED;
        sizes[at] = if is_named[at] { 1 } else { size };
    }
    is_named
}

pub fn definitions(graph: &Graph, listed: &FxHashSet<Iri>, naming: Naming) -> Vec<Axiom> {
    let cycles = graph.cycles();
    let (is_named, mut names) = (named(graph, &cycles), vec![None; graph.vertices.len()]);
    names[0] = Some(naming.name);
    let mut writer = Writer { graph, listed, pending: vec![(naming.name, Body::Vertex(0))], naming, is_named, names };
    let mut written: Vec<(Iri, Concept, bool)> = Vec::new();
    while let Some((name, body)) = writer.pending.get(written.len()) {
        written.push(match (*name, body) {
            (name, &Body::Vertex(at)) => (name, writer.body(at, cycles[at].is_on, 0), cycles[at].is_on),
            (name, Body::Concept(concept)) => (name, concept.clone(), false),
        });
    }
    if let Some(is_gfp) = writer.naming.hybrid {
        spread_gfp(&mut written, is_gfp);
    }
    let axiom = |(name, body, is_gfp)| match is_gfp {
        true => Axiom::Gfp(name, body),
        false => Axiom::EquivalentClasses([Concept::Class(name), body].into()),
    };
    written.into_iter().map(axiom).collect()
}

/// Marks every definition that uses a `gfp` name, old or new.
fn spread_gfp(written: &mut [(Iri, Concept, bool)], is_old_gfp: &dyn Fn(Iri) -> bool) {
    let mut marked: FxHashSet<Iri> = written.iter().filter(|it| it.2).map(|it| it.0).collect();
    loop {
        let before = marked.len();
        for (name, body, is_gfp) in written.iter_mut().rev().filter(|it| !it.2 && it.1.is_plain_el()) {
            body.walk(&mut |part| *is_gfp |= part.as_class().is_some_and(|it| marked.contains(&it) || is_old_gfp(it)));
            marked.extend(is_gfp.then_some(*name));
        }
        if marked.len() == before {
            return;
        }
    }
}

impl Writer<'_, '_> {
    fn define(&mut self, body: Body) -> Iri {
        let name = (self.naming.helper)();
        self.pending.push((name, body));
        name
    }

    fn filler(&mut self, at: usize, in_gfp: bool, depth: usize) -> Concept {
        let is_too_deep = depth >= DEEPEST && !self.graph.vertices[at].restrictions.is_empty();
        if self.names[at].is_none() && (self.is_named[at] || is_too_deep) {
            self.names[at] = Some(self.define(Body::Vertex(at)));
        }
        self.names[at].map_or_else(|| self.body(at, in_gfp, depth), Concept::Class)
    }

    /// Names first, and then the restrictions by role, a short one before a long one.
    fn body(&mut self, at: usize, in_gfp: bool, depth: usize) -> Concept {
        let Writer { graph, listed, .. } = *self;
        let mut own: Vec<_> = graph.vertices[at].restrictions.iter().collect();
        own.sort_by_cached_key(|it| {
            let outline = |to: usize| (graph.vertices[to].restrictions.len(), &graph.vertices[to].names);
            (it.role, it.targets().map(outline).min())
        });
        let mut conjuncts: Vec<Concept> = graph.vertices[at].names.iter().copied().map(Concept::Class).collect();
        for it in own {
            // A `gfp` body cannot count, but it can use a name that does.
            let is_hoisted = in_gfp && it.only().is_none();
            let fillers = it.fillers.iter().map(|&(to, n)| (self.filler(to, in_gfp && !is_hoisted, depth + 1), n));
            let may_list = it.count() <= LISTED && listed.contains(&it.role.name);
            let concept = restriction(it.role.name, fillers.collect(), may_list);
            conjuncts.push(if is_hoisted { Concept::Class(self.define(Body::Concept(concept))) } else { concept });
        }
        Concept::and(conjuncts)
    }
}
