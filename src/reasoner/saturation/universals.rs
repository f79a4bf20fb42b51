//! What passes down a link: `∀` on a right side, and every `∃` on a left side that a link satisfies backwards.
//!
//! The rule is i.CR4 of Baader, Horrocks, Lutz and Sattler (2017), or R3 of Kazakov, "Consequence-Driven Reasoning for
//! Horn SHIQ Ontologies" (2009). `M ⊑ ∀r.A` is indexed as `∃r⁻.M ⊑ A`, so i.CR3 is R∃⁺, and this rule is R∃⁺ read the
//! other way. It is a late rule, so that it takes all that a context passes down at once.

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::fact::{Context, Fact, FactSet, RoleId, Rule, Subcontext, Term};
use super::graph::{Graph, Root};
use super::index::{Index, Shape};

/// So many contexts are read before their links are extended, which bounds the memory of what was read.
const BATCH: usize = 4096;
/// Fewer contexts are not worth a second thread.
const CHUNK: usize = 128;

/// What a context passes down its links over one role, sorted.
type Passed = (RoleId, Box<[Term]>);

#[derive(Default)]
pub struct Universals {
    sets: IndexSet<Passed, FxBuildHasher>,
    /// For a target and a set: the link to the extended target. None where the target has the whole set.
    extensions: FxHashMap<Context, FxHashMap<u32, Option<Subcontext>>>,
    /// For a target: those that it stands in for.
    stand_ins: FxHashMap<Context, FxHashSet<Context>>,
    /// The rules by which an individual passes terms to others.
    between_individuals: FxHashMap<Context, Vec<Rule>>,
    /// The contexts with something for an individual that it lacks. That holds only where they have an instance.
    blocked: FxHashSet<Context>,
    /// Those that were added to `blocked` or taken out.
    pub toggled: Vec<Context>,
    scratch: FactSet,
}

/// What i.CR4 needs of a context.
#[derive(Default)]
struct Reading {
    /// For each role of its told links: what it passes down, and the targets.
    links: Vec<(Passed, SmallVec<[Context; 4]>)>,
    /// The targets that were left out, each after the one that stands in for it.
    stand_ins: Vec<(Context, Context)>,
}

fn read(index: &Index, graph: &Graph, context: Context) -> Reading {
    let (marks, mut reading) = (graph.marks(context), Reading::default());
    if marks.has(Term::BOTTOM) {
        return reading;
    }
    // Composed links are left out, since the automata follow their paths step by step.
    let (mut links, mut rules) = (Vec::with_capacity(64), Vec::with_capacity(graph.facts(context).len()));
    let mut add_links = |facts: &[Fact], term: Term| {
        for edge in facts.iter().filter_map(|fact| fact.subcontext()).map(|link| graph.network.edge(link)) {
            links.push((edge.role, edge.target, matches!(index.shape(term), Shape::Supply(..))));
        }
    };
    add_links(graph.network.root(context), Term::TOP);
    for term in graph.facts(context).iter().filter_map(|fact| fact.term()) {
        add_links(&index.nodes[term.index()].told, term);
        index.downward(term, &mut rules);
    }
    let candidate = marks.candidate_below();
    if rules.is_empty() && candidate.is_none() {
        return reading;
    }
    links.retain(|link| !index.roles.is_data(link.0));
    links.sort_unstable();
    links.dedup();
    for links in links.chunk_by(|a, b| a.0 == b.0) {
        let role = links[0].0;
        let mut terms = Vec::with_capacity(rules.len());
        terms.extend(candidate);
        for &(back, term) in &rules {
            if index.roles.is_sub(role.inverse(), back) && (candidate.is_some() || !index.is_hint(term)) {
                terms.push(term);
            }
        }
        terms.sort_unstable();
        terms.dedup();
        if !terms.is_empty() {
            reading.links.push(((role, terms.into()), needed_targets(graph, links, &mut reading.stand_ins)));
        }
    }
    reading
}

