//! From an edited index to a saturated graph: over-delete, announce the new rules, derive, and run the late rules.

use rustc_hash::FxHashSet;

use super::Saturation;
use super::cases::{self, undecided};
use super::fact::{Context, Fact, Rule, Term};
use super::holders::Holders;
use super::overdeletion::{Overdeletion, TooCostly};
use super::pool::with_pool;
use super::schedule::PARALLEL_FROM;

/// Extensions, cases and candidates may add so many contexts for each that the axioms name, within these limits.
const ROOM_PER_CONTEXT: usize = 30;
const MIN_ROOM: usize = if cfg!(test) { 300 } else { 3000 };
const MAX_ROOM: usize = 400_000;

impl Saturation {
    /// Returns the contexts that gained or lost facts. `allowance` bounds the over-deletion, in facts.
    pub(super) fn reach_fixpoint(&mut self, mut allowance: usize) -> Result<Vec<Context>, TooCostly> {
        let mut fixpoints = std::mem::take(&mut self.fixpoints);
        let redefined = fixpoints.rebuild(&mut self.translator());
        self.fixpoints = fixpoints;
        self.index.expand_automata();

        let mut changed = self.retract(Overdeletion::default(), &mut allowance)?;
        // A new left side may hold at contexts that do not change.
        let mut concerned = Vec::new();
        for terms in std::mem::take(&mut self.counting.wanted).into_iter().chain(redefined) {
            concerned.extend(self.holders_of_all(&terms));
        }
        let mut shrunk = changed.clone();
        shrunk.sort_unstable();
        shrunk.dedup();
        changed.append(&mut self.recheck);
        let mut seen = 0;
        loop {
            let mut fresh = if self.index.live {
                let mut fresh = self.announce();
                self.derive(&mut changed);
                fresh.extend_from_slice(&changed[seen..]);
                fresh.extend_from_slice(if seen == 0 { &concerned } else { &[] });
                fresh
            } else {
                self.start();
                changed = (0..self.graph.len()).map(Context::at).collect();
                changed.clone()
            };
            seen = changed.len();
            fresh.extend(self.universals.revalidate(&self.index, &self.graph, &std::mem::take(&mut shrunk)));
            fresh.sort_unstable();
            fresh.dedup();
            self.apply_late_rules(&fresh);
            if self.is_quiet() {
                break;
            }
        }
        debug_assert!(self.index.unannounced.removed.is_empty(), "late rules only add");
        changed.sort_unstable();
        changed.dedup();
        concerned.extend_from_slice(&changed);
        let doubted = self.update_doubts(&concerned)?;
        if !doubted.is_empty() {
            changed.extend(doubted);
            changed.sort_unstable();
            changed.dedup();
        }
        debug_assert!(self.graph.queue.is_empty(), "no context has work left");
        self.track_individuals(&changed);
        Ok(changed)
    }

    fn is_quiet(&self) -> bool {
        self.graph.queue.is_empty() && self.index.unannounced.added.is_empty()
    }

    fn apply_late_rules(&mut self, changed: &[Context]) {
        self.counting.apply_matching(&mut self.index, &self.graph, changed);
        self.nominals.advance(&mut self.index, &self.graph, changed);
        self.fixpoints.apply_def_r(&self.index, &mut self.graph, changed);
        if self.index.automata.is_on() {
            self.universals.apply_icr4(&mut self.index, &mut self.graph, changed);
            self.cases.note(&self.graph, changed);
            // A case is chosen by what was not derived, so it comes last.
            if self.is_quiet() {
                self.cases.advance(&mut self.index, &mut self.graph);
            }
        }
    }

    pub(super) fn holders(&mut self) -> &mut Holders {
        let holders = self.holders.get_or_insert_with(|| Holders::new(&self.graph, self.index.len()));
        holders.grow(self.index.len());
        holders
    }

    pub(super) fn holders_of_all(&mut self, terms: &[Term]) -> Vec<Context> {
        if !self.index.live {
            return Vec::new();
        }
        self.holders();
        let Some(holders) = &self.holders else { return Vec::new() };
        let rarest = terms.iter().copied().min_by_key(|&term| holders.estimate(term)).unwrap_or(Term::TOP);
        holders.of(rarest, &self.graph)
    }

