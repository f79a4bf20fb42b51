//! The tableau for SROIQ with n-ary restrictions, data and keys, in the style of a hypertableau.
//!
//! It builds a forest of nodes whose labels only grow. Rules without choice go first, then counting, disjunctions and
//! data, and successors are made last. It starts each node from what ELI saturation knows of its filler.

mod blocking;
mod counting;
mod data;
mod deps;
mod graph;
mod keys;
mod merging;
mod model;
mod rules;
mod search;

use deps::{Deps, DepsArena};
use graph::{Graph, NodeId, Root};
pub use model::{Countermodel, Element};
use rustc_hash::{FxHashMap, FxHashSet};
use search::{Choice, Queue};

use super::eli::Saturation;
use super::program::{Goal, Kind, Program, Sets, Term};
use crate::reasoner::Budget;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Satisfiable,
    Unsatisfiable,
    /// Worth another try with more steps.
    Unsettled,
    /// The budget or the memory ran out.
    Abandoned,
}

/// Why the rules cannot go on.
enum Stop {
    Clash(Deps),
    Halt(Outcome),
}

type Step<T = ()> = Result<T, Stop>;

/// A fact that the rules have yet to see.
struct Pending {
    node: NodeId,
    term: Term,
    deps: Deps,
    /// Whether it came with all its conclusions.
    is_closed: bool,
}

pub struct Tableau<'a> {
    program: &'a Program,
    saturation: Option<&'a Saturation<'a>>,
    budget: &'a Budget,
    graph: Graph<'a>,
    deps: DepsArena,
    agenda: Vec<Pending>,
    /// Nodes that may have too many neighbours, disjunctions to decide, and data nodes that may lack a value.
    crowded: Queue<NodeId>,
    disjunctions: Queue<(NodeId, Term)>,
    unvalued: Queue<NodeId>,
    choices: Vec<Choice>,
    /// The steps that one test may take, and those that this one has taken.
    pub allowance: u64,
    steps: u64,

    /// How often each disjunct has failed, in this test and earlier ones.
    failures: FxHashMap<Term, u32>,
    /// The signatures of nodes that earlier tests have completed.
    completed: FxHashSet<u128>,
    sets: Sets,
    conclusions: Vec<(Term, Term)>,
}

impl<'a> Tableau<'a> {
    pub fn new(program: &'a Program, saturation: Option<&'a Saturation<'a>>, budget: &'a Budget) -> Tableau<'a> {
        Tableau {
            program,
            saturation,
            budget,
            graph: Graph::new(program),
            deps: DepsArena::default(),
            agenda: Vec::new(),
            crowded: Queue::default(),
            disjunctions: Queue::default(),
            unvalued: Queue::default(),
            choices: Vec::new(),
            allowance: u64::MAX,
            steps: 0,
            failures: FxHashMap::default(),
            completed: FxHashSet::default(),
            sets: Sets::default(),
            conclusions: Vec::new(),
        }
    }

    /// Looks for a model of the goal in which it has the terms of `with`, and lacks `without`.
    ///
    /// Only the individuals that bear on the goal take part: the caller must make sure that the others have a model.
    pub fn test(&mut self, goal: Goal, with: &[Term], without: Option<Term>) -> Outcome {
        if self.budget.is_spent() {
            return Outcome::Abandoned;
        }
        self.choices.clear();
        self.restore(Default::default());
        let start = self.start(goal, with, without);
        let outcome = self.search(start);
        if outcome == Outcome::Satisfiable {
            self.remember();
        }
        outcome
    }

    fn start(&mut self, goal: Goal, with: &[Term], without: Option<Term>) -> Step {
        if self.program.is_global {
            self.load_individuals()?;
        }
        let node = match goal.individual {
            Some(individual) => self.individual(individual)?,
            None => self.new_root(Root::Goal, goal.term, Deps::NONE)?,
        };
        if let Some(term) = without {
            // The other elements then avoid it too, so that one model refutes it for many individuals.
            *self.failures.entry(term).or_default() += 1;
            self.forbid(node, term, Deps::NONE)?;
        }
        with.iter().chain([&goal.term]).try_for_each(|&term| self.add(node, term, Deps::NONE))
    }

    /// Tries to add a term to the model just found, keeping its choices, and then puts the model back as it was.
    /// Gives the doubts of the larger model too.
    pub fn extend(&mut self, individual: Option<usize>, term: Term) -> (Outcome, Vec<Term>) {
        let Some((node, deps)) = self.node_of(individual) else { return (Outcome::Unsettled, Vec::new()) };
        let (mark, open) = (self.mark(), self.choices.len());
        let start = self.add(node, term, deps);
        let result = (self.search_above(start, open), self.doubts().to_vec());
        self.choices.truncate(open);
        self.restore(mark);
        result
    }

    /// The living node of an individual or else of the goal, and why it is that one.
    fn node_of(&mut self, individual: Option<usize>) -> Option<(NodeId, Deps)> {
        let node = self.graph.root(individual.map_or(Root::Goal, Root::Individual))?;
        Some(self.resolve(node))
    }

    /// The classes of an individual, or else of the goal, in the model just found, and whether each rests on no choice.
    pub fn classes(&mut self, individual: Option<usize>) -> Vec<(Term, bool)> {
        let Some((node, merges)) = self.node_of(individual) else { return Vec::new() };
        let classes = self.graph[node].label.iter().filter(|(term, _)| self.program.class_name(*term).is_some());
        classes.map(|&(term, deps)| (term, deps == Deps::NONE && merges == Deps::NONE)).collect()
    }

    /// The individuals in the model just found.
    pub fn individuals(&self) -> Vec<usize> {
        let roots =
            self.graph.nodes().map(|node| &self.graph[node]).filter(|node| node.is_alive() && node.origin.is_none());
        let individual =
            |term| if let Kind::Nominal(individual) = self.program[term].kind { Some(individual) } else { None };
        roots.flat_map(|node| node.terms().filter_map(individual)).collect()
    }

    /// Where there are any, the model just found may break some axioms.
    pub fn doubts(&self) -> &[Term] {
        &self.graph.doubts
    }
}
