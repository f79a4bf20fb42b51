//! The search: decisions, and backjumping. A decision that fails leaves its negation behind, with the reasons.

use super::deps::Deps;
use super::graph::{NodeId, Root};
use super::{Outcome, Step, Stop, Tableau};
use crate::reasoner::engines::program::{Kind, Term};

/// Bounds the memory of one test, at some hundred bytes for a change to the graph.
const MAX_CHANGES: usize = 6_000_000;
const MAX_DEPS: usize = 30_000_000;
/// Reading the clock costs more than a step.
const STEPS_PER_CLOCK: u64 = 1024;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Decision {
    Add(NodeId, Term),
    Merge(NodeId, NodeId),
    /// Two data nodes have different values.
    Separate(NodeId, NodeId),
    /// A node is the given root.
    Promote(NodeId, Root),
    /// A node has the label of another.
    ReuseLabel(NodeId),
}

pub struct Choice {
    decision: Decision,
    before: Mark,
}

/// A state to return to. The agenda is empty in it.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    age: usize,
    deps: usize,
    queues: [(usize, usize); 3],
}

/// Keeps what it has handed out, so that backtracking can hand it out again.
pub struct Queue<T> {
    items: Vec<T>,
    head: usize,
}

impl<T> Default for Queue<T> {
    fn default() -> Queue<T> {
        Queue { items: Vec::new(), head: 0 }
    }
}

impl<T: Copy + PartialEq> Queue<T> {
    /// Skips an item that has only just been queued.
    pub fn push(&mut self, item: T) {
        if !self.items[self.head..].iter().rev().take(4).any(|&other| other == item) {
            self.items.push(item);
        }
    }

    fn first(&self) -> Option<T> {
        self.items.get(self.head).copied()
    }

    fn mark(&self) -> (usize, usize) {
        (self.head, self.items.len())
    }

    fn restore(&mut self, (head, len): (usize, usize)) {
        self.head = head;
        self.items.truncate(len);
    }
}