    /// Over-deletes from the removed rules, and from the derived rules that this puts in question.
    fn retract(&mut self, mut overdeletion: Overdeletion, allowance: &mut usize) -> Result<Vec<Context>, TooCostly> {
        let mut seen = 0;
        loop {
            // An edited axiom gives most of its rules again.
            let mut removed = std::mem::take(&mut self.index.unannounced.removed);
            let is_kept = |rule: &mut Rule| !self.index.nodes[rule.0.index()].derived && self.index.has_rule(*rule);
            let kept: FxHashSet<Rule> = removed.extract_if(.., is_kept).collect();
            if !kept.is_empty() {
                self.index.unannounced.added.retain(|rule| !kept.contains(rule));
            }
            for (premise, fact) in removed {
                for context in self.holders_of_all(&[premise]) {
                    overdeletion.overdelete(context, &[fact]);
                }
            }
            overdeletion.run(&self.index, &mut self.graph, self.schedule.worker(), allowance)?;
            if let Some(holders) = &mut self.holders {
                holders.grow(self.index.len());
                holders.lost(&std::mem::take(&mut overdeletion.lost_terms), &self.graph);
            }
            self.counting.retract(&mut self.index, &overdeletion.shrunk[seen..]);
            self.nominals.retract(&mut self.index, &overdeletion.shrunk[seen..]);
            self.universals.retract(&mut self.index, &overdeletion.shrunk[seen..]);
            self.cases.retract(&mut self.index, &overdeletion.shrunk[seen..]);
            seen = overdeletion.shrunk.len();
            if self.index.unannounced.removed.is_empty() {
                return Ok(overdeletion.shrunk);
            }
        }
    }

    /// The first saturation.
    fn start(&mut self) {
        let Saturation { index, graph, schedule, progress, .. } = self;
        let conjunctions = std::mem::take(&mut index.unannounced.conjunctions);
        let is_shared = graph.len() >= PARALLEL_FROM;
        index.max_contexts =
            index.max_contexts.min(graph.len() + MIN_ROOM + (graph.len() * ROOM_PER_CONTEXT).min(MAX_ROOM));
        let mut work = || {
            index.watch_all(&conjunctions);
            index.live = true;
            schedule.start(index, graph, progress);
        };
        if is_shared { with_pool(work) } else { work() }
    }

    /// Tells the contexts of the rules and terms that came after their facts. Returns those that may have more to
    /// pass down their links, though they gain no fact.
    fn announce(&mut self) -> Vec<Context> {
        let conjunctions = std::mem::take(&mut self.index.unannounced.conjunctions);
        let unannounced = &mut self.index.unannounced;
        let (mut added, existentials) =
            (std::mem::take(&mut unannounced.added), std::mem::take(&mut unannounced.existentials));
        let unfoldings = std::mem::take(&mut unannounced.unfoldings);
        added.retain(|&rule| self.index.has_rule(rule));
        // A class that never had a definition was told wherever it holds.
        added.extend(unfoldings.into_iter().map(|class| (class, Fact::told(class))));
        let mut downward = std::mem::take(&mut self.index.unannounced.downward);
        if self.index.automata.is_on() {
            downward.extend(existentials.iter().filter(|it| self.index.automata.leads_up(it.1)).map(|it| it.0));
            downward.extend(added.iter().filter(|rule| rule.1.subcontext().is_some()).map(|rule| rule.0));
            downward.sort_unstable();
            downward.dedup();
        }
        if added.is_empty() && existentials.is_empty() && conjunctions.is_empty() && downward.is_empty() {
            return Vec::new();
        }
        self.prepare_for_edits();
        let Saturation { index, graph, holders: Some(holders), .. } = self else { return Vec::new() };

        added.sort_unstable();
        for rules in added.chunk_by(|a, b| a.0 == b.0) {
            let facts: Vec<Fact> = rules.iter().map(|rule| rule.1).collect();
            for context in holders.of(rules[0].0, graph) {
                graph.network.send(context, &facts, &mut graph.queue);
            }
        }
        for conjunction in conjunctions {
            let (rarest, watch) = index.plan_watch(conjunction, |operand| holders.estimate(operand));
            index.watch((rarest, watch));
            for context in holders.of(rarest, graph) {
                if index.conjuncts(conjunction).iter().all(|&operand| graph.holds(context, operand)) {
                    graph.send(context, Fact::holds(conjunction));
                }
            }
        }
        for (filler, wanted, term) in existentials {
            for context in holders.of(filler, graph) {
                for (role, subcontext) in graph.network.subcontexts_of(context) {
                    if index.roles.is_sub(role, wanted) {
                        graph.network.propagate(subcontext, &[Fact::holds(term)], &mut graph.queue);
                    }
                }
            }
        }
        downward.into_iter().flat_map(|term| holders.of(term, graph)).collect()
    }

