//! The tableau for SROIQ with n-ary restrictions, data and keys. The calculus is that of Horrocks, Kutz and Sattler,
//! "The Even More Irresistible SROIQ" (2006), with the absorption and the NI-rule of Motik, Shearer and Horrocks,
//! "Hypertableau Reasoning for Description Logics" (2009).
//!
//! | Rule | From | To | In |
//! |---|---|---|---|
//! | ⊓, GCI | `x: A`, `x: B`, absorbed `A ⊓ B ⊑ C` | `x: C` | `rules::apply_gci_rule` |
//! | ∀, ∀₊ | `x: ∀r.C`, `(x, y): r` | `y: C` | `rules::apply_forall_rule` |
//! | o | `x: {a}` | `x = a` | `rules::apply_nominal_rule` |
//! | ≤, NI | `x: ≤n r.C`, more than `n` neighbours | two are one | `counting::apply_at_most_rule` |
//! | ⊔, choose | `x: C ⊔ D` | `x: C`, or else `x: D` | `search::apply_or_rule` |
//! | ∃, ≥ | `x: ∃r.(C1, …, Cn)`, `x` not blocked | distinct `yi: Ci` | `rules::apply_exists_rule` |
//! | DL-safe | the body of a SWRL rule, over individuals | its head | `swrl::apply_swrl_rules` |
//!
//! They are applied in that order, to a forest of nodes whose labels only grow. Each node starts from what ELI
//! saturation knows of its filler.

mod blocking;
mod counting;
mod data;
mod deps;
mod graph;
mod keys;
mod label_reuse;
mod merging;
mod model;
mod preferences;
mod rules;
mod search;
mod swrl;

use blocking::Blocking;
use deps::{Deps, DepsArena};
use graph::{Graph, NodeId, Root};
use label_reuse::CachedLabels;
pub use model::{Countermodel, Element};
use preferences::Preferences;
use rustc_hash::FxHashSet;
use search::{Choice, Mark, Queue};

use super::eli::{LocalModel, Saturation};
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

/// A goal that also has the terms of `with`, and lacks `without`.
#[derive(Clone, Copy)]
pub struct Test<'a> {
    pub goal: Goal,
    pub with: &'a [Term],
    pub without: Option<Term>,
}

