//! From an edited index to a saturated graph: over-delete, announce the new rules, derive, and run the late rules.

use rustc_hash::FxHashSet;

use super::Saturation;
use super::fact::{Context, Fact, Rule, Term};
use super::holders::Holders;
use super::overdeletion::{Overdeletion, TooCostly};
use super::pool::with_pool;
use super::schedule::PARALLEL_FROM;

impl Saturation {
    /// Returns the contexts that gained or lost facts. `allowance` bounds the over-deletion, in facts.
    pub(super) fn reach_fixpoint(&mut self, mut allowance: usize) -> Result<Vec<Context>, TooCostly> {
        let mut fixpoints = std::mem::take(&mut self.fixpoints);
        let redefined = fixpoints.rebuild(&mut self.translator());
        self.fixpoints = fixpoints;

        let mut changed = self.retract(Overdeletion::default(), &mut allowance)?;
        // A new left side may hold at contexts that do not change.
        let mut concerned = Vec::new();
        for terms in std::mem::take(&mut self.counting.wanted).into_iter().chain(redefined) {
            concerned.extend(self.holders_of_all(&terms));
        }
        let mut seen = 0;
        loop {
            let fresh = if self.index.live {
                self.announce();
                self.derive(&mut changed);
                let mut fresh = [&changed[seen..], if seen == 0 { &concerned } else { &[] }].concat();
                fresh.sort_unstable();
                fresh.dedup();
                fresh
            } else {
                self.start();
                changed = (0..self.graph.len()).map(Context::at).collect();
                changed.clone()
            };
            seen = changed.len();
            self.counting.apply_matching(&mut self.index, &self.graph, &fresh);
            self.nominals.advance(&mut self.index, &self.graph, &fresh);
            self.fixpoints.apply_def_r(&self.index, &mut self.graph, &fresh);
            if self.graph.queue.is_empty() && self.index.unannounced.added.is_empty() {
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
        let mut work = || {
            index.watch_all(&conjunctions);
            index.live = true;
            schedule.start(index, graph, progress);
        };
        if is_shared { with_pool(work) } else { work() }
    }

    /// Tells the contexts of the rules and terms that came after their facts.
    fn announce(&mut self) {
        let conjunctions = std::mem::take(&mut self.index.unannounced.conjunctions);
        let unannounced = &mut self.index.unannounced;
        let (mut added, existentials) =
            (std::mem::take(&mut unannounced.added), std::mem::take(&mut unannounced.existentials));
        let unfoldings = std::mem::take(&mut unannounced.unfoldings);
        added.retain(|&rule| self.index.has_rule(rule));
        // A class that never had a definition was told wherever it holds.
        added.extend(unfoldings.into_iter().map(|class| (class, Fact::told(class))));
        if added.is_empty() && existentials.is_empty() && conjunctions.is_empty() {
            return;
        }
        self.prepare_for_edits();
        let Saturation { index, graph, holders: Some(holders), .. } = self else { return };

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

    /// Doubts rest on what was *not* derived, so they are seeded last. Only `OPEN` follows from them.
    fn update_doubts(&mut self, concerned: &[Context]) -> Result<Vec<Context>, TooCostly> {
        let mut overdeletion = Overdeletion::default();
        for context in self.counting.affected_by(&self.index, &self.graph, concerned) {
            let doubts = self.counting.doubts(&self.index, &self.graph, context);
            let seeds: Vec<Fact> = doubts.into_iter().map(|term| Fact::holds(self.index.doubt(term))).collect();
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
                for (marker, set) in [(Term::BOTTOM, &mut self.contradictory), (Term::OPEN, &mut self.open_individuals)]
                {
                    if marks.has(marker) {
                        set.insert(context)
                    } else {
                        set.remove(&context)
                    };
                }
            }
        }
    }
}
