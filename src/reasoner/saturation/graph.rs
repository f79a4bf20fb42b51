//! The contexts and the sub-contexts between them: the canonical model as far as it is built.

use parking_lot::Mutex;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::fact::{Context, Fact, Marks, RoleId, Subcontext, Term};
use super::index::Index;
use super::table::Table;
use crate::model::reachable;

/// Each thread that lists backward links reads all contexts, so it pays only for a few threads and many contexts.
const MAX_LISTING_THREADS: usize = 4;
const CONTEXTS_PER_THREAD: usize = 4096;

/// The facts that a context starts from, sorted. They are its identity.
pub type Root = SmallVec<[Fact; 4]>;

/// What only the worker that has the context may touch.
#[derive(Default)]
pub struct State {
    pub facts: Vec<Fact>,
    pub marks: Marks,
    /// How many of the context's sub-contexts have the propagations of all its facts.
    pub propagated: u32,
}

/// What other workers leave for a context.
#[derive(Default)]
pub struct Todo {
    pub inbox: Vec<Fact>,
    /// Its sub-contexts, one for each role of a link that leads here.
    pub subcontexts: SmallVec<[(RoleId, Subcontext); 2]>,
    pub queued: bool,
    /// Apply every rule to every fact again: the context is new, or has lost facts.
    pub refresh: bool,
}

#[derive(Default)]
pub struct SubcontextState {
    /// What the edge gives to whoever has it.
    pub propagations: SmallVec<[Fact; 4]>,
    pub backward_links: SmallVec<[Context; 4]>,
}

pub struct Edge {
    pub role: RoleId,
    pub target: Context,
    /// Whether its target is.
    pub is_extended: bool,
    pub state: Mutex<SubcontextState>,
}

/// The part of the graph that workers share. A sub-context's lock is taken before a context's, never after.
#[derive(Default)]
pub struct Network {
    roots: Table<Root>,
    /// Facts that a context holds for as long as their owner says so.
    pub seeds: FxHashMap<Context, Vec<Fact>>,
    pub todo: Vec<Mutex<Todo>>,
    edges: boxcar::Vec<Edge>,
}

impl Network {
    pub fn root(&self, context: Context) -> &[Fact] {
        &self.roots[context.index()]
    }

    /// Whether it is another context with some more terms.
    pub fn is_extended(&self, context: Context) -> bool {
        // Markers have the lowest numbers, and a root is sorted.
        self.root(context)
            .iter()
            .take_while(|&&fact| fact <= Fact::holds(Term::EXTENDED))
            .any(|&fact| fact == Fact::holds(Term::EXTENDED))
    }

    pub fn axioms_of(&self, context: Context) -> impl Iterator<Item = Fact> {
        self.root(context).iter().chain(self.seeds.get(&context).into_iter().flatten()).copied()
    }

    #[inline]
    pub fn edge(&self, subcontext: Subcontext) -> &Edge {
        &self.edges[subcontext.index()]
    }

    /// The sub-context of a role into a context. A new one queues its target, which has to work out its propagations.
    pub fn subcontext(&self, role: RoleId, target: Context, queue: &mut Vec<Context>) -> Subcontext {
        let mut todo = self.todo[target.index()].lock();
        if let Some(&(_, subcontext)) = todo.subcontexts.iter().find(|(other, _)| *other == role) {
            return subcontext;
        }
        let subcontext = Subcontext::at(self.edges.push(Edge {
            role,
            target,
            is_extended: self.is_extended(target),
            state: Mutex::default(),
        }));
        todo.subcontexts.push((role, subcontext));
        todo.enqueue(target, queue);
        subcontext
    }

    /// The target of every sub-context.
    pub fn targets(&self) -> impl Iterator<Item = Context> {
        self.edges.iter().map(|(_, edge)| edge.target)
    }

    pub fn subcontexts_of(&self, context: Context) -> SmallVec<[(RoleId, Subcontext); 2]> {
        self.todo[context.index()].lock().subcontexts.clone()
    }

    pub fn send(&self, context: Context, facts: &[Fact], queue: &mut Vec<Context>) {
        let mut todo = self.todo[context.index()].lock();
        todo.inbox.extend_from_slice(facts);
        todo.enqueue(context, queue);
    }

    pub fn refresh(&self, context: Context, queue: &mut Vec<Context>) {
        let mut todo = self.todo[context.index()].lock();
        todo.refresh = true;
        todo.enqueue(context, queue);
    }

    /// Adds propagations to a sub-context, and hands them to the contexts that have it already.
    pub fn propagate(&self, subcontext: Subcontext, facts: &[Fact], queue: &mut Vec<Context>) {
        let mut state = self.edge(subcontext).state.lock();
        state.propagations.extend_from_slice(facts);
        for &predecessor in &state.backward_links {
            self.send(predecessor, facts, queue);
        }
    }

    /// Runs `read` with the propagations of every sub-context, which stay as they are meanwhile and so need no lock.
    pub fn with_frozen_propagations(&self, read: impl FnOnce(&[&[Fact]])) {
        let locked: Vec<_> = self.edges.iter().map(|(_, edge)| edge.state.lock()).collect();
        read(&locked.iter().map(|state| &state.propagations[..]).collect::<Vec<_>>());
    }
}

impl Todo {
    fn enqueue(&mut self, context: Context, queue: &mut Vec<Context>) {
        if !std::mem::replace(&mut self.queued, true) {
            queue.push(context);
        }
    }
}