impl Test<'_> {
    pub fn of(goal: Goal) -> Self {
        Test { goal, with: &[], without: None }
    }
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
    to_count: Queue<NodeId>,
    disjunctions: Queue<(NodeId, Term)>,
    unvalued: Queue<NodeId>,
    choices: Vec<Choice>,
    /// The steps that one test may take, and those that this one has taken.
    pub allowance: u64,
    steps: u64,
    /// How many individuals may join the graph, and whether that has kept one out.
    max_individuals: usize,
    is_partial: bool,
    /// A finished model of all individuals, with its number of decisions.
    abox_model: Option<(Mark, usize)>,

    preferences: Preferences,
    /// The signatures of nodes that earlier tests have completed.
    completed: FxHashSet<u128>,
    cached_labels: CachedLabels,
    /// The reused labels that this search has taken back.
    wrong_guesses: u64,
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
            to_count: Queue::default(),
            disjunctions: Queue::default(),
            unvalued: Queue::default(),
            choices: Vec::new(),
            allowance: u64::MAX,
            steps: 0,
            max_individuals: usize::MAX,
            is_partial: false,
            abox_model: None,
            preferences: Preferences::default(),
            completed: FxHashSet::default(),
            cached_labels: CachedLabels::default(),
            wrong_guesses: 0,
            sets: Sets::default(),
            conclusions: Vec::new(),
        }
    }

    /// Looks for a model, with at most `max_individuals` individuals in it.
    ///
    /// Only the individuals that bear on the goal take part: the caller must make sure that the others have a model.
    pub fn test(&mut self, test: Test, max_individuals: usize) -> Outcome {
        self.clear(max_individuals);
        let start = self.start(test);
        let outcome = self.search(start, 0);
        if outcome == Outcome::Satisfiable {
            self.remember();
        }
        outcome
    }

    /// Whether the limit on individuals kept an individual out, so that the model just found proves nothing.
    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    pub fn has_abox_model(&self) -> bool {
        self.abox_model.is_some()
    }

    /// Builds on one model of all individuals, and is unsettled where the choices made in that stand in the way.
    pub fn test_on_abox_model(&mut self, test: Test) -> Outcome {
        if self.abox_model.is_none() {
            self.clear(usize::MAX);
            let start = self.load_all();
            match self.search(start, 0) {
                Outcome::Satisfiable => {}
                other => return other,
            }
        }
        let (mark, kept) = *self.abox_model.insert(self.abox_model.unwrap_or((self.mark(), self.choices.len())));
        self.choices.truncate(kept);
        self.restore(mark);
        let start = self.start(test);
        self.search(start, kept)
    }

    /// A model of a label of the saturation, as far as its cached labels. Those may yet leave the cache, so
    /// nothing is remembered.
    pub fn try_label(&mut self, label: &[Term]) -> Option<LocalModel> {
        self.clear(0);
        let start = self.start(Test { with: label, ..Test::of(Goal { individual: None, term: Term::TOP }) });
        match self.search(start, 0) {
            Outcome::Unsatisfiable => return Some(LocalModel { certain: vec![Term::BOTTOM], ..LocalModel::default() }),
            Outcome::Satisfiable if !self.is_partial && self.doubts().iter().all(|doubt| label.contains(doubt)) => {}
            _ => return None,
        }
        let (old, mut model) = (FxHashSet::from_iter(label), LocalModel::default());
        let (root, _) = self.node_of(None)?;
        for &(term, deps) in self.graph[root].label.iter().filter(|(term, _)| !old.contains(term)) {
            if deps == Deps::NONE { &mut model.certain } else { &mut model.chosen }.push(term);
        }
        let known = self.graph.nodes().zip(self.blockings()).filter(|&(_, blocking)| blocking == Blocking::Known);
        model.cached = known.map(|(node, _)| self.signature(node)).collect();
        Some(model)
    }

    fn clear(&mut self, max_individuals: usize) {
        (self.max_individuals, self.is_partial, self.abox_model) = (max_individuals, false, None);
        self.preferences.start_test(false);
        self.choices.clear();
        self.restore(Mark::default());
    }

    fn start(&mut self, Test { goal, with, without }: Test) -> Step {
        if self.program.is_global {
            self.load_all()?;
        }
        let (node, deps) = match goal.individual {
            Some(individual) => self.locate(individual, Deps::NONE)?.ok_or(Stop::Halt(Outcome::Unsettled))?,
            None => (self.new_root(Root::Goal, goal.term, Deps::NONE)?, Deps::NONE),
        };
        if let Some(term) = without {
            self.forbid(node, term, deps)?;
        }
        self.preferences.start_test(without.is_some());
        with.iter().chain([&goal.term]).try_for_each(|&term| self.add(node, term, deps))
    }

    /// Tries to add a term to the model just found, which is not partial, keeping its choices, and then puts the model
    /// back as it was. Gives the doubts of the larger model too.
    pub fn extend(&mut self, individual: Option<usize>, term: Term) -> (Outcome, Vec<Term>) {
        let Some((node, deps)) = self.node_of(individual) else { return (Outcome::Unsettled, Vec::new()) };
        let (mark, open) = (self.mark(), self.choices.len());
        let start = self.add(node, term, deps);
        let outcome = self.search(start, open);
        // The term may lead to individuals beyond the limit on individuals, and a model without them proves nothing.
        let is_unproved = std::mem::take(&mut self.is_partial) && outcome == Outcome::Satisfiable;
        let result = (if is_unproved { Outcome::Unsettled } else { outcome }, self.doubts().to_vec());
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
