//! From the index's news to a saturated graph: take back, tell, derive, and let the late rules have their turn.

use rustc_hash::FxHashSet;

use super::Saturation;
use super::crew::with_crew;
use super::fact::{Context, Fact, Rule, Term};
use super::holders::Holders;
use super::retract::{Retraction, TooCostly};
use super::schedule::PARALLEL_FROM;

impl Saturation {
    /// Returns the contexts that gained or lost facts. `allowance` bounds the over-deletion, in facts.
    pub(super) fn settle(&mut self, mut allowance: usize) -> Result<Vec<Context>, TooCostly> {
        let mut fixpoints = std::mem::take(&mut self.fixpoints);
        let redefined = fixpoints.rebuild(&mut self.translator());
        self.fixpoints = fixpoints;

        let mut changed = self.retract(Retraction::default(), &mut allowance)?;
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
            self.counting.advance(&mut self.index, &self.graph, &fresh);
            self.nominals.advance(&mut self.index, &self.graph, &fresh);
            self.fixpoints.advance(&self.index, &mut self.graph, &fresh);
            if self.graph.queue.is_empty() && self.index.news.added.is_empty() {
                break;
            }
        }
        changed.sort_unstable();
        changed.dedup();
        concerned.extend_from_slice(&changed);
        let doubted = self.reconsider(&concerned)?;
        if !doubted.is_empty() {
            changed.extend(doubted);
            changed.sort_unstable();
            changed.dedup();
        }
        self.track_inhabitants(&changed);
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
    fn retract(&mut self, mut retraction: Retraction, allowance: &mut usize) -> Result<Vec<Context>, TooCostly> {
        let mut seen = 0;
        loop {
            // An edited axiom gives most of its rules again.
            let mut removed = std::mem::take(&mut self.index.news.removed);
            let is_kept = |rule: &mut Rule| !self.index.nodes[rule.0.index()].derived && self.index.has_rule(*rule);
            let kept: FxHashSet<Rule> = removed.extract_if(.., is_kept).collect();
            if !kept.is_empty() {
                self.index.news.added.retain(|rule| !kept.contains(rule));
            }
            for (premise, fact) in removed {
                self.holders_of_all(&[premise]).into_iter().for_each(|context| retraction.doom(context, &[fact]));
            }
            retraction.run(&self.index, &mut self.graph, self.schedule.worker(), allowance)?;
            if let Some(holders) = &mut self.holders {
                holders.grow(self.index.len());
                holders.lost(&std::mem::take(&mut retraction.lost_terms), &self.graph);
            }
            self.counting.retract(&mut self.index, &retraction.shrunk[seen..]);
            self.nominals.retract(&mut self.index, &retraction.shrunk[seen..]);
            seen = retraction.shrunk.len();
            if self.index.news.removed.is_empty() {
                return Ok(retraction.shrunk);
            }
        }
    }

    /// The first saturation.
    fn start(&mut self) {
        let Saturation { index, graph, schedule, progress, .. } = self;
        let conjunctions = std::mem::take(&mut index.news.conjunctions);
        let is_shared = graph.len() >= PARALLEL_FROM;
        let mut work = || {
            index.watch_all(&conjunctions);
            index.live = true;
            schedule.start(index, graph, progress);
        };
        if is_shared { with_crew(work) } else { work() }
    }

    /// Tells the contexts of the rules and terms that came after their facts.
    fn announce(&mut self) {
        let conjunctions = std::mem::take(&mut self.index.news.conjunctions);
        let news = &mut self.index.news;
        let (mut added, existentials) = (std::mem::take(&mut news.added), std::mem::take(&mut news.existentials));
        let unfoldings = std::mem::take(&mut news.unfoldings);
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
                for (role, port) in graph.network.ports_into(context) {
                    if index.roles.is_below(role, wanted) {
                        graph.network.offer(port, &[Fact::holds(term)], &mut graph.queue);
                    }
                }
            }
        }
    }

    fn derive(&mut self, changed: &mut Vec<Context>) {
        let Saturation { index, graph, holders, schedule, progress, .. } = self;
        holders.iter_mut().for_each(|holders| holders.grow(index.len()));
        schedule.run(index, graph, progress, &mut |context, gained| {
            changed.push(context);
            holders.iter_mut().for_each(|holders| holders.gained(context, gained));
        });
    }

    /// Doubts rest on what was *not* derived, so they are seeded last. Only `OPEN` follows from them.
    fn reconsider(&mut self, concerned: &[Context]) -> Result<Vec<Context>, TooCostly> {
        let mut retraction = Retraction::default();
        for context in self.counting.to_reconsider(&self.index, &self.graph, concerned) {
            let doubts = self.counting.doubts(&self.index, &self.graph, context);
            let seeds: Vec<Fact> = doubts.into_iter().map(|term| Fact::holds(self.index.doubt(term))).collect();
            let network = &mut self.graph.network;
            let mut old = network.seeds.remove(&context).unwrap_or_default();
            if old != seeds {
                network.send(context, &seeds, &mut self.graph.queue);
                old.retain(|seed| !seeds.contains(seed));
                retraction.doom(context, &old);
            }
            network.seeds.extend((!seeds.is_empty()).then_some((context, seeds)));
        }
        // No late rule reads these facts, so none of theirs is put in question.
        retraction.run(&self.index, &mut self.graph, self.schedule.worker(), &mut { usize::MAX })?;
        self.holders.iter_mut().for_each(|holders| holders.lost(&retraction.lost_terms, &self.graph));
        self.derive(&mut retraction.shrunk);
        Ok(retraction.shrunk)
    }

    /// Keeps up which of the contexts that are sure to have an instance hold `⊥`, or are open.
    fn track_inhabitants(&mut self, changed: &[Context]) {
        let thing = self.thing();
        for &context in changed {
            let marks = self.graph.marks(context);
            if context == thing || marks.has(Term::NAMED) && self.index.individual_at.contains_key(&context) {
                for (marker, set) in [(Term::BOTTOM, &mut self.contradictory), (Term::OPEN, &mut self.open_inhabitants)]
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