    fn derive(&mut self, changed: &mut Vec<Context>) {
        let Saturation { index, graph, holders, schedule, progress, .. } = self;
        if let Some(holders) = holders {
            holders.grow(index.len());
        }
        schedule.run(index, graph, progress, &mut |context, gained| {
            changed.push(context);
            if let Some(holders) = holders {
                holders.gained(context, gained);
            }
        });
    }

    /// Doubts rest on what was *not* derived, so they are seeded last. So is `UNDECIDED`. Only markers follow from them.
    fn update_doubts(&mut self, concerned: &[Context]) -> Result<Vec<Context>, TooCostly> {
        let mut overdeletion = Overdeletion::default();
        let mut contexts = self.counting.affected_by(&self.index, &self.graph, concerned);
        let may_have_seeds = |context: &&Context| {
            let has_union = self.graph.marks(**context).has(Term::HAS_UNION);
            has_union || !self.graph.network.seeds.is_empty() && self.graph.network.seeds.contains_key(context)
        };
        contexts.extend(concerned.iter().filter(may_have_seeds));
        contexts.extend(self.universals.toggled.drain(..));
        for context in contexts {
            let mut doubts = self.counting.doubts(&self.index, &self.graph, context);
            doubts.extend(cases::doubts(&self.index, &self.graph, context));
            let mut seeds: Vec<Fact> = doubts.into_iter().map(|term| Fact::holds(self.index.doubt(term))).collect();
            seeds.extend(self.universals.is_blocked(context).then_some(Fact::holds(Term::OPEN)));
            seeds.extend(undecided(&self.index, &self.graph, context).next().map(|_| Fact::holds(Term::UNDECIDED)));
            let network = &mut self.graph.network;
            let mut old = network.seeds.remove(&context).unwrap_or_default();
            if old != seeds {
                network.send(context, &seeds, &mut self.graph.queue);
                old.retain(|seed| !seeds.contains(seed));
                overdeletion.overdelete(context, &old);
            }
            network.seeds.extend((!seeds.is_empty()).then_some((context, seeds)));
        }
        // No late rule reads these facts, so none of theirs is put in question.
        overdeletion.run(&self.index, &mut self.graph, self.schedule.worker(), &mut { usize::MAX })?;
        if let Some(holders) = &mut self.holders {
            holders.lost(&overdeletion.lost_terms, &self.graph);
        }
        self.derive(&mut overdeletion.shrunk);
        Ok(overdeletion.shrunk)
    }

    /// Keeps up which of the contexts that are sure to have an instance hold `⊥`, or are open.
    fn track_individuals(&mut self, changed: &[Context]) {
        let thing = self.thing();
        for &context in changed {
            let marks = self.graph.marks(context);
            if context == thing || marks.has(Term::NAMED) && self.index.individual_at.contains_key(&context) {
                let is_open = marks.has(Term::OPEN) || marks.has(Term::UNDECIDED);
                for (holds, set) in
                    [(marks.has(Term::BOTTOM), &mut self.contradictory), (is_open, &mut self.open_individuals)]
                {
                    if holds {
                        set.insert(context)
                    } else {
                        set.remove(&context)
                    };
                }
            }
        }
    }
}