/// Most links are inherited, and lead to something more general than another does. The model can do without those,
/// unless they are counted.
fn needed_targets(
    graph: &Graph,
    links: &[(RoleId, Context, bool)],
    stand_ins: &mut Vec<(Context, Context)>,
) -> SmallVec<[Context; 4]> {
    let mut links = SmallVec::<[_; 16]>::from_slice(links);
    links.sort_by_key(|link| std::cmp::Reverse(graph.facts(link.1).len()));
    let mut needed = SmallVec::<[Context; 4]>::new();
    for (_, target, is_counted) in links {
        let can_stand_in = |&&other: &&Context| !graph.marks(other).has(Term::NAMED) && graph.implies(other, target);
        let is_optional = !is_counted && !graph.marks(target).has(Term::NAMED);
        match is_optional.then(|| needed.iter().find(can_stand_in)).flatten() {
            Some(&other) => stand_ins.push((other, target)),
            None => needed.push(target),
        }
    }
    needed
}

/// Those of the terms that a target with these facts lacks. A hint is only for one that has its union.
fn missing(index: &Index, terms: &[Term], facts: &FactSet) -> impl Iterator<Item = Fact> {
    let is_of_use = |term: Term| match *index.shape(term) {
        Shape::Prefer(union, _) => facts.contains(Fact::holds(union)),
        _ => true,
    };
    terms.iter().filter(move |&&term| !facts.contains(Fact::holds(term)) && is_of_use(term)).map(|&it| Fact::holds(it))
}

impl Universals {
    pub fn is_blocked(&self, context: Context) -> bool {
        self.blocked.contains(&context)
    }

    /// Takes back what individuals that lost facts have passed on. Over-deletion takes back extended links itself.
    pub fn retract(&mut self, index: &mut Index, shrunk: &[Context]) {
        if !self.between_individuals.is_empty() {
            for rule in shrunk.iter().filter_map(|context| self.between_individuals.remove(context)).flatten() {
                index.remove_rule(rule);
            }
        }
    }

    /// An extension leaves out what its target had anyway. Forgets those that counted on a fact which the target has
    /// lost, likewise what it stood in for, and returns the contexts that need new ones.
    pub fn revalidate(&mut self, index: &Index, graph: &Graph, shrunk: &[Context]) -> Vec<Context> {
        let mut sources = Vec::new();
        for &target in shrunk {
            let mut is_valid = true;
            if let Some(extensions) = self.extensions.get_mut(&target) {
                self.scratch.load(graph.facts(target));
                extensions.retain(|&set, link| {
                    let root = link.map_or(&[][..], |link| graph.network.root(graph.network.edge(link).target));
                    let mut missing = missing(index, &self.sets[set as usize].1, &self.scratch);
                    let holds = missing.all(|fact| root.binary_search(&fact).is_ok());
                    is_valid &= holds;
                    holds
                });
                self.scratch.unload(graph.facts(target));
            }
            if let Some(others) = self.stand_ins.get_mut(&target) {
                is_valid &= others.extract_if(|&other| !graph.implies(target, other)).count() == 0;
            }
            if !is_valid {
                sources.extend(graph.predecessors(target, |_| true));
            }
        }
        sources
    }

    /// i.CR4, on the contexts that changed.
    ///
    /// ```text
    /// M →r N    M ⊑ F    r⁻ ⊑* s
    /// ──────────────────────────  ∃s.F stands on a left side
    ///      M →r (N ⊓ ∃s.F)
    /// ```
    pub fn apply_icr4(&mut self, index: &mut Index, graph: &mut Graph, changed: &[Context]) {
        let individuals = changed.iter().filter(|&&context| graph.marks(context).has(Term::NAMED));
        let mut contexts: Vec<Context> = individuals.flat_map(|&it| graph.predecessors(it, |_| true)).collect();
        contexts.extend_from_slice(changed);
        contexts.sort_unstable();
        contexts.dedup();
        for batch in contexts.chunks(BATCH) {
            if !index.has_room(graph) {
                return;
            }
            let read = |&context: &Context| read(index, graph, context);
            let all: Vec<_> = match batch.len() < 2 * CHUNK {
                true => batch.iter().map(read).collect(),
                false => batch.par_iter().with_min_len(CHUNK).map(read).collect(),
            };
            for (&context, reading) in batch.iter().zip(all) {
                self.extend_links(index, graph, context, reading);
            }
        }
    }

