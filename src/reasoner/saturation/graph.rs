//! The contexts and the ports between them: the canonical model as far as it is built.

use parking_lot::Mutex;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::fact::{Context, Fact, Marks, Port, RoleId, Term};
use super::index::Index;
use super::table::Table;

/// The facts that a context starts from, sorted. They are its identity.
pub type Root = SmallVec<[Fact; 4]>;

/// What only the worker that has the context may touch.
#[derive(Default)]
pub struct State {
    pub facts: Vec<Fact>,
    pub marks: Marks,
    /// How many of the context's ports have been offered all its facts.
    pub served: u32,
}

/// What other workers leave for a context.
#[derive(Default)]
pub struct Mail {
    pub inbox: Vec<Fact>,
    /// The ports that lead here.
    pub ports: SmallVec<[(RoleId, Port); 2]>,
    pub queued: bool,
    /// Apply every rule to every fact again: the context is new, or has lost facts.
    pub refresh: bool,
}

#[derive(Default)]
pub struct Traffic {
    /// What the edge gives to whoever has it.
    pub offers: SmallVec<[Fact; 4]>,
    pub sources: SmallVec<[Context; 4]>,
}

pub struct Edge {
    pub role: RoleId,
    pub target: Context,
    pub traffic: Mutex<Traffic>,
}

/// The part of the graph that workers share. A port's lock is taken before a context's, never after.
#[derive(Default)]
pub struct Network {
    roots: Table<Root>,
    /// Facts that a context holds for as long as their owner says so.
    pub seeds: FxHashMap<Context, Vec<Fact>>,
    pub mail: Vec<Mutex<Mail>>,
    edges: boxcar::Vec<Edge>,
}

impl Network {
    pub fn root(&self, context: Context) -> &[Fact] {
        &self.roots[context.index()]
    }

    pub fn axioms_of(&self, context: Context) -> impl Iterator<Item = Fact> {
        self.root(context).iter().chain(self.seeds.get(&context).into_iter().flatten()).copied()
    }

    #[inline]
    pub fn edge(&self, port: Port) -> &Edge {
        &self.edges[port.index()]
    }

    /// The port of a role into a context. A new one queues its target, which has to serve it.
    pub fn port(&self, role: RoleId, target: Context, queue: &mut Vec<Context>) -> Port {
        let mut mail = self.mail[target.index()].lock();
        if let Some(&(_, port)) = mail.ports.iter().find(|(other, _)| *other == role) {
            return port;
        }
        let port = Port::at(self.edges.push(Edge { role, target, traffic: Mutex::default() }));
        mail.ports.push((role, port));
        mail.enqueue(target, queue);
        port
    }

    /// The target of every port.
    pub fn targets(&self) -> impl Iterator<Item = Context> {
        self.edges.iter().map(|(_, edge)| edge.target)
    }

    pub fn ports_into(&self, context: Context) -> SmallVec<[(RoleId, Port); 2]> {
        self.mail[context.index()].lock().ports.clone()
    }

    pub fn send(&self, context: Context, facts: &[Fact], queue: &mut Vec<Context>) {
        let mut mail = self.mail[context.index()].lock();
        mail.inbox.extend_from_slice(facts);
        mail.enqueue(context, queue);
    }

    pub fn refresh(&self, context: Context, queue: &mut Vec<Context>) {
        let mut mail = self.mail[context.index()].lock();
        mail.refresh = true;
        mail.enqueue(context, queue);
    }

    /// Adds offers to a port, and hands them to the contexts that have it already.
    pub fn offer(&self, port: Port, facts: &[Fact], queue: &mut Vec<Context>) {
        let mut traffic = self.edge(port).traffic.lock();
        traffic.offers.extend_from_slice(facts);
        for &source in &traffic.sources {
            self.send(source, facts, queue);
        }
    }

    /// Runs `read` with the offers of every port, which stay as they are meanwhile and so need no lock.
    pub fn with_frozen_offers(&self, read: impl FnOnce(&[&[Fact]])) {
        let locked: Vec<_> = self.edges.iter().map(|(_, edge)| edge.traffic.lock()).collect();
        read(&locked.iter().map(|traffic| &traffic.offers[..]).collect::<Vec<_>>());
    }
}

pub fn reachable<I: IntoIterator<Item = Context>>(
    from: impl IntoIterator<Item = Context>,
    next: impl Fn(Context) -> I,
) -> FxHashSet<Context> {
    let mut seen: FxHashSet<Context> = from.into_iter().collect();
    let mut stack: Vec<Context> = seen.iter().copied().collect();
    while let Some(context) = stack.pop() {
        stack.extend(next(context).into_iter().filter(|&other| seen.insert(other)));
    }
    seen
}

impl Mail {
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
    /// The contexts that are not yet among the sources of their ports: a batch run on plain EL never needs them there.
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
        self.network.mail.push(Mutex::new(Mail { queued: true, refresh: true, ..Mail::default() }));
        self.queue.push(Context::at(at));
        Context::at(at)
    }

    pub fn reserve(&mut self, contexts: usize) {
        self.network.roots.reserve(contexts);
        self.network.mail.reserve(contexts);
        self.states.reserve(contexts);
    }

    pub fn link(&mut self, role: RoleId, target: Context) -> Fact {
        Fact::link(self.network.port(role, target, &mut self.queue))
    }

    pub fn send(&mut self, context: Context, fact: Fact) {
        self.network.send(context, &[fact], &mut self.queue);
    }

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
        self.facts(context).iter().filter_map(|fact| fact.port()).map(|port| self.network.edge(port))
    }

    /// All successors over a role, also those along transitive paths that have no link of their own.
    pub fn successors(&self, index: &Index, context: Context, role: RoleId) -> FxHashSet<Context> {
        let over =
            |from, role| self.edges(from).filter(move |edge| index.roles.is_below(edge.role, role)).map(|e| e.target);
        let paths = index.roles.shortcuts(role).iter().flat_map(|&t| reachable(over(context, t), |from| over(from, t)));
        over(context, role).chain(paths).collect()
    }

    /// Makes every context a source of its ports. It has to come before any port's sources are used.
    pub fn list_sources(&self) {
        let unlisted = std::mem::take(&mut *self.unlisted.lock());
        if unlisted.is_empty() {
            return;
        }
        // Each thread has its own ports, in blocks so that they share no cache line.
        let parts = rayon::current_num_threads().min(4).min(unlisted.len().div_ceil(4096));
        (0..parts).into_par_iter().for_each(|part| {
            for &context in &unlisted {
                let ports = self.facts(context).iter().filter_map(|fact| fact.port());
                for port in ports.filter(|port| port.index() / 64 % parts == part) {
                    self.network.edge(port).traffic.lock().sources.push(context);
                }
            }
        });
    }

    /// The contexts with an edge into this one, over the roles that pass.
    pub fn predecessors(&self, context: Context, passes: impl Fn(RoleId) -> bool) -> Vec<Context> {
        self.list_sources();
        let mut sources = Vec::new();
        for (_, port) in self.network.ports_into(context).into_iter().filter(|&(role, _)| passes(role)) {
            sources.extend_from_slice(&self.network.edge(port).traffic.lock().sources);
        }
        sources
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
        let has = |fact: &Fact| match (fact.term(), fact.port()) {
            (Some(term), _) => self.holds(context, term),
            (_, Some(_)) => fact.is_in(self.facts(context)),
            // A loop comes with its `∃r.Self` term.
            _ => true,
        };
        context == other || self.network.root(other).iter().all(has)
    }
}