impl Tableau<'_> {
    pub(super) fn mark(&self) -> Mark {
        let queues = [self.to_count.mark(), self.disjunctions.mark(), self.unvalued.mark()];
        Mark { age: self.graph.age(), deps: self.deps.len(), queues }
    }

    pub(super) fn restore(&mut self, mark: Mark) {
        self.agenda.clear();
        self.graph.rewind(mark.age);
        self.deps.truncate(mark.deps);
        self.to_count.restore(mark.queues[0]);
        self.disjunctions.restore(mark.queues[1]);
        self.unvalued.restore(mark.queues[2]);
    }

    /// Leaves the first `kept` decisions alone, and is unsettled where one of them is to blame.
    pub(super) fn search(&mut self, start: Step, kept: usize) -> Outcome {
        let mut step = if self.budget.is_spent() { Err(Stop::Halt(Outcome::Abandoned)) } else { start };
        let outcome = loop {
            step = match step {
                Ok(()) => match self.advance() {
                    Ok(false) => break Outcome::Satisfiable,
                    other => other.map(drop),
                },
                Err(Stop::Halt(outcome)) => break outcome,
                Err(Stop::Clash(Deps::NONE)) => break Outcome::Unsatisfiable,
                Err(Stop::Clash(deps)) if self.deps.latest(deps) <= kept => break Outcome::Unsettled,
                Err(Stop::Clash(deps)) => self.backjump(deps),
            };
        };
        (self.steps, self.wrong_guesses) = (0, 0);
        outcome
    }

    /// Accounts for some work.
    pub(super) fn spend(&mut self, steps: usize) -> Step {
        let before = self.steps;
        self.steps += steps as u64;
        if before / STEPS_PER_CLOCK == self.steps / STEPS_PER_CLOCK {
            Ok(())
        } else if self.budget.is_spent() || self.graph.age() > MAX_CHANGES || self.deps.len() > MAX_DEPS {
            Err(Stop::Halt(Outcome::Abandoned))
        } else if self.steps > self.allowance {
            Err(Stop::Halt(Outcome::Unsettled))
        } else {
            Ok(())
        }
    }

    /// Applies the most urgent rule, and says whether there was one. An item stays queued until it needs nothing.
    fn advance(&mut self) -> Step<bool> {
        self.spend(1)?;
        self.propagate()?;
        if let Some(node) = self.to_count.first() {
            self.to_count.head += usize::from(!self.apply_at_most_rule(node)?);
        } else if let Some((node, term)) = self.disjunctions.first() {
            self.disjunctions.head += usize::from(!self.apply_or_rule(node, term)?);
        } else if let Some(node) = self.unvalued.first() {
            self.unvalued.head += usize::from(!self.find_values(node)?);
        } else {
            return Ok(self.expand()? || self.apply_keys()? || self.apply_swrl_rules()?);
        }
        Ok(true)
    }

    /// The ⊔-rule, with semantic branching. It is the choose-rule too, which absorption turns into a disjunction.
    ///
    /// ```text
    ///   x: C ⊔ D
    /// ─────────────
    /// x: C  |  x: D
    /// ```
    fn apply_or_rule(&mut self, node: NodeId, term: Term) -> Step<bool> {
        let (Kind::Or(cases), Some(deps)) = (&self.program[term].kind, self.graph.fact(node, term)) else {
            return Ok(false);
        };
        if !self.graph[node].is_alive() || self.program.is_satisfied(term, |case| self.graph.has(node, case)) {
            return Ok(false);
        }
        let cases = self.preferences.order(&self.graph[node], term, cases);
        if let Some(&first) = cases.iter().find(|&&case| self.graph.refusal(Decision::Add(node, case)).is_none()) {
            self.preferences.note_choice(&self.graph[node], term, first);
        }
        self.branch(cases.into_iter().map(|case| Decision::Add(node, case)).collect(), deps)?;
        Ok(true)
    }

    /// Takes the first that has not failed of some options, one of which must hold because of `deps`.
    pub(super) fn branch(&mut self, mut options: Vec<Decision>, deps: Deps) -> Step {
        self.spend(options.len())?;
        let mut reasons = vec![deps];
        options.retain(|&option| self.graph.refusal(option).map(|deps| reasons.push(deps)).is_none());
        if options.len() > 1 {
            return self.decide(options[0]);
        }
        let deps = self.deps.union_all(reasons);
        self.carry_out(*options.first().ok_or(Stop::Clash(deps))?, deps)
    }

    pub(super) fn decide(&mut self, decision: Decision) -> Step {
        let deps = self.open(decision);
        self.carry_out(decision, deps)
    }

    /// Starts the level of a decision, and gives what its facts rest on.
    pub(super) fn open(&mut self, decision: Decision) -> Deps {
        debug_assert!(self.agenda.is_empty(), "the rules without choice go first");
        self.choices.push(Choice { decision, before: self.mark() });
        self.deps.of(&[self.choices.len()])
    }

    fn carry_out(&mut self, decision: Decision, deps: Deps) -> Step {
        match decision {
            Decision::Add(node, term) => self.add(node, term, deps),
            Decision::Merge(a, b) => self.merge(a, b, deps),
            Decision::Separate(a, b) => {
                self.separate(&[a, b], deps);
                Ok(())
            }
            Decision::Promote(node, root) => {
                let root = self.graph.root(root).map_or_else(|| self.new_root(root, Term::TOP, deps), Ok)?;
                let (root, merges) = self.resolve(root);
                let deps = self.deps.union(deps, merges);
                self.merge(node, root, deps)
            }
            // It does not name its terms, so `reuse_label` adds them.
            Decision::ReuseLabel(_) => Ok(()),
        }
    }

    /// Takes back the latest decision that a clash rests on, and all after it.
    fn backjump(&mut self, clash: Deps) -> Step {
        let (level, others) = (self.deps.latest(clash), self.deps.without_latest(clash));
        debug_assert!(others.iter().all(|&other| other < level), "dependency sets are sorted");
        let Choice { decision, before } = self.choices[level - 1];
        self.choices.truncate(level - 1);
        self.restore(before);
        let deps = self.deps.of(&others);
        self.graph.refuse(decision, deps);
        match decision {
            Decision::Add(_, term) => self.preferences.note_failure(term),
            Decision::Merge(a, b) => self.keep_apart(a, b, deps)?,
            Decision::ReuseLabel(_) => self.wrong_guesses += 1,
            Decision::Separate(..) | Decision::Promote(..) => {}
        }
        self.spend(others.len())
    }
}