#[derive(Default)]
pub struct Graph {
    pub network: Network,
    pub states: Vec<State>,
    /// The contexts that have work waiting.
    pub queue: Vec<Context>,
    /// The contexts whose links have no backward links yet: a batch run on plain EL never needs those.
    pub unlisted: Mutex<Vec<Context>>,
}

impl Graph {
    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn context(&mut self, mut root: Root) -> Context {
        root.sort_unstable();
        root.dedup();
        let (at, new) = self.network.roots.intern(root);
        if new { self.open(at) } else { Context::at(at) }
    }

    /// The context of a new atom, which is then found through its class.
    pub fn context_of_atom(&mut self, atom: Term) -> Context {
        let mut root: Root = smallvec![Fact::told(Term::TOP), Fact::told(atom)];
        root.dedup();
        let at = self.network.roots.push(root);
        self.open(at)
    }

    fn open(&mut self, at: usize) -> Context {
        self.states.push(State::default());
        self.network.todo.push(Mutex::new(Todo { queued: true, refresh: true, ..Todo::default() }));
        self.queue.push(Context::at(at));
        Context::at(at)
    }

    pub fn reserve(&mut self, contexts: usize) {
        self.network.roots.reserve(contexts);
        self.network.todo.reserve(contexts);
        self.states.reserve(contexts);
    }

    pub fn link(&mut self, role: RoleId, target: Context) -> Fact {
        Fact::link(self.network.subcontext(role, target, &mut self.queue))
    }

    pub fn send(&mut self, context: Context, fact: Fact) {
        self.network.send(context, &[fact], &mut self.queue);
    }

    /// Drops some links of a context, and keeps what followed from them.
    pub fn unlink(&mut self, context: Context, is_dropped: impl Fn(Fact, &Edge) -> bool) {
        let network = &self.network;
        self.states[context.index()].facts.retain(|&fact| {
            let edge = fact.subcontext().map(|link| network.edge(link)).filter(|edge| is_dropped(fact, edge));
            edge.inspect(|edge| edge.state.lock().backward_links.retain(|source| *source != context)).is_none()
        });
    }

    #[inline]
    pub fn facts(&self, context: Context) -> &[Fact] {
        &self.states[context.index()].facts
    }

    pub fn marks(&self, context: Context) -> Marks {
        self.states[context.index()].marks
    }

    pub fn holds(&self, context: Context, term: Term) -> bool {
        Fact::holds(term).is_in(self.facts(context))
    }

    pub fn edges(&self, context: Context) -> impl Iterator<Item = &Edge> {
        self.facts(context).iter().filter_map(|fact| fact.subcontext()).map(|subcontext| self.network.edge(subcontext))
    }

    /// All successors over a role, also those along transitive paths that have no link of their own.
    pub fn successors(&self, index: &Index, context: Context, role: RoleId) -> FxHashSet<Context> {
        let over =
            |from, role| self.edges(from).filter(move |edge| index.roles.is_sub(edge.role, role)).map(|e| e.target);
        let paths = index.roles.shortcuts(role).iter().flat_map(|&t| reachable(over(context, t), |from| over(from, t)));
        over(context, role).chain(paths).collect()
    }

    /// Adds the backward links that the first saturation left out. It has to come before any are read.
    pub fn list_backward_links(&self) {
        let unlisted = std::mem::take(&mut *self.unlisted.lock());
        if unlisted.is_empty() {
            return;
        }
        // Each thread has its own sub-contexts, in blocks so that they share no cache line.
        let parts =
            rayon::current_num_threads().min(MAX_LISTING_THREADS).min(unlisted.len().div_ceil(CONTEXTS_PER_THREAD));
        (0..parts).into_par_iter().for_each(|part| {
            for &context in &unlisted {
                let subcontexts = self.facts(context).iter().filter_map(|fact| fact.subcontext());
                for subcontext in subcontexts.filter(|subcontext| subcontext.index() / 64 % parts == part) {
                    self.network.edge(subcontext).state.lock().backward_links.push(context);
                }
            }
        });
    }

    /// The contexts with an edge into this one, over the roles that pass.
    pub fn predecessors(&self, context: Context, passes: impl Fn(RoleId) -> bool) -> Vec<Context> {
        self.list_backward_links();
        let mut predecessors = Vec::new();
        for (_, subcontext) in self.network.subcontexts_of(context).into_iter().filter(|&(role, _)| passes(role)) {
            predecessors.extend_from_slice(&self.network.edge(subcontext).state.lock().backward_links);
        }
        predecessors
    }

    /// The given contexts and all that reach one of them over the roles that pass.
    pub fn ancestors(
        &self,
        of: impl IntoIterator<Item = Context>,
        passes: impl Fn(RoleId) -> bool,
    ) -> FxHashSet<Context> {
        reachable(of, |context| self.predecessors(context, &passes))
    }

    /// The context and all that it reaches.
    pub fn descendants(&self, context: Context) -> FxHashSet<Context> {
        reachable([context], |context| self.edges(context).map(|edge| edge.target))
    }

    /// Whether `context` has everything that `other` starts from, and so can stand in for it.
    pub fn implies(&self, context: Context, other: Context) -> bool {
        let has = |fact: &Fact| match (fact.term(), fact.subcontext()) {
            (Some(term), _) => self.holds(context, term),
            (_, Some(_)) => fact.is_in(self.facts(context)),
            // A loop comes with its `∃r.Self` term.
            _ => true,
        };
        context == other || self.network.root(other).iter().all(has)
    }
}