    fn extend_links(&mut self, index: &mut Index, graph: &mut Graph, context: Context, reading: Reading) {
        for (target, other) in reading.stand_ins {
            self.stand_ins.entry(target).or_default().insert(other);
        }
        let (mut links, mut is_blocked) = (Vec::new(), false);
        for (passed, targets) in reading.links {
            let set = self.sets.insert_full(passed).0 as u32;
            for target in targets {
                if graph.marks(target).has(Term::NAMED) {
                    is_blocked |= !self.pass_to_individual(index, graph, context, set, target);
                } else {
                    links.extend(self.extension(index, graph, set, target).map(Fact::link));
                }
            }
        }
        // The cases that a replaced successor takes must not reach a candidate. What it gave may stay in an upper bound.
        if graph.marks(context).is_candidate() {
            graph.unlink(context, |link, edge| edge.is_extended && edge.target != context && !links.contains(&link));
        }
        links.retain(|link| !link.is_in(graph.facts(context)));
        if !links.is_empty() {
            graph.network.send(context, &links, &mut graph.queue);
        }
        if if is_blocked { self.blocked.insert(context) } else { self.blocked.remove(&context) } {
            self.toggled.push(context);
        }
    }

    fn extension(&mut self, index: &Index, graph: &mut Graph, set: u32, target: Context) -> Option<Subcontext> {
        let Universals { sets, extensions, scratch, .. } = self;
        *extensions.entry(target).or_default().entry(set).or_insert_with(|| {
            let (role, terms) = &sets[set as usize];
            scratch.load(graph.facts(target));
            let mut root: Root = missing(index, terms, scratch).collect();
            scratch.unload(graph.facts(target));
            if root.is_empty() {
                return None;
            }
            root.push(Fact::holds(Term::EXTENDED));
            root.extend_from_slice(graph.network.root(target));
            let extended = graph.context(root);
            graph.link(*role, extended).subcontext()
        })
    }

    /// Says whether the target gets all of the set. It does where the source is an individual too.
    fn pass_to_individual(
        &mut self,
        index: &mut Index,
        graph: &Graph,
        source: Context,
        set: u32,
        target: Context,
    ) -> bool {
        let mut root = graph.network.root(target).iter().filter_map(|fact| fact.term());
        let nominal = root.find(|term| index.individuals.contains_key(term));
        let nominal = nominal.filter(|_| index.individual_at.contains_key(&source));
        let receiver = nominal.map_or(target, |nominal| index.individuals[&nominal]);
        for &term in self.sets[set as usize].1.iter().filter(|&&term| !graph.holds(receiver, term)) {
            let Some(nominal) = nominal else { return false };
            let rule = (nominal, Fact::holds(term));
            if !index.has_rule(rule) {
                index.add_derived_rule(rule);
                self.between_individuals.entry(source).or_default().push(rule);
            }
        }
        true
    }
}

/// The extended links among some facts that may have rested on the `lost` ones.
pub fn extensions_of<'a>(
    index: &'a Index,
    network: &'a super::graph::Network,
    facts: impl Iterator<Item = Fact> + 'a,
    lost: &[Fact],
) -> impl Iterator<Item = Fact> + 'a {
    let mut rules = Vec::new();
    for term in lost.iter().filter_map(|fact| fact.term()) {
        index.downward(term, &mut rules);
    }
    let links = lost.iter().filter_map(|fact| fact.subcontext()).map(|link| network.edge(link));
    let links: Vec<_> = links.filter(|edge| !edge.is_extended).collect();
    facts.filter(move |fact| {
        let Some(edge) = fact.subcontext().map(|link| network.edge(link)).filter(|edge| edge.is_extended) else {
            return false;
        };
        let starts_from = |fact: &Fact| network.root(edge.target).binary_search(fact).is_ok();
        rules
            .iter()
            .any(|&(role, term)| index.roles.is_sub(edge.role.inverse(), role) && starts_from(&Fact::holds(term)))
            || links.iter().any(|base| base.role == edge.role && network.root(base.target).iter().all(starts_from))
    })
}
